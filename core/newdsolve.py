"""Newdsolve: the paper's solver (its section 5.2)."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy

from odebridge.core import jet
from odebridge.core.embedding import embed, germs
from odebridge.core.errors import UnsupportedError
from odebridge.core.field import Element, Field
from odebridge.core.form import Form, System
from odebridge.core.groupoids import IDENTITY
from odebridge.core.invariants import Chart
from odebridge.core.matching import Matcher
from odebridge.core.screening import Outcome, Screen
from odebridge.core.series import Point, Series
from odebridge.core.signature import Signature, signature_at
from odebridge.core.table import Entry, Stratum
from odebridge.core.verdict import Match, Verdict

_SIGN_PATTERNS = 4
"""How many choices of signs for the radicands are tried."""


@dataclass(frozen=True)
class _Candidate:
    entry: Entry
    stratum: Stratum
    form: Form


def newdsolve(f: sympy.Expr, table: Sequence[Entry]) -> Verdict:
    """The best target for y'' = f in the table, with a proved map."""
    verdict = Verdict("undecided")
    try:
        for germ in itertools.islice(germs(f), _SIGN_PATTERNS):
            if (verdict := _Search(f, germ, table).verdict()).status != "undecided":
                break
    except (UnsupportedError, ZeroDivisionError) as error:
        return Verdict("undecided", verdict.signature, message=str(error))
    return verdict


class _Search:
    def __init__(self, f: sympy.Expr, germ: Element, table: Sequence[Entry]) -> None:
        self._f, self._germ, self._table = f, germ, table
        self._point = Point(germ.field)
        self._screen = Screen(self._chart)
        self._open: dict[str, str] = {}

    def verdict(self) -> Verdict:
        # 1. Compute the signature index.
        signature = signature_at(self._germ, self._point)
        if (match := next(self._as_written(signature), None)) is not None:
            return Verdict("matched", signature, match)
        # 2. Select the entries whose signature matches.
        for candidate in sorted(_selected(self._table, signature), key=_preference):
            # 3. Specialise each form, and check the map.
            if (match := self._tried(candidate)) is not None:
                return Verdict("matched", signature, match)
        return self._failure(signature)

    def _chart(self, order: int) -> Chart[Series]:
        field = self._germ.field
        return Chart(*(self._point.series(element, order) for element in (field.x, field.y, field.p, self._germ)))

    def _matcher(self, entry: Entry) -> Matcher:
        """Each attempt has a field of its own, so that the radicals of a failed one do not weigh on the next."""
        return Matcher(embed(self._f, Field(self._germ.field.anchor)), entry)

    def _as_written(self, signature: Signature) -> Iterator[Match]:
        """Entries typed with the book's own names for their parameters and functions."""
        names = {symbol.name for symbol in self._f.free_symbols if not isinstance(symbol, jet.JetSymbol)}
        functions = {call.function_name for call in self._f.atoms(jet.Arbitrary)}
        for entry in self._table:
            if (names or functions) and names == set(entry.parameters) and functions == set(entry.functions):
                generic = (stratum.signature for stratum in entry.strata if not stratum.special)
                if (not entry.strata or signature in generic) and (match := self._matcher(entry).as_written()):
                    yield match

    def _tried(self, candidate: _Candidate) -> Match | None:
        entry, form = candidate.entry, candidate.form
        outcome = self._screen.outcome(form)
        reason = "its form degenerates at parameter values that the table does not cover"
        if outcome is Outcome.PASSED:
            reason = "its invariants agree, but no map was proved"
            try:
                if (match := self._matcher(entry).by_form(candidate.stratum, form)) is not None:
                    return match
            except UnsupportedError as error:
                reason = str(error)
        settled = outcome is Outcome.RULED_OUT or (outcome is Outcome.DEGENERATE and form.covered)
        if not settled and form.groupoid != IDENTITY and not entry.is_family:
            self._open.setdefault(entry.id, reason)
        return None

    def _failure(self, signature: Signature) -> Verdict:
        for entry in self._table:
            if not entry.is_family and any(s.missing and s.signature.matches(signature) for s in entry.strata):
                self._open.setdefault(entry.id, "the table has no form for it")
        if self._germ.field.has_hidden_relations:
            return Verdict("undecided", signature, message="the equation holds functions whose identities are not known")
        if self._open:
            reasons = [f"{id_}: {reason}" for id_, reason in self._open.items()]
            more = f"; and {len(reasons) - 3} more" if reasons[3:] else ""
            return Verdict("undecided", signature, message="not ruled out: " + "; ".join(reasons[:3]) + more)
        if not signature.adapted:
            return Verdict("undecided", signature, message="the equation has continuous symmetries in every groupoid")
        return Verdict("no_match", signature, groupoids=signature.adapted)


def _selected(table: Sequence[Entry], signature: Signature) -> Iterator[_Candidate]:
    for entry in table:
        for stratum in entry.strata:
            own = stratum.signature
            for form in stratum.forms:
                if form.groupoid == IDENTITY:
                    fits = all(a >= b for a, b in zip(signature.dimensions, own.dimensions, strict=True))
                elif form.groupoid == 7:
                    fits = signature.dimension(7) == own.dimension(7)
                else:
                    fits = signature.matches(own) and not signature.dimension(form.groupoid)
                if fits:
                    yield _Candidate(entry, stratum, form)


def _preference(candidate: _Candidate) -> tuple[object, ...]:
    """Concrete entries before families; the identity, then the paper's forms, then quadratures; named and simple."""
    entry, form = candidate.entry, candidate.form
    work = sum(step.work for step in form.program if isinstance(step, System))
    unknowns = len(entry.parameters) + len(entry.functions) - len(entry.instance)
    if form.groupoid == IDENTITY:
        return entry.is_family, 0, unknowns, bool(candidate.stratum.special), not entry.name
    return entry.is_family, 1 + form.integrates, work, bool(candidate.stratum.special), not entry.name, unknowns
