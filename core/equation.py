"""A second-order ordinary differential equation, and the ways of solving it for y''."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, cmp_to_key, lru_cache
from random import Random
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from odebridge.core import jet
from odebridge.core.errors import InputError

Z = sympy.Symbol("_Z")
"""The symbol that a `Root` binds."""

_PRIME = 2**127 - 1
_LARGEST_DEGREE = 24
_MOST_TERMS = 5000
_LARGEST_BINOMIAL = 4
_SAMPLES = 40
_INFINITIES = frozenset((sympy.zoo, sympy.nan, sympy.oo, -sympy.oo))
_ORDINALS = {1: "first", 3: "third", 4: "fourth"}
_CANONICAL_ORDER = cmp_to_key(sympy.Basic.compare)


class Root(sympy.Expr):
    """An unspecified zero, in `Z`, of its one argument: as a rule an irreducible polynomial.

    >>> root = Root(Z**5 + Z - jet.x)
    >>> root.diff(jet.x) == 1 / (5 * root**4 + 1)
    True
    """

    is_commutative = True
    is_number = False

    @property
    def polynomial(self) -> sympy.Expr:
        return self.args[0]

    @property
    def free_symbols(self) -> set[sympy.Basic]:
        return set(self.polynomial.free_symbols) - {Z}

    def _latex(self, printer: Any) -> str:
        return rf"\operatorname{{RootOf}}\left({printer._print(self.polynomial)}\right)"

    def _eval_derivative(self, symbol: sympy.Symbol) -> sympy.Expr:
        slope = -self.polynomial.diff(symbol) / self.polynomial.diff(Z)
        return slope.xreplace({inner: inner for inner in slope.atoms(Root)} | {Z: self})


@dataclass(frozen=True)
class Equation:
    """`residual = 0`, in the symbols of `jet`. The user wrote x as `independent` and y as `dependent`.

    >>> t, u = sympy.Symbol("t"), sympy.Function("u")
    >>> equation = Equation.from_sympy(sympy.Eq(t * u(t).diff(t, 2), u(t) ** 2))
    >>> equation.branches, equation.to_user(equation.branches[0])
    ((y**2/x,), u(t)**2/t)
    """

    independent: sympy.Symbol
    dependent: str
    residual: sympy.Expr
    conditions: tuple[sympy.Expr, ...] = field(default=(), repr=False)
    """Initial or boundary conditions: expressions in `jet.Value` that equal zero."""

    @classmethod
    def from_sympy(cls, equation: sympy.Basic, unknown: sympy.Expr | None = None) -> Equation:
        """Check an equation, or an expression that equals zero. Floats become the decimals that they print as."""
        if isinstance(equation, list | tuple | set | frozenset | sympy.Tuple | sympy.MatrixBase):
            raise InputError("this is a system; only a single equation in one unknown function can be solved")
        if isinstance(equation, sympy.Equality):
            equation = equation.lhs - equation.rhs
        if not isinstance(equation, sympy.Expr):
            raise InputError(f"expected a differential equation, not {equation!r}")
        if unknown is not None and not isinstance(unknown, AppliedUndef):
            raise InputError(f"the unknown must be a function applied to its variable, such as y(x), not {unknown}")
        return cls.from_calls(_with_calls(equation), None if unknown is None else _with_calls(unknown))

    @classmethod
    def from_calls(cls, residual: sympy.Expr, unknown: jet.Arbitrary | None = None) -> Equation:
        """The same for an expression in which every undefined function, the unknown too, is a `jet.Arbitrary`."""
        nodes = subexpressions(residual)
        if not _INFINITIES.isdisjoint(nodes):
            raise InputError("the equation holds a division by zero or an infinite value")
        calls = [node for node in nodes if isinstance(node, jet.Arbitrary)]
        unknown = _guess_unknown(calls) if unknown is None else unknown
        _check_unknown(unknown, calls, nodes)
        name, variable = unknown.function_name, unknown.arguments[0]
        names = {call: (jet.y, jet.p, jet.q)[call.orders[0]] for call in calls if call.function_name == name}
        residual = _renamed(residual, {variable: jet.x, **names})
        if _fingerprint(residual, 0) == _fingerprint(residual, 1):
            raise InputError(f"the second derivative of {name}({variable}) cancels, so the equation is not of order 2")
        return cls(variable, name, residual)

    def with_condition(self, condition: sympy.Expr) -> Equation:
        """The equation with one more condition, an expression in values such as y(0) that equals zero."""
        condition = _with_calls(condition)
        calls = [call for call in condition.atoms(jet.Arbitrary) if call.function_name == self.dependent]
        if not calls or any(call.arguments[1:] or call.orders[0] > 1 for call in calls):
            raise InputError(f"a condition must give {self.dependent} or its first derivative at a point")
        condition = condition.xreplace({call: jet.Value(call.arguments[0], call.orders[0]) for call in calls})
        if condition.has(self.independent):
            raise InputError(f"a condition holds at a point, and cannot depend on {self.independent}")
        return replace(self, conditions=tuple(dict.fromkeys((*self.conditions, condition))))

    @cached_property
    def branches(self) -> tuple[sympy.Expr, ...]:
        """Each f for which y'' = f solves the equation."""
        return branches(self.residual)

    def to_user(self, expression: sympy.Expr, plain: bool = False) -> sympy.Expr:
        """The expression in the user's names. With `plain`, y becomes a symbol and not y(x)."""
        variable = self.independent
        y, p, q = _derivatives(self.dependent, variable)
        if expression.has(jet.Arbitrary, jet.Value):
            y, p, q = (jet.Arbitrary.of(self.dependent, [variable], [order]) for order in range(3))
        names = {jet.x: variable, jet.y: sympy.Symbol(self.dependent) if plain else y, jet.p: p, jet.q: q}
        if not isinstance(y, jet.Arbitrary) and variable not in expression.free_symbols:
            return _renamed(expression, names)
        names |= {v: jet.Arbitrary.of(self.dependent, [v.point], [v.order]) for v in expression.atoms(jet.Value)}
        return ordinary(mapped(expression, names.get))


