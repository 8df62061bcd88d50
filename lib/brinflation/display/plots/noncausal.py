"""Drawings of noncausal autoregressions: footprints, the contest of splits, and forecasts."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from brinflation.display.style import BLUE, GREY, INK
from brinflation.errors import check_integer
from brinflation.estimators.noncausal import (
    Forecast,
    NoncausalARResult,
    NoncausalProcess,
    SplitSelection,
)
from brinflation.language import say, written

from .canvas import Canvas, time_axis


def _footprint(ax: Axes, process: NoncausalProcess, horizon: int) -> None:
    weights = process.ma_weights(horizon)
    ax.bar(weights.index, weights, color=BLUE)
    ax.set(
        title=say("Footprint of a shock"),
        xlabel=say("periods after its date"),
        ylabel=say("weight ψ"),
    )


def footprint(canvas: Canvas, process: NoncausalProcess, horizon: int = 12) -> None:
    _footprint(canvas.single(2.9), process, horizon)


def fitted(canvas: Canvas, fit: NoncausalARResult) -> None:
    ((left, right),) = canvas.grid(1, 2, 2.9, width_ratios=[3, 2])
    dates = time_axis(fit.y.index)[fit.y.index.get_indexer(fit.resid.index)]
    left.axhline(0, color=GREY, linewidth=0.6)
    left.vlines(dates, 0, fit.resid, color=BLUE, linewidth=min(2, 150 / fit.nobs))
    left.set(title=say("Residuals"), ylabel=say("in the units of the series"))
    _footprint(right, fit.process, 12)


def splits(canvas: Canvas, selection: SplitSelection) -> None:
    behind = selection.llf.max() - selection.llf
    ax = canvas.single(1.5 + 0.35 * len(behind))
    labels = [
        say("winner") if name == selection.winner else written(x, 1) for name, x in behind.items()
    ]
    ax.bar_label(ax.barh(behind.index, behind, color=BLUE), labels, padding=3)
    ax.set(title=say("AR(lags,leads)"), xlabel=say("log-likelihood behind the best"), xmargin=0.1)
    ax.set_ylim(len(behind) - 0.4, -0.6)
    ax.grid(False)


def fan(canvas: Canvas, forecast: Forecast, history: int = 16) -> None:
    quantiles, ax = forecast.quantiles(), canvas.single(3.1)
    past, future = time_axis(forecast.history.index), time_axis(quantiles.index)
    if past.dtype.kind == "M" and future.dtype.kind != "M":
        # Dates that follow no rule have positions for their future.
        past = np.arange(len(past))
    first = max(len(past) - check_integer(history, "history"), 0)
    ax.plot(
        past[first:], forecast.history.iloc[first:], color=INK, linewidth=1, label=say("observed")
    )
    ax.plot(future, quantiles["50%"], color=BLUE, marker="o", markersize=2.5, label=say("median"))
    for low, high, alpha, label in [
        ("25%", "75%", 0.3, say("50% band")),
        ("5%", "95%", 0.15, say("90% band")),
    ]:
        band = quantiles[low], quantiles[high]
        ax.fill_between(future, *band, color=BLUE, alpha=alpha, linewidth=0, label=label)
    ax.set_ylabel(say("in the units of the series"))


DRAWINGS: dict[type, Any] = {
    NoncausalProcess: footprint,
    NoncausalARResult: fitted,
    SplitSelection: splits,
    Forecast: fan,
}
