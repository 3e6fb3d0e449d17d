"""The two kinds of formula that a table stores. Both are plain data, and are decoded on first use."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import sympy

from odebridge.core.errors import TableError, UnsupportedError
from odebridge.core.special.catalogue import OWN, PRIMITIVES
from odebridge.core.symbolic import jet

Monomial = tuple[tuple[str, int], ...]
Tree = int | str | tuple["Tree", ...]

_FUNCTIONS = "exp log Abs sign sin cos tan cot sec csc sinh cosh tanh coth sech csch"
_FUNCTIONS += " asin acos atan asinh acosh atanh"
_HEADS: Mapping[str, Callable[..., sympy.Expr]] = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "^": sympy.Pow,
    "/": sympy.Rational,
    **{name: getattr(sympy, name) for name in _FUNCTIONS.split()},
    **{function.__name__: function for function in PRIMITIVES},
    "LegendreP": OWN["LegendreP"].function,
    "LegendreQ": OWN["LegendreQ"].function,
}
_HEAD_NAMES = {head: name for name, head in _HEADS.items()}
_ATOMS = {"%I": sympy.I, "%Pi": sympy.pi, "%E": sympy.E, "%x": jet.x, "%y": jet.y, "%p": jet.p, "%q": jet.q}
_ATOM_NAMES = {atom: name for name, atom in _ATOMS.items()}


@dataclass(frozen=True)
class Polynomial:
    """An integer polynomial in named invariants, such as `3*I1;2^2 + -1*I1*t1`.

    >>> Polynomial.of([(3, (("I1;2", 2),)), (-1, ())]).terms
    ((3, (('I1;2', 2),)), (-1, ()))
    """

    text: str

    @classmethod
    def of(cls, terms: Iterable[tuple[int, Monomial]]) -> Polynomial:
        return cls(
            " + ".join(
                "*".join([str(coefficient), *(name if n == 1 else f"{name}^{n}" for name, n in monomial)])
                for coefficient, monomial in terms
            )
        )

    @cached_property
    def terms(self) -> tuple[tuple[int, Monomial], ...]:
        terms = [term.split("*") for term in self.text.split(" + ")]
        try:
            return tuple([(int(term[0]), tuple(map(_factor, term[1:]))) for term in terms])
        except ValueError as error:
            raise TableError(f"the dictionary holds a damaged polynomial: {self.text[:40]}") from error

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for _, monomial in self.terms for name, _ in monomial))

    @cached_property
    def stems(self) -> tuple[str, ...]:
        """The names without their derivations."""
        return tuple(dict.fromkeys(name.partition(";")[0] for name in self.names))

    def renamed(self, old: str, new: str) -> Polynomial:
        return Polynomial.of((c, tuple((new if name == old else name, n) for name, n in m)) for c, m in self.terms)

    def coefficients(self, unknown: str) -> list[Polynomial]:
        """The coefficients of the powers of `unknown`, constant term first."""
        groups: dict[int, list[tuple[int, Monomial]]] = {}
        for coefficient, monomial in self.terms:
            rest = dict(monomial)
            groups.setdefault(rest.pop(unknown, 0), []).append((coefficient, tuple(rest.items())))
        return [Polynomial.of(groups.get(power, [(0, ())])) for power in range(max(groups) + 1)]

    @cached_property
    def expression(self) -> sympy.Expr:
        return sympy.Add(*(sympy.Mul(c, *(sympy.Symbol(name) ** n for name, n in m)) for c, m in self.terms))


@lru_cache(maxsize=2**14)
def _factor(text: str) -> tuple[str, int]:
    name, _, n = text.partition("^")
    return name, int(n or 1)


@dataclass(frozen=True)
class Formula:
    """An expression as a tree in prefix form. Decoding it calls only the constructors listed here."""

    tree: Tree

    @classmethod
    def of(cls, expression: sympy.Expr | int) -> Formula:
        return cls(expression if isinstance(expression, int) else _encode(expression))

    @cached_property
    def expression(self) -> sympy.Expr:
        try:
            return _decode(self.tree)
        except (KeyError, TypeError, ValueError) as error:
            raise TableError(f"the dictionary holds a damaged formula: {str(self.tree)[:40]}") from error

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(
            sorted(symbol.name for symbol in self.expression.free_symbols if not isinstance(symbol, jet.Given))
        )


def _encode(expression: sympy.Expr) -> Tree:
    if expression in _ATOM_NAMES:
        return _ATOM_NAMES[expression]
    if expression.is_Rational:
        return int(expression) if expression.is_Integer else ("/", int(expression.p), int(expression.q))
    if isinstance(expression, jet.Given):
        return ("given", str(expression.name))
    if expression.is_Symbol:
        return str(expression.name)
    if isinstance(expression, jet.Arbitrary):
        return ("apply", expression.function_name, expression.orders, *map(_encode, expression.arguments))
    if expression.func not in _HEAD_NAMES:
        raise UnsupportedError(f"a dictionary cannot hold the function {expression.func.__name__}")
    return (_HEAD_NAMES[expression.func], *map(_encode, expression.args))


def _decode(tree: Any) -> sympy.Expr:
    if isinstance(tree, int):
        return sympy.Integer(tree)
    if isinstance(tree, str):
        return _ATOMS[tree] if tree in _ATOMS else sympy.Symbol(tree)
    head, *rest = tree
    if head == "given":
        return jet.Given(str(rest[0]))
    if head == "apply":
        return jet.Arbitrary.of(str(rest[0]), list(map(_decode, rest[2:])), list(map(int, rest[1])))
    return _HEADS[head](*map(_decode, rest))
