"""Business days of the bond markets."""

from datetime import date
from functools import cache

import numpy as np

from xlspread.arrays import Dates, Ints

_FINANCIAL = {"us-bond": "XSIF", "target": "XECB", "zurich": "XSWX"}
_REGIONAL = {
    "london": ("GB", "ENG", ("public",)),
    "sydney": ("AU", "NSW", ("public", "bank")),
    "wellington": ("NZ", "WGN", ("public",)),
    "toronto": ("CA", "ON", ("public", "government", "optional")),
}
# Days off for an exchange or the civil service on which bonds still settle.
_STILL_SETTLES = {
    "zurich": {"Christmas Eve", "New Year's Eve"},
    "toronto": {"Easter Monday"},
}


def add_business_days(dates: Dates, days: int | Ints, calendar: str) -> Dates:
    """Move by business days. Zero days moves a holiday on to the next business day."""
    if dates.size == 0:
        return dates
    years = np.unique(dates.astype("datetime64[Y]").astype(np.int64)) + 1970
    nearby = np.unique([years - 1, years, years + 1]).tolist()
    closed = [day for year in nearby for day in _holidays(calendar, year)]
    business = np.busdaycalendar(holidays=closed)
    # Rolling against the direction of travel makes the first business day reached count as one.
    forwards = np.busday_offset(dates, days, roll="backward", busdaycal=business)
    backwards = np.busday_offset(dates, days, roll="forward", busdaycal=business)
    return np.where(np.asarray(days) > 0, forwards, backwards)


@cache
def _holidays(calendar: str, year: int) -> tuple[date, ...]:
    if calendar == "weekdays":
        return ()
    import holidays

    if calendar in _FINANCIAL:
        days = holidays.financial_holidays(_FINANCIAL[calendar], years=year, language="en_US")
    else:
        country, region, categories = _REGIONAL[calendar]
        days = holidays.country_holidays(
            country, subdiv=region, years=year, categories=categories, language="en_US"
        )
    return tuple(day for day, name in days.items() if name not in _STILL_SETTLES.get(calendar, ()))
