"""The differential field, extended by what solutions hold: special functions, integrals and implicit functions.

A solution F of a linear equation joins as two generators, F and F', whose equation gives F''. Any other function joins
as one, with the derivative that SymPy knows. An integral is a generator whose derivative is its integrand. No relation
between generators need be known, since a residual that vanishes without one vanishes with it. Those that are known,
as Wronskians and those between neighbouring Bessel functions, only let more proofs succeed.
"""

from __future__ import annotations

import copy
import random
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

import sympy
from flint import acb, arb, ctx
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction, TrigonometricFunction

from odebridge.core.algebra.balls import UNKNOWN, disc, zero_near
from odebridge.core.errors import UnsupportedError
from odebridge.core.expressions.numerics import Evaluator, Point
from odebridge.core.expressions.rational import coefficients
from odebridge.core.field import elementary
from odebridge.core.field.atoms import spread
from odebridge.core.field.from_sympy import Embedding
from odebridge.core.field.tower import Element, Field, Generator, Gradient
from odebridge.core.proof.functions.neighbours import highest_derivative, leaves, neighbours, weights
from odebridge.core.root import Root, Z
from odebridge.core.special.catalogue import HIGHER, record_of
from odebridge.core.special.enclosures import enclosure
from odebridge.core.special.record import Record
from odebridge.core.special.zeros import RootPart
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import Bound, at
from odebridge.core.symbolic.trees import subexpressions

_BITS, _PIECES = 256, 64
_FINEST_ROOT = 1000
"""The field takes no power with a longer numerator or denominator."""
_SLOTS = sympy.symbols("s:24", cls=sympy.Dummy)
_BOUND = sympy.Dummy("t")


class _Function(NamedTuple):
    """A `call` in `_SLOTS`, the arguments that these stand for, and its generators: F, and F' if it has an equation."""

    call: sympy.Expr
    arguments: dict[sympy.Expr, Element]
    generators: list[Element]


