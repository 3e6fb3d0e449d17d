"""odebridge and other solvers, each asked one question about one equation, and timed."""

from __future__ import annotations

import re
import shutil
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import sympy
from sympy.core.cache import clear_cache

from odebridge.core.effort.steps import LOG
from odebridge.core.errors import OdeBridgeError
from odebridge.core.symbolic import jet
from odebridge.processes.workers import bounded, supervised
from odebridge.tasks.dsolving import solutions_only
from odebridge.tasks.reading import Options, Source
from odebridge.tasks.solving import Settings, solve_all

_WARM_UP = ("y'' + 3*y' + y = x", "y'' = 6*x*y^2 - 2*y'/x + 32", "y*y'' = y'^2 + y'", "y' = y^2 + x")
_MAXIMA = """
:lisp (defun retrieve (message flag) (declare (ignore message flag)) (merror "a question"))
errcatch(load(contrib_ode))$ {assumptions}
errcatch(ode2('diff(y,x,2) + 3*'diff(y,x) + y = x, y, x))$ errcatch(contrib_ode('diff(y,x) = y^2 + x, y, x))$
equation: {equation}$ began: elapsed_real_time()$
found(answer) := not (answer = [] or answer = [false])$
answer: errcatch(ode2(equation, y, x))$
if not found(answer) then answer: errcatch(contrib_ode(equation, y, x))$
seconds: elapsed_real_time() - began$
print("RESULT", is(found(answer) and not freeof(%k1, %k2, %c, answer)), seconds)$
"""


@dataclass(frozen=True)
class Timing:
    found: bool
    seconds: float


def solvers() -> dict[str, Callable[[str, float], Timing]]:
    """By name, what times one equation within a limit. A solver that fails or runs out of time has found nothing."""
    named = {
        "odebridge map": _map,
        "SymPy classify_ode": _classified,
        "odebridge solve": _in_full,
        "odebridge dsolve": _solved,
        "SymPy dsolve": _dsolved,
    }
    timers: dict[str, Callable[[str, float], Timing]] = {name: partial(_timed, ask) for name, ask in named.items()}
    if shutil.which("maxima"):
        timers["Maxima"] = _by_maxima
    return timers


def _timed(ask: Callable[[str], Callable[[], bool]], text: str, timeout: float) -> Timing:
    try:
        return bounded(partial(_measured, ask, text), partial(_warm, ask), timeout, keep=True)
    except OdeBridgeError:
        return Timing(False, timeout)


@cache
def _warm(ask: Callable[[str], Callable[[], bool]]) -> None:
    is_sympys = ask in (_classified, _dsolved)
    texts = _WARM_UP[:1] if is_sympys else _WARM_UP
    for text in texts:
        _measured(ask, text)


def _measured(ask: Callable[[str], Callable[[], bool]], text: str) -> Timing:
    question = ask(text)
    clear_cache()
    started = time.perf_counter()
    try:
        found = question()
    except Exception as error:  # SymPy reports what it cannot do by errors of many kinds.
        LOG.info("a solver gave up: %r", error)
        found = False
    return Timing(found, time.perf_counter() - started)


def _in_sympy(text: str) -> tuple[sympy.Expr, sympy.Expr]:
    problem = Source(text, single=True).read()[0].problem
    return problem.to_user(problem.residual), problem.to_user(jet.y)


def _map(text: str) -> Callable[[], bool]:
    source = Source(*_in_sympy(text), options=Options(solutions=False))
    return lambda: any(solve_all(source, Settings(), None, lambda result: result.status == "matched"))


def _in_full(text: str) -> Callable[[], bool]:
    """With its defaults, from the text: the name, the map and the solutions, all proved."""
    source = Source(text, single=True)
    return lambda: any(solve_all(source, Settings(), None, lambda result: bool(result.solutions or result.parametric)))


def _solved(text: str) -> Callable[[], bool]:
    source = Source(*_in_sympy(text))
    return lambda: any(found.solutions for found in supervised(partial(solutions_only, source), int, None))


def _classified(text: str) -> Callable[[], bool]:
    equation = _in_sympy(text)
    return lambda: any(hint != "factorable" and "series" not in hint for hint in sympy.classify_ode(*equation))


def _dsolved(text: str) -> Callable[[], bool]:
    """A truncated series is no solution in closed form."""
    equation = _in_sympy(text)
    return lambda: not sympy.Tuple(*sympy.flatten([sympy.dsolve(*equation)])).has(sympy.Order)


def _by_maxima(text: str, timeout: float) -> Timing:
    """ode2, then contrib_ode, once both are loaded and warm.

    Parameters are taken to be positive, and any other question is a failure.
    """
    problem = Source(text, single=True).read()[0].problem
    f = problem.equations[0] if problem.orders != (2,) or problem.branches[1:] else jet.q - problem.branches[0]
    if f.has(jet.Arbitrary) or problem.orders not in ((1,), (2,)):
        return Timing(False, 0.0)
    parameters = sympy.ordered(symbol for symbol in f.free_symbols if not isinstance(symbol, jet.JetSymbol))
    names = {symbol: f"c{at}" for at, symbol in enumerate(parameters)}
    assumptions = "".join(f"assume({name} > 0)$" for name in names.values())
    names |= {jet.p: "'diff(y,x)", jet.q: "'diff(y,x,2)", sympy.pi: "%pi", sympy.I: "%i", sympy.E: "%e"}
    residual = str(f.xreplace({old: sympy.Symbol(new) for old, new in names.items()})).replace("Abs", "abs")
    script = _MAXIMA.format(assumptions=assumptions, equation=f"{residual} = 0")
    try:
        done = subprocess.run(["maxima", "--very-quiet"], input=script, capture_output=True, text=True, timeout=timeout)
    except subprocess.TimeoutExpired:
        return Timing(False, timeout)
    result = re.search(r"RESULT (true|false) +([\d.eE+-]+)", done.stdout)
    return Timing(result[1] == "true", float(result[2])) if result else Timing(False, timeout)
