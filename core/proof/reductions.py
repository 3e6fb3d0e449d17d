"""A first-order equation to which y'' = f reduces, and the check that it does."""

from __future__ import annotations

from dataclasses import dataclass

import sympy

from odebridge.core.expressions.numerics import vanishes
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import along
from odebridge.core.symbolic.relation import size


@dataclass(frozen=True)
class Reduction:
    """dv/du = `slope`, which is written with x for u and y for v.

    u is a function of x and y, and v of p too. Or else u is x, v is y, and the slope holds the constant of a first
    integral.
    """

    u: sympy.Expr
    v: sympy.Expr
    slope: sympy.Expr

    @property
    def cost(self) -> tuple[bool, float]:
        """A first integral serves only where there is nothing else."""
        return not self.v.has(jet.p), size(self.u) + size(self.v) + size(self.slope)

    def holds(self, f: sympy.Expr) -> bool:
        if not self.v.has(jet.p):
            return vanishes((along(f, self.slope) - f).xreplace({jet.p: self.slope}))
        return vanishes(along(f, self.v) - along(f, self.u) * self.slope.xreplace({jet.x: self.u, jet.y: self.v}))
