"""Closed-form solutions of linear differential conditions, sought among fractions in the differential field.

The denominators are powers of the equation's own poles, and the degrees rise until a bound on the number
of unknowns is met. The linear system is solved modulo a prime, with random values for the parameters, and each
solution is then proved.
"""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

from flint import fmpz_mpoly, nmod_mpoly, nmod_mpoly_ctx

from odebridge.core.algebra.polynomials import dependences, factorised
from odebridge.core.effort.budget import spend
from odebridge.core.field import linear_algebra
from odebridge.core.field.chart import Chart
from odebridge.core.field.taylor import Point, rational
from odebridge.core.field.tower import Element, Field

_LEVELS = (
    *((0, 0, 2, 0), (1, 1, 2, 0), (1, 0, 3, 1), (4, 0, 4, 0), (2, 1, 3, 1), (4, 1, 6, 0), (2, 2, 4, 0)),
    *((4, 1, 4, 1), (1, 0, 2, 2), (5, 2, 6, 0), (3, 3, 4, 0), (2, 1, 2, 2), (2, 2, 4, 1)),
)
"""The power of x and y and of the other poles, the excess degree of the numerator, and the power of the functions."""
_MOST_UNKNOWNS = 720

Operator = tuple[Element, Element, Element]
"""a·u + b·Du + c·D²u, where D is the derivative along solutions."""


