from datetime import date, timedelta

import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.support.quantlib import fixed_rate_bond, to_ql
from xlspread.bonds import Bonds, yield_to_maturity
from xlspread.credit import (
    RexRegression,
    asset_swap_spread,
    duration_matched_yield,
    fit_rex,
    z_spread,
)
from xlspread.curves import CONTINUOUS, SIMPLE, zero_curve

TODAY = date(2025, 3, 10)
DAYS, ZEROS = [30, 365, 1825, 3650, 15000], [-0.004, 0.01, 0.03, 0.035, 0.033]
CURVE = zero_curve(np.array(DAYS) / 365, ZEROS)
THEIRS = ql.ZeroCurve(
    [to_ql(TODAY) + day for day in (0, *DAYS)], ZEROS[:1] + ZEROS, ql.Actual365Fixed()
)
KINDS = {CONTINUOUS: ql.Continuous, SIMPLE: ql.Simple}
lives, prices = st.integers(200, 14000).map(timedelta), st.floats(70, 104)


def both(life, frequency):
    ql.Settings.instance().evaluationDate = to_ql(TODAY)
    maturity = TODAY + life
    theirs = fixed_rate_bond(
        date(2020, 1, 1), maturity, 0.05, frequency, 1, end_of_month=frequency > 1
    )
    return Bonds(maturity, 0.05, "euro", frequency=frequency), theirs


@given(lives, prices, st.sampled_from([1, 2]), st.sampled_from([CONTINUOUS, SIMPLE, 1, 2, 4]))
def test_the_z_spread_reprices_the_bond_in_quantlib(life, price, frequency, compounding):
    ours, theirs = both(life, frequency)
    (spread,) = z_spread(ours, TODAY, price, CURVE, compounding) / 1e4
    terms = ql.Actual365Fixed(), KINDS.get(compounding, ql.Compounded), max(compounding, 1)
    assert ql.BondFunctions.cleanPrice(theirs, THEIRS, spread, *terms, to_ql(TODAY)) == approx(
        price, abs=1e-8
    )


def test_a_distressed_bond_among_many_sound_ones():
    maturity = [date(2030, 1, 1)] * 20 + [TODAY + timedelta(4)]
    spreads = z_spread(
        Bonds(maturity, [0.05] * 20 + [0], "euro"), TODAY, [100] * 20 + [16.25], CURVE, 2
    )
    growth = 2 * ((100 / 16.25) ** (365 / 8) - 1)
    assert spreads[-1] / 1e4 == approx(growth, rel=1e-7)


@given(lives, prices, st.sampled_from([2, 4]), st.sampled_from([360, 365]))
def test_the_asset_swap_spread_against_quantlib(life, price, float_frequency, basis):
    ours, theirs = both(life, 1)
    handle, count = (
        ql.YieldTermStructureHandle(THEIRS),
        {360: ql.Actual360(), 365: ql.Actual365Fixed()}[basis],
    )
    period, calendar = ql.Period(12 // float_frequency, ql.Months), ql.NullCalendar()
    index = ql.IborIndex(
        "Test", period, 0, ql.EURCurrency(), calendar, ql.Unadjusted, False, count, handle
    )
    rules = calendar, ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, True
    schedule = ql.Schedule(to_ql(TODAY), to_ql(TODAY + life), period, *rules)
    swap = ql.AssetSwap(True, theirs, price, index, 0.0, schedule, count, True)
    swap.setPricingEngine(ql.DiscountingSwapEngine(handle, True))
    spread = asset_swap_spread(ours, TODAY, price, CURVE, float_frequency, basis)
    assert spread == approx(swap.fairSpread() * 1e4, abs=1e-6)


def test_tuncays_table_1():
    years, government = np.arange(1, 11), 0.0319 + 0.0025 * np.arange(10)
    values = []
    for coupon, spots in ((7, government + 0.02), (5, government)):
        discounts = zero_curve(years, spots, compounding=1).discount(years)
        values.append(coupon * discounts.sum() + 100 * discounts[-1])
    assert values == approx([98.930, 98.232], abs=5e-4)
    yields = yield_to_maturity(Bonds("2022-01-01", [0.07, 0.05], "euro"), "2012-01-01", values)
    assert yields == approx([0.07153, 0.05232], abs=5e-6)
    assert yields[0] - yields[1] == approx(0.0192, abs=5e-5)


def test_tuncays_table_2():
    tenors, spots = [0.5, 1, 1.5, 2], np.array([0.0506, 0.0558, 0.0609, 0.066])
    par, swap = (zero_curve(tenors, rates, 1).par(2, 2) for rates in (spots + 0.02, spots))
    assert (par, swap) == approx((0.08372, 0.06455), abs=5e-6)
    assert par - swap == approx(0.0192, abs=5e-5)


def test_annaerts_example():
    matched = duration_matched_yield(4.978, np.array([3.406, 4.990]), np.array([0.03206, 0.03601]))
    assert (0.04124 - matched) * 1e4 == approx(52.60, abs=0.005)


def test_rex_with_given_and_with_fitted_coefficients():
    b = (2.5, 0.3, -0.02, 0.0006, 0.1, 0.04, -0.002)
    random = np.random.default_rng(0)
    t, c = random.uniform(0.5, 10.5, 30), random.uniform(1, 8, 30)
    percent = (
        b[0] + b[1] * t + b[2] * t**2 + b[3] * t**3 + b[4] * np.log(t) + b[5] * c + b[6] * c**2
    )
    assert RexRegression(b).yields(t, c / 100) == approx(percent / 100)
    fitted = fit_rex(np.append(t, 30), np.append(c / 100, 0.05), np.append(percent / 100, 0.5))
    assert fitted.coefficients == approx(b)
    assert np.isnan(fitted.yields(np.array([0.2, 12]), np.array([0.05, 0.05]))).all()
    with pytest.raises(ValueError, match="needs 8 bonds"):
        fit_rex(t[:7], c[:7] / 100, percent[:7] / 100)
