"""The symbols in which the core writes every equation, whatever the user called them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import sympy
from sympy.core.symbol import Str


class JetSymbol(sympy.Symbol):
    """A coordinate of the jet space. It never equals a user's symbol of the same name."""


class Given(sympy.Symbol):
    """A constant in a target that is not to be solved for: it is the input's symbol of the same name."""


def given(expression: sympy.Expr) -> sympy.Expr:
    symbols = (symbol for symbol in expression.free_symbols if not isinstance(symbol, JetSymbol))
    return expression.xreplace({symbol: Given(symbol.name, **symbol.assumptions0) for symbol in symbols})


x, y, p, q = (JetSymbol(name) for name in "xypq")


def derivative(order: int, unknown: int = 0) -> JetSymbol:
    """The coordinate for a derivative of the unknown with this number.

    >>> derivative(1), derivative(3), derivative(0, unknown=1)
    (p, y0_3, y1_0)
    """
    return (y, p, q)[order] if unknown == 0 and order < 3 else JetSymbol(f"y{unknown}_{order}")


def place(symbol: sympy.Basic) -> tuple[int, int] | None:
    """The order and the unknown for which `derivative` gives this symbol, if it does."""
    if not isinstance(symbol, JetSymbol) or symbol.name == "x":
        return None
    if symbol.name in "ypq":
        return "ypq".index(symbol.name), 0
    found = re.fullmatch(r"y(\d+)_(\d+)", symbol.name)
    return (int(found[2]), int(found[1])) if found else None


class Arbitrary(sympy.Function):
    """An unspecified function, or one of its partial derivatives, applied to arguments.

    >>> h = Arbitrary.of("h", [x * y])
    >>> h.diff(x) == y * Arbitrary.of("h", [x * y], [1])
    True
    """

    @classmethod
    def of(cls, name: str, arguments: Sequence[sympy.Expr], orders: Sequence[int] | None = None) -> Arbitrary:
        """`orders[i]` is the number of derivatives in the i-th argument."""
        return cls(Str(name), sympy.Tuple(*(orders or [0] * len(arguments))), *arguments)

    @property
    def function_name(self) -> str:
        return str(self.args[0].name)

    @property
    def orders(self) -> tuple[int, ...]:
        return tuple(map(int, self.args[1]))

    @property
    def arguments(self) -> tuple[sympy.Expr, ...]:
        return tuple(self.args[2:])

    def partial(self, slot: int) -> Arbitrary:
        return Arbitrary.of(self.function_name, self.arguments, [n + (at == slot) for at, n in enumerate(self.orders)])

    def _eval_derivative(self, symbol: sympy.Symbol) -> sympy.Expr:
        return sympy.Add(*(self.partial(slot) * argument.diff(symbol) for slot, argument in enumerate(self.arguments)))

    def _eval_is_commutative(self) -> bool:
        return True

    def _eval_evalf(self, precision: int) -> None:
        return None


class Value(sympy.Function):
    """A derivative of an unknown at a point. Conditions are expressions in these that equal zero."""

    nargs = 3

    @classmethod
    def of(cls, point: sympy.Expr, order: int, unknown: int = 0) -> Value:
        return cls(point, order, unknown)

    @property
    def unknown(self) -> int:
        return int(self.args[2])

    @property
    def coordinate(self) -> JetSymbol:
        return derivative(self.order, self.unknown)

    @property
    def point(self) -> sympy.Expr:
        return self.args[0]

    @property
    def order(self) -> int:
        return int(self.args[1])

    def _eval_evalf(self, precision: int) -> None:
        return None


def with_functions(expression: sympy.Expr, functions: Mapping[str, sympy.Lambda]) -> sympy.Expr:
    """The expression with some of its arbitrary functions given."""

    def applied(call: Arbitrary) -> sympy.Expr:
        function = functions[call.function_name]
        body = function.expr
        for variable, order in zip(function.variables, call.orders, strict=True):
            body = body.diff(variable, order)
        return body.xreplace(dict(zip(function.variables, call.arguments, strict=True)))

    if not functions:
        return expression
    return expression.replace(lambda node: isinstance(node, Arbitrary) and node.function_name in functions, applied)
