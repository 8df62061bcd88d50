"""The three steps that chapter 5 shows in open cells. A test keeps the two copies the same."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import brinflation as bi
from brinflation.estimators.inputs import Floats
from brinflation.estimators.noncausal import SplitSelection, select_order

from .samples import quarters, without_seasons


def estimate(y: pd.Series) -> SplitSelection:
    """Section 4.2: Schwarz's choice of the order, and then the contest among its splits."""
    longest = min(10, len(y) // 7)
    order = select_order(y, longest, convention="paper")["sic"].idxmin()
    return bi.select_split(y, order, convention="paper")


def reading(
    rates: pd.Series, delay: int | None, order: int, seasons: bool, intercept: bool, likelihood: Any
) -> SplitSelection:
    """The contest under one set of choices."""
    y = rates if delay is None else quarters(rates, delay)
    y = without_seasons(y) if seasons else y
    return bi.select_split(y, order, intercept=intercept, likelihood=likelihood)


def rival(study: Any, rng: np.random.Generator, lags: int = 1, direction: int = 1) -> Floats:
    """The data's shocks, with random signs, through lags. Backwards, the lags are leads."""

    def fitted(lags: int) -> tuple[list, Floats]:
        # Residuals of the wrong direction would carry the right one's footprint into both worlds.
        way = 1 if bi.select_split(study.data, 1).winner == "AR(1,0)" else -1
        rates = study.data.to_numpy()[::way]
        polynomial = [1, *-bi.NoncausalAR(rates, lags, 0).fit().lag_coefs]
        return polynomial, lfilter(polynomial, [1], rates - rates.mean())[::way]

    polynomial, residuals = study.once(fitted, lags)
    shocks = residuals * rng.choice([-1, 1], len(residuals))
    path = lfilter([1], polynomial, shocks[::direction])[::direction]
    return study.data.mean() + path
