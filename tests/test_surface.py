"""The same calls on every fit and test, and a figure for each."""

import io
import pickle
from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure
from tests.results import DATA, FITS, ODD, OTHERS, TESTS, X, Y, Z, curve, drifting, trends

import brinflation as bi
from brinflation.estimators import core
from brinflation.estimators.noncausal import NoncausalProcess
from brinflation.estimators.phillips import kleibergen

SEEDED = {
    "simulate_variance_ratios": lambda seed: bi.simulate_variance_ratios(replications=5, seed=seed),
    "random_walk_tests": lambda seed: bi.random_walk_tests(Y, replications=9, seed=seed).lower,
    "simulate": lambda seed: NoncausalProcess([0.5]).simulate(9, seed),
    "bootstrap": lambda seed: trends().bootstrap(2, replications=5, seed=seed).irf,
    "sample": lambda seed: bi.DriftingVAR(DATA, 1).sample(5, steps=30, seed=seed).hyperparameters,
    "forecast_bands": lambda seed: drifting().forecast_bands(2, replications=5, seed=seed)[0],
    "bands": lambda seed: drifting().responses(2, bands=True, replications=5, seed=seed).upper,
}


def each(calls):
    return pytest.mark.parametrize("call", calls.values(), ids=calls)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


@each(FITS)
def test_every_fit_has_the_same_parts(call):
    fit = call()
    assert len(fit.resid) == fit.nobs
    assert fit.resid.index.isin(DATA.index).all()
    assert list(fit.summary().warnings) == fit.flags()
    wide, narrow = fit.conf_int(0.01), fit.conf_int(alpha=0.1)
    assert list(wide.columns) == ["lower", "upper"]
    assert wide.index.equals(fit.params.index)
    assert ((wide.lower <= narrow.lower) & (narrow.upper <= wide.upper)).all()
    if hasattr(fit, "bse"):
        np.testing.assert_allclose(fit.conf_int().upper, fit.params + 1.959964 * fit.bse, rtol=1e-5)


@each(TESTS)
def test_every_test_has_the_same_parts(call):
    test = call()
    assert np.shape(test.stat) == np.shape(test.pvalue)
    assert np.all((np.asarray(test.pvalue) >= 0) & (np.asarray(test.pvalue) <= 1))
    assert 100 < test.nobs <= 120
    assert repr(pickle.loads(pickle.dumps(test)).summary()) == repr(test.summary())
    assert list(test.summary().warnings) == test.flags()


@pytest.mark.parametrize(
    ("call", "enough"),
    [
        (partial(bi.random_walk_tests, Y), 39),
        (partial(bi.random_walk_tests, Y, size=0.1), 19),
        (partial(core.unit_root_with_impulse, Y, "2010-01"), 19),
        (partial(bi.rank_test, DATA, calibration="bootstrap"), 19),
        (partial(bi.anderson_rubin, Y, Z, calibration="matched"), 19),
        (partial(kleibergen, Y, X, Z, calibration="simulated"), 19),
        (partial(curve().fit, calibration="matched", level=0.99), 99),
    ],
)
def test_a_simulated_test_that_could_never_reject_says_so(call, enough):
    assert f"Use at least {enough}," in " ".join(call(replications=enough - 1).summary().warnings)
    assert "never reject" not in " ".join(call(replications=enough).flags())


@each(SEEDED)
def test_a_generator_is_a_seed_that_moves_on(call):
    rng = np.random.default_rng(7)
    first, second = call(rng), call(rng)
    assert first.equals(call(np.random.default_rng(7)))
    assert not first.equals(second)


@pytest.mark.parametrize(("fit", "shocks"), [(trends, ["trend 1"]), (drifting, [ODD, "rate"])])
def test_both_vars_give_responses_of_one_shape(fit, shocks):
    plain, banded = fit().responses(6), fit().responses(6, bands=0.9, replications=200)
    assert list(plain.table.index) == list(range(7))
    assert plain.table.columns.names == ["response", "shock"]
    assert list(plain.table.columns) == [(name, shock) for name in DATA for shock in shocks]
    assert (plain.lower, plain.upper, banded.level) == (None, None, 0.9)
    assert ((banded.lower <= plain.table + 1e-12) & (plain.table <= banded.upper + 1e-12)).all(
        axis=None
    )
    assert len(fit().responses(0).table) == 1
    assert "Cumulated" in repr(plain)


def test_irf_is_the_same_table_in_its_own_layout():
    np.testing.assert_array_equal(drifting().irf(7), drifting().responses(6).table)
    assert drifting().irf(7).index[0] == 1
    assert (
        trends().irf(6).loc[(3, "rate"), "trend 1"]
        == trends().responses(6).table["rate"].iloc[3, 0]
    )


@each(FITS | TESTS | OTHERS)
def test_every_result_has_a_figure_that_leaves_matplotlibs_settings_alone(call):
    before = dict(plt.rcParams)
    figure = bi.plot(call())
    assert isinstance(figure, Figure)
    assert all(ax.has_data() for ax in figure.axes)
    figure.savefig(io.BytesIO(), format="svg")
    assert dict(plt.rcParams) == before


def drawn(ax, label):
    (line,) = [line for line in ax.lines if line.get_label() == label]
    return line.get_xydata()


def test_the_figures_draw_the_results_own_numbers():
    ratios, ax = bi.variance_ratios(Y), plt.subplots()[1]
    assert bi.plot(ratios, ax, measures="R2") is ax.figure
    np.testing.assert_array_equal(drawn(ax, "R2"), ratios["R2"].reset_index())

    (ax,) = bi.plot(trends(), variables="rate", start="2010").axes
    np.testing.assert_array_equal(
        drawn(ax, "permanent part")[:, 1], trends().permanent.rate["2010":]
    )
    assert drawn(ax, "permanent part")[0, 0] == drawn(ax, "actual")[0, 0] == 2010

    (ax,) = bi.plot(drifting(), variables=ODD, shocks="rate").axes
    np.testing.assert_array_equal(
        ax.lines[-1].get_ydata(), drifting().responses().table[ODD, "rate"]
    )
    assert "cumulated" in ax.get_ylabel()

    fit = curve().fit()
    np.testing.assert_array_equal(
        drawn(bi.plot(fit).axes[0], "highest p-value"), [[fit.theta, fit.omega]]
    )

    fit = bi.campbell_mankiw(Y)
    level = drawn(bi.plot(fit, horizon=300).axes[0], "response of the level")[:, 1]
    assert (level[0], level[-1]) == pytest.approx((1, fit.a1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bi.plot(bi.CommonTrends(DATA)), r"Call its fit\(\) first"),
        (lambda: bi.plot(Y), "no figure for a Series"),
        (lambda: bi.plot(trends(), variable="rate"), "Did you mean 'variables'"),
        (lambda: bi.plot(trends(), plt.subplots()[1]), "2 panels"),
        (lambda: trends().responses(bands=68), "below 1"),
    ],
)
def test_bad_requests_are_refused(call, message):
    with pytest.raises(bi.InputError, match=message):
        call()
