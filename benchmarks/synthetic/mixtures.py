"""Exact equilibria of made-up Wilson and NRTL mixtures under an ideal vapour, and tables of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

R = 8.314462618
ATMOSPHERE = 101325.0
# A common Antoine's B and C for ln P, in K.
B, C = 3400.0, -48.0
Columns = dict[str, Any]


def wilson(x: Any, L12: Any, L21: Any) -> tuple[Any, Any]:
    first, second = x + L12 * (1 - x), 1 - x + L21 * x
    both = L12 / first - L21 / second
    return np.exp((1 - x) * both) / first, np.exp(-x * both) / second


def nrtl(x: Any, t12: Any, t21: Any) -> tuple[Any, Any]:
    z, G12, G21 = 1 - x, np.exp(-0.3 * t12), np.exp(-0.3 * t21)
    first = z**2 * (t21 * (G21 / (x + z * G21)) ** 2 + t12 * G12 / (z + x * G12) ** 2)
    second = x**2 * (t12 * (G12 / (z + x * G12)) ** 2 + t21 * G21 / (x + z * G21) ** 2)
    return np.exp(first), np.exp(second)


@dataclass(frozen=True)
class Mixture:
    """`gammas` takes x₁ and T. `boiling` has the two normal boiling points."""

    gammas: Callable[[Any, Any], tuple[Any, Any]]
    boiling: tuple[float, float] = (335.0, 355.0)

    def constants(self, index: int) -> str:
        return f"{np.log(ATMOSPHERE) + B / (self.boiling[index] + C):.8f} {B} {C} ln Pa K"

    def isotherm(self, x: Any, T: Any = 330.0) -> Columns:
        pure = [ATMOSPHERE * np.exp(B / (boiling + C) - B / (T + C)) for boiling in self.boiling]
        gamma1, gamma2 = self.gammas(x, T)
        first, second = x * gamma1 * pure[0], (1 - x) * gamma2 * pure[1]
        return {"T": T + 0 * x, "P": (first + second) / 1000, "x": x, "y": first / (first + second)}

    def isobar(self, x: Any) -> Columns:
        T = [brentq(lambda T, x=x1: self.isotherm(x, T)["P"] - ATMOSPHERE / 1000, 230, 520) for x1 in x]
        return self.isotherm(x, np.array(T)) | {"P": ATMOSPHERE / 1000 + 0 * x}


def random_mixture(generator: np.random.Generator, model: str = "wilson") -> Mixture:
    """Boiling points up to 50 K apart. Wilson's Λ run from 0.05 to 3 at 340 K, and change with T as energies do."""
    boiling = (330.0, 330 + generator.uniform(0, 50))
    if model == "nrtl":
        taus = generator.uniform(-0.6, 1.2, 2)
        return Mixture(lambda x, T: nrtl(x, *taus), boiling)
    lambdas = np.exp(generator.uniform(np.log(0.05), np.log(3), 2))
    return Mixture(lambda x, T: wilson(x, *(value ** (340 / T) for value in lambdas)), boiling)


def rows_of(columns: Columns) -> list[list[str]]:
    """To four digits: significant ones for P, and decimals for x and y."""
    constant = np.ptp(columns["P"]) == 0
    return [
        [f"{T:.2f}", f"{P:g}" if constant else f"{P:#.4g}".rstrip("."), f"{x:.4f}", f"{y:.4f}"]
        for T, P, x, y in zip(*(columns[name] for name in "TPxy"), strict=True)
    ]


def table_of(rows: list[list[str]]) -> str:
    return "\n".join(["T/K,P/kPa,x1,y1", *map(",".join, rows)]) + "\n"
