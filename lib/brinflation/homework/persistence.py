"""Chapter 1: how much inertia lies under three freezes?"""

from functools import cache

import numpy as np
import pandas as pd

from brinflation.estimators.persistence import simulate_variance_ratios, variance_ratios

from . import Facts
from .answers import Asked

MONTHS, HORIZON, FREEZE_MONTHS = 720, 12, 6
# The part of a shock that lasts, the chapter's a.
LASTING = {"little": 0.2, "about half": 0.75, "full": 1.0}
ASKED = (
    Asked(1, "v1", "V1 at 12 months"),
    Asked(2, "freezes", "first months of the freezes", count=3, whole=True),
    Asked(2, "share_of_jumps", "share of the six jumps", share=True),
    Asked(3, "r1", "R1 at 12 months"),
    Asked(3, "score", "inertia score"),
    Asked(3, "inertia", "inertia", tuple(LASTING)),
    Asked(4, "rival_score", "the rival's mean score"),
    Asked(4, "rival_share", "how often the rival gets as far", share=True),
)


def simulate(rng: np.random.Generator) -> tuple[pd.DataFrame, Facts]:
    inertia = str(rng.choice(list(LASTING)))
    a = LASTING[inertia]
    shocks = rng.standard_normal(MONTHS + 1)
    change = shocks[1:] - (1 - a) * shocks[:-1]
    inflation = np.cumsum(change) / change.std()
    starts = np.array([100, 320, 540]) + rng.integers(0, 120, 3)
    for start in starts:
        inflation[start : start + FREEZE_MONTHS] -= rng.uniform(25, 35)
    data = pd.DataFrame({"inflation": (inflation - inflation.min()) / 2})
    return data, {
        "inertia": inertia,
        "inertia score": a**2 / (1 + (1 - a) ** 2),
        "first months of the freezes": _listed(starts + 1),
    }


def analyse(data: pd.DataFrame) -> Facts:
    inflation = data["inflation"]
    ratios = variance_ratios(inflation, [HORIZON]).loc[HORIZON]
    score = _score(ratios["R1"])
    changes = inflation.diff()
    falls = changes.nsmallest(3).index.to_numpy()
    return {
        "inertia": "little" if score < 0.25 else "about half" if score < 0.75 else "full",
        "inertia score": score,
        "first months of the freezes": _listed(falls),
        "share of the six jumps": (changes**2).nlargest(6).sum() / (changes**2).sum(),
        "V1 at 12 months": ratios["V1"],
        "R1 at 12 months": ratios["R1"],
    }


def stress(data: pd.DataFrame, found: Facts) -> dict[str, np.ndarray]:
    score = float(found["inertia score"])
    rival = (
        "about half" if found["inertia"] != "about half" else "little" if score < 0.5 else "full"
    )
    shocks = np.random.default_rng(0).standard_normal((500, MONTHS + 1))
    samples = np.cumsum(shocks[:, 1:] - (1 - LASTING[rival]) * shocks[:, :-1], axis=1)
    for month in data["inflation"].diff().nsmallest(3).index:
        samples[:, month - 1 : month - 1 + FREEZE_MONTHS] -= 30
    scores = np.array([_score(variance_ratios(y, [HORIZON])["R1"].item()) for y in samples])
    as_far = scores >= score if score > scores.mean() else scores <= score
    return {"the rival's mean score": scores, "how often the rival gets as far": as_far}


def _score(ratio: float) -> float:
    noise, walk = _anchors()
    return (ratio - noise) / (walk - noise)


@cache
def _anchors() -> list[float]:
    """The mean of R1 for white noise and for a random walk."""
    return [
        simulate_variance_ratios(process, horizons=[HORIZON], nobs=MONTHS - 1, drift=0).R1[HORIZON]
        for process in ("stationary", "random_walk")
    ]


def _listed(months: np.ndarray) -> str:
    return ", ".join(map(str, sorted(months)))
