"""The one entrance to integration.

- `antiderivative` takes and gives a SymPy expression, in the form that a table of integrals would have. It tries
  `patterns`, `ostrogradsky` and `exponentials`; then `circular` and `substitutions`, which lead back to those; and
  `risch` last, because the earlier give the more familiar forms.
- `potential` and `elementary_potential` stay in the differential field, where maps are built, and take a gradient in
  several variables. They use `risch` alone, since what they give must be an element of the same field.
"""

from __future__ import annotations

import itertools
from functools import partial

import sympy

from odebridge.core.effort.budget import remembered, spend
from odebridge.core.effort.steps import Attempt, attempt
from odebridge.core.expressions.rational import coefficients, collected, factored, shortest
from odebridge.core.field.atoms import spread
from odebridge.core.field.from_sympy import embed
from odebridge.core.field.to_sympy import to_sympy
from odebridge.core.field.tower import Field
from odebridge.core.integration import exponentials, ostrogradsky
from odebridge.core.integration.circular import by_bioche
from odebridge.core.integration.patterns import by_substitution, from_table
from odebridge.core.integration.potentials import potential
from odebridge.core.integration.risch import elementary_potential
from odebridge.core.integration.substitutions import by_parts, changes, in_a_part, rationalised, substituted
from odebridge.core.root import Root
from odebridge.core.special.catalogue import HIGHER
from odebridge.core.symbolic import jet
from odebridge.core.symbolic.relation import integral, is_finite, size

__all__ = ["antiderivative", "elementary_potential", "potential"]

_RULES_SECONDS, _RISCH_SECONDS = 3.0, 1.5
_DEEPEST, _MOST_CHANGES, _LONGEST = 10, 2, 600
_PER_SIZE = 300
"""The work that SymPy does for the rules, which it does not report."""
_GROWTH, _ALWAYS_SHORT = 7, 60
"""A closed form may be this many times as long as the integrand, plus this much."""


@remembered(256)
def antiderivative(integrand: sympy.Expr, t: sympy.Symbol) -> sympy.Expr:
    """An integral for generic values of the other names.

    >>> t, a = sympy.symbols("t a")
    >>> antiderivative(1 / sympy.sqrt(a**2 - t**2), t)
    asin(t/a)
    """
    constant, moving = integrand.as_independent(t, as_Add=False)
    if integrand == 0 or moving == 1:
        return integrand * t
    if moving.has(sympy.Heaviside):
        return constant * sympy.Add(*(_with_a_step(term, t) for term in sympy.Add.make_args(spread(moving))))
    found = attempt("the rules of integration", lambda: _by_rules(moving, t), _RULES_SECONDS) or _searched(moving, t)
    if found is None and moving.is_Add:
        parts = {term: antiderivative(term, t) for term in moving.args}
        left = [term for term, part in parts.items() if part.count(sympy.Integral) > term.count(sympy.Integral)]
        rest = parts[left[0]] if len(left) == 1 else integral(sympy.Add(*left), t) if left else 0
        found = sympy.Add(rest, *(part for term, part in parts.items() if term not in left))
    return constant * (_unevaluated(moving, t) if found is None else found)


def _by_rules(integrand: sympy.Expr, t: sympy.Symbol, before: tuple[sympy.Expr, ...] = ()) -> sympy.Expr | None:
    """A closed form or None. The integrands `before` led to this one."""
    constant, moving = integrand.as_independent(t, as_Add=False)
    if integrand == 0 or moving == 1:
        return integrand * t
    if moving in before or len(before) > _DEEPEST:
        return None
    spend(_PER_SIZE * size(moving))
    listed = [from_table(term, t) for term in sympy.Add.make_args(spread(moving))]
    if None not in listed:
        return constant * sympy.Add(*listed)
    found = from_table(factored(moving), t) or by_substitution(moving, t) or ostrogradsky.integrated(moving, t)
    if found is None and not moving.is_rational_function(t) and size(moving) < _LONGEST:
        found = _transformed(moving, t, (*before, moving))
    return None if found is None else constant * exponentials.in_hyperbolic_functions(found, moving, t)


