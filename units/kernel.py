"""An expression compiled for bare SI numbers: floats, arrays, mpmath numbers and intervals."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import Any

import mpmath
import numpy as np
import sympy as sp

from .intervals import Interval, enclose
from .variable import Variable


class Kernel:
    """Checks nothing. Gives NaN where the expression has no value, and the limit at the end of a domain."""

    def __init__(self, expression: sp.Expr, arguments: tuple[Variable, ...]) -> None:
        self.expression, self.arguments = expression, arguments
        self._limits: dict[tuple[int, float], Kernel | None] = {}

    def _compile(self, module: str) -> Callable[..., Any]:
        # Names may come from a user's file, so none of them reaches the generated source.
        slots = sp.symbols(f"a0:{len(self.arguments)}")
        names = dict(zip(self.arguments, slots, strict=True))
        repeated, (rest,) = sp.cse(self.expression, sp.numbered_symbols("t"), order="none")
        with sp.evaluate(False):
            steps, body = [(name, part.xreplace(names)) for name, part in repeated], rest.xreplace(names)
        return sp.lambdify(slots, body, modules=module, cse=lambda _: (steps, body), docstring_limit=0)

    @cached_property
    def _math(self) -> Callable[..., Any]:
        return self._compile("math")

    @cached_property
    def _numpy(self) -> Callable[..., Any]:
        return self._compile("numpy")

    @cached_property
    def _mpmath(self) -> Callable[..., Any]:
        return self._compile("mpmath")

    def _ends(self) -> Iterator[tuple[int, float]]:
        return ((index, end) for index, argument in enumerate(self.arguments) for end in argument.domain.ends)

    def _limit(self, index: int, end: float) -> "Kernel | None":
        """The kernel of the finite limit as one argument goes to an end of its domain, if there is one."""
        if (index, end) not in self._limits:
            argument, limit = self.arguments[index], sp.nan
            if self.expression.has(argument):
                side = "+" if end == argument.domain.low else "-"
                try:
                    limit = sp.limit(self.expression, argument, sp.Rational(end), side)
                except (NotImplementedError, ValueError, TypeError):
                    limit = sp.nan
            finite = not limit.has(sp.nan, sp.oo, -sp.oo, sp.zoo, sp.Limit, sp.AccumBounds)
            self._limits[index, end] = Kernel(limit, self.arguments) if finite else None
        return self._limits[index, end]

    def _limit_at(self, values: Sequence[Any]) -> "Kernel | None":
        limits = (self._limit(index, end) for index, end in self._ends() if values[index] == end)
        return next(filter(None, limits), None)

    def floats(self, *values: float) -> float:
        try:
            result = float(self._math(*values))
        except (ArithmeticError, ValueError, TypeError):  # TypeError: a complex power
            result = math.nan
        if math.isfinite(result):
            return result
        limit = self._limit_at(values)
        return limit.floats(*values) if limit else math.nan

    def arrays(self, *values: Any) -> Any:
        shape = np.broadcast_shapes(*map(np.shape, values))
        with np.errstate(all="ignore"):
            result = np.array(np.broadcast_to(self._numpy(*map(np.asarray, values)), shape), dtype=float)
        if np.isfinite(result).all():
            return result
        for index, end in self._ends():
            singular = ~np.isfinite(result) & (values[index] == end)
            if singular.any() and (limit := self._limit(index, end)):
                result[singular] = limit.arrays(*(np.broadcast_to(value, shape)[singular] for value in values))
        return result

    def precise(self, *values: Any) -> Any:
        """At mpmath's working precision."""
        try:
            result = mpmath.mpmathify(self._mpmath(*values))
        except (ArithmeticError, ValueError):
            result = mpmath.nan
        if isinstance(result, mpmath.mpf) and mpmath.isfinite(result):
            return result
        limit = self._limit_at(values)
        return limit.precise(*values) if limit else mpmath.nan

    def enclose(self, *box: Interval) -> Interval:
        result = enclose(self.expression, self.arguments, box)
        if result.delta == mpmath.iv.inf and (limit := self._limit_at(box)):
            return limit.enclose(*box)
        return result


@lru_cache(maxsize=1024)
def kernel(expression: sp.Expr, arguments: tuple[Variable, ...]) -> Kernel:
    return Kernel(expression, arguments)
