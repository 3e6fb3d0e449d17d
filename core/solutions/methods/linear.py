"""Linear equations. The mathematics is in `linear_ode`."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from odebridge.core.linear_ode import inhomogeneous
from odebridge.core.linear_ode.bases import basis
from odebridge.core.proof.reductions import Reduction
from odebridge.core.proof.substitutions import Substitution
from odebridge.core.solutions.indirect import Linearisation
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.views import View
from odebridge.core.special.catalogue import HIGHER
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import Relation


class Linear(Method):
    name = "solving a linear equation"
    scope = "the equation is linear: elementary solutions, or those of a classical equation"
    source = "Kovacic (1986); Ulmer and Weil (1996); DLMF 9 to 15; variation of parameters"
    in_every_view = True

    def applies(self, task: Task, view: View) -> bool:
        return inhomogeneous.parts(view.f) is not None

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        parts = inhomogeneous.parts(view.f)
        if parts is None:
            return
        a, b, r = parts
        if (found := basis(a, b, task.library)) is not None:
            general = inhomogeneous.general(*parts, found)
            # The proof cannot see where the Wronskian of two special functions vanishes.
            divisors = [found.wronskian] if general.has(*HIGHER) else []
            # Where it knows the Wronskian, it cannot see that the second function has no value at 0.
            singular = sympy.ordered(general.atoms(sympy.bessely, sympy.besselk))
            divisors += [call.argument for call in singular]
            yield Family([Relation(jet.y, general)], is_complete=True, divisors=tuple(divisors), gauge=found.gauge)
        if view != task.own:
            yield Linearisation(view, Substitution(jet.y, view.f))
        elif r == 0:
            yield Reduction(jet.x, jet.y / jet.p, 1 - a * jet.y - b * jet.y**2)


def is_linear_as_given(task: Task) -> bool:
    """Then symmetries and integrating factors are made of its solutions, and cannot help to find them."""
    return inhomogeneous.parts(task.f) is not None


METHOD = Linear()
