"""An equation that lacks x or y is one of first order for y'. The mathematics is in `first_order.reduced`."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import sympy

from odebridge.core.conditions.start import slope, stated
from odebridge.core.expressions.tidying import tidy
from odebridge.core.first_order.reduced import reduced
from odebridge.core.proof.reductions import Reduction
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import Values, at


class ReductionOfOrder(Method):
    name = "reduction of order"
    scope = "`x` or `y` is absent: a first integral, and then a quadrature or an elliptic function"
    source = "Kamke, part A; Whittaker and Watson, chapters 20 and 22"
    in_every_view = True

    def applies(self, task: Task, view: View) -> bool:
        return not (view.f.has(jet.x) and view.f.has(jet.y))

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        start, image = task.start, task.start_in(view)
        if start is not None and image is None:
            # The start is singular in this view, so the first integral takes its limit along the initial tangent.
            for lower in reduced(view.f):
                yield from map(Family, lower.approaching(start.tangent(view.X, view.Y), start.x, task.library))
        for lower, (tail, end) in itertools.product(reduced(view.f), _tails(task.conditions)):
            curve = {name: at(u, tail) for name, u in (view.pullback | {jet.p: slope(view.X, view.Y)}).items()}
            yield from map(Family, lower.approaching(curve, end, task.library))
        # First the level through the start, where special values give simpler forms; then the general one.
        for through, lower in itertools.product(dict.fromkeys((image, None)), reduced(view.f)):
            u, v = tidy(lower.u.xreplace(view.pullback)), tidy(slope(view.X, view.Y))
            yield Reduction(u, v, tidy(lower.slope.xreplace({lower.u: jet.x, jet.p: jet.y})))
            yield from map(Family, lower.families(through, task.library))


def _tails(conditions: Sequence[sympy.Expr]) -> Iterator[tuple[Values, sympy.Expr]]:
    """Curves along which a first integral has the limit that it has on the solution, and the end to which they go."""
    for value, given in stated(conditions).items():
        if value.point.is_infinite and value.order == 0:
            yield {jet.y: given, jet.p: sympy.S.Zero}, value.point
        elif value.point.is_infinite:
            # With a slope that tends to 0, y may still go either way.
            yield from (
                ({jet.y: rate * jet.x, jet.p: given}, value.point) for rate in ([given] if given != 0 else [1, -1])
            )


METHOD = ReductionOfOrder()
