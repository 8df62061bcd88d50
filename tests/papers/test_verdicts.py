import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.api import UnobservedComponents

import brinflation as bi
from brinflation.display.verdicts import headlines, verdict_list
from brinflation.estimators.persistence import Design
from brinflation.estimators.phillips import reduced_form
from brinflation.estimators.specifications import Count
from brinflation.papers import aragon_medeiros as phillips_paper
from brinflation.papers import judging, verdicts
from brinflation.papers import trompieri_castelar_linhares as core_paper
from brinflation.papers.cribari_cassiano import sample
from brinflation.papers.lima import four_variables, readjusted, two_variables
from brinflation.papers.registry import ABOUT
from brinflation.papers.verdicts import (
    Claim,
    Support,
    bedim_lima,
    cribari_cassiano,
    inertia_worlds,
    money_worlds,
)
from brinflation.papers.verdicts import aragon_medeiros as phillips
from brinflation.papers.verdicts import trompieri_castelar_linhares as core
from brinflation.runtime import BOOK


@pytest.mark.parametrize(
    ("held", "verdict"),
    [(20, "holds"), (18, "holds"), (17, "depends"), (3, "depends"), (2, "fails")],
)
def test_a_verdict_follows_from_its_count(held, verdict):
    claim = Claim.counted("It is so.", Count(held, 20, {"Lag": ["4"]}))
    assert claim.verdict == verdict
    assert claim.finding == f"True in {held} of 20 readings, and false only when the lag is 4."


@pytest.fixture
def judge(monkeypatch):
    def claims_with(support, **changes):
        said = {
            "claim": "So.",
            "finding": "In {count}.",
            "since": "<Less>.",
            "rival": "{share:.0%}.",
        }
        said = {part: text for part, text in (said | changes).items() if text}
        monkeypatch.setattr(judging, "words", lambda _: {"summary": "In short.", "one": said})
        return judging.claims_table("lima", {"one": support})

    return claims_with


@pytest.mark.parametrize("share", [0, 0.11, 1])
@pytest.mark.parametrize(
    ("held", "verdict", "borderline", "often"),
    [
        (93, "holds", False, "true in 93 of 100"),
        (91, "holds", True, "true in 91 of 100"),
        (88, "depends", True, "usually true"),
        (61, "depends", False, "usually true"),
        (49, "depends", False, "about half the time"),
        (12, "depends", True, "seldom true"),
        (9, "fails", True, "true in 9 of 100"),
        (8, "fails", False, "true in 8 of 100"),
    ],
)
def test_the_count_alone_gives_the_verdict(judge, held, share, verdict, borderline, often):
    rows = judge(Support(True, Count(held, 100, {}), {}, share))
    assert (rows.at[0, "verdict"], "reversed" in rows.at[0, "finding"]) == (verdict, borderline)
    assert often in verdict_list(rows).html and f"width:{held}%" in verdict_list(rows).html


@pytest.mark.parametrize(("readings", "failed"), [(0, 0), (0, 96), (48, 48)])
def test_a_claim_with_few_or_no_readings_cannot_be_tested(judge, readings, failed):
    rows = judge(Support(True, Count(readings, readings, {}, failed=failed), {}, 0.5))
    assert rows.at[0, "verdict"] == "cannot be tested" and "cannot be" in verdict_list(rows).html


def test_a_mistyped_keyword_or_part_is_an_error_and_drops_no_rival(judge):
    curve = bi.specification_curve(lambda x=0: x, x=range(4))

    def positive(rows):
        return rows["estimate"] > 0

    with pytest.raises(LookupError, match="needs a rival"):
        judge(Support.of(curve, positive, rival_shar=0.3))
    with pytest.raises(LookupError, match="needs a rival"):
        judge(Support.of(curve, positive, 0.3), rival="")
    with pytest.raises(LookupError, match="no part called"):
        judge(Support.of(curve, positive, 0.3), sinse="Less.")


