"""The point and the slope at which a solution starts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import sympy

from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.numerics import sign, typical
from odebridge.core.expressions.rational import factored
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import state_of
from odebridge.core.symbolic.relation import Values, anchored, at, is_finite
from odebridge.core.symbolic.trees import differentiated


class Start(NamedTuple):
    x: sympy.Expr
    y: sympy.Expr
    p: sympy.Expr

    @property
    def point(self) -> dict[sympy.Expr, sympy.Expr]:
        return {jet.x: self.x, jet.y: self.y, jet.p: self.p}

    @property
    def line(self) -> sympy.Expr:
        return self.y + self.p * (jet.x - self.x)

    def tangent(self, X: sympy.Expr, Y: sympy.Expr) -> dict[sympy.Expr, sympy.Expr]:
        """Other coordinates and their slope, as functions of x along the tangent at the start."""
        values = (at(u, {jet.y: self.line, jet.p: self.p}) for u in (X, Y, slope(X, Y)))
        return dict(zip((jet.x, jet.y, jet.p), values, strict=True))

    def with_signs(self, f: sympy.Expr) -> sympy.Expr:
        """f with each absolute value as it is at the start or, if it is zero there, just after."""

        def resolved(call: sympy.Expr) -> sympy.Expr:
            u = call.args[0]
            rate = u.diff(jet.x) + jet.p * u.diff(jet.y) + f * u.diff(jet.p)
            side = sign(at(u, self.point)) or sign(at(rate, self.point))
            if not side:
                return call
            return side * (u if isinstance(call, sympy.Abs) else sympy.S.One)

        return f.replace(lambda node: isinstance(node, sympy.Abs | sympy.sign) and node.has(jet.JetSymbol), resolved)

    def mapped(self, X: sympy.Expr, Y: sympy.Expr) -> Start | None:
        """The start in other coordinates, or None if it is singular there."""
        image = [at(anchored(u, self.point), self.point) for u in (X, Y, slope(X, Y))]
        return Start(*map(factored, image)) if all(map(is_finite, image)) else None


def slope(X: sympy.Expr, Y: sympy.Expr) -> sympy.Expr:
    """dY/dX along a curve."""
    return factored(
        (differentiated(Y, jet.x) + jet.p * differentiated(Y, jet.y))
        / (differentiated(X, jet.x) + jet.p * differentiated(X, jet.y))
    )


def stated(conditions: Sequence[sympy.Expr]) -> dict[jet.Value, sympy.Expr]:
    """The values that the conditions give one by one, as y(0) = 1 does."""
    values = {}
    for condition in conditions:
        if len(held := condition.atoms(jet.Value)) == 1:
            (value,), unknown = held, sympy.Dummy()
            if len(found := solved(condition.xreplace({value: unknown}), sympy.S.Zero, unknown)) == 1:
                values[value] = found[0]
    return values


def start_of(conditions: Sequence[sympy.Expr]) -> Start | None:
    """The start of an equation of second order, if the conditions are y and y' at one point.

    >>> start_of([jet.Value.of(0, 0) - 1, 2 * jet.Value.of(0, 1) - 1])
    Start(x=0, y=1, p=1/2)
    """
    point = initial_point(sympy.S.Zero, conditions)
    return None if point is None else Start(point[jet.x], point[jet.y], point[jet.p])


def values_in(conditions: Sequence[sympy.Expr]) -> list[jet.Value]:
    return list(sympy.ordered(sympy.Tuple(*conditions).atoms(jet.Value)))


def points_of(conditions: Sequence[sympy.Expr]) -> list[sympy.Expr]:
    """Where something is given: from left to right for typical values, but with a finite point first."""
    points = dict.fromkeys(value.point for value in values_in(conditions))
    return sorted(points, key=lambda x: float(typical(x).real) if is_finite(x) else float("inf"))


def side_at(point: sympy.Expr, conditions: Sequence[sympy.Expr]) -> int:
    """From which side a limit at the point is taken: from the left, or −1, if nothing is given to its right."""
    others = [other for other in points_of(conditions) if other != point]
    if not is_finite(point):
        return -int(sympy.sign(point))
    return -1 if others and all(other == -sympy.oo or sign(point - other) > 0 for other in others) else 1


def origin_of(conditions: Sequence[sympy.Expr]) -> sympy.Expr:
    """The first finite point at which something is given; with none, some point on the way to infinity."""
    first, *others = points_of(conditions)
    return first if is_finite(first) else sympy.Rational(37, 100) * (1 if others else sympy.sign(first))


def initial_point(f: sympy.Basic, conditions: Sequence[sympy.Expr]) -> Values | None:
    """x, and the value of each unknown and lower derivative, if the conditions are just these at one point."""
    values, state = stated(conditions), state_of(f)
    places = {value.point for value in values}
    if not len(conditions) == len(values) == len(state) or len(places) != 1 or not is_finite(x := places.pop()):
        return None
    point = given_at(x, values)
    return point if all(name in point for name in state) else None


def given_at(x: sympy.Expr, known: Mapping[jet.Value, sympy.Expr]) -> Values:
    """The point, and those of the `stated` values that are at it."""
    return {jet.x: x, **{v.coordinate: given for v, given in known.items() if v.point == x}}
