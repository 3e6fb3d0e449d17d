"""Answers as frozen records of SymPy objects, in the user's own names. The formats read these."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

import sympy

Status = Literal["matched", "solved", "answered", "no_match", "undecided", "timeout", "error"]
SignatureIndex = tuple[tuple[int, ...], tuple[int, ...], int]
Interval = tuple[sympy.Expr | None, sympy.Expr | None]
Multiplicity = Literal["one", "several", "family"]
V = TypeVar("V")
STATUS_ORDER = ("matched", "solved", "answered", "undecided", "no_match")
"""Of several branches, the one with the earliest status speaks for all."""


class Values(Mapping[str, V]):
    """A read-only mapping from names that can be hashed and pickled."""

    def __init__(self, values: Mapping[str, V]) -> None:
        self._values = dict(values)

    def __getitem__(self, name: str) -> V:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)


@dataclass(frozen=True)
class Input:
    """An equation as it was understood: the derivative of this `order` equals `rhs`.

    One of higher degree in it has several `branches`, of which `rhs` is one, and `equation` is not solved for it.
    `number` counts from 1 where the text held several equations, and `line` is set where all were asked for.
    """

    independent: sympy.Symbol
    dependent: sympy.FunctionClass
    rhs: sympy.Expr
    equation: sympy.Eq
    branches: tuple[sympy.Expr, ...] = ()
    name: str | None = None
    number: int | None = None
    warnings: tuple[str, ...] = ()
    initial_values: tuple[sympy.Eq, ...] = ()
    assumptions: tuple[sympy.Rel, ...] = ()
    line: int | None = None
    order: int = 2
    unknowns: tuple[sympy.Expr, ...] = ()
    equations: tuple[sympy.Eq, ...] = ()
    """These two are given for a system. `dependent`, `order`, `rhs` and `equation` are then those of its first."""

    @property
    def unknown(self) -> sympy.Expr:
        return self.dependent(self.independent)

    @property
    def all_unknowns(self) -> tuple[sympy.Expr, ...]:
        return self.unknowns or (self.unknown,)

    @property
    def solved(self) -> sympy.Eq:
        """The highest derivative = `rhs`."""
        return sympy.Eq(sympy.Derivative(self.unknown, (self.independent, self.order)), self.rhs, evaluate=False)


@dataclass(frozen=True)
class Symmetry:
    """The signature index ((d1, d3, d5), (d2, d4, d6), d7) of y'' = `input.rhs`, and its adapted groupoids.

    `generators` are the point symmetries (ξ, η) that were found in closed form: d7 of them, or fewer.
    """

    input: Input
    signature: SignatureIndex
    adapted: tuple[int, ...]
    generators: tuple[tuple[sympy.Expr, sympy.Expr], ...] = ()
    branches: tuple[Symmetry, ...] = ()


@dataclass(frozen=True)
class MatchedTarget:
    """A dictionary's `equation` for Y(X), and the values that its parameters and arbitrary functions take."""

    id: str
    name: str
    equation: sympy.Eq
    parameters: Mapping[str, sympy.Expr]
    functions: Mapping[str, sympy.Lambda]
    is_own: bool = False
    generic: bool = False
    """Whether it is a family whose arbitrary functions merely soak up the equation."""


@dataclass(frozen=True)
class Reduction:
    """A first-order `equation`, and its `variables` in terms of the input's."""

    equation: sympy.Eq
    variables: Mapping[str, sympy.Expr]


@dataclass(frozen=True)
class Linearisation:
    """`solution` gives the unknown by the general solution of the `equations`. Taken in turn, each is linear."""

    solution: sympy.Eq
    equations: tuple[sympy.Eq, ...]


@dataclass(frozen=True)
class Transcendent:
    """`solution` gives the unknown by the general solution of Painlevé's `equation`.

    That is the equation at the address `reference`, with these values of its `parameters` there.
    """

    name: str
    solution: sympy.Eq
    equation: sympy.Eq
    parameters: Mapping[str, sympy.Expr]
    reference: str


@dataclass(frozen=True)
class SpecialCase:
    """The answer for values of the parameters that the general one excludes. The fields are as in a `Result`."""

    conditions: tuple[sympy.Rel, ...]
    solutions: tuple[sympy.Eq, ...] = ()
    checked: Literal["exact", "numeric"] | None = None
    local: bool = False
    interval: Interval | None = None
    solvable: Literal[False] | None = None
    target: MatchedTarget | None = None
    transformation: Mapping[str, sympy.Expr] | None = None
    parametric: tuple[tuple[sympy.Eq, sympy.Eq], ...] = ()


@dataclass(frozen=True)
class Gauge:
    """Each solution Y of the `target` gives one, r0·Y(X) + r1·Y'(X), of the input's homogeneous part."""

    target: MatchedTarget
    X: sympy.Expr
    r0: sympy.Expr
    r1: sympy.Expr


