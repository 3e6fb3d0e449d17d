"""Functions of x and y from their gradients, by the parallel Risch method of Norman and Moore.

The integral is sought as a fraction plus constant multiples of logarithms, with denominators that the
gradient suggests. Where there is none, the quadrature becomes a new generator of the field.
"""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import sympy

from odebridge.core import elementary, jet, linear
from odebridge.core.errors import UnsupportedError
from odebridge.core.expression import to_sympy
from odebridge.core.composition import as_function
from odebridge.core.field import Element, Generator, collect
from odebridge.core.radicals import positive

_MOST_MONOMIALS = 700
_BOUND = sympy.Symbol("_a")


def gradient_along_solutions(rate: Element) -> tuple[Element, Element] | None:
    """(u_x, u_y) for a function u of x and y with u_x + p u_y = rate, or None if there is no such function."""
    field = rate.field
    rate = field.simplified(rate)
    along_y = field.simplified(rate.diff(2))
    along_x = field.simplified(rate - field.p * along_y)
    closed = along_y.diff(2).is_zero() and (along_x.diff(1) - along_y.diff(0)).is_zero()
    return (along_x, along_y) if closed else None


def integral(gradient: Sequence[Element]) -> Element:
    """A function with this gradient in x and y, which must be closed."""
    found = closed_form(gradient)
    return _quadrature(gradient) if found is None else found


def closed_form(gradient: Sequence[Element], axes: Sequence[int] = (0, 1)) -> Element | None:
    """An elementary function whose derivatives along `axes` are `gradient`, or None if none is found."""
    field = gradient[0].field
    if all(entry.is_zero() for entry in gradient):
        return field.coerce(0)
    denominator, poles = _poles(gradient)
    candidates: list[Element] = []
    basis = [[pole.diff(axis) / pole for axis in axes] for pole in poles]
    for more in ((), _fractions(gradient, denominator), _inverse_functions(gradient, poles, axes)):
        candidates += (more := list(more))
        basis += [[candidate.diff(axis) for axis in axes] for candidate in more]
        if (more or not candidates) and (found := linear.coefficients(gradient, basis)) is not None:
            terms = (
                constant * (elementary.log(positive(function)) if at < len(poles) else function)
                for at, (constant, function) in enumerate(zip(found, [*poles, *candidates], strict=True))
                if not constant.is_zero()
            )
            return field.simplified(field.total(terms))
    return None


def _poles(gradient: Sequence[Element]) -> tuple[Element, list[Element]]:
    """A denominator for the integral, and the irreducible factors whose logarithms it may hold."""
    field = gradient[0].field
    denominator, poles = field.coerce(1), []
    for factor, multiplicity in field.common_denominator([entry.parts for entry in gradient]).factor()[1]:
        pole = field.polynomial(factor)
        if pole.is_constant():
            continue
        index = field.index_of(pole)
        kind = None if index is None else field.tower[index].kind
        denominator *= pole ** (int(multiplicity) - (kind not in ("exp", "root")))
        poles += [pole] * (kind != "exp")
    return denominator, poles


def _fractions(gradient: Sequence[Element], denominator: Element) -> Iterator[Element]:
    """Monomials over the denominator, of degree up to one more than the gradient's."""
    field = denominator.field
    used = {index for entry in gradient for index in entry.generators()}
    used.update(index for base in (field.x, field.y) for index in field.in_finest_roots(base).generators())
    indices = [index for index in sorted(used) if index != 2 and not field.tower[index].is_constant]
    slots = list(map(field.slot, indices))

    def excess(element: Element, chosen: Sequence[int]) -> int:
        num, den = (max(int(sum(m[slot] for slot in chosen)) for m in part.monoms()) for part in element.parts)
        return num - den

    def bound(chosen: Sequence[int], more: int) -> int:
        largest = max(excess(entry, chosen) for entry in gradient if not entry.is_zero())
        return excess(denominator, chosen) + max(largest + more, 0)

    def headroom(index: int) -> int:
        generator = field.tower[index]
        return generator.degree if generator.kind == "root" else int(generator.kind != "exp")

    bounds = [
        field.tower[index].degree - 1 if field.is_algebraic(index) else bound([slot], headroom(index))
        for index, slot in zip(indices, slots, strict=True)
    ]
    total = bound(slots, max(map(headroom, indices))) + sum(map(field.is_algebraic, indices))
    box = (powers for powers in itertools.product(*(range(n + 1) for n in bounds)) if sum(powers) <= total)
    for powers in sorted(itertools.islice(box, _MOST_MONOMIALS), key=sum):
        factors = (field.generator(index) ** n for index, n in zip(indices, powers, strict=True))
        yield math.prod(factors, start=1 / denominator)


