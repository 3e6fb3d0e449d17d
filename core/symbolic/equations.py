"""The equation that a method solves and a proof checks, whatever its order.

An expression f stands for y'' = f. Anything else is an `Equations`. Both are SymPy objects, so that values are put in,
and divisors are found, in one way.

>>> flow = Equations.solved([1, 1], [jet.derivative(0, 1), -jet.y])
>>> state_of(flow), residuals_of(flow), state_of(-jet.y), residuals_of(-jet.y)
([y, y1_0], (p - y1_0, y + y1_1), [y, p], (q + y,))
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import sympy

from odebridge.core.symbolic import jet
from odebridge.core.symbolic.trees import differentiated

Kind = Literal["first", "second", "higher", "system"]


class Equations(sympy.Basic):
    """The order of each unknown, and an expression for each equation.

    If they are solved, that is the value of the highest derivative of an unknown; and else it equals zero.
    """

    @classmethod
    def solved(cls, orders: Sequence[int], values: Sequence[sympy.Expr]) -> sympy.Basic:
        return values[0] if tuple(orders) == (2,) else cls(sympy.Tuple(*orders), sympy.S.One, *values)

    @classmethod
    def implicit(cls, orders: Sequence[int], residuals: Sequence[sympy.Expr]) -> Equations:
        return cls(sympy.Tuple(*orders), sympy.S.Zero, *residuals)


def orders_of(f: sympy.Basic) -> tuple[int, ...]:
    return tuple(map(int, f.args[0])) if isinstance(f, Equations) else (2,)


def kind_of(f: sympy.Basic) -> Kind:
    order, *others = orders_of(f)
    return "system" if others else "first" if order == 1 else "second" if order == 2 else "higher"


def values_of(f: sympy.Basic) -> tuple[sympy.Expr, ...] | None:
    """Those of the highest derivatives, if the equations are solved for them."""
    if not isinstance(f, Equations):
        return (f,)
    return f.args[2:] if f.args[1] == 1 else None


def tops_of(f: sympy.Basic) -> list[jet.JetSymbol]:
    return [jet.derivative(order, unknown) for unknown, order in enumerate(orders_of(f))]


def state_of(f: sympy.Basic) -> list[jet.JetSymbol]:
    """The unknowns and their lower derivatives, which initial values give."""
    return [jet.derivative(n, unknown) for unknown, order in enumerate(orders_of(f)) for n in range(order)]


def residuals_of(f: sympy.Basic) -> tuple[sympy.Expr, ...]:
    if (values := values_of(f)) is None:
        return tuple(f.args[2:])
    return tuple(top - value for top, value in zip(tops_of(f), values, strict=True))


def is_linear(f: sympy.Basic) -> bool:
    """Whether that is seen from the equations as they are written."""
    jets = [*state_of(f), *tops_of(f)]
    whole = sympy.Tuple(*residuals_of(f))
    if any(call.has(*jets) for call in whole.atoms(sympy.Function)):
        return False
    return not any(differentiated(residual, name).has(*jets) for residual in whole for name in jets)


def vector(formulas: Sequence[sympy.Expr]) -> sympy.Expr:
    """A formula for each unknown as one expression, Σ uₖ eₖ, which can be added, shifted and differentiated whole."""
    if len(formulas) == 1:
        return formulas[0]
    return sympy.Add(*(term * _unit(k) for k, u in enumerate(formulas) for term in sympy.Add.make_args(u)))


def components(whole: sympy.Expr, count: int) -> list[sympy.Expr]:
    if count == 1:
        return [whole]
    return [whole.xreplace({_unit(n): sympy.S(int(n == k)) for n in range(count)}) for k in range(count)]


def _unit(k: int) -> jet.JetSymbol:
    return jet.JetSymbol(f"e{k}")


def along(f: sympy.Basic, u: sympy.Expr) -> sympy.Expr:
    """The derivative of a function of the state along the solutions."""
    state, values = state_of(f), values_of(f) or ()
    total = differentiated(u, jet.x)
    for name in state:
        order, unknown = jet.place(name) or (0, 0)
        following = jet.derivative(order + 1, unknown)
        total += (following if following in state else values[unknown]) * differentiated(u, name)
    return total
