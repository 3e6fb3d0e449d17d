"""The general solution of y'' = a(x) y' + b(x) y + r(x): a basis from `bases`, plus a particular solution.

That is sought by undetermined coefficients, which give the shortest forms, and else by Lagrange's variation of
parameters.
"""

from __future__ import annotations

import dataclasses

import sympy

from odebridge.core.effort.budget import remembered
from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions.numerics import sign
from odebridge.core.expressions.rational import collected, factored, shortest
from odebridge.core.expressions.tidying import moves, tidy
from odebridge.core.field import linear_algebra
from odebridge.core.field.atoms import spread
from odebridge.core.field.from_sympy import Embedding, embed
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Field
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.linear_ode.homogeneous import is_complex, plainest
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import C1, C2, is_finite, size
from odebridge.core.symbolic.trees import differentiated
from odebridge.core.table.library import Basis

_MOST_TRIALS = 16


@remembered(16)
def parts(f: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr, sympy.Expr] | None:
    """a, b and r, if the equation is linear."""
    with Attempt("reading off a linear equation"):
        field = Field(formal=True)
        element = embed(f, field)
        a, b = element.diff(2), element.diff(1)
        if field.assumed or not all(u.is_zero() for u in (a.diff(2), a.diff(1), b.diff(1))):
            return None
        # Read off by substitution, the parts keep the form in which they were written.
        r, with_p, with_y = (f.xreplace({jet.y: sympy.S(y), jet.p: sympy.S(p)}) for y, p in ((0, 0), (0, 1), (1, 0)))
        if all(map(is_finite, (r, with_p, with_y))):
            return factored(with_p - r), factored(with_y - r), r
        rest = element - a * field.p - b * field.y
        return to_sympy(field.simplified(a)), to_sympy(field.simplified(b)), to_sympy(field.simplified(rest))
    return None


def general(a: sympy.Expr, b: sympy.Expr, r: sympy.Expr, found: Basis) -> sympy.Expr:
    """The solution with the constants C1 and C2, from a basis of the homogeneous equation.

    >>> general(*parts(jet.x - jet.y), Basis(sympy.cos(jet.x), sympy.sin(jet.x), sympy.S.One))
    _C1*cos(x) + _C2*sin(x) + x
    """
    particular = sympy.S.Zero if r == 0 else _by_trial(a, b, r)
    if particular is None:
        if not sympy.Tuple(*found.pair).has(sympy.Function, sympy.Integral) and any(map(is_complex, found.pair)):
            # Roots of u and of −u may stand side by side, which only a constant factor tells from a real product.
            u, v = map(plainest, found.pair)
            found = Basis(u, v, factored(u * v.diff(jet.x) - v * u.diff(jet.x)))
        found = dataclasses.replace(found, wronskian=_with_positive_bases(found.wronskian))
        # Variation of parameters would put that integral under another.
        if found.second.count(sympy.Integral) > found.first.count(sympy.Integral):
            return _by_reduction(r, found)
        particular = _by_variation(r, found)
    # A factor of both solutions is written once, unless it is a polynomial.
    first, second = (set(sympy.Mul.make_args(plainest(u))) for u in found.pair)
    shared = set() if sympy.Mul(*(first & second)).is_polynomial(jet.x) else first & second
    return sympy.Mul(*shared, C1 * sympy.Mul(*(first - shared)) + C2 * sympy.Mul(*(second - shared))) + particular


def _with_positive_bases(product: sympy.Expr) -> sympy.Expr:
    """Each root as a unit times roots of positive quantities, which tidying cannot put on another branch."""

    def split(power: sympy.Expr) -> sympy.Expr:
        parts = [factor.as_base_exp() for factor in sympy.Mul.make_args(factored(power.base))]
        if not sign(power.base) or not all(sign(base) for base, _ in parts):
            return power
        unit = sympy.S(sign(power.base)) ** power.exp
        return unit * sympy.Mul(*((sign(base) * base) ** (n * power.exp) for base, n in parts))

    factors = sympy.Mul.make_args(product)
    return sympy.Mul(*(split(u) if u.is_Pow and not u.exp.is_Integer and u.base.has(jet.x) else u for u in factors))


def _shapes(expression: sympy.Expr) -> list[sympy.Expr]:
    return [term.as_independent(jet.x, as_Add=False)[1] for term in sympy.Add.make_args(spread(expression))]


def _with_fewer_logarithms(shape: sympy.Expr) -> list[sympy.Expr]:
    power = sympy.S(shape.as_powers_dict().get(sympy.log(jet.x), 0))
    if not power.is_Integer:
        return []
    return [shape / sympy.log(jet.x) ** (n + 1) for n in range(min(power, _MOST_TRIALS))]


def _by_trial(a: sympy.Expr, b: sympy.Expr, r: sympy.Expr) -> sympy.Expr | None:
    """Undetermined coefficients, for the terms of r and of its derivatives, times powers of x and of ln x."""
    shapes = _shapes(r)
    for shape in shapes:
        shapes += [
            new for new in _shapes(differentiated(shape, jet.x)) if new not in shapes and len(shapes) < _MOST_TRIALS
        ]
    if len(shapes) >= _MOST_TRIALS:
        # The derivatives do not close up.
        shapes = _shapes(r)
    shapes += [lower for shape in shapes for lower in _with_fewer_logarithms(shape)]
    # Resonance brings a power of x where the coefficients are constant, and one of ln x in Euler's equation.
    logarithms = range(3 if a.has(jet.x) or b.has(jet.x) else 1)
    products = (shape * jet.x**n * sympy.log(jet.x) ** k for k in logarithms for n in range(3) for shape in shapes)
    trials = sorted(dict.fromkeys(products), key=size)
    with Attempt("undetermined coefficients"):
        evaluate = Embedding(field := Field(formal=True))
        evaluate.finest_angles_first(sympy.Tuple(a, b, r))
        A, B, R, *elements = map(evaluate, (a, b, r, *trials))
        images = [[field.simplified(u.diff(0).diff(0) - A * u.diff(0) - B * u)] for u in elements]
        if (found := linear_algebra.coefficients([field.simplified(R)], images)) is not None:
            total = sympy.Add(*(to_sympy(c) * trial for c, trial in zip(found, trials, strict=True)))
            return shortest(total, tidy(total))
    return None


def _by_reduction(r: sympy.Expr, found: Basis) -> sympy.Expr:
    """y = u w, where u solves the homogeneous equation, leaves one of first order for w'."""
    u = found.first
    weight = tidy(found.wronskian / u**2)
    rate = tidy(weight * antiderivative(tidy(u * r / found.wronskian), jet.x))
    return u * (C1 + C2 * antiderivative(plainest(weight), jet.x) + antiderivative(rate, jet.x))


def _by_variation(r: sympy.Expr, found: Basis) -> sympy.Expr:
    """Variation of parameters, less the terms that solve the homogeneous equation."""
    first, second = (antiderivative(tidy(u * r / found.wronskian), jet.x) for u in found.pair)
    total = found.second * first - found.first * second
    if total.has(sympy.Integral):
        return sympy.Add(*map(tidy, sympy.Add.make_args(total)))

    def trimmed(whole: sympy.Expr) -> sympy.Expr:
        terms = sympy.Add.make_args(whole)
        return tidy(sympy.Add(*(term for term in terms if all(factored(term / u).has(jet.x) for u in found.pair))))

    return shortest(tidy(total), trimmed(trimmed(collected(total, moves))))
