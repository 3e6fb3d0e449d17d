"""The one printer from SymPy's expressions, and Python's containers of them, to Maple text.

Sums are written highest derivative first, but start with a positive term where they have one. Brackets are
always written around negative exponents and between powers, which Maple would not all accept without them.
"""

from __future__ import annotations

import itertools
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from odebridge.core.root import Root, Z
from odebridge.core.special.zeros import RealRoot, RootPart
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.ascending import Ascending, Remainder
from odebridge.maple_export.functions import in_maple_terms
from odebridge.maple_export.names import maple_name, maple_string


class _Level(IntEnum):
    """Maple's precedence, loosest first."""

    ARROW, LOGIC, RELATION, SUM, PRODUCT, POWER, ATOM = range(7)


class _Text(NamedTuple):
    """`degrees` are those in y'', y', undefined functions and names. `rank` places a factor in a product."""

    text: str
    level: _Level = _Level.ATOM
    degrees: tuple[float, ...] = (0, 0, 0, 0)
    rank: int = 0

    def within(self, level: _Level) -> str:
        return self.text if self.level >= level else f"({self.text})"


_NAME, _BOUND, _FUNCTION, _BRACKET, _UNDEFINED = range(1, 6)
_CONSTANTS = {
    sympy.I: _Text("I"),
    sympy.pi: _Text("Pi"),
    sympy.E: _Text("exp(1)"),
    sympy.EulerGamma: _Text("gamma"),
    sympy.Catalan: _Text("Catalan"),
    sympy.GoldenRatio: _Text("(1 + sqrt(5))/2", _Level.PRODUCT),
    sympy.oo: _Text("infinity"),
    -sympy.oo: _Text("-infinity", _Level.SUM),
    sympy.zoo: _Text("infinity + infinity*I", _Level.SUM),
    sympy.nan: _Text("undefined"),
    sympy.true: _Text("true"),
    sympy.false: _Text("false"),
}
_MOST_PRIMES = 4
_STEP = re.compile(r"(?<= - )\d+(?=[*/)])")
_CONSTANT, _MULTIPLE = re.compile(r"_C\d+"), re.compile(r"_C\d+\*")
"""Constants of integration count for little in a sum, but a combination of several comes first."""
_RELATIONS = {"==": "=", "!=": "<>"}


@dataclass(frozen=True)
class Arrow:
    """A polynomial as a function of these names. A table holds far too many to make SymPy's expressions of them."""

    names: Sequence[str]
    terms: Sequence[tuple[int, Sequence[tuple[str, int]]]]

    def __str__(self) -> str:
        """
        >>> str(Arrow(["a", "b"], [(-1, [("a", 2), ("b", 1)]), (3, [("b", 1)]), (-1, [])]))
        '(a, b) -> -a^2*b + 3*b - 1'
        """
        terms = []
        for coefficient, monomial in self.terms:
            powers = [maple_name(name) + (f"^{n}" if n > 1 else "") for name, n in monomial]
            number = [] if powers and abs(coefficient) == 1 else [str(abs(coefficient))]
            terms.append(_Text("-" * (coefficient < 0) + "*".join([*number, *powers])))
        return _arrow(list(map(maple_name, self.names)), _in_order(terms)).text


def _arrow(names: Sequence[str], body: _Text) -> _Text:
    head = names[0] if len(names) == 1 else f"({', '.join(names)})"
    return _Text(f"{head} -> {body.text}", _Level.ARROW)


def to_maple(value: object) -> str:
    """Maple text for an expression or relation, or for a string, list, set or mapping (a table) of them.

    >>> X, Y = sympy.Symbol("X"), sympy.Function("Y")
    >>> to_maple(sympy.Eq(Y(X).diff(X, 2), 6 * Y(X) ** 2 + X))
    'diff(Y(X),X,X) = 6*Y(X)^2 + X'
    >>> to_maple({"h": sympy.Lambda(X, 1 / sympy.sqrt(1 - X))})
    'table(["h" = (X -> 1/sqrt(1 - X))])'
    """
    return _of_an_expression(value) if isinstance(value, sympy.Basic) else _Printer({}).value(value).text


