"""One linear equation with variable coefficients, of any order. It is the list of those of y, y', y'', …."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy

from odebridge.core.conditions.linear import affine_parts
from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field.atoms import spread
from odebridge.core.higher_order import constant
from odebridge.core.higher_order.exponential import exponential_solutions
from odebridge.core.higher_order.hypergeometric import hypergeometric
from odebridge.core.higher_order.lowering import integrated
from odebridge.core.linear_ode import bases, inhomogeneous
from odebridge.core.linear_ode.homogeneous import growth
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import constants, size
from odebridge.core.symbolic.trees import differentiated
from odebridge.core.table.library import Library

Equation = Sequence[sympy.Expr]
_ZERO = sympy.S.Zero


class Solved(NamedTuple):
    """A basis, and a way of finding a solution for any right-hand side."""

    basis: list[sympy.Expr]
    particular: Callable[[sympy.Expr], sympy.Expr]

    def general(self, r: sympy.Expr) -> sympy.Expr:
        basis: list[sympy.Expr] = []
        for u in sorted(self.basis, key=size):
            basis.append(sympy.factor_terms(_without(u, basis)).as_independent(jet.x, as_Add=False)[1])
        free = (C * u for C, u in zip(constants(len(basis)), basis, strict=True))
        return sympy.Add(*free, _without(self.particular(r), basis) if r != 0 else 0)


def _without(u: sympy.Expr, basis: Sequence[sympy.Expr]) -> sympy.Expr:
    """Less the terms that are multiples of these solutions."""
    terms = sympy.Add.make_args(spread(u))
    kept = [term for term in terms if all(factored(term / v).has(jet.x) for v in basis)]
    return u if len(kept) == len(terms) else tidy(sympy.Add(*kept))


def solved(equation: Equation, library: Library) -> Solved | None:
    """For an equation whose last coefficient is 1."""
    order = len(equation) - 1
    if order == 1:
        u = growth(-equation[0])
        return Solved([u], lambda r: _times_integral(u, r / u))
    if (system := constant.steady([[equation]])) is not None:
        return _from_formula(lambda r: constant.general(system, [r])[0], order)
    if order == 2:
        a, b = -equation[1], -equation[0]
        if (pair := bases.basis(a, b, library)) is None:
            return None
        return _from_formula(lambda r: inhomogeneous.general(a, b, r, pair), order)
    known = [sympy.S.One] if equation[0] == 0 else exponential_solutions(equation)
    if len(known) == order:
        return _from_basis(known)
    found = (
        _in_normal_form(equation, library)
        or (_by_a_solution(equation, min(known, key=size), library) if known else None)
        or _by_a_multiplier(equation, library)
    )
    if (found is None or sympy.Tuple(*found.basis).has(sympy.Integral)) and (series := hypergeometric(equation)):
        return Solved(basis := series.basis(), lambda r: series.particular(r) or _from_basis(basis).particular(r))
    return found


def _times_integral(u: sympy.Expr, integrand: sympy.Expr) -> sympy.Expr:
    return tidy(u * integrated(integrand))


def _from_formula(general: Callable[[sympy.Expr], sympy.Expr], order: int) -> Solved:
    names = constants(order)
    basis = (affine_parts(general(_ZERO), names) or [])[:-1]
    return Solved(basis, lambda r: general(r).xreplace(dict.fromkeys(names, _ZERO)))


def _from_basis(basis: list[sympy.Expr]) -> Solved:
    """With Lagrange's variation of parameters."""

    def particular(r: sympy.Expr) -> sympy.Expr:
        matrix = sympy.Matrix([[differentiated(u, jet.x, k) for u in basis] for k in range(len(basis))])
        minors = [factored(matrix.cofactor(len(basis) - 1, n, method="laplace")) for n in range(len(basis))]
        wronskian = tidy(matrix[-1, :].dot(minors))
        return tidy(sympy.Add(*(_times_integral(u, v * r / wronskian) for u, v in zip(basis, minors, strict=True))))

    return Solved(basis, particular)


