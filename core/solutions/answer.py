"""What the solver answers for one branch of a problem, and how answers are ranked."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import sympy

from odebridge.core.expressions.absorption import length
from odebridge.core.proof.reductions import Reduction
from odebridge.core.proof.solution import Solution
from odebridge.core.root import Root
from odebridge.core.solutions.indirect import Linearisation
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import Relation
from odebridge.core.table.library import Gauge

W = "_transcendent"
"""The name of the arbitrary function that stands for one."""
_AN_INTEGRAL, _A_ROOT, _IMPLICIT, _PARAMETRIC, _LOCAL, _STRAYING = 30, 45, 10, 15, 8, 25
"""What each adds to the length of an answer."""
_GOOD = 70


@dataclass(frozen=True)
class Transcendent:
    """`relation` holds for every solution `W` of y'' = `f`, which is the equation at `reference` with `parameters`."""

    name: str
    f: sympy.Expr
    relation: Relation
    parameters: Mapping[str, sympy.Expr]
    reference: str
    conditions: tuple[sympy.Rel, ...] = ()


@dataclass(frozen=True)
class Case:
    """The answer for values of the parameters that the general formula excludes."""

    conditions: tuple[sympy.Rel, ...]
    answer: Answer


@dataclass(frozen=True)
class Answer:
    """The branches of one solution; or, failing that, whatever else is known."""

    solutions: tuple[Solution, ...] = ()
    reduction: Reduction | None = None
    linearisation: Linearisation | None = None
    transcendent: Transcendent | None = None
    is_impossible: bool = False
    """Whether it is proved that no solution meets the conditions."""
    provisos: tuple[sympy.Rel, ...] = ()
    """What these need of the parameters; or the signs that were taken to fit the solutions."""
    multiplicity: Literal["one", "several", "family"] | None = None
    """How many solutions meet the conditions, where that is known."""
    gauge: Gauge | None = None
    """For a linear equation, a proved gauge map from a classical one to its homogeneous part."""
    lacks_liouvillian: bool = False
    """Whether it is proved that the homogeneous part has no Liouvillian solution."""
    findings: tuple[tuple[str, tuple[sympy.Basic, ...]], ...] = ()
    """Sentences on what else is proved, each with the formulas for its `{}` places."""
    singular: tuple[Solution, ...] = ()
    special_cases: tuple[Case, ...] = ()
    view: View | None = field(default=None, compare=False)
    """Where the solutions were found; and what their method knows must not vanish."""
    divisors: tuple[sympy.Expr, ...] = ()

    @property
    def conditions(self) -> tuple[sympy.Rel, ...]:
        own = (condition for solution in (*self.solutions, *self.singular) for condition in solution.conditions)
        return tuple(dict.fromkeys((*self.provisos, *own)))

    @property
    def relations(self) -> list[Relation]:
        return [solution.relation for solution in self.solutions]

    @property
    def is_fitted(self) -> bool:
        return any(solution.is_fitted for solution in self.solutions)

    @property
    def is_trivial(self) -> bool:
        return [tuple(relation) for relation in self.relations] == [(jet.y, 0)]

    @property
    def is_local(self) -> bool:
        return any(found.is_local for found in (*self.solutions, self.linearisation) if found is not None)

    @property
    def cost(self) -> float:
        """How hard the formula is to read and to use."""
        first = self.solutions[0]
        integrals, roots = (sympy.Tuple(*first.relation).atoms(kind) for kind in (sympy.Integral, Root))
        # A root under an integral must be followed along the whole path, which is far harder to use.
        has_buried_root = any(node.function.has(Root) for node in integrals)
        return (
            length(first.relation)
            + _AN_INTEGRAL * sum(len(node.limits) for node in integrals)
            + _A_ROOT * (len(roots) + 2 * has_buried_root)
            + _IMPLICIT * (not first.relation.is_explicit)
            + _PARAMETRIC * first.relation.is_parametric
            + _LOCAL * self.is_local
            + _STRAYING * first.strays
        )

    @property
    def is_closed(self) -> bool:
        first = self.solutions[0]
        return not (first.strays or first.relation.has(sympy.Integral, Root))

    @property
    def is_good(self) -> bool:
        """Whether it is not worth looking for a better one."""
        return self.is_closed and self.cost <= _GOOD
