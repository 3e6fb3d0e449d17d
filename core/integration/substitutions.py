"""Changes of variable that make an integrand simpler, and integration by parts."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce

import sympy
from sympy import Expr
from sympy.functions.elementary.hyperbolic import HyperbolicFunction, InverseHyperbolicFunction
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction

from odebridge.core.expressions.isolation import exponential
from odebridge.core.expressions.rational import coefficients, collected, factored, shortest
from odebridge.core.field.atoms import spread
from odebridge.core.integration.logarithms import real_atanh, real_log
from odebridge.core.root import Root
from odebridge.core.special.catalogue import PRIMITIVES
from odebridge.core.symbolic.jet import Arbitrary
from odebridge.core.symbolic.relation import is_finite, size
from odebridge.core.symbolic.trees import differentiated

Integrator = Callable[[Expr, sympy.Symbol], Expr | None]
Change = tuple[Expr, Expr]
"""The integrand in the new variable, and what that stands for."""

_FINEST_ROOT, _MOST_PARTS = 12, 8
_SIMPLER_SLOPE = (sympy.log, InverseTrigonometricFunction, InverseHyperbolicFunction, sympy.erfc, *PRIMITIVES)


def common_unit(multiples: Sequence[Expr]) -> Expr | None:
    """The largest u of which all are whole multiples, with the sign that most of them have."""
    ratios = [sympy.S.One if u == multiples[0] else factored(u / multiples[0]) for u in multiples]
    if not ratios or not all(ratio.is_Rational for ratio in ratios):
        return None
    unit = multiples[0] * reduce(sympy.Rational.gcd, ratios)
    return -unit if unit.could_extract_minus_sign() and min(ratios) < 0 else unit


def substituted(found: Expr, values: Mapping[sympy.Symbol, Expr]) -> Expr:
    """In the old variable. A logarithm with a constant coefficient may change by a constant, and so is made real."""
    changed: dict[Expr, Expr] = {}
    for call in found.atoms(sympy.log, sympy.atanh):
        if not call.has(*values) or call.has(Root):
            continue
        u, slot = call.args[0].xreplace(values), sympy.Dummy()
        is_free = not found.xreplace({call: slot}).diff(slot).has(slot, *values)
        if isinstance(call, sympy.log):
            base, power = u.as_base_exp()
            changed[call] = power * (real_log(base) if is_free else sympy.log(base))
        elif is_free:
            changed[call] = real_atanh(u)
    return found.xreplace(changed | dict(values))


def _parts(node: Expr, t: sympy.Symbol) -> Iterator[Expr]:
    """The calls and powers that hold t, and their arguments. Integrals and roots are not opened."""
    if not node.has(t) or node == t:
        return
    inner = node.arguments if isinstance(node, Arbitrary) else node.args
    if not (node.is_Add or node.is_Mul or node.is_Pow):
        yield node
    if isinstance(node, sympy.Integral | Root | sympy.hyper | sympy.Piecewise):
        return
    for part in inner:
        if part.has(t) and part != t and not (node.is_Add or node.is_Mul):
            yield part
        yield from _parts(part, t)


def changes(integrand: Expr, t: sympy.Symbol, s: sympy.Symbol) -> Iterator[Change]:
    """
    >>> t, s = sympy.symbols("t s")
    >>> next(changes(t * sympy.cos(t**2), t, s))
    (cos(s)/2, t**2)
    """
    if not integrand.has(sympy.Integral, Root):
        for rule in (_in_a_power, _in_an_exponential, _in_a_radical, _binomial, _in_an_arcsine):
            if (change := rule(integrand, t, s)) is not None and is_finite(change[0]):
                yield change
    yield from in_a_part(integrand, t, s)


def in_a_part(integrand: Expr, t: sympy.Symbol, s: sympy.Symbol) -> Iterator[Change]:
    """Where the integrand is g(u) u' for one of its parts u."""
    for u in sorted(dict.fromkeys(_parts(integrand, t)), key=size)[:_MOST_PARTS]:
        slope = factored(u.diff(t))
        if slope == 0 or not slope.has(t) or (u.is_Pow and u.base == t) or isinstance(u, sympy.exp):
            continue
        g = factored(factored(integrand.xreplace({u: s})) / slope)
        # A polynomial in a logarithm is left to integration by parts.
        is_inverted = isinstance(u, sympy.log) and g.has(t) and not g.is_polynomial(s)
        if is_inverted and len(line := coefficients(u.args[0], t) or []) == 2:
            g = g.xreplace({t: (sympy.exp(s) - line[0]) / line[1]})
            g = g.replace(lambda v: v.is_Pow and isinstance(v.base, sympy.exp), lambda v: sympy.exp(v.base.exp * v.exp))
        if not g.has(t) and is_finite(g):
            yield g, u


