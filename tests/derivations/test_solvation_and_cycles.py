import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thermaudit.derivations import Cycle, function
from thermaudit.reports import cycle_diagram
from thermaudit.units import InputError
from thermaudit.units import Quantity as Q


def test_known_solvated_fractions():
    assert function("solvation.fraction")(0.5, [4, 1]).m == pytest.approx([1 / 3, 1 / 4], rel=1e-15)
    assert function("solvation.fraction")([0, 1], 7).m.tolist() == [0, 0]


@given(x=st.floats(1e-12, 1 - 1e-9), K=st.one_of(st.floats(1e-6, 1e6), st.sampled_from([1 - 1e-12, 1 + 1e-12])))
def test_the_solvated_fraction_keeps_its_digits(x, K):
    found = function("solvation.fraction")(x, K).m
    with mpmath.workdps(60):
        x, K = mpmath.mpf(x), mpmath.mpf(K)
        root = mpmath.findroot(lambda s: s**2 - K * (x - s) * (1 - x - s), (0, min(x, 1 - x)), solver="anderson")
        assert abs(found / root - 1) < 1e-14


BORN = [("solid", "gas", "sublimation"), ("liquid", "gas", "vaporisation"), ("solid", "liquid", "fusion")]


def test_a_cycle_gives_its_closure_a_function_and_a_diagram():
    cycle = Cycle(BORN)
    assert str(cycle.closure) == "Eq(sublimation, fusion + vaporisation)"
    fusion = cycle.function("fusion")(sublimation=Q(51.06, "kJ/mol"), vaporisation=Q(10, "kcal/mol"))
    assert fusion.m_as("kJ/mol") == pytest.approx(51.06 - 41.84)
    assert all(f">{word}</text>" in cycle_diagram(cycle) for leg in BORN for word in leg)


@pytest.mark.parametrize(
    ("legs", "message"),
    [
        (BORN[:2], "1 meet at 'solid'"),
        ([*BORN, ("gas", "solid", "back")], "3 meet at"),
        ([*BORN, ("a", "b", "there"), ("b", "a", "back")], "more than one loop"),
        ([("a", "b", "print(1)"), ("b", "a", "back")], "a name is"),
    ],
)
def test_what_is_no_cycle_is_refused(legs, message):
    with pytest.raises(InputError, match=message):
        Cycle(legs)
