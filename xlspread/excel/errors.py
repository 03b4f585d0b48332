"""Failures as cell text. Python cannot return an Excel error, so it returns a marked sentence."""

import re

_MARKED = re.compile(r"#(?:VALUE|NUM)! xlspread: (.*)", re.DOTALL)


def value_error(sentence: str) -> str:
    """For input that cannot be read."""
    return f"#VALUE! xlspread: {sentence}"


def number_error(sentence: str) -> str:
    """For input that can be read but has no answer."""
    return f"#NUM! xlspread: {sentence}"


def sentence_in(cell: object) -> str | None:
    match = _MARKED.match(cell) if isinstance(cell, str) else None
    return match[1] if match else None
