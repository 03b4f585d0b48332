import numpy as np
import pytest
from pytest import approx
from scipy.optimize import least_squares, minimize

import xlspread
from tests.support.curve_markets import real_markets, reference_objective, seeded_market, zero_rates
from tests.support.market_data import data_file
from tests.support.markets import records
from xlspread.credit import SpreadShape
from xlspread.curves import FitSettings, fit_curve, fit_yields
from xlspread.errors import InputError

BUNDS = {"2005": ("bunds_20051115.csv", "2005-11-18"), "2008": ("bunds_20080130.csv", "2008-02-01")}
# Svensson crashes or stalls on the first in other tools, and depends on units on the second.
STALLING_MONTHS = [3, 6, 12, 24, 36, 48, 60, 84, 108, 120, 180, 240, 360]
STALLING = [3.3643541, 4.347585, 4.825526, 4.74694, 4.7932763, 4.810024, 4.8450136, 4.9886765]
STALLING += [5.1929884, 5.289444, 5.673501, 5.835963, 5.8458557]
YEARS = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30]
PERCENT = np.array([0.158, 0.224, 0.349, 0.719, 1.051, 1.552, 1.914, 2.216, 2.811, 3.182])
SVENSSON = FitSettings(model="svensson")


def bunds(year, **options):
    name, day = BUNDS[year]
    return xlspread.fit(data_file(name), day, "euro", **options).fit


def fit(market, **settings):
    return fit_curve(market.valuation(), FitSettings(keep_all=True, **settings))


@pytest.mark.parametrize(
    ("year", "model", "objective", "rmse_bp"),
    [
        ("2005", "ns", 3.5560e-05, 0.68),
        ("2005", "ns-extended", 3.5080e-05, 0.68),
        ("2005", "svensson", 3.0330e-05, 0.64),
        ("2008", "ns", 2.7198e-04, 4.37),
        ("2008", "ns-extended", 1.7677e-04, 3.50),
        ("2008", "svensson", 1.5608e-04, 3.28),
    ],
)
def test_the_known_optima_on_real_bunds(year, model, objective, rmse_bp):
    result = bunds(year, model=model)
    assert result.objective == approx(objective, rel=1e-4)
    assert result.rmse_bp == approx(rmse_bp, abs=0.005)
    assert result.converged


@pytest.mark.parametrize("year", BUNDS)
def test_svensson_warns_of_its_shape_and_does_not_extrapolate_it(year):
    result = bunds(year, model="svensson")
    said, curve = " ".join(result.warnings), result.curve
    assert "on its bound" in said
    assert "beta0 is negative" in said
    assert curve.forward([40, 100]) == approx(curve.forward([curve.last_tenor] * 2))
    assert curve.zero(100) > 0.02


def assert_optimal(market):
    for model in market.models():
        ours = market.objective(fit(market, model=model).curve.discount)
        assert ours <= 1.01 * reference_objective(market, model, starts_per_tau=5), model


@pytest.mark.parametrize("seed", [0, 2, 3, 5])
def test_seeded_markets_against_many_starts(seed):
    assert_optimal(seeded_market(seed))


def test_real_markets_against_many_starts():
    markets = dict(real_markets(every_nth_day=1000))
    for name in ("Gilts 2012", "ITALY 20051115", "AUSTRIA 20080130", "Australia 2000-01-03"):
        assert_optimal(markets[name])


def test_an_optimum_in_a_narrow_valley_at_a_bound():
    market = seeded_market(18)
    ours = market.objective(fit(market, model="svensson").curve.discount)
    assert ours <= 1.001 * reference_objective(market, "svensson")


def test_a_wild_short_end_is_reported_and_withholds_the_signals_that_rest_on_it():
    governments = seeded_market(18).valuation().basket
    bonds = {"coupon": [0.05, 0], "maturity": ["2025-04-10", "2035-04-15"], "price": [100, 60]}
    terms = bonds, "2025-03-10", "euro", governments, {"NR": SpreadShape(0)}
    wild = xlspread.cheap_rich(*terms, model="svensson", min_tenor=0)
    rows = records(wild.table)
    assert "swing widely" in " ".join(wild.notes)
    assert (rows["2"]["signal"], rows["3"]["signal"]) == ("", "buy")
    assert "unreliable short end" in rows["2"]["note"]
    tame = xlspread.cheap_rich(*terms, model="svensson", min_tenor=0, min_tau=0.5)
    assert "swing" not in " ".join(tame.notes)
    assert records(tame.table)["2"]["signal"] == "buy"


