"""A generated function: pint quantities in, a pint quantity out."""

import inspect
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import pint
import sympy as sp

from .dimensions import require_dimension
from .errors import InputError, located, suggestion
from .kernel import kernel
from .number_kinds import Arrays, ArraysWithGaps, NumberKind, number_kind
from .registry import Conversion, Quantity, conversion, conversion_of, describe_dimension, parse_unit
from .variable import TEMPERATURE, Domain, Variable

_WHOLE = Domain("1", 1 - 1e-6, 1 + 1e-6)
_AS_GIVEN = Conversion(Fraction(1))


@dataclass(frozen=True)
class Description:
    notes: str
    latex: str


class Function:
    """An expression as a callable. The kind of number passed in (float, array, mpf, interval) is the kind returned.

    Get one from `thermaudit.derivations.function`.
    """

    def __init__(
        self,
        name: str,
        result: Variable,
        expression: sp.Expr,
        arguments: Sequence[Variable],
        constants: Mapping[Variable, sp.Expr] | None = None,
        about: Description | None = None,
        fractions: Sequence[Variable] = (),
    ) -> None:
        require_dimension(expression, result)
        self._result, self._arguments = result, tuple(arguments)
        self._kernel = kernel(expression.xreplace(constants or {}), self._arguments)
        self.__name__ = name
        self.__signature__ = inspect.Signature(
            [inspect.Parameter(argument.name, inspect.Parameter.POSITIONAL_OR_KEYWORD) for argument in arguments]
        )
        self.__doc__ = _docstring(result, expression, arguments, about.notes if about else "")
        self._latex = about.latex if about else sp.latex(sp.Eq(result, expression, evaluate=False))
        self._fractions = [self._arguments.index(fraction) for fraction in fractions]

    def __repr__(self) -> str:
        return f"<function {self.__name__}{self.__signature__}>"

    def _repr_markdown_(self) -> str:
        return f"`{self.__name__}{self.__signature__}`\n\n$${self._latex}$$"

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        given = self._bind(args, kwargs)
        magnitudes = [value.magnitude if isinstance(value, pint.Quantity) else value for value in given]
        numbers = number_kind(magnitudes)
        values = []
        for argument, value, magnitude in zip(self._arguments, given, magnitudes, strict=True):
            with located(f"{self.__name__}: argument {argument.name}"):
                values.append(_checked(argument, value, magnitude, numbers))
        with located(self.__name__):
            if self._fractions and numbers.first_outside(_WHOLE, sum(values[i] for i in self._fractions)) is not None:
                raise InputError(f"{', '.join(self._arguments[i].name for i in self._fractions)} must add up to 1.")
            result = numbers.evaluate(self._kernel, values)
        unit = conversion(self._result.unit)
        if unit != _AS_GIVEN:
            result = (result - numbers.constant(unit.offset)) / numbers.constant(unit.factor)
        # Answer in the caller's registry: pint refuses to mix two.
        quantity = next((type(value) for value in given if isinstance(value, pint.Quantity)), Quantity)
        return quantity(result, str(parse_unit(self._result.unit)))

    def _bind(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> list[Any]:
        names = self.__signature__.parameters
        usage = f"It takes {', '.join(names) or 'no arguments'}."
        for name in kwargs:
            if name not in names:
                raise InputError(f"{self.__name__} has no argument {name}.{suggestion(name, names)} {usage}")
        try:
            return list(self.__signature__.bind(*args, **kwargs).arguments.values())
        except TypeError as error:
            raise InputError(f"{self.__name__}: {error}. {usage}") from None


def si_array(argument: Variable, given: Any, with_gaps: bool = False) -> Any:
    """A quantity as an array in SI, checked like a function's argument. NaN passes if it may have gaps."""
    magnitude = given.magnitude if isinstance(given, pint.Quantity) else given
    return _checked(argument, given, magnitude, ArraysWithGaps() if with_gaps else Arrays())


def _checked(argument: Variable, given: Any, magnitude: Any, numbers: NumberKind) -> Any:
    """The argument as a bare SI value inside its domain."""
    try:
        number = numbers.read(magnitude)
    except (TypeError, ValueError):
        raise InputError(f"{given!r} is not {numbers.accepts}.") from None
    unit = _conversion_for(argument, given)
    # Judged before conversion, whose rounding could push 100 % past 1.
    if (culprit := numbers.first_outside(_domain_in(argument.domain, unit), number)) is not None:
        shown = f"{culprit} {given.units:~}".rstrip() if isinstance(given, pint.Quantity) else culprit
        raise InputError(f"{shown} is outside its domain: {argument.meaning} must be {argument.domain.description}.")
    return number if unit == _AS_GIVEN else numbers.convert(number, unit)


def _domain_in(domain: Domain, unit: Conversion) -> Domain:
    low, high = (
        float((Fraction(end) - unit.offset) / unit.factor) if math.isfinite(end) else end
        for end in (domain.low, domain.high)
    )
    return replace(domain, low=low, high=high)


def _conversion_for(argument: Variable, given: Any) -> Conversion:
    if not isinstance(given, pint.Quantity):
        if argument.dimension:
            raise InputError(f"a bare number has no unit. Give {argument.meaning} with one, such as {argument.unit}.")
        return _AS_GIVEN
    units = dict(given.unit_items())
    if units == {"mole": 1, "percent": 1} and not argument.dimension:  # how pint reads "mol %"
        return conversion("percent")
    if given.dimensionality != argument.dimension:
        advice = " Write °C or degC." * (argument.domain == TEMPERATURE and units == {"coulomb": 1})
        wanted = f"{argument.meaning} is {describe_dimension(argument.dimension)}"
        raise InputError(f"{wanted}, and {given.units} has another dimension.{advice}")
    unit = conversion_of(given.units)
    if argument.domain == TEMPERATURE and any(name.startswith("delta_") for name in units):
        raise InputError(f"{given.units} is a temperature difference, and a temperature is needed.")
    if argument.domain != TEMPERATURE and unit.offset:
        raise InputError(f"{argument.meaning} is not a reading on a temperature scale. Give it in {argument.unit}.")
    return unit


def _docstring(result: Variable, expression: sp.Expr, arguments: Sequence[Variable], notes: str) -> str:
    def entry(variable: Variable) -> str:
        kind = f"quantity in {variable.unit} or a compatible unit" if variable.unit else "number"
        return f"{variable.name} : {kind}\n    {variable.meaning}; {variable.domain.description}"

    sections = [
        f"{result.meaning[:1].upper()}{result.meaning[1:]}.",
        "Parameters\n----------\n" + "\n".join(map(entry, arguments)),
        f"Returns\n-------\n{result.name} : quantity in {result.unit or 'no unit'}",
        f"Notes\n-----\n{notes or f'{result} = {expression}'}",
    ]
    return "\n\n".join(sections)
