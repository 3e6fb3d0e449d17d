"""Taylor series in x, y and p modulo a prime, at a random point of the differential field.

A non-zero element of degree d vanishes at such a point with chance at most d / 2^61, by the lemma of Schwartz
and Zippel. The points come from a seeded generator, so answers are the same on every run.

A transcendental generator takes a random value, and an algebraic one a root of its relation. Its series then follows
from its differential equation, which holds whatever that value is.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache

from flint import fmpz, fmpz_mpoly, nmod, nmod_mpoly, nmod_mpoly_ctx, nmod_poly

from odebridge.core.algebra.polynomials import collect
from odebridge.core.effort.budget import spend
from odebridge.core.errors import SingularError, UnsupportedError
from odebridge.core.field.tower import Element, Field

_POINTS_TRIED = 20_000
_UNITY = 24
_SAFETY_BITS = 12
"""A fraction is accepted only if it is this much shorter than the prime."""


class OrderExhausted(Exception):
    """A series was differentiated more often than its order allows."""


class Series:
    """A series known up to total degree `order`. The first variable of the ring counts that degree."""

    __slots__ = ("_partials", "_powers", "_shorter", "_value", "order", "terms")

    def __init__(self, terms: nmod_mpoly, order: int) -> None:
        self.terms, self.order = terms, order
        self._powers: dict[int, Series] = {}
        self._value: int | None = None
        self._shorter: dict[int, Series] = {}
        self._partials: dict[int, Series] = {}

    def _cut(self, order: int) -> nmod_mpoly:
        return self.terms if order >= self.order else self.up_to(order).terms

    def _scalar(self, value: Fraction | int) -> int:
        if isinstance(value, int):
            return value
        return value.numerator * inverse(value.denominator, self.prime)

    @property
    def prime(self) -> int:
        return int(self.terms.context().modulus())

    def constant(self, value: int, order: int) -> Series:
        series = Series(self.terms.context().constant(value), order)
        series._value = value
        return series

    def __add__(self, other: Series | Fraction | int) -> Series:
        if not isinstance(other, Series):
            return Series(self.terms + self._scalar(other), self.order)
        if self.order == other.order:
            return Series(self.terms + other.terms, self.order)
        order = min(self.order, other.order)
        return Series(self._cut(order) + other._cut(order), order)

    def __mul__(self, other: Series | Fraction | int) -> Series:
        if not isinstance(other, Series):
            return Series(self.terms * self._scalar(other), self.order)
        order = min(self.order, other.order)
        if not (self.terms and other.terms):
            return Series(other.terms if self.terms else self.terms, order)
        product = self._cut(order) * other._cut(order)
        return Series(_truncated(product, order) if order else product, order)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Series:
        return Series(-self.terms, self.order)

    def __sub__(self, other: Series | Fraction | int) -> Series:
        if not isinstance(other, Series):
            return self + -other
        order = min(self.order, other.order)
        return Series(self._cut(order) - other._cut(order), order)

    def __rsub__(self, other: Fraction | int) -> Series:
        return -self + other

    def __truediv__(self, other: Series | Fraction | int) -> Series:
        if isinstance(other, Series):
            return self * other.up_to(self.order) ** -1
        return self * (other.denominator * inverse(other.numerator, self.prime))

    def __rtruediv__(self, other: Fraction | int) -> Series:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Series:
        if exponent == 1:
            return self
        if exponent not in self._powers:
            if exponent < 0:
                power = self._inverse() if exponent == -1 else (self**-1) ** -exponent
            else:
                half = self ** (exponent // 2) if exponent else self * 0 + 1
                power = half * half * self if exponent % 2 else half * half
            self._powers[exponent] = power
        return self._powers[exponent]

    def _inverse(self) -> Series:
        if not self.value:
            raise SingularError("division by a series that vanishes at the point")
        if self.terms.is_constant():
            return self.constant(inverse(self.value, self.prime), self.order)
        # Newton's step for 1/u doubles the order that is right.
        half = (self.up_to(self.order // 2) ** -1).terms
        return Series(_truncated(half * (2 - _truncated(self.terms * half, self.order)), self.order), self.order)

    def up_to(self, order: int) -> Series:
        if order >= self.order:
            return self
        if order not in self._shorter:
            self._shorter[order] = Series(_truncated(self.terms, order), order)
        return self._shorter[order]

    @property
    def value(self) -> int:
        if self._value is None:
            self._value = int(self.terms[0, 0, 0, 0])
        return self._value

    def is_zero(self) -> bool:
        return not self.value

    def diff(self, axis: int) -> Series:
        if not self.order:
            raise OrderExhausted
        if axis not in self._partials:
            self._partials[axis] = Series(self.terms.derivative(axis + 1) / self.terms.context().gen(0), self.order - 1)
        return self._partials[axis]

    def substituted_in(self, coefficients: Sequence[Fraction]) -> Series:
        """Σ coefficients[n] · (self − its value)^n."""
        step, total = self - self.value, self * 0
        for coefficient in reversed(coefficients):
            total = total * step + coefficient
        return total


def newton(coefficients: Sequence[Series], start: int) -> Series:
    """The root with this value of a polynomial whose coefficients are series, constant term first."""
    last = coefficients[-1]
    root = last.constant(start, last.order)
    for _ in range(last.order.bit_length()):
        value, slope = last, last * 0
        for coefficient in reversed(coefficients[:-1]):
            value, slope = value * root + coefficient, slope * root + value
        root -= value / slope
    return root


def _truncated(terms: nmod_mpoly, order: int) -> nmod_mpoly:
    spend(10 + len(terms))
    return terms % _bound(terms.context(), order)


@cache
def _bound(ring: nmod_mpoly_ctx, order: int) -> nmod_mpoly:
    return ring.term(1, (order + 1, 0, 0, 0))


def inverse(residue: int, prime: int) -> int:
    """FLINT's is several times as fast as Python's."""
    if not residue % prime:
        raise SingularError("division by zero modulo the prime")
    return int(1 / nmod(residue, prime))


@lru_cache(maxsize=1024)
def nth_prime(rank: int, salt: int = 0) -> int:
    """Primes below 2^62, modulo which the roots of unity of small order exist."""
    candidate = (nth_prime(rank - 1, salt) if rank else (2**62 - (salt << 24)) // _UNITY * _UNITY + 1) - _UNITY
    while not fmpz(candidate).is_probable_prime():
        candidate -= _UNITY
    return candidate


def rational(residue: int, prime: int) -> Fraction | None:
    """The short fraction with this residue, if there is one: rational reconstruction, by Euclid's algorithm."""
    (a, s), (b, t) = (prime, 0), (residue, 1)
    while b * b * 2 > prime:
        (a, s), (b, t) = (b, t), (a % b, s - a // b * t)
    return Fraction(b, t) if abs(b * t) << _SAFETY_BITS < prime else None


class Point:
    """A prime, and values modulo it for the generators of a field that satisfy their relations.

    >>> field = Field()
    >>> point = Point(field)
    >>> rational((point.series(field.x**3, 2).diff(0) / point.series(field.x**2, 2)).value, point.prime)
    Fraction(3, 1)
    """

    def __init__(self, field: Field, number: int = 0, power: int = 1) -> None:
        self.field = field
        self._random = random.Random(number)
        self._power = power
        self._constants: dict[int, int] = {}
        self._series: dict[tuple[int, int], Series] = {}
        self._expansions: dict[Element, Series] = {}
        self._derivatives: dict[tuple[object, ...], int] = {}
        for attempt in range(_POINTS_TRIED):
            self.prime = nth_prime((number + attempt) % 200, field.salt)
            self._values: list[int] = []
            if self._extend():
                break
        else:
            raise UnsupportedError("too many independent radicals")
        self.ring = nmod_mpoly_ctx.get(("t", "x", "y", "p"), modulus=self.prime, ordering="lex")

    def draw(self) -> int:
        return pow(self._random.randrange(1, self.prime), self._power, self.prime)

    def move(self) -> None:
        """Go to another random point with the same prime and the same constants."""
        self._constants = {at: value for at, value in enumerate(self._values) if self.field.tower[at].is_constant}
        self._series.clear()
        self._expansions.clear()
        for _ in range(_POINTS_TRIED):
            self._values = []
            if self._extend():
                return
        raise UnsupportedError("too many independent radicals")

    def _extend(self) -> bool:
        """Give the newer generators values. False if a relation has no root modulo the prime."""
        for index in range(len(self._values), len(self.field.tower)):
            generator = self.field.tower[index]
            if index in self._constants or generator.relation is None:
                self._values.append(self._constants.get(index) or self.draw())
                continue
            arguments = [0] * (len(self.field.tower) - index) + self._values[::-1]
            coefficients = [0] * (generator.degree + 1)
            for (power,), coefficient in collect(generator.relation.parts[0], [self.field.slot(index)]).items():
                coefficients[power] = int(coefficient(*arguments)) % self.prime
            if not (roots := nmod_poly(coefficients, self.prime).roots()):
                return False
            self._values.append(min(int(root) for root, _ in roots))
        return True

    @property
    def values(self) -> list[int]:
        """The generators' values, by index."""
        if not self._extend():
            raise UnsupportedError("a radical has no value at the sample point")
        return self._values

    def value(self, element: Element) -> int:
        spend(5 + len(element) / 2)
        arguments = self.values[::-1]
        num, den = (int(part(*arguments)) % self.prime for part in element.parts)
        if not den:
            raise SingularError("the sample point is a pole")
        return num * inverse(den, self.prime) % self.prime

    def series(self, element: Element, order: int) -> Series:
        if (known := self._expansions.get(element)) is None or known.order < order:
            num, den = (self._polynomial(part, order) for part in element.parts)
            known = self._expansions[element] = num / den
        return known.up_to(order)

    def _polynomial(self, polynomial: fmpz_mpoly, order: int) -> Series:
        field = self.field
        if polynomial.context() is not field.ring:
            polynomial = polynomial.project_to_context(field.ring)
        functions = [index for index in field.occurring(polynomial) if index > 2]
        groups: dict[tuple[tuple[int, int], ...], dict[tuple[int, ...], int]] = {}
        for powers, coefficient in polynomial.terms():
            factor, key = int(coefficient), []
            for index in functions:
                if power := int(powers[field.slot(index)]):
                    if field.tower[index].is_constant:
                        factor *= pow(self._value_of(index), power, self.prime)
                    else:
                        key.append((index, power))
            group, monomial = groups.setdefault(tuple(key), {}), (0, powers[-1], powers[-2], powers[-3])
            group[monomial] = (group.get(monomial, 0) + factor) % self.prime
        t, *steps = self.ring.gens()
        shifted = [t * step + value for step, value in zip(steps, self._values, strict=False)]
        total = Series(self.ring.constant(0), order)
        for factors, group in groups.items():
            term = Series(_truncated(self.ring.from_dict(group).compose(t, *shifted), order), order)
            total += math.prod((self._generator(index, order) ** power for index, power in factors), start=term)
        return total

    def _value_of(self, index: int) -> int:
        return self._values[index] if index < len(self._values) else self.values[index]

    def _generator(self, index: int, order: int) -> Series:
        if (index, order) not in self._series:
            self._series[index, order] = self._expand(index, order)
        return self._series[index, order]

    def _expand(self, index: int, order: int) -> Series:
        generator, value = self.field.tower[index], self._value_of(index)
        if generator.kind == "primitive":
            return self._integral([self.series(entry, order) for entry in self.field.gradient(index)]) + value
        if generator.relation is not None and generator.kind == "algebraic":
            parts = collect(generator.relation.parts[0], [self.field.slot(index)])
            zero = self.field.ring.constant(0)
            return newton([self._polynomial(parts.get((n,), zero), order) for n in range(generator.degree + 1)], value)
        arguments = [self.series(argument, order) for argument in generator.arguments]
        inverse_factorials = [Fraction(1, math.factorial(n)) for n in range(order + 1)]
        if generator.kind == "exp":
            return arguments[0].substituted_in(inverse_factorials) * value
        if generator.kind == "tan":
            signed = [(-1) ** (n // 2) * entry / 2**n for n, entry in enumerate(inverse_factorials)]
            cosine, sine = (
                arguments[0].substituted_in(
                    [entry if n % 2 == parity else Fraction(0) for n, entry in enumerate(signed)]
                )
                for parity in (0, 1)
            )
            # The addition formula, for the half angle at the point and half the step.
            return (sine + cosine * value) / (cosine - sine * value)
        if generator.kind == "root":
            binomials = [Fraction(1)]
            for n in range(order):
                binomials.append(binomials[-1] * (Fraction(1, generator.degree) - n) / (n + 1))
            return (arguments[0] / arguments[0].value).substituted_in(binomials) * value
        expression = generator.expression
        name = getattr(expression, "function_name", expression.func.__name__)
        orders = getattr(expression, "orders", (0,) * len(arguments))
        key = (name, *(argument.value for argument in arguments))
        return self._arbitrary(key, orders, [argument - argument.value for argument in arguments], 0, order)

    def _integral(self, gradient: Sequence[Series]) -> Series:
        """The series without constant term that has this gradient, by Euler's identity."""
        t, *steps = self.ring.gens()
        radial = sum((entry.terms * t * step for entry, step in zip(gradient, steps, strict=True)), t * 0)
        terms = {powers: int(entry) * pow(int(powers[0]), -1, self.prime) for powers, entry in radial.terms()}
        order = gradient[0].order
        return Series(_truncated(self.ring.from_dict({k: v % self.prime for k, v in terms.items()}), order), order)

    def _arbitrary(
        self, key: tuple[object, ...], orders: tuple[int, ...], steps: Sequence[Series], at: int, degree: int
    ) -> Series:
        """Taylor's formula in the arguments from `at` on, with a random value for each derivative."""
        total = steps[0] * 0
        if at == len(steps):
            return total + self._derivatives.setdefault((key, orders), self.draw())
        for n in reversed(range(1 if steps[at].terms.is_zero() else degree + 1)):
            raised = (*orders[:at], orders[at] + n, *orders[at + 1 :])
            total = total * steps[at] + self._arbitrary(key, raised, steps, at + 1, degree - n) / math.factorial(n)
        return total
