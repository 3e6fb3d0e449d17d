import pytest
import sympy
from sympy import Dummy, asin, atan, cbrt, cos, exp, log, sin, sqrt, symbols

from odebridge.core.expressions.numerics import vanishes
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.integration.substitutions import by_parts, changes, rationalised
from odebridge.core.symbolic.jet import x

n, s = symbols("n"), Dummy("s")


@pytest.mark.parametrize(
    ("integrand", "variable"),
    [
        (1 / (sqrt(x) + cbrt(x)), sqrt(cbrt(x))),
        (1 / (x * (1 + x**n)), x**n),
        (exp(1 / x), 1 / x),
        (exp(2 * x + exp(x)), exp(x)),
        (exp(4 * x) / (1 + exp(2 * x)), exp(2 * x)),
        (sqrt(x + 1) / (x**2 + 1), sqrt(x + 1)),
        (1 / cbrt(1 + x**3), cbrt(1 + x**3) / x),
        (sin(log(x)), log(x)),
        (exp(asin(x)) * sqrt(1 - x**2), asin(x)),
        ((2 * x + 1) * cos(x**2 + x), x**2 + x),
    ],
    ids=str,
)
def test_each_change_gives_the_same_differential(integrand, variable):
    found = list(changes(integrand, x, s))
    assert any(vanishes(meaning - variable) for _, meaning in found)
    assert all(vanishes(g.subs(s, meaning) * meaning.diff(x) - integrand) for g, meaning in found)


def test_by_parts():
    assert by_parts(atan(x), x, antiderivative) == x * atan(x) - log(x**2 + 1) / 2
    assert by_parts(x * log(x - 3), x, antiderivative).atoms(log) == {log(x - 3)}


def test_a_conjugate_clears_the_denominator():
    assert rationalised(1 / (sqrt(x + 1) + sqrt(x)), x) == sqrt(x + 1) - sqrt(x)


def test_a_power_of_the_logarithm_of_a_line_is_integrated():
    s = sympy.Symbol("s")
    found = antiderivative(s * sympy.log(3 * s - 1) ** 2, s)
    assert not found.has(sympy.Integral)
    assert sympy.simplify(found.diff(s) - s * sympy.log(3 * s - 1) ** 2) == 0
