"""A flexible Gᴱ/RT that obeys Gibbs–Duhem whatever its coefficients, fitted to one or another part of the data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.polynomial import legendre

from ...derivations.catalogue import evaluate
from ..regression import student_t
from .minimum import least_squares
from .model_fit import ModelFit
from .points import Points

Target = Literal["gibbs", "ratio", "pressure", "pressure and y"]

_MOST_TERMS = 6
# A closer fit than this is no better.
_CLOSE_ENOUGH = 1e-4
# Twice Akaike's: slopes and ends are read off these series, and a term that fits noise spoils both.
_PRICE_OF_A_TERM = 4
_PROBE = 1e-6


@cache
def _derivatives(terms: int) -> Any:
    """The Legendre coefficients of each Legendre polynomial's slope, in columns."""
    return legendre.legder(np.eye(terms + 2))[:, :terms]


@dataclass(frozen=True)
class Series:
    """x₁x₂ times Legendre polynomials. A Wilson curve may be one more term, for ends too steep for a polynomial."""

    terms: int
    wilson: ModelFit | None = None

    def __str__(self) -> str:
        polynomials = f"{self.terms} Legendre term{'s' * (self.terms != 1)}"
        return polynomials if not self.wilson else f"a Wilson curve{f' and {polynomials}' * bool(self.terms)}"

    def basis(self, x1: Any) -> tuple[Any, Any]:
        """Each term's Gᴱ/RT and its slope, along a new last axis."""
        x, polynomials = x1[..., None], legendre.legvander(2 * x1 - 1, self.terms)
        values = x * (1 - x) * polynomials[..., :-1]
        slopes = (1 - 2 * x) * polynomials[..., :-1] + 2 * x * (1 - x) * (polynomials @ _derivatives(self.terms))
        if not self.wilson:
            return values, slopes
        gammas = dict(zip(("gamma1", "gamma2"), self.wilson.gammas(x, None), strict=True))
        value, slope = (
            evaluate("consistency.reduced_gibbs", x1=x, **gammas),
            evaluate("consistency.log_ratio", **gammas),
        )
        return np.concatenate([value, values], axis=-1), np.concatenate([slope, slopes], axis=-1)


@dataclass(frozen=True)
class Smoothed:
    """A fitted series. A fit to ln(γ₁/γ₂) also has an `offset`, which Gibbs–Duhem wants to be zero."""

    series: Series
    coefficients: Any
    offset: Any = 0.0

    def at(self, x1: Any) -> tuple[Any, Any]:
        """Gᴱ/RT and its slope."""
        values, slopes = self.series.basis(x1)
        return _times(values, self.coefficients), _times(slopes, self.coefficients) + self.offset

    def misses(self, points: Points) -> tuple[Any, Any]:
        return _misses(points, *self.at(points.x1))


def _times(matrix: Any, vector: Any) -> Any:
    return (matrix @ vector[..., None])[..., 0]


def _misses(points: Points, g: Any, dg_dx1: Any) -> tuple[Any, Any]:
    return points.misses(*(evaluate(f"consistency.gamma{i}", x1=points.x1, g=g, dg_dx1=dg_dx1) for i in (1, 2)))


def linearised(points: Points, basis: tuple[Any, Any], coefficients: Any, with_y: bool) -> tuple[Any, Any]:
    """The design and target of a linear fit to ln P, and then to y, near some coefficients. A missing y gives zeros."""
    g, slope = (_times(part, coefficients) for part in basis)
    of_P, of_y = _misses(points, np.stack([g, g + _PROBE, g]), np.stack([slope, slope, slope + _PROBE]))
    designs, targets = [], []
    for miss, by_g, by_slope in (np.log1p(of_P), of_y)[: 1 + with_y]:
        designs.append(((by_g - miss)[..., None] * basis[0] + (by_slope - miss)[..., None] * basis[1]) / _PROBE)
        targets.append(_times(designs[-1], coefficients) - miss)
    design, target = np.concatenate(designs, axis=-2), np.concatenate(targets, axis=-1)
    usable = np.isfinite(target) & np.isfinite(design).all(axis=-1)
    return np.where(usable[..., None], design, 0), np.where(usable, target, 0)


