"""Every root of a function of one variable."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq, minimize_scalar

# A turning point this close to zero is a double root.
_TOUCHING = 1e-13


def all_roots(function: Callable[[Any], Any], grid: Any) -> list[float]:
    """The roots between the ends of an ascending grid, including pairs that fall between two of its points."""
    values = function(grid)
    grid, values = grid[np.isfinite(values)], values[np.isfinite(values)]

    def scalar(x: float) -> float:
        return float(function(x))

    def between(low: float, high: float) -> float:
        return float(brentq(scalar, low, high, xtol=1e-15, rtol=1e-15))  # pyright: ignore[reportArgumentType]

    roots = [float(x) for x in grid[values == 0]]
    roots += [between(grid[i], grid[i + 1]) for i in np.flatnonzero(values[:-1] * values[1:] < 0)]

    before, middle, after = values[:-2], values[1:-1], values[2:]
    same_side = (before * middle > 0) & (middle * after > 0)
    # A parabola through three points cannot dip by more than their spread, so shallower dips need no look.
    could_cross = abs(middle) < abs(before - middle) + abs(after - middle)
    for i in np.flatnonzero(same_side & could_cross & (abs(middle) <= abs(before)) & (abs(middle) < abs(after))):
        side, bounds = np.sign(middle[i]), (grid[i], grid[i + 2])
        dip: Any = minimize_scalar(lambda x, s=side: s * scalar(x), bounds=bounds, options={"xatol": 1e-12})
        if dip.fun < -_TOUCHING:
            roots += [between(bounds[0], dip.x), between(dip.x, bounds[1])]
        elif dip.fun <= _TOUCHING:
            roots.append(float(dip.x))
    return sorted(roots)