@pytest.mark.parametrize("coupon", [0, 0.03])
def test_rates_before_the_first_payment_are_not_left_to_swing(coupon):
    # Leap days are the only noise here, and the optimum bends its short end to fit them.
    maturity = [f"{2024 + years}-03-15" for years in range(1, 13)]
    bonds = {"coupon": [coupon] * 12, "maturity": maturity, "yield": [0.03] * 12}
    curve = xlspread.fit(bonds, "2024-03-15", "euro", model="svensson").curve
    assert curve.zero([0, 0.1, 0.5], 1) == approx([0.03] * 3, abs=1e-4)


def test_known_parameters_are_recovered():
    market, betas, taus = (
        seeded_market(2, 80, 0, any_day=True),
        [0.04, -0.02, 0.03, -0.02],
        [1.2, 7],
    )
    market.dirty = market.flows @ np.exp(
        -zero_rates("svensson", betas, taus, market.times) * market.times
    )
    curve = fit(market, model="svensson").curve
    assert [*curve.betas, *curve.taus] == approx([*betas, *taus], rel=1e-4)


@pytest.mark.parametrize("weights", ["equal", "size", "user"])
def test_other_weights_and_fixed_decay_times_against_scipy(weights):
    market = seeded_market(6, 30, 5)
    sizes, own = np.linspace(1, 9, 30), np.linspace(5, 1, 30)
    scale = {"equal": np.ones(30), "size": sizes, "user": own}[weights]

    def errors(betas):
        zeros = zero_rates("svensson", betas, [1.5, 9], market.times)
        return scale * (market.flows @ np.exp(-zeros * market.times) - market.dirty)

    settings = FitSettings(model="svensson", weights=weights, tau1=1.5, tau2=9)
    curve = fit_curve(market.valuation(sizes=sizes, weights=own), settings).curve
    assert curve.taus == (1.5, 9)
    assert curve.betas == approx(least_squares(errors, np.zeros(4), xtol=1e-14).x, abs=1e-7)


def test_a_pinned_short_rate():
    market, rate = seeded_market(4, 30, 2), np.log(1.02)
    weights = market.weights()

    def errors(x):
        zeros = zero_rates("ns", [x[0], rate - x[0], x[1]], [np.exp(x[2])], market.times)
        return weights * (market.flows @ np.exp(-zeros * market.times) - market.dirty)

    best = min(2 * least_squares(errors, [0.04, 0, start]).cost for start in (-1, 0, 1, 2))
    result = fit(market, model="ns", short_rate=0.02)
    assert result.curve.zero(0, 1) == approx(0.02)
    assert result.objective == approx(best, rel=1e-4)


def test_negative_rates_are_fitted_unless_constrained():
    market = seeded_market(3, 30, 2)
    free, held = fit(market, model="ns"), fit(market, model="ns", constrain=True)
    assert free.curve.zero(1) < -0.002
    assert "Forward rates are negative" in " ".join(free.warnings)
    assert held.curve.forward(np.linspace(0, 60, 3000)).min() > -1e-6
    assert "negative" not in " ".join(held.warnings)


def test_the_constrained_optimum_against_slsqp():
    market = dict(real_markets(every_nth_day=10_000))["Bunds 2008"]
    weights = market.weights()

    def objective(x):
        zeros = zero_rates("svensson", x[:4] / 100, np.exp(x[4:]), market.times)
        return 1e4 * np.sum(
            (weights * (market.flows @ np.exp(-zeros * market.times) - market.dirty)) ** 2
        )

    # Only the long-run level binds on this day, so a bound stands for all the constraints.
    bounds = [(0, 20), *[(-50, 50)] * 3, *[(np.log(0.05), np.log(30))] * 2]
    starts = ([4, 0, 0, 0, a, b] for a in (-1, 1, 3) for b in (-1.5, 0.5, 2.5))
    best = min(minimize(objective, x, method="SLSQP", bounds=bounds, tol=1e-10).fun for x in starts)
    result = fit(market, model="svensson", constrain=True)
    assert result.curve.betas[0] > -1e-9
    assert 1.5608e-04 * 1.01 < result.objective <= best / 1e4 * 1.001


def test_yields_on_which_other_tools_stall():
    result = fit_yields(np.array(STALLING_MONTHS) / 12, np.array(STALLING) / 100, SVENSSON)
    assert result.rmse_bp <= 3.50


@pytest.mark.parametrize("scale", [1e-4, 1, 100])
def test_the_same_curve_at_any_scale(scale):
    usual, scaled = (fit_yields(YEARS, PERCENT * s, SVENSSON).curve for s in (0.01, scale))
    assert scaled.taus == approx(usual.taus, rel=1e-4)
    assert scaled.zero([0.75, 4, 25]) / scale == approx(usual.zero([0.75, 4, 25]) * 100, rel=1e-6)


def test_too_few_yields_says_how_many_are_needed():
    with pytest.raises(InputError, match="needs 6 or more different maturities; 5 can be used"):
        fit_yields(YEARS[:5], PERCENT[:5] / 100, SVENSSON)
