"""The tables that `show` chooses between."""

from collections.abc import Callable

from xlspread.relative_value import Analysis, CheapRichList
from xlspread.relative_value.analysis import benchmark_table
from xlspread.relative_value.statistics import shapes_table
from xlspread.table import Table

CHEAP_RICH_VIEWS: dict[str, Callable[[CheapRichList], Table]] = {
    "bonds": lambda result: result.table,
    "ratings": lambda result: result.statistics,
    "shapes": lambda result: shapes_table(result.shapes),
    "benchmark": lambda result: benchmark_table(result.benchmark),
}
ANALYZE_VIEWS: dict[str, Callable[[Analysis], Table]] = {
    "bonds": lambda result: result.table,
    "benchmark": lambda result: benchmark_table(result.benchmark),
}
