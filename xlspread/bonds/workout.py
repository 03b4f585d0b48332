"""Whether a callable bond is priced to its call or to maturity."""

from dataclasses import dataclass

import numpy as np

from xlspread.arrays import Bools, Floats
from xlspread.bonds.flows import CashFlows
from xlspread.bonds.yields import price_at, yield_at


@dataclass(frozen=True)
class Workout:
    flows: CashFlows  # to whichever date gives the lower yield
    yld: Floats
    yield_to_maturity: Floats
    yield_to_call: Floats  # NaN without a call ahead
    is_called: Bools


def worst_case(to_maturity: CashFlows, to_call: CashFlows, clean_price: Floats) -> Workout:
    has_call = to_call.redemption_date < to_maturity.redemption_date
    maturity_yield = yield_at(to_maturity, clean_price)
    call_yield = yield_at(to_call, np.where(has_call, clean_price, np.nan))
    is_called = call_yield < maturity_yield
    return Workout(
        flows=to_maturity.replace_rows(is_called, to_call),
        yld=np.where(has_call, np.minimum(call_yield, maturity_yield), maturity_yield),
        yield_to_maturity=maturity_yield,
        yield_to_call=call_yield,
        is_called=is_called,
    )


def price_to_worst(to_maturity: CashFlows, to_call: CashFlows, yld: Floats) -> Floats:
    """The clean price whose yield to worst is `yld`."""
    return np.minimum(price_at(to_maturity, yld), price_at(to_call, yld))
