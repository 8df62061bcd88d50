"""Simulated versions of Lima's four series, in which money's part in inflation is known."""

from functools import cache
from typing import Literal

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from brinflation.estimators.replications import generator
from brinflation.papers import lima as paper

World = Literal["no link", "monetarist"]

# Each series is a local level. These are Brazil's variances of its step over that of its noise.
STEPS = pd.Series({"igp": 0.4, "m1": 0.1, "interest": 1.0, "activity": 0.0})
# Brazil's gap between money growth and inflation is noise plus an AR(1) with this coefficient,
# whose shocks have this variance over that of money's noise.
SHIFT_PERSISTENCE, SHIFT_VARIANCE = 0.87, 0.35
# Seasonal adjustment takes away some of money's noise, which must therefore start larger.
UNADJUSTED_NOISE = 1.5


@cache
def _brazil() -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each series' straight-line trend, and the size of its noise in the two years around."""
    data = paper.two_variables().combine_first(paper.four_variables())[STEPS.index]
    time = pd.Series(range(len(data)), data.index)
    lines = data.apply(lambda y: np.polyval(np.polyfit(time[y.notna()], y.dropna(), 1), time))
    squares = (data.diff() ** 2).rolling(25, center=True, min_periods=1).mean()
    return lines, np.sqrt(squares.bfill().ffill() / (STEPS + 2))


def history(world: World, seed: int) -> pd.DataFrame:
    """The four rates from 1971 to 1985, with Brazil's rise and volatility, and no seasons.

    With ``"no link"`` the series are unrelated. In the ``"monetarist"`` world inflation's level is
    last month's trend in money growth, so that a shock to prices alone is gone in a month. Money
    growth also follows shifts in the demand for money, which leave prices alone.
    """
    lines, sizes = _brazil()
    steps, noise, shifts = (sizes * z for z in generator(seed).standard_normal((3, *sizes.shape)))
    levels = lines + (np.sqrt(STEPS) * steps).cumsum()
    if world == "monetarist":
        demand = lfilter([np.sqrt(SHIFT_VARIANCE)], [1, -SHIFT_PERSISTENCE], shifts["m1"])
        levels["m1"] = levels["igp"].shift(-1).ffill() + demand
    return levels + noise.assign(m1=UNADJUSTED_NOISE * noise["m1"])


def observed(world: World, seed: int) -> pd.DataFrame:
    """A history on the dates of our four series. Prices and money get seasons, and are adjusted."""
    rates = history(world, seed)
    adjusted = {name: paper.readjusted(name, rates[name]) for name in paper.two_variables()}
    return rates.assign(**adjusted).loc[paper.four_variables().index]
