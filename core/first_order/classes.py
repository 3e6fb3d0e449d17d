"""The kinds to which an equation of first order belongs, in words close to those of Maple's `odeadvisor`."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import coefficients
from odebridge.core.field.tower import Element
from odebridge.core.first_order.ways import classical, invariants
from odebridge.core.first_order.ways.general import element
from odebridge.core.first_order.ways.screens import Equation, Function, point_of, screened
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.branching import linear_parts
from odebridge.core.symbolic.trees import differentiated


def classes_of(residual: sympy.Expr) -> list[str]:
    """For residual = 0, in x, y and p = y'. A kind that says nothing beyond a narrower one is left out.

    >>> classes_of(jet.x * jet.y * jet.p - jet.x**2 - jet.y**2)
    ['homogeneous class A', 'Bernoulli', 'rational']
    """
    found: list[str] = []
    with Attempt("the kinds of an equation of first order"):
        line = linear_parts(residual, jet.p) or (coefficients(residual, jet.p) or [])[::-1]
        for kind in _of_first_degree(line[1], line[0], residual) if len(line) == 2 else _of_higher_degree(residual):
            found.append(kind)  # What is known before a refusal is kept.
    return found


def _of_first_degree(M: sympy.Expr, N: sympy.Expr, residual: sympy.Expr) -> Iterator[str]:
    g = element(-M / N)
    if g.diff(1).is_zero():
        yield "quadrature"
        return
    is_separable, is_linear = classical.is_separable(g), _degree(g) == 1
    if is_separable:
        yield "separable"
    if g.diff(0).is_zero():
        yield "autonomous"
    if is_linear:
        yield "linear"
    if not (is_separable or is_linear):
        yield from _homogeneous(g)
    if not is_linear and not g.diff(0).is_zero():
        yield from _by_degree(g)
    if not is_separable and vanishes(differentiated(M, jet.y) - differentiated(N, jet.x)):
        yield "exact"
    if not (is_separable or is_linear) and residual.is_rational_function(jet.x, jet.y):
        yield "rational"


def _degree(u: Element, axis: int = 1) -> int | None:
    """As a polynomial in y, or else in x, up to three."""
    series = point_of(u.field).series(u, 4)
    for degree in range(4):
        if (series := series.diff(axis)).is_zero():
            return degree
    return None


def _homogeneous(g: Element) -> Iterator[str]:
    if invariants.of_class_a(g) is not None:
        yield "homogeneous class A"
        return
    for letter, test in (("C", invariants.of_class_c), ("D", invariants.of_class_d), ("G", invariants.of_class_g)):
        if test(g) is not None:
            yield f"homogeneous class {letter}"


def _chini_unknown(equation: Equation) -> Function | None:
    form = invariants.chini_form(equation)
    return equation.y if form is not None and (form[0] - equation.y).is_zero() else None


def _by_degree(g: Element) -> Iterator[str]:
    below = g.field.polynomial(g.parts[1])
    if classical.bernoulli_exponent(g) is not None:
        yield "Bernoulli"
    elif (degree := _degree(g)) is not None:
        yield "Riccati" if degree == 2 else "Abel of the first kind"
    elif _degree(below) == 1 and _degree(g * below) is not None:
        yield "Abel of the second kind"
    elif screened(_chini_unknown, g, 5) is not None:
        yield "Chini"
    if not classical.is_separable(g) and _degree(1 / g, axis=0) == 1:
        yield "linear in x"


def _of_higher_degree(residual: sympy.Expr) -> Iterator[str]:
    F = element(residual)
    Fx, Fy = F.diff(0), F.diff(1)
    if Fy.is_zero() or Fx.is_zero():
        yield "quadrature" if Fy.is_zero() else "autonomous"
    else:
        # Where this is a function f of p alone, the equation is y = x f(p) + h(p).
        tilt = -Fx / Fy
        if (tilt - F.field.p).is_zero():
            yield "Clairaut"
        elif tilt.diff(0).is_zero() and tilt.diff(1).is_zero():
            yield "d'Alembert"
        scaled = (F.field.x * Fx + F.field.y * Fy) / F
        if scaled.is_constant():
            yield "homogeneous class A"
    yield "not linear in the derivative"
    if residual.is_rational_function(jet.x, jet.y, jet.p):
        yield "rational"
