"""Cells from text files and workbooks."""

import codecs
import csv
import io
from dataclasses import replace
from pathlib import Path
from typing import Any

from xlspread.errors import InputError, unknown_name
from xlspread.tables.error_cells import restore_error_cells
from xlspread.tables.grid import Grid, as_grid

_SEPARATORS = ",;\t|"
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_grids(path: Path, sheet: str | None = None) -> list[Grid]:
    """Each way to see the file as cells: a grid for each sheet, or for each likely separator."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if content.startswith(_WORKBOOK_SIGNATURES):
        return _read_sheets(content, path.name, sheet)
    text, notes = _decode(content, path.name)
    separators = [mark for mark in _SEPARATORS if mark in text] or [","]
    return [replace(_split(text, mark, path.name), notes=notes) for mark in separators]


def _read_sheets(content: bytes, name: str, wanted: str | None) -> list[Grid]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = workbook.sheet_names
        if wanted is not None and wanted not in sheets:
            raise InputError(unknown_name(f"sheet of {name}", wanted, sheets))
        rows: dict[str, list[list[Any]]] = {
            sheet: workbook.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            for sheet in (sheets if wanted is None else [wanted])
        }
    except CalamineError as error:
        raise InputError(
            f"Cannot read {name} as a workbook ({error}). Save it again, without a password."
        ) from None
    restore_error_cells(content, rows)
    return [
        replace(as_grid(cells, name), notes=(f"Read sheet '{sheet}'.",) * (len(sheets) > 1))
        for sheet, cells in rows.items()
    ]


def _decode(content: bytes, name: str) -> tuple[str, tuple[str, ...]]:
    marked = (codec for mark, codec in _BYTE_ORDER_MARKS.items() if content.startswith(mark))
    try:
        text = content.decode(next(marked, "utf-8-sig"))
        if "\0" not in text:
            return text, ()
    except UnicodeDecodeError:
        pass
    from charset_normalizer import from_bytes

    matches = from_bytes(content)
    best = matches.best()
    if best is None and b"\0" not in content:
        damaged = "Some bytes are not text: they show as \N{REPLACEMENT CHARACTER}."
        return content.decode("utf-8-sig", errors="replace"), (damaged,)
    if best is None:
        raise InputError(f"{name} is neither text nor a workbook. Save it as CSV (UTF-8) or .xlsx.")
    # A few accented names fit many code pages, and the Western one is much the likeliest.
    western = any("cp1252" in match.could_be_from_charset for match in matches)
    encoding = "cp1252" if western and not best.encoding.startswith("utf") else best.encoding
    return content.decode(encoding), (f"Text read as {encoding}; if names look wrong, use UTF-8.",)


def _split(text: str, separator: str, name: str) -> Grid:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows: list[list[object]] = []
    damage = ""
    try:
        for row in reader:
            if reader.line_num > len(rows) + 1 and any(_holds_rows(c, separator) for c in row):
                raise csv.Error("a quote is not closed")
            rows.append(list(row))
    except csv.Error as error:
        damage = f"Cannot read row {len(rows) + 1} of {name}: {error}. Check its quotation marks."
    return Grid(rows, name, damage=damage)


def _holds_rows(cell: str, separator: str) -> bool:
    """An unclosed quote swallows the lines after it, which would lose their bonds."""
    return any(line.count(separator) >= 2 for line in cell.splitlines()[1:])
