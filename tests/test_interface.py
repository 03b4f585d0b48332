"""What workbooks and scripts depend on. Entries may grow at their ends, and never change."""

import pytest

from tests.support.markets import HESS_BONDS, HESS_SETTLE
from xlspread import udfs
from xlspread.excel.functions import FUNCTIONS

BOND, TERMS = "settlement maturity coupon", "frequency basis convention issue_date first_coupon"
ARGUMENTS = {
    "XS_PRICE": f"{BOND} yld redemption {TERMS}",
    "XS_DIRTY_PRICE": f"{BOND} yld redemption {TERMS}",
    "XS_YIELD": f"{BOND} price redemption {TERMS}",
    "XS_YIELD_TO_CALL": f"{BOND} price call_date call_price {TERMS}",
    "XS_YIELD_TO_WORST": f"{BOND} price call_date call_price {TERMS} redemption",
    **dict.fromkeys(("XS_ACCRUED", "XS_PREVIOUS_COUPON", "XS_NEXT_COUPON"), f"{BOND} {TERMS}"),
    **dict.fromkeys(
        ("XS_DURATION", "XS_MDURATION", "XS_CONVEXITY", "XS_DV01"), f"{BOND} yld {TERMS} redemption"
    ),
    "XS_CASH_FLOWS": f"{BOND} redemption {TERMS}",
    "XS_SETTLEMENT": "trade_date convention lag",
    "XS_ANALYZE": "bonds settlement convention benchmark options",
    "XS_POLY_FIT": "bonds settlement convention options",
    "XS_CHEAP_RICH": "bonds settlement convention benchmark shapes options",
    "XS_CURVE_YIELD": "curve tenors side",
    "XS_TARGET_SPREAD": "tenors long_spread_bp long_tenor initial_slope long_slope hump limit",
    "XS_WHY": "cell",
}
IDENTITY = "id issuer rating coupon maturity tenor clean_price accrued"
COLUMNS = {
    ("XS_ANALYZE", "bonds"): f"""{IDENTITY} dirty_price yield yield_to_maturity yield_to_call
        workout_date macaulay_duration modified_duration convexity dv01 spread_bp model_yield
        model_price residual_bp note table_notes""",
    ("XS_CHEAP_RICH", "bonds"): f"""{IDENTITY} yield modified_duration spread_bp target_spread_bp
        model_yield model_price residual_bp signal edge bid ask model_bid model_ask rank note
        table_notes""",
    ("XS_CHEAP_RICH", "ratings"): """rating bonds mean_tenor mean_bp median_bp stdev_bp min_bp
        max_bp buys sells""",
    ("XS_CHEAP_RICH", "shapes"): """rating long_spread_bp long_tenor initial_slope long_slope hump
        limit source""",
    ("XS_CHEAP_RICH", "benchmark"): """id issuer coupon maturity tenor clean_price accrued yield
        model_yield model_price residual_bp in_fit note table_notes""",
}


@pytest.mark.parametrize("name", sorted({*FUNCTIONS, *ARGUMENTS}))
def test_arguments(name):
    expected = ARGUMENTS[name].split()
    assert [argument.name for argument in FUNCTIONS[name].arguments] == expected


@pytest.mark.parametrize(("name", "show"), COLUMNS)
def test_columns(name, show):
    header = getattr(udfs, name)(HESS_BONDS, HESS_SETTLE, "euro", options=f"show={show}")[0]
    assert header == COLUMNS[name, show].split()
