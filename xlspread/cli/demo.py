"""The whole path on a generated market, for a first look."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from xlspread import api
from xlspread.cli import parameters as p
from xlspread.cli.printing import Format, print_notes, print_table, write_csv
from xlspread.errors import InputError
from xlspread.workbooks import sample, write_report
from xlspread.workbooks.summary import best_trades, headline

FILTER = 0.1


def demo(
    out: Annotated[Path, Option(metavar="FILE.xlsx", help="The report.")] = Path(
        "xlspread-demo.xlsx"
    ),
    inputs: Annotated[
        Path | None, Option(metavar="DIR", help="Also write the sample's two CSV files there.")
    ] = None,
    form: p.OutputFormat = Format.TABLE,
) -> None:
    """Write the cheap/rich report of a generated sample with fictional issuers."""
    market = sample.sample_market()
    result = api.cheap_rich(
        market.corporates, sample.SETTLEMENT, sample.CONVENTION, market.governments, filter=FILTER
    )
    notes = [sample.NOTE, *(_write_inputs(market, inputs) if inputs else ())]
    write_report(replace(result, notes=(sample.NOTE, *result.notes)), out)
    if form is Format.TABLE:
        for title, trades in (("Best buys", result.buys()), ("Best sells", result.sells())):
            print(title)
            print_table(best_trades(trades), form)
            print()
        print(headline(result))
    else:
        print_table(result.table, form)
    print_notes([*notes, f"Wrote {out.resolve()}"])


def _write_inputs(market: sample.SampleMarket, folder: Path) -> list[str]:
    tables = {folder / f"sample-{name}.csv": table for name, table in vars(market).items()}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, table in tables.items():
            with path.open("w", encoding="utf-8", newline="") as file:
                write_csv(table, file)
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}. Choose another.") from None
    return [f"Wrote {path}" for path in tables]
