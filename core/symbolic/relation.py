"""A solution as a relation between x and y, with its constants and its integrals."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping
from typing import NamedTuple

import sympy

from odebridge.core.effort.budget import remembered, spend
from odebridge.core.root import Root, Z
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.trees import differentiated, leaves, mapped, rebuilt


class Constant(sympy.Symbol):
    """A constant of integration. It never equals a user's symbol of the same name."""


class Bound(sympy.Symbol):
    """The variable of an integral."""


C1, C2 = CONSTANTS = Constant("_C1"), Constant("_C2")
T = Bound("_T")
"""The parameter of a curve that is given as x(T) and y(T)."""
Values = Mapping[sympy.Expr, sympy.Expr]
_MINUS_ONE = sympy.S.NegativeOne


def constants(count: int) -> list[Constant]:
    return [Constant(f"_C{n + 1}") for n in range(count)]


class Relation(NamedTuple):
    """left = right. Every integral in it is Intat(g(_a), _a = u), or has both limits.

    For a system both sides are tuples, with the unknowns on the left; for a parametric curve, with x and y there.
    """

    left: sympy.Expr
    right: sympy.Expr

    def mapped(self, change: Callable[[sympy.Expr], sympy.Expr]) -> Relation:
        if isinstance(self.left, sympy.Tuple):
            return Relation(*(sympy.Tuple(*map(change, side)) for side in self))
        return Relation(change(self.left), change(self.right))

    def at(self, values: Values) -> Relation:
        return Relation(at(self.left, values), at(self.right, values))

    def tangency(self, order: int, point: Values) -> sympy.Expr:
        """What vanishes if the curve passes through the point; for a higher order, if it has that derivative there."""
        if order > 1:
            name = jet.derivative(order)
            return at(jets(self, (order,))[name] - name, point)
        level = self.left - self.right
        return at(differentiated(level, jet.x) + jet.p * differentiated(level, jet.y) if order else level, point)

    def has(self, *patterns: object) -> bool:
        return any(side.has(*patterns) for side in self)

    @property
    def is_explicit(self) -> bool:
        if isinstance(self.left, sympy.Tuple):
            return not self.is_parametric and not self.right.has(*self.left)
        return bool(self.left == jet.y and not self.right.has(jet.y))

    @property
    def is_parametric(self) -> bool:
        return isinstance(self.left, sympy.Tuple) and self.left[0] == jet.x

    @property
    def formulas(self) -> tuple[sympy.Expr, ...]:
        """For each unknown, if it is explicit."""
        return tuple(self.right) if isinstance(self.right, sympy.Tuple) else (self.right,)

    @property
    def constants(self) -> list[Constant]:
        found = {name for side in self for name in leaves(side) if isinstance(name, Constant) and name.name[:2] == "_C"}
        return sorted(found, key=lambda name: int(name.name[2:]))


@remembered(32)
def jets(relation: Relation, orders: tuple[int, ...]) -> Values:
    """Each unknown and its derivatives up to its order: in x; in x and y if it is implicit; or, with x too, in T."""
    if relation.is_parametric:
        found, formulas = {jet.x: relation.right[0]}, relation.formulas[1:]
        rates = {T: 1 / differentiated(relation.right[0], T)}
    elif relation.is_explicit:
        found, formulas, rates = {}, relation.formulas, {jet.x: sympy.S.One}
    else:
        level, found, formulas = relation.left - relation.right, {}, (jet.y,)
        rates = {jet.x: sympy.S.One, jet.y: -differentiated(level, jet.x) / differentiated(level, jet.y)}
    for unknown, (formula, order) in enumerate(zip(formulas, orders, strict=True)):
        found[jet.derivative(0, unknown)] = formula
        for n in range(order):
            formula = sympy.Add(*(rate * differentiated(formula, name) for name, rate in rates.items()))
            found[jet.derivative(n + 1, unknown)] = formula
    return found


