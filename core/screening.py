"""Ruling out a form at one random point modulo a prime, before any exact work.

A condition that fails there fails identically, so a rejection is never wrong. Passing proves nothing.
"""

from __future__ import annotations

import contextlib
import enum
import functools
import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence

from flint import nmod_poly

from odebridge.core.form import Form, Root, System, needed_steps, stem
from odebridge.core.formula import Polynomial
from odebridge.core.invariants import Chart, Geometry, Invariant, geometry
from odebridge.core.modular_roots import TooLargeError
from odebridge.core.series import OrderExhausted, Series, newton
from odebridge.core.subsystem import solve_at

_POINTS = 3
_ORDERS = (7, 10, 14)
"""Orders of the Taylor series of f. Most forms fail at the first."""


class Outcome(enum.Enum):
    RULED_OUT = enum.auto()
    DEGENERATE = enum.auto()
    """No condition fails, but a step divides by zero: the input can only lie in a special stratum."""
    UNSOLVED = enum.auto()
    """No condition fails, but no solution of a `System` step was found."""
    UNTESTED = enum.auto()
    """Some conditions need a root that exists at none of the points tried."""
    PASSED = enum.auto()


class _OutOfReach(Exception):
    """The name needs too many derivatives, or the solution of a `System`."""


class _NoRoot(_OutOfReach):
    """The name is a root that does not exist modulo the prime."""


class Screen:
    """The invariants of one equation as Taylor series, shared by all the forms that are tried on it."""

    def __init__(self, chart: Callable[[int, int], Chart[Series]]) -> None:
        """`chart` gives the equation at the numbered point, to the given order."""
        self._chart = functools.cache(chart)
        self._outcomes: dict[tuple[int, bool], tuple[Outcome, Form]] = {}
        self._shared: dict[tuple[int, int], dict[str, bool]] = {}
        """Whether each polynomial in the basic invariants vanishes. Many forms begin with the same ones."""
        self._geometries: dict[tuple[int, int, int], Geometry[Series]] = {}

    def _geometry(self, groupoid: int, order: int, point: int = 0) -> Geometry[Series]:
        if (key := (groupoid, order, point)) not in self._geometries:
            self._geometries[key] = geometry(groupoid, self._chart(point, order))
        return self._geometries[key]

    def outcome(self, form: Form, generic: Form | None = None, hasty: bool = False) -> Outcome:
        """`generic` is the form of the whole family, whose conditions hold on each of its strata as well.

        A `hasty` test ends at the first division by zero, though a later condition might have ruled the form out.
        """
        if generic is not None and self._conditions(generic, hasty) is Outcome.RULED_OUT:
            return Outcome.RULED_OUT
        outcome = self._conditions(form, hasty)
        return self._outcome(form, 0, solve=True) if outcome is Outcome.PASSED and form.work else outcome

    def _conditions(self, form: Form, hasty: bool) -> Outcome:
        if (key := (id(form), hasty)) not in self._outcomes:
            outcome = None if hasty else self._conditions(form, hasty=True)
            if outcome in (None, Outcome.DEGENERATE):
                outcome = self._outcome(form, 0, solve=False, hasty=hasty)
            self._outcomes[key] = outcome or Outcome.DEGENERATE, form
        return self._outcomes[key][0]

    def _outcome(self, form: Form, point: int, solve: bool, hasty: bool = False) -> Outcome:
        if self._geometry(form.groupoid, _ORDERS[0]).case != form.case:
            return Outcome.RULED_OUT
        forks = {name: range(degree) for name, degree in form.forks.items()}
        outcomes = set()
        for picks in itertools.product(*forks.values()):
            outcome = self._on_branch(form, dict(zip(forks, picks, strict=True)), point, solve, hasty)
            if outcome is Outcome.PASSED:
                return outcome
            outcomes.add(outcome)
        if Outcome.UNTESTED in outcomes and point + 1 < _POINTS:
            return self._outcome(form, point + 1, solve, hasty)
        return max(outcomes, key=lambda outcome: outcome.value)

    def failed_condition(self, form: Form, owner: str) -> str | None:
        """What rules out a form that has only linear steps, in words that call its equation `owner`; or None."""
        if (case := self._geometry(form.groupoid, _ORDERS[0]).case) != form.case:
            order = self._geometry(form.groupoid, _ORDERS[0]).CASES
            name = next(name for name in order if name in (case, form.case))
            return f"the invariant {name} vanishes for one equation only"
        for condition in form.conditions:
            if self._on_branch(Form(form.groupoid, form.case, (condition,), form.steps, None), {}) is Outcome.RULED_OUT:
                steps = needed_steps(form.steps, list(condition.names))
                where = [
                    f"{step.polynomial.expression} = 0 defines {step.name}" for step in steps if isinstance(step, Root)
                ]
                relation = f"the invariants satisfy {condition.expression} = 0 for {owner} only"
                return "; ".join([relation, *where]).replace("**", "^")
        return None

    def _on_branch(
        self, form: Form, picks: Mapping[str, int], point: int = 0, solve: bool = False, hasty: bool = False
    ) -> Outcome:
        degenerate = untested = False
        scopes = functools.cache(lambda order: _Scope(form, self._geometry(form.groupoid, order, point), picks))
        first, shared = scopes(_ORDERS[0]), self._shared.setdefault((form.groupoid, point), {})
        for polynomial, vanishes in _tests(form):
            try:
                if (found := shared.get(polynomial.text)) is None:
                    try:
                        found = first.vanishes(polynomial)
                    except OrderExhausted:
                        found = _at_the_lowest_order(scopes, functools.partial(_Scope.vanishes, polynomial=polynomial))
                    if all(stem(name) in first.basic for name in polynomial.names):
                        shared[polynomial.text] = found
                if found != vanishes:
                    if vanishes:
                        return Outcome.RULED_OUT
                    degenerate = True
            except ZeroDivisionError:
                degenerate = True
            except _OutOfReach as error:
                untested |= isinstance(error, _NoRoot)
            if degenerate and hasty:
                break
        if degenerate or untested:
            return Outcome.DEGENERATE if degenerate else Outcome.UNTESTED
        system = next((step for step in form.program if isinstance(step, System)), None) if solve else None
        with contextlib.suppress(_OutOfReach, ZeroDivisionError):
            if system is not None and not _at_the_lowest_order(scopes, lambda scope: scope.is_solvable(system)):
                return Outcome.UNSOLVED
        return Outcome.PASSED


