"""A drifting VAR at chosen priors."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from brinflation.errors import check_integer, check_number
from brinflation.estimators.inputs import Floats
from brinflation.estimators.replications import Seed, replicate
from brinflation.estimators.results import Summary, describe_sample
from brinflation.language import say

from .dynamics import Snapshot, expected_path, square_root
from .filtering import Belief, FilterResult, stacked
from .fitted import FittedVAR
from .prior import DriftPrior


@dataclass(frozen=True, repr=False, eq=False)
class DriftingVARResult(FittedVAR):
    """A drifting VAR at one prior for each equation.

    Attributes
    ----------
    filters
        Each equation's :class:`FilterResult`, with its filtered and smoothed coefficient paths.
    window
        The rows of ``errors`` that are scored.
    levels
        The variables whose responses are not cumulated.
    """

    filters: dict[Hashable, FilterResult]
    window: slice
    levels: list[Hashable]
    unsettled: list[Hashable]
    levels_guessed: bool = False

    @property
    def data(self) -> pd.DataFrame:
        return next(iter(self.filters.values())).data

    @property
    def lags(self) -> int:  # type: ignore[override]
        return next(iter(self.filters.values())).lags

    @property
    def priors(self) -> dict[Hashable, DriftPrior]:
        """Each equation's prior."""
        return {name: result.prior for name, result in self.filters.items()}

    @property
    def errors(self) -> pd.DataFrame:
        """All the one-step errors."""
        columns = [result.errors for result in self.filters.values()]
        return pd.DataFrame(np.column_stack(columns), columns[0].index, self._names)

    @property
    def params(self) -> pd.Series:
        """The posterior means of the last date's coefficients, by equation and term."""
        return self._by_term(self._beliefs(-1).mean)

    @property
    def bse(self) -> pd.Series:
        """Their posterior standard deviations, taking the priors as known."""
        relative = self._beliefs(-1).covariance.diagonal(0, -2, -1)
        return self._by_term(self._deviations[:, None] * np.sqrt(relative))

    @property
    def llf(self) -> float:
        """The log-likelihood of the scored dates, each equation at its best error variance.

        The equations are taken as independent, as they are when the priors are chosen.
        """
        total = 0.0
        for result in self.filters.values():
            variances = result.error_variance(self.window) * result.variances.iloc[self.window]
            total -= float((np.log(2 * np.pi * variances) + 1).sum()) / 2
        return total

    def forecast(self, steps: int) -> pd.DataFrame:
        """Forecast at the last date's coefficients, with the local trends extended.

        Parameters
        ----------
        steps
            How many dates to forecast.

        Returns
        -------
        pandas.DataFrame
            A row for each date and a column for each variable.
        """
        path = expected_path(self._centre(-1), check_integer(steps, "steps", 1))
        return self._future(path[self.lags :])

    def irf(
        self, steps: int = 20, *, order: Sequence[Hashable] | None = None, date: Any = None
    ) -> pd.DataFrame:
        """The table of :meth:`responses`, numbered as in Lima's tables: step 1 is the impact.

        Parameters
        ----------
        steps
            The number of rows.
        order, date
            As in :meth:`responses`.

        Returns
        -------
        pandas.DataFrame
        """
        horizon = check_integer(steps, "steps", 1) - 1
        return _from_step_one(self.responses(horizon, order=order, date=date).table)

    def irf_bands(
        self,
        steps: int = 20,
        *,
        order: Sequence[Hashable] | None = None,
        date: Any = None,
        level: float = 0.68,
        replications: int = 500,
        seed: Seed = 0,
        n_jobs: int | None = None,
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The bands of :meth:`responses`, numbered as in :meth:`irf`.

        Parameters
        ----------
        steps
            The number of rows.
        level
            The probability that the bands hold.
        order, date, replications, seed, n_jobs
            As in :meth:`responses`.

        Returns
        -------
        lower, upper : pandas.DataFrame
        """
        responses = self.responses(
            check_integer(steps, "steps", 1) - 1,
            order=order,
            date=date,
            bands=check_number(level, "level", 0, 1, strict=True),
            replications=replications,
            seed=seed,
            n_jobs=n_jobs,
        )
        return _from_step_one(responses.lower), _from_step_one(responses.upper)

    def flags(self) -> list[str]:
        return [
            say("The search for the prior of {name!s} did not converge.", name=name)
            for name in self.unsettled
        ]

    def summary(self) -> Summary:
        note = say(
            "Below 1, Theil-U beats a random walk. It flatters priors chosen on the same dates."
        )
        return Summary(
            f"Drifting VAR with {self.lags} lags",
            {"Scored on": describe_sample(self.resid.index)},
            {"One-step errors": self._scores},
            [note, *self._guess],
            self.flags(),
            self._names,
        )

    def _centre(self, position: int) -> Snapshot:
        means, _, gains, step_roots = self._beliefs(position)
        sigma, history = self.sigma.to_numpy(), self._history(position)
        return Snapshot(means, gains, step_roots, self._deviations, sigma, history)

    def _draws(self, position: int, replications: int, seed: Seed, n_jobs: int | None) -> Snapshot:
        centre = self._centre(position)
        roots = self._deviations[:, None, None] * square_root(self._beliefs(position).covariance)
        draw = partial(_draw_states, centre.states, roots)
        blocks = replicate(draw, replications, seed=seed, n_jobs=n_jobs)
        return centre._replace(states=np.concatenate(list(blocks)))

    def _beliefs(self, position: int) -> Belief:
        return stacked(result.belief(position) for result in self.filters.values())

    @property
    def _deviations(self) -> Floats:
        return np.sqrt([result.error_variance(self.window) for result in self.filters.values()])


def _draw_states(means: Floats, roots: Floats, rng: np.random.Generator, count: int) -> Floats:
    return means + np.einsum("eij,rej->rei", roots, rng.standard_normal((count, *means.shape)))


def _from_step_one(table: pd.DataFrame) -> pd.DataFrame:
    return table.set_axis(pd.RangeIndex(1, len(table) + 1, name="step"))
