"""The map of a Phillips curve's confidence set."""

from typing import Any

from brinflation.display.style import BLUE, GREY, RED
from brinflation.estimators.phillips import ConfidenceSet, HybridPhillipsResult
from brinflation.language import say

from .canvas import Canvas


def confidence_set(canvas: Canvas, found: ConfidenceSet) -> None:
    ax, points = canvas.single(3.8), found.points
    label = say("{level:g}% confidence set", level=100 * found.level)
    label = say("{name!s} (empty)", name=label) if found.is_empty else label
    ax.plot(points["theta"], points["omega"], "s", color=BLUE, markersize=4, alpha=0.6, label=label)
    # The two weights are equal where omega = theta * beta. Below that, the future is the heavier.
    ax.plot([0, 1], [0, found.beta], color=GREY, linewidth=0.8, label=say("equal weights"))
    ax.set(xlim=(0, 1.02), xlabel=say("θ, share of prices kept"))
    ax.set(ylim=(0, 1.02), ylabel=say("ω, rule-of-thumb share"))


def fitted_curve(canvas: Canvas, fit: HybridPhillipsResult) -> None:
    confidence_set(canvas, fit.confidence_set)
    ax = canvas.axes[0, 0]
    ax.plot(fit.theta, fit.omega, "*", color=RED, markersize=12, label=say("highest p-value"))


DRAWINGS: dict[type, Any] = {ConfidenceSet: confidence_set, HybridPhillipsResult: fitted_curve}
