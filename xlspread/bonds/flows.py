"""What a buyer receives, in a form whose size does not grow with the number of coupons."""

from dataclasses import dataclass, fields, replace

import numpy as np

from xlspread.arrays import Bools, Dates, Floats, Ints, take_rows
from xlspread.bonds.calendars import add_business_days
from xlspread.bonds.checks import find_faults
from xlspread.bonds.conventions import LastPeriod
from xlspread.bonds.coupons import coupons_invoiced, current_coupon, is_ex_dividend
from xlspread.bonds.dates import DatesLike, as_dates, years_between
from xlspread.bonds.schedule import Cycle
from xlspread.bonds.terms import Bonds, broadcast_columns


@dataclass(frozen=True)
class CashFlows:
    """The next coupon, a run of regular coupons, and the redemption.

    Amounts are per 100. Times are in coupon periods from settlement.
    """

    next_amount: Floats
    next_time: Floats
    regular_amount: Floats
    regular_count: Ints
    final_amount: Floats
    final_time: Floats
    frequency: Ints
    compounding: Ints
    simple_years: Floats  # the time to the only payment where interest is simple, else NaN
    accrued: Floats
    # What the yield formula takes off to get the clean price. In Canada it is not `accrued`.
    formula_accrued: Floats
    previous_coupon: Dates
    next_coupon: Dates
    redemption_date: Dates
    ex_dividend: Bools
    odd_coupon: Bools

    def __len__(self) -> int:
        return len(self.accrued)

    def replace_rows(self, rows: Bools, other: "CashFlows") -> "CashFlows":
        chosen = {
            field.name: np.where(rows, getattr(other, field.name), getattr(self, field.name))
            for field in fields(self)
        }
        return CashFlows(**chosen)


def cash_flows(bonds: Bonds, settlement: DatesLike, *, to_call: bool = False) -> CashFlows:
    """The flows to maturity or, with `to_call`, to the call date of bonds that have one ahead."""
    bonds, dates = align(bonds, settlement)
    find_faults(bonds, dates).raise_first("Bond")
    cycle = Cycle.of(bonds)
    now = cycle.locate(dates)
    coupon = current_coupon(bonds, cycle, now)
    ex_dividend = is_ex_dividend(bonds, coupon, dates)
    regular = 100 * bonds.coupon / bonds.frequency
    withheld = np.where(ex_dividend, coupon.size, 0.0)
    compounding = bonds.rule(lambda market: market.compounding or 0)
    flows = CashFlows(
        next_amount=regular * (coupon.size - withheld),
        next_time=now.to_maturity - coupon.later_coupons,
        regular_amount=regular,
        regular_count=coupon.later_coupons,
        final_amount=bonds.redemption,
        final_time=now.to_maturity,
        frequency=cycle.frequency,
        compounding=np.where(compounding > 0, compounding, cycle.frequency),
        simple_years=np.full(len(bonds), np.nan),
        accrued=regular * (coupons_invoiced(bonds, coupon, dates) - withheld),
        formula_accrued=regular * (coupon.earned - withheld),
        previous_coupon=coupon.start,
        next_coupon=coupon.end,
        redemption_date=bonds.maturity,
        ex_dividend=ex_dividend,
        odd_coupon=coupon.is_odd & (regular > 0),
    )
    if to_call:
        flows = flows.replace_rows(bonds.call_date > dates, _cut_at_call(flows, bonds, dates))
    return _apply_last_period_rule(flows, bonds, dates, now.end)


def align(bonds: Bonds, settlement: DatesLike) -> tuple[Bonds, Dates]:
    """A settlement date for each bond, or a single bond for each of many dates."""
    columns = broadcast_columns(
        bonds=np.arange(len(bonds)), settlement=as_dates(settlement, "settlement")
    )
    if len(columns["bonds"]) != len(bonds):
        bonds = take_rows(bonds, columns["bonds"])
    return bonds, columns["settlement"]


def _cut_at_call(flows: CashFlows, bonds: Bonds, settlement: Dates) -> CashFlows:
    """A call keeps the bond's own coupon dates, and pays the interest accrued by then."""
    call_date = np.where(bonds.call_date > settlement, bonds.call_date, bonds.maturity)
    cycle = Cycle.of(bonds)
    call = cycle.locate(call_date)
    interest = flows.regular_amount * current_coupon(bonds, cycle, call).earned
    reaches_coupon = call_date >= flows.next_coupon
    return replace(
        flows,
        next_amount=np.where(reaches_coupon, flows.next_amount, 0.0),
        regular_count=np.maximum(flows.regular_count - call.dates_left, 0),
        final_amount=bonds.call_price + interest,
        final_time=flows.final_time - call.to_maturity,
        redemption_date=call_date,
    )


def _apply_last_period_rule(
    flows: CashFlows, bonds: Bonds, settlement: Dates, period_end: Dates
) -> CashFlows:
    years = flows.simple_years.copy()
    for convention, rows in bonds.by_convention():
        rule, paid = convention.last_period, flows.redemption_date
        last = rows & (paid <= period_end)
        if rule is LastPeriod.SIMPLE:
            years[last] = flows.final_time[last] / flows.frequency[last]
        elif rule is LastPeriod.MONEY_MARKET:
            years[last] = years_between(settlement[last], paid[last])
        elif rule is LastPeriod.NEAR_MATURITY:
            one_period_on = np.isclose(flows.final_time, flows.next_time + 1)
            last |= rows & flows.ex_dividend & one_period_on
            cash_date = add_business_days(paid[last], 0, convention.calendar)
            years[last] = years_between(settlement[last], cash_date)
    formula_accrued = np.where(np.isnan(years), flows.formula_accrued, flows.accrued)
    return replace(flows, simple_years=years, formula_accrued=formula_accrued)
