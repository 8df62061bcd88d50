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
NAIVE, OUR_CORE = "Last year's inflation", "Chapter 2's core"
# From this month the target is continuous, and so many months in a row outside its band breach it.
_CONTINUOUS, _BREACH = pd.Period("2025-01"), 6


@dataclass(frozen=True)
class Answer:
    """What we say to one question, its table, and the series to draw."""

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
    topics = {"target": _target, "cores": _cores, "shocks": _shocks, "expectations": _expectations}
    answers = {
        topic: answer(series) for topic, answer in (topics | {"forecast": _forecast}).items()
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
            + ("So it is being missed now." if breach else "That is not the case now.")
        )
    if month.year > (known := inflation_targets().index[-1]):
        text.append(f"We assume that the target of {known} still stands.")
    drawn = limits.assign(inflation=rate)
    return Answer(" ".join(text), drawn.iloc[-12:].rename_axis("Month"), drawn)


def _clearly(record: pd.DataFrame) -> tuple[pd.Index, pd.Index]:
    """The forecasts that beat the first of a record by more than chance, and those that lose so."""
    clear = record[record["p-value"] < 0.05]
    return clear.index[clear["Ratio"] < 1], clear.index[clear["Ratio"] > 1]


def _standing(record: pd.DataFrame, benchmark: str) -> str:
    better, worse = _clearly(record)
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
    levels, trusted = table.loc[list(official), "Latest"].drop(stale), _clearly(table)[0]
    text = {
        f"The central bank's cores are at {levels.min():.1f}% to {levels.max():.1f}%.": len(levels),
        f"We lack recent figures for {_listed(stale)}.": stale,
        f"Chapter 2's core was {ours.iloc[-1]:.1f}% in {named(ours.index[-1])}. To earn trust, a "
        "core should forecast the next twelve months better than last year's inflation does, and "
        "by more than chance.": True,
        f"Since {FIRST_RACED[:4]}, {_listed(trusted) or 'none'} did. The errors of chapter 2's "
        f"core have been {table.at[OUR_CORE, 'Ratio']:.1f} times that benchmark's.": True,
    }
    said = " ".join(sentence for sentence, applies in text.items() if applies)
    return Answer(said, table, pd.DataFrame(rates))


def _shocks(series: Series) -> Answer:
    curves = {label: measures.ratios(series[name]) for name, label in PRICES.items()}
    columns = ["Last ten years", "The ten before"]
    table = pd.DataFrame([curve.iloc[-1].tolist() for curve in curves.values()], [*curves], columns)
    table["Data to"] = [str(series[name].index[-1]) for name in PRICES]
    (now, before), parts = table.loc["all items", columns], table[columns[0]].iloc[1:]
    text = (
        f"Over the last ten years the variance ratio at two years is {now:.2f}, against "
        f"{before:.2f} in the ten before. It would be 1 if every shock lasted for ever, and near 0 "
        "if none did. So "
        f"{'most of a shock fades' if now < 0.5 else 'much of a shock remains'} within two years. "
        f"Among the components it is highest for {parts.idxmax()} ({parts.max():.2f}), and lowest "
        f"for {parts.idxmin()} ({parts.min():.2f})."
    )
    return Answer(text, table, pd.concat(curves, axis=1))


def _expectations(series: Series) -> Answer:
    ipca, survey = series["ipca"], series["focus_next_month_last"]
    fits = {
        "Rational": measures.forward_weight(ipca),
        "Survey": measures.forward_weight(ipca, survey),
    }
    table = pd.DataFrame(fits).T.assign(**{"Data to": [str(ipca.index[-1]), str(survey.index[-1])]})

    def heavier(fit: dict[str, float]) -> str:
        if pd.isna(fit["From"]):
            return "the curve is rejected"
        if fit["From"] <= 0.5 <= fit["To"]:
            return "we cannot tell which weighs more"
        return "expectations weigh more" if fit["From"] > 0.5 else "the past weighs more"

    margin, flags = measures.margin_of_the_lead(ipca)
    winner = "the lead wins" if margin > 0 else "the lag wins"
    text = (
        f"By the Phillips curve, {heavier(fits['Rational'])} if firms forecast rationally, and "
        f"{heavier(fits['Survey'])} if they follow the Focus survey. Inflation that merely "
        "returned to its mean at today's pace would get a rational forward weight of "
        f"{1 / (1 + measures.recent(ipca).autocorr()):.2f}, with no foresight at all. In the "
        f"noncausal model's contest of one lead against one lag, "
        f"{winner if abs(margin) > CLEAR_WIN else 'neither wins clearly'}: the lead's margin in "
        f"log-likelihood is {margin:+.1f}."
    )
    return Answer(" ".join([text, *(f"A caution on those fits: {flag}" for flag in flags)]), table)


def _forecast(series: Series) -> Answer:
    ipca, focus = series["ipca"], series["focus_12_months_last"]
    (fan, held), model = forecasts.fan(ipca), forecasts.paths(ipca)[12]
    cores = pd.DataFrame({name: yearly(series[name]) for name in CORES}).dropna().mean(axis=1)
    rivals = {
        "AR(1)": model,
        "Focus": focus,
        "The mean of AR(1) and Focus": (model + focus) / 2,
        NAIVE: yearly(ipca),
        "The mean of the five cores": cores,
    }
    table, end = forecasts.record(rivals, ipca), fan.iloc[-1]
    coverage = held.mean()
    worth = "narrow" if coverage < 0.8 else "wide"
    text = (
        f"For the year to {named(fan.index[-1])} an AR(1) forecasts {end['forecast']:.1f}%, "
        f"with an 80% band from {end['80% from']:.1f}% to {end['80% to']:.1f}%. At the end of "
        f"{named(focus.index[-1])} the Focus survey expected {focus.iloc[-1]:.1f}% for the year "
        f"ahead. Our 80% bands, drawn in each month since {FIRST_RACED[:4]}, held "
        f"{coverage:.0%} of the {len(held)} outcomes that are now known. "
        + (f"So they have been too {worth}. " if abs(coverage - 0.8) > 0.1 else "")
        + f"We raced four other forecasts. {_standing(table, 'the AR(1)')}"
    )
    survey = pd.Series([focus.iloc[-1]], [focus.index[-1] + 12], name="Focus")
    return Answer(text, table, fan.join(survey))
