import multiprocessing
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest

from odebridge.core.errors import InputError
from odebridge.workers import Note, TimeLimitError, WorkerError, bounded, pooled, supervised


def inside_flint():
    """Far longer than any test, in one call that no signal handler can interrupt."""
    return flint.fmpz((2**521 - 1) * (2**607 - 1) * 3**200 + 2).factor()


def task(kind):
    if kind == "slow":
        inside_flint()
    if kind == "dies":
        os._exit(1)
    if kind == "bug":
        raise KeyError(kind)
    if kind == "bad":
        raise InputError("bad", 1, 2)
    return kind.upper()


def test_the_limit_holds_inside_flint_and_in_a_thread():
    with ThreadPoolExecutor(1) as threads, pytest.raises(TimeLimitError, match=r"0\.2 s"):
        threads.submit(bounded, inside_flint, int, 0.2).result(timeout=30)
    assert not multiprocessing.active_children()


def test_start_up_is_not_timed():
    assert bounded(lambda: 7, lambda: time.sleep(0.6), 0.5) == 7


def test_a_stopped_task_leaves_its_items_and_its_last_note():
    def produce():
        yield from (Note("first"), 1, Note("second"))
        os._exit(1)

    items = supervised(produce, int, 30)
    assert next(items) == 1
    with pytest.raises(WorkerError, match="died") as caught:
        next(items)
    assert caught.value.note == "second"


def test_a_failure_in_a_pool_costs_that_task_only():
    kinds = ["slow", "a", "dies", "b", "bug", "bad", "c"]
    outcomes = list(pooled(task, kinds, int, jobs=2, timeout=1, label="test", total=len(kinds)))
    assert [kind for kind, _ in outcomes] == kinds
    shown = [outcome if isinstance(outcome, str) else type(outcome) for _, outcome in outcomes]
    assert shown == [TimeLimitError, "A", WorkerError, "B", WorkerError, InputError, "C"]
    assert not multiprocessing.active_children()


def test_solving_where_processes_are_spawned():
    script = (
        "import multiprocessing, odebridge; multiprocessing.set_start_method('spawn');"
        "print(odebridge.solve('diff(y(x),x,x) = 6*y(x)^2 + x').target.id)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "6.3\n"
