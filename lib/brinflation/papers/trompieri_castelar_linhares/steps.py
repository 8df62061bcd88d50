"""The three steps that chapter 2 shows in open cells. A test keeps the two copies the same."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

import brinflation as bi
from brinflation.estimators.core import CommonTrendsResult
from brinflation.estimators.inputs import Floats

from .arima import next_year
from .reading import ORDERS


def estimate(
    study: Any, data: pd.DataFrame, without: Sequence[str] = (), **changes: Any
) -> CommonTrendsResult:
    """Sections 3.2 and 4: the model, ``without`` some dummies and with any argument changed."""
    dummies = study.dummies.loc[data.index].drop(columns=list(without))
    dummies = dummies.loc[:, dummies.any()]
    choices = {
        "rank": study.rank,
        "restrictions": study.relations,
        "diff_lags": 2,
        "exog": dummies if dummies.size else None,
        "held": [name for name in study.held if name in dummies],
    }
    return bi.CommonTrends(data, **choices | changes).fit()


def reading(
    study: Any, data: pd.DataFrame, cores: dict[str, pd.Series], drift: bool = True, **changes: Any
) -> pd.DataFrame:
    """Section 6: next year's inflation, as forecast from itself and from each core."""
    core = study.estimate(study, data, **changes).permanent.iloc[:, -1]
    entrants = {"inflation": data.iloc[:, -1], "common trends": core}
    forecasts = {}
    for name, series in (entrants | cores).items():
        known = series[data.index[3] : data.index[-1]]
        order = ORDERS.get(name, (1, 1, 1))
        forecasts[name] = next_year(known, order, drift)
    return pd.DataFrame(forecasts)


def rival(study: Any, rng: np.random.Generator, informed: bool = False) -> Floats:
    """The sample and the next year. Unless ``informed``, inflation sees no other series."""
    y, n = study.data.to_numpy(), study.data.shape[1]
    beta = study.once(lambda: study.estimate(study, study.data).beta.to_numpy())[:n]
    dummies = study.dummies.to_numpy()

    def regressors(y: Any, t: int) -> Floats:
        changes = np.array([y[t - 1] - y[t - 2], y[t - 2] - y[t - 3]])
        others = [*y[t - 1] @ beta, *changes[:, :-1].ravel()]
        return np.array([1, *dummies[t], *changes[:, -1], *others])

    X = np.array([regressors(y, t) for t in range(3, len(y))])
    changes = np.diff(y, axis=0)[2:]
    coefs = np.linalg.lstsq(X, changes, rcond=None)[0]
    if not informed:
        own = 3 + dummies.shape[1]
        coefs[:own, -1] = np.linalg.lstsq(X[:, :own], changes[:, -1], rcond=None)[0]
        coefs[own:, -1] = 0
    shocks = rng.choice(changes - X @ coefs, len(X) + study.per_year)
    path = list(y[:3])
    for t, shock in enumerate(shocks, 3):
        path.append(path[-1] + regressors(path, t) @ coefs + shock)
    return np.array(path)
