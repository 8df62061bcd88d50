"""Each decision of the report, on data whose truth is known, down to the words that it gets."""

import re

import numpy as np
import pandas as pd
import pytest

from brinflation.language import speaking
from brinflation.now import decisions as d
from brinflation.now import forecasts, words

JUNE = pd.Period("2026-06")


def months(*values, last=JUNE, before=None, length=60):
    """A series that ends with these values, and is ``before`` or else the first until then."""
    start = [values[0] if before is None else before] * (length - len(values))
    return pd.Series([*start, *values], pd.period_range(end=last, periods=length, freq="M"), float)


def race(**sizes):
    """The record of forecasts whose errors are these multiples of the first's."""
    ipca, rng = months(0.4, length=200), np.random.default_rng(0)
    outcome, noise = forecasts.yearly(ipca).shift(-12), rng.normal(size=188)
    rivals = {name: outcome + size * rng.permutation(noise) for name, size in sizes.items()}
    return forecasts.record({"first": outcome + noise} | rivals, ipca)


def fit(lowest, weight, highest):
    return pd.Series({"Forward weight": weight, "Lowest": lowest, "Highest": highest})


def curves(rational, survey, *failing):
    failed = {kind: kind in failing for kind in ("Rational", "Survey")}
    return d.weights(pd.DataFrame({"Rational": rational, "Survey": survey}).T, 0.6, JUNE, failed)


