"""The daily report, and the generated sample market."""

from xlspread.workbooks.report import write_report

__all__ = ["write_report"]
