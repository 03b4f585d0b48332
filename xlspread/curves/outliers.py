"""Finding the gross errors in a linear fit."""

import numpy as np

from xlspread.arrays import Bools, Floats

# A gross outlier is beyond both of these.
OUTLIER_FLOOR_BP = 50.0
OUTLIER_DEVIATIONS = 6.0

_KEPT_SHARE = 0.7
_NEARLY_AS_BAD = 0.8
_MAD_TO_DEVIATION = 1.4826


def find_outliers(design: Floats, values_bp: Floats) -> Bools:
    """Peel off the worst points, then take back each one that the rest can explain.

    Peeling first keeps several outliers from hiding one another. Allowing for leverage keeps a
    lone long bond from being judged by a curve that says little at its tenor.
    """
    count, parameters = design.shape
    fewest = max(parameters + 1, int(_KEPT_SHARE * count))
    kept = np.ones(count, dtype=bool)
    while (spare := int(kept.sum()) - fewest) > 0:
        errors = np.where(kept, _errors_and_leverage(design, values_bp, kept)[0], 0.0)
        if errors.max() <= OUTLIER_FLOOR_BP:
            break
        worst = np.flatnonzero(errors >= _NEARLY_AS_BAD * errors.max())
        kept[worst[np.argsort(-errors[worst])[:spare]]] = False
    while not kept.all():
        errors, leverage = _errors_and_leverage(design, values_bp, kept)
        limit = max(OUTLIER_FLOOR_BP, OUTLIER_DEVIATIONS * robust_deviation(errors))
        explained = ~kept & (errors <= limit)
        if not explained.any():
            break
        # Remote points come back nearest first, so that each is judged with its neighbours in.
        kept |= explained & (leverage <= max(1.0, float(leverage[explained].min())))
    return ~kept


def robust_deviation(errors: Floats) -> float:
    """The standard deviation of errors around zero, from their median size."""
    return _MAD_TO_DEVIATION * float(np.median(np.abs(errors)))


def _errors_and_leverage(design: Floats, values: Floats, kept: Bools) -> tuple[Floats, Floats]:
    """The size of each point's error from a fit to the kept ones, on a common variance."""
    left, singular, right = np.linalg.svd(design[kept], full_matrices=False)
    # A direction that no kept point spans gets a huge leverage, not a division by zero.
    damped = singular**2 + (1e-7 * singular[0]) ** 2
    rotated = design @ right.T
    errors = values - rotated @ (singular / damped * (left.T @ values[kept]))
    leverage = rotated**2 @ (1 / damped)
    variance = np.maximum(np.where(kept, 1 - leverage, 1 + leverage), 1e-9)
    return np.abs(errors) / np.sqrt(variance), leverage