def _in_a_power(integrand: Expr, t: sympy.Symbol, s: sympy.Symbol) -> Change | None:
    g = sympy.powsimp(factored(integrand * t), combine="exp")
    powers = {node: node.exp for node in sympy.ordered(g.atoms(sympy.Pow)) if node.base == t and not node.exp.has(t)}
    logarithm = {sympy.log(t): s}
    if g.xreplace(dict.fromkeys(powers, s) | logarithm).has(t):
        powers[t] = sympy.S.One
    k = common_unit(list(powers.values()))
    if k is None:
        return None
    # A negative power is the better variable only inside a function, as in exp(1/t).
    arguments = sympy.Tuple(*(call for call in g.atoms(sympy.Function) if not isinstance(call, sympy.log)))
    inverse = [node for node, n in powers.items() if n.could_extract_minus_sign()]
    is_inverted = arguments.has(t) and not arguments.xreplace(dict.fromkeys(inverse, s)).has(t)
    if k.could_extract_minus_sign() != is_inverted:
        k = -k
    if k == 1 or (k.is_Rational and k.q > _FINEST_ROOT):
        return None
    values = {node: s ** factored(n / k) for node, n in powers.items()} | {sympy.log(t): sympy.log(s) / k}
    return factored(g.xreplace(values) / (k * s)), t**k


def _in_an_exponential(integrand: Expr, t: sympy.Symbol, s: sympy.Symbol) -> Change | None:
    g = integrand.xreplace(
        {call: call.rewrite(sympy.exp) for call in integrand.atoms(HyperbolicFunction) if call.has(t)}
    )
    g = g.xreplace({call: sympy.expand_power_exp(call) for call in g.atoms(sympy.exp) if call.exp.has(sympy.exp)})
    rates = {}
    for node in sympy.ordered(g.atoms(sympy.exp, sympy.Pow)):
        base, power = node.as_base_exp()
        if not base.has(t) and len(line := coefficients(power, t) or []) == 2:
            rates[node] = line[1] * sympy.log(base), base ** line[0]
    if (k := common_unit([rate for rate, _ in rates.values()])) is None:
        return None
    g = g.xreplace({node: level * s ** factored(rate / k) for node, (rate, level) in rates.items()})
    return None if g.has(t) else (factored(g / (k * s)), exponential(k * t))


def _radicals(integrand: Expr, t: sympy.Symbol) -> list[Expr]:
    powers = sympy.ordered(integrand.atoms(sympy.Pow))
    return [node for node in powers if node.base.has(t) and node.exp.is_Rational and not node.exp.is_Integer]


def rationalised(integrand: Expr, t: sympy.Symbol) -> Expr:
    """With a sum that holds square roots moved from the denominator, by its conjugate."""
    for factor in sympy.Mul.make_args(integrand):
        base, power = factor.as_base_exp()
        if base.is_Add and power.is_Integer and power < 0:
            for root in (node for node in _radicals(base, t) if node.exp.q == 2):
                conjugate = base.xreplace({root: -root})
                if (norm := factored(spread(base * conjugate))).is_rational_function(t) and norm != 0:
                    return integrand / factor * norm**power * sympy.expand_multinomial(conjugate**-power, deep=False)
    return integrand


