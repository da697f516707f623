"""Compares one printed number with one recomputed value."""

import math
from dataclasses import dataclass

from ..paper import Cell
from ..recompute.bounds import Estimate
from ..records import Severity, Verdict

# Room for floating-point error alone, so that a value exactly between two roundings may go either way.
_FLOAT_ERROR = 1e-12
_MINOR_STEPS = 2


@dataclass(frozen=True)
class Agreement:
    """Numbers are in the terms that the cell is printed in: its scale, and `unit`."""

    cell: Cell
    estimate: Estimate
    unit: str

    @property
    def computed(self) -> float:
        return self.cell.from_si(self.estimate.value, self.unit)

    @property
    def bounds(self) -> tuple[float, float]:
        low, high = sorted(self.cell.from_si(end, self.unit) for end in self.estimate.bounds)
        return low, high

    def _steps_from(self, low: float, high: float) -> float:
        """How far the printed value is from a range, in units of its last digit."""
        printed, step = float(self.cell.printed.value), float(self.cell.printed.step)
        return max(0.0, max(low - printed, printed - high) - _FLOAT_ERROR * (abs(printed) + step)) / step

    @property
    def verdict(self) -> Verdict:
        if not math.isfinite(self.computed):
            return "unverifiable"
        if self._steps_from(self.computed, self.computed) <= 0.5:
            return "exact"
        low, high = self.bounds
        if not math.isfinite(high - low):
            return "unverifiable"
        if self._steps_from(low, high) <= 0.5:
            return "rounding"
        if tolerance := self.cell.tolerance:
            absolute = abs(self.cell.from_si(tolerance.absolute, self.unit) - self.cell.from_si(0, self.unit))
            allowed = absolute + tolerance.relative * abs(self.computed)
            if self._steps_from(low - allowed, high + allowed) <= 0.5:
                return "approximate"
        return "discrepant"

    @property
    def agrees(self) -> bool:
        return self.verdict in ("exact", "rounding", "approximate")

    @property
    def severity(self) -> Severity:
        return "minor" if self._steps_from(*self.bounds) <= _MINOR_STEPS else "major"
