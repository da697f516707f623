"""Reads a table of measurements into columns with units. Nothing is guessed or dropped without a word."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ...units.errors import InputError, located, suggestion
from ...units.registry import Quantity, conversion, describe_dimension, dimension_of_unit, parse_unit, si_unit
from ...units.variable import Variable
from ..printed import NUMBER, AmbiguousCommaError, PrintedNumber, in_context, is_blank, read_number
from ..reading.text_files import DELIMITERS, Row, read_any_text, split_rows
from .headings import Heading, folded, plain_unit, read_heading

_SETTING = re.compile(r"^[\"\ufeff]?#\s*(\w+)\s*[=:]\s*(.*?)[\",;\t]*$", re.MULTILINE)


@dataclass(frozen=True)
class Hints:
    """What the user says of a file that does not say it itself. `headings` and `units` are by quantity."""

    headings: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    decimal_comma: bool | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class DataTable:
    """Columns are quantities, with NaN for a gap. `errors` are the file's u(…) columns, or else its rounding."""

    columns: dict[str, Any]
    errors: dict[str, Any]
    # The columns whose errors the file states.
    stated: set[str]
    # From lines such as `# fluid = H2S`.
    settings: dict[str, str]
    notes: list[str]


def read_data(path: Path, wanted: Mapping[str, Variable], optional: Collection[str], hints: Hints) -> DataTable:
    """`optional` columns may be absent, or have gaps."""
    for name in {*hints.headings, *hints.units} - wanted.keys():
        raise InputError(f"there is no column '{name}' to describe. The columns are {', '.join(wanted)}.")
    with located(str(path)):
        text, notes = read_any_text(path, hints.encoding)
        table = DataTable({}, {}, set(), {key.casefold(): value for key, value in _SETTING.findall(text)}, notes)
        header, rows = _header_and_rows(re.sub(r'(?m)^"?#.*', "", text), wanted, hints)
        headings = [_heading(entry, hints) for entry in header.entries]
        if rows and not any(NUMBER.fullmatch(entry) and entry != "1" for entry in rows[0].entries):
            units = [*rows.pop(0).entries, *[""] * len(headings)]
            headings = [_with_unit(heading, unit) for heading, unit in zip(headings, units, strict=False)]
        if not rows:
            raise InputError("there are no rows of numbers under the headings.")
        for row in rows:
            if any(row.entries[len(headings) :]):
                raise InputError(f"line {row.line} has more entries than headings. Is a decimal comma unquoted?")
        comma = hints.decimal_comma if hints.decimal_comma is not None else _shows_decimal_comma(rows)
        for (name, is_error), index in _columns(header, headings, wanted, optional, table.notes).items():
            reader = _ColumnReader(header.entries[index], headings[index], wanted[name], hints.units.get(name), comma)
            values, steps = reader.read(rows, index, may_have_gaps=is_error or name in optional)
            unit = parse_unit(si_unit(wanted[name].dimension))
            if is_error:
                table.errors[name] = Quantity(values, unit)
                table.stated.add(name)
            elif np.isfinite(values).any():
                table.columns[name] = Quantity(values, unit)
                # A rounded number is equally likely anywhere within half a step.
                table.errors.setdefault(name, Quantity(steps / math.sqrt(12), unit))
    return table


def _heading(text: str, hints: Hints) -> Heading:
    heading = read_heading(text)
    named = next((name for name, given in hints.headings.items() if folded(given) == folded(text)), None)
    quantity = named or (
        None if heading.quantity in hints.headings and not heading.is_uncertainty else heading.quantity
    )
    return Heading(quantity, heading.unit, heading.scale, heading.is_uncertainty)


def _with_unit(heading: Heading, unit: str) -> Heading:
    fills = unit and (heading.unit is None or not is_blank(unit))
    return Heading(heading.quantity, plain_unit(unit), heading.scale, heading.is_uncertainty) if fills else heading


