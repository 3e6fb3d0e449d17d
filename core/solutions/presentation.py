"""From a relation as it was derived to the forms in which it is worth showing."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import sympy

from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions.absorption import absorbed_together, length
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import coefficients, collected, factored
from odebridge.core.expressions.tidying import moves, opened, split_powers, tidy
from odebridge.core.root import Root
from odebridge.core.solutions.conjugates import joined
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import C1, C2, Constant, Relation, Values

_WORTH_SOLVING = 1.6, 22
"""An explicit form may be this many times as long as the implicit one, plus this much."""
_MOST_BRANCHES = 4
_SHORT = 30


def forms(relations: Sequence[Relation], near: Values | None = None) -> Iterator[list[Relation]]:
    """Lists of branches that each say the same as these: the best first, and these themselves last.

    >>> next(forms([Relation(sympy.log(jet.y), C1 * jet.x + C2)]))
    [Relation(left=y, right=_C2*exp(_C1*x))]
    """
    if isinstance(relations[0].left, sympy.Tuple):
        yield from ([relation.mapped(tidy) for relation in relations], list(relations))
        return
    values = [[r.right] if r.is_explicit else solved(*r, jet.y, near) for r in relations]
    count = len(relations[0].constants)
    # A value that has lost a constant is a singular solution.
    values = [[value for value in found if len(value.atoms(Constant)) == count] for found in values]
    explicit = distinct([Relation(jet.y, value) for found in values for value in found]) if all(values) else []
    explicit = distinct(absorbed_together(explicit[:_MOST_BRANCHES]))
    is_plain = all(r.is_explicit for r in relations) or bool(explicit and length(explicit[0]) <= _SHORT)
    if is_plain:
        yield explicit
    with Attempt("one relation for two branches"):
        if not explicit and (whole := joined(relations)) is not None:
            yield [whole]
    arrangements = zip(*map(_arrangements, relations), strict=False)
    implicit = min((distinct(absorbed_together(option)) for option in arrangements), key=lambda found: length(found[0]))
    factor, allowance = _WORTH_SOLVING
    if explicit and not is_plain and length(explicit[0]) <= factor * length(implicit[0]) + allowance:
        yield explicit
    yield implicit
    yield list(relations)


def _arrangements(relation: Relation) -> Iterator[Relation]:
    """As it stands; with a constant alone as a term; and cleared of fractions, with the constants on the right."""
    yield relation
    if relation.has(sympy.Integral, Root):
        return
    with Attempt("arranging an implicit solution"):
        level = split_powers(relation.left - relation.right)
        if len(parts := coefficients(level, C1) or []) == 2 and not parts[1].has(C2):
            ratio = collected(-parts[0] / parts[1], lambda node: node == C2)
            left, right = ratio.as_independent(C2, as_Add=True)
            if not (left := opened(left).as_independent(jet.x, jet.y, as_Add=True)[1]).has(C2) and left != 0:
                yield Relation(left, C1 - right)
        factors = sympy.Mul.make_args(factored(level))
        held = [factor for factor in factors if factor.is_Add and moves(factor) and factor.has(jet.y)]
        if len(held) == 1:
            terms = sympy.Add.make_args(collected(held[0], lambda node: node.has(Constant)))
            right, left = sympy.sift(terms, lambda term: term.has(Constant), binary=True)
            # With y on both sides, y alone on the left would pass for a formula.
            if not all(sympy.Add(*side).has(jet.y) for side in (left, right)):
                right, left = sympy.sift(terms, lambda term: term.has(Constant) or not term.has(jet.y), binary=True)
            sides = sympy.Add(*left), -sympy.Add(*right)
            if sides[0] != 0:
                yield Relation(*(-side for side in sides)) if sides[0].could_extract_minus_sign() else Relation(*sides)


def with_conjugates(relations: list[Relation]) -> list[Relation]:
    """A lone formula with its other square root. The sign of that may have gone into a constant that was absorbed."""
    (first, *others) = relations
    roots = {u for u in first.right.atoms(sympy.Pow) if (2 * u.exp).is_odd and moves(u) and u.has(Constant)}
    if others or not first.is_explicit or len(roots) != 1:
        return relations
    return distinct([first, first.at({root: -root for root in roots})])


def distinct(relations: Sequence[Relation]) -> list[Relation]:
    """Without those that differ from an earlier one only in the signs of the constants."""
    kept: list[Relation] = []
    for relation in sorted(dict.fromkeys(relations), key=length):
        turned = (relation.at({C1: a * C1, C2: b * C2}) for a, b in itertools.product((1, -1), repeat=2))
        if not kept or not any(_same(variant, other) for variant in turned for other in kept):
            kept.append(relation)
    return kept


def _same(first: Relation, second: Relation) -> bool:
    if isinstance(first.left, sympy.Tuple):
        return first.left == second.left and all(
            vanishes(u - v) for u, v in zip(first.right, second.right, strict=True)
        )
    a, b = (relation.left - relation.right for relation in (first, second))
    if a.has(sympy.Integral, Root):
        return a in (b, -b)
    return any(vanishes(a + side * b) for side in (1, -1))
