"""What each command does. Each takes the parsed options and returns the exit status."""

from __future__ import annotations

import gc
import itertools
import re
import sys
import time
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from odebridge.as_json import as_json
from odebridge.as_text import as_text
from odebridge.core import storage
from odebridge.core.errors import InputError, OdeBridgeError
from odebridge.dictionary import kamke_targets, load_table, read_targets
from odebridge.files import STANDARD_STREAM, output, read_bytes
from odebridge.grammar import decode
from odebridge.reading import Problem, Source, load_parser
from odebridge.results import Input, Report, Result, Symmetry
from odebridge.solving import Request, failure, solve_all, symmetry
from odebridge.workers import TimeLimitError, bounded, pooled

_WARM_UP = ("y'' = 6*x*y^2 - 2*y'/x + 32", "y'' = x*y^2 - 2*y'/x + y")


@dataclass(frozen=True)
class _Printed:
    text: str
    answered: bool
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class _Presenter:
    """Turns an answer into text. It runs in the worker, so that the time limit covers it too."""

    format: str

    def __call__(self, answer: Input | Symmetry | Result) -> _Printed:
        understood = answer if isinstance(answer, Input) else answer.input
        answered = not isinstance(answer, Result) or answer.status == "matched"
        return _Printed(self._text(answer, understood), answered, understood.warnings if understood else ())

    def _text(self, answer: Input | Symmetry | Result, understood: Input | None) -> str:
        if self.format == "maple":
            from odebridge.as_maple import as_maple

            return as_maple(answer, f"_{understood.number}" if understood and understood.number else "")
        if self.format == "latex":
            from odebridge.as_latex import as_latex

            return as_latex(answer)
        return as_json(answer) if self.format == "json" else as_text(answer)


def solve(options: Namespace) -> int:
    present = _Presenter(options.format)
    if options.batch is None:
        return _emit(options, lambda source: solve_all(source, _request(options), options.timeout, present))
    if options.format == "maple":
        raise InputError("--batch prints text, json or latex; for Maple, put the equations in a file and use -f")
    _write(options, _batch(options, present))
    return 0


def parse(options: Namespace) -> int:
    return _describe(options, Problem.understood)


def signature(options: Namespace) -> int:
    return _describe(options, partial(symmetry, with_generators=not options.no_generators))


def equivalent(options: Namespace) -> int:
    from odebridge.research import compare

    first, second = (Source(text, single=True) for text in (options.first, options.second))
    return _report(options, partial(compare, first, second, options.groupoid, options.all))


def invariants(options: Namespace) -> int:
    from odebridge import research

    source = Source(_input_text(options), single=True)
    return _report(options, partial(research.invariants, source, options.groupoid, options.order))


def eliminate(options: Namespace) -> int:
    from odebridge import research

    return _report(options, partial(research.eliminate, Source(_input_text(options), single=True), options.groupoid))


def trial(options: Namespace) -> int:
    from odebridge import trials

    with output(options.output) as stream:
        for line in trials.report(
            trials.trials(options.kind, options.seed, options.count), options.jobs, options.timeout
        ):
            print(line, file=stream, flush=True)
    return 0


def show(options: Namespace) -> int:
    from odebridge.listing import listing

    text = listing(load_table(options.dictionary), options.id, options.format)
    with output(options.output) as stream:
        print(text.rstrip(), file=stream)
    return 0


def export(options: Namespace) -> int:
    from odebridge.maple_export.table import table_source

    with output(options.output) as stream:
        stream.write(table_source(load_table(options.dictionary)))
    return 0


def build(options: Namespace) -> int:
    from odebridge import building

    targets = kamke_targets() if options.file is None else read_targets(_decoded(options.file))
    if options.only is not None:
        wanted = [identifier.strip() for identifier in options.only.split(",")]
        if unknown := [identifier for identifier in wanted if all(target.id != identifier for target in targets)]:
            raise InputError(f"the dictionary has no entry {', '.join(map(repr, unknown))}")
        targets = tuple(target for target in targets if target.id in wanted)
    with output(options.output) as stream:
        cache = options.cache or building.default_cache()
        entries, failures = building.build(targets, cache, options.jobs, options.timeout)
        for target, error in failures:
            print(f"odebridge: could not build {f'{target.id} {target.name}'.strip()}: {error}", file=sys.stderr)
        if not entries:
            raise InputError("no entry was built")
        stream.write(storage.dumps(entries))
    print(f"Built {len(entries)} of {len(targets)} entries.", file=sys.stderr)
    return 1 if failures else 0


