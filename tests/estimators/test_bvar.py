import mpmath
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.signal import lfilter
from statsmodels.tsa.api import VAR, AutoReg
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

import brinflation as bi
from brinflation.estimators.bvar import ldl

NOISE = np.random.default_rng(0).standard_normal((300, 2))
A = lfilter([1], [1, -0.6], NOISE[:, 0])
DATA = pd.DataFrame({"a": A, "interest": 3 + 0.5 * np.r_[0, A[:-1]] + NOISE.sum(axis=1)})


def state_space(y, x):
    """The second equation of two variables with two lags, written out in full."""
    move = np.eye(6)
    move[0, 1] = 1
    variances = np.array([x[1], x[2], x[3], x[3] / 2 ** x[5], x[4], x[4] / 2 ** x[5]])
    drift = np.r_[x[6], x[7], x[8] * variances[2:4], x[9] * variances[4:]]
    design = np.c_[
        np.ones(len(y) - 2), np.zeros(len(y) - 2), y[1:-1, 0], y[:-2, 0], y[1:-1, 1], y[:-2, 1]
    ]
    return move, np.diag(variances), np.diag(drift), design, x[0] * np.eye(6)[4]


@given(st.lists(st.floats(0.001, 3), min_size=10, max_size=10))
def test_filter_and_smoother_equal_statsmodels(x):
    y = DATA.to_numpy()[:50]
    move, start, drift, design, mean = state_space(y, x)
    peer = KalmanSmoother(
        1, 6, transition=move, selection=np.eye(6), state_cov=drift, obs_cov=[[1]]
    )
    peer.bind(y[2:, 1].copy())
    peer["design"] = design.T[None]
    peer.initialize_known(mean, move @ start @ move.T + drift)
    theirs, ours = (
        peer.smooth(),
        bi.DriftingVAR(DATA[:50], 2).filter("interest", bi.DriftPrior.from_vector(x)),
    )
    assert ours.llf == pytest.approx(theirs.llf_obs.sum())
    np.testing.assert_allclose(ours.errors, theirs.forecasts_error[0], atol=1e-7)
    np.testing.assert_allclose(ours.filtered, theirs.filtered_state.T, atol=1e-7)
    np.testing.assert_allclose(ours.smoothed, theirs.smoothed_state.T, atol=1e-6)


def test_extreme_variances_agree_with_fifty_digit_arithmetic():
    x, y = [0.7, 1e5, 1e5, 1e5, 1e-10, 2, 1e-4, 1e-10, 1e-5, 0.5], 10 * DATA.to_numpy()[:80]
    ours = bi.DriftingVAR(y, 2).filter("data2", bi.DriftPrior.from_vector(x))
    with mpmath.workdps(50):
        move, cov, drift, design, mean = (
            mpmath.matrix(part.tolist()) for part in state_space(y, x)
        )
        for t, found in enumerate(ours.errors):
            mean, cov, z = move * mean, move * cov * move.T + drift, design[t, :]
            error, variance = y[t + 2, 1] - (z * mean)[0], (z * cov * z.T)[0] + 1
            mean, cov = mean + cov * z.T * error / variance, cov - cov * z.T * z * cov / variance
            assert found == pytest.approx(float(error), abs=1e-5)


def test_a_loose_fixed_prior_gives_the_classical_var():
    model = bi.DriftingVAR(DATA, 2)
    ours = model.at(dict.fromkeys(DATA, bi.DriftPrior(tightness=(1e5, 1e5))))
    theirs = VAR(DATA.to_numpy()).fit(2)
    np.testing.assert_allclose(
        ours.forecast(5), theirs.forecast(DATA.to_numpy()[-2:], 5), atol=1e-4
    )
    np.testing.assert_allclose(
        ours.errors[20:], model.rival_errors()["classical VAR"][20:], atol=1e-3
    )
    swap = np.linalg.cholesky(ours.sigma.to_numpy()[::-1, ::-1])[::-1, ::-1]
    expected, found = theirs.ma_rep(7) @ swap, ours.irf(8, order=["interest", "a"])
    np.testing.assert_allclose(found["a"], expected[:, 0].cumsum(axis=0), atol=1e-4)
    np.testing.assert_allclose(found["interest"], expected[:, 1], atol=1e-4)
    lower, upper = ours.irf_bands(2, replications=4000, level=0.6827)
    width = (
        (upper - lower).loc[2, ("a", "interest")] / 2 / ours.irf(1).loc[1, ("interest", "interest")]
    )
    assert width == pytest.approx(theirs.stderr[2, 0], rel=0.1)


def loose(data, lags):
    prior = bi.DriftPrior(tightness=(1e5,) * data.shape[1])
    return bi.DriftingVAR(data, lags, levels=data.columns).at(dict.fromkeys(data, prior))


