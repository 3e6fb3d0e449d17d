"""Linear relations with constant coefficients between vectors over the differential field.

Over a common denominator, a relation holds exactly when it holds for the coefficient of each monomial in the
generators that are not constant. That is a linear system over the constants.
"""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

from flint import fmpz_mat, fmpz_mpoly, nmod_mat, nmod_mpoly_ctx

from odebridge.core.algebra.polynomials import collect, dependences
from odebridge.core.errors import UnsupportedError
from odebridge.core.field.taylor import nth_prime
from odebridge.core.field.tower import Element, Field

Key = TypeVar("Key")
_MOST_RADICALS = 3
_Row = dict[int, fmpz_mpoly]


def relations(vectors: Sequence[Sequence[Element]], excluded: Sequence[int] = ()) -> list[list[Element]]:
    """A basis of the relations. Each ends, with coefficient 1, at a vector that depends on those before it.

    The constant generators in `excluded` may not occur in the coefficients.

    >>> field = Field()
    >>> (relation,) = relations([[field.x], [field.y], [2 * field.x - field.y]])
    >>> [int(entry.as_rational()) for entry in relation]
    [-2, 1, 1]
    """
    field = vectors[0][0].field
    rows = _rows(field, vectors, [*field.moving_slots(), *map(field.slot, excluded)])
    return [_relation(field, rows, columns, len(vectors)) for columns in _supports(field, rows, len(vectors))]


def coefficients(vector: Sequence[Element], basis: Sequence[Sequence[Element]]) -> list[Element] | None:
    """Constants that express `vector` in `basis`, with the earliest vectors that will do, or None."""
    field = vector[0].field
    used = {index for entries in (vector, *basis) for entry in entries for index in entry.generators()}
    algebraic = [index for index in sorted(used) if field.tower[index].is_constant and field.is_algebraic(index)]
    algebraic = algebraic[:_MOST_RADICALS]
    # A coefficient that holds algebraic constants is sought as a combination of their monomials.
    units = [
        math.prod(
            (field.generator(index) ** n for index, n in zip(algebraic, powers, strict=True)), start=field.coerce(1)
        )
        for powers in itertools.product(*(range(field.tower[index].degree) for index in algebraic))
    ]
    found = relations([*([entry * unit for entry in member] for member in basis for unit in units), vector], algebraic)
    if not found or found[-1][-1].is_zero():
        return None
    entries = iter(found[-1])
    return [-field.total(next(entries) * unit for unit in units) for _ in basis]


def _rows(field: Field, vectors: Sequence[Sequence[Element]], moving: Sequence[int]) -> list[_Row]:
    rows: dict[tuple[int, tuple[int, ...]], _Row] = {}
    for component, entries in enumerate(zip(*vectors, strict=True)):
        parts = [entry.parts for entry in entries]
        scale = field.common_denominator(parts)
        for column, (num, den) in enumerate(parts):
            for monomial, entry in collect(field.reduced(num * (scale / den)), moving).items():
                rows.setdefault((component, monomial), {})[column] = entry
    return list(rows.values())


def _pivots(matrix: nmod_mat) -> list[int]:
    echelon, rank = matrix.rref()
    pivots, column = [], 0
    for row in range(rank):
        while not echelon[row, column]:
            column += 1
        pivots.append(column)
    return pivots


def _point(field: Field) -> tuple[int, list[int]]:
    draw, prime = random.Random(0), nth_prime(0, field.salt)
    return prime, [draw.randrange(prime) for _ in field.tower]


def _at_a_point(field: Field, rows: list[_Row], width: int) -> nmod_mat:
    prime, point = _point(field)
    matrix = nmod_mat(len(rows), width, prime)
    for at, row in enumerate(rows):
        for column, entry in row.items():
            matrix[at, column] = int(entry(*point)) % prime
    return matrix


def _supports(field: Field, rows: list[_Row], width: int) -> Iterator[list[int]]:
    """The columns of each relation that holds modulo a prime, when the constants are random numbers.

    Algebraic constants are random there too, so a relation that rests on their minimal polynomials is missed.
    """
    prime, point = _point(field)
    ring = nmod_mpoly_ctx.get(("row",), modulus=prime, ordering="lex")
    # A column is a sparse polynomial, whose exponents number the rows.
    columns: list[dict[tuple[int, ...], int]] = [{} for _ in range(width)]
    for at, row in enumerate(rows):
        for column, entry in row.items():
            columns[column][at,] = int(entry(*point)) % prime
    for relation in dependences(map(ring.from_dict, columns)):
        yield [column for column, weight in enumerate(relation) if weight]


def _relation(field: Field, rows: list[_Row], columns: Sequence[int], width: int) -> list[Element]:
    """The one relation between these columns, by exact elimination."""
    block = [{n: row[column] for n, column in enumerate(columns) if column in row} for row in rows]
    block = sorted(filter(None, block), key=lambda row: sum(map(len, row.values())))
    chosen = [block[at] for at in _pivots(_at_a_point(field, block, len(columns)).transpose())] if block else []
    values = {len(columns) - 1: field.coerce(1)}
    if chosen and all(entry.is_constant() for row in chosen for entry in row.values()):
        numbers = [[row[n].leading_coefficient() if n in row else 0 for n in range(len(columns))] for row in chosen]
        kernel, _ = fmpz_mat(numbers).nullspace()
        last = int(kernel[len(columns) - 1, 0])
        values = {n: field.coerce(Fraction(int(kernel[n, 0]), last)) for n in range(len(columns))}
    else:
        values |= _solved(
            [{n: field.polynomial(entry) for n, entry in row.items()} for row in chosen], len(columns) - 1
        )
    vector = [field.coerce(0)] * width
    for n, value in values.items():
        vector[columns[n]] = value
    return vector


def _solved(system: list[dict[int, Element]], last: int) -> dict[int, Element]:
    """The solution with 1 in the last column, of as many independent equations as there are other columns."""
    done: list[tuple[int, dict[int, Element]]] = []
    while system:
        pivot = min(system, key=len)
        if set(pivot) <= {last}:
            raise UnsupportedError("linear equations are dependent through an algebraic constant")
        column = min((n for n in pivot if n != last), key=lambda n: len(pivot[n]))
        system = [minus(row, pivot, column) if column in row else row for row in system if row is not pivot]
        done.append((column, pivot))
    values: dict[int, Element] = {}
    for column, row in reversed(done):
        terms = (entry if n == last else entry * values[n] for n, entry in row.items() if n != column)
        values[column] = -row[column].field.total(terms) / row[column]
    return values


def minus(row: dict[Key, Element], pivot: dict[Key, Element], column: Key) -> dict[Key, Element]:
    """The sparse row less the multiple of `pivot` that clears its entry in `column`."""
    factor = row[column] / pivot[column]
    entries = {**row, **{key: row.get(key, 0) - factor * entry for key, entry in pivot.items()}}
    return {key: entry for key, entry in entries.items() if not entry.is_zero()}
