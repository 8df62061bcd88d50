"""The search for a prior."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize
from scipy.signal import lfilter
from statsmodels.tsa.api import UnobservedComponents

import brinflation as bi
from brinflation.estimators.bvar.newton import minimise
from brinflation.estimators.bvar.prior import LEVEL_DRIFT
from brinflation.estimators.bvar.search import Equation
from brinflation.papers import lima

NOISE = np.random.default_rng(0).standard_normal((300, 2))
A = lfilter([1], [1, -0.6], NOISE[:, 0])
DATA = pd.DataFrame({"a": A, "interest": 3 + 0.5 * np.r_[0, A[:-1]] + NOISE.sum(axis=1)})


@given(st.lists(st.floats(0.01, 2), min_size=10, max_size=10), st.booleans())
def test_the_loss_and_its_gradient_are_those_of_the_filters_errors(x, likelihood):
    model = bi.DriftingVAR(DATA[:40], 3)

    def loss(x):
        result = model.filter("interest", bi.DriftPrior.from_vector(x))
        errors, variances = result.errors.iloc[5:], result.variances.iloc[5:] ** int(likelihood)
        return np.log((errors**2 / variances).mean()) + np.log(variances).mean()

    equation = Equation.of(model.values, 1, 3, 5, "likelihood" if likelihood else "theil_u")
    (value,), (gradient,) = equation.losses(np.array([x]))
    assert value == pytest.approx(loss(x))
    differences = [(loss(x + step) - loss(x - step)) / 2e-6 for step in 1e-6 * np.eye(10)]
    np.testing.assert_allclose(gradient, differences, rtol=1e-4, atol=1e-6)


def test_newtons_method_follows_a_curved_valley_and_leaves_a_saddle():
    def valley(points):
        return optimize.rosen(points.T), optimize.rosen_der(points.T).T

    def two_wells(points):
        return ((points**2 - 1) ** 2).sum(axis=1), 4 * points * (points**2 - 1)

    for loss, start in ((valley, [-1.2, 1.0]), (two_wells, [0.0, 0.0])):
        point, settled = minimise(loss, np.array(start))
        assert settled
        np.testing.assert_allclose(np.abs(point), 1, atol=1e-6)


def test_the_likelihood_finds_a_local_levels_signal_to_noise_ratio():
    y = pd.DataFrame({"y": 5 * (0.5 * NOISE[:, 0].cumsum() + NOISE[:, 1])})
    # Our first error only sets the level, as statsmodels' does.
    peer = UnobservedComponents(y["y"][1:], "local level").fit(
        method="nm", xtol=1e-8, maxiter=999, disp=False
    )
    ratio = peer.params.iloc[1] / peer.params.iloc[0]
    start = bi.DriftPrior(tightness=(0,), level_drift=30).to_vector()
    found = Equation.of(y.to_numpy(), 0, 1, 1, "likelihood").search(start, [LEVEL_DRIFT])
    assert found.x[LEVEL_DRIFT] == pytest.approx(ratio, rel=1e-4)

    # A slope and a lag, which the series lacks, add a little to the likelihood.
    model, level_alone = bi.DriftingVAR(y, 1), {"y": bi.DriftPrior.from_vector(found.x)}
    assert 0.05 < model.fit("likelihood", start=2).llf - model.at(level_alone, start=2).llf < 2


@pytest.mark.parametrize("criterion", ["theil_u", "likelihood"])
def test_the_last_digits_of_the_data_do_not_move_the_prior(criterion):
    data = lima.four_variables()
    nudged = data * (1 + 1e-13 * np.random.default_rng(0).standard_normal(data.shape))
    one, other = (bi.DriftingVAR(each, 6).fit(criterion) for each in (data, nudged))
    assert not one.flags()
    for name in data:
        np.testing.assert_allclose(
            one.priors[name].to_vector(), other.priors[name].to_vector(), rtol=1e-5
        )


def test_no_other_optimiser_improves_on_the_minimum():
    model = bi.DriftingVAR(lima.two_variables(), 6)
    fit = model.fit()

    def theil(logs):
        x = fit.priors["igp"].to_vector() * np.exp(logs * (np.arange(10) != 1))
        return model.at(fit.priors | {"igp": bi.DriftPrior.from_vector(x)}).theil_u["igp"]

    polished = optimize.minimize(theil, np.zeros(10), bounds=[(-0.1, 0.1)] * 10)
    assert polished.fun > fit.theil_u["igp"] - 2e-5


def test_a_tie_goes_to_the_simplest_prior():
    # With one lag the decay does nothing, and with one variable nor does the others' drift.
    start = bi.DriftPrior(0.3, tightness=(1,), lag_decay=7, cross_drift=0.5, own_drift=0.1)
    prior = bi.DriftingVAR(DATA[["a"]], 1).fit(initial={"a": start}).priors["a"]
    assert (prior.lag_decay, prior.cross_drift) == (pytest.approx(2), 0)
    assert prior.own_lag_mean == pytest.approx(0.6, abs=0.15)


def test_the_fit_is_repeatable_and_no_worse_than_what_it_nests():
    model = bi.DriftingVAR(DATA, 2)
    fit = model.fit()
    scores = model.compare(fit)
    assert (scores["Bayesian VAR"] <= scores["local trend"].clip(upper=1) + 1e-6).all()
    assert fit.priors == model.fit().priors
    assert model.fit("likelihood").llf > fit.llf


def test_the_likelihood_tracks_a_coefficient_that_drifts():
    truth, y = np.linspace(0.9, -0.5, 300), [0.0]
    for coefficient, shock in zip(truth[1:], NOISE[1:, 0], strict=True):
        y.append(coefficient * y[-1] + shock)
    path = bi.DriftingVAR(pd.DataFrame({"y": y}), 1).fit("likelihood").filters["y"].smoothed["y 1"]
    assert np.abs(path - truth[1:]).mean() < 0.15


def test_a_search_from_a_given_prior_improves_on_it_and_leaves_other_equations_alone():
    model, prior = bi.DriftingVAR(DATA, 2), bi.DriftPrior(0.5, 100.0, tightness=(1, 1))
    usual, started = model.fit(), model.fit(initial={"a": prior})
    assert started.theil_u["a"] < model.at(dict.fromkeys(DATA, prior)).theil_u["a"]
    assert (started.priors["a"].level_variance, usual.priors["a"].level_variance) == (100, 1e5)
    assert started.priors["interest"] == usual.priors["interest"]


def test_choosing_on_early_dates_ignores_later_ones():
    spoiled = DATA.assign(a=DATA["a"] + 50 * (DATA.index > 150))
    one, other = (bi.DriftingVAR(data, 1).fit(end=150).priors for data in (DATA, spoiled))
    assert one == other
