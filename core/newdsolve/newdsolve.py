"""Newdsolve: the paper's solver (its section 5.2), with what follows when its forms do not reach.

`newdsolve` runs the procedure for each choice of the radicands' signs. `_matches` is the paper's box.
"""

from __future__ import annotations

import itertools
import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import sympy

from odebridge.core.effort.budget import within
from odebridge.core.effort.steps import Attempt, attempt
from odebridge.core.errors import CutShortError
from odebridge.core.field.from_sympy import germs
from odebridge.core.field.relations import is_free
from odebridge.core.field.tower import Element
from odebridge.core.geometry.groupoids import IDENTITY
from odebridge.core.newdsolve import lookup
from odebridge.core.newdsolve.linear import by_name
from odebridge.core.newdsolve.ranking import Ranking, is_identity
from odebridge.core.newdsolve.search import Search, is_linear
from odebridge.core.newdsolve.selection import selected
from odebridge.core.proof.verdict import Match, Verdict
from odebridge.core.table.entry import Entry
from odebridge.core.table.handbook import Table

_SIGN_PATTERNS = 4
"""How many choices of signs for the radicands are tried."""
_TRIES_FOR_A_PLAIN_MAP, _TRIES_FOR_A_NAME = 4, 6
_SECONDS_TO_RENAME = 0.5
_MOST_EQUIVALENTS = 6
_SECONDS_FOR_A_NAME, _SECONDS_FOR_ANOTHER_NAME, _SECONDS_FOR_SYMMETRIES = 3.0, 0.5, 0.25
_NOT_QUICK = "no match was found quickly; without solutions, the search goes on for longer"
_SHORT = 12
_LONG = 80
"""For an equation with more terms, no equivalent entries are sought."""


def newdsolve(f: sympy.Expr, table: Sequence[Entry], identity: bool = True, equivalents: bool = False) -> Verdict:
    """The best target for y'' = f in the table, with a proved map.

    Without `identity`, a linearisable equation is carried to a linear one even if it is itself an entry.
    With `equivalents`, other entries that the equation is proved to be are listed.

    >>> from odebridge.core.chgtcoords.build import build_entry
    >>> from odebridge.core.symbolic.jet import p, q, x, y
    >>> from odebridge.core.table.target import Target
    >>> table = [build_entry(Target("P1", "Painlevé I", q - 6 * y**2 - x))]
    >>> match = newdsolve((6 * x * y**2 - 2 * x**4 * p + 1) / x**5, table).match
    >>> match.X, match.Y
    (1/x, y)
    """
    return searched(f, germs(f), table, identity, equivalents)[0]


def best_match(f: sympy.Expr, table: Sequence[Entry], identity: bool = True) -> Match | None:
    """The same, without the work of saying why there is none."""
    return searched(f, germs(f), table, identity, equivalents=False, decide=False)[0].match


def searched(
    f: sympy.Expr,
    anchors: Iterable[Element],
    table: Sequence[Entry],
    identity: bool,
    equivalents: bool,
    decide: bool = True,
    seconds: float | None = None,
) -> tuple[Verdict, Search | None]:
    """The same near the given germs of f, with the last search. The first match may take `seconds`."""
    verdict, search, ranking = Verdict("undecided"), None, Ranking(f, table)
    with Attempt("matching", logging.INFO) as step:
        for germ in itertools.islice(anchors, _SIGN_PATTERNS):
            search = Search(f, germ)
            if isinstance(table, Table) and lookup.parts(germ):
                match = _linear(f, search, table, identity, equivalents)
                screened = tuple(search.screened.items())
            else:
                first = partial(_best, _matches(search, table, identity), ranking)
                match = first() if seconds is None else within(seconds, first)
                match = match and _most_telling(search, table, identity, ranking, match)
                screened = tuple(search.screened.items())
                if match and equivalents:
                    match = replace(match, equivalents=_equivalents(search, match, table, ranking))
            if match or decide:
                verdict = Verdict("matched", search.signature, match) if match else failure(search, table)
            verdict = replace(verdict, screened=screened)
            # Other signs can help only where the invariants agreed and the proof failed.
            if match or not search.unproved:
                break
    if isinstance(step.failure, CutShortError):
        return Verdict("undecided", message=_NOT_QUICK), None
    return (Verdict("undecided", verdict.signature, message=step.reason) if step.failure else verdict), search


