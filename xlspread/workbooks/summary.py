"""What a report or the terminal says at a glance."""

import numpy as np

from xlspread.notes import count_of
from xlspread.relative_value import Analysis, Benchmark, CheapRichList
from xlspread.table import Table
from xlspread.version import __version__

BEST = 10


def best_trades(trades: Table) -> Table:
    return trades.take(np.arange(min(BEST, trades.row_count))).select(
        *("id", "issuer", "rating", "coupon", "maturity", "clean_price", "yield", "spread_bp"),
        *("target_spread_bp", "residual_bp", "model_price", "edge", "note"),
    )


def headline(result: CheapRichList) -> str:
    unranked = int(np.isnan(result.table["residual_bp"]).sum())
    return (
        f"{count_of(result.table.row_count, 'bond')}: {count_of(result.buys().row_count, 'buy')}, "
        f"{count_of(result.sells().row_count, 'sell')}"
        + (f", {unranked} that could not be ranked" if unranked else "")
        + f". Filter for costs: {result.settings.filter:g} price points."
    )


def settings_used(result: CheapRichList | Analysis) -> list[tuple[str, str]]:
    bonds, settings = result.valuation, result.settings
    lines = [("Settlement", str(bonds.settlement)), ("Convention", _conventions(result))]
    if isinstance(result, CheapRichList):
        lines += [
            ("Filter for costs", f"{settings.filter:g} price points"),
            ("Minimum tenor for a signal", f"{settings.signal_min_tenor:g} years"),
        ]
    lines.append(("Outliers", "kept in the fits" if settings.keep_all else "left out of the fits"))
    if (benchmark := result.benchmark) is not None:
        lines += _benchmark_lines(benchmark)
        if benchmark.valuation is not None:
            shortest = 0 if settings.keep_all else settings.min_fit_tenor
            lines.append(("Benchmark convention", _conventions(benchmark)))
            lines.append(("Minimum tenor in the benchmark", f"{shortest:g} years"))
    return [*lines, ("xlspread version", __version__)]


def _conventions(holder: CheapRichList | Analysis | Benchmark) -> str:
    conventions = holder.valuation.basket.bonds.conventions if holder.valuation else ()
    return ", ".join(dict.fromkeys(convention.name for convention in conventions))


def _benchmark_lines(benchmark: Benchmark) -> list[tuple[str, str]]:
    curve, fit = benchmark.curve, benchmark.fit
    reach = f"{curve.first_tenor:.2f} to {curve.last_tenor:.2f} years, flat outside"
    lines = [
        ("Benchmark curve", f"polynomial of degree {curve.degree} through yields, {reach}"),
        ("Coefficients, from a0", ", ".join(f"{a:.8g}" for a in curve.mid)),
        ("Benchmark settlement", str(curve.settlement)),
    ]
    if fit is not None:
        errors = f"root mean square error {fit.rmse_bp:.1f} bp, largest {fit.max_error_bp:.1f} bp"
        lines.append(("Benchmark fit", f"{fit.in_fit.sum()} of {len(fit.in_fit)} used; {errors}"))
    return lines
