"""The predictive distribution of a noncausal autoregression, by importance sampling.

Removing the lags leaves v(t) = phi(L) y(t), which depends on current and future errors alone. Each
draw simulates the future of v without looking at the data, and is then weighted by the density of
the errors that it would imply for the last s observed values.
"""

import warnings
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.signal import lfilter, lfiltic

from brinflation.errors import check_integer, check_number
from brinflation.estimators.inputs import Floats, future_index
from brinflation.estimators.replications import Seed, replicate
from brinflation.estimators.results import Result, Summary
from brinflation.language import say

from .process import NoncausalProcess, polynomial

LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)


@dataclass(frozen=True, repr=False, eq=False)
class Forecast(Result):
    """Weighted future paths. They allow for future errors, but not for error in the parameters.

    Attributes
    ----------
    paths
        A row for each draw and a column for each date.
    weights
        The probability of each draw.
    history
        The series that they continue.
    """

    paths: pd.DataFrame
    weights: Floats
    history: pd.Series

    @property
    def median(self) -> pd.Series:
        """The point forecast. With tails this heavy, a mean may not exist."""
        return self.quantiles([0.5]).iloc[:, 0].rename("median")

    @property
    def effective_draws(self) -> float:
        """How many unweighted draws would be as precise as these."""
        return float(1 / np.sum(self.weights**2))

    def quantiles(self, levels: ArrayLike = LEVELS) -> pd.DataFrame:
        """Quantiles of the predictive distribution.

        Parameters
        ----------
        levels
            The probabilities.

        Returns
        -------
        pandas.DataFrame
            A row for each date, and columns such as ``"5%"``.

        Warns
        -----
        UserWarning
            If they rest on few effective draws, as they can just after a large shock.
        """
        for flag in self.flags():
            warnings.warn(flag, stacklevel=2)
        return self._quantiles(levels)

    def _quantiles(self, levels: ArrayLike = LEVELS) -> pd.DataFrame:
        shares = [check_number(q, "each of levels", 0, 1, strict=True) for q in np.ravel(levels)]
        rows = []
        for draws in self.paths.to_numpy().T:
            order = np.argsort(draws)
            rows.append(np.interp(shares, np.cumsum(self.weights[order]), draws[order]))
        return pd.DataFrame(rows, self.paths.columns, [f"{100 * q:g}%" for q in shares])

    def flags(self) -> list[str]:
        few = say(
            "Few draws fit the last observations ({draws:.0f} effective), so the quantiles are "
            "rough. Raise replications.",
            draws=self.effective_draws,
        )
        return [few] if self.effective_draws < 200 else []

    def summary(self) -> Summary:
        return Summary(
            "Predictive distribution",
            {"Draws": len(self.weights), "Effective draws": round(self.effective_draws)},
            {"Quantiles": self._quantiles()},
            warnings=self.flags(),
        )


def forecast(
    process: NoncausalProcess,
    y: pd.Series,
    steps: int,
    replications: int = 50_000,
    seed: Seed = 0,
    n_jobs: int | None = None,
) -> Forecast:
    """The distribution of the ``steps`` values that follow ``y``."""
    steps = check_integer(steps, "steps", 1)
    task = partial(_draw, process, y.to_numpy() - process.mean, steps)
    block = max(1, 500_000 // (steps + process.foresight))
    parts = replicate(task, replications, seed=seed, n_jobs=n_jobs, block=block)
    paths, logs = map(np.concatenate, zip(*parts, strict=True))
    weights = np.exp(logs - logs.max())
    dates = future_index(y.index, steps)
    return Forecast(pd.DataFrame(paths + process.mean, columns=dates), weights / weights.sum(), y)


def _draw(
    process: NoncausalProcess, y: Floats, steps: int, rng: np.random.Generator, count: int
) -> tuple[Floats, Floats]:
    """Future paths of the demeaned series, and the logarithms of their weights."""
    lag_polynomial, lead_polynomial = polynomial(process.lag_coefs), polynomial(process.lead_coefs)
    s = len(process.lead_coefs)
    future_v = process.anticipate(process.draw_errors(rng, (count, steps + s + process.foresight)))
    observed_v = np.convolve(y, lag_polynomial)[len(y) - s : len(y)]
    v = np.hstack([np.tile(observed_v, (count, 1)), future_v[:, :s]])
    log_weights = np.zeros(count)
    for t in range(s):
        squares = (v[:, t : t + s + 1] @ lead_polynomial / process.scale) ** 2
        if np.isfinite(process.df):
            log_weights -= (process.df + 1) / 2 * np.log1p(squares / process.df)
        else:
            log_weights -= squares / 2
    paths = future_v[:, :steps]
    if len(process.lag_coefs):
        last_values = np.tile(lfiltic([1], lag_polynomial, y[::-1]), (count, 1))
        paths = lfilter([1], lag_polynomial, paths, zi=last_values)[0]
    return paths.copy(), log_weights
