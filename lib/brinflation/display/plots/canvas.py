"""Where a drawing goes: a new figure with one legend, or the axes that a user supplies."""

import textwrap
from collections.abc import Hashable, Iterable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from brinflation.display.style import WIDTH, tick_whole_years, years
from brinflation.display.translating import translate_ticks
from brinflation.errors import InputError
from brinflation.estimators.inputs import listed, positions, timeline
from brinflation.language import state


class Canvas:
    """The panels of one drawing."""

    def __init__(self, given: Any) -> None:
        self.given = given
        self.axes: np.ndarray = np.empty((0, 0), dtype=object)

    def grid(self, rows: int, columns: int, height: float, **layout: Any) -> np.ndarray:
        """Axes in rows and columns. ``height`` and ``layout`` apply to a new figure only."""
        if self.given is None:
            size = (WIDTH, height)
            self.axes = plt.subplots(rows, columns, figsize=size, squeeze=False, **layout)[1]
            return self.axes
        axes = np.array(self.given, dtype=object).ravel()
        if len(axes) != rows * columns or not all(isinstance(ax, Axes) for ax in axes):
            raise InputError(
                f"This figure has {rows * columns} panels. Pass as many axes as ax, or none."
            )
        self.axes = axes.reshape(rows, columns)
        return self.axes

    def single(self, height: float = 3.3) -> Axes:
        return self.grid(1, 1, height)[0, 0]

    def finish(self) -> Figure:
        """The figure, which if it is new gets a legend of whatever has a label."""
        figure = self.axes[0, 0].figure
        entries: dict[str, Any] = {}
        if self.given is None:
            for ax in self.axes.flat:
                tick_whole_years(ax)
                handles, labels = ax.get_legend_handles_labels()
                entries |= dict(zip(labels, handles, strict=True))
        for ax in self.axes.flat:
            translate_ticks(ax)
        if entries:
            columns = len(entries) if sum(map(len, entries)) < 45 else 3
            figure.legend(entries.values(), entries, loc="outside upper center", ncols=columns)
        return figure


def time_axis(index: pd.Index) -> Any:
    """Positions for a sample's dates: fractional years for months and longer, days for the rest."""
    time = timeline(index, "The sample")
    if isinstance(time, pd.PeriodIndex):
        return years(time) if time.freqstr.lstrip("0123456789")[0] in "MQY" else time.to_timestamp()
    return np.arange(len(index)) if time is None or time.dtype.kind == "m" else time


def whole_ticks(ax: Axes, most: int = 8) -> None:
    """Tick the horizontal axis at whole numbers, whatever ticks the user's axes had."""
    ax.xaxis.set_major_locator(MaxNLocator(most, integer=True, steps=[1, 2, 4, 5, 10]))


def chosen(wanted: Any, among: Iterable[Hashable], what: str) -> list[int]:
    """The places of the labels that an option names, or all places if it is None."""
    known = list(among)
    places = positions(known if wanted is None else listed(wanted, known), known, what)
    if not places:
        raise InputError(f"There is nothing to draw. Name at least one {what}.")
    return places


def short(label: Hashable, width: int = 30) -> str:
    """A name, on at most two lines."""
    text = str(label)
    wrapped = textwrap.fill(text, width, max_lines=2, placeholder="…")
    if text in state.said:
        state.said.add(wrapped)
    return wrapped
