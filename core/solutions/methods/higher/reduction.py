"""A nonlinear equation of order three or more, through one of lower order."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial
from typing import ClassVar

import sympy

from odebridge.core.effort.steps import attempt
from odebridge.core.higher_order import reductions
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.views import View
from odebridge.core.symbolic.equations import Kind, is_linear
from odebridge.core.symbolic.relation import Relation, Values

_SECONDS, _MOST_BRANCHES = 4.0, 4


class Reduction(Method):
    name = "lowering the order"
    scope = "the equation lacks x or y, is homogeneous, or is exact"
    source = "Kamke, part A"
    kind: ClassVar[Kind] = "higher"
    seconds = None
    ways: ClassVar[tuple[reductions.Reduction, ...]] = (
        reductions.without_y,
        reductions.exact,
        reductions.homogeneous,
        reductions.without_x,
        reductions.scaling,
    )

    def applies(self, task: Task, view: View) -> bool:
        return not is_linear(view.f)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        """With the initial values: for special ones, an integral may have a closed form. A way that cannot carry them,
        since its coordinates are singular there, is tried again without them.
        """
        known: dict[object, list[Relation]] = {}
        asked: list[object] = []

        def solve(f: sympy.Basic, start: Values | None) -> list[Relation]:
            asked.append(key := (f, start and frozenset(start.items())))
            if key not in known:
                known[key] = task.branches(f, start)
            return known[key]

        queue = [(way, task.initial) for way in self.ways]
        for way, start in queue:
            if start is None and task.initial is not None and task.best is not None:
                return
            asked.clear()
            branches = itertools.islice(way(view.f, solve, start), _MOST_BRANCHES)
            found: list[Relation] | None = attempt(self.name, partial(list, branches), _SECONDS)
            if found:
                yield Family(found)
            if start is not None and (found or not asked):
                queue.append((way, None))


METHOD = Reduction()
