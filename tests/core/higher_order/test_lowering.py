import sympy
from sympy import Integral, exp

from odebridge.core.higher_order.lowering import integrated, lowered
from odebridge.core.symbolic.equations import Equations, along, values_of
from odebridge.core.symbolic.jet import derivative, p, x, y
from odebridge.core.symbolic.relation import C1, C2, Relation, integral


def test_new_constants_follow_the_old():
    def solve(f, start):
        return [Relation(y, values_of(f)[0] * x + C1)]

    assert lowered(solve, Equations.solved([1], [C1]), None, 1) == [Relation(y, C1 * x + C2)]


def test_the_derivative_along_a_system():
    z = derivative(0, 1)
    assert along(Equations.solved([2, 1], [z, -y]), x * y + p * z) == y + x * p + z**2 - p * y


def test_no_integral_is_put_under_another():
    u = x * integral(exp(x**3), x)
    found = integrated(u)
    assert sympy.expand(found.diff(x) - u) == 0
    assert all(len(node.limits) == 1 and not node.function.has(Integral) for node in found.atoms(Integral))
