"""Choosing the hyperparameters of one equation, as in Lima's section 7."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from brinflation.estimators.compiling import compiled
from brinflation.estimators.inputs import Floats

from . import prior
from .gradient import losses_and_gradients
from .kalman import FIRST_LAG, regressors
from .newton import ROUNDING, minimise

Criterion = Literal["theil_u", "likelihood"]

# The starting level's variance, and the largest at which the filter is known to be accurate.
DIFFUSE = 1e5
OWN_LAG_MEAN_RANGE, LAG_DECAY_RANGE, USUAL_DECAY = (-1.5, 1.5), (0.0, 12.0), 2.0
# Beside a step this many times as variable, a coefficient's starting variance no longer matters.
LARGEST_DRIFT = 10.0

# The data often leave a hyperparameter undecided, as the decay is when no lag has any weight. The
# tie goes to the smallest variances, a mean of zero and the usual decay, by this much of a
# penalty on each squared coordinate. It costs Theil's U about a unit in the fifth decimal.
TIE_BREAK = 1e-6

# What a local trend leaves to choose, and the logarithms from which those three are searched:
# a trend that hardly moves, and one that moves freely.
_TREND = [prior.SLOPE_VARIANCE, prior.LEVEL_DRIFT, prior.SLOPE_DRIFT]
_TREND_STARTS = [(-5.0, -5.0, -14.0), (-5.0, 3.0, -7.0)]
# The log tightness and log drift from which the full search starts: one tight, one loose.
_LAG_STARTS = [(-3.0, -5.0), (0.0, -8.0)]
_DRIFTS = [prior.CROSS_DRIFT, prior.OWN_DRIFT]


class Found(NamedTuple):
    """A prior's vector, its loss, and whether the search for it settled."""

    x: Floats
    loss: float
    settled: bool = True


@dataclass(frozen=True)
class Equation:
    """One variable's equation, and how a prior for it is scored. The first ``skip`` errors are not.

    ``units`` has each hyperparameter's natural unit. A tightness is measured against its
    regressor's size, which frees the search of the data's units. The caller has moved a distant
    origin, so that size is never far from the regressor's spread.
    """

    target: Floats
    z: Floats
    own: int
    lags: int
    skip: int
    criterion: Criterion
    units: Floats

    @classmethod
    def of(cls, y: Floats, own: int, lags: int, skip: int, criterion: Criterion) -> "Equation":
        units = np.ones(y.shape[1] + prior.SHARED)
        units[prior.TIGHTNESS] = 1 / np.mean(y**2, axis=0)
        return cls(y[lags:, own].copy(), regressors(y, lags), own, lags, skip, criterion, units)

    def losses(self, rows: Floats) -> tuple[Floats, Floats]:
        """The loss of each row of hyperparameters, and its gradient."""
        likelihood = self.criterion == "likelihood"
        return losses_and_gradients(
            self.target, self.z, self.own, self.lags, rows, self.skip, likelihood
        )

    def at(self, x: Floats) -> Found:
        return Found(x, self.losses(x[None])[0].item())

    def search(self, start: Floats, free: list[int]) -> Found:
        """The minimum downhill from ``start``, with only the ``free`` hyperparameters moving."""
        space, places = _Coordinates(self.units, free), np.array(free)

        def penalised(points: Floats) -> tuple[Floats, Floats]:
            rows = start[None].repeat(len(points), axis=0)
            rows[:, places], derivatives = space.values(points)
            losses, gradients = self.losses(rows)
            penalties = TIE_BREAK * (points**2).sum(axis=1)
            return losses + penalties, gradients[:, places] * derivatives + 2 * TIE_BREAK * points

        point, settled = minimise(penalised, space.point(start[free]))
        # Unless it is rounded to zero, a variance that has vanished is printed as noise.
        x = start.copy()
        x[free] = space.values(np.where(np.abs(point) < 1e-3, 0, point)[None])[0][0]
        return self.at(x)._replace(settled=settled)


