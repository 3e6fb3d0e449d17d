"""The proof of a solution: its residual is zero in the differential field of `extension`.

The field takes the branches that hold at its anchor, which is a point where sampling found the formula to hold. The
identity then holds on the whole region around it. What must not vanish has a ball that excludes 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from typing import TypeVar

import sympy
from flint import acb, acb_mat, ctx
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from odebridge.core.algebra.balls import zero_near
from odebridge.core.algebra.polynomials import collect, factorised, gcd
from odebridge.core.conditions.fitting import passage
from odebridge.core.conditions.limits import exact_limit
from odebridge.core.conditions.signs import taking
from odebridge.core.conditions.start import given_at, side_at, stated, values_in
from odebridge.core.effort.steps import Attempt
from odebridge.core.errors import UnsupportedError
from odebridge.core.expressions.numerics import Point
from odebridge.core.field.euclid import remainder
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Element
from odebridge.core.proof.functions import conjugates
from odebridge.core.proof.functions.extension import Extension
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import residuals_of, state_of, values_of
from odebridge.core.symbolic.relation import Relation, T, is_finite
from odebridge.core.symbolic.trees import differentiated

Found = TypeVar("Found")

Anchor = tuple[int, Point]
"""The seed of a sample, and its point, which lies on the curve."""


class _Germ:
    """The relation near an anchor: each unknown and its derivatives as elements.

    For a parametric curve the field's x plays the parameter, and the equation's x is an element like the others.
    """

    def __init__(
        self, relation: Relation, residuals: sympy.Basic, anchor: Anchor, is_general: bool, split: bool
    ) -> None:
        self._residuals = residuals if isinstance(residuals, sympy.Tuple) else sympy.Tuple(residuals)
        self._constants, (seed, point) = relation.constants, anchor
        if is_parametric := relation.is_parametric:
            relation, point = relation.at({T: jet.x}), {**point, jet.x: point[T]}
        # Only x, y and p are coordinates of the field.
        point = {name: value for name, value in point.items() if name in (jet.y, jet.p) or not jet.place(name)}
        self._extension = extension = Extension(point, self._constants if is_general else (), seed)
        field, is_implicit = extension.field, not (relation.is_explicit or is_parametric)
        calls = (call for call in self._residuals.atoms(sympy.Function) if not any(map(jet.place, call.free_symbols)))
        extension.prepare(
            sympy.Tuple(*relation, *(self._residuals if is_implicit else () if is_parametric else calls)), split
        )
        self._jets: dict[sympy.Expr, Element] = {}
        # A derivative along the curve is these rates times the partial derivatives in the field's x and y.
        self._rates = [field.coerce(1)]
        self._level: Element | None = None
        formulas = [field.y] if is_implicit else list(map(extension, relation.formulas))
        if is_parametric:
            self._jets[jet.x], *formulas = formulas
            if not (speed := self._jets[jet.x].diff(0)).is_nonzero():
                raise UnsupportedError("x may not vary along the curve")
            self._rates = [1 / speed]
        elif is_implicit:
            self._level = level = extension(relation.left) - extension(relation.right)
            self._settle(level)
            extension.constraints.append(level)
            if not (steepness := level.diff(1)).is_nonzero():
                raise UnsupportedError("the relation may not determine y")
            self._rates.append((-level.diff(0) / steepness).reduced())
        self._jets |= {jet.derivative(0, unknown): formula for unknown, formula in enumerate(formulas)}

    def _derivative(self, name: sympy.Symbol) -> Element:
        if name not in self._jets:
            order, unknown = jet.place(name) or (0, 0)
            lower = self._derivative(jet.derivative(order - 1, unknown))
            self._jets[name] = lower.field.total(rate * lower.diff(n) for n, rate in enumerate(self._rates)).reduced()
        return self._jets[name]

    def _settle(self, level: Element) -> None:
        """Widen the value of one name, or of one indefinite integral, to a ball that holds a point of the curve."""
        field = self._extension.field
        free = [at for at, g in enumerate(field.tower) if g.enclose is None and g.kind in ("primitive", "arbitrary")]
        # Where values were chosen freely, the anchor may be far off the curve. One that nothing else depends on,
        # and in which the relation is linear, makes up for that.
        for index in level.generators()[::-1]:
            generator, parts = field.tower[index], level.coefficients(index)
            is_movable = generator.expression in self._constants or (index in free and generator.kind == "primitive")
            if is_movable and len(parts) == 2 and not self._extension.depends_on(index):
                generator.value = (-parts[0] / parts[1]).ball()
                return
        if free:
            raise UnsupportedError("no point of the curve was enclosed")
        slope, generator = level.diff(1), field.tower[1]

        def ball_at(element: Element, value: acb) -> acb:
            generator.value = value
            field.enclose_again()
            return element.ball()

        with ctx.workprec(field.bits):
            value = zero_near(partial(ball_at, level), partial(ball_at, slope), generator.value)
        if not ball_at(level, value).is_finite():
            raise UnsupportedError("no point of the curve was enclosed")

    def is_a_solution(self) -> bool:
        for name in sympy.ordered(filter(jet.place, self._residuals.free_symbols)):
            self._derivative(name)
        extension = self._extension
        values = list(map(extension.with_values(self._jets), self._residuals))
        is_defined = all(extension.field.polynomial(u.parts[1]).is_nonzero() for u in (*values, *self._jets.values()))
        return is_defined and all(_vanishes(value, extension.constraints) for value in values)

    def jacobian(self, state: Sequence[sympy.Symbol]) -> list[list[Element]]:
        """How each constant moves the point and the lower derivatives."""
        rows, axes = list(map(self._derivative, state)), list(range(3, 3 + len(self._constants)))
        if self._level is not None:
            rows[0] = self._level
        if jet.x in self._jets:
            rows, axes = [self._jets[jet.x], *rows], [0, *axes]
        return [[row.diff(axis) for row in rows] for axis in axes]


def _minor(rows: Sequence[Sequence[Element]]) -> Element | None:
    """A largest minor that is not zero at the anchor, up to its sign, by Gauss's elimination."""
    first, *others = rows
    column = min((n for n, u in enumerate(first) if u.is_nonzero()), key=lambda n: len(first[n]), default=None)
    if column is None or not others:
        return None if column is None else first[column]
    if len(first) == 2:
        whole = (first[0] * others[0][1] - first[1] * others[0][0]).reduced()
        return whole if whole.is_nonzero() else None
    ratios = {n: (u / first[column]).reduced() for n, u in enumerate(first) if n != column}
    rest = _minor([[(row[n] - row[column] * ratio).reduced() for n, ratio in ratios.items()] for row in others])
    return None if rest is None else (first[column] * rest).reduced()


