"""Ask the core about each equation and branch of an input, and put its verdicts in the user's names."""

from __future__ import annotations

import itertools
import logging
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

import sympy

from odebridge.core.conditions.declaring import declared
from odebridge.core.effort import budget
from odebridge.core.effort.steps import Attempt, attempt, each
from odebridge.core.errors import InputError, OdeBridgeError
from odebridge.core.expressions.assumed import assuming
from odebridge.core.newdsolve.classification import classified
from odebridge.core.proof.verdict import Verdict
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.breaks import has_jumps
from odebridge.core.symbolic.equations import kind_of
from odebridge.core.symbolic.problem import Problem, Request
from odebridge.dictionary.loading import load_library, load_table
from odebridge.processes.messages import Note, TimeLimitError, WorkerError
from odebridge.processes.workers import Watch, supervised
from odebridge.results import Input, Result
from odebridge.tasks import supplements
from odebridge.tasks.reading import Posed, Source, load_parser, shown
from odebridge.tasks.verdicts import joined, of_verdict

T = TypeVar("T")
_USUAL_TIMEOUT = 60
_SHARE_FOR_MATCHING, _SECONDS_FOR_MATCHING, _SECONDS_WITH_A_RADICAL = 0.5, 5.0, 1.0
"""With a radical in the slope, a match that is not quick swells."""
_SECONDS_BESIDE = 0.6
_NO_TABLE = "the table holds only equations of second order"
_CUT_SHORT = "the search for solutions was stopped, at the limit of time or of memory"


@dataclass(frozen=True)
class Settings:
    """Users' own built tables, and whether to explain."""

    dictionaries: tuple[Path, ...] = ()
    explain: bool = False

    def prepare(self) -> None:
        load_parser()
        load_table(self.dictionaries)


class Progress(NamedTuple, Generic[T]):
    """How many equations there are, the one in hand, and the answer to give if the work on it is stopped."""

    equations: int = 0
    understood: Input | None = None
    answer: T | None = None
    line: int | None = None


def solve_all(
    source: Source,
    settings: Settings,
    timeout: float | None,
    present: Callable[[Result], T],
    keep: bool = False,
    watch: Watch | None = None,
) -> Iterator[T]:
    """`present` of the result for each equation. Each has `timeout` seconds, and one that fails costs no other."""
    done = 0
    while True:
        produce, started = partial(results, source, settings, present, timeout, done), time.perf_counter()
        try:
            for item in supervised(produce, settings.prepare, timeout, keep, watch):
                yield item
                done, started = done + 1, time.perf_counter()
            return
        except WorkerError as error:
            progress = error.note or Progress()
            seconds = timeout if timeout and isinstance(error, TimeLimitError) else time.perf_counter() - started
            failed = replace(failure(error), input=progress.understood, line=progress.line, seconds=seconds)
            yield progress.answer or present(failed)
            done += 1
            if done >= progress.equations:
                return


def results(
    source: Source, settings: Settings, present: Callable[[Result], T], timeout: float | None, skip: int = 0
) -> Iterator[T | Note]:
    """Before each step that may run out of time, a note holds the answer so far."""
    started = time.perf_counter()
    problems = source.each()
    for posed in problems[skip:]:
        yield Note(Progress(len(problems), line=posed.line))
        if isinstance(whole := shown(posed), Result):
            yield present(whole)
            continue
        assert isinstance(posed, Posed)
        yield Note(Progress(len(problems), whole, line=posed.line))
        cuts = budget.new_problem(scale_for(timeout))
        with budget.clock(), assuming(declared(posed.problem).assumptions, alone=True):
            for result in _answers(posed, whole, settings, timeout):
                if timeout and posed.problem.request.solutions and result.status in ("matched", "solved", "answered"):
                    so_far = present(replace(_stopped(result, timeout), line=posed.line))
                    yield Note(Progress(len(problems), None, so_far))
        incomplete = tuple(dict.fromkeys(cut.what for cut in cuts))
        yield present(replace(result, line=posed.line, incomplete=incomplete, seconds=time.perf_counter() - started))
        started = time.perf_counter()


def scale_for(timeout: float | None) -> float:
    """A longer time limit than the usual one gives each step more work too."""
    return max(1.0, (timeout or 0) / _USUAL_TIMEOUT)


def _stopped(result: Result, timeout: float) -> Result:
    is_answered = (
        bool(result.solutions)
        or result.status == "answered"
        or result.solvable is False
        or bool(result.target and result.target.generic)
    )
    message = result.message if is_answered else _CUT_SHORT
    return replace(result, seconds=timeout, message=message, incomplete=("the search for solutions",))


