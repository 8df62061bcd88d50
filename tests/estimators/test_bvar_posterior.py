"""The drifting VAR averaged over its priors."""

from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pytest
from emcee.autocorr import integrated_time
from scipy import stats
from scipy.signal import lfilter

import brinflation as bi
from brinflation.estimators.bvar import Hyperprior
from brinflation.estimators.bvar.proposal import Mixture
from brinflation.estimators.bvar.sampler import _mixing

COEFFICIENTS = np.array([[0.4, 0.15], [0.1, 0.3]])
IMPACT = np.array([[1, 0], [0.5, 1]])


def economy(seed, nobs=140):
    y, shocks = np.zeros((nobs, 2)), np.random.default_rng(seed).standard_normal((nobs, 2))
    for t in range(1, nobs):
        y[t] = COEFFICIENTS @ y[t - 1] + IMPACT @ shocks[t]
    return pd.DataFrame(y, columns=["a", "b"])


def pinned(**free):
    """The default hyperprior, with all but the free hyperparameters held at their medians."""
    held = {field.name: (field.default[0], 1e-9) for field in fields(Hyperprior)}
    return Hyperprior(**held | free)


def test_the_draws_follow_a_posterior_computed_on_a_grid_without_the_filter():
    noise = np.random.default_rng(1).standard_normal((2, 61))
    y = lfilter([1], [1, -0.3], 0.4 * noise[0].cumsum() + noise[1])
    nothing = dict.fromkeys(["slope_variance", "own_tightness", "slope_drift"], (1e-30, 1e-9))
    hyperprior = pinned(own_lag_mean=(0, 0.5), level_drift=(0.05, 1.5), **nothing)
    draws = bi.DriftingVAR(y[:, None], 1).sample(4_000, hyperprior=hyperprior).hyperparameters

    # With a normal level and an inverse-gamma variance, the whole sample is one multivariate t.
    means, logs = np.linspace(-1.2, 1.4, 60), np.linspace(-9, 5, 60)
    walk, scale = np.minimum.outer(*[np.arange(1, 61)] * 2), np.mean(np.diff(y) ** 2) / 4
    residuals = y[1:] - means[:, None] * y[:-1]
    shapes = (scale * (np.eye(60) + 1e5 + np.exp(log) * walk) for log in logs)
    density = np.array([stats.multivariate_t(shape=s, df=2).logpdf(residuals) for s in shapes])
    density += (
        stats.norm.logpdf(means, 0, 0.5) + stats.norm.logpdf(logs, np.log(0.05), 1.5)[:, None]
    )
    weights = np.exp(density - density.max())
    draws = draws.droplevel("equation", axis=1)
    for grid, marginal, found in (
        (means, weights.sum(axis=0), draws["own_lag_mean"]),
        (logs, weights.sum(axis=1), np.log(draws["level_drift"])),
    ):
        centre = np.average(grid, weights=marginal)
        spread = np.sqrt(np.average((grid - centre) ** 2, weights=marginal))
        assert found.mean() == pytest.approx(centre, abs=0.08 * spread)
        assert found.std() == pytest.approx(spread, rel=0.06)


def test_the_standard_errors_add_the_variance_between_priors_to_that_within():
    # With its variance pinned at zero, the own lag's coefficient is its prior mean exactly.
    hyperprior = pinned(own_lag_mean=(0, 0.5), own_tightness=(1e-30, 1e-9))
    posterior = bi.DriftingVAR(economy(0)[["a"]], 1).sample(300, steps=300, hyperprior=hyperprior)
    means = posterior.hyperparameters["a", "own_lag_mean"]
    assert posterior.params["a", "a 1"] == pytest.approx(means.mean())
    assert posterior.bse["a", "a 1"] == pytest.approx(means.std(ddof=0))
    assert posterior.bse["a", "a 1"] == pytest.approx(140**-0.5, rel=0.3)


def test_with_only_a_mean_to_learn_its_standard_error_is_that_of_students_t():
    y = economy(0, 16)[["a"]]
    nothing = ["slope_variance", "own_tightness", "level_drift", "slope_drift"]
    hyperprior = pinned(**dict.fromkeys(nothing, (1e-30, 1e-9)))
    posterior = bi.DriftingVAR(y, 1).sample(5, steps=30, hyperprior=hyperprior)
    squares = 15 * y["a"][1:].var(ddof=0) + (y["a"].diff() ** 2).mean() / 2
    expected = stats.t(2 + 15, scale=np.sqrt(squares / (2 + 15) / 15)).std()
    assert posterior.bse["a", "level"] == pytest.approx(expected, rel=1e-3)


