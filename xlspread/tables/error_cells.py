"""The error cells of an .xlsx file, which calamine reads as blank."""

import io
import re
import zipfile
from xml.etree import ElementTree

_ERROR_CELL = re.compile(rb'<(?:\w+:)?c\b([^>]*\bt="e"[^>/]*)>.*?<(?:\w+:)?v>([^<]*)<', re.DOTALL)
_ADDRESS = re.compile(rb'\br="([A-Z]+)(\d+)"')


def restore_error_cells(content: bytes, sheets: dict[str, list[list[object]]]) -> None:
    """Write each error's text into `sheets`, whose rows start at A1."""
    if not content.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for sheet, part in _sheet_parts(archive).items():
            xml = archive.read(part) if sheet in sheets else b""
            for attributes, error in _ERROR_CELL.findall(xml) if b't="e"' in xml else ():
                if address := _ADDRESS.search(attributes):
                    row, column = int(address[2]) - 1, _column_number(address[1])
                    sheets[sheet][row][column] = error.decode()


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = next(targets[value] for key, value in sheet.items() if key.endswith("}id"))
        parts[sheet.get("name", "")] = target[1:] if target.startswith("/") else f"xl/{target}"
    return parts


def _column_number(letters: bytes) -> int:
    return (
        sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1])) - 1
    )
