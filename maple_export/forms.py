"""A necessary form as a list of steps that Maple can run from top to bottom.

A step is [kind, name, inputs, formula, weight]. The formula is an arrow function of the inputs, so that no
assignment of the user's can reach into it. Quotients are kept as pairs, so that a divisor can be tested first.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy

from odebridge.core.form import Assign, Form, Power, Quadrature, Root, Slope, Step, System, stem
from odebridge.core.formula import Polynomial
from odebridge.core.table import Entry, Stratum

_CONDITIONS = 6
"""How many conditions are exported besides the vanishing of basic invariants. They only save time."""


class Instruction(NamedTuple):
    """The `formula` of a derivative is the number of its derivation."""

    kind: str
    name: str
    inputs: Sequence[str]
    formula: sympy.Lambda | int | None = None
    weight: tuple[int, int] = (0, 0)

    def as_list(self) -> tuple[object, ...]:
        """Without the weight if it is zero, and without a formula if there is none."""
        return tuple(self)[: 5 if any(self.weight) else 3 if self.formula is None else 4]


def instructions(entry: Entry, stratum: Stratum, form: Form) -> list[Instruction]:
    """The form's program, with derivatives made explicit, conditions as early as possible and every parameter set."""
    own = {step.name for step in form.steps}
    known: set[str] = set()
    vanishing = [c.names[0] for c in form.conditions if _is_name(c) and c.names[0] not in own and ";" not in c.text]
    waiting = _telling(form, own - {step.name for step in form.program}, vanishing)
    result = [Instruction("vanishing", "", vanishing)] if vanishing else []

    def add(instruction: Instruction) -> None:
        for name in instruction.inputs:
            if ";" in name and name not in known:
                add(Instruction("derivative", name, [name[:-1].removesuffix(";")], int(name[-1])))
        known.add(instruction.name)
        result.append(instruction)

    for instruction in (*map(_instruction, form.program), *_remaining_parameters(entry, stratum, form)):
        for condition in [c for c in waiting if own.intersection(map(stem, c.names)) <= known]:
            waiting.remove(condition)
            if _is_name(condition):
                add(Instruction("vanishing", "", condition.names))
            else:
                add(_computed("zero", "", condition.names, condition.expression))
        add(instruction)
    return result


def _is_name(condition: Polynomial) -> bool:
    return len(condition.terms) == len(condition.names) == 1


def _telling(form: Form, absent: set[str], tested: Sequence[str]) -> list[Polynomial]:
    """The first conditions that can be evaluated, less those that merely repeat a definition or hold for any input."""
    seen = {frozenset(root.polynomial.names) for root in form.roots.values()} | {frozenset([name]) for name in tested}
    kept = []
    for condition in form.conditions:
        stems = set(map(stem, condition.names))
        if frozenset(condition.names) not in seen and absent.isdisjoint(stems) and not stems <= {"x", "y", "p"}:
            seen.add(frozenset(condition.names))
            kept.append(condition)
    return kept[:_CONDITIONS]


def _instruction(step: Step) -> Instruction:
    match step:
        case Root() if len(step.coefficients) == 2:
            constant, slope = _expressions(step.coefficients)
            quotient = (constant, -slope) if slope.could_extract_minus_sign() else (-constant, slope)
            return _computed("value", step.name, step.inputs, quotient, step.weight)
        case Root():
            return _computed("root", step.name, step.inputs, _expressions(step.coefficients), step.weight)
        case System():
            formula = _arrow((*step.inputs, *step.unknowns), _expressions(step.equations))
            return Instruction("system", step.name, step.inputs, formula, step.weight)
        case Power():
            factors = tuple((sympy.Symbol(base), *n.expression.as_numer_denom()) for base, n in step.factors)
            return _computed("free power" if step.free else "power", step.name, step.inputs, factors)
        case Assign():
            return _computed("value", step.name, step.inputs, _quotient(step.value.expression))
        case Quadrature():
            kind = "logarithmic quadrature" if step.logarithmic else "quadrature"
            return _computed(kind, step.name, step.inputs, _quotient(step.rate.expression), step.weight)
        case Slope():
            return Instruction("slope", step.name, step.inputs)


def _remaining_parameters(entry: Entry, stratum: Stratum, form: Form) -> Iterator[Instruction]:
    """A parameter that neither the form nor the stratum fixes is 1."""
    fixed = {step.name for step in form.program} | {f"${name}" for name in stratum.values}
    yield from (_computed("value", f"${name}", (), (1, 1)) for name in entry.parameters if f"${name}" not in fixed)
    for name, value in stratum.values.items():
        marked = {symbol: sympy.Symbol(f"${symbol.name}") for symbol in value.free_symbols}
        inputs = sorted(symbol.name for symbol in marked.values())
        yield _computed("value", f"${name}", inputs, _quotient(value.xreplace(marked)))


def _expressions(polynomials: Sequence[Polynomial]) -> tuple[sympy.Expr, ...]:
    return tuple(polynomial.expression for polynomial in polynomials)


def _quotient(value: sympy.Expr) -> tuple[sympy.Expr, ...]:
    return tuple(value.as_numer_denom())


def _computed(kind: str, name: str, inputs: Sequence[str], body: object, weight: tuple[int, int] = (0, 0)) -> Instruction:
    inputs = list(dict.fromkeys(inputs))
    # Giac cannot read an arrow function without parameters.
    return Instruction(kind, name, inputs, _arrow(inputs or ["unused"], body), weight)


def _arrow(names: Sequence[str], body: object) -> sympy.Lambda:
    """The parameters get plain names: K_12 for K;12, par_a for $a, z0 for ?0."""
    plain = {}
    for at, name in enumerate(names):
        text = name.replace(";", "_").replace("$", "par_").replace("?", "z")
        plain[sympy.Symbol(name)] = sympy.Symbol(text if re.fullmatch(r"[A-Za-z0-9_]+", text) else f"par{at}")
    return sympy.Lambda(tuple(plain.values()), sympy.Tuple(body)[0].xreplace(plain))
