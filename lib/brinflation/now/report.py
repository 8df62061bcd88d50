"""The report: each question's measures, with the sentences that ``decisions`` finds for them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

import pandas as pd

from brinflation.data.bundled import load
from brinflation.language import say

from . import decisions, forecasts, measures
from .forecasts import FIRST_DATA, FIRST_RACED, yearly
from .series import CORES, PRICES, USUAL_DELAY, Series, gather
from .words import line
from .words import named as named

NOT_ADVICE = "This is a teaching aid, and not advice."
NAIVE, OUR_CORE = "The last twelve months' IPCA", "Our core"
WALKS = "random walks"


@dataclass(frozen=True)
class Answer:
    """What we say to one question, in brief and in full, its table, and the series to draw."""

    headline: str
    text: str
    table: pd.DataFrame
    drawn: pd.DataFrame = field(default_factory=pd.DataFrame)


@dataclass(frozen=True)
class Report:
    """The IPCA's last ``month``, the ``answers`` by topic, and the ``sources`` of each series.

    ``prices`` and ``outlook`` say what has changed: in that month, and in the forecasts.
    """

    month: pd.Period
    answers: dict[str, Answer]
    sources: pd.DataFrame
    prices: Answer
    outlook: Answer


def report(latest: bool = False) -> Report:
    """Answer from the bundled series or, with ``latest``, from any updates of them."""
    series, sources = gather(latest)
    paths = forecasts.paths(series["ipca"])
    answers = {
        "target": _target(series),
        "cores": _cores(series),
        "shocks": _shocks(series),
        "expectations": _expectations(series),
        "forecast": _forecast(series, paths),
    }
    return Report(paths.index[-1], answers, sources, _prices(series), _outlook(series, paths[12]))


def _joined(*sentences: Iterable[str]) -> str:
    return " ".join(chain(*sentences))


def _prices(series: Series) -> Answer:
    month = series["ipca"].index[-1]
    monthly = pd.DataFrame({label: series[name] for name, label in PRICES.items()})
    years = pd.DataFrame({label: yearly(series[name]) for name, label in PRICES.items()})
    columns = monthly.loc[month], years.loc[month], years.loc[month - 1]
    table = pd.concat(columns, axis=1, keys=["The month", "Twelve months", "A month earlier"])
    said = list(decisions.the_month(series["ipca"], series["focus_next_month_last"]))
    parts = decisions.components(table["Twelve months"].iloc[1:])
    return Answer(_joined(said[:2]), _joined(said, parts), table)


def _outlook(series: Series, model: pd.Series) -> Answer:
    month, focus = model.index[-1], series["focus_12_months_last"]
    table = pd.DataFrame({"Focus": focus, "Our model": model})[month - decisions.MOVE :]
    text = _joined(decisions.move("survey", focus, month), decisions.move("model", model, month))
    return Answer(text, text, table.rename_axis("Month"))


def _target(series: Series) -> Answer:
    rate = yearly(series["ipca"])["2000":]
    said, drawn = list(decisions.target(rate)), measures.band(rate.index).assign(inflation=rate)
    text = _joined(said, decisions.misses(rate))
    return Answer(said[0], text, drawn.iloc[-12:].rename_axis("Month"), drawn)


def _cores(series: Series) -> Answer:
    ipca, official = series["ipca"], {label: yearly(series[name]) for name, label in CORES.items()}
    ours = measures.common_trends_core(series)
    rates = {NAIVE: yearly(ipca), **official, OUR_CORE: ours}
    table = forecasts.record(rates, ipca)
    table.insert(0, "Latest", [rate.iloc[-1] for rate in rates.values()])
    table.insert(1, "Month", [str(rate.index[-1]) for rate in rates.values()])
    lately = ipca.index[-1] - USUAL_DELAY
    stale = [name for name, rate in official.items() if rate.index[-1] < lately]
    level = _joined(decisions.cores(table.loc[list(official), "Latest"], stale))
    race = [
        line("cores.ours", rate=ours.iloc[-1], month=ours.index[-1]),
        line("cores.race", year=FIRST_RACED[:4]),
        *decisions.standing(table.drop(stale), "inflation itself"),
    ]
    return Answer(level, _joined([level], race), table, pd.DataFrame(rates))


def _shocks(series: Series) -> Answer:
    curves = {label: measures.ratios(series[name]) for name, label in PRICES.items()}
    columns = ["Last ten years", "The ten before"]
    table = pd.DataFrame([curve.iloc[-1].tolist() for curve in curves.values()], [*curves], columns)
    table["Data to"] = [str(series[name].index[-1]) for name in PRICES]
    walks, lately = measures.random_walk_ratios(), measures.ratios_of_late(series["ipca"])
    headline, ratio = decisions.shocks(table.iloc[0, 0], walks.iloc[:, -1])
    text = _joined(
        [ratio, headline, line("shocks.firmness", lowest=min(lately), highest=max(lately))]
    )
    usual = walks.quantile([0.05, 0.95]).T
    return Answer(headline, text, table, pd.concat(curves | {WALKS: usual}, axis=1))


def _expectations(series: Series) -> Answer:
    ipca, survey = series["ipca"], series["focus_next_month_last"]
    kinds = {"Rational": None, "Survey": survey}
    fits = pd.DataFrame({kind: measures.forward_weight(ipca, kinds[kind]) for kind in kinds}).T
    tests = {kind: measures.forward_weight(ipca, kinds[kind], survey) for kind in kinds}
    failed = {kind: bool(pd.isna(test["Lowest"])) for kind, test in tests.items()}
    # By the Phillips curve's chapter, an AR(1) has this rational weight with no foresight at all.
    blind = 1 / (1 + measures.recent(ipca).autocorr())
    margin, flags = measures.margin_of_the_lead(ipca)
    sound = not (flags or failed["Rational"])
    headline = decisions.past_or_expectations(fits.loc["Rational"], blind, margin, sound)
    told = (
        decisions.weights(fits, blind, survey.index[-1], failed),
        decisions.contest(margin, flags),
    )
    table = fits.assign(**{"Data to": [str(ipca.index[-1]), str(survey.index[-1])]})
    table["Further test"] = [say("failed") if each else say("passed") for each in failed.values()]
    return Answer(headline, "\n\n".join(map(_joined, told)), table)


def _forecast(series: Series, paths: pd.DataFrame) -> Answer:
    ipca, focus = series["ipca"], series["focus_12_months_last"]
    (fan, held), model = forecasts.fan(paths, ipca), paths[12]
    cores = pd.DataFrame({name: yearly(series[name]) for name in CORES}).dropna().mean(axis=1)
    rivals = {
        "AR(1)": model,
        "Focus": focus,
        "The mean of AR(1) and Focus": (model + focus) / 2,
        NAIVE: yearly(ipca),
        "The mean of the five cores": cores,
    }
    table = forecasts.record(rivals, ipca)
    rate, low, high = fan.iloc[-1][["forecast", "80% from", "80% to"]]
    headline = [
        line("forecast.headline", until=fan.index[-1], rate=rate, low=low, high=high),
        *decisions.experience(ipca, load("ipca")[FIRST_DATA:]),
        line("forecast.survey", month=focus.index[-1], rate=focus.iloc[-1]),
    ]
    record = [
        line("forecast.model", usual=100 * ((1 + ipca[FIRST_DATA:].mean() / 100) ** 12 - 1)),
        *decisions.coverage(held),
        line("forecast.crisis", coverage=forecasts.fan(paths["2005-01":], ipca)[1].mean()),
        line("forecast.race"),
        *decisions.standing(table, "the AR(1)"),
    ]
    survey = pd.Series([focus.iloc[-1]], [focus.index[-1] + 12], name="Focus")
    text = f"{_joined(headline)}\n\n{_joined(record)}"
    return Answer(_joined(headline), text, table, fan.join(survey))
