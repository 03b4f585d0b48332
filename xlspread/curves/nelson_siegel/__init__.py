"""Nelson-Siegel, its extended form and Svensson, fitted with no starting guess."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from xlspread.arrays import Floats
from xlspread.curves.curve import Extent
from xlspread.curves.data import FitData, Solution, require_maturities
from xlspread.curves.nelson_siegel.constraints import constrained_search, meets_constraints
from xlspread.curves.nelson_siegel.model import HUMPS, NelsonSiegelCurve
from xlspread.curves.nelson_siegel.problem import Problem
from xlspread.curves.nelson_siegel.search import global_search
from xlspread.curves.nelson_siegel.targets import PriceTarget, Target, YieldTarget
from xlspread.curves.settings import MAX_TAU, MIN_TAU, FitSettings
from xlspread.errors import InputError

__all__ = ["HUMPS", "NelsonSiegelCurve", "fit_to_prices", "fit_to_zero_rates"]


def fit_to_prices(data: FitData, settings: FitSettings) -> Solution:
    payments, weights = data.list_payments(), data.weights(settings.weights or "duration")

    def objective(curve: NelsonSiegelCurve) -> float:
        errors = payments.present_value(curve.discount(payments.times)) - data.dirty_price
        return float(np.sum((weights * errors) ** 2))

    target = PriceTarget.of(payments, data.dirty_price, weights)
    level = float(np.log1p(np.median(data.yld)))
    solution = _fit(target, objective, data.tenor, level, data.extent, settings)
    first_payment = payments.times[payments.when[payments.amount > 0].min()]
    return _without_wild_extrapolation(solution, first_payment, settings)


def fit_to_zero_rates(
    tenors: Floats, zeros: Floats, extent: Extent, settings: FitSettings
) -> Solution:
    def objective(curve: NelsonSiegelCurve) -> float:
        return float(np.sum((curve.zero(tenors) - zeros) ** 2))

    solution = _fit(YieldTarget(tenors, zeros), objective, tenors, 0.0, extent, settings)
    return _without_wild_extrapolation(solution, tenors[0], settings)


def _without_wild_extrapolation(
    solution: Solution, first_payment: float, settings: FitSettings
) -> Solution:
    """Nothing in the fit depends on rates before its first payment, so they can be held flat."""
    curve = solution.curve
    if settings.short_rate is not None or not curve.swings_at_short_end():
        return solution
    assert isinstance(curve, NelsonSiegelCurve)
    warning = f"The zero rate is held flat below {first_payment:.2f} years, where the model swings."
    tamed = replace(curve, flat_below=float(first_payment))
    return replace(solution, curve=tamed, warnings=(*solution.warnings, warning))


@np.errstate(all="ignore")
def _fit(
    target: Target,
    objective: Callable[[NelsonSiegelCurve], float],
    tenors: Floats,
    level: float,
    extent: Extent,
    settings: FitSettings,
) -> Solution:
    humps = HUMPS[settings.model]
    given = (settings.tau1, settings.tau2)[: 1 + max(humps)]
    count = 2 + len(humps) + given.count(None) - (settings.short_rate is not None)
    require_maturities(tenors, count, f"The {settings.model} model")
    bounds = (settings.min_tau or MIN_TAU, MAX_TAU)
    lower, upper = np.log([bounds if tau is None else (tau, tau) for tau in given]).T
    short_rate = None if settings.short_rate is None else float(np.log1p(settings.short_rate))
    problem = Problem(target, humps, lower, upper, short_rate)

    trials, is_done = global_search(problem, level)
    best, last = int(np.argmin(trials.cost)), extent["last_tenor"]
    if settings.constrain and not meets_constraints(
        problem, trials.log_taus[best], trials.betas[best], last
    ):
        (trials, is_done), best = constrained_search(problem, level, last), 0
    found = np.clip(np.exp(trials.log_taus[best]), *bounds).tolist()
    curve = NelsonSiegelCurve(
        betas=tuple(problem.all_betas(trials.betas[best]).tolist()),
        taus=tuple(tau or free for tau, free in zip(given, found, strict=True)),
        **extent,
    )
    if not np.isfinite(reached := objective(curve)) or not np.isfinite(trials.cost[best]):
        raise InputError(f"No {settings.model} curve fits these quotes. Check for a wild one.")
    return Solution(curve, count, reached, bool(is_done[best]), _warnings(curve, given, bounds))


def _warnings(
    curve: NelsonSiegelCurve, given: tuple[float | None, ...], bounds: tuple[float, float]
) -> tuple[str, ...]:
    warnings = [
        f"tau{number} is on its bound of {bound:g} years."
        for number, (tau, fixed) in enumerate(zip(curve.taus, given, strict=True), start=1)
        for bound in bounds
        if fixed is None and np.isclose(tau, bound, rtol=1e-3)
    ]
    if curve.betas[0] < -1e-8:
        warnings.append("The long-run level beta0 is negative; it is not used past the data.")
    if max(map(abs, curve.betas)) > 1:
        warnings.append("The betas are large and offset each other: do not interpret them.")
    return tuple(warnings)
