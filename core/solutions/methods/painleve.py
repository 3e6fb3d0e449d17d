"""The solution of an equation in terms of a Painlevé transcendent."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import sympy

from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import shortest
from odebridge.core.expressions.tidying import tidy
from odebridge.core.newdsolve.newdsolve import best_match
from odebridge.core.proof.verdict import Verdict
from odebridge.core.solutions.answer import Transcendent, W
from odebridge.core.solutions.method import Candidate, Method, Task
from odebridge.core.solutions.methods.linear import is_linear_as_given
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import Relation, size
from odebridge.core.table.library import Library, Standard

_GROWTH, _SHORT = 2, 8


def _transcendent(f: sympy.Expr, verdict: Verdict, library: Library) -> Transcendent | None:
    """For an equation without symmetry. It rests on a proved map, to one of the six if the verdict names another."""
    match = verdict.match
    if match is None:
        return None
    if match.target.id not in library.transcendents():
        match = best_match(f, library.entries(library.transcendents()), identity=False)
    if match is None:
        return None
    standard = library.transcendents()[match.target.id]
    Y = shortest(match.Y, tidy(match.Y.rewrite(sympy.exp))) if match.Y.has(sympy.I) else match.Y
    relation = solved_for_y(match.X, Y, jet.Arbitrary.of(W, [match.X]))
    parameters = _in_standard(standard, match.parameters)
    return Transcendent(
        match.target.name, match.branches()[0], relation, parameters, standard.reference, match.conditions
    )


def solved_for_y(X: sympy.Expr, Y: sympy.Expr, right: sympy.Expr) -> Relation:
    """Y = right. Where X lacks y, that may be solved for y."""
    unknown = sympy.Dummy()
    if not X.has(jet.y) and len(found := solved(Y, unknown, jet.y)) == 1:
        value = shortest(found[0], tidy(found[0]))
        if size(value) <= _GROWTH * size(Y) + _SHORT and vanishes(value.xreplace({unknown: Y}) - jet.y):
            return Relation(jet.y, value.xreplace({unknown: right}))
    return Relation(Y, right)


def _in_standard(standard: Standard, parameters: Mapping[str, sympy.Expr]) -> dict[str, sympy.Expr]:
    values = {sympy.Symbol(name): value for name, value in parameters.items()}
    return {name: value.xreplace(values) for name, value in standard.parameters.items()}


class Painleve(Method):
    name = "a Painlevé transcendent"
    scope = "there is no symmetry, and the equation is one of Painlevé's six in disguise"
    source = "DLMF 32.2"
    is_last_resort = True
    seconds = None

    def applies(self, task: Task, view: View) -> bool:
        if task.conditions or is_linear_as_given(task):
            return False
        signature = task.verdict().signature
        return signature is not None and signature.dimension(7) == 0

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        if (found := _transcendent(task.f, task.verdict(), task.library)) is not None:
            yield found


METHOD = Painleve()