def test_responses_at_a_date_are_those_of_a_var_fitted_up_to_it():
    fit = loose(DATA, 2)
    expected = VAR(DATA.to_numpy()[:61]).fit(2).ma_rep(4) @ np.linalg.cholesky(fit.sigma)
    for table in (fit.responses(4, date=60).table, fit.irf(5, date=60)):
        np.testing.assert_allclose(table, expected.reshape(5, 4), atol=1e-4)
    lower, upper = fit.irf_bands(2, date=60, level=0.01, replications=4000)
    np.testing.assert_allclose((lower + upper) / 2, expected[:2].reshape(2, 4), atol=0.02)


def test_a_loose_prior_has_the_estimates_and_errors_of_least_squares():
    fit, theirs = loose(DATA, 1), VAR(DATA.to_numpy()).fit(1)
    for equation, name in enumerate(DATA):
        np.testing.assert_allclose(
            fit.params[name].drop("slope"), theirs.params[:, equation], atol=1e-4
        )
        np.testing.assert_allclose(
            fit.bse[name].drop("slope"), theirs.stderr[:, equation], rtol=0.02
        )


def test_the_likelihood_is_that_of_the_scored_errors_at_their_best_variance():
    fit = loose(3 * DATA, 2)
    expected = 0
    for result in fit.filters.values():
        errors, spread = result.errors[8 - 2 :], np.sqrt(result.variances[8 - 2 :])
        expected += stats.norm.logpdf(
            errors, scale=spread * stats.norm.fit(errors / spread, floc=0)[1]
        ).sum()
    assert (fit.llf, fit.nobs) == (pytest.approx(expected), 292)


def test_a_random_walk_scores_one_and_a_line_is_extended():
    walk = bi.DriftPrior(own_lag_mean=1, level_variance=0, tightness=(0, 0))
    fit = bi.DriftingVAR(DATA, 2).at(dict.fromkeys(DATA, walk), start=100, end=199)
    np.testing.assert_allclose(fit.theil_u, 1)
    np.testing.assert_allclose(np.diag(fit.sigma), (DATA.diff()[100:200] ** 2).mean())
    line = bi.DriftPrior(slope_variance=1e5, tightness=(0,))
    fit = bi.DriftingVAR(pd.DataFrame({"y": 2.0 * np.arange(30)}), 1).at({"y": line})
    np.testing.assert_allclose(fit.forecast(3)["y"], [60, 62, 64], atol=1e-3)


def test_the_classical_rivals_are_least_squares_refitted_at_each_date():
    pegged = DATA.assign(interest=DATA["interest"].where(DATA.index >= 40, 3.0))
    rivals, y = bi.DriftingVAR(pegged, 2).rival_errors(), pegged.to_numpy()
    for t in (60, 299):
        together = VAR(y[:t]).fit(2).forecast(y[t - 2 : t], 1)[0]
        np.testing.assert_allclose(rivals["classical VAR"].loc[t], y[t] - together)
    alone = y[30, 0] - AutoReg(y[:30, 0], 2).fit().forecast(1)[0]
    # While the rate is pegged it adds nothing, and the VAR is the autoregression.
    assert rivals["classical univariate"].loc[30, "a"] == pytest.approx(alone)
    assert rivals["classical VAR"].loc[30, "a"] == pytest.approx(alone)
    assert rivals["classical VAR"].first_valid_index() == 8


def test_ldl_rebuilds_the_covariance_in_the_given_order():
    unit, variances = ldl(DATA.cov(), ["interest", "a"])
    assert unit.loc["interest"].tolist() == [1, 0]
    pd.testing.assert_frame_equal((unit * variances @ unit.T).iloc[::-1, ::-1], DATA.cov())


def test_an_ordering_of_three_gives_the_cholesky_factor_of_the_reordered_errors():
    data = DATA.assign(c=DATA["a"] + np.random.default_rng(1).standard_normal(300))
    fit, order = loose(data, 1), ["interest", "c", "a"]
    impact = fit.responses(0, order=order).table.loc[0].unstack().loc[order, order]
    np.testing.assert_allclose(impact, np.linalg.cholesky(fit.sigma.loc[order, order]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bi.DriftingVAR(DATA.drop(9), 2), "gap"),
        (lambda: bi.DriftingVAR(DATA.assign(c=1), 2), "constant"),
        (lambda: bi.DriftingVAR(DATA[:10], 6), "too few"),
        (lambda: bi.DriftingVAR(DATA, 2).filter("b", bi.DriftPrior()), "Unknown variable"),
        (lambda: bi.DriftingVAR(DATA, 2).fit(start=999), "not a date"),
        (
            lambda: bi.DriftingVAR(DATA.assign(a=A.clip(max=-9) + (DATA.index < 9)), 2).fit(
                start=20
            ),
            "constant",
        ),
        (lambda: loose(DATA.assign(interest=2 * A), 1).responses(), "collinear"),
        (lambda: loose(DATA, 1).responses(order=["a", "a"]), "once"),
        (lambda: bi.DriftingVAR(DATA, 2).fit(initial=bi.DriftPrior()), "dictionary"),
        (lambda: bi.DriftingVAR(DATA, 2).fit(initial={"a": bi.DriftPrior()}), "a tightness"),
        (lambda: bi.DriftPrior(level_drift=-1), "level_drift must be at least 0"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(bi.InputError, match=message):
        call()
