"""An entry is ruled out for equations that are not in it, and never for a member in disguise."""

import pytest
import sympy

from odebridge.core.field.from_sympy import germs
from odebridge.core.field.taylor import Point
from odebridge.core.newdsolve.newdsolve import newdsolve
from odebridge.core.newdsolve.refutation import expanded, has_elliptic_fibres, is_refuted
from odebridge.core.newdsolve.residues import InvariantValues
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.branching import branches
from odebridge.core.symbolic.jet import p, x, y
from odebridge.dictionary.loading import load_table


def invariants(f, disguised=False):
    germ = next(germs(f))
    point = Point(germ.field)

    def chart(order):
        if not disguised:
            return expanded(germ, point, order)
        plain = expanded(germ, point, order + 3)
        return plain.mapped(plain.x + plain.y**2, plain.x * plain.y)

    return InvariantValues(7, chart)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("6.207", {"a": 2, "b": 3, "c": 5, "d": 7}),
        ("6.207", {"a": 0, "b": 3, "c": 0, "d": 0}),
        ("6.207", {"a": sympy.sqrt(2), "b": 0, "c": 1, "d": 0}),
        ("6.217", {"a": 0, "b": 3, "c": 0, "d": 7}),
        ("6.95", {"a": 2, "b": 0, "k": 3}),
        ("6.238", {}),
    ],
)
def test_a_member_is_never_ruled_out(name, values):
    target = load_table().entry(name).target
    f = branches(target.residual)[0].subs({sympy.Symbol(key): value for key, value in values.items()})
    assert not is_refuted(target, invariants(f, disguised=True))


@pytest.mark.parametrize(
    ("name", "f"),
    [
        ("6.207", 6 * y**2 + x),
        ("6.207", x * sympy.exp(y) + y**2),
        ("6.217", 2 * y**3 + x * y + 1),
        ("6.217", y**5 / (x + 7) + x / y + 1 / y**3),
        ("6.95", y**4 + x),
        ("6.238", x**3 * y**4 + (1 + p**2) ** sympy.Rational(3, 2)),
    ],
)
def test_a_stranger_is_ruled_out(name, f):
    assert is_refuted(load_table().entry(name).target, invariants(f))


def test_an_equation_near_those_of_painleve_is_decided():
    concrete = [entry for entry in load_table() if not entry.is_family]
    assert newdsolve(y**4 + x * y + 1, concrete).status == "no_match"


def test_only_a_fixed_cubic_makes_the_fibres_elliptic():
    a, (x, y, p, q) = sympy.Symbol("a"), (jet.x, jet.y, jet.p, jet.q)
    bending = [p**2 * (1 / y + 1 / (y - 1) + 1 / (y - pole)) / 2 for pole in (x, a, 1)]
    assert [has_elliptic_fibres(q - term - y) for term in bending] == [True, False, False]
