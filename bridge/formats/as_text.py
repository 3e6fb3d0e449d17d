"""Answers as a few lines for people to read. The first is always the equation as it was understood."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import sympy
from sympy.core.function import AppliedUndef

from odebridge.core.geometry.groupoids import DESCRIPTIONS
from odebridge.core.special.enclosures import Enclosed
from odebridge.dictionary.loading import linear_names, load_table
from odebridge.formats.findings import findings
from odebridge.formats.remarks import CHECKS, case_remarks, closing_remarks, remarks, verdict_on_a_family
from odebridge.maple_export import to_display, to_maple
from odebridge.maple_export.equations import X, Y
from odebridge.records import Input, MatchedTarget, Result, SignatureIndex, SpecialCase, Symmetry

Row = tuple[str, str]

_VARIABLES = (("X", "Y"), ("T", "W"), ("Z", "U"))
_ANSWERS, _FAILURES = ("Solution", "Eigenvalues", "First", "Series", "Values"), ("Error", "Timed out")
_BOLD, _RED, _CYAN, _PLAIN = (f"\x1b[{code}m" for code in (1, 31, 36, 0))


def as_text(answer: Input | Symmetry | Result, has_colour: bool = False, is_pretty: bool = False) -> str:
    """What was understood, the answer, and then the name and the map if they tell something."""
    understood = answer if isinstance(answer, Input) else answer.input
    rows = list(_input_rows(understood)) if understood is not None else []
    if isinstance(answer, Input):
        rows += _branch_rows(answer, answer.branches or [answer.rhs])
        return aligned(rows, has_colour)
    for number, branch in enumerate(answer.branches or [answer], 1):
        if branch.input is not None:
            rows += _branch_rows(branch.input, [branch.input.rhs], number)
        if isinstance(branch, Symmetry):
            rows += _symmetry_rows(branch)
            continue
        own = [*_solution_rows(branch, is_pretty), *_finding_rows(branch)]
        is_answered = any(label in _ANSWERS for label, _ in own) or branch.solvable is False
        if branch.steps:
            rows += [*own, *_result_rows(branch), *_step_rows(branch)]
        else:
            rows += [*own, *_name_rows(branch)] if is_answered else [*_result_rows(branch), *own]
    if isinstance(answer, Result) and answer.branches:
        rows += _finding_rows(answer)
    return aligned(rows, has_colour)


def _input_rows(understood: Input) -> Iterator[Row]:
    name = f"{understood.name}: " if understood.name else ""
    equation = _listed(understood.equations or [understood.equation], understood.all_unknowns)
    unknowns = ", ".join(map(to_maple, understood.all_unknowns))
    place = f" (line {understood.line})" if understood.line else ""
    yield "Equation", f"{name}{equation}, for {unknowns}{place}"
    if understood.initial_values:
        yield "Given", ", ".join(map(to_maple, understood.initial_values))
    if understood.assumptions:
        yield "Assuming", _listed(understood.assumptions, understood.unknown)


def aligned(rows: Iterable[Row], has_colour: bool = False) -> str:
    def line(label: str, text: str) -> str:
        if not has_colour:
            return f"{label:11} {text}".rstrip()
        style = _BOLD if label in _ANSWERS else _RED if label in _FAILURES else ""
        return f"{_CYAN}{label:11}{_PLAIN} {style}{text}{_PLAIN if style else ''}"

    return "\n".join(itertools.starmap(line, rows))


def title(identifier: str, name: str, is_own: bool) -> str:
    if not (is_own or identifier[0].isdigit()):
        return name
    reference = identifier if is_own else f"Kamke {identifier}"
    return f"{name} ({reference})" if name else reference


def index_text(index: object) -> str:
    return str(index).replace(" ", "").replace("),", "), ")


def target_unknown(understood: Input, target: MatchedTarget) -> sympy.Expr:
    """Y(X), or other letters if either equation already uses these."""
    taken = {symbol.name for symbol in understood.equation.free_symbols} | {*target.parameters, *target.functions}
    taken |= {call.name for call in understood.equation.atoms(AppliedUndef)}
    pairs = itertools.chain(_VARIABLES, ((f"X{n}", f"Y{n}") for n in itertools.count(1)))
    independent, dependent = next(pair for pair in pairs if taken.isdisjoint(pair))
    return sympy.Function(dependent)(sympy.Symbol(independent))


def renamed_equation(target: MatchedTarget, unknown: sympy.Expr) -> sympy.Eq:
    sides = (side.xreplace({Y(X): unknown, X: unknown.args[0]}) for side in target.equation.args)
    return sympy.Eq(*sides, evaluate=False)


def has_an_outcome(result: Result) -> bool:
    """Whether the lack of a match is worth a line. Only equations of second order are matched."""
    is_second = result.input is None or (result.input.order == 2 and not result.input.equations)
    is_named = bool(result.classes) and not result.message
    return is_second or not (is_named or result.status in ("solved", "answered"))


def outcome(result: Result) -> Row:
    """Why there is no match."""
    if result.status == "no_match":
        return "No match", result.message or f"every entry was ruled out, for maps in {_groupoids(result.groupoids)}"
    if result.status in ("solved", "answered"):
        return "Target", "none was found in the table"
    place = ", ".join(f"{unit} {at}" for unit, at in (("line", result.line), ("column", result.column)) if at)
    label = {"undecided": "Undecided", "timeout": "Timed out"}.get(result.status, "Error")
    return label, f"{place}: {result.message}" if place else result.message


def _branch_rows(understood: Input, sides: Iterable[sympy.Expr], first: int = 1) -> Iterator[Row]:
    if (
        understood.equation != understood.solved
        and not understood.equations
        and (understood.branches or understood.order > 1)
    ):
        for number, rhs in enumerate(sides, first):
            yield f"Branch {number}", to_display(replace(understood, rhs=rhs).solved, understood.unknown)


def _symmetry_rows(symmetry: Symmetry) -> Iterator[Row]:
    yield "Signature", index_text(symmetry.signature)
    for groupoid in symmetry.adapted:
        yield "Adapted", f"groupoid {groupoid}: {DESCRIPTIONS[groupoid]}"
    if not symmetry.adapted:
        yield "Adapted", "none: the equation has continuous symmetries in every groupoid"
    yield from (("Symmetry", to_maple(generator(pair))) for pair in symmetry.generators)
    if missing := symmetry.signature[2] - len(symmetry.generators):
        yield "Symmetry", f"{missing} of the {symmetry.signature[2]} generators not given in closed form"
    yield from _linearisable(symmetry.signature)


def generator(pair: tuple[sympy.Expr, sympy.Expr]) -> list[sympy.Eq]:
    """A symmetry as Maple's symgen writes it."""
    return [
        sympy.Eq(sympy.Symbol(name), value, evaluate=False) for name, value in zip(("_xi", "_eta"), pair, strict=True)
    ]


