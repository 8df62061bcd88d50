"""Seasons, dummies and their future, the bootstrap trace test, and weak exogeneity."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats
from scipy.signal import lfilter
from statsmodels.datasets import danish_data
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.vector_ar.vecm import VECM

import brinflation as bi
from brinflation.estimators import core
from brinflation.estimators.core.bootstrap import Resampler
from brinflation.estimators.core.outlier import regression_with_ar_errors
from brinflation.estimators.core.trends import level_coefs
from brinflation.estimators.responses import run_forward
from brinflation.papers import trompieri_castelar_linhares as paper

DANISH = danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]].reset_index(drop=True)
CASES = ["none", "restricted_constant", "constant", "restricted_trend"]


def pair(nobs, seed=0):
    """``lead`` is a random walk, and ``follower`` closes half its gap to it at each date."""
    noise = np.random.default_rng(seed).standard_normal((2, nobs))
    lead = noise[0].cumsum()
    follower = lfilter([1], [1, -0.5], 0.5 * np.r_[0, lead[:-1]] + noise[1])
    dates = pd.period_range("1950Q1", periods=nobs, freq="Q")
    return pd.DataFrame({"lead": lead, "follower": follower}, dates)


Y = pair(121)
STEP = pd.DataFrame({"blip": np.arange(121) == 30, "step": np.arange(121) >= 70}, Y.index) * 1.0


@given(st.sampled_from([2, 3, 4, 12]), st.integers(1, 2), st.integers(0, 99))
def test_seasonal_forecasts_equal_statsmodels(seasons, lags, seed):
    y = pair(101, seed).to_numpy() + np.sin(np.arange(101) % seasons)[:, None]
    theirs = VECM(y, k_ar_diff=lags, coint_rank=1, deterministic="co", seasons=seasons).fit()
    ours = bi.CommonTrends(y, 1, lags, seasons=seasons).fit()
    assert ours.llf == pytest.approx(theirs.llf)
    np.testing.assert_allclose(ours.forecast(15), theirs.predict(15), atol=1e-6)


@given(
    st.sampled_from(CASES),
    st.sampled_from(["default", "paper"]),
    st.integers(0, 2),
    st.lists(st.floats(-9, 9), min_size=8, max_size=8),
)
def test_a_seasonal_pattern_leaves_the_permanent_part_alone(case, convention, lags, numbers):
    pattern = np.reshape(numbers, (4, 2))
    seasonal = Y + (pattern - pattern.mean(axis=0))[np.arange(len(Y)) % 4]
    plain, moved = (
        bi.CommonTrends(y, 1, lags, case, seasons=4, convention=convention).fit().permanent
        for y in (Y, seasonal)
    )
    np.testing.assert_allclose(moved, plain, atol=1e-7)


@given(st.sampled_from(CASES), st.integers(0, 2), st.sampled_from([[], ["step"]]))
def test_the_permanent_part_is_a_far_years_mean_forecast_less_growth(case, lags, held):
    fit = bi.CommonTrends(Y, 1, lags, case, STEP, seasons=4, held=held).fit()
    far = fit.forecast(404).to_numpy()
    growth = (far[-1] - far[-5]) / 4
    np.testing.assert_allclose(fit.permanent.iloc[-1], far[-4:].mean(0) - 402.5 * growth, atol=1e-6)


def test_holding_a_step_changes_the_permanent_part_only_while_it_is_on():
    ending, held = (bi.CommonTrends(Y, 1, exog=STEP, held=h).fit() for h in ((), "step"))
    moved = (held.permanent - ending.permanent).abs().max(axis=1) > 1e-9
    assert moved.equals(STEP["step"][moved.index] == 1)
    assert "held=['step']" in ending.flags()[0]
    assert not held.flags()


def test_future_dummies_equal_statsmodels_and_are_matched_by_name_and_date():
    fit = bi.CommonTrends(Y, 1, 1, exog=STEP).fit()
    dates = pd.period_range(Y.index[-1] + 1, periods=3)
    future = pd.DataFrame({"blip": [0, 1, 0], "step": [1, 1, 0]}, dates)
    theirs = VECM(Y.to_numpy(), STEP.to_numpy(), k_ar_diff=1, deterministic="co").fit()
    expected = theirs.predict(3, exog_fc=future.to_numpy())
    for exog in (future, future.to_numpy(), pd.concat([STEP, future]).iloc[:, ::-1]):
        np.testing.assert_allclose(fit.forecast(3, exog=exog), expected)
    held = bi.CommonTrends(Y, 1, 1, exog=STEP, held="step").fit()
    np.testing.assert_allclose(held.forecast(2, exog=future["blip"]), expected[:2])


def test_seasonal_dummies_of_the_users_own_are_flagged():
    quarters = pd.get_dummies(pd.Series(Y.index.quarter, Y.index), drop_first=True, dtype=float)
    assert "seasons=4" in bi.CommonTrends(Y, 1, exog=quarters).fit().flags()[0]
    assert not bi.rank_test(Y, exog=quarters).flags()


def test_with_ten_variables_the_asymptotic_test_warns_and_the_bootstrap_keeps_its_size():
    rejections = []
    for seed in range(60):
        walks = np.random.default_rng(seed).standard_normal((200, 10)).cumsum(axis=0)
        tests = [
            bi.rank_test(walks, calibration=how, replications=19, seed=seed)
            for how in ("asymptotic", "bootstrap")
        ]
        rejections.append([test.pvalue[0] <= 0.05 for test in tests])
    asymptotic, bootstrap = np.mean(rejections, axis=0)
    assert asymptotic > 0.35 and bootstrap < 0.12
    assert "bootstrap" in tests[0].flags()[0]


def test_in_a_long_sample_the_bootstrap_finds_the_tabulated_values_and_the_rank():
    y = pair(1000)
    plain, simulated = (
        bi.rank_test(y, 0, "restricted_trend", calibration=how)
        for how in ("asymptotic", "bootstrap")
    )
    np.testing.assert_allclose(simulated.table["95%"], plain.table["95%"], rtol=0.06)
    assert simulated.rank == 1
    # The data count as one more draw, so that no p-value is zero.
    assert simulated.pvalue[0] == pytest.approx(1 / 1_000)
    assert not plain.flags()


def test_a_step_dummy_is_flagged_and_the_bootstrap_allows_for_it():
    assert "'step'" in bi.rank_test(Y, exog=STEP).flags()[0]
    assert not bi.rank_test(Y, exog=STEP["blip"]).flags()
    pvalues = [
        bi.rank_test(pair(121, seed), 0, "constant", STEP, "bootstrap", replications=99).pvalue[1]
        for seed in range(200)
    ]
    assert 0.015 < np.mean(np.array(pvalues) <= 0.05) < 0.1


def test_weak_exogeneity_in_the_danish_data_is_johansen_and_juselius():
    fit = bi.CommonTrends(DANISH, 1, 1, "restricted_constant", seasons=4).fit()
    test = fit.weak_exogeneity(["lry", "ibo", "ide"])
    assert test.stat.item() == pytest.approx(6.66, abs=0.005)
    assert test.pvalue.item() == pytest.approx(stats.chi2.sf(6.66, 3), abs=1e-3)


def two_relations():
    data = DANISH[["lrm", "ibo", "lry", "ide"]]
    return bi.CommonTrends(data, 2, 0, restrictions=[["lrm", "lry"], ["ibo", "ide"]]).fit()


def test_weak_exogeneity_under_restrictions_is_a_direct_maximum():
    fit = two_relations()
    changes, levels = (
        v - v.mean(axis=0) for v in (np.diff(DANISH, axis=0), DANISH[:-1].to_numpy())
    )

    def log_det(free):
        beta = np.array([[1, free[0], 0, 0], [0, 0, 1, free[1]]]).T
        alpha = np.insert(free[2:].reshape(3, 2), 1, 0, axis=0)
        return np.linalg.slogdet(np.cov((changes - levels @ beta @ alpha.T).T, bias=True))[1]

    start = np.r_[
        fit.beta.iloc[2, 0],
        fit.beta.iloc[3, 1],
        fit.alpha.loc[["lrm", "ibo", "ide"]].to_numpy().ravel(),
    ]
    ratio = fit.nobs * (optimize.minimize(log_det, start).fun - np.linalg.slogdet(fit.sigma)[1])
    tests = fit.weak_exogeneity()
    assert tests.stat["lry"] == pytest.approx(ratio, abs=1e-3)
    assert tests["lry"] == pytest.approx(stats.chi2.sf(ratio, 2), abs=1e-3)


def test_restricted_relations_reach_the_higher_of_two_peaks():
    # The start nearest to the unrestricted relations climbs to (-2.25, -2.75), whose ratio is 15.9.
    fit = two_relations()
    assert [fit.beta.iloc[2, 0], fit.beta.iloc[3, 1]] == pytest.approx([-0.98, -0.91], abs=0.01)
    assert fit.lr_stat == pytest.approx(12.19, abs=0.01)


def test_weak_exogeneity_tells_the_leader_from_the_follower():
    tests = pd.DataFrame(
        [bi.CommonTrends(pair(200, seed), 1, 0).fit().weak_exogeneity() for seed in range(200)]
    )
    assert 0.02 < (tests["lead"] < 0.05).mean() < 0.1
    assert (tests["follower"] < 0.001).all()


@pytest.mark.parametrize("lags", [1, 3])
def test_the_outlier_tests_first_step_is_statsmodels_exact_likelihood(lags):
    x, noise = np.random.default_rng(0).standard_normal((2, 40))
    y = 2 * x + lfilter([1], [1, -0.7], noise)
    theirs = ARIMA(y, x, order=(lags, 0, 0), trend="n").fit().params
    ours = np.concatenate(regression_with_ar_errors(np.c_[x, y], lags))
    np.testing.assert_allclose(ours, theirs[:-1], atol=2e-4)


def test_the_outlier_test_gives_jmultis_printed_value():
    inflation = bi.to_quarterly(bi.load("ipca")["1994-07":"2007"], "compound")
    test = core.unit_root_with_impulse(inflation, "2002Q4", lags=2, replications=1)
    assert round(test.stat, 4) == -0.8241


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: bi.CommonTrends(Y, seasons=1), "at least 2"),
        (lambda fit: bi.CommonTrends(Y, exog=STEP, held="stpe"), "Did you mean 'step'"),
        (lambda fit: bi.rank_test(Y, calibration="boot"), "Did you mean 'bootstrap'"),
        (lambda fit: fit.forecast(2, exog=STEP), "every date from"),
        (lambda fit: fit.forecast(2, exog=np.ones((3, 2))), "lengths differ"),
        (lambda fit: fit.forecast(2, exog=np.ones(2)), "2 columns"),
        (lambda fit: bi.CommonTrends(Y).fit().forecast(1, exog=[1]), "no dummies"),
        (lambda fit: fit.weak_exogeneity(["lead", "follower"]), "must adjust"),
        (lambda fit: bi.CommonTrends(Y, 0).fit().weak_exogeneity(), "no relation"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(bi.InputError, match=message):
        call(bi.CommonTrends(Y, 1, exog=STEP).fit())


def covered(truth, fit, level):
    bands = fit.responses(len(truth) - 1, bands=level, replications=200, n_jobs=1)
    return ((bands.lower <= truth) & (truth <= bands.upper)).to_numpy()


def test_the_bands_hold_a_known_response_as_often_as_they_say_in_a_long_sample():
    truth = np.c_[np.ones(5), 1 - 0.5 ** np.arange(5)]
    fits = (bi.CommonTrends(pair(400, seed), 1, 0).fit() for seed in range(200))
    assert np.mean([covered(truth, fit, 0.9) for fit in fits]) == pytest.approx(0.9, abs=0.04)


def test_at_the_papers_size_95_percent_bands_hold_each_response_three_times_in_four():
    data = paper.variables(**paper.MONTHS)[: paper.LAST]
    fit, rng = paper.model(data).fit(), np.random.default_rng(0)
    true, system = fit._standardised, fit.system
    pushes, truth, hits = Resampler.of(true, system).pushes, fit.responses(12).table, []
    for _ in range(150):
        errors = rng.standard_normal(pushes.shape) @ true.root.T
        levels = run_forward(level_coefs(true), system.x[:3], pushes + errors) @ system.loading.T
        refit = paper.model(pd.DataFrame(levels, data.index, data.columns)).fit()
        hits.append(covered(truth, refit, 0.95))
    assert np.mean(hits) == pytest.approx(0.75, abs=0.05)
    # Plain percentiles hold inflation's response to the nominal shock one time in four.
    assert np.mean(hits, axis=(0, 1)).min() > 0.6


def test_standard_errors_gathered_block_by_block_are_those_of_all_the_refits():
    noise = np.random.default_rng(0).standard_normal((80, 3))
    fit = bi.CommonTrends(noise[:, :1].cumsum(axis=0) + noise[:, 1:], rank=1).fit()
    refits = fit._refits(4, 530, 0, None)
    np.testing.assert_allclose(refits.standard_errors()[1], refits.responses().std(axis=0, ddof=1))


@pytest.mark.parametrize("frequency", ["Q", "M"])
def test_season_1_starts_the_year_wherever_the_sample_starts(frequency):
    y, seasons = pair(240), {"Q": 4, "M": 12}[frequency]
    y.index = pd.period_range("1950", periods=240, freq=frequency)
    y["follower"] += 10.0 * (y.index.month == y.index.month[0]).cumsum()
    y["lead"] += 10.0 * (y.index.month == y.index.month[0]).cumsum()
    for skipped in (0, 1, 3):
        for data in (y[skipped:], y[skipped:].to_timestamp()):
            fit = bi.CommonTrends(data, 1, 0, seasons=seasons).fit()
            assert fit.params["lead", "season 1"] == pytest.approx(10, abs=1)
            assert fit.params["lead", "season 2"] == pytest.approx(0, abs=1)
            assert not fit.flags()


def test_seasons_that_are_not_the_calendars_are_flagged():
    monthly = Y.set_axis(pd.period_range("1950", periods=len(Y), freq="M"))
    for result in (bi.CommonTrends(monthly, 1, seasons=4).fit(), bi.rank_test(monthly, seasons=4)):
        assert "Pass seasons=12" in result.flags()[0]
    assert not bi.rank_test(Y.to_numpy(), seasons=12).flags()


def test_the_warning_of_a_short_sample_is_reinsel_and_ahns():
    # Scaled by (T - n k) / T, for k lags in levels, the trace has its limiting distribution.
    test = bi.rank_test(DANISH, 2)
    critical = test.table.loc[0, ["90%", "95%", "99%"]].to_numpy(float)
    shape, scale = optimize.fsolve(
        lambda p: stats.gamma.ppf([0.9, 0.99], p[0], scale=p[1]) - critical[[0, 2]], [20, 2]
    )
    size = stats.gamma.sf(critical[1] * (52 - 4 * 3) / 52, shape, scale=scale)
    assert f"reject a true rank {size:.0%} of the time" in test.flags()[0]


def test_a_series_of_tests_is_still_a_series():
    tests = bi.CommonTrends(Y, 1).fit().weak_exogeneity()
    assert (tests > 0.05).to_dict() == {"lead": True, "follower": False}
    assert tests.round(2).to_frame().shape == pd.concat([tests], axis=1).shape == (2, 1)
    assert tests.flags.allows_duplicate_labels
    tests.flags.allows_duplicate_labels = False
    again = pickle.loads(pickle.dumps(tests))
    assert not again.flags.allows_duplicate_labels
    assert again.stat.equals(tests.stat) and again.flags() == []
    again["lead"] = np.nan
    assert again.flags() == ["Collinear regressors leave no test of: lead."]
