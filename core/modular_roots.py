"""The solutions modulo a prime of a small overdetermined polynomial system, by resultants.

Every solution returned satisfies the system. One that lies on a factor common to all the resultants of a
round can be missed, so an empty result proves nothing.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce

from flint import nmod_mpoly, nmod_poly

from odebridge.core.errors import UnsupportedError

_SURPLUS = 2
"""How many more equations than unknowns go on to the next round."""
_LARGEST_RESULTANT = 400_000
"""A bound on the number of terms that a resultant could have."""


class TooLargeError(UnsupportedError):
    """Elimination would pass the bound on the size of a resultant."""


class Solver:
    """`work` adds up the bounds on the resultants taken: a measure of cost that is the same on every machine."""

    def __init__(self) -> None:
        self.work = 0

    def solve(self, system: Sequence[nmod_mpoly]) -> list[dict[int, int]]:
        """Values by variable. A variable that the system leaves free has none."""
        system = [polynomial for polynomial in system if not polynomial.is_zero()]
        if any(polynomial.is_constant() for polynomial in system):
            return []
        if not system:
            return [{}]
        variables = [_variables(polynomial) for polynomial in system]
        for held in variables:
            if len(held) == 1:
                alone = [polynomial for polynomial, other in zip(system, variables, strict=True) if other == held]
                return self._substituted(system, [{held[0]: root} for root in _roots(alone, held[0])])
        partial = self.solve(self._eliminated(system))
        return self._substituted(system, [solution for solution in partial if solution])

    def _substituted(self, system: Sequence[nmod_mpoly], partial: list[dict[int, int]]) -> list[dict[int, int]]:
        return [known | rest for known in partial for rest in self.solve([entry.subs(known) for entry in system])]

    def _eliminated(self, system: Sequence[nmod_mpoly]) -> list[nmod_mpoly]:
        variables = sorted({variable for polynomial in system for variable in _variables(polynomial)})
        plans = []
        for variable in variables:
            holding = [polynomial for polynomial in system if polynomial.degrees()[variable] > 0]
            pivot = min(holding, key=lambda polynomial: (polynomial.degrees()[variable], len(polynomial)))
            others = sorted((o for o in holding if o is not pivot), key=lambda other: _bound(pivot, other, variable))
            others = others[: len(variables) - 1 + min(_SURPLUS, len(variables) - 1)]
            cost = sum(_bound(pivot, other, variable) for other in others)
            plans.append(((pivot.degrees()[variable] > 1, cost), variable, pivot, others))
        (_, cost), variable, pivot, others = min(plans, key=lambda plan: plan[:2])
        self.work += cost
        if cost > _LARGEST_RESULTANT:
            raise TooLargeError("the system is too large to eliminate")
        resultants = [pivot.resultant(other, variable) for other in others]
        resultants = [resultant / resultant.term_content() for resultant in resultants if not resultant.is_zero()]
        if len(resultants) > 1 and len(variables) > 2:
            common = reduce(nmod_mpoly.gcd, resultants)
            cofactors = [_without(resultant, common) for resultant in resultants]
            resultants = [cofactor for cofactor in cofactors if not cofactor.is_constant()] or [common]
        return [*resultants, *(polynomial for polynomial in system if polynomial.degrees()[variable] <= 0)]


def _without(polynomial: nmod_mpoly, factors: nmod_mpoly) -> nmod_mpoly:
    while not (factors := polynomial.gcd(factors)).is_constant():
        polynomial /= factors
    return polynomial


def _variables(polynomial: nmod_mpoly) -> list[int]:
    return [variable for variable, degree in enumerate(polynomial.degrees()) if degree > 0]


def _bound(first: nmod_mpoly, second: nmod_mpoly, variable: int) -> int:
    a, b = ([int(degree) for degree in polynomial.degrees()] for polynomial in (first, second))
    m, n = a[variable], b[variable]
    dense = math.prod(n * a[other] + m * b[other] + 1 for other in range(len(a)) if other != variable)
    return min(dense * min(m, n) ** 2, len(first) ** n * len(second) ** m)


def _roots(polynomials: Sequence[nmod_mpoly], variable: int) -> list[int]:
    prime = int(polynomials[0].context().modulus())
    common = nmod_poly([], prime)
    for polynomial in polynomials:
        terms = {int(powers[variable]): int(entry) for powers, entry in polynomial.terms()}
        common = common.gcd(nmod_poly([terms.get(n, 0) for n in range(max(terms) + 1)], prime))
    return sorted(int(root) for root, _ in common.roots())
