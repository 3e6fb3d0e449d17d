"""Solutions of u'' = I(x) u in the special functions of the classical equation that it is.

`naming` gives a change X(x) to an entry Y'' = a(X) Y' + b(X) Y whose solutions the library holds. Each solution Y
then gives u = Y(X) exp(−∫a dX/2)/√X'.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

import sympy

from odebridge.core.expressions.numerics import sign, typical
from odebridge.core.expressions.rational import factored
from odebridge.core.expressions.tidying import written_out
from odebridge.core.field.atoms import has_minus_sign
from odebridge.core.field.tower import Element
from odebridge.core.linear_ode.homogeneous import Homogeneous, by_reduction, is_complex
from odebridge.core.linear_ode.naming.frames import GAUSS, HEUN
from odebridge.core.linear_ode.naming.readings import Naming, namings, short, with_whole_bases
from odebridge.core.special.catalogue import HIGHER
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import Values, is_finite
from odebridge.core.symbolic.trees import differentiated
from odebridge.core.table.handbook import Table
from odebridge.core.table.library import Basis, Library

_NAMINGS = 32
_NEAR_THE_ORIGIN = jet.x / 16
_LEAST_WRONSKIAN = 1e-8


def classical_bases(equation: Homogeneous, library: Library) -> Iterator[Basis]:
    """Bases in the functions of Gauss's class."""
    return _bases(equation, library, GAUSS)


def heun_bases(equation: Homogeneous, library: Library) -> Iterator[Basis]:
    """Bases in the functions of Heun and Mathieu."""
    return _bases(equation, library, HEUN)


def _bases(equation: Homogeneous, library: Library, rank: int) -> Iterator[Basis]:
    """From the plainest naming that has two solutions, for each way of writing the square roots of the parameters.

    If none has, a second solution is found from a first by quadrature.
    """
    if not isinstance(library.table, Table):
        return
    single: list[sympy.Expr] = []
    found = namings(equation.a, equation.invariant, library.table, [rank], library.bases())
    for naming in itertools.islice(found, _NAMINGS):
        is_solved = False
        for turned in map(_off_the_cut, naming.spellings(equation.invariant)):
            for basis in _pulled_back(library.bases()[naming.entry.id], turned, equation.a, single):
                is_solved = True
                yield basis
        if is_solved:
            return
    if single:
        yield by_reduction(single[0])


def _off_the_cut(naming: Naming) -> Naming:
    """Bessel's equation is the same in −X, and its functions are real only where X is positive.

    A root of −x is written with i, which the modified functions then take up.
    """
    if naming.entry.name != "Bessel":
        return naming
    roots = (u for u in naming.X.atoms(sympy.Pow) if (2 * u.exp).is_odd and u.base.free_symbols == {jet.x})
    X = naming.X.xreplace({u: sympy.I ** (2 * u.exp) * (-u.base) ** u.exp for u in roots if has_minus_sign(u.base)})
    return replace(naming, X=short(-X) if sign(X) < 0 else X)


def _with_short_arguments(u: sympy.Expr) -> sympy.Expr:
    def each(part: sympy.Basic) -> sympy.Basic:
        return sympy.Tuple(*map(short, part)) if isinstance(part, sympy.Tuple) else short(part)

    u = u.replace(lambda node: isinstance(node, HIGHER), lambda call: call.func(*map(each, call.args)))
    return with_whole_bases(u.replace(lambda node: isinstance(node, sympy.hyper), written_out))


def _pulled_back(bases: Sequence[Basis], naming: Naming, a: Element, single: list[sympy.Expr]) -> Iterator[Basis]:
    """The first solution that lacks a partner goes to `single`."""
    values, scale = naming.values, cache(partial(naming.multiplier, a))
    for known in bases:
        wronskian = known.wronskian.xreplace(values)
        is_independent = is_finite(wronskian) and wronskian != 0 and not _is_nearly_dependent(known, values)
        if single and not is_independent:
            continue
        pair = [u for u in (_with_short_arguments(u.xreplace(values)) for u in known.pair) if _is_defined(u)]
        if len(pair) == 2 and is_independent:
            first, second = (scale() * u for u in pair)
            yield Basis(first, second, wronskian * factored(differentiated(naming.X, jet.x)) * scale() ** 2)
            if not is_complex(first) and not is_complex(second):
                break
        elif pair and not single:
            single.append(scale() * pair[0])


def _is_nearly_dependent(known: Basis, values: Values) -> bool:
    """As Legendre's two functions are for a large imaginary order. Such a pair is of no use for computing."""
    if not any(value.has(sympy.I) and value.is_number for value in values.values()):
        return False
    ratio = (known.wronskian / (known.first * known.second)).xreplace({**values, jet.x: _NEAR_THE_ORIGIN})
    return bool(abs(typical(ratio)) < _LEAST_WRONSKIAN)


def _is_defined(u: sympy.Expr) -> bool:
    """That depends on the parameters alone, so each function is taken near 0, where its series is short."""
    near = u.replace(lambda node: isinstance(node, HIGHER), lambda call: call.func(*call.args[:-1], _NEAR_THE_ORIGIN))
    return is_finite(u) and abs(typical(near)) > 0
