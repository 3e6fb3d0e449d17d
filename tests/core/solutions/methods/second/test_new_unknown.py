import sympy

import odebridge


def test_inces_twenty_sixth_equation_is_solved_by_weierstrass_function():
    equation = "y'' = 3*y'^2/(4*y) - 12*y'/(x^3*y) + 3*y^2 + 12*y/x^2 - 72/x^4 - 144/(x^6*y)"
    (solution,) = odebridge.solve(equation, timeout=None).solutions
    assert "WeierstrassPPrime" in str(solution.rhs)


def test_the_thirty_fourth_is_tied_to_the_second_transcendent():
    found = odebridge.solve("y'' = y'^2/(2*y) + 2*y^2 - x*y - 2/y", timeout=None).transcendent
    assert (found.name, (found.parameters["alpha"] + sympy.S.Half) ** 2) == ("Painlevé II", 4)
