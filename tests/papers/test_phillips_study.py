"""Chapter 4's paper as a function of its data."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter
from statsmodels.datasets import macrodata

import brinflation as bi
from brinflation.estimators.phillips import reduced_form
from brinflation.papers import aragon_medeiros as paper

study_of = partial(bi.study, "aragon_medeiros")
RAW = macrodata.load_pandas().data.set_index(pd.period_range("1959Q1", "2009Q3", freq="Q"))
US = pd.DataFrame({"pi": RAW["infl"] / 4, "jobs": -RAW["unemp"], "bills": RAW["tbilrate"]})["1960":]


def economy(length=600):
    own, cost = lfilter([1], [1, -0.8], np.random.default_rng(0).standard_normal((2, length)))
    dates = pd.period_range("1950", periods=length, freq="M")
    return pd.DataFrame({"pi": 0.2 * own, "x": cost}, dates)


class SameSigns:
    def choice(self, _, count):
        return np.ones(count)


@given(st.floats(0.5, 0.95), st.floats(0.05, 0.95))
def test_with_their_own_signs_both_worlds_are_the_data(theta, omega):
    study = study_of()
    for curve in (None, reduced_form(theta, omega)):
        np.testing.assert_allclose(study.rival(study, SameSigns(), curve), study.data, atol=1e-9)


@pytest.mark.parametrize(("theta", "omega"), [(0.75, 0.3), (0.6, 0.81)])
def test_the_authors_world_solves_the_curve_that_it_is_given(theta, omega):
    study, curve = study_of(economy(20_000)), reduced_form(theta, omega)
    sample = pd.DataFrame(study.rival(study, np.random.default_rng(0), curve), *study.data.axes)
    pi, x = sample["pi"], sample["x"]
    error = pi - curve["gamma_f"] * pi.shift(-1) - curve["gamma_b"] * pi.shift(1)
    assert abs((error - curve["slope"] * x).corr(x.shift(1))) < 0.02 < error.corr(x.shift(1))


def test_an_ar1_is_a_flat_curve_in_which_the_future_weighs_more():
    study = study_of(economy(3_000))
    assert study.authors["gamma_f"] == pytest.approx(1 / 1.8, abs=0.02)
    study._replications = 10
    rows = study.claims()
    assert rows["verdict"].tolist() == ["holds"] * 3 and "Brazil" not in rows.to_csv()


def test_the_study_of_the_united_states_has_its_own_sets_and_tables():
    study = study_of(US, expected=US["pi"].rolling(4).mean()["1970":])
    assert [sum(map(len, each.values())) for each in study.sets.values()] == [4, 6, 12]
    tables = study.tables()
    assert [len(table) for table in tables.values()] == [3, 3, 6, 6] and study.curve().nobs == 9
    pi, jobs = (US[name] - US[name].mean() for name in ("pi", "jobs"))
    z = pd.concat([pi.shift(1), *(jobs.shift(lag) for lag in (1, 2, 3))], axis=1, keys=range(4))
    direct = bi.HybridPhillipsCurve(pi, jobs, z, beta=0.996**3).fit()
    assert tables["Table 2"].at["rational, X1", "p-value"] == pytest.approx(direct.pvalue)
    assert list(study_of(US).tables()) == ["Table 2", "Table 4", "Table 5"]
    assert "no survey" in study_of(US).flags()[0]


def test_data_that_reject_the_model_have_no_shares_and_say_so():
    data = economy()
    data["x"] += 5 * (data["pi"] - 0.8 * data["pi"].shift(1)).shift(-2)
    study = study_of(data)
    study._replications = 10
    worlds = study.worlds()
    assert worlds.shares.isna().all() and "no statistic" in worlds.flags()[0]
    rows = study.claims()
    assert rows.loc[0, ["verdict", "rival"]].tolist() == ["cannot be tested", ""]
    assert rows.at[1, "verdict"] == "fails"


@pytest.mark.slow
def test_what_chapter_4_says_of_its_worlds():
    study = study_of()
    for alike in (pd.Series.std, pd.Series.autocorr):
        found = study.worlds(100, statistic=lambda y, alike=alike: alike(y["inflation"]))
        assert found.shares.between(0.25, 0.75).all()
    assert study.worlds(100, statistic=lambda y: y["inflation"].skew()).shares.max() < 0.06
    with_cost = study.worlds(100, statistic=lambda y: y["inflation"].corr(y["cost"])).shares
    assert with_cost["rival"] < 0.1 < 0.3 < with_cost["authors"]
    curves = {
        "equal": reduced_form(0.93, 0.93 * 0.996),
        "ours": study.estimate(study, study.data).params,
    }
    tried = {name: partial(study.rival, curve=curve) for name, curve in curves.items()}
    shares = study.worlds(200, world=tried).shares
    assert shares["equal"] < 0.05 and shares["ours"] == pytest.approx(0.5, abs=0.08)
    looking_back = reduced_form(0.93, 0.60) | {"slope": 0}
    same_root = study.worlds(900, world=partial(study.rival, curve=looking_back)).shares
    assert same_root["rival"] == pytest.approx(same_root["authors"], abs=0.06)
    found = study.worlds(100, statistic=lambda y: study.reading(study, y)["least slope"]).samples
    assert (100 * found["authors"].dropna() < 0.005).mean() > 0.95 and found["rival"].count() > 90
    surveyed = pd.concat(study.tables()).filter(like="survey", axis=0).dropna()
    assert (surveyed["γf high"] > 0.5).mean() > 0.8


def test_brazils_data_with_another_choice_are_no_longer_the_papers():
    own = paper.variables(source="pme").drop(columns="expected")
    assert study_of(own + 1).original and not study_of(own.iloc[:, :2]).original
    assert not study_of(sets={"one": {"inflation": [1, 2], "cost": [1]}}).original


@pytest.mark.parametrize(
    ("data", "choices", "cause"),
    [
        (US["pi"], {}, "one column"),
        (US[:30], {}, "too few"),
        (US.assign(pi=RAW["cpi"]), {}, "'pi' must be inflation"),
        (US, {"expected": bi.load("ipca")}, "same calendar"),
        (US, {"sets": {"X1": {"job": [1]}}}, "Did you mean 'jobs'"),
        (US, {"sets": {"X1": {"jobs": [0]}}}, "each lag"),
        (US, {"sets": {"X1": {"jobs": 3}}}, "must list lags"),
        (US, {"sets": ["jobs"]}, "must list lags"),
    ],
)
def test_unsuitable_data_are_refused_with_the_cause(data, choices, cause):
    with pytest.raises(bi.InputError, match=cause):
        study_of(data, **choices)
