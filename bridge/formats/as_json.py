"""Answers as JSON, one object a line. Every expression is a string of Maple."""

from __future__ import annotations

import json
from collections.abc import Mapping

import sympy

from odebridge.maple_export import to_maple
from odebridge.records import (
    Eigenvalues,
    Input,
    Linearisation,
    MatchedTarget,
    Reduction,
    Result,
    SpecialCase,
    Symmetry,
    Transcendent,
)

Record = dict[str, object]


def as_json(answer: Input | Symmetry | Result) -> str:
    if isinstance(answer, Result):
        return json_line(_result(answer) | {"seconds": round(answer.seconds, 4)})
    return json_line(input_record(answer) if isinstance(answer, Input) else _symmetry(answer))


def json_line(record: object) -> str:
    return json.dumps(record, default=to_maple)


def _given(record: Record) -> Record:
    return {key: value for key, value in record.items() if value}


def input_record(understood: Input) -> Record:
    optional: Record = {
        "name": understood.name,
        "equation": None if understood.equation == understood.solved else to_maple(understood.equation),
        "branches": understood.branches,
        "warnings": understood.warnings,
        "initial_values": understood.initial_values,
        "assumptions": understood.assumptions,
        "line": understood.line,
    }
    record: Record = {"independent": understood.independent}
    if understood.equations:
        optional["equation"] = None
        record |= {"unknowns": understood.unknowns, "equations": understood.equations}
    else:
        record |= {
            "dependent": sympy.Symbol(understood.dependent.name),
            "rhs": understood.rhs,
            "order": understood.order,
        }
    return record | _given(optional)


def _symmetry(symmetry: Symmetry) -> Record:
    record: Record = {
        "input": input_record(symmetry.input),
        "signature": symmetry.signature,
        "adapted": symmetry.adapted,
    }
    record |= {"generators": [{"xi": xi, "eta": eta} for xi, eta in symmetry.generators]}
    return record | _given({"branches": list(map(_symmetry, symmetry.branches))})


def _target(target: MatchedTarget) -> Record:
    record: Record = {"id": target.id, "name": target.name, "equation": target.equation}
    return (
        record
        | {"parameters": dict(target.parameters)}
        | _given({"functions": dict(target.functions), "generic": target.generic})
    )


def _fields(part: Reduction | Linearisation | Transcendent) -> Record:
    return {name: dict(value) if isinstance(value, Mapping) else value for name, value in vars(part).items()}


def _eigenvalues(found: Eigenvalues) -> Record:
    record = {name: value for name, value in vars(found).items() if value not in (None, (), "")}
    return record | {"first": found.first}


def _result(result: Result) -> Record:
    record: Record = {"status": result.status}
    if result.input is not None:
        record["input"] = input_record(result.input)
    if result.signature is not None:
        record["signature"] = result.signature
    if result.target is not None:
        transformation: Mapping[str, sympy.Expr] = result.transformation or {}
        record |= {
            "target": _target(result.target),
            "groupoid": result.groupoid,
            "transformation": dict(transformation),
            "verified": result.verified,
            "conditions": result.conditions,
            "equivalents": result.equivalents,
        }
    optional: Record = {
        "linearisable": result.signature is not None and result.signature[2] == 8,
        "conditions": result.conditions,
        "fitted": result.fitted,
        "method": result.method,
        "gauge": vars(result.gauge) | {"target": _target(result.gauge.target)} if result.gauge else None,
        "classes": result.classes,
        "multiplicity": result.multiplicity,
        "eigenvalues": _eigenvalues(result.eigenvalues) if result.eigenvalues else None,
        "series": to_maple(result.series) if isinstance(result.series, sympy.Eq) else result.series,
        "values": list(map(dict, result.values)),
        "remarks": result.remarks,
        "singular": result.singular,
        "special_cases": list(map(_case, result.special_cases)),
        "incomplete": result.incomplete,
        "reduction": _fields(result.reduction) if result.reduction else None,
        "linearisation": _fields(result.linearisation) if result.linearisation else None,
        "transcendent": _fields(result.transcendent) if result.transcendent else None,
        "steps": result.steps,
        "groupoids": result.groupoids,
        "message": result.message,
        "line": result.line,
        "column": result.column,
        "branches": list(map(_result, result.branches)),
    }
    if result.liouvillian is not None:
        record["liouvillian"] = result.liouvillian
    return record | _solutions(result) | _given(optional)


def _solutions(answer: Result | SpecialCase) -> Record:
    record: Record = {"solutions": answer.solutions}
    record |= _given({"parametric": [to_maple(list(pair)) for pair in answer.parametric]})
    record |= _given({"checked": answer.checked, "local": answer.local, "interval": answer.interval})
    return record if answer.solvable is None else record | {"solvable": answer.solvable}


def _case(case: SpecialCase) -> Record:
    record: Record = {"conditions": case.conditions, **_solutions(case)}
    if case.target is not None and case.transformation is not None:
        record |= {"target": _target(case.target), "transformation": dict(case.transformation)}
    return record
