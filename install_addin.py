"""Install xlspread into a private environment. Needs Python 3.11 or later and nothing else."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent
OLDEST_PYTHON = (3, 11)


def default_home() -> Path:
    if sys.platform == "win32":
        base = os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local"
    elif sys.platform == "darwin":
        base = Path.home() / "Library" / "Application Support"
    else:
        base = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share"
    return Path(base) / "xlspread"


def program_in(environment: Path, name: str) -> Path:
    if sys.platform == "win32":
        return environment / "Scripts" / f"{name}.exe"
    return environment / "bin" / name


def run(command: list[str | Path], failure: str) -> None:
    try:
        subprocess.run(command, check=True)
    except (OSError, subprocess.CalledProcessError):
        sys.exit(f"Error: {failure}")


def install(environment: Path) -> None:
    print(f"Installing xlspread into {environment}", flush=True)
    run(
        [sys.executable, "-m", "venv", environment],
        f"could not make {environment}. Choose a folder that you can write to with --home; "
        "on Debian or Ubuntu, install python3-venv.",
    )
    pip = ["-I", "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    run(
        [program_in(environment, "python"), *pip, SOURCE],
        "pip could not install xlspread; its message is above. Check the network or proxy.",
    )


def main() -> None:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit(f"Error: xlspread needs Python 3.11 or later, not {sys.version.split()[0]}.")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--home", type=Path, default=default_home(), metavar="DIR", help="default: %(default)s"
    )
    parser.add_argument("--demo", action="store_true", help="then write the sample's report there")
    arguments = parser.parse_args()
    home = arguments.home.expanduser().resolve()
    environment = home / "env"
    install(environment)
    if arguments.demo:
        demo = ["-I", "-m", "xlspread", "demo", "--out", str(home / "xlspread-demo.xlsx")]
        run([program_in(environment, "python"), *demo], "xlspread is installed; the demo failed.")
    print(f"\nThe command is {program_in(environment, 'xlspread')}")
    print("To call the functions from Excel, see docs/excel.md.")


if __name__ == "__main__":
    main()
