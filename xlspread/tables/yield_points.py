"""A benchmark typed in as tenors and yields."""

from collections.abc import Iterable

import numpy as np

from xlspread.arrays import Floats
from xlspread.errors import InputError
from xlspread.notes import RowNotes
from xlspread.tables.grid import Grid
from xlspread.tables.headers import Layout, find_columns
from xlspread.tables.numbers import RateUnit, read_numbers, read_rates

POINTS_LAYOUT = Layout({"tenor": ("years",), "yield": ("ytm", "yld")}, ("tenor", "yield"))
MAX_TENOR = 200


def read_yield_points(
    grids: Iterable[Grid], unit: RateUnit | None, unit_option: str
) -> tuple[Floats, Floats, tuple[str, ...]]:
    """Tenors in years, yields as decimals, and notes."""
    columns = find_columns(grids, POINTS_LAYOUT)
    tenors, problems = read_numbers(columns.cells["tenor"], "tenor")
    rates = read_rates(columns.cells["yield"], "yield", unit, unit_option)
    faults = RowNotes.of(columns.faults)
    faults.extend_first(problems)
    faults.extend_first(rates.problems)
    faults.add_first(~((tenors >= 0) & (tenors <= MAX_TENOR)), "give the tenor in years.")
    faults.add_first(np.isnan(rates.values), "yield is missing. Give it or remove the row.")
    if faults.flagged.any():
        row = int(np.argmax(faults.flagged))
        raise InputError(f"Row {columns.rows[row]}: {faults.texts[row]}")
    return tenors, rates.values, (*columns.notes, *filter(None, [rates.note]))