@lru_cache(256, typed=True)
def _of_an_expression(expression: sympy.Basic) -> str:
    """An answer is printed again each time that it grows."""
    return _Printer({}).value(expression).text


def to_operand(value: object) -> str:
    """The same, in brackets if it could not stand on one side of an equation without them."""
    return _Printer({}).value(value).within(_Level.SUM)


def to_display(
    value: object, unknown: sympy.Expr | tuple[sympy.Expr, ...] | None = None, bare: Iterable[str] = ()
) -> str:
    """The same for people: each `unknown` and its derivatives with primes, and `bare` names without backquotes.

    >>> t, u = sympy.Symbol("t"), sympy.Function("u")
    >>> to_display(u(t).diff(t) ** 2 / u(t), u(t))
    "u'^2/u"
    """
    printer = _Printer({})
    names = {sympy.Symbol(name): _Text(name, degrees=(0, 0, 0, 1), rank=_NAME) for name in bare}
    for call in () if unknown is None else unknown if isinstance(unknown, tuple) else (unknown,):
        for order in range(_MOST_PRIMES + 1):
            derivative = sympy.Derivative(call, (call.args[0], order))
            names[derivative] = printer.value(derivative)._replace(text=maple_name(call.name) + "'" * order)
    return _Printer(names).value(value).text


def _in_natural_order(text: str) -> str:
    """A key by which the step at 5 comes before that at 10."""
    return _STEP.sub(lambda found: found[0].zfill(9), text.lstrip("-"))


