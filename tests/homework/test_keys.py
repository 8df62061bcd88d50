"""Every quantity of every key, worked out again from the question's words."""

import io

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import linalg, stats
from statsmodels.tsa.vector_ar.vecm import VECM

import brinflation as bi
from brinflation.estimators.noncausal import NoncausalProcess
from brinflation.homework.writing import ASSIGNMENTS, mystery


def persistence(data):
    changes = np.diff(data["inflation"])

    def windows(x):
        return np.mean(np.convolve(x - x.mean(), np.ones(12), "valid") ** 2) / 12 / x.var()

    def by_ranks(x):
        return windows(stats.rankdata(np.round(x, 6)))

    noise = np.random.default_rng(0).standard_normal((1_000, 720))
    low, high = (np.mean(list(map(by_ranks, x))) for x in (np.diff(noise), noise[:, 1:]))
    score = (by_ranks(changes) - low) / (high - low)
    autocorrelations = sm.tsa.acf(changes, nlags=11)[1:]
    weighted = 1 + 2 * (1 - np.arange(1, 12) / 12) @ autocorrelations
    return {
        "inertia": ["little", "about half", "full"][round(2 * np.clip(score, 0, 1))],
        "inertia score": pytest.approx(score, abs=0.02),
        "first months of the freezes": ", ".join(map(str, sorted(np.argsort(changes)[:3] + 2))),
        "share of the six jumps": np.sort(changes**2)[-6:].sum() / (changes @ changes),
        "V1 at 12 months": weighted * 719 / (719 - 12 + 1),
        "R1 at 12 months": by_ranks(changes),
    }


def core(data):
    y = data.to_numpy()
    fits = {r: VECM(y, k_ar_diff=1, coint_rank=r, deterministic="ci").fit() for r in (1, 2, 3)}
    cores = {r: fit.predict(5_000)[-1, -1] for r, fit in fits.items()}
    rank, short = (
        bi.rank_test(rows, 1, "restricted_constant", calibration="bootstrap").rank
        for rows in (data, data[-54:])
    )
    companion = np.vstack([np.hstack(fits[rank].var_rep), np.eye(4, 8)])
    changes, levels = np.diff(y, axis=0), np.c_[y[1:-1], np.ones(len(y) - 2)]

    def log_determinant(leaders):
        # Johansen's regression, given the changes in the series that do not adjust.
        given = np.c_[changes[:-1], changes[1:, leaders]]
        r0, r1 = (x - given @ linalg.lstsq(given, x)[0] for x in (changes[1:], levels))
        angles = linalg.subspace_angles(np.delete(r0, leaders, axis=1), r1)
        return np.log(np.sin(np.sort(angles)[:rank]) ** 2).sum()

    ratios = [len(levels) * (log_determinant([i]) - log_determinant([])) for i in range(4)]
    return {
        "rank": rank,
        "weakly exogenous": ", ".join(data.columns[stats.chi2.sf(ratios, rank) > 0.05]),
        "core in the last quarter": cores[rank],
        "largest other root": np.sort(np.abs(linalg.eigvals(companion)))[rank + 3],
        "rank in the last 54 quarters": short,
        **{f"core at rank {r}": value for r, value in cores.items()},
    }


