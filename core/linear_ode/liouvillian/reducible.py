"""Kovacic's first case as functions: solutions P exp(∫ω)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy

from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import factored
from odebridge.core.expressions.tidying import canonical, tidy
from odebridge.core.field.atoms import spread
from odebridge.core.field.tower import Element
from odebridge.core.linear_ode.homogeneous import by_reduction
from odebridge.core.linear_ode.liouvillian.writing import Variable
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.trees import differentiated
from odebridge.core.table.library import Basis


def bases(exponentials: Sequence[tuple[Element, Element]], variable: Variable) -> Iterator[Basis]:
    """Two of the solutions, each given by ω and P; or one, with a second by quadrature.

    >>> from odebridge.core.field.tower import Field
    >>> x = Field().x
    >>> next(bases([(2 / x, x**0)], Variable(x))).pair
    (x**2, -1/(3*x))
    """
    found: list[sympy.Expr] = []
    for omega, polynomial in exponentials:
        weight = variable.weight(polynomial)
        u = variable.written(polynomial / weight) * variable.exponential(omega + weight.diff(0) / weight)
        for part in _real_parts(u):
            if not found:
                found.append(tidy(part))
            elif not vanishes(
                wronskian := found[0] * differentiated(part, jet.x) - part * differentiated(found[0], jet.x)
            ):
                yield Basis(found[0], part, canonical(wronskian))
                return
    yield from map(by_reduction, found)


def _real_parts(u: sympy.Expr) -> list[sympy.Expr]:
    """The equation is real, so the real and imaginary parts of a solution are solutions."""

    def circular(exponent: sympy.Expr) -> sympy.Expr:
        real, imaginary = spread(exponent).as_independent(sympy.I, as_Add=True)
        return sympy.exp(real) * (sympy.cos(imaginary / sympy.I) + sympy.I * sympy.sin(imaginary / sympy.I))

    if not u.has(sympy.I):
        return [u]
    u = u.replace(sympy.exp, circular)
    parts = [factored((u + side * u.xreplace({sympy.I: -sympy.I})) * unit) for side, unit in ((1, 1), (-1, sympy.I))]
    return [u] if any(part.has(sympy.I) for part in parts) else [part for part in parts if part != 0]
