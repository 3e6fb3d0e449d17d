"""Whether a relation, exactly as it will be printed, solves an equation; for short, y'' = f.

At a random point the relation is solved for y or for a constant, y' and y'' are taken from it by differences in
77 digits or more, and y'' must agree with f to 25 digits. Radicals and logarithms have branches, so a right
formula need not hold at every point; it must hold at three, and at a real one if real ones are met.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial

import sympy
from flint import acb
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from odebridge.core.effort.steps import Attempt
from odebridge.core.expressions.numerics import Evaluator, Point, precisely, sample
from odebridge.core.proof.curve import TOLERANCE, Curve
from odebridge.core.root import Root
from odebridge.core.special.heun.functions import Continued
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.equations import kind_of, state_of, values_of
from odebridge.core.symbolic.relation import CONSTANTS, Relation

_SINGLE_VALUED = (sympy.exp, sympy.Heaviside, jet.Arbitrary, TrigonometricFunction, HyperbolicFunction)
_RANGES = ((0.1, 1), (0.1, 3), (0.1, 1), (0.1, 3), (-3, 3), (-3, 3))
_DRAWS = 6
_POINTS, _FAIR, _MOST_POINTS, _HITS = 6, 18, 36, 3
"""Points always tried; among which the hits must be; among which a real one is sought; and the hits needed."""


@dataclass(frozen=True)
class Evidence:
    """`is_real`: the relation has real points. `is_local`: it fails at some. `share`: of the points where it held."""

    is_enough: bool
    is_real: bool
    is_local: bool
    share: float
    anchors: Sequence[tuple[int, Point]] = field(default=(), repr=False)
    """The seeds and the points at which it held, real ones first."""


def point_for(expressions: Sequence[sympy.Expr], seed: int, given: Point | None = None) -> dict[sympy.Basic, acb]:
    """Heun's functions are continued step by step from 0. Of a few points, that with the shortest way is taken."""
    names, calls = _names_and_calls(*expressions)
    seeds = range(seed, seed + _MOST_POINTS * (_DRAWS if calls else 1), _MOST_POINTS)
    options = [
        {name: sample(name, n, *_RANGES[seed % len(_RANGES)]) for name in names} | dict(given or {}) for n in seeds
    ]

    def effort(point: Point) -> float:
        with Attempt("the arguments of a function"):
            return sum(call.effort(*(Evaluator(seed)(u, point) for u in call.args)) for call in calls)
        return math.inf

    return min(options, key=effort) if calls else options[0]


@lru_cache(64)
def _names_and_calls(*expressions: sympy.Expr) -> tuple[set[sympy.Symbol], set[Continued]]:
    whole = sympy.Tuple(*expressions)
    return {jet.x, jet.y, *CONSTANTS, *whole.free_symbols}, whole.atoms(Continued)


def evidence(relation: Relation, f: sympy.Expr) -> Evidence:
    """For a relation with all its constants. It holds nowhere if they are not independent.

    >>> C1, C2 = CONSTANTS
    >>> evidence(Relation(jet.y, C1 * jet.x + C2), sympy.S.Zero)
    Evidence(is_enough=True, is_real=True, is_local=False, share=1.0)
    """
    names = movable(relation)
    if names and _depth(relation, names[0]) < 2:
        names = names[:1]
    outcomes: dict[bool, list[bool]] = {True: [], False: []}
    is_general = False
    anchors: dict[bool, list[tuple[int, Point]]] = {True: [], False: []}
    with precisely(f):
        for seed in range(_MOST_POINTS if _has_all_constants(relation, f) else 0):
            held = sum(map(sum, outcomes.values()))
            is_settled = seed >= _POINTS and held >= _HITS
            if (is_settled and (any(outcomes[True]) or not relation.is_explicit)) or (seed >= _FAIR and held < _HITS):
                break
            curve = Curve(relation, point_for([f, *relation], seed), seed)
            with Attempt("a sample point"):
                curve.balance()
                curve.settle(names[seed // 2 % len(names)])
                is_real = all(abs(value.imag) < TOLERANCE for value in curve.point.values())
                if is_real or not is_settled:
                    found = curve.jet(f)
                    is_flat = all(abs(found[name].imag) < TOLERANCE for name in (*state_of(f), jet.p) if name in found)
                    outcomes[is_real and is_flat].append(holds := curve.satisfies(f, found))
                    if holds:
                        is_general = is_general or curve.is_general(f, found)
                        anchors[is_real].append((seed, curve.point))
    real = outcomes[True]
    is_right = is_general and sum(map(sum, outcomes.values())) >= _HITS and (any(real) or not real)
    share = statistics.fmean([*real, *outcomes[False]] or [0])
    is_local = not all(real or outcomes[False]) or drops_a_sign(relation, f)
    is_enough = is_right and (share == 1 or any(map(has_branches, (f, *relation))))
    return Evidence(is_enough, bool(real), is_local, share, [*anchors[True], *anchors[False]])


def _has_all_constants(relation: Relation, f: sympy.Basic) -> bool:
    """A system that cannot be solved for its highest derivatives has fewer than its orders suggest."""
    is_degenerate = kind_of(f) == "system" and values_of(f) is None
    return is_degenerate or len(relation.constants) == len(state_of(f))


def holds_somewhere(relation: Relation, f: sympy.Expr, given: Point) -> bool:
    """Whether a general solution holds at some point, when the parameters have the given values."""
    names = movable(relation)
    with precisely(f):
        # Too few points can only add a condition that was not needed, and integrals make each of them slow.
        for seed in range(_POINTS if relation.has(sympy.Integral) else _FAIR):
            curve = Curve(relation, point_for([f, *relation], seed, given), seed)
            with Attempt("a sample point"):
                curve.settle(names[0])
                if curve.satisfies(f, curve.jet(f)):
                    return True
    return False


def drops_a_sign(relation: Relation, f: sympy.Expr) -> bool:
    """Whether the equation has an absolute value that the relation lacks. The points tried may all be on one side."""
    return not all(relation.has(call) for call in f.atoms(sympy.Abs, sympy.sign))


def has_branches(expression: sympy.Expr) -> bool:
    calls = expression.atoms(sympy.Function, sympy.Pow, Root)
    return not all(call.exp.is_Integer if call.is_Pow else isinstance(call, _SINGLE_VALUED) for call in calls)


def movable(relation: Relation) -> list[sympy.Symbol]:
    """The names that can be moved to bring a point onto the curve, the easiest first."""
    return (
        [jet.y]
        if relation.is_explicit or relation.is_parametric
        else sorted(relation.constants, key=partial(_depth, relation))
    )


def _depth(relation: Relation, constant: sympy.Symbol) -> int:
    """How hard it is to solve for: 1 if it occurs once and in no function, and most in an integral or a root."""
    inner = [node for side in relation for node in side.atoms(sympy.Function, sympy.Integral, Root, sympy.Pow)]
    depths = (100 if isinstance(node, sympy.Integral | Root) else 1 for node in inner if node.has(constant))
    return sum(depths) + sum(int(side.count(constant)) for side in relation)
