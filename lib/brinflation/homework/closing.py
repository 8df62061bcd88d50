"""Chapter 6: which of three economies is this, and which forecast suits it?"""

from functools import cache

import numpy as np
import pandas as pd

from brinflation.estimators.noncausal import NoncausalProcess, select_split
from brinflation.estimators.persistence import variance_ratios

from . import Facts
from .answers import Asked

MONTHS, LEARNING, AHEAD = 480, 240, 12
ECONOMIES = ("inertial", "backward", "forward")
ASKED = (
    Asked(2, "v1", "V1 at 24 months"),
    Asked(2, "margin", "margin of the lead"),
    Asked(2, "forward_weight", "forward weight of a flat curve"),
    Asked(2, "economy", "economy", ECONOMIES),
    Asked(3, "rmse_no_change", "RMSE of no change"),
    Asked(3, "rmse_mean", "RMSE of the mean"),
    Asked(3, "better", "better forecast", ("no change", "the mean")),
    Asked(4, "mistaken", "how often another economy is taken for it", share=True),
)


def simulate(rng: np.random.Generator) -> tuple[pd.DataFrame, Facts]:
    economy = str(rng.choice(ECONOMIES))
    y = _sample(economy, rng)
    return pd.DataFrame({"inflation": 5 + (y - y.mean()) / y.std()}), {
        "economy": economy,
        "better forecast": "no change" if economy == "inertial" else "the mean",
    }


def analyse(data: pd.DataFrame) -> Facts:
    y = data["inflation"]
    economy, ratio, margin = _diagnosis(y)
    rivals = {"no change": y, "the mean": y.expanding().mean()}
    errors = {name: (y - rival.shift(AHEAD)).iloc[LEARNING:] for name, rival in rivals.items()}
    rmse = {name: float(np.sqrt((error**2).mean())) for name, error in errors.items()}
    return {
        "economy": economy,
        "better forecast": min(rmse, key=rmse.__getitem__),
        "V1 at 24 months": ratio,
        "margin of the lead": margin,
        "forward weight of a flat curve": (1 - y.autocorr(1)) / (1 - y.autocorr(2)),
        **{f"RMSE of {name}": value for name, value in rmse.items()},
    }


def stress(_data: pd.DataFrame, found: Facts) -> dict[str, np.ndarray]:
    others = [_diagnoses(economy) for economy in ECONOMIES if economy != found["economy"]]
    return {"how often another economy is taken for it": np.concatenate(others) == found["economy"]}


def _sample(economy: str, rng: np.random.Generator, root: float | None = None) -> np.ndarray:
    if economy == "inertial":
        steps, noise = rng.standard_t(3, (2, MONTHS))
        return np.cumsum(steps) + 0.5 * noise
    roots = [root or rng.uniform(0.7, 0.8)]
    process = NoncausalProcess(roots) if economy == "backward" else NoncausalProcess([], roots)
    return process.simulate(MONTHS, rng).to_numpy()


def _diagnosis(y: pd.Series | np.ndarray) -> tuple[str, float, float]:
    """The economy that question 2 finds, with its variance ratio and the lead's margin."""
    ratio = variance_ratios(y, [24]).at[24, "V1"]
    llf = select_split(y, 1, likelihood="exact").llf
    margin = llf["AR(0,1)"] - llf["AR(1,0)"]
    return "inertial" if ratio > 0.35 else "forward" if margin > 0 else "backward", ratio, margin


@cache
def _diagnoses(economy: str) -> list[str]:
    rng = np.random.default_rng(0)
    return [_diagnosis(_sample(economy, rng, 0.75))[0] for _ in range(100)]
