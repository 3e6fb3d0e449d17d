"""Work in other processes. Only a process can be stopped in the middle of a long FLINT call."""

from __future__ import annotations

import multiprocessing
import pickle
import signal
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from odebridge.core.errors import OdeBridgeError

if TYPE_CHECKING:
    from concurrent.futures import Future
    from multiprocessing.connection import Connection

A = TypeVar("A")
T = TypeVar("T")

_QUEUED_PER_JOB = 256
"""How far a pool may run ahead of a slow task."""
_LONGEST_WAIT = 86_400
"""Seconds. The operating system refuses much longer single waits."""
_DIED = "the worker process died; it may have run out of memory"


class WorkerError(OdeBridgeError):
    """A task gave no result. `note` is the last `Note` that it sent, if any."""

    note: Any = None


class TimeLimitError(WorkerError):
    """A task was stopped at its time limit."""


@dataclass(frozen=True)
class Note:
    """What a supervised task wants known if it is stopped. It is decoded only then."""

    value: object


def explained(error: Exception) -> OdeBridgeError:
    """Any failure of a task as an error with a message for the user."""
    if isinstance(error, OdeBridgeError):
        return error
    if isinstance(error, MemoryError):
        return WorkerError("the computation ran out of memory")
    if isinstance(error, RecursionError):
        return WorkerError("an expression is nested too deeply")
    return WorkerError(f"internal error, please report it with the input ({type(error).__name__}: {error})")


def supervised(
    produce: Callable[[], Iterable[T | Note]], prepare: Callable[[], object], timeout: float | None
) -> Iterator[T]:
    """The items of `produce()`, each of which has `timeout` seconds. Without a limit, no process is started.

    `prepare` is start-up and is not timed. It runs here first, so that a forked worker inherits what it caches.
    """
    prepare()
    if timeout is None:
        yield from (item for item in produce() if not isinstance(item, Note))
        return
    context = _context()
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_serve, args=(produce, prepare, sender), daemon=True)
    process.start()
    sender.close()
    try:
        yield from _received(receiver, timeout)
    finally:
        process.kill()
        process.join()
        receiver.close()


def bounded(function: Callable[[], T], prepare: Callable[[], object], timeout: float | None) -> T:
    """`function()`, within `timeout` seconds."""
    (result,) = supervised(partial(_once, function), prepare, timeout)
    return result


def pooled(
    function: Callable[[A], T],
    tasks: Iterable[A],
    prepare: Callable[[], object],
    *,
    jobs: int,
    timeout: float,
    label: str,
    total: int,
    fresh: bool = False,
) -> Iterator[tuple[A, T | OdeBridgeError]]:
    """Each task with its result or its failure, in order, with a progress bar if standard error is a terminal.

    With `fresh`, each task has a process of its own.
    """
    # A single solve needs neither, and should not pay for their import.
    from pebble import ProcessPool
    from tqdm import tqdm

    prepare()
    pool = ProcessPool(max(min(jobs, total), 1), int(fresh), prepare, context=_context())
    queue: deque[tuple[A, Future[T]]] = deque()
    with tqdm(total=total, desc=label, unit="equation", disable=None, leave=False) as bar:

        def oldest() -> Iterator[tuple[A, T | OdeBridgeError]]:
            task, future = queue.popleft()
            outcome = _outcome(future, timeout)
            with tqdm.external_write_mode():
                yield task, outcome

        try:
            for task in tasks:
                future = pool.schedule(function, [task], timeout=timeout)
                future.add_done_callback(lambda _: bar.update())
                queue.append((task, future))
                while queue and (queue[0][1].done() or len(queue) >= _QUEUED_PER_JOB * jobs):
                    yield from oldest()
            while queue:
                yield from oldest()
        finally:
            pool.stop()
            pool.join()


def _context() -> Any:
    """The start method that the program chose. Failing that, fork where it is safe, since it starts at once."""
    chosen = multiprocessing.get_start_method(allow_none=True)
    return multiprocessing.get_context(chosen or ("fork" if sys.platform == "linux" else "spawn"))


def _once(function: Callable[[], T]) -> list[T]:
    return [function()]


def _too_slow(timeout: float) -> TimeLimitError:
    return TimeLimitError(f"no answer within {timeout:g} s")


def _serve(produce: Callable[[], Iterable[object]], prepare: Callable[[], object], sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        prepare()
        sender.send(("ready", None))
        for item in produce():
            sender.send(("note", pickle.dumps(item.value)) if isinstance(item, Note) else ("item", item))
        sender.send(("end", None))
    except Exception as error:
        sender.send(("error", explained(error)))


def _received(receiver: Connection, timeout: float) -> Iterator[Any]:
    note, deadline = None, float("inf")
    try:
        while True:
            while not receiver.poll(min(max(deadline - time.monotonic(), 0), _LONGEST_WAIT)):
                if time.monotonic() >= deadline:
                    raise _too_slow(timeout)
            try:
                kind, value = receiver.recv()
            except (EOFError, OSError):
                raise WorkerError(_DIED) from None
            if kind == "end":
                return
            if kind == "error":
                raise value
            if kind == "item":
                yield value
            if kind == "note":
                note = value
            else:
                note, deadline = None, time.monotonic() + timeout
    except WorkerError as error:
        error.note = note and pickle.loads(note)
        raise


def _outcome(future: Future[T], timeout: float) -> T | OdeBridgeError:
    from pebble import ProcessExpired

    try:
        return future.result()
    except TimeoutError:
        return _too_slow(timeout)
    except ProcessExpired:
        return WorkerError(_DIED)
    except Exception as error:
        return explained(error)
