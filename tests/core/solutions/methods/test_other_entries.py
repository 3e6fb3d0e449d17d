import odebridge
from odebridge.core.solutions.answer import Answer
from odebridge.core.solutions.methods.other_entries import METHOD
from odebridge.core.symbolic.jet import p, y


def test_the_view_is_of_an_entry_other_than_the_match(task_for, is_view_of):
    task = task_for(y**2 - 5 * p - 6 * y)
    view = next(METHOD.views(task))
    assert METHOD.applies(task, task.own)
    assert view.origin.startswith("the map to") and not view.origin.endswith(task.verdict().match.target.id)
    assert is_view_of(view, task.f)
    task.best = Answer()
    assert not METHOD.applies(task, task.own)


def test_the_integrable_damped_duffing_equation_is_solved():
    result = odebridge.solve("y'' + 3*y' + 2*y = y^3", timeout=None)
    assert (result.checked, "Jacobi" in str(result.solutions)) == ("exact", True)