def _linearisable(signature: SignatureIndex | None) -> Iterator[Row]:
    if signature is not None and signature[2] == 8:
        yield "Note", "the equation is linearisable: it has eight point symmetries"


def _titles(identifiers: Iterable[str]) -> Iterator[str]:
    names = {entry.id: entry.name for entry in load_table() if not entry.instance}
    for identifier in identifiers:
        is_linear = identifier not in names and (identifier in linear_names() or identifier.startswith("2."))
        name = linear_names().get(identifier, "") if is_linear else names.get(identifier, "")
        yield title(identifier, name, not is_linear and identifier not in names)


def _name_rows(result: Result) -> Iterator[Row]:
    """After an answer. A family names nothing, and the identity is no change of variables."""
    if result.classes:
        yield "Type", ", ".join(result.classes)
    understood, target, transformation = result.input, result.target, result.transformation
    if understood is None or target is None or transformation is None:
        return
    is_identity = (transformation["X"], transformation["Y"]) == (
        understood.independent,
        sympy.Symbol(understood.dependent.name),
    )
    if not target.generic and is_identity:
        values = {**target.parameters, **target.functions}
        yield "Name", title(target.id, target.name, target.is_own) + (f", with {assignments(values)}" if values else "")
    elif not target.generic:
        yield from _match_rows(result, understood, target, transformation)
    if numbers := [identifier for identifier in result.equivalents if identifier.startswith("2.")]:
        yield "Equivalent", ", ".join(_titles(numbers))


def _result_rows(result: Result) -> Iterator[Row]:
    """All that matching found."""
    understood, target, transformation = result.input, result.target, result.transformation
    if understood is None or target is None or transformation is None:
        if result.classes:
            yield "Type", ", ".join(result.classes)
        if has_an_outcome(result):
            yield outcome(result)
        if result.signature is not None:
            yield "Signature", index_text(result.signature)
        return
    if target.generic:
        yield "Target", verdict_on_a_family(result)
    yield from _match_rows(result, understood, target, transformation)
    yield "Verified", f"exactly, in groupoid {result.groupoid}"
    yield from _linearisable(result.signature)
    if result.equivalents:
        yield "Equivalent", ", ".join(_titles(result.equivalents))


def _match_rows(
    result: Result, understood: Input, target: MatchedTarget, change: Mapping[str, sympy.Expr]
) -> Iterator[Row]:
    unknown = target_unknown(understood, target)
    equation = to_display(renamed_equation(target, unknown), unknown)
    yield "Shape" if target.generic else "Target", f"{title(target.id, target.name, target.is_own)}: {equation}"
    if values := {**target.parameters, **target.functions}:
        shared = any(
            symbol.name in values and value != sympy.Symbol(name)
            for name, value in target.parameters.items()
            for symbol in value.free_symbols
        )
        legend = " (the target's names on the left, yours on the right)" if shared else ""
        yield "With", assignments(values) + legend
    yield "Map", assignments({unknown.args[0].name: change["X"], unknown.name: change["Y"]})
    if result.map_conditions:
        yield "Provided", _listed(result.map_conditions, understood.unknown)


