"""Equations in the shape in which they are printed."""

from functools import lru_cache

import sympy

from odebridge.core import jet
from odebridge.core.branching import linear_parts
from odebridge.core.equation import Equation
from odebridge.core.target import Target

X = sympy.Symbol("X")
Y = sympy.Function("Y")


@lru_cache(maxsize=512)
def target_equation(target: Target) -> sympy.Eq:
    return written(Equation(X, Y.name, target.residual))


def written(equation: Equation) -> sympy.Eq:
    """The equation in its own names, solved for y'' if it is linear in y''."""
    parts = linear_parts(equation.residual, jet.q)
    sides = (jet.q, tidy(-parts[1] / parts[0])) if parts else (equation.residual, sympy.S.Zero)
    return sympy.Eq(*map(equation.to_user, sides), evaluate=False)


def tidy(f: sympy.Expr) -> sympy.Expr:
    """Move the sign of a product into a sum that has a negative term, so that -(a - b)/c reads (b - a)/c."""
    if f.is_Mul and f.args[0].is_Number and f.args[0] < 0:
        for at, factor in enumerate(f.args):
            if factor.is_Add and any(term.as_coeff_Mul()[0] < 0 for term in factor.args):
                return sympy.Mul(-f.args[0], *f.args[1:at], -factor, *f.args[at + 1 :])
    return f
