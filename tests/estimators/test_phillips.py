import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats
from scipy.signal import lfilter
from statsmodels.stats.sandwich_covariance import S_hac_simple

import brinflation as bi
from brinflation.estimators.phillips import (
    AndersonRubinTest,
    ConfidenceSet,
    kleibergen,
    linear_gmm,
    reduced_form,
)


def economy(nobs, seed=0, theta=0.6, omega=0.3):
    """The curve's stable solution when cost is an AR(2), with three lags as instruments."""
    forward, backward, slope = reduced_form(theta, omega).values()
    inertia = min(np.roots([forward, -1, backward]))
    b, k = forward / (1 - forward * inertia), slope / (1 - forward * inertia)
    noise = np.random.default_rng(seed).standard_normal((2, nobs))
    cost = lfilter([1], [1, -1.1, 0.4], noise[0])
    push = lfilter([1, -0.4 * b], [1], cost) * k / (1 - b * (1.1 - 0.4 * b))
    inflation = lfilter([1], [1, -inertia], push + 0.2 * noise[1])
    data = pd.DataFrame(
        {"p": inflation, "c": cost}, pd.period_range("1900-01", periods=nobs, freq="M")
    )
    return (
        data.p,
        data.c,
        pd.DataFrame({"p1": data.p.shift(1), "c1": data.c.shift(1), "c2": data.c.shift(2)}),
    )


P, C, Z = economy(200)
OPTIONS = [{}, {"hac_lags": None}, {"calibration": "simulated"}, {"calibration": "matched"}]


@given(st.integers(0, 999), st.integers(1, 6), st.integers(0, 8))
def test_the_statistics_equal_statsmodels_tests(seed, count, lags):
    rng = np.random.default_rng(seed)
    u, z = rng.standard_t(4, 60), rng.normal(1, 1, (60, count))
    robust = sm.OLS(u, z).fit(cov_type="HAC", cov_kwds={"maxlags": lags})
    wald = robust.wald_test(np.eye(count), use_f=False, scalar=True)
    ours = bi.anderson_rubin(1e6 * u, z * 10.0 ** np.arange(count), lags)
    assert (ours.stat, ours.pvalue) == pytest.approx((wald.statistic, wald.pvalue))
    f, classical = sm.OLS(u, z).fit().f_test(np.eye(count)), bi.anderson_rubin(u, z, None)
    assert (classical.stat, classical.pvalue) == pytest.approx((f.fvalue, f.pvalue))


@pytest.mark.parametrize("count", [4, 6, 18])
def test_simulated_calibration_has_its_size(count):
    def rejects(seed):
        rng = np.random.default_rng(10_000 + seed)
        u, z = (
            rng.standard_t(8, 162),
            lfilter([1], [1, -0.7], rng.normal(size=(162, count)), axis=0),
        )
        return (
            bi.anderson_rubin(u, z, calibration="simulated", replications=39, seed=seed).pvalue
            <= 0.05
        )

    assert 0.03 <= np.mean([rejects(seed) for seed in range(600)]) <= 0.08


@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.parametrize("survey", [None, 0.5 * P])
def test_the_surface_is_the_single_test_at_each_point(options, survey):
    fit = bi.HybridPhillipsCurve(P, C, Z, survey).fit(theta=[0.6, 0.9], omega=[0, 0.3], **options)
    forward, backward, slope = reduced_form(0.6, 0.3).values()
    u = (
        P
        - forward * (P.shift(-1) if survey is None else survey)
        - backward * P.shift(1)
        - slope * C
    )
    single = bi.anderson_rubin(u, Z, **options)
    assert (fit.pvalues.loc[0.6, 0.3], fit.nobs) == (pytest.approx(single.pvalue), single.nobs)


