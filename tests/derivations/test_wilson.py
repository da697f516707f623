"""Against published values, the thermo library, and numerical differentiation."""

import math

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from thermo.wilson import Wilson

from thermaudit.derivations import function
from thermaudit.units import Quantity as Q

R = 8.31446261815324
fractions, parameters, energies = st.floats(0, 1), st.floats(0.05, 10), st.floats(-6000, 6000)


def gammas(*arguments):
    return [function(f"wilson.gamma{i}")(*arguments).m for i in (1, 2)]


def test_known_activity_coefficients():
    assert gammas(0.3, 6.686, 1.617) == pytest.approx([0.197736910044905, 0.849379222423328], rel=1e-13)
    assert gammas(0.252, 0.154, 0.888) == pytest.approx([1.88149, 1.16558], abs=5e-6)


def test_known_limits_at_infinite_dilution():
    assert gammas(0, 6.686, 1.617) == pytest.approx([0.0807000738976958, 1], rel=1e-13)
    assert gammas(1, 6.686, 1.617) == pytest.approx([1, 0.00209841584049663], rel=1e-13)
    limits = [function(f"wilson.gamma{i}_inf")(6.686, 1.617).m for i in (1, 2)]
    assert limits == pytest.approx([0.0807000738976958, 0.00209841584049663], rel=1e-13)


def test_propanol_and_water_from_energies():
    state = {"T": Q(80, "degC"), "V1": Q(76.92, "cm^3/mol"), "V2": Q(18.07, "cm^3/mol")}
    first = function("wilson.Lambda12")(**state, dlambda12=Q(437.98, "cal/mol"))
    second = function("wilson.Lambda21")(**state, dlambda21=Q(1238, "cal/mol"))
    assert gammas(Q(25, "mol %"), first, second) == pytest.approx([2.12406, 1.19037], abs=5e-6)


@given(x=fractions, kelvin=st.floats(250, 450), ln_ratio=st.floats(-1.5, 1.5), first=energies, second=energies)
def test_the_thermo_library_agrees(x, kelvin, ln_ratio, first, second):
    peer = Wilson(
        T=kelvin,
        xs=[x, 1 - x],
        lambda_as=[[0, ln_ratio], [-ln_ratio, 0]],
        lambda_bs=[[0, -first / R], [-second / R, 0]],
    )
    (_, lambda12), (lambda21, _) = peer.lambdas()
    temperature, differences = Q(kelvin, "K"), (Q(first, "J/mol"), Q(second, "J/mol"))
    ours = [
        *gammas(x, lambda12, lambda21),
        function("wilson.excess_gibbs")(x, temperature, lambda12, lambda21).m,
        function("wilson.excess_enthalpy")(x, lambda12, lambda21, *differences).m,
        function("wilson.excess_entropy")(x, temperature, lambda12, lambda21, *differences).m,
        function("wilson.excess_heat_capacity")(x, temperature, lambda12, lambda21, *differences).m,
    ]
    assert ours == pytest.approx([*peer.gammas(), peer.GE(), peer.HE(), peer.SE(), peer.CpE()], rel=1e-9, abs=1e-8)


@given(x=st.floats(0.01, 0.99), first=parameters, second=parameters)
def test_gibbs_duhem_and_stability_by_numerical_differentiation(x, first, second):
    with mpmath.workdps(30):
        x = mpmath.mpf(x)
        slopes = [mpmath.diff(lambda u, i=i: mpmath.log(gammas(u, first, second)[i]), x) for i in (0, 1)]
        assert abs(x * slopes[0] + (1 - x) * slopes[1]) < 1e-20
        assert abs(1 + x * slopes[0] - function("wilson.stability")(x, first, second).m) < 1e-20


@given(x=fractions, first=parameters, second=parameters)
def test_swapping_the_components_swaps_the_results(x, first, second):
    assert gammas(x, first, second) == pytest.approx(gammas(1 - x, second, first)[::-1], rel=1e-11)
    pressures = Q(30, "kPa"), Q(0.7, "bar")
    ahead, behind = (x, first, second, *pressures), (1 - x, second, first, *pressures[::-1])
    assert function("wilson.bubble_pressure")(*ahead).m == pytest.approx(function("wilson.bubble_pressure")(*behind).m)
    vapour, volatility = function("wilson.vapour_composition"), function("wilson.relative_volatility")
    assert vapour(*ahead).m + vapour(*behind).m == pytest.approx(1)
    assert volatility(*ahead).m * volatility(*behind).m == pytest.approx(1)


def test_equilibrium_from_the_known_activity_coefficients():
    first, second = 0.3 * 0.197736910044905 * 23600, 0.7 * 0.849379222423328 * 13300
    state = (0.3, 6.686, 1.617, Q(23.6, "kPa"), Q(13.3, "kPa"))
    assert function("wilson.bubble_pressure")(*state).m_as("Pa") == pytest.approx(first + second, rel=1e-13)
    assert function("wilson.vapour_composition")(*state).m == pytest.approx(first / (first + second), rel=1e-13)
    assert function("wilson.relative_volatility")(*state).m == pytest.approx(first / 0.3 / (second / 0.7), rel=1e-13)


def test_clausius_clapeyron():
    pressure = function("clausius_clapeyron.pressure")(T=Q(280, "K"), A=Q(-3543, "K"), B=22.723, P_unit=Q(1, "Pa"))
    assert pressure.m_as("Pa") == pytest.approx(math.exp(-3543 / 280 + 22.723), rel=1e-14)
    # Water at its normal boiling point, from steam tables: 3.62 kPa/K.
    slope = function("clausius_clapeyron.slope")(
        T=Q(100, "degC"), V_gas=Q(30.12, "L/mol"), V_liquid=Q(18.8, "mL/mol"), dH_vap=Q(40.65, "kJ/mol")
    )
    assert slope.m_as("kPa/K") == pytest.approx(3.62, abs=0.005)
