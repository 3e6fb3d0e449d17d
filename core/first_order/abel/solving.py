"""First integrals of Abel's equations of both kinds: by a constant invariant, the dictionary, or three solutions."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

import sympy

from odebridge.core.effort.steps import attempt
from odebridge.core.expressions.isolation import exponential
from odebridge.core.expressions.numerics import sign
from odebridge.core.expressions.rational import factored, radical, shortest
from odebridge.core.expressions.tidying import tidy
from odebridge.core.first_order.abel import matching, three_solutions
from odebridge.core.first_order.abel.invariants import Abel
from odebridge.core.first_order.ways import classical, riccati
from odebridge.core.first_order.ways.general import EXCHANGE, written
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.symbolic.jet import x, y
from odebridge.core.symbolic.relation import at, is_finite, size
from odebridge.core.table.library import AbelClass, Library

_SECONDS = 2.0


def first_integral(g: sympy.Expr, library: Library) -> sympy.Expr | None:
    """For y' = g, if that is Abel's equation for y, or for x, and of a known class.

    >>> first_integral(y**3 + x, Library([], dict, dict)) is None
    True
    """
    if (level := _level(g, library, True)) is not None:
        return level
    level = _level(at(1 / g, EXCHANGE), library, True) if g != 0 else None
    return None if level is None else at(level, EXCHANGE)


def _level(g: sympy.Expr, library: Library, may_exchange: bool) -> sympy.Expr | None:
    if (equation := Abel.of(g)) is None:
        return None
    if equation.s3.is_zero() or equation.s5.is_zero() or equation.first.is_constant():
        return _by_quadratures(equation)
    plain = (known for known in library.abel().values() if known.parameter is None)
    others = (known for known in library.abel().values() if known.parameter is not None)
    # Where both apply, three solutions are quicker than a class with a parameter, and see its elementary cases.
    for what, way in (
        ("Abel's classes without a parameter", partial(_by_the_dictionary, equation, plain)),
        ("three solutions of Abel's equation", partial(_by_three_solutions, equation, library, may_exchange)),
        ("Abel's classes with a parameter", partial(_by_the_dictionary, equation, others)),
        ("three solutions in another variable", partial(_in_its_invariants, equation, library, may_exchange)),
    ):
        if (level := attempt(what, way, _SECONDS)) is not None:
            return level
    return None


def _by_the_dictionary(equation: Abel, classes: Iterable[AbelClass]) -> sympy.Expr | None:
    """Of all the forms, a real one if there is any."""
    levels = (level for known in classes for level in matching.integrals(equation, known) if is_finite(level))
    best = min(levels, key=lambda level: (level.has(sympy.I), not _is_real(level), size(level)), default=None)
    return None if best is None else best.replace(lambda node: isinstance(node, sympy.Integral), _evaluated)


def _is_real(level: sympy.Expr) -> bool:
    limits = [node.limits[0][-1] for node in level.atoms(sympy.Integral)]
    return all(map(sign, limits or [level]))


def _evaluated(node: sympy.Integral) -> sympy.Expr:
    """In closed form, if the value of the parameter allows that."""
    ((variable, upper),) = node.limits
    return at(antiderivative(at(node.function, {variable: y}), y), {y: upper})


def _in_its_invariants(equation: Abel, library: Library, may_exchange: bool) -> sympy.Expr | None:
    if (change := three_solutions.in_its_invariants(equation)) is None or (other := Abel.of(change[1])) is None:
        return None
    level = _by_three_solutions(other, library, may_exchange)
    return None if level is None else _composed(level, change[0], written(equation.height))


def _by_quadratures(equation: Abel) -> sympy.Expr:
    """With a constant invariant the variables separate. If s3 vanishes, the equation is Bernoulli's."""
    z, cubic = written(equation.z), written(equation.cubic)
    if equation.s3.is_zero():
        factor = exponential(antiderivative(written(2 * equation.linear), x))
        return factor / z**2 + 2 * antiderivative(tidy(factor * cubic), x)
    if equation.s5.is_zero():
        scale = radical(written(equation.free / equation.cubic), 3)
        height, pace, polynomial = factored(z / scale), tidy(cubic * scale**2), y**3 + 1
    else:
        height, pace = written(equation.height), written(equation.pace)
        polynomial = y**3 / written(equation.first) - y / 3 + 1
    return at(antiderivative(factored(1 / polynomial), y), {y: height}) - antiderivative(pace, x)


def _by_three_solutions(equation: Abel, library: Library, may_exchange: bool) -> sympy.Expr | None:
    if (change := three_solutions.straightened(equation)) is None:
        return None
    Y, slope = change
    inverse = factored(at(1 / slope, EXCHANGE))
    general = (
        classical.linear(inverse)
        or riccati.by_a_particular_solution(inverse)
        or riccati.by_a_linear_equation(inverse, library)
    )
    level = general.level if general else _level(inverse, library, False) if may_exchange else None
    return None if level is None else _composed(level, Y, x)


def _composed(level: sympy.Expr, X: sympy.Expr, Y: sympy.Expr) -> sympy.Expr:
    """With the arguments of functions and roots in lowest terms."""

    def plain(node: sympy.Expr) -> sympy.Expr:
        return node.func(*(factored(u) if isinstance(u, sympy.Expr) else u for u in node.args))

    level = at(level, {x: X, y: Y}).replace(lambda node: node.is_Function or node.is_Pow, plain)
    return shortest(level, sympy.Add(*map(factored, sympy.Add.make_args(level))))
