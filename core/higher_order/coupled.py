"""Linear systems with variable coefficients, which are solved for their highest derivatives."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import sympy

from odebridge.core.conditions.linear import affine_parts
from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions.rational import collected, factored, shortest
from odebridge.core.expressions.tidying import tidy
from odebridge.core.field.atoms import Atoms, spread
from odebridge.core.higher_order import constant, scalar
from odebridge.core.higher_order.lowering import unknowns
from odebridge.core.higher_order.residues import inverted
from odebridge.core.integration.integrals import antiderivative
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import along, orders_of, state_of
from odebridge.core.symbolic.relation import constants, size
from odebridge.core.symbolic.trees import differentiated
from odebridge.core.table.library import Library


def _affine(f: sympy.Basic, forms: list[sympy.Expr]) -> tuple[sympy.Matrix, sympy.Matrix]:
    """M and b for which the forms are M·state + b."""
    whole = sympy.Matrix([affine_parts(form, state_of(f)) for form in forms]).applyfunc(factored)
    return whole[:, :-1], whole[:, -1]


def _by_constants(formula: sympy.Expr, count: int) -> sympy.Expr:
    names = constants(count)
    parts = affine_parts(formula, names) or []
    total = sympy.Add(*(C * tidy(u) for C, u in zip([*names, 1], parts, strict=True)))
    return shortest(total, sympy.factor_terms(total))


def commuting(f: sympy.Basic) -> list[sympy.Expr] | None:
    """For Y' = Σ gₖ(x) Aₖ Y + b with constant matrices that commute, whose flows therefore multiply.

    >>> from odebridge.core.symbolic.equations import Equations
    >>> commuting(Equations.solved([1, 1], [2 * jet.x * jet.derivative(0, 1), -2 * jet.x * jet.y]))[0]
    _C1*cos(x**2) + _C2*sin(x**2)
    """
    state = state_of(f)
    matrix, forcing = _affine(f, [along(f, name) for name in state])
    parts: dict[sympy.Expr, sympy.Matrix] = {}
    for place, entry in matrix.todok().items():
        for term in sympy.Add.make_args(spread(collected(entry, lambda u: u.has(jet.x)))):
            c, shape = term.as_independent(jet.x, as_Add=False)
            parts.setdefault(shape, sympy.zeros(len(state)))[place] += c
    if any(any((A * B - B * A).applyfunc(factored)) for A, B in itertools.combinations(parts.values(), 2)):
        return None
    # Multiples of one matrix share a flow.
    times: dict[sympy.ImmutableMatrix, sympy.Expr] = {}
    for shape, A in parts.items():
        c = next(filter(None, A), sympy.S.One)
        key = sympy.ImmutableMatrix((A / c).applyfunc(factored))
        times[key] = times.get(key, 0) + c * shape
    forward = backward = sympy.eye(len(state))
    for A, rate in times.items():
        t = antiderivative(tidy(rate), jet.x)
        forward *= constant.flow(A, t)
        backward *= constant.flow(A, -t) if any(forcing) else 1
    varied = (backward * forcing).applyfunc(lambda u: antiderivative(tidy(u), jet.x))
    found = forward * (sympy.Matrix(constants(len(state))) + varied)
    return [_by_constants(found[state.index(name)], len(state)) for name in unknowns(len(orders_of(f)))]


def eliminated(f: sympy.Basic, library: Library) -> list[sympy.Expr] | None:
    """Through one equation for a combination u of the unknowns, from whose derivatives they all follow."""
    state, names = state_of(f), unknowns(len(orders_of(f)))
    for equation, r, inverse, offset in _cyclic(f):
        if (found := scalar.solved(equation, library)) is not None:
            u = found.general(r)
            values = inverse * (sympy.Matrix([differentiated(u, jet.x, k) for k in range(len(state))]) - offset)
            return [_by_constants(values[state.index(name)], len(state)) for name in names]
    return None


_Cyclic = tuple[list[sympy.Expr], sympy.Expr, sympy.Matrix, sympy.Matrix]


def _cyclic(f: sympy.Basic) -> Iterator[_Cyclic]:
    """For each unknown that will do, the simplest equation first; or else for a sum of them."""
    names = unknowns(len(orders_of(f)))
    options = list(filter(None, (_for(f, name) for name in names)))
    options = options or list(filter(None, [_for(f, sympy.Add(*(jet.x**n * u for n, u in enumerate(names))))]))
    yield from sorted(options, key=lambda option: sum(map(size, option[0])))


def _for(f: sympy.Basic, u: sympy.Expr) -> _Cyclic | None:
    """The equation of u and its right-hand side; and M⁻¹ and b, where (u, u', …) = M·state + b."""
    matrix, offset = _affine(f, list(itertools.accumulate(state_of(f), lambda v, _: along(f, v), initial=u)))
    with Attempt("a cyclic vector"):
        atoms = Atoms(*matrix)
        determinant, adjugate = inverted([list(map(atoms, row)) for row in matrix[:-1, :].tolist()])
        inverse = sympy.Matrix([[atoms.factored((c / determinant).reduced()) for c in row] for row in adjugate])
        weights = (matrix[-1, :] * inverse).applyfunc(factored)
        r = tidy(offset[-1] - weights.dot(offset[:-1, :]))
        return [*-weights, sympy.S.One], r, inverse, offset[:-1, :]
    return None
