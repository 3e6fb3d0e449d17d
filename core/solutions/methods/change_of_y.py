"""Liouville's equation y'' = A(y) y'² + b(x) y' + r(x, y), which a change of y alone may make linear."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import sympy

from odebridge.core.effort.steps import attempt
from odebridge.core.expressions.isolation import exponential
from odebridge.core.expressions.rational import factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field.from_sympy import embed
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Field
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.solutions.method import Change, Task
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet


def flattened(f: sympy.Expr) -> View | None:
    """For y'' = A(y) y'² + b(x) y' + r(x, y), the view Y = ∫exp(−∫A), if the equation is linear there (Liouville).

    >>> flattened(-(jet.p**2) / jet.y)
    View(f=0, X=x, Y=y**2, origin='a change of y')
    """
    field = Field(formal=True)
    element = embed(f, field)
    A = element.diff(2).diff(2) / 2
    b = element.diff(2) - 2 * A * field.p
    r = element - (A * field.p + b) * field.p
    # Y'' = b Y' + r dY/dy, and the last term is linear in Y just if its derivative c in Y is free of y.
    c = r.diff(1) - A * r
    if A.is_zero() or not all(u.is_zero() for u in (A.diff(0), A.diff(2), b.diff(1), c.diff(1))):
        return None
    a, damping, rest, spring = (tidy(to_sympy(field.simplified(u))) for u in (A, b, r, c))
    rate = tidy(exponential(antiderivative(-a, jet.y)))
    if rate.has(sympy.Integral) and spring != 0 and not (ratio := factored(rest / spring)).has(jet.x):
        # The equation for Y is homogeneous, and its last term gives Y with no second integration.
        Y = tidy(rate * ratio).as_independent(jet.y, as_Add=False)[1]
        return View(damping * jet.p + spring * jet.y, jet.x, Y, "a change of y")
    scale, Y = tidy(antiderivative(rate, jet.y)).as_independent(jet.y, as_Add=False)
    forcing = rate * rest / scale - spring * Y
    if forcing != 0 and (forcing := to_sympy(field.simplified(embed(forcing, field)))).has(jet.y):
        return None
    return View(damping * jet.p + spring * jet.y + forcing, jet.x, Y, "a change of y")


def with_change_of_y(view: View) -> Iterator[View]:
    """The view after a change of y that makes it linear, if there is one; and then as it is."""
    if (flat := attempt("a change of y", partial(flattened, view.f))) is not None:
        yield view.then(flat)
    yield view


class ChangeOfY(Change):
    name = "a change of y"
    scope = "`y'' = A(y)*y'^2 + b(x)*y' + r(x, y)` is linear in the integral of `exp(-Int(A, y))`"
    source = "Liouville"

    def views(self, task: Task) -> Iterator[View]:
        return with_change_of_y(task.own)


METHOD = ChangeOfY()
