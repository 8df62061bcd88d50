"""The report: five answers, each in words that are chosen by the numbers."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd

from brinflation.data.bundled import inflation_targets
from brinflation.papers.verdicts.bedim_lima import CLEAR_WIN

from . import forecasts, measures
from .forecasts import FIRST_RACED, yearly
from .series import CORES, PRICES, USUAL_DELAY, Series, gather

NOT_ADVICE = "This is a teaching aid, and not advice."
NAIVE, OUR_CORE = "The last twelve months' IPCA", "Our core"
WALKS = "random walks"
# From this month the target is continuous, and so many months in a row outside its band breach it.
_CONTINUOUS, _BREACH = pd.Period("2025-01"), 6


@dataclass(frozen=True)
class Answer:
    """What we say to one question, in brief and in full, its table, and the series to draw."""

    headline: str
    text: str
    table: pd.DataFrame
    drawn: pd.DataFrame = field(default_factory=pd.DataFrame)


@dataclass(frozen=True)
class Report:
    """The IPCA's last ``month``, the ``answers`` by topic, and the ``sources`` of each series."""

    month: pd.Period
    answers: dict[str, Answer]
    sources: pd.DataFrame


def report(latest: bool = False) -> Report:
    """Answer from the bundled series or, with ``latest``, from any updates of them."""
    series, sources = gather(latest)
    answers = {
        "target": _target(series),
        "cores": _cores(series),
        "shocks": _shocks(series),
        "expectations": _expectations(series),
        "forecast": _forecast(series),
    }
    return Report(series["ipca"].index[-1], answers, sources)


def named(month: pd.Period) -> str:
    return month.strftime("%B %Y")


def _listed(names: Iterable[str]) -> str:
    *others, last = [*names] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def _months(count: int) -> str:
    return "one month" if count == 1 else f"{count} months in a row"


def _target(series: Series) -> Answer:
    rate = yearly(series["ipca"])["2000":]
    month, limits, sides = rate.index[-1], measures.band(rate.index), measures.sides(rate)
    target, floor, ceiling = limits.iloc[-1]
    side, outside = sides.iloc[-1], sides != "inside"
    spell = int((outside == outside.iloc[-1])[::-1].cummin().sum())
    text = [
        f"In the twelve months to {named(month)}, inflation was {rate.iloc[-1]:.2f}%.",
        f"That is {side} the band of {floor:g}% to {ceiling:g}% around the target of {target:g}%.",
        f"It has been {'inside' if side == 'inside' else 'outside'} for {_months(spell)}, and was",
        f"outside in {outside.iloc[-24:].sum()} of the last 24.",
    ]
    if month < _CONTINUOUS:
        text.append("Under the rule of the time, only December's figure counted.")
    else:
        breach = side != "inside" and min(spell, (month - _CONTINUOUS).n + 1) >= _BREACH
        text.append(
            "Since 2025 the target counts as missed after six months in a row outside the band. "
            + ("So it is being missed now." if breach else "By that rule it is not being missed.")
        )
    if month.year > (known := inflation_targets().index[-1]):
        text.append(f"We assume that the target of {known} still stands.")
    drawn = limits.assign(inflation=rate)
    headline = (
        f"Inflation is {rate.iloc[-1]:.2f}% a year, {side} the target's band of {floor:g}% to "
        f"{ceiling:g}%."
    )
    return Answer(headline, " ".join(text), drawn.iloc[-12:].rename_axis("Month"), drawn)


def _standing(record: pd.DataFrame, benchmark: str) -> str:
    """Which forecasts beat the first of a record by more than chance, and which lose so."""
    if record["p-value"].isna().all():
        return "The record is too short to tell them apart."
    clear = record[record["p-value"] < 0.05]
    better, worse = clear.index[clear["Ratio"] < 1], clear.index[clear["Ratio"] > 1]
    won = f"{_listed(better) or 'None'} beat {benchmark} by more than chance."
    return f"{won} {_listed(worse)} did clearly worse." if len(worse) else won


