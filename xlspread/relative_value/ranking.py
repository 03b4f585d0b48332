"""The cheap/rich list: Hess (2004), section 3.3.2."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from xlspread.arrays import BASIS_POINT
from xlspread.bonds.valuation import Valuation
from xlspread.credit.ratings import NOT_RATED
from xlspread.credit.shape import SpreadShape
from xlspread.credit.targets import RatingShape, resolve_ratings, target_spreads
from xlspread.notes import RowNotes
from xlspread.relative_value.analysis import identity_columns
from xlspread.relative_value.benchmark import Benchmark
from xlspread.relative_value.settings import Settings
from xlspread.relative_value.signals import BUY, SELL, signals, trade_edge
from xlspread.relative_value.statistics import spread_statistics
from xlspread.table import Table


@dataclass(frozen=True)
class CheapRichList:
    """`table` has a row for each bond: the cheapest first, and those without a residual last."""

    table: Table
    statistics: Table
    shapes: dict[str, RatingShape]
    notes: tuple[str, ...]
    valuation: Valuation
    benchmark: Benchmark
    settings: Settings

    def buys(self) -> Table:
        """The cheapest first."""
        return self.table.take(self.table["signal"] == BUY)

    def sells(self) -> Table:
        """The richest first."""
        return self.table.take(np.flatnonzero(self.table["signal"] == SELL)[::-1])


def rank_bonds(
    bonds: Valuation,
    benchmark: Benchmark | None = None,
    shapes: Mapping[str, SpreadShape] | None = None,
    settings: Settings | None = None,
) -> CheapRichList:
    """Model yield is the benchmark plus the rating's target spread. Above it is cheap."""
    settings = settings or Settings()
    benchmark = benchmark or Benchmark.from_bonds(bonds, settings)
    basket, notes = bonds.basket, benchmark.notes_for(bonds)
    ratings, rating_notes = resolve_ratings(basket.ratings, basket.rating_overrides)
    shapes = dict(shapes or {})
    if benchmark.is_fitted_to(bonds) and any(shape.long_spread_bp for shape in shapes.values()):
        notes += ("The shapes are added to the bonds' own curve: give a government benchmark.",)
    if (ratings == NOT_RATED).all() and NOT_RATED not in shapes:
        notes += ("No bond is rated, so all are taken to be of one credit quality.",)
        if benchmark.is_fitted_to(bonds):
            shapes[NOT_RATED] = SpreadShape(0.0)

    benchmark_yield = benchmark.yields_for(bonds)
    spread_bp = (bonds.yld - benchmark_yield) / BASIS_POINT
    is_short = bonds.tenor < settings.signal_min_tenor
    usable = bonds.is_live & ~is_short & np.isfinite(spread_bp) & ~benchmark.rests_on_a_swing(bonds)
    priced_ratings = np.where(bonds.is_priced, ratings, "")
    is_left_out = basket.include == 0
    targets = target_spreads(
        priced_ratings,
        bonds.tenor,
        spread_bp,
        usable & ~is_left_out,
        shapes,
        keep_all=settings.keep_all,
    )
    target = targets.spread_bp * BASIS_POINT
    model_yield = benchmark_yield + target
    model_bid = bonds.price_at(benchmark.yields_for(bonds, "bid") + target)
    model_ask = bonds.price_at(benchmark.yields_for(bonds, "ask") + target)
    edge = trade_edge(bonds.bid, bonds.ask, model_bid, model_ask)
    residual_bp = spread_bp - targets.spread_bp

    row_notes = RowNotes.of(benchmark.row_notes_for(bonds))
    row_notes.extend(rating_notes)
    row_notes.extend(targets.row_notes)
    row_notes.add(is_short, f"Under {settings.signal_min_tenor:g} years: no signal.")
    if settings.filter == 0 and not (bonds.bid < bonds.ask).any():
        notes += ("With no bid and ask, the least gap gives a signal: set filter to your costs.",)
    order = np.argsort(-residual_bp, kind="stable")
    table = Table(
        {
            **identity_columns(bonds, np.where(ratings == "", basket.ratings, ratings)),
            "yield": bonds.yld,
            "modified_duration": bonds.risk.modified_duration,
            "spread_bp": spread_bp,
            "target_spread_bp": targets.spread_bp,
            "model_yield": model_yield,
            "model_price": bonds.price_at(model_yield),
            "residual_bp": residual_bp,
            "signal": signals(
                bonds.ask, model_bid, edge, usable & targets.can_signal, settings.filter
            ),
            "edge": edge,
            "bid": bonds.bid,
            "ask": bonds.ask,
            "model_bid": model_bid,
            "model_ask": model_ask,
            "rank": np.where(np.isnan(residual_bp), np.nan, np.argsort(order) + 1),
            "note": row_notes.texts,
        }
    )
    statistics = spread_statistics(table, ratings, usable)
    return CheapRichList(
        table.take(order), statistics, targets.shapes, notes, bonds, benchmark, settings
    )