def _in_a_radical(integrand: Expr, t: sympy.Symbol, s: sympy.Symbol) -> Change | None:
    """For roots of one quotient of linear functions."""
    radicals = _radicals(integrand, t)
    linear = [node.base for node in radicals if node.base.is_rational_function(t)]
    if len(set(linear)) != 1 or (n := math.lcm(*(u.exp.q for u in radicals if u.base == linear[0]))) > _FINEST_ROOT:
        return None
    above, below = sympy.fraction(factored(base := linear[0]))
    if len(line := coefficients(above - s**n * below, t) or []) != 2:
        return None
    old = factored(-line[0] / line[1])
    g = integrand.xreplace({node: s ** (n * node.exp) for node in radicals if node.base == base} | {base: s**n, t: old})
    return factored(g * old.diff(s)), base ** sympy.Rational(1, n)


def _binomial(integrand: Expr, t: sympy.Symbol, s: sympy.Symbol) -> Change | None:
    """Chebyshev's third case: tᵐ (a + b tⁿ)ᵖ, in which (m + 1)/n + p is whole."""
    for node in _radicals(integrand, t):
        a, rest = node.base.as_independent(t, as_Add=True)
        b, power = rest.as_independent(t, as_Add=False)
        base, n = power.as_base_exp()
        if a == 0 or base != t:
            continue
        m = factored(t * differentiated(integrand / node, t) * node / integrand)
        if not m.has(t) and (whole := factored((m + 1) / n + node.exp)).is_Integer:
            q, scale = node.exp.q, factored(integrand / node / t**m)
            g = -scale * q / (n * a) * s ** (node.exp.p + q - 1) * (a / (s**q - b)) ** (whole + 1)
            return None if scale.has(t) else (g, node.base ** sympy.Rational(1, q) / t ** (n / q))
    return None


def _in_an_arcsine(integrand: Expr, t: sympy.Symbol, s: sympy.Symbol) -> Change | None:
    """Where the angle is an argument, as in exp(arcsin t)."""
    for inverse, old, other in ((sympy.asin, sympy.sin, sympy.cos), (sympy.acos, sympy.cos, sympy.sin)):
        if any(call.has(inverse(t)) for call in integrand.atoms(sympy.exp, sympy.sin, sympy.cos)):
            roots = {node: other(s) ** (2 * node.exp) for node in _radicals(integrand, t) if node.base == 1 - t**2}
            return integrand.xreplace({**roots, inverse(t): s, t: old(s)}) * old(s).diff(s), inverse(t)
    return None


def by_parts(integrand: Expr, t: sympy.Symbol, integrate: Integrator) -> Expr | None:
    """The factor that is differentiated is a power of a logarithm or the like, or else a polynomial."""
    factors = sympy.Mul.make_args(integrand)
    pairs = [(factor, *factor.as_base_exp()) for factor in factors]
    powers = [(factor, base) for factor, base, n in pairs if n.is_Integer and n > 0]
    u = next((factor for factor, base in powers if isinstance(base, _SIMPLER_SLOPE)), None)
    if u is None and integrand.has(sympy.Function):
        u = sympy.Mul(*(factor for factor, base in powers if base.is_polynomial(t)))
    if u is None or u == 1 or (V := integrate(integrand / u, t)) is None:
        return None
    if u.is_Pow and isinstance(u.base, sympy.log) and len(line := coefficients(u.base.args[0], t) or []) == 2:
        # The constant that cancels the pole of the logarithm's derivative.
        V -= V.xreplace({t: -line[0] / line[1]}) if V.is_polynomial(t) else 0
    # What is left would hold a logarithm again, and lead back here or to a dilogarithm.
    if any(call.has(t) for call in V.atoms(*_SIMPLER_SLOPE)):
        return None
    if (rest := integrate(factored(V * u.diff(t)), t)) is None:
        return None
    # A new logarithm must be real where that of the integrand is.
    total = u * V - rest.xreplace({sympy.log(-call.args[0]): call for call in u.atoms(sympy.log)})
    forms = spread(total), collected(total, lambda node: node.has(t) and node.is_Function)
    return sympy.powsimp(shortest(*forms), combine="exp")
