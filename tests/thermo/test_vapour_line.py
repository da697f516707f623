import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from thermo.wilson import Wilson_gammas

from thermaudit.derivations.catalogue import relation
from thermaudit.derivations.symbols import x1
from thermaudit.thermo import NoSolutionError
from thermaudit.thermo.curve import Curve
from thermaudit.thermo.euler import EulerScheme
from thermaudit.thermo.vapour_line import vapour_line
from thermaudit.units.kernel import kernel

X = [0.0, 1e-7, 1e-3, *np.linspace(0.01, 0.99, 50).tolist(), 0.999, 1 - 1e-7, 1.0]


def recovered(first, second, P1, P2):
    """The solver's line, and its worst error in y against the thermo library, also right beside each azeotrope."""
    liquid = Curve.of(relation("wilson.bubble_pressure"), x1, Lambda12=first, Lambda21=second, P1sat=P1, P2sat=P2)
    line, worst = vapour_line(liquid), 0
    for x in X + [x + step for x in line.azeotropes for step in (-1e-5, 0, 1e-8, 1e-5) if 0 < x + step < 1]:
        gamma1, gamma2 = Wilson_gammas([x, 1 - x], [[1, first], [second, 1]])
        worst = max(worst, abs(line.y1(x) - x * gamma1 * P1 / (x * gamma1 * P1 + (1 - x) * gamma2 * P2)))
    return line, worst


@pytest.mark.parametrize(
    ("mixture", "azeotropes"),
    [
        ((0.7, 0.9, 60e3, 20e3), 0),
        ((0.7, 0.9, 20e3, 60e3), 0),
        ((0.154, 0.888, 72.3e3, 31.2e3), 1),
        ((6.686, 1.617, 23.6e3, 13.3e3), 1),
        ((1.0, 1.0, 5e4, 5e4), 0),
        ((0.02, 0.05, 3e4, 2e4), 1),
        ((0.2, 2.2, 0.2 * np.exp(1.2) * 1e4, 1e4), 0),  # α = 1 at x₁ = 0
    ],
)
def test_y_is_recovered_from_a_wilson_liquid_line(mixture, azeotropes):
    line, worst = recovered(*mixture)
    assert len(line.azeotropes) == azeotropes
    assert worst < 1e-6


@settings(max_examples=40)
@given(first=st.floats(0.05, 8), second=st.floats(0.05, 8), ratio=st.floats(0.05, 20))
def test_y_is_recovered_for_any_wilson_mixture(first, second, ratio):
    assert recovered(first, second, ratio * 1e4, 1e4)[1] < 1e-6


def power_law(P2, span, N):
    return Curve.of(relation("power_law.pressure"), x1, P_offset=P2, P_span=span, N=N)


@pytest.mark.parametrize(
    ("line", "halfway"),
    [((1901, 12876, 1.8779), 0.22326), ((8245, 46640, 2.2483), 0.26785), ((74492, 318417, 3.0489), 0.33677)],
)
def test_known_points_of_equal_partial_pressures(line, halfway):
    vapour = vapour_line(power_law(*line))
    assert vapour.y1(halfway - 1e-5) < 0.5 < vapour.y1(halfway + 1e-5)


def test_a_line_that_is_vertical_at_its_start():
    def slope(x, y):
        return y * (1 - y) / ((1 + 3 * x**0.7) * (y - x)) * 2.1 * x**-0.3

    peer = solve_ivp(slope, (1e-12, 0.5), [1e-8], "Radau", rtol=1e-10, atol=1e-16)
    assert vapour_line(power_law(1, 3, 0.7)).y1(0.5) == pytest.approx(peer.y[0, -1], abs=1e-6)


def test_a_maximum_too_sharp_for_a_stable_liquid_is_refused():
    with pytest.raises(NoSolutionError, match="no stable liquid"):
        vapour_line(Curve(kernel(1 + 8 * x1 * (1 - x1), (x1,)), ()))


def test_eulers_scheme_gives_the_published_row_and_fails_from_a_small_first_step():
    scheme = EulerScheme(power_law(58379, 257582, 2.9358), 1e-4, 1e-8)
    assert scheme.nearest_row(0.011, 0.7032)[1:] == pytest.approx((0.70316, 82305), rel=2e-5)
    with pytest.raises(NoSolutionError, match="turns back"):
        scheme.nearest_row(1e-4, 0.7032)
