"""A SymPy symbol that knows its unit, its domain and how it is written."""

import math
from dataclasses import dataclass
from typing import Any

import sympy as sp

from .registry import Dimension, dimension_of_unit


@dataclass(frozen=True)
class Domain:
    """The values, in SI, that a quantity can take."""

    description: str
    low: float = -math.inf
    high: float = math.inf
    includes_ends: bool = False

    def contains(self, value: Any) -> Any:
        """Elementwise on arrays. NaN and infinities are in no domain."""
        inside = (value > self.low) & (value < self.high)
        for end in self.ends:
            inside = inside | (value == end)
        return inside

    def meets(self, low: float, high: float) -> bool:
        """Whether any value from low to high is allowed."""
        return bool(self.contains(low) or self.contains(high) or low <= self.low < self.high <= high)

    @property
    def ends(self) -> tuple[float, ...]:
        return tuple(end for end in (self.low, self.high) if self.includes_ends and math.isfinite(end))


REAL = Domain("a finite number")
POSITIVE = Domain("greater than 0", 0)
NON_NEGATIVE = Domain("0 or more", 0, includes_ends=True)
FRACTION = Domain("from 0 to 1", 0, 1, includes_ends=True)
CORRELATION = Domain("from −1 to 1", -1, 1, includes_ends=True)
TEMPERATURE = Domain("above absolute zero", 0)


class Variable(sp.Symbol):
    """A physical quantity. Expressions treat it as its value in coherent SI; `unit` is the one it is shown in."""

    latex: str
    unit: str
    domain: Domain
    meaning: str

    def __new__(cls, name: str, latex: str, unit: str, meaning: str, domain: Domain = REAL) -> Any:
        sign = {"nonnegative" if domain.includes_ends else "positive": True} if domain.low >= 0 else {"real": True}
        variable = sp.Symbol.__xnew__(cls, name, **sign)
        variable.latex, variable.unit, variable.meaning, variable.domain = latex, unit, meaning, domain
        return variable

    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]:
        return (self.name, self.latex, self.unit, self.meaning, self.domain), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        # Two papers may give one name different meanings, and SymPy's cache must not confuse them.
        return (*super()._hashable_content(), self.latex, self.unit, self.meaning, self.domain.description)

    def _latex(self, _printer: Any) -> str:
        return self.latex

    @property
    def dimension(self) -> Dimension:
        return dimension_of_unit(self.unit)


# A sum over data points, of which only the term is known.
sum_over: Any = sp.Function("Σ")


def variables_of(expression: sp.Basic) -> tuple[Variable, ...]:
    """The quantities in an expression, in a stable order."""
    return tuple(sorted((s for s in expression.free_symbols if isinstance(s, Variable)), key=lambda v: v.name))
