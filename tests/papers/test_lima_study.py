"""Chapter 3's paper as a function of its data."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.datasets import macrodata

import brinflation as bi
from brinflation.data.bundled import load_adjusted
from brinflation.papers import lima
from brinflation.papers.lima.levels import local_levels
from brinflation.publishing.source.myst import Page
from brinflation.runtime import BOOK

study_of = partial(bi.study, "lima")
RAW = macrodata.load_pandas().data.set_index(pd.period_range("1959Q1", "2009Q3", freq="Q"))
US = RAW[["cpi", "m1", "realgdp"]].apply(bi.to_rates).assign(bills=RAW["tbilrate"] / 4)


def dated(values):
    return pd.DataFrame(values, pd.period_range("1990", periods=len(values), freq="M"))


@pytest.mark.parametrize(("effect", "verdict"), [(0, "holds"), (2, "fails")])
def test_the_own_share_finds_a_known_truth(effect, verdict):
    own, money = np.random.default_rng(0).standard_normal((2, 300))
    study = study_of(dated(np.c_[own + effect * np.r_[0, money[:-1]], money]), lags=2)
    # The price level moves by 1 in each of twenty months, and by the effect in all but the first.
    truth = 20 / (20 + 19 * effect**2)
    assert study.curve().baseline["own share"] == pytest.approx(truth, abs=0.12)
    study._replications = 2
    rows = study.claims()
    assert rows.at[0, "verdict"] == verdict and len(rows) == 3 and "Brazil" not in rows.to_csv()
    assert rows.at[1, "held"] >= 12 * bool(effect)


def test_the_tables_of_the_united_states_are_laid_out_as_the_papers():
    study = study_of(US, levels=["bills"], order=["realgdp", "cpi", "bills", "m1"])
    tables = study.tables()
    assert (study.lags, study.horizon, len(tables)) == (2, 6, 8)
    assert list(tables["Table 1"].index[6:8]) == ["X(7)", "X(10)"]
    assert (tables["Table 2"]["Bayesian VAR"] <= tables["Table 2"]["local trend"] + 1e-6).all()
    impacts = pd.DataFrame([tables[f"Table {n}"].loc["1"] for n in range(5, 9)]).to_numpy()
    np.testing.assert_allclose(impacts @ impacts.T, tables["Table 4"][:4])
    assert tables["Table 5"].at["1", "m1"] == 0 and "taken for" not in " ".join(study.flags())
    assert "taken for a growth rate" in " ".join(study_of(US).flags())


@settings(max_examples=8)
@given(st.floats(0.1, 10), st.floats(0.1, 10))
def test_the_own_share_does_not_depend_on_units(prices, money):
    one, other = (study_of(US[["cpi", "m1"]][:"1985"] * units) for units in (1, [prices, money]))
    shares = [each.reading(each, each.estimate(each, each.data)) for each in (one, other)]
    assert shares[0] == pytest.approx(shares[1], abs=1e-4)


def test_the_worlds_sizes_are_those_of_a_known_truth():
    steps, noise = np.random.default_rng(0).standard_normal((2, 3000, 2))
    fitted = local_levels(dated([0.5, 0.2] * steps.cumsum(axis=0) + [1, 3] * noise), 12)
    assert [*fitted.noise, *fitted.step] == pytest.approx([1, 3, 0.5, 0.2], rel=0.15)


def test_the_worlds_differ_only_in_which_series_shows_the_trend_first():
    study = study_of()
    study.local_levels = study.local_levels._replace(noise=0, shift=0)
    rival, authors = (study.rival(study, np.random.default_rng(0), kind) for kind in (True, False))
    np.testing.assert_allclose(rival[1:, 0], rival[:-1, 1])
    np.testing.assert_allclose(authors, rival[:, [1, 0, 2, 3]])


@pytest.mark.parametrize("years", [slice("1974", "1978"), slice("1982", "1985")])
@pytest.mark.parametrize("name", ["igp", "m1", "interest"])
def test_the_worlds_are_as_volatile_as_brazil_in_each_era(name, years):
    worlds = study_of().worlds(60, statistic=lambda y: y[name].diff()[years].std())
    assert (worlds.samples.median() / worlds.observed).between(0.8, 1.25).all()


def test_what_chapter_3_says_of_limas_prior_and_of_his_money():
    two, printed = lima.two_variables(), lima.printed_responses()["igp", "igp"]
    model = bi.DriftingVAR(two, 6, levels=[])
    ours = model.fit()
    his = model.at(ours.priors | {"igp": lima.printed_prior(["igp", "m1"])})

    def growth(fit, **options):
        path = fit.responses(19, **options).table["igp", "igp"]
        return path[19] / path[0]

    assert growth(his) == pytest.approx(printed[20] / printed[1], rel=0.1) and growth(ours) < 1
    assert min(growth(fit, revise=True) for fit in (his, ours)) > 4
    assert his.theil_u["igp"] == pytest.approx(ours.theil_u["igp"], abs=0.03)
    smoothed = bi.DriftingVAR(two.assign(m1=load_adjusted("m1_1971_smooth")), 6, levels=[]).fit()
    assert smoothed.sigma.at["m1", "m1"] < 0.086 and round(ours.sigma.at["m1", "m1"]) == 3
    assert smoothed.theil_u["m1"] == pytest.approx(0.5, abs=0.005)


@pytest.mark.slow
def test_full_chains_give_chapter_3_about_the_same_coverage_as_its_short_ones():
    names = {"np": np, "pd": pd, "bi": bi}
    for cell in Page.read(BOOK / "notebooks" / "bvar.md").cells:
        if "def price_level" in cell.content or "def covers" in cell.content:
            exec(cell.content.partition("economies =")[0], names)
    short, full = (
        pd.DataFrame([names["covers"](0.1, 3, seed, chain) for seed in range(20)]).mean()
        for chain in (240, None)
    )
    assert full["Averaged bands"] == pytest.approx(short["Averaged bands"], abs=0.08)
    assert full["Chains flagged"] == 0


@pytest.mark.slow
def test_smoothed_money_does_move_prices():
    data = lima.four_variables().assign(m1=load_adjusted("m1_1971_smooth"))
    posterior = bi.DriftingVAR(data, 6, levels=["interest"]).sample(200)
    found = posterior.responses(19, order=lima.ORDER[:4], revise=True, bands=0.9)
    effects = found.table.loc[19, "igp"]
    assert found.lower.at[19, ("igp", "m1")] > 0 and effects["m1"] < effects["igp"] / 2


@pytest.mark.slow
def test_with_a_years_delay_the_worlds_give_brazils_share_about_as_often():
    def delayed(study, rng, money_first):
        quiet, seed = study_of(), rng.integers(2**32)
        quiet.local_levels = study.local_levels._replace(noise=0, shift=0)
        sample, trends = (
            s.rival(s, np.random.default_rng(seed), money_first) for s in (study, quiet)
        )
        follower = int(not money_first)
        trend = trends[:, 1 - follower]
        sample[:, follower] += np.r_[[trend[0]] * 12, trend[:-12]] - trends[:, follower]
        return sample

    tried = {first: partial(delayed, money_first=first) for first in (True, False)}
    assert study_of().worlds(60, world=tried).shares.between(0.38, 0.7).all()


@pytest.mark.parametrize(
    ("data", "choices", "cause"),
    [
        (US["cpi"], {}, "one column"),
        (US[:40], {}, "too few"),
        (US.to_numpy(), {}, "dated by months or by quarters"),
        (US.assign(m1=RAW["m1"]), {}, "'m1' must be money growth"),
        (US.assign(cpi=RAW["cpi"]), {}, "'cpi' must be inflation"),
        (US, {"order": ["cpi", "m1"]}, "each of"),
        (US, {"levels": ["cpi"]}, "must be growth rates"),
        (US, {"levels": ["bill"]}, "bills"),
        (US, {"lags": 0}, "lags"),
    ],
)
def test_unsuitable_data_are_refused_with_the_cause(data, choices, cause):
    with pytest.raises(bi.InputError, match=cause):
        study_of(data, **choices)
