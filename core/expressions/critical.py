"""The parts of a formula at whose zeros it has no value, or changes its branch."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import sympy

from odebridge.core.expressions.rational import factored
from odebridge.core.special.catalogue import record_of
from odebridge.core.special.elliptic import WeierstrassP, WeierstrassPPrime
from odebridge.core.symbolic.relation import is_finite
from odebridge.core.symbolic.trees import subexpressions

_Parts = Callable[..., Iterable[sympy.Expr]]
_POLES: dict[type, _Parts] = {
    **dict.fromkeys((sympy.tan, sympy.sec), lambda u: [sympy.cos(u)]),
    **dict.fromkeys((sympy.cot, sympy.csc), lambda u: [sympy.sin(u)]),
    **dict.fromkeys((sympy.coth, sympy.csch, sympy.log, sympy.Ei, sympy.Ci), lambda u: [u]),
    **dict.fromkeys((WeierstrassP, WeierstrassPPrime), lambda *a: [1 / WeierstrassP(*a)]),
    sympy.atanh: lambda u: [1 - u, 1 + u],
    sympy.gamma: lambda u: [1 / sympy.gamma(u)],
}
_BRANCH_POINTS: dict[type, _Parts] = {
    **dict.fromkeys((sympy.log, sympy.Abs, sympy.sign, sympy.Ei, sympy.Ci), lambda u: [u]),
    **dict.fromkeys((sympy.asin, sympy.acos, sympy.atanh, sympy.acosh), lambda u: [1 - u, 1 + u]),
    sympy.LambertW: lambda u, *_: [sympy.E * u + 1],
}


def divisors(expression: sympy.Basic) -> Iterator[sympy.Expr]:
    """What must not vanish for the expression to have a value.

    >>> a, x = sympy.symbols("a x")
    >>> list(divisors(sympy.tan(x) / a))
    [a, cos(x)]
    """
    for node in subexpressions(expression):
        if node.is_Pow and node.exp.could_extract_minus_sign():
            yield node.base
        elif node.func in _POLES:
            yield from _POLES[node.func](*node.args)
        elif (record := record_of(node.func)) is not None and record.poles is not None:
            yield from (1 / sympy.gamma(n) for n in record.poles(*node.args) if not n.is_number)


def radicands(expression: sympy.Basic) -> Iterator[sympy.Expr]:
    """That on whose signs the branches of the expression depend."""
    for node in subexpressions(expression):
        if node.is_Pow and not node.exp.is_integer:
            yield node.base
        elif node.func in _BRANCH_POINTS:
            yield from _BRANCH_POINTS[node.func](*node.args)
        elif isinstance(node, sympy.hyper) and len(node.bq) > 1:
            yield from [1 - node.argument] if len(node.ap) > len(node.bq) else []
        elif (record := record_of(node.func)) is not None and record.has_cut and record.equation is not None:
            # The singular points of its equation.
            coefficients = sympy.Tuple(*record.equation(*node.args[:-1], z := sympy.Dummy()))
            for pole in vanishing_factors(divisors(coefficients)):
                yield pole.xreplace({z: node.args[-1]})


def vanishing_factors(expressions: Iterable[sympy.Expr]) -> list[sympy.Expr]:
    """The distinct irreducible factors at whose zeros one of the expressions vanishes."""
    found: dict[sympy.Expr, None] = {}
    for expression in filter(is_finite, dict.fromkeys(expressions)):
        for factor in sympy.Mul.make_args(factored(expression)):
            base, power = factor.args if factor.is_Pow else (factor, sympy.S.One)
            if base.is_number or isinstance(base, sympy.exp):
                continue
            if isinstance(base, sympy.gamma | WeierstrassP):
                # These vanish nowhere, or not at their poles.
                if power.is_negative or isinstance(base, WeierstrassP):
                    found[1 / base if power.is_negative else base] = None
            elif power.is_positive and not power.is_Integer:
                found |= dict.fromkeys(vanishing_factors([base]))
            elif power.is_positive and -base not in found:
                found[base] = None
    return list(found)
