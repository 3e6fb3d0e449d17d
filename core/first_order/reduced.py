"""y'' = f where f lacks x or y: a first integral, and then a quadrature.

With u for the variable that f may hold and w for the other, y' is a function of u, and w is an integral in u.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import sympy

from odebridge.core.conditions.limits import limit
from odebridge.core.conditions.start import Start
from odebridge.core.effort.budget import remembered
from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions import critical
from odebridge.core.expressions.absorption import absorbed, absorbed_together
from odebridge.core.expressions.isolation import solved
from odebridge.core.expressions.numerics import vanishes
from odebridge.core.expressions.rational import coefficients, factored
from odebridge.core.expressions.tidying import tidy
from odebridge.core.first_order import elliptic
from odebridge.core.first_order.first_integrals import first_integral
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.special.catalogue import HIGHER
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import C1, C2, Relation, T, Values, anchored, at, integral, is_finite, root, size
from odebridge.core.symbolic.trees import differentiated
from odebridge.core.table.library import Library

_LONGEST_IN_A_ROOT = 40
"""Beyond this size, a curve reads better with its parameter than with a root for that."""


@dataclass(frozen=True)
class Reduced:
    """dp/du = `slope`, where `u` is x or y."""

    u: sympy.Symbol
    slope: sympy.Expr

    def _rate(self, p: sympy.Expr) -> sympy.Expr:
        """dw/du."""
        return p if self.u == jet.x else 1 / p

    def _relation(self, w: sympy.Expr, start: Start | None) -> Relation:
        relation = Relation(jet.y, w + C2) if self.u == jet.x else Relation(w, jet.x + C2)
        if start is None:
            return relation
        relation = relation.mapped(lambda side: anchored(side, start.point))
        return relation.at({C2: at(relation.left - relation.right + C2, start.point)})

    def families(self, start: Start | None, library: Library) -> Iterator[list[Relation]]:
        """Each list is one way of writing the solutions, branch by branch."""
        if (conserved := self._conserved(library)) is None:
            return
        levels = [Relation(conserved, C1)] if start is None else _levels(conserved, start)
        for level in levels:
            # Solve the level for p; or for u, with p as a parameter; or, failing both, leave p as a root.
            values = solved(*level, jet.p, _point(start))
            if start is not None:
                values = [value for value in values if vanishes(at(value, start.point) - start.p)] or values
            if values:
                yield from self._explicit(_absorbed(*values), start)
            if level.has(self.u):
                yield from self._parametric(level, start, may_use_roots=not values and start is None)
            if not values and start is None:
                yield from self._with_a_root(level, is_last_resort=False)

    def approaching(self, curve: Values, x: sympy.Expr, library: Library) -> Iterator[list[Relation]]:
        """The solutions on the level that the first integral tends to along `curve`, as its parameter tends to `x`."""
        if (conserved := self._conserved(library)) is not None:
            value = limit(tidy(conserved.xreplace(curve)), x)
            if is_finite(value) and (slopes := solved(conserved, value, jet.p)):
                yield from self._explicit(list(map(tidy, slopes)), None)

    def exceptional(self, library: Library) -> Iterator[list[Relation]]:
        """Solutions on the levels where the first integral is infinite, or where the quadrature divides by zero."""
        if (conserved := self._conserved(library)) is None or conserved.has(sympy.Integral):
            return
        poles = critical.vanishing_factors([*critical.divisors(conserved), *critical.radicands(conserved)])
        slopes = [slope for pole in poles for slope in solved(pole, sympy.S.Zero, jet.p)]
        for value in _absorbed(*solved(conserved, C1, jet.p))[:1]:
            quadrature = antiderivative(tidy(self._rate(value)), self.u)
            if not quadrature.has(sympy.Integral):
                divisors = critical.vanishing_factors(critical.divisors(quadrature))
                levels = (c for u in divisors if not u.has(self.u) for c in solved(u, sympy.S.Zero, C1))
                slopes += [at(value, {C1: level}) for level in dict.fromkeys((sympy.S.Zero, *levels))]
        for slope in dict.fromkeys(slopes):
            if is_finite(slope) and slope != 0:
                yield [self._relation(antiderivative(tidy(self._rate(slope)), self.u), None)]

    def standing(self, library: Library) -> Iterator[list[Relation]]:
        """What is left when `families` gave nothing: any integral may stand, and p, p/u or its end be a parameter."""
        if (conserved := self._conserved(library)) is None:
            return
        if values := solved(conserved, C1, jet.p):
            rates = (tidy(self._rate(value)) for value in _absorbed(*values) if value != 0)
            yield [self._relation(integral(rate, self.u), None) for rate in rates]
        ends = (node.limits[0][-1] for node in sympy.ordered(conserved.atoms(sympy.Integral)))
        by_ends = (p for end in ends if end.has(jet.p) for p in solved(end, T, jet.p)[:1])
        for p in dict.fromkeys((T, T * self.u, *by_ends)):
            level = conserved.xreplace({jet.p: p})
            if branches := solved(level if p == T else tidy(level), C1, self.u):
                yield [self._curve(u, at(p, {self.u: u})) for u in _absorbed(*branches)]
        yield from self._with_a_root(Relation(conserved, C1), is_last_resort=True)

    def _with_a_root(self, level: Relation, is_last_resort: bool) -> Iterator[list[Relation]]:
        """The slope as a root under the integral. If p is inside a function, that is slow to check and hard to use."""
        if level.has(sympy.Integral) or size(level.left) > _LONGEST_IN_A_ROOT:
            return
        level = absorbed(_without_logarithms(level))
        if any(call.has(jet.p) for call in sympy.Tuple(*level).atoms(sympy.Function)) == is_last_resort:
            yield [self._relation(integral(self._rate(root(level.left - level.right, jet.p)), self.u), None)]

    def _curve(self, u: sympy.Expr, p: sympy.Expr) -> Relation:
        """Both are functions of T."""
        w = antiderivative(tidy(self._rate(p) * differentiated(u, T)), T) + C2
        return Relation(sympy.Tuple(jet.x, jet.y), sympy.Tuple(*((u, w) if self.u == jet.x else (w, u))))

    @remembered(32)
    def _conserved(self, library: Library) -> sympy.Expr | None:
        if (rate := _for_the_sine(self.slope)) is not None:
            found = first_integral(rate.xreplace({self.u: jet.x, jet.p: jet.y}), library)
            return found and found.xreplace({jet.x: self.u, jet.y: jet.p / sympy.sqrt(1 + jet.p**2)})
        found = first_integral(self.slope.xreplace({self.u: jet.x, jet.p: jet.y}), library) if self.slope else jet.y
        return None if found is None else found.xreplace({jet.x: self.u, jet.y: jet.p})

    def _explicit(self, values: list[sympy.Expr], start: Start | None) -> Iterator[list[Relation]]:
        is_root = self.u == jet.y and not values[0].has(sympy.Integral) and _has_radical(values[0])
        if is_root:
            for family in elliptic.solutions(factored(values[0] ** 2), start):
                if family:
                    yield family
        integrals = [antiderivative(tidy(self._rate(value)), self.u) for value in values if value != 0]
        # The Riccati equation itself says more than an integral of a quotient of its special functions.
        if not any(node.has(*HIGHER) for w in integrals for node in w.atoms(sympy.Integral)) or self.slope.has(*HIGHER):
            yield [self._relation(w, start) for w in integrals]

    def _parametric(self, level: Relation, start: Start | None, may_use_roots: bool) -> Iterator[list[Relation]]:
        """Both u and w as functions of p, which is then eliminated."""
        for u in _absorbed(*solved(*level, self.u, _point(start))[:1]):
            if u.has(sympy.Integral) or size(u) > 2 * _LONGEST_IN_A_ROOT:
                return
            w = antiderivative(tidy(self._rate(jet.p) * differentiated(u, jet.p)), jet.p)
            along = self._relation(w, start)
            if values := solved(*along, jet.p, _point(start)):
                yield [Relation(self.u, u.xreplace({jet.p: value})) for value in values]
            elif max(size(u), size(w)) > _LONGEST_IN_A_ROOT:
                return
            elif may_use_roots and self.u == jet.y and not w.has(sympy.Integral):
                yield [Relation(jet.y, u.xreplace({jet.p: root(along.left - along.right, jet.p)}))]
            elif may_use_roots:
                yield [along.at({jet.p: root(u - self.u, jet.p)})]


def reduced(f: sympy.Expr) -> Iterator[Reduced]:
    """The equation for y' as a function of x if f lacks y, and of y if it lacks x, where y'' = p dp/dy.

    >>> list(reduced(jet.y * jet.p))
    [Reduced(u=y, slope=y)]
    """
    if not f.has(jet.y):
        yield Reduced(jet.x, f)
    if not f.has(jet.x):
        yield Reduced(jet.y, f / jet.p)


def _for_the_sine(slope: sympy.Expr) -> sympy.Expr | None:
    """An equation for the curvature may be linear in the sine of the inclination. Then its slope, with p for that."""
    secant = sympy.Dummy(positive=True)
    if not any(u.base == 1 + jet.p**2 and not u.exp.is_Integer for u in slope.atoms(sympy.Pow)):
        return None
    rate = factored(slope.xreplace({1 + jet.p**2: secant**2}).xreplace({jet.p: jet.p * secant}) / secant**3)
    return rate if not rate.has(secant) and len(coefficients(rate, jet.p) or []) == 2 else None


def _point(start: Start | None) -> Values | None:
    return None if start is None else start.point


def _absorbed(*values: sympy.Expr) -> list[sympy.Expr]:
    return [relation.right for relation in absorbed_together([Relation(jet.p, value) for value in values])]


def _has_radical(value: sympy.Expr) -> bool:
    return any(not node.exp.is_Integer and node.base.has(jet.y) for node in value.atoms(sympy.Pow))


def _levels(conserved: sympy.Expr, start: Start) -> Iterator[Relation]:
    """The level curve through the start; or, where the first integral is infinite, the curves on which it is."""
    conserved = anchored(conserved, start.point)
    if is_finite(value := at(conserved, start.point)):
        yield Relation(conserved, value)
        return
    bases = [node.base for node in conserved.atoms(sympy.Pow)] + [node.args[0] for node in conserved.atoms(sympy.log)]
    bases += [1 - node.args[0] ** 2 for node in conserved.atoms(sympy.atanh)]
    for base in sympy.ordered(bases):
        with Attempt("a singular level of a first integral"):
            if base.has(jet.p) and vanishes(at(base, start.point)):
                yield Relation(base, sympy.S.Zero)


def _without_logarithms(level: Relation) -> Relation:
    """A level of a sum of logarithms is one of a product of powers."""
    terms = sympy.Add.make_args(sympy.expand_mul(level.left, deep=False))
    weights = [term.as_coeff_Mul() for term in terms]
    if not all(isinstance(term, sympy.log) for _, term in weights):
        return level
    unit = sympy.gcd_list([weight for weight, _ in weights])
    return Relation(sympy.Mul(*(term.args[0] ** (weight / unit) for weight, term in weights)), C1)