def _transformed(integrand: sympy.Expr, t: sympy.Symbol, before: tuple[sympy.Expr, ...]) -> sympy.Expr | None:
    integrate, s = partial(_by_rules, before=before), sympy.Dummy("s")
    shapes = exponentials.by_shapes(integrand, t)
    options = [exponentials.integrated(shapes, t)] if shapes else []
    if not any(options) or len({call.args for call in integrand.atoms(sympy.Function)}) == 1:
        options.append(by_bioche(integrand, t, integrate))
    if any(options):
        return shortest(*filter(None, options))
    if not shapes and (found := by_parts(integrand, t, integrate)) is not None:
        return found
    if len({symbol for earlier in before for symbol in earlier.atoms(sympy.Dummy)}) <= _MOST_CHANGES:
        for changed, meaning in itertools.islice(changes(integrand, t, s), 1 if shapes else 2):
            if (found := integrate(changed, s)) is not None:
                return substituted(found, {s: meaning})
    if len(terms := sympy.Add.make_args(spread(integrand))) == 1:
        terms = sympy.Add.make_args(spread(rationalised(integrand, t)))
    if len(terms) == 1:
        return None
    parts = list(itertools.takewhile(lambda part: part is not None, (integrate(term, t) for term in terms)))
    return sympy.Add(*parts) if len(parts) == len(terms) else None


def _unevaluated(integrand: sympy.Expr, t: sympy.Symbol) -> sympy.Expr:
    """In the argument of an arbitrary function, if that can be the variable."""
    arguments = {argument for call in integrand.atoms(jet.Arbitrary) for argument in call.arguments}
    if arguments - {t}:
        with Attempt("a substitution in an integral"):
            for changed, meaning in in_a_part(integrand, t, s := sympy.Dummy("s")):
                if meaning in arguments:
                    constant, moving = changed.as_independent(s, as_Add=False)
                    return constant * integral(moving, s).xreplace({s: meaning})
    return integral(integrand, t)


def _with_a_step(term: sympy.Expr, t: sympy.Symbol) -> sympy.Expr:
    """The integral that is continuous at the step."""
    rest, step = term.as_independent(sympy.Heaviside, as_Add=False)
    if step == 1:
        return antiderivative(term, t)
    if isinstance(step, sympy.Heaviside) and len(line := coefficients(step.args[0], t) or []) == 2:
        smooth = antiderivative(rest, t)
        if not smooth.has(sympy.Integral) and is_finite(level := smooth.xreplace({t: -line[0] / line[1]})):
            return step * (smooth - level)
    return integral(term, t)


def _searched(integrand: sympy.Expr, t: sympy.Symbol) -> sympy.Expr | None:
    """By the methods that may be slow, or give a form too long to be of use."""
    if integrand.has(sympy.Integral, Root, sympy.LambertW, *HIGHER) or _is_hopeless(integrand, t):
        return None
    found = attempt("the parallel Risch method", lambda: _in_the_field(integrand, t), _RISCH_SECONDS)
    found = found and exponentials.in_hyperbolic_functions(found, integrand, t)
    return found if found is not None and size(found) <= _GROWTH * size(integrand) + _ALWAYS_SHORT else None


def _is_hopeless(integrand: sympy.Expr, t: sympy.Symbol) -> bool:
    """Whether the rules would have found what the field can, or an arbitrary function occurs with no derivative."""
    calls = [call for call in integrand.atoms(sympy.Function) if call.has(t)]
    arbitrary = [call for call in calls if isinstance(call, jet.Arbitrary)]
    if {call.function_name for call in arbitrary} - {call.function_name for call in arbitrary if any(call.orders)}:
        return True
    if all(isinstance(call, sympy.Abs) for call in calls):
        return bool(integrand.is_rational_function(t))
    # A derivative that no rule undoes has a sum above the line, from the rule for products, or a square of one below.
    powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(integrand))
    has_sum = any(base.is_Add and base.has(t) and n.is_Integer and n != -1 for base, n in powers)
    if not has_sum:
        return True
    with Attempt("the shape of an integrand"):
        return exponentials.by_shapes(integrand, t) is not None
    return False


def _in_the_field(integrand: sympy.Expr, t: sympy.Symbol) -> sympy.Expr | None:
    names = {symbol: sympy.Dummy() for symbol in (jet.x, jet.y, jet.p) if symbol != t} | {t: jet.x}
    if (found := elementary_potential([embed(integrand.xreplace(names), Field(formal=True))], [0])) is None:
        return None
    expression = to_sympy(found).xreplace({new: old for old, new in names.items()})
    return collected(expression, lambda node: isinstance(node, sympy.log | sympy.atan) and node.has(t))