def _cores(series: Series) -> Answer:
    ipca, official = series["ipca"], {label: yearly(series[name]) for name, label in CORES.items()}
    ours = measures.common_trends_core(series)
    rates = {NAIVE: yearly(ipca), **official, OUR_CORE: ours}
    table = forecasts.record(rates, ipca)
    table.insert(0, "Latest", [rate.iloc[-1] for rate in rates.values()])
    table.insert(1, "Month", [str(rate.index[-1]) for rate in rates.values()])
    lately = ipca.index[-1] - USUAL_DELAY
    stale = [name for name, rate in official.items() if rate.index[-1] < lately]
    levels = table.loc[list(official), "Latest"].drop(stale)
    text = {
        f"The central bank's cores are at {levels.min():.1f}% to {levels.max():.1f}%.": len(levels),
        f"We lack recent figures for {_listed(stale)}.": stale,
        f"Ours was {ours.iloc[-1]:.1f}% in {named(ours.index[-1])}. To earn trust, a core should "
        "foretell the next twelve months better than inflation itself does, so we "
        f"raced them from {FIRST_RACED[:4]} on.": True,
        _standing(table.drop(stale), "inflation itself"): True,
    }
    said = " ".join(sentence for sentence, applies in text.items() if applies)
    trusted = table.drop(stale).query("`p-value` < 0.05 and Ratio < 1").index
    headline = " ".join(
        [
            f"Core inflation, by the central bank's measures, is {levels.min():.1f}% to "
            f"{levels.max():.1f}%."
            if len(levels)
            else "We have no recent figure for the central bank's cores.",
            "Their record as forecasts is too short to judge."
            if table["p-value"].isna().all()
            else f"As a forecast, the twelve-month rate of {_listed(trusted)} has done clearly "
            "better than the IPCA's."
            if len(trusted)
            else "As a forecast, no core's twelve-month rate has done clearly better than the "
            "IPCA's.",
        ]
    )
    return Answer(headline, said, table, pd.DataFrame(rates))


def _shocks(series: Series) -> Answer:
    curves = {label: measures.ratios(series[name]) for name, label in PRICES.items()}
    columns = ["Last ten years", "The ten before"]
    table = pd.DataFrame([curve.iloc[-1].tolist() for curve in curves.values()], [*curves], columns)
    table["Data to"] = [str(series[name].index[-1]) for name in PRICES]
    now, parts = table.at["all items", columns[0]], table[columns[0]].iloc[1:]
    walks_by_horizon = measures.random_walk_ratios()
    walks = walks_by_horizon.iloc[:, -1]
    fades = now < walks.quantile(0.05)
    meaning = (
        "So inflation is far from a random walk, though part of each shock may still last."
        if fades
        else "So we cannot tell inflation from a random walk."
    )
    lately = pd.DataFrame({PRICES[name]: measures.ratios_of_late(series[name]) for name in PRICES})
    overall, same = lately["all items"], lately[parts.index].idxmax(axis=1) == parts.idxmax()
    text = (
        f"Over the last ten years the variance ratio at two years is {now:.2f}. A random walk, in "
        f"which every shock lasts, typically gives {walks.median():.2f} in so short a sample, and "
        f"seldom less than {walks.quantile(0.05):.2f}. {meaning} The components run from "
        f"{parts.min():.2f}, for {parts.idxmin()}, to {parts.max():.2f}, for {parts.idxmax()}. "
        "To see how firm this is, we moved the ten-year window back by 1 to 24 months. The overall "
        f"ratio ran from {overall.min():.2f} to {overall.max():.2f}, and the highest component was "
        f"the same as today's in {same.iloc[1:].sum()} of those 24 windows."
    )
    headline = (
        "Inflation is far from a random walk: at least part of each monthly surprise fades."
        if fades
        else "We cannot rule out that a surprise in monthly inflation lasts for ever."
    )
    usual = walks_by_horizon.quantile([0.05, 0.95]).T
    return Answer(headline, text, table, pd.concat(curves | {WALKS: usual}, axis=1))


