"""The report's three figures."""

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from brinflation.display.style import BLUE, GREEN, GREY, INK, RED, WIDTH, tick_whole_years, years
from brinflation.display.translating import translate_ticks
from brinflation.language import say

from .forecasts import LEVELS
from .measures import band
from .report import NAIVE, OUR_CORE, WALKS, Report
from .series import CORES

_MONTHS_SHOWN = 72


def _against_the_target(rate: pd.Series, last: pd.Period) -> tuple[Figure, Axes]:
    limits = band(pd.period_range(rate.index[0], last))
    figure, ax = plt.subplots(figsize=(WIDTH, 3.4))
    time, edges = years(limits), (limits["floor"], limits["ceiling"])
    ax.fill_between(
        time, *edges, step="post", color=GREEN, alpha=0.27, lw=0, label=say("target's band")
    )
    ax.plot(years(rate), rate, color=INK, label="IPCA")
    ax.set_ylabel(say("% over twelve months"))
    return figure, ax


def fan_chart(report: Report) -> Figure:
    """Inflation against the target's band, and the forecast with its bands and Focus."""
    rate = report.answers["target"].drawn["inflation"].iloc[-_MONTHS_SHOWN:]
    fan = report.answers["forecast"].drawn
    figure, ax = _against_the_target(rate, fan.index[-1])
    time = years(fan.index.insert(0, report.month))
    ahead = {name: [rate.iloc[-1], *values] for name, values in fan.items()}
    ax.plot(time, ahead["forecast"], "--", color=BLUE, label=say("our model"))
    for level, alpha in zip(LEVELS, (0.45, 0.27), strict=True):
        edges = ahead[f"{level:.0%} from"], ahead[f"{level:.0%} to"]
        label = say("{level:g}% band", level=100 * level)
        ax.fill_between(time, *edges, color=BLUE, alpha=alpha, lw=0, label=label)
    if fan["Focus"].notna().any():
        ax.plot(years(fan), fan["Focus"], "o", color=RED, label="Focus")
    tick_whole_years(ax)
    translate_ticks(ax)
    figure.legend(loc="outside upper center", ncols=3, columnspacing=1)
    return figure


def cores(report: Report) -> Figure:
    """The range of the central bank's cores, and chapter 2's."""
    rates = report.answers["cores"].drawn.iloc[-_MONTHS_SHOWN:]
    figure, ax = _against_the_target(rates[NAIVE], report.month)
    official, ours = rates[list(CORES.values())], rates[OUR_CORE].dropna()
    edges = official.min(axis=1), official.max(axis=1)
    ax.fill_between(years(rates), *edges, color=BLUE, alpha=0.55, lw=0, label="the bank's cores")
    ax.plot(years(ours), ours, ".--", color=RED, lw=1, label="our core")
    figure.legend(loc="outside upper center", ncols=2)
    return figure


def shocks(report: Report, prices: str) -> Figure:
    """One component's variance ratios, in the last ten years and in the ten before."""
    curves = report.answers["shocks"].drawn[prices]
    figure, ax = plt.subplots(figsize=(WIDTH, 2.9))
    for (span, curve), colour, dashes in zip(
        curves.items(), (BLUE, GREY), ("-", "--"), strict=True
    ):
        ax.plot(curve, dashes, color=colour, label=span, gid="no-ghost" if colour == GREY else None)
    low, high = report.answers["shocks"].drawn[WALKS].to_numpy().T
    ax.fill_between(curves.index, low, high, color=GREY, alpha=0.25, lw=0, label="random walks")
    top = 1.05 * report.answers["shocks"].drawn.max(axis=None)
    ax.set(
        xlabel="horizon, months", ylabel="variance ratio", ylim=(0, top), xticks=[2, 6, 12, 18, 24]
    )
    figure.legend(loc="outside upper center", ncols=3, columnspacing=1)
    return figure
