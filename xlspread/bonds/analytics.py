"""Bond arithmetic for Python callers: arrays in, arrays out, and an exception for a bad bond."""

import numpy as np
from numpy.typing import ArrayLike

from xlspread.arrays import Dates, Floats, take_rows
from xlspread.bonds.dates import DatesLike
from xlspread.bonds.flows import CashFlows, align, cash_flows
from xlspread.bonds.terms import Bonds, as_floats, broadcast_columns
from xlspread.bonds.workout import worst_case
from xlspread.bonds.yields import Risk, price_at, risk_at, yield_at
from xlspread.notes import RowNotes


def accrued_interest(bonds: Bonds, settlement: DatesLike) -> Floats:
    """Per 100; negative while the bond is ex-dividend."""
    return cash_flows(bonds, settlement).accrued


def clean_price(bonds: Bonds, settlement: DatesLike, yld: ArrayLike) -> Floats:
    """Per 100, at a yield to maturity."""
    return _priced(bonds, settlement, yld)[2]


def dirty_price(bonds: Bonds, settlement: DatesLike, yld: ArrayLike) -> Floats:
    """What the buyer pays per 100: the clean price and the accrued interest."""
    flows, _, price = _priced(bonds, settlement, yld)
    return price + flows.accrued


def risk(bonds: Bonds, settlement: DatesLike, yld: ArrayLike) -> Risk:
    """Durations, convexity and DV01 at a yield to maturity."""
    flows, yields, _ = _priced(bonds, settlement, yld)
    return risk_at(flows, yields)


def yield_to_maturity(bonds: Bonds, settlement: DatesLike, price: ArrayLike) -> Floats:
    """From a clean price."""
    bonds, dates, prices = aligned(bonds, settlement, price, "price")
    return solved(yield_at(cash_flows(bonds, dates), prices), prices)


def yield_to_call(bonds: Bonds, settlement: DatesLike, price: ArrayLike) -> Floats:
    """From a clean price. Every bond needs a call date after settlement."""
    bonds, dates, prices = aligned(bonds, settlement, price, "price")
    flows = cash_flows(bonds, dates, to_call=True)
    faults = RowNotes(len(bonds))
    faults.add(~(bonds.call_date > dates), NO_CALL_AHEAD)
    faults.raise_first("Bond")
    return solved(yield_at(flows, prices), prices)


def yield_to_worst(bonds: Bonds, settlement: DatesLike, price: ArrayLike) -> Floats:
    """The lower of the yields to maturity and to the call, where there is one ahead."""
    bonds, dates, prices = aligned(bonds, settlement, price, "price")
    to_maturity, to_call = cash_flows(bonds, dates), cash_flows(bonds, dates, to_call=True)
    return solved(worst_case(to_maturity, to_call, prices).yld, prices)


NO_CALL_AHEAD = "there is no call date after settlement. Give the next call date."


def no_yield(price: float) -> str:
    if not price > 0:
        return f"price {price:g} is not above zero. Give the clean price per 100."
    return (
        f"no yield gives price {price:g}. Check that it is per 100, and that the day count "
        "leaves time before redemption."
    )


def no_price(yld: float) -> str:
    return f"yield {yld:g} gives no price. Give it as a decimal: 0.05 for 5%."


def aligned(
    bonds: Bonds, settlement: DatesLike, values: ArrayLike, name: str
) -> tuple[Bonds, Dates, Floats]:
    bonds, dates = align(bonds, settlement)
    columns = broadcast_columns(bonds=np.arange(len(bonds)), **{name: as_floats(values, name)})
    rows = columns["bonds"]
    if len(rows) != len(bonds):
        bonds, dates = take_rows(bonds, rows), dates[rows]
    return bonds, dates, columns[name]


def _priced(
    bonds: Bonds, settlement: DatesLike, yld: ArrayLike
) -> tuple[CashFlows, Floats, Floats]:
    bonds, dates, yields = aligned(bonds, settlement, yld, "yld")
    flows = cash_flows(bonds, dates)
    price = price_at(flows, yields)
    faults = RowNotes(len(price))
    faults.add(np.isnan(price), lambda i: no_price(yields[i]))
    faults.raise_first("Bond")
    return flows, yields, price


def solved(answers: Floats, prices: Floats) -> Floats:
    """The yields or spreads found for clean prices, or an error for the first that has none."""
    faults = RowNotes(len(answers))
    faults.add(np.isnan(answers) | (prices <= 0), lambda i: no_yield(prices[i]))
    faults.raise_first("Bond")
    return answers
