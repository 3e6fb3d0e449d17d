"""The solutions of y'' = f.

1. Look at the equation in a few views: as it stands, as its target, and in coordinates that its symmetries give.
2. In each, solve it if it is linear or lacks a variable.
3. Pull the solutions back, tidy them, and check them against the equation itself. Keep the shortest.
"""

from __future__ import annotations

import contextlib
import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import sympy

from odebridge.core import jet
from odebridge.core.effort import within
from odebridge.core.equation import Root
from odebridge.core.errors import UnsupportedError
from odebridge.core.newdsolve import newdsolve
from odebridge.core.search import is_linear
from odebridge.core.solutions import fitting, linear, presentation, views
from odebridge.core.solutions.absorption import length
from odebridge.core.solutions.checking import Evidence, drops_a_sign, evidence
from odebridge.core.solutions.library import Library
from odebridge.core.solutions.numerics import vanishes
from odebridge.core.solutions.painleve import Transcendent, transcendent
from odebridge.core.solutions.reduction import Reduced, reduced
from odebridge.core.solutions.relation import C1, C2, Relation, anchored, is_finite, size
from odebridge.core.solutions.start import Start, slope, start_of
from odebridge.core.solutions.tidying import tidy
from odebridge.core.solutions.views import View
from odebridge.core.table import Entry
from odebridge.core.verdict import Match, Verdict

T = TypeVar("T")
_STEP_SECONDS = 4.0
_SECONDS, _SECONDS_TO_IMPROVE = 12.0, 4.0
"""After this much processor time no new view is tried; and after this much, if there is an answer already."""
_VIEWS_TO_IMPROVE = 3
_OTHER_ENTRIES = 3
_AN_INTEGRAL, _A_ROOT, _IMPLICIT, _LOCAL = 30, 45, 10, 8
"""What each adds to the length of an answer."""
_GOOD = 70
_FAILURES = (UnsupportedError, ArithmeticError, RecursionError, NotImplementedError, ValueError)
"""What ends one attempt only. The last two are how SymPy refuses."""


@dataclass(frozen=True)
class Reduction:
    """dv/du = `slope`, which is written with x for u and y for v. u is a function of x and y, and v of p too."""

    u: sympy.Expr
    v: sympy.Expr
    slope: sympy.Expr


@dataclass(frozen=True)
class Solutions:
    """Checked `relations`. With `is_fitted` they meet the conditions; with `is_local`, some hold only in a region."""

    relations: tuple[Relation, ...] = ()
    method: str = ""
    is_local: bool = False
    is_fitted: bool = False
    reduction: Reduction | None = None
    transcendent: Transcendent | None = None

    @property
    def cost(self) -> float:
        first = self.relations[0]
        counts = (sum(len(side.atoms(kind)) for side in first) for kind in (sympy.Integral, Root))
        marks = (*counts, not first.is_explicit, self.is_local)
        return length(first) + sum(map(int.__mul__, (_AN_INTEGRAL, _A_ROOT, _IMPLICIT, _LOCAL), marks))

    @property
    def is_good(self) -> bool:
        return self.cost <= _GOOD and not self.relations[0].has(sympy.Integral, Root)


def solutions(
    f: sympy.Expr, library: Library, verdict: Callable[[], Verdict], conditions: Sequence[sympy.Expr] = ()
) -> Iterator[Solutions]:
    """Ever better answers. `verdict` gives the match, and is called only if the equation is hard as it stands."""
    solver, best = _Solver(f, library, verdict), None
    for given in [conditions, ()] if conditions else [()]:
        for best in solver.improving(given):
            yield best
        if best is not None:
            return
    if (known := verdict()).signature is not None:
        found = transcendent(f, known, library) if known.signature.dimension(7) == 0 else None
        yield Solutions(reduction=solver.reduction, transcendent=found)


