"""Workbooks with XS_ formulas, recalculated in LibreOffice Calc."""

from datetime import date

import pytest
import xlsxwriter
from pytest import approx

import xlspread
from tests.support.calc import recalculate
from tests.support.market_data import data_file, data_rows
from tests.support.markets import HESS_BENCHMARK, HESS_BONDS, HESS_SHAPES, records
from xlspread.excel.functions import FUNCTIONS

EDITED_ID, EDITED_PRICE = "XS0078921441", 104.0


def add_data(workbook, name, rows):
    """With real number and date cells, as a user's sheet has them."""
    sheet, day = workbook.add_worksheet(name), workbook.add_format({"num_format": "yyyy-mm-dd"})
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if str(cell).count("-") == 2 and cell[:4].isdigit():
                sheet.write_datetime(r, c, date.fromisoformat(cell), day)
            else:
                sheet.write(r, c, cell)


@pytest.fixture(scope="module")
def real_list(tmp_path_factory):
    corporates, bunds = data_rows("euro_corporates_20051115.csv"), data_rows("bunds_20051115.csv")
    path = tmp_path_factory.mktemp("calc") / "list.xlsx"
    with xlsxwriter.Workbook(path, {"strings_to_numbers": True}) as workbook:
        add_data(workbook, "Corporates", corporates)
        add_data(workbook, "Bunds", bunds)
        call = '=XS_CHEAP_RICH(Corporates!A1:I400,DATE(2005,11,15),"euro",{},Blank!A1,{})'
        formulas = {
            "Direct": ("A1:X387", call.format("Bunds!A1:H30", '"benchmark_settle=2005-11-18"')),
            "Curve": ("A1:B27", '=XS_POLY_FIT(Bunds!A1:H30,DATE(2005,11,18),"euro")'),
            "Chained": ("A1:X387", call.format("Curve!A1:B27", "Blank!A1")),
        }
        workbook.add_worksheet("Blank")
        for name, (cells, formula) in formulas.items():
            workbook.add_worksheet(name).write_array_formula(cells, formula)
    assert corporates[1][0] == EDITED_ID
    return recalculate(path, [("Corporates", "G2", EDITED_PRICE)])


def in_python(corporates):
    bunds = data_file("bunds_20051115.csv")
    ranked = xlspread.cheap_rich(
        corporates, "2005-11-15", "euro", bunds, benchmark_settle="2005-11-18"
    )
    return records(ranked.table)


def assert_same(cells, expected):
    shown = records(cells)
    assert list(shown) == list(expected)
    assert len(shown) == 386
    for name, row in expected.items():
        row = {**row, "maturity": str(row["maturity"])}
        assert {column: shown[name][column] for column in row} == approx(row, abs=1e-9)


@pytest.mark.parametrize("sheet", ["Direct", "Chained"])
def test_the_real_list_recalculates_to_the_same_numbers(real_list, sheet):
    assert_same(real_list[0][sheet], in_python(data_file("euro_corporates_20051115.csv")))


@pytest.mark.parametrize("sheet", ["Direct", "Chained"])
def test_editing_a_price_changes_the_list(real_list, sheet):
    before, after = (records(snapshot[sheet])[EDITED_ID] for snapshot in real_list)
    assert after["clean_price"] == EDITED_PRICE
    assert after["residual_bp"] > before["residual_bp"] + 100
    edited = data_rows("euro_corporates_20051115.csv")
    edited[1][6] = EDITED_PRICE
    assert_same(real_list[1][sheet], in_python(edited))


