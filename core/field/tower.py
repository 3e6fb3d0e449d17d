"""A differential field in x, y and p, on python-flint polynomials.

The field is a tower of generators over the rationals, each with its gradient and, when it is algebraic,
its monic minimal polynomial. An element is a quotient of coprime integer polynomials in the generators,
with a denominator whose leading coefficient is positive. Arithmetic ignores the algebraic relations, so
that common factors cancel as they do for rational functions; `is_zero` and `simplified` apply them.

Every generator also has a ball around its value at one real point, the anchor. An element stands for the germ
of a function there, which is what gives radicals and logarithms their principal branches.

>>> field = Field()
>>> x, y = field.x, field.y
>>> (((x**2 - y**2) / (x - y)).diff(0) - 1).is_zero()
True
"""

from __future__ import annotations

import dataclasses
import functools
import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import starmap
from typing import Literal

import sympy
from flint import acb, ctx, fmpq_mat, fmpz_mpoly, fmpz_mpoly_ctx

from odebridge.core.algebra.balls import UNKNOWN
from odebridge.core.algebra.polynomials import collect, gcd
from odebridge.core.effort.budget import spend
from odebridge.core.errors import SingularError, UnsupportedError
from odebridge.core.symbolic import jet

Kind = Literal["variable", "constant", "exp", "tan", "root", "algebraic", "primitive", "arbitrary"]
Gradient = Sequence["Element"]
_PRECISIONS = (128, 1024, 8192)
_MOST_TERMS = 20_000_000
NEAR_ANCHORS = 24
"""The anchors from this one on have coordinates of every size and sign."""
_ANCHOR_RANGES = ((0.2, 0.9), (0.2, 0.9), (0.2, 2.8), (-2.8, 2.8))


def _terms_of_power(polynomial: fmpz_mpoly, n: int) -> int:
    """A bound: by the choices of terms, by the total degree, and by the degree in each variable."""
    if (choices := math.comb(max(len(polynomial), 1) + n - 1, n)) <= _MOST_TERMS:
        return choices
    degrees = [n * int(degree) for degree in polynomial.degrees() if degree]
    simplex = math.comb(n * int(polynomial.total_degree()) + len(degrees), len(degrees))
    return min(choices, simplex, math.prod(degree + 1 for degree in degrees))


