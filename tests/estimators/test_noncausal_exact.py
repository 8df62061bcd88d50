"""The exact likelihood, missing values, and the simulations that weigh a margin."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats
from statsmodels.tsa.arima.model import ARIMA

import brinflation as bi
from brinflation.estimators.noncausal import NoncausalProcess
from brinflation.estimators.noncausal.ends import draw_scores, end_terms
from brinflation.estimators.noncausal.gaps import gaps_at
from brinflation.estimators.noncausal.process import polynomial

NONE = np.empty(0)
Y = NoncausalProcess([0.4], [0.6], df=2).simulate(90, seed=4)


def light_tails():
    """Errors of plus or minus one, for which the t likelihood goes to its normal limit."""
    process = NoncausalProcess([0.9, -0.26, 0.024])
    return pd.Series(
        process.path(np.random.default_rng(3).choice([-1.0, 1.0], 90 + 2 * process.memory))
    )


@pytest.mark.parametrize("missing", [[], [30], [30, 31, 60]])
def test_with_near_normal_errors_a_pure_split_has_the_exact_arima_likelihood(missing):
    y = light_tails()
    theirs = ARIMA(y.mask(y.index.isin(missing)), order=(3, 0, 0)).fit()
    for lags in (0, 3):
        fit = bi.NoncausalAR(y, lags, 3 - lags, intercept=True, likelihood="exact", missing=missing)
        fit = fit.fit()
        assert fit.llf == pytest.approx(theirs.llf, abs=0.05)
        np.testing.assert_allclose(fit.params.iloc[:3], theirs.arparams, atol=0.005)


@given(st.lists(st.floats(-0.95, 0.95), min_size=3, max_size=3), st.integers(0, 3))
def test_every_split_of_the_same_roots_has_the_same_normal_likelihood(roots, lags):
    y = light_tails().to_numpy()
    lag_coefs, lead_coefs = (-np.atleast_1d(np.poly(r))[1:] for r in (roots[:lags], roots[lags:]))
    errors = np.correlate(y, np.convolve(polynomial(lag_coefs)[::-1], polynomial(lead_coefs)))
    ends = end_terms(y, lag_coefs, lead_coefs, 1.5, 1e9, draw_scores(0))
    theirs = ARIMA(y, order=(3, 0, 0), trend="n").loglike(np.r_[-np.poly(roots)[1:], 1.5**2])
    assert stats.norm.logpdf(errors, scale=1.5).sum() + ends == pytest.approx(theirs, abs=1e-3)


@pytest.mark.parametrize("value", [0, 3, 40, 2_000])
@pytest.mark.parametrize("coefficient", [-0.5, 0.3, 0.9])
def test_a_cauchy_autoregression_has_a_cauchy_marginal(coefficient, value):
    expected = stats.cauchy.logpdf(value, scale=2 / (1 - abs(coefficient)))
    coefs, y = np.array([coefficient]), np.array([value, 7.0, value])
    for sides in ((coefs, NONE), (NONE, coefs)):
        found = end_terms(y, *sides, 2.0, 1.0, draw_scores(0))
        assert found == pytest.approx(expected, abs=0.1 if value < 100 else 0.5)


def test_the_density_of_a_mixed_pair_integrates_to_one():
    angles = np.linspace(-np.pi / 2, np.pi / 2, 62)[1:-1]
    values, widths = 3 * np.tan(angles), 3 / np.cos(angles) ** 2 * np.pi / 61
    model = np.array([0.5]), np.array([0.6]), 1.0, 4.0, draw_scores(0)
    logs = [[end_terms(np.array([a, b]), *model) for a in values] for b in values]
    assert widths @ np.exp(logs) @ widths == pytest.approx(1, abs=0.02)


def test_a_missing_value_is_integrated_out_as_by_quadrature():
    y, weights = np.array([0.0, 1, 9, 0, -6, 2, 1]), np.convolve([-0.4, 1], [1, -0.6])

    def density(value):
        errors = np.correlate(np.r_[y[1:3], value, y[4:6]], weights) - 0.2
        return stats.t.pdf(errors, 2.5, scale=1.3).prod()

    expected = np.log(integrate.quad(density, -200, 200, points=[-25, -10, 0, 10, 25])[0])
    (gap,) = gaps_at(np.array([3]), 2, 0)
    assert gap.log_density(y, weights, 0.2, 1.3, 2.5) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("likelihood", ["approximate", "exact"])
def test_the_value_at_a_missing_date_plays_no_part(likelihood):
    def llf(y):
        return bi.select_split(y, 2, missing=[40], likelihood=likelihood).llf

    pd.testing.assert_series_equal(llf(Y.mask(Y.index == 40, 1e3)), llf(Y))
    pd.testing.assert_series_equal(llf(Y.mask(Y.index == 40)), llf(Y))
    assert llf(50 * Y + 7).tolist() == pytest.approx(
        (llf(Y) - (89 if likelihood == "exact" else 85) * np.log(50)).tolist(), abs=1e-3
    )


@pytest.mark.parametrize("holder", [pd.Series.to_frame, np.asarray, list])
def test_a_missing_value_may_come_in_any_holder(holder):
    holed = Y.mask(Y.index == 40)
    expected = bi.NoncausalAR(Y, 1, 1, missing=[40]).fit().llf
    assert bi.NoncausalAR(holder(holed), 1, 1, missing=[40]).fit().llf == pytest.approx(expected)
    with pytest.raises(bi.InputError, match=r"\(NaN\) at index 50\."):
        bi.NoncausalAR(holder(holed.mask(Y.index == 50)), 1, 1, missing=[40])
    with pytest.raises(bi.InputError, match="first or last 2 dates"):
        bi.NoncausalAR(holder(Y.mask(Y.index == 0)), 1, 1, missing=[0])


def test_missing_values_share_a_gap_if_and_only_if_they_share_a_residual():
    # A residual of order 2 spans three dates.
    gaps = gaps_at(np.array([10, 12, 15]), 2, 0)
    assert [gap.places.tolist() for gap in gaps] == [[10, 12], [15]]


@pytest.mark.parametrize("name", ["missing", "exclude"])
def test_dates_from_a_generator_reach_every_split(name):
    once = bi.select_split(Y, 2, **{name: iter([40])}).llf
    pd.testing.assert_series_equal(once, bi.select_split(Y, 2, **{name: [40]}).llf)


def test_the_exact_fit_is_repeatable_and_symmetric_in_time():
    def llf(y, seed):
        return bi.select_split(y, 2, likelihood="exact", seed=seed).llf.to_numpy()

    assert llf(Y, 1).tolist() == llf(Y, 1).tolist() != llf(Y, 2).tolist()
    np.testing.assert_allclose(llf(Y, 1), llf(Y, np.random.default_rng(2)), atol=0.3)
    np.testing.assert_allclose(llf(Y.to_numpy()[::-1], 1)[::-1], llf(Y, 1), atol=1e-3)


def test_intervals_cover_about_nine_times_in_ten_at_the_papers_size():
    truth = NoncausalProcess([], [0.54, -0.44, 0.43], scale=1.7, df=2)
    fits = (bi.NoncausalAR(truth.simulate(75, seed), 0, 3).fit() for seed in range(300))
    inside = [abs(fit.lead_coefs - truth.lead_coefs) < 1.96 * fit.bse[:3] for fit in fits]
    assert np.mean(inside) == pytest.approx(0.9, abs=0.03)


def test_the_simulated_likelihoods_give_the_bootstraps_wins():
    contest = bi.select_split(Y, 2)
    heights = contest.simulate("AR(2,0)", replications=40)
    wins = contest.bootstrap("AR(2,0)", replications=40)
    assert wins["AR(2,0)"] == (heights.idxmax(axis=1) == "AR(2,0)").mean() > 0.5
    # With every residual's size kept, the true split fits each sample nearly as it fits the data.
    kept = contest.simulate(errors="in place", replications=40)[contest.winner]
    assert kept.std() < heights["AR(2,0)"].std() / 2


def test_quantiles_from_few_draws_warn():
    y = pd.concat([Y, pd.Series([40.0, 80.0], [90, 91])])
    forecast = bi.NoncausalAR(y, 0, 1).fit().forecast(1, replications=100)
    with pytest.warns(UserWarning, match="effective"):
        forecast.quantiles()


def test_a_causal_process_needs_no_future_errors():
    assert (NoncausalProcess([0.9999]).foresight, NoncausalProcess([0.99], [0.5]).foresight) == (
        0,
        27,
    )


@pytest.mark.parametrize(
    ("y", "options", "message"),
    [
        (Y, {"likelihood": "full"}, "likelihood"),
        (Y, {"likelihood": "exact", "exclude": [40]}, "in missing instead"),
        (Y, {"missing": [3]}, "first or last 4"),
        (Y, {"missing": [88], "likelihood": "exact"}, "first or last 2"),
        (Y, {"missing": range(20, 50)}, "too many"),
        (Y, {"missing": [900]}, "not a date"),
        (Y.mask(Y.index == 50), {"missing": [40]}, "50"),
    ],
)
def test_bad_input_is_refused(y, options, message):
    with pytest.raises(bi.InputError, match=message):
        bi.select_split(y, 2, **options)


def test_errors_kept_in_place_have_their_sizes_and_new_signs(monkeypatch):
    contest, samples = bi.select_split(Y, 1), []
    monkeypatch.setattr(bi.NoncausalAR, "height", lambda _, y: samples.append(y) or 0.0)
    contest.simulate("AR(1,0)", errors="in place", replications=1)
    fit, y = contest.fits["AR(1,0)"], pd.Series(samples[0]) - contest.fits["AR(1,0)"].process.mean
    ratios = ((y - fit.lag_coefs[0] * y.shift(1)) / fit.resid).dropna()
    np.testing.assert_allclose(ratios.abs(), 1)
    assert abs(ratios.mean()) < 0.4
