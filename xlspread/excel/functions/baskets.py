"""Functions on a whole table of bonds: analysis, benchmark fit and the cheap/rich list."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from xlspread import api
from xlspread.api.options import (
    ANALYZE_OPTIONS,
    CHEAP_RICH_OPTIONS,
    FIT_OPTIONS,
    SharedOption,
    one_of,
    options_in,
    parse_options,
)
from xlspread.api.views import ANALYZE_VIEWS, CHEAP_RICH_VIEWS
from xlspread.excel.functions.arguments import Benchmark, BondTable, Convention, Options, Settlement
from xlspread.excel.output import table_cells, to_cells, with_notes
from xlspread.excel.registry import Result, worksheet_function
from xlspread.relative_value.analysis import benchmark_table
from xlspread.table import Table
from xlspread.tables.cells import cell_text
from xlspread.tables.curve_block import write_curve_block
from xlspread.tables.grid import Grid


@worksheet_function
def xs_analyze(
    bonds: BondTable,
    settlement: Settlement,
    convention: Convention = None,
    benchmark: Benchmark = None,
    options: Options = None,
) -> Result:
    """Price, yield, risk and spread of every bond, a row each, in the order given."""
    chosen = _Chosen.read(options, ANALYZE_OPTIONS, ANALYZE_VIEWS)
    result = api.analyze(bonds, settlement, _name(convention), benchmark, **chosen.options)
    return chosen.cells(ANALYZE_VIEWS[chosen.show](result), result.notes)


@worksheet_function
def xs_poly_fit(
    bonds: BondTable, settlement: Settlement, convention: Convention = None, options: Options = None
) -> Result:
    """A polynomial through bid, mid and ask yields: a labelled block to use as a benchmark."""
    chosen = _Chosen.read(options, FIT_OPTIONS, ("curve", "bonds"))
    result = api.poly_fit(bonds, settlement, _name(convention), **chosen.options)
    if chosen.show == "curve" and result.fit is not None:
        return to_cells(write_curve_block(result.fit, result.notes))
    return chosen.cells(benchmark_table(result), result.notes)


@worksheet_function
def xs_cheap_rich(
    bonds: BondTable,
    settlement: Settlement,
    convention: Convention = None,
    benchmark: Benchmark = None,
    shapes: Annotated[
        Grid | None, "A range of spread shapes by rating. The others are calibrated from the bonds."
    ] = None,
    options: Options = None,
) -> Result:
    """The bonds ranked from cheapest to richest, with buy and sell signals."""
    chosen = _Chosen.read(options, CHEAP_RICH_OPTIONS, CHEAP_RICH_VIEWS)
    market = _name(convention)
    result = api.cheap_rich(bonds, settlement, market, benchmark, shapes, **chosen.options)
    return chosen.cells(CHEAP_RICH_VIEWS[chosen.show](result), result.notes)


@dataclass(frozen=True)
class _Chosen:
    """The options, split into those of the calculation and those of the display."""

    options: dict[str, Any]
    show: str
    date1904: bool | None  # None for dates as text

    @classmethod
    def read(
        cls, grid: Grid | None, valid: Mapping[str, SharedOption], views: Collection[str]
    ) -> "_Chosen":
        display = {
            "show": SharedOption(one_of(*views), ""),
            "dates": SharedOption(one_of("text", "serial"), ""),
        }
        options = parse_options(options_in(grid) if grid else {}, {**valid, **display})
        show, dates = options.pop("show", next(iter(views))), options.pop("dates", "text")
        return cls(options, show, grid.date1904 if grid and dates == "serial" else None)

    def cells(self, table: Table, notes: Sequence[str]) -> Result:
        cells = table_cells(table, self.date1904)
        return with_notes(cells, notes) if "note" in table else cells


def _name(convention: Grid | None) -> str | None:
    return cell_text(convention.single()) if convention else None