HIGH, MIDDLE, LOW = fit(0.7, 0.8, 0.9), fit(0.4, 0.55, 0.7), fit(0.1, 0.2, 0.3)
TESTED = months(*np.resize([-0.5, 1.5, 0.3], 12), *[1] * 12, *[0.1] * 12, before=0.4)
WALKS, LEVELS = pd.Series(np.linspace(0.2, 1.2, 101)), pd.Series({"EX0": 4.0, "MS": 5.0, "DP": 9.0})
# What a decision is given, and a pattern for what it must say.
CASES = [
    (
        lambda: d.the_month(months(0.5, 0.9), months(0.6, 9)),
        "June 2026.* 0.90%.*more than the 0.60%",
    ),
    (
        lambda: d.the_month(months(0.5, 0.2), months(0.6, 9)),
        "less than the 0.60%.*fell from 6.17% to 5.85%",
    ),
    (lambda: d.the_month(months(0.5), months(0.501, 9)), "just what.*stayed at 6.17%"),
    (
        lambda: d.the_month(months(-1, *[0] * 12, before=0), months(1)[:-2]),
        "We lack.*-1.00%, the figure for June 2025.*rose from -1.00% to 0.00%",
    ),
    (
        lambda: d.components(
            pd.Series({"services": 7, "food at home": -1, "industrial goods": np.nan})
        ),
        "highest for services, at 7.00%, and lowest for food at home, at -1.00%.*lack.*industrial "
        "goods",
    ),
    (lambda: d.move("survey", months(4, 9, 9, 5), JUNE), "March 2026.*risen from 4.00% to 5.00%"),
    (lambda: d.move("survey", months(5, 1, 1, 4), JUNE), "survey's.*fallen from 5.00% to 4.00%"),
    (lambda: d.move("survey", months(5, 1, 1, 5), JUNE), "survey's.* is 5.00%, as it was in March"),
    (lambda: d.move("survey", months(5)[:-1], JUNE), "We lack the survey's"),
    (lambda: d.move("model", months(4, 9, 9, 5), JUNE), "our model's.*risen from 4.00% to 5.00%"),
    (lambda: d.move("model", months(5, 1, 1, 4), JUNE), "our model's.*fallen from 5.00% to 4.00%"),
    (lambda: d.move("model", months(5), JUNE), "Our model's.* is 5.00%, as it was"),
    (lambda: d.target(months(4.5, 4.51)), "4.51% a year, above.*1.5% to 4.5%.* 3%.*went outside"),
    (lambda: d.target(months(3, 1, 1)), "below.*outside for 2 months"),
    (lambda: d.target(months(9, 4.504)), "inside the target's.*came inside the band in June 2026"),
    (lambda: d.target(months(9, 3, 3, 3, last="2040-01")), "still stands.*inside for 3 months"),
    (lambda: d.misses(months(4, 9, last="2021-12")), "December's.*last happened in 2021\\.$"),
    (lambda: d.misses(months(4, 9, 4, last="2021-12")), "outside the band\\.$"),
    (lambda: d.misses(months(4, *[9] * 5)), "not happened yet"),
    (lambda: d.misses(months(4, *[9] * 8, last="2025-05")), "in 2024.*not happened yet"),
    (lambda: d.misses(months(4, *[9] * 7)), "being missed now, and has been since May 2026"),
    (lambda: d.misses(months(4, *[0] * 7, 4, 9)), "happened in March 2026.*through April 2026"),
    (
        lambda: d.standing(race(A=0.2, B=3, C=1), "the AR(1)"),
        "^A beat the AR\\(1\\) by.* B did clearly worse\\.$",
    ),
    (
        lambda: d.standing(race(A=2, B=3), "inflation itself"),
        "^None beat inflation.* A and B did clearly worse",
    ),
    (
        lambda: d.standing(race(A=1), "the AR(1)"),
        "^None beat the AR\\(1\\) by more than chance\\.$",
    ),
    (lambda: d.standing(race(), "the AR(1)"), "too short"),
    (lambda: d.cores(LEVELS, []), "is 4.0% to 9.0%\\.$"),
    (lambda: d.cores(LEVELS, ["DP"]), "is 4.0% to 5.0%.*lack recent figures for DP"),
    (lambda: d.cores(LEVELS, list(LEVELS.index)), "^We have no recent"),
    (lambda: d.experience(months(0.5), TESTED), "^$"),
    (lambda: d.experience(months(3), TESTED), "Do not rely.*-0.5% to 1.5% in a month"),
    (lambda: d.experience(months(1.4), TESTED), "Do not rely.*1.2% to 12.7% a year"),
    (lambda: d.experience(months(0.3, 2, 0.3), TESTED), "Do not rely"),
    (lambda: d.experience(months(-0.1), TESTED), "Do not rely"),
    (lambda: d.coverage(pd.Series(np.arange(100) < 50)), "held 50% of the 100.*too narrow"),
    (lambda: d.coverage(pd.Series(np.arange(100) < 99)), "held 99%.*too wide"),
    (lambda: d.coverage(pd.Series(np.arange(100) < 80)), "now known\\.$"),
    (lambda: d.coverage(pd.Series(np.arange(20) < 5)), "now known\\.$"),
    (lambda: d.shocks(0.1, WALKS), "far from a random walk.* is 0.10.*gives 0.70.*than 0.25"),
    (lambda: d.shocks(0.3, WALKS), "^We cannot rule out"),
    (
        lambda: curves(HIGH, LOW),
        "is 0.80.*get 0.60.*significantly more.*the past weighs more.*Both curves pass",
    ),
    (
        lambda: curves(LOW, HIGH, "Rational"),
        "significantly less.*expectations weigh more.*rational curve fails",
    ),
    (
        lambda: curves(MIDDLE, MIDDLE, "Survey"),
        "cannot be told.*cannot tell which.*survey's curve fails",
    ),
    (
        lambda: curves(fit(np.nan, 1, np.nan), LOW, "Rational", "Survey"),
        "significantly more.*Both curves fail",
    ),
    (lambda: d.contest(3, []), "differ by 3.0.*the lead wins\\.$"),
    (lambda: d.contest(-3, []), "differ by 3.0.*the lag wins"),
    (lambda: d.contest(1, ["!"]), "neither wins.*warning: “!”"),
    (lambda: [d.past_or_expectations(HIGH, 0.6, 3, True)], "follows expectations more"),
    (lambda: [d.past_or_expectations(LOW, 0.6, -3, True)], "follows its past more"),
    (lambda: [d.past_or_expectations(HIGH, 0.6, 3, False)], "do not settle"),
    (lambda: [d.past_or_expectations(LOW, 0.6, -3, False)], "do not settle"),
    (lambda: [d.past_or_expectations(HIGH, 0.6, -3, True)], "do not settle"),
    (lambda: [d.past_or_expectations(LOW, 0.6, 3, True)], "do not settle"),
    (lambda: [d.past_or_expectations(MIDDLE, 0.6, 3, True)], "do not settle"),
]
# These are said whatever the data.
ALWAYS = """cores.ours cores.race forecast.headline forecast.survey forecast.model forecast.crisis
forecast.race shocks.firmness calendar.next calendar.late"""


@pytest.mark.parametrize(("decide", "pattern"), CASES, ids=range(len(CASES)))
def test_the_words_are_true_and_have_the_same_numbers_in_portuguese(decide, pattern):
    assert re.search(pattern, english := " ".join(decide())), english
    with speaking("pt"):
        portuguese = " ".join(decide())
    assert sorted(re.findall(r"\d+", portuguese)) == sorted(re.findall(r"\d+", english))
    assert not re.search(r"\b(the|and|for|June|services|itself)\b|\d\.\d", portuguese), portuguese


def test_the_cases_reach_every_sentence(monkeypatch):
    reached = set(ALWAYS.split())
    monkeypatch.setattr(d, "line", lambda name, **_: reached.add(name) or "")
    for decide, _ in CASES:
        list(decide())
    assert reached == set(words.templates())
