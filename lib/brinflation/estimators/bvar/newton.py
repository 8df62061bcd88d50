"""Newton's method in a trust region, for a loss with many minima and nearly flat valleys.

scipy's quasi-Newton methods magnify rounding errors from step to step, until on such a loss they
end at another minimum. Its trust-region methods judge each step by the loss alone, and so stall
where the gain is below the loss's own rounding error.
"""

import math
from collections.abc import Callable

import numpy as np

from brinflation.estimators.compiling import compiled
from brinflation.estimators.inputs import Floats

# From rows of points to their losses and their gradients.
Loss = Callable[[Floats], tuple[Floats, Floats]]

# Losses this close are equal, for all that the filter can tell.
ROUNDING = 1e-8
_NUDGE, _SETTLED, _MOST_STEPS = 1e-6, 1e-5, 300
_FIRST_RADIUS, _LARGEST_RADIUS = 0.5, 2.0


def minimise(loss: Loss, point: Floats) -> tuple[Floats, bool]:
    """The minimum that lies downhill from ``point``, and whether it was reached."""
    nudges = _NUDGE * np.eye(len(point) + 1, len(point), -1)

    def around(point: Floats) -> tuple[float, Floats, Floats]:
        """The loss, its gradient and its Hessian. Most steps are taken, so one call gets all."""
        values, gradients = loss(point + nudges)
        return values[0], gradients[0], (gradients[1:] - gradients[0]) / _NUDGE

    (value, gradient, hessian), radius = around(point), _FIRST_RADIUS
    for _ in range(_MOST_STEPS):
        if not np.isfinite(hessian).all():
            break
        curvatures, axes = np.linalg.eigh((hessian + hessian.T) / 2)
        slopes = gradient @ axes
        while True:
            step = _best_step(curvatures, slopes, radius)
            length = math.hypot(*step.tolist())
            promised = -step @ (slopes + curvatures * step / 2)
            if length < _SETTLED:
                return point + axes @ step, radius > _SETTLED
            there = around(point + axes @ step)
            delivered = (value - there[0] + ROUNDING) / (promised + ROUNDING)
            if delivered > 0.1:
                break
            radius = length / 3
        point, (value, gradient, hessian) = point + axes @ step, there
        if delivered > 0.7:
            radius = min(max(radius, 2 * length), _LARGEST_RADIUS)
    return point, False


@compiled
def _best_step(curvatures: Floats, slopes: Floats, radius: float) -> Floats:
    """The lowest point of a quadratic within the radius, along the axes of its rising curvatures.

    It is Newton's step, with every curvature raised by as little as keeps it inside. The
    logarithm of the least curvature, once raised, is found by bisection.
    """
    # At a saddle, the least of slopes starts the way down.
    first, step = slopes[0] or 1e-100, np.empty(len(slopes))
    low = math.log(curvatures[0] if curvatures[0] > 0 else abs(first) / (2 * radius))
    high, least = max(low, 0.0) + 50, low
    while True:
        squares, raised = 0.0, math.exp(least)
        for i in range(len(step)):
            step[i] = -(slopes[i] if i else first) / (curvatures[i] - curvatures[0] + raised)
            squares += step[i] * step[i]
        low, high = (least, high) if squares > radius * radius else (low, least)
        if high - low < 1e-12:
            return step
        least = (low + high) / 2
