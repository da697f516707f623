"""Measured points, the vapour over them, and what the two imply for the liquid."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

from ...derivations.catalogue import evaluate
from ..compounds import Compound, second_virial

# A function of temperature, for arrays.
Saturation = Callable[[Any], Any]


@dataclass(frozen=True)
class Vapour:
    """An ideal gas, unless it has two compounds for the second virial coefficients."""

    saturation: tuple[Saturation, Saturation]
    compounds: tuple[Compound, Compound] | None = None

    def effective_pressures(self, T: Any, P: Any, y1: Any) -> tuple[Any, Any]:
        """What stands for each pure vapour pressure in Raoult's law."""
        P1sat, P2sat = (pressure(T) for pressure in self.saturation)
        if not self.compounds:
            return P1sat, P2sat
        first, second = self.compounds
        known = {"T": T, "P": P, "y1": y1, "P1sat": P1sat, "P2sat": P2sat}
        known |= {"B11": second_virial(first, first, T), "B22": second_virial(second, second, T)}
        known |= {"B12": second_virial(first, second, T), "V1": first.liquid_volume(T), "V2": second.liquid_volume(T)}
        return evaluate("virial.effective_pressure1", **known), evaluate("virial.effective_pressure2", **known)

    def points(self, T: Any, P: Any, x1: Any, y1: Any) -> "Points":
        P1sat, P2sat = self.effective_pressures(T, P, np.where(np.isnan(y1), x1, y1))
        if self.compounds and np.isnan(y1).any():
            # y enters only a small term of the correction, so that of an ideal solution will do.
            guess = evaluate("vle.vapour_composition", x1=x1, gamma1=1, gamma2=1, P1sat=P1sat, P2sat=P2sat)
            P1sat, P2sat = self.effective_pressures(T, P, np.where(np.isnan(y1), guess, y1))
        return Points(*np.broadcast_arrays(T, P, x1, y1, P1sat, P2sat))


@dataclass(frozen=True)
class Points:
    """Points lie along the last axis, and copies of the set along any before it. A missing y is NaN."""

    T: Any
    P: Any
    x1: Any
    y1: Any
    # Effective ones, where the vapour is not ideal.
    P1sat: Any
    P2sat: Any

    def __getitem__(self, rows: Any) -> "Points":
        return Points(*(getattr(self, column.name)[..., rows] for column in fields(self)))

    def __len__(self) -> int:
        return self.x1.shape[-1]

    @cached_property
    def gammas(self) -> dict[str, Any]:
        known = {column.name: getattr(self, column.name) for column in fields(self)}
        return {name: evaluate(f"consistency.measured_{name}", **known) for name in ("gamma1", "gamma2")}

    @property
    def reduced_gibbs(self) -> Any:
        return evaluate("consistency.reduced_gibbs", x1=self.x1, **self.gammas)

    @property
    def log_ratio(self) -> Any:
        return evaluate("consistency.log_ratio", **self.gammas)

    def misses(self, gamma1: Any, gamma2: Any) -> tuple[Any, Any]:
        """What these activity coefficients predict, less what was measured: ΔP/P and Δy."""
        known = {"x1": self.x1, "gamma1": gamma1, "gamma2": gamma2, "P1sat": self.P1sat, "P2sat": self.P2sat}
        pressure, vapour = evaluate("vle.bubble_pressure", **known), evaluate("vle.vapour_composition", **known)
        return pressure / self.P - 1, vapour - self.y1
