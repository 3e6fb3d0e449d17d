"""Equations for the logarithmic derivative of an elliptic function: Ince's tenth, with a factor in y.

If u and q both solve u'' = 6 u² + S, then w = (u' − q')/(u − q) has w' + w² = 6 (u + q). The derivative of that is
w'' = −w w' + w³ − 12 q w + 12 q', from which q is read. For a constant S, u is Weierstrass's function.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from odebridge.core.expressions.rational import coefficients, factored
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.views import View
from odebridge.core.symbolic.jet import p, x, y
from odebridge.core.symbolic.relation import Relation
from odebridge.core.symbolic.trees import differentiated


def reading(f: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr, sympy.Expr] | None:
    """The constant w/y, then q and the constant S; or None if the equation is not of this kind.

    >>> reading(y**3 - y * p - 12 * y / x**2 - 24 / x**3)
    (1, x**(-2), 0)
    """
    if len(terms := coefficients(f, p) or []) != 2 or (scale := factored(-terms[1] / y)).has(x, y):
        return None
    rest = terms[0] - scale**2 * y**3
    if (q := factored(-differentiated(rest, y) / 12)).has(y) or factored(
        rest + 12 * q * y - 12 * differentiated(q, x) / scale
    ) != 0:
        return None
    return None if (S := factored(differentiated(q, x, 2) - 6 * q**2)).has(x) else (scale, q, S)


class Logarithmic(Method):
    name = "a logarithmic derivative"
    scope = "`y'' = -y*y' + y^3 - 12*q*y + 12*q'`, where `q'' - 6*q^2` is constant"
    source = "Ince, chapter 14, equation X"
    in_every_view = True

    def applies(self, task: Task, view: View) -> bool:
        return not task.conditions and view.f.has(p) and view.f.has(y)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        if (found := reading(view.f)) is not None:
            scale, q, S = found
            for relation in task.solved(6 * y**2 + S).relations:
                if relation.is_explicit:
                    gap = relation.right - q
                    yield Family([Relation(y, differentiated(gap, x) / (scale * gap))])


METHOD = Logarithmic()
