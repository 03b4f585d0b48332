import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from xlspread.credit import SpreadShape, calibrate_shapes
from xlspread.credit.calibration import calibrate_level
from xlspread.errors import InputError

AA, BBB = SpreadShape(50, 1, 200, 0, -6, 0.8), SpreadShape(125, 2.5, 200, -1, 2, 0.8)


def test_hess_table_3():
    assert BBB.spread_bp([0.5, 1, 2, 5.2]) == approx([79.08, 120.74, 130.32, 122.3], abs=1e-9)
    assert AA.spread_bp(0.25) == approx(35.7265625, abs=1e-9)


@given(*[st.floats(*span) for span in ((10, 500), (0.2, 8), (0, 300), (-5, 5), (-6, 6))])
def test_the_quartic_meets_the_papers_boundary_conditions(level, knot, initial, slope, hump):
    known = [level - initial * knot - hump * knot**4, slope - initial - 4 * hump * knot**3]
    a2, a3 = np.linalg.solve([[knot**2, knot**3], [2 * knot, 3 * knot**2]], known)
    tenors = np.linspace(0, knot, 9)
    expected = np.polyval([hump, a3, a2, initial, 0], tenors)
    shape = SpreadShape(level, knot, initial, slope, hump, 0.8)
    assert shape.spread_bp(tenors) == approx(expected, abs=1e-7)


def test_the_limit_is_a_floor_or_a_cap_and_only_past_the_long_tenor():
    assert BBB.spread_bp([0, 27.5, 80]) == approx([0, 100, 100])
    assert SpreadShape(100, 1, 200, 5, limit=1.2).spread_bp([3, 30]) == approx([110, 120])
    assert SpreadShape(100, 1, 200, -50).spread_bp(30) == 0


def test_a_long_tenor_of_zero_is_flat():
    assert SpreadShape(80).spread_bp([0, 1, 30]).tolist() == [80] * 3
    assert SpreadShape(80, 0, 200, -1, 2, 0.8).spread_bp([0, 1, 30]).tolist() == [80] * 3


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"long_tenor": -1}, "negative"),
        ({"long_slope": 2}, "long_tenor is missing"),
        ({"long_tenor": 2, "long_slope": -1, "limit": 80}, r"For 80% give 0\.8"),
        ({"long_tenor": np.inf}, "infinite"),
    ],
)
def test_bad_shapes_are_named(parameters, message):
    with pytest.raises(InputError, match=message):
        SpreadShape(100, **parameters)


def planted(noise_bp=0.0, count=24):
    tenors = np.linspace(2, 14, count)
    ratings = np.array(["BBB+", "BBB-"] * (count // 2), dtype=object)
    noise = np.random.default_rng(7).normal(0, noise_bp, count)
    return ratings, tenors, np.where(ratings == "BBB+", 80, 130) + 3 * tenors + noise


def test_calibration_recovers_levels_and_slope_and_is_flat_past_the_basket():
    shapes = calibrate_shapes(*planted()).shapes
    assert shapes["BBB+"].spread_bp([2, 10, 14, 40]) == approx([86, 110, 122, 122])
    assert shapes["BBB-"].spread_bp([2, 10, 14, 40]) == approx([136, 160, 172, 172])


@pytest.mark.parametrize("row", [0, 10, 22])
@pytest.mark.parametrize("jump_bp", [25, 250, 1e6])
def test_one_outlier_does_not_drag_the_shape(row, jump_bp):
    ratings, tenors, spreads = planted(noise_bp=3)
    clean = calibrate_shapes(ratings, tenors, spreads).shapes["BBB+"].spread_bp(tenors)
    spreads[row] += jump_bp
    robust = calibrate_shapes(ratings, tenors, spreads)
    assert robust.shapes["BBB+"].spread_bp(tenors) == approx(clean, abs=2)
    assert robust.is_outlier.sum() == robust.is_outlier[row] == (jump_bp > 50)
    plain = calibrate_shapes(ratings, tenors, spreads, keep_all=True).shapes["BBB+"]
    assert np.abs(plain.spread_bp(tenors) - clean).max() > jump_bp / 20


def test_three_bonds_give_a_flat_shape_that_ignores_their_outlier():
    ratings = np.array(["A"] * 3, dtype=object)
    shape = calibrate_shapes(ratings, np.array([2.0, 5, 9]), np.array([50.0, 54, 400])).shapes["A"]
    assert shape.spread_bp([1, 30]) == approx([52, 52])


def test_the_level_alone_is_calibrated_under_a_given_shape():
    tenors = np.array([0.6, 1, 2, 4, 9, 40])
    spreads = BBB.spread_bp(tenors) + np.array([0, 0, 0, 300, 0, 0])
    shape, is_outlier = calibrate_level(SpreadShape(None, 2.5, 200, -1, 2, 0.8), tenors, spreads)
    assert shape.long_spread_bp == approx(125)
    assert np.flatnonzero(is_outlier).tolist() == [3]
