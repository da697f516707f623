"""Why a set fails, where the cause lies in the whole of it and not in single points."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.interpolate import PchipInterpolator

from ...derivations.catalogue import evaluate
from ...thermo.vle.series import Series, effect_of, least_squares, linearised
from ...units.errors import InputError
from ..data.grouping import Group
from ..data.measurements import Point, Reading
from ..records import Cause
from .case import Case, prepare
from .criteria import CRITERIA
from .measures import slope_residuals
from .options import Options
from .outcomes import Outcome, outcome_of

_BY_NAME = {criterion.name: criterion for criterion in CRITERIA}
_VAN_NESS = _BY_NAME["van_ness"]
# An explanation must shrink the misses this many times over.
_IMPROVEMENT = 3
# Of Hᴱ at x₁ = 0.5, in J/mol. Few mixtures without a reaction have more.
_LARGEST_HEAT = 2500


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


def _other_pressures(case: Case) -> Iterator[tuple[float, Cause]]:
    """A vapour pressure that would mend the set, with the scatter that is left once it is fitted too."""
    points = case.points[case.is_mixture]
    series = Series(min(4, len(points) // 3), case.wilson)
    basis, start = series.basis(points.x1), np.eye(series.terms + 1)[0]
    start = least_squares(*linearised(points, basis, start, with_y=True))
    design, target = linearised(points, basis, start, with_y=True)

    def refit(*extra: Any) -> tuple[float, Any]:
        wider = np.column_stack([design, *extra])
        found = least_squares(wider, target)
        return float(np.sqrt(np.mean((wider @ found - target) ** 2))), found[design.shape[1] :]

    bar = refit()[0] / _IMPROVEMENT
    for number, choice in enumerate(case.choices, 1):
        left, (change,) = refit(effect_of(f"P{number}sat", points, basis, start, with_y=True))
        if left < bar:
            size = f"{100 * abs(np.expm1(change)):.2g} % {'higher' if change > 0 else 'lower'}"
            text = f"The mixtures would agree with a vapour pressure of component {number} that is {size}."
            yield left, Cause("vapour_pressure", f"{text} It comes from {choice.used.source}.")


def _heat_of_mixing(case: Case) -> Cause | None:
    """Along an isobar, the slope of Gᴱ/RT misses ln(γ₁/γ₂) by a term in Hᴱ, which is taken here as a parabola."""
    x, rows = np.unique(case.x1, return_index=True)
    if case.group.kind != "isobaric" or outcome_of(_BY_NAME["direct"], case).statistic is None:
        return None
    points, found = case.points[case.has_gammas], slope_residuals(case)
    slope = PchipInterpolator(x, case.columns["T"][rows]).derivative()(points.x1)
    per_joule = evaluate("consistency.isobaric_residual", HE=4 * points.x1 * (1 - points.x1), T=points.T, dT_dx1=slope)
    heat = per_joule @ found / (per_joule @ per_joule)
    if not (abs(heat) <= _LARGEST_HEAT and np.linalg.norm(found - heat * per_joule) < np.linalg.norm(found) / 2):
        return None
    text = f"A heat of mixing near {heat / 1000:+.1f} kJ/mol, which the tests leave out, would explain most of it."
    return Cause("heat_of_mixing", f"{text} If the mixture has one of that size, the data may be right.")


@np.errstate(all="ignore")
def causes_of_failure(case: Case, outcomes: list[Outcome], options: Options) -> list[Cause]:
    failed = [outcome for outcome in outcomes if outcome.verdict == "fail" and outcome.name != "endpoint"]
    if not failed:
        return []
    if wrong := _wrong_columns(case, options):
        return [wrong]
    terms = sorted(_other_pressures(case), key=lambda found: found[0])
    causes = [cause for left, cause in terms if left <= 1.5 * terms[0][0]]
    causes += filter(None, [_heat_of_mixing(case)])
    if case.virial:
        ideal = case.with_ideal_vapour()
        if all(outcome_of(outcome.criterion, ideal).verdict == "pass" for outcome in failed):
            text = "The set passes with an ideal vapour, so the verdict rests on estimated virial coefficients."
            causes.append(Cause("vapour", text))
    return causes