def test_both_estimators_find_a_known_economy():
    model = bi.HybridPhillipsCurve(*economy(6000))
    fit, gmm = model.fit(), model.gmm()
    assert (fit.theta, fit.omega) == pytest.approx((0.6, 0.3), abs=0.031)
    assert (0.6, 0.3) in fit.confidence_set
    assert (abs(gmm.params - [0.6, 0.3, *reduced_form(0.6, 0.3).values()]) < 3 * gmm.bse).all()


def test_linear_gmm_and_its_first_stage_equal_the_textbook_forms():
    x = pd.DataFrame({"next": P.shift(-1), "last": P.shift(1), "cost": C})
    fit, rows = linear_gmm(P, x, Z), slice(2, -1)
    np.testing.assert_allclose(
        fit.params, np.linalg.solve(Z[rows].T @ x[rows], Z[rows].T @ P[rows])
    )
    assert fit.first_stage["cost"] == pytest.approx(
        sm.OLS(C[rows], Z[rows]).fit().f_test("c1=0,c2=0").fvalue
    )
    assert fit.first_stage["jointly"] <= fit.first_stage.iloc[:2].min()
    ols = sm.OLS(P, C).fit(cov_type="HAC", cov_kwds={"maxlags": 4})
    assert linear_gmm(P, C, C).bse.item() == pytest.approx(ols.bse.item())


@given(st.floats(0.1, 0.95), st.floats(0, 0.95), st.floats(0.5, 1))
def test_the_reduced_form_solves_the_price_setting_equations(theta, omega, beta):
    # Any path of inflation will do. Aragón and Medeiros' (1), (2) and (4) give the price that
    # forward-looking firms must have set, and their (3) the cost that makes them set it.
    p = np.random.default_rng(0).standard_normal(6).cumsum()
    inflation = np.r_[np.nan, np.diff(p)]
    new = (p - theta * np.roll(p, 1)) / (1 - theta)
    forward = (new - omega * np.roll(new + inflation, 1)) / (1 - omega)
    cost = (forward[3] - theta * beta * forward[4]) / (1 - theta * beta) - p[3]
    weights = list(reduced_form(theta, omega, beta).values())
    assert np.dot(weights, [inflation[4], inflation[2], cost]) == pytest.approx(inflation[3])


@pytest.mark.parametrize("level", [0.5, 0.95])
def test_the_set_holds_the_points_that_the_test_accepts_at_its_level(level):
    fit = bi.HybridPhillipsCurve(P, C, Z).fit(level=level, theta=np.linspace(0.4, 0.8, 41))
    limit = stats.chi2.ppf(level, 3)
    near_the_edge = (fit.pvalues.stack() - (1 - level)).abs().nsmallest(30).index
    for theta, omega in near_the_edge:
        forward, backward, slope = reduced_form(theta, omega).values()
        u = P - forward * P.shift(-1) - backward * P.shift(1) - slope * C
        assert ((theta, omega) in fit.confidence_set) == (bi.anderson_rubin(u, Z).stat < limit)
    assert fit.conf_int(1 - level).equals(fit.intervals)
    at_the_estimate = bi.anderson_rubin(fit.resid, Z)
    assert (fit.stat, fit.pvalue) == pytest.approx((at_the_estimate.stat, at_the_estimate.pvalue))


def test_a_pvalue_equal_to_the_size_rejects():
    fit = bi.HybridPhillipsCurve(P, C, Z).fit(level=0.9, calibration="simulated", replications=9)
    assert fit.confidence_set.accepted.equals(fit.pvalues > 0.15)


def test_the_set_covers_a_known_truth_as_often_as_it_says():
    def covers(seed):
        fit = bi.HybridPhillipsCurve(*economy(1500, seed)).fit(theta=0.6, omega=0.3, level=0.8)
        return (0.6, 0.3) in fit.confidence_set

    assert np.mean([covers(seed) for seed in range(300)]) == pytest.approx(0.8, abs=0.07)


