"""Sundman's change of time, dx = yᵏ dT, where it leaves a linear equation with constant coefficients for x(T).

For y'' = A y'²/y + B(x, y) y' + C(x, y) with a constant A, the third derivative of x in T loses its term in y'² if
k = (1 − A)/2, and the fourth if k = 2(1 − A)/3. So y'' = (a x + b)/√y and y'' = (a x² + b x + c) y^(−5/3) are solved.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import coefficients, factored, shortest
from odebridge.core.expressions.tidying import tidy
from odebridge.core.first_order.constraints import constrained, renamed
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import Equations, along
from odebridge.core.symbolic.jet import p, x, y
from odebridge.core.symbolic.relation import Constant, Relation, T, at
from odebridge.core.symbolic.trees import differentiated

_ONE = dict.fromkeys((x, y, p), sympy.S.One)


def linear_in_time(f: sympy.Expr, k: sympy.Expr, order: int) -> sympy.Expr | None:
    """The derivative of x of this order in T, if it is linear in x and its first two, written as y, p and q.

    >>> linear_in_time(-(p**2) / y - x / y**2, sympy.S.One, 3)
    -y
    """
    rates = [x]
    for _ in range(order):
        rates.append(y**k * along(f, rates[-1]))
    rest, total = rates[-1], sympy.S.Zero
    for n, name in ((2, p), (1, y), (0, x)):
        weight = differentiated(rest, name) / differentiated(rates[n], name)
        if not all(vanishes(differentiated(weight, u)) for u in (x, y, p)):
            return None
        weight = factored(at(weight, _ONE))
        rest, total = rest - weight * rates[n], total + weight * jet.derivative(n)
    return total + factored(at(rest, _ONE))


def changes_of_time(f: sympy.Expr) -> Iterator[tuple[sympy.Expr, sympy.Basic]]:
    """Each k that serves, with the linear equation."""
    terms = coefficients(f, p) or []
    if 0 < len(terms) <= 3 and not (A := factored(y * sympy.Add(*terms[2:]))).has(x, y) and A != 1:
        for order, k in ((3, (1 - A) / 2), (4, 2 * (1 - A) / 3)):
            if (top := linear_in_time(f, k, order)) is not None:
                yield k, Equations.solved([order], [top])


class Sundman(Method):
    name = "Sundman's change of time"
    scope = "with `dx = y^k*dT`, the equation for `x(T)` is linear, of third or fourth order"
    source = "Sundman (1913)"

    def applies(self, task: Task, view: View) -> bool:
        return task.best is None and view.f.has(x) and view.f.has(y)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        for k, linear in changes_of_time(view.f):
            for relation in task.solved(linear).relations:
                yield from map(Family, _curves(at(relation.right, {x: T}), k, view.f))


def _curves(general: sympy.Expr, k: sympy.Expr, f: sympy.Expr) -> Iterator[list[Relation]]:
    """The solutions among these x(T). At fourth order the equation itself fixes a constant."""
    options = [[X] if len(X.atoms(Constant)) == 2 else constrained(X, _error(X, k, f)) for X in _unshifted(general)]
    for branches in zip(*options, strict=False):
        yield [_curve(renamed(X), k) for X in branches]


def _curve(X: sympy.Expr, k: sympy.Expr) -> Relation:
    speed = differentiated(X, T)
    return Relation(sympy.Tuple(x, y), sympy.Tuple(X, shortest(speed, tidy(speed)) ** (1 / k)))


def _unshifted(X: sympy.Expr) -> list[sympy.Expr]:
    """A shift of T moves no curve. So it may remove a phase, the size of an exponential, or a power of T."""
    parts = {name: differentiated(X, name) for name in Relation(x, X).constants}
    for name, part in parts.items():
        if part.has(sympy.sin):
            return [at(X, {name: sympy.S.Zero})]
    for name, part in parts.items():
        if part.has(sympy.exp):
            return [at(X, {name: side}) for side in (sympy.S.One, sympy.S.NegativeOne)]
    return [at(X, {sorted(parts, key=lambda name: sympy.degree(parts[name], T))[-2]: sympy.S.Zero})]


def _error(X: sympy.Expr, k: sympy.Expr, f: sympy.Expr) -> sympy.Expr:
    """At T = 0, between the third derivative and what the equation makes of the lower ones."""
    place, speed, second, third = (at(differentiated(X, T, n), {T: sympy.S.Zero}) for n in range(4))
    wanted, w = k * y ** (3 * k - 2) * ((2 * k - 1) * p**2 + y * f), sympy.Dummy(positive=True)
    wanted = sympy.expand(at(wanted, {y: w ** (1 / k), p: second * w ** (1 / k - 2) / k}))
    return at(wanted, {w: speed, x: place}) - third


METHOD = Sundman()
