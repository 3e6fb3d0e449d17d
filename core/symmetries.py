"""Point symmetries and first integrals of direction fields, in closed form."""

from __future__ import annotations

from dataclasses import dataclass

from odebridge.core import radicals
from odebridge.core.ansatz import Ansatz, Operator
from odebridge.core.field import Element
from odebridge.core.invariants import Chart


@dataclass(frozen=True)
class VectorField:
    """ξ∂x + η∂y."""

    xi: Element
    eta: Element

    def __call__(self, u: Element) -> Element:
        return self.xi * u.diff(0) + self.eta * u.diff(1)

    def bracket(self, other: VectorField) -> VectorField:
        return VectorField(self(other.xi) - other(self.xi), self(other.eta) - other(self.eta))

    def cross(self, other: VectorField) -> Element:
        return self.xi * other.eta - self.eta * other.xi

    @property
    def components(self) -> list[Element]:
        return [self.xi, self.eta]


def combination(constants: list[Element], fields: list[VectorField]) -> VectorField:
    total = constants[0].field.total
    pairs = list(zip(constants, fields, strict=True))
    return VectorField(total(c * v.xi for c, v in pairs), total(c * v.eta for c, v in pairs))


def _lie_operators(chart: Chart[Element]) -> tuple[Operator, Operator]:
    """Lie's equation says that η − pξ solves the variational equation D²Q = f_p DQ + f_y Q."""
    f, p = chart.f, chart.p
    fy, fp, one = f.diff(1), f.diff(2), f.field.coerce(1)
    return (p * fy + f * fp - chart.D(f), p * fp - 2 * f, -p), (-fy, -fp, one)


def is_symmetry(chart: Chart[Element], field: VectorField) -> bool:
    characteristic = field.eta - chart.p * field.xi
    change = chart.D(characteristic)
    return (chart.D(change) - chart.f.diff(2) * change - chart.f.diff(1) * characteristic).is_zero()


def generators(chart: Chart[Element], wanted: int) -> list[VectorField]:
    """Independent symmetries that lie in the equation's own field: `wanted` or more, if that many are found."""
    solutions = Ansatz(chart, _lie_operators(chart)).solutions(lambda count: count >= wanted)
    return [VectorField(*solution) for solution in solutions]


def first_integral(chart: Chart[Element], direction: VectorField) -> Element | None:
    """A simple function in the equation's field that is constant along the direction, or None."""
    field = chart.f.field
    if direction.xi.is_zero() or direction.eta.is_zero():
        return chart.x if direction.xi.is_zero() else chart.y
    slope = field.simplified(direction.eta / direction.xi)
    zero, one = field.coerce(0), field.coerce(1)
    along = Chart(chart.x, chart.y, slope, chart.f, dp=lambda u: zero)
    solutions = Ansatz(along, [(zero, one, zero)]).solutions(lambda count: count > 1)
    return min((_simplest(u) for (u,) in solutions if not u.is_constant()), key=_degree, default=None)


def _degree(u: Element) -> tuple[int, int]:
    return max(int(part.total_degree()) for part in u.parts), len(u)


def _simplest(u: Element) -> Element:
    """The pencil of u, without a power that u may be, and written with as few terms as a shift allows."""
    u = radicals.shape(u)
    return min(radicals.shape(radicals.without_constant_term(u)), u, key=len)
