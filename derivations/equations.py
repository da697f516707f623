"""Judges a printed equation against derived relations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

import sympy as sp

from ..units.dimensions import dimension_of
from ..units.errors import DimensionError
from ..units.variable import Variable, sum_over, variables_of
from .calculus import Area, Rate, differentials_in, with_areas, with_rates
from .catalogue import relations_of
from .notation import writer
from .proof import Counterexample, prove
from .relation import Relation
from .symbols import CONSTANTS, P, P_unit, T, independent, x1


@dataclass(frozen=True)
class Comparison:
    outcome: Literal["proved", "refuted", "undecided", "unrelated", "open"]
    counterexample: Counterexample | None = None
    # With `open`: the symbols that the relations say nothing about.
    unfixed: tuple[Variable, ...] = field(default=())


def dimension_clash(sides: Sequence[sp.Expr]) -> str | None:
    """Which terms of an equation clash, if any do."""
    try:
        dimension_of(sp.Add(*sides, evaluate=False), logs_of_units=True, show=writer.text)
    except DimensionError as error:
        return str(error)
    return None


def compare(sides: Sequence[sp.Expr], relations: Sequence[Relation], given: Mapping[Variable, sp.Expr]) -> Comparison:
    """Whether the equation `sides[0] = sides[1] = …` follows from the relations, in any rearrangement.

    `given` fixes symbols (x₁ = 0.5) or spells out abbreviations, in the equation and the relations alike.
    """
    rules = {found.symbol: independent(found.expression) for found in relations}

    if not any(side.has(P_unit) for side in sides):
        rules[P_unit] = sp.S.One  # Papers print ln P for ln(P/unit).
    involved = {symbol for found in relations for symbol in (found.symbol, *found.arguments)}
    rates = [symbol for symbol in involved if isinstance(symbol, Rate)]
    areas = [symbol for symbol in involved if isinstance(symbol, Area)]
    rates += [symbol for area in areas for symbol in variables_of(area.integral.function) if isinstance(symbol, Rate)]
    sides = with_areas(with_rates(sp.Tuple(*sides), rates), areas, constant=(*CONSTANTS, T)).args
    if any(side.has(sp.Integral, sum_over) for side in sides):
        return Comparison("undecided")

    def settled(expression: sp.Expr) -> sp.Expr:
        return _expanded(expression, {**rules, **{symbol: independent(value) for symbol, value in given.items()}})

    known = {symbol for found in relations for symbol in variables_of(settled(found.expression))}
    known |= {symbol for found in relations for symbol in found.arguments} | set(CONSTANTS)
    # A derivative leaves the differential that it is taken by free to have any size.
    known |= {step for step in differentials_in(sp.Tuple(*sides)) if step.of in {rate.by for rate in rates}}

    def strangers() -> set[Variable]:
        return {symbol for side in sides for symbol in variables_of(settled(side))} - known

    if strangers():
        # The equation may spell out a quantity that a sister relation defines, as Λ by its energies.
        for topic in {found.name.partition(".")[0] for found in relations}:
            for sister in relations_of(topic):
                links = {sister.symbol, *sister.arguments}
                if links & strangers() and links & known and not _closes_a_loop(sister, rules):
                    rules.setdefault(sister.symbol, independent(sister.expression))
                    known |= set(sister.arguments)

    proofs = [prove(settled(left), settled(right)) for left, right in pairwise(sides)]
    if all(proof.outcome == "proved" for proof in proofs):
        empty = all(prove(left, right).outcome == "proved" for left, right in pairwise(sides))
        return Comparison("unrelated" if empty else "proved")
    # A counterexample is only one if every symbol in it is free to take any value.
    unfixed = strangers() - {T, P, x1}
    if unfixed:
        return Comparison("open", unfixed=variables_of(sp.Tuple(*unfixed)))
    if not any(side.has(*rules, *given) for side in sides):
        return Comparison("unrelated")
    refuted = next((proof for proof in proofs if proof.outcome == "refuted"), None)
    return Comparison("refuted", refuted.counterexample) if refuted else Comparison("undecided")


def _closes_a_loop(relation: Relation, rules: Mapping[Variable, sp.Expr]) -> bool:
    return _expanded(relation.expression, rules).has(relation.symbol)


def _expanded(expression: sp.Expr, rules: Mapping[Variable, sp.Expr]) -> sp.Expr:
    expression = independent(expression)
    for _ in rules:
        expression = expression.xreplace(rules)
    return expression
