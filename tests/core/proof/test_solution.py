import ast
from pathlib import Path

import sympy
from sympy import asin, exp, sin

import odebridge
from odebridge.core.conditions.start import start_of
from odebridge.core.proof.solution import fitted, followed, general
from odebridge.core.symbolic.jet import Value, p, x, y
from odebridge.core.symbolic.relation import C1, C2, Relation


def test_a_general_solution_says_how_it_was_found_and_checked():
    found = general(Relation(y, C1 * exp(x) + C2), p, "a guess")
    assert (found.method, found.checked, found.support, found.is_local) == ("a guess", "numeric", 1, False)
    assert general(Relation(y, C1 * exp(x)), p, "a guess") is None


def test_a_fitted_solution_that_folds_is_local_once_followed():
    conditions, f = [Value.of(0, 0), Value.of(0, 1) - 1], sympy.S.Zero
    found = fitted(Relation(y, asin(sin(x))), f, conditions, "a guess")
    later = followed(found, f, start_of(conditions).point)
    assert (found.is_fitted, found.is_local, later.is_local, later.strays) == (True, False, True, 2)
    assert fitted(Relation(y, 2 * x), f, conditions, "a guess") is None


def test_no_module_outside_proof_constructs_a_solution():
    root, makers = Path(__file__).parents[3], set()
    for path in (
        path for room in ("bridge", "core", "grammar", "maple_export") for path in (root / room).rglob("*.py")
    ):
        if "Solution" not in (source := path.read_text(encoding="utf-8")):
            continue
        nodes = list(ast.walk(ast.parse(source)))
        aliases = {node.asname for node in nodes if isinstance(node, ast.alias) and node.name == "Solution"}
        called = {ast.unparse(node.func).split(".")[-1] for node in nodes if isinstance(node, ast.Call)}
        if called & {"Solution", *aliases}:
            makers.add(path.parent.relative_to(root).as_posix())
    assert makers == {"core/proof", "core/proof/problems"}


def test_a_fitted_relation_excludes_the_values_at_which_it_says_nothing():
    a, b = sympy.symbols("a b")
    result = odebridge.solve("y' = y*(a - y)*(b - y), y(0) = 1", timeout=None)
    assert any(condition.lhs in (a - b, b - a) for condition in result.conditions)
