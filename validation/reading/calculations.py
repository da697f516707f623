"""Reads a use of a named method, and declares its results as symbols such as `line.slope`."""

from ...derivations.notation import writer
from ...units.dimensions import dimension_of
from ...units.errors import InputError, located, suggestion
from ...units.registry import describe_dimension, dimension_of_unit, si_unit
from ...units.variable import Variable
from ..paper import Calculation, Recipe
from ..recompute.methods import METHODS
from .schema import CalculationEntry
from .scope import Scope, require_name


def read_calculation(name: str, entry: CalculationEntry, scope: Scope, place: str) -> Calculation:
    require_name(name)
    if entry.method not in METHODS:
        raise InputError(f"there is no method '{entry.method}'. The methods are {', '.join(METHODS)}")
    method, given = METHODS[entry.method], entry.model_extra or {}
    keys = [*method.inputs, *method.options]
    for key in given.keys() - keys:
        raise InputError(f"'{key}' is not one of this method's keys, {', '.join(keys)}.{suggestion(key, keys)}")
    if method.takes_points != (entry.over is not None):
        raise InputError("say which points it takes, with `over`" if method.takes_points else "it takes no `over`")

    inputs, dimensions = {}, {}
    for key, wanted in method.inputs.items():
        if key not in given and wanted.default is None:
            raise InputError(f"give `{key}`, {wanted.meaning}")
        inputs[key] = scope.plain_formula(str(given.get(key, wanted.default)), f"{place}.{key}")
        dimensions[key] = dimension_of(inputs[key].expression)
        if wanted.unit is not None and dimensions[key] != dimension_of_unit(wanted.unit):
            raise InputError(f"{key} must be {describe_dimension(dimension_of_unit(wanted.unit))}")
    options = {}
    for key, option in method.options.items():
        with located(key):
            options[key] = option.read(given[key]) if key in given else option.default

    outputs = {}
    for key, output in method.outputs(dimensions).items():
        latex = rf"\text{{{writer.latex_text(f'{name}.{key}')}}}"
        outputs[key] = Variable(f"{name}.{key}", latex, si_unit(output.dimension), output.meaning, output.domain)
        scope.add(outputs[key])
        scope.recipes[outputs[key].name] = Recipe(output=(name, key))
    over = scope.sweep(entry.over, place, tuple(entry.per))
    return Calculation(name, method, inputs, options, outputs, over, scope.point(entry.at, place))
