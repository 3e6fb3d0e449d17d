"""What python-flint's polynomials lack."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from flint import fmpq_mpoly_ctx, fmpz_mpoly, nmod_mpoly, nmod_poly

from odebridge.core.effort.budget import spend

_MANY_TERMS, _LARGE_BOX, _SPARSE = 5000, 1_000_000, 500


def collect(polynomial: fmpz_mpoly, slots: Sequence[int]) -> dict[tuple[int, ...], fmpz_mpoly]:
    """The coefficients of `polynomial` as a polynomial in the variables at `slots`, by their exponents."""
    spend(35 * len(polynomial))
    groups: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {}
    for exponents, coefficient in polynomial.terms():
        rest = list(exponents)
        for slot in slots:
            rest[slot] = 0
        groups.setdefault(tuple(int(exponents[slot]) for slot in slots), {})[tuple(rest)] = int(coefficient)
    return {key: polynomial.context().from_dict(terms) for key, terms in groups.items()}


def factorised(polynomial: fmpz_mpoly) -> tuple[int, list[tuple[fmpz_mpoly, int]]]:
    """The content, and the irreducible factors with their multiplicities.

    python-flint 0.9 overflows when it sorts integer factors that differ first in a long coefficient.
    It sorts rational ones, which are the same polynomials, without fault.
    """
    if polynomial.is_one():
        return 1, []
    spend(35 + 4 * len(polynomial))
    try:
        content, factors = polynomial.factor()
        return int(content), [(factor, int(power)) for factor, power in factors]
    except OverflowError:
        ring = polynomial.context()
        rationals = fmpq_mpoly_ctx.get(ring.names(), "lex")
        scale, found = rationals.from_dict(dict(polynomial.terms())).factor()
        whole = [(ring.from_dict({m: c.p for m, c in factor.terms()}), int(power)) for factor, power in found]
        return int(scale.p), whole


def gcd(first: fmpz_mpoly, second: fmpz_mpoly) -> fmpz_mpoly:
    """FLINT's, with its work counted. That grows with the terms, and with the length of the coefficients."""
    if min(len(first), len(second)) > 1:
        spend((len(first) + len(second)) * (1 + first.leading_coefficient().bit_length() / 128) / 3)
    if min(len(first), len(second)) > _MANY_TERMS:
        # For dense ones the interpolation dominates, and may take minutes in which it cannot be stopped.
        box = math.prod(int(min(pair)) + 1 for pair in zip(first.degrees(), second.degrees(), strict=True))
        if _LARGE_BOX < box < _SPARSE * len(first):
            spend(box * first.leading_coefficient().bit_length() / 60)
    return first.gcd(second)


def dependences(polynomials: Iterable[nmod_mpoly]) -> list[list[int]]:
    """A basis of the linear relations. Each ends, with 1, at a polynomial that depends on those before it.

    This is Gauss's elimination on leading terms. It is quick where most of those differ.

    >>> from flint import nmod_mpoly_ctx
    >>> u, v = nmod_mpoly_ctx.get(("u", "v"), modulus=7).gens()
    >>> dependences([u + v, u, 2 * v])
    [[5, 2, 1]]
    """
    pivots: dict[tuple[int, ...], tuple[nmod_mpoly, nmod_poly]] = {}
    found = []
    for at, rest in enumerate(polynomials):
        # The coefficients of `weights` say what combination `rest` is.
        weights = nmod_poly([1], rest.context().modulus()).left_shift(at)
        while rest and (pivot := pivots.get(rest.monomial(0))):
            spend(8 + len(rest) / 50)
            factor = int(rest.leading_coefficient())
            rest, weights = rest - pivot[0] * factor, weights - pivot[1] * factor
        if rest:
            scale = int(1 / rest.leading_coefficient())
            pivots[rest.monomial(0)] = rest * scale, weights * scale
        else:
            found.append(list(map(int, weights.coeffs())))
    return found