class Extension(Embedding):
    """A field whose anchor is `point`. Elements can be differentiated in the `constants` too, along axes 3 and 4.

    `constraints` are elements that vanish, by the definition of an implicit function.

    >>> extension = Extension({jet.x: acb(1)})
    >>> u = extension(sympy.airyai(jet.x))
    >>> (u.diff(0).diff(0) - extension(jet.x) * u).is_zero()
    True
    """

    def __init__(self, point: Point, constants: Sequence[sympy.Symbol] = (), seed: int = 0) -> None:
        super().__init__(field := Field(seed, constants=constants))
        field.bits = max(_BITS, ctx.prec)
        for symbol in sympy.ordered(point):
            (index,) = elementary.constant(field, symbol).generators()
            field.tower[index].value = point[symbol]
        self._constants, self._seed, self._bindings = constants, seed, dict[sympy.Expr, Element]()
        self._functions: list[_Function] = []
        self._integrals: list[tuple[sympy.Basic, Element, Element]] = []
        self.constraints: list[Element] = []

    def with_values(self, bindings: Mapping[sympy.Expr, Element]) -> Extension:
        """The same field, with these elements for some names."""
        other = copy.copy(self)
        other._known, other._bindings = dict(bindings), dict(bindings)
        return other

    def prepare(self, expression: sympy.Basic, split_angles: bool) -> None:
        """Adjoin first what the rest can be written in: the finest angles, and the lowest of neighbouring functions."""
        nodes = [node for node in subexpressions(expression) if not _is_bound(node)]
        angles = [node.args[0] for node in nodes if isinstance(node, TrigonometricFunction)]
        if split_angles:
            angles = [term for angle in angles for term in sympy.Add.make_args(spread(angle)) if not _is_turn(term)]
        plain = (angle for angle in angles if not angle.has(InverseTrigonometricFunction))
        self.finest_angles_first(sympy.Tuple(*(sympy.tan(angle, evaluate=False) for angle in plain)))
        for call in sorted(sympy.ordered(node for node in nodes if isinstance(node, HIGHER)), key=_height):
            self(call)

    def depends_on(self, index: int) -> bool:
        """Whether the value of another generator is computed from that of this one."""
        others = [generator for at, generator in enumerate(self.field.tower) if at != index]
        name = self.field.tower[index].expression
        arguments = (u for known in self._functions for u in known.arguments.values())
        return any(g.expression.has(name) for g in others) or any(index in u.generators() for u in arguments)

    def _convert(self, expression: sympy.Expr) -> Element:
        """A power that is too fine to be taken as a root joins as any function does, with its derivative."""
        base, exponent = expression.as_base_exp()
        if not exponent.is_Rational or exponent.q == 1 or max(abs(exponent.p), exponent.q) <= _FINEST_ROOT:
            return super()._convert(expression)
        if whole := exponent.p // exponent.q:
            return self(base**whole) * self(base ** (exponent - whole))
        slot, rate = _SLOTS[0], self(exponent) / self(base)
        power: Element = self._generator(slot**exponent, {slot: self(base)}, lambda _: rate * power)
        return power

    def _call(self, call: sympy.Expr) -> Element:
        if isinstance(call, sympy.Integral):
            return self._integral(call)
        if isinstance(call, Root) and call.has(jet.Arbitrary) and (square := _square_of(call)) is not None:
            # An arbitrary function has no ball to find a zero with. What holds for one root holds for its conjugate.
            return elementary.power(self(square), self.field.coerce(1) / 2)
        if isinstance(call, Root):
            return self.field.find(call) or self._root(call)
        if isinstance(call, RootPart):
            return self.field.find(call) or self.field.adjoin(Generator("constant", call, enclose=call.ball))
        if isinstance(call, sympy.Heaviside):
            # What holds for any constant in its place holds on both sides of the step.
            return self.field.find(call) or self.field.adjoin(Generator("constant", call, acb(0.375)))
        record = record_of(call.func)
        if record is None or record.value is None or record.kind in ("primitive", "jump"):
            return super()._call(call)
        if record.equals is not None:
            return self._agreeing(call, [self(record.equals(*call.args))])
        if record.square is not None:
            root = elementary.power(self(record.square(*call.args)), self.field.coerce(1) / 2)
            return self._agreeing(call, [root, -root])
        arguments = list(map(self, leaves(call)))
        if isinstance(call, sympy.hyper) and len(call.bq) > 1:
            return self._long_series(_in_slots(call), arguments)
        return self._neighbour(call.func, arguments) or self._adjoined(record, _in_slots(call), arguments)

    def _agreeing(self, call: sympy.Expr, options: Sequence[Element]) -> Element:
        """The one option that has the function's value."""
        slots = dict(zip(_SLOTS, map(self, call.args), strict=False))
        with ctx.workprec(self.field.bits):
            value = _enclosed(_in_slots(call), slots)
        agreeing = [option for option in options if option.ball().overlaps(value)]
        if len(agreeing) != 1 or not value.is_finite():
            raise UnsupportedError(f"the branch of {call.func} is not known at the anchor")
        return agreeing[0]

    def _neighbour(self, function: type, arguments: Sequence[Element]) -> Element | None:
        """The function through generators that are there."""
        for known in (known for known in self._functions if len(known.generators) <= 2):
            inner = self.with_values(known.arguments)
            for place, call in enumerate(neighbours(known.call)):
                if call.func is function and _are_same(list(map(inner, leaves(call))), arguments, function):
                    terms = zip(weights(known.call, place), known.generators, strict=False)
                    return self.field.total(inner(weight) * u for weight, u in terms)
        return None

    def _adjoined(self, record: Record, call: sympy.Expr, values: Sequence[Element]) -> Element:
        arguments = dict(zip(_SLOTS, values, strict=False))
        inner, z = self.with_values(arguments), _SLOTS[len(values) - 1]
        generators: list[Element] = []

        def slope(order: int, slot: sympy.Expr) -> Element | None:
            if record.equation is None:
                derivative = call.diff(slot)
                return None if derivative.has(sympy.Derivative, sympy.Subs) else inner(derivative)
            if slot != z:
                return None
            a, b = (inner(sympy.S(entry)) for entry in record.equation(*call.args))
            return a * generators[1] + b * generators[0] if order else generators[1]

        generators.append(self._generator(call, arguments, partial(slope, 0)))
        if record.wronskian and (partner := self._partner(record.wronskian[0], values)):
            wronskian = inner(record.wronskian[1](*call.args))
            generators.append((wronskian + partner[1] * generators[0]) / partner[0])
        elif record.equation:
            generators.append(self._generator(call.diff(z), arguments, partial(slope, 1)))
        self._functions.append(_Function(call, arguments, generators))
        return generators[0]

    def _long_series(self, call: sympy.hyper, values: Sequence[Element]) -> Element:
        """A hypergeometric series whose equation has a higher order: a generator for each lower derivative."""
        for known in self._functions:
            if known.call == call and _are_same(list(known.arguments.values()), values, sympy.hyper):
                return known.generators[0]
        arguments, z = dict(zip(_SLOTS, values, strict=False)), call.argument
        inner, weights = self.with_values(arguments), highest_derivative(call)
        generators: list[Element] = []

        def slope(order: int, slot: sympy.Expr) -> Element | None:
            if slot != z:
                return None
            last = (inner(weight) * u for weight, u in zip(weights, generators, strict=True))
            return generators[order + 1] if order + 1 < len(weights) else self.field.total(last)

        generators += [self._generator(call.diff(z, n), arguments, partial(slope, n)) for n in range(len(weights))]
        self._functions.append(_Function(call, arguments, generators))
        return generators[0]

    def _partner(self, function: type, values: Sequence[Element]) -> list[Element] | None:
        """G and G' at these arguments. Variation of parameters needs the Wronskian, which gives F' from them."""
        for known in self._functions:
            if known.call.func is function and _are_same(list(known.arguments.values()), values, function):
                return known.generators if known.generators[0].is_nonzero() else None
        return None

    def _generator(
        self, formula: sympy.Expr, arguments: dict[sympy.Expr, Element], slope: Callable[[sympy.Expr], Element | None]
    ) -> Element:
        """A function of the arguments. Where its `slope` in one of them has no formula, that is a generator too."""
        field = self.field
        moving = {slot: u for slot, u in arguments.items() if not u.is_constant()}

        @cache
        def gradient() -> Gradient:
            slopes = {slot: slope(slot) or self._opaque(partial(_slope, formula, arguments, slot)) for slot in moving}
            return [field.total(slopes[slot] * u.diff(axis) for slot, u in moving.items()) for axis in field.axes]

        generator = Generator("primitive", self._name(), gradient=gradient if moving else None)
        generator.enclose = partial(_enclosed, formula, arguments)
        return field.adjoin(generator)

    def _name(self) -> sympy.Expr:
        return jet.Arbitrary.of("generator", [sympy.Integer(len(self.field.tower))])

    def _opaque(self, enclose: Callable[[], acb] | None) -> Element:
        """A derivative in a constant. It has a value, but is not differentiated again."""

        def gradient() -> Gradient:
            raise UnsupportedError("a second derivative in a parameter is not known")

        generator = Generator("primitive", self._name(), gradient=gradient, enclose=enclose)
        generator.value = acb(random.Random(f"{self._seed} {len(self.field.tower)}").uniform(0.2, 0.9))
        return self.field.adjoin(generator)

    def _integral(self, node: sympy.Integral) -> Element:
        """An indefinite one may have any value at the anchor, and so may its derivatives in the constants."""
        *inner, (variable, *limits) = node.limits
        body = sympy.Integral(node.function, *inner) if inner else node.function
        end = limits[-1] if limits else variable
        upper, key = self(end), sympy.Tuple(body.subs(variable, _BOUND), *limits[:-1])
        if any(isinstance(symbol, jet.JetSymbol) for symbol in key.free_symbols):
            raise UnsupportedError("an integrand depends on the point")
        for other, limit, known in self._integrals:
            if other == key and (limit - upper).is_zero():
                return known

        @cache
        def gradient() -> Gradient:
            integrand = self(at(body, {variable: end}) if limits else body)
            entries = [integrand * upper.diff(axis) for axis in self.field.axes]
            for axis, constant in enumerate(self._constants, 3):
                if key.has(constant):
                    entries[axis] += self._opaque(None)
            return entries

        def enclose() -> acb:
            # The mean value theorem, on balls that hold the pieces of the path.
            low, high = self(limits[0]).ball(), upper.ball()
            point = {name: self(name).ball() for name in body.free_symbols - {variable}}
            step = (high - low) / _PIECES
            pieces = ((low + n * step).union(low + (n + 1) * step) for n in range(_PIECES))
            return step * sum(enclosure(body, {**point, variable: piece}) for piece in pieces)

        element = self._opaque(None)
        generator = self.field.tower[element.generators()[0]]
        generator.gradient = gradient
        self._integrals.append((key, upper, element))
        if limits[:-1]:
            generator.enclose, generator.value = enclose, enclose()
        return element

    def _root(self, node: Root) -> Element:
        """The zero that sampling follows too. Its derivatives are those of an implicit function."""
        field, level, slope = self.field, node.polynomial, node.polynomial.diff(Z)
        names = {name: self(name) for name in sympy.ordered(node.free_symbols)}
        start = Evaluator(self._seed)(node, {name: value.ball().mid() for name, value in names.items()})

        def enclose() -> acb:
            point = {name: value.ball() for name, value in names.items()}
            return zero_near(
                lambda z: enclosure(level, {**point, Z: z}), lambda z: enclosure(slope, {**point, Z: z}), start
            )

        def gradient() -> Gradient:
            slopes = {name: -inner(level.diff(name)) / inner(slope) for name, u in names.items() if not u.is_constant()}
            return [field.total(u * names[name].diff(axis) for name, u in slopes.items()) for axis in field.axes]

        root = field.adjoin(Generator("primitive", node, gradient=gradient, enclose=enclose))
        if not root.ball().is_finite():
            raise UnsupportedError("no zero of an implicit function was enclosed")
        inner = self.with_values({**self._bindings, Z: root})
        self.constraints.append(inner(level))
        return root


