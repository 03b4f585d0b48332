"""Small markets whose right answers are known by construction."""

from datetime import date, timedelta

SETTLE = date(2024, 3, 15)

# Hess (2004), Tables 2 and 3. The benchmark is each printed yield less the printed spread.
HESS_SETTLE = date(2004, 3, 1)
HESS_TENORS = (2.79, 5.20, 7.79)
HESS_BONDS = [
    ["id", "rating", "coupon", "maturity", "price"],
    ["I", "AA", 0.04, "2006-12-15", 102.0],
    ["IIa", "BBB", 0.04, "2009-05-13", 99.0],
    ["IIb", "BBB", 0.04, "2011-12-15", 106.0],
]
HESS_BENCHMARK = [["tenor", "yield"], [2.79, 0.0188], [5.20, 0.0214], [7.79, 0.0254]]
HESS_SHAPES = [
    ["rating", "long_spread_bp", "long_tenor", "initial_slope", "long_slope", "hump", "limit"],
    ["AA", 50.0, 1.0, 200.0, 0.0, -6.0, 0.8],
    ["BBB", 125.0, 2.5, 200.0, -1.0, 2.0, 0.8],
]

FLAT_THREE_PERCENT = [["tenor", "yield"], [0.0, 0.03], [40.0, 0.03]]


def in_years(years):
    """The date at that tenor from SETTLE, to the nearest day."""
    return SETTLE + timedelta(round(365 * years))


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
