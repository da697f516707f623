"""A thermodynamic cycle: states joined by legs, around which a state function returns to where it began."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp

from ..units.dimensions import require_dimension
from ..units.errors import InputError, suggestion
from ..units.function import Function
from ..units.variable import Variable
from .notation.tokens import require_name
from .notation.writer import latex_of_name
from .relation import Equation, Relation


@dataclass(frozen=True)
class Leg:
    start: str
    end: str
    change: Variable


class Cycle:
    """Legs are (from state, to state, name of the change), in any order and either direction, forming one loop."""

    def __init__(self, legs: Iterable[tuple[str, str, str | Variable]], unit: str = "J/mol") -> None:
        self.legs = tuple(Leg(start, end, _variable(change, unit)) for start, end, change in legs)
        touching = Counter(state for leg in self.legs for state in (leg.start, leg.end))
        for state, count in touching.items():
            if count != 2:
                hint = suggestion(state, touching.keys() - {state}) if count == 1 else ""
                raise InputError(f"in a cycle two legs meet at each state, but {count} meet at '{state}'.{hint}")
        if len(self.legs) < 2:
            raise InputError("a cycle needs two legs at least")
        for leg in self.legs:
            require_dimension(leg.change, self.legs[0].change)
        self.states, self._directions = self._walk()

    def _walk(self) -> tuple[tuple[str, ...], list[tuple[Leg, int]]]:
        states, directions, left = [self.legs[0].start], [], list(self.legs)
        while leg := next((leg for leg in left if states[-1] in (leg.start, leg.end)), None):
            left.remove(leg)
            directions.append((leg, 1 if leg.start == states[-1] else -1))
            states.append(leg.end if leg.start == states[-1] else leg.start)
        if left:
            raise InputError(f"the legs form more than one loop: '{left[0].start}' is not joined to '{states[0]}'")
        return tuple(states[:-1]), directions

    @property
    def closure(self) -> sp.Eq:
        """The changes along the first leg's way round, equal to those along the other."""
        ahead, back = (sp.Add(*(leg.change for leg, way in self._directions if way == sign)) for sign in (1, -1))
        return sp.Eq(ahead, back, evaluate=False)

    def relation(self, change: str, topic: str = "cycle") -> Relation:
        changes = {leg.change.name: leg.change for leg in self.legs}
        if change not in changes:
            raise InputError(f"the cycle has no leg '{change}'.{suggestion(change, changes)}")
        roots = sp.solve(self.closure.lhs - self.closure.rhs, changes[change], check=False)
        if not roots:
            raise InputError(f"{change} cancels around the cycle, so the cycle does not fix it")
        others = tuple(variable for variable in changes.values() if roots[0].has(variable))
        return Relation(f"{topic}.{change}", changes[change], roots[0], others, Equation(changes[change], roots[0]), "")

    def function(self, change: str) -> Function:
        """The unit-checked function that gives one leg's change from the others."""
        return self.relation(change).function


def _variable(change: str | Variable, unit: str) -> Variable:
    if isinstance(change, Variable):
        return change
    require_name(change)
    return Variable(change, latex_of_name(change), unit, f"the change {change}")
