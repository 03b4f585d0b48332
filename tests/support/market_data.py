"""The real market data, which is read in place and never committed."""

import csv
import os
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("XLSPREAD_TEST_DATA", ROOT.parent / "shared" / "data"))


def data_file(name):
    path = DATA / name
    if not path.exists():
        pytest.skip(f"{name} is absent: set XLSPREAD_TEST_DATA to the market data folder")
    return path


def data_frame(name, **options):
    return pd.read_csv(data_file(name), **options)


def data_rows(name):
    with data_file(name).open(newline="") as file:
        return list(csv.reader(file))
