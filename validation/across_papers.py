"""Compares what two papers print for the same property of the same compound."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from .auditing import Audit
from .paper import Cell
from .points import Point
from .printed import format_number

COMPOUND = "compound"


@dataclass(frozen=True)
class Statement:
    paper: str
    cell: Cell
    unit: str
    # The range that the rounding of its own inputs allows, as printed, if it was computed.
    bounds: tuple[float, float] | None

    @property
    def value(self) -> float:
        return float(self.cell.to_si(self.cell.printed.value, self.unit))

    @property
    def shown(self) -> str:
        """The quantity itself, without the heading's sign or factor."""
        return f"{format_number(float(self.cell.printed.value / self.cell.scale), 12)} {self.unit}".rstrip()

    @property
    def leeway(self) -> float:
        reach = self.cell.printed.step + Fraction(self.bounds[1] - self.bounds[0] if self.bounds else 0)
        return abs(float(self.cell.to_si(self.cell.printed.value + reach / 2, self.unit)) - self.value)


@dataclass(frozen=True)
class Overlap:
    compound: str
    property: str
    conditions: str
    first: Statement
    second: Statement

    def agrees(self) -> bool:
        """Whether the two could be roundings of one number."""
        return abs(self.first.value - self.second.value) <= self.first.leeway + self.second.leeway

    def relative_difference(self) -> float:
        return abs(self.first.value - self.second.value) / (max(abs(self.first.value), abs(self.second.value)) or 1)


def overlaps(audits: Sequence[Audit]) -> list[Overlap]:
    """Disagreements first. Numbers are taken in their true units, where a label is wrong."""
    said: dict[tuple[str, Point], list[tuple[Audit, Statement]]] = defaultdict(list)
    for audit in audits:
        for name, point, statement in _statements(audit):
            said[name, point].append((audit, statement))
    found = [
        Overlap(str(point[COMPOUND]), name, audit.paper.describe(point.only(set(point) - {COMPOUND})), first, second)
        for (name, point), statements in said.items()
        for (audit, first), (other, second) in combinations(statements, 2)
        if audit is not other and first.cell.variable.dimension == second.cell.variable.dimension
    ]
    return sorted(found, key=lambda overlap: (overlap.agrees(), overlap.compound, overlap.property))


def _statements(audit: Audit) -> Iterator[tuple[str, Point, Statement]]:
    for cell in audit.paper.cells:
        name, point, unit = (
            audit.paper.shared_as.get(cell.variable.name),
            cell.point | cell.recipe.at,
            audit.unit_of(cell),
        )
        if name and COMPOUND in point and unit is not None and not cell.is_key:
            yield name, point.named, Statement(audit.id, cell, unit, audit.of_cell[cell].bounds)