def _expectations(series: Series) -> Answer:
    ipca, survey = series["ipca"], series["focus_next_month_last"]
    fits = {
        "Rational": measures.forward_weight(ipca),
        "Survey": measures.forward_weight(ipca, survey),
    }
    table = pd.DataFrame(fits).T.assign(**{"Data to": [str(ipca.index[-1]), str(survey.index[-1])]})

    def side(kind: str, weight: float) -> str:
        """Where a forward weight's interval lies: above this weight, below it, or around it."""
        # One instrument for one weight: the set is empty only if it lies wholly beyond 0 or 1.
        fit = pd.Series(fits[kind])
        lowest, highest = fit[["Lowest", "Highest"]].fillna(fit["Forward weight"])
        return "above" if lowest > weight else "below" if highest < weight else "around"

    # By the Phillips curve's chapter, an AR(1) has this rational weight with no foresight at all.
    blind = 1 / (1 + measures.recent(ipca).autocorr())
    beyond = {
        "above": "is significantly more than",
        "below": "is significantly less than",
        "around": "cannot be told from",
    }
    heavier = {
        "above": "expectations weigh more",
        "below": "the past weighs more",
        "around": "we cannot tell which weighs more",
    }
    margin, flags = measures.margin_of_the_lead(ipca)
    rejected = tuple(
        bool(pd.isna(measures.forward_weight(ipca, expected, survey)["Lowest"]))
        for expected in (None, survey)
    )
    winner = "the lead wins" if margin > 0 else "the lag wins"
    outcome = winner if abs(margin) > CLEAR_WIN else "neither wins clearly"
    weights = [
        "If firms forecast rationally, the Phillips curve's forward weight is",
        f"{table.iloc[0, 0]:.2f}. That {beyond[side('Rational', blind)]} the {blind:.2f} that an",
        "AR(1) as persistent as Brazil's inflation would get, although nobody in it looks ahead.",
        f"If firms follow the Focus survey, then on data to {named(survey.index[-1])}",
        f"{heavier[side('Survey', 0.5)]}.",
    ]
    failing = {
        (True, True): "Both curves fail this test, at every weight.",
        (True, False): "The rational curve fails this test, at every weight.",
        (False, True): "The survey's curve fails this test, at every weight.",
        (False, False): "Both curves pass this test.",
    }
    further = [
        "A curve's errors should not be predictable from the previous month's survey.",
        failing[rejected[0], rejected[1]],
        *(
            [
                "A curve fails if it is wrong, or if forecasters know of some shocks in advance.",
                "Either way, its weight is not to be taken at face value.",
            ]
            if any(rejected)
            else []
        ),
    ]
    contest = [
        f"Between one lead and one lag, {outcome}: their log-likelihoods differ by",
        f"{abs(margin):.1f}, and we call a gap above {CLEAR_WIN} clear.",
        *(f"The two fits carry a warning: “{flag}”" for flag in flags),
    ]
    text = "\n\n".join(map(" ".join, (weights, further, contest)))
    table["Further test"] = ["fails" if failed else "passes" for failed in rejected]
    sound = not (flags or rejected[0])
    ahead = sound and side("Rational", blind) == "above" and margin > CLEAR_WIN
    behind = sound and side("Rational", 0.5) == "below" and margin < -CLEAR_WIN
    headline = (
        "Both of our methods say that inflation follows expectations more than its past."
        if ahead
        else "Both of our methods say that inflation follows its past more than expectations."
        if behind
        else "Our methods do not settle whether inflation follows its past or expectations."
    )
    return Answer(headline, text, table)


def _forecast(series: Series) -> Answer:
    ipca, focus = series["ipca"], series["focus_12_months_last"]
    paths = forecasts.paths(ipca)
    (fan, held), model = forecasts.fan(paths, ipca), paths[12]
    cores = pd.DataFrame({name: yearly(series[name]) for name in CORES}).dropna().mean(axis=1)
    rivals = {
        "AR(1)": model,
        "Focus": focus,
        "The mean of AR(1) and Focus": (model + focus) / 2,
        NAIVE: yearly(ipca),
        "The mean of the five cores": cores,
    }
    table, end = forecasts.record(rivals, ipca), fan.iloc[-1]
    coverage, without_crisis = held.mean(), forecasts.fan(paths["2005-01":], ipca)[1].mean()
    usual = 100 * ((1 + ipca["2000":].mean() / 100) ** 12 - 1)
    off = abs(coverage - 0.8) > 0.1 and len(held) >= 12 * forecasts.LEAST_YEARS
    text = [
        f"For the year to {named(fan.index[-1])} an AR(1) forecasts {end['forecast']:.1f}%, with",
        f"an 80% band from {end['80% from']:.1f}% to {end['80% to']:.1f}%. The model heads back to",
        f"inflation's mean since 2000, which is {usual:.1f}% a year. At the end of",
        f"{named(focus.index[-1])} the Focus survey expected {focus.iloc[-1]:.1f}% for the year",
        f"ahead. Our 80% bands, drawn in each month since {FIRST_RACED[:4]}, held {coverage:.0%}",
        f"of the {len(held)} outcomes that are now known.",
        *([f"So they have been too {'narrow' if coverage < 0.8 else 'wide'}."] if off else []),
        "They owe some of their width to the large errors of 2002–04, around a currency crisis.",
        f"Without those years they would have held {without_crisis:.0%}.",
        f"We also raced four other forecasts. {_standing(table, 'the AR(1)')}",
    ]
    survey = pd.Series([focus.iloc[-1]], [focus.index[-1] + 12], name="Focus")
    headline = (
        f"For the year to {named(fan.index[-1])} a simple model, which returns to the long-run "
        f"mean, expects {end['forecast']:.1f}% (80% band: {end['80% from']:.1f}% to "
        f"{end['80% to']:.1f}%). In {named(focus.index[-1])} the professional forecasters of the "
        f"Focus survey expected {focus.iloc[-1]:.1f}% for the year ahead."
    )
    return Answer(headline, " ".join(text), table, fan.join(survey))
