"""Ermakov and Pinney's equation y'' = b y' + c y + k/y³, with k' = 2 b k; perhaps for a power of y.

If u and w solve the linear part, with the Wronskian W, then k/W² is constant, and y² = u² + k w²/W² is a solution.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from odebridge.core.expressions.rational import coefficients, factored, padded
from odebridge.core.expressions.tidying import tidy
from odebridge.core.linear_ode.bases import basis
from odebridge.core.proof.substitutions import Substitution
from odebridge.core.solutions.indirect import Linearisation
from odebridge.core.solutions.method import Candidate, Family, Method, Task
from odebridge.core.solutions.views import View, in_a_power
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import Equations
from odebridge.core.symbolic.jet import p, x, y
from odebridge.core.symbolic.relation import C1, C2, Relation
from odebridge.core.symbolic.trees import differentiated


def reading(f: sympy.Expr) -> tuple[View, sympy.Expr, sympy.Expr, sympy.Expr] | None:
    """The view whose Y is the square of Pinney's unknown, and then b, c and k.

    >>> reading(1 / y**3 - x * y)[1:]
    (0, -x, 1)
    """
    if not (terms := padded(f, p, 3)):
        return None
    _, b, square = terms
    if b.has(y) or (n := factored(2 - 2 * y * square)).has(x, y) or n == 0:
        return None
    view = in_a_power(f, n)
    rest = coefficients(y * view.f.xreplace({p: sympy.S.Zero}) / 2, y) or []
    if len(rest) not in (1, 3) or rest[1:2] not in ([], [0]) or (k := rest[0]) == 0:
        return None
    return (view, b, sympy.Add(*rest[2:]), k) if factored(differentiated(k, x) - 2 * b * k) == 0 else None


class Pinney(Method):
    name = "Pinney's superposition"
    scope = "`y'' = b(x)*y' + c(x)*y + k(x)/y^3` with `k' = 2*b*k`, perhaps for a power of `y`"
    source = "Ermakov (1880); Pinney (1950)"
    in_every_view = True

    def applies(self, task: Task, view: View) -> bool:
        return task.best is None and view.f.has(x) and view.f.has(y)

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        if (read := reading(view.f)) is None:
            return
        squared, b, c, k = read
        if (found := basis(b, c, task.library)) is not None:
            (u, w), constant = found.pair, tidy(k / found.wronskian**2)
            yield Family([Relation(squared.Y, C1 * (u + C2 * w) ** 2 + constant * w**2 / C1)])
        w, slope = (jet.derivative(n, unknown=1) for n in (0, 1))
        twice = Equations.solved([2, 2], [b * p + c * y, b * slope + c * w])
        yield Linearisation(view.then(squared), Substitution(y**2 + k * w**2 / (y * slope - p * w) ** 2, twice))


METHOD = Pinney()
