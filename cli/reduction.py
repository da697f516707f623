"""Runs one of the four methods on a user's file."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..thermo.reduce import azeotrope, solubility, solvation, tensimetry
from ..thermo.reduce.result import Reduction
from ..units.errors import InputError, located
from ..validation.data.tables import DataTable, Hints, read_data
from .evaluation import quantity

EXAMPLES = Path(__file__).parent.parent / "validation/examples"


@dataclass(frozen=True)
class Settings:
    """From the command line. Each goes before a line such as `# fluid = H2S` in the file."""

    fluid: str | None
    z_table: Path | None
    m1: str | None
    m2: str | None


def reduced(method: str, file: Path, hints: Hints, settings: Settings) -> Reduction:
    module = {"azeotrope": azeotrope, "tensimetry": tensimetry, "solubility": solubility, "solvation": solvation}[
        method
    ]
    optional = {"tensimetry": ("m",), "solvation": ("rho", "nD", "P")}.get(method, ())
    table = read_data(file, module.COLUMNS, optional, hints)
    gas = _gas(table, hints, settings) if method == "solubility" else ""
    with located(str(file)):
        if method == "azeotrope":
            # A composition of 0.5 or a temperature of 300 K is set, and its few digits say nothing of its error.
            errors = {name: error for name, error in table.errors.items() if name in table.stated or name[0] == "P"}
            result = azeotrope.reduce_azeotrope(**table.columns, errors=errors)
            result.notes.append(
                "Standard errors come from the u(…) columns, or else from the rounding of the pressures."
            )
        elif method == "tensimetry":
            if "m" not in table.columns:
                raise InputError("there is no column of masses, m. Name it with --column m=HEADING.")
            result = tensimetry.reduce_tensimetry(**table.columns)
        elif method == "solubility":
            result = solubility.reduce_solubility(**table.columns, gas=gas, errors={"P": table.errors["P"]})
        else:
            result = solvation.reduce_solvation(**table.columns, **_molar_masses(table, settings))
    return replace(result, notes=table.notes + result.notes)


def _gas(table: DataTable, hints: Hints, settings: Settings) -> Any:
    if settings.z_table and settings.fluid:
        raise InputError("give --fluid or --z-table, not both.")
    if settings.z_table:
        return read_data(settings.z_table, solubility.Z_COLUMNS, (), replace(hints, headings={}, units={})).columns
    if fluid := settings.fluid or table.settings.get("fluid"):
        return fluid
    raise InputError("say what the gas is: --fluid NAME for CoolProp, --fluid ideal, or --z-table FILE.")


def _molar_masses(table: DataTable, settings: Settings) -> dict[str, Any]:
    masses = {}
    for name, text in (("M1", settings.m1), ("M2", settings.m2)):
        if text := text or table.settings.get(name.casefold()):
            with located(name):
                masses[name] = quantity(text)
        elif "rho" in table.columns:
            raise InputError(f'a density needs the molar masses. Give --{name.lower()} "58.08 g/mol", for instance.')
    return masses
