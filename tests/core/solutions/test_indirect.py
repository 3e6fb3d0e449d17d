import pytest
import sympy

import odebridge
from odebridge.formats.as_json import as_json


@pytest.mark.parametrize(
    ("equation", "orders"),
    [
        ("y' = y^2 + f(x)", [2]),
        ("y'' + 3*y*y' + y^3 + f(x)*y = g(x)", [3]),
        ("y'' + f(x)*y = 1/y^3", [2, 2]),
        ("2*y*y'' - y'^2 + 4*y^2*y' + y^4 + f(x)*y^2 + 1 = 0", [2, 2]),
        ("y*y'' - y'^2 + f(x)*y' - diff(f(x), x)*y = y^3", [2]),
    ],
)
def test_sympy_confirms_a_linearisation(equation, orders):
    result = odebridge.solve(equation, timeout=None)
    found, given = result.linearisation, result.input
    assert [each.lhs.derivative_count for each in found.equations] == orders
    rules = {each.lhs: each.rhs for each in found.equations}
    jets = [sympy.solve(found.solution, given.unknown, simplify=False, check=False)[0]]
    for _ in range(given.order):
        jets.append(jets[-1].diff(given.independent).xreplace(rules))
    error = jets[-1] - given.rhs.xreplace({given.unknown.diff(given.independent, n): u for n, u in enumerate(jets)})
    atoms = error.atoms(sympy.Function, sympy.Derivative, sympy.Integral, sympy.Symbol)
    assert abs(error.xreplace({u: sympy.Rational(n + 2, 7) for n, u in enumerate(sympy.ordered(atoms))}).evalf()) < 1e-9


def test_a_change_of_y_states_its_condition():
    result = odebridge.solve("y*y'' + a*y'^2 + f(x)*y^2 = 0", timeout=None)
    assert '"solution": "y(x)^(a + 1) = w(x)", "equations": ["diff(w(x),x,x) = -(a + 1)*f(x)*w(x)"]' in as_json(result)
    assert sympy.Ne(sympy.Symbol("a") + 1, 0) in result.conditions


def test_an_absolute_value_makes_it_local():
    result = odebridge.solve("y'' = f(x)*abs(y) - y'^2/y", timeout=None)
    assert (result.linearisation is not None, result.local) == (True, True)
