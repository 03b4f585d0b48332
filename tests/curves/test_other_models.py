"""JPM, the spline, bootstraps, the par curve and typed-in curves, each against its own source."""

from datetime import date

import numpy as np
import pytest
import QuantLib as ql
from pytest import approx

import xlspread
from tests.support.curve_markets import Market, seeded_market
from tests.support.market_data import data_file
from tests.support.quantlib import to_ql
from xlspread.curves import (
    FitSettings,
    NelsonSiegelCurve,
    fit_curve,
    fit_par_yields,
    swap_curve,
    zero_curve,
)
from xlspread.errors import InputError

MARKET = seeded_market(4, 40, noise_bp=2)


def fit(market=MARKET, **settings):
    return fit_curve(market.valuation(), FitSettings(**settings))


def test_jpm_on_real_bunds():
    curve = xlspread.fit(data_file("bunds_20080130.csv"), "2008-02-01", "euro", model="jpm").curve
    assert curve.coefficients == approx(
        [1, -3.35900292e-02, -4.57129436e-05, 1.13368006e-05], rel=1e-7
    )


@pytest.mark.parametrize(
    ("settings", "fixed"),
    [({"restriction": "none"}, []), ({}, [1]), ({"short_rate": 0.02}, [1, -np.log(1.02)])],
)
@pytest.mark.parametrize("degree", [2, 5])
def test_jpms_three_restrictions_against_the_papers_regression(settings, fixed, degree):
    design = MARKET.flows @ np.vander(MARKET.times, degree + 1, increasing=True)
    free = np.linalg.lstsq(design[:, len(fixed) :], MARKET.dirty - design[:, : len(fixed)] @ fixed)[
        0
    ]
    result = fit(model="jpm", degree=degree, **settings)
    assert result.curve.coefficients == approx([*fixed, *free], rel=1e-6)
    assert ("not 1" in " ".join(result.warnings)) == (not fixed)


def test_jpm_keeps_improving_at_high_degrees():
    objectives = [fit(model="jpm", degree=degree).objective for degree in range(3, 13)]
    assert (np.diff(objectives) < 0).all()


def test_the_spline_against_a_truncated_power_basis():
    def basis(t):
        return np.column_stack([t, t**2, t**3, *(np.maximum(t - knot, 0) ** 3 for knot in (2, 6))])

    weights = MARKET.weights()
    design = weights[:, None] * (MARKET.flows @ basis(MARKET.times))
    fitted = np.linalg.lstsq(design, weights * (MARKET.dirty - MARKET.flows.sum(axis=1)))[0]
    years = np.linspace(0, 10, 21)
    assert fit(model="spline", knots=(2, 6)).curve.discount(years) == approx(
        1 + basis(years) @ fitted
    )
    assert fit(model="spline").parameter_count == round(len(set(MARKET.maturity)) ** 0.5)
    assert fit(model="spline", short_rate=0.02).curve.zero(0, 1) == approx(0.02)


def test_tuncays_tables_3_and_4():
    # These five years have no leap day, so the tenors are whole, as in the paper.
    maturity = [date(2097 + years, 3, 1) for years in range(1, 6)]
    prices = np.array([100.98, 100.99, 100.82, 101.16, 102.58])
    market = Market(date(2097, 3, 1), maturity, np.array([3, 3.5, 4, 4.5, 5]) / 100, 1, prices)
    zeros = fit(market, model="bootstrap").curve.zero([1, 2, 3, 4, 5], 1)
    assert zeros == approx([0.02, 0.03, 0.0375, 0.0425, 0.045], abs=5e-5)


def test_the_bond_bootstrap_against_quantlib():
    market = seeded_market(5, 8, noise_bp=3)
    ql.Settings.instance().evaluationDate = today = to_ql(market.settlement)
    quotes = (ql.QuoteHandle(ql.SimpleQuote(p)) for p in (market.dirty - market.accrued).tolist())
    helpers = list(map(ql.BondHelper, quotes, market.quantlib))
    theirs = ql.PiecewiseLogLinearDiscount(today, helpers, ql.Actual365Fixed())
    years = np.linspace(0.1, 40, 60)
    ours = fit(market, model="bootstrap").curve.discount(years)
    assert ours == approx([theirs.discount(t, True) for t in years], abs=1e-9)


def test_two_last_bonds_days_apart_do_not_set_the_rate_beyond_them():
    maturity = [date(2030, 3, 1), date(2035, 3, 1), date(2035, 3, 2)]
    market = Market(date(2025, 3, 1), maturity, np.full(3, 0.03), 1, np.array([100, 100, 102.8]))
    curve = fit(market, model="bootstrap").curve
    assert curve.forward(curve.last_tenor) > 0.3
    assert curve.forward(20) == approx(0.03, abs=0.005)


def test_a_bootstrap_with_no_solution_says_where():
    maturity = [date(2034, 3, 1), date(2035, 3, 1)]
    market = Market(date(2025, 3, 1), maturity, np.array([0.03, 0.2]), 1, np.array([100.0, 90.0]))
    with pytest.raises(InputError, match=r"No discount factor fits the quote at 10\.01 years"):
        fit(market, model="bootstrap", keep_all=True)


