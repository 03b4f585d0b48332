"""Ratings, spread measures and credit spread shapes."""

from xlspread.credit.calibration import Calibration, calibrate_shapes
from xlspread.credit.curve_spreads import asset_swap_spread, z_spread
from xlspread.credit.matching import duration_matched_yield
from xlspread.credit.ratings import parse_rating
from xlspread.credit.rex import RexRegression, fit_rex
from xlspread.credit.shape import SpreadShape

__all__ = [
    "Calibration",
    "RexRegression",
    "SpreadShape",
    "asset_swap_spread",
    "calibrate_shapes",
    "duration_matched_yield",
    "fit_rex",
    "parse_rating",
    "z_spread",
]
