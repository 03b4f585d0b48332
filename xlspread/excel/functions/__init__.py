"""The worksheet functions, a file per topic. Importing this fills the registry."""

from xlspread.excel.functions import baskets, curves, diagnostics, prices, risk, schedules
from xlspread.excel.registry import FUNCTIONS

__all__ = ["FUNCTIONS", "baskets", "curves", "diagnostics", "prices", "risk", "schedules"]
