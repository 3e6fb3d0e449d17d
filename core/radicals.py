"""Roots of polynomials and products of powers in the differential field, branch by branch, real ones first."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from odebridge.core import elementary
from odebridge.core.field import Element, collect


def polynomial_roots(coefficients: Sequence[Element]) -> Iterator[Element]:
    """The roots that lie in the field, then those of quadratic and binomial factors. Constant term first."""
    if coefficients[-1].is_zero():
        raise ZeroDivisionError("the leading coefficient vanishes")
    if len(coefficients) == 2:
        yield -coefficients[0] / coefficients[1]
        return
    for factor in sorted(irreducible_factors(coefficients), key=len):
        degree = len(factor) - 1
        if degree == 1:
            yield -factor[0] / factor[1]
        elif degree == 2:
            for root in roots_of(factor[1] ** 2 - 4 * factor[0] * factor[2], 2):
                yield (root - factor[1]) / (2 * factor[2])
        elif all(coefficient.is_zero() for coefficient in factor[1:-1]):
            yield from roots_of(-factor[0] / factor[-1], degree)


def irreducible_factors(coefficients: Sequence[Element]) -> list[list[Element]]:
    field = coefficients[0].field
    monic = [field.simplified(coefficient / coefficients[-1]).parts for coefficient in coefficients]
    scale = field.common_denominator(monic)
    ring = field.ring.append_gens("root")
    terms = [(num * (scale / den)).project_to_context(ring) * ring.gens()[-1] ** n for n, (num, den) in enumerate(monic)]
    factors = []
    for factor, _ in sum(terms[1:], terms[0]).factor()[1]:
        parts = collect(factor, [ring.nvars() - 1])
        if degree := max(parts)[0]:
            entries = (parts.get((n,), ring.constant(0)).project_to_context(field.ring) for n in range(degree + 1))
            factors.append(list(map(field.polynomial, entries)))
    return factors


def roots_of(radicand: Element, degree: int) -> Iterator[Element]:
    """The real roots of this index, or else the principal one; for an even index, with both signs."""
    if degree == 1 or radicand.is_zero():
        yield radicand
        return
    sign = -1 if elementary.sign_at_anchor(radicand) < 0 else 1
    odd = degree >> ((degree & -degree).bit_length() - 1)
    root = elementary.power(radicand * sign, Fraction(1, degree))
    if sign < 0:
        root *= elementary.power(radicand.field.coerce(-1), Fraction(odd, degree))
    yield root
    if odd != degree:
        yield -root


def shape(element: Element) -> Element:
    """The element without its constant factors, and positive at the anchor if it is real."""
    field = element.field
    element = field.simplified(element)
    moving = field.moving_slots()
    parts = []
    for part in element.parts:
        content = field.ring.constant(0)
        for coefficient in collect(part, moving).values():
            content = content.gcd(coefficient)
        parts.append(part / content)
    element = field.fraction(*parts)
    return -element if elementary.sign_at_anchor(element) < 0 else element


def without_constant_term(element: Element) -> Element:
    """The element less the constant that cancels the leading monomial of its denominator from its numerator."""
    field = element.field
    above, below = (collect(part, field.moving_slots()) for part in element.parts)
    monomial = max(below)
    return element - field.fraction(above[monomial], below[monomial]) if monomial in above else element


def products(factors: Sequence[tuple[Element, Element]], one: Element, free: bool) -> Iterator[Element]:
    """Values of a product of powers, given as bases and exponents. If `free`, constant factors are dropped."""
    field = one.field
    exponents = [field.simplified(exponent).as_rational() for _, exponent in factors]
    rational = [(base, n) for (base, _), n in zip(factors, exponents, strict=True) if n is not None]
    symbolic = [pair for pair, n in zip(factors, exponents, strict=True) if n is None]
    degree = math.lcm(*(exponent.denominator for _, exponent in rational))
    radicand = field.simplified(math.prod((base ** int(n * degree) for base, n in rational), start=one))
    if free and radicand.is_zero():
        raise ZeroDivisionError("a coordinate vanishes")
    positive = ((shape(base) if free else base * (elementary.sign_at_anchor(base) or 1), n) for base, n in symbolic)
    logarithm = field.total(elementary.log(base) * exponent for base, exponent in positive)
    rest = elementary.exp(logarithm) if symbolic else one
    if free:
        value = shape(next(roots_of(shape(radicand), degree)) * rest)
        yield from (value, -value)
    elif symbolic:
        value = field.simplified(next(roots_of(radicand, degree)) * rest)
        yield from (value, -value)
    else:
        yield from map(field.simplified, roots_of(radicand, degree))
