"""A necessary form as a list of steps that Maple can run from top to bottom.

A step is [kind, name, inputs, formula, weight]. Formulas are arrow functions of the inputs, so that no
assignment of the user's can reach into them. A quotient is given as the root of a linear polynomial, so that
its divisor can be tested first.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy

from odebridge.core.geometry.invariants import parent_name
from odebridge.core.table.entry import Entry, Stratum
from odebridge.core.table.form import Assign, Form, Power, Quadrature, Root, Slope, Step, System, needed_steps, stem
from odebridge.core.table.formula import Polynomial
from odebridge.maple_export.printer import Arrow

_FIRST, _LAST = 10, 4
"""How many conditions are exported, besides the vanishing of basic invariants, from each end of a form's list.
The first are cheap. The last are the relations that tell apart targets of one shape."""


class Instruction(NamedTuple):
    """For a derivative, `formula` is the number of the derivation; for a power, it lists the exponents."""

    kind: str
    name: str
    inputs: Sequence[str]
    formula: object = None
    weight: tuple[int, int] = (0, 0)

    def as_list(self) -> tuple[object, ...]:
        """Without the weight if it is zero, and without a formula if there is none."""
        if any(self.weight):
            return tuple(self)
        if self.formula is None:
            return self.kind, self.name, self.inputs
        return self.kind, self.name, self.inputs, self.formula


def parameters(entry: Entry) -> tuple[str, ...]:
    """The family's parameters, and then those in the functions of an instance."""
    inner = {symbol.name for _, function in entry.target.instance for symbol in function.free_symbols}
    return (*entry.parameters, *sorted(inner.difference(entry.parameters)))


def instructions(entry: Entry, stratum: Stratum, form: Form) -> list[Instruction]:
    """The form's program, with derivatives made explicit, conditions as early as possible and every parameter set."""
    own = {step.name for step in form.steps}
    known: set[str] = set()
    vanishing = [c.names[0] for c in form.conditions if _is_name(c) and c.names[0] not in own and ";" not in c.text]
    waiting = _telling(form, vanishing)
    needed = [*(step.name for step in form.program), *(name for condition in waiting for name in condition.names)]
    steps = needed_steps(form.steps, needed)
    result = [Instruction("vanishing", "", vanishing)] if vanishing else []

    def add(instruction: Instruction) -> None:
        for name in instruction.inputs:
            if ";" in name and name not in known:
                add(Instruction("derivative", name, [parent_name(name)], int(name[-1])))
        known.add(instruction.name)
        result.append(instruction)

    for instruction in itertools.chain(*map(_instructions, steps), _remaining_parameters(entry, stratum, form)):
        for condition in [c for c in waiting if own.intersection(map(stem, c.names)) <= known]:
            waiting.remove(condition)
            if _is_name(condition):
                add(Instruction("vanishing", "", condition.names))
            else:
                add(Instruction("zero", "", condition.names, _arrow(condition.names, condition)))
        add(instruction)
    return result


def triangular(form: Form, steps: Sequence[Instruction]) -> int:
    """How many of the steps, from the first, are conditions and polynomials' roots, which make sense modulo a prime."""
    others = (at for at, step in enumerate(steps) if step.name and stem(step.name) not in form.roots)
    return next((at for at in others if steps[at].kind != "derivative"), len(steps))


def _is_name(condition: Polynomial) -> bool:
    return len(condition.terms) == len(condition.names) == 1


def _telling(form: Form, tested: Sequence[str]) -> list[Polynomial]:
    """Some conditions that need no further system, less those that merely repeat a definition or hold for any input."""
    seen = {frozenset(root.polynomial.names) for root in form.roots.values()} | {frozenset([name]) for name in tested}
    kept = []
    for condition in form.conditions:
        stems = set(map(stem, condition.names))
        if frozenset(condition.names) not in seen and not stems <= {"x", "y", "p"}:
            seen.add(frozenset(condition.names))
            if all(step.name in form.roots or step in form.program for step in needed_steps(form.steps, list(stems))):
                kept.append(condition)
    return kept[:_FIRST] + kept[_FIRST:][-_LAST:]


def _instructions(step: Step) -> Iterator[Instruction]:
    match step:
        case Root():
            formula = _arrow((*step.inputs, step.name), step.polynomial)
            yield Instruction("root", step.name, step.inputs, formula, step.weight)
        case System():
            formulas = [_arrow((*step.inputs, *step.unknowns), equation) for equation in step.equations]
            yield Instruction("system", step.name, step.inputs, formulas, step.weight)
        case Power():
            yield from _power(step)
        case Assign():
            yield _assigned(step.name, step.value.expression)
        case Quadrature():
            yield _assigned("rate", step.rate.expression)
            kind = "logarithmic quadrature" if step.logarithmic else "quadrature"
            yield Instruction(kind, step.name, ["rate"], 0, step.weight)
        case Slope():
            yield Instruction("slope", step.name, step.inputs)


def _power(step: Power) -> Iterator[Instruction]:
    """Exponents that are not all numbers are computed first, and follow the bases among the inputs."""
    kind = "free power" if step.free else "power"
    bases, exponents = [base for base, _ in step.factors], [exponent.expression for _, exponent in step.factors]
    if all(exponent.is_Rational for exponent in exponents):
        yield Instruction(kind, step.name, bases, exponents)
        return
    names = [f"n{at}" for at, _ in enumerate(exponents, 1)]
    yield from map(_assigned, names, exponents)
    yield Instruction(kind, step.name, bases + names, [])


def _remaining_parameters(entry: Entry, stratum: Stratum, form: Form) -> Iterator[Instruction]:
    """A parameter that neither the form nor the stratum fixes is 1."""
    fixed = {step.name for step in form.program} | {f"${name}" for name in stratum.values}
    yield from (_assigned(f"${name}", sympy.S.One) for name in parameters(entry) if f"${name}" not in fixed)
    for name, value in stratum.values.items():
        yield _assigned(f"${name}", value.xreplace({s: sympy.Symbol(f"${s.name}") for s in value.free_symbols}))


def _assigned(name: str, value: sympy.Expr) -> Instruction:
    if value.is_number:
        return Instruction("constant", name, [], value)
    inputs = sorted(symbol.name for symbol in value.free_symbols)
    above, below = value.as_numer_denom()
    return Instruction("root", name, inputs, _arrow((*inputs, "?"), below * sympy.Symbol("?") - above))


def _arrow(names: Sequence[str], body: Polynomial | sympy.Expr) -> Arrow | sympy.Lambda:
    """The parameters get plain names: K_d12 for K;12, a_par for $a, z0 for ?0.

    None may end in a single letter after an underscore, which Giac reads as a type.
    """
    plain = {}
    for at, name in enumerate(names):
        text = f"{name[1:]}_par" if name.startswith("$") else name.replace(";", "_d").replace("?", "z")
        plain[name] = text if re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", text) else f"par{at}"
    if isinstance(body, Polynomial):
        return Arrow(list(plain.values()), [(c, [(plain[name], n) for name, n in powers]) for c, powers in body.terms])
    symbols = {sympy.Symbol(name): sympy.Symbol(text) for name, text in plain.items()}
    return sympy.Lambda(tuple(symbols.values()), body.xreplace(symbols))
