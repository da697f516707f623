"""Every root of a function of one variable."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

# A turning point this close to zero is a double root.
_TOUCHING = 1e-13


def root_between(function: Callable[[float], Any], low: float, high: float) -> float:
    """The function must change sign between the two."""
    root: Any = brentq(lambda x: float(function(float(x))), low, high, xtol=1e-15)
    return float(root)


def true_root(function: Callable[[float], Any], low: float, high: float) -> float | None:
    """The root at a change of sign, or None if that change is a pole or a gap."""
    try:
        root = root_between(function, low, high)
    except (ValueError, RuntimeError):
        return None
    return root if abs(function(root)) <= max(abs(function(low)), abs(function(high))) else None


@np.errstate(all="ignore")
def all_roots(function: Callable[[Any], Any], grid: Any) -> list[float]:
    """The roots between the ends of an ascending grid, including pairs that fall between two of its points."""
    values = function(grid)
    grid, values = grid[np.isfinite(values)], values[np.isfinite(values)]

    def scalar(x: float) -> float:
        return float(function(x))

    roots = [float(x) for x in grid[values == 0]]
    crossings = (true_root(scalar, grid[i], grid[i + 1]) for i in np.flatnonzero(values[:-1] * values[1:] < 0))
    roots += [root for root in crossings if root is not None]

    before, middle, after = values[:-2], values[1:-1], values[2:]
    same_side = (before * middle > 0) & (middle * after > 0)
    # A parabola through three points cannot dip by more than their spread, so shallower dips need no look.
    could_cross = abs(middle) < abs(before - middle) + abs(after - middle)
    for i in np.flatnonzero(same_side & could_cross & (abs(middle) <= abs(before)) & (abs(middle) < abs(after))):
        side, bounds = np.sign(middle[i]), (grid[i], grid[i + 2])
        dip: Any = minimize_scalar(lambda x, s=side: s * scalar(x), bounds=bounds, options={"xatol": 1e-12})
        if dip.fun < -_TOUCHING:
            roots += [root_between(scalar, bounds[0], dip.x), root_between(scalar, dip.x, bounds[1])]
        elif dip.fun <= _TOUCHING:
            roots.append(float(dip.x))
    return sorted(roots)
