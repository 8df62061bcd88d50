"""What the simulated worlds take from the data."""

import warnings
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from brinflation.estimators.inputs import Floats


class LocalLevels(NamedTuple):
    """A local level model of each series, and a model of the gap between money and prices.

    Attributes
    ----------
    noise, step
        For each series, the standard deviations of its noise and of its level's step.
    volatility
        By date and series, the size of its changes in the two years around, over their usual size.
    shift, persistence
        Money growth less inflation is noise plus an AR(1), the shifts in the demand for money.
        These are the standard deviation of its shocks, and its coefficient.
    """

    noise: Floats
    step: Floats
    volatility: Floats
    shift: float
    persistence: float


def local_levels(data: pd.DataFrame, per_year: int) -> LocalLevels:
    """Fit them by maximum likelihood."""
    noise, step = np.transpose([_fitted(y, level="llevel") for y in data.to_numpy().T])
    gap = data.iloc[:, 1] - data.iloc[:, 0]
    _, shift, persistence = _fitted(gap - gap.mean(), irregular=True, autoregressive=1)
    squares = (data.diff() ** 2).rolling(2 * per_year + 1, center=True, min_periods=1).mean()
    return LocalLevels(
        noise, step, np.sqrt(squares / squares.mean()).to_numpy(), shift, persistence
    )


def _fitted(y: Any, **form: Any) -> Floats:
    """Two standard deviations, and any coefficient. The search works in the series' own units."""
    from statsmodels.tsa.statespace.structural import UnobservedComponents

    unit = np.diff(y).std()
    # A variance on its bound of zero makes the optimiser complain.
    with warnings.catch_warnings(action="ignore"):
        model = UnobservedComponents(np.asarray(y) / unit, **form)
        # Later digits would differ from one processor to another.
        found = model.fit(disp=False, return_params=True).round(3)
    return np.r_[unit * np.sqrt(found[:2]), found[2:]]