def test_a_claim_that_depends_names_the_choice_on_which_it_turns(judge):
    curve = bi.specification_curve(lambda a, b: a + 3 * b, a=[0, 1, 2], b=bi.Choice("Lags", [0, 1]))
    rows = judge(Support.of(curve, lambda rows: rows["estimate"] > 1, 0.3))
    assert rows.at[0, "finding"].startswith(
        "In 4 of 6 readings. The count varies most with “Lags”."
    )


def test_the_answers_are_kept_apart_and_shown(judge):
    curve = bi.specification_curve(lambda x=0: 1 / (x - 1), x=range(40))
    rows = judge(Support.of(curve, lambda rows: rows["estimate"] > 0, 0.03, 0.6))
    assert rows.iloc[0, 2:].tolist() == [
        "holds",
        "In 38 of 39 readings. Readings that could not be computed, and are left out: 1.",
        *(38, 39, "not reproduced", "<Less>.", "3%.", 0.03, 0.6),
    ]
    shown = verdict_list(rows).html
    assert "choices:</b> not reproduced" in shown and "Since then:</b> &lt;Less&gt;." in shown
    assert judge(Support(rival_share=0)).loc[0, ["published", "verdict"]].tolist() == [
        "cannot be checked",
        "cannot be tested",
    ]


def test_a_table_with_only_the_released_columns_is_still_shown():
    rows = pd.DataFrame([{"paper": "p", "claim": "So.", "verdict": "holds", "finding": "Often."}])
    for shown in (verdict_list(rows), headlines(rows, {"p": ("Why?", "p.html", "Someone")})):
        assert all(words in shown.html for words in ("So.", "holds", "Often."))


def judged(paper, *curves):
    """A paper's claims, checked for what every paper's must have. The curves must not be padded."""
    rows = bi.claims(paper)
    assert rows[["published", "finding"]].map(len).gt(0).all(axis=None) and rows.at[0, "since"]
    assert rows["rival"].ne("").equals(rows["rival_share"].notna())
    assert rows.at[0, "rival"]
    text = (BOOK / "notebooks" / f"{ABOUT[paper].chapter}.md").read_text("utf-8")
    assert "study.claims()" in text and rows["since"][3:].eq("").all()
    assert not any(claim in text for claim in rows["claim"])
    assert not [flag for curve in curves for flag in curve.flags() if "changes nothing" in flag]
    return rows


def counts(rows):
    return rows[["held", "readings"]].dropna().to_numpy().tolist()


def test_cribari_and_cassianos_counts():
    names = [
        "whole_sample",
        "plan_years",
        "after_the_real",
        "mexico",
        "contamination",
        "best_measure",
    ]
    rows = judged("cribari_cassiano", *(getattr(cribari_cassiano, name)() for name in names))
    assert rows[["verdict", "held", "readings"]].to_numpy().tolist() == [
        ["depends", 73, 84],
        ["holds", 191, 192],
        ["fails", 0, 64],
        ["holds", 84, 84],
        ["holds", 144, 144],
        ["holds", 62, 64],
        ["depends", 84, 96],
        ["holds", 161, 168],
        ["depends", 61, 168],
        ["depends", 68, 84],
    ]
    unadjusted = verdicts.among(
        cribari_cassiano.whole_sample(), lambda rows: rows["estimate"] > 2 / 3, "seasons == 'kept'"
    )
    assert unadjusted == "36 of 42"
    shares = rows.loc[0, ["authors_share", "rival_share"]].tolist()
    assert shares == pytest.approx([0.79, 0.3], abs=0.03)


def test_a_placebo_keeps_brazils_inflation_and_the_sizes_of_the_other_shocks():
    data = core_paper.variables(**core_paper.MONTHS)[: core_paper.LAST]
    fit = core_paper.model(data).fit()

    def own_shocks(sample):
        """The three series' residuals at Brazil's coefficients, given inflation's."""
        moved = sample - data
        resid = fit.resid + (moved.diff() - moved.shift(1) @ fit.beta @ fit.alpha.T)
        for lag in (1, 2):
            resid -= moved.diff().shift(lag) @ fit.short_run[lag].T
        slopes = fit.sigma["inflation"] / fit.sigma.at["inflation", "inflation"]
        return (resid - np.outer(resid["inflation"], slopes)).dropna().drop(columns="inflation")

    for placebo in core.placebo_data(3):
        assert placebo["inflation"].equals(data["inflation"])
        fake, real = own_shocks(placebo), own_shocks(data)
        np.testing.assert_allclose(fake.abs(), real.abs(), atol=1e-8)
        assert abs(np.sign(fake * real).mean(axis=None)) < 0.5


