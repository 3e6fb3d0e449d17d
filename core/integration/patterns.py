"""Integrals by the patterns of a first course: a table, and substitutions. They give the forms that people expect."""

from __future__ import annotations

from collections.abc import Callable

import sympy

from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions.rational import coefficients, factored, shortest
from odebridge.core.root import Root
from odebridge.core.symbolic.jet import Arbitrary
from odebridge.core.symbolic.relation import size
from odebridge.core.symbolic.trees import differentiated

_LONGEST = 200
"""In a longer integrand, no substitution is sought."""
TABLE: dict[type, Callable[[sympy.Expr], sympy.Expr]] = {
    sympy.exp: sympy.exp,
    sympy.sin: lambda u: -sympy.cos(u),
    sympy.cos: sympy.sin,
    sympy.tan: lambda u: -sympy.log(sympy.cos(u)),
    sympy.cot: lambda u: sympy.log(sympy.sin(u)),
    sympy.sec: lambda u: sympy.log(sympy.sec(u) + sympy.tan(u)),
    sympy.csc: lambda u: -sympy.log(sympy.csc(u) + sympy.cot(u)),
    sympy.sinh: sympy.cosh,
    sympy.cosh: sympy.sinh,
    sympy.tanh: lambda u: sympy.log(sympy.cosh(u)),
    sympy.coth: lambda u: sympy.log(sympy.sinh(u)),
}


def from_table(term: sympy.Expr, t: sympy.Symbol) -> sympy.Expr | None:
    """For a constant times a power or a function of the `TABLE`, of an argument that is linear in t.

    >>> t = sympy.Symbol("t")
    >>> from_table(6 * sympy.cos(3 * t + 1), t)
    2*sin(3*t + 1)
    """
    constant, moving = term.as_independent(t, as_Add=False)
    if term == 0 or moving == 1:
        return term * t
    moving = sympy.powsimp(moving, combine="exp") if moving.is_Mul and _repeats_a_base(moving) else moving
    if moving.func in TABLE:
        slope = factored(differentiated(moving.args[0], t))
        return None if slope.has(t) or slope == 0 else constant * TABLE[moving.func](moving.args[0]) / slope
    if isinstance(moving, Arbitrary):
        return _lowered(constant, moving, t)
    base, power = moving.as_base_exp()
    if power.has(t):
        return None
    polynomial = coefficients(base, t) or []
    return constant * _power(base, power) / polynomial[1] if len(polynomial) == 2 else None


def _repeats_a_base(product: sympy.Expr) -> bool:
    return len({factor.as_base_exp()[0] for factor in product.args}) < len(product.args)


def _lowered(constant: sympy.Expr, call: Arbitrary, t: sympy.Symbol) -> sympy.Expr | None:
    """For a derivative of an arbitrary function."""
    slot, *others = (at for at, argument in enumerate(call.arguments) if argument.has(t))
    if others or not call.orders[slot] or (slope := differentiated(call.arguments[slot], t)).has(t):
        return None
    orders = [n - (at == slot) for at, n in enumerate(call.orders)]
    return constant * Arbitrary.of(call.function_name, call.arguments, orders) / slope


def _power(base: sympy.Expr, power: sympy.Expr) -> sympy.Expr:
    raised = shortest(power + 1, factored(power + 1))
    return sympy.log(base) if raised == 0 else base**raised / raised


def by_substitution(integrand: sympy.Expr, t: sympy.Symbol) -> sympy.Expr | None:
    """Where the integrand is a constant times u' uⁿ or u' exp(u), for one of its factors."""
    if size(integrand) >= _LONGEST:
        return None
    for factor in sympy.Mul.make_args(integrand):
        base, power = factor.as_base_exp()
        is_exponential = power.has(t)
        inner = power * sympy.log(base) if is_exponential else base
        if not inner.has(Root) and (slope := differentiated(inner, t)) != 0:
            with Attempt("a substitution in an integral"):
                if not (ratio := factored(integrand / factor / slope)).has(t):
                    return ratio * (factor if is_exponential else _power(base, power))
    return None
