import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats
from scipy.signal import lfilter
from statsmodels.api import OLS
from statsmodels.datasets import danish_data
from statsmodels.tsa.coint_tables import c_sjt
from statsmodels.tsa.stattools import adfuller
from statsmodels.tsa.vector_ar.vecm import VECM

import brinflation as bi
from brinflation.estimators import core
from brinflation.estimators.core import kernels

CASES = {
    "none": "n",
    "restricted_constant": "ci",
    "constant": "co",
    "restricted_trend": "coli",
    "trend": "colo",
}
DANISH = danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]].reset_index(drop=True)
SEASONS = np.eye(4)[np.arange(len(DANISH)) % 4, :3] - 0.25
LOADINGS = np.array([[1, 0], [0.5, 1], [2, 0], [1, 2]])


def economy(nobs, seed=0):
    noise = np.random.default_rng(seed).standard_normal((nobs, 6))
    cycles = lfilter([0.3], [1, -0.5], noise[:, 2:], axis=0)
    return pd.DataFrame(noise[:, :2].cumsum(axis=0) @ LOADINGS.T + cycles, columns=list("abcd"))


def test_the_danish_money_demand_equals_urca_and_gretl():
    def fit(h=None):
        return bi.CommonTrends(DANISH, 1, 1, "restricted_constant", SEASONS, restrictions=h).fit()

    trace = core.rank_test(DANISH, 1, "restricted_constant", SEASONS).table["trace"]
    np.testing.assert_allclose(trace, [49.144, 19.057, 8.695, 2.352], atol=6e-4)
    np.testing.assert_allclose(
        fit().beta.iloc[:, 0], [1, -1.03295, 5.20692, -4.21588, -6.05993], atol=1e-5
    )
    unit = np.c_[[1, -1, 0, 0, 0], np.eye(5)[:, 2:]]
    both = np.c_[unit[:, 0], [0, 0, 1, -1, 0], unit[:, 3]]
    assert (fit(unit).lr_stat, fit(unit).lr_df) == (pytest.approx(0.04317, abs=1e-5), 1)
    assert (fit([both]).lr_stat, fit([both]).lr_df) == (pytest.approx(0.92879, abs=1e-5), 2)


@given(st.sampled_from(list(CASES)), st.integers(0, 2), st.integers(1, 3), st.integers(0, 99))
def test_estimates_equal_statsmodels(case, lags, rank, seed):
    y = economy(90, seed).to_numpy()
    ours = bi.CommonTrends(y, rank, lags, case).fit()
    if lags:
        theirs = VECM(y, k_ar_diff=lags, coint_rank=rank, deterministic=CASES[case]).fit()
        np.testing.assert_allclose(ours.sigma, theirs.sigma_u, atol=1e-7)
        np.testing.assert_allclose(ours.beta[:4], theirs.beta, rtol=1e-5, atol=1e-7)
        # With several relations statsmodels lays the same errors out in another order.
        errors = [np.sort(np.ravel(se)) for se in (ours.beta_se, theirs.stderr_coint)]
        np.testing.assert_allclose(*errors, rtol=1e-4, atol=1e-7)
    c, impact = ours.long_run_multiplier.to_numpy(), ours.long_run_impact.to_numpy()
    np.testing.assert_allclose(impact @ impact.T, c @ ours.sigma.to_numpy() @ c.T, atol=1e-7)
    np.testing.assert_allclose(ours.shocks.T @ ours.shocks / ours.nobs, np.eye(4 - rank), atol=1e-7)


@pytest.mark.parametrize("case", CASES)
def test_the_short_run_and_the_forecasts_equal_statsmodels(case):
    y, dummy = economy(90) + 7, np.eye(90)[:, [40]]
    ours = bi.CommonTrends(y, 2, 2, case, dummy).fit()
    theirs = VECM(y.to_numpy(), dummy, k_ar_diff=2, coint_rank=2, deterministic=CASES[case]).fit()
    assert ours.llf == pytest.approx(theirs.llf)
    np.testing.assert_allclose(ours.resid, theirs.resid, atol=1e-6)
    np.testing.assert_allclose(ours.short_run[2], theirs.gamma[:, 4:], atol=1e-6)
    np.testing.assert_allclose(
        ours.forecast(5), theirs.predict(5, exog_fc=np.zeros((5, 1))), atol=1e-6
    )
    estimates, errors = ours.params["b"], ours.bse["b"]
    np.testing.assert_allclose(estimates[:10], np.r_[theirs.alpha[1], theirs.gamma[1]], atol=1e-6)
    np.testing.assert_allclose(
        errors[:10], np.r_[theirs.stderr_alpha[1], theirs.stderr_gamma[1]], rtol=1e-4
    )
    assert estimates["exog1"] == pytest.approx(theirs.exog_coefs[1, 0])
    if case == "constant":
        assert estimates["constant"] == pytest.approx(theirs.const[1, 0])
    assert ours.params["relation 2"]["c"] == ours.beta.loc["c", "relation 2"]


