"""The map from an equation to the representative of a class, which may have one parameter.

Two equations are equivalent just if their absolute invariants agree at x and at some ξ(x). At one point that is three
equations for ξ and the parameter. They are solved modulo a prime first, which almost always shows that there is no
solution. Then the parameter is found exactly at one point, and ξ as a greatest common divisor.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, reduce
from typing import Any

import sympy
from flint import nmod_mpoly_ctx

from odebridge.core.algebra.polynomials import factorised, gcd
from odebridge.core.effort.budget import spend
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.rational import factored
from odebridge.core.field.taylor import Point
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Element
from odebridge.core.first_order.abel.invariants import Abel
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import at, is_finite
from odebridge.core.table.library import AbelClass

_Terms = dict[tuple[int, ...], int]
"""A polynomial in ξ and the parameter."""


@cache
def _prepared(known: AbelClass) -> tuple[list[tuple[_Terms, _Terms]], sympy.Expr]:
    """The numerators and denominators of its invariants, and y in terms of x and of `height`, here called p."""
    equation = Abel.of(known.slope)
    assert equation is not None

    def terms(polynomial: Any) -> _Terms:
        return {(int(n[-1]), int(n[0]) if len(n) > 3 else 0): int(c) for n, c in polynomial.terms()}

    field = equation.field
    constant, factor = (equation.height - field.p).coefficients(1)
    return [(terms(u.parts[0]), terms(u.parts[1])) for u in equation.absolute], to_sympy(-constant / factor)


def integrals(equation: Abel, known: AbelClass) -> Iterator[sympy.Expr]:
    """The class's first integrals in the equation's coordinates, if it belongs to the class."""
    invariants, height = _prepared(known)
    if not _may_belong(equation, invariants, known.parameter is not None):
        return
    field = equation.field
    for value in _parameters(equation, invariants) if known.parameter is not None else [field.coerce(0)]:
        parts = [_difference(pair, u, field.p, value) for pair, u in zip(invariants, equation.absolute, strict=True)]
        for factor, _ in factorised(reduce(gcd, (u.parts[0] for u in parts)))[1]:
            relation = to_sympy(field.polynomial(factor))
            for X in solved(relation, sympy.S.Zero, jet.p) if relation.has(jet.x) else []:
                values = {jet.x: X} | ({} if known.parameter is None else {known.parameter: to_sympy(value)})
                if is_finite(Y := factored(at(height, {**values, jet.p: to_sympy(equation.height)}))):
                    yield from (at(level, {**values, jet.y: Y}) for level in known.integrals)


def _may_belong(equation: Abel, invariants: Sequence[tuple[_Terms, _Terms]], has_parameter: bool) -> bool:
    """A false alarm costs only time. A member is missed only if the point is special, with a chance of about 10⁻¹⁵."""
    point = Point(equation.field)
    ring = nmod_mpoly_ctx.get(("X", "c"), modulus=point.prime, ordering="lex")

    def common(values: Sequence[int]) -> Any:
        a, b, c = (ring.from_dict(n) - v * ring.from_dict(d) for (n, d), v in zip(invariants, values, strict=True))
        spend(20 * len(a) * (10 if has_parameter else 1))
        return c.resultant(a, 1).gcd(c.resultant(b, 1)) if has_parameter else a.gcd(b).gcd(c)

    # What is common at any values comes from the points where the invariants have none.
    here, anywhere = common([point.value(u) for u in equation.absolute]), common([point.draw() for _ in invariants])
    return bool(here.total_degree() > anywhere.total_degree())


def _parameters(equation: Abel, invariants: Sequence[tuple[_Terms, _Terms]]) -> Iterator[Element]:
    """With numbers for x and its functions. Resultants in further names are slow, and often the class's parameter
    does not depend on them, as where they can be scaled away. That shows when two choices of numbers agree.
    """
    values = [at_a_point(u, 0) for u in equation.absolute]
    slots = sorted({slot for u in values for part in u.parts for slot, n in enumerate(part.degrees()) if n > 0})
    if slots and not any(generator.relation for generator in equation.field.tower):
        choices = ({slot: first + 6 * at for at, slot in enumerate(slots)} for first in (11, 13))
        one, other = (list(_matching([_with(u, choice) for u in values], invariants)) for choice in choices)
        if {to_sympy(u) for u in one} == {to_sympy(u) for u in other}:
            return iter(one)
    return _matching(values, invariants)


def _matching(values: Sequence[Element], invariants: Sequence[tuple[_Terms, _Terms]]) -> Iterator[Element]:
    """The parameters for which the invariants take these values. The field's p is ξ here, and its y the parameter."""
    field = values[0].field
    a, b, c = (_difference(pair, u, field.p, field.y).parts[0] for pair, u in zip(invariants, values, strict=True))
    slots = field.slot(1), field.slot(2)
    # Each further name multiplies the size of the resultants, which cannot be stopped once they have begun.
    spend(len(c) * (len(a) + len(b)) * math.prod(int(n) + 1 for at, n in enumerate(c.degrees()) if at not in slots))
    for factor, _ in factorised(gcd(c.resultant(a, slots[0]), c.resultant(b, slots[0])))[1]:
        if 0 < factor.degrees()[slots[1]] <= 2:
            common = reduce(gcd, (u.resultant(factor, slots[1]) for u in (a, b, c)))
            lines = (field.polynomial(u).coefficients(1) for u, _ in factorised(common)[1])
            yield from (-line[0] / line[1] for line in lines if len(line) == 2)


def at_a_point(u: Element, number: int) -> Element:
    """With a small whole number for each generator that is not a constant. It is no pole, as a rule."""
    return _with(u, {slot: 7 + 4 * number + 6 * u.field.slot(slot) for slot in u.field.moving_slots()})


def _with(u: Element, numbers: Mapping[int, int]) -> Element:
    values: dict[str | int, int] = dict(numbers.items())
    return u.field.polynomial(u.parts[0].subs(values)) / u.field.polynomial(u.parts[1].subs(values))


def _difference(pair: tuple[_Terms, _Terms], value: Element, X: Element, parameter: Element) -> Element:
    above, below = (X.field.total(c * X**i * parameter**j for (i, j), c in terms.items()) for terms in pair)
    return above - value * below