def _cancelled(num: fmpz_mpoly, den: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    if den.is_one():
        return num, den
    if (common := gcd(num, den)).is_one():
        return num, den
    return num / common, den / common


@lru_cache(maxsize=1024)
def _drawn(anchor: int, symbol: sympy.Expr, low: float, high: float) -> float:
    return random.Random(f"{anchor} {type(symbol).__name__} {symbol}").uniform(low, high)


@dataclass
class Generator:
    """One storey of the tower.

    `exp` is exp(u) and `tan` is tan(u/2) for u = arguments[0]. A `root` satisfies `relation`, and is the
    principal root of index `degree` of arguments[0]. An `algebraic` one is any
    root of its `relation`. A `primitive`, such as a logarithm, is known by its gradient.
    """

    kind: Kind
    expression: sympy.Expr
    value: acb = dataclasses.field(default_factory=lambda: UNKNOWN)
    arguments: tuple[Element, ...] = ()
    gradient: Callable[[], Gradient] | None = None
    degree: int = 1
    relation: Element | None = None
    enclose: Callable[[], acb] | None = None
    """Computes `value` again, from those of the earlier generators. Without it, the value is a free choice."""

    @property
    def is_constant(self) -> bool:
        return self.gradient is None


@functools.cache
def _ring(count: int) -> tuple[fmpz_mpoly_ctx, tuple[fmpz_mpoly, ...]]:
    """With its generators. The newest leads the monomial order, so that division by a relation reduces it."""
    ring = fmpz_mpoly_ctx.get(tuple(f"g{index}" for index in reversed(range(count))), "lex")
    return ring, tuple(ring.gens())


class Element:
    """A member of a `Field`. `==` is identity; test a difference with `is_zero`."""

    __slots__ = ("_den", "_generators", "_num", "_partials", "field")

    def __init__(self, field: Field, num: fmpz_mpoly, den: fmpz_mpoly) -> None:
        spend(4 + (len(num) + len(den)) / 3)
        self.field, self._num, self._den = field, num, den
        self._generators: list[int] | None = None
        self._partials: dict[int, Element] = {}

    @property
    def parts(self) -> tuple[fmpz_mpoly, fmpz_mpoly]:
        """Numerator and denominator in the field's current ring, which grows with the tower."""
        if self._num.context() is not (ring := self.field.ring):
            # The new generators come first. This is quicker than FLINT's projection, which goes by their names.
            images = _ring(ring.nvars())[1][-self._num.context().nvars() :]
            self._num = self._num.compose(*images, ctx=ring)
            self._den = ring.constant(1) if self._den.is_one() else self._den.compose(*images, ctx=ring)
        return self._num, self._den

    def __add__(self, other: Element | Fraction | int) -> Element:
        (a, b), (c, d) = self.parts, self.field.coerce(other).parts
        if a.is_zero() or c.is_zero():
            return self if c.is_zero() else Element(self.field, c, d)
        if b == d:
            return self.field.fraction(a + c, b)
        spend((len(a) * len(d) + len(b) * (len(c) + len(d))) / 100)
        if b.is_one() or d.is_one() or (common := gcd(b, d)).is_one():
            return Element(self.field, a * d + c * b, b * d)
        # Both fractions are in lowest terms, so only a factor of `common` can cancel.
        b, d = b / common, d / common
        total, common = _cancelled(a * d + c * b, common)
        return Element(self.field, total, b * d * common)

    def __mul__(self, other: Element | Fraction | int) -> Element:
        if isinstance(other, int) and abs(other) == 1:
            return self if other == 1 else -self
        (a, b), (c, d) = self.parts, self.field.coerce(other).parts
        if a.is_zero() or c.is_zero():
            return self if a.is_zero() else Element(self.field, c, d)
        if b.is_one() and d.is_one():
            spend(len(a) * len(c) / 100)
            return Element(self.field, a * c, b)
        (a, d), (c, b) = _cancelled(a, d), _cancelled(c, b)
        spend((len(a) * len(c) + len(b) * len(d)) / 100)
        return Element(self.field, a * c, b * d)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Element:
        return Element(self.field, -self._num, self._den)

    def __sub__(self, other: Element | Fraction | int) -> Element:
        return self + -other

    def __rsub__(self, other: Fraction | int) -> Element:
        return -self + other

    def __truediv__(self, other: Element | Fraction | int) -> Element:
        return self * self.field.coerce(other) ** -1

    def __rtruediv__(self, other: Fraction | int) -> Element:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Element:
        if exponent == 1:
            return self
        num, den = self.parts
        if exponent < 0:
            if self.is_zero():
                raise SingularError("division by zero in the differential field")
            num, den = (den, num) if num.leading_coefficient() > 0 else (-den, -num)
        if abs(exponent) > 2 and max(_terms_of_power(part, abs(exponent)) for part in (num, den)) > _MOST_TERMS:
            raise UnsupportedError(f"a power would have more than {_MOST_TERMS:,} terms once it is multiplied out")
        if exponent != -1:
            spend((len(num) ** 2 + len(den) ** 2) * abs(exponent) / 200)
            num, den = num ** abs(exponent), den ** abs(exponent)
        return Element(self.field, num, den)

    def __len__(self) -> int:
        return len(self._num) + len(self._den) - 1

    def __bool__(self) -> bool:
        return True

    def __repr__(self) -> str:
        return f"({self._num})/({self._den})"

    def is_zero(self) -> bool:
        return bool(self._num.is_zero() or self.field.reduced(self.parts[0]).is_zero())

    def reduced(self) -> Element:
        """With numerator and denominator in normal form modulo the algebraic relations."""
        parts = tuple(map(self.field.reduced, self.parts))
        return self if parts == self.parts else self.field.fraction(*parts)

    def is_constant(self) -> bool:
        if self.field.is_differentiating:
            return all(self.field.tower[index].is_constant for index in self.generators())
        return all(self.diff(axis).is_zero() for axis in self.field.axes)

    def as_rational(self) -> Fraction | None:
        num, den = self.parts
        if not (num.is_constant() and den.is_constant()):
            return None
        return Fraction(int(num.leading_coefficient()), int(den.leading_coefficient()))

    def generators(self) -> list[int]:
        """The indices of the generators that occur, ascending."""
        if self._generators is None:
            self._generators = sorted({n for u in self.parts if not u.is_constant() for n in self.field.occurring(u)})
        return self._generators.copy()

    def coefficients(self, index: int) -> list[Element]:
        """Those of the numerator as a polynomial in one generator, constant term first."""
        parts = collect(self.parts[0], [self.field.slot(index)])
        zero = self.field.ring.constant(0)
        return [self.field.polynomial(parts.get((n,), zero)) for n in range(max(parts, default=(0,))[0] + 1)]

    def diff(self, axis: int) -> Element:
        """The partial derivative in x, y or p, for `axis` 0, 1 or 2."""
        if len(self.field.tower) > 3:
            scale, rules = self.field.derivation(axis, self.generators())  # This may add generators: it comes first.
            zero = self.field.ring.constant(0)
            dnum, dden = (sum((part.derivative(slot) * rule for slot, rule in rules), zero) for part in self.parts)
            return self._derivative(dnum, dden, scale)
        if axis not in self._partials:
            self._partials[axis] = self._derivative(*(part.derivative(2 - axis) for part in self.parts))
        return self._partials[axis]

    def _derivative(self, dnum: fmpz_mpoly, dden: fmpz_mpoly, scale: fmpz_mpoly | int = 1) -> Element:
        """From the derivatives of the numerator and the denominator, each times `scale`."""
        num, den = self.parts
        if dden.is_zero():
            return self.field.fraction(dnum, den * scale)
        common = gcd(den, dden)
        rest = den / common
        return self.field.fraction(dnum * rest - num * (dden / common), den * rest * scale)

    def ball(self) -> acb:
        """An enclosure of the value at the anchor, at the field's precision."""
        num, den = self.parts
        with ctx.workprec(self.field.bits):
            return self.field.value_of(num) / self.field.value_of(den)

    def at_anchor(self) -> acb:
        """The same, with the precision raised for as long as the ball holds 0."""
        field = self.field
        while (value := self.ball()).contains(0) and field.bits < _PRECISIONS[-1] and not field.formal:
            if self.is_zero():
                break
            field.bits = min(bits for bits in _PRECISIONS if bits > field.bits)
            field.enclose_again()
        return value

    def is_nonzero(self) -> bool:
        """Whether it is certain not to vanish as a function, whatever relations the tower has missed."""
        tower = self.field.tower
        if all(tower[index].expression.is_Symbol for index in self.generators()):
            return not self.is_zero()
        return not self.is_zero() and not self.at_anchor().contains(0)


class Field:
    """The tower, which starts as Q(x, y, p) and grows as functions are applied.

    `anchor` numbers the choice of base point. A `formal` field holds a family with unknown signs: it keeps
    each radicand whole and takes it to be positive. `constants` are names in which elements can be
    differentiated too, along the axes from 3 on.
    """

    def __init__(self, anchor: int = 0, formal: bool = False, constants: Sequence[sympy.Symbol] = ()) -> None:
        self.anchor, self.formal = anchor, formal
        self.positive: list[Element] = []
        """What was taken to be positive, because it is so at the anchor."""
        self.assumed: list[Element] = []
        """The part of `positive` that reading the equation itself needed."""
        self.left_the_reals = False
        self.axes = range(3 + len(constants))
        self.bits = _PRECISIONS[0]
        self.is_differentiating = False
        """Whether a generator's derivative is being found. That may adjoin others, which must not ask for it again."""
        self.salt = 0
        """A digest of the long numbers in the input. It chooses the primes, which so cannot be among them."""
        self._gradients: dict[int, Gradient] = {}
        names = (jet.x, jet.y, jet.p, *constants)
        spend(80 * len(names))
        self.tower: list[Generator] = list(starmap(self._variable, enumerate(names)))
        self.ring = _ring(len(names))[0]
        self._named = {name: self.generator(index) for index, name in enumerate(names)}
        self.x, self.y, self.p, *_ = self._named.values()

    def _variable(self, axis: int, symbol: sympy.Symbol) -> Generator:
        def gradient() -> Gradient:
            return [self.coerce(int(axis == other)) for other in self.axes]

        return Generator("variable", symbol, self.sample(symbol), gradient=gradient)

    def sample(self, symbol: sympy.Expr) -> acb:
        """The anchor's coordinate for a variable, a parameter or an arbitrary function."""
        low, high = _ANCHOR_RANGES[self.anchor % len(_ANCHOR_RANGES)]
        value = _drawn(self.anchor, symbol, low, high)
        if self.anchor >= NEAR_ANCHORS:
            value = math.copysign(10 ** _drawn(self.anchor, symbol, -2, 4), _drawn(-self.anchor, symbol, -1, 1))
        if symbol.is_nonnegative:
            return acb(abs(value))
        return acb(-abs(value) if symbol.is_nonpositive else value)

    def adjoin(self, generator: Generator) -> Element:
        spend(80)
        if generator.enclose is not None:
            with ctx.workprec(self.bits):
                generator.value = generator.enclose()
        self.tower.append(generator)
        self.ring = _ring(len(self.tower))[0]
        if generator.kind == "root":
            self._gradients.clear()
        self._named[generator.expression] = element = self.generator(len(self.tower) - 1)
        return element

    def enclose_again(self) -> None:
        """After a change of the precision, or of a value that is a free choice."""
        with ctx.workprec(self.bits):
            for generator in self.tower:
                if generator.enclose is not None:
                    generator.value = generator.enclose()

    def find(self, expression: sympy.Expr) -> Element | None:
        """The generator that stands for `expression`, if there is one."""
        return self._named.get(expression)

    def symbol_named(self, name: str) -> sympy.Symbol:
        """The parameter of this name, with whatever assumptions it was given."""
        constants = (generator.expression for generator in self.tower if generator.kind == "constant")
        return next((symbol for symbol in constants if symbol.is_Symbol and symbol.name == name), sympy.Symbol(name))

    def slot(self, index: int) -> int:
        """The position in the ring of the generator with this index, and conversely."""
        return len(self.tower) - 1 - index

    def moving_slots(self) -> list[int]:
        """The positions of the generators that are not constants."""
        return [self.slot(index) for index, generator in enumerate(self.tower) if not generator.is_constant]

    def generator(self, index: int) -> Element:
        element = self.polynomial(_ring(len(self.tower))[1][self.slot(index)])
        element._generators = [index]
        return element

    def index_of(self, element: Element) -> int | None:
        """The index of the generator that `element` is, if it is one."""
        indices = element.generators()
        return indices[0] if len(indices) == 1 and element.parts == self.generator(indices[0]).parts else None

    def occurring(self, polynomial: fmpz_mpoly) -> list[int]:
        spend(11)
        last = len(self.tower) - 1
        return [last - slot for slot, degree in enumerate(map(int, polynomial.degrees())) if degree > 0]

    def polynomial(self, polynomial: fmpz_mpoly) -> Element:
        return Element(self, polynomial, polynomial.context().constant(1))

    def fraction(self, num: fmpz_mpoly, den: fmpz_mpoly) -> Element:
        if den.is_one():
            return Element(self, num, den)
        return Element(self, *(_cancelled(num, den) if den.leading_coefficient() > 0 else _cancelled(-num, -den)))

    def coerce(self, value: Element | Fraction | int) -> Element:
        if isinstance(value, Element):
            return value
        return Element(self, self.ring.constant(value.numerator), self.ring.constant(value.denominator))

    def total(self, terms: Iterable[Element]) -> Element:
        """The sum, with a single cancellation."""
        if len(listed := list(terms)) == 1:
            return listed[0]
        fractions = [term.parts for term in listed]
        scale = self.common_denominator(fractions)
        scaled = (num if den == scale else num * (scale / den) for num, den in fractions)
        return self.fraction(sum(scaled, self.ring.constant(0)), scale)

    def common_denominator(self, fractions: Iterable[tuple[fmpz_mpoly, fmpz_mpoly]]) -> fmpz_mpoly:
        scale = self.ring.constant(1)
        for _, den in fractions:
            if not den.is_one() and den != scale:
                scale *= den / gcd(den, scale)
        return scale

    def gradient(self, index: int) -> Gradient:
        if index not in self._gradients:
            rule, before = self.tower[index].gradient, self.is_differentiating
            self.is_differentiating = True
            try:
                entries = rule() if rule else [self.coerce(0)] * len(self.axes)
            finally:
                self.is_differentiating = before
            self._gradients[index] = list(map(self.in_finest_roots, entries))
        return self._gradients[index]

    def derivation(self, axis: int, indices: Sequence[int]) -> tuple[fmpz_mpoly, list[tuple[int, fmpz_mpoly]]]:
        """A common denominator, and the numerators over it of these generators' derivatives, by slot."""
        entries = [(index, self.gradient(index)[axis]) for index in indices]
        rules = [(self.slot(index), *entry.parts) for index, entry in entries if not entry.parts[0].is_zero()]
        scale = self.common_denominator([(num, den) for _, num, den in rules])
        return scale, [(slot, num * (scale / den)) for slot, num, den in rules]

    def reduced(self, polynomial: fmpz_mpoly) -> fmpz_mpoly:
        """The normal form modulo the algebraic relations."""
        for generator in reversed(self.tower):
            if generator.relation is not None:
                polynomial %= generator.relation.parts[0]
        return polynomial

    def _radicand_index(self, generator: Generator) -> int | None:
        return self.index_of(generator.arguments[0]) if generator.kind == "root" else None

    def in_finest_roots(self, element: Element) -> Element:
        """Write each generator that has a root in the tower as a power of that root."""
        for index, generator in enumerate(self.tower):
            radicand = self._radicand_index(generator)
            if radicand is not None and radicand in element.generators():
                images = list(self.ring.gens())
                images[self.slot(radicand)] = images[self.slot(index)] ** generator.degree
                element = self.fraction(*(part.compose(*images) for part in element.parts))
        return element

    def simplified(self, element: Element) -> Element:
        """An equal element in which the relations have been applied and radicals cancelled."""
        if all(generator.relation is None for generator in self.tower):
            return element
        element = self.in_finest_roots(element.reduced())
        radicands = {self._radicand_index(generator) for generator in self.tower}
        slots = [
            self.slot(index)
            for index, generator in enumerate(self.tower)
            if generator.relation is not None and index not in radicands and self.is_algebraic(index)
        ]
        return self.in_finest_roots(self._rationalised(element, slots))

    def is_algebraic(self, index: int) -> bool:
        """False for a root of a transcendental generator, which simply replaces that generator."""
        radicand = self._radicand_index(self.tower[index])
        return self.tower[index].relation is not None if radicand is None else self.is_algebraic(radicand)

    def _rationalised(self, element: Element, slots: Sequence[int]) -> Element:
        """The element with the algebraic generators at `slots` cleared from its denominator, where that is cheap."""
        num, den = element.parts
        if not any(den.degrees()[slot] for slot in slots):
            return element
        # If the element is a monomial in the radicals, it is the quotient of two of its terms.
        pivot = next(iter(collect(den, slots).items()))
        for exponents, coefficient in collect(num, slots).items():
            guess = self.fraction(coefficient, pivot[1])
            for slot, above, below in zip(slots, exponents, pivot[0], strict=True):
                guess *= self._root_power(self.slot(slot), above - below)
            if (element - guess).is_zero():
                return guess
        # Otherwise multiply by conjugates: (a + b√r)(a − b√r) holds no √r.
        for slot in reversed(slots):
            generator = self.tower[self.slot(slot)]
            is_square_root = generator.degree == 2 and len(generator.arguments) > 0
            if is_square_root and den.degrees()[slot]:
                conjugate = 2 * den.subs({slot: 0}) - den
                if not (norm := self.reduced(den * conjugate)).is_zero():
                    num, den = self.reduced(num * conjugate), norm
        return self.fraction(num, den)

    def _root_power(self, index: int, exponent: int) -> Element:
        if not self.tower[index].arguments:
            return self.generator(index) ** max(exponent, 0)
        whole, rest = divmod(exponent, self.tower[index].degree)
        return self.tower[index].arguments[0] ** whole * self.generator(index) ** rest

    def value_of(self, polynomial: fmpz_mpoly) -> acb:
        spend(24 * len(polynomial))
        total, values = acb(0), [generator.value for generator in reversed(self.tower)]
        for exponents, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True):
            term = acb(coefficient)
            for value, exponent in zip(values, exponents, strict=False):
                if exponent:
                    term *= value**exponent
            total += term
        return total

    def combination(self, vector: Sequence[Element], basis: Sequence[Sequence[Element]]) -> list[Fraction] | None:
        """Rational coefficients that express `vector` in the vectors of `basis`, or None."""
        rows: list[list[int]] = []
        for entries in zip(*basis, vector, strict=True):
            parts = [entry.parts for entry in entries]
            scale = self.common_denominator(parts)
            columns = [self.reduced(num * (scale / den)).to_dict() for num, den in parts]
            monomials = dict.fromkeys(monomial for column in columns for monomial in column)
            rows += [[int(column.get(monomial, 0)) for column in columns] for monomial in monomials]
        solution = [Fraction(0)] * len(basis)
        if rows:
            echelon, rank = fmpq_mat(rows).rref()
            for row in echelon.tolist()[:rank]:
                pivot = next(at for at, entry in enumerate(row) if entry)
                if pivot == len(basis):
                    return None
                solution[pivot] = Fraction(int(row[-1].p), int(row[-1].q))
        return solution
