"""Answers as a file for Maple to read, with a check of the map that evaluates to 0."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import sympy

from odebridge.core.symbolic import jet
from odebridge.core.symbolic.inverse import inverse
from odebridge.core.symbolic.posing import from_sympy
from odebridge.core.symbolic.problem import Problem
from odebridge.formats.as_text import assignments, generator, has_an_outcome, outcome, target_unknown, title
from odebridge.formats.findings import findings
from odebridge.formats.remarks import CHECKS, case_remarks, closing_remarks, remarks, verdict_on_a_family
from odebridge.maple_export import to_maple
from odebridge.maple_export.equations import X, Y, written
from odebridge.maple_export.rendering import render, with_conventions
from odebridge.records import Input, MatchedTarget, Result, SpecialCase, Symmetry


def as_maple(answer: Input | Symmetry | Result, suffix: str = "") -> str:
    """The names that are assigned end in `suffix`, and then in the number of the branch if there are several."""
    if isinstance(answer, Input):
        return with_conventions(
            render("answer", ode=frozenset(answer.equations) or answer.equation, suffix=suffix).rstrip()
        )
    parts = []
    for number, branch in enumerate(answer.branches or [answer], 1):
        fields: dict[str, object] = {"suffix": f"{suffix}_{number}" if answer.branches else suffix}
        if branch.input is not None:
            fields |= {"ode": _ode(branch.input, bool(answer.branches)), "name": branch.input.name}
        if isinstance(branch, Symmetry):
            fields |= {"signature": branch.signature, "adapted": branch.adapted}
            fields |= {"generators": list(map(generator, branch.generators))}
        else:
            fields |= _result_fields(branch) | _solution_fields(branch)
        parts.append(render("answer", **fields).rstrip())
    if isinstance(answer, Result) and (closing := render("findings", **_finding_fields(answer), suffix=suffix).strip()):
        parts.append(closing)
    return with_conventions("\n\n".join(parts))


def _finding_fields(result: Result) -> dict[str, object]:
    listed = [found for found in findings(result) if found.label != "Values"]
    rows = [tuple(row.values()) for row in result.values]
    columns = ", ".join(result.values[0]) if rows else ""
    return {"findings": listed, "rows": rows, "columns": columns, "remarks": list(closing_remarks(result))}


def _ode(understood: Input, is_a_branch: bool) -> object:
    if understood.equations:
        return frozenset(understood.equations)
    return understood.solved if is_a_branch or understood.order > 1 else understood.equation


def _solutions(result: Result) -> list[object]:
    """A system's solution is one set, as Maple has it."""
    count = len(result.input.unknowns) if result.input else 0
    if count:
        return [frozenset(result.solutions[at : at + count]) for at in range(0, len(result.solutions), count)]
    return [*result.solutions, *result.parametric]


def _result_fields(result: Result) -> dict[str, object]:
    understood, target, transformation = result.input, result.target, result.transformation
    if understood is None or target is None or transformation is None:
        return {"failure": ": ".join(outcome(result))} if has_an_outcome(result) else {}
    x, y = understood.independent, sympy.Symbol(understood.dependent.name)
    unknown = target_unknown(understood, target)
    new = {unknown.args[0]: transformation["X"], sympy.Symbol(unknown.name): transformation["Y"]}
    functions = {y: understood.unknown, sympy.Symbol(unknown.name): unknown}

    def equations(pairs: dict[sympy.Symbol, sympy.Expr]) -> list[sympy.Eq]:
        return [sympy.Eq(*(side.subs(functions) for side in pair), evaluate=False) for pair in pairs.items()]

    specialised = _specialised(target, unknown)
    return {
        "title": title(target.id, target.name, target.is_own),
        "target": specialised,
        "at_the_map": _at_the_map(specialised, unknown, equations(new)[0].rhs),
        "x": x,
        "unknown": unknown,
        "map": equations(new),
        "change": frozenset(equations(dict(inverse(new, (x, y)) or {}))),
        "verdict": verdict_on_a_family(result) if target.generic else "",
    }


def _solution_fields(result: Result) -> dict[str, object]:
    fields: dict[str, object] = {"remarks": list(remarks(result)), "transcendent": result.transcendent}
    if result.linearisation is not None:
        fields["linearisation"] = [result.linearisation.solution, *result.linearisation.equations]
    if result.target is not None or result.conditions:
        fields["conditions"] = result.conditions
    if result.input is not None:
        fields |= {"solutions": _solutions(result), "given": result.input.initial_values}
        fields |= {"checked": CHECKS.get(result.checked or ""), "singular": result.singular}
        fields["cases"] = [
            [case.conditions, [*case.solutions, *case.parametric]]
            for case in result.special_cases
            if case.target is None
        ]
        fields["case_remarks"] = list(_case_remarks(result.input, result.special_cases))
    if (reduction := result.reduction) is not None:
        variables = (sympy.Eq(sympy.Symbol(name), value, evaluate=False) for name, value in reduction.variables.items())
        fields["reduction"] = [reduction.equation, *variables]
    return fields


def _specialised(target: MatchedTarget, unknown: sympy.Expr) -> sympy.Eq:
    """The target with the values of its parameters and functions put in."""
    residual = from_sympy(target.equation, Y(X)).residual
    residual = residual.xreplace({sympy.Symbol(name): value for name, value in target.parameters.items()})
    return written(Problem.single(unknown.args[0], unknown.name, jet.with_functions(residual, target.functions)))


def _at_the_map(target: sympy.Eq, unknown: sympy.Expr, new_x: sympy.Expr) -> list[sympy.Eq]:
    """The value of each derivative or integral in X of the user's functions, once X is `new_x`, outermost first.

    Maple differentiates and integrates by names only, so `subs` cannot put an expression for X in these.
    """
    variable = unknown.args[0]
    nodes = target.atoms(sympy.Derivative, sympy.Integral)
    bound = [node for node in nodes if variable in node.variables and not node.has(unknown)]
    bound.sort(key=lambda node: (-len(to_maple(node)), to_maple(node)))
    return [sympy.Eq(node, node.subs(variable, new_x), evaluate=False) for node in bound]


def _case_remarks(understood: Input, cases: Iterable[SpecialCase]) -> Iterator[str]:
    for case in cases:
        notes = list(case_remarks(understood, case))
        if case.target is not None and case.transformation is not None:
            notes.append(
                f"{title(case.target.id, case.target.name, case.target.is_own)}, by {assignments(case.transformation)}"
            )
        yield from (f"If {to_maple(case.conditions)}: {note}." for note in notes)
