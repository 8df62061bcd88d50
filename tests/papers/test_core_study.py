"""Chapter 2's paper as a function of its data."""

import re
from functools import partial

import numpy as np
import pandas as pd
import pytest
from statsmodels.api import OLS
from statsmodels.datasets import macrodata
from statsmodels.tsa.vector_ar.vecm import VECM

import brinflation as bi
from brinflation.papers.verdicts import trompieri_castelar_linhares as released

study_of = partial(bi.study, "trompieri_castelar_linhares")
RAW = macrodata.load_pandas().data.set_index(pd.period_range("1959Q1", "2009Q3", freq="Q"))[1:]
US = pd.DataFrame(
    {
        "output": np.log(RAW["realgdp"]),
        "bills": RAW["tbilrate"] / 4,
        "m1": np.log(RAW["m1"] / RAW["cpi"]),
        "cpi": RAW["infl"] / 4,
    }
)[:"1999"]


def dummies(**dates):
    return pd.DataFrame({name: US.index.isin(US[on].index) for name, on in dates.items()}, US.index)


def test_another_countrys_last_year_is_held_out_and_its_model_is_statsmodels():
    study = study_of(US)
    assert study.outcome.equals(US["cpi"]["1999"]) and study.data.equals(US[:"1998"])
    theirs = VECM(study.data.to_numpy(), k_ar_diff=2, coint_rank=2, deterministic="co").fit()
    tables = study.tables()
    assert list(tables) == [f"Table {n}" for n in range(1, 8)]
    beta = tables["Table 2"]["value"].dropna()
    np.testing.assert_allclose(beta, theirs.beta[2:].T.ravel(), rtol=1e-5)
    errors = tables["Table 6"].loc["RMSE"]
    assert study.worlds(2).observed == pytest.approx(errors["inflation"] - errors["common trends"])
    assert "No other cores" in " ".join(study.flags()) and "IPCA" not in repr(study)


def test_the_readers_relations_dummies_and_cores_are_used():
    study = study_of(
        US,
        relations=[["m1", "output"], ["bills", "cpi"]],
        dummies=dummies(step=slice("1980", "1982"), late=slice("1997Q1", "1997Q1")),
        held=["step"],
        cores={"average": US["cpi"].rolling(8).mean()},
    )
    assert study.estimate(study, study.data).beta.ne(0).sum().tolist() == [2, 2]
    assert list(study.tables()["Table 5"].index) == ["common trends", "average"]
    assert study.curve().nobs == 64
    # An earlier sample has no use for the late dummy.
    assert study.against_last_year()["ratio"] > 0


@pytest.mark.parametrize(("freq", "year"), [("Q", 4), ("M", 12)])
def test_a_core_that_sees_the_trend_through_another_series_wins(freq, year):
    steps, noise = np.random.default_rng(0).standard_normal((2, 200))
    trend = steps.cumsum()
    dates = pd.period_range("1950", periods=200, freq=freq)
    # Inflation meets the trend a year late, so that the other series foretells it.
    table = pd.DataFrame({"signal": trend, "inflation": np.roll(trend, year) + noise / 3}, dates)
    study = study_of(table[year:])
    assert len(study.outcome) == year == len(study.tables()["Table 7"]) - 4
    margins = study.worlds(60).samples.mean()
    assert margins["authors"] > max(margins["rival"], 0) + 0.03


@pytest.mark.parametrize("informed", [True, False])
def test_only_in_the_authors_world_do_the_other_series_predict_inflation(informed):
    study, rng = study_of(US, relations=1), np.random.default_rng(0)
    beta, pvalues = study.estimate(study, study.data).beta.to_numpy(), []
    for _ in range(60):
        y = pd.DataFrame(study.rival(study, rng, informed))
        lags = [y.diff().shift(1), y.diff().shift(2), y.shift(1) @ beta]
        X = pd.concat(lags, axis=1).assign(constant=1)[3:].to_numpy()
        fit = OLS(y[3].diff()[3:], X).fit()
        pvalues.append(fit.f_test(np.eye(10)[[0, 1, 2, 4, 5, 6, 8]]).pvalue)
    rejected = np.mean(np.less(pvalues, 0.05))
    assert rejected > 0.8 if informed else rejected < 0.2


def test_with_brazils_own_shocks_the_authors_world_is_the_data_and_then_their_forecast():
    class Replay:
        def choice(self, residuals, count):
            return np.r_[residuals, np.zeros((count - len(residuals), 4))]

    study = study_of()
    expected = pd.concat([study.data, study.estimate(study, study.data).forecast(4)])
    np.testing.assert_allclose(study.rival(study, Replay(), informed=True), expected, atol=1e-6)


@pytest.mark.slow
def test_what_chapter_2_says_of_its_worlds():
    def shares(statistic):
        return study_of().worlds(60, statistic=lambda y: statistic(y["inflation"])).shares

    assert shares(lambda y: y[3:].diff().std()).between(0.2, 0.8).all()
    assert shares(lambda y: y["2004":].diff().std()).min() > 0.9
    assert shares(lambda y: -y["2007":].min()).min() > 0.4
    placebos = released.placebos()
    won = placebos["alone above"] & (placebos["lead"] > 0)
    assert won.mean() == pytest.approx(1 / 3, abs=0.04)
    assert 0 < (placebos["lead"] >= study_of().contest()["margin"]).mean() <= 0.02


def test_a_fraction_and_a_rejected_relation_are_flagged():
    assert not re.search("fraction|reject", " ".join(study_of().flags()))
    assert "fraction" in study_of(US.assign(cpi=US["cpi"] / 100)).flags()[0]
    wrong = study_of(relations=[["gdp", "inflation"], ["selic", "money"]])
    assert "reject the form" in " ".join(wrong.flags())


def test_brazils_data_with_another_choice_are_no_longer_the_papers():
    own = study_of().data
    assert study_of(own.to_timestamp() * (1 + 1e-14)).original
    assert not study_of(own.rename(columns=str.upper)).original
    free = study_of(relations=2)
    assert not free.original and free.outcome.index[0].year == 2008 and len(free.cores) == 2


@pytest.mark.parametrize(
    ("data", "choices", "cause"),
    [
        (US["cpi"], {}, "one column"),
        (US[:30], {}, "too few"),
        (US.to_numpy(), {}, "dated by months or by quarters"),
        (US.assign(cpi=RAW["cpi"]), {}, "last column, 'cpi', .* price index"),
        (US.assign(output=US["output"].drop(US.index[9])), {}, "missing"),
        (US, {"relations": [["money", "output"]]}, "money"),
        (US, {"relations": [[*US][:2], [*US][2:]]}, "first 2 columns name the trends"),
        (US, {"relations": 4}, "leaves no trend"),
        (US, {"held": ["step"]}, "dummy in held"),
        (US, {"cores": {"median": bi.load("ipca")}}, "median runs from 1980-01"),
        (US, {"cores": {"median": US["cpi"][:"1990"]}}, "reach 1998Q4"),
        (US, {"cores": US["cpi"]}, "dictionary"),
        (US, {"dummies": bi.load("ipca").to_frame()}, "same kind of dates"),
    ],
)
def test_unsuitable_data_are_refused_with_the_cause(data, choices, cause):
    with pytest.raises(bi.InputError, match=cause):
        study_of(data, **choices)
