from odebridge.core.solutions.methods.target import METHOD, simplest, symmetry_count, targets
from odebridge.core.symbolic.jet import x, y


def test_a_disguised_equation_is_viewed_as_its_target(task_for, is_view_of):
    task = task_for(6 * (y + x**2) ** 2 - 2)
    view = next(METHOD.views(task))
    assert (symmetry_count(task), view) == (2, simplest(task))
    assert view.origin == f"the map to {task.verdict().match.target.id}"
    assert is_view_of(view, task.f)


def test_an_entry_as_it_stands_gives_no_view(task_for):
    task = task_for(6 * y**2 + x)
    assert (targets(task), simplest(task), list(METHOD.views(task))) == ([], task.own, [])