BOND = "DATE(2008,2,15),DATE(2017,11,15),0.0575"
ON_COUPON_DATE = "DATE(2008,1,1),DATE(2016,1,1),0.08,0.09,2,1"
FLAT, SWAPS = 'Flat!A1:D9,DATE(2097,3,1),"euro"', "XS_SWAP_CURVE(Flat!F1:G9)"
ZEROS = 'XS_ZERO_CURVE(10,0.04,"compounding=1")'
THREE_YEARS = "DATE(2021,1,1),DATE(2024,1,1),0.05"
FLAT_ROWS = [
    ["id", "coupon", "maturity", "yield", None, "tenor", "rate"],
    *(
        [f"B{n}", 0.01 * (n % 5), f"{2097 + n}-03-01", 0.03, None, 3 * n - 2, 0.03]
        for n in range(1, 9)
    ),
]
# Each formula, and one that gives its answer from Calc's own functions or a printed figure.
PAIRS = {
    f"XS_PRICE({BOND},0.065,100,2,0)": f"PRICE({BOND},0.065,100,2,0)",
    f"XS_PRICE({BOND},0.065)": f"PRICE({BOND},0.065,100,2,0)",
    f"XS_YIELD({BOND},95,102,4,1)": f"YIELD({BOND},95,102,4,1)",
    f"XS_ACCRUED({BOND})": "5.75/4",
    f"XS_DIRTY_PRICE({BOND},0.065)": f"PRICE({BOND},0.065,100,2,0)+5.75/4",
    f"XS_DURATION({ON_COUPON_DATE})": "5.99377495554",
    f"XS_MDURATION({ON_COUPON_DATE})": "5.73566981392",
    f"XS_DV01({ON_COUPON_DATE})": "5.73566981392*PV(0.045,16,-4,-100)/10000",
    "XS_CONVEXITY(DATE(2008,1,1),DATE(2018,1,1),0,0.05,1)": "110/1.05^2",
    f"XS_YIELD_TO_CALL({BOND},104,DATE(2012,11,15))": (
        "YIELD(DATE(2008,2,15),DATE(2012,11,15),0.0575,104,100,2,0)"
    ),
    f"XS_YIELD_TO_WORST({BOND},95,DATE(2012,11,15))": f"YIELD({BOND},95,100,2,0)",
    f"XS_NEXT_COUPON({BOND})": "COUPNCD(DATE(2008,2,15),DATE(2017,11,15),2)",
    f"XS_PREVIOUS_COUPON({BOND})": "COUPPCD(DATE(2008,2,15),DATE(2017,11,15),2)",
    f"INDEX(XS_CASH_FLOWS({BOND}),21,2)": "102.875",
    'XS_SETTLEMENT(DATE(2024,12,24),"gilt")': "DATE(2024,12,27)",
    "SUM(XS_TARGET_SPREAD(Benchmark!A3:A4,125,2.5,200,-1,2,0.8))": "122.3+119.71",
    'INDEX(XS_ANALYZE(Bonds!A1:E4,"2004-03-01","euro"),3,10)': (
        "YIELD(DATE(2004,3,1),DATE(2009,5,13),0.04,99,100,1,1)"
    ),
    'INDEX(XS_CHEAP_RICH(Bonds!A1:E4,"2004-03-01","euro",Benchmark!A1:B4,Shapes!A1:G3),4,16)': (
        '"sell"'
    ),
    # The Flat sheet's bonds and swaps all yield 3%.
    **{
        f"ROUND(XS_ZERO({name}({FLAT}),4,1),4)": "0.03"
        for name in (
            "XS_JPM_FIT",
            "XS_NS_FIT",
            "XS_SVENSSON_FIT",
            "XS_SPLINE_FIT",
            "XS_BOOTSTRAP",
            "XS_PAR_LINEAR_FIT",
        )
    },
    f"ROWS(XS_COMPARE_FITS({FLAT}))": "9",
    f"XS_REX_YIELD(XS_REX_FIT({FLAT}),4,0.03)": "0.03",
    f"INDEX(XS_SPREADS({FLAT},{ZEROS}),2,15)": "-100",
    f"XS_DISCOUNT({ZEROS},5)": "1.04^-5",
    f"XS_FORWARD({ZEROS},2,3)": "LN(1.04)",
    f"XS_PAR({ZEROS},5,2)": "NOMINAL(0.04,2)",
    f"XS_G_SPREAD({ZEROS},5,0.045)": "50",
    f"XS_I_SPREAD({SWAPS},5,0.045)": "150",
    f"XS_PAR_SPREAD({ZEROS},{SWAPS},5)": "100",
    f"XS_ZERO_SPREAD({ZEROS},{SWAPS},5)": "10000*LN(1.04/1.03)",
    f"XS_CURVE_PRICE({THREE_YEARS},{ZEROS},0,1,1)": "PV(0.04,3,-5,-100)",
    f"XS_Z_SPREAD({THREE_YEARS},100,{ZEROS},1,1)": "100",
    f"XS_ASW_SPREAD({THREE_YEARS},100,{ZEROS},1,365,1)": "100",
    "XS_DURATION_SPREAD(4,0.04,Flat!F2:F3,Flat!G2:G3)": "100",
    "XS_ZERO(XS_FIT_YIELDS(Flat!F2:F9,Flat!G2:G9),3)": "0.03",
    "XS_ZERO(XS_SVENSSON_CURVE(Flat!G2:G5,Flat!F2:F3),0)": "0.06",
    f"LEFT(XS_WHY(XS_PRICE({BOND},-5)),23)": '"yield -5 gives no price"',
}


def test_every_function_agrees_with_calcs_own(tmp_path):
    path, fit = (
        tmp_path / "functions.xlsx",
        '=XS_POLY_FIT(Bonds!A1:E4,"2004-03-01","euro","degree=0, keep_all")',
    )
    yields = (f"YIELD(DATE(2004,3,1),Bonds!D{r},0.04,Bonds!E{r},100,1,1)" for r in (2, 3, 4))
    pairs = PAIRS | {"XS_CURVE_YIELD(Curve!A1:B18,4)": f"AVERAGE({','.join(yields)})"}
    with xlsxwriter.Workbook(path) as workbook:
        add_data(workbook, "Bonds", HESS_BONDS)
        add_data(workbook, "Benchmark", HESS_BENCHMARK)
        add_data(workbook, "Shapes", HESS_SHAPES)
        add_data(workbook, "Flat", FLAT_ROWS)
        workbook.add_worksheet("Curve").write_array_formula("A1:B18", fit)
        sheet = workbook.add_worksheet("Checks")
        for row, pair in enumerate(pairs.items()):
            sheet.write_row(row, 0, [f"={formula}" for formula in pair])
    (snapshot,) = recalculate(path)
    for formula, (ours, theirs) in zip(pairs, snapshot["Checks"], strict=True):
        assert theirs not in (None, "", 0), formula
        assert ours == approx(theirs, abs=1e-9), formula
    assert [name for name in FUNCTIONS if f"{name}(" not in " ".join([*pairs, fit])] == []
