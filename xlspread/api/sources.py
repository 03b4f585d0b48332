"""Bonds, benchmarks and shapes from whatever the caller has: a file, cells or typed objects."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from xlspread.api.options import reading_from, settings_from
from xlspread.bonds.basket import Basket
from xlspread.bonds.conventions import Convention, get_convention
from xlspread.bonds.valuation import Valuation, value_basket
from xlspread.credit.shape import SpreadShape
from xlspread.curves.polynomial import PolynomialCurve, fit_polynomial_to_yields
from xlspread.errors import InputError
from xlspread.relative_value.benchmark import Benchmark
from xlspread.tables.baskets import read_basket
from xlspread.tables.bond_columns import BOND_LAYOUT
from xlspread.tables.curve_block import curve_block_notes, is_curve_block, read_curve_block
from xlspread.tables.dates import read_single_date
from xlspread.tables.files import read_grids
from xlspread.tables.grid import Grid, as_grid
from xlspread.tables.headers import find_header
from xlspread.tables.shapes import read_shapes
from xlspread.tables.yield_points import POINTS_LAYOUT, read_yield_points

# A path, a DataFrame, a dict of columns, a list of rows under a header, or a typed object.
Source = Any
ConventionLike = str | Convention | None


def load_bonds(
    source: Source, settlement: object, convention: ConventionLike, options: Mapping[str, Any]
) -> Valuation:
    day = read_single_date(as_grid(settlement, "settlement"))
    if not isinstance(source, Basket):
        grids = _grids(source, "bonds", options.get("sheet"))
        source = read_basket(grids, day, convention, reading_from(options))
    return value_basket(source, day)


def load_benchmark(
    source: Source, bonds: Valuation, convention: ConventionLike, options: Mapping[str, Any]
) -> Benchmark | None:
    """From bonds, from tenors and yields, or from a curve that is already fitted."""
    if source is None or isinstance(source, Benchmark):
        return source
    if isinstance(source, PolynomialCurve):
        return Benchmark(source)
    day = options.get("benchmark_settle", bonds.settlement)
    convention = options.get("benchmark_convention", convention)
    try:
        if not isinstance(source, Basket):
            grids = _grids(source, "benchmark", options.get("benchmark_sheet"))
            if block := next(filter(is_curve_block, grids), None):
                return Benchmark(read_curve_block(block), notes=curve_block_notes(block))
            if _holds_points(grids):
                return _through_points(grids, day, convention, options)
            source = read_basket(grids, day, convention, reading_from(options, "benchmark_"))
        return Benchmark.from_bonds(value_basket(source, day), settings_from(options))
    except InputError as error:
        raise InputError(f"Benchmark: {error}") from None


def load_shapes(
    source: Source, options: Mapping[str, Any]
) -> tuple[Mapping[str, SpreadShape], tuple[str, ...]]:
    if source is None:
        return {}, ()
    if isinstance(source, Mapping) and all(isinstance(s, SpreadShape) for s in source.values()):
        return source, ()
    return read_shapes(_grids(source, "shapes", options.get("shapes_sheet")))


def _grids(source: Source, name: str, sheet: str | None) -> list[Grid]:
    if isinstance(source, str | PathLike):
        return read_grids(Path(source), sheet)
    return [as_grid(source, name)]


def _holds_points(grids: list[Grid]) -> bool:
    has_bonds = any(find_header(grid, BOND_LAYOUT) is not None for grid in grids)
    return not has_bonds and any(find_header(grid, POINTS_LAYOUT) is not None for grid in grids)


def _through_points(
    grids: list[Grid], day: np.datetime64, convention: ConventionLike, options: Mapping[str, Any]
) -> Benchmark:
    option = "benchmark_yield_unit"
    tenors, yields, notes = read_yield_points(grids, options.get(option), option)
    market, settings = get_convention(convention), settings_from(options)
    compounding = market.compounding or market.frequency
    fit = fit_polynomial_to_yields(
        tenors,
        yields,
        settings.degree,
        settlement=day,
        compounding=compounding,
        keep_all=settings.keep_all,
    )
    notes += (f"Yields taken to have compounding {compounding} a year, as in {market.name}.",)
    notes += tuple(f"Tenor {tenor:g} left out as an outlier." for tenor in tenors[~fit.in_fit])
    return Benchmark(fit.curve, fit, notes=(*notes, *fit.warnings))