@pytest.mark.slow
@pytest.mark.parametrize(("omega", "least", "most"), [(0.75, 0, 0.06), (0.3, 0.7, 1)])
def test_the_one_sided_test_keeps_its_size_at_a_tie_and_sees_a_lead(omega, least, most):
    forward, backward, slope = reduced_form(0.75, omega).values()
    # The curve's stable solution, when cost is an AR(1) with the coefficient 0.8.
    root, rejections = (1 - np.sqrt(1 - 4 * forward * backward)) / (2 * forward), []
    for seed in range(100):
        news, shocks = np.random.default_rng(seed).standard_normal((2, 264))
        cost, rest = lfilter([1], [1, -0.8], news), 1 - forward * root
        rate = lfilter(
            [1], [1, -root], slope * cost / (rest - 0.8 * forward) + 0.15 * shocks / rest
        )
        data = pd.DataFrame({"inflation": rate, "cost": cost})[100:]
        curve = phillips_paper.curve(data - data.mean(), "X1", survey=False)
        rejections.append(phillips.one_sided(curve) <= 0.05)
    assert least <= np.mean(rejections) <= most


def test_a_negative_slope_is_not_taken_for_a_lead():
    recent = phillips_paper.variables(recent=True)[:"2021"]
    curve = phillips_paper.curve(recent - recent.mean(), "X5", survey=True, recent=True)
    assert curve.fit().params["gamma_f"] < 0.4 and phillips.one_sided(curve) > 0.2


def test_a_later_start_keeps_the_earlier_months_as_lags():
    fit = phillips.fitted(True, "X5", "pme", "mean", "the paper's", "2003-01")
    assert str(fit.dates[0]) == "2003-01"
    dates = phillips.fitted(False, "X1", "payroll", "mean", "the paper's").dates
    assert str(dates[0]) == "2002-06"


def test_backward_inflation_has_brazils_persistence_and_its_largest_swings():
    brazil = phillips_paper.variables(source="pme")["inflation"]
    samples = pd.concat(map(phillips.backward_inflation, range(200)), axis=1)
    assert samples.apply(pd.Series.autocorr).mean() == pytest.approx(brazil.autocorr(), abs=0.04)
    assert samples.std(axis=1).idxmax() == brazil.idxmax()


def test_adjusting_brazils_own_series_again_changes_nothing():
    for name, adjusted in two_variables().items():
        np.testing.assert_allclose(readjusted(name, adjusted), adjusted, atol=0.01)


def test_limas_worlds_move_as_brazil_did():
    brazil = four_variables()
    for name, step in money_worlds.STEPS.items():
        noise, level = UnobservedComponents(brazil[name], "llevel").fit(disp=False).params
        assert step == pytest.approx(level / noise, abs=0.1)
    gap = UnobservedComponents(brazil["m1"] - brazil["igp"], irregular=True, autoregressive=1)
    persistence = gap.fit(disp=False).params.iloc[-1]
    assert persistence == pytest.approx(money_worlds.SHIFT_PERSISTENCE, abs=0.01)
    for world in ("no link", "monetarist"):
        samples = [money_worlds.observed(world, seed) for seed in range(40)]
        squares = sum(sample.diff() ** 2 for sample in samples) / len(samples)
        for years in (slice("1974", "1978"), slice("1982", "1985")):
            sizes = np.sqrt(squares[years].mean() / (brazil.diff()[years] ** 2).mean())
            assert sizes.between(0.85, 1.15).all()


