"""What is known of the table's targets beforehand: solutions of the linear ones, and Painlevé's standard forms."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy

from odebridge.core.symbolic.jet import JetSymbol
from odebridge.core.table.entry import Entry


@dataclass(frozen=True)
class Gauge:
    """The solutions are r0·F(z) + r1·F'(z), where F solves the `target` with these `parameters`, and F' is dF/dz."""

    target: str
    parameters: Mapping[str, sympy.Expr]
    z: sympy.Expr
    r0: sympy.Expr
    r1: sympy.Expr

    def times(self, factor: sympy.Expr) -> Gauge:
        return replace(self, r0=factor * self.r0, r1=factor * self.r1)


@dataclass(frozen=True)
class Basis:
    """Two solutions of a linear equation in x, and their Wronskian."""

    first: sympy.Expr
    second: sympy.Expr
    wronskian: sympy.Expr
    gauge: Gauge | None = None

    @property
    def pair(self) -> tuple[sympy.Expr, sympy.Expr]:
        return self.first, self.second


@dataclass(frozen=True)
class Standard:
    """The address of a transcendent's equation in the DLMF, and its parameters there in terms of the target's."""

    reference: str
    parameters: Mapping[str, sympy.Expr]


@dataclass(frozen=True)
class AbelClass:
    """An Abel equation y' = `slope`, with one parameter at most, and forms of its first integral."""

    slope: sympy.Expr
    integrals: tuple[sympy.Expr, ...]

    @property
    def parameter(self) -> sympy.Symbol | None:
        return next((name for name in self.slope.free_symbols if not isinstance(name, JetSymbol)), None)


@dataclass(frozen=True, eq=False)
class Library:
    """The functions read their data, by id. Of several bases, the parameters decide which is best."""

    table: Sequence[Entry]
    bases: Callable[[], Mapping[str, Sequence[Basis]]]
    transcendents: Callable[[], Mapping[str, Standard]]
    abel: Callable[[], Mapping[str, AbelClass]] = dict

    def entries(self, ids: Collection[str]) -> list[Entry]:
        return [entry for entry in self.table if entry.id in ids and not entry.is_own]
