"""Each method recovers the model that its data were made from."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from scipy import optimize, stats
from thermo.wilson import Wilson_gammas

from thermaudit.derivations import function
from thermaudit.thermo import (
    NoSolutionError,
    reduce_azeotrope,
    reduce_solubility,
    reduce_solvation,
    reduce_tensimetry,
    solvated_volumes,
)
from thermaudit.thermo.gases import real_gas
from thermaudit.units import InputError
from thermaudit.units import Quantity as Q

R = 8.31446261815324


def test_azeotrope_recovers_wilsons_energies():
    T, rows = np.array([300.0, 320, 340]), []
    for kelvin in T:
        matrix = [[1, 0.4 * np.exp(-1500 / (R * kelvin))], [2.5 * np.exp(-4000 / (R * kelvin)), 1]]
        x = optimize.brentq(
            lambda x, m=matrix: np.divide(*Wilson_gammas([x, 1 - x], m)) - 2 / 3, 0.01, 0.99, xtol=1e-15
        )
        rows.append((x, 30 * Wilson_gammas([x, 1 - x], matrix)[0]))
    x, P = np.transpose(rows)
    result = reduce_azeotrope(Q(T, "K").to("degC"), x, Q(P, "kPa"), Q(30, "kPa"), Q(0.2, "bar"))
    energies = {name: column.m[0] for name, column in result.tables["energies"].items()}
    assert [energies[key] for key in ("dlambda12", "dlambda21", "intercept12")] == pytest.approx(
        [1500, 4000, np.log(0.4)]
    )


def test_azeotrope_errors_match_a_simulation():
    fixed = {"T": Q(280, "K"), "x1": 0.5, "P1sat": Q(23600, "Pa"), "P2sat": Q(13300, "Pa")}
    stated = reduce_azeotrope(P=Q(7900, "Pa"), errors={"P": Q(0.05, "kPa")}, **fixed).tables["parameters"]
    pressures = 7900 + 50 * stats.norm.ppf((np.arange(60) + 0.5) / 60)
    simulated = reduce_azeotrope(P=Q(pressures, "Pa"), **fixed).tables["parameters"]["Lambda12"].m
    assert stated["u(Lambda12)"].m[0] == pytest.approx(simulated.std(), rel=0.03)


def test_azeotrope_says_which_row_has_no_solution():
    state = {"T": Q([300, 310], "K"), "x1": 0.5, "P1sat": Q(10, "kPa"), "P2sat": Q(10, "kPa")}
    result = reduce_azeotrope(P=Q([12, 30], "kPa"), **state)
    assert result.tables["parameters"]["T"].m.tolist() == [300]
    assert any("At 310 K there is no result" in note for note in result.notes)
    with pytest.raises(NoSolutionError, match="no Wilson parameters"):
        reduce_azeotrope(P=Q([30, 30], "kPa"), **state)


def tensimetry(masses=(10, 30, 200), excess=1.0):
    """An ideal solution, with pressures that fall short as exp(−2 mg/m)."""
    rows = []
    for T in (280, 300, 320):
        P1, P2 = 3 * np.exp(20 - 3500 / T), np.exp(20 - 3500 / T)
        rows += [(T, 1, np.nan, P1), (T, 0, np.nan, P2)]
        rows += [(T, x, m, excess * (x * P1 + (1 - x) * P2) * np.exp(-2 / m)) for x in (0.3, 0.6) for m in masses]
    T, x, m, P = np.transpose(rows)
    return reduce_tensimetry(Q(T, "K"), x, Q(m, "mg"), Q(P, "Pa"))


def test_tensimetry_recovers_an_ideal_solution():
    tables = tensimetry().tables
    assert tables["limits"]["E"].m_as("mg") == pytest.approx([-2] * 6)
    assert tables["liquid_lines"]["N"].m == pytest.approx([1] * 3)
    x = tables["curves"]["x1"].m
    assert tables["curves"]["y1"].m == pytest.approx(3 * x / (1 + 2 * x), abs=1e-6)
    assert tables["curves"]["alpha"].m == pytest.approx(np.full(len(x), 3), rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "why"), [({"masses": (10,)}, "two different masses"), ({"excess": 2}, "azeotrope")]
)
def test_tensimetry_says_why_it_cannot(changes, why):
    with pytest.raises(NoSolutionError, match=why):
        tensimetry(**changes)


def regular_solution(T, x, gas="ideal"):
    """Gᴱ = 1200 J/mol x₁x₂, under a gas whose enthalpy of condensation is −2500 K R."""
    P = x * np.exp(1200 * (1 - x) ** 2 / (R * T)) * np.exp(20 - 2500 / T)
    table = reduce_solubility(Q(T, "K"), x, Q(P, "Pa"), gas).tables["properties"]
    return {name: column.m for name, column in table.items()}


def test_solubility_recovers_both_components_of_a_regular_solution():
    found = regular_solution(*(grid.ravel() for grid in np.meshgrid([280.0, 300, 320], np.arange(1, 11) / 10)))
    x, mixed = found["x1"], found["x1"] < 1
    assert found["dH_solution"] == pytest.approx(-2500 * R + 1200 * (1 - x) ** 2)
    for name, expected in (("HE1", 1200 * (1 - x) ** 2), ("HE2", 1200 * x**2), ("GE2", 1200 * x**2), ("SE2", 0 * x)):
        assert found[name][mixed] == pytest.approx(expected[mixed], abs=1e-6)
    assert found["gamma2"][mixed] == pytest.approx(np.exp(1200 * x**2 / (R * found["T"]))[mixed])


def test_the_partner_of_an_unsymmetric_liquid():
    T, x = (grid.ravel() for grid in np.meshgrid([290.0, 310], np.arange(1, 21) / 20))
    gammas = np.array([Wilson_gammas([u, 1 - u], [[1, 0.4], [0.9, 1]]) for u in x])
    table = reduce_solubility(Q(T, "K"), x, Q(x * gammas[:, 0] * T**3, "Pa"), "ideal").tables["properties"]
    assert table["gamma2"].m[:-2] == pytest.approx(gammas[:-2, 1], rel=5e-4)


@pytest.mark.parametrize("scattered", ["x", "T"])
def test_solubility_interpolates_scattered_points(scattered):
    T, x = (grid.ravel() for grid in np.meshgrid([280.0, 300, 320], np.arange(1, 11) / 10))
    noise = np.random.default_rng(0).uniform(0, 1, len(x))
    found = regular_solution(T, x - 0.03 * noise * (x < 1)) if scattered == "x" else regular_solution(T + 5 * noise, x)
    assert found["HE1"] == pytest.approx(1200 * (1 - found["x1"]) ** 2, abs=5)


def test_known_state_of_hydrogen_sulfide():
    gas = real_gas("h2s")
    assert gas.compressibility(298.15, 1e6) == pytest.approx(0.919085, abs=1e-6)
    assert gas.fugacity(298.15, 1e6) == pytest.approx(0.925194e6, abs=1)
    assert gas.compression_enthalpy(298.15, 1e-3, 1e6) == pytest.approx(-636.70, abs=0.01)
    with pytest.raises(NoSolutionError, match="no gas"):
        gas.compressibility(298.15, 5e6)
    with pytest.raises(InputError, match=r"no fluid 'Amonia'\. Did you mean"):
        real_gas("Amonia")


def test_a_table_of_Z_integrates_to_what_the_equation_of_state_gives():
    T, x = (grid.ravel() for grid in np.meshgrid([280.0, 290, 300], np.arange(1, 11) / 10))
    P = Q(0.999 * x * PropsSI("P", "T", T, "Q", 1, "H2S"), "Pa")
    table = {"T": Q(T, "K"), "P": P, "Z": PropsSI("Z", "T", T, "P", P.m, "H2S")}
    by_table, by_library = (reduce_solubility(Q(T, "K"), x, P, gas).tables["properties"] for gas in (table, "H2S"))
    assert by_table["f1"].m == pytest.approx(by_library["f1"].m, rel=5e-4)
    assert by_table["dH_compress"].m == pytest.approx(by_library["dH_compress"].m, abs=20)


def test_solubility_needs_two_temperatures():
    with pytest.raises(NoSolutionError, match="two temperatures"):
        reduce_solubility(Q(300, "K"), [0.1, 0.2], Q([1, 2], "bar"), "ideal")


def solvated(x, K):
    return K / (2 * (1 - K)) * (np.sqrt(1 + 4 * x * (1 - x) * (1 - K) / K) - 1)


MASSES = {"M1": Q(60.052, "g/mol"), "M2": Q(119.378, "g/mol")}


def parameters(result):
    return {name: column.m[0] for name, column in result.tables["parameters"].items()}


def test_one_K_is_recovered_from_three_properties():
    x = np.linspace(0, 1, 11)
    pairs = solvated(x, 3.0)
    rho = Q((60.052 * x + 119.378 * (1 - x)) / (57 * x + 81 * (1 - x) - 2 * pairs), "g/mL")
    P = Q(np.where(np.isclose(x, 0.3), np.nan, 2 * x + 26 * (1 - x) + 9 * pairs), "kPa")
    found = parameters(reduce_solvation(x, rho, 1.37 * x + 1.44 * (1 - x) + 0.02 * pairs, P, **MASSES))
    assert [found[name] for name in ("K", "delta_V", "delta_n", "delta_P")] == pytest.approx(
        [3, -2, 0.02, 9000], rel=1e-6
    )


def test_the_fit_and_its_interval_against_scipy():
    x = np.linspace(0, 1, 15)
    nD = 1.3 + 0.1 * x + 0.2 * solvated(x, 0.3) + np.random.default_rng(2).normal(0, 3e-4, 15) * (x * (1 - x) > 0)

    def model(x, K, change):
        return 1.3 + 0.1 * x + change * solvated(x, K)

    def squares(K):
        return optimize.least_squares(lambda p: 1 - model(x, K, p[0]) / nD, [0.1], gtol=1e-15).cost

    best, covariance = optimize.curve_fit(model, x[1:-1], nD[1:-1], [0.5, 0.1], sigma=nD[1:-1])
    found = parameters(reduce_solvation(x, nD=nD))
    assert [found["K"], found["delta_n"]] == pytest.approx(best, rel=1e-4)
    assert [found["u(K)"], found["u(delta_n)"]] == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    for end in ("K_low", "K_high"):
        assert squares(found[end]) / squares(best[0]) == pytest.approx(1 + stats.f.ppf(0.95, 1, 11) / 11, rel=1e-4)


def test_known_densities_barely_determine_K():
    rho = Q([1.4693, 1.4011, 1.3290, 1.2802, 1.1484, 1.0440], "g/mL")
    result = reduce_solvation([0, 0.2, 0.392, 0.512, 0.801, 1], rho, **MASSES)
    found = parameters(result)
    assert [found["K"], found["delta_V"], found["sigma_rho"]] == pytest.approx([0.26, 2.44, 0.046], rel=0.02)
    assert found["K_low"] < 0.26 < 1.47 < found["K_high"]
    assert "do not determine K" in result.notes[0]


def test_a_fit_that_runs_to_the_end_of_its_range_gives_no_K():
    x = np.linspace(0, 1, 9)
    result = reduce_solvation(x, nD=1.3 + 0.1 * np.minimum(x, 1 - x) ** 1.5)
    assert np.isnan([parameters(result)["K"], parameters(result)["delta_n"]]).all()
    assert "no best K" in result.notes[0]


@pytest.mark.parametrize(("x", "why"), [([0, 0.3, 0.6, 1], "too few mixtures"), ([0.1, 0.3, 0.6, 1], "both pure")])
def test_solvation_says_why_it_cannot(x, why):
    with pytest.raises(NoSolutionError, match=why):
        reduce_solvation(x, nD=[1.3, 1.35, 1.38, 1.4])


def test_solvated_volumes_predict_the_density_of_an_unmeasured_pair():
    pairs = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d"), ("e", "f")]
    shares = solvated_volumes(pairs, Q([1 - 2, -2 + 4, 4 + 1, 4 - 3, 7], "mL/mol"))
    assert {name: share.m for name, (share, _) in shares.items()} == pytest.approx({"a": 1, "b": -2, "c": 4, "d": -3})
    volumes = {"V1": Q(57, "mL/mol"), "V2": Q(81, "mL/mol"), "delta_V": shares["a"][0] + shares["d"][0]}
    density = function("solvation.density")(x1=0.5, K=4, **volumes, **MASSES)
    assert density.m_as("g/mL") == pytest.approx((60.052 + 119.378) / 2 / (69 - 2 / 3))