def test_responses_and_variance_shares_have_statsmodels_horizons():
    ours = bi.CommonTrends(economy(90), 2, 2).fit()
    theirs = VECM(economy(90).to_numpy(), k_ar_diff=2, coint_rank=2, deterministic="co").fit()
    # A shock's impact is its covariance with the residuals.
    impact = ours.resid.to_numpy().T @ ours.shocks.to_numpy() / ours.nobs
    paths = theirs.ma_rep(5) @ impact
    np.testing.assert_allclose(ours.responses(5).table, paths.reshape(6, 8), atol=1e-7)
    np.testing.assert_allclose(ours.irf(5).loc[3], paths[3], atol=1e-7)
    variances = (theirs.orth_ma_rep(5) ** 2).sum(axis=2)
    for steps in (1, 4):
        shares = (paths[:steps] ** 2).sum(axis=0) / variances[:steps].sum(axis=0)[:, None]
        expected = np.c_[shares, shares.sum(axis=1), 1 - shares.sum(axis=1)]
        np.testing.assert_allclose(ours.fevd(5).loc[steps], expected, atol=1e-7)
    roots = np.sort(
        np.abs(np.linalg.eigvals(np.vstack([np.hstack(theirs.var_rep), np.eye(8, 12)])))
    )
    assert ours.largest_root == pytest.approx(roots[-3])


def test_the_bands_are_as_wide_as_the_bootstrap_errors():
    fit = bi.CommonTrends(economy(400)).fit()
    bands, errors = fit.responses(3, bands=0.6827), fit.bootstrap(3)
    widths = (bands.upper - bands.lower).to_numpy().ravel()
    assert np.median(widths / 2 / errors.irf.to_numpy().ravel()) == pytest.approx(1, abs=0.05)


def test_the_papers_permanent_part_moves_with_the_permanent_shocks_from_its_anchor():
    y = economy(90) + 7
    fit = bi.CommonTrends(y, convention="paper").fit()
    np.testing.assert_allclose(fit.permanent.iloc[0], y.iloc[2])
    default = bi.CommonTrends(y).fit().permanent
    np.testing.assert_allclose(fit.permanent.diff()[1:], default.diff()[1:], atol=1e-9)


def test_restrictions_mean_the_same_in_every_form():
    def fit(restrictions):
        return bi.CommonTrends(economy(90)[["a", "b", "c"]], 1, restrictions=restrictions).fit()

    by_name = fit([["c", "a"]])
    labelled = pd.DataFrame({"first": {"c": 1, "b": 0, "a": 0}, "second": {"c": 0, "b": 0, "a": 1}})
    for other in (fit(labelled), fit([labelled]), fit([[[0, 1], [0, 0], [1, 0]]])):
        pd.testing.assert_frame_equal(other.beta, by_name.beta, atol=1e-7)
    assert by_name.lr_stat == pytest.approx(2 * (fit(None).llf - by_name.llf))
    assert by_name.lr_pvalue == pytest.approx(stats.chi2.sf(by_name.lr_stat, 1))


def test_the_switching_algorithm_reaches_the_maximum():
    def llf(restrictions):
        return bi.CommonTrends(economy(90), restrictions=restrictions).fit().llf

    def loss(free):
        return -llf([[free[0], 0, 1, 0], [0, free[1], 0, 1]])

    best = optimize.minimize(loss, [-2, -2], method="Nelder-Mead", options={"fatol": 1e-9})
    assert llf([["c", "a"], ["d", "b"]]) == pytest.approx(-best.fun, abs=1e-6)


