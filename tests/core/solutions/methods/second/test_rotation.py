import sympy

import odebridge
from odebridge.core.solutions.methods.second.rotation import polar
from odebridge.core.symbolic.jet import p, x, y


def test_a_logarithmic_spiral_has_curvature_inverse_to_the_radius():
    # θ = (3/4) ln r meets the radius at an angle whose sine is 3/5, and that is its curvature times r.
    view = polar(3 * (1 + p**2) ** sympy.Rational(3, 2) / (5 * sympy.sqrt(x**2 + y**2)))
    assert view.f.subs(p, sympy.Rational(3, 4)) == 0


def test_an_equation_that_rotations_change():
    assert polar(x * y * p) is None


def test_circles_through_the_origin_are_not_given_by_their_angle():
    solutions = odebridge.solve("(y^2 + x^2)*y'' = 2*(1 + y'^2)*(x*y' - y)", timeout=None).solutions
    assert [bool(solution.rhs.atoms(sympy.Function)) for solution in solutions] == [False, False]
