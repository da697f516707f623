"""Judges one equation outside any paper, and finds the relation that it is meant to be."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import sympy as sp

from ..derivations import catalogue
from ..derivations.assumptions import IDEAL_SOLUTION, IDEAL_VAPOUR, SMALL_LIQUID_VOLUME
from ..derivations.equations import Sides, Trial, dimension_clash, is_identity
from ..derivations.notation.reader import Statement
from ..derivations.relation import Assumption, Relation
from ..derivations.repairs import partner, smallest_repair
from ..derivations.symbols import P_unit, R, V_liquid, Z, gamma1, gamma2
from ..units.errors import InputError, located
from ..units.variable import Variable, variables_of
from .checks.equations import equation_record, in_our_symbols
from .paper import PrintedEquation
from .reading.folder import find_folder, read_scope
from .reading.names import Names
from .reading.schema import SymbolEntry
from .reading.scope import Scope
from .reading.statements import read_replacements
from .records import Record

_Case = tuple[Assumption, Mapping[Variable, sp.Expr]]
# An equation that leaves these out is not wrong, but simpler.
_SIMPLER_CASES = (
    (IDEAL_SOLUTION, {gamma1: sp.S.One, gamma2: sp.S.One}),
    (IDEAL_VAPOUR, {Z: sp.S.One}),
    (SMALL_LIQUID_VOLUME, {V_liquid: sp.S.Zero}),
)


def check_equation(
    equation: str,
    against: str | Sequence[str] = (),
    *,
    symbols: Mapping[str, str | None] | None = None,
    spellings: Mapping[str, str] | None = None,
    given: Mapping[str, str] | None = None,
    paper: str | Path | None = None,
) -> Record:
    """Judge an equation, LaTeX or plain, against derived relations. Without `against`, the relation is sought.

    `symbols` declares new ones, each with its unit or None. `spellings` maps a way of writing to a symbol's name.
    `given` fixes symbols. `paper` lends the symbols of a bundled paper or a folder.
    """
    scope = read_scope(find_folder(paper)) if paper else Scope(None, Names({}))
    declared = {_declare(scope, text, unit): unit for text, unit in (symbols or {}).items()}
    without_units = {symbol for symbol, unit in declared.items() if unit is None}
    for written, name in (spellings or {}).items():
        with located(f"the spelling {written}"):
            scope.also_write(scope.symbol(name), written)
    readings = scope.statement(equation).readings()
    if set(readings[0].comparisons) - {"="}:
        raise InputError("an equation may have = and no other comparison.")
    relations = tuple(map(catalogue.relation, [against] if isinstance(against, str) else against))
    if relations and not readings[0].comparisons:
        readings = tuple(Statement((relations[0].symbol, *reading.sides), ("=",)) for reading in readings)
    fixed = read_replacements(dict(given or {}), scope, "given")
    printed = PrintedEquation("Eq. 1", equation, readings, relations, fixed, (), {}, "the user", None, "")
    dimensions_known = not without_units.intersection(variables_of(sp.Tuple(*readings[0].sides)))

    if relations:
        return equation_record(printed, dimensions_known)
    return _without_a_named_relation(printed, dimensions_known)


def _declare(scope: Scope, text: str, unit: str | None) -> Variable:
    name = "".join(letter for letter in text if letter.isalnum() or letter == "_").strip("_")
    with located(f"the symbol {text}"):
        scope.declare(name, SymbolEntry(unit=unit or "", latex=[text] if name != text else []))
    return scope.symbols[name]


def _without_a_named_relation(equation: PrintedEquation, dimensions_known: bool) -> Record:
    readings = [tuple(map(in_our_symbols, reading.sides)) for reading in equation.readings]
    is_equation = len(readings[0]) > 1
    identity = is_equation and all(map(is_identity, readings))
    given = {in_our_symbols(symbol): in_our_symbols(value) for symbol, value in equation.given.items()}
    found = [_relation_for(sides, given) for sides in readings] if is_equation and not identity else []
    if found and all(found):
        matches = [match for match in found if match]
        simpler = {symbol: value for _, case in matches for symbol, value in (case[1] if case else {}).items()}
        against = tuple(dict.fromkeys(relation for relations, _ in matches for relation in relations))
        record = equation_record(
            replace(equation, against=against, given={**equation.given, **simpler}), dimensions_known
        )
        if simpler and record.verdict == "exact":
            statements = " ".join(dict.fromkeys(case[0].statement for _, case in matches if case))
            record.verdict, record.text = "approximate", f"{record.text} That takes a further assumption: {statements}"
        return record

    record = equation_record(equation, dimensions_known)
    if record.verdict == "discrepant":
        return record
    dimensions = "Its dimensions balance." if dimensions_known else "Dimensions were not checked: a symbol has no unit."
    if identity:
        record.verdict, record.text = "exact", f"It is an identity, proved by algebra alone. {dimensions}"
    elif is_equation:
        record.verdict, record.text = "unverifiable", f"No derived relation is close to it. Name one. {dimensions}"
    else:
        record.text = f"It is an expression and no equation, so there is nothing to prove. {dimensions}"
    return record


def _relation_for(sides: Sides, given: Mapping[Variable, sp.Expr]) -> tuple[list[Relation], _Case | None] | None:
    """The relation that proves the equation; or one that it is a simpler case of, or one slip away from."""
    trials = []
    for relation in map(catalogue.relation, catalogue.relation_names()):
        trial = Trial(sides, [relation], given) if _could_mention(sides, relation) else None
        if trial and any(side.has(relation.symbol) for side in trial.sides):
            trials.append((_absent(trial, relation, given), trial))
    trials.sort(key=lambda pair: (len(pair[1].relations), len(pair[0]), len(pair[1].relations[0].stated.assumptions)))
    outcomes = [(absent, trial, trial.judge().outcome) for absent, trial in trials]
    if proving := next((trial for _, trial, outcome in outcomes if outcome == "proved"), None):
        return proving.relations, None
    for absent, trial, _ in outcomes:
        for assumption, values in _SIMPLER_CASES:
            used = {symbol: value for symbol, value in values.items() if symbol in absent}
            if used and Trial(sides, trial.relations, {**given, **used}).judge().outcome == "proved":
                return trial.relations, (assumption, used)
    # To accuse an equation of being a bad copy of ours, it must be in the same quantities, give or take one.
    for absent, trial, outcome in outcomes:
        if len(absent) == len(trial.relations[0].arguments):
            continue
        close = len(absent) + len(trial.strangers) <= 1 or (
            {partner(s) for s in trial.strangers} >= absent and len(absent) == 1
        )
        if outcome in ("refuted", "open") and close and smallest_repair(trial):
            return trial.relations, None
    same = (trial for absent, trial, outcome in outcomes if outcome == "refuted" and not absent and not trial.strangers)
    return next(
        ((trial.relations, None) for trial in same if len(trial.relations) == 1 and not dimension_clash(sides)), None
    )


def _could_mention(sides: Sides, relation: Relation) -> bool:
    mentioned = {getattr(symbol, "of", symbol) for side in sides for symbol in variables_of(side)}
    return getattr(relation.symbol, "of", relation.symbol) in mentioned


def _absent(trial: Trial, relation: Relation, given: Mapping[Variable, sp.Expr]) -> set[Variable]:
    """The relation's arguments that the equation does without."""
    others = (symbol for side in trial.sides for symbol in variables_of(side) if symbol != relation.symbol)
    present = {found for symbol in others for found in (symbol, *variables_of(trial.settled(symbol)))}
    return {s for s in relation.arguments if not set(variables_of(trial.settled(s))) <= present} - {R, P_unit, *given}
