import pytest
import sympy

from odebridge.core.proof.solution import general
from odebridge.core.solutions.answer import Answer
from odebridge.core.solutions.singular import _is_among, singular_solutions
from odebridge.core.symbolic.jet import p, x, y
from odebridge.core.symbolic.relation import C1, C2, Relation


@pytest.mark.parametrize(
    ("f", "family", "lost"),
    [
        (p**2, C2 - sympy.log(x + C1), [C1]),
        (p**2, -sympy.log(C1 * x + C2), []),
        (sympy.sqrt(p), (x + C1) ** 3 / 12 + C2, [C1]),
        (y, C1 * sympy.exp(x) + C2 * sympy.exp(-x), []),
    ],
    ids=str,
)
def test_only_what_the_family_lacks_is_listed(task_for, f, family, lost):
    found = list(singular_solutions(task_for(f), Answer((general(Relation(y, family), f, "a guess"),))))
    assert [(one.relation, one.checked) for one in found] == [(Relation(y, u), "exact") for u in lost]


def test_a_member_whose_added_constant_is_not_plain_is_not_singular():
    member = (x - 1) ** 4 / 8 + 1 / (4 * (x - 1) ** 2) + 5
    assert _is_among(member, [Relation(y, C1 * ((x - 1) ** 4 - 15) + 1 / (32 * C1 * (x - 1) ** 2) + C2)])
