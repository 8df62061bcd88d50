"""What a drifting VAR can tell, whether its priors were tuned or averaged over."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brinflation.errors import check_integer, check_number
from brinflation.estimators.inputs import (
    Floats,
    future_index,
    locate,
    on_one_calendar,
    pairs,
    positions,
)
from brinflation.estimators.replications import Seed, generator
from brinflation.estimators.responses import USUAL_BANDS, Responses, band_level
from brinflation.estimators.results import Estimates
from brinflation.language import say

from .dynamics import Snapshot, response_paths, simulate_future
from .filtering import terms
from .identification import impact_matrix


class FittedVAR(Estimates):
    """The scores, responses and forecast bands of both kinds of result."""

    data: pd.DataFrame
    lags: int
    window: slice
    levels: list[Hashable]
    levels_guessed: bool

    @property
    @abstractmethod
    def errors(self) -> pd.DataFrame:
        """All the one-step errors."""

    @property
    def resid(self) -> pd.DataFrame:
        """The one-step errors that are scored."""
        return self.errors.iloc[self.window]

    @property
    def nobs(self) -> int:
        """The number of dates that are scored."""
        return self.window.stop - self.window.start

    @property
    def theil_u(self) -> pd.Series:
        """Each equation's root mean squared error, over that of a random walk."""
        return self._theil_u(self.resid.to_numpy(), list(range(len(self._names))))

    @property
    def sigma(self) -> pd.DataFrame:
        """The covariance of the scored errors, about zero."""
        errors = self.resid.to_numpy()
        return pd.DataFrame(errors.T @ errors / self.nobs, self._names, self._names)

    def score(self, errors: ArrayLike) -> pd.Series:
        """Theil's U of any one-step errors, on this result's window.

        Parameters
        ----------
        errors
            A column for each variable, matched by date and by name. An array must have the shape
            of this result's ``errors``.

        Returns
        -------
        pandas.Series
            U for each variable, or NaN where a scored date has no error.
        """
        own, other = on_one_calendar({"the fit's errors": self.errors, "errors": errors}).values()
        by_position = isinstance(errors, np.ndarray) and other.shape == own.shape
        places = positions(self._names if by_position else other.columns, self._names, "variable")
        return self._theil_u(other.reindex(own.index[self.window]).to_numpy(), places)

    def responses(
        self,
        horizon: int = 20,
        *,
        order: Sequence[Hashable] | None = None,
        date: Any = None,
        revise: bool = False,
        bands: bool | float = False,
        replications: int = 500,
        seed: Seed = 0,
        n_jobs: int | None = None,
    ) -> Responses:
        r"""The responses to recursively identified shocks of one standard deviation.

        Parameters
        ----------
        horizon
            The last period after the impact.
        order
            The recursive ordering. By default the order of the columns.
        date
            The date whose filtered coefficients are used, by default the last. The shock comes in
            the period after it.
        revise
            Whether the surprise also revises the trends and the coefficients, as it would in the
            Kalman filter. If not, they are left alone, as in Lima's section 9.
        bands
            True for 68% bands, or the probability that they should hold. At tuned priors they
            carry only the coefficients' uncertainty, and are too narrow. Those of
            :meth:`DriftingVAR.sample` also carry that of the priors and of the errors' covariance.
        replications, seed, n_jobs
            How many draws to make, from which seed, on how many workers.

        Returns
        -------
        Responses
            Every variable but the model's ``levels`` is cumulated. After sampling, the table holds
            the posterior medians.

        Notes
        -----
        Let :math:`C_k` be the coefficients on lag k, and :math:`G_0` the Cholesky factor of the
        errors' covariance in the given order. Then

        .. math:: G_h = \sum_k C_k G_{h-k} + R_h G_0 .

        Without ``revise``, :math:`R_h = 0`. With it, :math:`R_h` is diagonal, with the entries
        :math:`z_h F^h K`: an equation's gain :math:`K`, carried forward, times its expected
        regressors. That is the change in the forecasts for a small surprise, scaled up. It leaves
        out the product of the changes in the coefficients and in their regressors.

        References
        ----------
        Lima, "Inflação e ativos financeiros no Brasil", equation (8') and section 10.
        """
        level, position = band_level(bands), self._position(date)
        paths = self._path_maker(horizon, order, revise)
        centre, draws = self._centre(position), None
        if level is not None or centre is None:
            draws = paths(self._draws(position, replications, seed, n_jobs))
        table = np.median(np.asarray(draws), axis=0) if centre is None else paths(centre)
        names = self._names
        return Responses.of(table, names, names, draws, level, names[self._cumulated])

    def fevd(
        self,
        horizon: int = 20,
        *,
        order: Sequence[Hashable] | None = None,
        date: Any = None,
        revise: bool = False,
        quantile: float | None = None,
        replications: int = 500,
        seed: Seed = 0,
        n_jobs: int | None = None,
    ) -> pd.DataFrame:
        """The shares of each variable's forecast variance that are due to each shock.

        Parameters
        ----------
        horizon
            As in :meth:`responses`. It gives shares for 1 to ``horizon`` + 1 steps ahead.
        quantile
            A probability, for that quantile of each share over the draws that give the bands. By
            default the estimate, which after sampling is the posterior mean.
        order, date, revise, replications, seed, n_jobs
            As in :meth:`responses`.

        Returns
        -------
        pandas.DataFrame
            A row for each (steps ahead, variable), and a column for each shock. For a variable that
            is cumulated, the shares are of its level.
        """
        if quantile is not None:
            check_number(quantile, "quantile", 0, 1, strict=True)
        position, paths = self._position(date), self._path_maker(horizon, order, revise)
        model = self._centre(position) if quantile is None else None
        model = model or self._draws(position, replications, seed, n_jobs)
        squares = (paths(model) ** 2).cumsum(axis=-3)
        shares = (squares / squares.sum(axis=-1, keepdims=True)).reshape(-1, *squares.shape[-3:])
        table = shares.mean(axis=0) if quantile is None else np.quantile(shares, quantile, axis=0)
        index = pairs(range(1, len(table) + 1), self._names, ["horizon", "variable"])
        return pd.DataFrame(table.reshape(len(index), -1), index, self._names)

    def forecast_bands(
        self,
        steps: int,
        level: float = USUAL_BANDS,
        *,
        replications: int = 2_000,
        seed: Seed = 0,
        n_jobs: int | None = None,
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Bands for the outcomes, from simulated futures in which the coefficients go on drifting.

        Parameters
        ----------
        steps
            How many dates to forecast.
        level
            The probability that the bands should hold at each date.
        replications, seed, n_jobs
            As in :meth:`responses`.

        Returns
        -------
        lower, upper : pandas.DataFrame
            A row for each date and a column for each variable.
        """
        steps, rng = check_integer(steps, "steps", 1), generator(seed)
        tail = (1 - check_number(level, "level", 0, 1, strict=True)) / 2
        futures = simulate_future(self._draws(-1, replications, rng, n_jobs), steps, rng)
        lower, upper = map(self._future, np.quantile(futures, [tail, 1 - tail], axis=0))
        return lower, upper

    @abstractmethod
    def _centre(self, position: int) -> Snapshot | None:
        """The model at its estimates, or None if there are only draws."""

    @abstractmethod
    def _draws(self, position: int, replications: int, seed: Seed, n_jobs: int | None) -> Snapshot:
        """Draws of the model, along a first axis."""

    @property
    def _names(self) -> pd.Index:
        return self.data.columns

    @cached_property
    def _values(self) -> Floats:
        return self.data.to_numpy()

    @property
    def _cumulated(self) -> np.ndarray:
        return np.array([name not in self.levels for name in self._names])

    @property
    def _scores(self) -> pd.DataFrame:
        table = pd.DataFrame({"Theil-U": self.theil_u, "RMSE": np.sqrt(np.diag(self.sigma))})
        return table.assign(Responses=np.where(self._cumulated, "cumulated", "in levels"))

    @property
    def _guess(self) -> list[str]:
        note = say(
            "levels was not given, and was guessed from the names as {levels!s}. "
            "Pass levels to say which responses should not be cumulated.",
            levels=self.levels,
        )
        return [note] if self.levels_guessed and self.levels else []

    def _position(self, date: Any) -> int:
        dates = self.data.index[self.lags :]
        return -1 if date is None else locate(dates, date, "date").stop - 1

    def _history(self, position: int) -> Floats:
        """The rows that are the lags of the period after one error's date."""
        first = position % (len(self._values) - self.lags) + 1
        return self._values[first : first + self.lags]

    def _path_maker(
        self, horizon: int, order: Sequence[Hashable] | None, revise: bool
    ) -> Callable[[Snapshot], Floats]:
        horizon = check_integer(horizon, "horizon")

        def paths(model: Snapshot) -> Floats:
            impact = impact_matrix(model.sigma, self._names, order)
            rates = response_paths(model, impact, horizon, revise)
            return np.where(self._cumulated[:, None], rates.cumsum(axis=-3), rates)

        return paths

    def _future(self, values: Floats) -> pd.DataFrame:
        return pd.DataFrame(values, future_index(self.data.index, len(values)), self._names)

    def _by_term(self, values: Floats) -> pd.Series:
        index = pairs(self._names, terms(self.data, self.lags), ["equation", "term"])
        return pd.Series(values.ravel(), index)

    def _theil_u(self, errors: Floats, places: list[int]) -> pd.Series:
        changes = np.diff(self._values[self.lags - 1 :, places], axis=0)
        ratio = (errors**2).sum(axis=0) / (changes[self.window] ** 2).sum(axis=0)
        return pd.Series(np.sqrt(ratio), self._names[places])