@np.errstate(all="ignore")
def extrapolated_ends(series: Series, points: Points, pressures: Sequence[str], with_y: bool) -> tuple[Any, Any]:
    """The logarithms of the factors on P1sat, P2sat or both that suit the mixtures best, and their 99 % limits."""
    basis, count = series.basis(points.x1), len(pressures)
    coefficients = smooth(series, points, "pressure and y" if with_y else "pressure").coefficients
    logs = np.zeros((*points.x1.shape[:-1], count))
    design: Any = None
    misses: Any = None
    for _ in range(3):
        moved = replace(points, **{n: getattr(points, n) * np.exp(logs[..., i, None]) for i, n in enumerate(pressures)})
        design, target = linearised(moved, basis, coefficients, with_y)
        nudged = (replace(moved, **{name: getattr(moved, name) * np.exp(_PROBE)}) for name in pressures)
        effects = [(target - linearised(own, basis, coefficients, with_y)[1]) / _PROBE for own in nudged]
        design = np.concatenate([design, np.stack(effects, axis=-1)], axis=-1)
        found = least_squares(design, target)
        coefficients, logs, misses = found[..., :-count], logs + found[..., -count:], _times(design, found) - target
    freedom = design.shape[-2] - design.shape[-1]
    variance = (misses**2).sum(axis=-1, keepdims=True) / freedom + _CLOSE_ENOUGH**2
    errors = np.sqrt(variance * (np.linalg.pinv(design)[..., -count:, :] ** 2).sum(axis=-1))
    return logs, student_t(0.99, freedom) * errors


def _problem(series: Series, points: Points, target: Target, weights: Any) -> tuple[Any, Any]:
    basis = series.basis(points.x1)
    if target == "gibbs":
        return basis[0], points.reduced_gibbs
    if target == "ratio":
        design = np.concatenate([np.ones_like(basis[1][..., :1]), basis[1]], axis=-1)
        return design * weights[..., None], points.log_ratio * weights
    coefficients = np.zeros((*points.x1.shape[:-1], basis[0].shape[-1]))
    coefficients[..., 0] = bool(series.wilson)
    with_y = target == "pressure and y"
    problem = linearised(points, basis, coefficients, with_y)
    for _ in range(30):
        step = least_squares(*problem) - coefficients
        change = abs(_times(basis[1], step)).max(axis=-1, keepdims=True)
        if change.max() < 1e-4:
            break
        # Far from the answer a full step overshoots.
        coefficients = coefficients + step / np.maximum(change, 1)
        problem = linearised(points, basis, coefficients, with_y)
    return problem


@np.errstate(all="ignore")
def smooth(series: Series, points: Points, target: Target, weights: Any = None) -> Smoothed:
    found = least_squares(*_problem(series, points, target, weights))
    return Smoothed(series, found[..., 1:], found[..., :1]) if target == "ratio" else Smoothed(series, found)


@np.errstate(all="ignore")
def choose_series(points: Points, target: Target, wilson: ModelFit, weights: Any = None) -> Series:
    """By an information criterion, with at most a term for every two mixtures.

    The Wilson curve is taken only if it halves the scatter.
    """
    most = min(_MOST_TERMS, (len(np.unique(points.x1)) + 1) // 2)
    design, wanted = _problem(Series(most, wilson), points, target, weights)
    count, first = np.count_nonzero(design.any(axis=1)), int(target == "ratio")

    def scatter(series: Series) -> float:
        own = design[:, [*range(first + bool(series.wilson)), *range(first + 1, first + 1 + series.terms)]]
        return float(np.mean((own @ least_squares(own, wanted) - wanted) ** 2)) + _CLOSE_ENOUGH**2

    def criterion(series: Series) -> float:
        fitted = first + bool(series.wilson) + series.terms
        return count * np.log(scatter(series)) + _PRICE_OF_A_TERM * fitted * count / max(count - fitted - 1, 0.5)

    plain = min((Series(terms) for terms in range(2, max(most, 2) + 1)), key=criterion)
    steep = min((Series(terms, wilson) for terms in range(most)), key=criterion)
    return steep if 4 * scatter(steep) < scatter(plain) else plain
