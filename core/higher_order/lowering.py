"""Handing a simpler problem back to the solver, while the constants that are already in use stay what they are."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import sympy

from odebridge.core.expressions.rational import factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field.atoms import spread
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import state_of
from odebridge.core.symbolic.relation import Constant, Relation, Values, anchored, at, constants, is_finite
from odebridge.core.symbolic.trees import differentiated

Solver = Callable[[sympy.Basic, Values | None], list[Relation]]
"""The branches of the solution of some equations: the one from given initial values, or else the general one."""


class Finding(NamedTuple):
    """Something that is proved of the solutions: a sentence, and the formulas for its places."""

    sentence: str
    formulas: tuple[sympy.Basic, ...]


def lowered(solve: Solver, f: sympy.Basic, start: Values | None, used: int = 0) -> list[Relation]:
    """The solver's answer, in which new constants follow the `used` ones. Those are parameters to it."""
    if not is_finite(f) or (start is not None and not all(map(is_finite, start.values()))):
        return []
    taken = {symbol.name for symbol in f.free_symbols}
    names = (sympy.Symbol(name) for n in itertools.count(1) if (name := f"_k{n}") not in taken)
    hidden = dict(zip(constants(used), names, strict=False))
    count = len(state_of(f))
    shifted = dict(zip(constants(count), constants(used + count)[used:], strict=True))
    back = {name: C for C, name in hidden.items()} | shifted
    return [relation.mapped(lambda side: side.xreplace(back)) for relation in solve(f.xreplace(hidden), start)]


def explicit(relations: Sequence[Relation]) -> list[tuple[sympy.Expr, ...]]:
    return [relation.formulas for relation in relations if relation.is_explicit]


def moved(start: Values | None, coordinates: Mapping[sympy.Expr, sympy.Expr]) -> Values | None:
    """The start in new coordinates, which are given as functions of the old."""
    if start is None:
        return None
    return {name: factored(at(value, start)) for name, value in {jet.x: jet.x, **coordinates}.items()}


def integrated(u: sympy.Expr) -> sympy.Expr:
    """An antiderivative, by parts where one integral would stand under another."""
    if not u.has(sympy.Integral):
        return antiderivative(tidy(u), jet.x)
    total = sympy.S.Zero
    for term in sympy.Add.make_args(spread(u)):
        plain, inner = term.as_independent(sympy.Integral, as_Add=False)
        outer = antiderivative(tidy(plain), jet.x)
        if isinstance(inner, sympy.Integral) and not outer.has(sympy.Integral):
            total += outer * inner - integrated(outer * differentiated(inner, jet.x))
        else:
            total += outer if inner == 1 else antiderivative(term, jet.x)
    return total


def primitive(u: sympy.Expr, start: Values | None, otherwise: Constant | int) -> sympy.Expr:
    """The integral that vanishes at the start; without one, any integral plus the constant."""
    found = integrated(u)
    if start is None:
        return found + otherwise
    found = anchored(found, {jet.x: start[jet.x]})
    return found - at(found, {jet.x: start[jet.x]})


def unknowns(count: int) -> sympy.Tuple:
    return sympy.Tuple(*(jet.derivative(0, n) for n in range(count)))


def as_relation(formulas: Sequence[sympy.Expr]) -> Relation:
    if len(formulas) == 1:
        return Relation(jet.y, formulas[0])
    return Relation(unknowns(len(formulas)), sympy.Tuple(*formulas))