def test_the_forecast_is_the_median_over_the_priors_and_the_shares_a_mean_over_the_draws():
    data = economy(0)
    model = bi.DriftingVAR(data, 1)
    posterior = model.sample(21, steps=60)
    each = [
        model.at({name: bi.DriftPrior.from_vector(np.insert(row[name], 1, 1e5)) for name in data})
        for _, row in posterior.hyperparameters.iterrows()
    ]
    expected = np.median([fit.forecast(3) for fit in each], axis=0)
    np.testing.assert_allclose(posterior.forecast(3), expected, atol=1e-8)
    # A mean is the area under the quantiles.
    quantiles = [posterior.fevd(2, quantile=q) for q in np.arange(0.005, 1, 0.01)]
    np.testing.assert_allclose(posterior.fevd(2), np.mean(quantiles, axis=0), atol=0.001)


def test_chains_of_known_autocorrelation_have_their_effective_draws():
    # An AR(1) with coefficient r has an autocorrelation time of (1 + r) / (1 - r).
    noise = np.random.default_rng(0).standard_normal((2, 4_000, 10))
    chains = np.stack(
        [lfilter([1], [1, -r], x, axis=0) for r, x in zip((0.5, 0.8), noise, strict=True)], -1
    )
    effective, r_hat = _mixing(chains)
    np.testing.assert_allclose(effective, [40_000 / 3, 40_000 / 9], rtol=0.2)
    np.testing.assert_allclose(effective, 40_000 / integrated_time(chains))
    np.testing.assert_allclose(r_hat, 1, atol=0.01)
    # Halves that stand one deviation each side of the mean double the variance.
    apart = noise[0] + np.where(np.arange(4_000) < 2_000, -1, 1)[:, None]
    assert _mixing(apart[..., None])[1] == pytest.approx(np.sqrt(1 + 20 / 19), abs=0.02)


def test_a_hyperprior_with_no_spread_gives_the_model_at_that_prior():
    data = economy(0, 400)
    model = bi.DriftingVAR(data, 2)
    posterior = model.sample(20, steps=30, hyperprior=pinned(cross_tightness=(0.01, 1e-9)))
    medians = posterior.hyperparameters.median()
    priors = {name: bi.DriftPrior.from_vector(np.insert(medians[name], 1, 1e5)) for name in data}
    fit = model.at(priors)
    assert priors["b"].tightness == pytest.approx([0.01, 0.04] / (data.diff() ** 2 / 2).mean())
    np.testing.assert_allclose(posterior.errors, fit.errors, atol=1e-6)
    np.testing.assert_allclose(posterior.params, fit.params, atol=1e-6)
    np.testing.assert_allclose(posterior.bse, fit.bse, rtol=0.02)
    np.testing.assert_allclose(posterior.forecast(4), fit.forecast(4), atol=1e-6)
    options = {"order": ["b", "a"], "date": 200, "revise": True, "replications": 4_000}
    ours, theirs = (each.responses(4, **options).table for each in (posterior, fit))
    np.testing.assert_allclose(ours, theirs, atol=0.03)
    np.testing.assert_allclose(posterior.fevd(4, **options), fit.fevd(4, **options), atol=0.02)
    # Only the averaged model doubts the size of a shock: by 1 / sqrt(2 T) of that size.
    bands = posterior.responses(0, bands=0.6827, replications=4_000)
    width = ((bands.upper - bands.lower) / 2 / bands.table).at[0, ("a", "a")]
    assert width == pytest.approx((2 * posterior.nobs) ** -0.5, rel=0.08)


@pytest.mark.slow
def test_the_bands_cover_a_known_truth_and_the_tuned_ones_do_not():
    rates = [np.linalg.matrix_power(COEFFICIENTS, h) @ IMPACT for h in range(7)]
    truth = np.cumsum(rates, axis=0).reshape(7, 4)[1:]
    averaged, tuned, forecasts = [], [], []
    for seed in range(60):
        data = economy(seed, 146)
        model = bi.DriftingVAR(data[:140], 2)
        posterior = model.sample(150, steps=240, seed=seed)
        for hits, fit in ((averaged, posterior), (tuned, model.fit())):
            bands = fit.responses(6, bands=0.9)
            hits.append((bands.lower[1:] <= truth) & (truth <= bands.upper[1:]))
        lower, upper = posterior.forecast_bands(6, 0.9)
        forecasts.append((lower <= data[140:]) & (data[140:] <= upper))
    assert 0.8 < np.mean(averaged) < 0.95
    assert np.mean(tuned) < 0.6
    assert np.mean(forecasts) == pytest.approx(0.9, abs=0.05)


