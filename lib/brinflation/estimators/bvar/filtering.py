"""One equation of the drifting VAR, filtered and smoothed at a given prior."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from brinflation.estimators.inputs import Floats
from brinflation.estimators.results import Estimates, Summary, describe_sample
from brinflation.language import say

from .kalman import FIRST_LAG, LEVEL, SLOPE, error_sums, kalman, prior_moments, regressors
from .prior import DriftPrior


class _Run(NamedTuple):
    """The errors and their variances at each date, and the rest at the dates that were kept."""

    errors: Floats
    variances: Floats
    gains: Floats
    means: Floats
    covariances: Floats


class Belief(NamedTuple):
    """What one equation knows of its state at one date. Variances are relative to its error's.

    ``gain`` is the next date's. The state's next step is ``step_root`` times standard normals.
    """

    mean: Floats
    covariance: Floats
    gain: Floats
    step_root: Floats


def stacked(beliefs: Iterable[Belief]) -> Belief:
    """Several beliefs as one, with a new first axis."""
    return Belief(*map(np.array, zip(*beliefs, strict=True)))


class Filter:
    """One equation's data, measured from an origin. What it returns is in the data's own terms."""

    def __init__(self, values: Floats, own: int, lags: int, origin: tuple[float, ...]) -> None:
        centres = np.array(origin) if origin else np.zeros(values.shape[1])
        self.own, self.lags, self.centre = own, lags, centres[own]
        # There is one more row than dates. The gain of the date after the last needs its
        # regressors, and does not depend on the value that it is about to see.
        moved, self.nobs = np.vstack([values, values[-1]]) - centres, len(values) - lags
        self.target, self.z = moved[lags:, own].copy(), regressors(moved, lags)
        # Moving the origin changes the level alone, by the coefficients times their origins.
        self.back = np.eye(self.z.shape[1])
        self.back[LEVEL, FIRST_LAG:] = -np.repeat(centres, lags)

    def llf(self, x: Floats) -> float:
        """The Gaussian log-likelihood, at an error variance of 1."""
        sums = error_sums(self.target[:-1], self.z[:-1], self.own, self.lags, x[None])
        return -(self.nobs * math.log(2 * math.pi) + float(sums.sum())) / 2

    def run(self, x: Floats, kept: int = 0, stop: int | None = None) -> _Run:
        """Filter the dates before ``stop``, and keep the states of the last ``kept``."""
        stop = stop or self.nobs
        *in_lanes, means, covariances = kalman(
            self.target[:stop], self.z[:stop], self.own, self.lags, x[None], kept
        )
        errors, variances, with_error = (each[..., 0] for each in in_lanes)
        gains = (with_error[stop - kept :] / variances[stop - kept :, None]) @ self.back.T
        means = means @ self.back.T
        means[:, LEVEL] += self.centre
        return _Run(errors, variances, gains, means, self.back @ covariances @ self.back.T)

    def belief(self, x: Floats, position: int) -> Belief:
        """The state at the date of one error, given the data up to it."""
        run = self.run(x, 2, position % self.nobs + 2)
        drift = prior_moments(x[None], self.own, self.lags, len(self.back))[2][:, 0]
        return Belief(run.means[0], run.covariances[0], run.gains[1], self.back * np.sqrt(drift))


@dataclass(frozen=True, repr=False, eq=False)
class FilterResult(Estimates):
    """One equation at one prior. Whatever grows with the sample is computed when first asked for.

    Attributes
    ----------
    prior
        The :class:`DriftPrior`.
    llf
        The Gaussian log-likelihood, at an error variance of 1.
    """

    data: pd.DataFrame
    equation: Filter
    prior: DriftPrior
    llf: float

    @property
    def values(self) -> Floats:
        """The data, as an array."""
        return self.data.to_numpy()

    @property
    def own(self) -> int:
        """The place of the equation's variable among the columns."""
        return self.equation.own

    @property
    def lags(self) -> int:
        """The lags of each variable."""
        return self.equation.lags

    @property
    def nobs(self) -> int:
        """The number of one-step errors."""
        return self.equation.nobs

    @property
    def errors(self) -> pd.Series:
        """The one-step forecast errors, from observation ``lags`` + 1 on."""
        return pd.Series(self._errors_only.errors, self._dates, name=self.data.columns[self.own])

    @property
    def resid(self) -> pd.Series:
        """The same as ``errors``."""
        return self.errors

    @property
    def variances(self) -> pd.Series:
        """The variances of ``errors``, relative to that of the equation's own error."""
        return pd.Series(self._errors_only.variances, self._dates, name="variance")

    @property
    def filtered(self) -> pd.DataFrame:
        """The coefficients at each date, given the data up to that date."""
        return self._path(self._with_states.means)

    @property
    def covariances(self) -> Floats:
        """The covariance of each row of ``filtered``, relative to the error variance."""
        return self._with_states.covariances

    @property
    def smoothed(self) -> pd.DataFrame:
        """The coefficients at each date, given all the data."""
        # The backward recursion of Durbin and Koopman (2012, chapter 4), from filtered values:
        # smoothed(t) = a(t) + P(t) F' r(t), where r(t) weighs the errors that come after t.
        run, z = self._with_states, regressors(self.values, self.lags)
        smoothed, later_errors = run.means.copy(), np.zeros(z.shape[1])
        for t in reversed(range(self.nobs)):
            later_errors[SLOPE] += later_errors[LEVEL]
            smoothed[t] += run.covariances[t] @ later_errors
            later_errors += z[t] * (run.errors[t] / run.variances[t] - run.gains[t] @ later_errors)
        return self._path(smoothed)

    @property
    def params(self) -> pd.Series:
        """The posterior means of the last date's coefficients."""
        return pd.Series(self.belief(-1).mean, terms(self.data, self.lags), name="estimate")

    @property
    def bse(self) -> pd.Series:
        """Their posterior standard deviations, with the error variance estimated on all dates."""
        variances = self.error_variance(slice(None)) * np.diag(self.belief(-1).covariance)
        return pd.Series(np.sqrt(variances), self.params.index)

    def error_variance(self, window: slice) -> float:
        """The error variance that maximises the likelihood of some dates: the mean of e**2 / f.

        :meta private:
        """
        run = self._errors_only
        return float(np.mean(run.errors[window] ** 2 / run.variances[window]))

    def belief(self, position: int) -> Belief:
        """The state at the date of one error.

        :meta private:
        """
        return self.equation.belief(self.prior.to_vector(), position)

    def summary(self) -> Summary:
        return Summary(
            say("Kalman filter for {name!s}", name=self.data.columns[self.own]),
            {"Sample": describe_sample(self._dates), "Log-likelihood": self.llf},
            {"Last coefficients": self._estimates_table()},
            names=self.params.index[FIRST_LAG:],
        )

    @property
    def _dates(self) -> pd.Index:
        return self.data.index[self.lags :]

    @cached_property
    def _errors_only(self) -> _Run:
        return self.equation.run(self.prior.to_vector())

    @cached_property
    def _with_states(self) -> _Run:
        return self.equation.run(self.prior.to_vector(), self.nobs)

    def _path(self, means: Floats) -> pd.DataFrame:
        return pd.DataFrame(means, self._dates, terms(self.data, self.lags))


def terms(data: pd.DataFrame, lags: int) -> list[str]:
    """The names of the state's entries."""
    return ["level", "slope", *(f"{name} {k}" for name in data for k in range(1, lags + 1))]