COMMANDS = {
    command.__name__: command
    for command in (solve, parse, signature, equivalent, invariants, eliminate, show, export, build, trial)
}


def _request(options: Namespace) -> Request:
    return Request(tuple(options.dictionary), thorough=not options.no_solutions)


def _decoded(path: Path) -> str:
    return decode(read_bytes(path), path.name)


def _input_text(options: Namespace) -> str:
    if options.text not in (None, "-"):
        return str(options.text)
    if options.file is None and sys.stdin.isatty():
        print("Type or paste the equation, then press Ctrl-D on a new line.", file=sys.stderr)
    return _decoded(options.file or STANDARD_STREAM)


def _emit(options: Namespace, answers: Callable[[Source], Iterable[_Printed]]) -> int:
    return _recorded(options, lambda: answers(Source(_input_text(options))))


def _recorded(options: Namespace, answers: Callable[[], Iterable[_Printed]]) -> int:
    """In JSON, bad input also gets a record, unless that would replace an output file."""
    try:
        return 0 if _write(options, answers()) else 1
    except (InputError, TimeLimitError) as error:
        if options.format == "json" and options.output is None:
            print(as_json(failure(error)))
        raise


def _report(options: Namespace, work: Callable[[], Report]) -> int:
    return _recorded(options, lambda: bounded(partial(_reported, work, options.format), load_parser, options.timeout))


def _reported(work: Callable[[], Report], format: str) -> list[_Printed]:
    from odebridge.as_report import as_report

    report = work()
    inputs = (getattr(report, name) for name in ("input", "target") if hasattr(report, name))
    warnings = tuple(warning for understood in inputs for warning in understood.warnings)
    return [_Printed(as_report(report, format), getattr(report, "status", "matched") == "matched", warnings)]


def _write(options: Namespace, answers: Iterable[_Printed]) -> bool:
    """Whether every equation was answered."""
    answered, warned = True, tuple[str, ...]()
    separators = itertools.chain([""], itertools.repeat("" if options.format == "json" else "\n"))
    with output(options.output) as stream:
        for printed, separator in zip(answers, separators, strict=False):
            for warning in printed.warnings if printed.warnings != warned else ():
                print(f"odebridge: warning: {warning}", file=sys.stderr)
            print(separator + printed.text, file=stream, flush=True)
            answered, warned = answered and printed.answered, printed.warnings
    return answered


def _describe(options: Namespace, describe: Callable[[Problem], Input | Symmetry]) -> int:
    work = partial(_described, describe, _Presenter(options.format))
    return _emit(options, lambda source: bounded(partial(work, source), load_parser, options.timeout))


def _described(describe: Callable[[Problem], Input | Symmetry], present: _Presenter, source: Source) -> list[_Printed]:
    return [present(describe(problem)) for problem in source.read()]


def _batch(options: Namespace, present: _Presenter) -> Iterator[_Printed]:
    lines = re.split(r"\r\n|\r|\n", _decoded(options.batch))
    lines = lines if lines[-1] else lines[:-1]
    answer, warm = partial(_line, _request(options), present), partial(_warm, _request(options), present)
    for (number, _), outcome in pooled(
        answer, enumerate(lines, 1), warm, jobs=options.jobs, timeout=options.timeout, label="solve", total=len(lines)
    ):
        if isinstance(outcome, OdeBridgeError):
            seconds = options.timeout if isinstance(outcome, TimeLimitError) else 0.0
            outcome = present(replace(failure(outcome), line=number, seconds=seconds))
        yield replace(outcome, warnings=tuple(f"input {number}: {warning}" for warning in outcome.warnings))


def _warm(request: Request, present: _Presenter) -> None:
    """Pay for imports and first uses before any line is timed, and keep the garbage collector off the table."""
    request.prepare()
    for line in _WARM_UP:
        _line(request, present, (0, line))
    gc.freeze()


def _line(request: Request, present: _Presenter, numbered: tuple[int, str]) -> _Printed:
    (number, line), started = numbered, time.perf_counter()
    try:
        (printed,) = solve_all(Source(line, single=True), request, None, present)
    except InputError as error:
        return present(replace(failure(error), line=number, seconds=time.perf_counter() - started))
    return printed