def _inverse_functions(gradient: Sequence[Element], poles: Sequence[Element], axes: Sequence[int]) -> Iterator[Element]:
    """Arctangents and logarithms that go with quadratic poles and radicands, and the field's own primitives."""
    field = gradient[0].field
    used = {index for entry in gradient for index in entry.generators()}
    roots = [index for index in sorted(used) if field.is_algebraic(index) and field.tower[index].degree == 2]
    quadratics = [*((pole, None) for pole in poles), *((field.tower[at].arguments[0], at) for at in roots)]
    for quadratic, root in quadratics:
        for index in quadratic.generators():
            parts = collect(quadratic.parts[0], [field.slot(index)])
            if field.tower[index].is_constant or max(parts) != (2,):
                continue
            c, b, a = (field.polynomial(parts.get((n,), field.ring.constant(0))) for n in range(3))
            slope = 2 * a * field.generator(index) + b
            square = b * b - 4 * a * c if root is None else 4 * a * quadratic
            sign = -1 if elementary.sign_at_anchor(square) < 0 else 1
            if all(n % 2 == 0 or base.is_constant() or root is not None for base, n in elementary.factors(square * sign)[0]):
                width = elementary.power(square * sign, Fraction(1, 2))
                if sign < 0:
                    yield elementary.arctan(slope / width)
                else:
                    yield elementary.log(positive((slope + width) / (slope - width if root is None else 1)))
                break


def _quadrature(gradient: Sequence[Element]) -> Element:
    """Unevaluated integrals in one variable: x, y, or a function that the gradient suggests."""
    field = gradient[0].field
    for axis in (0, 1):
        part = field.coerce(0) if gradient[0].diff(1).is_zero() else closed_form([gradient[axis]], [axis])
        if part is not None:
            rest = [field.simplified(gradient[at] - part.diff(at)) for at in (0, 1)]
            return part + _single(rest[0], field.x) + _single(rest[1], field.y)
    for variable in _first_integrals(gradient):
        axis = int(variable.diff(0).is_zero())
        with contextlib.suppress(UnsupportedError):
            return _single(gradient[axis] / variable.diff(axis), variable)
    raise UnsupportedError("a quadrature has no closed form, and cannot be written in one variable")


def _first_integrals(gradient: Sequence[Element]) -> Iterator[Element]:
    """Functions whose gradient is parallel to the given one, among the pieces that it is built from."""
    field = gradient[0].field
    pieces = [*_poles(gradient)[1], field.x, field.y]
    for index in {index for entry in gradient for index in entry.generators()}:
        pieces += [argument for argument in field.tower[index].arguments if not argument.is_constant()]
    for candidate in [*pieces, *(a / b**n for a, b in itertools.combinations(pieces, 2) for n in (1, -1, 2, -2))]:
        parallel = (candidate.diff(0) * gradient[1] - candidate.diff(1) * gradient[0]).is_zero()
        if parallel and not candidate.is_constant():
            yield candidate


def _single(integrand: Element, variable: Element) -> Element:
    """The integral of a function of `variable`."""
    field = integrand.field
    gradient = [integrand * variable.diff(axis) for axis in range(3)]
    if (found := closed_form(gradient[:2])) is not None:
        return found
    function = as_function(integrand, [variable])
    upper = to_sympy(variable)
    if upper in (jet.x, jet.y):
        expression = sympy.Integral(function(upper), upper)
    else:
        expression = sympy.Integral(function(_BOUND), (_BOUND, upper))
    known = field.find(expression)
    return known or field.adjoin(Generator("primitive", expression, field.sample(expression), (), lambda: gradient))
