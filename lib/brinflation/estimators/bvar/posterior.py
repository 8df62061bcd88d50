"""A drifting VAR averaged over its priors."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from brinflation.errors import check_integer
from brinflation.estimators.inputs import Floats, pairs, transposed
from brinflation.estimators.replications import Seed, generator
from brinflation.estimators.results import Summary, describe_sample
from brinflation.language import say

from .dynamics import Snapshot, expected_path, square_root
from .filtering import Belief, Filter, stacked
from .fitted import FittedVAR
from .hyperprior import scales_of
from .prior import LEVEL_VARIANCE
from .sampler import Chain


@dataclass(frozen=True, repr=False, eq=False)
class DriftingVARPosterior(FittedVAR):
    """A drifting VAR whose every answer is averaged over draws of its hyperparameters.

    Attributes
    ----------
    window
        The rows of ``errors`` that are scored.
    levels
        The variables whose responses are not cumulated.

    Notes
    -----
    A draw of the whole model takes each equation's hyperparameters, then its error's variance given
    them, and then its coefficients given both. Last comes the covariance of the one-step errors,
    from an inverse-Wishart posterior that treats that draw's scored errors as data. The covariance
    is thus one matrix for all dates, and no band allows for changing volatility.
    """

    data: pd.DataFrame
    lags: int
    origin: tuple[float, ...]
    chains: list[Chain]
    window: slice
    levels: list[Hashable]
    levels_guessed: bool
    _remembered: dict[int, tuple[Belief, Floats]] = field(default_factory=dict, init=False)

    @property
    def hyperparameters(self) -> pd.DataFrame:
        """A row for each draw, and a column for each (equation, hyperparameter)."""
        return self._by_hyperparameter([chain.draws for chain in self.chains])

    @property
    def diagnostics(self) -> pd.DataFrame:
        """For each (equation, hyperparameter), how well the chains mixed.

        ``effective draws`` is their length over their autocorrelation time. ``R-hat`` compares the
        walkers with each other and their halves, and falls to 1 as they agree. The walkers of one
        ensemble are not independent, so run a second seed to confirm a result that matters.
        """
        columns = {
            "effective draws": np.concatenate([chain.effective_draws for chain in self.chains]),
            "R-hat": np.concatenate([chain.r_hat for chain in self.chains]),
        }
        return pd.DataFrame(columns, self.hyperparameters.columns)

    @property
    def intervals(self) -> pd.DataFrame:
        """Each hyperparameter's 5%, 50% and 95% points, ``before`` the data and ``after``."""
        before = self._by_hyperparameter([chain.before for chain in self.chains])
        after = self.hyperparameters.quantile([0.05, 0.5, 0.95])
        points = ["5%", "50%", "95%"]
        return pd.concat({"before": before.set_axis(points), "after": after.set_axis(points)}).T

    @property
    def errors(self) -> pd.DataFrame:
        """All the one-step errors, of the forecasts averaged over the draws."""
        return pd.DataFrame(self._errors.mean(axis=0), self.data.index[self.lags :], self._names)

    @property
    def params(self) -> pd.Series:
        """The posterior means of the last date's coefficients, by equation and term."""
        return self._by_term(self._beliefs(-1)[0].mean.mean(axis=0))

    @property
    def bse(self) -> pd.Series:
        """Their posterior standard deviations, with the priors' uncertainty."""
        beliefs, _ = self._beliefs(-1)
        error_variances = self._error_scales / (self.chains[0].shape - 1)
        given_prior = error_variances[..., None] * beliefs.covariance.diagonal(0, -2, -1)
        return self._by_term(np.sqrt(given_prior.mean(axis=0) + beliefs.mean.var(axis=0)))

    def forecast(self, steps: int) -> pd.DataFrame:
        """The median over the priors of the forecast at the last date's coefficients.

        Parameters
        ----------
        steps
            How many dates to forecast.

        Returns
        -------
        pandas.DataFrame
            A row for each date and a column for each variable.
        """
        model = self._draws(-1, len(self._errors), 0, None)
        at_means = model._replace(states=self._beliefs(-1)[0].mean)
        paths = expected_path(at_means, check_integer(steps, "steps", 1))
        return self._future(np.median(paths[:, self.lags :], axis=0))

    def flags(self) -> list[str]:
        return [
            say(
                "The chains for {name!s} have not mixed: {draws:.0f} effective draws, and an R-hat "
                "of {r_hat:.2f}. Sample again with more steps.",
                name=name,
                draws=chain.effective_draws.min(),
                r_hat=chain.r_hat.max(),
            )
            for name, chain in zip(self._names, self.chains, strict=True)
            if not chain.mixed
        ]

    def summary(self) -> Summary:
        mixing = {
            "fewest effective draws": [chain.effective_draws.min() for chain in self.chains],
            "largest R-hat": [chain.r_hat.max() for chain in self.chains],
        }
        return Summary(
            f"Drifting VAR with {self.lags} lags, averaged over its priors",
            {"Scored on": describe_sample(self.resid.index), "Draws": len(self._errors)},
            {"One-step errors": self._scores, "Chains": pd.DataFrame(mixing, self._names)},
            self._guess,
            self.flags(),
            self._names,
        )

    @cached_property
    def _filters(self) -> list[tuple[Filter, Floats]]:
        """Each equation's filter, and its draws."""
        return [
            (Filter(self._values, own, self.lags, self.origin), chain.draws)
            for own, chain in enumerate(self.chains)
        ]

    @cached_property
    def _errors(self) -> Floats:
        """Indexed (draw, date, equation)."""
        each = [[one.run(x).errors for x in draws] for one, draws in self._filters]
        return np.moveaxis(np.array(each), 0, -1)

    @property
    def _error_scales(self) -> Floats:
        return np.column_stack([chain.error_scales for chain in self.chains])

    def _beliefs(self, position: int) -> tuple[Belief, Floats]:
        """The beliefs at one date, indexed (draw, equation), and their covariances' roots."""
        position %= len(self.data) - self.lags
        if position not in self._remembered:
            beliefs = stacked(
                stacked(one.belief(draws[row], position) for one, draws in self._filters)
                for row in range(len(self.chains[0].draws))
            )
            # One date's matrices can fill tens of megabytes, so only the last is kept.
            self._remembered.clear()
            self._remembered[position] = beliefs, square_root(beliefs.covariance)
        return self._remembered[position]

    def _centre(self, position: int) -> None:
        return None

    def _draws(self, position: int, replications: int, seed: Seed, n_jobs: int | None) -> Snapshot:
        (beliefs, roots), rng = self._beliefs(position), generator(seed)
        rows = np.arange(check_integer(replications, "replications", 1)) % len(roots)
        scales = self._error_scales[rows]
        deviations = np.sqrt(scales / rng.gamma(self.chains[0].shape, size=scales.shape))
        normals = rng.standard_normal((*beliefs.mean[rows].shape, 1))
        states = beliefs.mean[rows] + deviations[..., None] * (roots[rows] @ normals)[..., 0]
        sigma, history = self._draw_sigma(rows, rng), self._history(position)
        gains, step_roots = beliefs.gain[rows], beliefs.step_root[rows]
        return Snapshot(states, gains, step_roots, deviations, sigma, history)

    def _draw_sigma(self, rows: np.ndarray, rng: np.random.Generator) -> Floats:
        from scipy.stats import invwishart

        n, errors = len(self._names), self._errors[:, self.window]
        scales = scales_of(self._values[: self.window.stop + self.lags])
        roots = np.linalg.cholesky(np.diag(scales) + transposed(errors) @ errors)[rows]
        standard = invwishart(n + 2 + self.nobs, np.eye(n)).rvs(len(rows), random_state=rng)
        return roots @ np.reshape(standard, roots.shape) @ transposed(roots)

    def _by_hyperparameter(self, vectors: list[Floats]) -> pd.DataFrame:
        tightness = [f"tightness of {name}" for name in self._names]
        drifts = ["level_drift", "slope_drift", "cross_drift", "own_drift"]
        names = ["own_lag_mean", "slope_variance", *tightness, "lag_decay", *drifts]
        values = np.hstack([np.delete(x, LEVEL_VARIANCE, axis=1) for x in vectors])
        return pd.DataFrame(values, columns=pairs(self._names, names, ["equation", "parameter"]))