def integral(integrand: sympy.Expr, variable: sympy.Symbol) -> sympy.Expr:
    """The unevaluated integral, with a bound name that no inner one has."""
    taken = {symbol.name for symbol in integrand.atoms(sympy.Symbol)}
    names = itertools.chain(("_a", "_b", "_c"), (f"_a{n}" for n in itertools.count(1)))
    bound = Bound(next(name for name in names if name not in taken))
    return sympy.Integral(integrand.xreplace({variable: bound}), (bound, variable))


def with_bound_names(expression: sympy.Expr) -> sympy.Expr:
    """Write Int(g(x), x) as Intat(g(_a), _a = x), so that something can be put for x."""

    def rewritten(node: sympy.Integral) -> sympy.Expr:
        # SymPy joins an integral of an integral into one, with the limits of both.
        found = node.function
        for variable, *limits in node.limits:
            if len(limits) == 2:
                found = sympy.Integral(found, (variable, *limits))
            else:
                found = integral(found, variable).xreplace({variable: limits[0]} if limits else {})
        return found

    return expression.replace(lambda node: isinstance(node, sympy.Integral) and len(node.limits[0]) < 3, rewritten)


def at(expression: sympy.Expr, values: Values) -> sympy.Expr:
    """The expression with values put in, and without the integrals whose limits then agree."""
    expression = mapped(expression, values.get)
    if not expression.has(sympy.Integral):
        return expression
    definite = (node for node in expression.atoms(sympy.Integral) if len(node.limits[0]) == 3)
    empty = [node for node in definite if node.limits[0][1] == node.limits[0][2]]
    return expression.xreplace(dict.fromkeys(empty, sympy.S.Zero))


def condition_at(condition: sympy.Rel, values: Values) -> sympy.Rel:
    """The condition with values put in. It stays a relation, even where SymPy could decide it."""
    return condition.func(at(condition.lhs, values), at(condition.rhs, values), evaluate=False)


def anchored(expression: sympy.Expr, point: Values) -> sympy.Expr:
    """The expression with each indefinite integral taken from the point."""
    if not expression.has(sympy.Integral):
        return expression
    if isinstance(expression, sympy.Integral) and len(expression.limits[0]) == 2:
        variable, upper = expression.limits[0]
        upper = anchored(upper, point)
        lower = at(upper, point)
        return sympy.Integral(anchored(expression.function, {variable: lower}), (variable, lower, upper))
    return expression.func(*(anchored(argument, point) for argument in expression.args))


def logarithm(argument: sympy.Expr) -> sympy.Expr:
    return rebuilt(sympy.log, [argument])


def root(expression: sympy.Expr, unknown: sympy.Symbol) -> sympy.Expr:
    return Root(expression.xreplace({unknown: Z}))


def is_finite(expression: sympy.Expr) -> bool:
    return not expression.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo, sympy.AccumBounds)


@remembered(4096)
def size(node: sympy.Basic) -> float:
    """How long the expression looks to a reader. A sign counts a little, and the imaginary unit much."""
    spend(220)
    if node.is_Rational:
        sign, bar = 0.1 if node.p < 0 else 0, 1 if node.q > 1 else 0
        return float(0.9 + sign + bar + (node.p.bit_length() + node.q.bit_length()) / 20)
    if not node.args:
        return 6 if node is sympy.I else 1
    if node.is_Pow:
        if node.base is _MINUS_ONE:
            return 12
        has_fractions = node.base.is_Add and any(term.is_Pow and term.exp.is_negative for term in _factors(node.base))
        return size(node.base) + (2 if has_fractions else 0) + (0.3 if node.exp is _MINUS_ONE else size(node.exp) - 0.2)
    if node.is_Mul:
        return sum(0.2 if factor is _MINUS_ONE else size(factor) for factor in node.args)
    return sum(map(size, node.args)) + (len(node.args) * 0.4 if node.is_Add else 1)


def _factors(total: sympy.Expr) -> list[sympy.Expr]:
    return [factor for term in total.args for factor in sympy.Mul.make_args(term)]