def _vanishes(element: Element, constraints: Sequence[Element]) -> bool:
    """Whether it is zero where the constraints are. Dividing by one, in any generator, leaves its value there alone."""
    if conjugates.is_zero(element):
        return True
    field = element.field
    for at_hand, constraint in enumerate(constraints):
        divisor, rest = field.polynomial(field.reduced(constraint.parts[0])), constraints[at_hand + 1 :]
        shared = set(divisor.generators()) & set(element.generators())
        for index in sorted(shared, key=lambda index: (len(divisor.coefficients(index)), -index))[:3]:
            if divisor.coefficients(index)[-1].is_nonzero():
                numerator = field.polynomial(field.reduced(element.parts[0]))
                if _vanishes(remainder(numerator, divisor, index), rest):
                    return True
    return False


def _first(
    relation: Relation, anchors: Iterable[Anchor], prove: Callable[[Anchor, bool], Found | None]
) -> Found | None:
    """What the first proof gives. Angles are taken whole, and then term by term."""
    has_angles = relation.has(TrigonometricFunction)
    for anchor in anchors:
        for split in (False, True) if has_angles else (False,):
            with Attempt("a proof at one anchor"):
                if (found := prove(anchor, split)) is not None:
                    return found
    return None


def proves_general(relation: Relation, f: sympy.Expr, anchors: Iterable[Anchor]) -> list[sympy.Expr] | None:
    """If the relation solves y'' = f and its constants are independent: what the parameters must not make zero.

    >>> from odebridge.core.symbolic.relation import C1, C2
    >>> k = sympy.Symbol("k")
    >>> family = Relation(jet.y, C1 * sympy.exp(k * jet.x) + C2 * sympy.exp(-k * jet.x))
    >>> proves_general(family, k**2 * jet.y, [(0, {})])
    [k]
    """

    if values_of(f) is not None and len(relation.constants) != len(state_of(f)):
        return None

    def prove(anchor: Anchor, split: bool) -> list[sympy.Expr] | None:
        germ = _Germ(relation, sympy.Tuple(*residuals_of(f)), anchor, True, split)
        if not germ.is_a_solution():
            return None
        if not relation.constants:
            return []
        rows = germ.jacobian(state_of(f))
        if len(rows[0]) == len(rows) > 2 and all(isinstance(name, jet.JetSymbol) for name in f.free_symbols):
            # With no parameter, the value of the determinant is all that is wanted of it.
            with ctx.workprec(rows[0][0].field.bits):
                return None if acb_mat([[u.ball() for u in row] for row in rows]).det().contains(0) else []
        if (jacobian := _minor(rows)) is None:
            return None
        field = jacobian.field
        content = reduce(gcd, collect(jacobian.parts[0], field.moving_slots()).values())
        return [to_sympy(field.polynomial(factor)) for factor, _ in factorised(content)[1]]

    return _first(relation, anchors, prove)


def proves_curve(relation: Relation, residual: sympy.Expr, anchors: Iterable[Anchor]) -> bool:
    """Whether the relation makes the residual, an expression in the jet or a tuple of them, vanish."""
    return bool(
        _first(
            relation,
            anchors,
            lambda anchor, split: _Germ(relation, residual, anchor, False, split).is_a_solution() or None,
        )
    )


def proves_conditions(relation: Relation, conditions: Sequence[sympy.Expr], anchor: Anchor) -> bool:
    """Whether the relation meets the conditions exactly. A limit counts if the assumptions decide it."""
    values, known = values_in(conditions), stated(conditions)
    if relation.is_explicit:
        with taking() as signs:
            found = {value: _value(relation.formulas[value.unknown], value, conditions) for value in values}
        if signs:
            return False
        errors = [condition.xreplace(found) for condition in conditions]
    elif relation.is_parametric:
        if (reached := passage(relation, conditions)) is None:
            return False
        errors = reached[1]
    elif len(known) == len(conditions) and all(jet.Value.of(value.point, 0) in known for value in values):
        errors = [relation.tangency(value.order, given_at(value.point, known)) for value in values]
    else:
        return False

    def prove(anchor: Anchor, split: bool) -> bool | None:
        extension = Extension(anchor[1], seed=anchor[0])
        extension.prepare(sympy.Tuple(*errors), split)
        return all(_vanishes(extension(error), extension.constraints) for error in errors) or None

    return all(map(is_finite, errors)) and bool(_first(relation, [anchor], prove))


def _value(formula: sympy.Expr, value: jet.Value, conditions: Sequence[sympy.Expr]) -> sympy.Expr:
    derivative = differentiated(formula, jet.x, value.order)
    return exact_limit(derivative, value.point, side_at(value.point, conditions))
