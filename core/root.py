"""Maple's RootOf."""

from __future__ import annotations

from typing import Any

import sympy

Z = sympy.Symbol("_Z")
"""The symbol that a `Root` binds."""


class Root(sympy.Expr):
    """An unspecified zero, in `Z`, of its one argument: as a rule an irreducible polynomial.

    >>> x = sympy.Symbol("x")
    >>> root = Root(Z**5 + Z - x)
    >>> root.diff(x) == 1 / (5 * root**4 + 1)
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
