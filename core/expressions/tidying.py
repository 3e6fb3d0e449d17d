"""Short forms of expressions, as a person would write them.

The rules take radicands to be positive and inverse functions to undo each other, so they may change a branch.
What they give is checked afterwards.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable

import sympy
from sympy.simplify.fu import TR10i

from odebridge.core.effort.budget import remembered
from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions.isolation import exponential
from odebridge.core.expressions.quotients import SECANTS, without_squares
from odebridge.core.expressions.rational import as_squares, coefficients, collected, factored, radical, shortest
from odebridge.core.field.atoms import spread
from odebridge.core.field.from_sympy import embed
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Field
from odebridge.core.root import Root, Z
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import Bound, Constant, logarithm, size
from odebridge.core.symbolic.trees import leaves, with_arguments

_HIGHEST_DEGREE = 20
_LONGEST = 1500
"""A longer expression is left as it is."""
_HALVES: dict[type, tuple[Callable[[sympy.Expr], sympy.Expr], ...]] = {
    sympy.exp: (lambda u: sympy.exp(u) * sympy.cosh(u), lambda u: -sympy.exp(u) * sympy.sinh(u)),
    sympy.cosh: (lambda u: sympy.cosh(u) ** 2, lambda u: -(sympy.sinh(u) ** 2)),
    sympy.cos: (lambda u: sympy.cos(u) ** 2, lambda u: sympy.sin(u) ** 2),
}
"""(1 + F(2u))/2 and (1 − F(2u))/2."""
_AS_TANGENT: dict[type, Callable[[sympy.Expr], sympy.Expr]] = {
    sympy.sin: lambda u: sympy.tan(u) * sympy.cos(u),
    sympy.sinh: lambda u: sympy.tanh(u) * sympy.cosh(u),
}
_UNDONE = {
    sympy.asin: sympy.sin,
    sympy.atan: sympy.tan,
    sympy.asinh: sympy.sinh,
    sympy.atanh: sympy.tanh,
    sympy.acos: sympy.cos,
    sympy.acosh: sympy.cosh,
}


@remembered(4096)
def moves(node: sympy.Basic) -> bool:
    """Whether it varies along a solution, or with a bound variable."""
    return isinstance(node, jet.JetSymbol | Bound) or node == Z or any(map(moves, node.args))


def _is_arithmetic(node: sympy.Expr) -> bool:
    return bool(node.is_Add or node.is_Mul or (node.is_Pow and node.exp.is_Integer))


def _is_a_power_of_a_name(node: sympy.Expr) -> bool:
    return bool(node.is_Rational or node.is_Symbol or (node.is_Pow and node.base.is_Symbol and node.exp.is_Integer))


@remembered(2048)
def tidy(expression: sympy.Expr) -> sympy.Expr:
    """The shortest of a few forms.

    >>> x = jet.x
    >>> tidy(sympy.sqrt(1 - x) * sympy.sqrt(1 + x) * sympy.exp(2 * sympy.log(x) + x))
    x**2*sqrt(1 - x**2)*exp(x)
    """
    if expression.is_Atom or size(expression) > _LONGEST:
        return expression
    inner = _inside(expression)
    if not _is_arithmetic(inner):
        return inner
    if all(_is_a_power_of_a_name(factor) for factor in sympy.Mul.make_args(inner)):
        return inner
    forms = [inner]
    with Attempt("rational forms"):
        forms += [factored(inner), collected(inner, moves)]
        if inner.has(Constant):
            forms.append(collected(inner, lambda node: node.has(Constant)))
        if inner.has(sympy.Function, sympy.Integral):
            forms.append(collected(inner, lambda node: moves(node) and not node.is_Symbol))
        if inner.has(Constant) and not inner.has(sympy.Function, sympy.Integral):
            forms += _completed_square(inner)
        if inner.has(sympy.exp, sympy.cosh, sympy.cos):
            forms.append(_in_half_angles(forms[1]))
        if inner.has(*SECANTS):
            forms += [without_squares(inner, call) for call in list(sympy.ordered(inner.atoms(*SECANTS)))[:2]]
        if (split := split_powers(inner)) != inner:
            forms.append(factored(split))
        if inner.is_Add:
            forms.append(sympy.Add(*(shortest(term, factored(term)) for term in inner.args)))
    return shortest(*map(_merged, dict.fromkeys(forms)))


def split_powers(node: sympy.Expr) -> sympy.Expr:
    """With each root or symbolic power of a product as a product of powers."""
    if _is_arithmetic(node):
        return with_arguments(node, split_powers)
    if not (node.is_Pow and (product := factored(node.base)).is_Mul) or product.as_coeff_Mul()[0] < 0:
        return node
    return sympy.Mul(*(base ** (power * node.exp) for base, power in (factor.as_base_exp() for factor in product.args)))


def _in_half_angles(product: sympy.Expr) -> sympy.Expr:
    """Factors such as exp(2u) + 1 and cos(2u) + 1 by cosh(u) and cos(u)², and quotients of those as tangents."""
    factors = []
    for base, power in (factor.as_base_exp() for factor in sympy.Mul.make_args(product)):
        if base.is_Add and len(base.args) == 2 and power.is_Integer:
            unit, other = sorted(base.args, key=lambda term: size(term.as_coeff_Mul()[1]))
            side, call = (other / unit).as_coeff_Mul()
            if abs(side) == 1 and call.func in _HALVES and (moves(call) or call.func is sympy.exp):
                of_sum, of_difference = _HALVES[call.func]
                half = of_difference if side < 0 else of_sum
                base = 2 * unit * half(call.args[0] / 2)
        factors.append(base**power)
    whole = sympy.Mul(*factors)
    while pairs := _sinh_times_cosh(whole):
        angle, power = pairs[0]
        whole *= (sympy.sinh(2 * angle) / (2 * sympy.sinh(angle) * sympy.cosh(angle))) ** power
    sines = (call for call in whole.atoms(sympy.sin, sympy.sinh) if moves(call))
    return shortest(whole, whole.xreplace({call: _AS_TANGENT[call.func](*call.args) for call in sines}))


def _sinh_times_cosh(product: sympy.Expr) -> list[tuple[sympy.Expr, sympy.Expr]]:
    """The angles for which it holds the same whole power of both, with that power."""
    powers = product.as_powers_dict()
    sines = (base for base in powers if isinstance(base, sympy.sinh) and powers[base].is_Integer)
    return [(call.args[0], powers[call]) for call in sines if powers.get(sympy.cosh(*call.args)) == powers[call]]


def canonical(expression: sympy.Expr) -> sympy.Expr:
    """With the identities of the differential field applied, where that is shorter."""
    with Attempt("the field's normal form"):
        element = embed(expression, Field(formal=True))
        return shortest(expression, to_sympy(element.field.simplified(element)))
    return expression


def _completed_square(expression: sympy.Expr) -> list[sympy.Expr]:
    for variable in sympy.ordered(filter(moves, leaves(expression))):
        if len(parts := coefficients(expression, variable) or []) == 3 and parts[1] != 0 and not moves(parts[2]):
            above, below = sympy.fraction(factored(variable + parts[1] / (2 * parts[2])))
            return [factored(parts[2] / below**2) * above**2 + factored(parts[0] - parts[1] ** 2 / (4 * parts[2]))]
    return []


@remembered(2048)
def _inside(node: sympy.Expr) -> sympy.Expr:
    """With the arguments of its functions tidied."""
    if node.is_Atom:
        return node
    if isinstance(node, sympy.hyper):
        return written_out(sympy.hyper(list(map(tidy, node.ap)), list(map(tidy, node.bq)), tidy(node.argument)))
    if _is_arithmetic(node):
        return with_arguments(node, _inside)
    if isinstance(node, sympy.Integral):
        variable, *limits = node.limits[0]
        constant, integrand = tidy(node.function).as_independent(variable, as_Add=False)
        return constant * sympy.Integral(integrand, (variable, *map(tidy, limits)))
    if isinstance(node, Root):
        return Root(tidy(node.polynomial))
    arguments = [tidy(argument) if isinstance(argument, sympy.Expr) else argument for argument in node.args]
    if node.is_Pow:
        return _power(*arguments)
    if isinstance(node, sympy.exp):
        return exponential(arguments[0])
    if isinstance(node, sympy.log):
        if arguments[0].is_Pow and all(part.is_Rational for part in arguments[0].args) and arguments[0].base > 0:
            return split_logarithm(arguments[0])
        return shortest(logarithm(arguments[0]), split_logarithm(arguments[0]))
    if node.func in _UNDONE and isinstance(arguments[0], _UNDONE[node.func]):
        return arguments[0].args[0]
    if node.func in (sympy.tan, sympy.tanh) and arguments[0].is_Add:
        return _by_addition(node.func, arguments[0])
    return shortest(node.func(*arguments), *_as_arcsine(node.func, arguments[0]))


def written_out(call: sympy.hyper) -> sympy.Expr:
    """A hypergeometric series as a power or a polynomial, if it is one."""
    is_elementary = not call.bq or any(a.is_Integer and -_HIGHEST_DEGREE < a <= 0 for a in call.ap)
    return sympy.hyperexpand(call) if is_elementary else call


def _by_addition(function: type[sympy.Function], angle: sympy.Expr) -> sympy.Expr:
    """The addition theorem of tan or tanh, where it removes an inverse function."""
    for term in angle.args:
        if _UNDONE.get((term if term.as_coeff_Mul()[0] > 0 else -term).func) is function:
            u, v = function(term), function(angle - term)
            return (u + v) / (1 - u * v if function is sympy.tan else 1 + u * v)
    return function(angle)


def _as_arcsine(function: type, argument: sympy.Expr) -> list[sympy.Expr]:
    has_root = any(node.exp.is_Rational and node.exp.q == 2 for node in argument.atoms(sympy.Pow))
    if function is not sympy.atan or not has_root or argument.has(sympy.tan, sympy.tanh):
        return []
    sine = radical(argument**2 / (1 + argument**2))
    return [sympy.asin(-sine if argument.could_extract_minus_sign() != sine.could_extract_minus_sign() else sine)]


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    if base.is_Pow or isinstance(base, sympy.exp):
        inner, power = base.as_base_exp()
        return inner ** tidy(power * exponent)
    if exponent.is_Rational and not base.is_Number:
        return shortest(base**exponent, radical(base, exponent.q) ** exponent.p)
    return base**exponent


def split_logarithm(argument: sympy.Expr) -> sympy.Expr:
    """The logarithm as a sum. A sign stays with the first factor that moves."""
    number, product = argument.as_coeff_Mul()
    powers = sorted((factor.as_base_exp() for factor in sympy.Mul.make_args(product)), key=lambda p: not moves(p[0]))
    if number < 0:
        (base, power), *others = powers
        if not (power.is_odd and moves(base)):
            return logarithm(argument)
        powers = [(-base, power), *others]
    return sympy.Add(logarithm(abs(number)), *(power * logarithm(base) for base, power in powers))


@remembered(2048)
def _merged(node: sympy.Expr) -> sympy.Expr:
    """With powers of one base, and radicals of one degree, multiplied together where that is shorter."""
    if node.is_Add:
        return _with_theorems(with_arguments(node, _merged))
    if node.is_Pow and node.exp.is_Integer:
        return with_arguments(node, _merged)
    if not node.is_Mul or all(map(_is_a_power_of_a_name, node.args)):
        return node
    powers: dict[sympy.Expr, sympy.Expr] = {}
    for factor in map(_merged, node.args):
        base, power = (factor, sympy.S.One) if factor.is_Rational else factor.as_base_exp()
        if base in powers:
            total = powers[base] + power
            power = shortest(total, tidy(spread(total)))
        powers[base] = power
    best = sympy.Mul(*(base**power for base, power in powers.items()))
    for exponent in dict.fromkeys(power for power in powers.values() if not power.is_Integer):
        group = {base: power / exponent for base, power in powers.items() if power in (exponent, -exponent)}
        if len(group) > 1 and sympy.E not in group:
            radicand = sympy.Mul(*(base**side for base, side in group.items()))
            others = (base**power for base, power in powers.items() if base not in group)
            radicand = shortest(radicand, spread(radicand), as_squares(radicand))
            best = shortest(best, sympy.Mul(*others, radicand**exponent))
    return best


def _with_theorems(total: sympy.Expr) -> sympy.Expr:
    """With two logarithms joined, and the addition theorems of sine and cosine applied, where that is shorter."""
    if total.has(sympy.sin, sympy.cos) and len({call.args for call in total.atoms(sympy.sin, sympy.cos)}) > 1:
        total = shortest(total, TR10i(total))
    if not total.has(sympy.log):
        return total
    terms = [term.as_independent(sympy.log, as_Add=False) for term in sympy.Add.make_args(total)]
    for (a, first), (b, second) in itertools.combinations([t for t in terms if isinstance(t[1], sympy.log)][:4], 2):
        if (side := factored(b / a)) in (1, -1) and moves(first) == moves(second):
            rest = total - a * first - b * second
            u, v = first.args[0], second.args[0]
            return shortest(total, rest + a * logarithm(u * v**side), rest + b * logarithm(v * u**side))
    return total


def opened(expression: sympy.Expr) -> sympy.Expr:
    """Multiplied out far enough that constants stand together, to be absorbed."""

    def inside(node: sympy.Expr) -> sympy.Expr:
        if not (moves(node) and node.has(Constant)) or isinstance(node, sympy.Integral | Root | sympy.hyper):
            return node
        if _is_arithmetic(node):
            return node.func(*map(inside, node.args))
        if isinstance(node, sympy.log):
            constant, moving = sympy.sift(sympy.Mul.make_args(factored(node.args[0])), lambda f: not moves(f), True)
            number, rest = sympy.Mul(*constant).as_coeff_Mul()
            return logarithm(abs(number) * rest) + logarithm(opened(sympy.sign(number) * sympy.Mul(*moving)))
        return node.func(*(opened(part) if isinstance(part, sympy.Expr) else part for part in node.args))

    if expression.is_Atom or size(expression) > _LONGEST:
        return expression
    return collected(inside(expression), moves)