@lru_cache(maxsize=64)
def _derivatives(name: str, variable: sympy.Symbol) -> tuple[sympy.Expr, ...]:
    return tuple(sympy.Function(name)(variable).diff(variable, order) for order in range(3))


def subexpressions(expression: sympy.Basic) -> list[sympy.Basic]:
    """Each distinct node once, in an order that is the same on every run."""
    nodes, seen = [expression], {expression}
    for node in nodes:
        for argument in node.arguments if isinstance(node, jet.Arbitrary) else node.args:
            if argument not in seen:
                seen.add(argument)
                nodes.append(argument)
    return nodes


def rebuilt(function: Callable[..., sympy.Expr], arguments: Sequence[sympy.Basic]) -> sympy.Expr:
    """`function(*arguments)`, except that an absolute value is not split into real and imaginary parts.

    Nor is a logarithm of hyperbolic functions evaluated: SymPy spends seconds on their signs, and learns nothing.
    """
    if function is sympy.log and any(call.free_symbols for call in arguments[0].atoms(HyperbolicFunction)):
        return function(*arguments, evaluate=False)
    result = function(*arguments)
    if function in (sympy.Abs, sympy.sign) and result.has(sympy.re, sympy.im, sympy.arg, sympy.conjugate):
        return function(*arguments, evaluate=False)
    return result


def assembled(operation: type[sympy.Add | sympy.Mul], operands: Sequence[sympy.Expr]) -> sympy.Expr:
    """A sum or product, much faster than SymPy builds it, of operands that cannot merge. A number must be first."""
    start = int(operands[0].is_Number)
    return operation._from_args((*operands[:start], *sorted(operands[start:], key=_CANONICAL_ORDER)), True)


def ordinary(expression: sympy.Expr) -> sympy.Expr:
    """Write each `jet.Arbitrary` with SymPy's undefined functions, `Derivative` and `Subs`."""

    def convert(call: sympy.Basic) -> sympy.Expr | None:
        if not isinstance(call, jet.Arbitrary):
            return None
        arguments = [ordinary(argument) for argument in call.arguments]
        slots, points = list(arguments), {}
        for at, (argument, order) in enumerate(zip(arguments, call.orders, strict=True)):
            if order and not (argument.is_Symbol and sum(other.has(argument) for other in arguments) == 1):
                slots[at] = sympy.Dummy("xi")
                points[slots[at]] = argument
        result = sympy.Function(call.function_name)(*slots)
        if counts := [(slot, order) for slot, order in zip(slots, call.orders, strict=True) if order]:
            result = result.diff(*counts)
        return sympy.Subs(result, tuple(points), tuple(points.values())) if points else result

    return mapped(expression, convert)


