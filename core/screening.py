"""Ruling out a form at one random point modulo a prime, before any exact work.

A condition that fails there fails identically, so a rejection is never wrong. Passing proves nothing.
"""

from __future__ import annotations

import enum
import math
from collections.abc import Callable

from odebridge.core.form import Form, Root, stem
from odebridge.core.formula import Polynomial
from odebridge.core.invariants import Chart, Geometry, Invariant, geometry
from odebridge.core.series import OrderExhausted, Series

_ORDERS = (8, 12)
"""Orders of the Taylor series of f. Most forms fail at the first."""


class Outcome(enum.Enum):
    RULED_OUT = enum.auto()
    DEGENERATE = enum.auto()
    """No condition fails, but a step divides by zero: the input can only lie in a special stratum."""
    PASSED = enum.auto()


class _NotLinear(Exception):  # noqa: N818
    """The name is a root of higher degree, which may not exist modulo the prime."""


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
        degenerate = False
        roots = [step for step in form.program if isinstance(step, Root)]
        tests = [*((condition, True) for condition in form.conditions), *((r.coefficients[-1], False) for r in roots)]
        for order in _ORDERS:
            scope, postponed = _Scope(form, self._geometry(form.groupoid, order)), []
            for polynomial, vanishes in tests:
                try:
                    if scope.vanishes(polynomial) != vanishes:
                        if vanishes:
                            return Outcome.RULED_OUT
                        degenerate = True
                except OrderExhausted:
                    postponed.append((polynomial, vanishes))
                except ZeroDivisionError:
                    degenerate = True
                except _NotLinear:
                    continue
            if not (tests := postponed):
                break
        return Outcome.DEGENERATE if degenerate else Outcome.PASSED


class _Scope:
    """The names of one form, each expanded only as far as it is going to be differentiated."""

    def __init__(self, form: Form, invariants: Geometry[Series]) -> None:
        self._form, self._geometry = form, invariants
        self._known: dict[str, Invariant[Series]] = {}
        self._prime = invariants.chart.f.prime

    def vanishes(self, polynomial: Polynomial) -> bool:
        values = {name: self._get(name, 0).value.value for name in polynomial.names}
        return not polynomial.at(values, self._prime)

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
        if root is None or len(root.coefficients) != 2:
            raise _NotLinear
        zero = self._geometry.chart.f.constant(0, order)
        values = {other: self._get(other, order).value for other in root.inputs}
        if order == 0:
            numbers = {other: series.value for other, series in values.items()}
            constant, slope = (zero + part.at(numbers, self._prime) for part in root.coefficients)
        else:
            values = {other: series.up_to(order) for other, series in values.items()}
            constant, slope = (
                sum((math.prod((values[n] ** e for n, e in monomial), start=zero + c) for c, monomial in part.terms), zero)
                for part in root.coefficients
            )
        return Invariant(-constant / slope, root.weight)
