import sympy

import odebridge
from odebridge.core.solutions.methods.second.pinney import reading
from odebridge.core.symbolic.jet import p, x, y


def test_the_force_must_grow_as_the_square_of_the_wronskian():
    assert reading(p / x + x**2 / y**3)[1:] == (1 / x, 0, x**2)
    assert reading(p / x + x / y**3) is None


def test_airys_functions_give_the_solution():
    result = odebridge.solve("y'' + x*y = 1/y^3", timeout=None)
    assert result.checked == "exact"
    assert result.solutions[0].has(sympy.airyai)
