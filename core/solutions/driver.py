"""Runs the methods in their order, and keeps the best answer that passes its check. It knows no mathematics."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from odebridge.core.effort import budget
from odebridge.core.effort.steps import Attempt, attempt, each
from odebridge.core.higher_order.lowering import Finding
from odebridge.core.proof.reductions import Reduction
from odebridge.core.solutions.answer import Answer, Transcendent
from odebridge.core.solutions.finishing import established, finished, proved_gauge
from odebridge.core.solutions.indirect import Linearisation
from odebridge.core.solutions.method import Change, Family, Method, Task
from odebridge.core.solutions.methods.order import METHODS
from odebridge.core.solutions.views import View

_SECONDS, _SECONDS_TO_IMPROVE = 12.0, 4.0
"""After so many nominal seconds no new view is tried; and after so many, if there is an answer already."""
_VIEWS_TO_IMPROVE, _SECONDS_FOR_A_BETTER_ONE = 3, 1.5


def answers(task: Task, methods: Sequence[Method] = METHODS) -> Iterator[Answer]:
    """Ever better answers; or, if there is no solution, one that holds whatever else was found."""
    run = _Run(task, methods)
    for found in run.improvements():
        yield (last := established(task, found))
    if task.best is None:
        yield (last := run.leavings())
    for finding in run.findings():
        yield (last := replace(last, findings=(*last.findings, finding)))


def _unproved(task: Task, methods: Sequence[Method]) -> Iterator[Answer]:
    run = _Run(task, methods)
    yield from run.improvements()
    if task.best is None:
        yield run.leavings()


class _Run:
    """One pass through the methods."""

    def __init__(self, task: Task, methods: Sequence[Method]) -> None:
        self._task, self._methods = task, [method for method in methods if method.kind == task.kind]
        task.solver = partial(_unproved, methods=methods)
        self._linearisations: list[Linearisation] = []
        self._transcendent: Transcendent | None = None
        self._began = budget.spent()
        self._seen = [task.own]
        self._views_since_an_answer = 0
        self._is_complete = False

    def improvements(self) -> Iterator[Answer]:
        task = self._task
        for method in self._methods:
            if method.is_remark or not self._is_worth_trying(method) or not _applies(method, task, task.own):
                continue
            if not isinstance(method, Change):
                yield from self._in_view(task.own, [method])
                continue
            solvers = [other for other in self._methods if other.in_every_view]
            for view in each(method.name, method.views(task), seconds=None):
                if not any(map(view.is_same, self._seen)):
                    self._seen.append(view)
                    yield from self._in_view(view, (other for other in solvers if _applies(other, task, view)))
                if not self._is_worth_trying(method):
                    break

    def leavings(self) -> Answer:
        """What is known where there is no solution: of each kind, the plainest that passes its check."""
        f = self._task.f
        reductions = sorted(self._task.reductions, key=lambda found: found.cost)
        reduction = next((u for u in reductions if attempt("checking a reduction", partial(u.holds, f))), None)
        linearisations = sorted(self._linearisations, key=lambda found: found.cost)
        proofs = (attempt("the proof of a linearisation", partial(u.proved, f)) for u in linearisations)
        linearisation = next(filter(None, proofs), None)
        provisos = tuple(c for found in (linearisation, self._transcendent) if found for c in found.conditions)
        return Answer((), reduction, linearisation, self._transcendent, provisos=provisos)

    def findings(self) -> Iterator[Finding]:
        task = self._task
        for method in self._methods:
            if method.is_remark and _applies(method, task, task.own):
                found = each(method.name, method.candidates(task, task.own), method.seconds)
                yield from (candidate for candidate in found if isinstance(candidate, Finding))

    def _is_worth_trying(self, method: Method) -> bool:
        best, spent = self._task.best, budget.spent() - self._began
        if method.is_last_resort:
            return best is None and self._transcendent is None and not self._is_complete
        if self._is_complete or (best is not None and best.is_good):
            return False
        if spent > _SECONDS:
            budget.note_a_cut("the search for other coordinates")
            return False
        if best is None:
            return True
        return self._views_since_an_answer <= _VIEWS_TO_IMPROVE and spent <= _SECONDS_TO_IMPROVE

    def _in_view(self, view: View, methods: Iterable[Method]) -> Iterator[Answer]:
        task, has_family = self._task, False
        for method, family in self._families(view, methods):
            has_family = True
            name = " and ".join(filter(None, (view.origin, method.name)))
            found = attempt(f"checking what came of {name}", partial(finished, task, view, family, name))
            if found is not None and found.is_impossible:
                task.best, self._is_complete = found, True
                yield found
                return
            if found is not None and (task.best is None or found.cost < task.best.cost):
                task.best = found = replace(found, gauge=proved_gauge(family.gauge, task) if view == task.own else None)
                yield found
            if family.is_complete and view == task.own:
                self._is_complete = True
            if family.is_complete or (task.best is not None and (task.best.is_closed or method.is_last_resort)):
                break
        if has_family and task.best is not None:
            self._views_since_an_answer += 1

    def _families(self, view: View, methods: Iterable[Method]) -> Iterator[tuple[Method, Family]]:
        for method in methods:
            seconds = _SECONDS_FOR_A_BETTER_ONE if self._task.best is not None and method.seconds else method.seconds
            for candidate in each(method.name, method.candidates(self._task, view), seconds):
                if isinstance(candidate, Family):
                    yield method, candidate
                elif isinstance(candidate, Transcendent):
                    self._transcendent = candidate
                elif isinstance(candidate, Linearisation):
                    self._linearisations.append(candidate)
                elif isinstance(candidate, Reduction):
                    self._task.reductions.append(candidate)


def _applies(method: Method, task: Task, view: View) -> bool:
    with Attempt(f"whether {method.name} applies"):
        return method.applies(task, view)
    return False
