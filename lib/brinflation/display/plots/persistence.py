"""Drawings of variance ratios, their tests, and the long-run response."""

from typing import Any

import numpy as np
import pandas as pd

from brinflation.display.style import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY
from brinflation.errors import InputError, check_integer
from brinflation.estimators.persistence import LongRunResponse, RandomWalkTests
from brinflation.estimators.responses import run_forward
from brinflation.language import say, term

from .canvas import Canvas, chosen

# A dash pattern for each kind of score, so that the lines can be told apart without colour.
_LOOKS = {
    "V1": (RED, "-"),
    "V2": (ORANGE, "-"),
    "R1": (BLUE, "--"),
    "R2": (SKY, "--"),
    "S1": (PINK, "-."),
    "S2": (GREEN, "-."),
}
_ONE_OF_EACH_KIND = ("V1", "R1", "S2")


def ratios(canvas: Canvas, table: pd.DataFrame, measures: Any = None) -> None:
    table = table.get("mean", table).sort_index()
    present = [name for name in table.columns if name in _LOOKS]
    if not present:
        raise InputError("The table holds no variance ratio. Pass what variance_ratios returns.")
    if measures is None and set(_ONE_OF_EACH_KIND) <= set(present):
        measures = _ONE_OF_EACH_KIND
    names, ax = [present[place] for place in chosen(measures, present, "measure")], canvas.single()
    ax.axhline(1, color=GREY, linewidth=0.8)
    for name in names:
        colour, dashes = _LOOKS[name]
        marker = "o" if len(table) < 5 else ""
        ax.plot(table.index, table[name], dashes, marker=marker, color=colour, label=name)
    ax.set(xlabel=say("horizon k"), ylabel=say("variance ratio"))
    ax.update_datalim([(table.index[0], 0)])


def random_walk(canvas: Canvas, tests: RandomWalkTests) -> None:
    ax, stat = canvas.single(3.6), tests.stat.sort_index()
    rejected = tests.pvalue.sort_index() <= tests.size
    ax.axhline(0, color=GREY, linewidth=0.8)
    for name, marker in zip(stat, "osD^v", strict=True):
        (line,) = ax.plot(stat[name], marker=marker, fillstyle="none", lw=1, label=term(name))
        ax.plot(stat[name][rejected[name]], marker, color=line.get_color())
    title = say("A filled mark rejects the random walk at {size:g}%", size=100 * tests.size)
    ax.set(title=title, xlabel=say("horizon k"), ylabel=say("standardised ratio"))


def long_run_response(canvas: Canvas, fit: LongRunResponse, horizon: int = 24) -> None:
    # A shock pushes the change by 1 and then by each MA coefficient, and the AR part carries it on.
    pushes = np.r_[1, fit.ma_coefs, np.zeros(check_integer(horizon, "horizon", 1))][: horizon + 1]
    coefs = np.r_[fit.ar_coefs, 0].reshape(-1, 1, 1)
    changes = run_forward(coefs, np.zeros((len(coefs), 1)), pushes[:, None])[len(coefs) :, 0]
    ax = canvas.single()
    ax.plot(changes.cumsum(), "o-", label=say("response of the level"))
    ax.axhline(fit.a1, color=RED, linestyle="--", label=say("A(1), with 95% interval"))
    if np.isfinite(fit.se) and not fit.on_boundary:
        ax.axhspan(*fit.conf_int().loc["A(1)"], color=RED, alpha=0.15, linewidth=0)
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.set(xlabel=say("periods after a unit shock"), ylabel=say("part of the shock left"))


DRAWINGS: dict[type, Any] = {RandomWalkTests: random_walk, LongRunResponse: long_run_response}
