"""Factoring and collecting an expression as a rational function of whatever else it holds."""

from __future__ import annotations

from collections.abc import Callable

import sympy

from odebridge.core.effort.budget import remembered
from odebridge.core.effort.steps import LOG
from odebridge.core.errors import SwellingError
from odebridge.core.field.atoms import Atoms, has_minus_sign, spread
from odebridge.core.symbolic.relation import size


@remembered(1024)
def factored(expression: sympy.Expr) -> sympy.Expr:
    """In lowest terms and factored; 0 if it vanishes as a rational function.

    >>> x = sympy.Symbol("x")
    >>> factored((sympy.exp(2 * x) - 1) / (sympy.exp(x) + 1))
    exp(x) - 1
    """
    if expression.is_Atom:
        return expression
    atoms = _atoms_of(expression)
    try:
        element = atoms(expression)
    except SwellingError as error:
        LOG.debug("factoring: given up: %s", error)
        return expression
    reduced = element.reduced()
    return atoms.factored(element) if reduced is element else shortest(*map(atoms.factored, (element, reduced)))


@remembered(256)
def _atoms_of(expression: sympy.Expr) -> Atoms:
    """They know their values, so that an expression is converted once for all its forms."""
    return Atoms(expression)


def collected(expression: sympy.Expr, test: Callable[[sympy.Expr], bool]) -> sympy.Expr:
    atoms = _atoms_of(expression)
    return _collected(expression, tuple(atoms.holding(atoms(expression).reduced(), test)))


@remembered(256)
def _collected(expression: sympy.Expr, indices: tuple[int, ...]) -> sympy.Expr:
    atoms = _atoms_of(expression)
    return atoms.collected(atoms(expression).reduced(), indices)


def coefficients(expression: sympy.Expr, variable: sympy.Expr) -> list[sympy.Expr] | None:
    """Those of a polynomial in the variable, constant term first; None for anything else."""
    atoms = _atoms_of(expression) if variable.is_Symbol else Atoms(expression, variable)
    element, index = atoms(expression), atoms.field.index_of(atoms(variable))
    below = atoms.field.polynomial(element.parts[1])
    if index is None or index in below.generators() or set(atoms.holding(element, lambda e: e.has(variable))) - {index}:
        return None
    return [atoms.factored((coefficient / below).reduced()) for coefficient in element.coefficients(index)]


def padded(polynomial: sympy.Expr, name: sympy.Symbol, count: int) -> list[sympy.Expr]:
    """So many coefficients; or none, if it has more or is no polynomial."""
    found = coefficients(polynomial, name)
    return [] if found is None or len(found) > count else [*found, *[sympy.S.Zero] * (count - len(found))]


def shortest(*options: sympy.Expr) -> sympy.Expr:
    return min(options, key=size) if options[1:] else options[0]


def as_squares(product: sympy.Expr) -> sympy.Expr:
    """(u + v)(u − v) as u² − v², where the product has just two sums."""
    sums, others = sympy.sift(sympy.Mul.make_args(product), lambda factor: factor.is_Add, binary=True)
    if len(sums) != 2:
        return product
    return sympy.Mul(*others, ((sums[0] + sums[1]) / 2) ** 2 - ((sums[0] - sums[1]) / 2) ** 2)


@remembered(256)
def radical(expression: sympy.Expr, degree: int | sympy.Expr = 2) -> sympy.Expr:
    """Some root of this degree, with whole powers taken out of the radical.

    >>> x, a = sympy.symbols("x a")
    >>> radical(4 * a * x**2 + 4 * x**3)
    2*x*sqrt(a + x)
    """
    if (product := factored(expression)) == 0:
        return product
    outside, inside = [], []
    for factor in sympy.Mul.make_args(product):
        base, power = factor.as_base_exp()
        if factor.is_Rational:
            whole = (abs(factor) ** (sympy.S.One / degree)).as_coeff_Mul()[0] if isinstance(degree, int) else 1
            outside.append(whole)
            inside.append(factor / sympy.S(whole) ** degree)
        elif not power.is_Integer or not isinstance(degree, int):
            outside.append(base ** (power / degree))
        else:
            outside.append(base ** int(power / degree))
            inside.append(base ** (power - degree * int(power / degree)))
    rest = sympy.Mul(*inside)
    if isinstance(degree, int) and degree % 2 and has_minus_sign(rest):
        outside, rest = [-1, *outside], -rest
    above, below = (shortest(part, spread(part), as_squares(part)) for part in sympy.fraction(rest))
    exponent = sympy.S.One / degree
    if below == 1 or (above.is_Rational and above > 0):
        # 1/√u is the usual form, even where √(1/u) is shorter.
        root = above**exponent / below**exponent
    else:
        root = shortest(*(u**exponent for u in (above / below, collected(rest, lambda _: True))))
    result = sympy.Mul(*outside, root)
    if above.is_Rational or not product.is_Mul or has_minus_sign(expression) or size(expression) >= size(result):
        return result
    return shortest(result, expression**exponent)
