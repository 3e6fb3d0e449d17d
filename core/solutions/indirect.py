"""Solutions in terms of those of linear equations, where those have no closed form."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy

from odebridge.core.expressions import critical
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.rational import coefficients, factored
from odebridge.core.expressions.tidying import moves, tidy
from odebridge.core.proof.reductions import Reduction
from odebridge.core.proof.substitutions import Substitution, conditions_for, conditions_for_a_map
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import Equations, orders_of, values_of
from odebridge.core.symbolic.jet import p, x, y
from odebridge.core.symbolic.relation import at, size
from odebridge.core.symbolic.trees import differentiated


@dataclass(frozen=True)
class Linearisation:
    """The general solution in the `view`. Each equation of the system is linear, once those before it are solved."""

    view: View
    substitution: Substitution
    conditions: tuple[sympy.Rel, ...] = ()
    is_local: bool = False
    """Whether a sign or a branch went into the proof."""

    @property
    def cost(self) -> tuple[int, float]:
        whole = sympy.Tuple(self.view.X, self.view.Y, self.substitution.value, self.substitution.system)
        return len(orders_of(self.substitution.system)), size(whole)

    def proved(self, f: sympy.Basic) -> Linearisation:
        view = self.view
        first = conditions_for_a_map(f, view.X, view.Y, view.f) if view.f != f or (x, y) != (view.X, view.Y) else ()
        conditions = tuple(dict.fromkeys((*first, *conditions_for(self.substitution, view.f))))
        whole = sympy.Tuple(f, view.X, view.Y, self.substitution.value, self.substitution.system)
        is_local = whole.has(sympy.Abs, sympy.sign) or any(map(moves, critical.radicands(whole)))
        return replace(self, conditions=conditions, is_local=is_local)


def of_riccati(slope: sympy.Expr) -> Substitution | None:
    """For y' = a + b y + c y².

    >>> of_riccati(x + y**2)
    Substitution(value=-p/y, system=-x*y)
    """
    terms = coefficients(slope, y) or []
    if len(terms) != 3:
        return Substitution(y, Equations.solved([1], [slope])) if 0 < len(terms) < 3 else None
    a, b, c = terms
    return Substitution(-p / (c * y), tidy(b + differentiated(c, x) / c) * p - factored(a * c) * y)


def of_reduction(reduction: Reduction) -> Substitution | None:
    """Where v satisfies Riccati's equation in x; and so does y, once v is known."""
    if reduction.u != x or (first := of_riccati(reduction.slope)) is None or orders_of(first.system) != (2,):
        return None
    if reduction.v == y:
        return first
    v = sympy.Dummy()
    if (
        len(slopes := solved(reduction.v, v, p)) != 1
        or (second := of_riccati(slopes[0])) is None
        or second.value.has(v)
    ):
        return None
    (order,), (top,) = orders_of(second.system), values_of(second.system) or ()
    moved = {jet.derivative(n): jet.derivative(n, unknown=1) for n in range(order)} | {v: first.value}
    return Substitution(at(second.value, moved), Equations.solved([2, order], [first.system, at(top, moved)]))