def test_a_variable_restricted_to_be_stationary_has_no_permanent_share():
    y = economy(200)[["a", "c"]].assign(c=lambda y: y.c - 2 * y.a)
    shares = bi.CommonTrends(y, restrictions=[["c"]]).fit().fevd().loc[np.inf, "permanent"]
    assert shares.tolist() == [1, 0]


@given(st.integers(1, 6), st.integers(1, 6), st.integers(0, 99))
def test_the_compiled_decompositions_equal_lapacks(height, width, seed):
    matrices = np.random.default_rng(seed).standard_normal((3, height, width))
    count = min(height, width)
    ours, theirs = kernels.leading_directions(matrices, count), np.linalg.svd(matrices)[0]
    np.testing.assert_allclose(np.abs(ours), np.abs(theirs[..., :count]), atol=1e-9)
    q, r = kernels.qr(matrices[..., :count])
    np.testing.assert_allclose(np.abs(r), np.abs(np.linalg.qr(matrices[..., :count])[1]), atol=1e-9)
    np.testing.assert_allclose(
        kernels.solve_upper(r, q.swapaxes(1, 2)), np.linalg.pinv(matrices[..., :count]), atol=1e-7
    )


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("lags", [0, 2])
def test_the_permanent_part_is_the_limit_of_the_forecast(case, lags):
    fit = bi.CommonTrends(economy(200), 2, lags, case).fit()
    far = fit.forecast(400).to_numpy()[200:]
    np.testing.assert_allclose(
        np.polyfit(np.arange(201, 401), far, 2)[-1], fit.permanent.iloc[-1], atol=1e-6
    )
    np.testing.assert_allclose(fit.irf(300).loc[300], fit.long_run_impact, atol=1e-8)


@pytest.mark.parametrize(("case", "order"), [("none", -1), ("constant", 0), ("trend", 1)])
def test_critical_values_agree_with_mackinnons_tables(case, order):
    ours = core.rank_test(economy(99), 1, case).table["95%"]
    np.testing.assert_allclose(ours, [c_sjt(m, order)[1] for m in (4, 3, 2, 1)], rtol=0.02)


def test_a_restricted_constant_test_has_its_size():
    walks = np.random.default_rng(0).standard_normal((300, 300, 2)).cumsum(axis=1)
    pvalues = [core.rank_test(y, 0, "restricted_constant").table["p-value"][0] for y in walks]
    assert stats.kstest(pvalues, "uniform").pvalue > 0.01


def test_a_known_economy_is_recovered_with_honest_bootstrap_errors():
    def fit(seed):
        return bi.CommonTrends(economy(400, seed), restrictions=[["c", "a"], ["d", "b"]]).fit()

    impacts = np.array([fit(seed).long_run_impact for seed in range(60)])
    np.testing.assert_allclose(impacts.mean(axis=0), LOADINGS, atol=0.07)
    np.testing.assert_allclose(
        fit(0).bootstrap(replications=200).long_run_impact,
        impacts.std(axis=0),
        rtol=0.35,
        atol=1e-9,
    )
    assert fit(0).fevd(400).loc[(400, "d"), "trend 2"] == pytest.approx(
        fit(0).fevd().loc[(np.inf, "d"), "trend 2"], abs=0.01
    )


def test_an_explosive_root_is_flagged():
    y = economy(120)[["a", "b"]] + np.outer(1.08 ** np.arange(120), [1, 0])
    assert "explosive" in repr(bi.CommonTrends(y, 1, 1).fit())


@pytest.mark.parametrize(
    ("trend", "terms"), [(True, "ct"), (False, "c"), ("n", "n"), ("ctt", "ctt")]
)
def test_adf_equals_statsmodels_with_its_choice_of_lags(trend, terms):
    y = 5 + lfilter([1], [1, -0.3, -0.4], np.random.default_rng(0).standard_normal(200)).cumsum()
    ours = core.adf(y, trend=trend, criterion="sic")
    # Newer versions of statsmodels announce a change in what this returns.
    with warnings.catch_warnings(action="ignore", category=FutureWarning):
        stat, pvalue, lags, nobs, critical, _ = adfuller(y, 14, terms, "bic")
    assert (ours.stat, ours.lags, ours.nobs) == (pytest.approx(stat), lags, nobs)
    assert (ours.pvalue, ours.critical_value) == pytest.approx((pvalue, critical["5%"]), abs=0.01)


