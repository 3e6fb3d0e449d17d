"""Ruling out an entry for all values of its parameters at once, where its forms leave it open.

Both tests start from the entry's equation, so they need no form and no stratum. They read the input's invariants at
one random point modulo a prime, and err only if that point is a zero of some polynomial that is not zero.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache

import sympy
from flint import fmpz_mpoly, nmod_mat, nmod_mpoly, nmod_mpoly_ctx

from odebridge.core.algebra.modular_roots import has_no_zero
from odebridge.core.algebra.polynomials import collect, factorised
from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions.rational import coefficients, factored
from odebridge.core.field.chart import Chart
from odebridge.core.field.from_sympy import chart_of, embed, germs
from odebridge.core.field.relations import is_free
from odebridge.core.field.taylor import Point, Series
from odebridge.core.field.tower import Element, Field
from odebridge.core.geometry.projective import Projective
from odebridge.core.newdsolve.residues import InvariantValues
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.branching import branches
from odebridge.core.symbolic.trees import differentiated
from odebridge.core.table.form import derivative_name
from odebridge.core.table.target import Target

_WINDOWS = 4
"""One more equation than the unknowns X, Y and s."""
_MOST_FUNCTIONS = 4


def is_refuted(target: Target, invariants: InvariantValues) -> bool:
    """Whether no point map carries the equation with these invariants, of Φ7, to any member of the target.

    >>> def invariants(f):
    ...     germ = next(germs(f))
    ...     point = Point(germ.field)
    ...     return InvariantValues(7, lambda order: expanded(germ, point, order))
    >>> a, b = sympy.symbols("a b")
    >>> target = Target("", "", jet.q - a / jet.y**2 - b / (jet.y - 1) ** 2)
    >>> is_refuted(target, invariants(jet.y**4 + jet.x)), is_refuted(target, invariants(5 / (jet.y + jet.x) ** 2))
    (True, False)
    """
    if invariants.geometry.case is None:
        return False
    solved = branches(jet.with_functions(target.residual, dict(target.instance)))
    return bool(solved) and all(_is_refuted(f, invariants) for f in solved)


def _is_refuted(f: sympy.Expr, invariants: InvariantValues) -> bool:
    germ = next(germs(f))
    if f.has(sympy.Abs, sympy.sign) or not is_free(germ.field):
        return False
    if not f.free_symbols - {jet.x, jet.y, jet.p}:
        point = Point(germ.field)
        own = InvariantValues(7, lambda order: expanded(germ, point, order))
        names = [derivative_name(name, index) for name in Projective.WEIGHTS for index in (1, 2, 3)]
        return own.geometry.case != invariants.geometry.case or any(
            bool(own[name]) != bool(invariants[name]) for name in (*Projective.WEIGHTS, *names)
        )
    geometry = Projective(chart_of(embed(f, Field(formal=True))))
    if geometry.case != invariants.geometry.case:
        return False
    with Attempt("the curvature along its fibres"):
        if geometry.case == "K" and _is_outside_the_span(geometry, invariants):
            return True
    return any(_never_vanishes(geometry, name) for name in geometry.basis if not invariants[name])


def has_elementary_fibres(invariants: InvariantValues) -> bool:
    """Whether, along the lines x = const that K singles out, the affine parameter is y, a power, ln y or exp y.

    K is then a Liouvillian function of that parameter, as all in our field are of y. An elliptic function is not.
    """
    geometry = invariants.geometry
    assert isinstance(geometry, Projective)
    if geometry.case != "K" or not (geometry.v.is_zero() and geometry.s.is_zero()):
        return False
    return any(u.diff(1).is_zero() for u in (geometry.q, geometry.q * geometry.chart.y))


@cache
def has_elliptic_fibres(residual: sympy.Expr) -> bool:
    """Whether y'' = R_y y'²/(2R) + … is algebraic, for a cubic R with no parameter or double root, as Painlevé VI is.

    The affine parameter is then an elliptic integral. If K is not zero, it is an elliptic function of that.
    """
    if len(solved := branches(residual)) != 1 or residual.has(sympy.Function, sympy.Integral):
        return False
    A = factored(differentiated(solved[0], jet.p, 2))
    if not (R := sympy.denom(A)).free_symbols <= {jet.x, jet.y}:
        return False
    return len(coefficients(R, jet.y) or []) == 4 and factored(A - differentiated(R, jet.y) / R) == 0


def expanded(germ: Element, point: Point, order: int) -> Chart[Series]:
    """The equation as Taylor series at the point."""
    field = germ.field
    x, y, p, f = (point.series(element, order) for element in (field.x, field.y, field.p, germ))
    return Chart(x, y, p, f)


def _never_vanishes(geometry: Projective[Element], name: str) -> bool:
    """For no values of the parameters at which the equation is defined, and has the same case."""
    assert geometry.case
    value, field = geometry[name].value, geometry.chart.f.field
    units = geometry.chart.f.parts[1] * geometry[geometry.case].value.parts[0]

    def is_never_zero(factor: fmpz_mpoly) -> bool:
        moving = [index for index in field.occurring(factor) if not field.tower[index].is_constant]
        coefficients = collect(factor, field.moving_slots()).values()
        return (units % factor).is_zero() or (max(moving, default=0) < 3 and any(c.is_constant() for c in coefficients))

    return not value.is_zero() and all(is_never_zero(factor) for factor, _ in factorised(value.parts[0])[1])


def _is_outside_the_span(geometry: Projective[Element], invariants: InvariantValues) -> bool:
    """For a target whose K lies in a fixed span of a few rational functions, as Painlevé's equations have.

    Derivation 2 is then linear, and free of the parameters. So the input's K, K;2, K;22, …, times the powers of a
    scale s, are one combination of the functions' derivatives at (X, Y). Determinants eliminate its coefficients.
    """
    field, K = geometry.chart.f.field, geometry["K"].value
    if not set(geometry.q.generators()) <= {0, 1} or not K.diff(2).is_zero():
        return False
    steady = [index for index in K.generators() if index > 2]
    if any(not field.generator(index).diff(1).is_zero() for index in steady):
        return False
    denominator = field.polynomial(K.parts[1])
    if not set(denominator.generators()) <= {0, 1}:
        return False
    ring = nmod_mpoly_ctx.get(("s", "Y", "X"), modulus=invariants.prime, ordering="lex")

    def modular(polynomial: fmpz_mpoly) -> nmod_mpoly:
        terms = polynomial.terms()
        return ring.from_dict({(0, n[field.slot(1)], n[field.slot(0)]): int(c) % invariants.prime for n, c in terms})

    # With N/(B·bⁿ) for the n-th derivative, where q = a/b, the powers of b go into s.
    (s, _, _), B = ring.gens(), modular(K.parts[1])
    a, b = map(modular, geometry.q.parts)
    radical = B * b / (B * b).gcd((B * b).derivative(1))
    step, a = radical * b / radical.gcd(b), a * (radical / radical.gcd(b))
    parts = collect(K.parts[0], [field.slot(index) for index in steady]).values()
    rows = [_independent([modular(part) for part in parts], invariants.prime)]
    if (size := len(rows[0])) > _MOST_FUNCTIONS:
        return False
    for n in range(size + _WINDOWS - 1):
        rate = 2 * (n + 1) * a - n * step.derivative(1) - step * B.derivative(1) / B
        rows.append([step * entry.derivative(1) + rate * entry for entry in rows[-1]])
    values = [invariants["K;" + "2" * n if n else "K"] for n in range(len(rows))]
    # X and Y are independent, so no polynomial in them vanishes unless it depends on the input.
    equations, units = [], [s, B * b]
    for start in range(_WINDOWS):
        minors = list(_minors(rows[start : start + size + 1]))
        equations.append(sum((c * values[start + n] * s**n for n, c in enumerate(minors)), start=ring.constant(0)))
        units += (minor for minor in minors if not minor.is_zero())
    return has_no_zero(equations, units)


def _independent(functions: Sequence[nmod_mpoly], prime: int) -> list[nmod_mpoly]:
    """A basis of their span over the rational functions of X, each without its factor in X alone."""
    plain = [u / u.subs({1: prime // 3}).gcd(u.subs({1: prime // 5})) for u in functions]
    sliced = [function.subs({2: prime // 3}) for function in plain]
    degree = max(int(function.degrees()[1]) for function in plain)
    echelon, rank = nmod_mat([[int(u[0, n, 0]) for u in sliced] for n in range(degree + 1)], prime).rref()
    return [plain[next(at for at, entry in enumerate(row) if entry)] for row in echelon.tolist()[:rank]]


def _minors(rows: Sequence[Sequence[nmod_mpoly]]) -> Iterator[nmod_mpoly]:
    """The signed determinants without each row in turn, of a matrix with one more row than columns."""
    for at in range(len(rows)):
        rest = [*rows[:at], *rows[at + 1 :]]
        determinant = rest[0][0]
        if len(rest) > 1:
            terms = [row[0] * minor for row, minor in zip(rest, _minors([row[1:] for row in rest]), strict=True)]
            determinant = sum(terms[1:], start=terms[0])
        yield -determinant if at % 2 else determinant