def _tests(form: Form) -> Iterator[tuple[Polynomial, bool]]:
    """Polynomials, each with whether it must vanish: the conditions, then the leading coefficients."""
    yield from ((condition, True) for condition in form.conditions)
    yield from ((step.coefficients[-1], False) for step in form.program if isinstance(step, Root))


def _at_the_lowest_order(scopes: Callable[[int], _Scope], test: Callable[[_Scope], bool]) -> bool:
    for order in _ORDERS:
        with contextlib.suppress(OrderExhausted):
            return test(scopes(order))
    raise _OutOfReach


class _Scope:
    """The names of one form, each expanded only as far as it is going to be differentiated."""

    def __init__(self, form: Form, invariants: Geometry[Series], picks: Mapping[str, int]) -> None:
        self._form, self._geometry, self._picks = form, invariants, picks
        self._known: dict[str, Invariant[Series]] = {}
        self._failures: dict[tuple[str, int], type[Exception]] = {}
        self._values: dict[str, int] = {}
        self.basic = invariants.WEIGHTS
        self._prime = invariants.chart.f.prime

    def vanishes(self, polynomial: Polynomial) -> bool:
        return not polynomial.at(self._numbers(polynomial.names), self._prime)

    def _numbers(self, names: Sequence[str]) -> Mapping[str, int]:
        """Values at the point, of these names among others. A linear step needs no series for its own."""
        numbers = self._values
        for name in names:
            if name not in numbers:
                root = self._form.roots.get(name)
                if root is not None and len(root.coefficients) == 2:
                    self._numbers(root.inputs)
                    if slope := root.coefficients[1].at(numbers, self._prime):
                        constant = root.coefficients[0].at(numbers, self._prime)
                        numbers[name] = -constant * pow(slope, -1, self._prime) % self._prime
                        continue
                    raise ZeroDivisionError("the leading coefficient vanishes")
                numbers[name] = self._get(name, 0).value.value
        return numbers

    def is_solvable(self, system: System) -> bool:
        values = {name: self._numbers([name])[name] for name in system.inputs}
        try:
            return bool(solve_at(system.equations, system.unknowns, tuple(values.items()), self._prime)[0])
        except TooLargeError:
            return False

    def _get(self, name: str, order: int) -> Invariant[Series]:
        if (known := self._known.get(name)) is None or known.value.order < order:
            if (failure := self._failures.get((name, order))) is not None:
                raise failure
            try:
                known = self._known[name] = self._compute(name, order)
            except (ZeroDivisionError, OrderExhausted, _OutOfReach) as error:
                self._failures[name, order] = type(error)
                raise
            if known.value.order < order:
                raise OrderExhausted
        return known

    def _compute(self, name: str, order: int) -> Invariant[Series]:
        if stem(name) in self._geometry.WEIGHTS:
            return self._geometry[name]
        if ";" in name:
            parent = self._get(name[:-1].removesuffix(";"), order + 1)
            return self._geometry.derive(Invariant(parent.value.up_to(order + 1), parent.weight), int(name[-1]))
        root = self._form.roots.get(name)
        if root is None:
            raise _OutOfReach
        constant = self._geometry.chart.f.constant
        values = {other: self._get(other, order).value.up_to(order) for other in root.inputs}
        if len(root.coefficients) == 2 and len((slope := root.coefficients[1]).terms) == 1:
            # Most steps divide by a product of earlier values, whose inverses are kept.
            ((factor, monomial),) = slope.terms
            value = _evaluated(root.coefficients[0], values) * (-pow(factor, -1, self._prime) % self._prime)
            value = math.prod((values[other] ** -n for other, n in monomial), start=value)
            return Invariant(value if isinstance(value, Series) else constant(value % self._prime, order), root.weight)
        parts = [constant(0, order) + _evaluated(part, values) for part in root.coefficients]
        return Invariant(-parts[0] / parts[1] if len(parts) == 2 else _root(parts, self._picks[name]), root.weight)


def _evaluated(polynomial: Polynomial, values: Mapping[str, Series]) -> Series | int:
    terms: list[Series | int] = []
    for coefficient, monomial in polynomial.terms:
        powers = [values[name] ** n for name, n in monomial]
        product = math.prod(powers[1:], start=powers[0]) if powers else 1
        terms.append(product if coefficient == 1 else product * coefficient)
    return sum(terms[1:], terms[0])


def _root(coefficients: Sequence[Series], pick: int) -> Series:
    """One of the roots of a polynomial with series for coefficients."""
    last = coefficients[-1]
    if last.is_zero():
        raise ZeroDivisionError("the leading coefficient vanishes")
    roots = sorted(int(root) for root, _ in nmod_poly([c.value for c in coefficients], last.prime).roots())
    if pick >= len(roots):
        raise _NoRoot
    return newton(coefficients, roots[pick])
