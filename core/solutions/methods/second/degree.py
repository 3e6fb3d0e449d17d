"""F(x, y, y', y'') = 0 as it was given, where a root y'' would hide what is simple in it.

Its derivative may have a linear factor, as that of Clairaut's equation has. And if x or y is absent, it is an equation
of first order and higher degree for y', which Legendre's transformation or a parameter solves.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from odebridge.core.effort.steps import each
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.rational import coefficients, factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.first_order.constraints import constrained, renamed
from odebridge.core.first_order.degree.solving import families
from odebridge.core.first_order.ways.classical import with_split_powers
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.branching import linear_parts
from odebridge.core.symbolic.equations import Equations, along, is_linear
from odebridge.core.symbolic.jet import p, q, x, y
from odebridge.core.symbolic.relation import C2, Relation, T, anchored, at
from odebridge.core.symbolic.trees import differentiated

_MOST_OPTIONS = 4


def _is_of_higher_degree(task: Task) -> bool:
    """A pure power of y'' is better taken by its roots."""
    F = task.problem.residual
    return linear_parts(F, q) is None and (F.count(q) > 1 or any(u.has(q) for u in F.atoms(sympy.Add) - {F}))


def third_derivative(F: sympy.Expr) -> sympy.Expr | None:
    """y''' on F = 0, if it is linear in y, y' and y''.

    >>> third_derivative(y - x * p + x**2 * q / 2 - q**2)
    0
    """
    third = factored(-along(q, F) / differentiated(F, q))
    lines = ((name, coefficients(F, name) or []) for name in (y, p, x))
    on_the_surface = (factored(at(third, {name: -line[0] / line[1]})) for name, line in lines if len(line) == 2)
    return next((u for u in (third, *on_the_surface) if is_linear(Equations.solved([3], [u]))), None)


class Differentiating(Method):
    name = "differentiating the equation"
    scope = "it is not linear in `y''`, and its derivative has a linear factor"
    source = "Clairaut (1734)"

    def applies(self, task: Task, view: View) -> bool:
        return _is_of_higher_degree(task)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        F = task.problem.residual
        if (third := third_derivative(F)) is None:
            return
        for _, u in task.solved(Equations.solved([3], [third])).relations:
            residual = at(F, {jet.derivative(n): differentiated(u, x, n) for n in range(3)})
            for option in constrained(u, residual)[:_MOST_OPTIONS]:
                yield Family([Relation(y, renamed(option))])


class HigherDegree(Method):
    name = "reduction to first order and higher degree"
    scope = "the equation is not linear in `y''`, and `x` or `y` is absent"
    source = "Legendre (1787); Kamke, part A"
    seconds = None

    def applies(self, task: Task, view: View) -> bool:
        F = task.problem.residual
        return task.best is None and not (F.has(x) and F.has(y)) and _is_of_higher_degree(task)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        F = task.problem.residual
        u = y if F.has(y) else x
        lower = at(F, {y: x, p: y, q: y * p}) if u == y else at(F, {p: y, q: p})
        lower = with_split_powers(lower.replace(sympy.Pow, lambda base, n: sympy.Pow(factored(base), n)))
        # A factor y' gives only the states of rest.
        lower = sympy.Mul(*(factor for factor in sympy.Mul.make_args(factored(lower)) if factor.has(p)))
        is_covered = False
        for family in families(lower, task.library):
            for found in each("the second quadrature", _integrated(family, u)):
                is_covered = is_covered or found[0].is_parametric
                yield Family(found)
        if is_covered and task.problem.residual.free_symbols - {x, y, p, q} and not task.conditions:
            # The parameter runs over every branch. Their roots, with names under them, would only swell.
            yield Family([], is_complete=True)


def _integrated(family: list[Relation], u: sympy.Symbol) -> Iterator[list[Relation]]:
    """The family relates u, written as x, to y', written as y."""
    found = []
    for relation in family:
        if relation.is_parametric:
            # Both coordinates will hold any integral that U has, and are right only if its constant is the same.
            U, P = anchored(relation.right, {T: sympy.S.One})
            w = antiderivative(tidy(differentiated(U, T) * (P if u == x else 1 / P)), T) + C2
            found.append(Relation(sympy.Tuple(x, y), sympy.Tuple(U, w) if u == x else sympy.Tuple(w, U)))
            continue
        for P in solved(*relation, y):
            w = antiderivative(tidy(P if u == x else 1 / at(P, {x: y})), u)
            found.append(Relation(y, w + C2) if u == x else Relation(w, x + C2))
    if found:
        yield found


METHODS = (Differentiating(), HigherDegree())
