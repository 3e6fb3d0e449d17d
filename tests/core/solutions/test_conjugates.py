from sympy import Integral, log, sqrt

import odebridge
from odebridge.core.root import Root, Z
from odebridge.core.solutions.conjugates import joined
from odebridge.core.symbolic.jet import Arbitrary, x, y
from odebridge.core.symbolic.relation import C1, Bound, Relation

a = Bound("_a")
root = sqrt(Arbitrary.of("f", [a]))


def branch(integrand):
    return Relation(Integral(integrand, (a, y)) + x, C1)


def test_the_part_without_the_radical_is_integrated():
    found = joined([branch(1 / a + root), branch(1 / a - root)])
    assert found == Relation(x + log(y), Integral(Root(Z**2 - root**2), (a, y)) + C1)


def test_branches_stay_if_that_part_has_no_integral():
    assert joined([branch(root**2 + root), branch(root**2 - root)]) is None


def test_the_one_relation_is_proved():
    result = odebridge.solve("(x*y' - y)^2 = (1 + y'^2)*g(x^2 + y^2)", timeout=None)
    assert len(result.solutions) == 1
    assert result.checked == "exact"
