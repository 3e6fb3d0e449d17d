import pytest
import sympy
from sympy import Integral, Rational, cos, exp, symbols

import odebridge
from odebridge.core.expressions.numerics import vanishes
from odebridge.core.field.from_sympy import embed
from odebridge.core.field.tower import Field
from odebridge.core.linear_ode.homogeneous import Homogeneous
from odebridge.core.linear_ode.named import classical_bases, heun_bases
from odebridge.core.special.catalogue import HIGHER
from odebridge.core.symbolic.jet import x
from odebridge.dictionary.loading import load_library


@pytest.mark.parametrize("invariant", [-8 * x, -exp(2 * x), x**2 + Rational(1, 3)])
def test_special_functions_solve_the_normal_form(invariant):
    element = embed(invariant, Field())
    found = next(classical_bases(Homogeneous(0 * element, element, element), load_library()))
    assert all(u.has(*HIGHER) and vanishes(u.diff(x, 2) - invariant * u) for u in found.pair)
    assert vanishes(found.first * found.second.diff(x) - found.second * found.first.diff(x) - found.wronskian)


def test_mathieus_equation_is_in_heuns_class():
    element = embed(1 + cos(x), Field())
    equation = Homogeneous(0 * element, element, element)
    assert list(classical_bases(equation, load_library())) == []
    assert str(next(heun_bases(equation, load_library())).first).startswith("MathieuC(-4, 2, ")


@pytest.mark.parametrize(
    ("bases", "invariant", "needs_an_integral"),
    [
        # The exponent differences are 1, 2 and 2/3; then 1 and 1/3 at the regular points; then there are none.
        (classical_bases, Rational(3, 4) / (x - 1) ** 2 - Rational(8, 9) / (x * (x - 1)), False),
        (heun_bases, 1 + 1 / x - Rational(2, 9) / (x - 1) ** 2, False),
        (heun_bases, x**4 - 1, True),
    ],
)
def test_a_second_solution_where_frobenius_gives_one(bases, invariant, needs_an_integral):
    element = embed(invariant, Field())
    found = next(bases(Homogeneous(0 * element, element, element), load_library()))
    assert found.second.has(Integral) == needs_an_integral and not vanishes(found.wronskian)
    assert vanishes(found.first * found.second.diff(x) - found.second * found.first.diff(x) - found.wronskian)


@pytest.mark.parametrize("value", [2, -2])
def test_the_roots_in_one_function_keep_their_branches_together(value):
    a, b, c = symbols("a b c")
    invariant = -(a * x**2 + b * x + c) / x**2
    element = embed(invariant, Field())
    u = next(classical_bases(Homogeneous(0 * element, element, element), load_library())).first
    assert u.has(*HIGHER)
    assert vanishes((u.diff(x, 2) - invariant * u).xreplace({a: Rational(value)}))


def test_the_modified_functions_are_taken_where_the_argument_would_be_imaginary():
    (solution,) = odebridge.solve("x*y'' = y", timeout=None).solutions
    assert {call.func for call in solution.rhs.atoms(sympy.Function)} == {sympy.besseli, sympy.besselk}
