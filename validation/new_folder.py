"""Starts a paper's folder."""

import shutil
from pathlib import Path

from ..units.errors import InputError
from .reading.folder import find_folder

TEMPLATE = Path(__file__).with_name("template")


def start_folder(folder: Path, copy_of: str | None = None) -> list[Path]:
    """Copy the commented template, or another paper, into a folder. Nothing is overwritten."""
    source = find_folder(copy_of) if copy_of else TEMPLATE
    files = sorted(file for file in source.iterdir() if file.suffix in (".toml", ".csv") and not file.is_symlink())
    if taken := [file.name for file in files if (folder / file.name).exists() or (folder / file.name).is_symlink()]:
        raise InputError(f"{folder} already has {', '.join(taken)}. Nothing was written: choose another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        return [Path(shutil.copyfile(file, folder / file.name)) for file in files]
    except OSError as error:
        raise InputError(f"Cannot write {error.filename}: {error.strerror}.") from None
