"""The named equations that u'' = I(x) u is, the plainest first.

Each frame and each reading of its shape give a change X(x) and parameters, by formulas that need no system solved. This
is the approach of Chan and Cheb-Terrab, "Non-Liouvillian solutions for second order linear ODEs" (2004), to Gauss's
class, and of Cheb-Terrab to Heun's. The plainest naming has a short X, few parameters, and a short multiplier of y.
"""

from __future__ import annotations

import heapq
import itertools
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import sympy

from odebridge.core.effort.budget import remembered
from odebridge.core.expressions.isolation import exponential
from odebridge.core.expressions.rational import factored, radical, shortest
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field.atoms import spread
from odebridge.core.field.from_sympy import Embedding
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Element
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.linear_ode.homogeneous import plainest
from odebridge.core.linear_ode.naming.frames import Frame, W, frames, has_roots, is_a_root
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import size
from odebridge.core.symbolic.trees import differentiated
from odebridge.core.table.entry import Entry
from odebridge.core.table.handbook import Reading, Table

_A_PARAMETER, _A_FACTOR, _A_POLE = 3, 4, 4
"""What each adds to the length of X."""
_FRAMES, _LATE = 6, 10_000


class _Choice(NamedTuple):
    X: sympy.Expr
    signs: dict[str, int]
    is_plain: bool


@dataclass(frozen=True)
class Naming:
    entry: Entry
    X: sympy.Expr
    parameters: dict[str, sympy.Expr]
    is_plain: bool = False
    """Whether it is known that y needs no multiplier."""

    @property
    def damping(self) -> sympy.Expr:
        """a in the entry's y'' = a(x) y' + b(x) y."""
        return (coefficients(self.entry.target.residual) or [])[0]

    @property
    def values(self) -> dict[sympy.Expr, sympy.Expr]:
        return {jet.x: self.X, **{sympy.Symbol(name): value for name, value in self.parameters.items()}}

    def spellings(self, invariant: Element) -> list[Naming]:
        """As it is, and with ±i√(−c) for each √c of the parameters in X that is not the equation's own."""
        bases = {root.base for root in _roots(self.X)}
        if not bases or not (bases := bases - {root.base for root in _roots(to_sympy(invariant))}):
            return [self]
        roots = [root for root in _roots(sympy.Tuple(*self.values.values())) if root.base in bases]
        turns = ({root: unit**root.exp.p * (-root.base) ** root.exp for root in roots} for unit in (sympy.I, -sympy.I))
        return [self, *map(self._turned, turns)]

    def _turned(self, rule: dict[sympy.Pow, sympy.Expr]) -> Naming:
        parameters = {name: short(value.xreplace(rule)) for name, value in self.parameters.items()}
        return replace(self, X=short(self.X.xreplace(rule)), parameters=parameters)

    def multiplier(self, a: Element) -> sympy.Expr:
        """u/Y, for the solutions u of the normal form of y'' = a y' + b y and Y of the entry: exp(−∫ā dX/2)/√X'."""
        if self.is_plain:
            return 1 / damped(a)
        speed = factored(differentiated(self.X, jet.x))
        return plainest(with_whole_bases(_weight(self.damping).xreplace(self.values) / sympy.sqrt(speed)))

    def growth(self, evaluate: Embedding) -> Element:
        """What a must be, in the equation's own y'' = a y' + b y, for y to need no multiplier."""
        X = evaluate(self.X)
        names = (name for name in self.damping.free_symbols if name != jet.x)
        bindings = {jet.x: X, **{name: evaluate(self.parameters[name.name]) for name in names}}
        speed = X.diff(0)
        return Embedding(X.field, bindings)(self.damping) * speed + speed.diff(0) / speed


def _roots(u: sympy.Basic) -> set[sympy.Pow]:
    halves = (node for node in u.atoms(sympy.Pow) if node.exp.is_Rational and node.exp.q == 2)
    return {root for root in halves if not root.is_number and not root.has(jet.x)}


