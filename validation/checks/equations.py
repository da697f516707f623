"""Gives a printed equation its verdict."""

from collections.abc import Mapping

import sympy as sp

from ...derivations.equations import Comparison, compare, dimension_clash
from ...derivations.notation import writer
from ...derivations.proof import Counterexample
from ...derivations.symbols import CONSTANTS, SYMBOLS
from ...units.errors import InputError
from ...units.registry import si_unit
from ...units.variable import Variable, variables_of
from ..paper import PrintedEquation
from ..printed import format_number
from ..records import Cause, Record, Working

_WORST_FIRST = ("refuted", "unrelated", "open", "undecided", "proved")


def equation_record(equation: PrintedEquation) -> Record:
    against = equation.against
    record = Record(
        kind="equation",
        where=equation.where,
        printed=equation.latex,
        verdict="unverifiable",
        text=f"It is illegible: {(equation.illegible or '').rstrip('.')}.",
        note=equation.note,
        working=Working(
            formulas=tuple((f"{writer.latex(r.stated.lhs)} = {writer.latex(r.stated.rhs)}", r.name) for r in against),
            assumptions=tuple(dict.fromkeys(a.statement for r in against for a in r.stated.assumptions)),
        ),
    )
    if equation.illegible:
        return record
    if clash := next(filter(None, (dimension_clash(reading.sides) for reading in equation.readings)), None):
        record.verdict, record.severity, record.text = "discrepant", "major", "Its dimensions do not balance."
        record.cause = Cause("dimension", f"The terms clash: {clash}.")
        return record
    if not against:
        record.verdict, record.text = "source", f"Source: {equation.source}. Its dimensions balance."
        return record

    given = {_ours(symbol): _in_our_symbols(value) for symbol, value in equation.given.items()}
    results = [
        compare([_in_our_symbols(side) for side in reading.sides], against, given) for reading in equation.readings
    ]
    result = min(results, key=lambda found: _WORST_FIRST.index(found.outcome))
    names = ", ".join(relation.name for relation in against)
    if result.outcome == "unrelated":
        raise InputError(f"paper.toml: {equation.where} says nothing about the quantity that {names} gives")
    record.verdict = {"proved": "exact", "refuted": "discrepant"}.get(result.outcome, "unverifiable")  # pyright: ignore
    record.severity = "major" if result.outcome == "refuted" else None
    record.text = _explanation(result, names, equation.given)
    return record


def _ours(variable: Variable) -> Variable:
    """A symbol that the paper declares again is the catalogue's, if its name and dimension are."""
    namesake = SYMBOLS.get(variable.name)
    return namesake if namesake and namesake.dimension == variable.dimension else variable


def _in_our_symbols(expression: sp.Expr) -> sp.Expr:
    return expression.xreplace({variable: _ours(variable) for variable in variables_of(expression)})


def _explanation(result: Comparison, names: str, given: Mapping[Variable, sp.Expr]) -> str:
    if result.counterexample:
        return f"It does not follow from {names}: {describe_counterexample(result.counterexample)}."
    if result.outcome == "proved":
        fixed = ", ".join(f"{writer.label(symbol)} = {writer.text(value)}" for symbol, value in given.items())
        return f"It is proved from {names}{f', given {fixed}' if fixed else ''}."
    if result.outcome == "open":
        unfixed = ", ".join(map(writer.label, result.unfixed))
        return f"It is neither proved nor refuted: {names} does not fix {unfixed}. Add to `against` or `given`."
    return f"It is neither proved nor refuted. It agrees with {names} wherever it was sampled, which is no proof."


def describe_counterexample(found: Counterexample) -> str:
    point = ", ".join(
        f"{writer.label(variable)} = {format_number(float(value))} {si_unit(variable.dimension)}".rstrip()
        for variable, value in found.point.items()
        if variable not in CONSTANTS
    )
    digits = next((n for n in range(5, 17) if f"{float(found.left):.{n}g}" != f"{float(found.right):.{n}g}"), 17)
    left, right = (format_number(float(side), digits) for side in (found.left, found.right))
    return f"{f'at {point}, ' if point else ''}its left side is {left} and its right side is {right}"
