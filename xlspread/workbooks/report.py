"""The reports that a desk prints: values only, so they open anywhere."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

import numpy as np

from xlspread.relative_value import Analysis, CheapRichList
from xlspread.relative_value.analysis import benchmark_table
from xlspread.relative_value.statistics import shapes_table
from xlspread.table import Table
from xlspread.workbooks.book import GREEN, GREY, RED, Book, new_book
from xlspread.workbooks.charts import add_charts
from xlspread.workbooks.summary import BEST, best_trades, headline, settings_used
from xlspread.workbooks.table_writer import TableWriter, scale_of

_SIDES = ("bid", "ask", "model_bid", "model_ask")


def write_report(
    result: CheapRichList | Analysis,
    path: str | PathLike[str],
    sources: Mapping[str, str] | None = None,
) -> None:
    """`sources` are more lines for the settings sheet, such as the names of the input files."""
    kind = "Cheap/rich list" if isinstance(result, CheapRichList) else "Bond analysis"
    with new_book(Path(path), f"{kind} for settlement {result.valuation.settlement}") as book:
        shapes = {}
        if isinstance(result, CheapRichList):
            _add_summary(book, result)
            shapes = result.shapes
        else:
            _add_list(book, "Bonds", result.table)
        add_charts(book, result.table, result.valuation, result.benchmark, shapes)
        if isinstance(result, CheapRichList):
            _add_list(book, "List", _without_repeated_sides(result.table))
            _add_ratings(book, result)
        if result.benchmark is not None and result.benchmark.fit is not None:
            _add_list(book, "Benchmark", benchmark_table(result.benchmark))
        _add_settings(book, result, sources or {})


def _add_summary(book: Book, result: CheapRichList) -> None:
    sheet = book.add_sheet("Summary", pages_tall=1)
    writer, quiet = TableWriter(book, sheet), book.format(font_color=GREY)
    book.write_title(sheet, 0, book.title, size=16)
    sheet.write_string(1, 0, headline(result), quiet)
    row = 3
    for side, trades, color in (("buys", result.buys(), GREEN), ("sells", result.sells(), RED)):
        shown = min(BEST, trades.row_count)
        title = f"Best {side}: {shown} of {trades.row_count}" if shown else f"No {side}"
        book.write_title(sheet, row, title, color=color)
        row = writer.write(best_trades(trades), row + 1, scale_bp=scale_of(result.table)) + 1
    legend = (
        "Residual is market yield less model yield: positive is cheap. "
        "Edge is the price points by which the quote clears the model."
    )
    for offset, line in enumerate((legend, *map(_shortened, result.notes))):
        sheet.write_string(row + offset, 0, line, quiet)


def _shortened(note: str, width: int = 170) -> str:
    return note if len(note) <= width else f"{note[: width - 20]}... (see Settings)"


def _add_list(book: Book, name: str, table: Table) -> None:
    TableWriter(book, book.add_sheet(name)).write_list(table)


def _without_repeated_sides(table: Table) -> Table:
    """Where every quote and the benchmark are one price, the sides only repeat it."""
    mids = ("clean_price", "clean_price", "model_price", "model_price")
    pairs = zip(_SIDES, mids, strict=True)
    if all(np.allclose(table[side], table[mid], rtol=0, equal_nan=True) for side, mid in pairs):
        return table.select(*(name for name in table if name not in _SIDES))
    return table


def _add_ratings(book: Book, result: CheapRichList) -> None:
    sheet = book.add_sheet("Ratings")
    writer = TableWriter(book, sheet)
    book.write_title(sheet, 0, "Spreads by rating")
    row = writer.write(result.statistics, 1) + 1
    book.write_title(sheet, row, "Spread shapes used")
    writer.write(shapes_table(result.shapes), row + 1)


def _add_settings(book: Book, result: CheapRichList | Analysis, sources: Mapping[str, str]) -> None:
    lines = [*sources.items(), *settings_used(result), *(("Note", note) for note in result.notes)]
    names, values = np.array(lines, dtype=object).T
    writer = TableWriter(book, book.add_sheet("Settings"), widest_text=100)
    writer.write(Table({"setting": names, "value": values}), 0)