@dataclass(frozen=True)
class Eigenvalues:
    """The values of `parameter` for which a homogeneous problem has a solution other than 0.

    `first` are the lowest, ascending. `formula` gives them all, for `index` = `start`, `start` + 1, …; or else they
    solve `equation`. All this needs the `conditions`.
    """

    parameter: sympy.Symbol
    first: tuple[sympy.Expr, ...]
    formula: sympy.Expr | None = None
    index: sympy.Symbol | None = None
    start: int | None = None
    equation: sympy.Eq | None = None
    eigenfunction: sympy.Eq | None = None
    conditions: tuple[sympy.Rel, ...] = ()
    remark: str = ""


@dataclass(frozen=True)
class Result:
    """The answer for one equation. The fields are those of the JSON record.

    With several `branches`, `solutions` are those of them all, and the other fields those of the first matched one.
    The solutions meet the input's initial values if they are `fitted`. If they are `local`, some hold only in a region,
    whose ends `interval` may give.
    """

    status: Status
    input: Input | None = None
    signature: SignatureIndex | None = None
    target: MatchedTarget | None = None
    groupoid: int | None = None
    transformation: Mapping[str, sympy.Expr] | None = None
    verified: Literal["exact"] | None = None
    conditions: tuple[sympy.Rel, ...] = ()
    equivalents: tuple[str, ...] = ()
    solutions: tuple[sympy.Eq, ...] = ()
    groupoids: tuple[int, ...] = ()
    message: str = ""
    line: int | None = None
    column: int | None = None
    branches: tuple[Result, ...] = ()
    seconds: float = 0.0
    fitted: bool = False
    local: bool = False
    reduction: Reduction | None = None
    transcendent: Transcendent | None = None
    steps: tuple[tuple[str, str], ...] = ()
    method: str = ""
    checked: Literal["exact", "numeric"] | None = None
    solution_conditions: tuple[sympy.Rel, ...] = ()
    """Those of the `conditions` that the solutions need, and the map does not."""
    interval: Interval | None = None
    singular: tuple[sympy.Eq, ...] = ()
    special_cases: tuple[SpecialCase, ...] = ()
    solvable: Literal[False] | None = None
    incomplete: tuple[str, ...] = ()
    multiplicity: Multiplicity | None = None
    """How many solutions meet the conditions, where that is known and there are some."""
    eigenvalues: Eigenvalues | None = None
    series: sympy.Eq | tuple[sympy.Eq, ...] | None = None
    """For a system, one for each unknown."""
    values: tuple[Mapping[str, sympy.Expr], ...] = ()
    numeric: tuple[Callable[..., Any], ...] = ()
    """Each numerical solution, as a function of numbers and of arrays."""
    remarks: tuple[str, ...] = ()
    parametric: tuple[tuple[sympy.Eq, sympy.Eq], ...] = ()
    """Solutions as x(_T) and y(_T)."""
    classes: tuple[str, ...] = ()
    """What kinds of equation it is, in the words of Maple's odeadvisor."""
    gauge: Gauge | None = None
    liouvillian: Literal[False] | None = None
    """False if it is proved that the homogeneous part of a linear equation has no Liouvillian solution."""
    linearisation: Linearisation | None = None

    @property
    def map_conditions(self) -> tuple[sympy.Rel, ...]:
        return tuple(condition for condition in self.conditions if condition not in self.solution_conditions)


@dataclass(frozen=True)
class Comparison:
    """Whether `input` can be carried to `target`. Each of the `transformations` is proved."""

    status: Status
    input: Input
    target: Input
    groupoid: int
    signatures: tuple[SignatureIndex, ...]
    transformations: tuple[Mapping[str, sympy.Expr], ...] = ()
    conditions: tuple[sympy.Rel, ...] = ()
    message: str = ""
    seconds: float = 0.0

    @property
    def transformation(self) -> Mapping[str, sympy.Expr] | None:
        """The simplest map."""
        return next(iter(self.transformations), None)

    @property
    def verified(self) -> Literal["exact"] | None:
        return "exact" if self.transformations else None


@dataclass(frozen=True)
class Invariants:
    """The invariants of `input` under a groupoid, and their weights, by name."""

    input: Input
    groupoid: int
    values: Mapping[str, sympy.Expr]
    weights: Mapping[str, tuple[int, int]]


@dataclass(frozen=True)
class Elimination:
    """The conditions on f(x, y, p) for y'' = f to be `target`, and the equations for X(x, y, p) and Y(x, y, p)."""

    target: Input
    groupoid: int
    conditions: tuple[sympy.Eq, ...]
    transformation: tuple[sympy.Eq, ...]


@dataclass(frozen=True)
class Check:
    """Whether `candidate` solves `input`. Each of the `residuals` is what an equation has for 0, as in Maple's odetest.

    `unmet` are the conditions that fail. As a truth value, it says whether the candidate is a solution.
    """

    status: Literal["proved", "numeric", "local", "refuted", "undecided"]
    input: Input
    candidate: tuple[sympy.Eq, ...]
    residuals: tuple[sympy.Expr, ...]
    unmet: tuple[sympy.Eq, ...] = ()

    def __bool__(self) -> bool:
        return self.status in ("proved", "numeric")


Report = Check | Comparison | Invariants | Elimination
