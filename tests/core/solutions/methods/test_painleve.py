from odebridge.core.solutions.answer import W
from odebridge.core.solutions.methods.painleve import METHOD
from odebridge.core.symbolic.jet import Arbitrary, p, x, y
from odebridge.core.symbolic.relation import Relation


def test_the_papers_example(task_for):
    task = task_for((6 * x * y**2 - 2 * x**4 * p + 1) / x**5)
    (found,) = METHOD.candidates(task, task.own)
    assert METHOD.applies(task, task.own)
    assert (found.name, found.f, found.relation) == ("Painlevé I", 6 * y**2 + x, Relation(y, Arbitrary.of(W, [1 / x])))


def test_not_with_a_symmetry_or_with_conditions(task_for):
    tasks = task_for(6 * y**2), task_for(6 * y**2 + x, (0, 0, 0))
    assert not any(METHOD.applies(task, task.own) for task in tasks)
