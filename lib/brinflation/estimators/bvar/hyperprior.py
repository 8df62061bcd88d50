"""What is believed about the hyperparameters before the data."""

import math
from dataclasses import dataclass, fields

import numpy as np

from brinflation.errors import InputError, check_number
from brinflation.estimators.inputs import Floats


@dataclass(frozen=True)
class Hyperprior:
    """Independent distributions for the fields of a :class:`DriftPrior`.

    Each is a pair, a median and a spread. ``own_lag_mean`` is normal, with the spread as its
    standard deviation. The rest are log-normal, with the spread as that of their logarithm: at a
    spread of 2, two thirds of the probability lies within a factor of 7.4 of the median.

    Parameters
    ----------
    own_lag_mean, slope_variance, lag_decay, level_drift, slope_drift, cross_drift, own_drift
        As in :class:`DriftPrior`.
    own_tightness, cross_tightness
        The tightness of the variable's own lags, and of each other variable's, times that
        variable's scale. A variable's scale is half its mean squared change, which frees these of
        units. The default of 0.04 gives a first lag a standard deviation of about 0.2.

    Notes
    -----
    The starting level's variance is not sampled, but fixed at 100,000. The error's variance has an
    inverse-gamma prior with shape 1 and half the variable's scale. The one-step errors' covariance
    has an inverse-Wishart prior with n + 2 degrees of freedom, whose mean has the scales on its
    diagonal.

    The default slope and drifts suit monthly or quarterly data. Each is more likely than not to be
    too small to matter, and yet may be large, so that the data decide whether anything drifts. A
    hyperprior that insists on some drift makes a stationary series' shocks look lasting.

    References
    ----------
    Giannone, Lenza and Primiceri (2015), *Review of Economics and Statistics* 97, 436-451.

    Examples
    --------
    >>> from brinflation.estimators.bvar import Hyperprior
    >>> Hyperprior(cross_tightness=(0.1, 3)).own_tightness
    (0.04, 2.0)
    """

    own_lag_mean: tuple[float, float] = (0.0, 0.5)
    slope_variance: tuple[float, float] = (1e-10, 6.0)
    own_tightness: tuple[float, float] = (0.04, 2.0)
    cross_tightness: tuple[float, float] = (0.04, 2.0)
    lag_decay: tuple[float, float] = (2.0, 0.5)
    level_drift: tuple[float, float] = (1e-5, 7.0)
    slope_drift: tuple[float, float] = (1e-12, 6.0)
    cross_drift: tuple[float, float] = (1e-6, 5.0)
    own_drift: tuple[float, float] = (1e-6, 5.0)

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            pair = getattr(self, name)
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise InputError(f"{name} must be a median and a spread, as in (0.01, 2).")
            lowest = -np.inf if name == "own_lag_mean" else 0
            check_number(pair[0], f"the median of {name}", lowest, strict=True)
            check_number(pair[1], f"the spread of {name}", 0, strict=True)

    def normals(self, scales: Floats, own: int) -> tuple[Floats, Floats]:
        """The means and deviations of the own lag's mean and of the others' logarithms.

        They are in the order of a prior's vector, without the level's variance.

        :meta private:
        """
        tightness = []
        for variable, scale in enumerate(scales):
            median, spread = self.own_tightness if variable == own else self.cross_tightness
            tightness.append((median / scale, spread))
        drifts = self.level_drift, self.slope_drift, self.cross_drift, self.own_drift
        positive = [self.slope_variance, *tightness, self.lag_decay, *drifts]
        pairs = [self.own_lag_mean, *((math.log(median), spread) for median, spread in positive)]
        means, deviations = np.transpose(pairs)
        return means, deviations


def scales_of(y: Floats) -> Floats:
    """Half each column's mean squared change, which is near the variance of its surprises."""
    return np.mean(np.diff(y, axis=0) ** 2, axis=0) / 2
