"""A linear equation of order three or more. The mathematics is in `higher_order`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import ClassVar

import sympy

from odebridge.core.conditions.start import origin_of, points_of
from odebridge.core.higher_order import linear
from odebridge.core.root import Root, Z
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.views import View
from odebridge.core.symbolic.equations import Kind, is_linear
from odebridge.core.symbolic.relation import is_finite


class Linear(Method):
    name = "solving a linear equation of higher order"
    scope = (
        "the coefficients are constant or Euler's; or the equation has a factor of order one, is a symmetric power, "
        "or is hypergeometric"
    )
    source = "Ince, chapter 6; Beke (1894); Bronstein, Mulders and Weil (1997)"
    kind: ClassVar[Kind] = "higher"

    def applies(self, task: Task, view: View) -> bool:
        return is_linear(view.f)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        near = origin_of(task.conditions) if task.conditions else None
        found = linear.started(view.f, task.initial) if task.initial else None
        if found := found or linear.general(view.f, task.library, near):
            if task.conditions and all(map(is_finite, points_of(task.conditions))):
                found = linear.in_hyperbolic_functions(view.f, found)
            # The proof cannot see where a root that has no formula meets another.
            divisors = tuple(sympy.discriminant(root.polynomial, Z) for root in found.right.atoms(Root))
            yield Family([found], is_complete=True, divisors=divisors)


METHOD = Linear()
