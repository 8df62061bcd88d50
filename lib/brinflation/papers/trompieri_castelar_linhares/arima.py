"""The small ARIMA models with which the paper extends each series (its section 6).

On 50 quarters an ARMA(1, 1) often has two peaks in its likelihood, one of them with a
moving-average root on the unit circle. statsmodels climbs whichever is nearer its start, and in a
third of our readings that is the lower. So the two coefficients are searched on a grid.
"""

import math

import numpy as np
import pandas as pd

from brinflation.estimators.compiling import compiled
from brinflation.estimators.inputs import Floats, future_index, place_in_year

_LARGEST_AR = 0.999


def arima_forecast(series: pd.Series, order: tuple[int, int, int], drift: bool = True) -> pd.Series:
    """:func:`next_year`, fitted from the paper's first quarter, 1995Q2."""
    return next_year(series["1995Q2":], order, drift)


def next_year(series: pd.Series, order: tuple[int, int, int], drift: bool = True) -> pd.Series:
    """A year of forecasts, from an ARIMA of this order. The printed paths imply a drift."""
    levels, (ar_lags, differences, ma_lags) = series.dropna(), order
    steps = place_in_year(levels.index)[0] or 4
    changes = np.diff(levels.to_numpy(float), differences)
    if max(ar_lags, ma_lags) > 1 or not differences:
        from statsmodels.tsa.arima.model import ARIMA

        trend = "n" if not drift else "c" if differences else "t"
        path = ARIMA(changes, order=(ar_lags, 0, ma_lags), trend=trend).fit().forecast(steps)
    else:
        ar, ma = highest_peak(changes, ar_lags, ma_lags, drift)
        _, mean, next_deviation = _innovations(changes, np.array([ar]), np.array([ma]), drift)
        path = mean + next_deviation * ar ** np.arange(steps)
    for undone in reversed(range(differences)):
        path = np.diff(levels.to_numpy(), undone)[-1] + path.cumsum()
    return pd.Series(path, future_index(levels.index, steps), name="predicted_mean")


def highest_peak(y: Floats, ar_lags: int, ma_lags: int, drift: bool) -> tuple[float, float]:
    """The coefficients with the highest likelihood, by ever finer grids around the best so far."""
    ar = ma = 0.0
    for reach in 0.25 ** np.arange(10):
        steps = np.linspace(-reach, reach, 25)
        ars = np.clip(ar + steps, -_LARGEST_AR, _LARGEST_AR) if ar_lags else [0.0]
        mas = np.clip(ma + steps, -1, 1) if ma_lags else [0.0]
        ars, mas = np.repeat(ars, len(mas)), np.tile(mas, len(ars))
        best = _innovations(y, ars, mas, drift)[0].argmin()
        ar, ma = ars[best], mas[best]
    return ar, ma


@compiled
def _innovations(y: Floats, ars: Floats, mas: Floats, drift: bool) -> Floats:
    """For each pair of coefficients: a loss, the best mean, and the next value less that mean.

    The loss is minus twice the exact log-likelihood per date, up to a constant. It comes from the
    one-step errors. Those of a column of ones, by the same filter, give the mean by regression.
    """
    found = np.empty((3, len(ars)))
    for i in range(len(ars)):
        ar, ma = ars[i], mas[i]
        variance = (1 + 2 * ar * ma + ma**2) / (1 - ar**2)
        next_y = next_one = yy = y_one = one_one = 0.0
        determinant = 1.0
        for value in y:
            y_error, one_error, gain = value - next_y, 1 - next_one, ma / variance
            yy += y_error**2 / variance
            y_one += y_error * one_error / variance
            one_one += one_error**2 / variance
            determinant *= variance
            next_y, next_one = ar * value + gain * y_error, ar + gain * one_error
            variance = 1 + ma * (ma - gain)
        mean = y_one / one_one if drift else 0.0
        found[0, i] = math.log(yy - mean * y_one) + math.log(determinant) / len(y)
        found[1, i], found[2, i] = mean, next_y - mean * next_one
    return found
