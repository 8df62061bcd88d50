"""Newton's method in a trust region, for a loss with many minima and nearly flat valleys.

scipy's quasi-Newton methods magnify rounding errors from step to step, until on such a loss they
end at another minimum. Its trust-region methods judge each step by the loss alone, and so stall
where the gain is below the loss's own rounding error.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from brinflation.estimators.inputs import Floats

# From rows of points to their losses and their gradients.
Loss = Callable[[Floats], tuple[Floats, Floats]]

# Losses this close are equal, for all that the filter can tell.
ROUNDING = 1e-8
_NUDGE, _SETTLED, _MOST_STEPS = 1e-6, 1e-5, 300
_FIRST_RADIUS, _LARGEST_RADIUS = 0.5, 2.0


def minimise(loss: Loss, point: Floats) -> tuple[Floats, bool]:
    """The minimum that lies downhill from ``point``, and whether it was reached."""
    ((value,), (gradient,)), radius = loss(point[None]), _FIRST_RADIUS
    for _ in range(_MOST_STEPS):
        hessian = (loss(point + _NUDGE * np.eye(len(point)))[1] - gradient) / _NUDGE
        if not np.isfinite(hessian).all():
            break
        curvatures, axes = np.linalg.eigh((hessian + hessian.T) / 2)
        slopes = gradient @ axes
        while True:
            step = _best_step(curvatures, slopes, radius)
            length = _length(step)
            promised = -step @ (slopes + curvatures * step / 2)
            if length < _SETTLED:
                return point + axes @ step, radius > _SETTLED
            (new_value,), (new_gradient,) = loss((point + axes @ step)[None])
            delivered = (value - new_value + ROUNDING) / (promised + ROUNDING)
            if delivered > 0.1:
                break
            radius = length / 3
        point, value, gradient = point + axes @ step, new_value, new_gradient
        if delivered > 0.7:
            radius = min(max(radius, 2 * length), _LARGEST_RADIUS)
    return point, False


def _best_step(curvatures: Floats, slopes: Floats, radius: float) -> Floats:
    """The lowest point of a quadratic within the radius, along the axes of its rising curvatures.

    It is Newton's step, with every curvature raised by as little as keeps it inside.
    """
    if curvatures[0] > 0 and _length(slopes / curvatures) <= radius:
        return -slopes / curvatures
    # At a saddle, the least of slopes starts the way down.
    slopes = np.append(slopes[0] or 1e-100, slopes[1:])
    above_least = curvatures - curvatures[0]

    def step(log_least: float) -> Floats:
        return -slopes / (above_least + math.exp(log_least))

    low, high = np.log(np.array([abs(slopes[0]) / 2, 2 * _length(slopes)]) / radius)
    return step(brentq(lambda log: _length(step(log)) - radius, low, high))


def _length(vector: Floats) -> float:
    """For so few entries this is several times quicker than numpy's norm."""
    return math.hypot(*vector.tolist())
