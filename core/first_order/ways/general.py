"""What a way of solving y' = g(x, y) gives, and the steps between SymPy and the field that all of them take."""

from __future__ import annotations

from typing import NamedTuple

import sympy

from odebridge.core.effort.budget import remembered
from odebridge.core.expressions.isolation import exponential
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field.from_sympy import embed
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Element, Field
from odebridge.core.first_order.ways.screens import Function
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.symbolic import jet

EXCHANGE = {jet.x: jet.y, jet.y: jet.x}


class General(NamedTuple):
    """The general solution is `level` = C1. If the way knows it, that is the same as y = `value`."""

    level: sympy.Expr
    value: sympy.Expr | None = None


@remembered(32)
def element(expression: sympy.Expr) -> Element:
    """In a field of its own, which the ways share."""
    return embed(expression, Field(formal=True))


def written(u: Element) -> sympy.Expr:
    return to_sympy(u.field.simplified(u))


def along(g: Function, u: Function) -> Function:
    """The derivative of u along the solutions.

    >>> g = element(-jet.x / jet.y)
    >>> written(along(g, g.field.y**2))
    -2*x
    """
    return u.diff(0) + g * u.diff(1)


def grown(rate: sympy.Expr, variable: sympy.Symbol = jet.x) -> sympy.Expr:
    """A function with this logarithmic derivative."""
    return exponential(antiderivative(tidy(rate), variable))
