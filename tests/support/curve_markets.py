"""Government markets, real and seeded, and a slow reference fit that shares no code with ours."""

from dataclasses import dataclass
from datetime import date
from itertools import product

import numpy as np
import pandas as pd
import QuantLib as ql
from scipy.optimize import least_squares

from tests.support.market_data import data_frame
from tests.support.quantlib import DAY_COUNTS, fixed_rate_bond, from_ql, to_ql
from xlspread.bonds import Basket, Bonds, Quotes, value_basket

PARAMETERS = {"ns": 4, "ns-extended": 5, "svensson": 6}


@dataclass
class Market:
    """Regular ACT/ACT bonds without ex-dividend periods, at dirty prices."""

    settlement: date
    maturity: list
    coupon: np.ndarray
    frequency: int
    dirty: np.ndarray = None

    def __post_init__(self):
        start = date(self.settlement.year - 2, 1, 1)
        self.quantlib = [
            fixed_rate_bond(start, m, c, self.frequency, 1, end_of_month=self.frequency > 1)
            for m, c in zip(self.maturity, self.coupon.tolist(), strict=True)
        ]
        flows = [
            (row, (from_ql(flow.date()) - self.settlement).days, flow.amount())
            for row, bond in enumerate(self.quantlib)
            for flow in bond.cashflows()
            if flow.date() > to_ql(self.settlement)
        ]
        rows, days, amounts = map(np.array, zip(*flows, strict=True))
        days, columns = np.unique(days, return_inverse=True)
        self.times, self.flows = days / 365, np.zeros((len(self.maturity), len(days)))
        np.add.at(self.flows, (rows, columns), amounts)
        self.accrued = np.array([b.accruedAmount(to_ql(self.settlement)) for b in self.quantlib])

    def valuation(self, **basket):
        bonds = Bonds(self.maturity, self.coupon, "euro", frequency=self.frequency)
        quotes = Quotes(dirty_price=self.dirty)
        return value_basket(Basket(bonds, quotes, **basket), self.settlement)

    def weights(self):
        """Inverse Macaulay durations that sum to one."""
        day, terms = to_ql(self.settlement), (DAY_COUNTS[1], ql.Compounded, self.frequency)
        inverse = []
        for bond, price in zip(self.quantlib, self.dirty.tolist(), strict=True):
            yld = bond.bondYield(ql.BondPrice(price, ql.BondPrice.Dirty), *terms, day, 1e-12)
            inverse.append(
                1 / ql.BondFunctions.duration(bond, yld, *terms, ql.Duration.Macaulay, day)
            )
        return np.array(inverse) / sum(inverse)

    def models(self):
        """Those with fewer parameters than there are bonds: an exact fit has no ratio to judge."""
        return [model for model, count in PARAMETERS.items() if count < len(set(self.maturity))]

    def objective(self, discount):
        return np.sum((self.weights() * (self.flows @ discount(self.times) - self.dirty)) ** 2)