class _Printer:
    def __init__(self, names: Mapping[sympy.Basic, _Text]) -> None:
        self._names = dict(names)
        self._known = {**_CONSTANTS, **names}

    def value(self, value: object) -> _Text:
        if isinstance(value, str):
            return _Text(maple_string(value))
        if isinstance(value, Arrow):
            return _Text(str(value), _Level.ARROW)
        if isinstance(value, Mapping):
            entries = (f"{self.value(key).text} = {self.value(item).within(_Level.SUM)}" for key, item in value.items())
            return _Text(f"table([{', '.join(entries)}])")
        if isinstance(value, list | tuple | sympy.Tuple):
            return _Text(f"[{self._listed(value)}]")
        if isinstance(value, set | frozenset | sympy.FiniteSet):
            return _Text(f"{{{', '.join(sorted(self.value(item).text for item in value))}}}")
        if isinstance(value, bool):
            return _Text(str(value).lower())
        if isinstance(value, int | float):
            return self._number(sympy.Number(value))
        if not isinstance(value, sympy.Basic):
            raise TypeError(f"a {type(value).__name__} has no Maple text")
        return self._print(value)

    def _listed(self, items: Iterable[object]) -> str:
        return ", ".join(self.value(item).text for item in items)

    def _print(self, node: sympy.Basic) -> _Text:
        if (text := self._known.get(node)) is None:
            text = self._known[node] = self._arithmetic(node) or self._construct(node)
        return text

    def _arithmetic(self, node: sympy.Basic) -> _Text | None:
        if node.is_Number:
            return self._number(node)
        if isinstance(node, sympy.Symbol):
            name = f"_{node.name}_{node.dummy_index}" if node.is_Dummy else node.name
            if _CONSTANT.fullmatch(name):
                return _Text(name, degrees=(0, 0, 0, 2**-8))
            return _Text(maple_name(name), degrees=(0, 0, 0, 1), rank=_NAME)
        if node.is_Add:
            return self._sum(node.args)
        if node.is_Mul or node.is_Pow:
            return self._product(sympy.Mul.make_args(node))
        return None

    def _construct(self, node: sympy.Basic) -> _Text:
        match node:
            case jet.Arbitrary():
                return self._applied(node.function_name, node.arguments, node.orders)
            case AppliedUndef():
                return self._applied(node.name, node.args, ())
            case sympy.Derivative():
                return self._derivative(node, {})
            case sympy.Subs():
                return self._evaluated(node)
            case sympy.Integral() | sympy.Sum():
                return self._bounded(node)
            case Ascending():
                return _in_order([self._term(*term) for term in node.args])
            case Remainder():
                return _Text(f"O({self._print(node.args[0]).text})")
            case Root():
                return _Text(f"RootOf({self._print(node.polynomial).text})", rank=_FUNCTION)
            case RealRoot():
                low, high = (self._print(sympy.Float(end, 15)).text for end in (node.low, node.high))
                return _Text(f"RootOf({self._print(node.function).text}, {low} .. {high})", rank=_FUNCTION)
            case RootPart():
                whole = f"RootOf({self._listed([node.polynomial, near := node.approximation])})"
                return _Text(
                    whole if near.is_Float else f"{'Im' if node.is_imaginary else 'Re'}({whole})", rank=_FUNCTION
                )
            case sympy.RootSum():
                term, name, root = map(self._print, (node.fun.expr, *node.fun.variables, Root(node.poly.as_expr(Z))))
                return _Text(f"sum({term.text}, {name.text} = {root.text})", rank=_FUNCTION)
            case sympy.CRootOf():
                # Maple numbers roots in another order, so the root is selected by its value.
                return _Text(f"RootOf({self._listed([node.poly.as_expr(Z), node.evalf(20)])})")
            case sympy.Lambda():
                inner, names = self._binding(node.variables, node.expr, [symbol.name for symbol in node.variables])
                return _arrow(names, inner.value(node.expr))
            case sympy.Indexed():
                return _Text(f"{maple_name(node.base.name)}[{self._listed(node.indices)}]", rank=_NAME)
            case sympy.Eq() | sympy.Ne() if isinstance(node.lhs, sympy.frac) and node.rhs == 0:
                # Maple's frac differs from SymPy's at negative numbers, but is zero at the same ones.
                whole = f"frac({self._print(node.lhs.args[0]).text})"
                return _Text(f"{whole} {_RELATIONS[node.rel_op]} 0", _Level.RELATION)
            case Relational():
                left, right = (self.value(side).within(_Level.SUM) for side in node.args)
                return _Text(f"{left} {_RELATIONS.get(node.rel_op, node.rel_op)} {right}", _Level.RELATION)
            case sympy.And() | sympy.Or():
                # Maple would decide `a = 0 or b = 0` at once, as false. These forms wait for values.
                return _Text(f"{type(node).__name__}({self._listed(node.args)})", rank=_FUNCTION)
            case sympy.Not():
                return _Text(f"not {self._print(node.args[0]).within(_Level.RELATION)}", _Level.LOGIC)
        return self._print(in_maple_terms(node))._replace(degrees=(0, 0, 0, 0.5), rank=_FUNCTION)

    def _number(self, number: sympy.Number) -> _Text:
        text = str(Fraction(number.p, number.q)) if number.is_Rational else sympy.sstr(number, full_prec=False)
        if text.startswith("-"):
            return _Text(text, _Level.SUM)
        return _Text(text, _Level.PRODUCT if "/" in text else _Level.ATOM)

    def _sum(self, terms: Sequence[sympy.Expr]) -> _Text:
        texts = sorted(
            map(self._print, terms), key=lambda term: ([-n for n in term.degrees], _in_natural_order(term.text))
        )
        degrees = texts[0].degrees
        multiples = sorted((term for term in texts if _MULTIPLE.match(term.text)), key=lambda term: term.text)
        if len({term.text.partition("*")[0] for term in multiples}) > 1:
            texts = [*multiples, *(term for term in texts if term not in multiples)]
        texts.sort(key=lambda term: "(_C1*" not in term.text or "_C2*" not in term.text)
        if any(term.degrees[3] <= 0 and term.text.strip("-/0123456789") for term in texts):
            texts.sort(key=lambda term: bool(_CONSTANT.fullmatch(term.text)))
        first = texts.pop(next((at for at, term in enumerate(texts) if term.text[0] != "-"), 0))
        return _in_order([first, *texts])._replace(degrees=degrees)

    def _term(self, *factors: sympy.Expr) -> _Text:
        """A term of a series. Its last factor, a power or another series, is written last."""
        *front, last = factors
        if last != 1 and not (last.is_Pow and last.exp.is_negative):
            self._known[slot := sympy.Dummy()] = self._print(last)._replace(rank=sys.maxsize)
            last = slot
        parts = [part for factor in (*front, last) for part in sympy.Mul.make_args(factor)]
        return self._product(parts)

    def _product(self, factors: Sequence[sympy.Expr]) -> _Text:
        above: list[_Text] = []
        below: list[_Text] = []
        sign = 1
        for factor in factors:
            if factor.is_Rational:
                sign *= -1 if factor.p < 0 else 1
                if abs(factor.p) != 1:
                    above.append(_Text(str(abs(factor.p)), rank=-1))
                if factor.q != 1:
                    below.append(_Text(str(factor.q), rank=-1))
            elif factor.is_Float:
                sign *= -1 if factor < 0 else 1
                above.append(self._number(abs(factor))._replace(rank=-1))
            elif not factor.is_Pow:
                above.append(self._print(factor))
            elif factor.exp.is_Rational and factor.exp.p < 0:
                below.append(self._power(factor.base, -factor.exp))
            else:
                above.append(self._power(factor.base, factor.exp))
        if len(above) == 1 and not below and sign > 0:
            return above[0]
        text = _joined(above) or "1"
        if below:
            text += f"/({_joined(below)})" if len(below) > 1 else f"/{_joined(below)}"
        degrees = tuple(
            sum(factor.degrees[at] for factor in above) - sum(factor.degrees[at] for factor in below) for at in range(4)
        )
        return _Text(f"-{text}", _Level.SUM, degrees) if sign < 0 else _Text(text, _Level.PRODUCT, degrees)

    def _power(self, base: sympy.Expr, exponent: sympy.Expr) -> _Text:
        inner = self._print(base)
        if exponent is sympy.S.One:
            return inner
        scale = exponent.p / exponent.q if exponent.is_Rational and abs(exponent.p) < 2**53 else 2
        degrees = tuple(scale * degree for degree in inner.degrees)
        if exponent is sympy.S.Half:
            return _Text(f"sqrt({inner.text})", _Level.ATOM, degrees, inner.rank)
        text = f"{inner.within(_Level.ATOM)}^{self._print(exponent).within(_Level.ATOM)}"
        return _Text(text, _Level.POWER, degrees, inner.rank)

    def _applied(self, name: str, arguments: Sequence[sympy.Basic], orders: Sequence[int]) -> _Text:
        """An undefined function with `orders[i]` derivatives in its i-th argument."""
        name, listed, order = maple_name(name), self._listed(arguments), sum(orders)
        slots = [at for at, count in enumerate(orders) for _ in range(count)]
        if not slots:
            text = f"{name}({listed})"
        elif all(arguments[at].is_Symbol and sum(other.has(arguments[at]) for other in arguments) == 1 for at in slots):
            text = f"diff({name}({listed}),{','.join(self._print(arguments[at]).text for at in slots)})"
        elif len(arguments) > 1:
            text = f"D[{','.join(str(at + 1) for at in slots)}]({name})({listed})"
        else:
            text = f"D({name})({listed})" if order == 1 else f"(D@@{order})({name})({listed})"
        if order == 0:
            degrees = (0, 0, 1, 0)
        elif order == 1:
            degrees = (0, 1, 0, 0)
        else:
            degrees = (order - 1, 0, 0, 0)
        return _Text(text, degrees=degrees, rank=_UNDEFINED + order)

    def _derivative(self, node: sympy.Derivative, point: Mapping[sympy.Basic, sympy.Expr]) -> _Text:
        if _is_partial(node):
            counts = dict(node.variable_count)
            arguments = [argument.xreplace(point) for argument in node.expr.args]
            return self._applied(node.expr.name, arguments, [int(counts.get(slot, 0)) for slot in node.expr.args])
        variables = (
            self._print(variable).text + ("" if count == 1 else f"${self._print(count).within(_Level.ATOM)}")
            for variable, count in node.variable_count
        )
        return _Text(f"diff({self._print(node.expr).text},{','.join(variables)})", rank=_UNDEFINED)

    def _evaluated(self, node: sympy.Subs) -> _Text:
        if isinstance(node.expr, sympy.Derivative) and _is_partial(node.expr):
            return self._derivative(node.expr, dict(zip(node.variables, node.point, strict=True)))
        inner, names = self._binding(node.variables, node.expr)
        point = (f"{name} = {self._print(value).text}" for name, value in zip(names, node.point, strict=True))
        return _Text(f"eval({inner.value(node.expr).text}, [{', '.join(point)}])", rank=_FUNCTION)

    def _bounded(self, node: sympy.Integral | sympy.Sum) -> _Text:
        *others, (variable, *ends) = node.limits
        if isinstance(node, sympy.Sum):
            head = "Sum"
        elif len(ends) == 1:
            head = "Intat"
        else:
            head = "Int"
        body = node.func(node.function, *others) if others else node.function
        if not ends:
            return _Text(f"{head}({self._listed([body, variable])})", rank=_FUNCTION)
        inner, (name,) = self._binding([variable], body)
        span = " .. ".join(self._print(end).text for end in ends)
        return _Text(f"{head}({inner.value(body).text}, {name} = {span})", rank=_FUNCTION)

    def _binding(
        self, variables: Sequence[sympy.Symbol], body: sympy.Basic, wanted: Sequence[str] = ()
    ) -> tuple[_Printer, list[str]]:
        """A printer for `body` in which the bound `variables` have names that capture nothing."""
        taken = {self._print(symbol).text for symbol in body.free_symbols - set(variables)}
        calls = body.atoms(AppliedUndef, jet.Arbitrary)
        taken |= {call.function_name if isinstance(call, jet.Arbitrary) else call.name for call in calls}
        names = {}
        for variable, own in itertools.zip_longest(variables, wanted):
            first = [maple_name(variable.name)] if own or not variable.is_Dummy else []
            spare = itertools.chain(first, ("_a", "_b", "_c"), (f"_a{n}" for n in itertools.count(1)))
            name = next(name for name in spare if name not in taken)
            taken.add(name)
            names[variable] = _Text(name, degrees=(0, 0, 0, 1), rank=_BOUND if name[0] == "_" else _NAME)
        return _Printer(self._names | names), [name.text for name in names.values()]


def _in_order(terms: Sequence[_Text]) -> _Text:
    rest = (f" - {term.text[1:]}" if term.text[0] == "-" else f" + {term.text}" for term in terms[1:])
    return _Text(terms[0].text + "".join(rest), _Level.SUM, rank=_BRACKET)


def _joined(factors: list[_Text]) -> str:
    factors.sort(key=lambda factor: (factor.rank, factor.text))
    return "*".join(factor.within(_Level.POWER) for factor in factors)


def _is_partial(node: sympy.Derivative) -> bool:
    """Whether an undefined function is differentiated in its own argument slots."""
    return isinstance(node.expr, AppliedUndef) and all(
        count.is_Integer and variable in node.expr.args and sum(slot.has(variable) for slot in node.expr.args) == 1
        for variable, count in node.variable_count
    )
