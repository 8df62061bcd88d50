"""Drawings that several methods share: tests against their 5% points, and estimates."""

from typing import Any

import numpy as np

from brinflation.display.style import BLUE, GREY, RED
from brinflation.estimators.core import RankTest, SeriesOfTests, UnitRootTest
from brinflation.estimators.phillips import AndersonRubinResult, GMMResult, KleibergenResult
from brinflation.language import say, term

from .canvas import Canvas, short


def _against_critical_value(canvas: Canvas, test: Any, title: str, rejects_above: bool) -> None:
    ax = canvas.single(1.9)
    low, high = min(test.stat, test.critical_value, 0), max(test.stat, test.critical_value, 0)
    low, high = 0 if rejects_above else low - 0.25 * (high - low), high + 0.25 * (high - low)
    far_end = high if rejects_above else low
    ax.axvspan(
        test.critical_value, far_end, color=RED, alpha=0.2, linewidth=0, label=say("rejected at 5%")
    )
    label = say("statistic, p = {pvalue:.3f}", pvalue=test.pvalue)
    ax.plot(test.stat, 0, "o", color=BLUE, markersize=9, label=label)
    ax.set(title=term(title), xlabel=say("test statistic"), xlim=(low, high), yticks=[])
    ax.spines["left"].set_visible(False)


def unit_root(canvas: Canvas, test: UnitRootTest) -> None:
    _against_critical_value(canvas, test, f"{test.name} of a unit root", rejects_above=False)


def anderson_rubin(canvas: Canvas, test: AndersonRubinResult) -> None:
    _against_critical_value(canvas, test, "Anderson-Rubin test", rejects_above=True)


def rank(canvas: Canvas, test: RankTest) -> None:
    ax, ranks = canvas.single(), test.table.index
    ax.bar(ranks, test.stat, width=0.6, label=say("trace statistic"))
    ax.hlines(
        test.table["95%"], ranks - 0.4, ranks + 0.4, color=RED, label=say("5% critical value")
    )
    ax.set(xticks=ranks, xlabel=say("hypothesis: at most this many relations"), ylabel=say("trace"))


def pvalues(canvas: Canvas, tests: SeriesOfTests | KleibergenResult) -> None:
    values = np.atleast_1d(tests.pvalue)
    ax = canvas.single(1.5 + 0.35 * len(values))
    ax.barh(range(len(values)), np.nan_to_num(values), height=0.6)
    ax.axvline(0.05, color=RED, linewidth=1, label="5%")
    names, theirs = getattr(tests.pvalue, "index", ["p-value"]), getattr(tests, "names", ())
    labels = [
        say("{test!s}: {pvalue:.3f}", test=term(name, theirs), pvalue=pvalue)
        for name, pvalue in zip(names, values, strict=True)
    ]
    ax.set_yticks(range(len(values)), labels)
    ax.set(
        title=term(tests.title), xlabel=say("p-value"), xlim=(0, 1), ylim=(len(values) - 0.4, -0.6)
    )
    ax.grid(False)


def estimates(canvas: Canvas, fit: GMMResult) -> None:
    ax, rows = canvas.single(1.4 + 0.35 * len(fit.params)), range(len(fit.params))
    ax.axvline(0, color=GREY, linewidth=0.8)
    ax.hlines(rows, *fit.conf_int().to_numpy().T, color=BLUE, label=say("95% interval"))
    ax.plot(fit.params.to_numpy(), rows, "o", color=BLUE, label=say("estimate"))
    ax.set_yticks(rows, [short(term(name, fit._names)) for name in fit.params.index])
    ax.set(xlabel=say("coefficient"), ylim=(len(rows) - 0.4, -0.6))


DRAWINGS: dict[type, Any] = {
    UnitRootTest: unit_root,
    AndersonRubinResult: anderson_rubin,
    RankTest: rank,
    SeriesOfTests: pvalues,
    KleibergenResult: pvalues,
    GMMResult: estimates,
}
