"""The inertia score: a variance ratio on a scale from white noise, 0, to a random walk, 1."""

from functools import cache

import numpy as np
import pandas as pd

from brinflation.estimators.inputs import Floats
from brinflation.estimators.persistence import Design, variance_ratios
from brinflation.estimators.persistence.kernels import six_measures
from brinflation.estimators.persistence.ratios import as_table
from brinflation.estimators.replications import generator

# We call the bottom third of the scale small, and the top third nearly complete.
SMALL, NEARLY_COMPLETE = 1 / 3, 2 / 3
REPLICATIONS = 2_000


def without_seasons(rates: pd.Series) -> pd.Series:
    """Rates less the running sum of each calendar month's, or quarter's, median change."""
    return pd.Series(_adjusted(rates.to_numpy()[None], _per_year(rates))[0], rates.index)


def benchmarks(rates: pd.Series, seasons: bool = False) -> list[pd.DataFrame]:
    """The mean ratios of white noise, and of random walks, as long as these rates.

    Their horizons are the half-years up to seven years. ``seasons`` first removes a seasonal
    pattern from each simulated series, since doing so biases a ratio.
    """
    return _benchmarks(len(rates) - 1, _per_year(rates), seasons)


def inertia_scores(y: pd.Series, seasons: bool = False) -> pd.DataFrame:
    """The score of every measure, at the horizons of :func:`benchmarks`."""
    rates = pd.Series(y)
    noise, walk = benchmarks(rates, seasons)
    ratios = variance_ratios(without_seasons(rates) if seasons else rates, noise.index)
    return (ratios - noise) / (walk - noise)


@cache
def _benchmarks(changes: int, per_year: int, seasons: bool) -> list[pd.DataFrame]:
    ks, means = per_year // 2 * np.arange(1, 15), []
    for process in ("stationary", "random_walk"):
        levels = Design(process, changes, drift=0).draw(generator(0), REPLICATIONS)
        levels, kept = _adjusted(levels, per_year) if seasons else levels, ks[ks < changes / 2]
        means.append(as_table(six_measures(levels, kept, permutation=False).mean(axis=0), kept))
    return means


def _per_year(rates: pd.Series) -> int:
    return 4 if str(getattr(rates.index, "freqstr", "")).startswith("Q") else 12


def _adjusted(levels: Floats, per_year: int) -> Floats:
    changes = np.diff(levels)
    medians = np.column_stack([np.median(changes[:, s::per_year], axis=1) for s in range(per_year)])
    pattern = (medians - medians.mean(axis=1, keepdims=True)).cumsum(axis=1)
    return levels - pattern[:, np.arange(-1, levels.shape[1] - 1) % per_year]
