"""The report: five answers, each in words that are chosen by the numbers."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd

from brinflation.data.bundled import inflation_targets
from brinflation.language import say, term
from brinflation.papers.bedim_lima.samples import CLEAR_WIN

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
    *others, last = map(term, names)
    return say(" and ").join([", ".join(others), last]) if others else last


def _target(series: Series) -> Answer:
    rate = yearly(series["ipca"])["2000":]
    month, limits, sides = rate.index[-1], measures.band(rate.index), measures.sides(rate)
    target, floor, ceiling = limits.iloc[-1]
    side, outside = sides.iloc[-1], sides != "inside"
    spell = int((outside == outside.iloc[-1])[::-1].cummin().sum())
    band = say("{floor:g}% to {ceiling:g}%", floor=floor, ceiling=ceiling)
    facts = {"rate": rate.iloc[-1], "band": band, "target": target}
    headline, position = _against_the_band(side, **facts)
    if spell == 1:
        came, went = say("It came inside in that month."), say("It went outside in that month.")
        lately = came if side == "inside" else went
    elif side == "inside":
        lately = say("It has been inside for {spell} months in a row.", spell=spell)
    else:
        lately = say("It has been outside for {spell} months in a row.", spell=spell)
    facts |= {"month": named(month), "missed": outside.iloc[-24:].sum()}
    text = [
        say("In the twelve months to {month}, inflation was {rate:.2f}%.", **facts),
        position,
        lately,
        say("It was outside in {missed} of the last 24 months.", **facts),
    ]
    if month < _CONTINUOUS:
        text.append(say("Under the rule of the time, only December's figure counted."))
    else:
        breach = side != "inside" and min(spell, (month - _CONTINUOUS).n + 1) >= _BREACH
        rule = say(
            "Since 2025 the target counts as missed after six months in a row outside the band."
        )
        missed, met = say("So it is being missed now."), say("By that rule it is not being missed.")
        text += [rule, missed if breach else met]
    if month.year > (known := inflation_targets().index[-1]):
        text.append(say("We assume that the target of {year} still stands.", year=known))
    drawn = limits.assign(inflation=rate)
    return Answer(headline, " ".join(text), drawn.iloc[-12:].rename_axis("Month"), drawn)


def _against_the_band(side: str, **facts: object) -> tuple[str, str]:
    """The headline, and the sentence that places inflation above, below or inside the band."""
    if side == "above":
        return (
            say("Inflation is {rate:.2f}% a year, above the target's band of {band}.", **facts),
            say("That is above the band of {band} around the target of {target:g}%.", **facts),
        )
    if side == "below":
        return (
            say("Inflation is {rate:.2f}% a year, below the target's band of {band}.", **facts),
            say("That is below the band of {band} around the target of {target:g}%.", **facts),
        )
    return (
        say("Inflation is {rate:.2f}% a year, inside the target's band of {band}.", **facts),
        say("That is inside the band of {band} around the target of {target:g}%.", **facts),
    )


def _standing(record: pd.DataFrame, benchmark: str) -> str:
    """Which forecasts beat the first of a record by more than chance, and which lose so."""
    if record["p-value"].isna().all():
        return say("The record is too short to tell them apart.")
    clear = record[record["p-value"] < 0.05]
    better, worse = clear.index[clear["Ratio"] < 1], clear.index[clear["Ratio"] > 1]
    if better.empty:
        said = say("None beat {benchmark} by more than chance.", benchmark=benchmark)
    else:
        names = {"winners": _listed(better), "benchmark": benchmark}
        said = say("{winners!s} beat {benchmark} by more than chance.", **names)
    if len(worse):
        said += " " + say("{losers!s} did clearly worse.", losers=_listed(worse))
    return said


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
    span, text = {"lowest": levels.min(), "highest": levels.max()}, []
    if len(levels):
        text.append(say("The central bank's cores are at {lowest:.1f}% to {highest:.1f}%.", **span))
        level = say(
            "Core inflation, by the central bank's measures, is {lowest:.1f}% to {highest:.1f}%.",
            **span,
        )
    else:
        level = say("We have no recent figure for the central bank's cores.")
    if stale:
        text.append(say("We lack recent figures for {cores!s}.", cores=_listed(stale)))
    race = say(
        "Ours was {rate:.1f}% in {month}. To earn trust, a core should foretell the next twelve "
        "months better than inflation itself does, so we raced them from {year} on.",
        rate=ours.iloc[-1],
        month=named(ours.index[-1]),
        year=FIRST_RACED[:4],
    )
    text += [race, _standing(table.drop(stale), say("inflation itself"))]
    if table["p-value"].isna().all():
        record = say("Their record as forecasts is too short to judge.")
    elif len(trusted := table.drop(stale).query("`p-value` < 0.05 and Ratio < 1").index):
        record = say(
            "As a forecast, the twelve-month rate of {cores!s} has done clearly better than the "
            "IPCA's.",
            cores=_listed(trusted),
        )
    else:
        record = say(
            "As a forecast, no core's twelve-month rate has done clearly better than the IPCA's."
        )
    return Answer(f"{level} {record}", " ".join(text), table, pd.DataFrame(rates))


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
        say("So inflation is far from a random walk, though part of each shock may still last.")
        if fades
        else say("So we cannot tell inflation from a random walk.")
    )
    lately = pd.DataFrame({PRICES[name]: measures.ratios_of_late(series[name]) for name in PRICES})
    overall, same = lately["all items"], lately[parts.index].idxmax(axis=1) == parts.idxmax()
    ratio = say(
        "Over the last ten years the variance ratio at two years is {now:.2f}. A random walk, in "
        "which every shock lasts, typically gives {typical:.2f} in so short a sample, and seldom "
        "less than {seldom:.2f}.",
        now=now,
        typical=walks.median(),
        seldom=walks.quantile(0.05),
    )
    components = say(
        "The components run from {lowest:.2f}, for {quickest!s}, to {highest:.2f}, for "
        "{slowest!s}.",
        lowest=parts.min(),
        quickest=term(parts.idxmin()),
        highest=parts.max(),
        slowest=term(parts.idxmax()),
    )
    firmness = say(
        "To see how firm this is, we moved the ten-year window back by 1 to 24 months. The overall "
        "ratio ran from {lowest:.2f} to {highest:.2f}, and the highest component was the same as "
        "today's in {same} of those 24 windows.",
        lowest=overall.min(),
        highest=overall.max(),
        same=same.iloc[1:].sum(),
    )
    text = " ".join([ratio, meaning, components, firmness])
    headline = (
        say("Inflation is far from a random walk: at least part of each monthly surprise fades.")
        if fades
        else say("We cannot rule out that a surprise in monthly inflation lasts for ever.")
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
        "above": say("The weight that we estimate is significantly more than that."),
        "below": say("The weight that we estimate is significantly less than that."),
        "around": say("The weight that we estimate cannot be told from that."),
    }
    surveyed = named(survey.index[-1])
    heavier = {
        "above": say("On data to {month}, expectations then weigh more.", month=surveyed),
        "below": say("On data to {month}, the past then weighs more.", month=surveyed),
        "around": say("On data to {month}, we cannot then tell which weighs more.", month=surveyed),
    }
    margin, flags = measures.margin_of_the_lead(ipca)
    rejected = tuple(
        bool(pd.isna(measures.forward_weight(ipca, expected, survey)["Lowest"]))
        for expected in (None, survey)
    )
    winner = say("So the lead wins.") if margin > 0 else say("So the lag wins.")
    rational = say(
        "If firms forecast rationally, the Phillips curve's forward weight is {weight:.2f}. An "
        "AR(1) as persistent as Brazil's inflation would get {blind:.2f}, although nobody in it "
        "looks ahead.",
        weight=table.iloc[0, 0],
        blind=blind,
    )
    weights = [
        rational,
        beyond[side("Rational", blind)],
        say("Now suppose that firms follow the Focus survey."),
        heavier[side("Survey", 0.5)],
    ]
    failing = {
        (True, True): say("Both curves fail this test, at every weight."),
        (True, False): say("The rational curve fails this test, at every weight."),
        (False, True): say("The survey's curve fails this test, at every weight."),
        (False, False): say("Both curves pass this test."),
    }
    further = [
        say("A curve's errors should not be predictable from the previous month's survey."),
        failing[rejected[0], rejected[1]],
    ]
    if any(rejected):
        further += [
            say("A curve fails if it is wrong, or if forecasters know of some shocks in advance."),
            say("Either way, its weight is not to be taken at face value."),
        ]
    contest = [
        say(
            "The log-likelihoods of one lead and of one lag differ by {gap:.1f}, and we call a gap "
            "above {clear} clear.",
            gap=abs(margin),
            clear=CLEAR_WIN,
        ),
        winner if abs(margin) > CLEAR_WIN else say("So neither wins clearly."),
        *(say("The two fits carry a warning: “{flag!s}”", flag=flag) for flag in flags),
    ]
    text = "\n\n".join(map(" ".join, [weights, further, contest]))
    table["Further test"] = [say("failed") if failed else say("passed") for failed in rejected]
    sound = not (flags or rejected[0])
    ahead = sound and side("Rational", blind) == "above" and margin > CLEAR_WIN
    behind = sound and side("Rational", 0.5) == "below" and margin < -CLEAR_WIN
    headline = (
        say("Both of our methods say that inflation follows expectations more than its past.")
        if ahead
        else say("Both of our methods say that inflation follows its past more than expectations.")
        if behind
        else say("Our methods do not settle whether inflation follows its past or expectations.")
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
    facts = {
        "until": named(fan.index[-1]),
        "model": end["forecast"],
        "low": end["80% from"],
        "high": end["80% to"],
        "surveyed": named(focus.index[-1]),
        "focus": focus.iloc[-1],
    }
    outlook = say(
        "For the year to {until} an AR(1) forecasts {model:.1f}%, with an 80% band from {low:.1f}% "
        "to {high:.1f}%. The model heads back to inflation's mean since 2000, which is "
        "{usual:.1f}% a year. At the end of {surveyed} the Focus survey expected {focus:.1f}% for "
        "the year ahead. Our 80% bands, drawn in each month since {year}, held {coverage:.0%} of "
        "the {outcomes} outcomes that are now known.",
        **facts,
        usual=usual,
        year=FIRST_RACED[:4],
        coverage=coverage,
        outcomes=len(held),
    )
    text = [outlook]
    if off:
        narrow, wide = say("So they have been too narrow."), say("So they have been too wide.")
        text.append(narrow if coverage < 0.8 else wide)
    crisis = say(
        "They owe some of their width to the large errors of 2002–04, around a currency crisis. "
        "Without those years they would have held {coverage:.0%}.",
        coverage=without_crisis,
    )
    text += [crisis, say("We also raced four other forecasts."), _standing(table, say("the AR(1)"))]
    survey = pd.Series([focus.iloc[-1]], [focus.index[-1] + 12], name="Focus")
    headline = say(
        "For the year to {until} a simple model, which returns to the long-run mean, expects "
        "{model:.1f}% (80% band: {low:.1f}% to {high:.1f}%). In {surveyed} the professional "
        "forecasters of the Focus survey expected {focus:.1f}% for the year ahead.",
        **facts,
    )
    return Answer(headline, " ".join(text), table, fan.join(survey))
