"""An expression as a rational function of whatever else it holds: the second way into a `Field`.

`from_sympy` applies the identities of functions, so that zero can be decided, and loses their shape. Here functions
keep the form that they have, as one needs for tidying, and are constants. The arithmetic is the same.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import starmap

import sympy
from flint import acb, fmpz_mpoly

from odebridge.core.algebra.polynomials import collect, factorised
from odebridge.core.errors import SwellingError
from odebridge.core.field.to_sympy import expanded
from odebridge.core.field.tower import Element, Field, Generator

_LARGEST_POWER = 64
_MOST_TERMS = 400
_ONE = sympy.S.One
_PYTHAGORAS = {
    sympy.sin: (sympy.cos, 1, 1),
    sympy.cos: (sympy.sin, 1, 1),
    sympy.sinh: (sympy.cosh, -1, 1),
    sympy.cosh: (sympy.sinh, 1, -1),
}
"""For F, the G and the signs for which ±F² ± G² = 1."""


class Atoms:
    """A generator for each name, function and power in the expressions. Powers of one base share the finest.

    >>> t = sympy.Symbol("t")
    >>> expression = (t - 1) / (sympy.sqrt(t) - 1)
    >>> atoms = Atoms(expression)
    >>> atoms.factored(atoms(expression))
    sqrt(t) + 1
    """

    def __init__(self, *expressions: sympy.Expr) -> None:
        self.field = Field()
        self._finest: dict[tuple[sympy.Expr, sympy.Expr], sympy.Rational] = {}
        self._known: dict[sympy.Expr, Element] = {}
        self._generators: dict[tuple[sympy.Expr, sympy.Expr], Element] = {}
        for expression in expressions:
            self._survey(expression)

    def _survey(self, node: sympy.Expr) -> None:
        if node.is_Add or node.is_Mul:
            for argument in node.args:
                self._survey(argument)
        elif not (node.is_Rational or node.is_Symbol):
            for base, unit, multiple in powers_of(node):
                # exp(50) − 1 is not to be factored as a polynomial in e.
                is_of_e = base is sympy.E and unit is _ONE
                if is_of_e or not multiple.is_Integer:
                    self._finest[base, unit] = self._finest.get((base, unit), multiple if is_of_e else _ONE).gcd(
                        multiple
                    )
                if unit is _ONE and (base.is_Add or base.is_Mul):
                    self._survey(base)

    def __call__(self, node: sympy.Expr) -> Element:
        # With all the generators there first, the ring stays the same throughout the arithmetic.
        self._adjoin_those_of(node)
        return self._value(node)

    def _adjoin_those_of(self, node: sympy.Expr) -> None:
        if node.is_Add or node.is_Mul:
            for argument in node.args:
                self._adjoin_those_of(argument)
        elif not node.is_Rational and node not in self._known:
            for base, unit, multiple in powers_of(node):
                if _is_multiplied_out(base, unit, multiple):
                    self._adjoin_those_of(base)
                elif (base, unit) not in self._generators:
                    self._adjoin(base, unit, self._finest.setdefault((base, unit), _ONE / multiple.q))

    def _adjoin(self, base: sympy.Expr, unit: sympy.Expr, step: sympy.Rational) -> None:
        field = self.field
        radicand = self(base) if step.q > step.p and _is_multiplied_out(base, unit, _ONE) else None
        expression = base if unit is step is _ONE else base ** (unit * step)
        new = field.find(expression) or field.adjoin(Generator("constant", expression, acb(1)))
        if radicand is not None and radicand.parts[1].is_one():
            field.tower[-1].relation = new**step.q - radicand
        if expression.func in _PYTHAGORAS:
            partner, own_sign, other_sign = _PYTHAGORAS[expression.func]
            if (other := field.find(partner(*expression.args))) is not None:
                field.tower[-1].relation = new**2 + (other**2 * other_sign - 1) * own_sign
        self._generators[base, unit] = new

    def _value(self, node: sympy.Expr) -> Element:
        if (value := self._known.get(node)) is None:
            if node.is_Rational:
                return self.field.coerce(node.p if node.q == 1 else Fraction(node.p, node.q))
            if node.is_Add:
                value = self.field.total(map(self._value, node.args))
            else:
                factors = map(self._value, node.args) if node.is_Mul else starmap(self._power, powers_of(node))
                value = reduce(operator.mul, factors)
            if len(value) > _MOST_TERMS:
                raise SwellingError("an expression swells when it is multiplied out")
            self._known[node] = value
        return value

    def _power(self, base: sympy.Expr, unit: sympy.Expr, multiple: sympy.Rational) -> Element:
        if not _is_multiplied_out(base, unit, multiple):
            step = self._finest[base, unit]
            return self._generators[base, unit] ** int(multiple.p * step.q // (multiple.q * step.p))
        value, n = self._value(base), abs(multiple.p)
        if math.comb(min(len(value), _MOST_TERMS) + n, n) > 1000 * _MOST_TERMS:
            raise SwellingError("a power swells when it is multiplied out")
        return value ** int(multiple.p)

    def holding(self, element: Element, test: Callable[[sympy.Expr], bool]) -> list[int]:
        """The generators of the element that pass the test."""
        return [index for index in element.generators() if test(self.field.tower[index].expression)]

    def factored(self, element: Element) -> sympy.Expr:
        """A product of irreducible factors, each with the sign that makes it shortest."""
        (number, above), (divisor, below) = map(factorised, element.parts)
        factors = []
        for polynomial, power in (*above, *((polynomial, -power) for polynomial, power in below)):
            negative = [coefficient < 0 for coefficient in polynomial.coeffs()]
            if any(negative) and number * divisor < 0 and power % 2:
                polynomial, number = -polynomial, -number
            factor = expanded(self.field, polynomial)
            factors.append(factor if power == 1 else sympy.Pow(factor, power))
        return sympy.Mul(sympy.Rational(number, divisor), *factors)

    def collected(self, element: Element, indices: Sequence[int]) -> sympy.Expr:
        """A sum of monomials in these generators, or a quotient of two such sums."""
        field = self.field
        slots = list(map(field.slot, indices))
        num, den = (collect(part, slots) for part in element.parts)
        unit = min(den.values(), key=len)
        unit = unit if unit.leading_coefficient() > 0 else -unit

        def total(parts: dict[tuple[int, ...], fmpz_mpoly], shift: tuple[int, ...]) -> sympy.Expr:
            return sympy.Add(
                *(
                    self.factored(field.fraction(coefficient, unit))
                    * sympy.Mul(
                        *(
                            field.tower[at].expression ** (n - m)
                            for at, n, m in zip(indices, powers, shift, strict=True)
                        )
                    )
                    for powers, coefficient in parts.items()
                )
            )

        shift = max(den) if len(den) == 1 else (0,) * len(slots)
        return total(num, shift) / total(den, shift)


def _is_multiplied_out(base: sympy.Expr, unit: sympy.Expr, multiple: sympy.Rational) -> bool:
    is_whole = unit is _ONE and multiple.q == 1 and abs(multiple.p) <= _LARGEST_POWER
    return is_whole and bool(base.is_Add or base.is_Mul or base.is_Rational)


def has_minus_sign(term: sympy.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_extended_negative)


@lru_cache(4096)
def powers_of(node: sympy.Expr) -> tuple[tuple[sympy.Expr, sympy.Expr, sympy.Rational], ...]:
    """b, u and rational m such that the node is the product of the b^(m·u)."""
    base, exponent = node.as_base_exp() if not node.is_Pow else node.args
    powers = []
    for term in sympy.Add.make_args(exponent if exponent.is_Rational else spread(exponent)):
        multiple, unit = term.as_coeff_Mul(rational=True)
        is_whole = unit is _ONE and multiple.is_Integer and base is not sympy.E
        if is_whole or max(abs(multiple.p), multiple.q) <= _LARGEST_POWER:
            powers.append((base, unit, multiple))
        else:
            powers.append((base, abs(multiple) * unit, sympy.sign(multiple)))
    return tuple(powers)


def spread(expression: sympy.Expr) -> sympy.Expr:
    """Multiply out the products at the top, leaving denominators and arguments as they are."""
    if expression.is_Add:
        return sympy.Add(*map(spread, expression.args))
    if expression.is_Mul and (inner := next((factor for factor in expression.args if factor.is_Add), None)):
        rest = [factor for factor in expression.args if factor is not inner]
        return sympy.Add(*(spread(sympy.Mul(term, *rest)) for term in inner.args))
    return expression
