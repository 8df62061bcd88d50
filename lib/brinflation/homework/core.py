"""Chapter 2: how many relations tie four series, and who does the adjusting?"""

import numpy as np
import pandas as pd

from brinflation.estimators.core import CommonTrends, rank_test

from . import Facts
from .answers import Asked

QUARTERS = 200
NAMES = ["output", "money", "interest", "inflation"]
ASKED = (
    Asked(1, "rank", "rank", whole=True),
    Asked(2, "weakly_exogenous", "weakly exogenous", tuple(NAMES), several=True),
    Asked(3, "core", "core in the last quarter"),
    Asked(3, "largest_root", "largest other root"),
    Asked(4, "short_rank", "rank in the last 54 quarters", whole=True),
    *(Asked(4, f"core_at_rank_{rank}", f"core at rank {rank}") for rank in (1, 2, 3)),
)


def simulate(rng: np.random.Generator) -> tuple[pd.DataFrame, Facts]:
    # The leaders are random walks. Each other series closes its gap to a mixture of them.
    rank = int(rng.integers(1, 4))
    leaders = np.sort(rng.choice(3, 4 - rank, replace=False))
    followers = np.setdiff1d(range(4), leaders)
    mixtures = rng.uniform(0.5, 1.2, (rank, len(leaders))) / np.sqrt(len(leaders))
    speeds = rng.uniform(0.3, 0.5, rank)
    y = np.zeros((QUARTERS, 4))
    for t in range(1, QUARTERS):
        gaps = y[t - 1, followers] - mixtures @ y[t - 1, leaders]
        y[t] = y[t - 1] + rng.standard_normal(4)
        y[t, followers] -= speeds * gaps
    origins = rng.uniform(30, 50, 4)
    return pd.DataFrame(y + origins, columns=NAMES), {
        "rank": rank,
        "weakly exogenous": ", ".join(NAMES[place] for place in leaders),
        "core in the last quarter": origins[-1] + mixtures[-1] @ y[-1, leaders],
    }


def analyse(data: pd.DataFrame) -> Facts:
    rank = _rank(data)
    # The questions say that the rank is 1, 2 or 3.
    fits = {r: CommonTrends(data, r, 1, "restricted_constant").fit() for r in (1, 2, 3)}
    fit = fits[min(max(rank, 1), 3)]
    pvalues = fit.weak_exogeneity()
    return {
        "rank": rank,
        "weakly exogenous": ", ".join(pvalues.index[pvalues > 0.05]) or "none",
        "core in the last quarter": fit.permanent["inflation"].iloc[-1],
        "largest other root": fit.largest_root,
        "rank in the last 54 quarters": _rank(data.iloc[-54:]),
        **{f"core at rank {r}": other.permanent["inflation"].iloc[-1] for r, other in fits.items()},
    }


def _rank(data: pd.DataFrame) -> int:
    return rank_test(data, 1, "restricted_constant", calibration="bootstrap").rank
