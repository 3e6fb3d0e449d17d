"""Emden and Fowler's equation y'' = A xⁿ yᵐ, by Zaitsev's discrete group, which changes the exponents.

The map x → 1/x, y → y/x takes n to −n − m − 3. For m = −1/2, the power xⁿ⁺¹ as a function of y' satisfies such an
equation with the exponents 1 and −n/(n + 1); and conversely for n = 1. These steps lead to finitely many equations.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import sympy

from odebridge.core.expressions.rational import factored, radical
from odebridge.core.expressions.tidying import tidy
from odebridge.core.first_order.ways.classical import with_split_powers
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.methods.second.parameter import inverses
from odebridge.core.solutions.methods.second.sundman import changes_of_time
from odebridge.core.solutions.methods.target import targets
from odebridge.core.solutions.views import View
from odebridge.core.symbolic.jet import p, x, y
from odebridge.core.symbolic.relation import Relation, T, anchored, at
from odebridge.core.symbolic.trees import differentiated

_POINT = sympy.Tuple(x, y)


class Member(NamedTuple):
    """An equation of the orbit. `point` is the first one's x and y, in terms of the x, y and p of this one."""

    A: sympy.Expr
    n: sympy.Expr
    m: sympy.Expr
    point: sympy.Tuple = _POINT

    @property
    def f(self) -> sympy.Expr:
        return self.A * x**self.n * y**self.m

    def neighbours(self) -> Iterator[Member]:
        A, n, m, point = self
        yield Member(A, -n - m - 3, m, at(point, {x: 1 / x, y: y / x, p: y - x * p}))
        if 2 * m == -1 and n != -1:
            old = {x: y ** (1 / (n + 1)), y: (A * p / (n + 1)) ** 2, p: x}
            yield Member((n + 1) / (2 * A**2), sympy.S.One, -n / (n + 1), at(point, old))
        if n == 1 and m != -1:
            k = radical(1 / (2 * A * (m + 1)), 3)
            old = {x: k * p, y: x ** (1 / (m + 1)), p: sympy.sqrt(y) / (k * (m + 1))}
            yield Member(sympy.S.One, -m / (m + 1), -sympy.S.Half, at(point, old))


def orbit(f: sympy.Expr) -> list[Member]:
    """The nearest first; or nothing, for another kind of equation.

    >>> [(member.n, member.m) for member in orbit(x / y**2)]
    [(1, -2), (-2, -2), (-2, -1/2), (-1/2, -1/2), (1, 1), (-5, 1)]
    """
    if f == 0 or f.has(p):
        return []
    n, m = (factored(name * differentiated(f, name) / f) for name in (x, y))
    if not (n.is_Rational and m.is_Rational):
        return []
    found = [Member(at(f, {x: sympy.S.One, y: sympy.S.One}), n, m)]
    for member in found:
        found += [other for other in member.neighbours() if all(other[1:3] != seen[1:3] for seen in found)]
    return found


def _curve(relation: Relation) -> tuple[sympy.Expr, sympy.Expr] | None:
    if relation.is_parametric:
        return relation.right[0], relation.right[1]
    if relation.is_explicit:
        return T, at(relation.right, {x: T})
    level = relation.left - relation.right
    return None if (rate := differentiated(level, x)).has(x, y) else (at(-level / rate, {x: sympy.S.Zero, y: T}), T)


class EmdenFowler(Method):
    name = "a discrete symmetry"
    scope = "`y'' = A*x^n*y^m` leads to one that is linear, lacks `x`, or yields to Sundman's change"
    source = "Polyanin and Zaitsev, 2.3.1"
    is_last_resort = True
    seconds = None

    def applies(self, task: Task, view: View) -> bool:
        return not task.is_auxiliary and view.f.has(x) and view.f.has(y) and not task.conditions

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        for base in (view, *targets(task)):
            members = orbit(base.f)
            timed = (u for u in members if u.n != 0 and any(changes_of_time(u.f)))
            if (member := next(itertools.chain(timed, (u for u in members[1:] if u.n == 0 or u.m == 1)), None)) is None:
                continue
            for curve in filter(None, map(_curve, task.solved(member.f).relations)):
                # An integral may come to stand in both coordinates, where it must have the same constant.
                X, Y = (anchored(u, {T: sympy.S.One}) for u in curve)
                u, v = at(
                    member.point, {x: X, y: Y, p: tidy(with_split_powers(differentiated(Y, T) / differentiated(X, T)))}
                )
                for point in itertools.islice(inverses(base), 2):
                    yield Family([Relation(_POINT, at(point, {x: u, y: v}))])
            return


METHOD = EmdenFowler()