@pytest.mark.slow
@pytest.mark.parametrize("step", [0, 0.1], ids=["stationary", "drifting"])
@pytest.mark.parametrize("variables", [1, 2])
def test_revised_bands_cover_the_truth_twenty_months_on(variables, step):
    coefficients = COEFFICIENTS if variables == 2 else np.array([[0.7]])
    impact = IMPACT[:variables, :variables]
    # The levels' steps are correlated as the errors are, so every equation has this steady gain.
    gain = (np.sqrt(step**2 + 4 * step) - step) / 2
    rates = [impact / np.sqrt(1 - gain)]
    for _ in range(19):
        rates.append(coefficients @ rates[-1] + gain * rates[0])
    truth, hits = np.sum(rates, axis=0).ravel(), []
    for seed in range(50):
        errors, steps = np.random.default_rng(seed).standard_normal((2, 140, variables)) @ impact.T
        y = errors + np.sqrt(step) * steps.cumsum(axis=0)
        for t in range(1, 140):
            y[t] += coefficients @ y[t - 1]
        posterior = bi.DriftingVAR(y, 2).sample(150, steps=300, seed=seed)
        bands = posterior.responses(19, revise=True, bands=0.9)
        hits.append((bands.lower.loc[19] <= truth) & (truth <= bands.upper.loc[19]))
    assert 0.8 <= np.mean(hits) < 0.98


def test_the_proposal_has_the_density_that_it_draws_from():
    rng = np.random.default_rng(0)
    points = np.vstack([rng.normal(-3, [1, 0.2], (900, 2)), rng.normal(2, [0.3, 1], (300, 2))])
    mixture = Mixture.fitted(points, (points[:, 0] > -2).astype(int))
    np.testing.assert_allclose(mixture.weights, [0.75, 0.25], atol=0.03)
    np.testing.assert_allclose(mixture.centres, [[-3, -3], [2, 2]], atol=0.3)
    density = sum(
        weight * stats.multivariate_t(centre, root @ root.T, df=8).pdf(points)
        for weight, centre, root, _ in zip(*mixture, strict=True)
    )
    assert np.ptp(mixture.log_density(points) - np.log(density)) < 1e-8
    # Weighted by one over their density, the draws are uniform on any box.
    draws = mixture.draw(200_000, rng)
    inside = draws[(np.abs(draws - [-1, -1]) < 3).all(axis=1)]
    centre = np.average(inside, axis=0, weights=np.exp(-mixture.log_density(inside)))
    np.testing.assert_allclose(centre, [-1, -1], atol=0.4)


def test_the_draws_ignore_later_dates_units_and_the_number_of_workers():
    def sample(data, **options):
        return bi.DriftingVAR(data, 1).sample(20, steps=60, end=99, **options)

    data = economy(0)
    plain = sample(data)
    spoiled = sample(data.add(50 * (data.index > 99), axis=0), n_jobs=2)
    assert plain.hyperparameters.equals(spoiled.hyperparameters)
    rescaled = sample(data * [1e3, 1e-2])
    np.testing.assert_allclose(rescaled.fevd(3), plain.fevd(3), atol=1e-6)
    np.testing.assert_allclose(sample(data + 1e3).theil_u, plain.theil_u, atol=0.02)


def test_short_chains_are_flagged_and_long_ones_are_not():
    model = bi.DriftingVAR(economy(0), 1)
    short, long = model.sample(steps=20), model.sample()
    assert len(short.flags()) == 2
    assert "more steps" in repr(short)
    assert long.flags() == []
    assert long.diagnostics["R-hat"].max() < 1.05
    expected = stats.lognorm.ppf([0.05, 0.5, 0.95], 7, scale=1e-5)
    np.testing.assert_allclose(long.intervals.loc[("a", "level_drift"), "before"], expected, 2e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Hyperprior(level_drift=0.1), "a median and a spread"),
        (lambda: Hyperprior(level_drift=(0, 1)), "median of level_drift"),
        (lambda: replace(Hyperprior(), lag_decay=(2, 0)), "spread of lag_decay"),
        (lambda: bi.DriftingVAR(economy(0), 1).sample(hyperprior={}), "must be a Hyperprior"),
        (lambda: bi.DriftingVAR(economy(0), 1).sample(steps=3), "steps"),
        (lambda: bi.DriftingVAR(economy(0), 1).fit().fevd(quantile=95), "quantile"),
        (lambda: bi.DriftPrior(tightness=(1, 1), origin=(1,)), "origin needs"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(bi.InputError, match=message):
        call()