def damped(a: Element) -> sympy.Expr:
    """y/u, for y'' = a y' + b y and its normal form."""
    return exponential(antiderivative(to_sympy(a) / 2, jet.x))


@remembered(64)
def _weight(damping: sympy.Expr) -> sympy.Expr:
    return exponential(antiderivative(factored(-damping / 2), jet.x))


@cache
def coefficients(residual: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr] | None:
    """a and b, if the equation is y'' = a(x) y' + b(x) y."""
    unknowns = (jet.q, jet.p, jet.y)
    leading, a, b = parts = [residual.diff(unknown) for unknown in unknowns]
    if any(part.has(*unknowns) for part in parts) or residual.xreplace(dict.fromkeys(unknowns, sympy.S.Zero)) != 0:
        return None
    return -a / leading, -b / leading


def namings(
    a: Element, invariant: Element, table: Table, ranks: Iterable[int], ids: Container[str] | None = None
) -> Iterator[Naming]:
    """For y'' = a y' + b y with this invariant, rank by rank, and among `ids` if they are given."""
    for found in frames(invariant, table.handbook.readings, ranks):
        yield from _plainest_first(a, found, table, ids)


def _plainest_first(a: Element, found: list[Frame], table: Table, ids: Container[str] | None) -> Iterator[Naming]:
    """A naming is worked out only once its X and the number of its parameters leave it a chance to be the next."""
    readings, evaluate, order = table.handbook.readings, Embedding(a.field), itertools.count()
    heap: list[tuple[float, int, int, Frame, Reading, _Choice | None]] = []
    for frame in found:
        for place, reading in enumerate(readings[frame.shape]):
            if (ids is None or reading.id in ids) and all(map(frame.meets, reading.relations)):
                heapq.heappush(
                    heap, (_cost(_change(reading, frame, {}), reading), place, next(order), frame, reading, None)
                )
    opened = Counter[tuple[str, int]]()
    while heap:
        cost, place, _, frame, reading, choice = heapq.heappop(heap)
        entry = table.entry(reading.id)
        if choice is not None:
            parameters = {name: short(_at(u, frame, choice.signs)) for name, u in reading.parameters.items()}
            yield Naming(entry, choice.X, parameters, choice.is_plain)
            continue
        # Four points have 24 frames. Those with the longer maps wait until the others are used up.
        opened[frame.shape, place] += 1
        if opened[frame.shape, place] > _FRAMES and cost < _LATE:
            heapq.heappush(heap, (cost + _LATE, place, next(order), frame, reading, None))
            continue
        for signs, naming in _signed(frame, reading, entry):
            if reading.has_degree and not _is_a_degree(short(_at(reading.parameters["n"], frame, signs))):
                continue
            # What the change of x leaves of the coefficient of y' must come from a multiplier of y.
            factors = _factors(a.field.simplified(a - naming.growth(evaluate)))
            if not (factors and reading.is_plain):
                cost = _cost(naming.X, reading) + _A_FACTOR * factors
                # To spare a factor is not worth making a real X imaginary.
                if naming.X.has(sympy.I) and not _change(reading, frame, {}).has(sympy.I):
                    cost += _A_FACTOR
                heapq.heappush(heap, (cost, place, next(order), frame, reading, _Choice(naming.X, signs, not factors)))


def _cost(X: sympy.Expr, reading: Reading) -> float:
    poles = sum(1 for power in X.atoms(sympy.Pow) if power.base.is_Add and power.base.has(jet.x) and power.exp == -1)
    length = size(X.xreplace({sympy.I: sympy.S.One})) + _A_POLE * poles
    return round(length + _A_PARAMETER * len(reading.parameters), 3)


def _factors(rate: Element) -> int:
    """About how many the function has whose logarithmic derivative this is."""
    if rate.is_zero():
        return 0
    slots = rate.field.moving_slots()
    above, below = (sum(int(part.degrees()[slot]) for slot in slots) for part in rate.parts)
    return below + (above >= below)


