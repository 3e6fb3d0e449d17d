"""Functions u(x, y) that may serve as a simpler unknown, and the equation in such a one.

If y' = g has a symmetry ξ(x) ∂x + (a(x) y + b(x)) ∂y, its invariant u is linear in y, and the equation in u is
separable. Homogeneous equations and Chini's are of this kind. The general case is that of Cheb-Terrab and
Kolokolnikov (2003), who read u from the quotient g_yy/g_yyy.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import sympy

from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.rational import factored, shortest
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field import linear_algebra
from odebridge.core.field.tower import Element
from odebridge.core.first_order.ways.classical import linear, quadrature, separable, with_split_powers
from odebridge.core.first_order.ways.general import General, along, element, written
from odebridge.core.first_order.ways.levels import with_plain_logarithms
from odebridge.core.first_order.ways.screens import Equation, Function, is_constant, plain, screened
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import at, size
from odebridge.core.symbolic.trees import differentiated, subexpressions

Solver = Callable[[sympy.Expr], General | None]
Invariant = Callable[[Element], sympy.Expr | None]


def by_invariant(invariant: Invariant, g: sympy.Expr) -> General | None:
    """By separating the variables x and u.

    >>> by_invariant(of_class_a, jet.y / jet.x + jet.x / jet.y).level
    -log(x) + y**2/(2*x**2)
    """
    return None if (u := invariant(element(g))) is None else in_the_unknown(u, g, separable)


def in_the_unknown(u: sympy.Expr, g: sympy.Expr, solver: Solver) -> General | None:
    new = sympy.Dummy()
    for old in solved(u, new, jet.y)[:1]:
        rate = (differentiated(u, jet.x) + g * differentiated(u, jet.y)).xreplace({u: new}).xreplace({jet.y: old})
        rate = _with_factored_arguments(with_split_powers(rate.xreplace({new: jet.y})))
        if (found := solver(factored(rate) if rate.has(jet.x) else shortest(factored(rate), rate))) is not None:
            level = with_plain_logarithms(at(found.level, {jet.y: u}))
            is_explicit = found.value is not None and u.is_rational_function(jet.y) and old.is_rational_function(new)
            return General(level, old.xreplace({new: found.value}) if is_explicit else None)
    return None


def _with_factored_arguments(expression: sympy.Expr) -> sympy.Expr:
    def simpler(node: sympy.Expr) -> sympy.Expr:
        return node.func(*(shortest(u, factored(u)) if isinstance(u, sympy.Expr) else u for u in node.args))

    return expression.replace(lambda node: node.is_Function and node.has(jet.y), simpler)


def _separates(g: Function, tilt: Function) -> bool:
    """Whether the equation is separable in x and a function u with u_x/u_y = `tilt`, which is linear in y.

    That is so just if some h(x)/(g + tilt) is an integrating factor.
    """
    Q = g + tilt
    return bool(Q.is_zero() or (along(g, Q) / Q - g.diff(1)).diff(1).is_zero())


def of_class_a(g: Element) -> sympy.Expr | None:
    """y' = F(y/x)."""
    return jet.y / jet.x if (g.field.x * g.diff(0) + g.field.y * g.diff(1)).is_zero() else None


def _tilt_of_lines(equation: Equation) -> Function | None:
    """g_x/g_y, if the curves on which g is constant are straight."""
    gx, gy = equation.g.diff(0), equation.g.diff(1)
    if gx.is_zero() or gy.is_zero():
        return None
    tilt = plain(gx / gy)
    return tilt if along(-tilt, tilt).is_zero() else None


def of_class_c(g: Element) -> sympy.Expr | None:
    """y' = F((a x + b y + c)/(r x + s y + t)): g is constant on lines that are parallel, or meet in a point."""
    if (tilt := screened(_tilt_of_lines, g, 2)) is None:
        return None
    if tilt.is_constant():
        above, below = sympy.fraction(written(tilt))
        return above * jet.x + below * jet.y
    centre = linear_algebra.coefficients([g.field.x * tilt + g.field.y], [[tilt], [g.field.coerce(1)]])
    return None if centre is None else written((g.field.y - centre[1]) / (g.field.x - centre[0]))


