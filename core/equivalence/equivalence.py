"""Whether two given equations are the same under a change of variables.

This is the paper's equivalence problem (its section 2). Signatures or relations between invariants may tell the
equations apart. If they do not, a map is sought from the invariants, and then through a common normal form.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import sympy

from odebridge.core.chgtcoords.build import build_entry, derived
from odebridge.core.effort.steps import Attempt
from odebridge.core.equivalence.by_invariants import Direct
from odebridge.core.field.from_sympy import Embedding, chart_of, embed, germs
from odebridge.core.field.relations import is_free
from odebridge.core.field.tower import Element, Field
from odebridge.core.geometry import coordinates
from odebridge.core.geometry.groupoids import CHAINS
from odebridge.core.geometry.signature import Signature, signature_of
from odebridge.core.newdsolve.matching import Matcher, clumsiness
from odebridge.core.newdsolve.newdsolve import best_match
from odebridge.core.newdsolve.search import Search
from odebridge.core.proof.maps import Candidate, lies_in
from odebridge.core.proof.verdict import Match
from odebridge.core.root import Root
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.inverse import inverse
from odebridge.core.table.entry import Entry, Stratum
from odebridge.core.table.target import Target

_ABS = (sympy.Abs, sympy.sign)
"""An equation with these is several, of which only one is compared."""
_Map = tuple[sympy.Expr, sympy.Expr]


@dataclass(frozen=True)
class Equivalence:
    """`maps` are proved, simplest first."""

    status: Literal["matched", "no_match", "undecided"]
    signatures: tuple[Signature, Signature]
    maps: tuple[Match, ...] = ()
    message: str = ""


def equivalence(
    f: sympy.Expr, g: sympy.Expr, groupoid: int, table: Sequence[Entry], every: bool = False
) -> Equivalence:
    """Maps of the groupoid from y'' = f to Y'' = g. A parameter means the same in both.

    >>> from odebridge.core.symbolic.jet import x, y
    >>> (match,) = equivalence(6 * y**2 + x + 1, 6 * y**2 + x, 3, table=()).maps
    >>> match.X, match.Y
    (x + 1, y)
    """
    first, second = (Search(rhs, next(germs(rhs))) for rhs in (f, g))
    signatures = first.signature, second.signature
    chain = next(chain for chain in CHAINS if groupoid in chain)
    trusted = all(is_free(search.germ.field) for search in (first, second)) and not (f.has(*_ABS) or g.has(*_ABS))
    refuted: Literal["no_match", "undecided"] = "no_match" if trusted else "undecided"
    # 1. A map keeps the dimensions of the symmetries along its groupoid's chain.
    kept = chain[::-1] if groupoid < 7 else (7,)
    for other in kept:
        if (a := signatures[0].dimension(other)) != (b := signatures[1].dimension(other)):
            return Equivalence(refuted, signatures, message=f"the signatures differ: d{other} is {a} and {b}")
    pair = _Pair(f, g, first, groupoid)
    rational = g.is_rational_function(jet.x, jet.y, jet.p)
    rigid = signatures[1].dimension(groupoid) == 0
    # 2. Without continuous symmetry, the invariants satisfy the same relations, and equating them gives every map.
    if rational and rigid:
        with Attempt("equating invariants"):
            direct = Direct(jet.given(g), groupoid)
            if (reason := first.failed_condition(direct.form, "the second equation")) is not None:
                return Equivalence(refuted, signatures, message=reason)
            if maps := pair.directly(direct, every):
                conjugates = every and any(sympy.Tuple(match.X, match.Y).has(Root) for match in maps)
                message = "each RootOf stands for all its roots" if conjugates else ""
                return Equivalence("matched", signatures, maps, message)
    if rigid and f.is_rational_function(jet.x, jet.y, jet.p):
        with Attempt("the invariants of the first equation"):
            if reason := second.failed_condition(Direct(jet.given(f), groupoid).form, "the first equation"):
                return Equivalence(refuted, signatures, message=reason)
    # 3. Two equations that are carried to a third are equivalent.
    if (match := next(pair.through_normal_forms(table), None)) is not None:
        message = "the maps are infinitely many" if not rigid else "there may be other maps"
        return Equivalence("matched", signatures, (match,), message=message if every else "")
    return Equivalence("undecided", signatures, message="no invariant tells them apart, but no map was found")


class _Pair:
    def __init__(self, f: sympy.Expr, g: sympy.Expr, search: Search, groupoid: int) -> None:
        self._f, self._g, self._groupoid = f, g, groupoid
        self._anchor = search.germ.field.anchor
        self._entry = Entry.of(_target(g), None, ())

    def _proved(self, germ: Element, X: Element, Y: Element) -> Match | None:
        candidate = Candidate(germ.field.simplified(X), germ.field.simplified(Y), {}, {})
        if not lies_in(self._groupoid, candidate, chart_of(germ)):
            return None
        match = Matcher(germ, self._entry).by_candidate(candidate)
        return None if match is None else replace(match, groupoid=self._groupoid)

    def directly(self, direct: Direct, every: bool) -> tuple[Match, ...]:
        germ = embed(self._f, Field(self._anchor))
        maps: Iterable[tuple[Element, Element]] = direct.maps(chart_of(germ), every)
        if every or direct.is_short:
            maps = sorted(maps, key=lambda pair: sum(map(clumsiness, pair)))
        matches = {}
        for X, Y in maps:
            if (match := self._proved(germ, X, Y)) is not None:
                matches[match.X, match.Y] = match
                if not every:
                    break
        return tuple(matches.values())

    def through_normal_forms(self, table: Sequence[Entry]) -> Iterator[Match]:
        """Carry both equations to a third, in which ChgtCoords can work, and undo the second map."""
        new = sympy.symbols("X Y", cls=sympy.Dummy)
        for normal, forth in self._normal_forms(table):
            with Attempt("a common normal form"):
                entry = replace(self._built(normal), is_own=True)
                strata = (replace(s, forms=tuple(f for f in s.forms if self._allows(f.groupoid))) for s in entry.strata)
                match = best_match(self._f, [replace(entry, strata=tuple(strata))])
                if match is None:
                    continue
                if back := inverse(dict(zip(new, forth, strict=True)), (jet.x, jet.y)):
                    germ = embed(self._f, Field(self._anchor))
                    evaluate = Embedding(germ.field)
                    evaluate = Embedding(germ.field, dict(zip(new, map(evaluate, (match.X, match.Y)), strict=True)))
                    if (proved := self._proved(germ, evaluate(back[jet.x]), evaluate(back[jet.y]))) is not None:
                        yield proved

    def _built(self, rhs: sympy.Expr) -> Entry:
        """An entry for the equation: with one form for all point maps where that is possible, else with every form."""
        target, signature = _target(rhs), signature_of(rhs)
        if self._groupoid < 7 or signature.dimension(7) > 2:
            return build_entry(target)
        form = derived(jet.given(rhs), 7, integrate=signature.dimension(7) > 0).form
        return Entry.of(target, signature, (Stratum((), signature, (form,)),))

    def _allows(self, groupoid: int) -> bool:
        return self._groupoid == 7 or groupoid < 7

    def _normal_forms(self, table: Sequence[Entry]) -> Iterator[tuple[sympy.Expr, _Map]]:
        """The second equation and those that it is proved to be, with the maps: autonomous ones, and an entry."""
        itself, is_plain = (self._g, (jet.x, jet.y)), _is_plain(self._g)
        if is_plain:
            yield itself
        if signature_of(self._g).dimension(7) in (1, 2):
            yield from coordinates.autonomous_forms(self._g)
        concrete = [entry for entry in table if not entry.is_family]
        if (match := best_match(self._g, concrete, identity=False)) is not None:
            yield from ((rhs, (match.X, match.Y)) for rhs in match.branches())
        if not is_plain:
            yield itself


def _target(rhs: sympy.Expr) -> Target:
    return Target("", "", jet.q - jet.given(rhs))


def _is_plain(rhs: sympy.Expr) -> bool:
    """Whether the equation is short enough for ChgtCoords to be tried first on it as it stands."""
    return bool(sympy.count_ops(rhs) < 12)