@pytest.mark.parametrize(("world", "linked"), [("no link", False), ("monetarist", True)])
def test_only_the_monetarist_world_ties_inflation_to_money(world, linked):
    ends = pd.DataFrame([money_worlds.history(world, seed)["1985":].mean() for seed in range(200)])
    assert (ends.corr().at["igp", "m1"] > 0.8) == linked


def test_the_causal_quarters_come_from_months_like_brazils():
    monthly = bedim_lima.grouped(None)
    slope = bi.NoncausalAR(monthly, 1, 0).fit().lag_coefs[0]
    samples = pd.DataFrame(bedim_lima.causal_quarters("shuffled", 400)).T
    # The first autocorrelation of the sums of three consecutive values of an AR(1).
    expected = slope * (1 + slope + slope**2) ** 2 / (3 + 4 * slope + 2 * slope**2)
    assert samples.apply(pd.Series.autocorr).mean() == pytest.approx(expected, abs=0.05)
    assert samples.mean(axis=None) == pytest.approx(bedim_lima.grouped(0).mean(), abs=0.3)
    spread = pd.DataFrame(bedim_lima.causal_quarters("random signs", 100)).std()
    assert str(bedim_lima.grouped(0).index[spread.idxmax()]) == "2002Q4"


@pytest.mark.parametrize(("process", "truth"), [("stationary", 0), ("random_walk", 1)])
def test_the_inertia_score_finds_a_known_truth_even_with_an_outlier(process, truth):
    design = Design(process, nobs=167, outlier=True, errors="t3")
    scores = [cribari_cassiano.inertia_scores(design.simulate(seed)) for seed in range(300)]
    mean = (sum(scores) / len(scores)).loc[24, ["R1", "R2", "S2"]]
    assert mean.tolist() == pytest.approx([truth] * 3, abs=0.1)


@pytest.mark.parametrize("lasting", inertia_worlds.LASTING.values())
def test_a_simulated_world_has_its_stated_inertia_and_brazils_volatility(lasting):
    histories = inertia_worlds.histories(lasting, "none").loc[:"1985"]
    actual = sample("BR2").diff() ** 2
    squares = {k: (histories.diff(k) ** 2).mean(axis=1) for k in (1, 12)}
    rho = -(1 - lasting) / (1 + (1 - lasting) ** 2)
    ratio = squares[12].mean() / (12 * squares[1].mean())
    assert ratio == pytest.approx(1 + 2 * (11 / 12) * rho, rel=0.1)
    assert squares[1].mean() == pytest.approx(actual.mean(), rel=0.02)
    assert squares[1].corr(actual) > 0.9


def test_the_two_worlds_follow_brazil_through_the_plans():
    brazil = sample("BR1")[inertia_worlds.PLAN_YEARS]
    own, saw = (
        inertia_worlds.histories(0.45, plans).loc[brazil.index] for plans in ("as they were", "saw")
    )
    assert own.sub(brazil, axis=0).abs().max(axis=None) < 0.051
    # No shock outlives a plan, and between two the mean path is a straight line.
    assert (saw.loc["1990-04"] - brazil["1990-04"]).abs().max() < 0.051
    line = np.linspace(brazil["1991-03"], brazil["1994-06"], 40)
    assert saw.loc["1991-03":"1994-06"].mean(axis=1).tolist() == pytest.approx(line, abs=0.5)


@pytest.mark.parametrize(("process", "truth"), [("stationary", 0), ("random_walk", 1)])
def test_removing_a_seasonal_pattern_restores_a_known_score_in_a_short_sample(process, truth):
    january = 4.0 * (np.arange(107) % 12 == 5)
    series = [Design(process, 106, drift=0).simulate(seed) + january for seed in range(300)]
    kept, removed = (
        sum(cribari_cassiano.inertia_scores(y, seasons).loc[24, ["R1", "S2"]] for y in series) / 300
        for seasons in (False, True)
    )
    assert removed.tolist() == pytest.approx([truth] * 2, abs=0.1)
    assert kept["R1"] < 0.7
