"""The symmetries of an equation may lie outside its own field, and those of an equivalent entry inside."""

from __future__ import annotations

from collections.abc import Iterator

from odebridge.core.effort.steps import each
from odebridge.core.solutions.method import Change, Task
from odebridge.core.solutions.methods.symmetries import of_symmetries
from odebridge.core.solutions.methods.target import matched, of_match, simplest, symmetry_count
from odebridge.core.solutions.views import View
from odebridge.core.symbolic import jet

_MOST_ENTRIES = 3


class OtherEntries(Change):
    name = "the map to another entry"
    scope = "there are two symmetries, but they were not found for the equation or its target"
    source = "Dridi and Petitot, arXiv 0712.0002"

    def applies(self, task: Task, view: View) -> bool:
        return task.best is None and symmetry_count(task) == 2

    def views(self, task: Task) -> Iterator[View]:
        base, match = simplest(task), task.verdict().match
        others = [entry for entry in task.library.table if not entry.is_family]
        seen = set() if match is None else {match.target.id}
        # An entry that has two symmetries only at special values of its parameters may hide them in the same way.
        # Those without the slope have the plainest solutions.
        plain = [entry for entry in others if entry.signature and entry.signature.dimension(7) == 2]
        plain = [entry for entry in plain if not entry.target.residual.has(jet.p)]
        for entries in (plain, others):
            for _ in range(_MOST_ENTRIES):
                if (match := matched(base, [entry for entry in entries if entry.id not in seen])) is None:
                    break
                seen.add(match.target.id)
                for view in (base.then(view) for view in of_match(match) if view.origin):
                    yield view
                    yield from map(view.then, each("Lie's coordinates", of_symmetries(view.f, 2)))


METHOD = OtherEntries()
