"""Ruling out a form at one random point modulo a prime, before any exact work.

A condition that fails there fails identically, so a rejection is never wrong. Passing proves nothing.
"""

from __future__ import annotations

import contextlib
import enum
import functools
import itertools
import math
from collections.abc import Callable, Mapping, Sequence

from flint import nmod_poly

from odebridge.core.form import Form, Root, System, stem
from odebridge.core.formula import Polynomial
from odebridge.core.invariants import Chart, Geometry, Invariant, geometry
from odebridge.core.modular_roots import TooLargeError
from odebridge.core.series import OrderExhausted, Series
from odebridge.core.subsystem import solve_at

_ORDERS = (7, 10, 14)
"""Orders of the Taylor series of f. Most forms fail at the first."""


class Outcome(enum.Enum):
    RULED_OUT = enum.auto()
    DEGENERATE = enum.auto()
    """No condition fails, but a step divides by zero: the input can only lie in a special stratum."""
    UNSOLVED = enum.auto()
    """No condition fails, but no solution of a `System` step was found."""
    PASSED = enum.auto()


class _OutOfReach(Exception):  # noqa: N818
    """The name needs too many derivatives, or a root that does not exist modulo the prime."""


class Screen:
    """The invariants of one equation as Taylor series, shared by all the forms that are tried on it."""

    def __init__(self, chart: Callable[[int], Chart[Series]]) -> None:
        self._chart = chart
        self._charts: dict[int, Chart[Series]] = {}
        self._geometries: dict[tuple[int, int], Geometry[Series]] = {}

    def _geometry(self, groupoid: int, order: int) -> Geometry[Series]:
        if order not in self._charts:
            self._charts[order] = self._chart(order)
        if (groupoid, order) not in self._geometries:
            self._geometries[groupoid, order] = geometry(groupoid, self._charts[order])
        return self._geometries[groupoid, order]

    def outcome(self, form: Form) -> Outcome:
        if self._geometry(form.groupoid, _ORDERS[0]).case != form.case:
            return Outcome.RULED_OUT
        degrees = {name: len(root.coefficients) - 1 for name, root in form.roots.items()}
        forks = {name: range(degree) for name, degree in degrees.items() if degree > 1}
        outcomes = set()
        for picks in itertools.product(*forks.values()):
            if (outcome := self._on_branch(form, dict(zip(forks, picks, strict=True)))) is Outcome.PASSED:
                return outcome
            outcomes.add(outcome)
        return max(outcomes, key=lambda outcome: outcome.value)

    def _on_branch(self, form: Form, picks: Mapping[str, int]) -> Outcome:
        degenerate = False
        roots = (step for step in form.program if isinstance(step, Root))
        tests = itertools.chain(((c, True) for c in form.conditions), ((r.coefficients[-1], False) for r in roots))
        scopes = functools.cache(lambda order: _Scope(form, self._geometry(form.groupoid, order), picks))
        for polynomial, vanishes in tests:
            try:
                if _at_the_lowest_order(scopes, lambda scope: scope.vanishes(polynomial)) != vanishes:  # noqa: B023
                    if vanishes:
                        return Outcome.RULED_OUT
                    degenerate = True
            except ZeroDivisionError:
                degenerate = True
            except _OutOfReach:
                continue
        if degenerate:
            return Outcome.DEGENERATE
        system = next((step for step in form.program if isinstance(step, System)), None)
        with contextlib.suppress(_OutOfReach, ZeroDivisionError):
            if system is not None and not _at_the_lowest_order(scopes, lambda scope: scope.is_solvable(system)):
                return Outcome.UNSOLVED
        return Outcome.PASSED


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
        self._prime = invariants.chart.f.prime

    def vanishes(self, polynomial: Polynomial) -> bool:
        values = {name: self._get(name, 0).value.value for name in polynomial.names}
        return not polynomial.at(values, self._prime)

    def is_solvable(self, system: System) -> bool:
        values = {name: self._get(name, 0).value.value for name in system.inputs}
        try:
            return bool(solve_at(system.equations, system.unknowns, tuple(values.items()), self._prime)[0])
        except TooLargeError:
            return False

    def _get(self, name: str, order: int) -> Invariant[Series]:
        if stem(name) in self._geometry.WEIGHTS:
            invariant = self._geometry[name]
            if invariant.value.order < order:
                raise OrderExhausted
            return invariant
        if name not in self._known or self._known[name].value.order < order:
            self._known[name] = self._compute(name, order)
        return self._known[name]

    def _compute(self, name: str, order: int) -> Invariant[Series]:
        if ";" in name:
            parent = self._get(name[:-1].removesuffix(";"), order + 1)
            derivative = self._geometry.derive(Invariant(parent.value.up_to(order + 1), parent.weight), int(name[-1]))
            if derivative.value.order < order:
                raise OrderExhausted
            return derivative
        root = self._form.roots.get(name)
        if root is None:
            raise _OutOfReach
        zero = self._geometry.chart.f.constant(0, order)
        values = {other: self._get(other, order).value for other in root.inputs}
        if order == 0:
            numbers = {other: series.value for other, series in values.items()}
            parts = [zero + part.at(numbers, self._prime) for part in root.coefficients]
        else:
            values = {other: series.up_to(order) for other, series in values.items()}
            parts = [
                sum((math.prod((values[n] ** e for n, e in monomial), start=zero + c) for c, monomial in part.terms), zero)
                for part in root.coefficients
            ]
        return Invariant(-parts[0] / parts[1] if len(parts) == 2 else _root(parts, self._picks[name]), root.weight)


def _root(coefficients: Sequence[Series], pick: int) -> Series:
    """One of the roots of a polynomial with series for coefficients, by Newton's method."""
    last = coefficients[-1]
    if last.is_zero():
        raise ZeroDivisionError("the leading coefficient vanishes")
    roots = sorted(int(root) for root, _ in nmod_poly([c.value for c in coefficients], last.prime).roots())
    if pick >= len(roots):
        raise _OutOfReach
    root = last.constant(roots[pick], last.order)
    for _ in range(last.order.bit_length()):
        value, slope = last, last * 0
        for coefficient in reversed(coefficients[:-1]):
            value, slope = value * root + coefficient, slope * root + value
        root -= value / slope
    return root