@pytest.mark.parametrize("options", OPTIONS)
def test_the_critical_value_rejects_with_the_pvalue(options):
    noise = np.random.default_rng(0).standard_normal((200, 4))
    z, u = noise[:, 1:], noise[:, 0]

    def test(pull):
        return bi.anderson_rubin(u + pull * z[:, 0], z, **options)

    edge = optimize.brentq(
        lambda pull: test(pull).stat - test(pull).critical_value, 0, 1, xtol=1e-5
    )
    assert test(edge).pvalue == pytest.approx(0.05, abs=0.002)


def test_overidentified_gmm_with_an_intercept_equals_the_textbook_formulas():
    y, x, z = P[3:], pd.DataFrame({"one": 1.0, "c": C[3:]}), Z[3:].assign(one=1.0)

    def step(s):
        weighted = x.T @ z @ np.linalg.inv(s)
        return np.linalg.solve(
            weighted.to_numpy() @ z.T.to_numpy() @ x, weighted.to_numpy() @ z.T.to_numpy() @ y
        )

    def long_run(b):
        return S_hac_simple(z.mul(y - x @ b, axis=0).to_numpy(), 4)

    weights = long_run(step(z.T @ z))
    b, slopes = step(weights), (z.T @ x).to_numpy()
    errors = np.sqrt(np.diag(np.linalg.inv(slopes.T @ np.linalg.solve(long_run(b), slopes))))
    moments = z.T @ (y - x @ b)
    j = moments @ np.linalg.solve(weights, moments)
    for fit in (linear_gmm(y, x, z), linear_gmm(y, C, Z, intercept=True)):
        np.testing.assert_allclose([*fit.params, *fit.bse], [*b, *errors])
        assert (fit.j_stat, fit.j_pvalue) == pytest.approx((j, stats.chi2.sf(j, 2)))
        assert fit.first_stage["c"] == pytest.approx(sm.OLS(x.c, z).fit().fvalue)


def test_cragg_and_donalds_statistic_is_the_lowest_f_of_any_combination():
    x = pd.DataFrame({"next": P.shift(-1), "cost": C})[2:-1]

    def f(angle):
        return sm.OLS(x @ [np.cos(angle), np.sin(angle)], Z[2:-1]).fit().fvalue

    lowest = optimize.brute(lambda angle: f(angle[0]), [(0, np.pi)], Ns=60, full_output=True)[1]
    assert linear_gmm(P, x, Z).first_stage["jointly"] == pytest.approx(lowest, rel=1e-3)


def test_structural_gmm_has_honest_errors():
    fits = [bi.HybridPhillipsCurve(*economy(1500, seed)).gmm() for seed in range(60)]
    estimates, errors = (
        pd.DataFrame([getattr(f, name) for f in fits]) for name in ("params", "bse")
    )
    np.testing.assert_allclose(errors.median(), estimates.std(), rtol=0.3)


def test_the_structural_first_stage_is_that_of_the_change_across_two_dates():
    fit = bi.HybridPhillipsCurve(P, C, Z, beta=1).gmm()
    regression = sm.OLS(P.shift(-1) - P.shift(1), Z, missing="drop").fit()
    assert fit.first_stage["expected inflation"] == pytest.approx(regression.fvalue)


@pytest.mark.parametrize("options", OPTIONS)
def test_the_k_surface_is_the_single_test_with_the_curves_own_derivatives(options):
    model = bi.HybridPhillipsCurve(P, C, Z)
    fit = model.fit(theta=0.6, omega=0.3, statistic="K", **options)

    def residual(theta, omega):
        return model.data @ [1, *(-c for c in reduced_form(theta, omega).values())]

    u = residual(0.6, 0.3)
    slopes = pd.DataFrame({"a": residual(0.6 + 1e-7, 0.3) - u, "b": residual(0.6, 0.3 + 1e-7) - u})
    single = kleibergen(u, slopes, Z, **options)
    assert [fit.pvalue, fit.j_pvalue] == pytest.approx(single.pvalue.tolist(), abs=1e-3)


