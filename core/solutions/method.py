"""What a method is, what it is given, and what it yields.

A method may guess a sign or a branch: each candidate is checked against the user's equation in its final form.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from typing import ClassVar

import sympy

from odebridge.core.conditions.start import Start, initial_point, start_of
from odebridge.core.effort.steps import SECONDS_FOR_A_STEP
from odebridge.core.higher_order.lowering import Finding
from odebridge.core.newdsolve.newdsolve import newdsolve
from odebridge.core.proof.reductions import Reduction
from odebridge.core.proof.verdict import Verdict
from odebridge.core.solutions.answer import Answer, Transcendent
from odebridge.core.solutions.indirect import Linearisation
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import Kind, kind_of, orders_of, residuals_of, tops_of, values_of
from odebridge.core.symbolic.problem import Problem
from odebridge.core.symbolic.relation import Relation, Values
from odebridge.core.symbolic.trees import differentiated
from odebridge.core.table.library import Gauge, Library


@dataclass
class Task:
    """A branch `f` of a problem, as in `symbolic.equations`. Only the methods that need its match call `verdict`."""

    problem: Problem
    f: sympy.Expr
    library: Library
    verdict: Callable[[], Verdict]
    best: Answer | None = None
    """The best answer so far."""
    solver: Callable[[Task], Iterator[Answer]] | None = None
    """The driver, for a method that leads to another equation."""
    verdicts: dict[sympy.Basic, Callable[[], Verdict]] = field(default_factory=dict)
    """Those of related equations, so that each is matched once."""
    is_auxiliary: bool = False
    """Whether a method posed it."""
    reductions: list[Reduction] = field(default_factory=list, init=False)
    """All that the methods have found so far."""
    _images: dict[View, Start | None] = field(default_factory=dict, init=False)

    def with_problem(self, f: sympy.Expr, conditions: Sequence[sympy.Expr]) -> Task:
        """A fresh task for a related problem, which is matched only if a method needs that."""
        matching = cache(partial(newdsolve, f, self.library.table))
        verdict = self.verdict if f == self.f else self.verdicts.setdefault(f, matching)
        equations = self.problem.equations if f == self.f else residuals_of(f)
        unknowns = (*self.problem.unknowns, *(f"_u{n}" for n in range(len(equations))))[: len(orders_of(f))]
        return Task(
            replace(self.problem, unknowns=unknowns, equations=equations, conditions=tuple(conditions)),
            f,
            self.library,
            verdict,
            verdicts=self.verdicts,
            is_auxiliary=self.is_auxiliary,
        )

    def solved(self, f: sympy.Basic, conditions: Sequence[sympy.Expr] = ()) -> Answer:
        """The best answer to another equation, of any kind. It has been sampled, but not yet proved."""
        assert self.solver is not None
        other = replace(self.with_problem(f, conditions), is_auxiliary=True)
        return next(reversed([Answer(), *self.solver(other)]))

    def branches(self, f: sympy.Basic, start: Values | None) -> list[Relation]:
        """Of the solution of another equation: the one from these initial values, or else the general one."""
        given = [] if start is None else [(jet.place(name), value) for name, value in start.items()]
        conditions = [jet.Value.of(start[jet.x], *place) - value for place, value in given if place and start]
        return self.solved(f, conditions).relations

    @property
    def kind(self) -> Kind:
        return kind_of(self.f)

    @property
    def conditions(self) -> tuple[sympy.Expr, ...]:
        return self.problem.conditions

    @property
    def leading(self) -> sympy.Expr:
        """The coefficient of the highest derivative in the equation as it was given. Solving has divided by it."""
        if self.kind == "system":
            return sympy.S.One
        (top,), values = tops_of(self.f), values_of(self.f)
        return differentiated(self.problem.residual, top).xreplace({top: values[0]} if values else {})

    @property
    def own(self) -> View:
        """The equation as it stands."""
        return View(self.f)

    @cached_property
    def start(self) -> Start | None:
        """For second order."""
        return start_of(self.conditions) if self.kind == "second" else None

    @cached_property
    def initial(self) -> Values | None:
        """For any order."""
        return initial_point(self.f, self.conditions)

    def start_in(self, view: View) -> Start | None:
        """The start in the view's coordinates; None if there is none, or if it is singular there."""
        if view not in self._images:
            self._images[view] = None if self.start is None else self.start.mapped(view.X, view.Y)
        return self._images[view]


@dataclass(frozen=True)
class Family:
    """The branches of one solution, in a view's coordinates, with the constants `C1`, `C2`, … where they are free.

    One that `is_complete` holds every solution and is in its best form, so that nothing more need be tried there.
    """

    relations: list[Relation]
    is_complete: bool = False
    divisors: tuple[sympy.Expr, ...] = ()
    """What must not vanish for the constants to be independent, beyond what the formula shows."""
    gauge: Gauge | None = None
    """For a linear equation, the gauge map that gave it."""


Candidate = Family | Reduction | Linearisation | Transcendent | Finding


class Method:
    """A way of solving. `name` completes "solved by …", and `scope` tells the manual's reader when it applies."""

    name: ClassVar[str]
    scope: ClassVar[str]
    source: ClassVar[str]
    kind: ClassVar[Kind] = "second"
    """Of the equations that it is for."""
    in_every_view: ClassVar[bool] = False
    """Whether it is also tried after each `Change` of variables."""
    is_last_resort: ClassVar[bool] = False
    """Whether it is tried only if nothing else gave an answer, but then however long that took."""
    is_remark: ClassVar[bool] = False
    """Whether it yields only findings. It is then tried after the others, and only on the user's own equation."""
    seconds: ClassVar[float | None] = SECONDS_FOR_A_STEP
    """What each candidate may cost. With None, the method limits its own steps."""

    def applies(self, task: Task, view: View) -> bool:
        return True

    def candidates(self, task: Task, view: View) -> Iterator[Candidate]:
        """The best first. The driver stops asking once it is content."""
        yield from ()


class Change(Method):
    """A way of finding new coordinates. Its candidates are those of the methods that are tried in every view."""

    def views(self, task: Task) -> Iterable[View]:
        raise NotImplementedError
