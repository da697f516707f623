import itertools

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from mpmath import iv
from thermo.wilson import Wilson_gammas

from thermaudit.derivations import function
from thermaudit.units.intervals import enclose, is_bounded

u = sp.Symbol("u", real=True)


@given(x=st.floats(0.02, 0.98), first=st.floats(0.1, 9), second=st.floats(0.1, 9), width=st.floats(1e-5, 0.02))
def test_enclosures_hold_sampled_values_and_little_more(x, first, second, width):
    ranges = [(centre - width, centre + width) for centre in (x, first, second)]
    enclosure = function("wilson.gamma1")(*map(iv.mpf, ranges)).m
    grid = itertools.product(*(np.linspace(*ends, 7) for ends in ranges))
    values = [Wilson_gammas([x1, 1 - x1], [[1, a], [b, 1]])[0] for x1, a, b in grid]
    assert float(enclosure.a) <= min(values) * (1 + 1e-13)
    assert float(enclosure.b) >= max(values) * (1 - 1e-13)
    assert float(enclosure.delta) <= 1.1 * (max(values) - min(values)) + 1e-12


def test_a_maximum_inside_the_box_is_found():
    enclosure = enclose(u * (1 - u), [u], [iv.mpf([0, 1])])
    assert (float(enclosure.a), float(enclosure.b)) == pytest.approx((0, 0.25), abs=0.005)
    assert 0.25 in enclosure


def test_a_third_is_enclosed_and_not_rounded():
    enclosure = enclose(u / 3, [u], [iv.mpf(1)])
    assert enclosure.a < enclosure.b
    assert 1 in enclosure * 3


@pytest.mark.parametrize("expression", [1 / u, sp.log(u), sp.sqrt(u), 1 / (1 + 1 / u)])
def test_a_pole_or_a_cut_in_the_box_leaves_it_unbounded(expression):
    assert not is_bounded(enclose(expression, [u], [iv.mpf([-0.5, 0.7])]))
