import pytest
import sympy

import odebridge
from odebridge.core.solutions.methods.second.gambier import readings
from odebridge.core.symbolic.jet import p, x, y


@pytest.mark.parametrize(("h", "sigma", "level"), [(x, 0, y**2 / 3 + x), (sympy.exp(x), x + 1, x * y - 2 * y**2)])
def test_the_new_unknown_is_read_back(h, sigma, level):
    v = (p - sigma) / y + h * y
    f = y * (level.subs(y, v) - v.diff(x) - p * v.diff(y))
    found = [(u.h, u.sigma, u.below, sympy.expand(u.level - level), u.above) for u in readings(f)]
    assert (h, sigma, 0, 0, 0) in found


def test_another_cubic_term_leaves_a_pole():
    assert all(found.above != 0 for found in readings(-3 * y * p - 2 * y**3))


@pytest.mark.parametrize(
    "equation",
    [
        "y'' + (3*y + f(x))*y' + y^3 + f(x)*y^2 = 0",
        "y'' + 4*x*y^2*y' + x^2*y^5 + y^3 = 0",
        "2*y*y'' = y'^2 - 4*y^2*y' - y^4 - 1 + 2*y^2*(1 + 4/x^2)",
    ],
)
def test_two_equations_of_first_order_solve_it(equation):
    result = odebridge.solve(equation, timeout=None)
    assert result.method in ("a λ-symmetry", "Gambier's two equations of first order")
    assert result.checked == "exact"


def test_a_power_is_read_where_its_reciprocal_occurs_too():
    v = p / y + x * y**2 + 1 / y**2
    found = readings(sympy.expand(y * (x - v**2 - v.diff(x) - p * v.diff(y))))
    assert any(u.below == u.above == 0 and u.view.Y in (y**2, y**-2) for u in found)
