"""Ruling a way out modulo a prime, before any exact work, which may swell where there is nothing to find."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from flint import nmod_mat

from odebridge.core.effort.budget import remembered
from odebridge.core.field import linear_algebra
from odebridge.core.field.taylor import Point
from odebridge.core.field.tower import Element, Field

Function = Any
"""An element of the field, or its Taylor series at a random point."""


class Equation(NamedTuple):
    g: Function
    x: Function
    y: Function


@remembered(8)
def point_of(field: Field) -> Point:
    """It keeps its series, which the next screen of the same equation needs too."""
    return Point(field)


@remembered(64)
def screened(formula: Callable[[Equation], Function | None], g: Element, order: int) -> Element | None:
    """What the formula gives, if anything. It is tried on series first, so it may differentiate g `order` times.

    >>> screened(lambda e: e.g if is_constant(e.g / e.y) else None, Field().x, 1) is None
    True
    """
    exact, point = Equation(g, g.field.x, g.field.y), point_of(g.field)
    if formula(Equation(*(point.series(u, order) for u in exact))) is None:
        return None
    return None if (found := formula(exact)) is None else g.field.simplified(found)


def plain(u: Function) -> Function:
    return u.field.simplified(u) if isinstance(u, Element) else u


def is_constant(u: Function) -> bool:
    return bool(u.diff(0).is_zero() and u.diff(1).is_zero())


def _related(elements: Sequence[Element]) -> list[int]:
    """The places of those that take part in a relation, as their values at enough points show."""
    point, rows = Point(elements[0].field), []
    for _ in range(len(elements) + 1):
        rows.append([point.value(u) for u in elements])
        point.move()
    kernel, nullity = nmod_mat(rows, point.prime).nullspace()
    return [at for at in range(len(elements)) if any(kernel[at, n] for n in range(nullity))]


def relations(elements: Sequence[Element]) -> list[list[Element]]:
    """A basis of their linear relations with constant coefficients."""
    if not (places := _related(elements)):
        return []
    found = linear_algebra.relations([[elements[at]] for at in places])
    return [_padded(relation, places, len(elements)) for relation in found]


def coefficients(wanted: Element, basis: Sequence[Element]) -> list[Element] | None:
    """Constants that express `wanted` in the basis."""
    if wanted.is_zero():
        return [wanted] * len(basis)
    if len(basis) not in (places := _related([*basis, wanted])):
        return None
    chosen = places[:-1]
    found = linear_algebra.coefficients([wanted], [[basis[at]] for at in chosen])
    return None if found is None else _padded(found, chosen, len(basis))


def _padded(values: Sequence[Element], places: Sequence[int], length: int) -> list[Element]:
    known = dict(zip(places, values, strict=True))
    return [known.get(at, values[0].field.coerce(0)) for at in range(length)]
