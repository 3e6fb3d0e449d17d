"""What users get back: the `records`, able to show themselves in a notebook. Pickles name the classes here."""

from __future__ import annotations

from odebridge import records
from odebridge.records import (
    Eigenvalues,
    Gauge,
    Linearisation,
    MatchedTarget,
    Reduction,
    SpecialCase,
    Transcendent,
    Values,
)

__all__ = [
    "Check",
    "Comparison",
    "Eigenvalues",
    "Gauge",
    "Input",
    "Invariants",
    "Linearisation",
    "MatchedTarget",
    "Reduction",
    "Result",
    "SpecialCase",
    "Symmetry",
    "Transcendent",
    "Values",
]


class _Typeset:
    def _repr_latex_(self) -> str:
        """What Jupyter shows."""
        from odebridge.formats.as_latex import as_latex
        from odebridge.formats.as_report import as_report

        if isinstance(self, records.Input | records.Symmetry | records.Result):
            return as_latex(self)
        assert isinstance(self, records.Report)
        return as_report(self, "latex")


class Input(records.Input, _Typeset):
    __doc__ = records.Input.__doc__


class Symmetry(records.Symmetry, _Typeset):
    __doc__ = records.Symmetry.__doc__


class Result(records.Result, _Typeset):
    __doc__ = records.Result.__doc__


class Check(records.Check, _Typeset):
    __doc__ = records.Check.__doc__


class Comparison(records.Comparison, _Typeset):
    __doc__ = records.Comparison.__doc__


class Invariants(records.Invariants, _Typeset):
    __doc__ = records.Invariants.__doc__
