"""Why a set fails, where the cause lies in the whole of it and not in single points."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...derivations.catalogue import evaluate
from ...thermo.vle.series import Series, least_squares, linearised
from ...units.errors import InputError
from ..data.grouping import Group
from ..data.measurements import Point, Reading
from ..records import Cause
from .case import Case, prepare
from .criteria import CRITERIA
from .options import Options
from .outcomes import Outcome, outcome_of

_VAN_NESS = next(criterion for criterion in CRITERIA if criterion.name == "van_ness")
# An explanation must shrink the misses this many times over.
_IMPROVEMENT = 3
# Of Hᴱ at x₁ = 0.5, in J/mol. Few mixtures without a reaction have more.
_LARGEST_HEAT = 2500
_PROBE = 1e-4


def _relabelled(readings: dict[str, Reading], kind: str) -> dict[str, Reading]:
    if kind == "swapped":
        return readings | {"x1": readings["y1"], "y1": readings["x1"]}
    return readings | {name: readings[name].complement for name in kind.split() if name in readings}


def _wrong_columns(case: Case, options: Options) -> Cause | None:
    now = outcome_of(_VAN_NESS, case).statistic
    if now is None or now <= _VAN_NESS.threshold:
        return None
    stories = {
        "swapped": Cause("swapped", "The columns x₁ and y₁ seem to be swapped."),
        "y1": Cause("other_component", "The column y₁ seems to hold the other component's fraction."),
        "x1": Cause("other_component", "The column x₁ seems to hold the other component's fraction."),
        "x1 y1": Cause("other_component", "x₁ and y₁ seem to be the other component's: check the compounds' order."),
    }
    # The set's own ends cannot tell which compound is first, so then a wrong x is the same as a wrong y.
    unnamed = all(choice.through_end for choice in case.choices) and case.group.kind == "isothermal"
    best, bar = None, min(_VAN_NESS.threshold * 1.5, now / _IMPROVEMENT)
    for kind in list(stories)[: 2 if unnamed else 4]:
        points = [Point(p.place, _relabelled(p.readings, kind)) for p in case.data.points if "y1" in p.readings]
        group = Group(case.group.kind, case.data.part("", sorted(points, key=lambda p: p.readings["x1"].value)))
        try:
            then = outcome_of(_VAN_NESS, prepare(group, options)).statistic
        except InputError:
            continue
        if then is not None and then < bar:
            best, bar = stories[kind], then
    if best and unnamed and best.kind == "other_component":
        best = Cause(best.kind, "The columns x₁ and y₁ seem to be of different components.")
    return best and Cause(best.kind, f"{best.text} Put right, Van Ness's statistic falls from {now:.2g} to {bar:.2g}.")


def _missing_terms(case: Case) -> Iterator[tuple[float, Cause]]:
    """Effects that the tests leave out, each with the scatter that is left once it is fitted too."""
    points = case.points[case.is_mixture]
    series = Series(min(4, len(points) // 3), case.wilson)
    basis, start = series.basis(points.x1), np.eye(series.terms + 1)[0]
    start = least_squares(*linearised(points, basis, start, with_y=True))
    design, target = linearised(points, basis, start, with_y=True)

    def refit(*extra: Any) -> tuple[float, Any]:
        wider = np.column_stack([design, *extra])
        found = least_squares(wider, target)
        return float(np.sqrt(np.mean((wider @ found - target) ** 2))), found[design.shape[1] :]

    def effect(name: str) -> Any:
        moved = replace(points, **{name: getattr(points, name) * np.exp(_PROBE)})
        return (target - linearised(moved, basis, start, with_y=True)[1]) / _PROBE

    bar = refit()[0] / _IMPROVEMENT
    for number, choice in enumerate(case.choices, 1):
        left, (change,) = refit(effect(f"P{number}sat"))
        if left < bar:
            size = f"{100 * abs(np.expm1(change)):.2g} % {'higher' if change > 0 else 'lower'}"
            text = f"The mixtures would agree with a vapour pressure of component {number} that is {size}."
            yield left, Cause("vapour_pressure", f"{text} It comes from {choice.used.source}.")
    if case.group.kind == "isobaric" and len(set(points.x1)) == len(points):
        # With this Hᴱ, in J/mol at x₁ = 0.5, ln(γ₁/γ₂) is not the slope of Gᴱ/RT, but that less δ.
        heat, slope = 4 * points.x1 * (1 - points.x1), np.gradient(points.T, points.x1)
        delta = evaluate("consistency.isobaric_residual", HE=1000 * heat, T=points.T, dT_dx1=slope)
        wider = (np.c_[basis[0], 0 * delta], np.c_[basis[1], -delta])
        left, (kilojoules,) = refit(linearised(points, wider, np.r_[start, 0], with_y=True)[0][:, -1])
        if left < bar and abs(1000 * kilojoules) <= _LARGEST_HEAT:
            text = f"A heat of mixing near {kilojoules:+.1f} kJ/mol, which the tests leave out, would explain it."
            yield left, Cause("heat_of_mixing", f"{text} If the mixture has one of that size, the data may be right.")


@np.errstate(all="ignore")
def causes_of_failure(case: Case, outcomes: list[Outcome], options: Options) -> list[Cause]:
    failed = [outcome for outcome in outcomes if outcome.verdict == "fail" and outcome.name != "endpoint"]
    if not failed:
        return []
    if wrong := _wrong_columns(case, options):
        return [wrong]
    terms = sorted(_missing_terms(case), key=lambda found: found[0])
    causes = [cause for left, cause in terms if left <= 1.5 * terms[0][0]]
    if case.virial:
        ideal = case.with_ideal_vapour()
        if all(outcome_of(outcome.criterion, ideal).verdict == "pass" for outcome in failed):
            text = "The set passes with an ideal vapour, so the verdict rests on estimated virial coefficients."
            causes.append(Cause("vapour", text))
    return causes
