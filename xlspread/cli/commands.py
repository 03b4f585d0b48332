"""The commands that measure a file of bonds."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from xlspread import api
from xlspread.api.option_text import options_in
from xlspread.api.options import (
    ANALYZE_OPTIONS,
    CHEAP_RICH_OPTIONS,
    FILE_OPTIONS,
    FIT_OPTIONS,
    SPREAD_OPTIONS,
    SharedOption,
    parse_options,
)
from xlspread.api.views import ANALYZE_VIEWS, CHEAP_RICH_VIEWS, FIT_VIEWS
from xlspread.cli import parameters as p
from xlspread.cli.printing import Format, print_notes, print_table
from xlspread.errors import InputError, unknown_name
from xlspread.table import Table
from xlspread.tables.grid import as_grid
from xlspread.workbooks.report import Reportable, write_report
from xlspread.workbooks.summary import fit_headline, headline


def analyze(
    bonds: p.BondsFile,
    settle: p.Settle,
    convention: p.Convention = None,
    benchmark: p.BenchmarkFile = None,
    benchmark_settle: p.BenchmarkSettle = None,
    benchmark_convention: p.BenchmarkConvention = None,
    model: p.Model = None,
    degree: p.Degree = None,
    keep_all: p.KeepAll = False,
    more: p.MoreOptions = "",
    show: Annotated[str, Option(help=" or ".join(ANALYZE_VIEWS))] = "bonds",
    form: p.OutputFormat = Format.TABLE,
    out: p.Report = None,
) -> None:
    """Price, yield, risk and spread of every bond."""
    options = _options(
        more,
        ANALYZE_OPTIONS,
        benchmark_settle=benchmark_settle,
        benchmark_convention=benchmark_convention,
        model=model,
        degree=degree,
        keep_all=keep_all or None,
    )
    view = _view(ANALYZE_VIEWS, show)
    result = api.analyze(bonds, settle, convention, benchmark, **options)
    _deliver(result, view(result), form, out, {"Bonds": bonds, "Benchmark": benchmark})


def fit(
    bonds: p.BondsFile,
    settle: p.Settle,
    convention: p.Convention = None,
    model: Annotated[str | None, Option(help=f"{p.MODELS} Default ns.")] = None,
    degree: p.Degree = None,
    keep_all: p.KeepAll = False,
    more: p.MoreOptions = "",
    show: Annotated[str, Option(help=" or ".join(FIT_VIEWS))] = "bonds",
    form: p.OutputFormat = Format.TABLE,
    out: p.Report = None,
) -> None:
    """Fit a yield curve to the bonds."""
    options = _options(more, FIT_OPTIONS, model=model, degree=degree, keep_all=keep_all or None)
    view = _view(FIT_VIEWS, show)
    result = api.fit(bonds, settle, convention, **options)
    _deliver(result, view(result), form, out, {"Bonds": bonds})
    if form is Format.TABLE and show == "bonds" and result.fit:
        print(f"\n{result.curve.model}: {fit_headline(result.fit)}")


def spreads(
    bonds: p.BondsFile,
    settle: p.Settle,
    convention: p.Convention = None,
    benchmark: Annotated[Path | None, Option(help="Government bonds, yields or a curve.")] = None,
    benchmark_settle: p.BenchmarkSettle = None,
    benchmark_convention: p.BenchmarkConvention = None,
    model: Annotated[str | None, Option(help=f"{p.MODELS} Default ns.")] = None,
    swaps: Annotated[Path | None, Option(help="Deposit and swap rates, or a curve.")] = None,
    rex: Annotated[Path | None, Option(help="REX coefficients. Default: fitted.")] = None,
    keep_all: p.KeepAll = False,
    more: p.MoreOptions = "",
    form: p.OutputFormat = Format.TABLE,
    out: p.Report = None,
) -> None:
    """Every spread measure of every bond."""
    options = _options(
        more,
        SPREAD_OPTIONS,
        benchmark_settle=benchmark_settle,
        benchmark_convention=benchmark_convention,
        model=model,
        keep_all=keep_all or None,
    )
    result = api.spreads(bonds, settle, convention, benchmark, swaps, rex, **options)
    files = {"Bonds": bonds, "Benchmark": benchmark, "Swaps": swaps, "REX": rex}
    _deliver(result, result.table, form, out, files)


def cheap_rich(
    bonds: p.BondsFile,
    settle: p.Settle,
    convention: p.Convention = None,
    benchmark: p.BenchmarkFile = None,
    benchmark_settle: p.BenchmarkSettle = None,
    benchmark_convention: p.BenchmarkConvention = None,
    model: p.Model = None,
    degree: p.Degree = None,
    method: Annotated[str | None, Option(help="How target spreads are set: shape.")] = None,
    shapes: Annotated[Path | None, Option(help="Shapes by rating. Default: calibrated.")] = None,
    filter: Annotated[
        float | None, Option(help="Price points a quote must clear the model by. Default 0.")
    ] = None,
    min_tenor: Annotated[float | None, Option(help="Years, for a signal. Default 0.5.")] = None,
    keep_all: p.KeepAll = False,
    more: p.MoreOptions = "",
    show: Annotated[str, Option(help=" or ".join(CHEAP_RICH_VIEWS))] = "bonds",
    form: p.OutputFormat = Format.TABLE,
    out: p.Report = None,
) -> None:
    """Rank bonds from cheapest to richest, with buy and sell signals."""
    options = _options(
        more,
        CHEAP_RICH_OPTIONS,
        benchmark_settle=benchmark_settle,
        benchmark_convention=benchmark_convention,
        model=model,
        degree=degree,
        method=method,
        filter=filter,
        min_tenor=min_tenor,
        keep_all=keep_all or None,
    )
    view = _view(CHEAP_RICH_VIEWS, show)
    result = api.cheap_rich(bonds, settle, convention, benchmark, shapes, **options)
    files = {"Bonds": bonds, "Benchmark": benchmark, "Shapes": shapes}
    _deliver(result, view(result), form, out, files)
    if form is Format.TABLE and show == "bonds":
        print()
        print_table(result.statistics, form)
        print(f"\n{headline(result)}")


def _options(text: str, valid: dict[str, SharedOption], **flags: object) -> dict[str, Any]:
    options = options_in(as_grid(text, "--options"))
    given = {name: value for name, value in flags.items() if value is not None}
    if twice := options.keys() & given.keys():
        raise InputError(f"Option {twice.pop()} is given as a flag and in --options. Remove one.")
    return parse_options(options | given, valid | FILE_OPTIONS)


def _view(views: Mapping[str, Callable[[Any], Table]], show: str) -> Callable[[Any], Table]:
    if show not in views:
        raise InputError(unknown_name("table to show", show, views))
    return views[show]


def _deliver(
    result: Reportable,
    table: Table,
    form: Format,
    out: Path | None,
    files: Mapping[str, Path | None],
) -> None:
    inputs = {f"{role} file": path for role, path in files.items() if path}
    notes = result.notes
    if result.valuation and not result.valuation.is_priced.any():
        print_table(table, form)
        print_notes(notes)
        raise InputError("No bond could be priced. Each row's note says why.")
    if out:
        if out.exists() and any(out.samefile(path) for path in inputs.values()):
            raise InputError(f"--out would overwrite the input {out}. Give another name.")
        comparison = {"Comparison": table} if "loo_mae_bp" in table else None
        write_report(result, out, {role: path.name for role, path in inputs.items()}, comparison)
        notes += (f"Wrote {out}",)
    print_table(table, form)
    print_notes(notes)
