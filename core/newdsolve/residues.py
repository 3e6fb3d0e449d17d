"""The value modulo a prime, at one point, of each name in a form.

Only the equation's own invariants need Taylor series, and all forms share them. An invariant derivation obeys
Leibniz's rule, so the derivatives of a step follow from its polynomial by arithmetic on integers. What vanishes at
the point is taken to vanish identically, and is not differentiated.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, partial

from flint import nmod_poly

from odebridge.core.effort.budget import spend
from odebridge.core.errors import Refusal, SingularError
from odebridge.core.field.chart import Chart
from odebridge.core.field.taylor import OrderExhausted, Series, inverse
from odebridge.core.geometry.geometries import geometry
from odebridge.core.geometry.invariants import Geometry, parent_name
from odebridge.core.table.form import Form, Root, derivative_name
from odebridge.core.table.formula import Monomial, Polynomial

_ORDERS = (7, 10, 14)
"""Orders of the Taylor series of f. Most invariants need only the first."""
_Terms = Sequence[tuple[int, Monomial]]


class OutOfReach(Refusal):
    """The name needs too many derivatives, or the solution of a `System`."""


class NoRoot(OutOfReach):
    """The name is a root that does not exist modulo the prime."""


class _Step:
    """A root and its derivatives by their indices, each as a value or as the kind of error that it met."""

    def __init__(self) -> None:
        self.values: dict[str, int | type[Exception]] = {}
        self.inverse_slope = 0


class InvariantValues(dict[str, int]):
    """The invariants of one groupoid. `chart` gives the equation to an order.

    >>> from odebridge.core.field.taylor import Point, rational
    >>> from odebridge.core.field.tower import Field
    >>> field = Field()
    >>> point, elements = Point(field), (field.x, field.y, field.p, 6 * field.y**2 + field.x)
    >>> values = InvariantValues(7, lambda order: Chart(*(point.series(u, order) for u in elements)))
    >>> rational(values["K"], values.prime)
    Fraction(-12, 1)
    """

    def __init__(self, groupoid: int, chart: Callable[[int], Chart[Series]]) -> None:
        self._geometries = cache(partial(_expanded, groupoid, chart))
        self.geometry = self._geometries(_ORDERS[0])
        self.prime = self.geometry.chart.f.prime
        self.steps: dict[tuple[object, ...], _Step] = {}
        self.vanishing: dict[tuple[object, ...], bool] = {}
        """Many forms begin alike. A step or a condition is known by its text, and by the steps that this names."""

    def __missing__(self, name: str) -> int:
        if ";" in name and not self[parent_name(name)]:
            self[name] = 0
            return 0
        for order in _ORDERS:
            try:
                value = self[name] = self._geometries(order)[name].value.value
            except OrderExhausted:
                continue
            return value
        raise OutOfReach(f"{name} needs too many derivatives")


def _expanded(groupoid: int, chart: Callable[[int], Chart[Series]], order: int) -> Geometry[Series]:
    return geometry(groupoid, chart(order))


class FormValues(dict[str, int]):
    """The invariants and the steps of one form. `picks` says which root each nonlinear step takes."""

    def __init__(self, form: Form, invariants: InvariantValues, picks: Mapping[str, int]) -> None:
        self._form, self._invariants, self._picks = form, invariants, picks
        self.prime = invariants.prime
        self._steps: dict[str, _Step | None] = {}

    def _step(self, stem: str) -> _Step | None:
        """None for what is no root."""
        if stem not in self._steps:
            self._steps[stem] = None
            if (root := self._form.roots.get(stem)) is not None:
                key = root.polynomial.text, stem, self._picks.get(stem), *map(self._step, root.polynomial.stems)
                self._steps[stem] = self._invariants.steps.setdefault(key, _Step())
        return self._steps[stem]

    def vanishes(self, polynomial: Polynomial) -> bool:
        known, key = self._invariants.vanishing, (polynomial.text, *map(self._step, polynomial.stems))
        if (found := known.get(key)) is None:
            found = known[key] = not self._sum(polynomial.terms)
        return found

    def _sum(self, terms: _Terms) -> int:
        spend(len(terms))
        total = 0
        for coefficient, monomial in terms:
            for name, n in monomial:
                if n == 1:
                    coefficient *= self[name]
                elif n < 10:
                    coefficient *= self[name] ** n
                else:
                    coefficient *= pow(self[name], n, self.prime)
            total += coefficient
        return total % self.prime

    def __missing__(self, name: str) -> int:
        stem, _, indices = name.partition(";")
        if stem in self._invariants.geometry.WEIGHTS:
            self[name] = self._invariants[name]
            return self[name]
        if (step := self._step(stem)) is None:
            raise OutOfReach
        if (value := step.values.get(indices)) is None:
            root = self._form.roots[stem]
            try:
                value = self._derivative(root, step, name, indices) if indices else self._root(root, step)
            except (SingularError, OutOfReach) as error:
                value = type(error)
            step.values[indices] = value
        if not isinstance(value, int):
            raise value
        self[name] = value
        return value

    def _root(self, root: Root, step: _Step) -> int:
        prime, coefficients = self.prime, [self._sum(part.terms) for part in root.coefficients]
        if not coefficients[-1]:
            raise SingularError("the leading coefficient vanishes")
        if len(coefficients) == 2:
            scale = step.inverse_slope = inverse(coefficients[1], prime)
            return -coefficients[0] * scale % prime
        polynomial = nmod_poly(coefficients, prime)
        roots = sorted(int(value) for value, _ in polynomial.roots())
        if self._picks[root.name] >= len(roots):
            raise NoRoot
        value = roots[self._picks[root.name]]
        step.inverse_slope = inverse(int(polynomial.derivative()(value)), prime)
        return value

    def _derivative(self, root: Root, step: _Step, name: str, indices: str) -> int:
        """The derivative of the step's polynomial is linear in `name`, with the same slope whatever the indices."""
        inputs = (self[derivative_name(other, int(indices[0]))] for other in root.inputs)
        if not self[parent_name(name)] or not any(inputs):
            return 0
        # With 0 for `name`, the sum is the rest of that linear equation.
        self[name] = 0
        try:
            return -self._sum(_derived(root.polynomial, indices)) * step.inverse_slope % self.prime
        finally:
            del self[name]


@lru_cache(maxsize=4096)
def _derived(polynomial: Polynomial, indices: str) -> _Terms:
    """Like terms are collected only before a further derivation, so a name may recur in a monomial."""
    terms = _collected(_derived(polynomial, indices[:-1])) if len(indices) > 1 else polynomial.terms
    index, derived = int(indices[-1]), []
    for coefficient, monomial in terms:
        for at, (name, n) in enumerate(monomial):
            lowered = ((name, n - 1),) if n > 1 else ()
            factors = (*monomial[:at], *lowered, (derivative_name(name, index), 1), *monomial[at + 1 :])
            derived.append((n * coefficient, factors))
    return derived


def _collected(terms: _Terms) -> _Terms:
    sums: dict[Monomial, int] = {}
    for coefficient, monomial in terms:
        powers: dict[str, int] = {}
        for name, n in sorted(monomial):
            powers[name] = powers.get(name, 0) + n
        key = tuple(powers.items())
        sums[key] = sums.get(key, 0) + coefficient
    return [(coefficient, monomial) for monomial, coefficient in sums.items()]
