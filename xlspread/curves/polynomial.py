"""A polynomial through yields to maturity: Hess (2004), section 2.2.1."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev, polynomial, polyutils
from numpy.typing import ArrayLike

from xlspread.arrays import BASIS_POINT, Bools, Floats, Texts, first_given, scatter
from xlspread.bonds.terms import as_floats
from xlspread.bonds.valuation import Valuation
from xlspread.bonds.yields import convert_compounding
from xlspread.curves.outliers import find_outliers
from xlspread.errors import InputError, unknown_name
from xlspread.notes import RowNotes, count_of

SIDES = ("mid", "bid", "ask")
DEFAULT_DEGREE = 3
MAX_DEGREE = 10
DEFAULT_MIN_FIT_TENOR = 0.25
_MAX_ROUNDING = 1e-4 * BASIS_POINT


@dataclass(frozen=True, kw_only=True)
class PolynomialCurve:
    """Yield = a0 + a1 t + a2 t^2 + ... from `first_tenor` to `last_tenor`, and flat outside."""

    mid: tuple[float, ...]
    bid: tuple[float, ...]
    ask: tuple[float, ...]
    first_tenor: float
    last_tenor: float
    compounding: int
    settlement: np.datetime64

    @property
    def degree(self) -> int:
        return len(self.mid) - 1

    def yields(
        self, tenors: ArrayLike, side: str = "mid", compounding: ArrayLike | None = None
    ) -> Floats:
        """Decimals, in the curve's own compounding unless another is asked for."""
        inside = np.clip(as_floats(tenors, "tenors"), self.first_tenor, self.last_tenor)
        yields = polynomial.polyval(inside, self.mid)
        # Separate fits can cross. That must never put a model bid above a model ask.
        if side == "bid":
            yields = np.maximum(yields, polynomial.polyval(inside, self.bid))
        elif side == "ask":
            yields = np.minimum(yields, polynomial.polyval(inside, self.ask))
        elif side != "mid":
            raise InputError(unknown_name("side", side, SIDES))
        target = self.compounding if compounding is None else compounding
        return convert_compounding(np.asarray(yields), self.compounding, target)


@dataclass(frozen=True)
class PolynomialFit:
    """The columns have a row for each bond or point given, in the fit or not."""

    curve: PolynomialCurve
    tenor: Floats
    yld: Floats  # in the curve's compounding
    in_fit: Bools
    row_notes: Texts
    warnings: tuple[str, ...]

    @property
    def residual_bp(self) -> Floats:
        return (self.yld - self.curve.yields(self.tenor)) / BASIS_POINT

    @property
    def rmse_bp(self) -> float:
        return float(np.sqrt(np.mean(self.residual_bp[self.in_fit] ** 2)))

    @property
    def max_error_bp(self) -> float:
        return float(np.abs(self.residual_bp[self.in_fit]).max())


def fit_polynomial(
    valuation: Valuation,
    degree: int | None = None,
    *,
    min_fit_tenor: float = DEFAULT_MIN_FIT_TENOR,
    keep_all: bool = False,
) -> PolynomialFit:
    """Least squares through the bid, mid and ask yields, a callable bond's at its worst date.

    With no `degree` it is a cubic, or lower with a warning if there are too few maturities.
    Short bonds and gross outliers stay out of the fit unless `keep_all` is set.
    """
    if not valuation.is_priced.any():
        raise InputError(f"No bond could be priced. {valuation.first_fault()}")
    own = valuation.compounding
    compounding = int(np.bincount(own[valuation.is_priced].astype(np.int64)).argmax())
    mid, bid, ask = (
        convert_compounding(first_given(yields, valuation.yld), own, compounding)
        for yields in (
            valuation.yld,
            valuation.yield_at(valuation.bid),
            valuation.yield_at(valuation.ask),
        )
    )
    is_short = valuation.is_live & (valuation.tenor < (0 if keep_all else min_fit_tenor))
    fit = fit_polynomial_to_yields(
        valuation.tenor,
        np.where(valuation.is_live & ~is_short, mid, np.nan),
        degree,
        bid=bid,
        ask=ask,
        settlement=valuation.settlement,
        compounding=compounding,
        keep_all=keep_all,
    )
    notes = RowNotes.of(fit.row_notes)
    notes.add(is_short, f"Left out of the curve: under {min_fit_tenor:g} years.")
    notes.add(valuation.is_priced & ~valuation.is_live, "Left out of the curve.")
    left_out = valuation.is_priced & ~fit.in_fit
    warnings = fit.warnings
    if left_out.any():
        names = [valuation.basket.label(int(i)) for i in np.flatnonzero(left_out)[:5]]
        more = " and more" if left_out.sum() > len(names) else ""
        number = count_of(int(left_out.sum()), "bond")
        warnings += (f"{number} left out of the curve: {', '.join(names)}{more}.",)
    return replace(fit, yld=mid, row_notes=notes.texts, warnings=warnings)


