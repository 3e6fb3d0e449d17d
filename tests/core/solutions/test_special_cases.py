import sympy
from sympy import Eq, cos, sin

import odebridge
from odebridge.core.solutions import driver
from odebridge.core.solutions.special_cases import plain_answer, special_cases
from odebridge.core.symbolic.jet import p, x, y

a = sympy.Symbol("a")


def cases_of(task):
    *_, answer = driver.answers(task)
    return {case.conditions: case.answer.relations[0].right for case in special_cases(task, answer, plain_answer)}


def test_resonance(task_for):
    assert cases_of(task_for(cos(a * x) - y, (0, 0, 0))) == {(Eq(a, n),): x * sin(x) / 2 for n in (1, -1)}


def test_a_vanishing_coefficient(task_for):
    assert cases_of(task_for(a * p, (0, 0, 1))) == {(Eq(a, 0),): x}


def test_a_value_at_which_the_equation_has_no_meaning_is_no_case(task_for):
    assert cases_of(task_for(1 / a, (0, 0, 0))) == {}


def test_a_case_may_have_a_parametric_solution():
    (case, *_) = (c for c in odebridge.solve("y'^2 + y*y' = b*x + 1", timeout=None).special_cases if c.parametric)
    assert [side.lhs.name for side in case.parametric[0]] == ["x", "y"]
