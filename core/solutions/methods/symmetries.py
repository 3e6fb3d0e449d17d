"""Lie's method: in coordinates where a symmetry is a translation, the equation lacks a variable."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import sympy

from odebridge.core.effort.steps import Attempt, each
from odebridge.core.expressions.isolation import exponential
from odebridge.core.expressions.rational import factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field.composition import as_function
from odebridge.core.field.from_sympy import chart_of, germs
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.geometry import coordinates, symmetries
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.solutions.method import Change, Task
from odebridge.core.solutions.methods.target import symmetry_count, targets
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import is_finite, with_bound_names
from odebridge.core.symbolic.trees import differentiated

_MOST_COORDINATES = 5


def of_symmetries(f: sympy.Expr, dimension: int) -> Iterator[View]:
    """Views in which the equation is autonomous. Those from two symmetries make the reduced equation separable.

    >>> view = next(of_symmetries(jet.y**2 / jet.x**2, 1))
    >>> view.X, view.Y, view.f
    (log(x), y, p + y**2)
    """
    chart = chart_of(next(germs(f)))
    algebra = symmetries.generators(chart, min(dimension, 3))
    with Attempt("a fibrewise linear symmetry"):
        if len(algebra) == 1 and (view := _of_linear_symmetry(f, *map(to_sympy, algebra[0].components))) is not None:
            yield view
            return
    for X, Y in itertools.islice(coordinates.autonomous(chart, algebra), _MOST_COORDINATES):
        with Attempt("an equation in Lie's coordinates"):
            mapped = chart.mapped(X, Y)
            F = as_function(mapped.f, [mapped.y, mapped.p])(jet.y, jet.p)
            yield View(F, with_bound_names(to_sympy(X)), with_bound_names(to_sympy(Y)), "a symmetry")


def _of_linear_symmetry(f: sympy.Expr, xi: sympy.Expr, eta: sympy.Expr) -> View | None:
    """For ξ(x)∂x + (k(x) y + l(x))∂y. The new equation is the same at every x, so it is read off at one."""
    k = factored(differentiated(eta, jet.y))
    if xi == 0 or xi.has(jet.y) or k.has(jet.y):
        return None
    # The symmetry moves X at a constant rate, and leaves Y = weight · y − shift fixed.
    speed = factored(xi).as_independent(jet.x, as_Add=False)[1]
    weight = tidy(exponential(antiderivative(factored(-k / xi), jet.x)))
    shift = antiderivative(tidy(weight * eta.xreplace({jet.y: sympy.S.Zero}) / xi), jet.x)
    X, Y = antiderivative(1 / speed, jet.x), weight * jet.y - shift
    # P = dY/dX and F = dP/dX, in which y and p are then written in terms of Y and P.
    P = speed * (differentiated(Y, jet.x) + jet.p * weight)
    F = speed * (differentiated(P, jet.x) + jet.p * differentiated(P, jet.y) + f * speed * weight)
    y = (jet.y + shift) / weight
    F = F.xreplace({jet.y: y, jet.p: (jet.p / speed - differentiated(Y, jet.x).xreplace({jet.y: y})) / weight})
    for point in map(sympy.Integer, (0, 1, 2, 3)):
        if not F.has(sympy.Integral) and all(is_finite(u.xreplace({jet.x: point})) for u in (F, 1 / speed, 1 / weight)):
            return View(tidy(F.xreplace({jet.x: point})), X, Y, "a symmetry")
    return None


class Symmetries(Change):
    name = "a symmetry"
    scope = "a point symmetry is found in closed form; two of them leave only quadratures"
    source = "Lie (1891)"

    def applies(self, task: Task, view: View) -> bool:
        return symmetry_count(task) > 0

    def views(self, task: Task) -> Iterator[View]:
        count = symmetry_count(task)
        for view in (*targets(task), task.own):
            # If a variable is absent, that is the one symmetry, and it has been used.
            if count > 1 or (view.f.has(jet.x) and view.f.has(jet.y)):
                yield from map(view.then, each("Lie's coordinates", of_symmetries(view.f, count)))


METHOD = Symmetries()