def _is_bound(node: sympy.Basic) -> bool:
    return any(symbol == Z or isinstance(symbol, Bound) for symbol in node.free_symbols)


def _square_of(root: Root) -> sympy.Expr | None:
    terms = coefficients(root.polynomial, Z) or []
    return -terms[0] / terms[2] if len(terms) == 3 and terms[1] == 0 else None


def _is_turn(term: sympy.Expr) -> bool:
    return bool((2 * term / sympy.pi).is_Integer)


def _height(call: sympy.Expr) -> sympy.Expr:
    return sympy.Add(*(spread(leaf).as_coeff_Add()[0] for leaf in leaves(call)[:-1]))


def _in_slots(call: sympy.Expr) -> sympy.Expr:
    slots = iter(_SLOTS)
    return call.func(*([next(slots) for _ in u] if isinstance(u, sympy.Tuple) else next(slots) for u in call.args))


def _are_same(first: Sequence[Element], second: Sequence[Element], function: type) -> bool:
    orders = [first]
    if function is sympy.hyper and len(first) == 4:
        orders.append([first[1], first[0], *first[2:]])
    return len(first) == len(second) and any(
        all((u - v).is_zero() for u, v in zip(order, second, strict=True)) for order in orders
    )


def _enclosed(formula: sympy.Expr, arguments: Mapping[sympy.Expr, Element]) -> acb:
    return enclosure(formula, {slot: u.ball() for slot, u in arguments.items()})


def _slope(formula: sympy.Expr, arguments: Mapping[sympy.Expr, Element], slot: sympy.Expr) -> acb:
    """The derivative in a parameter, in which our functions have only poles. Cauchy's estimate bounds the error."""
    point = {name: u.ball() for name, u in arguments.items()}
    radius, step = arb(2) ** -30, arb(2) ** -70
    ahead, behind, around = (
        enclosure(formula, {**point, slot: value})
        for value in (point[slot] + step, point[slot] - step, disc(point[slot], radius))
    )
    if not around.is_finite():
        return UNKNOWN
    return disc((ahead - behind) / (2 * step), (2 * abs(around) * step**2 / radius**3).upper())
