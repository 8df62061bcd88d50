import json
import re
from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import lfilter
from statsmodels.tsa.api import AutoReg

import brinflation as bi
from brinflation.cli import main
from brinflation.now import decisions, figures, forecasts, measures
from brinflation.now.report import report
from brinflation.now.series import PRICES, gather, is_late
from brinflation.papers import trompieri_castelar_linhares as core_paper

NAMES = list(gather(False)[0])
IPCA = bi.load("ipca")


@pytest.fixture
def store(monkeypatch, tmp_path):
    """A function that stores a series as its update."""
    monkeypatch.setenv("BRINFLATION_DATA", str(tmp_path))
    return lambda y: y.rename("value").rename_axis("date").to_csv(tmp_path / f"{y.name}.csv")


def words(found):
    text = " ".join(
        answer.text for answer in (found.prices, found.outlook, *found.answers.values())
    )
    assert not re.search(r"\b(nan|inf|NaT)\b", text)
    for draw in (figures.fan_chart, figures.cores):
        draw(found).canvas.draw()
    return text


@pytest.mark.parametrize(
    ("month", "said"),
    [
        (
            "2015-01",
            ["7.14%", "went outside the band in January 2015", "too short to tell them apart"],
        ),
        (
            "2015-12",
            [
                "10.67%",
                "above the target's band of 2.5% to 6.5%",
                "outside for 12 months",
                "2003 and 2015",
            ],
        ),
        ("2017-12", ["2.95%", "below the target's band of 3% to 6%", "outside for 6 months"]),
        (
            "2021-12",
            ["10.06%", "above the target's band of 2.25% to 5.25%", "outside for 10 months"],
        ),
        ("2023-12", ["4.62%", "inside the target's band of 1.75% to 4.75%", "inside for 2 months"]),
        ("2025-05", ["outside for 8 months", "has not happened yet"]),
        ("2025-06", ["outside for 9 months", "being missed now"]),
    ],
)
@pytest.mark.slow
def test_the_words_follow_the_data_of_past_dates(store, month, said):
    store(IPCA[:month])
    by_ipca_alone = report(latest=True)
    text = words(by_ipca_alone)
    assert [part for part in said if part not in text] == []
    # Nothing later than the IPCA's last month is used.
    for name in NAMES:
        store(bi.load(name)[:month])
    assert words(report(latest=True)) == text


def test_series_that_end_apart_or_are_stale_or_broken_are_used_or_named(store, tmp_path):
    ends = {"core_ms": "2019-06", "m1": "2016-02", "focus_12_months_last": "2024-03"}
    ends |= {"focus_next_month_last": "2022-01", "ipca_services": "2026-08"}
    for name, last in ends.items():
        store(bi.load(name)[:last])
    store(bi.load("selic")["2010":])
    store(bi.load("core_dp").drop(pd.Period("2020-01")))
    store(bi.load("core_p55")[:"2019"])
    store(bi.load("gdp_nominal").replace(bi.load("gdp_nominal")["2024-01"], 0))
    ends["core_p55"] = "2019-12"
    (tmp_path / "core_ex0.csv").write_text("<html>")
    found = report(latest=True)
    text, sources = words(found), found.sources
    assert sources.loc[list(ends), "Last month"].to_dict() == ends
    assert list(sources.index[sources["Copy"] == "update"].sort_values()) == sorted(ends)
    assert sources.at["core_ms", "Remark"].startswith("Stale: 88 months behind")
    assert "Stale" not in sources.at["ipca_services", "Remark"]
    assert sources.at["core_ex0", "Remark"] == "Its update cannot be read."
    assert set(sources.loc[["selic", "core_dp"], "Remark"]) == {"Its update lacks some months."}
    for part in (
        "figures for MS and P55.",
        "on data to January 2022",
        "in December 2015.",
        "end of March 2024",
    ):
        assert part in text
    assert sources.at["gdp_nominal", "Remark"] == "Its update has impossible values."
    assert "P55 beat" not in text
    assert report().sources["Copy"].eq("bundled").all()


