import pytest
import sympy

import odebridge
from odebridge.core.solutions.methods.second.emden_fowler import orbit
from odebridge.core.symbolic.jet import p, x, y


@pytest.mark.parametrize("f", [3 * x / y**7, x**-2 / sympy.sqrt(y)])
def test_each_member_is_carried_to_the_first(f):
    for member in orbit(f):

        def along(u, g=member.f):
            return u.diff(x) + p * u.diff(y) + g * u.diff(p)

        X, Y = member.point
        error = along(along(Y) / along(X)) / along(X) / f.xreplace({x: X, y: Y})
        assert abs(abs(error.xreplace({x: 0.7, y: 1.3, p: 0.4}).evalf()) - 1) < 1e-9


def test_a_disguised_member_is_solved_by_airys_functions():
    result = odebridge.solve("y'' = 1/(sqrt(2*x + 1)*sqrt(y + x))", timeout=None)
    assert (result.method, result.checked) == ("a discrete symmetry", "exact")
    assert all(side.has(sympy.airyai) for side in result.parametric[0])
