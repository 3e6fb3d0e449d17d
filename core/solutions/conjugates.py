"""One relation for two branches A + B = C and A − B = C, where B is an integral of a square root.

With a RootOf for that, it holds on both branches, and also where the radicand is negative and the principal root would
jump. The part of the integrand that lacks the root is integrated.
"""

from __future__ import annotations

from collections.abc import Sequence

import sympy

from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import shortest
from odebridge.core.expressions.tidying import canonical, tidy
from odebridge.core.first_order.ways.levels import with_plain_logarithms
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.root import Root, Z
from odebridge.core.symbolic.branching import linear_parts
from odebridge.core.symbolic.jet import Arbitrary
from odebridge.core.symbolic.relation import C1, Relation, at


def joined(branches: Sequence[Relation]) -> Relation | None:
    """None if the branches are not two such, or if A would hold an integral too."""
    if len(branches) != 2 or any(r.right != C1 or r.left.count(sympy.Integral) != 1 for r in branches):
        return None
    limits, rests, integrands = set(), set(), []
    for level, _ in branches:
        (integral,) = level.atoms(sympy.Integral)
        if (line := linear_parts(level, integral)) is None or not line[0].is_number:
            return None
        limits.add(integral.limits[0])
        rests.add(line[1])
        integrands.append(line[0] * integral.function)
    if len(limits) > 1 or len(rests) > 1 or len(limit := limits.pop()) != 2:
        return None
    (t, upper), (first, second) = limit, integrands
    even = sympy.S.Zero if vanishes(first**2 - second**2) else canonical((first + second) / 2)
    if (area := antiderivative(even, t)).has(sympy.Integral):
        return None
    odd = shortest(*(tidy(canonical(integrand - even)) for integrand in integrands))
    number, odd = odd.as_coeff_Mul()
    radicals, rest = sympy.sift(sympy.Mul.make_args(odd), lambda u: u.is_Pow and 2 * abs(u.exp) == 1, binary=True)
    if not radicals or not sympy.Mul(*radicals).has(Arbitrary):
        # The sign of a known radicand is in plain sight, and two formulas with it read better.
        return None
    odd = sympy.Mul(*rest) * Root(sympy.numer(sympy.together(Z**2 - sympy.Mul(*radicals) ** 2)))
    level = with_plain_logarithms((rests.pop() + at(area, {t: upper})) / abs(number))
    return Relation(shortest(level, -level), sympy.Integral(odd, limit) + C1)