def test_a_simulated_deflation_in_years_with_no_target_and_no_fresh_core(store):
    months = pd.period_range(IPCA.index[-1] + 1, "2028-12")
    falling = pd.Series(np.random.default_rng(0).normal(-0.3, 0.1, len(months)), months)
    store(pd.concat([IPCA, falling]).rename("ipca"))
    text = words(report(latest=True))
    assert (
        "Inflation is -" in text
        and "below the target's band" in text
        and "being missed now" in text
    )
    assert "the target of 2026 still stands" in text and "no recent figure" in text
    assert "Do not rely on our forecast" in text and "lack the survey's latest" in text


@given(st.integers(0, 200))
def test_no_forecast_or_band_uses_a_later_month(cut):
    known = IPCA.iloc[: len(IPCA) - cut]
    month, (paths, widths) = known.index[-1], whole_history()
    a_year = 100 * np.prod(1 + forecasts.ar1(known["2000":]) / 100) - 100
    assert paths.at[month, 12] == pytest.approx(a_year)
    errors = forecasts.misses(paths[:month], known)
    assert widths.loc[month].tolist() == pytest.approx(errors.quantile(0.8).tolist())


@cache
def whole_history():
    paths = forecasts.paths(IPCA)
    return paths, forecasts.half_widths(forecasts.misses(paths, IPCA), 0.8)


def test_the_ar1_is_near_statsmodels_with_seasonal_dummies():
    known = IPCA["2000":]
    expected = AutoReg(known.to_numpy(), 1, seasonal=True, period=12).fit().forecast(12)
    np.testing.assert_allclose(forecasts.ar1(known), expected, atol=0.01)


@pytest.mark.slow
def test_the_bands_cover_in_a_steady_economy_and_not_in_one_that_grows_wilder():
    def coverage(seed, sizes):
        shocks = 0.3 * sizes * np.random.default_rng(seed).standard_normal(360)
        rates = pd.Series(
            0.5 + lfilter([1], [1, -0.6], shocks), pd.period_range("2000-01", periods=360, freq="M")
        )
        return forecasts.fan(forecasts.paths(rates), rates)[1].mean()

    assert np.mean([coverage(seed, 1) for seed in range(40)]) == pytest.approx(0.8, abs=0.05)
    assert np.mean([coverage(seed, np.linspace(0.2, 2, 360)) for seed in range(20)]) < 0.65


def test_a_random_walk_is_not_called_far_from_one_and_white_noise_is():
    steps, walks = (
        np.random.default_rng(0).normal(0, 0.05, len(IPCA)),
        measures.random_walk_ratios(),
    )
    for rates, words in ((steps.cumsum(), "lasts for ever"), (steps, "far from a random walk")):
        ratio = measures.ratios(pd.Series(rates, IPCA.index)).iloc[-1, 0]
        assert words in next(decisions.shocks(ratio, walks.iloc[:, -1]))


def test_the_month_is_told_with_the_bundled_figures():
    found = report()
    assert found.prices.table.loc["services"].round(2).tolist() == [0.11, 5.65, 5.97]
    assert "changed by 0.14%. That is less than the 0.33%" in found.prices.text
    assert "Since July 2026" in found.outlook.text and "from 4.19% to 4.96%" in found.outlook.text
    assert "2021, 2022 and 2024" in (text := found.answers["target"].text) and "June 2025" in text
    assert "Do not rely" not in words(found)


@pytest.mark.parametrize(
    "wrong", [bi.to_index(IPCA["1994-07":]), IPCA / 100, 12 * IPCA, IPCA.shift(1), -IPCA]
)
def test_an_update_in_another_unit_is_not_believed(store, wrong):
    store(wrong.rename("ipca"))
    series, sources = gather(True)
    assert series["ipca"].equals(IPCA["1994-07":])
    assert sources.at["ipca", "Remark"] == "Its update disagrees with the bundled copy."
    with pytest.warns(UserWarning, match="disagrees with the bundled copy, in % a month"):
        assert len(bi.load("ipca", "latest")) == len(wrong)