def _header_and_rows(text: str, wanted: Collection[str], hints: Hints) -> tuple[Row, list[Row]]:
    """The header is the row, under whichever delimiter, that names the most wanted columns."""
    readings = [split_rows(text, delimiter) for delimiter in DELIMITERS]
    readings.append(split_rows(re.sub(r"(?<=\S)[ \t]+(?![(\[/])(?<![/,] )(?=\S)", "\t", text), "\t"))
    candidates = []
    for rows in readings:
        for index, row in enumerate(rows[:20]):
            named = {_heading(entry, hints).quantity for entry in row.entries if entry} & set(wanted)
            numbers = sum(bool(NUMBER.fullmatch(entry)) for later in rows[index : index + 9] for entry in later.entries)
            candidates.append((len(named), numbers > 0, -index, row, rows[index + 1 :]))
    if not candidates:
        raise InputError("the file is empty.")
    *_, header, rows = max(candidates, key=lambda candidate: candidate[:3])
    return header, [row for row in rows if row.entries != header.entries]


def _shows_decimal_comma(rows: list[Row]) -> bool | None:
    shown = any(re.fullmatch(r"[-−]?(0,\d+|\d+,(\d{1,2}|\d{4,}))", entry) for row in rows for entry in row.entries)
    return True if shown else None


def _columns(
    header: Row, headings: list[Heading], wanted: Collection[str], optional: Collection[str], notes: list[str]
) -> dict[tuple[str, bool], int]:
    found: dict[tuple[str, bool], int] = {}
    for index, heading in enumerate(headings):
        if heading.quantity not in wanted or heading.quantity is None:
            notes.append(f"Column {index + 1}, '{header.entries[index]}', is not used.")
        elif (first := found.setdefault((heading.quantity, heading.is_uncertainty), index)) != index:
            both = f"'{header.entries[first]}' and '{header.entries[index]}'"
            raise InputError(
                f"{both} could each be {heading.quantity}. Choose with --column {heading.quantity}=HEADING."
            )
    for name in wanted:
        if (name, False) not in found and name not in optional:
            raise InputError(
                f"line {header.line} has no column for {name} among {', '.join(map(repr, header.entries))}."
                f"{suggestion(name, header.entries)} Rename one, or name it with --column {name}=HEADING."
            )
    return found


@dataclass(frozen=True)
class _ColumnReader:
    title: str
    heading: Heading
    variable: Variable
    given_unit: str | None
    decimal_comma: bool | None

    def _unit(self) -> str:
        unit = self.heading.unit if self.given_unit is None else self.given_unit
        option = f"--unit {self.heading.quantity}={self.variable.unit or '%'}"
        with located(f"column '{self.title}'"):
            if unit is None and self.variable.dimension:
                raise InputError(
                    f"it states no unit. Add one, as in '{self.title}/{self.variable.unit}', or give {option}."
                )
            if dimension_of_unit(unit or "") != self.variable.dimension:
                wanted = describe_dimension(self.variable.dimension)
                raise InputError(f"{self.variable.meaning} is {wanted}, which '{unit}' cannot measure. Give {option}.")
        return unit or ""

    def read(self, rows: list[Row], index: int, may_have_gaps: bool) -> tuple[Any, Any]:
        """The values in SI, and the size of each one's last digit."""
        unit, numbers = conversion(self._unit()), {}
        for position, row in enumerate(rows):
            with located(f"line {row.line}, column '{self.title}'"):
                text = row.entries[index] if index < len(row.entries) else ""
                if not is_blank(text):
                    numbers[position] = self._number(text)
                elif not may_have_gaps:
                    raise InputError("the number is missing. Fill it in, or remove the row.")
        values, steps = np.full(len(rows), math.nan), np.zeros(len(rows))
        for position, number in zip(numbers, in_context(list(numbers.values())), strict=True):
            offset = 0 if self.heading.is_uncertainty else unit.offset
            values[position] = number.value / self.heading.scale * unit.factor + offset
            steps[position] = number.step / self.heading.scale * unit.factor
            if not self.heading.is_uncertainty and not self.variable.domain.contains(values[position]):
                raise InputError(
                    f"line {rows[position].line}, column '{self.title}': {number.text} is impossible: "
                    f"{self.variable.meaning} must be {self.variable.domain.description}."
                )
        return values, steps

    def _number(self, text: str) -> PrintedNumber:
        try:
            return read_number(text, self.decimal_comma)
        except AmbiguousCommaError as error:
            raise InputError(f"{error.doubt}. Settle it with --decimal-comma or --decimal-point.") from None
