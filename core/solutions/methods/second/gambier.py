"""Equations whose only poles in y are at 0 and at infinity, by the new unknown v = (y' − σ)/y + h y.

    y'' = a y'²/y + (b₀ + b₁ y + b₂ y²) y'/y + (c₀ + … + c₄ y⁴)/y,

perhaps for a power of y, with a constant a. The poles of v' are simple, v' = below/y + level + above · y, just if

    a σ² + b₀ σ + c₀ = 0   and   (a − 2) h² − b₂ h + c₄ = 0.

If neither pole is left, v satisfies Riccati's equation, and then so does y: this is Gambier's equation, in which v is
the invariant of a λ-symmetry. If one is left, y is rational in v and v', and v has an equation of its own. Most of
Ince's fifty that no point map solves are of these two kinds.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import sympy

from odebridge.core.conditions.start import slope
from odebridge.core.effort.budget import remembered
from odebridge.core.expressions.absorption import absorbed
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.rational import coefficients, factored, padded
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field.atoms import spread
from odebridge.core.first_order.first_integrals import first_integral
from odebridge.core.first_order.ways.general import grown
from odebridge.core.higher_order.lowering import integrated, lowered
from odebridge.core.proof.reductions import Reduction
from odebridge.core.solutions.indirect import Linearisation, of_reduction
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.views import View, in_a_power
from odebridge.core.special.catalogue import HIGHER
from odebridge.core.symbolic.equations import Equations, along
from odebridge.core.symbolic.jet import p, x, y
from odebridge.core.symbolic.relation import C1, C2, Relation, at, size
from odebridge.core.symbolic.trees import differentiated

_V = sympy.Dummy("v")


class Reading(NamedTuple):
    """In a `view` whose Y is a power of y. The last three are written with y for v."""

    view: View
    h: sympy.Expr
    sigma: sympy.Expr
    below: sympy.Expr
    level: sympy.Expr
    above: sympy.Expr

    @property
    def v(self) -> sympy.Expr:
        return (p - self.sigma) / y + self.h * y

    def slope(self, v: sympy.Expr) -> sympy.Expr:
        return self.sigma + v * y - self.h * y**2


@remembered(8)
def readings(f: sympy.Expr) -> list[Reading]:
    """The plainest first.

    >>> readings(-3 * y * p - y**3)[0][1:]
    (1, 0, 0, -y**2, 0)
    """
    terms = (coefficients(f, p) or []) if f.has(p) and f.has(y) else []
    if len(terms) not in (2, 3) or factored(y * sympy.Add(*terms[2:])).has(x, y):
        return []
    # The coefficient of y' holds only that power of y, and its reciprocal.
    exponents = (factored(y * differentiated(u, y) / u) for u in sympy.Add.make_args(spread(terms[1])) if u.has(y))
    n = next((n for n in sorted(exponents, key=size) if not n.has(x, y) and n not in (0, 1, -1)), sympy.S.One)
    found = _readings(in_a_power(f, n))
    return sorted(found, key=lambda reading: size(sympy.Tuple(*reading[1:])))


def _readings(view: View) -> Iterator[Reading]:
    rows = [padded(y * term, y, count) for term, count in zip(padded(view.f, p, 3), (5, 3, 1), strict=False)]
    if not (rows and all(rows)):
        return
    c, b, (a,) = rows
    for sigma, h in itertools.product(_roots(a, b[0], c[0]), _roots(a - 2, -b[2], c[4])):
        reading = Reading(view, h, sigma, *[sympy.S.Zero] * 3)
        if rates := padded(y * at(along(view.f, reading.v), {p: reading.slope(_V)}), y, 3):
            yield Reading(view, h, sigma, *(at(rate, {_V: y}) for rate in rates))


def _roots(a: sympy.Expr, b: sympy.Expr, c: sympy.Expr) -> list[sympy.Expr]:
    if c == 0:
        return list(dict.fromkeys([c, factored(-b / a) if a != 0 else c]))
    return [u for u in solved(a * _V**2 + b * _V + c, sympy.S.Zero, _V) if not u.has(sympy.I)]


class Gambier(Method):
    name = "Gambier's two equations of first order"
    scope = "`(y' - s(x))/y + h(x)*y` satisfies Riccati's equation, perhaps with a power of `y` for `y`"
    source = "Gambier (1910); Muriel and Romero (2001)"
    in_every_view = True

    def applies(self, task: Task, view: View) -> bool:
        return task.best is None

    def takes(self, found: Reading) -> bool:
        return (found.h, found.sigma) != (0, 0)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        found = next((r for r in readings(view.f) if r.below == r.above == 0 and self.takes(r)), None)
        if found is None:
            return
        whole = view.then(found.view)
        reduction = Reduction(whole.X, at(found.v, whole.pullback | {p: slope(whole.X, whole.Y)}), found.level)
        if reduction in task.reductions:
            return
        yield reduction
        if (substitution := of_reduction(Reduction(x, found.v, found.level))) is not None:
            yield Linearisation(whole, substitution)
        level = first_integral(found.level, task.library) if found.level != 0 else y
        for v in [] if level is None else solved(level, C1, y):
            relations = _second_step(task, found, absorbed(Relation(y, v)).right)
            yield Family([relation.at(found.view.pullback) for relation in relations])


def _second_step(task: Task, found: Reading, v: sympy.Expr) -> list[Relation]:
    if found.h != 0 and found.sigma != 0:
        # Nothing solves Riccati's equation with special functions in its coefficients.
        return [] if v.has(*HIGHER) else lowered(task.branches, Equations.solved([1], [found.slope(v)]), None, used=1)
    # y or 1/y satisfies a linear equation, and this is its integrating factor.
    factor = tidy(grown(v))
    if found.h == 0:
        value = factor * (integrated(found.sigma / factor) + C2)
    else:
        value = factor / (integrated(found.h * factor) + C2)
    return [Relation(y, factored(value) if value.is_rational_function(x) else value)]


METHOD = Gambier()
