"""Exact solutions of a `System` step, from its solutions modulo a prime.

The system is solved at one point. Newton's method continues a solution along lines through that point, on
each of which it is a rational function of one variable, and interpolation puts the lines together. The
result is a candidate only: the map that it leads to is verified like any other.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from flint import fmpz_mpoly, nmod_mat, nmod_mpoly, nmod_mpoly_ctx, nmod_poly

from odebridge.core.effort.budget import spend
from odebridge.core.effort.steps import Attempt
from odebridge.core.field import radicals
from odebridge.core.field.taylor import Point, rational
from odebridge.core.field.tower import Element
from odebridge.core.table.form import System
from odebridge.core.table.systems import solve_at

_PRECISIONS = (4, 10, 24, 48)
_MOST_MONOMIALS = 500

_Equation = dict[tuple[int, ...], nmod_poly]


def lifted(step: System, inputs: Mapping[str, Element]) -> Iterator[Element]:
    """The values of the step that are rational in the generators of its inputs, or whose squares are.

    >>> from odebridge.core.field.tower import Field
    >>> from odebridge.core.table.formula import Polynomial
    >>> x = Field().x
    >>> step = System("t", (Polynomial("1*t^2 + -1*I1"),), (0, 0), 0)
    >>> sorted(int((root / x).as_rational()) for root in lifted(step, {"I1": x**2}))
    [-1, 1]
    """
    field = next(iter(inputs.values())).field
    point = Point(field)
    values = {name: point.value(element) for name, element in inputs.items()}
    solutions, _ = solve_at(step.equations, step.unknowns, tuple(values.items()), point.prime)
    lines = _Lines(step, inputs, point)
    has_radicals = any(field.is_algebraic(index) for element in inputs.values() for index in element.generators())
    irrational = []
    for solution in {solution[step.name]: solution for solution in solutions}.values():
        start = [solution[name] for name in step.unknowns]
        if (element := lines.reconstruct(start, 1)) is not None:
            yield element
        elif has_radicals:
            irrational.append(start)
    for start in irrational:
        if (square := lines.reconstruct(start, 2)) is not None:
            # The wrong sign would not fail at once: the later steps would swell.
            yield from sorted(radicals.roots_of(square, 2), key=partial(_differs, point, start[0]))


def _differs(point: Point, value: int, root: Element) -> bool:
    with Attempt("the sign of a lifted root"):
        return point.value(root) != value
    return True


class _Lines:
    def __init__(self, step: System, inputs: Mapping[str, Element], point: Point) -> None:
        self._step, self._point = step, point
        self._field, self._prime = point.field, point.prime
        used = {index for element in inputs.values() for index in element.generators()}
        roots = (self._field.tower[index] for index in used if self._field.tower[index].kind == "root")
        used |= {index for root in roots for index in root.arguments[0].generators()}
        self._variables = [index for index in sorted(used) if not self._field.is_algebraic(index)]
        self._ring = nmod_mpoly_ctx.get(("v", len(self._field.tower)), modulus=self._prime, ordering="lex")
        self._line = nmod_mpoly_ctx.get(("t",), modulus=self._prime, ordering="lex")
        self._parts = {name: list(map(self._modular, element.parts)) for name, element in inputs.items()}
        self._restricted: dict[tuple[tuple[int, ...], int], list[_Equation]] = {}
        self._directions = [tuple(point.draw() for _ in self._variables) for _ in range(_MOST_MONOMIALS)]

    def _modular(self, polynomial: fmpz_mpoly) -> nmod_mpoly:
        return self._ring.from_dict({powers: int(entry) % self._prime for powers, entry in polynomial.terms()})

    def reconstruct(self, start: list[int], power: int) -> Element | None:
        """A power of the first unknown."""
        on_line = partial(self._fraction, start, power)
        # 1. A random line shows the total degrees of the numerator and the denominator.
        if (generic := on_line(self._directions[0], _PRECISIONS)) is None:
            return None
        degrees = [max(part.degree(), 0) for part in generic]
        precision = [sum(degrees) + 3]
        # 2. A line along each axis shows their degrees in that variable.
        bounds = []
        for at in range(len(self._variables)):
            axis = tuple(int(at == other) for other in range(len(self._variables)))
            fraction = on_line(axis, precision) if any(degrees) else generic
            if fraction is None:
                return None
            bounds.append([max(part.degree(), 0) for part in fraction])
        # 3. Every denominator is 1 at the point, so the lines agree in scale, and each gives linear equations.
        parts = []
        lines = [generic]
        for side, degree in enumerate(degrees):
            box = itertools.product(*(range(bound[side] + 1) for bound in bounds))
            monomials = list(itertools.islice((m for m in box if sum(m) <= degree), _MOST_MONOMIALS + 1))
            if len(monomials) > _MOST_MONOMIALS:
                return None
            rows: list[list[int]] = []
            for count, direction in enumerate(self._directions):
                if count == len(lines):
                    if (fraction := on_line(direction, precision)) is None:
                        return None
                    lines.append(fraction)
                columns = [*(self._monomial(m, direction) for m in monomials), lines[count][side]]
                rows += [[int(column[n]) for column in columns] for n in range(degree + 1)]
                echelon, rank = nmod_mat(rows, self._prime).rref()
                if rank >= len(monomials):
                    break
            parts.append({m: int(echelon[row, len(monomials)]) for row, m in enumerate(monomials)})
        # 4. The coefficients are short fractions, if the solution is rational at all.
        return self._exact(parts)

    def _monomial(self, powers: Sequence[int], direction: Sequence[int]) -> nmod_poly:
        values, prime = self._point.values, self._prime
        lines = (
            nmod_poly([values[index], step], prime) for index, step in zip(self._variables, direction, strict=True)
        )
        return math.prod((line**n for line, n in zip(lines, powers, strict=True)), start=nmod_poly([1], prime))

    def _exact(self, parts: list[dict[tuple[int, ...], int]]) -> Element | None:
        field = self._field
        scale = pow(next(entry for entry in parts[1].values() if entry), -1, self._prime)
        elements = []
        for part in parts:
            terms = []
            for powers, entry in part.items():
                if (coefficient := rational(entry * scale % self._prime, self._prime)) is None:
                    return None
                factors = (field.generator(index) ** n for index, n in zip(self._variables, powers, strict=True))
                terms.append(math.prod(factors, start=field.coerce(coefficient)))
            elements.append(field.total(terms))
        return elements[0] / elements[1]

    def _fraction(
        self, start: list[int], power: int, direction: tuple[int, ...], precisions: Sequence[int]
    ) -> tuple[nmod_poly, nmod_poly] | None:
        """A power of the first unknown on a line, as a fraction whose denominator is 1 at the point."""
        for precision in precisions:
            if (series := self._newton(self._equations(direction, precision), start, precision)) is None:
                return None
            # Padé's approximant, by Euclid's algorithm. It is believed only if the series has terms to spare.
            one = nmod_poly([1], self._prime)
            (a, s), (b, t) = (one.left_shift(precision), one * 0), (series.pow_trunc(power, precision), one)
            while max(b.degree(), 0) + t.degree() + 2 >= precision and not b.is_zero():
                times, remainder = divmod(a, b)
                (a, s), (b, t) = (b, t), (remainder, s - times * t)
            if max(b.degree(), 0) + t.degree() + 2 < precision and t[0]:
                return b / t[0], t / t[0]
        return None

    def _equations(self, direction: tuple[int, ...], precision: int) -> list[_Equation]:
        if (direction, precision) not in self._restricted:
            values = self._on_line(direction, precision)
            equations = []
            for polynomial in self._step.equations:
                equation: _Equation = {}
                for coefficient, monomial in polynomial.terms:
                    powers, term = dict(monomial), nmod_poly([coefficient % self._prime], self._prime)
                    key = tuple(powers.pop(name, 0) for name in self._step.unknowns)
                    for name, n in powers.items():
                        term = term.mul_low(values[name].pow_trunc(n, precision), precision)
                    equation[key] = equation.get(key, term * 0) + term
                equations.append(equation)
            self._restricted[direction, precision] = equations
        return self._restricted[direction, precision]

    def _on_line(self, direction: tuple[int, ...], precision: int) -> dict[str, nmod_poly]:
        """The inputs as series in the line's parameter. A radical follows its radicand."""
        field, prime = self._field, self._prime
        steps = dict(zip(self._variables, direction, strict=True))
        (t,) = self._line.gens()
        images = [t * steps.get(index, 0) + value for index, value in enumerate(self._point.values)]

        def series(parts: Sequence[nmod_mpoly]) -> nmod_poly:
            composed = (part.compose(*images[::-1], ctx=self._line) for part in parts)
            num, den = (nmod_poly([int(part[n,]) for n in range(precision)], prime) for part in composed)
            return num.mul_low(den.inverse_series_trunc(precision), precision)

        for index, generator in enumerate(field.tower):
            if generator.kind == "root" and field.is_algebraic(index) and not generator.is_constant:
                radicand = series(list(map(self._modular, generator.arguments[0].parts)))
                root = (radicand / radicand[0]).pow_trunc(pow(generator.degree, -1, prime), precision)
                images[index] *= self._line.from_dict({(n,): int(entry) for n, entry in enumerate(root.coeffs())})
        return {name: series(parts) for name, parts in self._parts.items()}

    def _newton(self, equations: list[_Equation], start: list[int], precision: int) -> nmod_poly | None:
        spend(8 * precision * sum(map(len, equations)))
        prime, size = self._prime, len(start)
        jacobian = [[_partial(equation, start, at, prime) for equation in equations] for at in range(size)]
        echelon, rank = nmod_mat(jacobian, prime).rref()
        if rank < size:
            return None
        chosen = [next(at for at, entry in enumerate(row) if entry) for row in echelon.tolist()]
        inverse = nmod_mat([[row[at] for row in jacobian] for at in chosen], prime).inv()
        series = [nmod_poly([value], prime) for value in start]
        # At a simple solution, the Jacobian there gives each further coefficient from the residual of its order.
        for order in range(1, precision):
            monomials: dict[tuple[int, ...], nmod_poly] = {(0,) * size: nmod_poly([1], prime)}
            residuals = [
                [sum(int(c.mul_low(_power(m, series, monomials, order + 1), order + 1)[order]) for m, c in terms)]
                for terms in (equations[at].items() for at in chosen)
            ]
            for at, change in enumerate((inverse * nmod_mat(residuals, prime)).entries()):
                series[at][order] = -change
        return series[0]


def _power(
    powers: tuple[int, ...], series: list[nmod_poly], known: dict[tuple[int, ...], nmod_poly], precision: int
) -> nmod_poly:
    if powers not in known:
        at = next(at for at, n in enumerate(powers) if n)
        lower = (*powers[:at], powers[at] - 1, *powers[at + 1 :])
        known[powers] = _power(lower, series, known, precision).mul_low(series[at], precision)
    return known[powers]


def _partial(equation: _Equation, point: list[int], at: int, prime: int) -> int:
    total = 0
    for powers, coefficient in equation.items():
        if powers[at]:
            lowered = (*powers[:at], powers[at] - 1, *powers[at + 1 :])
            factors = (pow(value, n, prime) for value, n in zip(point, lowered, strict=True))
            total += math.prod(factors, start=powers[at] * int(coefficient[0]))
    return total % prime
