"""What a reduction gives, and the steps that all of them share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...units.errors import InputError, located, suggestion
from ...units.function import si_array
from ...units.registry import Quantity, conversion_of, parse_unit
from ...units.variable import Variable
from ..plot_data import Plot, Series

Arrays = dict[str, Any]


@dataclass(frozen=True)
class Reduction:
    """`tables` maps a table's name to its columns, each an array with a unit. `u(name)` is a standard error, and NaN
    stands for what the data do not determine. `notes` say what was assumed, and what looks wrong.
    """

    tables: dict[str, dict[str, Any]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    plots: dict[str, Plot] = field(default_factory=dict)

    def add(self, table: str, units: Mapping[str, str], values: Arrays, errors: Arrays | None = None) -> None:
        """Store the columns that `units` lists, given in SI, each followed by its error if it has one."""
        names = [name for name in units if name in values]
        shape = np.broadcast_shapes(*(np.shape(values[name]) for name in names))
        columns = self.tables[table] = {}
        for name in names:
            unit = parse_unit(units[name])
            for heading, source in ((name, values), (f"u({name})", errors or {})):
                if name in source:
                    in_unit = np.broadcast_to(source[name], shape).ravel() / float(conversion_of(unit).factor)
                    columns[heading] = Quantity(in_unit, unit)


def columns(variables: Mapping[str, Variable], given: Mapping[str, Any], with_gaps: tuple[str, ...] = ()) -> Arrays:
    """The arguments as SI arrays of one length. NaN is a gap, which only some columns may have."""
    arrays = {}
    for name, value in given.items():
        with located(f"argument {name}"):
            arrays[name] = np.atleast_1d(si_array(variables[name], value, name in with_gaps))
    lengths = {len(array) for array in arrays.values()} - {1}
    if len(lengths) > 1 or 0 in lengths or any(array.ndim > 1 for array in arrays.values()):
        shapes = ", ".join(f"{name} has {array.shape}" for name, array in arrays.items())
        raise InputError(f"the arguments must be lists of one length, and not empty: {shapes}.")
    return dict(zip(arrays, np.broadcast_arrays(*arrays.values()), strict=True))


def error_columns(variables: Mapping[str, Variable], errors: Mapping[str, Any] | None, length: int) -> Arrays:
    """Standard errors in SI. They are differences, so a temperature's may be in K or in delta_degC."""
    for name in (errors or {}).keys() - variables.keys():
        raise InputError(f"errors: there is no argument {name}.{suggestion(name, variables)}")
    differences = {name: Variable(name, name, variable.unit, "the error") for name, variable in variables.items()}
    with located("errors"):
        given = columns(differences, errors, tuple(variables)) if errors else {}
        if any(len(array) not in (1, length) for array in given.values()):
            raise InputError(f"each needs one value, or {length}.")
    return {name: np.broadcast_to(np.nan_to_num(abs(array)), length) for name, array in given.items()}


def propagated(function: Callable[[Arrays], Arrays], values: Arrays, errors: Arrays) -> Arrays:
    """The standard errors of a function's results, to first order, from independent errors in its inputs."""
    base, probe = function(values), 1e-3
    variances = {name: np.zeros(np.shape(result)) for name, result in base.items()}
    for name, error in errors.items():
        for index in zip(*np.nonzero(np.atleast_1d(error)), strict=True):
            moved = np.array(values[name], dtype=float, ndmin=1)
            moved[index] += probe * np.atleast_1d(error)[index]
            shifted = function(values | {name: moved.reshape(np.shape(values[name]))})
            for result in variances:
                variances[result] = variances[result] + ((shifted[result] - base[result]) / probe) ** 2
    return {name: np.sqrt(variance) for name, variance in variances.items()}


def stacked(rows: list[Arrays]) -> Arrays:
    """Tables with the same columns, one under another."""
    spread = [dict(zip(row, np.broadcast_arrays(*map(np.atleast_1d, row.values())), strict=True)) for row in rows]
    return {name: np.concatenate([row[name] for row in spread]) for name in rows[0]}


def vapour_liquid_plots(curves: list[Arrays]) -> dict[str, Plot]:
    """From one table for each temperature, with T, x1, y1, P, P1 and P2."""

    def series(*kinds: tuple[str, str, str], scale: float = 1e-3) -> list[Series]:
        return [Series(f"{c['T']:g} K", label, c[x], c[y] * scale) for c in curves for label, x, y in kinds]

    return {
        "pxy": Plot("P–x–y", "x₁, y₁", "P / kPa", series(("liquid", "x1", "P"), ("vapour", "y1", "P"))),
        "yx": Plot("Vapour composition", "x₁", "y₁", series(("", "x1", "y1"), scale=1)),
        "partial-pressures": Plot("Partial pressures", "x₁", "P / kPa", series(("P₁", "x1", "P1"), ("P₂", "x1", "P2"))),
    }
