import sympy

import odebridge


def test_both_steady_states_of_a_reacting_cylinder_are_found():
    result = odebridge.solve("y'' + y'/x + exp(y) = 0, D(y)(0) = 0, y(1) = 0", timeout=None)
    heights = sorted(float(solution.rhs.subs(result.input.independent, 0)) for solution in result.solutions)
    expected = [float(sympy.log(8 * (3 + side * sympy.sqrt(8)))) for side in (-1, 1)]
    assert [round(u, 9) for u in heights] == [round(u, 9) for u in expected]
