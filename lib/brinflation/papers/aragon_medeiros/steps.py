"""The three steps that chapter 4 shows in open cells. A test keeps the two copies the same."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

import brinflation as bi
from brinflation.estimators.inputs import Floats
from brinflation.estimators.phillips import HybridPhillipsResult


def estimate(
    study: Any, data: pd.DataFrame, name: str = "X1", expected: Any = None, **test: Any
) -> HybridPhillipsResult:
    """Section 3.2, with one set of instruments. With nothing ``expected``, they are rational."""
    lagged = {
        f"{column}, lag {lag}": data[column].shift(lag)
        for column, lags in study.sets[name].items()
        for lag in lags
    }
    inflation, cost, z = data.iloc[:, 0], data.iloc[:, 1], pd.DataFrame(lagged)
    model = bi.HybridPhillipsCurve(inflation, cost, z, expected, study.beta)
    return model.fit(**test)


def reading(study: Any, data: pd.DataFrame, **choices: Any) -> dict[str, float]:
    """What the paper's conclusions rest on. The lower ends are NaN if the set is empty."""
    fit = study.estimate(study, data, **choices)
    lower = fit.intervals["lower"]
    return {
        "forward weight": fit.params["gamma_f"],
        "lower end": lower["gamma_f"],
        "least slope": lower["slope"],
        "p-value": fit.pvalue,
    }


def rival(study: Any, rng: np.random.Generator, curve: Any = None) -> Floats:
    """Inflation is an AR(1), or else the stable solution of a hybrid ``curve``. The rest stays."""
    sample = study.data.to_numpy().copy()
    inflation, cost = sample[:, 0], sample[:, 1]
    root, effect = np.polyfit(inflation[:-1], inflation[1:], 1)[0], 0
    if curve is not None:
        forward, backward = curve["gamma_f"], curve["gamma_b"]
        root = (1 - np.sqrt(1 - 4 * forward * backward)) / (2 * forward)
        lasting = np.corrcoef(cost[:-1], cost[1:])[0, 1]
        effect = curve["slope"] / (1 - forward * (root + lasting))
    shocks = lfilter([1, -root], [1], inflation) - effect * cost
    shocks *= rng.choice([-1, 1], len(shocks))
    sample[:, 0] = lfilter([1], [1, -root], effect * cost + shocks)
    return sample - sample.mean(axis=0)
