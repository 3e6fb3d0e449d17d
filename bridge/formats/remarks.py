"""What a reader must know of an answer, in words that every format shares."""

from __future__ import annotations

from collections.abc import Iterator

import sympy
from sympy.core.function import AppliedUndef

from odebridge.maple_export import to_maple
from odebridge.records import Input, Interval, Result, SpecialCase

CHECKS = {"exact": "exactly", "numeric": "numerically, to 25 digits"}
_MOST_CUTS = 3
_MULTIPLICITIES = {
    "one": "no other solution meets the given conditions",
    "several": "several solutions meet the given conditions",
    "family": "a family of solutions meets the given conditions",
}


def remarks(result: Result) -> Iterator[str]:
    is_solved = bool(result.solutions or result.parametric or result.linearisation or result.transcendent)
    is_general = is_solved and not result.fitted
    if is_general and result.input and result.input.initial_values:
        yield "this is the general solution: no values of its constants were found that meet the given conditions"
    if result.liouvillian is False and result.input:
        unknown = result.input.unknown
        what = "it" if result.input.rhs.subs(unknown, 0).doit() == 0 else "its homogeneous part"
        generic = ", for generic values of the parameters" if len(result.input.rhs.free_symbols) > 1 else ""
        yield f"{what} has no Liouvillian solution, by Kovacic's theorem{generic}"
    if result.solvable is False:
        yield "it is proved that no solution meets the given conditions"
    if result.multiplicity is not None and not (result.multiplicity == "one" and _is_plain_start(result)):
        yield _MULTIPLICITIES[result.multiplicity]
    if result.multiplicity is None and result.fitted:
        yield "other solutions may meet the given conditions too"
    if result.local and result.input:
        yield f"a formula holds only {region_text(result.input.independent, result.interval)}"
    if result.message and result.status == "matched" and not (result.target and result.target.generic):
        yield result.message
    if result.incomplete and result.status != "timeout" and not _is_closed(result):
        yield f"a longer --timeout may give more, since a limit stopped {'; '.join(result.incomplete[:_MOST_CUTS])}"


def closing_remarks(result: Result) -> Iterator[str]:
    """Those on eigenvalues, series and numbers, which belong to the whole problem and not to a branch."""
    if result.eigenvalues is not None and result.eigenvalues.remark:
        yield result.eigenvalues.remark
    yield from result.remarks


def _is_plain_start(result: Result) -> bool:
    """Whether all is given at one point. Nobody needs telling that there is then one solution."""
    given = sympy.Tuple(*(result.input.initial_values if result.input else ()))
    points = {call.args[0] for call in given.atoms(AppliedUndef)} | {at.point[0] for at in given.atoms(sympy.Subs)}
    return len({point for point in points if not point.has(sympy.Dummy)}) == 1


def case_remarks(understood: Input, case: SpecialCase) -> Iterator[str]:
    if case.solvable is False:
        yield "no solution"
    if case.local:
        yield f"only {region_text(understood.independent, case.interval)}"
    if case.checked == "numeric":
        yield f"checked {CHECKS['numeric']}"


def _is_closed(result: Result) -> bool:
    return result.checked == "exact" and not sympy.Tuple(*result.solutions).has(sympy.Integral)


def region_text(x: sympy.Symbol, interval: Interval | None) -> str:
    """Completes "it holds only".

    >>> region_text(sympy.Symbol("t"), (-sympy.oo, sympy.S.One))
    'for t < 1'
    """
    if interval is None or interval == (None, None):
        return "in a region, where its radicals, logarithms and divisors keep their signs"
    left, right = (None if end is None or end.is_infinite else to_maple(end) for end in interval)
    text = " < ".join(filter(None, (left, to_maple(x), right)))
    return f"for {text}" if None not in interval else f"for {text}, and perhaps not for all of that"


def verdict_on_a_family(result: Result) -> str:
    """For a match that says nothing."""
    return f"no known equation was found: {result.message}"
