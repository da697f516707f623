"""The known answers, and every finding worked out again with NumPy, SciPy and the thermo library."""

import numpy as np
import pytest
from scipy import stats
from thermo.wilson import Wilson_gammas

T = np.array([280, 300, 320, 340])
LAMBDAS_2019 = {"Λ₁₂": [6.686, 6.134, 5.716, 5.394], "Λ₂₁": [1.617, 1.398, 1.233, 1.082]}


@pytest.fixture
def first(audited):
    return audited("gerasymchuk-2019")


@pytest.fixture
def second(audited):
    return audited("gerasymchuk-2020")


def test_pascals_under_a_kilopascal_heading_are_one_label_finding(first, pick):
    (label,) = pick(first, where="Table 2", verdict="discrepant")
    assert (label.kind, label.printed, label.cause.kind) == ("label", "kPa", "unit")
    assert {record.unit for record in pick(first, kind="cell", where="Table 2", column="kPa")} == {"Pa"}


def test_wilson_parameters_and_their_roots(first, pick):
    assert {record.verdict for record in pick(first, where="Table 3")} == {"exact"}
    at_280 = pick(first, where="Table 3", column="280")
    assert [record.computed for record in at_280] == pytest.approx([6.6859, 1.6169], abs=5e-5)
    assert len(at_280[0].working.roots) == 1


def test_table_4_is_discrepant_exactly_where_the_thermo_library_disagrees(first, pick):
    wrong = 0
    for index, symbol in enumerate(("γ₁", "γ₂")):
        for kelvin, a, b in zip(T, *LAMBDAS_2019.values(), strict=True):
            for record in pick(first, where="Table 4", column=f"{symbol}, {kelvin} K"):
                x = float(record.row.split()[-1])
                expected = Wilson_gammas([x, 1 - x], [[1, a], [b, 1]])[index]
                assert record.computed == pytest.approx(expected, rel=1e-12)
                assert (record.verdict == "discrepant") == (abs(float(record.printed) - expected) > 2e-4)
                wrong += record.verdict == "discrepant"
    assert wrong == len(pick(first, where="Table 4", verdict="discrepant")) == 11


def test_the_column_that_is_the_vapour_composition_is_one_finding(first, pick):
    column = pick(first, where="Table 4", column="γ₁, 320 K", verdict="discrepant")
    assert column[0].computed == pytest.approx(0.1719, abs=5e-5)
    assert first.findings[0].records == column
    assert all(record.cause.kind == "quantity" and "y₁" in record.cause.text for record in column)


@pytest.mark.parametrize("parameter", LAMBDAS_2019)
def test_regressions(first, pick, parameter):
    peer = stats.linregress(1 / T, np.log(LAMBDAS_2019[parameter]))
    slope, intercept, slope_error, intercept_error, r, _, limit = pick(first, where="Table 5", row=f"ln {parameter}")
    for record, expected in zip(
        (slope, intercept, slope_error, intercept_error),
        (peer.slope, peer.intercept, peer.stderr, peer.intercept_stderr),
        strict=True,
    ):
        assert (record.verdict, record.computed) == ("exact", pytest.approx(expected))
    assert (r.severity, r.computed) == ("minor", pytest.approx(peer.rvalue))
    # Four points leave two degrees of freedom, and the printed limit is the one for three.
    assert limit.computed == pytest.approx(8.314463 * peer.stderr * stats.t.ppf(0.975, 2))
    assert float(limit.printed) == pytest.approx(8.314463 * peer.stderr * stats.t.ppf(0.975, 3), abs=0.5)
    assert (limit.verdict, limit.cause.kind) == ("discrepant", "statistics")


def test_both_papers_break_the_constraint_on_their_intercepts(first, second, pick):
    for result in (first, second):
        assert [record.where for record in pick(result, kind="law", verdict="discrepant")] == ["Table 5"]


def test_equations(first, second, pick):
    assert [record.verdict for record in pick(first, kind="equation")] == ["exact"] * 10
    assert [r.verdict for r in pick(second, kind="equation")] == ["unverifiable"] * 6 + ["exact", "exact", "source"]


def test_every_table_of_the_2020_paper_reproduces(second, pick):
    assert {record.verdict for record in pick(second, kind="cell")} == {"source", "exact", "rounding"}
    *_, slope, intercept, _, _, r_squared = pick(second, where="Table 6", row="T = 280 K, x₁ = 0–0.5")
    assert slope.computed == pytest.approx(375.6, abs=0.05)
    assert intercept.computed == pytest.approx(464, abs=0.5)
    assert r_squared.computed == pytest.approx(0.99574, abs=5e-6)


def test_the_isokinetic_temperatures_leave_the_range_claimed(second, pick):
    (claim,) = pick(second, kind="claim", verdict="discrepant")
    assert claim.computed == 404
