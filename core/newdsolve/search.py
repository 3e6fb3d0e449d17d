"""The attempts to match one equation, with a record of the entries that they could not rule out.

`by_forms` is step 3 of the paper's Newdsolve: each form is screened modulo a prime, and only one that passes is
specialised exactly. The other attempts first find new coordinates, from symmetries or from invariants.
"""

from __future__ import annotations

import itertools
import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial

import sympy

from odebridge.core.effort.budget import within
from odebridge.core.effort.steps import Attempt, attempt, each
from odebridge.core.errors import CutShortError
from odebridge.core.field.chart import Chart
from odebridge.core.field.from_sympy import Embedding, chart_of, embed, germs
from odebridge.core.field.radicals import ExtensionRefused
from odebridge.core.field.taylor import Point, Series
from odebridge.core.field.tower import Element, Field
from odebridge.core.geometry import coordinates, symmetries
from odebridge.core.geometry.groupoids import IDENTITY
from odebridge.core.geometry.poles import from_poles
from odebridge.core.geometry.signature import Signature, signature_at
from odebridge.core.linear_ode import classical
from odebridge.core.linear_ode.linearisation import Linearisation
from odebridge.core.linear_ode.naming.readings import Naming, coefficients
from odebridge.core.newdsolve.linear import named
from odebridge.core.newdsolve.matching import Matcher
from odebridge.core.newdsolve.refutation import expanded, has_elementary_fibres, has_elliptic_fibres, is_refuted
from odebridge.core.newdsolve.screening import Outcome, Screen
from odebridge.core.newdsolve.selection import Choice, allows, selected, selected_in_any_chart
from odebridge.core.proof.maps import Candidate
from odebridge.core.proof.verdict import Match
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.branching import branches
from odebridge.core.symbolic.trees import subexpressions
from odebridge.core.table.entry import Entry
from odebridge.core.table.form import Form
from odebridge.core.table.handbook import Table

_PLAIN = 12
"""A map to a classical equation with more operations than this is compared with one to Y'' = 0."""
_SECONDS_FOR_A_FORM, _SECONDS_FOR_A_GUESS, _SECONDS_FOR_ANOTHER = 15, 3, 1
"""Of work, after which the next entry has its turn."""
_MODELS, _SECONDS_FOR_MODELS, _SECONDS_FOR_A_GLANCE = 2, 10, 0.25
_LOST_TO_A_MAP = 3
"""How many orders of a series a change of chart costs."""


