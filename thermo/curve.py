"""A function of one variable with its slope, such as a liquid line P(x)."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..derivations.relation import Relation
from ..units.kernel import Kernel, kernel
from ..units.variable import Variable


@dataclass(frozen=True)
class Curve:
    """A kernel as a function of its first argument, with `parameters` for the rest. All in SI."""

    kernel: Kernel
    parameters: tuple[float, ...]

    @classmethod
    def of(cls, relation: Relation, along: Variable, **parameters: float) -> "Curve":
        others = tuple(argument for argument in relation.arguments if argument != along)
        return cls(kernel(relation.kernel.expression, (along, *others)), tuple(parameters[v.name] for v in others))

    @cached_property
    def derivative(self) -> "Curve":
        arguments = self.kernel.arguments
        return Curve(kernel(self.kernel.expression.diff(arguments[0]), arguments), self.parameters)

    def __call__(self, x: Any) -> Any:
        return (self.kernel.floats if isinstance(x, float) else self.kernel.arrays)(x, *self.parameters)