def _matches(search: Search, table: Sequence[Entry], identity: bool) -> Iterator[Match]:
    """Proved matches, best first. The numbers are those of the paper's box."""
    concrete = [entry for entry in table if not entry.is_family]
    # 1. Compute the signature index.
    signature = search.signature
    if identity:
        yield from search.as_written(table)
    elif signature.dimension(7) == 8:
        yield from search.by_symmetries(table)
    # 2. Select the entries whose signature matches.
    choices = selected(concrete, signature)
    # 3. For each: (i) specialise its necessary form, and (ii) return the map if it carries the equation there.
    yield from search.by_forms(choices)
    yield from _past_the_paper(search, table, has_tried_symmetries=not identity and signature.dimension(7) == 8)


def _past_the_paper(search: Search, table: Sequence[Entry], has_tried_symmetries: bool) -> Iterator[Match]:
    # Targets that keep a symmetry in every groupoid.
    if not has_tried_symmetries and (not search.has_match or search.signature.dimension(7) >= 3):
        yield from itertools.islice(search.by_symmetries(table), 1)
    # Forms that need a root outside the field.
    if not search.has_match:
        yield from itertools.islice(search.by_waiting_forms(), 1)
    # Families with arbitrary functions: those of one variable say more, and come first.
    for is_wide in (False, True):
        group = [entry for entry in table if entry.is_family and entry.is_wide == is_wide]
        if group and not search.has_match:
            yield from search.by_forms(selected(group, search.signature))
            yield from search.by_waiting_forms()
            yield from search.by_invariants(group)


def _linear(f: sympy.Expr, search: Search, table: Table, identity: bool, equivalents: bool) -> Match | None:
    """For an equation that is linear as it stands. A name tells more than a number, which is then listed."""
    own, ranking = [entry for entry in table if entry.is_own], Ranking(f, table)
    if own and (match := _best(_matches(search, own, identity), ranking)) is not None:
        return match
    linear = Table(filter(is_linear, table), table.handbook)
    is_homogeneous = lookup.parts(search.germ)[2].is_zero()
    written = lookup.looked_up(f, search.germ, search.fresh, table, fits=False) if identity else None
    if written is not None and (written.target.name or written.functions or not is_homogeneous):
        return written
    match = None
    if is_homogeneous and identity:
        # An equation that is autonomous in x or ln x has no singular points that would fix its parameters.
        steady = [entry for entry in linear if entry.signature and entry.signature.dimension(6) > 1]
        match = _best(search.by_forms(selected(steady, search.signature)), ranking)
    if is_homogeneous and match is None:
        seconds = _SECONDS_FOR_ANOTHER_NAME if written else _SECONDS_FOR_A_NAME
        match = attempt("the name of a linear equation", partial(by_name, search.fresh(), table), seconds)
    if written is None and identity and (equivalents or match is None):
        written = lookup.looked_up(f, search.germ, search.fresh, table, fits=True)
    # Without a name, a long homogeneous equation would need its solutions for the map, and those are found elsewhere.
    if match is None and not (is_homogeneous and (written or len(search.germ) > _SHORT)):
        seconds = _SECONDS_FOR_SYMMETRIES if written or is_homogeneous else _SECONDS_FOR_A_NAME
        match = attempt("a map by symmetries", partial(_linearised, search, linear), seconds)
    if match is None:
        return written or (lookup.as_a_family(search.fresh(), table) if identity else None)
    others = [*([written.target.id] if written else []), *match.equivalents]
    return replace(match, equivalents=tuple(name for name in dict.fromkeys(others) if name != match.target.id))


