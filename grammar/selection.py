"""Which of a script's values are the equations to solve."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy

from odebridge.core.equation import Equation, subexpressions
from odebridge.core.errors import InputError
from odebridge.core.jet import Arbitrary
from odebridge.grammar.advice import review
from odebridge.grammar.functions import SPECIAL
from odebridge.grammar.parser import Node, leaves, name_of, offset, parts
from odebridge.grammar.script import Result, Script
from odebridge.grammar.values import Items, Relation, Unevaluated, Value, equation_sides, known, members, scalar

Named = tuple[str | None, Equation]

_DERIVATIVES = ("diff", "Diff", "%diff", "D", "'")
_SYSTEM = "this is a system; only a single equation in one unknown function can be solved"


def equations(script: Script) -> list[Named]:
    """The equation of the last dsolve, or else every equation of the script."""
    chosen = _requested(script) if script.requests else _all(script)
    parameters = (
        {str(symbol) for _, equation in chosen for symbol in equation.residual.free_symbols}
        if script.results[1:]
        else ()
    )
    for result in script.results:
        left = (equation_sides(result.value) or (None,))[0]
        if result.name is None and isinstance(left, sympy.Symbol) and left.name in parameters:
            script.source.warn(f"{left} = … assigns nothing; for that, write {left} := …", offset(result.node))
    return chosen


def definitions(script: Script) -> list[tuple[str, Equation]]:
    """Every assignment of an equation. Other assignments only serve to build those."""
    found: dict[str, Equation] = {}
    used = {parent for result in script.results for parent in result.parents}
    for result in script.results:
        is_equation = equation_sides(result.value) is not None
        if result.name is None:
            if is_equation:
                raise script.source.error("this equation has no name; write Name := equation;", offset(result.node))
        elif is_equation or (result not in used and (_order(result.value) or _is_broken(result))):
            if result.name in found:
                raise script.source.error(f"{result.name} is defined twice", offset(result.node))
            found[result.name] = _equation(script, result, result.value)
    return list(found.items())


def _requested(script: Script) -> list[Named]:
    *earlier, request = script.requests
    arguments = request.value.items if isinstance(request.value, Items) else ()
    unknowns = [item for value in arguments[1:2] for item in members(value) if isinstance(item, Arbitrary)]
    if len(unknowns) > 1:
        raise script.source.error(_SYSTEM, offset(request.node))
    if not arguments:
        raise script.source.error("dsolve names no equation", offset(request.node))
    equation = _equation(script, request, arguments[0], *unknowns)
    lineage = request.lineage()
    others = [
        result
        for result in script.results
        if result not in lineage and _order(result.value) >= 2 and not set(result.lineage()) & set(lineage)
    ]
    if others or any(other.value != request.value for other in earlier):
        script.source.warn("of several equations, the one that this last dsolve names is read", offset(request.node))
    named = (
        result.name
        for result in request.parents
        if result.name and result.value in members(arguments[0]) and _order(result.value) >= 2
    )
    return [(next(named, None), equation)]


def _all(script: Script) -> list[Named]:
    script.settle()
    candidates = _current(script, [result for result in script.results if _order(result.value) or _is_broken(result)])
    second = [result for result in candidates if _order(result.value) >= 2 or _is_broken(result)]
    if not second:
        second = candidates[-1:] or _last_resort(script)
    found: dict[Named, Result] = {}
    for result in second:
        equation = _equation(script, result, result.value)
        if result.name is not None or all(equation != other for _, other in found):
            found[result.name, equation] = result
    for result in candidates:
        _check_uncoupled(script, result, list(found))
        if result not in second:
            script.source.warn("this is not of second order, and is skipped", offset(result.node))
    return list(found)


def _current(script: Script, candidates: Sequence[Result]) -> list[Result]:
    """Leave out what was only a step towards another equation, or a look at one, or was assigned again."""
    steps = {parent for result in candidates for parent in result.parents}
    last = {result.name: result for result in script.results}
    kept = []
    for result in candidates:
        is_equation = any(map(equation_sides, members(result.value)))
        if result.name is not None and last[result.name] is not result:
            if result not in steps and _order(result.value) >= 2:
                script.source.warn(f"{result.name} is assigned again later, so this is skipped", offset(result.node))
        elif is_equation and _order(result.value) >= 2:
            if result.name is not None or result not in steps:
                kept.append(result)
        elif result not in steps and not any(parent in kept for parent in result.parents):
            kept += [result] if is_equation or _order(result.value) != 1 or len(candidates) == 1 else []
    return kept


def _last_resort(script: Script) -> list[Result]:
    """With no differential equation in sight, the statement whose fault says most."""
    if not script.results:
        raise InputError("the input holds no equation")
    ranked = sorted(
        script.results, key=lambda result: any(map(_mentions_derivative, (r.node for r in result.lineage())))
    )
    result = ranked[-1]
    for token in leaves(result.node):
        if token in SPECIAL and token in ("Psi", "Zeta", "Chi") and _mentions_derivative(result.node):
            raise script.source.error(f"{token} is one of Maple's functions; call the unknown otherwise", offset(token))
    return [result]


def _check_uncoupled(script: Script, result: Result, found: Sequence[Named]) -> None:
    """Refuse a second statement that governs a function which one of the equations takes as given."""
    calls = _derivatives(result.value)
    for _, equation in found:
        governed = {call.function_name for call in calls}
        if equation.dependent not in governed and any(
            call.function_name in governed for call in equation.residual.atoms(Arbitrary)
        ):
            raise script.source.error(_SYSTEM, offset(result.node))


def _equation(script: Script, result: Result, value: Value, unknown: Arbitrary | None = None) -> Equation:
    """The one differential equation in a value, which may hold initial conditions too."""
    try:
        left, right = _sides(value)
        algebra = script.evaluator.algebra
        equation = Equation.from_calls(algebra.add([left, -right]) if right != 0 else left, unknown)
        warnings = review(equation)
    except InputError as error:
        raise script.source.located(error, _culprit(error, result)) from None
    remarks = [remark for step in reversed(result.lineage()) for remark in step.remarks]
    floats = [remark for remark in dict.fromkeys(remarks) if remark.startswith("floats")]
    for warning in (*(remark for remark in remarks if remark not in floats[3:]), *warnings):
        script.source.warn(warning)
    return equation


def _sides(value: Value) -> tuple[sympy.Expr, sympy.Expr]:
    items = list(members(value))
    if len(items) > 1:
        items = [item for item in items if not _is_condition(item)]
        for item in items:
            for side in equation_sides(item) or (item,):
                known(side)
        if len(items) > 1 and all(equation_sides(item) or _order(item) for item in items):
            raise InputError(_SYSTEM)
    if len(items) != 1:
        raise InputError("expected one equation, with at most initial conditions; a decimal point is . and not ,")
    if isinstance(items[0], Relation) and items[0].operator != "=":
        raise InputError(f"expected an equation, but the two sides are joined by {items[0].operator}")
    left, right = equation_sides(items[0]) or (items[0], sympy.S.Zero)
    return scalar(left), scalar(right)


def _calls(value: Value) -> Iterator[Arbitrary]:
    for item in members(value):
        if isinstance(item, Relation):
            yield from _calls(item.left)
            yield from _calls(item.right)
        elif isinstance(item, sympy.Expr):
            yield from (node for node in subexpressions(item) if isinstance(node, Arbitrary))


def _derivatives(value: Value) -> list[Arbitrary]:
    """The derivatives in a variable, as against those at a point."""
    return [call for call in _calls(value) if any(call.orders) and all(slot.is_Symbol for slot in call.arguments)]


def _order(value: Value) -> int:
    return max((sum(call.orders) for call in _derivatives(value)), default=0)


def _is_condition(value: Value) -> bool:
    """An equation for values at points, such as D(y)(0) = 1, or a name that stands for such equations."""
    calls = list(_calls(value))
    return (
        bool(calls)
        and _order(value) < 2
        and not any(slot.is_Symbol and slot.name in ("x", "t") for call in calls for slot in call.arguments)
    )


def _mentions_derivative(node: Node) -> bool:
    return any(token in _DERIVATIVES for token in leaves(node))


def _is_broken(result: Result) -> bool:
    """Whether a statement was written as a differential equation, but a part of it has no value."""
    written = (parts(result.node, "assignment") or [result.node])[-1]
    call = parts(written, "call")
    if call is not None and name_of(call[0]) not in (*_DERIVATIVES, "subs", "eval", "simplify", "expand"):
        return False
    if parts(written, "procedure") is not None or _is_condition(result.value):
        return False
    sides = (side for item in members(result.value) for side in equation_sides(item) or (item,))
    return any(isinstance(side, Unevaluated) for side in sides) and _mentions_derivative(written)


def _culprit(error: InputError, result: Result) -> int:
    """The place of the name with which a message starts, if it is used as the message says."""
    name, _, rest = error.message.partition(" ")
    for step in result.lineage():
        trees = [] if isinstance(step.node, str) else list(step.node.iter_subtrees_topdown())
        applied = {id(tree.children[0]) for tree in trees if tree.data == "call"}
        wants_call = rest.startswith("is used both")
        for token in leaves(step.node) if wants_call or rest.startswith(("appears", "is a function")) else ():
            if token == name and (id(token) in applied) == wants_call:
                return offset(token)
    return offset(result.node)
