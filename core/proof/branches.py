"""When a formula needs no check on its other branches."""

from __future__ import annotations

import sympy

from odebridge.core.expressions.rational import factored
from odebridge.core.proof.sampling import has_branches
from odebridge.core.special.catalogue import HIGHER
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import kind_of
from odebridge.core.symbolic.relation import Constant, Relation
from odebridge.core.symbolic.trees import differentiated


def holds_on_every_branch(relation: Relation, f: sympy.Expr) -> bool:
    """Whether a general solution that holds somewhere must do so for all values of the parameters.

    It must if f has no branches and y = C1·u + C2·v, where u and v are products of powers and of one special function
    each, in whose arguments the only branches are independent square roots. For then u''/u is rational in the roots
    and in F'/F, whatever the branch of F, and continuation gives the roots each choice of signs.

    >>> from odebridge.core.symbolic.relation import C1, C2
    >>> a, x, y = sympy.Symbol("a"), jet.x, jet.y
    >>> u = sympy.exp(sympy.sqrt(a) * x)
    >>> holds_on_every_branch(Relation(y, C1 * u + C2 / u), a * y)
    True
    """
    if not relation.is_explicit or kind_of(f) != "second" or has_branches(f) or not _is_homogeneous(f):
        return False
    shared, total = relation.right.as_independent(*relation.constants, as_Add=False)
    inner: list[sympy.Basic] = []
    for term in sympy.Add.make_args(total):
        constant, product = term.as_independent(jet.x, as_Add=False)
        calls, powers = sympy.sift(sympy.Mul.make_args(shared * product), lambda u: isinstance(u, HIGHER), binary=True)
        if not constant.has(Constant) or product.has(Constant) or len(calls) > 1:
            return False
        if any(has_branches(power.as_base_exp()[0]) for power in powers):
            return False
        inner += [*(part for call in calls for part in call.args), *(power.as_base_exp()[1] for power in powers)]
    whole = sympy.Tuple(*inner)
    roots = {u for u in whole.atoms(sympy.Pow) if u.exp.is_Rational and u.exp.q == 2 and u.base.is_rational_function()}
    if has_branches(whole.xreplace(dict.fromkeys(roots, sympy.Dummy()))) or (
        roots and sympy.Tuple(whole, f).has(sympy.Function)
    ):
        return False
    return _are_independent_but_for_squares({root.base for root in roots if not root.is_number})


def _is_homogeneous(f: sympy.Expr) -> bool:
    """And linear, so that a constant factor of either solution does not matter."""
    a, b = differentiated(f, jet.p), differentiated(f, jet.y)
    return not sympy.Tuple(a, b).has(jet.y, jet.p) and f.xreplace({jet.y: sympy.S.Zero, jet.p: sympy.S.Zero}) == 0


def _are_independent_but_for_squares(radicands: set[sympy.Expr]) -> bool:
    """Whether no product of some of them is a number times a square. The test is an elimination modulo 2."""
    if any(has_branches(radicand) or radicand.has(sympy.I) for radicand in radicands):
        return False
    rows = []
    for radicand in radicands:
        powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(factored(radicand)))
        rows.append({frozenset((base, -base)) for base, n in powers if n % 2 and not base.is_number})
    while rows and (row := rows.pop()):
        pivot = next(iter(row))
        rows = [other ^ row if pivot in other else other for other in rows]
    return not radicands or bool(row)
