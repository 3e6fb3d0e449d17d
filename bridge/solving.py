"""Ask the core about each equation and branch of an input, and put its verdicts in the user's names."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

import sympy

from odebridge.core.equation import Equation, ordinary
from odebridge.core.errors import InputError, OdeBridgeError
from odebridge.core.inspection import generators_of
from odebridge.core.newdsolve import newdsolve
from odebridge.core.signature import signature_of
from odebridge.dictionary import load_table
from odebridge.maple_export.equations import target_equation
from odebridge.reading import Problem, Source, load_parser
from odebridge.results import STATUS_ORDER, Input, MatchedTarget, Result, Symmetry, Values
from odebridge.workers import Note, TimeLimitError, WorkerError, supervised

T = TypeVar("T")


@dataclass(frozen=True)
class Request:
    """Users' own built tables, and whether to go on past the map and list the equivalent entries."""

    dictionaries: tuple[Path, ...] = ()
    thorough: bool = True

    def prepare(self) -> None:
        load_parser()
        load_table(self.dictionaries)


def solve_all(source: Source, request: Request, timeout: float | None, present: Callable[[Result], T]) -> Iterator[T]:
    """`present` of the result for each equation. Each has `timeout` seconds, and one that fails costs no other."""
    done = 0
    while True:
        produce, started = partial(_results, source, request, present, done), time.perf_counter()
        try:
            for item in supervised(produce, request.prepare, timeout):
                yield item
                done, started = done + 1, time.perf_counter()
            return
        except WorkerError as error:
            count, understood = error.note or (0, None)
            seconds = timeout if timeout and isinstance(error, TimeLimitError) else time.perf_counter() - started
            yield present(replace(failure(error), input=understood, seconds=seconds))
            done += 1
            if done >= count:
                return


def failure(error: OdeBridgeError) -> Result:
    if isinstance(error, InputError):
        return Result("error", message=error.message, line=error.line, column=error.column)
    return Result("timeout" if isinstance(error, TimeLimitError) else "error", message=str(error))


def answer(problem: Problem, whole: Input, request: Request) -> Result:
    results = tuple(_branch(problem.equation, f, shown, request) for f, shown in problem.branches(whole))
    best = min(results, key=lambda result: STATUS_ORDER.index(result.status))
    return replace(best, branches=results) if whole.branches else best


def symmetry(problem: Problem, with_generators: bool = True) -> Symmetry:
    whole, found = problem.understood(), []
    for f, shown in problem.branches(whole):
        signature = signature_of(f)
        pairs = generators_of(f, signature.dimension(7), load_table()) if with_generators else ()
        plain = partial(problem.equation.to_user, plain=True)
        found.append(Symmetry(shown, signature.index, signature.adapted, tuple((plain(a), plain(b)) for a, b in pairs)))
    return replace(found[0], branches=tuple(found)) if whole.branches else found[0]


def _results(source: Source, request: Request, present: Callable[[Result], T], skip: int) -> Iterator[T | Note]:
    started = time.perf_counter()
    problems = source.read()
    for problem in problems[skip:]:
        yield Note((len(problems), None))
        whole = problem.understood()
        yield Note((len(problems), whole))
        result = answer(problem, whole, request)
        yield present(replace(result, seconds=time.perf_counter() - started))
        started = time.perf_counter()


def _branch(equation: Equation, f: sympy.Expr, shown: Input, request: Request) -> Result:
    table = load_table(request.dictionaries)
    verdict = newdsolve(f, table, equivalents=request.thorough)
    index = verdict.signature.index if verdict.signature else None
    if (match := verdict.match) is None:
        return Result(verdict.status, shown, index, groupoids=verdict.groupoids, message=verdict.message)
    plain = partial(equation.to_user, plain=True)
    target = MatchedTarget(
        match.target.id,
        match.target.name,
        target_equation(match.target),
        Values({name: plain(value) for name, value in match.parameters.items()}),
        Values({name: ordinary(value) for name, value in match.functions.items()}),
        any(entry.is_own and entry.target == match.target for entry in table if entry.id == match.target.id),
    )
    return Result(
        "matched",
        shown,
        index,
        target,
        match.groupoid,
        Values({"X": plain(match.X), "Y": plain(match.Y)}),
        "exact",
        tuple(map(equation.to_user, match.conditions)),
        match.equivalents,
        message=verdict.message,
    )