def fit_polynomial_to_yields(
    tenor: Floats,
    yld: Floats,
    degree: int | None = None,
    *,
    settlement: np.datetime64,
    compounding: int,
    bid: Floats | None = None,
    ask: Floats | None = None,
    keep_all: bool = False,
) -> PolynomialFit:
    """The same fit to plain points. A point whose yield is NaN is not used."""
    usable = np.isfinite(tenor) & np.isfinite(yld)
    maturities = len(np.unique(tenor[usable]))
    chosen = max(min(DEFAULT_DEGREE, maturities - 1), 0) if degree is None else degree
    check_degree(chosen)
    _check_enough(chosen, maturities)
    is_outlier = np.zeros(len(tenor), dtype=bool)
    if not keep_all:
        design = _design(tenor[usable], chosen)
        is_outlier = scatter(find_outliers(design, yld[usable] / BASIS_POINT), usable)
    in_fit = usable & ~is_outlier
    mid, bid_side, ask_side = (
        _least_squares(tenor[in_fit], (yld if side is None else side)[in_fit], chosen)
        for side in (yld, bid, ask)
    )
    curve = PolynomialCurve(
        mid=mid,
        bid=bid_side,
        ask=ask_side,
        first_tenor=float(tenor[in_fit].min()),
        last_tenor=float(tenor[in_fit].max()),
        compounding=compounding,
        settlement=settlement,
    )
    warnings = []
    if degree is None and chosen < DEFAULT_DEGREE:
        warnings.append(f"Too few maturities for a cubic: the curve has degree {chosen}.")
    if in_fit.sum() == chosen + 1:
        warnings.append("The curve passes through every point, so its errors say nothing.")
    notes = RowNotes(len(tenor))
    notes.add(is_outlier, "Left out of the curve as an outlier: check the quote.")
    return PolynomialFit(curve, tenor, yld, in_fit, notes.texts, tuple(warnings))


def check_degree(degree: int) -> None:
    if not 0 <= degree <= MAX_DEGREE:
        raise InputError(f"degree {degree} is out of range. Use 0 to {MAX_DEGREE}; 3 is usual.")


def _check_enough(degree: int, maturities: int) -> None:
    if maturities <= degree:
        cure = "Add bonds or lower the degree" if maturities else "Add bonds with live quotes"
        raise InputError(
            f"A polynomial of degree {degree} needs bonds at {degree + 1} or more different "
            f"maturities; {maturities} can be used. {cure}, or set keep_all to use short bonds."
        )


def _domain(tenor: Floats) -> tuple[float, float]:
    first, last = float(tenor.min()), float(tenor.max())
    return first, last if last > first else first + 1


def _design(tenor: Floats, degree: int) -> Floats:
    scaled = polyutils.mapdomain(tenor, _domain(tenor), (-1, 1))
    return np.asarray(chebyshev.chebvander(scaled, degree), dtype=np.float64)


def _least_squares(tenor: Floats, yld: Floats, degree: int) -> tuple[float, ...]:
    """Solved by SVD in a Chebyshev basis, where the paper's normal equations lose accuracy."""
    design = _design(tenor, degree)
    weights = np.linalg.lstsq(design, yld)[0]
    powers = Chebyshev(weights, domain=_domain(tenor)).convert(kind=Polynomial).coef
    rounding = np.abs(polynomial.polyval(tenor, powers) - design @ weights).max()
    if rounding > _MAX_ROUNDING * max(1.0, np.abs(yld).max()):
        raise InputError(f"The maturities are too close together for degree {degree}. Lower it.")
    return tuple(np.pad(powers, (0, degree + 1 - len(powers))).tolist())
