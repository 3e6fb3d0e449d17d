"""The classical solutions that Painlevé's equations have at special values of their parameters (DLMF 32.8, 32.10).

They are searched for, on the standard equation, and proved on the user's.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import sympy

from odebridge.core.effort.steps import attempt
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.rational import coefficients, factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.higher_order.lowering import Finding
from odebridge.core.proof.solution import singular
from odebridge.core.series.rational_solutions import rational_candidates
from odebridge.core.solutions.answer import Transcendent, W
from odebridge.core.solutions.method import Task
from odebridge.core.symbolic.equations import Equations
from odebridge.core.symbolic.jet import p, q, with_functions, x, y
from odebridge.core.symbolic.relation import Relation, is_finite
from odebridge.core.symbolic.trees import differentiated

_RATES = {sympy.Dummy(name): sympy.Dummy(f"{name}'") for name in "cba"}
"""The coefficients of a Riccati equation, from the lowest power of y, each with its derivative."""


def particular_solutions(task: Task, found: Transcendent) -> Iterator[Finding]:
    for w in _of_the_standard(task, found.f):
        relation = Relation(*(tidy(with_functions(side, {W: sympy.Lambda(x, w)})) for side in found.relation))
        proof = partial(singular, relation, q - task.f)
        if is_finite(relation.right) and attempt("the proof of a particular solution", proof) is not None:
            yield Finding("a particular solution is {} = {}", tuple(relation))


def _of_the_standard(task: Task, f: sympy.Expr) -> Iterator[sympy.Expr]:
    yield from rational_candidates(f)
    for slope in riccati_slopes(f):
        family = task.solved(Equations.solved([1], [slope])).relations
        yield from (relation.right for relation in family if relation.is_explicit)


def riccati_slopes(f: sympy.Expr) -> list[sympy.Expr]:
    """Each R = a(x) y² + b(x) y + c(x) such that y' = R implies y'' = f.

    >>> riccati_slopes(2 * y**3 + x * y + sympy.S.Half)
    [x/2 + y**2]
    """
    R, R_x = (sympy.Add(*(u * y**n for n, u in enumerate(names))) for names in (_RATES, _RATES.values()))
    top, bottom = sympy.fraction(factored(f))
    equations = coefficients(bottom * (R_x + R * differentiated(R, y)) - top.xreplace({p: R}), y)
    return list(dict.fromkeys(_solutions(R, equations))) if equations else []


def _solutions(R: sympy.Expr, equations: list[sympy.Expr]) -> Iterator[sympy.Expr]:
    """The equations are triangular: one of them holds a single unknown, and no derivative."""
    for u in equations:
        names = [name for name in _RATES if u.has(name)]
        if names[1:] or u.has(*_RATES.values()) or (u := factored(u)) == 0:
            continue
        for value in solved(sympy.numer(u), sympy.S.Zero, names[0]) if names else ():
            known = {names[0]: value, _RATES[names[0]]: differentiated(value, x)}
            yield from _solutions(R.xreplace(known), [other.xreplace(known) for other in equations])
        return
    if not R.has(*_RATES):
        yield R
