import pytest
import sympy

import odebridge
from odebridge.core.symbolic.jet import p, q, x, y


@pytest.mark.parametrize("value", [3 * p * q**2 / (1 + p**2), -3 * p * q / y, q**2 / p], ids=str)
def test_a_general_solution(value, answer_to):
    found = answer_to([3], [value]).solutions[0]
    assert (found.checked, len(found.constants)) == ("exact", 3)


def test_special_values_give_a_soliton(answer_to):
    found = answer_to([3], [p - 6 * y * p], start=(sympy.S.Half, 0, -sympy.Rational(1, 4))).relations[0].right
    assert abs((found - sympy.sech(x / 2) ** 2 / 2).xreplace({x: sympy.S.One}).evalf()) < 1e-12


def test_both_halves_of_a_circle_are_given():
    solutions = odebridge.solve("(1 + y'^2)*y''' = 3*y'*y''^2", timeout=None).solutions
    assert len(solutions) == 2
    assert not (solutions[0].rhs + solutions[1].rhs).has(sympy.Symbol("x"))
