"""Answers as a LaTeX fragment, for a document that loads amsmath."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping

import sympy
from sympy.printing.latex import LatexPrinter, latex_escape

from odebridge.formats.as_text import Row, has_an_outcome, index_text, outcome, renamed_equation, target_unknown, title
from odebridge.formats.findings import findings
from odebridge.formats.remarks import CHECKS, case_remarks, closing_remarks, remarks, verdict_on_a_family
from odebridge.records import Input, Result, Symmetry

_GREEK = str.maketrans({"ξ": "xi", "η": "eta", "φ": "phi", "Φ": "Phi", "…": "..."})
_PLAIN = re.compile(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)?")


class _Printer(LatexPrinter):
    """Sets names that are not plain as text, so that none is taken for a command."""

    def _print_Symbol(self, symbol: sympy.Symbol, style: str = "plain") -> str:
        if constant := re.fullmatch(r"_C(\d+)", symbol.name):
            return f"C_{{{constant[1]}}}"
        if re.fullmatch(r"_[a-zZ]", symbol.name):
            return rf"\tilde{{{symbol.name[1]}}}"
        return str(super()._print_Symbol(symbol, style)) if _PLAIN.fullmatch(symbol.name) else words(symbol.name)

    def _hprint_Function(self, name: str) -> str:
        return str(super()._hprint_Function(name)) if _PLAIN.fullmatch(name) else words(name)


def formula(expression: sympy.Basic) -> str:
    return str(_Printer({"ln_notation": True}).doprint(expression))


def as_latex(answer: Input | Symmetry | Result) -> str:
    understood = answer if isinstance(answer, Input) else answer.input
    rows = (
        []
        if understood is None
        else [(understood.name or "Equation", _listed(understood.equations or [understood.equation]))]
    )
    if understood is not None and understood.initial_values:
        rows.append(("Given", r", \quad ".join(map(formula, understood.initial_values))))
    if understood is not None and understood.assumptions:
        rows.append(("Assuming", _listed(understood.assumptions)))
    if not isinstance(answer, Input):
        for number, branch in enumerate(answer.branches or [answer], 1):
            if answer.branches and branch.input:
                rows.append((f"Branch {number}", formula(branch.input.solved)))
            if isinstance(branch, Symmetry):
                rows += _symmetry_rows(branch)
            else:
                rows += [*_result_rows(branch), *_solution_rows(branch)]
    if isinstance(answer, Result):
        for label, formulas, note in findings(answer):
            rows.append((label, r", \quad ".join([*map(formula, formulas), *([words(note)] if note else [])])))
        rows += [("Note", words(remark)) for remark in closing_remarks(answer)]
    return environment(rows)


def environment(rows: Iterable[Row]) -> str:
    lines = " \\\\\n".join(f"  &{words(label + ':')} && {text}" for label, text in rows)
    return f"\\begin{{align*}}\n{lines}\n\\end{{align*}}"


def words(text: str) -> str:
    escaped = latex_escape(text.translate(_GREEK)).replace("<", "$<$")
    return rf"\text{{{escaped}}}"


def _symmetry_rows(symmetry: Symmetry) -> Iterator[Row]:
    yield "Signature", index_text(symmetry.signature)
    yield "Adapted", ", ".join(rf"\Phi_{groupoid}" for groupoid in symmetry.adapted) or words("none")
    yield from (("Symmetry", _assignments({"xi": xi, "eta": eta})) for xi, eta in symmetry.generators)


def _result_rows(result: Result) -> Iterator[Row]:
    understood, target, transformation = result.input, result.target, result.transformation
    if understood is None or target is None or transformation is None:
        if result.classes:
            yield "Type", words(", ".join(result.classes))
        if has_an_outcome(result):
            label, reason = outcome(result)
            yield label, words(reason)
        return
    unknown = target_unknown(understood, target)
    if target.generic:
        yield "Target", words(verdict_on_a_family(result))
    yield title(target.id, target.name, target.is_own), formula(renamed_equation(target, unknown))
    if values := {**target.parameters, **target.functions}:
        yield "With", _assignments(values)
    yield "Map", _assignments({unknown.args[0].name: transformation["X"], unknown.name: transformation["Y"]})
    if result.map_conditions:
        yield "Provided", _listed(result.map_conditions)


def _solution_rows(result: Result) -> Iterator[Row]:
    yield from (("Solution", _listed(pair)) for pair in result.parametric)
    yield from (("Solution", formula(solution)) for solution in result.solutions)
    if result.reduction is not None:
        yield "Reduces to", formula(result.reduction.equation)
        yield "With", _assignments(result.reduction.variables)
    if result.linearisation is not None:
        yield "Solution", formula(result.linearisation.solution)
        yield "For the general solution of", _listed(result.linearisation.equations)
    if (found := result.transcendent) is not None:
        yield "Solution", formula(found.solution)
        yield f"{found.name} transcendent", formula(found.equation)
        yield "See", words(found.reference)
    if result.solution_conditions:
        yield "Provided", _listed(result.solution_conditions)
    if result.checked is not None:
        yield "Checked", words(CHECKS[result.checked])
    yield from (("Singular", formula(solution)) for solution in result.singular)
    yield from (("Note", words(remark)) for remark in remarks(result))
    for case in result.special_cases:
        yield "If", _listed(case.conditions)
        yield from (("then", formula(solution)) for solution in case.solutions)
        yield from (("then", _listed(pair)) for pair in case.parametric)
        if case.target is not None and case.transformation is not None:
            yield title(case.target.id, case.target.name, case.target.is_own), _assignments(case.transformation)
        if result.input is not None:
            yield from (("Note", words(remark)) for remark in case_remarks(result.input, case))
    yield from ((label, words(text)) for label, text in result.steps)


def _assignments(values: Mapping[str, sympy.Basic]) -> str:
    return r", \quad ".join(f"{formula(sympy.Symbol(name))} = {formula(value)}" for name, value in values.items())


def _listed(conditions: Iterable[sympy.Rel]) -> str:
    return r", \quad ".join(map(formula, conditions))
