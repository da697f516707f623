"""Gives a printed equation its verdict."""

from collections.abc import Mapping, Sequence

import sympy as sp

from ...derivations.calculus import Increment, differential
from ...derivations.equations import Comparison, compare, dimension_clash
from ...derivations.notation import writer
from ...derivations.proof import Counterexample
from ...derivations.relation import Relation
from ...derivations.symbols import CONSTANTS, SYMBOLS
from ...units.errors import InputError
from ...units.registry import si_unit
from ...units.variable import Variable, variables_of
from ..paper import PrintedEquation
from ..printed import format_number
from ..records import Cause, Record, Verdict, Working

# The worst outcome first.
_VERDICTS: dict[str, Verdict] = {
    "refuted": "discrepant",
    **dict.fromkeys(("unrelated", "open", "undecided"), "unverifiable"),
    "proved": "exact",
}


def equation_record(equation: PrintedEquation) -> Record:
    against = equation.against
    record = Record(
        kind="equation",
        where=equation.where,
        printed=equation.latex,
        verdict="unverifiable",
        text=f"It is illegible: {(equation.illegible or '').rstrip('.')}.",
        note=equation.note,
        working=_working(against),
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

    result, names = _compared(equation, against, {}), ", ".join(relation.name for relation in against)
    if result.outcome == "unrelated":
        raise InputError(f"paper.toml: {equation.where} says nothing about the quantity that {names} gives")
    record.verdict, record.text = _VERDICTS[result.outcome], _explanation(result, names, equation.given)
    if result.outcome != "proved" and equation.approximately:
        result = _compared(equation, equation.approximately, {})
        simpler = ", ".join(relation.name for relation in equation.approximately)
        record.verdict, record.text = _VERDICTS[result.outcome], _explanation(result, simpler, equation.given)
        working = _working((*against, *equation.approximately))
        if result.outcome == "proved":
            further = " ".join(a for a in working.assumptions if a not in record.working.assumptions)
            record.verdict, record.text = "approximate", f"{record.text} That takes a further assumption: {further}"
        record.working = working
    if record.verdict == "discrepant":
        record.severity = "major"
        if equation.or_read and _compared(equation, against, equation.or_read).outcome == "proved":
            readings = (f"{_named(symbol)} as {_named(value)}" for symbol, value in equation.or_read.items())
            record.severity, record.cause = "minor", Cause("reading", f"It holds on reading {' and '.join(readings)}.")
    return record


def _working(relations: Sequence[Relation]) -> Working:
    formulas = ((f"{writer.latex(r.stated.lhs)} = {writer.latex(r.stated.rhs)}", r.name) for r in relations)
    assumptions = (assumption.statement for relation in relations for assumption in relation.stated.assumptions)
    return Working(formulas=tuple(dict.fromkeys(formulas)), assumptions=tuple(dict.fromkeys(assumptions)))


def _compared(
    equation: PrintedEquation, against: Sequence[Relation], read_as: Mapping[Variable, sp.Expr]
) -> Comparison:
    given = {_ours(symbol): _in_our_symbols(value) for symbol, value in equation.given.items()}
    readings = ([_in_our_symbols(side.xreplace(read_as)) for side in reading.sides] for reading in equation.readings)
    results = (compare(sides, against, given) for sides in readings)
    return min(results, key=lambda found: list(_VERDICTS).index(found.outcome))


def _named(expression: sp.Expr) -> str:
    return expression.meaning if isinstance(expression, Variable) else writer.text(expression)


def _ours(variable: Variable) -> Variable:
    """A symbol that the paper declares again is the catalogue's, if its name and dimension are."""
    if isinstance(variable, Increment):
        return differential(_ours(variable.of), frozenset(map(_ours, variable.held)))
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
    return f"It is neither proved from {names} nor refuted. No counterexample was found, and that is no proof."


def describe_counterexample(found: Counterexample) -> str:
    point = ", ".join(
        f"{writer.label(variable)} = {format_number(float(value))} {si_unit(variable.dimension)}".rstrip()
        for variable, value in found.point.items()
        if variable not in CONSTANTS
    )
    digits = next((n for n in range(5, 17) if f"{float(found.left):.{n}g}" != f"{float(found.right):.{n}g}"), 17)
    left, right = (format_number(float(side), digits) for side in (found.left, found.right))
    return f"{f'at {point}, ' if point else ''}its left side is {left} and its right side is {right}"
