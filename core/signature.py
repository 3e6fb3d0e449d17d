"""The signature index: the dimensions of an equation's symmetries in the seven groupoids, with no integration.

Lie's equation for a symmetry ξ∂x + η∂y of y'' = f is linear in ξ and η:

    η_xx + (2η_xy − ξ_xx) p + (η_yy − 2ξ_xy) p² − ξ_yy p³
        + (η_y − 2ξ_x − 3p ξ_y) f − ξ f_x − η f_y − (η_x + (η_y − ξ_x) p − ξ_y p²) f_p = 0.

Expanded at a random point modulo a prime, it is a linear system for the Taylor coefficients of ξ and η up
to order 10. Its solutions are counted on the coefficients up to order 5, which the truncation leaves no freedom.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy
from flint import nmod_mat

from odebridge.core.embedding import germs
from odebridge.core.field import Element
from odebridge.core.groupoids import CHAINS
from odebridge.core.series import Point, Series

_ORDER = 10
_COUNTED_ORDER = 5
_SLOPE_ORDER = 5
"""Lie's equation is differentiated up to this order in p."""
_KNOWN = _ORDER - 2 + _SLOPE_ORDER
"""The order of the series of f."""

_Unknown = tuple[int, int, int]
"""ξ (0) or η (1), and the exponents of x and y."""
_VANISHING: tuple[Callable[[int, int, int], bool], ...] = (
    lambda part, i, j: part == 0,
    lambda part, i, j: part == 1,
    lambda part, i, j: part == 0 and i + j > 0,
    lambda part, i, j: part == 1 and i + j > 0,
    lambda part, i, j: part == 0 and j > 0,
    lambda part, i, j: part == 1 and i > 0,
    lambda part, i, j: False,
)
"""The Taylor coefficients that vanish in Φ1, …, Φ7."""


@dataclass(frozen=True)
class Signature:
    """`dimensions` is (d1, …, d7)."""

    dimensions: tuple[int, ...]

    def dimension(self, groupoid: int) -> int:
        return self.dimensions[groupoid - 1]

    @property
    def index(self) -> tuple[tuple[int, ...], tuple[int, ...], int]:
        """((d1, d3, d5), (d2, d4, d6), d7), as the paper writes it."""
        return self.dimensions[0:6:2], self.dimensions[1:6:2], self.dimensions[6]

    @property
    def adapted(self) -> tuple[int, ...]:
        """The maximal groupoids without continuous symmetry, ascending."""
        rigid = ([groupoid for groupoid in chain if not self.dimension(groupoid)] for chain in CHAINS)
        return tuple(sorted({groupoids[-1] for groupoids in rigid if groupoids}))

    def matches(self, other: Signature) -> bool:
        """The paper's rule, which any two strongly equivalent equations satisfy."""
        (first, second, d7), (other_first, other_second, other_d7) = self.index, other.index
        return d7 == other_d7 and (first == other_first or second == other_second)


def signature_of(f: sympy.Expr) -> Signature:
    """The signature index of y'' = f.

    >>> from odebridge.core.jet import x, y
    >>> signature_of(1 / (x * y**2)).index
    ((0, 0, 2), (0, 0, 1), 2)
    """
    germ = next(germs(f))
    return signature_at(germ, Point(germ.field))


def signature_at(f: Element, point: Point) -> Signature:
    unknowns = [(part, i, total - i) for total in range(_ORDER, -1, -1) for part in (0, 1) for i in range(total + 1)]
    echelon, rank = _lie_system(f, point, unknowns).rref()
    counted = [unknown for unknown in unknowns if unknown[1] + unknown[2] <= _COUNTED_ORDER]
    skipped = len(unknowns) - len(counted)
    first = next((row for row in range(rank) if not any(echelon[row, at] for at in range(row, skipped))), rank)
    dimensions = []
    relations = [[echelon[row, skipped + at] for at in range(len(counted))] for row in range(first, rank)]
    for vanishes in _VANISHING:
        kept = [at for at, unknown in enumerate(counted) if not vanishes(*unknown)]
        dimensions.append(len(kept) - nmod_mat([[row[at] for at in kept] for row in relations], point.prime).rank())
    return Signature(tuple(dimensions))


def _lie_system(f: Element, point: Point, unknowns: list[_Unknown]) -> nmod_mat:
    """One row for each monomial in x, y and p, one column for each unknown."""
    degree = _ORDER - 2
    F, p = point.series(f, _KNOWN), point.series(f.field.p, _KNOWN)
    Fx, Fy, Fp = (F.diff(axis) for axis in range(3))
    one = p * 0 + 1
    of_xi = {(0, 0): -Fx, (1, 0): p * Fp - 2 * F, (0, 1): p * (p * Fp - 3 * F)}
    of_eta = {(0, 0): -Fy, (1, 0): -Fp, (0, 1): F - p * Fp}
    second = {(2, 0): one, (1, 1): 2 * p, (0, 2): p**2}
    coefficients = (of_xi | {derivative: -p * entry for derivative, entry in second.items()}, of_eta | second)
    tables = [{derivative: _terms(series, degree) for derivative, series in part.items()} for part in coefficients]
    rows = operator.itemgetter(
        *(
            _place(i, n - i, k)
            for n in range(degree + 1)
            for i in range(n + 1)
            for k in range(_SLOPE_ORDER + 1)
            if n + k < _KNOWN
        )
    )
    columns = []
    for part, i, j in unknowns:
        column = [0] * _place(_ORDER, 0, 0)
        for derivative, factor, di, dj in _derivatives(i, j):
            shift = _place(di, dj, 0)
            for terms in tables[part][derivative][: max(degree + 1 - di - dj, 0)]:
                for place, entry in terms:
                    column[place + shift] += factor * entry
        columns.append(rows(column))
    return nmod_mat(columns, point.prime).transpose()


def _place(i: int, j: int, k: int) -> int:
    return (i * _ORDER + j) * (_SLOPE_ORDER + 1) + k


def _terms(series: Series, degree: int) -> list[list[tuple[int, int]]]:
    """Places and coefficients, by their degree in x and y."""
    terms: list[list[tuple[int, int]]] = [[] for _ in range(degree + 1)]
    for powers, entry in series.terms.terms():
        _, i, j, k = map(int, powers)
        if i + j <= degree and k <= _SLOPE_ORDER:
            terms[i + j].append((_place(i, j, k), int(entry)))
    return terms


def _derivatives(i: int, j: int) -> Iterator[tuple[tuple[int, int], int, int, int]]:
    """The non-zero derivatives up to order 2 of x^i y^j: which one, its coefficient and its exponents."""
    for a, b in ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)):
        if a <= i and b <= j:
            yield (a, b), (1, i, i * (i - 1))[a] * (1, j, j * (j - 1))[b], i - a, j - b