def test_a_bad_instrument_empties_the_anderson_rubin_set_but_not_that_of_k():
    p, c, z = economy(600)
    forward, backward, slope = reduced_form(0.6, 0.3).values()
    error = p - forward * p.shift(-1) - backward * p.shift(1) - slope * c
    noise = np.random.default_rng(5).standard_normal(600)
    bad = z.assign(bad=error / error.std() + 4 * noise)
    sound, spoiled = (bi.HybridPhillipsCurve(p, c, each).fit(statistic="K") for each in (z, bad))
    assert bi.HybridPhillipsCurve(p, c, bad).fit().confidence_set.is_empty
    assert spoiled.j_pvalue < 0.001 < sound.j_pvalue
    assert "J rejects" in repr(spoiled)
    assert sound.confidence_set.pieces == 1
    assert 0.5 < len(spoiled.confidence_set) / len(sound.confidence_set) < 2


def test_a_set_says_when_it_is_empty_in_pieces_or_on_an_edge():
    grid = [0.2, 0.4, 0.6, 0.8]
    inside = pd.DataFrame(False, grid, grid)
    assert "empty" in repr(ConfidenceSet(inside, 0.95, 1))
    assert ConfidenceSet(inside, 0.95, 1).intervals.isna().all(axis=None)
    inside.loc[0.4, 0.4] = inside.loc[0.8, 0.6] = True
    found = ConfidenceSet(inside, 0.95, 1)
    assert (found.pieces, found.edges) == (2, ["highest theta"])
    assert found.intervals.loc["duration"].tolist() == pytest.approx([1 / 0.6, 5])


def test_a_hole_outside_the_common_sample_is_harmless():
    assert bi.HybridPhillipsCurve(P.drop(P.index[5]), C[50:], Z.to_timestamp()).fit().nobs == 149


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((P, C, Z.assign(twin=2 * Z.c1)), "collinear columns: c1, twin"),
        ((P[:8], C, Z), "too few for 3 instruments"),
        ((P[:50], C[100:], Z), "do not overlap.*1904-02"),
        ((P, C.drop(C.index[30]), Z), "marginal_cost is missing.*1902-07"),
        ((P, C.to_numpy()[1:], Z), "lengths differ: 199 and 200"),
        ((P, C.reset_index(drop=True), Z), "differ in kind"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(bi.InputError, match=message):
        bi.HybridPhillipsCurve(*arguments).fit()


@pytest.mark.parametrize(
    ("controls", "message"),
    [
        (lambda u, z: u, "The controls fit the residual exactly"),
        (lambda u, z: pd.DataFrame({"a": z.c1**2, "b": 2 * z.c1**2}), "^controls has collinear"),
        (lambda u, z: z.c1.rename("again"), "controls and instruments has collinear.*again, c1"),
        (lambda u, z: np.random.default_rng(0).random((len(u), len(u) - 9)), "fewer controls"),
    ],
)
def test_a_fault_of_the_controls_is_laid_on_them(controls, message):
    with pytest.raises(bi.InputError, match=message):
        bi.anderson_rubin(P, Z, controls=controls(P, Z))


@pytest.mark.parametrize("none", [Z[[]], np.empty((len(Z), 0)), []])
def test_an_empty_set_of_controls_is_none(none):
    assert bi.anderson_rubin(P, Z, controls=none).stat == bi.anderson_rubin(P, Z).stat
    with pytest.raises(bi.InputError, match="instruments has no columns"):
        bi.anderson_rubin(P, Z[[]])


def test_a_tests_caution_is_a_list_of_sentences():
    many = np.random.default_rng(0).standard_normal((100, 18))
    test = AndersonRubinTest.of(many, 4)
    (caution,) = test.caution("asymptotic")
    assert "rejects a true hypothesis" in caution and test.caution("matched") == []