class Search:
    """For y'' = f near one anchor. `open` gives, by id, why an entry is neither matched nor ruled out.

    >>> f = 1 / jet.y**3
    >>> Search(f, next(germs(f))).signature.dimension(7)
    3
    """

    def __init__(self, f: sympy.Expr, germ: Element, is_model: bool = False) -> None:
        """A model is an equation that was already written in the coordinates of its symmetries."""
        self._f, self.germ, self._may_have_models = f, germ, not is_model
        self._point = cache(partial(Point, germ.field))
        self._screen = Screen(lambda number, order: expanded(germ, self._point(number), order))
        self._waiting: list[Choice] = []
        self._degenerate: list[Choice] = []
        self.has_match = False
        self.unproved: set[str] = set()
        """The entries whose invariants agreed, and for which no map was proved."""
        self.open: dict[str, str] = {}
        self.screened: dict[str, bool] = {}

    @cached_property
    def signature(self) -> Signature:
        return signature_at(self.germ, self._point(0))

    def fresh(self) -> Element:
        """Each attempt has a field of its own, so that the radicals of a failed one do not weigh on the next."""
        field = Field(self.germ.field.anchor)
        if len(self.germ.field.tower) == len(field.tower) and not self.germ.field.positive:
            field.salt = self.germ.field.salt
            return Element(field, *self.germ.parts)
        return embed(self._f, field)

    def as_written(self, table: Sequence[Entry]) -> Iterator[Match]:
        """Entries typed with the book's own names for their parameters and functions."""
        nodes = subexpressions(self._f)
        names = {node.name for node in nodes if node.is_Symbol and not isinstance(node, jet.JetSymbol)}
        functions = {node.function_name for node in nodes if isinstance(node, jet.Arbitrary)}
        if not names and not functions:
            return
        for entry in table:
            if names == set(entry.parameters) and functions == set(entry.functions):
                generic = (stratum.signature for stratum in entry.strata if not stratum.special)
                is_possible = entry.signature is None or self.signature in generic
                if is_possible and (match := Matcher(self.fresh(), entry).as_written()) is not None:
                    self.has_match = True
                    yield match

    def _screened(self, choice: Choice) -> Outcome:
        if choice.is_costly and self._has_other_fibres(choice.entry):
            return Outcome.RULED_OUT
        outcome = self._screen.outcome(choice.form, choice.generic, hasty=not choice.entry.is_family)
        self.screened[choice.entry.id] = outcome is Outcome.PASSED or self.screened.get(choice.entry.id, False)
        if outcome is Outcome.DEGENERATE and not choice.form.covered:
            self._degenerate.append(choice)
        if outcome is Outcome.UNSOLVED:
            self._leave_open(choice, "its system was not solved")
        return outcome

    def _has_other_fibres(self, entry: Entry) -> bool:
        """This spares the longest eliminations."""
        return has_elementary_fibres(self._screen.invariants(7, 0)) and has_elliptic_fibres(entry.target.residual)

    def failed_condition(self, form: Form, owner: str) -> str | None:
        return self._screen.failed_condition(form, owner)

    def _leave_open(self, choice: Choice, reason: str) -> None:
        if choice.form.groupoid != IDENTITY and not choice.entry.is_family and self._may_be(choice.entry):
            self.open.setdefault(choice.entry.id, reason)

    def _may_be(self, entry: Entry) -> bool:
        """A point map acts on y' by a Möbius map, so it cannot make an equation that is rational in y' irrational."""
        if self._has_other_fibres(entry):
            return False
        return bool(entry.parameters) or not _is_rational_in_p(self.germ) or _has_rational_branch(entry.target.residual)

    def account_for_the_rest(self, table: Sequence[Entry]) -> None:
        """Leave open each entry whose form degenerates, or that has none for a groupoid, unless its conditions fail."""
        for choice in self._degenerate:
            if (
                choice.entry.id not in self.open
                and self._screen.outcome(choice.form, choice.generic) is Outcome.DEGENERATE
            ):
                self._leave_open(choice, "the table lacks some values of its parameters")
        for entry in self._formless(table):
            self.open.setdefault(entry.id, "the table has no form for it")
        # One entry that stays open settles the verdict, so those with costly systems come last.
        left = {name: [entry for entry in table if entry.id == name and not entry.is_family] for name in self.open}
        for name in sorted(left, key=lambda name: _work(left[name])):
            proofs = (partial(is_refuted, entry.target, self._screen.invariants(7, 0)) for entry in left[name])
            if not left[name] or not all(attempt(f"ruling out {name}", proof, _SECONDS_FOR_A_FORM) for proof in proofs):
                self.open = {name: self.open[name]} | self.open
                return
            del self.open[name]

    def _formless(self, table: Sequence[Entry]) -> Iterator[Entry]:
        """Entries that lack a form for some groupoid, and whose conditions there do not fail."""
        for entry in table:
            for stratum in entry.strata:
                if not stratum.missing or not self._may_be(entry):
                    continue
                tests = {test.groupoid: test for test in stratum.tests}
                for groupoid in stratum.missing:
                    if allows(self.signature, stratum.signature, groupoid) and (
                        groupoid not in tests or self._screen.outcome(tests[groupoid]) is not Outcome.RULED_OUT
                    ):
                        yield entry

    def by_forms(self, choices: Sequence[Choice]) -> Iterator[Match]:
        """Forms that would need a root outside the field wait, since another entry usually needs none."""
        for choice in choices:
            outcome = self._screened(choice)
            is_open_family = choice.entry.is_family and choice.form.groupoid != IDENTITY
            if outcome is Outcome.PASSED:
                is_swelling = self._is_prone_to_swell and not is_open_family and choice.form.groupoid != IDENTITY
                if is_swelling and not self.has_match and (match := self._without_swelling(choice, choices)):
                    self.has_match = True
                    yield match
                else:
                    yield from self._by_form(choice, extend=False)
            elif outcome is Outcome.UNTESTED or (outcome is Outcome.DEGENERATE and is_open_family):
                self._waiting.append(choice)

    def by_waiting_forms(self) -> Iterator[Match]:
        while self._waiting:
            choice = self._waiting.pop(0)
            yield from self._by_form(choice, extend=True)

    def _by_form(self, choice: Choice, extend: bool) -> Iterator[Match]:
        is_open = choice.entry.is_family and choice.form.groupoid != IDENTITY
        is_guess = is_open or (extend and self._screen.outcome(choice.form, choice.generic) is Outcome.UNTESTED)
        matcher = Matcher(self.fresh(), choice.entry, extend, is_guess)
        seconds = _SECONDS_FOR_A_GUESS if is_guess else _SECONDS_FOR_A_FORM
        # With eight symmetries a map to a linear equation is usually found, so a costly form can wait for that.
        can_wait = not extend and self.signature.dimension(7) == 8
        if self.has_match or can_wait or (extend and choice.entry.id in self.unproved):
            seconds = _SECONDS_FOR_ANOTHER
        with Attempt(f"the form of {choice.entry.id} for groupoid {choice.form.groupoid}", logging.INFO) as step:
            match = within(seconds, lambda: matcher.by_form(choice.stratum, choice.form))
        if isinstance(step.failure, ExtensionRefused) or (can_wait and isinstance(step.failure, CutShortError)):
            self._waiting.append(choice)
        elif step.failure:
            self._leave_open(choice, step.reason)
        elif match is None:
            self.unproved.add(choice.entry.id)
            self._leave_open(choice, "its invariants agree, but no map was proved")
        else:
            self.has_match = True
            yield replace(match, form=choice.form)

    @property
    def _is_prone_to_swell(self) -> bool:
        return self._may_have_models and self.signature.dimension(7) in (1, 2) and not _is_rational_in_p(self.germ)

    def _without_swelling(self, choice: Choice, choices: Sequence[Choice]) -> Match | None:
        """Invariants swell with a radical in y', and much less so in the coordinates of a symmetry."""
        brief = partial(Matcher(self.fresh(), choice.entry, extend=False).by_form, choice.stratum, choice.form)
        if (match := attempt("a form, briefly", brief, _SECONDS_FOR_A_GLANCE)) is not None:
            return replace(match, form=choice.form)
        self._may_have_models = False
        return self._by_models(list({id(other.entry): other.entry for other in choices}.values()))

    def _by_models(self, entries: Sequence[Entry]) -> Match | None:
        """Match the equation as it is written in coordinates of its symmetries, and compose the two maps."""

        def matches() -> Iterator[Match]:
            germ = self.fresh()
            chart = chart_of(germ)
            pairs = coordinates.autonomous(chart, symmetries.generators(chart, self.signature.dimension(7)))
            for X, Y in itertools.islice(pairs, _MODELS):
                with Attempt("an equation in coordinates of its symmetries"):
                    model = coordinates.rewritten(chart, X, Y)
                    search = Search(model, next(germs(model)), is_model=True)
                    found = search.by_forms(selected(entries, search.signature))
                    for match in itertools.islice(itertools.chain(found, search.by_waiting_forms()), 1):
                        pulled = Embedding(germ.field, {jet.x: X, jet.y: Y})
                        U, V = (germ.field.simplified(pulled(u)) for u in (match.X, match.Y))
                        named = [entry for entry in entries if entry.target == match.target]
                        yield from self._in_charts(germ, [(U, V), (-U, V), (U, -V), (-U, -V)], named)

        return attempt("a form in coordinates of the symmetries", lambda: next(matches(), None), _SECONDS_FOR_MODELS)

    def by_symmetries(self, table: Sequence[Entry]) -> Iterator[Match]:
        """Symmetries give coordinates: where there are three or eight, or where an entry has no form for Φ7."""
        d7, germ = self.signature.dimension(7), self.fresh()
        chart, concrete = chart_of(germ), [entry for entry in table if not entry.is_family]
        with Attempt("coordinates from symmetries"):
            matches: Iterable[Match] = ()
            if d7 == 8:
                ways = [self._linearised(germ, table), self._by_poles(germ, concrete)]
                # The search for symmetries is slow where there are radicals.
                matches = itertools.chain(
                    *(ways[::-1] if any(map(germ.field.is_algebraic, germ.generators())) else ways)
                )
            elif d7 == 3:
                algebra = symmetries.generators(chart, 3)
                way = coordinates.from_three_symmetries if len(algebra) == 3 else coordinates.from_a_symmetry
                matches = self._in_charts(germ, way(chart, algebra), concrete)
            elif d7 and (formless := list({entry.id: entry for entry in self._formless(concrete)}.values())):
                charts = coordinates.from_a_symmetry(chart, symmetries.generators(chart, d7))
                along = each("forms along a symmetry", self._in_charts(germ, charts, formless), _SECONDS_FOR_A_GUESS)
                matches = [match] if (match := self._by_models(formless)) is not None else along
            for match in matches:
                self.has_match = True
                yield match

    def by_invariants(self, families: Sequence[Entry]) -> Iterator[Match]:
        """Families with arbitrary functions, in coordinates that the invariants suggest."""
        germ = self.fresh()
        with Attempt("coordinates from invariants"):
            matches = self._in_charts(germ, coordinates.from_invariants(chart_of(germ)), families)
            yield from each("families in new coordinates", matches, _SECONDS_FOR_A_GUESS)

    def _in_charts(
        self, germ: Element, charts: Iterable[tuple[Element, Element]], table: Sequence[Entry]
    ) -> Iterator[Match]:
        choices = selected_in_any_chart(table, self.signature)
        for X, Y in charts:
            if (X.diff(0) * Y.diff(1) - X.diff(1) * Y.diff(0)).is_zero():
                continue
            screen = _mapped_screen(germ, X, Y)
            for choice in choices:
                if screen.outcome(choice.form, choice.generic) in (Outcome.PASSED, Outcome.UNTESTED):
                    with Attempt("a form in new coordinates"):
                        match = Matcher(germ, choice.entry).by_form(choice.stratum, choice.form, (X, Y))
                        if match is not None:
                            yield match

    def _by_poles(self, germ: Element, table: Sequence[Entry]) -> Iterator[Match]:
        """Linearisable entries that have no form, in coordinates that the poles suggest."""
        linearisable = (entry for entry in table if entry.signature and entry.signature.dimension(7) == 8)
        if formless := [entry for entry in linearisable if entry.strata and entry.strata[0].missing]:
            yield from each(
                "coordinates from poles", self._in_charts(germ, from_poles(germ), formless), _SECONDS_FOR_MODELS
            )

    def _linearised(self, germ: Element, table: Sequence[Entry]) -> Iterator[Match]:
        """The shorter of two maps: to a classical linear equation, and to Y'' = 0."""
        chart = chart_of(germ)
        linear = [entry for entry in table if is_linear(entry)]
        straight = [
            entry for entry in linear if not entry.parameters and not any(coefficients(entry.target.residual) or ())
        ]
        for algebra in symmetries.wider_algebras(chart):
            linearisation = Linearisation(chart, algebra)
            matches: list[Match] = []
            with Attempt("naming a linear equation"):
                for entry, candidate in linearisation.named(partial(_namings, table, linear)):
                    if (match := Matcher(germ, entry).by_candidate(candidate)) is not None:
                        matches.append(match)
                        break
            with Attempt("straightening a linear equation"):
                is_plain = any(_length(match) <= _PLAIN for match in matches)
                if straight and not is_plain and (pair := within(_SECONDS_FOR_A_GUESS, linearisation.straightening)):
                    match = Matcher(germ, straight[0]).by_candidate(Candidate(*pair, {}, {}))
                    if match is not None:
                        matches.append(match)
            if straight and not matches and len(algebra) == 2:
                pair = attempt("Lie's coordinates", partial(coordinates.undamped, chart, algebra), _SECONDS_FOR_ANOTHER)
                if pair and (match := Matcher(germ, straight[0]).by_candidate(Candidate(*pair, {}, {}))):
                    matches.append(match)
            if matches:
                yield min(matches, key=_length)
                return


