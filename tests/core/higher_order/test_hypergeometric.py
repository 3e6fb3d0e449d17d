import pytest
import sympy

import odebridge
from odebridge.core.higher_order.hypergeometric import hypergeometric
from odebridge.core.symbolic.jet import x


@pytest.mark.parametrize("equation", [[-x, 0, 0, 1], [-1, -x, 0, 0, 1], [sympy.sqrt(x), 0, 1 / (3 * x), 1]])
def test_each_series_solves_its_equation(equation):
    found = hypergeometric(equation)
    for u, right in (*((u, 0) for u in found.basis()), (found.particular(2 + x**4), 2 + x**4)):
        error = sympy.Add(*(c * u.diff(x, n) for n, c in enumerate(equation))) - right
        assert abs(error.subs(x, sympy.Rational(3, 4)).evalf(20)) < 1e-15


def test_exponents_that_bring_logarithms_are_refused():
    assert hypergeometric([-1 / x**2, 1 / x**2, 3 / x, 1]) is None


def test_the_series_are_proved():
    result = odebridge.solve("y''' = x*y", timeout=None)
    assert (result.checked, result.local, len(result.solutions[0].atoms(sympy.hyper))) == ("exact", False, 3)
