"""The core's solutions in the user's own names."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import sympy

from odebridge.core.effort.budget import remembered
from odebridge.core.integration.over_roots import as_a_sum
from odebridge.core.proof import reductions
from odebridge.core.solutions import answer, indirect
from odebridge.core.solutions.answer import Answer
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import orders_of, state_of, tops_of, values_of
from odebridge.core.symbolic.problem import Problem
from odebridge.core.symbolic.relation import C1, Bound, Constant, Relation, T
from odebridge.core.symbolic.trees import mapped
from odebridge.core.table import library
from odebridge.dictionary.loading import load_library
from odebridge.maple_export import to_maple
from odebridge.maple_export.equations import target_equation, written
from odebridge.results import Gauge, Linearisation, MatchedTarget, Reduction, Result, SpecialCase, Transcendent, Values

_NONE_FOUND = "no solution in closed form was found"


def with_solutions(result: Result, found: Answer, problem: Problem) -> Result:
    status, message = result.status, result.message
    if result.target is None and (found.solutions or found.is_impossible):
        status = "solved" if any(not relation.is_parametric for relation in found.relations) else "answered"
        message = message if problem.orders == (2,) else ""
    elif (
        result.target is not None
        and not result.target.generic
        and not (found.solutions or found.reduction or found.linearisation or found.transcendent or found.is_impossible)
    ):
        message = _NONE_FOUND
    own = _case((), found, problem)
    needed = tuple(c for c in stated(found.conditions, problem) if not _is_implied(c, result.conditions))
    cases = _joined([_case(case.conditions, case.answer, problem) for case in found.special_cases])
    return replace(
        result,
        status=status,
        message=message,
        solutions=own.solutions,
        parametric=own.parametric,
        method=found.solutions[0].method if found.solutions else "",
        checked=own.checked,
        conditions=(*result.conditions, *needed),
        solution_conditions=needed,
        fitted=found.is_fitted,
        local=own.local,
        interval=own.interval,
        solvable=own.solvable,
        remarks=tuple(text.format(*(to_maple(_in_words(u, problem)) for u in parts)) for text, parts in found.findings),
        multiplicity=found.multiplicity,
        gauge=_gauge(found.gauge, problem) if found.gauge else None,
        liouvillian=False if found.lacks_liouvillian else None,
        singular=tuple(equations([solution.relation], problem, "_C")[0] for solution in found.singular),
        special_cases=(*result.special_cases, *cases),
        reduction=_reduction(found.reduction, problem) if found.reduction else None,
        linearisation=_linearisation(found.linearisation, problem) if found.linearisation else None,
        transcendent=_transcendent(found.transcendent, problem) if found.transcendent else None,
    )


def stated(conditions: Iterable[sympy.Rel], problem: Problem) -> tuple[sympy.Rel, ...]:
    return tuple(c.func(*(_shown(side, problem) for side in c.args), evaluate=False) for c in conditions)


def _is_implied(condition: sympy.Rel, others: Sequence[sympy.Rel]) -> bool:
    if not isinstance(condition, sympy.Ne):
        return condition in others
    return any(
        isinstance(other, sympy.Ne | sympy.Gt) and other.lhs in (condition.lhs, -condition.lhs) for other in others
    )


def _case(conditions: Sequence[sympy.Rel], found: Answer, problem: Problem) -> SpecialCase:
    if found.is_impossible:
        return SpecialCase(stated(conditions, problem), solvable=False)
    intervals = {solution.interval for solution in found.solutions}
    is_local = found.is_local or any(intervals)
    shared = intervals.pop() if len(intervals) == 1 else None
    is_exact = all(solution.checked == "exact" for solution in found.solutions)
    return SpecialCase(
        stated(conditions, problem),
        equations((relation for relation in found.relations if not relation.is_parametric), problem, "_C"),
        None if not found.solutions else "exact" if is_exact else "numeric",
        is_local,
        None if shared == (None, None) else shared,
        parametric=tuple(_parametric(relation, problem) for relation in found.relations if relation.is_parametric),
    )


def _joined(cases: Sequence[SpecialCase]) -> list[SpecialCase]:
    """With w = 1 and w = −1 as w² = 1, where both have one answer."""
    joined: list[SpecialCase] = []
    for case in cases:
        first, *rest = case.conditions
        mirrored = replace(case, conditions=(sympy.Eq(first.lhs, -first.rhs, evaluate=False), *rest))
        if first.is_Equality and mirrored in joined:
            square = sympy.Eq(first.lhs**2, first.rhs**2, evaluate=False)
            joined[joined.index(mirrored)] = replace(case, conditions=(square, *rest))
        else:
            joined.append(case)
    return joined


def equations(relations: Iterable[Relation], problem: Problem, prefix: str) -> tuple[sympy.Eq, ...]:
    """The constants, in order of appearance, take the first names with this prefix that the equation does not use."""
    relations = list(relations)
    text = to_maple(list(relations[0])) if relations and relations[0].constants[1:] else ""
    order = list(map(Constant, dict.fromkeys(re.findall(r"_C\d+", text))))
    order = [
        C
        for C in dict.fromkeys((*order, *(C for r in relations for C in r.constants)))
        if any(r.has(C) for r in relations)
    ]
    names = dict(zip(order, _constants(problem, prefix), strict=False))
    sides = (relation.mapped(lambda side: _shown(mapped(side, names.get), problem)) for relation in relations)
    pairs = (zip(*pair, strict=True) if isinstance(pair.left, sympy.Tuple) else [pair] for pair in sides)
    return tuple(sympy.Eq(*pair, evaluate=False) for pair in itertools.chain(*pairs))


def _parametric(relation: Relation, problem: Problem) -> tuple[sympy.Eq, sympy.Eq]:
    names = problem.independent.name, problem.dependent
    calls = (sympy.Function(name)(_shown(T, problem)) for name in names)
    shown = equations([relation], problem, "_C")
    x, y = (sympy.Eq(call, found.rhs, evaluate=False) for call, found in zip(calls, shown, strict=True))
    return x, y


def _constants(problem: Problem, prefix: str) -> Iterator[sympy.Symbol]:
    taken = _taken(problem)
    return (sympy.Symbol(name) for n in itertools.count(1) if (name := f"{prefix}{n}") not in taken)


@remembered(4)
def _taken(problem: Problem) -> set[str]:
    whole = sympy.Tuple(*problem.equations, *problem.conditions)
    names = {symbol.name for symbol in whole.free_symbols if not isinstance(symbol, jet.JetSymbol)}
    names |= {call.function_name for call in whole.atoms(jet.Arbitrary)}
    return names | {problem.independent.name, *problem.unknowns}


@remembered(64)
def _shown(expression: sympy.Expr, problem: Problem) -> sympy.Expr:
    """An indefinite integral up to x becomes Int(g, x), and bound names become ones that capture nothing."""

    def in_x(node: sympy.Integral) -> sympy.Expr:
        variable, *limits = node.limits[0]
        is_plain = limits == [jet.x] and not node.function.has(sympy.Integral)
        return sympy.Integral(node.function.xreplace({variable: jet.x}), jet.x) if is_plain else node

    if not expression.has(sympy.Integral, Bound):
        return problem.to_user(expression)
    expression = expression.replace(lambda node: isinstance(node, sympy.Integral), in_x)
    taken = _taken(problem)
    bound = {b: sympy.Dummy() if b.name in taken else sympy.Symbol(b.name) for b in expression.atoms(Bound)}
    shown = problem.to_user(mapped(expression, bound.get))
    return shown.xreplace({node: as_a_sum(node) for node in shown.atoms(sympy.Integral)})


def _letters(problem: Problem, *pairs: tuple[str, str]) -> tuple[sympy.Symbol, str]:
    numbered = ((f"{pairs[0][0]}{n}", f"{pairs[0][1]}{n}") for n in itertools.count(1))
    independent, dependent = next(filter(_taken(problem).isdisjoint, itertools.chain(pairs, numbered)))
    return sympy.Symbol(independent), dependent


def _reduction(found: reductions.Reduction, problem: Problem) -> Reduction:
    u, name = _letters(problem, ("u", "v"), ("r", "s"))
    sides = (jet.p, found.slope.xreplace({C1: next(_constants(problem, "_C"))}))
    derivative, slope = (_shown(side, replace(problem, independent=u, unknowns=(name,))) for side in sides)
    variables = {u.name: _shown(found.u, problem), name: _shown(found.v, problem)}
    return Reduction(sympy.Eq(derivative, slope, evaluate=False), Values(variables))


def _linearisation(found: indirect.Linearisation, problem: Problem) -> Linearisation:
    view, system = found.view, found.substitution.system
    z, first = _letters(problem, ("z", "w"), ("Z", "W"))
    names = (first, _letters(problem, ("z", "u"), ("Z", "U"))[1])[: len(orders_of(system))]
    auxiliary = replace(problem, independent=problem.independent if jet.x == view.X else z, unknowns=names)
    constant = {C1: next(_constants(problem, "_C"))}
    calls = {
        name: jet.Arbitrary.of(names[at[1]], [view.X], [at[0]]) for name in state_of(system) if (at := jet.place(name))
    }
    sides = view.Y, found.substitution.value.xreplace(calls | constant | {jet.x: view.X})
    pairs = zip(tops_of(system), values_of(system.xreplace(constant)) or (), strict=True)
    return Linearisation(
        sympy.Eq(*(_shown(side, problem) for side in sides), evaluate=False),
        tuple(sympy.Eq(*(_shown(side, auxiliary) for side in pair), evaluate=False) for pair in pairs),
    )


def _transcendent(found: answer.Transcendent, problem: Problem) -> Transcendent:
    z, name = _letters(problem, ("z", "w"), ("Z", "W"))
    renamed = {answer.W: sympy.Lambda(jet.x, jet.Arbitrary.of(name, [jet.x]))}
    sides = (problem.to_user(jet.with_functions(side, renamed)) for side in found.relation)
    parameters = Values({name: problem.to_user(value) for name, value in found.parameters.items()})
    standard = written(Problem.single(z, name, jet.q - found.f))
    return Transcendent(found.name, sympy.Eq(*sides, evaluate=False), standard, parameters, found.reference)


def _in_words(part: sympy.Basic, problem: Problem) -> sympy.Basic:
    return stated([part], problem)[0] if part.is_Relational else _shown(part, problem)


def _gauge(found: library.Gauge, problem: Problem) -> Gauge:
    target = load_library().entries({found.target: None})[0].target
    parameters = Values({name: problem.to_user(value) for name, value in found.parameters.items()})
    matched = MatchedTarget(target.id, target.name, target_equation(target), parameters, Values({}))
    return Gauge(matched, *map(problem.to_user, (found.z, found.r0, found.r1)))
