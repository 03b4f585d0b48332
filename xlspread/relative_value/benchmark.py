"""The curve that bonds are measured against, and where it came from."""

from dataclasses import dataclass

import numpy as np

from xlspread.arrays import BASIS_POINT, Floats, Texts
from xlspread.bonds.valuation import Valuation
from xlspread.curves.polynomial import PolynomialCurve, PolynomialFit, fit_polynomial
from xlspread.notes import RowNotes
from xlspread.relative_value.settings import Settings

_STALE_AFTER = np.timedelta64(7, "D")


@dataclass(frozen=True)
class Benchmark:
    """A saved curve has no `fit`, and one through typed-in yields has no `valuation`."""

    curve: PolynomialCurve
    fit: PolynomialFit | None = None
    valuation: Valuation | None = None
    notes: tuple[str, ...] = ()

    @classmethod
    def from_bonds(cls, valuation: Valuation, settings: Settings | None = None) -> "Benchmark":
        settings = settings or Settings()
        fit = fit_polynomial(
            valuation,
            settings.degree,
            min_fit_tenor=settings.min_fit_tenor,
            keep_all=settings.keep_all,
        )
        return cls(fit.curve, fit, valuation, (*valuation.notes, *fit.warnings))

    def yields_for(self, bonds: Valuation, side: str = "mid") -> Floats:
        """At each bond's tenor and in its compounding, so that a spread compares like with like."""
        return self.curve.yields(bonds.tenor, side, bonds.compounding)

    def spreads_bp(self, bonds: Valuation) -> Floats:
        return (bonds.yld - self.yields_for(bonds)) / BASIS_POINT

    def is_fitted_to(self, bonds: Valuation) -> bool:
        return self.valuation is bonds

    def row_notes_for(self, bonds: Valuation) -> Texts:
        first, last = self.curve.first_tenor, self.curve.last_tenor
        notes = RowNotes.of(bonds.row_notes)
        if self.fit is not None and self.is_fitted_to(bonds):
            notes.extend(self.fit.row_notes)
        notes.add(bonds.tenor < first, f"Benchmark held flat below {first:.1f} years.")
        notes.add(bonds.tenor > last, f"Benchmark held flat beyond {last:.1f} years.")
        return notes.texts

    def notes_for(self, bonds: Valuation) -> tuple[str, ...]:
        """What is to be said of the bonds and the benchmark as a whole."""
        if self.is_fitted_to(bonds):
            return (*self.notes, "The bonds are measured against their own curve.")
        notes = (*bonds.notes, *(f"Benchmark: {note}" for note in self.notes))
        if abs(self.curve.settlement - bonds.settlement) > _STALE_AFTER:
            notes += (
                f"The benchmark settles on {self.curve.settlement} and the bonds on "
                f"{bonds.settlement}: check that both are of the same day.",
            )
        return notes