def of_class_d(g: Element) -> sympy.Expr | None:
    """y' = y/x + h(x) F(y/x)."""
    return None if screened(_quotient, g, 2) is None else jet.y / jet.x


def _quotient(equation: Equation) -> Function | None:
    u = equation.y / equation.x
    return u if _separates(equation.g, -u) else None


def _weight(equation: Equation) -> Function | None:
    """The k for which the scaling (x, y) → (t x, t^k y) keeps the equation."""
    g, x, y = equation
    if (below := g - y * g.diff(1)).is_zero():
        return None
    k = plain((x * g.diff(0) + g) / below)
    return k if is_constant(k) and not k.is_zero() else None


def of_class_g(g: Element) -> sympy.Expr | None:
    """y' = (y/x) F(y/x^k)."""
    return None if (k := screened(_weight, g, 2)) is None else jet.y / jet.x ** written(k)


def chini_form(equation: Equation) -> tuple[Function, Function, Function] | None:
    """v = y + s(x), n and h(x) ≠ 0, where v' = f(x) v^n + k(x) v + h(x). For Riccati's equation, v is y."""
    g, v, n = equation.g, equation.y, 2
    if (bend := g.diff(1).diff(1)).is_zero():
        return None
    if not bend.diff(1).is_zero():
        # g_yy/g_yyy = v/(n − 2).
        quotient = plain(bend / bend.diff(1))
        if not is_constant(slope := quotient.diff(1)) or slope.is_zero() or (2 * slope + 1).is_zero():
            return None
        v, n = quotient / slope, 2 + 1 / slope
    h = plain(along(g, v) - v * g.diff(1) + v**2 * bend / n)
    return None if h.is_zero() else (v, n, h)


def _tilt_of_chini(equation: Equation) -> Function | None:
    """u = (f/h)^(1/n) v makes the first and the last coefficient proportional. The middle one must then be so too."""
    if (form := chini_form(equation)) is None:
        return None
    (v, n, h), bend = form, equation.g.diff(1).diff(1)
    rate = plain(((bend.diff(0) - v.diff(0) * bend.diff(1)) / bend - h.diff(0) / h) / n)
    return tilt if _separates(equation.g, tilt := rate * v + v.diff(0)) else None


def _tilt_of_a_symmetry(equation: Equation) -> Function | None:
    """In a separable equation for u = a y + b, the derivative in y of g_yy/g_yyy is a function of u alone."""
    g = equation.g
    if (bend := g.diff(1).diff(1)).diff(1).is_zero():
        return None
    quotient = plain(bend / bend.diff(1))
    if (function := quotient.diff(1)).is_zero():
        # u' = h(x) (exp(u) + α u + β). So a is 1/quotient, g_y − g_yy/a + a'/a is α h, and g_yy/a is h exp(u).
        if (steady := g.diff(1) - quotient * bend - quotient.diff(0) / quotient).is_zero():
            return None
        function = quotient * bend / steady
    if function.diff(1).is_zero():
        return None
    tilt = plain(function.diff(0) / function.diff(1))
    return tilt if tilt.diff(1).diff(1).is_zero() and _separates(g, tilt) else None


def _with_the_tilt(tilt: Element | None) -> sympy.Expr | None:
    """u = a y + b with this u_x/u_y."""
    found = None if tilt is None else quadrature(slope := written(-tilt)) or linear(slope)
    return None if found is None or found.level.has(sympy.Integral) else tidy(found.level)


def of_chini(g: Element) -> sympy.Expr | None:
    return _with_the_tilt(screened(_tilt_of_chini, g, 8))


def of_a_linear_symmetry(g: Element) -> sympy.Expr | None:
    return _with_the_tilt(screened(_tilt_of_a_symmetry, g, 7))


def arguments(g: sympy.Expr) -> Iterator[sympy.Expr]:
    """What stands under a function or a root in g and holds y, the shortest first."""
    found: list[sympy.Expr] = []
    for node in subexpressions(g):
        if isinstance(node, jet.Arbitrary):
            found += node.arguments
        elif node.is_Function:
            found += node.args
        elif node.is_Pow and not node.exp.is_Integer:
            found += [node, node.base] if node.base == jet.y else node.args
    yield from sorted((u for u in dict.fromkeys(found) if u.has(jet.y) and u != jet.y), key=size)
