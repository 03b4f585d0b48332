"""Small markets whose right answers are known by construction."""

from datetime import date

SETTLE = date(2024, 3, 15)

# Hess (2004), Tables 2 and 3. The paper gives no dates or benchmark: these dates have its
# tenors, and each benchmark yield is the bond's yield less the printed spread.
HESS_SETTLE = date(2004, 3, 1)
HESS_TENORS = (2.79, 5.20, 7.79)
HESS_BONDS = [
    ["id", "rating", "coupon", "maturity", "price"],
    ["I", "AA", 0.04, "2006-12-15", 102.0],
    ["IIa", "BBB", 0.04, "2009-05-13", 99.0],
    ["IIb", "BBB", 0.04, "2011-12-15", 106.0],
]
HESS_BENCHMARK = [["tenor", "yield"], [2.79, 0.01875], [5.20, 0.02135], [7.79, 0.02539]]
HESS_SHAPES = [
    ["rating", "long_spread_bp", "long_tenor", "initial_slope", "long_slope", "hump", "limit"],
    ["AA", 50.0, 1.0, 200.0, 0.0, -6.0, 0.8],
    ["BBB", 125.0, 2.5, 200.0, -1.0, 2.0, 0.8],
]

FLAT_THREE_PERCENT = [["tenor", "yield"], [0.0, 0.03], [40.0, 0.03]]


def anniversary(years):
    return SETTLE.replace(year=SETTLE.year + years)


def annual_price(coupon, years, yld):
    """Of an annual bond on a coupon date, by plain discounting."""
    return (
        sum(100 * coupon / (1 + yld) ** k for k in range(1, years + 1)) + 100 / (1 + yld) ** years
    )


def records(table):
    """A result table, or a formula's rows under their header, by id."""
    header, *rows = table if isinstance(table, list) else [list(table), *table.rows()]
    return {row[0]: dict(zip(header, row, strict=True)) for row in rows}


# A block as users have it in saved workbooks. Every later release must read this one.
FORMAT_1_BLOCK = [
    ["model", "poly"],
    ["format", 1.0],
    ["settlement", "2004-03-01"],
    ["compounding", 1.0],
    ["first_tenor", 1.0],
    ["last_tenor", 10.0],
    ["degree", 1.0],
    ["a0", 0.02],
    ["a1", 0.001],
    ["bid_a0", 0.0202],
    ["bid_a1", 0.001],
    ["ask_a0", 0.0198],
    ["ask_a1", 0.001],
    ["bonds_in_fit", 5.0],
    ["bonds_left_out", 0.0],
    ["rmse_bp", 1.5],
    ["max_error_bp", 2.5],
    ["notes", ""],
]
