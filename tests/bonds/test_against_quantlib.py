"""Seeded property tests with QuantLib as the oracle."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
import QuantLib as ql
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from tests.support.quantlib import DAY_COUNTS, fixed_rate_bond, from_ql, to_ql
from xlspread.bonds import (
    CONVENTIONS,
    Bonds,
    accrued_interest,
    clean_price,
    payments,
    risk,
    settlement_date,
    yield_to_maturity,
)

LONG_AGO = date(1998, 1, 1)
settlements = st.dates(date(2002, 1, 1), date(2035, 12, 31))
lives = st.integers(1, 50 * 365).map(timedelta)
coupons = st.sampled_from([0, 0.00125, 0.03, 0.0575, 0.15])
yields = st.one_of(st.floats(-0.02, 0.6), st.sampled_from([0, 1e-9, -1e-7]))
frequencies = st.sampled_from([1, 2, 4, 12])


def assert_agree(ours, theirs, settlement, yld, basis, compounding, kind=ql.Compounded):
    day = to_ql(settlement)
    rate = ql.InterestRate(yld, DAY_COUNTS[basis], kind, compounding)
    price = ql.BondFunctions.cleanPrice(theirs, rate, day)
    assert clean_price(ours, settlement, yld) == approx(price, abs=1e-8)
    assert accrued_interest(ours, settlement) == approx(theirs.accruedAmount(day), abs=1e-10)
    if price > 0:
        assert yield_to_maturity(ours, settlement, price) == approx(yld, abs=1e-9)
    measures = risk(ours, settlement, yld)
    modified = ql.BondFunctions.duration(theirs, rate, ql.Duration.Modified, day)
    assert measures.modified_duration == approx(modified, rel=1e-9)
    assert measures.convexity == approx(ql.BondFunctions.convexity(theirs, rate, day), rel=1e-9)
    assert measures.dv01 == approx(modified * (price + theirs.accruedAmount(day)) / 1e4, rel=1e-9)
    macaulay = ql.BondFunctions.duration(theirs, rate, ql.Duration.Simple, day)
    assert measures.macaulay_duration == approx(macaulay, rel=1e-9)


@given(settlements, lives, coupons, yields, frequencies, st.booleans(), st.floats(80, 120))
def test_act_act(settlement, life, coupon, yld, frequency, month_end, redemption):
    maturity = settlement + life
    if month_end:
        maturity = from_ql(ql.Date.endOfMonth(to_ql(maturity)))
    theirs = fixed_rate_bond(
        LONG_AGO, maturity, coupon, frequency, 1, redemption=redemption, end_of_month=frequency > 1
    )
    ours = Bonds(maturity, coupon, "euro", frequency=frequency, redemption=redemption)
    assert_agree(ours, theirs, settlement, yld, 1, frequency)


@given(settlements, lives, coupons, yields, frequencies, st.sampled_from([0, 4]))
def test_thirty_360(settlement, life, coupon, yld, frequency, basis):
    # QuantLib varies the coupon with the days in a month-end period; the markets pay level ones.
    maturity = settlement + life + timedelta(5)
    maturity = maturity.replace(day=min(maturity.day, 27))
    assume(maturity > settlement + timedelta(1))
    theirs = fixed_rate_bond(LONG_AGO, maturity, coupon, frequency, basis)
    ours = Bonds(maturity, coupon, "euro", frequency=frequency, day_count=basis)
    assert_agree(ours, theirs, settlement, yld, basis, frequency)


@given(settlements, st.floats(0.02, 1.95), st.floats(0, 0.99), yields, frequencies, st.booleans())
def test_odd_first_coupons(first, periods, elapsed, yld, frequency, act_act):
    first = first.replace(day=min(first.day, 27))
    issue = first - timedelta(max(1, int(periods * 360 / frequency)))
    settlement = issue + timedelta(int(elapsed * (first - issue).days))
    basis = 1 if act_act else 4
    maturity = first.replace(year=first.year + 6)
    theirs = fixed_rate_bond(issue, maturity, 0.05, frequency, basis, first_coupon=first)
    terms = {"frequency": frequency, "day_count": basis, "issue_date": issue, "first_coupon": first}
    ours = Bonds(maturity, 0.05, "euro", **terms)
    assert_agree(ours, theirs, settlement, yld, basis, frequency)
    paid = payments(ours, settlement)
    assert paid["amount"][0] == approx(theirs.cashflows()[0].amount(), abs=1e-12)
    assert paid["date"].tolist() == sorted({from_ql(flow.date()) for flow in theirs.cashflows()})


@given(settlements, st.integers(1, 178), yields)
def test_treasury_in_its_last_period(settlement, days, yld):
    maturity = settlement + timedelta(days)
    theirs = fixed_rate_bond(LONG_AGO, maturity, 0.04, 2, 1)
    assert_agree(Bonds(maturity, 0.04, "ust"), theirs, settlement, yld, 1, 2, ql.Simple)


@given(settlements, lives, yields)
def test_btp_yield_is_annual(settlement, life, yld):
    theirs = fixed_rate_bond(LONG_AGO, settlement + life, 0.04, 2, 1)
    assert_agree(Bonds(settlement + life, 0.04, "btp"), theirs, settlement, yld, 1, 1)


@given(settlements, st.integers(1, 20), st.integers(0, 30), yields)
def test_gilts_around_the_ex_dividend_date(coupon_date, days_before, years, yld):
    coupon_date = coupon_date.replace(day=min(coupon_date.day, 27))
    settlement = coupon_date - timedelta(days_before)
    london = ql.UnitedKingdom()
    assume(london.isBusinessDay(to_ql(settlement)))
    maturity = coupon_date.replace(year=coupon_date.year + years)
    ex_coupon = (ql.Period(6, ql.Days), london)
    theirs = fixed_rate_bond(LONG_AGO, maturity, 0.06, 2, 1, ex_coupon=ex_coupon)
    assert_agree(Bonds(maturity, 0.06, "gilt"), theirs, settlement, yld, 1, 2)


def test_canadian_accrued_through_a_long_half_year():
    days = [date(2025, 3, 1) + timedelta(n) for n in range(184)]
    # QuantLib's Canadian day count switches at 182 days, where the market rule has 182.5.
    days.remove(date(2025, 8, 30))
    count = ql.Actual365Fixed(ql.Actual365Fixed.Canadian)
    start, end = ql.Date(1, 3, 2025), ql.Date(1, 9, 2025)
    expected = [6.75 * count.yearFraction(start, to_ql(day), start, end) for day in days]
    assert accrued_interest(Bonds("2030-09-01", 0.0675, "canada"), days) == approx(expected)


@pytest.mark.parametrize(
    ("convention", "calendar", "lag"),
    [
        ("ust", ql.UnitedStates(ql.UnitedStates.GovernmentBond), 1),
        ("us-corp", ql.UnitedStates(ql.UnitedStates.GovernmentBond), 1),
        ("gilt", ql.UnitedKingdom(), 1),
        ("euro", ql.TARGET(), 2),
        ("btp", ql.TARGET(), 2),
        ("swiss", ql.Switzerland(), 2),
        ("acgb", ql.Australia(), 2),
        ("nzgb", ql.NewZealand(), 2),
        ("canada", ql.Canada(), 1),
    ],
)
def test_settlement_dates(convention, calendar, lag):
    days = np.arange("2019-01-01", "2025-12-20", dtype="datetime64[D]")
    expected = [from_ql(calendar.advance(to_ql(day), lag, ql.Days)) for day in days.tolist()]
    assert settlement_date(days, convention).tolist() == expected
    later = replace(CONVENTIONS[convention], settlement_lag=lag + 1)
    assert (settlement_date(days, later) > settlement_date(days, convention)).all()
