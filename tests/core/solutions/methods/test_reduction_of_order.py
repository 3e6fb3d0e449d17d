import itertools

import sympy

import odebridge
from odebridge.core.proof.reductions import Reduction
from odebridge.core.proof.sampling import evidence
from odebridge.core.solutions.methods.reduction_of_order import METHOD
from odebridge.core.solutions.views import View
from odebridge.core.symbolic.jet import p, x, y


def test_the_reduction_comes_before_the_family(task_for):
    task = task_for(p**2 / y)
    reduction, family = itertools.islice(METHOD.candidates(task, task.own), 2)
    assert reduction == Reduction(y, p, y / x)
    assert evidence(family.relations[0], task.f).is_enough
    assert (METHOD.applies(task, task.own), METHOD.applies(task, View(x * y))) == (True, False)


def test_a_front_is_found_in_the_coordinates_of_its_target():
    problem = "y'' + 5*y' + 6*y*(1 - y) = 0, y(-infinity) = 1, y(infinity) = 0"
    result = odebridge.solve(problem, timeout=None)
    front, x = result.solutions[0].rhs.subs("_C1", 1), result.input.independent
    assert sympy.simplify(front.diff(x) - 2 * front * (sympy.sqrt(front.subs(x, 0)) - 1)).subs(x, 0) == 0
    assert (result.fitted, front.limit(x, -sympy.oo), front.limit(x, sympy.oo)) == (True, 1, 0)
