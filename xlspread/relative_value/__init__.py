"""Bonds measured against a benchmark: the analysis table and the cheap/rich list."""

from xlspread.relative_value.analysis import Analysis, analyze_bonds
from xlspread.relative_value.benchmark import Benchmark
from xlspread.relative_value.ranking import CheapRichList, rank_bonds
from xlspread.relative_value.settings import Settings
from xlspread.relative_value.spreads import Spreads, SpreadTerms, measure_spreads

__all__ = [
    "Analysis",
    "Benchmark",
    "CheapRichList",
    "Settings",
    "SpreadTerms",
    "Spreads",
    "analyze_bonds",
    "measure_spreads",
    "rank_bonds",
]
