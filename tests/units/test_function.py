import inspect
import pickle

import mpmath
import numpy as np
import pint
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from mpmath import iv

from thermaudit.derivations import function
from thermaudit.derivations.symbols import GE, P, R, T, stability, x1
from thermaudit.units import Function, InputError
from thermaudit.units import Quantity as Q
from thermaudit.units.function import Output

WILSON = {"Lambda12": 6.686, "Lambda21": 1.617}


def excess_gibbs(**changes):
    return function("wilson.excess_gibbs")(**{"x1": 0.3, "T": Q(300, "K"), **WILSON, **changes})


def test_signature_and_docstring_are_generated():
    enthalpy = function("wilson.excess_enthalpy")
    assert str(inspect.signature(enthalpy)) == "(x1, Lambda12, Lambda21, dlambda12, dlambda21)"
    assert "dlambda12 : quantity in J/mol" in enthalpy.__doc__
    assert "do not change with temperature" in enthalpy.__doc__


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"T": Q(1, "bar")}, "argument T: .*another dimension"),
        ({"T": 300}, "argument T: a bare number"),
        ({"T": Q(25, "delta_degC")}, "argument T: .*temperature difference"),
        ({"T": Q(25, "degC") - Q(5, "degC")}, "argument T: .*temperature difference"),
        ({"T": Q(-274, "degC")}, "argument T: -274 °C is outside"),
        ({"T": Q(0, "K")}, "argument T: 0 K is outside"),
        ({"x1": 1.01}, "argument x1: 1.01 is outside"),
        ({"x1": Q(101, "mol %")}, "argument x1: 101"),
        ({"x1": [0.2, -0.1]}, "argument x1: element 1, -0.1 is outside"),
        ({"x1": float("nan")}, "argument x1: nan is outside"),
        ({"x1": Q(0.3, "mol")}, "argument x1: .*another dimension"),
        ({"x1": "0.3"}, "argument x1: '0.3' is not a real number"),
        ({"x1": 0.3 + 1j}, "argument x1: .* is not a real number"),
        ({"x1": None}, "argument x1: None is not"),
        ({"x1": iv.mpf([0.9, 1.1])}, "argument x1: .* is outside"),
        ({"Lambda12": mpmath.mpf(0)}, "argument Lambda12: .* is outside"),
        ({"lambda12": 1}, "no argument lambda12. Did you mean 'Lambda12'"),
        ({"x1": [0.1, 0.2], "Lambda12": [1, 2, 3]}, r"x1 has \(2,\), Lambda12 has \(3,\)"),
    ],
)
def test_bad_arguments_are_named(changes, message):
    with pytest.raises(InputError, match=message):
        excess_gibbs(**changes)


def test_a_missing_argument_is_named():
    with pytest.raises(InputError, match="Lambda21"):
        function("wilson.gamma1")(0.3, 2.0)


def test_a_slope_in_kelvin_is_no_temperature():
    enthalpy = function("clausius_clapeyron.enthalpy")
    assert enthalpy(Q(-1000, "delta_degC")).m_as("J/mol") == pytest.approx(8314.46261815324)
    with pytest.raises(InputError, match="argument A"):
        enthalpy(Q(100, "degC"))


def test_dimensions_are_checked_when_compiling():
    with pytest.raises(InputError, match="GE is in J/mol"):
        Function("wrong", [Output(GE, R * x1)], [x1, R])
    with pytest.raises(InputError, match="argument of ln"):
        Function("wrong", [Output(stability, sp.log(P))], [P])


@given(
    x=st.floats(0, 1),
    kelvin=st.floats(200, 600),
    temperature_unit=st.sampled_from(["degC", "degF", "degR", "mK"]),
    energy_unit=st.sampled_from(["cal/mol", "kJ/mol", "J/kmol"]),
)
def test_the_answer_does_not_depend_on_units(x, kelvin, temperature_unit, energy_unit):
    entropy = function("wilson.excess_entropy")
    energies = {"dlambda12": Q(-2836, "J/mol"), "dlambda21": Q(-5262, "J/mol")}
    in_si = entropy(x1=x, T=Q(kelvin, "K"), **WILSON, **energies)
    converted = {name: energy.to(energy_unit) for name, energy in energies.items()}
    other = entropy(x1=Q(100 * x, "mol %"), T=Q(kelvin, "K").to(temperature_unit), **WILSON, **converted)
    assert other.m_as("J/(mol K)") == pytest.approx(in_si.m_as("J/(mol K)"), rel=1e-10, abs=1e-12)


def test_pressures_in_mixed_units():
    pressure = function("vle.bubble_pressure")(x1=0.5, gamma1=1, gamma2=1, P1sat=Q(760, "mmHg"), P2sat=Q(1, "bar"))
    assert pressure.m_as("Pa") == pytest.approx((760 * 133.322387415 + 1e5) / 2, rel=1e-14)


def test_quantities_of_the_users_own_registry_come_back_in_it():
    own = pint.UnitRegistry()
    difference = excess_gibbs(T=own.Quantity(26.85, "degC")) - own.Quantity(excess_gibbs().m, "J/mol")
    assert abs(difference.m) < 1e-9


