"""The named methods that a paper's file can call, with their inputs and results."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ...thermo.azeotrope import wilson_parameters
from ...thermo.regression import fit_line, student_t
from ...units.errors import InputError
from ...units.registry import DIMENSIONLESS, Dimension
from ...units.variable import CORRELATION, FRACTION, NON_NEGATIVE, POSITIVE, REAL, Domain

Solution = dict[str, float]


@dataclass(frozen=True)
class Input:
    """A formula that the method needs. `unit` is None where any dimension will do."""

    meaning: str
    unit: str | None = None
    default: str | None = None


@dataclass(frozen=True)
class Option:
    default: Any
    read: Callable[[Any], Any]


@dataclass(frozen=True)
class Output:
    meaning: str
    dimension: Dimension = DIMENSIONLESS
    domain: Domain = REAL


@dataclass(frozen=True)
class Method:
    """`run` takes the inputs in SI (lists, if it takes points) and the options, and returns every solution."""

    description: str
    inputs: Mapping[str, Input]
    outputs: Callable[[Mapping[str, Dimension]], Mapping[str, Output]]
    run: Callable[..., list[Solution]]
    takes_points: bool = False
    finds_roots: bool = False
    options: Mapping[str, Option] = field(default_factory=dict)
    # For a result, the keys of the solution that authors are known to print in its place, each with its story.
    confusions: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


def _switch(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError("write true or false")
    return value


def _probability(value: Any) -> float:
    if not isinstance(value, float) or not 0 < value < 1:
        raise InputError("write a number between 0 and 1, such as 0.95")
    return value


def _line_outputs(dimensions: Mapping[str, Dimension]) -> dict[str, Output]:
    outputs = {}
    for name, dimension in (("slope", dimensions["y"] / dimensions["x"]), ("intercept", dimensions["y"])):
        outputs[name] = Output(f"the {name}", dimension)
        outputs[f"{name}_error"] = Output(f"the standard error of the {name}", dimension, NON_NEGATIVE)
        outputs[f"{name}_limit"] = Output(f"the confidence limit of the {name}", dimension, NON_NEGATIVE)
    return outputs | {
        "r": Output("the correlation coefficient", domain=CORRELATION),
        "r_squared": Output("the coefficient of determination", domain=FRACTION),
        "points": Output("the number of points", domain=POSITIVE),
    }


def _line(x: list[float], y: list[float], through_origin: bool, confidence: float) -> list[Solution]:
    line = fit_line(x, y, through_origin)
    solution = {"r": line.r, "r_squared": line.r**2, "abs_r": abs(line.r), "points": float(line.points)}
    for name, value, error in (
        ("slope", line.slope, line.slope_error),
        ("intercept", line.intercept, line.intercept_error),
    ):
        solution[name], solution[f"{name}_error"] = value, error
        solution[f"{name}_limit"] = error * student_t(confidence, line.degrees_of_freedom)
        solution[f"{name}_limit_one_more"] = error * student_t(confidence, line.degrees_of_freedom + 1)
    return [solution]


_ONE_MORE_DEGREE = "Student's t was taken for one degree of freedom too many, as for a mean and not for this line."

METHODS = {
    "line": Method(
        "a straight line by least squares",
        {"x": Input("the abscissa"), "y": Input("the ordinate")},
        _line_outputs,
        _line,
        takes_points=True,
        options={"through_origin": Option(False, _switch), "confidence": Option(0.95, _probability)},
        confusions={
            "r": {"r_squared": "The number is R², not the correlation coefficient."},
            "r_squared": {"abs_r": "The number is the correlation coefficient, not its square."},
            "slope_limit": {"slope_limit_one_more": _ONE_MORE_DEGREE},
            "intercept_limit": {"intercept_limit_one_more": _ONE_MORE_DEGREE},
        },
    ),
    "wilson_azeotrope": Method(
        "Wilson's two equations solved for Λ₁₂ and Λ₂₁",
        {
            "x1": Input("the azeotrope's composition", "", "x1_az"),
            "gamma1": Input("γ₁ there", "", "gamma1_az"),
            "gamma2": Input("γ₂ there", "", "gamma2_az"),
        },
        lambda _: {name: Output(f"Wilson's Λ{name[-2:]}", domain=POSITIVE) for name in ("Lambda12", "Lambda21")},
        lambda **inputs: [{"Lambda12": first, "Lambda21": second} for first, second in wilson_parameters(**inputs)],
        finds_roots=True,
    ),
}
