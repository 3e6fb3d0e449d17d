"""Equations whose series at 0 have a recurrence of two terms, and so are generalised hypergeometric (DLMF 16.8).

With θ = x d/dx, such an equation is P(θ) y = xᵏ Q(θ) y, where P has the degree of the equation.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import sympy

from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.rational import coefficients, factored
from odebridge.core.field.atoms import spread
from odebridge.core.symbolic.jet import x

_THETA = sympy.Dummy("theta")


class Hypergeometric(NamedTuple):
    """The equation is `scale` times Π(θ − r) y − `rate` xᵏ Π(θ − s) y, for the `exponents` r and the s `above`."""

    scale: sympy.Expr
    rate: sympy.Expr
    k: sympy.Expr
    exponents: list[sympy.Expr]
    above: list[sympy.Expr]

    def _series(self, r: sympy.Expr) -> sympy.Expr:
        """The one that begins with xʳ. Its coefficients have the ratios Q(r + k n)/P(r + k n + k)."""
        k, z = self.k, factored(self.rate * self.k ** (len(self.above) - len(self.exponents))) * x**self.k
        upper, lower = (
            [factored(n + (r - s) / k) for s in roots] for n, roots in enumerate((self.above, self.exponents))
        )
        return x**r * sympy.hyper([1, *upper], lower, z)

    def basis(self) -> list[sympy.Expr]:
        return list(map(self._series, self.exponents))

    def particular(self, right: sympy.Expr) -> sympy.Expr | None:
        """For a sum of powers of x. Only the first term of a series is left over, and that gives one of them."""
        terms = []
        for term in sympy.Add.make_args(spread(right / self.scale)):
            r = factored(x * term.diff(x) / term)
            if r.has(x) or any((n := factored((s - r) / self.k)).is_Integer and n >= 0 for s in self.exponents):
                return None
            terms.append(factored(term / x**r / sympy.Mul(*(r - s for s in self.exponents))) * self._series(r))
        return sympy.Add(*terms)


def hypergeometric(equation: Sequence[sympy.Expr]) -> Hypergeometric | None:
    """From the coefficients of y, y', …. None also if two exponents differ by a multiple of k, and bring logarithms.

    >>> hypergeometric([-x, 0, 0, 1]).basis()[0]
    hyper((), (1/2, 3/4), x**4/64)
    """
    # xⁿ times the n-th derivative is θ (θ − 1) … (θ − n + 1).
    terms = (c * sympy.Mul(*(_THETA - j for j in range(n))) / x**n for n, c in enumerate(equation))
    whole, below = sympy.fraction(factored(sympy.Add(*terms)))
    parts: dict[sympy.Expr, sympy.Expr] = {}
    for term in sympy.Add.make_args(spread(whole.expand(deep=False))):
        constant, power = term.as_independent(x, as_Add=False)
        parts[power] = parts.get(power, sympy.S.Zero) + constant
    for (low, left), (high, right) in itertools.permutations(parts.items()) if len(parts) == 2 else ():
        k, P, Q = factored(x * (high / low).diff(x) * low / high), _roots(left), _roots(-right)
        if k.has(x) or P is None or Q is None or len(P[1]) != len(equation) - 1:
            continue
        if not any(factored((r - s) / k).is_Integer for r, s in itertools.combinations(P[1], 2)):
            return Hypergeometric(P[0] * low / below, Q[0] / P[0], k, P[1], Q[1])
    return None


def _roots(polynomial: sympy.Expr) -> tuple[sympy.Expr, list[sympy.Expr]] | None:
    """The leading coefficient and the roots in θ, with their multiplicities, if no factor is more than quadratic."""
    roots = []
    for base, n in (factor.as_base_exp() for factor in sympy.Mul.make_args(factored(polynomial))):
        if base.has(_THETA):
            if not 1 < len(coefficients(base, _THETA) or []) <= 3:
                return None
            roots += solved(base, sympy.S.Zero, _THETA) * int(n)
    return (coefficients(polynomial, _THETA) or [])[-1], list(sympy.ordered(roots))