def _namings(table: Sequence[Entry], linear: Sequence[Entry], invariant: Element) -> Iterator[Naming]:
    """By the handbook where there is one, and else by the entries' equations."""
    yield from classical.namings(invariant, [entry for entry in linear if entry.is_own or not isinstance(table, Table)])
    if isinstance(table, Table):
        yield from named(invariant * 0, invariant, table)


def _work(entries: Sequence[Entry]) -> int:
    return sum(form.work for entry in entries for stratum in entry.strata for form in stratum.forms)


def _is_rational_in_p(f: Element) -> bool:
    field = f.field
    return all(index == 2 or field.gradient(index)[2].is_zero() for index in field.simplified(f).generators())


@cache
def _has_rational_branch(residual: sympy.Expr) -> bool:
    return any(_is_rational_in_p(next(germs(f))) for f in branches(residual))


def _length(match: Match) -> int:
    """The operations in the map. An integral counts for many."""
    return sum(int(sympy.count_ops(u)) + _PLAIN * u.count(sympy.Integral) for u in (match.X, match.Y))


def is_linear(entry: Entry) -> bool:
    if (
        entry.is_family
        or entry.signature is None
        or entry.signature.dimension(7) < 8
        or entry.signature.dimension(1) < 3
    ):
        return False
    return bool(entry.name or entry.is_own) and coefficients(entry.target.residual) is not None


def _mapped_screen(germ: Element, X: Element, Y: Element) -> Screen:
    def chart(number: int, order: int) -> Chart[Series]:
        point, order = Point(germ.field, number), order + _LOST_TO_A_MAP
        return expanded(germ, point, order).mapped(point.series(X, order), point.series(Y, order))

    return Screen(chart)
