"""A radial problem: the slope is given at a point where the equation is singular, and y somewhere else.

The general solution is singular there but for special constants, which no limit shows. The regular solutions are those
from initial values, and the height at the centre is their constant.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from odebridge.core.conditions.limits import is_regular
from odebridge.core.conditions.start import stated
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.methods.linear import is_linear_as_given
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import C1, is_finite

_HEIGHT = sympy.Symbol("_k0")


class Centre(Method):
    name = "the solutions that are regular at the centre"
    scope = "a boundary condition gives the slope at a singular point"
    source = "Frank-Kamenetskii (1939)"
    seconds = None

    def applies(self, task: Task, view: View) -> bool:
        return bool(task.conditions) and task.start is None and not is_linear_as_given(task)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        for value, slope in stated(task.conditions).items():
            if value.order == 1 and is_finite(value.point) and not is_regular(task.f, value.point):
                for relation in task.solved(task.f, [jet.Value.of(value.point, 0) - _HEIGHT, value - slope]).relations:
                    yield Family([relation.at({_HEIGHT: C1})])


METHOD = Centre()
