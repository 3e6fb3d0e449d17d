"""The methods, in the order in which they are tried. Each module has a `METHOD`, or several `METHODS`."""

from __future__ import annotations

from importlib import import_module

from odebridge.core.solutions.method import Method

_ORDER = (
    "inspection",
    "signs",
    "change_of_y",
    "linear",
    "second.centre",
    "second.bernoulli",
    "second.degree",
    "second.logarithmic",
    "reduction_of_order",
    "exchange",
    "second.pinney",
    "second.gambier",
    "second.rotation",
    "second.sundman",
    "target",
    "linearising",
    "symmetries",
    "other_entries",
    "second.emden_fowler",
    "second.parameter",
    "integrating_factor",
    "painleve",
    "second.new_unknown",
    "first.lost",
    "first.classical",
    "first.degree",
    "first.limiting",
    "riccati",
    "higher.linear",
    "higher.reduction",
    "higher.linear_system",
    "higher.decoupling",
    "higher.findings",
)

_MODULES = [import_module(f"{__package__}.{name}") for name in _ORDER]
METHODS: tuple[Method, ...] = tuple(
    method for module in _MODULES for method in getattr(module, "METHODS", None) or [module.METHOD]
)
