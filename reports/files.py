"""Writes the reports of some audits into a folder."""

import os
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from ..derivations import catalogue
from ..units.errors import InputError
from ..validation.auditing import Audit
from .html import index_page, lesson_of, paper_page
from .json_report import json_report
from .lessons.site import site_pages
from .markdown import markdown_report


def write_reports(audits: Iterable[Audit], folder: str | Path) -> Path:
    """Write `<id>.html`, `.md` and `.json` for each audit, the lessons cited, and `index.html`, which is returned."""
    audits, folder = list(audits), Path(folder)
    # Some file systems do not tell upper from lower case.
    for name, count in Counter(["index", *(audit.id.casefold() for audit in audits)]).items():
        if count > 1:
            raise InputError(f"Two reports would both be {name}.html. A paper's id is its folder's name: rename one.")
    for audit in audits:
        for suffix, report in (("html", paper_page), ("md", markdown_report), ("json", json_report)):
            write_whole(folder / f"{audit.id}.{suffix}", report(audit))
    relations = dict.fromkeys(name for audit in audits for check in audit.checks for _, name in check.working.formulas)
    if cited := list(filter(None, map(lesson_of, relations))):
        write_lessons(folder / "lessons", cited)
    write_whole(folder / "index.html", index_page(audits))
    return folder / "index.html"


def write_lessons(folder: Path, names: Iterable[str] | None = None, exercise: bool = False) -> Path:
    """Write these lessons, or all, with those that they rest on. Returns the path of their index."""
    for name, page in site_pages(catalogue.titles() if names is None else names, exercise).items():
        write_whole(folder / name, page)
    return folder / "index.html"


def write_whole(path: Path, text: str | Iterable[str]) -> None:
    """Replace the file in one step, so that an interrupted run leaves the earlier one whole."""
    partial = path.with_name(f".{path.name[:200]}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
                file.writelines([text] if isinstance(text, str) else text)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
