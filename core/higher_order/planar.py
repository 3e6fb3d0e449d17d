"""Nonlinear systems of first order: two equations, or more that a linear first integral makes fewer.

The functions that take a solver yield branches of the solution, and nothing if they do not apply.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import sympy

from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.rational import factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field import linear_algebra
from odebridge.core.field.atoms import spread
from odebridge.core.field.from_sympy import Embedding
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Field
from odebridge.core.higher_order import constant
from odebridge.core.higher_order.lowering import Solver, as_relation, explicit, lowered, moved, unknowns
from odebridge.core.proof.functions.extension import Extension
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import Equations, along, orders_of, values_of
from odebridge.core.symbolic.relation import C1, Relation, Values, at, is_finite, size
from odebridge.core.symbolic.trees import differentiated

_NAMES = _Y, _Z = unknowns(2)
_RADIUS = sympy.Dummy("r", positive=True)


def _rates(f: sympy.Basic) -> tuple[sympy.Expr, ...]:
    return values_of(f) or ()


def is_planar(f: sympy.Basic) -> bool:
    return orders_of(f) == (1, 1) and values_of(f) is not None


def _relations(vectors: list[list[sympy.Expr]], names: sympy.Tuple) -> list[list[sympy.Expr]]:
    """The linear relations whose coefficients are free of x and of the unknowns."""
    with Attempt("linear relations"):
        others = names[1:]
        field = Field(formal=True, constants=others)
        evaluate = Embedding(field)
        elements = [[field.simplified(evaluate(u)) for u in vector] for vector in vectors]
        found = [list(map(to_sympy, relation)) for relation in linear_algebra.relations(elements)]
        return [relation for relation in found if not sympy.Tuple(*relation).has(jet.JetSymbol)]
    return []


def by_conservation(f: sympy.Basic, solve: Solver, start: Values | None) -> Iterator[Relation]:
    """A constant sum of the unknowns, as of masses, gives one of them in terms of the others."""
    names, rates = unknowns(len(orders_of(f))), _rates(f)
    if not rates or set(orders_of(f)) != {1}:
        return
    for weights in _relations([[u] for u in rates], names)[:1]:
        gone = max(n for n, c in enumerate(weights) if c != 0)
        level = sympy.Add(*(c * name for c, name in zip(weights, names, strict=True)))
        value = names[gone] - level + (at(level, start) if start else C1)
        kept = dict(zip(names, (name for name in names if name != names[gone]), strict=False))
        back = {old: new for new, old in kept.items()}
        values = [at(at(u, {names[gone]: value}), back) for n, u in enumerate(rates) if n != gone]
        for formulas in explicit(lowered(solve, Equations.solved([1] * len(kept), values), moved(start, kept), 1)):
            known = dict(zip(kept.values(), formulas, strict=True))
            yield as_relation([known[name] if name in known else tidy(at(value, known)) for name in names])


def by_symmetry(f: sympy.Basic, solve: Solver, start: Values | None) -> Iterator[Relation]:
    """An affine motion of the plane that carries solutions to solutions.

    A point is reached from the point r of a line by moving for a time θ. The rates of r and θ are then free of θ. For
    a rotation these are polar coordinates.
    """
    if not is_planar(f):
        return
    rates, point = sympy.Matrix(_rates(f)), sympy.Matrix([*_NAMES, 1])
    units = [sympy.Matrix(3, 3, lambda i, j, n=n: int(3 * i + j == n)) for n in range(6)]
    brackets = [list(rates.jacobian(_NAMES) * (A * point)[:2, :] - A[:2, :2] * rates) for A in units]
    for weights in _relations(brackets, _NAMES):
        motion = sympy.Matrix(3, 3, [*weights, 0, 0, 0]) / next(filter(None, weights))
        for line, first in _lines(motion, start):
            frame = sympy.Matrix.hstack(line.diff(_RADIUS), motion * line)[:2, :]
            if (area := factored(frame.det())) == 0 or (start and area.xreplace({_RADIUS: first}) == 0):
                continue
            new = frame.adjugate() * rates.xreplace(dict(zip(_NAMES, line, strict=False))) / area
            values = [factored(sympy.factor_terms(u)).xreplace({_RADIUS: _Y}) for u in new]
            begun = moved(start, {_Y: first, _Z: sympy.S.Zero})
            for r, angle in explicit(lowered(solve, Equations.solved([1, 1], values), begun)):
                yield as_relation([tidy(u) for u in (constant.flow(motion, angle) * line.xreplace({_RADIUS: r}))[:2]])
            break


def _lines(motion: sympy.Matrix, start: Values | None) -> Iterator[tuple[sympy.Matrix, sympy.Expr]]:
    """Lines that may cross the orbits, each with the r of the start: a ray from the centre, and two along the axes."""
    one = sympy.S.One
    if factored((linear := motion[:2, :2]).det()) != 0:
        centre = -linear.inv() * motion[:2, 2]
        direction = sympy.Matrix([start[_Y], start[_Z]]) - centre if start else sympy.Matrix([1, 0])
        yield sympy.Matrix([*(centre + _RADIUS * direction), 1]), one
    yield sympy.Matrix([_RADIUS, start[_Z] if start else 1, 1]), start[_Y] if start else one
    yield sympy.Matrix([start[_Y] if start else 1, _RADIUS, 1]), start[_Z] if start else one


def _orbits(f: sympy.Basic, own: int) -> sympy.Basic | None:
    """The equation for the other unknown as a function of this one, if x drops out of it."""
    slope = factored(_rates(f)[1 - own] / _rates(f)[own])
    if slope.has(jet.x) or not is_finite(slope):
        return None
    return Equations.solved([1], [at(slope, {_NAMES[own]: jet.x, _NAMES[1 - own]: jet.y})])


def by_orbits(f: sympy.Basic, solve: Solver, start: Values | None) -> Iterator[Relation]:
    """The curve in the plane first, and then the motion along it."""
    for own in (0, 1) if is_planar(f) else ():
        name, other = _NAMES[own], _NAMES[1 - own]
        if (orbits := _orbits(f, own)) is None:
            return
        for (curve,) in explicit(lowered(solve, orbits, moved(start, {jet.x: name, jet.y: other}))):
            rate = tidy(at(_rates(f)[own], {name: jet.y, other: at(curve, {jet.x: jet.y})}))
            for (u,) in explicit(lowered(solve, Equations.solved([1], [rate]), moved(start, {jet.y: name}), 1)):
                yield as_relation([u, tidy(at(curve, {jet.x: u}))][:: -1 if own else 1])


def first_integral(f: sympy.Basic, solve: Solver) -> sympy.Expr | None:
    """A function of the two unknowns that is proved to be constant along solutions, and not to be a constant."""
    orbits = _orbits(f, 0)
    for relation in [] if orbits is None else solve(orbits, None):
        for value in [] if relation.is_parametric else solved(*relation, C1):
            level = _stripped(tidy(at(value, {jet.x: _Y, jet.y: _Z})))
            with Attempt("the proof of a first integral"):
                evaluate = Extension({})
                if evaluate(along(f, level)).is_zero() and evaluate(level.diff(_Z)).is_nonzero():
                    return level
    return None


def _stripped(level: sympy.Expr) -> sympy.Expr:
    """Any function of a first integral is one too."""
    if level.is_Mul and any(u.as_base_exp()[1].free_symbols for u in level.args):
        logarithms = (n * sympy.log(base) for base, n in (u.as_base_exp() for u in level.args if u.has(*_NAMES)))
        return spread(sympy.numer(sympy.together(sympy.Add(*logarithms))))
    moving = [part for part in level.args if part.has(*_NAMES)]
    return _stripped(moving[0]) if len(moving) == 1 and not isinstance(level, sympy.Integral) else level


class Eliminated(NamedTuple):
    """The unknown `own`, written as y, solves y'' = f; and the `other` is a function of x, y and y'."""

    own: int
    f: sympy.Expr
    other: sympy.Expr

    def holds(self, system: sympy.Basic) -> bool:
        """Whether both are proved of the solutions of the system."""
        rate = _rates(system)[self.own]
        back, evaluate = {jet.y: _NAMES[self.own], jet.p: rate}, Extension({})
        errors = (at(self.f, back) - along(system, rate), at(self.other, back) - _NAMES[1 - self.own])
        return all(evaluate(error).is_zero() for error in errors)


