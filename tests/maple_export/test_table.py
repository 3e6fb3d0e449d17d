"""The files for Maple, given to two readers: the project's grammar and Giac."""

import pytest
import sympy as sp

from odebridge.dictionary.loading import load_table
from odebridge.grammar import read_values
from odebridge.maple_export import to_maple
from odebridge.maple_export.printer import Arrow
from odebridge.maple_export.table import entries_source, records, table_source

SAMPLE = ["6.3", "6.7", "6.17", "6.44", "6.72", "6.236"]
DISGUISES = [
    "diff(y(x),x,x) + (2*x^4*diff(y(x),x) - 6*x*y(x)^2 - 1)/x^5 = 0",
    "diff(y(x),x,x) = 6*(y(x) + x^2)^2 + x - 2",
    "diff(w(t),t,t) + (6*t^2 + w(t))*diff(w(t),t)^3",
    "diff(y(x),x,x) = 3*(x + 2)^2*y(x)^7",
    "diff(y(x),x,x) + (diff(y(x),x) + 1)^4 + y(x) + x = 0",
]


@pytest.fixture(scope="module")
def entries():
    return [entry for entry in load_table() if entry.id in SAMPLE]


@pytest.fixture(scope="module")
def source(entries):
    return table_source(entries)


def as_read(value):
    """As the reader gives values: lists for tuples, and sums and products in SymPy's canonical form."""
    if isinstance(value, Arrow):
        terms = (c * sp.Mul(*(sp.Symbol(name) ** n for name, n in powers)) for c, powers in value.terms)
        return sp.Lambda(tuple(map(sp.Symbol, value.names)), sp.Add(*terms))
    if isinstance(value, sp.Lambda):
        names = {variable: sp.Symbol(variable.name) for variable in value.variables}
        return sp.Lambda(tuple(names.values()), value.expr.xreplace(names))
    if isinstance(value, bool):
        return sp.Symbol(to_maple(value))
    if isinstance(value, dict):
        return {key: as_read(item) for key, item in value.items()}
    return [as_read(item) for item in value] if isinstance(value, list | tuple) else value


@pytest.fixture(scope="module")
def read_back(source):
    return read_values(source)


def test_the_table_reads_back_equal(entries, read_back):
    assert read_back["KamkeIds"] == SAMPLE
    assert read_back["KamkeTable"] == as_read(records(entries))


def test_only_the_documented_names_are_assigned(read_back):
    names = {name for name in read_back if not name.startswith("Kamke/")}
    assert names == {"KamkeIds", "KamkeTable", "KamkeInvariants", "Newdsolve"}


def test_the_users_assignments_do_not_reach_the_table(entries):
    assigned = "x := 3: X := 4: Y := 5: a := 1: n := 2: K := 0: t1 := 7: u := 8:\n"
    some = [entry for entry in entries if entry.id in ("6.7", "6.72")]
    assert read_values(assigned + entries_source(some))["KamkeTable"] == as_read(records(some))


def test_giac_reads_the_table(giac, source):
    queries = ['KamkeTable["6.17"]["signature"]', 'KamkeTable["6.7"]["groupoids"]', "nops(KamkeIds)"]
    assert giac(source, queries) == ["[[0,1,1],[1,1,1],1]", "[1]", str(len(SAMPLE))]


@pytest.mark.parametrize(
    "ode",
    [
        *DISGUISES,
        "diff(Y(X),X,X) = 2*Y(X)^3 + 8*X*Y(X) + a",
        "y'' + y^3*y'^4 + y'^2/y + y/2 = 0",
    ],
)
def test_the_check_of_an_answer_is_0_in_giac(giac, odebridge, ode):
    assert giac(odebridge("solve", "--format", "maple", ode).out, ["OdeCheck"]) == ["0"]


def test_the_check_notices_a_wrong_map(giac, odebridge):
    wrong = odebridge("solve", "--format", "maple", DISGUISES[0]).out.replace("X = 1/x", "X = 2/x")
    assert giac(wrong, ["OdeCheck"]) not in (["0"], [None])


def test_an_answer_reads_back_with_its_inverse(odebridge):
    values = read_values(odebridge("solve", "--format", "maple", DISGUISES[1]).out)
    assert to_maple(values["OdeTarget"]) == "diff(Y(X),X,X) = 6*Y(X)^2 + X"
    assert to_maple(values["OdeChange"]) == "{x = X, y(x) = Y(X) - X^2}"


def test_the_check_differentiates_a_users_function_by_a_name(giac, odebridge):
    out = odebridge("solve", "--format", "maple", "diff(y(x),x,x) = -diff(g(x),x)*diff(y(x),x) + h(x)*y(x)").out
    assert "subs(diff(g(X),X) = diff(g(x),x), OdeCheck)" in out
    assert giac(out, ["OdeCheck"]) == ["0"]