@dataclass(frozen=True)
class Ansatz:
    """Unknown functions of x and y, one for each operator, such that the operators' values add up to zero."""

    chart: Chart[Element]
    operators: Sequence[Operator]

    def solutions(self, levels: int = len(_LEVELS)) -> Iterator[list[list[Element]]]:
        """Bases of ever larger spaces of solutions, from so many of the ever wider searches.

        >>> from odebridge.core.field.from_sympy import chart_of
        >>> from odebridge.core.field.to_sympy import to_sympy
        >>> from odebridge.core.field.tower import Field
        >>> field = Field()
        >>> zero, one = field.coerce(0), field.coerce(1)
        >>> straight = Ansatz(chart_of(zero), [(zero, zero, one)])  # D²u = 0, along the solutions of y'' = 0
        >>> {to_sympy(u) for (u,) in next(straight.solutions())} == {1, to_sympy(field.x), to_sympy(field.y)}
        True
        """
        space = _Space(self)
        best: list[list[Element]] = []
        tried: list[set[tuple[int, ...]]] = []
        for level in _LEVELS[:levels]:
            monomials = space.monomials(*level)
            if any(set(monomials) <= other for other in tried) or len(monomials) * len(self.operators) > _MOST_UNKNOWNS:
                continue
            tried.append(set(monomials))
            kernel = space.kernel(monomials)
            if len(kernel) > len(best):
                lifted = (self._exact(space, monomials, vector) for vector in kernel)
                best = [solution for solution in lifted if solution is not None]
                yield best

    def _apply(self, parts: Operator, u: Element) -> Element:
        Du = self.chart.D(u)
        return parts[0] * u + parts[1] * Du + (0 if parts[2].is_zero() else parts[2] * self.chart.D(Du))

    def _exact(self, space: _Space, monomials: list[tuple[int, ...]], vector: list[int]) -> list[Element] | None:
        """The solution that a vector modulo the prime stands for, or None if it was an accident of the sample."""
        field, count = self.chart.f.field, len(self.operators)
        support = [(at % count, space.element(monomials[at // count])) for at, entry in enumerate(vector) if entry]

        def combined(constants: Sequence[Element]) -> list[Element]:
            terms = list(zip(constants, support, strict=True))
            return [field.simplified(field.total(c * u for c, (part, u) in terms if part == n)) for n in range(count)]

        # As a rule the coefficients are small fractions, which their residues determine.
        fractions = [rational(entry, space.prime) for entry in vector if entry]
        if all(fraction is not None for fraction in fractions):
            solution = combined([field.coerce(fraction or 0) for fraction in fractions])
            if field.total(map(self._apply, self.operators, solution)).is_zero():
                return solution
        # Otherwise they hold parameters, and are solved for exactly, on the few monomials that occur.
        found = linear_algebra.relations([[self._apply(self.operators[part], u)] for part, u in support])
        return combined(found[0]) if found else None


class _Space:
    """Monomials in x, y, the field's functions of them and the poles, with what the operators make of them."""

    def __init__(self, ansatz: Ansatz) -> None:
        chart = ansatz.chart
        self._field = field = chart.f.field
        factors = [field.polynomial(factor) for factor, _ in factorised(field.reduced(chart.f.parts[1]))[1]]
        used = [index for index in chart.f.generators() if index > 2 and not field.tower[index].is_constant]
        self._functions = [index for index in used if field.generator(index).diff(2).is_zero()]
        roots = [field.tower[index] for index in self._functions if field.tower[index].kind == "root"]
        factors += [field.polynomial(root.arguments[0].parts[0]) for root in roots]
        poles = {str(pole): pole for pole in factors if pole.diff(2).is_zero() and not pole.is_constant()}
        ordinary = [pole for pole in poles.values() if (field.index_of(pole) or 0) < 3 or not self._is_unit(pole)]
        coordinates = [field.in_finest_roots(coordinate) for coordinate in (field.x, field.y)]
        self._axes = [
            any(len(pole) == 1 and pole.generators() in ([at], u.generators()) for pole in poles.values())
            for at, u in enumerate(coordinates)
        ]
        ordinary = [pole for pole in ordinary if field.index_of(pole) not in (0, 1)]
        self._denominator = math.prod(ordinary, start=field.coerce(1))
        bases = [field.x, field.y, *map(field.generator, self._functions), self._denominator]
        self._bases = list(map(field.in_finest_roots, bases))
        rates = [chart.D(base) / base for base in self._bases]
        changes = list(map(chart.D, rates))
        self._residues = residues = _Residues(field)
        self.prime = residues.prime
        self._rates, scale = residues.numerators(rates)
        self._changes, below = residues.numerators(changes)
        # Over one denominator, which does not change a kernel, with the factors for r, r² and Dr.
        whole = scale**2 * below / (scale**2).gcd(below)
        above, _ = residues.numerators([c for parts in ansatz.operators for c in parts])
        self._operators = [
            (a * whole, b * (whole / scale), c * (whole / scale**2), c * (whole / below))
            for a, b, c in zip(above[::3], above[1::3], above[2::3], strict=True)
        ]
        self._variables = [residues(base.parts[0]) for base in self._bases[:-1]]

    def _is_unit(self, generator: Element) -> bool:
        return self._field.tower[self._field.index_of(generator) or 0].kind in ("exp", "root")

    def monomials(self, axes: int, poles: int, excess: int, height: int) -> list[tuple[int, ...]]:
        """The exponents of x, y, the functions and the denominator, for one of the `_LEVELS`."""
        field = self._field
        degrees = self._denominator.parts[0].degrees()
        degree = max(int(powers[-1] + powers[-2]) for powers in self._denominator.parts[0].monoms()) * poles + excess
        ranges = []
        for index in self._functions:
            generator, lowest = field.tower[index], int(degrees[field.slot(index)]) * poles
            if generator.kind == "root":
                ranges.append(range(generator.degree if height or len(self._functions) == 1 else 1))
            else:
                least = -height if generator.kind == "exp" else 0
                ranges.append(range(least, lowest + height + 1))
        bounds = [int(degrees[field.slot(index)]) * poles + excess for index in (0, 1)]
        starts = [-axes if is_pole else 0 for is_pole in self._axes]
        box = itertools.product(*(range(start, bound + 1) for start, bound in zip(starts, bounds, strict=True)))
        plane = sorted((powers for powers in box if sum(powers) <= degree), key=lambda n: sum(map(abs, n)))
        functions = sorted(itertools.islice(itertools.product(*ranges), _MOST_UNKNOWNS), key=lambda n: sum(map(abs, n)))
        return [(*powers, *others, -poles) for others in functions for powers in plane]

    def element(self, monomial: tuple[int, ...]) -> Element:
        return math.prod((base**n for base, n in zip(self._bases, monomial, strict=True)), start=self._field.coerce(1))

    def _images(self, monomials: list[tuple[int, ...]]) -> Iterator[nmod_mpoly]:
        """Every operator's value on every monomial m, up to one factor. With r = Dm/m, D²m is (r² + Dr) m."""
        lowest = list(map(min, zip(*monomials, strict=True)))
        for monomial in monomials:
            # r and Dr are linear in the exponents.
            rate, change = (
                reduce(operator.add, map(operator.mul, parts, monomial)) for parts in (self._rates, self._changes)
            )
            m = math.prod(u ** (n - least) for u, n, least in zip(self._variables, monomial, lowest, strict=False))
            for a, b, c, d in self._operators:
                spend(15 + ((len(b) + len(c) * len(rate)) * len(rate) + len(d) * len(change)) / 100)
                yield self._residues.reduced(m * (a + (b + c * rate) * rate + d * change))

    def kernel(self, monomials: list[tuple[int, ...]]) -> list[list[int]]:
        return dependences(self._images(monomials))


class _Residues:
    """The field's polynomials modulo a prime, with values for its constants.

    p comes last in the order. The operators differ in how they depend on p, so that their leading terms seldom meet.
    """

    def __init__(self, field: Field) -> None:
        point, tower = Point(field), field.tower
        self.prime = point.prime
        moving = [at for at in reversed(range(len(tower))) if at != 2 and not tower[at].is_constant]
        self._slots = [field.slot(index) for index in (*moving, 2)]
        self._constants = {field.slot(at): value for at, value in enumerate(point.values) if tower[at].is_constant}
        self._ring = nmod_mpoly_ctx.get(("g", len(self._slots)), modulus=self.prime, ordering="lex")
        self._relations = [self(relation.parts[0]) for at in moving if (relation := tower[at].relation) is not None]

    def __call__(self, polynomial: fmpz_mpoly) -> nmod_mpoly:
        spend(4 * len(polynomial))
        terms: dict[tuple[int, ...], int] = {}
        for powers, coefficient in polynomial.terms():
            values = (pow(u, int(powers[slot]), self.prime) for slot, u in self._constants.items() if powers[slot])
            key = tuple(int(powers[slot]) for slot in self._slots)
            terms[key] = (terms.get(key, 0) + math.prod(values, start=int(coefficient))) % self.prime
        return self._ring.from_dict(terms)

    def reduced(self, polynomial: nmod_mpoly) -> nmod_mpoly:
        return reduce(operator.mod, self._relations, polynomial)

    def numerators(self, elements: Sequence[Element]) -> tuple[list[nmod_mpoly], nmod_mpoly]:
        """Over their least common denominator, which comes second."""
        fractions = [tuple(map(self, element.parts)) for element in elements]
        scale = reduce(lambda a, b: a * (b / a.gcd(b)), (den for _, den in fractions))
        return [num * (scale / den) for num, den in fractions], scale
