"""The functions of `import odebridge`."""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path

import sympy

from odebridge.core.errors import InputError
from odebridge.maple_export import to_maple
from odebridge.reading import Source, load_parser
from odebridge.results import Input, Result, Symmetry
from odebridge.solving import solve_all, symmetry
from odebridge.workers import bounded

__all__ = ["Result", "parse", "signature", "solve", "to_maple"]


def solve(
    ode: str | sympy.Basic,
    unknown: sympy.Expr | None = None,
    *,
    timeout: float | None = 60,
    dictionary: str | os.PathLike[str] | None = None,
) -> Result:
    """Find an equation of Kamke's list, or of a built `dictionary`, and a change of variables from `ode` to it.

    `ode` is Maple text, or a SymPy equation in the function `unknown`. Bad input raises an `OdeBridgeError`.
    The work is done in another process, which is stopped after `timeout` seconds; with None it is done in this one.

    >>> result = solve("y'' + (2*x^4*y' - 6*x*y^2 - 1)/x^5 = 0")
    >>> result.target.name, result.transformation
    ('Painlevé I', {'X': 1/x, 'Y': y})
    """
    path = None if dictionary is None else Path(dictionary)
    (result,) = solve_all(Source(ode, unknown, single=True), path, _checked(timeout), _unchanged)
    return result


def parse(ode: str | sympy.Basic, unknown: sympy.Expr | None = None) -> Input:
    """The equation as it is understood.

    >>> parse("t*diff(u(t),t$2) = u(t)^2").rhs
    u(t)**2/t
    """
    return Source(ode, unknown, single=True).read()[0].understood()


def signature(ode: str | sympy.Basic, unknown: sympy.Expr | None = None, *, timeout: float | None = 60) -> Symmetry:
    """The signature index and the adapted groupoids. Raises an `OdeBridgeError` after `timeout` seconds.

    >>> found = signature("y'' = 1/(x*y^2)")
    >>> found.signature, found.adapted
    (((0, 0, 2), (0, 0, 1), 2), (3, 4))
    """
    return bounded(partial(_symmetry, Source(ode, unknown, single=True)), load_parser, _checked(timeout))


def _checked(timeout: float | None) -> float | None:
    if timeout is not None and not timeout > 0:
        raise InputError(f"the timeout must be a positive number of seconds or None, not {timeout}")
    return timeout


def _unchanged(result: Result) -> Result:
    return result


def _symmetry(source: Source) -> Symmetry:
    return symmetry(source.read()[0])
