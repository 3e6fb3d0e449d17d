"""Lowering the order of a nonlinear equation y⁽ⁿ⁾ = f, with its initial values (Kamke, part A, §23).

Each function yields branches of the solution, and nothing if it does not apply.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence

import sympy

from odebridge.core.expressions.isolation import exponential, solved
from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.higher_order.lowering import Solver, explicit, lowered, moved, primitive
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import Equations, along, orders_of, state_of, values_of
from odebridge.core.symbolic.relation import C1, Relation, T, Values, at, constants, size

Reduction = Callable[[sympy.Basic, Solver, Values | None], Iterator[Relation]]


def _total(u: sympy.Expr) -> sympy.Expr:
    """The derivative in x of a function on the jet space."""
    places = {name: place for name in u.free_symbols if (place := jet.place(name))}
    return u.diff(jet.x) + sympy.Add(*(jet.derivative(k + 1) * u.diff(name) for name, (k, _) in places.items()))


def _parts(f: sympy.Basic) -> tuple[int, sympy.Expr]:
    return orders_of(f)[0], (values_of(f) or ())[0]


def _transformed(f: sympy.Basic, old: Sequence[sympy.Expr], X: sympy.Expr, order: int) -> sympy.Basic:
    """The new equation, of this order, where x is X and y, y', …, y⁽ⁿ⁾ are `old` in the new jet."""
    value = at(_parts(f)[1], {jet.x: X, **dict(zip(state_of(f), old, strict=False))})
    top = jet.derivative(order)
    return Equations.solved([order], [factored((value - old[-1].xreplace({top: sympy.S.Zero})) / old[-1].diff(top))])


def _carried(f: sympy.Basic, start: Values | None, X: sympy.Expr, Y: sympy.Expr, order: int) -> Values | None:
    """The start of the equation of this order for Y as a function of X."""
    if start is None:
        return None
    values = itertools.accumulate(range(order - 1), lambda u, _: factored(along(f, u) / along(f, X)), initial=Y)
    return moved(start, {jet.x: X, **{jet.derivative(k): u for k, u in enumerate(values)}})


def without_y(f: sympy.Basic, solve: Solver, start: Values | None) -> Iterator[Relation]:
    """An equation for y', and a quadrature. If that gives x in terms of y', the curve has y' for its parameter."""
    order, value = _parts(f)
    if value.has(jet.y):
        return
    lower = _transformed(f, [jet.y, *map(jet.derivative, range(order))], jet.x, order - 1)
    last = constants(order)[-1]
    for relation in lowered(solve, lower, _carried(f, start, jet.x, jet.p, order - 1)):
        if relation.is_explicit:
            yield Relation(jet.y, primitive(relation.right, start, last) + (start[jet.y] if start else 0))
        elif start is None and not relation.is_parametric:
            for X in solved(*relation, jet.x):
                Y = antiderivative(tidy(jet.y * X.diff(jet.y)), jet.y) + last
                yield Relation(sympy.Tuple(jet.x, jet.y), at(sympy.Tuple(X, Y), {jet.y: T}))


def without_x(f: sympy.Basic, solve: Solver, start: Values | None) -> Iterator[Relation]:
    """An equation for y' as a function of y, and then a separable one."""
    order, value = _parts(f)
    if value.has(jet.x):
        return
    old = [jet.x, *itertools.accumulate(range(order - 1), lambda u, _: jet.y * _total(u), initial=jet.y)]
    lower = _transformed(f, old, jet.x, order - 1)
    for (slope,) in explicit(lowered(solve, lower, _carried(f, start, jet.y, jet.p, order - 1))):
        first = Equations.solved([1], [at(slope, {jet.x: jet.y})])
        yield from lowered(solve, first, moved(start, {jet.y: jet.y}), order - 1)


def homogeneous(f: sympy.Basic, solve: Solver, start: Values | None) -> Iterator[Relation]:
    """Where multiples of solutions are solutions: an equation for y'/y."""
    order, value = _parts(f)
    if not vanishes(sympy.Add(*(name * value.diff(name) for name in state_of(f))) - value):
        return
    old = list(itertools.accumulate(range(order), lambda u, _: _total(u) + jet.y * u, initial=sympy.S.One))
    lower = _transformed(f, old, jet.x, order - 1)
    for (rate,) in explicit(lowered(solve, lower, _carried(f, start, jet.x, jet.p / jet.y, order - 1))):
        scale = start[jet.y] if start else constants(order)[-1]
        yield Relation(jet.y, scale * exponential(primitive(rate, start, 0)))


def scaling(f: sympy.Basic, solve: Solver, start: Values | None) -> Iterator[Relation]:
    """Where y scales as xᵏ: the equation for y/xᵏ as a function of ln x lacks its variable."""
    (order, value), state = _parts(f), list(enumerate(state_of(f)))
    if not value.has(jet.x):
        return
    in_y = factored(sympy.Add(*(name * value.diff(name) for _, name in state)) - value)
    in_x = factored(jet.x * value.diff(jet.x) + order * value - sum(n * name * value.diff(name) for n, name in state))
    k = in_x if in_x == 0 else factored(-in_x / in_y) if in_y != 0 else jet.x
    if k.has(jet.JetSymbol):
        return
    # At x = 1, where nothing is lost.
    old = list(itertools.accumulate(range(order), lambda u, n: _total(u) + (k - n) * u, initial=jet.y))
    new = _transformed(f, old, sympy.S.One, order)
    for relation in lowered(solve, new, _carried(f, start, sympy.log(jet.x), jet.y / jet.x**k, order)):
        if relation.is_explicit:
            yield Relation(jet.y, jet.x**k * at(relation.right, {jet.x: sympy.log(jet.x)}))
        elif not relation.is_parametric:
            yield relation.at({jet.x: sympy.log(jet.x), jet.y: jet.y / jet.x**k})


def exact(f: sympy.Basic, solve: Solver, start: Values | None) -> Iterator[Relation]:
    """A first integral, set equal to a constant, is an equation of lower order."""
    order, state = _parts(f)[0], state_of(f)
    begun = moved(start, {name: name for name in state[:-1]})
    for level in sorted(first_integrals(f), key=size):
        values = solved(level, at(level, start) if start else C1, state[-1], start)
        if found := [u for value in values for u in lowered(solve, Equations.solved([order - 1], [value]), begun, 1)]:
            yield from found
            return


def first_integrals(f: sympy.Basic) -> Iterator[sympy.Expr]:
    """Where the equation, with or without its denominator, is a derivative once it is multiplied by a coordinate
    or divided by one.

    >>> next(first_integrals(Equations.solved([3], [-jet.y * jet.q - jet.p**2])))
    p*y + q
    """
    (order, value), state = _parts(f), state_of(f)
    simple = [1, *(name**n for name in (*state, jet.x) for n in (1, -1))]
    for factor, below in itertools.product(simple, dict.fromkeys([sympy.denom(factored(value)), 1])):
        rest = factored(factor * below * (jet.derivative(order) - value))
        # Euler's operator annuls just the derivatives.
        euler = sympy.S.Zero
        for k in range(order, -1, -1):
            euler = rest.diff(jet.derivative(k)) - _total(euler)
        if not vanishes(euler):
            continue
        level = sympy.S.Zero
        for k in range(order, 0, -1):
            term = antiderivative(factored(rest.diff(jet.derivative(k))), state[k - 1])
            level, rest = level + term, factored(rest - _total(term))
        yield level + antiderivative(rest, jet.x)