@pytest.mark.parametrize("ending", ["", ",\n", "\n\n", "2026-12,\n,\n"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_stored_file_that_a_spreadsheet_saved_again_is_read_whole(store, tmp_path, ending, order):
    longer = pd.concat([IPCA, pd.Series([0.3], [IPCA.index[-1] + 1])]).rename("ipca")
    store(longer[::order])
    (tmp_path / "ipca.csv").write_text((tmp_path / "ipca.csv").read_text() + ending)
    assert gather(True)[0]["ipca"].equals(longer["1994-07":])


def test_a_ratio_is_that_of_the_two_errors_beside_it_even_for_a_stale_forecast():
    outcome = forecasts.yearly(IPCA).shift(-12)
    miss = pd.Series(np.where(outcome.index.year < 2018, 1.0, 3.0), outcome.index)
    noise = pd.Series(np.resize([1.0, -2.0], len(miss)), miss.index)
    table = forecasts.record({"first": outcome + miss, "stale": (outcome + noise)[:"2017"]}, IPCA)
    assert table.loc["stale", ["RMSE", "Benchmark"]].tolist() == pytest.approx([2.5**0.5, 1])
    np.testing.assert_allclose(table["Ratio"], table["RMSE"] / table["Benchmark"])


@pytest.mark.parametrize(("today", "late"), [("2026-12-15", False), ("2026-12-16", True)])
def test_the_data_are_old_once_the_next_month_is_due(monkeypatch, today, late):
    date = SimpleNamespace(today=lambda: pd.Timestamp(today).date())
    monkeypatch.setattr("brinflation.now.series.datetime", SimpleNamespace(date=date))
    assert is_late(pd.Period("2026-10")) == late


def test_the_core_without_x13_is_near_the_chapters():
    ours = measures.common_trends_core(gather(False)[0])
    data = core_paper.variables(latest=True, **core_paper.MONTHS)
    theirs = [4 * core_paper.core_inflation(data[: m.asfreq("Q")]).iloc[-1] for m in ours.index]
    assert np.corrcoef(ours, theirs)[0, 1] > 0.8
    raw = core_paper.unadjusted(*map(bi.load, ["ipca", "gdp_nominal", "selic", "m1"]))
    pd.testing.assert_frame_equal(raw.drop(columns="gdp"), data.drop(columns="gdp"))
    assert raw["gdp"].diff(4).corr(data["gdp"].diff(4)) > 0.98


def test_the_forward_weight_of_an_ar1_is_its_closed_form():
    months = pd.period_range("2000-01", periods=120, freq="M")
    noise = np.random.default_rng(0).standard_normal((10, 120))
    fits = [measures.forward_weight(pd.Series(lfilter([1], [1, -0.6], e), months)) for e in noise]
    assert pd.DataFrame(fits)["Forward weight"].mean() == pytest.approx(1 / 1.6, abs=0.07)


def test_the_command_prints_and_saves_the_same_answers(tmp_path, capsys):
    files = [tmp_path / name for name in ("now.json", "now.svg", "now.csv")]
    assert main(["now", "--output", str(files[0]), "--plot", str(files[1])]) == 0
    printed, saved = (
        " ".join(capsys.readouterr().out.split()),
        json.loads(files[0].read_text("utf-8")),
    )
    assert printed.count("not advice") == 1 and saved["month"] == str(IPCA.index[-1])
    assert all(saved[topic]["text"][:40] in printed for topic in ("target", "cores", "forecast"))
    assert list(saved["shocks"]["table"]) == list(PRICES.values())
    assert len(saved["forecast"]["path"]) == 12 and "<svg" in files[1].read_text("utf-8")
    assert main(["now", "--output", str(files[2])]) == 0
    assert pd.read_csv(files[2], index_col="Month")["forecast"].to_dict() == pytest.approx(
        {month: row["forecast"] for month, row in saved["forecast"]["path"].items()}
    )


@pytest.mark.slow
def test_a_second_instrument_rejects_a_false_survey_curve_and_seldom_a_true_one():
    months = pd.period_range("2000-01", periods=120, freq="M")

    def rejected(seed, effect_of_the_old_survey):
        news, shocks = np.random.default_rng(seed).standard_normal((2, 120))
        survey = lfilter([1], [1, -0.5], news)
        pushes = lfilter([0.6, effect_of_the_old_survey], [1], survey) + 0.5 * shocks
        rate = lfilter([1], [1, -0.4], pushes)
        rate, survey = pd.Series(rate, months), pd.Series(survey, months)
        fit = measures.forward_weight(rate, survey, instrument=survey)
        return np.isnan(fit["Lowest"])

    assert sum(rejected(seed, 0) for seed in range(10)) <= 2
    assert sum(rejected(seed, -1) for seed in range(5)) >= 4
