"""Accrued interest, yields and proceeds as markets published them."""

import numpy as np
import pandas as pd
from pytest import approx

from tests.support.market_data import data_frame
from xlspread.bonds import Bonds, accrued_interest, dirty_price, settlement_date, yield_to_maturity


def accrued_matches(frame, settlement, convention="euro", tolerance=0.001, **terms):
    bonds = Bonds(frame.maturity, frame.coupon / 100, convention, **terms)
    return np.abs(accrued_interest(bonds, settlement) - frame.published_accrued) <= tolerance


def test_euro_corporates():
    frame = data_frame("euro_corporates_20051115.csv")
    regular = accrued_matches(frame, "2005-11-15")
    assert regular.sum() == 364
    # The file states neither day counts nor first coupons. Allowing for them explains the rest.
    thirty = accrued_matches(frame, "2005-11-15", day_count=4)
    short = accrued_matches(frame, "2005-11-15", issue_date=frame.issue_date)
    new = frame[frame.issue_date > "2004-11-15"]
    cycle_date = "2006" + new.maturity.str[4:]
    long = accrued_matches(new, "2005-11-15", issue_date=new.issue_date, first_coupon=cycle_date)
    semi_annual = accrued_matches(frame, "2005-11-15", frequency=2, day_count=4)
    explained = regular | thirty | short | semi_annual | long.reindex(frame.index, fill_value=False)
    assert explained.sum() >= 384


def test_bunds():
    assert accrued_matches(data_frame("bunds_20051115.csv"), "2005-11-18").sum() == 27
    frame = data_frame("bunds_20080130.csv")
    assert accrued_matches(frame, settlement_date("2008-01-30", "euro")).sum() == len(frame) - 5


def test_bunds_every_day_on_the_target_calendar():
    frame = data_frame("bunds_daily_2009.csv")
    matches = accrued_matches(frame, settlement_date(frame.quote_date, "euro"), tolerance=0.0001)
    assert matches.sum() == 975


def test_euro_governments_2005():
    frame = data_frame("euro_governments_20051115.csv")
    settlement = np.where(frame.issuer == "HUNGARY", "2005-11-15", "2005-11-18")
    convention = np.where(frame.issuer == "ITALY", "btp", "euro")
    assert accrued_matches(frame, settlement, convention).sum() == 82


def test_euro_governments_2008():
    frame = data_frame("euro_governments_20080130.csv")
    lag = np.select([frame.id.str.startswith("FR01"), frame.issuer == "GERMANY"], [1, 2], 3)
    assert accrued_matches(frame, settlement_date(frame.quote_date, "euro", lag)).sum() == 108


def test_australian_tender_proceeds():
    frame = data_frame("australia_tenders.csv")
    bonds = Bonds(frame.maturity, frame.coupon / 100, "acgb")
    paid = 100 * frame.settlement_proceeds / frame.amount
    assert len(frame) == 870
    assert (accrued_interest(bonds, frame.settlement) < 0).any()
    ours = dirty_price(bonds, frame.settlement, frame.published_yield / 100)
    assert ours == approx(paid.to_numpy(), abs=0.0005)


def test_gilt_yields():
    frame = data_frame("as-downloaded/gilts_20120919.txt", sep="\t")
    maturity = pd.to_datetime(frame.maturity, format="%d-%b-%y")
    gilts = Bonds(maturity, frame.coupon / 100, "gilt")
    ours = yield_to_maturity(gilts, "2012-09-19", (frame.bid + frame.ask) / 2)
    assert len(frame) == 33
    assert ours == approx(frame["gross redemption yield"].to_numpy() / 100, abs=0.5e-4)
