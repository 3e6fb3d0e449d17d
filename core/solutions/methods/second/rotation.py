"""An equation that rotations about the origin keep lacks the angle in polar coordinates."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import sympy

from odebridge.core.expressions.absorption import length
from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.first_order.reduced import Reduced
from odebridge.core.first_order.ways.classical import with_split_powers
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.methods.target import symmetry_count
from odebridge.core.solutions.views import View
from odebridge.core.symbolic.jet import p, x, y
from odebridge.core.symbolic.relation import at, is_finite
from odebridge.core.symbolic.trees import differentiated

_LONGEST = 35
"""A longer formula for the angle is harder to read in x and y than its integral."""


def polar(f: sympy.Expr) -> View | None:
    """For θ in terms of ln r. It is read off on the axis of x, where y' = θ' and r y'' = θ'' + θ' + θ'³.

    >>> polar(sympy.S.Zero).f.expand()
    -p**3 - p
    """
    if not vanishes(
        x * differentiated(f, y) - y * differentiated(f, x) + (1 + p**2) * differentiated(f, p) - 3 * p * f
    ):
        return None
    on_the_axis = with_split_powers(at(f, {y: sympy.S.Zero}))
    if not is_finite(on_the_axis):
        return None
    F = tidy(at(factored(x * on_the_axis), {x: sympy.exp(x)})) - p * (1 + p**2)
    return View(F, sympy.log(x**2 + y**2) / 2, sympy.atan(y / x))


class Rotation(Method):
    name = "polar coordinates"
    scope = "rotations about the origin keep the equation"
    source = "Lie (1891)"

    def applies(self, task: Task, view: View) -> bool:
        """With eight symmetries, the map to a linear equation gives a plainer formula."""
        return task.best is None and all(map(task.f.has, (x, y, p))) and symmetry_count(task) < 8

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        if (turned := polar(view.f)) is None:
            return
        lower = Reduced(x, turned.f)
        closed = (family for family in lower.families(None, task.library) if length(family[0]) <= _LONGEST)
        for family in itertools.chain(closed, lower.standing(task.library)):
            if not family[0].is_parametric:
                yield Family([relation.at(turned.pullback) for relation in family])


METHOD = Rotation()
