"""Walking and rebuilding SymPy's expressions, without the costly parts of its own ways."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from functools import cmp_to_key

import sympy
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from odebridge.core.symbolic import jet

_ELEMENTARY = (sympy.exp, sympy.log, TrigonometricFunction, HyperbolicFunction, sympy.asin, sympy.atan, sympy.atanh)
_CANONICAL_ORDER = cmp_to_key(sympy.Basic.compare)


def subexpressions(expression: sympy.Basic) -> list[sympy.Basic]:
    """Each distinct node once, in an order that is the same on every run."""
    nodes, seen = [expression], {expression}
    for node in nodes:
        for argument in node.arguments if isinstance(node, jet.Arbitrary) else node.args:
            if argument not in seen:
                seen.add(argument)
                nodes.append(argument)
    return nodes


@functools.lru_cache(8192)
def leaves(expression: sympy.Basic) -> frozenset[sympy.Symbol]:
    """Its symbols, bound or free. Expressions share most of their parts, and each part is walked once."""
    if isinstance(expression, sympy.Symbol):
        return frozenset((expression,))
    return frozenset().union(*map(leaves, expression.args))


def rebuilt(function: Callable[..., sympy.Expr], arguments: Sequence[sympy.Basic]) -> sympy.Expr:
    """`function(*arguments)`, except that an absolute value is not split into real and imaginary parts.

    Nor is a logarithm evaluated where SymPy would learn nothing, though it may spend seconds on signs.
    """
    if function is sympy.log and _stays_a_logarithm(arguments[0]):
        return function(*arguments, evaluate=False)
    if function is sympy.hyper and arguments[2] == 0:
        return sympy.S.One
    try:
        result = function(*arguments)
    except TypeError:  # SymPy compares the infinite argument of a hyperbolic function with numbers.
        if not any(argument.has(sympy.zoo) for argument in arguments):
            raise
        return sympy.nan
    if function in (sympy.Abs, sympy.sign) and result.has(sympy.re, sympy.im, sympy.arg, sympy.conjugate):
        return function(*arguments, evaluate=False)
    return result


def _stays_a_logarithm(argument: sympy.Basic) -> bool:
    if argument.has(HyperbolicFunction) and any(not call.is_number for call in argument.atoms(HyperbolicFunction)):
        return True
    is_plain = not argument.has(sympy.I, sympy.zoo, sympy.oo, -sympy.oo, sympy.nan)
    return is_plain and not (argument.is_number or isinstance(argument, sympy.exp))


def with_arguments(node: sympy.Expr, change: Callable[[sympy.Expr], sympy.Expr]) -> sympy.Expr:
    """The node with each argument changed. If none is, SymPy need not build it again."""
    arguments = tuple(map(change, node.args))
    return node if arguments == node.args else node.func(*arguments)


def assembled(operation: type[sympy.Add | sympy.Mul], operands: Sequence[sympy.Expr]) -> sympy.Expr:
    """A sum or product, much faster than SymPy builds it, of operands that cannot merge. A number must be first."""
    start = 1 if operands[0].is_Number else 0
    return operation._from_args((*operands[:start], *sorted(operands[start:], key=_CANONICAL_ORDER)), True)


def mapped(expression: sympy.Expr, convert: Callable[[sympy.Basic], sympy.Expr | None]) -> sympy.Expr:
    """Replace the outermost nodes for which `convert` has a value."""
    known: dict[sympy.Basic, sympy.Expr] = {}

    def visit(node: sympy.Basic) -> sympy.Expr:
        if node not in known:
            if (result := convert(node)) is None:
                arguments = tuple(map(visit, node.args))
                result = node if arguments == node.args else rebuilt(node.func, arguments)
            known[node] = result
        return known[node]

    return visit(expression)


def renamed(expression: sympy.Expr, names: Mapping[sympy.Basic, sympy.Expr]) -> sympy.Expr:
    """Put new symbols for distinct atoms. No terms can merge, so sums and products need only be sorted again."""
    known: dict[sympy.Basic, sympy.Expr] = dict(names)
    is_reshaped = False

    def visit(node: sympy.Basic) -> sympy.Expr:
        nonlocal is_reshaped
        if (result := known.get(node)) is not None:
            return result
        arguments = tuple(map(visit, node.args))
        if arguments == node.args:
            result = node
        elif is_reshaped:
            result = rebuilt(node.func, arguments)
        elif node.is_Add or node.is_Mul:
            result = assembled(node.func, arguments)
        elif node.is_Pow and node.exp.is_Integer and not node.base.is_Function:
            result = sympy.Pow(*arguments, evaluate=False)
        else:
            result = rebuilt(node.func, arguments)
            # The new order of the names may turn sin(u − v) into −sin(v − u), whose sign must merge after all.
            is_reshaped = result.func != node.func
        known[node] = result
        return result

    return visit(expression)


def differentiated(expression: sympy.Expr, name: sympy.Symbol, order: int = 1) -> sympy.Expr:
    """The derivative away from corners, where |u| is u times a constant sign. SymPy's takes u to be complex.

    >>> differentiated(sympy.Abs(jet.x**2 - 1), jet.x)
    2*x*sign(x**2 - 1)
    """
    signs: dict[sympy.Expr, sympy.Symbol] = {}

    def unsigned(node: sympy.Basic) -> sympy.Expr | None:
        if not isinstance(node, sympy.Abs | sympy.sign):
            return None
        sign = signs.setdefault(node.args[0], sympy.Dummy())
        return sign * mapped(node.args[0], unsigned) if isinstance(node, sympy.Abs) else sign

    if not order or not expression.has(sympy.Abs, sympy.sign):
        return functools.reduce(_slope, [name] * order, expression)
    slope = functools.reduce(_slope, [name] * order, mapped(expression, unsigned))
    return slope.xreplace({sign: rebuilt(sympy.sign, [u]) for u, sign in signs.items()})


def _slope(expression: sympy.Expr, name: sympy.Symbol) -> sympy.Expr:
    """By the rules for sums, products, powers and elementary functions, several times faster than SymPy's `diff`."""
    known: dict[sympy.Basic, sympy.Expr] = {name: sympy.S.One}

    def visit(node: sympy.Expr) -> sympy.Expr:
        if (slope := known.get(node)) is not None:
            return slope
        if node.is_Atom:
            return sympy.S.Zero
        if isinstance(node, jet.Arbitrary):
            slope = sympy.Add(*(node.partial(slot) * visit(u) for slot, u in enumerate(node.arguments)))
        elif not (node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, _ELEMENTARY)):
            slope = node.diff(name) if node.has(name) else sympy.S.Zero
        elif not (inner := [(n, u) for n, u in enumerate(map(visit, node.args)) if u is not sympy.S.Zero]):
            slope = sympy.S.Zero
        elif node.is_Add:
            slope = sympy.Add(*(u for _, u in inner))
        elif node.is_Mul:
            slope = sympy.Add(*(sympy.Mul(*node.args[:n], u, *node.args[n + 1 :]) for n, u in inner))
        elif node.is_Pow:
            slope = node * sympy.Add(*(u * sympy.log(node.base) if n else u * node.exp / node.base for n, u in inner))
        else:
            slope = node.fdiff() * inner[0][1]
        known[node] = slope
        return slope

    return visit(expression)
