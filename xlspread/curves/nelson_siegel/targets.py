"""What the zero rates are fitted to: bond prices, or yields themselves.

Zero rates have `times` as their last axis; any axes before it are trials, worked all at once.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.polynomial import chebyshev

from xlspread.arrays import Floats
from xlspread.bonds.payment_list import Payments

_NODES = 64
_TIME_SHIFT = 0.05


class Target(Protocol):
    @property
    def times(self) -> Floats: ...

    @property
    def unexplained(self) -> float:
        """The part of the sum of squares that no curve changes."""

    def errors(self, zeros: Floats) -> Floats: ...

    def response(self, zeros: Floats, moves: Floats) -> Floats:
        """How the errors change with each move of the zero rates, one to a row."""


@dataclass(frozen=True)
class YieldTarget:
    times: Floats
    yields: Floats
    unexplained: float = 0.0

    def errors(self, zeros: Floats) -> Floats:
        return zeros - self.yields

    def response(self, zeros: Floats, moves: Floats) -> Floats:
        return moves


@dataclass(frozen=True)
class PriceTarget:
    """Weighted price errors, in a form whose size does not depend on the number of bonds."""

    times: Floats
    matrix: Floats  # a row for each time
    prices: Floats
    unexplained: float

    @classmethod
    def of(cls, payments: Payments, prices: Floats, weights: Floats) -> "PriceTarget":
        times, basis = _interpolation(payments.times)
        # A rotation of the errors keeps their sum of squares, and empties all but a few rows.
        stacked = np.column_stack([payments.matrix() @ basis, prices]) * weights[:, None]
        triangle = np.asarray(np.linalg.qr(stacked, mode="r"))
        rows, rest = triangle[: len(times)], triangle[len(times) :, -1]
        return cls(times, rows[:, :-1].T.copy(), rows[:, -1], float(rest @ rest))

    def errors(self, zeros: Floats) -> Floats:
        return np.exp(-zeros * self.times) @ self.matrix - self.prices

    def response(self, zeros: Floats, moves: Floats) -> Floats:
        return (moves * (-self.times * np.exp(-zeros * self.times))[..., None, :]) @ self.matrix


def _interpolation(times: Floats) -> tuple[Floats, Floats]:
    """Chebyshev nodes in log time, and the weights that give a smooth function from them."""
    if len(times) <= _NODES:
        return times, np.eye(len(times))
    logs = np.log(times + _TIME_SHIFT)
    middle, half = (logs[-1] + logs[0]) / 2, (logs[-1] - logs[0]) / 2
    points = chebyshev.chebpts1(_NODES)
    to_series = np.linalg.inv(chebyshev.chebvander(points, _NODES - 1))
    weights = chebyshev.chebvander((logs - middle) / half, _NODES - 1) @ to_series
    return np.exp(middle + half * points) - _TIME_SHIFT, weights