def eliminations(f: sympy.Basic) -> list[Eliminated]:
    """Where an equation is linear in the other unknown, so that nothing is lost. The shortest comes first.

    >>> eliminations(Equations.solved([1, 1], [_Z, _Y**2 + jet.x]))
    [Eliminated(own=0, f=x + y**2, other=p)]
    """
    found = []
    for own, rate in enumerate(_rates(f) if is_planar(f) else ()):
        name, other = _NAMES[own], _NAMES[1 - own]
        if (weight := factored(rate.diff(other))) != 0 and not weight.has(other):
            value = at(factored(other + (jet.p - rate) / weight), {name: jet.y})
            found.append(Eliminated(own, factored(at(along(f, rate), {name: jet.y, other: value})), value))
    return sorted(found, key=lambda option: size(option.f))


def by_elimination(f: sympy.Basic, solve: Solver, start: Values | None) -> Iterator[Relation]:
    for own, second, other in itertools.islice(eliminations(f), 1):
        begun = moved(start, {jet.y: _NAMES[own], jet.p: _rates(f)[own]})
        for (u,) in explicit(lowered(solve, second, begun)):
            yield as_relation([u, tidy(at(other, {jet.y: u, jet.p: differentiated(u, jet.x)}))][:: -1 if own else 1])
