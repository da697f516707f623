"""Reads a column's heading, such as T/K, t (°C), p [mmHg], u(P)/kPa or P·10⁻⁵, Pa."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction

# What people call each column, after `folded`.
SPELLINGS = {
    "T": "t temp temperature θ т",
    "x1": "x x1 xa x(1) xaz x1az molefraction х",
    "P": "p paz pressure ptotal ptot totalpressure vapourpressure vaporpressure р",
    "P1sat": "p1sat p1s p10 p1o p1° p1* p1 psat1 ps1",
    "P2sat": "p2sat p2s p20 p2o p2° p2* p2 psat2 ps2",
    "m": "m mass samplemass",
    "rho": "rho ρ d density",
    "nD": "n nd refractiveindex",
    "Z": "z compressibility compressibilityfactor",
}
_CYRILLIC_UNITS = {"Па": "Pa", "кПа": "kPa", "МПа": "MPa", "бар": "bar", "атм": "atm", "К": "K", "°С": "°C", "мг": "mg"}
# Headings are often all in one case, where pint would take mpa for a millipascal and k for Boltzmann's constant.
_BY_FOLDED_CASE = {
    unit.casefold(): unit
    for unit in (
        "K",
        "°C",
        "°F",
        "degC",
        "degF",
        "Pa",
        "hPa",
        "kPa",
        "MPa",
        "bar",
        "mbar",
        "atm",
        "mmHg",
        "torr",
        "psi",
    )
} | {"c": "°C", "ºc": "°C", "oc": "°C", "-": "", "1": "", "mol/mol": "", "mg": "mg", "g": "g", "kg": "kg"}
_SUPERSCRIPTS = "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹"
_POWER = rf"10(?:\^\{{?(?P<caret>[-+−]?\d)\}}?|(?P<raised>[{_SUPERSCRIPTS}]{{1,2}}))"
_FACTOR = re.compile(rf"\s*[·×*⋅]\s*{_POWER}\s*$|^\s*{_POWER.replace('P<', 'P<leading_')}\s*[·×*⋅]?\s*")
_UNCERTAINTY = re.compile(r"\s*[uU]\s*\((?P<of>[^()]+)\)(?P<rest>.*)")
_NAME_AND_UNIT = re.compile(r"(?P<name>.+?)\s*(?:[/,]\s*(?P<after>.+)|\s?[(\[](?P<inside>.*)[)\]]|\sin\s(?P<word>.+))")


@dataclass(frozen=True)
class Heading:
    """The numbers under it are `scale` times the quantity, in `unit`, which is None if it names none."""

    quantity: str | None
    unit: str | None
    scale: Fraction
    is_uncertainty: bool


def folded(text: str) -> str:
    return re.sub(r"[\s_^{}$\\]", "", unicodedata.normalize("NFKC", text).casefold())


def _quantity(name: str) -> str | None:
    return next((quantity for quantity, spellings in SPELLINGS.items() if folded(name) in spellings.split()), None)


def plain_unit(text: str) -> str:
    """A unit as pint spells it, without the brackets around it."""
    text = text.strip()
    if re.fullmatch(r"\([^()]*\)|\[[^\[\]]*\]", text):
        text = text[1:-1].strip()
    text = _CYRILLIC_UNITS.get(text, text)
    if text.isupper() or text.islower() or not text.isalpha():
        text = _BY_FOLDED_CASE.get(text.casefold().replace(" ", ""), text.lower() if "/" in text else text)
    return re.sub(r"(?<=m)(-?\d)\b", r"^\1", text).replace("ml", "mL")


def _without_factor(text: str) -> tuple[str, Fraction]:
    if not (match := _FACTOR.search(text)):
        return text, Fraction(1)
    power = unicodedata.normalize("NFKC", next(filter(None, match.groups()))).replace("−", "-")
    return text[: match.start()] + text[match.end() :], Fraction(10) ** int(power)


def read_heading(text: str) -> Heading:
    if uncertainty := _UNCERTAINTY.fullmatch(text):
        text = uncertainty["of"] + uncertainty["rest"]
    name, unit = text, None
    if not _quantity(text) and (match := _NAME_AND_UNIT.fullmatch(text.strip())):
        name, unit = match["name"], match["after"] or match["inside"] or match["word"]
    name, scale = _without_factor(name)
    if unit is not None:
        # P/10⁵ Pa means the same as P·10⁻⁵, Pa.
        unit, size = _without_factor(unit.strip().removeprefix("(").removesuffix(")") if "10" in unit else unit)
        unit, scale = plain_unit(unit), scale / size
    return Heading(_quantity(name), unit, scale, bool(uncertainty))
