"""The functions of `import odebridge`."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import sympy

from odebridge import research
from odebridge.core.errors import InputError
from odebridge.maple_export import to_maple
from odebridge.reading import Source, load_parser
from odebridge.results import Comparison, Input, Invariants, Result, Symmetry
from odebridge.solving import Request, solve_all, symmetry
from odebridge.workers import bounded

_File = str | os.PathLike[str]

__all__ = ["Result", "equivalent", "invariants", "parse", "signature", "solve", "to_maple"]


def solve(
    ode: str | sympy.Basic,
    unknown: sympy.Expr | None = None,
    *,
    timeout: float | None = 60,
    dictionary: _File | Sequence[_File] = (),
) -> Result:
    """Find an equation of Kamke's list, or of built tables in `dictionary`, and a change of variables from `ode` to it.

    `ode` is Maple text, or a SymPy equation in the function `unknown`. Bad input raises an `OdeBridgeError`.
    The work is done in another process, which is stopped after `timeout` seconds; with None it is done in this one.

    >>> result = solve("y'' + (2*x^4*y' - 6*x*y^2 - 1)/x^5 = 0")
    >>> result.target.name, result.transformation
    ('Painlevé I', {'X': 1/x, 'Y': y})
    """
    files = [dictionary] if isinstance(dictionary, str | os.PathLike) else dictionary or ()
    (result,) = solve_all(
        Source(ode, unknown, single=True), Request(tuple(map(Path, files))), _checked(timeout), _unchanged
    )
    return result


def parse(ode: str | sympy.Basic, unknown: sympy.Expr | None = None) -> Input:
    """The equation as it is understood.

    >>> parse("t*diff(u(t),t$2) = u(t)^2").rhs
    u(t)**2/t
    """
    return Source(ode, unknown, single=True).read()[0].understood()


def signature(
    ode: str | sympy.Basic, unknown: sympy.Expr | None = None, *, generators: bool = True, timeout: float | None = 60
) -> Symmetry:
    """The signature index, adapted groupoids and symmetries. Raises an `OdeBridgeError` after `timeout` seconds.

    >>> found = signature("y'' = 1/(x*y^2)")
    >>> found.signature, found.adapted
    (((0, 0, 2), (0, 0, 1), 2), (3, 4))
    """
    return bounded(partial(_symmetry, Source(ode, unknown, single=True), generators), load_parser, _checked(timeout))


def equivalent(
    first: str | sympy.Basic,
    second: str | sympy.Basic,
    *,
    groupoid: int = 7,
    all: bool = False,
    timeout: float | None = 60,
) -> Comparison:
    """A proved map of the groupoid from one equation to the other, or the reason why there is none.

    With `all`, every map is listed where they are finitely many. Raises an `OdeBridgeError` after `timeout` seconds.

    >>> equivalent("y'' = x^3*y^4 + y - 2*y'/x", "y'' = y^4 + y", groupoid=1).transformation
    {'X': x, 'Y': x*y}
    """
    work = partial(research.compare, Source(first, single=True), Source(second, single=True), groupoid, all)
    return bounded(work, Request().prepare, _checked(timeout))


def invariants(
    ode: str | sympy.Basic,
    unknown: sympy.Expr | None = None,
    *,
    groupoid: int = 7,
    order: int = 1,
    timeout: float | None = 60,
) -> Invariants:
    """Cartan's invariants under the groupoid, with their invariant derivatives up to `order`.

    >>> invariants("y'' = 2*y^3 + x*y").values["K"]
    -12*y(x)
    """
    work = partial(research.invariants, Source(ode, unknown, single=True), groupoid, order)
    return bounded(work, load_parser, _checked(timeout))


def _checked(timeout: float | None) -> float | None:
    if timeout is not None and not timeout > 0:
        raise InputError(f"the timeout must be a positive number of seconds or None, not {timeout}")
    return timeout


def _unchanged(result: Result) -> Result:
    return result


def _symmetry(source: Source, generators: bool) -> Symmetry:
    return symmetry(source.read()[0], generators)
