"""Reads the name=value arguments of `thermaudit eval`, and writes its answer."""

import json
from typing import Any

from ..derivations.catalogue import relation
from ..units.errors import InputError, located
from ..units.registry import Quantity, describe_dimension, dimension_of_unit, parse_unit
from ..validation.printed import format_number, number_and_unit


def evaluated(name: str, arguments: list[str], unit: str | None, as_json: bool) -> str:
    found = relation(name)
    unit = found.symbol.unit if unit is None else unit
    with located("--unit"):
        if dimension_of_unit(unit) != found.symbol.dimension:
            raise InputError(f"{name} is {describe_dimension(found.symbol.dimension)}, which '{unit}' cannot measure.")
    value = float(found.function(**_quantities(arguments)).m_as(parse_unit(unit)))
    if as_json:
        return json.dumps({"value": value, "unit": unit or "dimensionless"})
    return f"{found.symbol.name} = {format_number(value, 12).replace('−', '-')} {unit}".rstrip()


def _quantities(arguments: list[str]) -> dict[str, Any]:
    quantities = {}
    for argument in arguments:
        name, equals, text = (part.strip() for part in argument.partition("="))
        if not equals:
            raise InputError(f"""'{argument}' is not name=value. Put a value with a unit in quotes: T="25 degC".""")
        with located(f"argument {name}"):
            if name in quantities:
                raise InputError("it is given twice.")
            number, unit = number_and_unit(text)
            quantities[name] = Quantity(float(number.value), parse_unit(unit)) if unit else float(number.value)
    return quantities
