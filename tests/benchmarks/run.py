"""Speed against QuantLib, measured in one run: python -m tests.benchmarks.run"""

import platform
import statistics
import sys
import time

import numpy as np
import QuantLib as ql

from xlspread.bonds import Bonds, clean_price, yield_to_maturity

SETTLEMENT = np.datetime64("2025-03-10")
COUNT, ROUNDS, GOAL = 10_000, 7, 30
_SERIAL_OF_1970 = 25569


def market():
    """Semi-annual ACT/ACT bonds of 1 to 30 years, priced at yields of 1% to 7%."""
    random = np.random.default_rng(1)
    maturity = SETTLEMENT + random.integers(365, 30 * 365, COUNT).astype("timedelta64[D]")
    coupon = random.integers(0, 64, COUNT) / 800
    yields = random.uniform(0.01, 0.07, COUNT)
    return maturity, coupon, clean_price(Bonds(maturity, coupon, "ust"), SETTLEMENT, yields)


def with_xlspread(maturity, coupon, price):
    return yield_to_maturity(Bonds(maturity, coupon, "ust"), SETTLEMENT, price)


def with_quantlib(maturity, coupon, price):
    """Schedules start just before settlement, and what can be shared is built once."""
    today = ql.Date(int(SETTLEMENT.astype(int)) + _SERIAL_OF_1970)
    start, count = today - 190, ql.ActualActual(ql.ActualActual.ISMA)
    rules = (ql.Period(ql.Semiannual), ql.NullCalendar(), ql.Unadjusted, ql.Unadjusted)
    serials = (maturity.astype(int) + _SERIAL_OF_1970).tolist()
    yields = []
    for serial, rate, clean in zip(serials, coupon.tolist(), price.tolist(), strict=True):
        schedule = ql.Schedule(start, ql.Date(serial), *rules, ql.DateGeneration.Backward, True)
        bond = ql.FixedRateBond(0, 100.0, schedule, [rate], count)
        quote = ql.BondPrice(clean, ql.BondPrice.Clean)
        yields.append(bond.bondYield(quote, count, ql.Compounded, ql.Semiannual, today))
    return np.array(yields)


def main():
    inputs, seconds, answers = market(), {with_xlspread: [], with_quantlib: []}, {}
    for _ in range(ROUNDS):
        for solve, times in seconds.items():
            start = time.perf_counter()
            answers[solve] = solve(*inputs)
            times.append(time.perf_counter() - start)
    ours, theirs = map(statistics.median, seconds.values())
    gap = np.abs(answers[with_xlspread] - answers[with_quantlib]).max()
    print(f"{platform.machine()}, Python {platform.python_version()}, QuantLib {ql.__version__}")
    print(f"{COUNT:,} yields with schedules, median of {ROUNDS} rounds")
    print(f"xlspread {ours * 1e3:.1f} ms, QuantLib {theirs * 1e3:.0f} ms")
    print(f"{theirs / ours:.0f} times as fast (goal {GOAL}); largest gap in yield {gap:.1e}")
    if gap > 1e-7:
        sys.exit("The yields disagree, so the times do not compare.")


if __name__ == "__main__":
    main()
