"""Hess's constraints: no negative short rate, long-run level or forward rate."""

from itertools import product

import numpy as np

from xlspread.arrays import Bools, Floats
from xlspread.curves.nelson_siegel.model import forward_loadings
from xlspread.curves.nelson_siegel.problem import Problem, Trials
from xlspread.curves.nelson_siegel.search import lowest_valleys

_GRID_POINTS = 16
_VALLEYS = 4


def meets_constraints(problem: Problem, log_taus: Floats, betas: Floats, last: float) -> bool:
    fixed, free = _forwards(problem, log_taus, last)
    return bool((fixed + free @ betas >= 0).all())


def constrained_search(problem: Problem, level: float, last: float) -> tuple[Trials, Bools]:
    """For given decay times the constraints are linear in the betas, and are met exactly."""
    from scipy.optimize import minimize

    start = np.full((1, len(problem.target.times)), max(level, 0.0))
    is_free = problem.upper > problem.lower

    def solve(free_log_taus: Floats) -> Trials:
        log_taus = problem.lower.copy()
        log_taus[is_free] = free_log_taus
        return _solve(problem, log_taus, start, last)

    def log_cost(free_log_taus: Floats) -> float:
        return float(np.log(min(solve(free_log_taus).cost[0], 1e300) + 1e-300))

    if not is_free.any():
        return solve(np.empty(0)), np.array([True])
    axes = [axis for axis in problem.grid(_GRID_POINTS) if len(axis) > 1]
    costs = np.reshape([log_cost(np.array(p)) for p in product(*axes)], [len(a) for a in axes])
    bounds = list(zip(problem.lower[is_free], problem.upper[is_free], strict=True))
    results = []
    for point in lowest_valleys(axes, costs, _VALLEYS):
        inwards = np.where(point > np.mean(bounds, axis=1), -0.2, 0.2)
        options = {"initial_simplex": [point, *(point + np.diag(inwards))], "fatol": 1e-6}
        results.append(
            minimize(log_cost, point, method="Nelder-Mead", bounds=bounds, options=options)
        )
    best = min(results, key=lambda result: result.fun)
    return solve(best.x), np.array([best.success])


def _forwards(problem: Problem, log_taus: Floats, last: float) -> tuple[Floats, Floats]:
    """Forward rates from today to the last bond and in the long run: fixed part, and by beta."""
    years = np.concatenate([[0], np.geomspace(0.005, last, 400), [1e6]])
    slopes, humps = forward_loadings(years * np.exp(-log_taus)[:, None])
    fixed, free = problem.terms(slopes[0], list(humps))
    return fixed, np.column_stack(free)


def _solve(problem: Problem, log_taus: Floats, zeros: Floats, last: float) -> Trials:
    """Each Gauss-Newton step is a least-distance problem, which Lawson and Hanson solve by NNLS."""
    from scipy.optimize import nnls

    fixed, free = problem.basis(log_taus[None])
    floor, forwards = _forwards(problem, log_taus, last)
    count = free.shape[1]
    for _ in range(4):
        triangle = problem.linearised(zeros, fixed, free, count)[0]
        inverse = np.linalg.inv(triangle[:count, :count])
        betas = -inverse @ triangle[:count, count]
        system = np.column_stack([forwards @ inverse, -(floor + forwards @ betas)])
        system /= np.maximum(np.linalg.norm(system, axis=1, keepdims=True), 1e-300)
        unit = np.eye(count + 1)[-1]
        if not np.isfinite(system).all():
            break
        gap = system.T @ nnls(system.T, unit, maxiter=10_000)[0] - unit
        betas = betas - inverse @ gap[:-1] / gap[-1]
        zeros = fixed + betas @ free
    is_sound = (floor + forwards @ betas > -1e-9).all()
    cost = problem.cost(zeros, betas[None]) if is_sound else np.array([np.inf])
    return Trials(log_taus[None], betas[None], zeros, cost)