def _signed(frame: Frame, reading: Reading, entry: Entry) -> Iterator[tuple[dict[str, int], Naming]]:
    """Each choice of signs for the roots, with X and those parameters on which the multiplier of y depends.

    Only an exponent that is rational in the equation can spare y a factor.
    """
    damping = Naming(entry, jet.x, {}).damping
    needed = {name: value for name, value in reading.parameters.items() if damping.has(sympy.Symbol(name))}
    formulas = [reading.X, *needed.values()]
    names = sorted(symbol.name for symbol in sympy.Tuple(*formulas).free_symbols if is_a_root(symbol.name))
    turning = [name for name in names if name != "ti" and frame.value(name) != 0 and not has_roots(frame.value(name))]
    for signs in itertools.product((1, -1), repeat=len(turning)):
        signed = dict(zip(turning, signs, strict=True))
        parameters = {name: _at(value, frame, signed) for name, value in needed.items()}
        yield signed, Naming(entry, _change(reading, frame, signed), parameters)


def _change(reading: Reading, frame: Frame, signs: dict[str, int]) -> sympy.Expr:
    if reading.X.free_symbols == {W} and reading.X.is_polynomial(W):
        return short(frame.in_x(reading.X))
    X = _at(reading.X, frame, signs)
    return sympy.expand_log(X, force=True) if X.has(sympy.log) else short(X)


def _at(formula: sympy.Expr, frame: Frame, signs: dict[str, int]) -> sympy.Expr:
    """Each radical of a reading has one value wherever it occurs, and any of its values will do."""
    if formula.is_Symbol:
        return frame.in_x(W) if formula == W else signs.get(formula.name, 1) * frame.value(formula.name)
    arguments = [_at(argument, frame, signs) for argument in formula.args]
    if formula.is_Pow and not formula.exp.is_Integer:
        return radical(arguments[0], formula.exp.q) ** formula.exp.p
    return formula.func(*arguments) if arguments else formula


def with_whole_bases(u: sympy.Expr) -> sympy.Expr:
    """With 2^−e (2 − x)^e for (1 − x/2)^e, so that the powers of one factor merge."""

    def split(base: sympy.Expr, power: sympy.Expr) -> sympy.Expr:
        content, primitive = base.primitive()
        return content**power * primitive**power

    return u.replace(
        lambda node: node.is_Pow and node.base.is_Add and node.base.has(jet.x), lambda node: split(*node.args)
    )


def short(u: sympy.Expr) -> sympy.Expr:
    """With each radical of the parameters left as it is, since their branches belong together."""
    if u.is_Atom:
        return u
    roots = [power for power in u.atoms(sympy.Pow) if not (power.exp.is_Integer or power.is_number or power.has(jet.x))]
    if not roots:
        return shortest(u, product := factored(u), spread(product), *([tidy(u)] if u.count(sympy.exp) > 1 else []))
    groups: dict[sympy.Expr, sympy.Expr] = {}
    for term in sympy.Add.make_args(spread(u)):
        irrational, rational = sympy.sift(sympy.Mul.make_args(term), has_roots, binary=True)
        groups[sympy.Mul(*irrational)] = groups.get(sympy.Mul(*irrational), 0) + sympy.Mul(*rational)
    total = sympy.Add(*(root * shortest(factor, factored(factor)) for root, factor in groups.items()))
    irrational, rational = sympy.sift(sympy.Mul.make_args(u), has_roots, binary=True)
    return shortest(u, total, sympy.Mul(*irrational, factored(sympy.Mul(*rational))))


def _is_a_degree(n: sympy.Expr) -> bool:
    """Whether it is a whole number whenever its names are, and does not begin with a minus sign.

    >>> n = sympy.Symbol("n")
    >>> [_is_a_degree(u) for u in (2 * n - 1, -n, n / 2, sympy.sqrt(n))]
    [True, False, False, False]
    """
    terms = [term.as_coeff_Mul() for term in sympy.Add.make_args(n)]
    is_whole = all(weight.is_Integer and (name.is_Symbol or name == 1) for weight, name in terms)
    return is_whole and any(weight >= 0 for weight, name in terms if name != 1 or n.is_number)
