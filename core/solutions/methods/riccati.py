"""The last resort for Riccati's equation, and for what reduces to it: the linear equation that stands behind it."""

from __future__ import annotations

from collections.abc import Iterator

from odebridge.core.solutions.indirect import Linearisation, of_reduction, of_riccati
from odebridge.core.solutions.method import Candidate, Method, Task
from odebridge.core.solutions.methods.linear import is_linear_as_given
from odebridge.core.solutions.views import View
from odebridge.core.symbolic.equations import is_linear, values_of


class Reduced(Method):
    name = "a reduction to linear equations"
    scope = "the equation reduces to Riccati's in `x`"
    source = "Kamke, part A"
    is_last_resort = True

    def applies(self, task: Task, view: View) -> bool:
        return not is_linear_as_given(task)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        yield from (Linearisation(view, found) for found in map(of_reduction, task.reductions) if found)


class Riccati(Method):
    name = "the linear equation behind Riccati's"
    scope = "y' is quadratic in y"
    source = "Kamke, part A"
    kind = "first"
    is_last_resort = True

    def applies(self, task: Task, view: View) -> bool:
        return values_of(view.f) is not None and not is_linear(view.f)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        yield from (Linearisation(view, found) for found in map(of_riccati, values_of(view.f) or ()) if found)


METHODS = (Reduced(), Riccati())
