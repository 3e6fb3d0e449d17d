import sympy

import odebridge
from odebridge.core.solutions.methods.second.logarithmic import reading
from odebridge.core.symbolic.jet import p, x, y


def test_a_factor_in_y_is_read():
    assert reading(4 * y**3 - 2 * y * p - 12 * y) == (2, 1, -6)


def test_a_moving_right_side_belongs_to_painleve():
    assert reading(y**3 - y * p - 12 * x * y + 12) is None


def test_the_answer_is_elliptic():
    found = odebridge.dsolve("y'' + y*y' = y^3", timeout=None)
    assert {call.func.__name__ for call in found.rhs.atoms(sympy.Function)} == {"WeierstrassP", "WeierstrassPPrime"}


def test_inces_tenth_equation_is_solved_in_disguise():
    (solution,) = odebridge.solve("x^3*(y'' + (y + 1)*y' - (y + 1)^3) + 12*x*(y + 1) + 24 = 0", timeout=None).solutions
    assert "WeierstrassPPrime" in str(solution.rhs)
