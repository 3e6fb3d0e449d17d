"""The equation as the target that it was matched to, which is as a rule its simplest form."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from odebridge.core.effort.steps import attempt
from odebridge.core.newdsolve.newdsolve import best_match
from odebridge.core.proof.verdict import Match
from odebridge.core.solutions.method import Change, Task
from odebridge.core.solutions.methods.change_of_y import with_change_of_y
from odebridge.core.solutions.methods.linear import is_linear_as_given
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import with_bound_names
from odebridge.core.table.entry import Entry


class Target(Change):
    name = "the map to a target"
    scope = "the equation is matched"
    source = "Dridi and Petitot, arXiv 0712.0002"

    def applies(self, task: Task, view: View) -> bool:
        return not is_linear_as_given(task)

    def views(self, task: Task) -> Iterator[View]:
        for view in targets(task):
            yield from with_change_of_y(view)


def symmetry_count(task: Task) -> int:
    """Of those that may help to solve it."""
    signature = None if is_linear_as_given(task) else task.verdict().signature
    return 0 if signature is None else signature.dimension(7)


def targets(task: Task) -> list[View]:
    """A view for each branch of the target, unless the map is the identity."""
    match = task.verdict().match
    return [view for view in of_match(match) if view.origin] if match else []


def simplest(task: Task) -> View:
    return next(iter(targets(task)), task.own)


def matched(view: View, entries: Sequence[Entry]) -> Match | None:
    return attempt("matching other entries", lambda: best_match(view.f, entries, identity=False))


def of_match(match: Match) -> Iterator[View]:
    X, Y = map(with_bound_names, (match.X, match.Y))
    origin = "" if (jet.x, jet.y) == (X, Y) else f"the map to {match.target.id}"
    yield from (View(f, X, Y, origin) for f in match.branches())


METHOD = Target()
