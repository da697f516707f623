"""Finds the derived relation that an equation is meant to be."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import sympy as sp

from ..units.variable import Variable, variables_of
from . import catalogue
from .assumptions import IDEAL_SOLUTION, IDEAL_VAPOUR, SMALL_LIQUID_VOLUME
from .calculus import Increment, Rate
from .equations import Sides, Trial, dimension_clash
from .relation import Assumption, Relation
from .repairs import partner, smallest_repair
from .symbols import P_unit, R, V_liquid, Z, gamma1, gamma2

Values = Mapping[Variable, sp.Expr]

# An equation that leaves these out is not wrong, but simpler.
_SIMPLER_CASES: dict[Assumption, Values] = {
    IDEAL_SOLUTION: {gamma1: sp.S.One, gamma2: sp.S.One},
    IDEAL_VAPOUR: {Z: sp.S.One},
    SMALL_LIQUID_VOLUME: {V_liquid: sp.S.Zero},
}


@dataclass(frozen=True)
class Recognition:
    """If the equation is a simpler case of the relations: the assumption that makes it so, and the values it sets."""

    relations: list[Relation]
    assumption: Assumption | None = None
    values: Values = field(default_factory=dict)


class _Candidate:
    def __init__(self, sides: Sides, relation: Relation, given: Values) -> None:
        self.relation, self.trial = relation, Trial(sides, [relation], given)
        others = (symbol for symbol in variables_of(sp.Tuple(*self.trial.sides)) if symbol != relation.symbol)
        present = {found for symbol in others for found in (symbol, *self._free(symbol))}
        # The relation's arguments that the equation does without.
        self.absent = {s for s in relation.arguments if not self._free(s) <= present} - {R, P_unit, *given}

    def _free(self, symbol: Variable) -> set[Variable]:
        return set(variables_of(self.trial.settled(symbol)))

    @cached_property
    def outcome(self) -> str:
        return self.trial.judge().outcome

    @property
    def is_one_quantity_away(self) -> bool:
        """In the same quantities, give or take one, or with one for the other component's."""
        absent, strangers = self.absent, self.trial.strangers
        exchanged = len(absent) == 1 and absent <= set(map(partner, strangers))
        return len(absent) < len(self.relation.arguments) and (len(absent) + len(strangers) <= 1 or exchanged)

    @property
    def has_the_same_quantities(self) -> bool:
        return not self.absent and not self.trial.strangers and len(self.trial.relations) == 1


def _quantity_of(symbol: Variable) -> Variable:
    return symbol.of if isinstance(symbol, Increment | Rate) else symbol


def recognise(sides: Sides, given: Values) -> Recognition | None:
    """The relation that proves the equation; else one that it is a simpler case of; else one that it is a bad copy of.

    An equation that is merely about the same quantity may be another model, and is not recognised.
    """
    mentioned = set(map(_quantity_of, variables_of(sp.Tuple(*sides))))
    relations = catalogue.relations_about(mentioned)
    candidates = [_Candidate(sides, r, given) for r in relations if _quantity_of(r.symbol) in mentioned]
    candidates = [c for c in candidates if any(side.has(c.relation.symbol) for side in c.trial.sides)]
    candidates.sort(key=lambda c: (len(c.trial.relations), len(c.absent), len(c.relation.stated.assumptions)))

    for candidate in candidates:
        if candidate.outcome == "proved":
            return Recognition(candidate.trial.relations)
    for candidate in candidates:
        for assumption, case in _SIMPLER_CASES.items():
            values = {symbol: value for symbol, value in case.items() if symbol in candidate.absent}
            if values and Trial(sides, candidate.trial.relations, {**given, **values}).judge().outcome == "proved":
                return Recognition(candidate.trial.relations, assumption, values)
    for candidate in candidates:
        unproved = candidate.outcome in ("refuted", "open")
        if unproved and candidate.is_one_quantity_away and smallest_repair(candidate.trial):
            return Recognition(candidate.trial.relations)
    for candidate in candidates:
        if candidate.outcome == "refuted" and candidate.has_the_same_quantities and not dimension_clash(sides):
            return Recognition(candidate.trial.relations)
    return None
