"""A solution in terms of those of other equations, and its proof."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import sympy

from odebridge.core.errors import UnsupportedError
from odebridge.core.expressions import critical
from odebridge.core.expressions.rational import factored
from odebridge.core.field.tower import Element
from odebridge.core.proof.functions.extension import Extension
from odebridge.core.proof.validity import inequations
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import along, state_of, values_of
from odebridge.core.symbolic.relation import Constant, at
from odebridge.core.symbolic.trees import differentiated


@dataclass(frozen=True)
class Substitution:
    """y = `value`, in which the jet's symbols stand for any solution of the `system`."""

    value: sympy.Expr
    system: sympy.Basic

    def jets(self, order: int) -> dict[sympy.Expr, sympy.Expr]:
        """y and its derivatives up to this order."""
        found = [self.value]
        for _ in range(order):
            found.append(factored(along(self.system, found[-1])))
        return {jet.derivative(n): u for n, u in enumerate(found)}


def conditions_for(substitution: Substitution, f: sympy.Basic) -> tuple[sympy.Rel, ...]:
    """What the parameters must meet for it to give the general solution of f. A refusal if that is not proved.

    >>> a = sympy.Symbol("a")
    >>> conditions_for(Substitution(a * jet.y**2, sympy.S.Zero), jet.p**2 / (2 * jet.y))
    (Ne(a, 0),)
    """
    state, (top,), system = state_of(f), values_of(f) or (), substitution.system
    jets = substitution.jets(len(state))
    if not _embedded(jets[jet.derivative(len(state))] - at(top, jets)).is_zero():
        raise UnsupportedError("the substitution is not proved to give solutions")
    # It is general if the system's initial values and constants reach an open set of the equation's initial values.
    whole = sympy.Tuple(substitution.value, system)
    for free in itertools.combinations([*state_of(system), *sympy.ordered(whole.atoms(Constant))], len(state)):
        minor = _determinant([[differentiated(jets[name], u) for u in free] for name in state])
        if _embedded(minor).is_nonzero():
            return inequations([minor, *critical.divisors(sympy.Tuple(whole, f))])
    raise UnsupportedError("the substitution is not proved to give every solution")


def conditions_for_a_map(f: sympy.Expr, X: sympy.Expr, Y: sympy.Expr, g: sympy.Expr) -> tuple[sympy.Rel, ...]:
    """The same for a change of coordinates from y'' = f to y'' = g."""
    speed = along(f, X)
    P = along(f, Y) / speed
    jacobian = _determinant([[differentiated(u, name) for name in (jet.x, jet.y)] for u in (X, Y)])
    error = along(f, P) - speed * at(g, {jet.x: X, jet.y: Y, jet.p: P})
    if not (_embedded(error).is_zero() and _embedded(jacobian).is_nonzero()):
        raise UnsupportedError("the change of coordinates is not proved")
    return inequations([jacobian, *critical.divisors(sympy.Tuple(X, Y, f, g))])


def _determinant(rows: list[list[sympy.Expr]]) -> sympy.Expr:
    return factored(rows[0][0] if len(rows) == 1 else rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0])


def _embedded(expression: sympy.Expr) -> Element:
    """The field has x, y and p of the jet. Its other symbols are as free as parameters."""
    others = (name for name in expression.free_symbols - {jet.y, jet.p} if jet.place(name))
    expression = expression.xreplace({name: sympy.Dummy() for name in sympy.ordered(others)})
    extension = Extension({})
    extension.prepare(expression, split_angles=False)
    return extension(expression)