@pytest.mark.parametrize("frequency", [1, 2])
def test_deposits_and_swaps_reprice(frequency):
    tenors, rates = [10, 0.25, 0.5, 2, 5], [0.034, -0.002, 0.01, 0.025, 0.03]
    curve = swap_curve(tenors, rates, [False, True, True, False, False], frequency=frequency)
    assert curve.discount([0.25, 0.5]) == approx(1 / (1 + np.array([-0.0005, 0.005]) * 365 / 360))
    for years, rate in ((2, 0.025), (5, 0.03), (10, 0.034)):
        discounts = curve.discount(np.arange(1, years * frequency + 1) / frequency)
        assert rate / frequency * discounts.sum() + discounts[-1] == approx(1, abs=1e-12)
    assert curve.forward(6) == approx(curve.forward(9))


def test_a_piecewise_linear_par_curve_is_recovered_from_bonds_of_any_coupon():
    # With 365-day years the payments fall on whole years, and a plain bootstrap prices them.
    par = np.interp(np.arange(1, 11), [1, 3, 10], [0.02, 0.035, 0.03])
    discounts = []
    for rate in par:
        discounts.append((1 - rate * sum(discounts)) / (1 + rate))
    maturity = [date(2025 + years, 3, 1) for years in range(1, 11)]
    market = Market(date(2025, 3, 1), maturity, np.array([0, 0.09] * 5), 1)
    market.dirty = market.flows @ np.exp(
        np.interp(
            market.times, range(12), np.log([1, *discounts, discounts[-1] ** 2 / discounts[-2]])
        )
    )
    result = fit(market, model="par-linear", knots=(1, 3, 10))
    assert result.curve.rates == approx([0.02, 0.035, 0.03], abs=2e-6)
    assert result.curve.par([2, 6.5]) == approx([0.0275, 0.0325], abs=2e-6)
    assert result.rmse_bp < 0.02


def test_standard_tenors_without_bonds_are_dropped():
    curve = fit_par_yields(
        [1.2, 1.8, 2.5, 2.9, 12, 14], [0.03] * 6, FitSettings(model="par-linear")
    ).curve
    assert curve.tenors == (1, 2, 3, 15)
    assert curve.zero([0.1, 2.7, 13], 1) == approx([0.03] * 3)


def test_a_lone_long_bond_cannot_hide():
    market = seeded_market(4, 24, noise_bp=0.3)
    market = Market(
        market.settlement,
        [*market.maturity, date(2075, 3, 15)],
        np.append(market.coupon, 0.04),
        2,
        market.dirty,
    )
    fair = fit(seeded_market(4, 24, noise_bp=0.3), model="spline").curve
    market.dirty = np.append(
        market.dirty,
        market.flows[-1] @ (fair.discount(market.times) * np.exp(-0.003 * market.times)),
    )
    bonds, settings = market.valuation(), FitSettings(model="spline", keep_all=True)
    assert abs(fit_curve(bonds, settings).residual_bp[-1]) < 3
    # 30 bp continuous, on a curve near 4.5%, is a little more as a yield.
    assert 30 < xlspread.curves.leave_one_out(bonds, settings)[-1] < 35


def test_many_bonds_are_left_out_in_groups_that_never_see_themselves():
    market, settings = seeded_market(4, 250, noise_bp=2), FitSettings(model="spline")
    before = xlspread.curves.leave_one_out(market.valuation(), settings)
    first = market.valuation().yld[20]
    market.dirty[20] -= 0.05
    after = xlspread.curves.leave_one_out(market.valuation(), settings)
    assert after[20] - before[20] == approx((market.valuation().yld[20] - first) * 1e4, abs=0.02)


def test_typed_zero_rates():
    curve = zero_curve([5, 1], [0.04, 0.02], compounding=1)
    assert curve.zero([0.5, 1, 5], 1) == approx([0.02, 0.02, 0.04])
    assert curve.zero(3) == approx((np.log(1.02) + np.log(1.04)) / 2)


def test_published_svensson_parameters_against_quantlib():
    betas, taus = (0.045, -0.02, 0.03, -0.015), (1.4, 8.0)
    today, parameters = ql.Date(1, 1, 2025), ql.Array([*betas, 1 / taus[0], 1 / taus[1]])
    theirs = ql.FittedBondDiscountCurve(
        today, ql.SvenssonFitting(), parameters, today + 11000, ql.Actual365Fixed()
    )
    ours = NelsonSiegelCurve(betas=betas, taus=taus, first_tenor=0, last_tenor=30)
    assert ours.discount([0.1, 2, 30]) == approx([theirs.discount(t) for t in (0.1, 2.0, 30.0)])


def test_few_bonds_for_the_parameters_is_a_warning():
    assert "Too few bonds: 8 for 6" in " ".join(fit(seeded_market(0), model="svensson").warnings)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"model": "ns", "degree": 4}, "degree does not apply to ns, only to poly, jpm"),
        ({"model": "ns", "tau2": 4}, "tau2 does not apply to ns"),
        ({"model": "ns", "short_rate": 2}, "Give 0.02 or 2%"),
        ({"model": "ns", "weights": "size"}, "needs a size column"),
        ({"model": "svensson", "tau1": 2, "tau2": 2}, "are equal"),
        ({"model": "jpm", "short_rate": 0.02, "restriction": "none"}, "Remove restriction"),
        ({"model": "par-linear", "knots": (1, 5, 60, 70, 80)}, "no bonds near them"),
        ({"model": "nelson"}, "not a known model"),
    ],
)
def test_settings_that_cannot_work_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        fit(**settings)
