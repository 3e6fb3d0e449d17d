"""Balls that hold the true value of an expression, on principal branches (Arb, in python-flint)."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from functools import reduce

import sympy
from flint import acb, arb

from odebridge.core.algebra.balls import UNKNOWN
from odebridge.core.special.catalogue import meaning, record_of
from odebridge.core.symbolic.jet import Arbitrary

_SAME = "exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh atanh"
_ELEMENTARY: dict[type, Callable[..., acb]] = {
    **{getattr(sympy, name): getattr(acb, name) for name in _SAME.split()},
    sympy.Abs: lambda z: acb(abs(z)),
    sympy.sign: acb.sgn,
}
_NUMBERS: dict[sympy.Basic, Callable[[], acb | arb]] = {
    sympy.I: lambda: acb(0, 1),
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
    sympy.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
}


class Enclosed(sympy.AtomicExpr):
    """A constant that computes its own ball."""

    def ball(self) -> acb:
        raise NotImplementedError


def on_balls(function: type) -> Callable[..., acb] | None:
    record = record_of(function)
    return record.value if record else _ELEMENTARY.get(function)


def combined(node: sympy.Basic, value: Callable[[sympy.Basic], acb]) -> acb | None:
    """The ball for a node, from the `value` of each part; or None if FLINT has no such operation."""
    if node.is_Rational:
        return acb(node.p) / int(node.q)
    if node.is_Add or node.is_Mul:
        return reduce(operator.add if node.is_Add else operator.mul, map(value, node.args))
    if node.is_Pow and node.exp.is_Rational:
        return value(node.base).root(int(node.exp.q)) ** int(node.exp.p)
    if node.is_Pow:
        return value(node.base) ** value(node.exp)
    if node in _NUMBERS:
        return acb(_NUMBERS[node]())
    if isinstance(node, Enclosed):
        return node.ball()
    if isinstance(node, Arbitrary):
        known = meaning(node)
        return None if known is None else value(known)
    if (function := on_balls(node.func)) is None:
        return None
    return function(*(list(map(value, part)) if isinstance(part, sympy.Tuple) else value(part) for part in node.args))


def enclosure(expression: sympy.Expr, point: Mapping[sympy.Basic, acb]) -> acb:
    """At the working precision. It is `UNKNOWN` if a part has no value.

    >>> enclosure(4 * sympy.atan(sympy.Symbol("x")) - sympy.pi, {sympy.Symbol("x"): acb(1)}).contains(0)
    True
    """
    known: dict[sympy.Basic, acb] = dict(point)

    def visit(node: sympy.Basic) -> acb:
        if node not in known:
            found = combined(node, visit)
            known[node] = UNKNOWN if found is None else found
        return known[node]

    return visit(expression)