def test_mpmath_numbers_keep_their_digits_through_a_unit_conversion():
    with mpmath.workdps(50):
        x, a, b = map(mpmath.mpf, ("0.3", "6.686", "1.617"))
        found = excess_gibbs(x1=x, T=Q(mpmath.mpf(77), "degF"), Lambda12=a, Lambda21=b).m
        sum_of_logs = x * mpmath.log(x + a * (1 - x)) + (1 - x) * mpmath.log(1 - x + b * x)
        assert abs(found + mpmath.mpf("8.31446261815324") * mpmath.mpf("298.15") * sum_of_logs) < 1e-44


@pytest.mark.parametrize("number", [float, mpmath.mpf, iv.mpf, lambda x: np.array([x])])
def test_the_ends_give_finite_limits(number):
    mixing = Function("mixing", [Output(stability, 2 + x1 * sp.log(x1) + sp.log(1 + x1 - x1**2) / (1 - x1))], [x1])
    for end, limit in ((0.0, 2), (1.0, 3)):
        value = mixing(number(end)).m
        assert limit in value if number is iv.mpf else value == limit


def test_an_infinite_limit_is_an_error():
    with pytest.raises(InputError, match="no finite value at x1 = 0"):
        Function("ln", [Output(stability, sp.log(x1))], [x1])([0.5, 0.0])


def test_a_constant_result_broadcasts():
    found = function("wilson.gibbs_duhem")(np.full((3, 1), 0.5), [1.0, 2.0], 0.5)
    assert found.m.shape == (3, 2)
    assert not found.m.any()
    assert Function("two", [Output(stability, sp.Integer(2))], [T])(Q([1.0, 2.0], "K")).m.tolist() == [2, 2]


def test_several_relations_in_one_function_and_the_fast_path():
    from thermo.wilson import Wilson_gammas

    both, expected = function("wilson.gamma1", "wilson.gamma2"), Wilson_gammas([0.3, 0.7], [[1, 0.2], [0.8, 1]])
    for _ in range(2):  # The second call takes the short way.
        assert [gamma.m for gamma in both(0.3, Lambda21=0.8, Lambda12=0.2)] == pytest.approx(expected, rel=1e-14)
    assert both.si(0.3, 0.2, 0.8) == pytest.approx(expected, rel=1e-14)
    assert function("van_laar.gamma1").si(0.0, 1.0, 2.0) == pytest.approx(np.e)


def test_a_unit_seen_before_does_not_switch_the_checks_off():
    volume = function("gas.ideal_volume")
    for _ in range(2):
        assert volume(Q(25.0, "degC"), Q(1.0, "bar")).m == pytest.approx(0.024789570296)
        for arguments in ((Q(-300.0, "degC"), Q(1.0, "bar")), (Q(1.0, "bar"), Q(25.0, "degC")), (300.0, Q(1.0, "bar"))):
            with pytest.raises(InputError):
                volume(*arguments)


def test_long_arrays_are_taken_in_blocks_whatever_their_layout():
    T, P = np.linspace(0, 100, 301)[:, None], np.linspace(1, 2, 400)[::-2]
    expected = 8.31446261815324 * (T + 273.15) / (1e5 * P)
    np.testing.assert_allclose(function("gas.ideal_volume")(Q(T, "degC"), Q(P, "bar")).m, expected, rtol=1e-14)
    x = np.linspace(0, 1, 50_001)
    mixing = Function("mixing", [Output(stability, x1 * sp.log(x1))], [x1])(x).m
    assert (mixing[0], mixing[25_000]) == (0, pytest.approx(0.5 * np.log(0.5)))


@pytest.mark.parametrize("x", [1e-12, 1e-6, 0.4, 1 - 1e-12])
@pytest.mark.parametrize("near", [1e-6, 0.3, 1 - 1e-12, 1 + 1e-12, 40.0])
def test_speed_costs_no_accuracy(x, near):
    with mpmath.workdps(80):
        X, L, K = mpmath.mpf(x), mpmath.mpf(0.7), mpmath.mpf(near)
        first, second = X + K * (1 - X), 1 - X + L * X
        gamma = mpmath.exp((1 - X) * (K / first - L / second)) / first
        mirrored = X + L * (1 - X), 1 - X + K * X
        other = mpmath.exp(-X * (L / mirrored[0] - K / mirrored[1])) / mirrored[1]
        gibbs = -mpmath.mpf("8.31446261815324") * 300 * (X * mpmath.log(first) + (1 - X) * mpmath.log(second))
    fraction = function("solvation.fraction")
    with mpmath.workdps(80):
        solvated = fraction(x1=X, K=K).m
    for at in (x, np.array([x]), np.full(20_000, x)):
        found = [
            function("wilson.gamma1")(at, near, 0.7),
            function("wilson.excess_gibbs")(at, Q(300.0, "K"), near, 0.7),
            fraction(x1=at, K=near),
            function("wilson.gamma2")(at, 0.7, near),
        ]
        for value, exact in zip(found, (gamma, gibbs, solvated, other), strict=True):
            assert np.max(abs(value.m / float(exact) - 1)) < 1e-13


def test_a_function_can_go_to_another_process():
    copy = pickle.loads(pickle.dumps(function("gas.ideal_volume")))
    assert copy(Q(25.0, "degC"), Q(1.0, "bar")).m == pytest.approx(0.024789570296)


@pytest.mark.parametrize("value", [np.ma.array([0.1, 0.2], mask=[0, 1]), 10**400], ids=["masked", "huge"])
def test_what_no_float_array_can_hold_is_refused(value):
    function("wilson.gamma1")(0.3, 6, 2)
    with pytest.raises(InputError):
        function("wilson.gamma1")(0.3, value, 2)
