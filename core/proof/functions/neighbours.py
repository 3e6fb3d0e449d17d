"""Contiguous relations: the special functions that a derivative brings in, in terms of F and F'."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from functools import cache

import sympy

from odebridge.core.expressions.rational import factored
from odebridge.core.special.catalogue import HIGHER, record_of

_NEIGHBOURS = 4


def leaves(call: sympy.Expr) -> list[sympy.Expr]:
    return [leaf for part in call.args for leaf in (part if isinstance(part, sympy.Tuple) else [part])]


@cache
def neighbours(call: sympy.Expr) -> list[sympy.Expr]:
    """The call, and those that its derivatives bring in."""
    record, found = record_of(call.func), [call]
    for _ in range(_NEIGHBOURS if record is not None and record.equation is not None else 0):
        (following,) = _slope(found[-1]).atoms(*HIGHER) - {found[-1]}
        found.append(following)
    return found


@cache
def weights(call: sympy.Expr, place: int) -> tuple[sympy.Expr, sympy.Expr]:
    """The A and B for which the neighbour in this place is A·F + B·F'."""
    record, z = record_of(call.func), leaves(call)[-1]
    if record is None or record.equation is None or not place:
        return sympy.S.One, sympy.S.Zero
    (a, b), (A, B) = record.equation(*call.args), weights(call, place - 1)
    last, following = neighbours(call)[place - 1 : place + 1]
    # last' = own·last + other·following, and last' = (A' + B b)·F + (A + B' + B a)·F'.
    own, other = (_slope(last).xreplace({last: sympy.S(n), following: sympy.S(1 - n)}) for n in (1, 0))
    return factored((A.diff(z) + B * b - own * A) / other), factored((A + B.diff(z) + B * a - own * B) / other)


@cache
def _slope(call: sympy.Expr) -> sympy.Expr:
    """The derivative, through the call itself and one other."""
    record, z = record_of(call.func), leaves(call)[-1]
    if record is None or record.recurrence is None:
        return call.diff(z)
    order, (sign, side) = call.args[0], record.recurrence
    lower = side * (call.func(order + 1, z) - sign * 2 * order * call / z)
    return call.diff(z).xreplace({call.func(order - 1, z): lower})


@cache
def highest_derivative(call: sympy.hyper) -> list[sympy.Expr]:
    """Its weights on F, F', …, from θ Π(θ + b − 1) F = z Π(θ + a) F, where θ = z d/dz (DLMF 16.8.3)."""
    z = call.argument

    def product(shifts: Iterable[sympy.Expr]) -> list[sympy.Expr]:
        found = [sympy.S.One]
        for shift in shifts:
            rows = itertools.zip_longest(found, [0, *found], fillvalue=sympy.S.Zero)
            found = [z * (own.diff(z) + lower) + shift * own for own, lower in rows]
        return found

    sides = itertools.zip_longest(product([0, *(b - 1 for b in call.bq)]), product(call.ap), fillvalue=0)
    *lower, top = (left - z * right for left, right in sides)
    return [factored(-u / top) for u in lower]
