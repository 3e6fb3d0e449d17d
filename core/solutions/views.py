"""An equation as it looks in other coordinates."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import factored
from odebridge.core.field.atoms import spread
from odebridge.core.symbolic import jet


@dataclass(frozen=True)
class View:
    """In the coordinates X(x, y) and Y(x, y), the equation is y'' = `f`. `origin` says how they were found."""

    f: sympy.Expr
    X: sympy.Expr = jet.x
    Y: sympy.Expr = jet.y
    origin: str = ""

    @property
    def pullback(self) -> dict[sympy.Expr, sympy.Expr]:
        return {jet.x: self.X, jet.y: self.Y}

    def is_same(self, other: View) -> bool:
        return (self.X, self.Y) == (other.X, other.Y) and (self.f == other.f or vanishes(self.f - other.f))

    def then(self, other: View) -> View:
        X, Y = (u.xreplace(self.pullback) for u in (other.X, other.Y))
        return View(other.f, X, Y, " and ".join(filter(None, (self.origin, other.origin))))


def in_a_power(f: sympy.Expr, n: sympy.Expr) -> View:
    """With yⁿ for the unknown.

    >>> in_a_power(1 / jet.y**3, sympy.Integer(2)).f
    (p**2 + 4)/(2*y)
    """
    if n == 1:
        return View(f)
    # In terms of the logarithmic derivative, which is multiplied by n.
    rate = spread(f.xreplace({jet.p: jet.p * jet.y}) / jet.y + (n - 1) * jet.p**2)
    rate = sympy.powsimp(rate, combine="exp")
    powers = {u: jet.y ** factored(u.exp / n) for u in rate.atoms(sympy.Pow) if u.base == jet.y}
    rate = rate.xreplace(powers | {jet.y: jet.y ** (1 / n), jet.p: jet.p / (n * jet.y)})
    return View(factored(n * jet.y * rate), jet.x, jet.y**n)
