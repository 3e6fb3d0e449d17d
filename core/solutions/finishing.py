"""From a method's family of curves to an answer: pull it back, fit it, tidy it, and submit it to `proof`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import sympy
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from odebridge.core.conditions import fitting
from odebridge.core.conditions.start import origin_of, points_of
from odebridge.core.effort.steps import Attempt, attempt
from odebridge.core.expressions.assumed import assuming
from odebridge.core.expressions.isolation import exponential
from odebridge.core.expressions.numerics import typical
from odebridge.core.expressions.rational import factored, radical, shortest
from odebridge.core.expressions.tidying import moves, tidy
from odebridge.core.field.atoms import spread
from odebridge.core.linear_ode.homogeneous import plainest
from odebridge.core.linear_ode.inhomogeneous import parts
from odebridge.core.proof import solution
from odebridge.core.proof.problems.gauges import is_a_gauge_map
from odebridge.core.proof.problems.uniqueness import is_well_posed
from odebridge.core.proof.solution import Solution
from odebridge.core.proof.validity import parameters_of
from odebridge.core.root import Root
from odebridge.core.solutions import presentation
from odebridge.core.solutions.answer import Answer
from odebridge.core.solutions.method import Family, Task
from odebridge.core.solutions.superposition import superposed
from odebridge.core.solutions.views import View
from odebridge.core.special.zeros import RealRoot
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.branching import branches
from odebridge.core.symbolic.equations import values_of
from odebridge.core.symbolic.relation import C1, C2, Bound, Relation, Values, anchored, at, is_finite
from odebridge.core.table.library import Gauge


def finished(task: Task, view: View, family: Family, method: str) -> Answer | None:
    """The family, which is in the view's coordinates, as an answer to the task; or None if it fails its check."""
    start = task.initial
    pullback = {old: anchored(new, start) if start else new for old, new in view.pullback.items()}
    relations = [relation.at(pullback) for relation in family.relations if all(map(is_finite, relation))]
    if not relations:
        return None
    if family.is_complete and task.kind in ("higher", "system") and task.initial and not relations[0].constants:
        # Found from the initial values of a linear problem, it has its best form, and no other branch to stray to.
        fit = solution.fitted(relations[0], task.f, task.conditions, method)
        return None if fit is None else Answer((fit,), multiplicity="one")
    if task.conditions:
        relations = [relation.mapped(_in_powers) for relation in relations]
        is_plain_start = start is not None and is_well_posed(task.f, task.conditions)
        if (
            not (is_plain_start and task.kind == "second")
            and len(relations) == 1
            and relations[0].is_explicit
            and relations[0].constants
        ):
            with Attempt("linear conditions"):
                if (found := superposed(task, family, relations[0], method)) is not None:
                    return found
        return _fitted(task, relations, method)
    is_tidy = family.is_complete and view == task.own
    forms = [relations] if is_tidy else presentation.forms(relations)
    for form in forms:
        options = presentation.with_conjugates(form) if task.kind == "higher" else form
        checked = (_general(task.f, relation, method) for relation in options)
        held = list({found.relation: found for found in checked if found is not None}.values())
        if held:
            return Answer(
                tuple([found for found in held if found.is_real] or held), view=view, divisors=family.divisors
            )
    return None


def _in_powers(expression: sympy.Expr) -> sympy.Expr:
    """With cosh(2 ln x + c) and its like as powers of x, which have limits at 0."""

    def is_power(node: sympy.Basic) -> bool:
        terms = sympy.Add.make_args(node.args[0]) if isinstance(node, HyperbolicFunction) else ()
        moving = [term.as_coeff_Mul()[1] for term in terms if moves(term)]
        return bool(moving) and all(isinstance(term, sympy.log) for term in moving)

    return expression.replace(is_power, lambda call: call.rewrite(sympy.exp).replace(sympy.exp, exponential))


def _general(f: sympy.Expr, relation: Relation, method: str) -> Solution | None:
    """The check favours positive values near 1. So a formula that needs a negative constant has its sign changed,
    and a root that exists only for a small or a large one is given an exponential.
    """
    checked = []
    has_root = any(node.has(C1) for side in relation for node in side.atoms(Root))
    scales = [{C1: sympy.exp(-C1)}, {C1: sympy.exp(C1)}] if has_root else []
    for change in ({}, {C1: -C1}, {C2: -C2}, *scales):
        if (found := solution.general(relation.at(change), f, method)) is not None:
            checked.append(found)
            if found.support > 0.5:
                break
    return max(checked, key=lambda found: found.support, default=None)