@pytest.mark.parametrize("y", [np.arange(50.0), np.tile([1.0, 4], 25), np.sin(np.arange(50))])
def test_a_series_without_shocks_is_refused_by_the_unit_root_tests(y):
    for test in (core.adf, lambda y: core.unit_root_with_impulse(y, 20)):
        with pytest.raises(bi.InputError, match="exact rule"):
            test(y)


def test_the_impulse_test_rejects_a_stationary_series_only():
    y = economy(200)["a"]
    levels, changes = (
        core.unit_root_with_impulse(x, 99, replications=99) for x in (y, y.diff()[1:])
    )
    assert changes.pvalue == 0.01 < 0.05 < levels.pvalue


def test_the_impulse_test_ignores_its_outlier_and_has_the_published_critical_value():
    y = economy(300)["a"]
    clean = core.unit_root_with_impulse(y, 150, lags=1, replications=3000)
    spoiled = core.unit_root_with_impulse(y + 500 * (y.index == 150), 150, lags=1, replications=9)
    assert spoiled.stat == pytest.approx(clean.stat, abs=0.01)
    assert clean.critical_value == pytest.approx(-3.03, abs=0.1)
    assert core.adf(y).pvalue > 0.05 > core.adf(y.diff().dropna()).pvalue


def test_the_conditions_pass_a_true_trend_and_fail_a_lagging_average():
    noise = np.random.default_rng(1).standard_normal((2, 300))
    trend = pd.Series(noise[0].cumsum())
    inflation = trend + noise[1]
    assert (core.core_conditions(inflation, trend) < 0.05).tolist() == [
        True,
        False,
        True,
        False,
        False,
    ]
    assert core.core_conditions(inflation, inflation.ewm(span=6).mean() + 1)["zero mean"] < 0.01


def test_the_conditions_are_the_papers_regressions():
    noise = np.random.default_rng(1).standard_normal((2, 120))
    trend = pd.Series(noise[0].cumsum())
    inflation = trend + noise[1]
    x = pd.DataFrame(
        {"one": 1, "gap": inflation - trend, "pi": inflation.diff(), "core": trend.diff()}
    )
    now, past = x[2:], x.shift(1)[2:]
    tests = core.core_conditions(inflation, trend, max_lags=1)
    assert tests["no attraction"] == pytest.approx(OLS(now.pi, past).fit().pvalues["gap"])
    assert tests["weak exogeneity"] == pytest.approx(OLS(now.core, past).fit().pvalues["gap"])
    without_gap = OLS(now.core, past.drop(columns="gap")).fit()
    assert tests["strong exogeneity"] == pytest.approx(without_gap.pvalues["pi"])
    smoothed = core.core_conditions(inflation, inflation.ewm(alpha=0.2, adjust=False).mean())
    assert np.isnan(smoothed["no attraction"])
    assert "no attraction" in smoothed.flags()[0]


def test_overlapping_diebold_mariano_has_bartletts_weights():
    a, b = np.random.default_rng(0).standard_normal((2, 40))
    loss = a**2 - b**2
    gaps = loss - loss.mean()
    total = gaps @ gaps + 2 * (2 / 3 * gaps[1:] @ gaps[:-1] + 1 / 3 * gaps[2:] @ gaps[:-2])
    assert core.diebold_mariano(a, b, 2).stat == pytest.approx(
        loss.mean() / np.sqrt(total / 40 / 39)
    )


def test_one_step_diebold_mariano_is_a_paired_t_test():
    a, b = np.random.default_rng(0).standard_normal((2, 40))
    assert core.diebold_mariano(a, b).tolist() == pytest.approx(list(stats.ttest_rel(a**2, b**2)))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (economy(60), {"rank": 4}, "at most 3"),
        (economy(15), {}, "too few"),
        (economy(60).drop(7), {}, "gap"),
        (economy(60).assign(e=lambda y: y.a + y.b), {}, "collinear columns: a, b, e"),
        (economy(60), {"restrictions": [["a", "b"], ["a", "b"]]}, "does not identify"),
        (economy(60), {"restrictions": [["a", "b"], ["c", "d"]]}, "Reorder"),
    ],
)
def test_bad_input_is_refused(data, options, message):
    with pytest.raises(bi.InputError, match=message):
        bi.CommonTrends(data, **options).fit()
