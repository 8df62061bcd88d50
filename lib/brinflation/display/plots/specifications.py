"""The drawings of a specification curve, over the grid of its choices, and of simulated worlds."""

from collections.abc import Hashable
from functools import partial
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes

from brinflation.display.style import BLUE, INK, RED
from brinflation.errors import check_choice, check_number
from brinflation.estimators.choices import states
from brinflation.estimators.specifications import SpecificationCurve
from brinflation.estimators.worlds import Worlds
from brinflation.language import say, state, term

from .canvas import Canvas, short, whole_ticks

_CURVE_HEIGHT, _ROW_HEIGHT = 1.9, 0.175


def specification_curve(
    canvas: Canvas,
    curve: SpecificationCurve,
    column: Hashable | None = None,
    threshold: float | None = None,
    wanted: Literal["above", "below"] = "above",
    baseline: str = "baseline",
    ylabel: str | None = None,
) -> None:
    values = curve.numbers(column)
    order = values.dropna().sort_values(kind="stable").index.to_numpy()
    estimates, places = values.to_numpy()[order], np.array(states(curve.arguments))[order]
    ranks = np.arange(1, len(order) + 1)
    rows = sum(1 + len(argument.values) for argument in curve.arguments)
    heights = [_CURVE_HEIGHT, _ROW_HEIGHT * rows]
    top, grid = canvas.grid(2, 1, sum(heights) + 0.9, sharex=True, height_ratios=heights)[:, 0]

    groups = [(ranks > 0, BLUE, "")]
    if threshold is not None:
        top.axhline(check_number(threshold, "threshold"), color=INK, linewidth=0.8, linestyle="--")
        check_choice(wanted, "side", ("above", "below"))
        agrees = estimates > threshold if wanted == "above" else estimates < threshold
        sides = {"above": say("above the line"), "below": say("below the line")}
        named, (other,) = sides.pop(wanted), sides.values()
        groups = [(agrees, BLUE, named), (~agrees, RED, other if (~agrees).any() else "")]
    size = float(np.clip(250 / len(ranks), 2, 5))
    heights_of_marks = _label_rows(grid, curve)[None, :] + places
    for members, colour, label in groups:
        top.plot(ranks[members], estimates[members], "o", color=colour, ms=size, label=label)
        x = np.repeat(ranks[members], places.shape[1])
        grid.plot(x, heights_of_marks[members].ravel(), "o", color=colour, ms=size)

    if curve.baseline is not None and curve.baseline.name in order:
        (rank,) = ranks[order == curve.baseline.name]
        ring: dict[str, Any] = {"color": INK, "markersize": 9, "fillstyle": "none"}
        label = term(baseline) if baseline == "baseline" else baseline
        top.plot(rank, estimates[rank - 1], "o", label=label, **ring)
        for ax in (top, grid):
            ax.axvline(rank, color=INK, linewidth=0.6, alpha=0.6)
    mover = curve.mover(column)
    most = say("What matters most: {choice!s}", choice=short(curve.shown(mover or ""), 24))
    top.set_title(most if mover else say("No choice matters"))
    top.set_ylabel(short(ylabel or curve.shown(values.name), 24))
    label = say("readings, sorted by their estimate")
    if lost := len(values) - len(order):
        label = say("{label!s}\n({lost} more could not be computed)", label=label, lost=lost)
    grid.set(xlabel=label, ylim=(rows - 0.4, -0.6))
    whole_ticks(grid)


def _label_rows(ax: Axes, curve: SpecificationCurve) -> np.ndarray:
    """Give each choice a heading and a row an option, and return the row of each first option."""
    labels: list[str] = []
    headings = []
    for argument in curve.arguments:
        headings.append(len(labels))
        labels += map(curve.shown, [argument.label, *argument.texts])
    one_line = [
        text if len(text) <= 24 or text in state.said else f"{text[:23]}…" for text in labels
    ]
    ax.set_yticks(range(len(labels)), one_line)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    for row in headings:
        ax.get_yticklabels()[row].set_fontweight("bold")
        ax.get_ygridlines()[row].set_visible(False)
    return np.array(headings) + 1


def worlds(canvas: Canvas, found: Worlds) -> None:
    ax, names = canvas.single(), {"authors": say("authors' world"), "rival": say("rival world")}
    # The few most extreme samples join the end bars.
    low, high = np.nanquantile(found.samples, [0.002, 0.998])
    for name, column in found.samples.items():
        values = column.dropna().clip(low, high)
        counts, edges = np.histogram(values, 40, (low, high))
        percent, label = 100 * counts / len(values), names.get(name, str(name))
        # Hatching tells the second world from the first without colour.
        hatch = "///" if name == "rival" else None
        ax.stairs(percent, edges, fill=True, alpha=0.5, hatch=hatch, label=label)
    ax.axvline(found.observed, color=INK, label=say("the data"))
    words = partial(term, names=found._names)
    shares = ", ".join(f"{short(words(name))} {share:.0%}" for name, share in found.shares.items())
    title = say("As high as the data: {shares!s}", shares=shares)
    ax.set(title=title, xlabel=words(found.statistic), ylabel=say("% of samples"))


DRAWINGS: dict[type, Any] = {SpecificationCurve: specification_curve, Worlds: worlds}
