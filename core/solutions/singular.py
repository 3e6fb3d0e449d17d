"""Solutions that no value of the constants gives: envelopes, and those that a division has lost.

They lie where the derivation was singular. The candidates are states of rest and other straight lines; the curves on
which a divisor or a radicand of the equation vanishes; and the exceptional levels of a first integral.
For first order they are those of `first_order.degree.envelopes`.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import sympy

from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions import critical
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.numerics import is_far_from_zero, vanishes
from odebridge.core.expressions.tidying import tidy
from odebridge.core.first_order.degree.envelopes import lost_curves
from odebridge.core.first_order.first_integrals import first_integral
from odebridge.core.first_order.reduced import reduced
from odebridge.core.linear_ode import inhomogeneous
from odebridge.core.proof import solution
from odebridge.core.proof.solution import Solution
from odebridge.core.root import Root
from odebridge.core.solutions import presentation
from odebridge.core.solutions.answer import Answer
from odebridge.core.solutions.method import Task
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import Equations, is_linear
from odebridge.core.symbolic.relation import C1, C2, CONSTANTS, Relation, at, is_finite
from odebridge.core.symbolic.trees import differentiated

_POINT = {jet.x: sympy.Rational(3, 7), C1: sympy.Rational(5, 4)}
_TRIED = tuple(map(sympy.Integer, (0, 1, -1)))


def singular_solutions(task: Task, answer: Answer) -> Iterator[Solution]:
    """Each is proved. One is left out if constants are found that give it, or if it is complex for a real equation."""
    if task.kind == "first":
        yield from _of_first_order(task, answer.relations)
    if task.kind != "second" or (inhomogeneous.parts(task.f) is not None and not task.leading.has(jet.y, jet.p)):
        return
    known, seen = answer.relations, set[sympy.Expr]()
    # Where the general solution needs a parameter, a first integral has no levels that give y.
    has_levels = not known[0].is_parametric
    for candidate in _candidates(task, answer.view or task.own, has_levels):
        with Attempt("a candidate for a singular solution"):
            for relation in next(presentation.forms([candidate.at({C2: C1})])):
                if not relation.is_explicit or relation.has(sympy.Integral, Root) or relation.right in seen:
                    continue
                if relation.has(sympy.I) and not task.f.has(sympy.I):
                    continue
                seen.add(relation.right)
                found = solution.singular(relation, task.problem.residual)
                if found is not None and not _is_among(relation.right, known):
                    known = [*known, relation]
                    yield found


def _of_first_order(task: Task, general: Sequence[Relation]) -> Iterator[Solution]:
    residual, known = task.problem.residual, list(general)
    for relation in [] if is_linear(Equations.implicit([1], [residual])) else lost_curves(residual, general):
        with Attempt("a candidate for a singular solution"):
            relation = relation.mapped(tidy)
            if relation in known or (relation.has(sympy.I) and not residual.has(sympy.I)):
                continue
            is_new = not (relation.is_explicit and _is_among(relation.right, known))
            if is_new and (found := solution.singular(relation, residual)) is not None:
                known.append(relation)
                yield found


def _candidates(task: Task, view: View, has_levels: bool) -> Iterator[Relation]:
    """Those with a constant first, since they may hold the others."""
    f = task.f
    loci = critical.vanishing_factors([*critical.divisors(f), *critical.radicands(f), task.leading])
    for slope in (slope for locus in loci for slope in solved(locus, sympy.S.Zero, jet.p)):
        level = jet.y if slope == 0 else first_integral(slope, task.library)
        if level is not None:
            yield Relation(level, C1)
    views = list(dict.fromkeys((task.own, view)))
    for each in views:
        yield from (line.at(each.pullback) for line in _slanting(each.f))
    for lower in itertools.islice(reduced(view.f), int(has_levels)):
        yield from (relation.at(view.pullback) for family in lower.exceptional(task.library) for relation in family)
    for each in views:
        at_rest = at(each.f, {jet.p: sympy.S.Zero})
        heights = (factor for factor in critical.vanishing_factors([at_rest]) if not factor.has(jet.x))
        yield from (Relation(each.Y, c) for factor in heights for c in solved(factor, sympy.S.Zero, jet.y))
    yield from (
        Relation(jet.y, c) for locus in loci if not locus.has(jet.p) for c in solved(locus, sympy.S.Zero, jet.y)
    )


def _slanting(f: sympy.Expr) -> Iterator[Relation]:
    """The families of parallel lines."""
    slopes = [
        m for u in critical.vanishing_factors([f]) if not u.has(jet.x, jet.y) for m in solved(u, sympy.S.Zero, jet.p)
    ]
    for slope in dict.fromkeys((sympy.S.Zero, *slopes)):
        if at(f, {jet.p: slope}) == 0 or slope in slopes:
            yield Relation(jet.y, slope * jet.x + C1)


def _is_among(curve: sympy.Expr, families: Sequence[Relation]) -> bool:
    """Whether one constant at a value where formulas degenerate, and the other fitted at a point, give the curve."""
    member = at(curve, {C1: _POINT[C1]})
    for family in (family for family in families if not family.is_parametric):
        if family.has(sympy.Integral, Root):
            if family.is_explicit and at(family.right, dict.fromkeys(CONSTANTS, sympy.S.Zero)) == curve:
                return True
            continue
        on_it = family.at({jet.y: member})
        error = on_it.left - on_it.right
        narrowed = (at(error, {name: value}) for value in _TRIED for name in family.constants)
        # A constant that is only added drops from the derivative, and can then make up for any difference.
        slope = differentiated(error, jet.x) if family.is_explicit and len(family.constants) == 2 else error
        for option in filter(is_finite, itertools.chain(narrowed, [] if slope.has(C1) and slope.has(C2) else [slope])):
            with Attempt("fitting the general solution to a candidate"):
                if not option.has(*CONSTANTS) or not (here := at(option, {jet.x: _POINT[jet.x]})).has(*CONSTANTS):
                    fits = [option]
                else:
                    (name,) = (name for name in CONSTANTS if option.has(name))
                    values = ({name: value} for value in solved(here, sympy.S.Zero, name))
                    fits = [at(option, value) for value in values if not is_far_from_zero(option, value)]
                if any(map(vanishes, fits)):
                    return True
    return False