class _Solver:
    def __init__(self, f: sympy.Expr, library: Library, verdict: Callable[[], Verdict]) -> None:
        self._f, self._library, self._verdict = f, library, verdict
        self.reduction: Reduction | None = None
        self._has_answer = False

    def improving(self, conditions: Sequence[sympy.Expr]) -> Iterator[Solutions]:
        start = start_of(conditions)
        if start is not None:
            line = Relation(jet.y, start.y + start.p * (jet.x - start.x))
            is_straight = vanishes(self._f.xreplace({jet.y: line.right, jet.p: start.p}))
            if is_straight and fitting.sides(line, self._f, conditions):
                yield Solutions((line,), "inspection", is_fitted=True)
                return
        best, since, began = None, 0, time.process_time()
        seen: list[View] = []
        for view in (view for view in self._views() if not any(map(view.is_same, seen))):
            tried = False
            seen.append(view)
            for method, family in _limited(self._families(view, start)):
                found, tried = _attempt(partial(self._finished, view, family, conditions)), True
                if found is not None and (best is None or found.cost < best.cost):
                    self._has_answer = True
                    yield (best := replace(found, method=" and ".join(filter(None, (view.origin, method)))))
                if best is not None and (best.is_good or not best.relations[0].has(sympy.Integral, Root)):
                    break
            since += tried and best is not None
            spent = time.process_time() - began
            if spent > _SECONDS or (
                best and (best.is_good or since > _VIEWS_TO_IMPROVE or spent > _SECONDS_TO_IMPROVE)
            ):
                return

    def _views(self) -> Iterator[View]:
        own = View(self._f)
        if (flat := _attempt(partial(views.flattened, self._f))) is not None:
            yield flat
        yield own
        if linear.parts((other := views.exchanged(self._f)).f) is not None:
            yield other
        verdict = self._verdict()
        if verdict.signature is None or not (dimension := verdict.signature.dimension(7)):
            return
        targets = [view for view in views.of_match(verdict.match) if view.origin] if verdict.match else []
        for target in targets:
            yield from map(target.then, filter(None, [_attempt(partial(views.flattened, target.f))]))
            yield target
        base = targets[0] if targets else own
        if dimension == 8 and linear.parts(base.f) is None:
            match = _attempt(partial(_match, base.f, list(filter(is_linear, self._library.table))))
            yield from map(base.then, views.of_match(match)) if match else ()
        for view in (*targets, own):
            if dimension > 1 or next(reduced(view.f), None) is None:
                yield from map(view.then, _limited(views.of_symmetries(view.f, dimension)))
        if dimension == 2 and verdict.match is not None and not self._has_answer:
            yield from self._by_other_entries(base, verdict.match.target.id)

    def _by_other_entries(self, base: View, known: str) -> Iterator[View]:
        """The symmetries of an equation may lie outside its field, and those of an equivalent entry inside."""
        others = [entry for entry in self._library.table if not entry.is_family]
        for _ in range(_OTHER_ENTRIES):
            others = [entry for entry in others if entry.id != known]
            if (match := _attempt(partial(_match, base.f, others))) is None:
                return
            known = match.target.id
            for view in (base.then(view) for view in views.of_match(match) if view.origin):
                yield view
                yield from map(view.then, _limited(views.of_symmetries(view.f, 2)))

    def _families(self, view: View, start: Start | None) -> Iterator[tuple[str, list[Relation]]]:
        """Solutions in the view's own coordinates: through the start where that helps, and else general."""
        parts = linear.parts(view.f)
        if parts is not None and (general := linear.general(*parts, self._library)) is not None:
            yield "solving a linear equation", [Relation(jet.y, general)]
            return
        image = start and start.mapped(view.X, view.Y)
        if image is not None and image.p == 0 and vanishes(view.f.xreplace({jet.y: image.y, jet.p: image.p})):
            yield "an invariant solution", [Relation(jet.y, image.y)]
        for through, lower in itertools.product(dict.fromkeys((image, None)), reduced(view.f)):
            self._note(view, lower)
            yield from (("reduction of order", family) for family in lower.families(through, self._library))

    def _note(self, view: View, lower: Reduced) -> None:
        u, v = tidy(lower.u.xreplace(view.pullback)), tidy(slope(view.X, view.Y))
        found = Reduction(u, v, tidy(lower.slope.xreplace({lower.u: jet.x, jet.p: jet.y})))
        if _reduces(found, self._f):
            options = filter(None, (self.reduction, found))
            self.reduction = min(options, key=lambda option: size(option.u) + size(option.v) + size(option.slope))

    def _finished(self, view: View, family: list[Relation], conditions: Sequence[sympy.Expr]) -> Solutions | None:
        start = start_of(conditions)
        pullback = {old: anchored(new, start.point) if start else new for old, new in view.pullback.items()}
        relations = [relation.at(pullback) for relation in family if all(map(is_finite, relation))]
        is_final = view == View(self._f) and linear.parts(self._f) is not None
        if conditions:
            return self._fitted(relations, conditions, start)
        for form in [relations] if is_final or not relations else presentation.forms(relations):
            proofs = dict(filter(None, map(self._checked, form)))
            if held := {option: proof for option, proof in proofs.items() if proof.is_real} or proofs:
                return Solutions(tuple(held), is_local=any(proof.is_local for proof in held.values()))
        return None

    def _checked(self, relation: Relation) -> tuple[Relation, Evidence] | None:
        """The check favours positive values, so a formula that needs a negative constant has its sign changed."""
        checked = []
        for change in ({}, {C1: -C1}, {C2: -C2}):
            if (proof := evidence(option := relation.at(change), self._f)).is_enough:
                checked.append((option, proof))
                if proof.share > 0.5:
                    break
        return max(checked, key=lambda pair: pair[1].share, default=None)

    def _fitted(
        self, relations: list[Relation], conditions: Sequence[sympy.Expr], start: Start | None
    ) -> Solutions | None:
        found: dict[Relation, int] = {}
        for relation in relations:
            shown = next(presentation.forms([relation])) if relation.constants and not relation.is_explicit else []
            for fit in (fit for option in (*shown, relation) for fit in fitting.fitted(option, conditions)):
                for form in presentation.forms([fit], start and start.point):
                    counts = {option: fitting.sides(option, self._f, conditions) for option in form}
                    if any(counts.values()):
                        found |= counts
                        break
        if not found:
            return None
        most = max(found.values())
        kept = presentation.distinct([relation for relation, count in found.items() if count == most])
        return Solutions(
            tuple(kept[:1] if start and most == 2 else kept),
            is_local=most < 2 or _may_turn(kept[0]) or drops_a_sign(kept[0], self._f),
            is_fitted=True,
        )


def _match(f: sympy.Expr, entries: Sequence[Entry]) -> Match | None:
    return newdsolve(f, entries, identity=False).match


def _may_turn(relation: Relation) -> bool:
    """A quadrature in y follows the solution only as far as a point at which y turns back."""
    return any(node.has(jet.y) for side in relation for node in side.atoms(sympy.Integral))


def _reduces(reduction: Reduction, f: sympy.Expr) -> bool:
    Du, Dv = (w.diff(jet.x) + jet.p * w.diff(jet.y) + f * w.diff(jet.p) for w in (reduction.u, reduction.v))
    return vanishes(Dv - Du * reduction.slope.xreplace({jet.x: reduction.u, jet.y: reduction.v}))


def _attempt(step: Callable[[], T | None]) -> T | None:
    with contextlib.suppress(*_FAILURES):
        return within(_STEP_SECONDS, step)
    return None


def _limited(items: Iterator[T]) -> Iterator[T]:
    """The items, until one takes too long or fails."""
    with contextlib.suppress(*_FAILURES):
        yield from iter(partial(within, _STEP_SECONDS, partial(next, items, None)), None)