def bvar(data):
    y, (own, money) = data["inflation"].to_numpy()[1:], data.to_numpy()[:-1].T
    ols = sm.OLS(y, np.c_[money, own, np.ones(399)]).fit()
    precision = 1 / 0.2**2 + 1 / ols.bse[0] ** 2
    # The whole sample is one normal vector, and money's coefficient a random walk within it.
    llf, paths = {}, {}
    for step in (0, 1e-5, 1e-4, 1e-3, 1e-2):
        walk = 1 + step * np.minimum.outer(np.arange(1, 400), np.arange(1, 400))
        covariance = np.eye(399) + 1e5 + np.outer(own, own) + np.outer(money, money) * walk
        root = linalg.cholesky(covariance, lower=True)
        # The library starts to score once a classical VAR has a degree of freedom.
        scaled = linalg.solve_triangular(root, y, lower=True)[4:]
        llf[step] = -np.log(np.diag(root)[4:]).sum() - len(scaled) / 2 * np.log(scaled @ scaled)
        paths[step] = walk * money @ linalg.solve(covariance, y)
    best = max(llf, key=llf.get)
    margin, (early, late) = llf[best] - llf[0], paths[best][[48, 348]]
    return {
        "money's effect": {-1: "faded", 0: "stayed", 1: "grew"}[
            np.sign(late - early) * (margin > 2)
        ],
        "effect in month 50": early,
        "effect in month 350": late,
        "best cross_drift": f"{best:g}",
        "its margin over no drift": margin,
        "by least squares": ols.params[0],
        "gain": 1 / ols.bse[0] ** 2 / precision,
        "posterior mean": ols.params[0] / ols.bse[0] ** 2 / precision,
    }


def phillips(data):
    lags = data.shift(1)

    def fit(columns, **options):
        curve = bi.HybridPhillipsCurve(data.inflation, data.cost, lags[columns], data.expected)
        return curve.fit(calibration="matched", **options)

    def interval(fit):
        weights = fit.confidence_set.points["gamma_f"]
        return f"{weights.min():.2f} to {weights.max():.2f}" if len(weights) else "empty"

    three = ["inflation", "expected", "cost"]
    plain, wider, by_k = fit(three), fit(list(data)), fit(list(data), statistic="K")
    side = set(np.sign(plain.confidence_set.points["gamma_f"] - 0.5))
    suspect = bi.anderson_rubin(plain.resid, lags.commodities, 4, "matched", controls=lags[three])
    regressors = sm.add_constant(np.c_[data.expected, lags.inflation, data.cost][1:])
    return {
        "weighs more": "the future"
        if side == {1}
        else "the past"
        if side == {-1}
        else "cannot tell",
        "commodities": "valid" if suspect.pvalue > 0.05 else "invalid",
        "forward weight": plain.theta
        / (plain.theta + plain.omega * (1 - 0.004 * plain.theta))
        * 0.996,
        "its 95% interval": interval(plain),
        "by least squares": sm.OLS(data.inflation.to_numpy()[1:], regressors).fit().params[1],
        "p-value for commodities": suspect.pvalue,
        "with commodities, highest p-value": wider.pvalues.max(axis=None),
        "with commodities, interval": interval(wider),
        "with commodities, interval by K": interval(by_k),
    }


def exact_fits(y, order, **options):
    return {
        f"AR({lags},{order - lags})": bi.NoncausalAR(
            y, lags, order - lags, likelihood="exact", **options
        ).fit()
        for lags in range(order + 1)
    }


def noncausal(data):
    y, fits = data["inflation"].to_numpy(), exact_fits(data["inflation"], 2)
    _, second, best = sorted(fits, key=lambda name: fits[name].llf)
    ols = sm.OLS(y[2:], np.c_[y[1:-1], y[:-2], np.ones(158)]).fit()
    shocks = fits[best].resid.drop([1, 2, 159, 160], errors="ignore")
    without = exact_fits(data["inflation"], 2, missing=[shocks.abs().idxmax()])
    return {
        "split": best,
        "degrees of freedom": fits[best].df,
        "runner-up": second,
        "margin over it": fits[best].llf - fits[second].llf,
        "least-squares AR(2)": "{:.2f}, {:.2f}".format(*ols.params),
        "its Jarque-Bera statistic": stats.jarque_bera(ols.resid).statistic,
        "split without the largest shock": max(without, key=lambda name: without[name].llf),
    }


