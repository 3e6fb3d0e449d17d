"""Gambier's equation where its second step is Bernoulli's, as for y'' + 3 y y' + y³ = 0.

This is tried before the reduction of order, which would give a much longer formula.
"""

from __future__ import annotations

import sympy

from odebridge.core.expressions.rational import factored
from odebridge.core.solutions.method import Task
from odebridge.core.solutions.methods.second.gambier import Gambier, Reading
from odebridge.core.solutions.views import View
from odebridge.core.symbolic.jet import p, y
from odebridge.core.symbolic.relation import at
from odebridge.core.symbolic.trees import differentiated


class Bernoulli(Gambier):
    name = "a λ-symmetry"
    scope = "`y'/y + h(x)*y^n` satisfies Riccati's equation"
    in_every_view = False

    def applies(self, task: Task, view: View) -> bool:
        return bool(factored(at(differentiated(view.f, p), {p: sympy.S.Zero})).has(y))

    def takes(self, found: Reading) -> bool:
        return [found.h, found.sigma].count(0) == 1


METHOD = Bernoulli()
