"""Drawings of the two VARs: permanent parts, responses and drifting coefficients."""

from typing import Any

import numpy as np

from brinflation.display.style import BLUE, GREY, RED
from brinflation.estimators.bvar import DriftingVARPosterior, DriftingVARResult, FilterResult
from brinflation.estimators.bvar.kalman import FIRST_LAG, LEVEL
from brinflation.estimators.core import Bootstrap, CommonTrendsResult
from brinflation.estimators.inputs import locate
from brinflation.estimators.responses import Responses
from brinflation.language import say, term

from .canvas import Canvas, chosen, short, time_axis, whole_ticks


def permanent_parts(
    canvas: Canvas, fit: CommonTrendsResult, variables: Any = None, start: Any = None
) -> None:
    data, permanent = fit.system.data, fit.permanent
    first = 0 if start is None else locate(data.index, start, "start").start
    time, settled = time_axis(data.index), max(first, len(data) - len(permanent))
    places = chosen(variables, data.columns, "variable")
    axes = canvas.grid(len(places), 1, 1.4 + 1.5 * len(places), sharex=True)[:, 0]
    for ax, place in zip(axes, places, strict=True):
        ax.plot(time[first:], data.iloc[first:, place], color=GREY, label=say("actual"))
        lasting = permanent.iloc[settled - len(data) :, place]
        ax.plot(time[settled:], lasting, color=BLUE, label=say("permanent part"))
        ax.set_title(short(data.columns[place], 60))


def responses(canvas: Canvas, result: Responses, variables: Any = None, shocks: Any = None) -> None:
    names, shock_names = (list(result.table.columns.unique(level)) for level in (0, 1))
    rows, columns = chosen(variables, names, "variable"), chosen(shocks, shock_names, "shock")
    height = 1.7 + (1.2 if len(rows) < 5 else 0.85) * len(rows)
    axes = canvas.grid(len(rows), len(columns), height, sharex=True, sharey="row")
    for (i, j), ax in np.ndenumerate(axes):
        column = rows[i] * len(shock_names) + columns[j]
        ax.axhline(0, color=GREY, linewidth=0.6)
        ax.plot(result.table.iloc[:, column], color=BLUE)
        if result.lower is not None and result.upper is not None and result.level:
            band = result.lower.iloc[:, column], result.upper.iloc[:, column]
            label = say("{level:g}% band", level=100 * result.level)
            ax.fill_between(result.table.index, *band, color=BLUE, alpha=0.2, lw=0, label=label)
        whole_ticks(ax, max(2, 8 // len(columns)))
    for ax, place in zip(axes[0], columns, strict=True):
        name = short(term(shock_names[place], names), 56 // len(columns))
        ax.set_title(say("Shock to{name!s}", name=(" " if len(columns) < 3 else "\n") + name))
    for ax, place in zip(axes[:, 0], rows, strict=True):
        name, summed = short(names[place], 14), names[place] in result.cumulated
        ax.set_ylabel(say("{name!s},\ncumulated", name=name) if summed else name)
    for ax in axes[-1]:
        ax.set_xlabel(say("horizon"))


def drifting_var(
    canvas: Canvas, fit: DriftingVARResult, variables: Any = None, shocks: Any = None
) -> None:
    responses(canvas, fit.responses(), variables, shocks)


def averaged_var(
    canvas: Canvas, fit: DriftingVARPosterior, variables: Any = None, shocks: Any = None
) -> None:
    responses(canvas, fit.responses(bands=True), variables, shocks)


def coefficient_paths(canvas: Canvas, result: FilterResult, terms: Any = None) -> None:
    filtered, smoothed = result.filtered, result.smoothed
    level_and_own_lag = filtered.columns[[LEVEL, FIRST_LAG + result.own * result.lags]]
    places = chosen(level_and_own_lag if terms is None else terms, filtered.columns, "term")
    axes = canvas.grid(len(places), 1, 1.4 + 1.5 * len(places), sharex=True)[:, 0]
    time = time_axis(filtered.index)
    for ax, place in zip(axes, places, strict=True):
        ax.plot(time, filtered.iloc[:, place], color=BLUE, linewidth=0.8, label=say("filtered"))
        ax.plot(time, smoothed.iloc[:, place], "--", color=RED, label=say("smoothed"))
        name = term(filtered.columns[place], filtered.columns[FIRST_LAG:])
        ax.set(title=short(name, 60), ylabel=say("coefficient"))


def bootstrap_errors(canvas: Canvas, errors: Bootstrap) -> None:
    table = errors.long_run_impact
    axes = canvas.grid(len(table), 1, 1 + (0.45 + 0.22 * table.shape[1]) * len(table))[:, 0]
    for ax, name, row in zip(axes, table.index, table.to_numpy(), strict=True):
        ax.barh(list(map(term, table.columns)), row, color=BLUE)
        ax.set(title=short(name, 60), ylim=(table.shape[1] - 0.4, -0.6))
        ax.grid(False)
    axes[-1].set_xlabel(say("standard error of the long-run impact"))


DRAWINGS: dict[type, Any] = {
    CommonTrendsResult: permanent_parts,
    Bootstrap: bootstrap_errors,
    Responses: responses,
    DriftingVARResult: drifting_var,
    DriftingVARPosterior: averaged_var,
    FilterResult: coefficient_paths,
}
