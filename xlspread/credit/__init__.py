"""Ratings and credit spread shapes."""

from xlspread.credit.calibration import Calibration, calibrate_shapes
from xlspread.credit.ratings import parse_rating
from xlspread.credit.shape import SpreadShape

__all__ = ["Calibration", "SpreadShape", "calibrate_shapes", "parse_rating"]
