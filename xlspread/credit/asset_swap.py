"""The par asset-swap spread."""

import numpy as np

from xlspread.arrays import BASIS_POINT, Dates, Floats
from xlspread.bonds.checks import FREQUENCIES
from xlspread.bonds.flows import cash_flows
from xlspread.bonds.payment_list import Payments
from xlspread.bonds.terms import Bonds
from xlspread.curves.curve import Curve
from xlspread.errors import InputError


def solve_asset_swap(
    payments: Payments,
    curve: Curve,
    dirty_price: Floats,
    settlement: Dates,
    end: Dates,
    frequency: Floats | int = 4,
    basis: Floats | int = 360,
) -> Floats:
    """Basis points a year over the floating rate, which is paid on actual days over `basis`.

    The one curve both projects and discounts. Floating dates run back from `end`, unadjusted.
    """
    if not (np.isin(frequency, FREQUENCIES).all() and np.isin(basis, (360, 365)).all()):
        raise InputError(
            "The floating leg needs a frequency of 1, 2, 4 or 12, and 360 or 365 days."
        )
    leg = Bonds(end, 0, "excel", frequency=frequency)
    dates = Payments.of(leg, cash_flows(leg, settlement), settlement)
    years = dates.times[dates.when]
    accrual = np.diff(years, prepend=0)
    accrual[dates.starts[:-1]] = years[dates.starts[:-1]]
    annuity = dates.total(accrual * curve.discount(dates.times)[dates.when]) * 365 / basis
    gap = payments.present_value(curve.discount(payments.times)) - dirty_price
    return gap / (100 * annuity) / BASIS_POINT
