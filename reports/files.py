"""Writes files so that an interrupted run leaves the earlier ones whole."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..units.errors import InputError


def require_folder(folder: Path) -> None:
    """It need not exist yet. Asking early saves the user a long wait for nothing."""
    for path in (folder, *folder.parents):
        if os.path.isfile(path):
            raise InputError(f"Cannot write into {folder}: {path} is a file, not a folder.")


def write_files(folder: Path, files: Mapping[str, str | Iterable[str]]) -> None:
    for name, text in files.items():
        write_whole(folder / name, text)


def write_whole(path: Path, text: str | Iterable[str]) -> None:
    """The text goes to a file beside it, which then replaces it in one step."""
    partial = path.with_name(f".{path.name[:200]}.{os.getpid()}.partial")
    require_folder(path.parent)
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