def _with_calls(expression: sympy.Expr) -> sympy.Expr:
    """The inverse of `ordinary`, which also carries out derivatives and makes floats exact."""

    def convert(node: sympy.Basic) -> sympy.Expr | None:
        if node.is_Float:
            return sympy.Rational(str(node))
        if isinstance(node, AppliedUndef):
            return jet.Arbitrary.of(node.name, [_with_calls(argument) for argument in node.args])
        if isinstance(node, sympy.Subs):
            return _with_calls(node.expr).xreplace(dict(zip(node.variables, map(_with_calls, node.point), strict=True)))
        if not isinstance(node, sympy.Derivative):
            return None
        result = _with_calls(node.expr)
        for variable, count in node.variable_count:
            if not count.is_Integer:
                raise InputError(f"the order of a derivative must be a whole number, not {count}")
            slot, inner = sympy.Dummy(), _with_calls(variable)
            for _ in range(count):
                result = result.xreplace({inner: slot}).diff(slot).xreplace({slot: inner})
        return result

    return mapped(expression, convert)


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


def _renamed(expression: sympy.Expr, names: Mapping[sympy.Basic, sympy.Expr]) -> sympy.Expr:
    """Put new symbols for distinct atoms. No terms can merge, so sums and products need only be sorted again."""
    known: dict[sympy.Basic, sympy.Expr] = dict(names)

    def visit(node: sympy.Basic) -> sympy.Expr:
        if (result := known.get(node)) is not None:
            return result
        arguments = tuple(map(visit, node.args))
        if arguments == node.args:
            result = node
        elif node.is_Add or node.is_Mul:
            result = assembled(node.func, arguments)
        else:
            result = rebuilt(node.func, arguments)
        known[node] = result
        return result

    return visit(expression)


def _guess_unknown(calls: Sequence[jet.Arbitrary]) -> jet.Arbitrary:
    """The one function of a variable that is differentiated twice or more; among several, the one called y."""
    derivatives = [call for call in calls if any(call.orders) and all(slot.is_Symbol for slot in call.arguments)]
    if not derivatives:
        raise InputError("the equation holds no derivative such as diff(y(x),x,x), or its derivatives cancel")
    leading = [call for call in derivatives if sum(call.orders) >= 2] or derivatives
    leading = [call for call in leading if len(call.arguments) == 1] or leading
    leading = [call for call in leading if call.function_name == "y"] or leading
    names = sorted({call.function_name for call in leading})
    if len(names) > 1 and len(leading[0].arguments) == 1 and leading[0].orders[0] >= 2:
        raise InputError(
            f"{' and '.join(names)} could each be the unknown; a system cannot be solved, "
            f"but for one unknown name it, as in dsolve(ode, {names[0]}({leading[0].arguments[0]}))"
        )
    return max(leading, key=lambda call: sum(call.orders))


def _check_unknown(unknown: jet.Arbitrary, calls: Sequence[jet.Arbitrary], nodes: Sequence[sympy.Basic]) -> None:
    name = unknown.function_name
    written = f"{name}({', '.join(map(str, unknown.arguments))})"
    if len(unknown.arguments) > 1:
        raise InputError(f"{written} has several variables: partial differential equations cannot be solved")
    if not (unknown.arguments and unknown.arguments[0].is_Symbol) or unknown.arguments[0].name == name:
        raise InputError(f"the unknown must be a function of a variable, such as y(x), not {written}")
    own = [call for call in calls if call.function_name == name]
    if not any(call.arguments == unknown.arguments for call in own):
        raise InputError(f"the unknown {written} does not occur in the equation")
    for call in own:
        if call.arguments != unknown.arguments:
            other = ", ".join(str(ordinary(argument)).replace("**", "^") for argument in call.arguments)
            raise InputError(
                f"{name} is taken at {other} as well as at {unknown.arguments[0]}: delay and functional equations "
                "cannot be solved; if a product is meant, write *"
            )
    for node in nodes:
        if node.is_Symbol and node.name == name:
            raise InputError(f"{name} appears without its argument beside {written}; write {written} throughout")
        if isinstance(node, sympy.Integral | sympy.Sum) and node.has(*own):
            raise InputError(f"{written} stands under an integral or a sum: such equations cannot be solved")
    order = max(call.orders[0] for call in own)
    if order != 2:
        found = f"{_ORDINALS[order]} order" if order in _ORDINALS else f"order {order}"
        raise InputError(f"the equation is of {found} in {written}; only second-order equations can be solved")