def _formula_rows(short: sympy.Eq, unknown: tuple[sympy.Expr, ...] | None, is_pretty: bool) -> Iterator[Row]:
    if is_pretty:
        names = {name: sympy.Symbol(name.name[1:]) for name in short.free_symbols if name.name.startswith("_")}
        sides = (side.xreplace(names) for side in short.args)
        lines = sympy.pretty(sympy.Eq(*sides, evaluate=False), use_unicode=True, wrap_line=False).splitlines()
        equals = next(at for at, line in enumerate(lines) if "=" in line)
        yield from (("Solution" if at == equals else "", line) for at, line in enumerate(lines))
    else:
        yield "Solution", to_display(short, unknown)


def _solution_rows(result: Result, is_pretty: bool) -> Iterator[Row]:
    unknown = result.input.all_unknowns if result.input else None
    yield from (("Solution", to_maple(list(pair))) for pair in result.parametric)
    # A root that has no formula is long, and is written once.
    held = (root for solution in result.solutions for root in sorted(solution.atoms(Enclosed), key=to_maple))
    roots = {root: sympy.Symbol(f"_R{n}") for n, root in enumerate(dict.fromkeys(held), 1)}
    for solution in result.solutions:
        sides = (side.xreplace(roots) for side in solution.args)
        yield from _formula_rows(sympy.Eq(*sides, evaluate=False), unknown, is_pretty)
    yield from (("", f"  with {name} = {to_maple(root)}") for root, name in roots.items())
    if (linear := result.linearisation) is not None:
        others = tuple(equation.lhs.expr for equation in linear.equations)
        yield "Solution", to_display(linear.solution, (*(unknown or ()), *others))
        yield "", f"for the general solution of {_listed(linear.equations, others)}"
    elif (reduction := result.reduction) is not None:
        where = ", ".join(f"{name} = {to_display(value, unknown)}" for name, value in reduction.variables.items())
        yield "Reduces to", f"{to_maple(reduction.equation)}, with {where}"
    if (found := result.transcendent) is not None:
        w = found.equation.lhs.expr
        yield (
            "Solution",
            f"{to_display(found.solution, unknown)}, for any solution {to_maple(w)} of {to_display(found.equation, w)}",
        )
        values = ", ".join(f"{name} = {to_maple(value)}" for name, value in found.parameters.items())
        reference = f"{found.reference}, with {values}" if values else found.reference
        yield "", f"in general a {found.name} transcendent: see {reference}"
    if needed := result.solution_conditions:
        yield "Provided", _listed(needed, unknown)
    if result.checked is not None:
        yield "Checked", CHECKS[result.checked]
    yield from (("Singular", to_display(solution, unknown)) for solution in result.singular)
    yield from (("Note", remark) for remark in remarks(result))
    for case in result.special_cases:
        if result.input is not None:
            yield from _case_rows(result.input, case)


def _finding_rows(result: Result) -> Iterator[Row]:
    unknown = result.input.all_unknowns if result.input else None
    for label, formulas, note in findings(result):
        yield label, ", ".join(filter(None, (_listed(formulas, unknown), note)))
    yield from (("Note", remark) for remark in closing_remarks(result))


def _case_rows(understood: Input, case: SpecialCase) -> Iterator[Row]:
    yield "If", _listed(case.conditions, understood.unknown)
    unknown = understood.all_unknowns
    yield from (("", f"  {to_display(solution, unknown)}") for solution in case.solutions)
    yield from (("", f"  {to_maple(list(pair))}") for pair in case.parametric)
    if case.target is not None and case.transformation is not None:
        unknown = target_unknown(understood, case.target)
        names = {unknown.args[0].name: case.transformation["X"], unknown.name: case.transformation["Y"]}
        yield "", f"  {title(case.target.id, case.target.name, case.target.is_own)}, by {assignments(names)}"
    yield from (("", f"  {remark}") for remark in case_remarks(understood, case))


def _listed(conditions: Iterable[sympy.Rel], unknown: sympy.Expr | tuple[sympy.Expr, ...] | None) -> str:
    return ", ".join(to_display(condition, unknown) for condition in conditions)


def _step_rows(result: Result) -> Iterator[Row]:
    numbers = {label: number for number, label in enumerate(dict.fromkeys(label for label, _ in result.steps), 1)}
    for label, texts in itertools.groupby(result.steps, key=lambda step: step[0]):
        yield f"Step {numbers[label]}", label
        yield from (("", f"  {text}") for _, text in texts)


def assignments(values: Mapping[str, sympy.Basic]) -> str:
    return ", ".join(f"{to_maple(sympy.Symbol(name))} = {to_maple(value)}" for name, value in values.items())


def _groupoids(numbers: tuple[int, ...]) -> str:
    return " or ".join(f"groupoid {number} ({DESCRIPTIONS[number]})" for number in numbers)
