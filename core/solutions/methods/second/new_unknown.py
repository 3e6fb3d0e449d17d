"""A new unknown that has an equation of its own, which is handed back to the solver."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace

import sympy

from odebridge.core.expressions.rational import coefficients, collected, factored, shortest
from odebridge.core.expressions.tidying import tidy
from odebridge.core.proof.substitutions import Substitution, conditions_for, conditions_for_a_map
from odebridge.core.solutions.indirect import Linearisation
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.methods.painleve import solved_for_y
from odebridge.core.solutions.methods.second.gambier import Reading, readings
from odebridge.core.solutions.methods.target import targets
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import Equations, is_linear
from odebridge.core.symbolic.jet import p, q, x, y
from odebridge.core.symbolic.relation import Relation, at, jets
from odebridge.core.symbolic.trees import differentiated


class NewUnknown(Method):
    name = "a differential substitution"
    scope = "`y = w'/(h(x)*w)` for a linear equation; or `(y' - s(x))/y + h(x)*y` satisfies an equation without a pole"
    source = "Ince, chapter 14"
    is_last_resort = True
    seconds = None

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        for base in (view, *targets(task)):
            if (substitution := _of_riccatis_chain(base.f)) is not None:
                yield from _carried(task, base, substitution)
                return
            # An auxiliary equation could lead back to the one that it came from.
            for found in readings(base.f) if not task.is_auxiliary and differentiated(base.f, p, 2) != 0 else ():
                if (substitution := _of_a_reading(found)) is not None:
                    yield from _carried(task, base.then(found.view), substitution)
                    return


def _of_riccatis_chain(f: sympy.Expr) -> Substitution | None:
    """For y'' = −3 h y y' − h² y³ + …, where y = w'/(h w) may give a linear equation of third order.

    >>> _of_riccatis_chain(x - 3 * y * p - y**3)
    Substitution(value=p/y, system=Equations((3,), 1, x*y))
    """
    if (h := factored(-differentiated(differentiated(f, p), y) / 3)) == 0 or h.has(y, p):
        return None
    unknown = sympy.Dummy()
    old = Substitution(p / (h * y), Equations.solved([3], [unknown])).jets(2)
    # y'' holds the unknown third derivative once, divided by h w.
    top = factored(h * y * (at(f, old) - at(old[q], {unknown: sympy.S.Zero})))
    system = Equations.solved([3], [collected(top, lambda u: jet.place(u) is not None)])
    return Substitution(old[y], system) if is_linear(system) else None


def _of_a_reading(found: Reading) -> Substitution | None:
    """y in terms of v and v', with the equation for v. That is of use only if it has lost the pole."""
    if (found.below == 0) == (found.above == 0):
        return None
    value = (p - found.level) / found.above if found.below == 0 else found.below / (p - found.level)
    rate = found.sigma + y * value - found.h * value**2
    f = factored((rate - differentiated(value, x) - p * differentiated(value, y)) / differentiated(value, p))
    terms = coefficients(f, p) or []
    if not 0 < len(terms) < 3 or coefficients(f, y) is None:
        return None
    return Substitution(factored(value), sympy.Add(*(term * p**n for n, term in enumerate(terms))))


def _carried(task: Task, view: View, substitution: Substitution) -> Iterator[Candidate]:
    """Whatever the solver finds for the new unknown, as the same for y."""
    value, system = substitution.value, substitution.system
    found = task.solved(system)
    for relation in found.relations:
        if relation.is_explicit:
            # Only the ratios of a linear equation's constants matter.
            formula = Relation(y, at(relation.right, dict.fromkeys(relation.constants[2:], sympy.S.One)))
            yield Family([Relation(y, at(value, jets(formula, (2,)))).at(view.pullback)])
    if is_linear(system):
        yield Linearisation(view, substitution)
    elif (inner := found.linearisation) is not None and inner.view.pullback == {x: x, y: y}:
        composed = shortest(u := at(value, inner.substitution.jets(1)), factored(u))
        yield Linearisation(view, replace(inner.substitution, value=composed))
    elif (tied := found.transcendent) is not None and tied.relation.is_explicit:
        needed = conditions_for_a_map(task.f, view.X, view.Y, view.f), conditions_for(substitution, view.f)
        formula = tidy(at(value, jets(tied.relation, (1,))))
        conditions = tuple(dict.fromkeys(itertools.chain(tied.conditions, *needed)))
        yield replace(tied, relation=solved_for_y(view.X, view.Y, at(formula, {x: view.X})), conditions=conditions)


METHOD = NewUnknown()
