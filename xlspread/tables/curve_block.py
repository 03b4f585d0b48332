"""A fitted curve as a block of labelled cells, which users keep in their workbooks.

The labels are a stored format: every later release must read what an earlier one wrote.
"""

from xlspread.curves.polynomial import MAX_DEGREE, PolynomialCurve, PolynomialFit
from xlspread.errors import InputError
from xlspread.table import Value
from xlspread.tables.cells import cell_text, error_in
from xlspread.tables.dates import read_single_date
from xlspread.tables.grid import Grid
from xlspread.tables.numbers import parse_number

FORMAT = 1
_SIDES = {"mid": "a", "bid": "bid_a", "ask": "ask_a"}


def write_curve_block(fit: PolynomialFit, notes: tuple[str, ...]) -> list[list[Value]]:
    curve = fit.curve
    entries: dict[str, Value] = {
        "model": "poly",
        "format": FORMAT,
        "settlement": str(curve.settlement),
        "compounding": curve.compounding,
        "first_tenor": curve.first_tenor,
        "last_tenor": curve.last_tenor,
        "degree": curve.degree,
        **{
            f"{prefix}{power}": value
            for side, prefix in _SIDES.items()
            for power, value in enumerate(getattr(curve, side))
        },
        "bonds_in_fit": int(fit.in_fit.sum()),
        "bonds_left_out": int((~fit.in_fit).sum()),
        "rmse_bp": fit.rmse_bp,
        "max_error_bp": fit.max_error_bp,
        "notes": " ".join(notes),
    }
    return [[label, value] for label, value in entries.items()]


def is_curve_block(grid: Grid) -> bool:
    return {"model", "format"} <= _entries(grid).keys()


def read_curve_block(grid: Grid) -> PolynomialCurve:
    entries = _entries(grid)
    cure = "Give the whole block that XS_POLY_FIT returns, labels included."

    if error := next(filter(None, map(error_in, grid.cells()[:1])), None):
        raise InputError(f"{grid.name} holds the error {error.rstrip('.')}. Mend that first.")

    def entry(label: str) -> object:
        if label not in entries:
            raise InputError(f"{grid.name} has no row '{label}'. {cure}")
        return entries[label]

    def number(label: str) -> float:
        cell = entry(label)
        try:
            return parse_number(cell)
        except InputError:
            raise InputError(f"{label} in {grid.name} is not a number. {cure}") from None

    model = cell_text(entry("model")).lower()
    if model != "poly" or number("format") != FORMAT:
        raise InputError(
            f"{grid.name} is a '{model}' curve of format {number('format'):g}, which this release "
            "cannot read. Upgrade xlspread, or fit the curve again."
        )
    degree, compounding = number("degree"), number("compounding")
    first, last = number("first_tenor"), number("last_tenor")
    is_sound = degree in range(MAX_DEGREE + 1) and compounding in range(1, 13) and first <= last
    if not is_sound or f"a{degree + 1:g}" in entries:
        raise InputError(f"The degree, compounding or tenors in {grid.name} were changed. {cure}")
    return PolynomialCurve(
        **{
            side: tuple(number(f"{prefix}{power}") for power in range(int(degree) + 1))
            for side, prefix in _SIDES.items()
        },
        first_tenor=first,
        last_tenor=last,
        compounding=int(compounding),
        settlement=read_single_date(Grid([[entry("settlement")]], "settlement", grid.date1904)),
    )


def curve_block_notes(grid: Grid) -> tuple[str, ...]:
    return tuple(filter(None, [cell_text(_entries(grid).get("notes"))]))


def _entries(grid: Grid) -> dict[str, object]:
    return {cell_text(row[0]).lower(): row[1] for row in grid.rows[:100] if len(row) > 1}