def _fingerprint(expression: sympy.Expr, q: int) -> int:
    """The value modulo a prime at a fixed pseudo-random point, with every function taken to be a random one."""
    known: dict[sympy.Basic, int] = {}

    def drawn(*key: object) -> int:
        return int.from_bytes(hashlib.blake2b(repr(key).encode(), digest_size=15).digest())

    def visit(node: sympy.Basic) -> int:
        if (value := known.get(node)) is not None:
            return value
        if node.is_Rational:
            value = node.p * pow(node.q, -1, _PRIME) if node.q % _PRIME else drawn(node.p, node.q)
        elif node.is_Add:
            value = sum(map(visit, node.args))
        elif node.is_Mul:
            value = 1
            for factor in node.args:
                value = value * visit(factor) % _PRIME
        elif node.is_Pow and node.exp.is_Number and not visit(node.base):
            if node.exp < 0:
                raise InputError("the equation holds a division by zero")
            value = 0
        elif node.is_Pow and node.exp.is_Integer:
            value = pow(visit(node.base), node.exp.p, _PRIME)
        else:
            value = drawn(type(node).__name__, getattr(node, "name", ""), node == jet.q and q, *map(visit, node.args))
        known[node] = value = value % _PRIME
        return value

    return visit(expression)


def branches(residual: sympy.Expr) -> tuple[sympy.Expr, ...]:
    """Each f for which y'' = f solves `residual = 0`.

    Where y'' stands under a radical, a branch may hold only in the region where that radical has the right sign.

    >>> branches(jet.q**2 - jet.y)
    (sqrt(y), -sqrt(y))
    """
    if (parts := linear_parts(residual, jet.q)) is not None:
        return (-parts[1] / parts[0],)
    opaque: dict[sympy.Expr, sympy.Symbol] = {}
    rational = _rational(residual, opaque)
    radicals = {node: symbol for node, symbol in opaque.items() if node.has(jet.q)}
    is_algebraic = all(node.is_Pow and node.exp.is_Rational for node in radicals)
    if not is_algebraic or _degree(residual) > _LARGEST_DEGREE or _terms(rational) > _MOST_TERMS:
        return (Root(residual.xreplace({jet.q: Z})),)
    polynomial = sympy.numer(sympy.cancel(rational))
    for radical, symbol in reversed(radicals.items()):
        relation = sympy.numer(sympy.together(symbol**radical.exp.q - _rational(radical.base, opaque)))
        if polynomial.has(symbol):
            polynomial = sympy.resultant(polynomial, relation, symbol)
    meanings = {symbol: node for node, symbol in opaque.items()}
    factors = [sympy.Poly(factor, jet.q) for factor, _ in sympy.factor_list(polynomial)[1] if factor.has(jet.q)]
    roots = [root.xreplace(meanings) for factor in factors for root in _roots(factor)]
    if radicals:
        roots = [root for root in roots if root.has(Root) or _holds_somewhere(residual, root)]
    if not roots:
        raise InputError("no value of the second derivative satisfies the equation")
    return tuple(roots)


