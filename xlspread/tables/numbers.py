"""Numbers and rates from cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlspread.arrays import Floats, Texts
from xlspread.errors import InputError
from xlspread.tables.cells import cell_text, parse_cells

RateUnit = Literal["percent", "decimal"]

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_TOO_LARGE = 1e30  # for anything here, and small enough never to overflow
_MINUS_SIGNS = str.maketrans("\N{MINUS SIGN}\N{EN DASH}", "--")

# As decimals, rates beyond the first range are absurd; as percent, those in the second are rare.
PLAUSIBLE_DECIMALS = (-0.03, 0.25)
_TYPICAL_DECIMAL_BELOW = 0.1


@dataclass(frozen=True)
class Rates:
    values: Floats
    problems: Texts
    note: str  # which unit was read


def parse_number(cell: object, *, percent: bool = False, may_be_large: bool = False) -> float:
    """A comma is a decimal comma, unless the value `may_be_large` and it could mark thousands."""
    if isinstance(cell, str):
        text = cell.strip().translate(_MINUS_SIGNS)
        if percent and text.endswith("%"):
            return parse_number(text[:-1]) / 100
        if may_be_large and _COULD_BE_THOUSANDS.fullmatch(text):
            raise InputError(f"'{text}' could have a decimal or a thousands comma. Leave it out.")
        if _NUMBER.fullmatch(text) and abs(number := float(text.replace(",", "."))) < _TOO_LARGE:
            return number
    elif isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < _TOO_LARGE:
        return float(cell)
    raise InputError(f"'{cell_text(cell)}' is not a number. Give a plain number such as 101.25.")


def read_numbers(
    cells: Sequence[object], name: str, *, percent: bool = False, may_be_large: bool = False
) -> tuple[Floats, Texts]:
    """Values, NaN where missing, and problems. With `percent`, the text "5%" is 0.05."""
    if set(map(type, cells)) <= {float, type(None)}:
        values = np.array(cells, dtype=np.float64)
        if not (np.abs(values) >= _TOO_LARGE).any():
            return values, np.full(len(values), "", dtype=object)
    return parse_cells(
        cells, name, lambda c: parse_number(c, percent=percent, may_be_large=may_be_large), np.nan
    )


def read_rates(cells: Sequence[object], name: str, unit: RateUnit | None, option: str) -> Rates:
    """Decimals, from a column in percent or in decimals. `option` is what states the unit."""
    values, problems = read_numbers(cells, name, percent=True)
    is_bare = ~np.isnan(values) & [not (isinstance(c, str) and "%" in c) for c in cells]
    if not is_bare.any():
        return Rates(values, problems, "")
    doubt = ""
    if unit is None:
        unit, is_sure = _decide_unit(values[is_bare], name, option)
        doubt = "" if is_sure else f" If that is wrong, set {option}."
    if unit == "percent":
        values = np.where(is_bare, values / 100, values)
    reading = "percent (5 is 5%)" if unit == "percent" else "decimals (0.05 is 5%)"
    return Rates(values, problems, f"{name.capitalize()} read as {reading}.{doubt}")


def _decide_unit(values: Floats, name: str, option: str) -> tuple[RateUnit, bool]:
    """By majority, so that one typing error cannot turn the whole column."""
    low, high = PLAUSIBLE_DECIMALS
    is_large = (values < low) | (values > high)
    large = int(is_large.sum())
    small = int((~is_large & (values != 0) & (values < _TYPICAL_DECIMAL_BELOW)).sum())
    if large and large >= small:
        return "percent", small == 0
    if large > max(1, small / 10):
        raise InputError(
            f"The {name} column has values such as {values[is_large][0]:g} and "
            f"{values[~is_large][0]:g}, so it could be percent or decimals. "
            f"Set {option} to percent or decimal."
        )
    return "decimal", large == 0 and small > 0
