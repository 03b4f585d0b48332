"""The calls behind every front: tables in, results out, `InputError` for what cannot be used.

A table is a path to a CSV or Excel file, a DataFrame, a dict of columns, or a list of rows under
a header. docs/reference.md lists the options.
"""

from dataclasses import replace

from xlspread.api.options import (
    ANALYZE_OPTIONS,
    CHEAP_RICH_OPTIONS,
    FILE_OPTIONS,
    FIT_OPTIONS,
    parse_options,
    settings_from,
)
from xlspread.api.sources import ConventionLike, Source, load_benchmark, load_bonds, load_shapes
from xlspread.curves.polynomial import DEFAULT_DEGREE
from xlspread.relative_value import Analysis, Benchmark, CheapRichList, analyze_bonds, rank_bonds


def analyze(
    bonds: Source,
    settlement: object,
    convention: ConventionLike = None,
    benchmark: Source = None,
    **options: object,
) -> Analysis:
    """Price, yield, risk and spread of each bond. With no benchmark, against their own curve."""
    chosen = parse_options(options, ANALYZE_OPTIONS | FILE_OPTIONS)
    valuation = load_bonds(bonds, settlement, convention, chosen)
    curve = load_benchmark(benchmark, valuation, convention, chosen)
    return analyze_bonds(valuation, curve, settings_from(chosen))


def poly_fit(
    bonds: Source, settlement: object, convention: ConventionLike = None, **options: object
) -> Benchmark:
    """A polynomial through the bonds' yields, which the other calls take as `benchmark`."""
    chosen = parse_options(options, FIT_OPTIONS | FILE_OPTIONS)
    settings = settings_from({"degree": DEFAULT_DEGREE, **chosen})
    return Benchmark.from_bonds(load_bonds(bonds, settlement, convention, chosen), settings)


def cheap_rich(
    bonds: Source,
    settlement: object,
    convention: ConventionLike = None,
    benchmark: Source = None,
    shapes: Source = None,
    **options: object,
) -> CheapRichList:
    """The bonds ranked from cheapest to richest. A rating without a shape is calibrated."""
    chosen = parse_options(options, CHEAP_RICH_OPTIONS | FILE_OPTIONS)
    valuation = load_bonds(bonds, settlement, convention, chosen)
    curve = load_benchmark(benchmark, valuation, convention, chosen)
    given, notes = load_shapes(shapes, chosen)
    ranked = rank_bonds(valuation, curve, given, settings_from(chosen))
    return replace(ranked, notes=(*ranked.notes, *notes))
