"""Decodes a user's text file and splits it into rows, however it was saved."""

import codecs
import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

from ...units.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
DELIMITERS = ",;\t|"


@dataclass(frozen=True)
class Row:
    line: int
    entries: tuple[str, ...]


def read_text(path: Path, encoding: str | None = None) -> str:
    """A byte-order mark decides, then UTF-8, then `encoding`. Code pages cannot be told apart, so none is guessed."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if not marked and b"\0" in data:
        marked = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    line = 1
    for candidate in [marked] if marked else filter(None, ("utf-8", encoding)):
        try:
            return data.decode(candidate).replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
        except UnicodeDecodeError as error:
            line = data[: error.start].count(b"\n") + 1
    advice = "Save the file as UTF-8"
    if not (marked or encoding or path.suffix == ".toml"):
        advice += ', or give the table an encoding = "cp1252" or "cp1251"'
    raise InputError(f"line {line} is not {marked or encoding or 'UTF-8'} text. {advice}")


def read_any_text(path: Path, encoding: str | None) -> tuple[str, list[str]]:
    """Like `read_text`, but a file of numbers may fall back on a code page, with a note that says which."""
    try:
        codecs.lookup(encoding or "utf-8")
        return read_text(path, encoding), []
    except LookupError:
        raise InputError(f"'{encoding}' is no known encoding") from None
    except InputError:
        if encoding or not path.is_file():
            raise
    # Western text has single accented letters, and Cyrillic has runs of high bytes.
    guess = "cp1251" if re.search(rb"[\xc0-\xff]{2}", path.read_bytes()) else "cp1252"
    return read_text(path, guess), [f"The file is not UTF-8, and is read as {guess}. --encoding chooses another."]


def split_rows(text: str, delimiter: str) -> list[Row]:
    """The rows that hold anything, trimmed, without columns that are empty throughout."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [Row(reader.line_num, tuple(" ".join(entry.split()) for entry in entries)) for entries in reader]
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}") from None
    rows = [row for row in rows if any(row.entries) and not row.entries[0].startswith("sep=")]
    used = sorted({index for row in rows for index, entry in enumerate(row.entries) if entry})
    return [Row(row.line, tuple(row.entries[index] for index in used if index < len(row.entries))) for row in rows]
