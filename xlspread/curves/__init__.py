"""Benchmark curves and their fits."""

from xlspread.curves.polynomial import (
    PolynomialCurve,
    PolynomialFit,
    fit_polynomial,
    fit_polynomial_to_yields,
)

__all__ = ["PolynomialCurve", "PolynomialFit", "fit_polynomial", "fit_polynomial_to_yields"]
