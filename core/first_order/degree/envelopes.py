"""Curves that may solve F(x, y, y') = 0 though the general solution lacks them. Callers prove each.

Two roots y' meet on an envelope. Any other such curve is one on which the derivation divided by zero.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy

from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions import critical
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.numerics import is_far_from_zero, vanishes
from odebridge.core.expressions.rational import coefficients, factored
from odebridge.core.field.atoms import Atoms
from odebridge.core.first_order.degree.charts import charts
from odebridge.core.symbolic.branching import linear_parts
from odebridge.core.symbolic.jet import p, x, y
from odebridge.core.symbolic.relation import C1, Bound, Relation, at, is_finite, size
from odebridge.core.symbolic.trees import differentiated

_LONGEST = 120


def lost_curves(F: sympy.Expr, general: Sequence[Relation]) -> Iterator[Relation]:
    """Those that pass a numerical test.

    >>> list(lost_curves(y - x * p - p**2, []))
    [Relation(left=y, right=0), Relation(left=y, right=-x**2/4)]
    """
    seen = set()
    # A relation in x and y shows itself what it lacks.
    in_charts = _in_charts(F) if all(relation.is_parametric for relation in general) else ()
    for source in (_at_rest(F), _meetings(F), in_charts, *map(_extremes, general)):
        loci = []
        with Attempt("where a solution may be lost"):
            loci = critical.vanishing_factors(u for u in source if u.has(y) and size(u) < 4 * _LONGEST)
        for locus in loci:
            if locus not in seen and locus.has(y) and not locus.has(p, C1, Bound) and size(locus) < _LONGEST:
                seen.add(locus)
                with Attempt("a curve that may be lost"):
                    yield from _solving(F, locus)


def _solving(F: sympy.Expr, locus: sympy.Expr) -> Iterator[Relation]:
    heights = solved(locus, sympy.S.Zero, y)
    for height in heights:
        values = {y: height, p: differentiated(height, x)}
        if not is_far_from_zero(F, values) and is_finite(error := at(F, values)) and vanishes(error):
            yield Relation(y, height)
    if not heights and locus.has(x) and locus.is_polynomial(x, y):
        error = sympy.numer(factored(at(F, {p: -differentiated(locus, x) / differentiated(locus, y)})))
        if error == 0 or not sympy.denom(factored(error / locus)).has(y):
            yield Relation(locus, sympy.S.Zero)


def _at_rest(F: sympy.Expr) -> Iterator[sympy.Expr]:
    yield y
    yield from critical.radicands(F)
    yield from (u for u in critical.vanishing_factors([at(F, {p: sympy.S.Zero})]) if not u.has(x))


def _meetings(F: sympy.Expr) -> Iterator[sympy.Expr]:
    """The discriminant, which holds the leading coefficient here."""
    if (line := linear_parts(F, p)) is not None:
        yield line[0]
        return
    atoms = Atoms(F, p)
    element, index = atoms(F), atoms.field.index_of(atoms(p))
    if atoms.holding(element, lambda node: node.has(p)) == [index] and index is not None:
        polynomial, slot = element.parts[0], atoms.field.slot(index)
        yield atoms.factored(atoms.field.polynomial(polynomial.resultant(polynomial.derivative(slot), slot)))
    else:
        yield from (at(F, {p: slope}) for slope in solved(differentiated(F, p), sympy.S.Zero, p))


def _in_charts(F: sympy.Expr) -> Iterator[sympy.Expr]:
    """Where the parameter stands still, as on the straight lines that solve d'Alembert's equation."""
    for chart in charts(F) if differentiated(F, p).has(p) else ():
        for factor in critical.vanishing_factors([chart.rate()]):
            for value in [] if factor.has(y) else solved(factor, sympy.S.Zero, x):
                if y == chart.X:
                    yield y - factored(at(chart.Y, {x: value, y: x}))
                elif y == chart.Y:
                    yield x - at(chart.X, {x: value})


def _extremes(general: Relation) -> Iterator[sympy.Expr]:
    """Where the constant is infinite, or the formula has no value."""
    if not general.is_parametric:
        level = general.left - general.right
        if not general.is_explicit:
            yield from (*critical.divisors(level), *critical.radicands(level))
        if size(level) < _LONGEST:
            yield from (coefficients(sympy.numer(factored(level)), C1) or [])[-1:]
