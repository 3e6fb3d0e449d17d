"""Separable and linear equations, and those that are linear in a function of y (Kamke, part A, section 4)."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from odebridge.core.expressions.rational import coefficients, factored
from odebridge.core.expressions.tidying import split_powers, tidy
from odebridge.core.field import elementary
from odebridge.core.field.tower import Element
from odebridge.core.first_order.ways.general import General, element, grown, written
from odebridge.core.first_order.ways.screens import Equation, Function, is_constant, plain, point_of, screened
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import C1, is_finite


def quadrature(g: sympy.Expr) -> General | None:
    if g.has(jet.y):
        return None
    area = antiderivative(g, jet.x)
    return General(jet.y - area, area + C1)


def linear(g: sympy.Expr) -> General | None:
    """y' = a(x) + b(x) y.

    >>> linear(jet.x - jet.y / jet.x).level
    -x**3/3 + x*y
    """
    if len(line := coefficients(g, jet.y) or []) != 2:
        return None
    factor = grown(-line[1])
    area = antiderivative(tidy(factor * line[0]), jet.x)
    return General(factor * jet.y - area, (area + C1) / factor)


def is_separable(g: Function) -> bool:
    """g is a product just if the mixed derivative of ln g vanishes."""
    if isinstance(g, Element) and not g.is_zero() and not is_separable(point_of(g.field).series(g, 2)):
        return False
    return bool(g.is_zero() or (g.diff(1) / g).diff(0).is_zero())


def separable(g: sympy.Expr) -> General | None:
    for of_x, of_y in _splittings(g):
        if not of_y.has(jet.x):
            return General(antiderivative(1 / of_y, jet.y) - antiderivative(of_x, jet.x))
    return None


def _splittings(g: sympy.Expr) -> Iterator[tuple[sympy.Expr, sympy.Expr]]:
    """Factors of g, of which the first lacks y. The field sees identities that factoring misses."""
    yield g.as_independent(jet.y, as_Add=False)
    if not g.has(sympy.Integral) and not is_separable(element(g)):
        return
    yield factored(g).as_independent(jet.y, as_Add=False)
    split = factored(sympy.expand_power_exp(with_split_powers(g)))
    yield split.as_independent(jet.y, as_Add=False)
    if g.has(sympy.Integral):
        return
    yield sympy.expand_power_exp(written(element(split))).as_independent(jet.y, as_Add=False)
    for a, b in ((1, 1), (2, 3), (5, 2)):
        of_x, of_y = split.xreplace({jet.y: sympy.Integer(b)}), split.xreplace({jet.x: sympy.Integer(a)})
        if is_finite(corner := of_x.xreplace({jet.x: sympy.Integer(a)})) and corner != 0:
            yield tidy(of_x / corner), tidy(of_y)


def with_split_powers(expression: sympy.Expr) -> sympy.Expr:
    """With each root or symbolic power of a product, at any depth, as a product of powers."""
    return expression.replace(lambda node: node.is_Pow and not node.exp.is_Integer, split_powers)


def _linearising_rate(equation: Equation) -> Function | None:
    """φ''/φ' for a function φ(y) that satisfies a linear equation, if g is not separable and there is one.

    φ' g + α(x) φ is free of y just if g_y + β g + α = 0, for β = φ''/φ'. Differentiating in y and x leaves β.
    """
    if is_separable(g := equation.g):
        return None
    gy = g.diff(1)
    beta = plain(-(gy.diff(1) / g).diff(0) / (gy / g).diff(0))
    return beta if beta.diff(0).is_zero() and (g * beta + gy).diff(1).is_zero() else None


def bernoulli_exponent(g: Element) -> Element | None:
    """The n of g = a(x) y + b(x) y^n, if n is not 0 or 1."""
    return screened(_exponent, g, 3)


def _exponent(equation: Equation) -> Function | None:
    if (power := equation.g - equation.y * equation.g.diff(1)).is_zero():
        return None
    n = plain(equation.y * power.diff(1) / power)
    return n if is_constant(n) and not n.is_zero() and not (n - 1).is_zero() else None


def bernoulli(slope: sympy.Expr) -> General | None:
    """y^(1 − n) satisfies a linear equation."""
    if (n := bernoulli_exponent(g := element(slope))) is None:
        return None
    y = g.field.y
    power, m = (g - y * g.diff(1)) / (1 - n), written(1 - n)
    forcing = tidy(written(power / elementary.power(y, n.as_rational() or n)))
    if forcing.has(jet.y):
        return None
    factor = grown(-m * written((g - power) / y))
    area = m * antiderivative(tidy(factor * forcing), jet.x)
    # An even power of y has two roots, which are left to the presentation.
    value = None if m.is_Rational and m.p % 2 == 0 else tidy((area + C1) / factor) ** factored(1 / m)
    return General(factor * jet.y**m - area, value)


def linear_in_a_function(slope: sympy.Expr) -> General | None:
    """Where some φ(y) satisfies a linear equation. The integrating factor is then A(x) φ'(y)."""
    if (beta := screened(_linearising_rate, g := element(slope), 4)) is None:
        return None
    alpha = written(-g * beta - g.diff(1))
    phi = antiderivative(speed := tidy(grown(written(beta), jet.y)), jet.y)
    if phi.has(sympy.Integral) or (forcing := tidy(written(element(slope * speed + alpha * phi)))).has(jet.y):
        return None
    factor = grown(alpha)
    return General(factor * phi - antiderivative(tidy(factor * forcing), jet.x))
