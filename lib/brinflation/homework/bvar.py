"""Chapter 3: did money's effect on inflation grow, fade or stay?"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from statsmodels.regression.linear_model import OLS

from brinflation.estimators.bvar import DriftingVAR, DriftPrior

from . import Facts
from .answers import Asked

MONTHS = 400
STEPS = (0, 1e-5, 1e-4, 1e-3, 1e-2)
CHANGES = {"grew": 0.7, "stayed": 0.0, "faded": -0.7}
ASKED = (
    Asked(1, "least_squares", "by least squares"),
    Asked(1, "gain", "gain", share=True),
    Asked(1, "posterior_mean", "posterior mean"),
    Asked(2, "cross_drift", "best cross_drift", tuple(f"{step:g}" for step in STEPS)),
    Asked(2, "margin", "its margin over no drift"),
    Asked(3, "month_50", "effect in month 50"),
    Asked(3, "month_350", "effect in month 350"),
    Asked(4, "false_alarms", "how often it passes 2 with no drift", share=True),
    Asked(4, "power", "how often it passes 2 with a climb", share=True),
    Asked(4, "effect", "money's effect", tuple(CHANGES)),
)


def simulate(rng: np.random.Generator) -> tuple[pd.DataFrame, Facts]:
    story = str(rng.choice(list(CHANGES)))
    middle = rng.uniform(0.35, 0.55)
    effect = middle + CHANGES[story] * np.linspace(-0.5, 0.5, MONTHS)
    inflation, money = rng.standard_normal((2, MONTHS))
    for t in range(1, MONTHS):
        money[t] += 0.5 * money[t - 1]
        inflation[t] += 0.4 * inflation[t - 1] + effect[t] * money[t - 1]
    return pd.DataFrame({"inflation": inflation, "money": money}), {
        "money's effect": story,
        "effect in month 50": effect[49],
        "effect in month 350": effect[349],
    }


def analyse(data: pd.DataFrame) -> Facts:
    fits = _fits(data)
    best = int(np.argmax([fit.llf for fit in fits]))
    margin = fits[best].llf - fits[0].llf
    early, late = fits[best].filters["inflation"].smoothed.loc[[50, 350], "money 1"]
    regression = _regression(data)
    estimate, error = regression.params["money"], regression.bse["money"]
    gain = 0.2**2 / (0.2**2 + error**2)
    return {
        "money's effect": "stayed" if margin < 2 else "grew" if late > early else "faded",
        "effect in month 50": early,
        "effect in month 350": late,
        "best cross_drift": f"{STEPS[best]:g}",
        "its margin over no drift": margin,
        "by least squares": estimate,
        "gain": gain,
        "posterior mean": gain * estimate,
    }


def stress(data: pd.DataFrame, _found: Facts) -> dict[str, np.ndarray]:
    regression, rng = _regression(data), np.random.default_rng(0)
    own, effect, constant = regression.params
    money = data["money"].shift(1, fill_value=0).to_numpy()

    def passes(climb: float) -> bool:
        pushes = constant + (effect + climb * np.linspace(-0.5, 0.5, MONTHS)) * money
        shocks = rng.normal(0, np.sqrt(regression.scale), MONTHS)
        fits = _fits(data.assign(inflation=lfilter([1], [1, -own], pushes + shocks)))
        return max(fit.llf for fit in fits) - fits[0].llf > 2

    return {
        f"how often it passes 2 with {name}": np.array([passes(climb) for _ in range(100)])
        for name, climb in {"no drift": 0, "a climb": 0.7}.items()
    }


def _regression(data: pd.DataFrame) -> Any:
    return OLS(data["inflation"], data.shift(1).assign(constant=1), missing="drop").fit()


def _fits(data: pd.DataFrame) -> list[Any]:
    model, still = DriftingVAR(data, lags=1, levels=[]), DriftPrior(tightness=(1, 1))
    return [
        model.at({"inflation": DriftPrior(tightness=(1, 1), cross_drift=step), "money": still})
        for step in STEPS
    ]
