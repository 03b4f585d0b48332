"""A polynomial through yields to maturity: Hess (2004), section 2.2.1."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev, polynomial, polyutils
from numpy.typing import ArrayLike

from xlspread.arrays import BASIS_POINT, Floats
from xlspread.bonds.flows import CashFlows
from xlspread.bonds.payment_list import Payments
from xlspread.bonds.terms import as_floats
from xlspread.bonds.valuation import Valuation
from xlspread.bonds.yields import convert_compounding, price_at
from xlspread.curves.curve import Extent, check_side, numbered, read_numbered
from xlspread.curves.data import FitData, Solution, require_maturities
from xlspread.curves.par_linear import ParCurve
from xlspread.curves.rates import to_continuous
from xlspread.curves.settings import DEFAULT_DEGREE, FitSettings
from xlspread.errors import InputError

_LABELS = {"mid": "a", "bid": "bid_a", "ask": "ask_a"}
_MAX_ROUNDING = 1e-4 * BASIS_POINT


@dataclass(frozen=True, kw_only=True)
class PolynomialCurve(ParCurve):
    """Yield = a0 + a1 t + a2 t^2 + ... from `first_tenor` to `last_tenor`, and flat outside.

    A bond is priced at the yield for its tenor. For discount factors the yields count as par rates.
    """

    mid: tuple[float, ...]
    bid: tuple[float, ...]
    ask: tuple[float, ...]

    @property
    def model(self) -> str:
        return "poly"

    @property
    def parameters(self) -> dict[str, float]:
        parameters: dict[str, float] = {"degree": len(self.mid) - 1}
        for side, label in _LABELS.items():
            parameters |= numbered(label, getattr(self, side), 0)
        return parameters

    @classmethod
    def from_parameters(cls, model: str, parameters: Mapping[str, float], extent: Extent) -> Self:
        count = max(parameters["degree"], 0) + 1
        mid, bid, ask = (read_numbered(parameters, label, count, 0) for label in _LABELS.values())
        return cls(mid=mid, bid=bid, ask=ask, **extent)

    @np.errstate(all="ignore")
    def yields(
        self, tenors: ArrayLike, side: str = "mid", compounding: ArrayLike | None = None
    ) -> Floats:
        check_side(side)
        inside = np.clip(as_floats(tenors, "tenors"), self.first_tenor, self.last_tenor)
        mid, own = (polynomial.polyval(inside, terms) for terms in (self.mid, getattr(self, side)))
        # Separate fits can cross. That must never put a model bid above a model ask.
        yields = np.maximum(mid, own) if side == "bid" else np.minimum(mid, own)
        return convert_compounding(yields, self.compounding, self._frequency(compounding))

    def price_of(self, flows: CashFlows, payments: Payments) -> Floats:
        tenors = payments.times[payments.when[payments.starts[1:] - 1]]
        return price_at(flows, self.yields(tenors, compounding=flows.compounding))

    def bond_yields(self, bonds: Valuation, side: str = "mid") -> Floats:
        return self.yields(bonds.tenor, side, bonds.compounding)

    def swings_at_short_end(self) -> bool:
        return False

    def beyond_its_data(self) -> tuple[str, str]:
        return (
            f"Benchmark held flat below {self.first_tenor:.1f} years.",
            f"Benchmark held flat beyond {self.last_tenor:.1f} years.",
        )

    def _par_rates(self, years: Floats) -> Floats:
        return self.yields(years)

    def _last_forward(self) -> float:
        """The one that keeps the par rate flat, as the yields are."""
        return float(to_continuous(self.yields(self.last_tenor), self.compounding))


def fit_polynomial(data: FitData, settings: FitSettings) -> Solution:
    """With no degree given it is a cubic, or lower with a warning if maturities are too few."""
    degree = degree_for(data.tenor, settings)
    require_maturities(data.tenor, degree + 1, f"A polynomial of degree {degree}")
    sides = (data.yld, data.bid_yield, data.ask_yield)
    mid, bid, ask = (_least_squares(data.tenor, yields, degree) for yields in sides)
    errors = polynomial.polyval(data.tenor, mid) - data.yld
    is_lowered = settings.degree is None and degree < DEFAULT_DEGREE
    return Solution(
        PolynomialCurve(mid=mid, bid=bid, ask=ask, **data.extent),
        degree + 1,
        float(errors @ errors),
        warnings=(f"Too few maturities for a cubic: the curve has degree {degree}.",) * is_lowered,
    )


def degree_for(tenors: Floats, settings: FitSettings) -> int:
    if settings.degree is not None:
        return settings.degree
    return max(min(DEFAULT_DEGREE, len(np.unique(tenors)) - 1), 0)


def polynomial_design(values: Floats, degree: int) -> Floats:
    scaled = polyutils.mapdomain(values, _domain(values), (-1, 1))
    return np.asarray(chebyshev.chebvander(scaled, degree), dtype=np.float64)


def _domain(values: Floats) -> tuple[float, float]:
    first, last = float(values.min()), float(values.max())
    return first, last if last > first else first + 1


def _least_squares(tenor: Floats, yld: Floats, degree: int) -> tuple[float, ...]:
    """Solved by SVD in a Chebyshev basis, where the paper's normal equations lose accuracy."""
    design = polynomial_design(tenor, degree)
    weights = np.linalg.lstsq(design, yld)[0]
    powers = Chebyshev(weights, domain=_domain(tenor)).convert(kind=Polynomial).coef
    rounding = np.abs(polynomial.polyval(tenor, powers) - design @ weights).max()
    if rounding > _MAX_ROUNDING * max(1.0, np.abs(yld).max()):
        raise InputError(f"The maturities are too close together for degree {degree}. Lower it.")
    return tuple(np.pad(powers, (0, degree + 1 - len(powers))).tolist())