def seeded_market(seed, count=None, noise_bp=None, any_day=False):
    """Rising, inverted, humped or negative by turns. None of the models is exactly right."""
    random = np.random.default_rng(seed)
    count = count or round(np.exp(random.uniform(np.log(8), np.log(500))))
    count = {0: 8, 1: 500}.get(seed % 50, count) if noise_bp is None else count
    settlement = date(2025, 3, 10)
    months = np.round(4 + random.choice([120, 240, 360]) * random.random(count) ** 1.5).astype(int)
    months[:8] = 4 + np.round(np.linspace(0, 1, 8) ** 1.5 * (months.max() + 20))
    days = random.integers(1, 28, count) if any_day else np.full(count, 15)
    maturity = [
        date(2025 + (2 + m) // 12, (2 + m) % 12 + 1, d)
        for m, d in zip(months.tolist(), days.tolist(), strict=True)
    ]
    market = Market(settlement, maturity, random.integers(0, 56, count) / 800, 1 + seed // 4 % 2)
    level, slope, hump = [(4.5, -3, 0), (3.5, 2.5, -1), (4, -1, 5), (0.3, -1.1, -1.5)][seed % 4]
    t, decay = market.times, random.uniform(0.5, 5)
    zeros = (
        level + slope * np.exp(-t / decay) + hump * t / (t + 3) * np.exp(-t / random.uniform(2, 9))
    )
    zeros = (
        zeros + random.uniform(0, 0.1) * np.sin(t / random.uniform(1, 4)) + random.normal(0, 0.2)
    )
    noise = random.normal(0, random.choice([0.3, 2, 6]) if noise_bp is None else noise_bp, count)
    market.dirty = (market.flows * np.exp(-t * (zeros / 100 + noise[:, None] / 1e4))).sum(axis=1)
    return market


def real_markets(every_nth_day=1):
    """Every government set in the market data, by name."""

    def market(frame, settlement, frequency=1, yields=None):
        settlement = pd.Timestamp(settlement)
        frame = frame[pd.to_datetime(frame.maturity) > settlement + pd.Timedelta(days=92)]
        maturity = list(pd.to_datetime(frame.maturity).dt.date)
        made = Market(settlement.date(), maturity, frame.coupon.to_numpy() / 100, frequency)
        if yields:
            terms = DAY_COUNTS[1], ql.Compounded, frequency, to_ql(settlement)
            pairs = zip(made.quantlib, frame[yields], strict=True)
            made.dirty = np.array([bond.dirtyPrice(y / 100, *terms) for bond, y in pairs])
        else:
            made.dirty = np.array(
                frame.dirty_price if "dirty_price" in frame else frame.price + made.accrued
            )
        return made

    yield "Bunds 2005", market(data_frame("bunds_20051115.csv"), "2005-11-18")
    yield "Bunds 2008", market(data_frame("bunds_20080130.csv"), "2008-02-01")
    yield "Bunds 2010", market(data_frame("bunds_dirty_20100531.csv"), "2010-05-31")
    for name, day in {"20051115": "2005-11-18", "20080130": "2008-02-04"}.items():
        for issuer, frame in data_frame(f"euro_governments_{name}.csv").groupby("issuer"):
            yield f"{issuer} {name}", market(frame, day, 2 if issuer == "ITALY" else 1)
    gilts = data_frame("as-downloaded/gilts_20120919.txt", sep="\t")
    gilts["maturity"] = pd.to_datetime(gilts.maturity, format="%d-%b-%y")
    yield "Gilts 2012", market(gilts.assign(price=(gilts.bid + gilts.ask) / 2), "2012-09-19", 2)
    for day, frame in list(data_frame("bunds_daily_2009.csv").groupby("quote_date"))[
        ::every_nth_day
    ]:
        yield f"Bunds {day}", market(frame, pd.Timestamp(day) + pd.offsets.BDay(2))
    australia = list(data_frame("australia_daily_yields.csv").groupby("quote_date"))
    for day, frame in australia[:: 25 * every_nth_day]:
        yield f"Australia {day}", market(frame, day, 2, "published_yield")


def zero_rates(model, betas, taus, t):
    first, last = t / taus[0], t / taus[-1]
    slope = -np.expm1(-first) / first
    humps = [slope - np.exp(-first), -np.expm1(-last) / last - np.exp(-last)]
    return np.dot(betas, [np.ones_like(t), slope, *(humps if model == "svensson" else humps[1:])])


@np.errstate(all="ignore")
def reference_objective(market, model, starts_per_tau=7):
    """The best of a grid of starts, each run down by SciPy on all the parameters."""
    weights, betas = market.weights(), 4 if model == "svensson" else 3
    taus = 1 if model == "ns" else 2

    def errors(x):
        zeros = zero_rates(model, x[:betas], np.exp(x[betas:]), market.times)
        return weights * (market.flows @ np.exp(-zeros * market.times) - market.dirty)

    bounds = [-np.inf] * betas + [np.log(0.05)] * taus, [np.inf] * betas + [np.log(30)] * taus
    costs = []
    grid = np.linspace(np.log(0.06), np.log(28), starts_per_tau * (3 - taus))
    for start in product(grid, repeat=taus):
        start = np.array(start) + [0, 0.05][:taus]
        fitted = least_squares(
            lambda b, s=start: errors(np.append(b, s)), np.zeros(betas), max_nfev=15
        )
        x = np.append(fitted.x, start)
        costs.append(2 * least_squares(errors, x, bounds=bounds, x_scale="jac", max_nfev=150).cost)
    return min(costs)
