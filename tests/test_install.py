"""The installer, as a new user runs it. It builds a wheel and fetches the dependencies."""

import subprocess
import sys

import openpyxl

import install_addin
from tests.support.market_data import ROOT


def install(*arguments, cwd):
    command = [sys.executable, ROOT / "install_addin.py", *arguments]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=500)


def test_install_and_demo_work_away_from_the_checkout(tmp_path):
    home = tmp_path / "Büro desk"
    done = install("--demo", "--home", home, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert openpyxl.load_workbook(home / "xlspread-demo.xlsx")["List"].max_row == 61

    def run(program, *arguments):
        command = [install_addin.program_in(home / "env", program), *arguments]
        return subprocess.check_output(command, cwd=tmp_path, text=True)

    assert "Best buys" in run("xlspread", "demo")
    assert str(home) in run("python", "-c", "import xlspread.udfs as u; print(u.__file__)")


def test_a_home_that_cannot_be_made_is_explained(tmp_path):
    (tmp_path / "file").touch()
    done = install("--home", tmp_path / "file", cwd=tmp_path)
    assert done.returncode == 1
    assert "Choose a folder that you can write to with --home" in done.stderr
