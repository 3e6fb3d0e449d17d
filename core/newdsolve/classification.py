"""The verdict that a user is shown: Newdsolve's, with all that it rests on made sure, and with what it covers.

An equation with absolute values is several, one for each choice of signs. One with parameters is ruled out only for
generic values. And a family whose arbitrary functions fit any equation of its shape names nothing.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import sympy

from odebridge.core.algebra.polynomials import collect, factorised
from odebridge.core.effort.steps import Attempt, attempt
from odebridge.core.errors import UnsupportedError
from odebridge.core.expressions.isolation import solved
from odebridge.core.field.elementary import sign_at_anchor
from odebridge.core.field.from_sympy import Embedding, chart_of, embed, germs
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Element, Field
from odebridge.core.geometry.certificate import is_certified
from odebridge.core.geometry.projective import Projective
from odebridge.core.newdsolve.lookup import parts
from odebridge.core.newdsolve.newdsolve import failure, newdsolve, searched
from odebridge.core.newdsolve.search import Search
from odebridge.core.proof.verdict import Match, Verdict
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.branching import branches
from odebridge.core.symbolic.relation import at, is_finite
from odebridge.core.symbolic.trees import mapped
from odebridge.core.table.entry import Entry

_ANCHORS = 96
_MOST_SIDES = 8
_MOST_VALUES = 6
_SECONDS_FOR_A_VALUE = 2.0
_SECONDS_IF_LINEAR = 0.5
_SHORT = 60
_NOT_KNOWN = "every concrete entry was ruled out"


def classified(
    f: sympy.Expr, table: Sequence[Entry], equivalents: bool = False, seconds: float | None = None
) -> Verdict:
    """`no_match` only if every side of every absolute value is ruled out."""
    verdict, search = _certified(f, *searched(f, germs(f), table, True, equivalents, seconds=seconds), table)
    if search is None or _is_telling(verdict):
        return verdict
    with Attempt("the other signs") as step:
        for side, germ in _other_sides(f, search.germ):
            other, _ = _certified(side, *searched(side, [germ], table, True, equivalents), table)
            if side == f and _is_telling(other):
                return other
            if not _is_refuted(other):
                verdict = _weakened(verdict, other.message or "it would match, but no point has been found with them")
    if step.failure:
        verdict = _weakened(verdict, step.reason)
    if verdict.signature is None or verdict.signature.dimension(7) == 8:
        return verdict
    found = attempt("special values of the parameters", lambda: tuple(_special_values(f, search.germ, table)), None)
    verdict = replace(verdict, special_values=found or ())
    if _is_refuted(verdict) and f.free_symbols - {jet.x, jet.y, jet.p}:
        return replace(verdict, message=f"{_NOT_KNOWN}, for generic values of the parameters")
    return verdict


def _is_telling(verdict: Verdict) -> bool:
    return verdict.status == "matched" and not verdict.is_generic


def _is_refuted(verdict: Verdict) -> bool:
    return verdict.status == "no_match" or verdict.message == _NOT_KNOWN


def _weakened(verdict: Verdict, reason: str) -> Verdict:
    if not _is_refuted(verdict):
        return verdict
    status = verdict.status if verdict.match else "undecided"
    return replace(verdict, status=status, groupoids=(), message=f"for other signs: {reason}")


def _certified(
    f: sympy.Expr, verdict: Verdict, search: Search | None, table: Sequence[Entry]
) -> tuple[Verdict, Search | None]:
    if search is None or verdict.signature is None:
        return verdict, search
    certify = partial(is_certified, f, search.germ.field, verdict.signature)
    # Nothing that is said of a linear equation rests on its signature.
    is_certain = attempt("certifying the signature", certify, _SECONDS_IF_LINEAR) if parts(search.germ) else certify()
    verdict = replace(verdict, is_certain=bool(is_certain))
    if verdict.match is not None and _is_hollow(verdict.match, table):
        concrete = attempt("the verdict on the concrete entries", partial(failure, search, table))
        is_refuted = concrete is not None and concrete.status == "no_match"
        message = _NOT_KNOWN if is_refuted else concrete.message if concrete else "the other entries were not ruled out"
        verdict = replace(verdict, is_generic=True, message=message)
    return verdict, search


def _is_hollow(match: Match, table: Sequence[Entry]) -> bool:
    """Whether the family says nothing: it has no symmetry or first integral, and was not typed as the book has it."""
    if all(isinstance(function.expr, jet.Arbitrary) for function in match.functions.values()):
        return False
    entry = next((entry for entry in table if entry.id == match.target.id and entry.target == match.target), None)
    if entry is None:
        # The handbook's families are linear, so that their symmetries are those of any linear equation.
        return True
    if not entry.is_family or entry.is_own or entry.signature is None or entry.signature.dimension(7) > 0:
        return False
    return not attempt("a first integral of a family", partial(_has_a_first_integral, entry.target.residual))


def _has_a_first_integral(residual: sympy.Expr) -> bool:
    from odebridge.core.first_order.multipliers import conserved

    return any(next(conserved(f), None) is not None for f in branches(residual))


def _other_sides(f: sympy.Expr, first: Element) -> Iterator[tuple[sympy.Expr, Element]]:
    """f at real anchors with other signs. Then, for each choice of signs that no anchor had, f as it would be."""
    if not first.field.assumed:
        return
    calls = list(sympy.ordered(f.atoms(sympy.Abs, sympy.sign)))
    if 2 ** len(calls) > _MOST_SIDES:
        raise UnsupportedError("there are too many absolute values to try")
    seen, met = {_assumed(first)}, {_signs(calls, first.field)}
    for anchor in range(_ANCHORS):
        with Attempt("the equation at another anchor"):
            germ = embed(f, Field(anchor))
            if not germ.field.left_the_reals and _assumed(germ) not in seen:
                seen.add(_assumed(germ))
                met.add(_signs(calls, germ.field))
                yield f, germ
    for signs in set(itertools.product((1, -1), repeat=len(calls))) - met:
        if not any(_is_never_negative(call.args[0]) for call, sign in zip(calls, signs, strict=True) if sign < 0):
            side = _with_signs(f, dict(zip(calls, signs, strict=True)))
            yield side, next(germs(side))


def _is_never_negative(u: sympy.Expr) -> bool:
    return bool(u.xreplace({name: sympy.Dummy(real=True) for name in u.free_symbols}).is_nonnegative)


def _assumed(germ: Element) -> frozenset[sympy.Expr]:
    return frozenset(map(to_sympy, germ.field.assumed))


def _signs(calls: Sequence[sympy.Expr], field: Field) -> tuple[int, ...]:
    return tuple(sign_at_anchor(Embedding(Field(field.anchor))(call.args[0])) for call in calls)


def _with_signs(node: sympy.Expr, signs: dict[sympy.Expr, int]) -> sympy.Expr:
    def resolved(call: sympy.Basic) -> sympy.Expr | None:
        if call not in signs:
            return None
        return signs[call] * (_with_signs(call.args[0], signs) if isinstance(call, sympy.Abs) else sympy.S.One)

    return mapped(node, resolved)


def _special_values(f: sympy.Expr, germ: Element, table: Sequence[Entry]) -> Iterator[tuple[sympy.Eq, Match]]:
    """Those that take a term out of the equation, or out of its two curvatures, and leave an entry of the table."""
    field, concrete = germ.field, [entry for entry in table if not entry.is_family]
    if not any(generator.kind == "constant" and generator.expression.is_Symbol for generator in field.tower):
        return
    elements = [germ]
    if len(germ) <= _SHORT:
        geometry = Projective(chart_of(germ))
        elements += [geometry[name].value for name in geometry.CASES]
    polynomials = (part for element in elements for part in element.parts)
    coefficients = (entry for part in polynomials for entry in collect(part, field.moving_slots()).values())
    factors = dict.fromkeys(to_sympy(field.polynomial(u)) for entry in coefficients for u, _ in factorised(entry)[1])
    values = (next(_zeros(factor), None) for factor in sorted(factors, key=sympy.count_ops))
    for name, value in itertools.islice(filter(None, values), _MOST_VALUES):
        if is_finite(member := at(f, {name: value})):
            verdict = attempt("a special value", partial(newdsolve, member, concrete), _SECONDS_FOR_A_VALUE)
            if verdict is not None and verdict.match is not None:
                yield sympy.Eq(name, value, evaluate=False), verdict.match


def _zeros(factor: sympy.Expr) -> Iterator[tuple[sympy.Symbol, sympy.Expr]]:
    for name in sympy.ordered(factor.free_symbols):
        if len(values := solved(factor, sympy.S.Zero, name)) == 1 and sympy.Eq(name, values[0]) is not sympy.false:
            yield name, values[0]
