"""The options that formulas, commands and Python calls share, declared once."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from xlspread.bonds.conventions import Convention, get_convention
from xlspread.errors import InputError, unknown_name
from xlspread.relative_value.settings import Settings
from xlspread.tables.baskets import Reading
from xlspread.tables.cells import cell_text, error_in, is_blank
from xlspread.tables.dates import read_single_date
from xlspread.tables.grid import Grid, as_grid
from xlspread.tables.numbers import parse_number

_YES_NO = {
    **dict.fromkeys(("true", "yes", "on", "1"), True),
    **dict.fromkeys(("false", "no", "off", "0"), False),
}


@dataclass(frozen=True)
class SharedOption:
    parse: Callable[[Any], Any]
    help: str


def one_of(*choices: str) -> Callable[[object], str]:
    def parse(value: object) -> str:
        choice = cell_text(value).lower()
        if choice not in choices:
            raise InputError(unknown_name("choice", cell_text(value), choices))
        return choice

    return parse


def _whole_number(value: object) -> int:
    if not (number := parse_number(value)).is_integer():
        raise InputError(f"{number:g} is not a whole number.")
    return int(number)


def _yes_or_no(value: object) -> bool:
    return _YES_NO[one_of(*_YES_NO)(value)]


def _convention(value: object) -> Convention:
    return value if isinstance(value, Convention) else get_convention(cell_text(value))


_UNIT = one_of("percent", "decimal")
_READING = {
    "coupon_unit": SharedOption(_UNIT, "`percent` or `decimal`. Default: decided from the column."),
    "yield_unit": SharedOption(_UNIT, "The same for quoted yields."),
    "date_order": SharedOption(
        one_of("dmy", "mdy"), "`dmy` or `mdy`, for dates such as 01/02/2030."
    ),
}
FIT_OPTIONS = {
    "degree": SharedOption(_whole_number, "Of the benchmark polynomial, 0 to 10. Default 3."),
    "min_fit_tenor": SharedOption(
        parse_number, "Shorter bonds stay out of the curve. Default 0.25."
    ),
    "keep_all": SharedOption(_yes_or_no, "Turns off the short-bond filters and outlier handling."),
    **_READING,
}
ANALYZE_OPTIONS = {
    **FIT_OPTIONS,
    "model": SharedOption(one_of("poly"), "The benchmark model: `poly`."),
    "benchmark_settle": SharedOption(
        lambda value: read_single_date(as_grid(value, "the date")),
        "The benchmark bonds' settlement date. Default: the bonds' own.",
    ),
    "benchmark_convention": SharedOption(_convention, "Their convention. Default: the bonds' own."),
    **{
        f"benchmark_{name}": SharedOption(option.parse, f"`{name}` for the benchmark's table.")
        for name, option in _READING.items()
    },
}
CHEAP_RICH_OPTIONS = {
    **ANALYZE_OPTIONS,
    "method": SharedOption(one_of("shape"), "How target spreads are set: `shape`."),
    "filter": SharedOption(
        parse_number, "Price points a quote must clear the model by. Default 0."
    ),
    "min_tenor": SharedOption(parse_number, "Shorter bonds give no signal. Default 0.5 years."),
}
FILE_OPTIONS = {
    "sheet": SharedOption(cell_text, "The bonds' sheet. Default: the first with a header row."),
    "benchmark_sheet": SharedOption(cell_text, "The same for the benchmark."),
    "shapes_sheet": SharedOption(cell_text, "The same for the shapes."),
}


def parse_options(given: Mapping[str, object], valid: Mapping[str, SharedOption]) -> dict[str, Any]:
    """Typed values for the options that are given and not blank."""
    parsed = {}
    for name, value in given.items():
        if name not in valid:
            raise InputError(unknown_name("option", name, valid))
        if is_blank(value):
            continue
        try:
            if error := error_in(value):
                raise InputError(f"it holds the error {error}. Mend that cell.")
            parsed[name] = valid[name].parse(value)
        except InputError as problem:
            raise InputError(f"Option {name}: {problem}") from None
    return parsed


def options_in(grid: Grid) -> dict[str, object]:
    """From two columns of names and values, or from text such as "degree=3, keep_all"."""
    pairs: list[tuple[object, object]] = []
    for row in grid.rows:
        first, value, *others = (*row, None, None)
        if not all(map(is_blank, others)):
            raise InputError("options has more than two columns. Give names and values only.")
        if len(row) == 1:
            pairs += _pairs_in_text(cell_text(first))
        elif not (is_blank(first) and is_blank(value)):
            pairs.append((first, value))
    options: dict[str, object] = {}
    for label, value in pairs:
        name = re.sub(r"[ -]", "_", cell_text(label).lower())
        if name in options:
            raise InputError(f"Option {name} is given twice. Remove one.")
        is_serial = name == "benchmark_settle" and isinstance(value, float)
        options[name] = Grid([[value]], "the date", grid.date1904) if is_serial else value
    return options


def settings_from(options: Mapping[str, Any]) -> Settings:
    return Settings(**{f.name: options[f.name] for f in fields(Settings) if f.name in options})


def reading_from(options: Mapping[str, Any], prefix: str = "") -> Reading:
    return Reading(**{name: options.get(prefix + name) for name in _READING}, option_prefix=prefix)


def _pairs_in_text(text: str) -> Iterable[tuple[str, object]]:
    for item in filter(str.strip, re.split("[,;]", text)):
        name, has_value, value = item.partition("=")
        if not has_value and name.strip().lower() not in ("keep_all", "keep-all", "keep all"):
            raise InputError(f"Option '{name.strip()}' has no value. Write it as name=value.")
        yield name, value if has_value else True
