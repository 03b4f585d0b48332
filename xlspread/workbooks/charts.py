"""Bonds plotted against the benchmark and the rating curves."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from xlspread.arrays import BASIS_POINT, Floats
from xlspread.bonds.valuation import Valuation
from xlspread.credit.ratings import NOT_RATED, SCALE, letter_grade
from xlspread.credit.targets import RatingShape
from xlspread.notes import count_of
from xlspread.relative_value.benchmark import Benchmark
from xlspread.table import Table
from xlspread.workbooks.book import GREY, NAVY, RULE, Book, Sheet

_GRADE_COLORS = {"AAA": "#0072B2", "AA": "#009E73", "A": "#E69F00", "BBB": "#CC4C8A"}
_GRADE_COLORS |= {"BB": "#7B52AB", "B": "#D55E00", "CCC": "#8C564B"}
_NOTCH_DASHES = {"+": "square_dot", "-": "long_dash"}
_CURVE_POINTS = 120
_SIZE = {"width": 1180, "height": 400}
_ROWS_PER_CHART = 21
# A point this many times the bulk's range away would flatten the chart.
_OFF_SCALE = 4


@dataclass(frozen=True)
class _Series:
    name: str
    tenors: Floats
    values: Floats
    color: str
    dash: str | None = None  # None for points without a line


def add_charts(
    book: Book,
    table: Table,
    bonds: Valuation,
    benchmark: Benchmark | None,
    shapes: Mapping[str, RatingShape],
) -> None:
    if not bonds.is_priced.any():
        return
    sheet = book.add_sheet("Charts", pages_tall=1)
    plotter = _Plotter(book, sheet)
    yields, spreads = _points(table, "yield"), _points(table, "spread_bp")
    if benchmark is not None:
        compounding = np.median(bonds.compounding[bonds.is_priced])
        tenors = np.linspace(0, np.nanmax(bonds.tenor), _CURVE_POINTS)
        level = benchmark.curve.yields(tenors, compounding=compounding)
        yields.append(_Series("Benchmark", tenors, level, NAVY, "solid"))
        for curve in _rating_curves(table, shapes):
            spreads.append(curve)
            level = benchmark.curve.yields(curve.tenors, compounding=compounding)
            yields.append(replace(curve, values=level + curve.values * BASIS_POINT))
    plotter.plot("Yields", "Yield", "0.0#%", yields)
    if benchmark is not None:
        plotter.plot("Spreads to the benchmark", "Basis points", "General", spreads)


def _points(table: Table, column: str) -> list[_Series]:
    grades = np.array([letter_grade(r) if r in SCALE else NOT_RATED for r in table["rating"]])
    has_value = np.isfinite(table[column])
    names = sorted(set(grades[has_value].tolist()), key=SCALE.index)
    return [
        _Series(
            "Bonds" if names == [NOT_RATED] else f"{grade} bonds",
            table["tenor"][has_value & (grades == grade)],
            table[column][has_value & (grades == grade)],
            _GRADE_COLORS.get(grade, GREY),
        )
        for grade in names
    ]


def _rating_curves(table: Table, shapes: Mapping[str, RatingShape]) -> list[_Series]:
    """Each over the tenors of its own bonds."""
    curves = []
    for rating, found in shapes.items():
        if found.shape.long_spread_bp == 0 and not found.shape.long_tenor:
            continue
        own = table["tenor"][table["rating"] == rating]
        tenors = np.linspace(max(np.nanmin(own) - 0.5, 0), np.nanmax(own) + 0.5, _CURVE_POINTS)
        curves.append(
            _Series(
                "Target" if rating == NOT_RATED else rating,
                tenors,
                found.shape.spread_bp(tenors),
                _GRADE_COLORS.get(letter_grade(rating), GREY),
                _NOTCH_DASHES.get(rating[-1], "solid"),
            )
        )
    return curves


class _Plotter:
    """Charts draw on a sheet of their own, so that sorting or filtering the list leaves them be."""

    def __init__(self, book: Book, sheet: Sheet) -> None:
        self.book, self.sheet = book, sheet
        self.data = book.workbook.add_worksheet("Chart data")
        self.data.hide()
        self.charts = self.columns = 0

    def plot(self, title: str, unit: str, number_format: str, series: list[_Series]) -> None:
        points = np.concatenate([s.values for s in series if s.dash is None])
        low, high = _shown_range(points)
        chart = self.book.workbook.add_chart({"type": "scatter"})
        drawn = []
        for one in series:
            shown = (
                np.isfinite(one.values) if one.dash else (one.values >= low) & (one.values <= high)
            )
            if shown.any():
                drawn.append(replace(one, tenors=one.tenors[shown], values=one.values[shown]))
                chart.add_series(self._stored(drawn[-1]))
        if off_scale := int(((points < low) | (points > high)).sum()):
            title += f" ({count_of(off_scale, 'bond')} off the scale)"
        font = {"size": 10, "bold": False, "color": GREY}
        axis = {"name_font": font, "num_font": font, "line": {"color": GREY}}
        axis |= {"major_gridlines": {"visible": True, "line": {"color": RULE}}}
        chart.set_title({"name": title, "name_font": {"size": 12, "color": NAVY}})
        years = _ticks(np.concatenate([[0], *(s.tenors for s in drawn)]))
        chart.set_x_axis({"name": "Years", "label_position": "low", **axis, **years})
        values = _ticks(np.concatenate([s.values for s in drawn]))
        chart.set_y_axis({"name": unit, "num_format": number_format, **axis, **values})
        chart.set_legend({"position": "right", "font": {"size": 9}})
        chart.set_chartarea({"border": {"none": True}})
        chart.set_size(_SIZE)
        self.sheet.insert_chart(self.charts * _ROWS_PER_CHART, 0, chart)
        self.charts += 1

    def _stored(self, series: _Series) -> dict[str, object]:
        options: dict[str, object] = {"name": series.name}
        for role, values in (("categories", series.tenors), ("values", series.values)):
            self.data.write_column(0, self.columns, [f"{series.name} {role}", *values.tolist()])
            options[role] = [self.data.name, 1, self.columns, len(values), self.columns]
            self.columns += 1
        color = {"color": series.color}
        if series.dash is None:
            return {
                **options,
                "marker": {"type": "circle", "size": 4, "fill": color, "border": color},
            }
        line = {**color, "dash_type": series.dash, "width": 2 if series.color == NAVY else 1}
        return {**options, "marker": {"type": "none"}, "line": line}


def _shown_range(values: Floats) -> tuple[float, float]:
    low, high = np.quantile(values, 0.1, method="higher"), np.quantile(values, 0.9, method="lower")
    if high <= low:
        return float(values.min()), float(values.max())
    return float(low - _OFF_SCALE * (high - low)), float(high + _OFF_SCALE * (high - low))


def _ticks(values: Floats) -> dict[str, float]:
    """Round limits close around the values. Left alone, an axis would start at zero."""
    span = max(float(np.ptp(values)), 0.05 * float(np.abs(values).max()), 1e-3)
    magnitude = 10 ** math.floor(math.log10(span / 8))
    step = next(m * magnitude for m in (1, 2, 5, 10) if span / (m * magnitude) <= 10)
    low = math.floor(values.min() / step)
    high = max(math.ceil(values.max() / step), low + 1)
    return {"min": low * step, "max": high * step, "major_unit": step}
