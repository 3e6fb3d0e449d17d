import sympy

from odebridge.core.symbolic.jet import x, y
from odebridge.core.symbolic.relation import C2, Bound, Relation, anchored, at, integral, size, with_bound_names


def test_a_relation_knows_its_kind_and_its_constants():
    assert Relation(y, C2 * x).is_explicit
    assert not Relation(y, x * y).is_explicit
    assert Relation(y, C2 * x + sympy.Symbol("_C1")).constants == [C2]


def test_an_anchored_integral_vanishes_at_its_point():
    found = anchored(integral(3 * x**2, x), {x: sympy.S.One})
    assert found.doit() == x**3 - 1
    assert at(found, {x: sympy.S.One}) == 0


def test_nested_integrals_bind_different_names():
    nested = integral(x * integral(x, x), x)
    assert {symbol.name for symbol in nested.atoms(Bound)} == {"_a", "_b"}
    assert at(with_bound_names(sympy.Integral(2 * x, x)), {x: y**2}).doit() == y**4


def test_size_prefers_what_a_reader_does():
    assert size(x) < size(-x) < size(2 * x) < size(1000 * x) < size(sympy.I * x)


def test_an_integral_of_an_integral_gets_two_bound_names():
    twice = with_bound_names(sympy.Integral(sympy.Integral(sympy.exp(x), x), x))
    assert [limit[-1] for limit in twice.limits] == [twice.limits[1][0], x]
