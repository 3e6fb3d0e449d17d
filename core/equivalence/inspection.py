"""What can be said of one equation without matching it: its invariants and its symmetries, in closed form."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy

from odebridge.core.effort.steps import Attempt
from odebridge.core.field import linear_algebra, radicals
from odebridge.core.field.chart import Chart
from odebridge.core.field.from_sympy import Embedding, chart_of, germs
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Element
from odebridge.core.geometry import symmetries
from odebridge.core.geometry.geometries import geometry
from odebridge.core.geometry.invariants import Weight
from odebridge.core.integration.vector_fields import VectorField
from odebridge.core.newdsolve.newdsolve import best_match
from odebridge.core.symbolic import jet
from odebridge.core.table.entry import Entry
from odebridge.core.table.form import derivative_name
from odebridge.core.table.formula import Formula


@dataclass(frozen=True)
class NamedInvariant:
    name: str
    weight: Weight
    value: sympy.Expr


def invariants_of(f: sympy.Expr, groupoid: int, order: int) -> tuple[NamedInvariant, ...]:
    """The basic invariants, and their derivatives up to this order that are not zero.

    Where the group parameters cannot be normalised, only the invariants that do not need them are given.

    >>> [(found.name, found.value) for found in invariants_of(jet.x * jet.y, 3, order=1)]
    [('I1', -x), ('I2', 0), ('I3', 0), ('I1;3', -1)]
    """
    invariants = geometry(groupoid, chart_of(next(germs(f))))
    normalised = invariants.case is not None
    names = level = list(invariants.basis if normalised else invariants.unnormalised)
    if normalised:
        for _ in range(order):
            derived = (derivative_name(name, index) for name in level for index in (1, 2, 3))
            level = [name for name in derived if not invariants[name].value.is_zero()]
            names = [*names, *level]
    field = invariants.chart.f.field
    return tuple(
        NamedInvariant(name, invariants[name].weight, to_sympy(field.simplified(invariants[name].value)))
        for name in names
    )


def generators_of(f: sympy.Expr, dimension: int, table: Sequence[Entry]) -> tuple[tuple[sympy.Expr, sympy.Expr], ...]:
    """Independent point symmetries (ξ, η), each proved: up to `dimension` of them.

    They are sought in the equation's own field, and then in that of a target, from which they are pulled back.
    """
    chart = chart_of(next(germs(f)))
    found = symmetries.generators(chart, dimension)
    if len(found) < dimension:
        with Attempt("pulling symmetries back from a target"):
            for symmetry in _pulled_back(f, chart, dimension, table):
                basis = [v.components for v in found]
                is_new = not found or linear_algebra.coefficients(symmetry.components, basis) is None
                if is_new and len(found) < dimension and symmetries.is_symmetry(chart, symmetry):
                    found.append(symmetry)
    return tuple(map(_written, found))


def _pulled_back(f: sympy.Expr, chart: Chart[Element], dimension: int, table: Sequence[Entry]) -> Iterator[VectorField]:
    if dimension == 8:
        targets = [entry for entry in table if entry.residual == Formula.of(jet.q)]
    else:
        targets = [entry for entry in table if not entry.is_family]
    if (match := best_match(f, targets, identity=False)) is None:
        return
    field = chart.f.field
    X, Y = map(Embedding(field), (match.X, match.Y))
    mapped, evaluate = chart.mapped(X, Y), Embedding(field, {jet.x: X, jet.y: Y})
    for rhs in match.branches()[:1]:
        for symmetry in symmetries.generators(chart_of(next(germs(rhs))), dimension):
            xi, eta = (evaluate(to_sympy(component)) for component in symmetry.components)
            yield VectorField(*(field.simplified(xi * mapped.dx(u) + eta * mapped.dy(u)) for u in (chart.x, chart.y)))


def _written(symmetry: VectorField) -> tuple[sympy.Expr, sympy.Expr]:
    """Scaled so that the first component that is not zero has no constant factor."""
    first = symmetry.eta if symmetry.xi.is_zero() else symmetry.xi
    scale = radicals.shape(first) / first
    scale = -scale if (first * scale).parts[0].leading_coefficient() < 0 else scale
    xi, eta = (to_sympy(first.field.simplified(component * scale)) for component in symmetry.components)
    return xi, eta
