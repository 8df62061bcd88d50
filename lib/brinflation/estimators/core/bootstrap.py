"""The residual bootstrap of a common-trends model."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from brinflation.errors import check_integer, refusing_singular
from brinflation.estimators.inputs import Floats
from brinflation.estimators.replications import Seed, replicate
from brinflation.estimators.responses import run_forward
from brinflation.estimators.results import Result, Summary

from . import trends
from .johansen import Concentrated, Fit, Spans
from .system import System


@dataclass(frozen=True, repr=False, eq=False)
class Bootstrap(Result):
    """Bootstrap standard errors.

    Attributes
    ----------
    long_run_impact, irf, fevd
        Each is shaped as the estimate of that name.
    replications
        The number of refits.
    """

    long_run_impact: pd.DataFrame
    irf: pd.DataFrame
    fevd: pd.DataFrame
    replications: int

    def summary(self) -> Summary:
        tables = {"Long-run impact": self.long_run_impact}
        facts = {"Replications": self.replications}
        return Summary("Bootstrap standard errors", facts, tables, names=self.long_run_impact.index)


@dataclass(frozen=True)
class Refits:
    """A plan to rebuild and refit a system many times, and what can be had from it."""

    resampler: "Resampler"
    spans: Spans
    horizon: int
    replications: int
    seed: Seed
    n_jobs: int | None

    def responses(self) -> Floats:
        """The responses to the permanent shocks, with a first axis of replications."""
        return np.concatenate([paths for _, paths, _ in self._blocks(_refit)])

    def standard_errors(self) -> list[Floats]:
        """Those of the three arrays of :func:`trends.responses`.

        Each block is reduced at once, which is quicker than setting aside memory for them all. The
        variation within the blocks and that between them add up to the whole.
        """
        errors = []
        for blocks in zip(*self._blocks(_moments), strict=True):
            counts, means, within = map(np.array, zip(*blocks, strict=True))
            between = (means - np.average(means, axis=0, weights=counts)) ** 2
            squares = within.sum(axis=0) + np.einsum("b,b...->...", counts, between)
            errors.append(np.sqrt(squares / (self.replications - 1)))
        return errors

    def _blocks(self, work: Callable[..., Any]) -> list[Any]:
        count = check_integer(self.replications, "replications", 2)
        task = partial(work, self.resampler, self.spans, self.horizon)
        with refusing_singular(
            "A rebuilt series could not be fitted, as when the model is explosive or the sample "
            "very short. Use a longer sample, fewer lags or another rank."
        ):
            return list(replicate(task, count, seed=self.seed, n_jobs=self.n_jobs))


@dataclass(frozen=True)
class Resampler:
    """Rebuilds a system's series from their first rows, a fit, and its errors drawn anew."""

    fit: Fit
    system: System
    pushes: Floats
    errors: Floats

    @classmethod
    def of(cls, fit: Fit, system: System) -> "Resampler":
        pushes = trends.deterministic_pushes(fit, *system.terms)
        errors = trends.residuals(fit, system.x, pushes)
        return cls(fit, system, pushes, errors - errors.mean(axis=0))

    def draw(self, rng: np.random.Generator, count: int) -> Concentrated:
        """That many rebuilt samples, ready to be fitted."""
        nobs = len(self.errors)
        resampled = self.errors.take(rng.integers(nobs, size=(count, nobs)), axis=0)
        resampled += self.pushes
        first_rows = self.system.x[: self.system.lags + 1]
        samples = run_forward(trends.level_coefs(self.fit), first_rows, resampled)
        return Concentrated.of(self.system, samples)


def _refit(
    resampler: Resampler, spans: Spans, horizon: int, rng: np.random.Generator, count: int
) -> tuple[Floats, Floats, Floats]:
    refits = resampler.draw(rng, count).estimate(resampler.fit.alpha.shape[1], spans)
    return trends.responses(refits, resampler.system.loading, horizon)


def _moments(
    resampler: Resampler, spans: Spans, horizon: int, rng: np.random.Generator, count: int
) -> list[tuple[int, Floats, Floats]]:
    """For each array of a block of refits: the count, the mean, and the squares about it."""
    moments = []
    for draws in _refit(resampler, spans, horizon, rng, count):
        mean = draws.sum(axis=0) / count
        draws -= mean
        moments.append((count, mean, np.einsum("r...,r...->...", draws, draws)))
    return moments