def closing(data):
    y = data["inflation"].to_numpy()
    weighted = 1 + 2 * (1 - np.arange(1, 24) / 24) @ sm.tsa.acf(np.diff(y), nlags=23)[1:]
    ratio, fits = weighted * 479 / (479 - 24 + 1), exact_fits(y, 1)
    margin = fits["AR(0,1)"].llf - fits["AR(1,0)"].llf
    still, mean = (
        np.sqrt(np.mean([(y[t] - forecast(y[: t - 11])) ** 2 for t in range(240, 480)]))
        for forecast in (lambda past: past[-1], np.mean)
    )
    first, second = (np.corrcoef(y[lag:], y[:-lag])[0, 1] for lag in (1, 2))
    return {
        "economy": "inertial" if ratio > 0.35 else ["backward", "forward"][int(margin > 0)],
        "better forecast": "no change" if still < mean else "the mean",
        "V1 at 24 months": ratio,
        "margin of the lead": margin,
        "forward weight of a flat curve": (1 - first) / (1 - second),
        "RMSE of no change": still,
        "RMSE of the mean": mean,
    }


@pytest.mark.parametrize("student", ["Ana", "Bruno", "Carla"])
@pytest.mark.parametrize("chapter", ASSIGNMENTS)
def test_each_quantity_of_a_key(chapter, student):
    sample, _ = mystery(chapter, student, "a phrase for the keys")
    data = pd.read_csv(io.StringIO(sample), index_col="t")
    found, expected = ASSIGNMENTS[chapter].analyse(data), globals()[chapter](data)
    assert list(found) == list(expected)
    for quantity, value in expected.items():
        close = pytest.approx(value, rel=1e-4, abs=1e-6) if isinstance(value, float) else value
        assert found[quantity] == close, quantity


class Quiet(np.random.Generator):
    """Draws as usual, but gives the first series no shocks."""

    def standard_normal(self, size):
        return super().standard_normal(size) * np.arange(size[0]).clip(max=1)[:, None]


@pytest.mark.parametrize("seed", range(4))
def test_without_shocks_the_data_show_moneys_true_effect(seed):
    data, truth = ASSIGNMENTS["bvar"].simulate(Quiet(np.random.PCG64(seed)))
    effect = (data.inflation - 0.4 * data.inflation.shift(1)) / data.money.shift(1)
    for month in (50, 350):
        assert truth[f"effect in month {month}"] == pytest.approx(effect[month - 1])


def test_the_true_inertia_score_is_the_limit_of_the_variance_ratio():
    truths = [ASSIGNMENTS["persistence"].simulate(np.random.default_rng(s))[1] for s in range(20)]
    scores = {truth["inertia"]: truth["inertia score"] for truth in truths}
    for name, lasting in {"little": 0.2, "about half": 0.75, "full": 1}.items():
        autocorrelations = sm.tsa.ArmaProcess(ma=[1, lasting - 1]).acf(5)
        assert scores[name] == pytest.approx(1 + 2 * autocorrelations[1:].sum())


def test_the_true_core_is_where_a_fit_at_the_true_rank_expects_inflation_to_go():
    misses = []
    for seed in range(30):
        data, truth = ASSIGNMENTS["core"].simulate(np.random.default_rng(seed))
        fit = VECM(data.to_numpy(), k_ar_diff=0, coint_rank=truth["rank"], deterministic="ci").fit()
        misses.append(fit.predict(200)[-1, -1] - truth["core in the last quarter"])
    assert np.sqrt(np.mean(np.square(misses))) < 0.7


@pytest.mark.parametrize("quarter", [1, 160])
def test_the_largest_shock_may_fall_at_an_end_of_the_sample(quarter):
    # With leads alone the first quarter has a residual, and with lags alone the last.
    process = NoncausalProcess(*([[], [0.9, -0.2]] if quarter == 1 else [[0.9, -0.2], []]))
    y = process.simulate(160, seed=1).set_axis(range(1, 161))
    y[quarter] += 40
    found = ASSIGNMENTS["noncausal"].analyse(y.to_frame("inflation"))
    assert found["split without the largest shock"] == found["split"]
