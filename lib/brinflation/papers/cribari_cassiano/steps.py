"""The three steps that chapter 1 shows in open cells. A test keeps the two copies the same."""

from typing import Any

import numpy as np
import pandas as pd

import brinflation as bi
from brinflation.estimators.inputs import Floats

from .samples import rounded
from .scores import benchmarks, without_seasons


def estimate(
    rates: pd.Series, horizons: list[int] | None, decimals: int | None, seasons: bool = False
) -> pd.DataFrame:
    """Section 6: the six measures of one sample."""
    rates = rates if decimals is None else rounded(rates, decimals)
    rates = without_seasons(rates) if seasons else rates
    return bi.variance_ratios(rates, horizons)


def reading(
    study: Any, rates: pd.Series, measure: str, horizon: int, decimals: int | None, seasons: bool
) -> float:
    """The inertia score under one set of choices."""
    ratios = study.estimate(rates, [horizon], decimals, seasons)
    noise, walk = benchmarks(rates, seasons)
    return ((ratios - noise) / (walk - noise)).at[horizon, measure]


def rival(study: Any, rng: np.random.Generator, lasting: float = 0.45) -> Floats:
    """A history in which this part of each shock lasts. The plans' years are as they were."""
    changes = study.data.diff().fillna(0).to_numpy()
    sizes = np.where(study.in_plans, 0, changes) / np.hypot(1, 1 - lasting)
    shocks = sizes * rng.choice([-1, 1], len(sizes))
    simulated = shocks - (1 - lasting) * np.r_[0, shocks[:-1]]
    path = np.where(study.in_plans, changes, simulated).cumsum()
    anchor = study.in_plans.argmax()
    return path - path[anchor] + study.data.iloc[anchor]