def failure(error: OdeBridgeError) -> Result:
    if isinstance(error, InputError):
        return Result("error", message=error.message, line=error.line, column=error.column)
    if isinstance(error, TimeLimitError):
        return Result("timeout", message=str(error), incomplete=("the whole search",))
    return Result("error", message=str(error))


def _answers(posed: Posed, whole: Input, settings: Settings, timeout: float | None) -> Iterator[Result]:
    """Ever fuller answers. Eigenvalues, a series or numbers come first, and leave less work for closed forms."""
    problem, library = declared(posed.problem), load_library(settings.dictionaries)
    result = extra = supplements.requested(Result("undecided", whole), posed.problem, library)
    results = _closed_forms(replace(posed, problem=problem), whole, settings, timeout)
    if extra.status == "answered":
        yield extra
        # For other values than the eigenvalues the solution is 0, so that only the match is of interest.
        wanted = itertools.islice(results, 1 if extra.eigenvalues else None)
        results = each("the search for a closed form", wanted, _SECONDS_BESIDE)
    for found in results:
        yield (result := supplements.merged(found, extra))
    if problem.request.solutions:
        yield supplements.with_a_way_on(result, problem)


def _closed_forms(posed: Posed, whole: Input, settings: Settings, timeout: float | None) -> Iterator[Result]:
    """First the matches of all the branches, then their solutions."""
    problem = posed.problem
    verdicts = [_verdict(f, problem.request, settings, timeout) for f in problem.branches]
    branches = []
    for (f, branch), verdict in zip(posed.branches(whole), verdicts, strict=True):
        branches.append(of_verdict(problem, verdict, branch, load_table(settings.dictionaries)))
        if kind_of(f) == "first":
            branches[-1] = replace(branches[-1], classes=_classes(problem))
        if settings.explain and kind_of(f) == "second":
            from odebridge.tasks.explanation import matching_steps

            branches[-1] = replace(branches[-1], steps=tuple(matching_steps(problem, f, verdict)))
    yield joined(branches)
    if not problem.request.solutions:
        return
    for at, f in enumerate(problem.branches):
        with Attempt("the search for solutions", logging.INFO) as step:
            for fuller in _solved(problem, f, verdicts[at], branches[at], settings):
                branches[at] = fuller
                yield joined(branches)
        if step.failure:
            branches[at] = replace(branches[at], message=f"the search for solutions failed: {step.reason}")
            yield joined(branches)


def _classes(problem: Problem) -> tuple[str, ...]:
    from odebridge.core.first_order.classes import classes_of

    return tuple(attempt("the kind of the equation", partial(classes_of, problem.residual)) or ())


def _verdict(f: sympy.Expr, request: Request, settings: Settings, timeout: float | None) -> Verdict:
    """An equation that lacks a variable can be reduced with no match, so that its solution need not wait."""
    if kind_of(f) != "second":
        return Verdict(
            "undecided",
            message="no solution in closed form was found"
            if request.solutions
            else ""
            if kind_of(f) == "first"
            else _NO_TABLE,
        )
    match = partial(classified, f, load_table(settings.dictionaries), equivalents=request.solutions)
    if request.solutions and has_jumps(f):
        # A map would hold on one piece only, where the solutions hold on all.
        return Verdict("undecided", message="the equation jumps; for a match on one piece, give that piece")
    if not request.solutions or (f.has(jet.x) and f.has(jet.y)):
        return match()
    quick = partial(match, seconds=_SECONDS_FOR_MATCHING if f.is_rational_function(jet.p) else _SECONDS_WITH_A_RADICAL)
    verdict = attempt("matching", quick, timeout and timeout * _SHARE_FOR_MATCHING / scale_for(timeout))
    if verdict is None:
        return Verdict("undecided", message="no match was found within half of the time limit")
    return verdict


def _solved(problem: Problem, f: sympy.Expr, verdict: Verdict, result: Result, settings: Settings) -> Iterator[Result]:
    from odebridge.core.pieces.answers import answers
    from odebridge.core.solutions.method import Task
    from odebridge.tasks.solution_forms import with_solutions

    for found in answers(Task(problem, f, load_library(settings.dictionaries), lambda: verdict)):
        fuller = with_solutions(result, found, problem)
        if settings.explain and found.relations:
            from odebridge.tasks.explanation import solution_steps

            fuller = replace(fuller, steps=(*result.steps, *solution_steps(found.solutions[0])))
        yield fuller
