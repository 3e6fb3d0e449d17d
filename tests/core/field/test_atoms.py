import pytest
import sympy
from sympy import Rational, cos, exp, sin

from odebridge.core.errors import SwellingError
from odebridge.core.field.atoms import Atoms, powers_of, spread

a, t = sympy.symbols("a t")


def test_functions_keep_their_shape():
    expression = (sin(2 * t) ** 2 - a**2) / (sin(2 * t) - a)
    atoms = Atoms(expression)
    assert atoms.factored(atoms(expression)) == sin(2 * t) + a


@pytest.mark.parametrize("zero", [sin(t) ** 2 + cos(t) ** 2 - 1, (exp(t) - 1) * (exp(t) + 1) - exp(2 * t) + 1], ids=str)
def test_pythagoras_and_powers_of_one_base_are_known(zero):
    assert Atoms(zero)(zero).is_zero()


def test_terms_are_collected_in_the_chosen_generators():
    expression = a * exp(t) + t * exp(t) + 1
    atoms = Atoms(expression)
    element = atoms(expression)
    assert atoms.collected(element, atoms.holding(element, lambda atom: atom.has(exp))) == (a + t) * exp(t) + 1


def test_exponents_are_split_into_terms():
    assert set(powers_of(t ** (2 * a + Rational(1, 2)))) == {(t, a, 2), (t, 1, Rational(1, 2))}
    assert spread(a * (t + 1) / (t + 2)) == a * t / (t + 2) + a / (t + 2)


def test_a_power_that_swells_is_refused():
    expression = sum(sympy.symbols("c:12")) ** 30
    with pytest.raises(SwellingError):
        Atoms(expression)(expression)