def _best(matches: Iterator[Match], ranking: Ranking) -> Match | None:
    """The first match, unless one of the next few has a plainer kind of map. Those passed over are listed."""
    seen: list[Match] = []
    for match in itertools.islice(matches, _TRIES_FOR_A_PLAIN_MAP):
        seen.append(match)
        if not any(ranking.rank(match).drawbacks):
            break
    return ranking.best(seen) if seen else None


def _most_telling(search: Search, table: Sequence[Entry], identity: bool, ranking: Ranking, match: Match) -> Match:
    """The cheapest forms come first, so a match that has no name may still give way to one that has."""
    if match.functions:
        return match
    rank = ranking.rank(match)
    if not (rank.is_shipped and rank.is_untelling):
        return match
    seen = [match]
    for other in itertools.islice(_with_names(search, table, match, identity), _TRIES_FOR_A_NAME):
        if ranking.is_worth_a_name(other, match):
            seen.append(other)
            if ranking.rank(other) < rank:
                break
    return ranking.best(seen)


def _with_names(search: Search, table: Sequence[Entry], match: Match, identity: bool) -> Iterator[Match]:
    """Matches with other named entries. After a map, only by the invariants that it has already cost."""
    if search.signature.dimension(7) == 8:
        if identity and (found := attempt("a linear target", partial(_linearised, search, table), _SECONDS_TO_RENAME)):
            yield found
        return
    # Without a symmetry there are no quadratures, and the named entries have had their turn.
    if not (is_identity(match) or search.signature.dimension(7)):
        return
    known = {match.target.id, *match.equivalents}
    for choice in selected([entry for entry in table if not entry.is_family], search.signature):
        is_alike = match.form is not None and choice.form.groupoid == match.form.groupoid and not choice.stratum.special
        is_cheap = is_identity(match) or is_alike
        if choice.entry.name and is_cheap and not choice.is_costly and choice.entry.id not in known:
            for other in search.by_forms([choice]):
                known.add(other.target.id)
                yield other


def _linearised(search: Search, table: Sequence[Entry]) -> Match | None:
    return next(search.by_symmetries(table), None)


def _equivalents(search: Search, match: Match, table: Sequence[Entry], ranking: Ranking) -> tuple[str, ...]:
    """Entries whose forms give a map at little cost, named ones first. Only those have their strata tried."""
    ids = [match.target.id, *match.equivalents]
    if len(search.germ) > _LONG:
        return match.equivalents
    choices = selected([entry for entry in table if not entry.functions], search.signature)
    if is_identity(match):
        # The equation as the book has it, with numbers for its parameters.
        plain = [c for c in choices if c.form.groupoid == IDENTITY and not c.stratum.special and c.entry.id not in ids]
        ids += [other.target.id for other in search.by_forms(plain) if not ranking.rank(other).lost_terms]
    cheap = (c for c in choices if c.form.groupoid != IDENTITY and not c.form.work)
    for choice in sorted((c for c in cheap if c.entry.name or not c.stratum.special), key=lambda c: not c.entry.name):
        if choice.entry.id not in ids and len(ids) <= _MOST_EQUIVALENTS:
            ids += [other.target.id for other in search.by_forms([choice]) if not ranking.is_misnamed(other)]
    return tuple(ids[1:])


def failure(search: Search, table: Sequence[Entry]) -> Verdict:
    """`no_match` only if every entry is ruled out by an identity that fails; else `undecided`, with the reason."""
    signature = search.signature
    if signature.dimension(7) < 8:
        search.account_for_the_rest(table)
    reasons = search.open
    if signature.dimension(7) == 8:
        message = "the equation is linearisable, but no map to a classical linear equation was found"
    elif not is_free(search.germ.field):
        message = "the equation holds functions or numbers between which a relation may hide"
    elif reasons:
        message = "{} is not ruled out: {}".format(*next(iter(reasons.items())))
    elif signature.dimension(7) == 3:
        message = "the equation has three symmetries, but no map was found from them"
    else:
        return Verdict("no_match", signature, groupoids=(7,))
    return Verdict("undecided", signature, message=message)
