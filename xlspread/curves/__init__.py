"""One Curve type, and the models that are fitted to give it."""

from xlspread.curves.bootstrap import swap_curve
from xlspread.curves.curve import Curve
from xlspread.curves.fitting import CurveFit, fit_curve, fit_par_yields, fit_yields
from xlspread.curves.nelson_siegel import NelsonSiegelCurve
from xlspread.curves.nodes import zero_curve
from xlspread.curves.rates import CONTINUOUS, SIMPLE
from xlspread.curves.settings import FitSettings
from xlspread.curves.validation import compare_models, leave_one_out

__all__ = [
    "CONTINUOUS",
    "SIMPLE",
    "Curve",
    "CurveFit",
    "FitSettings",
    "NelsonSiegelCurve",
    "compare_models",
    "fit_curve",
    "fit_par_yields",
    "fit_yields",
    "leave_one_out",
    "swap_curve",
    "zero_curve",
]
