"""The triangular set of a target: the invariant monomials of its unknowns, in terms of invariants.

The invariants are simplified as far as they go. When that stalls, one more monomial is got by elimination:
as a formula if there is a short one, and otherwise as a small system that the solver eliminates modulo a prime.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from odebridge.core.classifying import Classifying
from odebridge.core.elimination import Elimination
from odebridge.core.form import stem
from odebridge.core.formula import Polynomial
from odebridge.core.lattice import Exponents
from odebridge.core.modular_roots import TooLargeError
from odebridge.core.program import Program, cleared
from odebridge.core.subduction import Subduction
from odebridge.core.subsystem import Subsystem

_MOVES = 60
_SIMPLEST = 24


class TriangularSet:
    def __init__(self, target: Classifying) -> None:
        self.program = Program(target)
        self._target = target
        self._subduction = Subduction(self.program)
        self._wanted = [vector for vector in target.lattice if target.determines(vector)]
        self.branches = 1
        """How many solutions there are for fixed parameters."""
        self._subduction.run(self._is_done, _MOVES)
        while not self._is_done() and (name := self._eliminate()) is not None:
            self._subduction.absorb(name)
            self._subduction.run(self._is_done, _MOVES)

    @property
    def monomials(self) -> Mapping[str, Exponents]:
        return self._subduction.monomials.named

    def _is_done(self) -> bool:
        return all(self._subduction.monomials.express(vector) is not None for vector in self._wanted)

    def _subsystems(self) -> Iterator[Subsystem]:
        """One from the simplified invariants, one from the original ones, which are often linear in the parameters."""
        for names in (self._subduction.names[:_SIMPLEST], self.program.original()):
            open_names = [name for name in names if self.program.equation(name, self._subduction.monomials) is None]
            if (subsystem := Subsystem.smallest(self.program, open_names, self.monomials)) is not None:
                yield subsystem

    def _eliminate(self) -> str | None:
        subsystems = list(self._subsystems())
        steps = [(s, *step) for s in subsystems if (step := Elimination(self.program, s).step()) is not None]
        steps.sort(key=lambda step: (len(step[2].coefficients(step[1])), len(step[2].terms)))
        if steps and len(steps[0][2].coefficients(steps[0][1])) == 2:
            return self.program.define(steps[0][2], steps[0][1], self._target.monomial(steps[0][0].unknowns[steps[0][1]]))
        solvable = sorted(filter(_is_solvable, subsystems), key=lambda s: (len(s.solved[0]) > 24, s.solved[1]))
        for subsystem, unknown, polynomial in steps:
            degree = len(polynomial.coefficients(unknown)) - 1
            if degree == 2 or (subsystem in solvable and degree <= len({s[unknown] for s in subsystem.solved[0]})):
                self._count(subsystem, unknown, degree)
                return self.program.define(polynomial, unknown, self._target.monomial(subsystem.unknowns[unknown]))
        if not solvable:
            return None
        subsystem = solvable[0]
        unknown = min(subsystem.unknowns, key=lambda name: self._intricacy(subsystem.unknowns[name]))
        self._count(subsystem, unknown, 1)
        value = self._target.monomial(subsystem.unknowns[unknown])
        return self.program.define_implicitly(subsystem.equations, unknown, value, subsystem.solved[1])

    def _intricacy(self, monomial: Exponents) -> tuple[int, int]:
        """Constants are the easiest to reconstruct from their values modulo a prime."""
        return sum(abs(n) for name, n in monomial.items() if not self._target.is_constant(name)), len(monomial)

    def _count(self, subsystem: Subsystem, unknown: str, degree: int) -> None:
        if self._intricacy(subsystem.unknowns[unknown])[0]:
            constants = [name for name, vector in subsystem.unknowns.items() if not self._intricacy(vector)[0]]
            if _is_solvable(subsystem):
                own = [s for s in subsystem.solved[0] if all(s[name] == subsystem.witness(name) for name in constants)]
                degree = len({solution[unknown] for solution in own})
            self.branches *= degree

    def conditions(self) -> list[Polynomial]:
        """Identities between the invariants, those that need the fewest steps and derivatives first."""
        program = self.program
        identities = list(program.identities)
        for name in self._target.invariants:
            if terms := program.equation(name, self._subduction.monomials):
                identities.append(cleared(terms))
        defined = {step.name for step in program.steps}
        return sorted(
            dict.fromkeys(identities),
            key=lambda identity: (
                any(stem(name) in defined for name in identity.names),
                program.depth_of(identity.names),
                len(identity.terms),
            ),
        )


def _is_solvable(subsystem: Subsystem) -> bool:
    """Whether the modular solver finds the witness, within its bounds."""
    try:
        return {name: subsystem.witness(name) for name in subsystem.unknowns} in subsystem.solved[0]
    except TooLargeError:
        return False
