"""A solution that has passed its check. Only this package makes one, so nothing else can be shown as an answer.

`general` and `fitted` check a candidate by sampling, which is quick. `established` then proves the one that is chosen,
and finds for which parameters and on which interval it holds.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

import sympy
from flint import acb

from odebridge.core.conditions.fitting import passage
from odebridge.core.conditions.start import origin_of, points_of, stated
from odebridge.core.effort.steps import Attempt, attempt
from odebridge.core.expressions import critical
from odebridge.core.expressions.assumed import assuming
from odebridge.core.expressions.numerics import Evaluator, Point, precisely
from odebridge.core.expressions.rational import factored
from odebridge.core.proof import exact
from odebridge.core.proof.conditions import sides
from odebridge.core.proof.curve import Curve
from odebridge.core.proof.following import departures, may_turn
from odebridge.core.proof.intervals import Extent, Interval, extent
from odebridge.core.proof.sampling import drops_a_sign, evidence, has_branches, point_for
from odebridge.core.proof.validity import always_breaks, inequations, validity
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import residuals_of
from odebridge.core.symbolic.relation import Constant, Relation, T, Values, at, condition_at
from odebridge.core.symbolic.trees import differentiated

_ANCHORS = 3
_MOST_PROOFS = 16
_SECONDS_TO_PROVE = 2.0
_BESIDE = 2.0**-9


@dataclass(frozen=True)
class Solution:
    """`relation` solves the equation wherever the parameters meet `conditions`. `method` found it."""

    relation: Relation
    method: str
    checked: Literal["exact", "numeric"]
    support: float = 1.0
    """The share of the points tried at which it held; or, if it `is_fitted`, of the two sides of the start."""
    is_fitted: bool = False
    is_real: bool = True
    is_local: bool = False
    """Whether the formula may stop being a solution, other than where it is seen to be singular."""
    strays: int = 0
    """On how many sides of the start the formula was seen to leave the solution."""
    conditions: tuple[sympy.Rel, ...] = ()
    interval: Interval | None = None
    """If a fitted formula holds only on an interval: its ends, or None for one that is not known."""
    anchors: Sequence[exact.Anchor] = field(default=(), compare=False, repr=False)

    @property
    def constants(self) -> list[Constant]:
        return self.relation.constants

    def at(self, values: Values) -> Solution:
        """With expressions for some parameters, which is the same solution for fewer equations."""
        ends = self.interval and tuple(end if end is None else at(end, values) for end in self.interval)
        conditions = tuple(condition_at(condition, values) for condition in self.conditions)
        interval = (ends[0], ends[1]) if ends else None
        return replace(self, relation=self.relation.at(values), conditions=conditions, interval=interval)


def general(relation: Relation, f: sympy.Expr, method: str) -> Solution | None:
    """The relation as a solution with as many independent constants as the order, or None if it is not one.

    >>> from odebridge.core.symbolic.jet import x, y
    >>> from odebridge.core.symbolic.relation import C1, C2
    >>> established(general(Relation(y, C1 * sympy.sin(x + C2)), -y, "a guess"), -y).checked
    'exact'
    >>> general(Relation(y, (C1 + C2) * sympy.sin(x)), -y, "a guess") is None
    True
    """
    found = evidence(relation, f)
    if not found.is_enough:
        return None
    return Solution(
        relation, method, "numeric", found.share, False, found.is_real, found.is_local, anchors=found.anchors
    )


def fitted(relation: Relation, f: sympy.Expr, conditions: Sequence[sympy.Expr], method: str) -> Solution | None:
    """The relation as a solution that meets the initial or boundary conditions, or None if it is not one."""
    if not (count := sides(relation, f, conditions)) or always_breaks(relation, f, conditions):
        return None
    is_local = count < 2 or may_turn(relation) or drops_a_sign(relation, f)
    # An implicit curve through two points may do so on two of its branches.
    is_local = is_local or (not relation.is_explicit and len(points_of(conditions)) > 1)
    return Solution(relation, method, "numeric", count / 2, is_fitted=True, is_local=is_local)


def singular(relation: Relation, residual: sympy.Expr) -> Solution | None:
    """The relation, with one constant or none, if it is proved to solve the equation as it was given."""
    anchors = []
    with precisely(residual):
        for seed in range(2 * _ANCHORS):
            with Attempt("a sample point"):
                curve = Curve(relation, point_for([residual, *relation], seed), seed)
                curve.settle(jet.y)
                anchors.append((seed, curve.point))
    if not exact.proves_curve(relation, residual, anchors):
        return None
    return Solution(relation, "inspection", "exact", conditions=inequations(critical.divisors(sympy.Tuple(*relation))))


def followed(solution: Solution, f: sympy.Expr, start: Values) -> Solution:
    """The fitted solution, with what a numerical integration from the start shows of it."""
    strays = departures(solution.relation, f, start)
    return replace(solution, strays=strays, is_local=solution.is_local or strays > 0)


def established(
    solution: Solution, f: sympy.Expr, conditions: Sequence[sympy.Expr] = (), divisors: Sequence[sympy.Expr] = ()
) -> Solution:
    """With its conditions, its interval, and a proof if one is found. A method may know further `divisors`."""
    relation, is_exact = solution.relation, False
    if not solution.is_fitted:
        prove = partial(exact.proves_general, relation, f, solution.anchors[:_ANCHORS])
        factors = attempt("the proof of a solution", prove, _SECONDS_TO_PROVE)
        is_exact, divisors = factors is not None, [*divisors, *(factors or ())]
    elif not (relation.is_explicit or isinstance(relation.left, sympy.Tuple)):
        # Where a factor of this vanishes, the relation holds no y, and may be 0 = 0.
        steepness = factored(differentiated(relation.left - relation.right, jet.y))
        divisors = [*divisors, *(condition.lhs for condition in inequations([steepness]))]
    valid = attempt("the conditions of a solution", partial(validity, relation, f, conditions, divisors))
    if valid is None or not valid.samples:
        # Nothing is then claimed beyond the points that were tried.
        return replace(solution, checked="exact" if is_exact else "numeric", is_local=True)
    solution = replace(solution, conditions=valid.conditions)
    if solution.is_fitted:
        prove_fit = partial(_proves_fit, solution, f, conditions, valid.samples)
        is_exact = bool(attempt("the proof of a solution", prove_fit, _SECONDS_TO_PROVE))
        seen = Extent(solution.is_local, strays=solution.strays)
        found = attempt("the interval of a solution", partial(extent, relation, f, conditions, valid, seen))
        found = found or Extent(is_local=True)
        solution = replace(solution, is_local=found.is_local, interval=found.interval)
    is_local = solution.is_local or not valid.is_complete
    return replace(solution, checked="exact" if is_exact else "numeric", is_local=is_local)


def _proves_fit(solution: Solution, f: sympy.Expr, conditions: Sequence[sympy.Expr], samples: Sequence[Point]) -> bool:
    """In each cell of the parameters, beside the first point."""
    relation, origin = solution.relation, origin_of(conditions)
    if not has_branches(sympy.Tuple(f, *relation)):
        samples = samples[:1]
    if len(samples) > _MOST_PROOFS:
        return False
    height = stated(conditions).get(jet.Value.of(origin, 0), sympy.S.One)
    with precisely(f, *conditions):
        for given in samples:
            point, anchors = {**point_for([f, *relation, *conditions], 0), **given}, []
            for side in (1, -1):
                with Attempt("a point beside the start"):
                    if relation.is_parametric and (reached := passage(relation, conditions)):
                        point[T] = Evaluator()(reached[0], point) + side * _BESIDE
                    x, y = (Evaluator()(u, point) for u in (origin, height))
                    curve = Curve(relation, {**point, jet.x: x + side * _BESIDE, jet.y: y + acb(_BESIDE) ** 2})
                    curve.settle(jet.y)
                    anchors.append((0, curve.point))
            with assuming(solution.conditions):
                if not exact.proves_conditions(relation, conditions, (0, point)):
                    return False
            if not exact.proves_curve(relation, sympy.Tuple(*residuals_of(f)), anchors):
                return False
    return True