def _fitted(task: Task, relations: list[Relation], method: str) -> Answer | None:
    found = {fit.relation: fit for relation in relations for fit in _fits(task, relation, method)}
    if not found:
        return None
    most = max(fit.support for fit in found.values())
    # From a singular start, a solution that leaves to one side only is as good as any.
    is_open = task.kind == "first" and not is_well_posed(task.f, task.conditions)
    distinct = presentation.distinct([relation for relation, fit in found.items() if is_open or fit.support == most])
    kept = [found[relation] for relation in distinct]
    if task.initial is not None and most == 1 and values_of(task.f) is not None and not is_open:
        # Initial values fix one solution, so the formula that follows it furthest says all.
        followed = (solution.followed(fit, task.f, task.initial) for fit in kept)
        kept = [min(followed, key=lambda fit: fit.strays)]
    if any(fit.constants for fit in kept):
        return Answer(tuple(kept), multiplicity="family")
    if is_well_posed(task.f, task.conditions):
        return Answer(tuple(kept), multiplicity="one")
    is_several = len(kept) > 1 and all(fit.relation.is_explicit and not parameters_of(*fit.relation) for fit in kept)
    return Answer(tuple(kept), multiplicity="several" if is_several else None)


def _fits(task: Task, relation: Relation, method: str) -> Iterator[Solution]:
    """For each choice of the constants that meets the conditions, the best form that passes its check."""
    shown = next(presentation.forms([relation])) if relation.constants and not relation.is_explicit else []
    for option in (*shown, relation):
        for fit in fitting.fitted(option, task.conditions):
            if fit.has(RealRoot) and not _is_real(fit, task):
                continue
            for form in presentation.forms([fit], task.initial):
                checked = [solution.fitted(branch, task.f, task.conditions, method) for branch in form]
                if any(checked):
                    yield from filter(None, checked)
                    break


def _is_real(fit: Relation, task: Task) -> bool:
    """At a point that is in no way special, between those of the conditions."""
    points = [*filter(is_finite, points_of(task.conditions)), origin_of(task.conditions) + 1]
    return (
        not fit.is_explicit
        or typical(at(fit.formulas[0], {jet.x: (13 * points[0] + 4 * points[1]) / 17})).imag.is_zero()
    )


def established(task: Task, answer: Answer) -> Answer:
    """With each solution proved if it can be, and with its conditions and its region."""
    with assuming(answer.provisos):
        found = [solution.established(branch, task.f, task.conditions, answer.divisors) for branch in answer.solutions]
        if task.initial is not None:
            found = [_without_signs(task, task.initial, branch) for branch in found]
    return replace(answer, solutions=tuple(found))


def _without_signs(task: Task, start: Values, found: Solution) -> Solution:
    """Prefer a form that needs fewer signs: √(a² − x²) is a·√(1 − x²/a²) for a > 0, and only that holds for a < 0."""

    def signs(option: Solution) -> int:
        return sum(not isinstance(condition, sympy.Ne) for condition in option.conditions)

    def normalised(power: sympy.Expr) -> sympy.Expr:
        first = factored(at(power.base, start))
        if not is_finite(first) or first == 0 or not first.free_symbols or first.has(Bound):
            return power
        ratio = power.base / first
        ratio = shortest(factored(ratio), spread(ratio))
        return radical(first, power.exp.q) ** power.exp.p * ratio**power.exp

    if signs(found):
        with Attempt("a form that needs no sign"):
            relation = found.relation.mapped(lambda side: side.replace(_is_radical, normalised))
            relation = relation.mapped(lambda side: shortest(side, factored(side)))
            other = solution.fitted(relation, task.f, task.conditions, found.method)
            if relation != found.relation and other is not None and other.support >= found.support:
                other = solution.established(solution.followed(other, task.f, start), task.f, task.conditions)
                return min(found, other, key=signs)
    return found


def _is_radical(node: sympy.Basic) -> bool:
    return bool(node.is_Pow and node.exp.is_Rational and not node.exp.is_Integer)


def proved_gauge(gauge: Gauge | None, task: Task) -> Gauge | None:
    if gauge is None or (coefficients := parts(task.f)) is None:
        return None
    # A constant factor is free.
    r1 = plainest(gauge.r1) if gauge.r1 != 0 else gauge.r1
    gauge = replace(gauge, r0=tidy(factored(gauge.r0 / gauge.r1) * r1) if r1 != 0 else gauge.r0, r1=r1)
    (target,) = branches(task.library.entries({gauge.target: None})[0].target.residual)
    return (
        gauge
        if attempt("the proof of a gauge map", partial(is_a_gauge_map, gauge, target, *coefficients[:2]))
        else None
    )
