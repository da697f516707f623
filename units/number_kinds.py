"""What differs between calling a generated function on arrays, on mpmath numbers and on intervals."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np
from mpmath import iv

from .compiler import Program
from .errors import InputError
from .intervals import interval
from .kernel import BLOCK, Kernel, in_blocks, shape_of
from .registry import AS_GIVEN, Conversion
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
        if unit is AS_GIVEN:
            return number
        if unit.factor != 1:
            # Dividing last keeps 100 % exactly 1.
            number = number * unit.factor.numerator / unit.factor.denominator
        return number + self.constant(unit.offset) if unit.offset else number

    def at_once(self, program: Program, given: Sequence[tuple[Any, Conversion]], results: int) -> list[Any] | None:
        """All of a program's results by a quicker route, where this kind has one and no point needs care."""
        return None


class Arrays(NumberKind):
    accepts = "a real number, or a plain array of them with one unit for all"

    def constant(self, number: Fraction) -> float:
        return float(number)

    def read(self, magnitude: Any) -> Any:
        if np.ma.is_masked(magnitude):  # Its mask would be lost.
            raise TypeError
        array = np.asarray(magnitude)
        if array.dtype.kind not in "iufO" or magnitude is None:
            raise TypeError
        return array.astype(float, copy=False)

    def first_outside(self, domain: Domain, number: Any) -> str | None:
        number = np.asarray(number)
        if not number.size or (domain.contains(number.min()) and domain.contains(number.max())):
            return None
        index = tuple(np.argwhere(~domain.contains(number))[0])
        return f"element {', '.join(map(str, index))}, {number[index]:g}" if index else f"{number:g}"

    def at_once(self, program: Program, given: Sequence[tuple[Any, Conversion]], results: int) -> list[Any] | None:
        try:
            if math.prod(shape_of([number for number, _ in given])) <= BLOCK:
                return None
        except ValueError:
            return None
        # Long arrays are converted a block at a time, so that no copy of them is made.
        late = {index: unit for index, (number, unit) in enumerate(given) if number.size > 1 and unit is not AS_GIVEN}
        values = [pair[0] if index in late else np.asarray(self.convert(*pair)) for index, pair in enumerate(given)]

        def block(*parts: Any) -> Any:
            return program.blocks(*(self.convert(part, late.get(i, AS_GIVEN)) for i, part in enumerate(parts)))

        with np.errstate(all="ignore"):
            found = in_blocks(block, values, results)
            return found if all(np.isfinite(result.sum()) for result in found) else None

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