class _Coordinates:
    """Free numbers that stand for some hyperparameters, and are zero at the simplest values.

    In logarithms, a variance of zero lies at the end of an endless plain, on which a search stops
    wherever rounding leaves it. So a variance is ``small`` sinh(w)**2: a square near zero, and an
    exponential beyond ``small``, the size at which it starts to matter. Each w, the mean and the
    decay are sines of the free numbers, which keeps them within their ranges.
    """

    def __init__(self, units: Floats, free: list[int]) -> None:
        small, largest = np.ones(len(units)), np.full(len(units), DIFFUSE)
        small[prior.TIGHTNESS], small[_TREND] = 0.1, (1e-3, 0.03, 1e-5)
        small[_DRIFTS], largest[_DRIFTS] = 3e-3, LARGEST_DRIFT
        middle, reach = np.zeros(len(units)), np.arcsinh(np.sqrt(largest / small))
        simplest, pace = np.zeros(len(units)), 1 / reach
        is_variance = np.ones(len(units), bool)
        for place, (low, high), value, per_unit in (
            (prior.OWN_LAG_MEAN, OWN_LAG_MEAN_RANGE, 0.0, 2 / 9),
            (prior.LAG_DECAY, LAG_DECAY_RANGE, USUAL_DECAY, 1 / 6),
        ):
            middle[place], reach[place] = (high + low) / 2, (high - low) / 2
            simplest[place], pace[place], is_variance[place] = value, per_unit, False
        self.small, self.is_variance = (small * units)[free], is_variance[free]
        self.middle, self.reach, self.pace = middle[free], reach[free], pace[free]
        self.phase = np.arcsin((simplest[free] - self.middle) / self.reach)

    def values(self, points: Floats) -> tuple[Floats, Floats]:
        """The hyperparameters, and their derivatives in the coordinates."""
        shape = self.phase, self.pace, self.middle, self.reach, self.small
        return _values(points, *shape, self.is_variance)

    def point(self, values: Floats) -> Floats:
        """The coordinates of the nearest values that are in range."""
        w = np.where(self.is_variance, np.arcsinh(np.sqrt(np.abs(values) / self.small)), values)
        angles = np.arcsin(np.clip((w - self.middle) / self.reach, -1, 1))
        return (angles - self.phase) / self.pace


@compiled
def _values(
    points: Floats,
    phase: Floats,
    pace: Floats,
    middle: Floats,
    reach: Floats,
    small: Floats,
    is_variance: np.ndarray,
) -> tuple[Floats, Floats]:
    values, slopes = np.empty(points.shape), np.empty(points.shape)
    for row in range(len(points)):
        for j in range(len(phase)):
            angle = phase[j] + pace[j] * points[row, j]
            w, slope = middle[j] + reach[j] * math.sin(angle), reach[j] * pace[j] * math.cos(angle)
            if is_variance[j]:
                w, slope = small[j] * math.sinh(w) ** 2, slope * small[j] * math.sinh(2 * w)
            values[row, j], slopes[row, j] = w, slope
    return values, slopes


def local_trend(equation: Equation) -> Floats:
    """The best hyperparameters among those that give no weight to any lag."""
    # The lags play no part, so they are left out of the filter.
    trend_alone = replace(equation, z=equation.z[:, :FIRST_LAG].copy(), lags=0)
    starts = np.zeros((len(_TREND_STARTS), len(equation.units)))
    starts[:, prior.LEVEL_VARIANCE], starts[:, _TREND] = DIFFUSE, np.exp(_TREND_STARTS)
    return _best([trend_alone.search(start, _TREND) for start in starts]).x


def best_prior(
    y: Floats, own: int, lags: int, skip: int, criterion: Criterion, initial: Floats | None
) -> tuple[Floats, bool]:
    """The best hyperparameters found, and whether the search settled.

    It starts from ``initial``, or else twice from the local trend's. The starting level's variance
    stays as it is there.
    """
    equation = Equation.of(y, own, lags, skip, criterion)
    trend, random_walk = local_trend(equation), np.zeros(len(equation.units))
    random_walk[prior.OWN_LAG_MEAN] = 1

    def near_trend(log_tightness: float, log_drift: float) -> Floats:
        x = trend.copy()
        x[prior.TIGHTNESS] = np.exp(log_tightness) * equation.units[prior.TIGHTNESS]
        x[prior.LAG_DECAY] = USUAL_DECAY
        x[_DRIFTS] = np.exp(log_drift)
        return x

    starts = [near_trend(*logs) for logs in _LAG_STARTS] if initial is None else [initial]
    free = [place for place in range(len(trend)) if place != prior.LEVEL_VARIANCE]
    searched = [equation.search(start, free) for start in starts]
    best = _best(
        [equation.at(random_walk), equation.at(trend), *searched, *map(equation.at, starts)]
    )
    return best.x, best.settled


def _best(candidates: list[Found]) -> Found:
    """The one with the lowest loss. Of several that tie, the first."""
    lowest = min(found.loss for found in candidates)
    return next(found for found in candidates if found.loss <= lowest + 100 * ROUNDING)
