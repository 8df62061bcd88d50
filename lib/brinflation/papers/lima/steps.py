"""The three steps that chapter 3 shows in open cells. A test keeps the two copies the same."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import detrend, lfilter

import brinflation as bi
from brinflation.estimators.bvar import DriftingVARResult
from brinflation.estimators.inputs import Floats


def estimate(
    study: Any, data: pd.DataFrame, lags: int | None = None, **tuning: Any
) -> DriftingVARResult:
    """Sections 5 to 7: the model, with the arguments of its ``fit``."""
    model = bi.DriftingVAR(data, lags or study.lags, levels=study.levels)
    return model.fit(**tuning)


def reading(study: Any, fit: DriftingVARResult, order: Any = None, date: Any = None) -> float:
    """Section 10: the share of the price level's variance that is due to its own shocks."""
    found = fit.responses(study.horizon, order=order or study.order, date=date)
    prices = study.data.columns[0]
    squares = (found.table[prices] ** 2).sum()
    return squares[prices] / squares.sum()


def rival(study: Any, rng: np.random.Generator, money_first: bool = True) -> Floats:
    """Inflation and money growth share a trend, which one of them shows a date before the other."""
    data, fitted = study.data.to_numpy(), study.local_levels
    draws = fitted.volatility * rng.standard_normal((3, *data.shape))
    line = data - detrend(data, axis=0)
    levels = line + np.cumsum(fitted.step * draws[0], axis=0)

    trend = levels[:, 0].copy()
    later = np.r_[trend[0], trend[:-1]]
    levels[:, 0], levels[:, 1] = (later, trend) if money_first else (trend, later)
    levels[:, 1] += lfilter([fitted.shift], [1, -fitted.persistence], draws[1, :, 1])
    return levels + fitted.noise * draws[2]
