"""QuantLib as the oracle."""

from datetime import date

import QuantLib as ql

DAY_COUNTS = {
    0: ql.Thirty360(ql.Thirty360.USA),
    1: ql.ActualActual(ql.ActualActual.ISMA),
    4: ql.Thirty360(ql.Thirty360.European),
}


def to_ql(day):
    return ql.Date(day.day, day.month, day.year)


def from_ql(day):
    return date(day.year(), day.month(), day.dayOfMonth())


def fixed_rate_bond(start, maturity, coupon, frequency, basis, *, first_coupon=None, **terms):
    """`terms` may hold `redemption`, `end_of_month` and `ex_coupon` (a period and a calendar)."""
    schedule = ql.Schedule(
        to_ql(start),
        to_ql(maturity),
        ql.Period(12 // frequency, ql.Months),
        ql.NullCalendar(),
        ql.Unadjusted,
        ql.Unadjusted,
        ql.DateGeneration.Backward,
        terms.get("end_of_month", True),
        to_ql(first_coupon) if first_coupon else ql.Date(),
    )
    return ql.FixedRateBond(
        0,
        100.0,
        schedule,
        [coupon],
        DAY_COUNTS[basis],
        ql.Unadjusted,
        terms.get("redemption", 100.0),
        ql.Date(),
        ql.NullCalendar(),
        *terms.get("ex_coupon", ()),
    )


def annual_yield(settlement, maturity, coupon, price):
    """The yield of a regular annual ACT/ACT bond."""
    bond = fixed_rate_bond(date(1995, 1, 1), maturity, coupon, 1, 1, end_of_month=False)
    quote = ql.BondPrice(price, ql.BondPrice.Clean)
    return bond.bondYield(quote, DAY_COUNTS[1], ql.Compounded, 1, to_ql(settlement), 1e-13)
