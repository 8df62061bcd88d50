"""One statistic in simulated worlds, beside its value in the data."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from brinflation.errors import InputError
from brinflation.estimators.replications import Seed, replicate
from brinflation.estimators.results import Result, Summary, raised
from brinflation.language import say, term

# Makes one sample from random numbers.
Draw = Callable[[np.random.Generator], Any]


@dataclass(frozen=True, repr=False, eq=False)
class Worlds(Result):
    """How often each simulated world gives evidence as strong as the data's.

    Attributes
    ----------
    statistic
        What was measured.
    observed
        Its value in the data.
    samples
        Its value in each sample, with a column for each world. NaN where it could not be computed.
    """

    statistic: str
    observed: float
    samples: pd.DataFrame
    # The labels that the user chose.
    _names: tuple[str, ...] = ()

    @property
    def nobs(self) -> int:
        """The number of samples from each world."""
        return len(self.samples)

    @property
    def shares(self) -> pd.Series:
        """For each world, the share of its samples in which the statistic is at least as high."""
        shares = (self.samples.ge(self.observed).sum() / self.samples.count()).rename("share")
        return shares * np.nan if np.isnan(self.observed) else shares

    def flags(self) -> list[str]:
        lost = self.samples.isna().sum()
        none = say("The data themselves give no statistic, so there are no shares.")
        return raised({none: np.isnan(self.observed)}) + [
            say(
                "{count} of {all} samples of the world {name!s} gave no statistic, and are left "
                "out of its share.",
                count=count,
                all=self.nobs,
                name=repr(term(name, self._names)),
            )
            for name, count in lost[lost > 0].items()
        ]

    def summary(self) -> Summary:
        table = self.samples.quantile([0.05, 0.5, 0.95]).set_axis(["5%", "median", "95%"]).T
        return Summary(
            "Simulated worlds",
            {"Statistic": self.statistic, "In the data": self.observed, "Samples": self.nobs},
            {"In each world": table.assign(**{"share as high as the data": self.shares})},
            warnings=self.flags(),
            names=self._names,
        )


def simulate_worlds(
    draws: Mapping[str, Draw],
    statistic: Callable[[Any], float],
    replications: int,
    seed: Seed,
    n_jobs: int | None,
) -> pd.DataFrame:
    """The statistic in samples from each world. Given one seed, all use the same random numbers."""
    names, task = list(draws), partial(_block, list(draws.values()), statistic)
    blocks = replicate(task, replications, seed=seed, n_jobs=n_jobs, block=10, label="Worlds")
    samples = pd.DataFrame(np.concatenate(list(blocks)), columns=names)
    for name in samples.columns[samples.count() == 0]:
        # Unguarded, it fails with its own reason.
        statistic(draws[name](np.random.default_rng(0)))
        raise InputError(f"No sample of the world {name!r} gave a number. Check what it returns.")
    return samples


def _block(
    draws: list[Draw], statistic: Callable[[Any], float], rng: np.random.Generator, count: int
) -> np.ndarray:
    values = np.full((count, len(draws)), np.nan)
    for row, seed in enumerate(rng.integers(2**63, size=count)):
        for column, draw in enumerate(draws):
            sample = draw(np.random.default_rng(seed))
            try:
                values[row, column] = statistic(sample)
            except InputError:
                continue
    return values