def _twisted(equation: Equation, rate: sympy.Expr) -> list[sympy.Expr]:
    """The equation for y / exp ∫rate."""
    ratios = list(
        itertools.accumulate(equation[1:], lambda u, _: factored(u.diff(jet.x) + rate * u), initial=_ZERO + 1)
    )
    return [
        factored(sympy.Add(*(math.comb(n, k) * equation[n] * ratios[n - k] for n in range(k, len(equation)))))
        for k in range(len(equation))
    ]


def _after_a_derivative(equation: Equation) -> list[sympy.Expr]:
    return [factored(c.diff(jet.x) + lower) for c, lower in zip([*equation, _ZERO], [_ZERO, *equation], strict=True)]


def _by_a_solution(equation: Equation, u: sympy.Expr, library: Library) -> Solved | None:
    """d'Alembert's y = u ∫v."""
    if (lower := solved(_twisted(equation, factored(u.diff(jet.x) / u))[1:], library)) is None:
        return None
    basis = [u, *(_times_integral(u, v) for v in lower.basis)]
    return Solved(basis, lambda r: _times_integral(u, lower.particular(tidy(r / u))))


def _by_a_multiplier(equation: Equation, library: Library) -> Solved | None:
    """A solution μ of the adjoint equation makes μ·L(y) the derivative of μ·M(y). For an exact equation it is 1."""
    adjoint = [sympy.S.One]
    for n, c in enumerate(equation[-2::-1], 1):
        adjoint = _after_a_derivative(adjoint)
        adjoint[0] = factored(adjoint[0] + (-1) ** n * c)
    if not (multipliers := exponential_solutions(adjoint)):
        return None
    mu = min(multipliers, key=size)
    rate, inner = factored(mu.diff(jet.x) / mu), [sympy.S.One]
    for c in equation[-2:0:-1]:
        inner.insert(0, factored(c - inner[0].diff(jet.x) - rate * inner[0]))
    if (lower := solved(inner, library)) is None:
        return None
    basis = [*lower.basis, lower.particular(1 / mu)]
    return Solved(basis, lambda r: lower.particular(_times_integral(1 / mu, mu * r)))


def _in_normal_form(equation: Equation, library: Library) -> Solved | None:
    """Once a factor has removed the second term, the coefficients may be constant, or those of a symmetric power."""
    rate = factored(-equation[-2] / (len(equation) - 1))
    normal = _twisted(equation, rate)
    found = solved(normal, library) if constant.steady([[normal]]) else _as_a_power(normal, library)
    if found is None:
        return None
    u = growth(rate)
    return Solved([tidy(u * v) for v in found.basis], lambda r: tidy(u * found.particular(tidy(r / u))))


def _as_a_power(normal: Equation, library: Library) -> Solved | None:
    """Where the solutions are the products of m solutions of u'' = I u.

    Their equation is Lₘ₊₁ in Lₖ₊₁ = D Lₖ − k (m − k + 1) I Lₖ₋₁ (Bronstein, Mulders and Weil, 1997).
    """
    m = len(normal) - 2
    invariant = factored(-normal[m - 1] / math.comb(m + 2, 3))
    before, power = [sympy.S.One], [_ZERO, sympy.S.One]
    for k in range(1, m + 1):
        pairs = itertools.zip_longest(_after_a_derivative(power), before, fillvalue=_ZERO)
        before, power = power, [u - k * (m - k + 1) * invariant * v for u, v in pairs]
    if not all(vanishes(u - v) for u, v in zip(normal, power, strict=True)):
        return None
    if (pair := bases.basis(_ZERO, invariant, library)) is None:
        return None
    return _from_basis([tidy(pair.first ** (m - k) * pair.second**k) for k in range(m + 1)])
