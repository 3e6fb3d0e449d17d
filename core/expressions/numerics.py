"""Values of expressions to 77 digits or more, on FLINT's complex numbers, with principal branches."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import cache, lru_cache

import mpmath
import sympy
from flint import acb, arb, ctx

from odebridge.core.effort.budget import spend
from odebridge.core.effort.steps import Attempt
from odebridge.core.errors import NoValueError
from odebridge.core.expressions import assumed
from odebridge.core.root import Root, Z
from odebridge.core.special.catalogue import jumps, record_of
from odebridge.core.special.enclosures import combined
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import C1, Values
from odebridge.core.symbolic.trees import leaves, subexpressions

Point = Mapping[sympy.Basic, acb]

_BITS, _BITS_PER_BIT = 256, 8
_SHORT_NUMBER, _LONGEST_NUMBER = 12, 3400
"""In bits. The second is about the longest number that can be typed."""
_NEAR = 2.0**-40
"""Within this distance, Simpson's rule is exact to the working precision."""
_NEWTON_STEPS = 40


def precisely(*expressions: sympy.Expr) -> AbstractContextManager[object]:
    return ctx.workprec(_bits(expressions))


@lru_cache(256)
def _bits(expressions: tuple[sympy.Expr, ...]) -> int:
    """The precision grows with the longest number, so that a coefficient such as 1e-50 is not lost in rounding."""
    nodes = subexpressions(sympy.Tuple(*expressions))
    lengths = [max(abs(node.p), node.q).bit_length() for node in nodes if node.is_Rational]
    powers = [int(abs(node.exp)) for node in nodes if isinstance(node, sympy.exp) and node.exp.is_Rational]
    longest = max([_SHORT_NUMBER, *lengths, *(min(3 * power // 2, _LONGEST_NUMBER) for power in powers)])
    return _BITS + _BITS_PER_BIT * int(longest - _SHORT_NUMBER)


def surplus() -> arb:
    """A small factor for steps and tolerances, that falls as the precision grows. At the least precision it is 1."""
    return _power_of_two((_BITS - ctx.prec) // 4)


@cache
def _power_of_two(exponent: int) -> arb:
    return arb(2) ** exponent


class Evaluator:
    """Values near one place. It raises a `NoValueError` where there is none.

    An indefinite integral is given some value at the first limit that it meets, a `Root` is followed from the zero
    first found, and an arbitrary function is a fixed sum of exponentials. `seed` chooses all three.
    A formula could pass a check on one side of a jump only. So, unless `has_jumps`, Heaviside's step is some constant
    other than 0 and 1, and other functions that jump are arbitrary ones.

    >>> float(Evaluator()(sympy.sqrt(jet.x), {jet.x: acb(-4)}).imag)
    2.0
    """

    def __init__(self, seed: int = 0, has_jumps: bool = False) -> None:
        self._seed, self._has_jumps = seed, has_jumps
        self._starts: dict[object, list[tuple[acb, acb]]] = {}
        self._roots: dict[Root, acb] = {}

    def __call__(self, expression: sympy.Expr, point: Point) -> acb:
        known = dict(point)

        def visit(node: sympy.Basic) -> acb:
            if (value := known.get(node)) is None:
                value = known[node] = self._value(node, visit, point).mid()
            return value

        value = visit(expression)
        spend(3 * len(known))
        if not value.is_finite():
            raise NoValueError("a value is not finite")
        return value

    def _value(self, node: sympy.Basic, visit: Callable[[sympy.Basic], acb], point: Point) -> acb:
        if (node.is_Add or node.is_Mul or node.is_Rational) and (value := combined(node, visit)) is not None:
            return value
        if node.is_Function and not self._has_jumps and jumps(node):
            if isinstance(node, sympy.Heaviside):
                return acb(random.Random(f"{self._seed} {node.args[0]}").uniform(0.2, 0.8))
            return self._arbitrary(type(node).__name__, list(map(visit, node.args)), [0] * len(node.args))
        if node.is_Function and record_of(node.func):
            spend(140)
        if (value := combined(node, visit)) is not None:
            return _finite(value) if node.is_Pow or node.is_Function else value
        if isinstance(node, sympy.Integral):
            return self._integral(node, [visit(limit) for limit in node.limits[-1][1:] or node.limits[-1]], point)
        if isinstance(node, Root):
            return self._root(node, point)
        if isinstance(node, jet.Arbitrary):
            return self._arbitrary(node.function_name, list(map(visit, node.arguments)), node.orders)
        if (
            node.is_infinite
            or not (node.is_Function or node.is_number)
            or not all(isinstance(part, sympy.Expr) for part in node.args)
        ):
            raise NoValueError(f"{type(node).__name__} has no numerical value")
        return _finite(_by_sympy(node, list(map(visit, node.args))))

    def _integral(self, node: sympy.Integral, limits: Sequence[acb], point: Point) -> acb:
        variable, upper = node.limits[-1][0], limits[-1]
        body = node.func(node.function, *node.limits[:-1]) if node.limits[1:] else node.function

        def integrand(t: acb) -> acb:
            return self(body, {**point, variable: t})

        # Differences need values that agree to the last digit. So the integral is fixed once near each upper limit,
        # and carried on from there by Simpson's rule.
        definite = len(limits) > 1
        values = [point[symbol].str(70) for symbol in sympy.ordered(body.free_symbols - {variable})] if definite else []
        starts = self._starts.setdefault((body, node.limits[-1][1] if definite else None, *values), [])
        start = next((start for start in starts if abs(start[0] - upper) < _NEAR), None)
        if start is None:
            if definite:
                start = upper, _quadrature(integrand, *limits)
            else:
                number = list(self._starts).index((body, None))
                start = upper, acb(random.Random(f"{self._seed} {number}").random())
            starts.append(start)
        lower, value = start
        if lower == upper:
            return value
        return value + (upper - lower) * (integrand(lower) + 4 * integrand((lower + upper) / 2) + integrand(upper)) / 6

    def _root(self, node: Root, point: Point) -> acb:
        draw = random.Random(self._seed)
        # An even seed starts on the real line.
        start = self._roots.get(node, acb(draw.uniform(0, 2), draw.uniform(-1, 1) * (self._seed % 2)))
        self._roots[node] = zero(lambda z: self(node.polynomial, {**point, Z: z}), start)
        return self._roots[node]

    def _arbitrary(self, name: str, arguments: Sequence[acb], orders: Sequence[int]) -> acb:
        spend(80)
        draw, total = random.Random(f"{self._seed} {name}"), acb(0)
        for _ in range(4):
            rates = [acb(draw.uniform(-1, 1)) for _ in arguments]
            factors = ((r * z).exp() * r**n for r, z, n in zip(rates, arguments, orders, strict=True))
            total += math.prod(factors, start=acb(draw.random()))
        return total


def _finite(value: acb) -> acb:
    """A ball's midpoint hides that it is infinite, or that no digit of it is known."""
    if not value.is_finite() or not value.rad() < (1 + abs(value.mid())) * _power_of_two(-ctx.prec * 5 // 8):
        raise NoValueError("a value is not finite")
    return value


def _by_sympy(node: sympy.Basic, arguments: Sequence[acb]) -> acb:
    with mpmath.workprec(bits := ctx.prec):
        numbers = [sympy.Expr._from_mpmath(mpmath.mpc(argument), bits) for argument in arguments]
        exact = (old if old.is_Rational else new for old, new in zip(node.args, numbers, strict=True))
        try:
            return acb((node.func(*exact) if numbers else node)._to_mpmath(bits, allow_ints=False))
        except (ValueError, TypeError) as error:
            raise NoValueError(f"{type(node).__name__} has no numerical value") from error


def _quadrature(integrand: Callable[[acb], acb], lower: acb, upper: acb) -> acb:
    """To 15 digits, also where the integrand is like 1/√t at either end."""

    def smoothed(angle: mpmath.mpf) -> mpmath.mpc:
        spend(60)
        sine, cosine = acb(angle).sin_cos()
        return mpmath.mpc(integrand((lower + (upper - lower) * sine**2).mid()) * 2 * sine * cosine * (upper - lower))

    with mpmath.workprec(53):
        value, error = mpmath.quad(smoothed, [0, mpmath.pi / 2], method="gauss-legendre", error=True, maxdegree=5)
    if error > 1e-9 * (1 + abs(value)):
        raise NoValueError("an integral does not converge")
    return acb(value)


def zero(function: Callable[[acb], acb], start: acb) -> acb:
    """A zero near `start`, by Newton's method."""
    step, z = _power_of_two(-ctx.prec // 2), start
    for _ in range(_NEWTON_STEPS):
        value = function(z)
        change = (value * step / (function(z + step) - value).mid()).mid() if value != 0 else value
        if not change.is_finite():
            break
        z = (z - change).mid()
        if abs(change) < step:
            return z
    raise NoValueError("Newton's method does not converge")


def sample(symbol: sympy.Symbol, seed: int, low: float, high: float) -> acb:
    """A reproducible value, in the range if what is assumed of the symbol allows that."""
    if (value := assumed.drawn(symbol, seed, low, high)) is not None:
        return value
    return _drawn(symbol, seed, low, high)


@lru_cache(4096)
def _drawn(symbol: sympy.Symbol, seed: int, low: float, high: float) -> acb:
    draw = random.Random(f"{seed} {type(symbol).__name__} {symbol.name}")
    return assumed.of_its_kind(symbol, draw.uniform(low, high))


def typical(expression: sympy.Expr) -> acb:
    """The value where names are small positive numbers and the first constant is large; NaN if there is none.

    A real or imaginary part that changes with the precision is rounding error, and is given as zero. No threshold
    could tell that from a value such as exp(−1000).
    """
    point, bits = _typical_point(expression), _bits((expression,))
    with Attempt("a typical value") as step:
        with ctx.workprec(bits):
            rough = Evaluator()(expression, point)
        with ctx.workprec(bits + _BITS // 2):
            fine = Evaluator()(expression, point)
    if step.failure:
        return acb("nan", "nan")
    return acb(*(b if abs(a - b) < abs(b) / 1000 else 0 for a, b in ((rough.real, fine.real), (rough.imag, fine.imag))))


def sign(expression: sympy.Expr) -> int:
    """1 or −1 if the typical value is real and not zero, else 0. It guides a choice of form, and proves nothing."""
    value = typical(expression)
    return 0 if not value.imag.is_zero() else 1 if value.real > 0 else -1 if value.real < 0 else 0


def vanishes(expression: sympy.Expr) -> bool:
    return bool(typical(expression).is_zero())


def is_far_from_zero(expression: sympy.Expr, values: Values) -> bool:
    """Whether its typical value, with these expressions for some names, is plainly not zero. Nothing is rebuilt."""
    point = _typical_point(sympy.Tuple(expression, *values.values()))
    with Attempt("a typical value"), precisely(expression):
        evaluate = Evaluator()
        return bool(abs(evaluate(expression, point | {name: evaluate(u, point) for name, u in values.items()})) > 1e-9)
    return False


def _typical_point(expression: sympy.Basic) -> dict[sympy.Basic, acb]:
    return {symbol: sample(symbol, 0, 0.2, 0.9) for symbol in leaves(expression)} | {C1: acb(73.1)}
