import sympy
from sympy import sqrt

from odebridge.core.field.from_sympy import embed
from odebridge.core.field.linear_algebra import coefficients, minus, relations
from odebridge.core.field.taylor import nth_prime
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Field
from odebridge.core.symbolic.jet import x, y

a = sympy.Symbol("a")


def vectors(*rows):
    field = Field()
    return [[embed(sympy.S(entry), field) for entry in row] for row in rows]


def test_only_constants_are_coefficients():
    assert relations(vectors([x, 1], [x**2, x])) == []


def test_a_relation_may_hold_parameters():
    (relation,) = relations(vectors([x, 1], [y, 0], [a * x + y / a, a]))
    assert list(map(to_sympy, relation)) == [-a, -1 / a, 1]


def test_zero_vectors_are_each_a_relation():
    assert [list(map(to_sympy, relation)) for relation in relations(vectors([0], [0]))] == [[1, 0], [0, 1]]


def test_coefficients_may_be_algebraic():
    wanted, other, *basis = vectors([2 * x + sqrt(2)], [y], [sqrt(2) * x + 1])
    assert list(map(to_sympy, coefficients(wanted, basis))) == [sqrt(2)]
    assert coefficients(other, basis) is None


def test_a_row_operation_keeps_the_row_sparse():
    row, pivot = (dict(enumerate(row)) for row in vectors([x, x * y, 1], [1, y, 0]))
    assert {key: to_sympy(entry) for key, entry in minus(row, pivot, 0).items()} == {2: 1}


def test_a_multiple_of_the_usual_prime_is_not_taken_for_zero():
    assert relations(vectors([x], [x + nth_prime(0) * y])) == []
