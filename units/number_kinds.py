"""What differs between calling a generated function on arrays, on mpmath numbers and on intervals."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np
from mpmath import iv

from .errors import InputError
from .intervals import interval
from .kernel import Kernel
from .registry import Conversion
from .variable import Domain


class NumberKind(ABC):
    accepts: str

    @abstractmethod
    def constant(self, number: Fraction) -> Any: ...

    @abstractmethod
    def read(self, magnitude: Any) -> Any:
        """Raises TypeError or ValueError for what is not a real number."""

    @abstractmethod
    def first_outside(self, domain: Domain, number: Any) -> str | None: ...

    @abstractmethod
    def evaluate(self, kernel: Kernel, values: Sequence[Any]) -> Any: ...

    def convert(self, number: Any, unit: Conversion) -> Any:
        # Dividing last keeps 100 % exactly 1.
        return number * unit.factor.numerator / unit.factor.denominator + self.constant(unit.offset)


class Arrays(NumberKind):
    accepts = "a real number or an array of them"

    def constant(self, number: Fraction) -> float:
        return float(number)

    def read(self, magnitude: Any) -> Any:
        array = np.asarray(magnitude)
        if array.dtype.kind not in "iufO" or magnitude is None:
            raise TypeError
        return array.astype(float, copy=False)

    def first_outside(self, domain: Domain, number: Any) -> str | None:
        number = np.asarray(number)
        inside = domain.contains(number)
        if inside.all():
            return None
        index = tuple(np.argwhere(~inside)[0])
        return f"element {', '.join(map(str, index))}, {number[index]:g}" if index else f"{number:g}"

    def evaluate(self, kernel: Kernel, values: Sequence[Any]) -> Any:
        try:
            np.broadcast_shapes(*map(np.shape, values))
        except ValueError:
            shapes = (f"{name} has {v.shape}" for name, v in zip(kernel.arguments, values, strict=True) if v.ndim)
            raise InputError(f"the shapes of the arguments do not fit: {', '.join(shapes)}.") from None
        result = kernel.arrays(*values)
        finite = np.isfinite(result)
        if not finite.all():
            raise _no_value(kernel, [np.broadcast_to(value, result.shape)[~finite][0] for value in values])
        return result if result.ndim else float(result)


class ArraysWithGaps(Arrays):
    def first_outside(self, domain: Domain, number: Any) -> str | None:
        return super().first_outside(domain, number[~np.isnan(number)])


class _Scalars(NumberKind):
    accepts = "a single real number, as every argument must be beside an mpmath number or an interval"
    context: Any

    def read(self, magnitude: Any) -> Any:
        if isinstance(magnitude, Fraction):
            return self.constant(magnitude)
        if isinstance(magnitude, np.generic):
            magnitude = magnitude.item()
        if not isinstance(magnitude, int | float | mpmath.mpf | iv.mpf):
            raise TypeError
        return self.context.mpf(magnitude)


class _Precise(_Scalars):
    context = mpmath.mp

    def constant(self, number: Fraction) -> Any:
        return mpmath.mpf(number.numerator) / number.denominator

    def first_outside(self, domain: Domain, number: Any) -> str | None:
        return None if domain.contains(number) else str(number)

    def evaluate(self, kernel: Kernel, values: Sequence[Any]) -> Any:
        result = kernel.precise(*values)
        if mpmath.isnan(result):
            raise _no_value(kernel, values)
        return result


class _Intervals(_Scalars):
    context = iv

    def constant(self, number: Fraction) -> Any:
        return interval(number)

    def first_outside(self, domain: Domain, number: Any) -> str | None:
        return None if domain.contains(float(number.a)) and domain.contains(float(number.b)) else str(number)

    def evaluate(self, kernel: Kernel, values: Sequence[Any]) -> Any:
        return kernel.enclose(*values)


def number_kind(magnitudes: Sequence[Any]) -> NumberKind:
    if any(isinstance(magnitude, iv.mpf) for magnitude in magnitudes):
        return _Intervals()
    return _Precise() if any(isinstance(magnitude, mpmath.mpf) for magnitude in magnitudes) else Arrays()


def _no_value(kernel: Kernel, values: Sequence[Any]) -> InputError:
    place = ", ".join(f"{name} = {float(value):g}" for name, value in zip(kernel.arguments, values, strict=True))
    return InputError(f"there is no finite value at {place} (in SI units).")
