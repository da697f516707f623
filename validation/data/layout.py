"""Finds the headings, rows of numbers and remarks in a sheet of measurements."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from ...units.errors import InputError
from ..files.sheets import Row, Sheet
from ..printed import NUMBER, is_blank
from .columns import Column, columns_of
from .headings import read_heading
from .measurements import Hints

_MOST_TITLE_ROWS = 60
_LONGEST_REMARK = 1000
_SETTING = re.compile(r"#\s*(\w+)\s*[=:]\s*(.*)")
_NUMBER = r"[-−]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d)?"
_UNITS = {"T": r"K|К|°\s?[CС]|deg\s?C|℃", "P": r"[khM]?Pa|[кМ]?Па|m?bar|atm|mm\s?Hg|torr"}
_UNCERTAINTY = re.compile(rf"((?:\bu\s*\(\w+\)\s*=\s*)+)({_NUMBER}(?:\s*(?:{'|'.join(_UNITS.values())}|%))?)")
# T = 298.15 K, at 25 °C, or T/K = 298.15. A number after ±, or after u(T) =, is something else.
_CONDITIONS = {
    quantity: re.compile(
        rf"(?i)(?<![\w.,±−-])(?<!± )({_NUMBER})\s*({units})(?!\w)"
        rf"|\b{quantity}\s*[/(\[,]\s*({units})[)\]]?\s*=\s*({_NUMBER})"
    )
    for quantity, units in _UNITS.items()
}


@dataclass
class Block:
    """Rows under one set of headings. `conditions` has the T or P that a remark above them states."""

    header: Row
    columns: list[Column]
    mixture: str
    conditions: dict[str, str]
    rows: list[Row] = field(default_factory=list)


@dataclass
class Layout:
    blocks: list[Block] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)
    # From a remark such as u(T) = 0.02 K, by the heading in the brackets.
    uncertainties: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def is_number(entry: str) -> bool:
    return bool(NUMBER.fullmatch(entry.removesuffix("%").strip()))


def read_layout(sheet: Sheet, wanted: Collection[str], hints: Hints) -> Layout:
    header, rows = _header_and_rows(sheet, wanted, hints)
    layout = Layout(notes=list(sheet.notes))
    units: tuple[str, ...] = ()
    columns = columns_of(header.entries, units, wanted, hints)
    mixture, conditions, after_header, is_new_block = "", {}, False, True
    for row in rows:
        used = [column for column in columns if column.quantity in wanted]
        is_below = row.line > header.line
        if row.line == header.line or (is_below and _is_header(row, header, wanted, hints)):
            units = units if _titles(row) == header.entries else ()
            header, after_header, is_new_block = Row(row.line, _titles(row)), True, True
            columns = columns_of(header.entries, units, wanted, hints)
        elif after_header and _holds_units(row, used):
            units, after_header = _titles(row), False
            columns = columns_of(header.entries, units, wanted, hints)
        elif is_below and not row.is_comment and not _is_remark(row, used):
            if is_new_block:
                layout.blocks.append(Block(header, columns, mixture, dict(conditions)))
            layout.blocks[-1].rows.append(row)
            after_header = is_new_block = False
        else:
            text = row.text[:_LONGEST_REMARK]
            stated = _read_remark(text, layout)
            names_mixture = " + " in text and not row.is_comment
            if is_below and not stated and not names_mixture:
                layout.notes.append(f"Line {row.line} is read as a remark, not as data: '{text[:80]}'.")
            mixture = _without_conditions(text) if names_mixture else mixture
            conditions, is_new_block = conditions | stated, is_new_block or names_mixture or bool(stated)
    if not layout.blocks:
        layout.blocks.append(Block(header, columns, "", {}))
    return layout


def _titles(row: Row) -> tuple[str, ...]:
    """Headings may stand in a comment."""
    return tuple(entry.lstrip("# ") or entry for entry in row.entries)


def _named(row: Row, wanted: Collection[str], hints: Hints) -> int:
    """How many of the wanted quantities the row names."""
    if any(map(is_number, row.entries)):
        return 0
    by_heading = {name: given for name, given in hints.headings.items() if not given.isdecimal()}
    columns = columns_of(_titles(row), (), wanted, Hints(by_heading))
    return len({column.quantity for column in columns}.intersection(wanted))


def _is_header(row: Row, earlier: Row, wanted: Collection[str], hints: Hints) -> bool:
    is_repeated = _titles(row) == earlier.entries and not all(map(is_number, row.entries))
    return is_repeated or (not row.is_comment and _named(row, wanted, hints) > 1)


def _header_and_rows(sheet: Sheet, wanted: Collection[str], hints: Hints) -> tuple[Row, list[Row]]:
    """The header is the row, under whichever delimiter, that names the most columns and has numbers below it."""
    candidates = []
    for rows in sheet.splittings:
        counts = [sum(map(is_number, row.entries)) for row in rows[: _MOST_TITLE_ROWS + 4]]
        for index, row in enumerate(rows[:_MOST_TITLE_ROWS]):
            below = [(count, len(rows[i].entries)) for i, count in enumerate(counts) if index < i <= index + 4]
            numbers, width = max(below, default=(0, 0))
            if (numbers > 1 and counts[index] <= 1) or not row.is_comment:
                named = _named(row, wanted, hints)
                is_aligned = len(row.entries) == width
                named *= bool(numbers or not below)
                rank = (named, numbers > 1 and not counts[index], is_aligned, not counts[index], -index)
                candidates.append((rank, row, rows))
    if not candidates:
        raise InputError("the file is empty.")
    rank, header, rows = max(candidates, key=lambda candidate: candidate[0])
    if rank[0] or not any(map(is_number, header.entries)):
        return Row(header.line, _titles(header)), rows
    return _numbered(max(sheet.splittings, key=lambda rows: sum(sum(map(is_number, r.entries)) for r in rows[:99])))


def _numbered(rows: list[Row]) -> tuple[Row, list[Row]]:
    """A table with no headings has its columns' numbers for them, on no line."""
    width = max(len(row.entries) for row in rows)
    return Row(0, tuple(str(number) for number in range(1, width + 1))), rows