def linear_parts(expression: sympy.Expr, atom: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr] | None:
    """(a, b) with expression = a*atom + b, if that can be seen without expanding."""
    holding: set[sympy.Basic] = {atom}
    free: set[sympy.Basic] = set()

    def holds(node: sympy.Basic) -> bool:
        if node not in holding and node not in free:
            (holding if any(map(holds, node.args)) else free).add(node)
        return node in holding

    def split(node: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr] | None:
        if node == atom:
            return sympy.S.One, sympy.S.Zero
        inner = [argument for argument in node.args if holds(argument)]
        if not (node.is_Add or (node.is_Mul and len(inner) == 1)):
            return None
        parts = [part for part in map(split, inner) if part is not None]
        if len(parts) < len(inner):
            return None
        rest = [argument for argument in node.args if not holds(argument)]
        slopes, offsets = [part[0] for part in parts], [part[1] for part in parts]
        return node.func(*slopes, *(rest if node.is_Mul else ())), node.func(*offsets, *rest)

    return split(expression) if holds(expression) else None


def _rational(node: sympy.Expr, opaque: dict[sympy.Expr, sympy.Symbol]) -> sympy.Expr:
    """A rational function of symbols. `opaque` receives what the new ones stand for, inner radicals first."""
    if node.is_Rational or node.is_Symbol:
        return node
    if node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer):
        return node.func(*(_rational(argument, opaque) for argument in node.args))
    power = 1
    if node.is_Pow and node.exp.is_Rational:
        _rational(node.base, opaque)
        node, power = sympy.Pow(node.base, sympy.Rational(1, node.exp.q), evaluate=False), node.exp.p
    return opaque.setdefault(node, jet.JetSymbol(f"w{len(opaque)}")) ** power


def _degree(node: sympy.Expr) -> int:
    """A rough measure of the degree in y'' once fractions and radicals are cleared."""
    if node.is_Pow and node.exp.is_Rational:
        return _degree(node.base) * int(max(abs(node.exp.p), node.exp.q))
    degrees = [int(node == jet.q), *map(_degree, node.args)]
    return sum(degrees) if node.is_Mul else max(degrees)


def _terms(node: sympy.Expr) -> int:
    """A rough count of the terms of a rational function once it is expanded."""
    counts = list(map(_terms, node.args))
    if node.is_Pow:
        return math.comb(min(counts[0], _MOST_TERMS) + abs(node.exp.p) - 1, abs(node.exp.p))
    return sum(counts) if node.is_Add else math.prod(counts)


def _roots(factor: sympy.Poly) -> list[sympy.Expr]:
    """The roots of an irreducible polynomial."""
    degree, (a, *middle, c) = factor.degree(), factor.all_coeffs()
    if degree <= _LARGEST_BINOMIAL and not any(middle):
        return [sympy.root(sympy.factor(-c / a), degree) * unit for unit in _roots_of_unity(degree)]
    if degree > 2:
        return [Root((-factor if a.could_extract_minus_sign() else factor).as_expr().xreplace({jet.q: Z}))]
    content, factors = sympy.factor_list(middle[0] ** 2 - 4 * a * c)
    # Both signs are returned, so taking squares out of the radical only permutes the two roots.
    outside = sympy.Mul(sympy.sqrt(abs(content)), *(base ** (n // 2) for base, n in factors))
    radical = outside * sympy.sqrt(sympy.Mul(sympy.sign(content), *(base ** (n % 2) for base, n in factors)))
    return [sympy.factor_terms((-middle[0] + sign * radical) / (2 * a)) for sign in (1, -1)]


def _roots_of_unity(degree: int) -> list[sympy.Expr]:
    angles = (2 * sympy.pi * k / degree for k in range(degree))
    return [sympy.cos(angle) + sympy.I * sympy.sin(angle) for angle in angles]


def _holds_somewhere(residual: sympy.Expr, root: sympy.Expr) -> bool:
    """Whether clearing radicals did not merely add this root: it satisfies the equation at some real point."""
    random = Random(0)
    atoms = [node for node in subexpressions(residual) if node.is_Symbol or isinstance(node, jet.Arbitrary)]
    for _ in range(_SAMPLES):
        point = {atom: sympy.Float(random.choice((1, -1)) * random.lognormvariate(0, 1.5), 50) for atom in atoms}
        point[jet.q] = root.xreplace(point).evalf(50)
        error = abs(residual.xreplace(point).evalf(50))
        if error.is_finite and (not error.is_Number or error < 1e-20):
            return True
    return False
