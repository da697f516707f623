"""Writes small ThermoML files."""

from collections.abc import Sequence

# ThermoML's name for a quantity; the compound that it is of, if any; and its phase.
Term = tuple[str, int | None, str]
T: Term = ("Temperature, K", None, "")
P: Term = ("Pressure, kPa", None, "")
BUBBLE_P: Term = ("Vapor or sublimation pressure, kPa", None, "Liquid")
BOILING_T: Term = ("Boiling temperature at pressure P, K", None, "Liquid")
DENSITY: Term = ("Mass density, kg/m3", None, "Liquid")


def x_of(compound: int, kind: str = "Mole fraction") -> Term:
    return (kind, compound, "Liquid")


def y_of(compound: int) -> Term:
    return ("Mole fraction", compound, "Gas")


def _tag(name: str, *content: object) -> str:
    return f"<{name}>{''.join(map(str, content))}</{name}>\n"


def _compound(number: int | None) -> str:
    """A long number is a CAS number."""
    return _tag("RegNum", _tag("nCASRNum" if number > 999 else "nOrgNum", number)) if number else ""


def _condition(kind: str, short: str, term: Term) -> str:
    name, compound, phase = term
    group = "eComponentComposition" if compound else "eTemperature" if name[0] == "T" else "ePressure"
    of_phase = _tag(f"{short}PhaseID", _tag(f"e{short}Phase", phase)) if phase else ""
    return _tag(f"{kind}ID", _tag(f"{kind}Type", _tag(group, name)), _compound(compound)) + of_phase


def _number(value: str, digits: str, text: str) -> str:
    """As NIST writes it: without final zeros, and with its significant figures beside it."""
    short = text.rstrip("0").rstrip(".") or "0" if "." in text else text
    return _tag(value, short) + _tag(digits, len(text.replace(".", "").lstrip("0")))


def block(
    compounds: Sequence[int],
    measured: Term,
    variables: Sequence[Term],
    rows: Sequence[Sequence[str]],
    fixed: Sequence[tuple[Term, str]] = (),
    phases: Sequence[str] = ("Liquid", "Gas"),
    with_each_value: str = "",
) -> str:
    """Each row has the variables' values, and then the measured one."""
    name, compound, phase = measured
    method = _tag(
        "Property-MethodID", _tag("PropertyGroup", _tag("Group", _tag("ePropName", name))), _compound(compound)
    )
    parts = [_tag("Component", _compound(number)) for number in compounds]
    parts.append(_tag("Property", _tag("nPropNumber", 1), method, _tag("PropPhaseID", _tag("ePropPhase", phase))))
    parts += [_tag("PhaseID", _tag("ePhase", name)) for name in phases]
    for term, text in fixed:
        value = _number("nConstraintValue", "nConstrDigits", text)
        parts.append(_tag("Constraint", _condition("Constraint", "Constraint", term), value))
    parts += [
        _tag("Variable", _tag("nVarNumber", i), _condition("Variable", "Var", v)) for i, v in enumerate(variables)
    ]
    for *given, found in rows:
        values = (_tag("nVarNumber", i) + _number("nVarValue", "nVarDigits", text) for i, text in enumerate(given))
        own = _tag("nPropNumber", 1) + _number("nPropValue", "nPropDigits", found) + with_each_value
        parts.append(_tag("NumValues", *(_tag("VariableValue", value) for value in values), _tag("PropertyValue", own)))
    return _tag("PureOrMixtureData", *parts)


def document(compounds: dict[int, tuple[str, str]], *blocks: str) -> str:
    """`compounds` has each one's name and formula."""
    declared = (
        _tag("Compound", _compound(number), _tag("sCommonName", name), _tag("sFormulaMolec", formula))
        for number, (name, formula) in compounds.items()
    )
    root = '<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}\n{"".join((*declared, *blocks))}</DataReport>\n'