def _under(row: Row, used: list[Column]) -> list[str]:
    return [row.entries[column.index] for column in used if column.index < len(row.entries)]


def _holds_units(row: Row, used: list[Column]) -> bool:
    has_numbers = any(is_number(entry) and entry != "1" for entry in row.entries)
    is_short = all(len(entry) < 20 and " + " not in entry for entry in _under(row, used))
    is_prose = row.is_comment and len(_under(row, used)) < len(used)
    return is_short and not (has_numbers or is_prose or "=" in row.text or _stated_conditions(row.text[:100]))


def _is_remark(row: Row, used: list[Column]) -> bool:
    """A row that begins with a word, and has hardly a number where they belong. A damaged number is no word."""
    first = next(entry for entry in row.entries if entry)
    if len(row.text) < 20 and re.fullmatch(rf"{_NUMBER}\s*(?:{'|'.join(_UNITS.values())})", row.text):
        return True
    numbers = sum(map(is_number, _under(row, used)))
    is_word = not is_blank(first) and not NUMBER.match(first) and first.casefold() not in ("nan", "inf")
    return (is_word or " + " in row.text) and (not numbers or (numbers < len(used) and "=" in row.text))


def _stated_conditions(text: str) -> dict[str, str]:
    """The one temperature and the one pressure that a remark gives. Several of a kind settle nothing."""
    stated = {}
    for quantity, pattern in _CONDITIONS.items():
        found = [f"{m[1] or m[4]} {m[2] or m[3]}" for m in pattern.finditer(_UNCERTAINTY.sub("", text))]
        if len(found) == 1 and not re.search(rf"\d\s*(?:and|to|–|-)\s*{re.escape(found[0].split()[0])}", text):
            stated[quantity] = found[0]
    return stated


def _without_conditions(text: str) -> str:
    for pattern in _CONDITIONS.values():
        text = pattern.sub("", text)
    return re.sub(r"(?:\bat\b|\b[TtPp]\s*=|[\s,;.])+$", "", text[:200])


def _read_remark(text: str, layout: Layout) -> dict[str, str]:
    """Keeps its settings and uncertainties, and returns its conditions."""
    for names, value in _UNCERTAINTY.findall(text):
        layout.uncertainties |= dict.fromkeys(re.findall(r"\((\w+)\)", names), value)
    if (setting := _SETTING.fullmatch(text)) and read_heading(setting[1]).quantity not in _UNITS:
        layout.settings[setting[1].casefold()] = setting[2].strip('",;')
        return {}
    return _stated_conditions(text)
