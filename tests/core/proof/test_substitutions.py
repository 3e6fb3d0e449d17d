import pytest
import sympy

from odebridge.core.errors import UnsupportedError
from odebridge.core.proof.substitutions import Substitution, conditions_for, conditions_for_a_map
from odebridge.core.symbolic.equations import Equations
from odebridge.core.symbolic.jet import p, x, y


def test_a_wrong_substitution_is_refused():
    with pytest.raises(UnsupportedError, match="give solutions"):
        conditions_for(Substitution(p / y, -x * y), Equations.solved([1], [x + y**2]))


def test_one_that_gives_only_some_solutions_is_refused():
    with pytest.raises(UnsupportedError, match="every solution"):
        conditions_for(Substitution(p / y, sympy.S.Zero), 2 * y**3)


def test_a_wrong_map_is_refused():
    assert conditions_for_a_map(-(p**2) / y, x, y**2, sympy.S.Zero) == ()
    with pytest.raises(UnsupportedError):
        conditions_for_a_map(-(p**2) / y, x, y**3, sympy.S.Zero)
