"""A fitted common-trends model."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import solve_triangular
from scipy.special import chdtrc

from brinflation.errors import check_integer
from brinflation.estimators.inputs import (
    Convention,
    Floats,
    distinct,
    from_pairs,
    future_index,
    pairs,
)
from brinflation.estimators.replications import Seed
from brinflation.estimators.responses import Responses, band_level, run_forward
from brinflation.estimators.results import Estimates, Summary, describe_sample, raised
from brinflation.language import say

from . import permanent, trends
from .bootstrap import Bootstrap, Refits, Resampler
from .coefficients import Coefficients, in_units, short_run_errors
from .dummies import future_values, warnings_about
from .evaluation import SeriesOfTests
from .exogeneity import weak_exogeneity
from .johansen import Fit
from .restrictions import Restrictions
from .system import System

# A root this large multiplies a gap to the relations twentyfold on its way to the long run.
_SLOW = 0.95


@dataclass(frozen=True, repr=False, eq=False)
class CommonTrendsResult(Estimates):
    """A fitted :class:`CommonTrends`. Equation numbers are Trompieri, Castelar and Linhares'.

    Attributes
    ----------
    lr_stat, lr_df
        The likelihood ratio of the restrictions on beta, and its degrees of freedom.
    """

    system: System
    restrictions: Restrictions
    arrays: Coefficients
    convention: Convention
    _standardised: Fit
    _beta_errors: Floats
    lr_stat: float
    lr_df: int
    _held: Sequence[int] = ()

    @property
    def lr_pvalue(self) -> float:
        """The p-value of the restrictions on beta, or NaN if they restrict nothing."""
        return float(chdtrc(self.lr_df, self.lr_stat)) if self.lr_df > 0 else np.nan

    @property
    def alpha(self) -> pd.DataFrame:
        """How each variable adjusts to each relation."""
        return pd.DataFrame(self.arrays.alpha, self._names, self._relations)

    @property
    def beta(self) -> pd.DataFrame:
        """The cointegrating relations, a column each."""
        return pd.DataFrame(self.arrays.beta, self.system.beta_rows, self._relations)

    @property
    def beta_se(self) -> pd.DataFrame:
        """The standard errors of ``beta``, zero where it is normalised or restricted."""
        return pd.DataFrame(self._beta_errors, self.system.beta_rows, self._relations)

    @property
    def short_run(self) -> pd.DataFrame:
        """The lagged changes' coefficients, a row an equation: ``short_run[1]`` is Gamma(1)."""
        columns = pairs(range(1, self.system.lags + 1), self._names, ["lag", "variable"])
        return pd.DataFrame(self.arrays.short[:, : len(columns)], self._names, columns)

    @property
    def params(self) -> pd.Series:
        """Every estimate, by equation and term: each variable's equation, then the free part of
        each relation."""
        return self._by_term(np.hstack([self.arrays.alpha, self.arrays.short]), self.arrays.beta)

    @property
    def bse(self) -> pd.Series:
        """The asymptotic standard errors of ``params``."""
        return self._by_term(short_run_errors(self.arrays, self.system), self._beta_errors)

    @property
    def sigma(self) -> pd.DataFrame:
        """The covariance of the residuals, divided by their number."""
        return pd.DataFrame(self.arrays.sigma, self._names, self._names)

    @property
    def resid(self) -> pd.DataFrame:
        """The residuals."""
        return pd.DataFrame(self.arrays.resid, self.system.dummies.index, self._names)

    @property
    def nobs(self) -> int:
        """The number of residuals."""
        return self.system.nobs

    @property
    def llf(self) -> float:
        """The Gaussian log-likelihood, given the first ``diff_lags`` + 1 rows."""
        root = self.system.loading @ self._standardised.root
        return -self.nobs * float(np.sum(np.log(np.diag(root)) + (1 + np.log(2 * np.pi)) / 2))

    @property
    def long_run_multiplier(self) -> pd.DataFrame:
        """C(1) of (5): the lasting effect on each variable (rows) of each residual."""
        multiplier = in_units(trends.long_run(self._standardised).multiplier, self.system)
        return pd.DataFrame(multiplier, self._names, self._names)

    @property
    def long_run_impact(self) -> pd.DataFrame:
        """Gamma_tau of (8): the lasting effect of each permanent shock, lower triangular."""
        impact = self.system.loading @ trends.long_run(self._standardised).impact
        return pd.DataFrame(impact, self._names, self._trends)

    @property
    def shocks(self) -> pd.DataFrame:
        """The permanent shocks of (15), uncorrelated and of unit variance."""
        fit = self._standardised
        errors = trends.residuals(
            fit, self.system.x, trends.deterministic_pushes(fit, *self.system.terms)
        )
        uncorrelated = solve_triangular(fit.root, errors.T, lower=True).T
        shocks = uncorrelated @ trends.long_run(fit).rotation
        return pd.DataFrame(shocks, self.system.dummies.index, self._trends)

    @property
    def permanent(self) -> pd.DataFrame:
        """At each date, where each variable is expected to settle, net of growth and seasons."""
        if self.convention == "paper":
            levels = permanent.anchored(self._standardised, self.system)
        else:
            levels = permanent.long_run_forecast(self._standardised, self.system, list(self._held))
        dates = self.system.data.index[-len(levels) :]
        return pd.DataFrame(self.system.in_units(levels), dates, self._names)

    @property
    def largest_root(self) -> float:
        """The largest modulus among the roots other than the trends'. From 1 on it is explosive."""
        return trends.largest_root(self._standardised)

    def forecast(self, steps: int, exog: ArrayLike | None = None) -> pd.DataFrame:
        """The expected levels.

        Parameters
        ----------
        steps
            How many dates to forecast.
        exog
            The dummies' future values. A table is matched by date and by name, and may leave
            columns out; an array needs a row for each step and every column. What is not given is
            zero, or for a ``held`` dummy its last value.

        Returns
        -------
        pandas.DataFrame
            A row for each date and a column for each variable.
        """
        system, coefs = self.system, trends.level_coefs(self._standardised)
        dates = future_index(system.data.index, check_integer(steps, "steps", 1))
        dummies = future_values(system.dummies, self._held, dates, exog)
        terms = system.terms_at(len(system.x) + 1 + np.arange(steps), dummies)
        pushes = trends.deterministic_pushes(self._standardised, *terms)
        levels = run_forward(coefs, system.x[-len(coefs) :], pushes)[-steps:]
        return pd.DataFrame(system.in_units(levels), dates, self._names)

    def weak_exogeneity(self, variables: Any = None) -> SeriesOfTests:
        """Test that a variable does not adjust to any relation: that its row of alpha is zero.

        Parameters
        ----------
        variables
            One variable, or a list to test jointly. By default each is tested on its own.

        Returns
        -------
        SeriesOfTests
            The p-value of each likelihood ratio. beta is estimated anew, under its restrictions.
        """
        return weak_exogeneity(self.system, self.restrictions, variables)

    def responses(
        self,
        horizon: int = 20,
        *,
        bands: bool | float = False,
        replications: int = 1_000,
        seed: Seed = 0,
        n_jobs: int | None = None,
    ) -> Responses:
        """The responses of the levels to each permanent shock.

        Parameters
        ----------
        horizon
            The last period after the impact.
        bands
            True for 68% bands, or the probability that they should hold. They are Hall's
            intervals: the percentiles of the refits of :meth:`bootstrap`, reflected about the
            estimate, which corrects for its bias. In a short sample they are still too narrow: with
            four series and 54 dates, 95% bands hold the truth about three times in four.
        replications, seed, n_jobs
            For the bands: how many refits, from which seed, on how many workers.

        Returns
        -------
        Responses
            The shocks are called ``"trend 1"``, ``"trend 2"`` and so on.
        """
        level, (_, paths, _) = band_level(bands), self._responses(horizon)
        draws = None
        if level is not None:
            # The truth is taken to lie as far from the estimate as the estimate from a refit.
            refits = self._refits(horizon, replications, seed, n_jobs).responses()
            draws = paths + (paths - refits)
        return Responses.of(paths, self._names, self._trends, draws, level)

    def irf(self, horizon: int = 20) -> pd.DataFrame:
        """The table of :meth:`responses`, stacked as :meth:`fevd` is.

        Parameters
        ----------
        horizon
            The last period after the impact.

        Returns
        -------
        pandas.DataFrame
            A row for each (horizon, variable), and a column for each permanent shock.
        """
        table = self.responses(horizon).table
        return self._stacked(table.to_numpy(), list(table.index), self._trends)

    def fevd(self, horizon: int = 20) -> pd.DataFrame:
        """The shares of each variable's forecast variance that are due to each shock.

        Parameters
        ----------
        horizon
            As in :meth:`responses`. It gives shares for 1 to ``horizon`` + 1 steps ahead.

        Returns
        -------
        pandas.DataFrame
            A row for each (steps ahead, variable), the last steps being infinity. The columns are
            each permanent shock, their total ``permanent``, and ``transitory``.
        """
        return self._shares(self._responses(horizon)[2])

    def bootstrap(
        self,
        horizon: int = 20,
        *,
        replications: int = 1_000,
        seed: Seed = 0,
        n_jobs: int | None = None,
    ) -> Bootstrap:
        """Refit the model, beta included, to series rebuilt from its resampled residuals.

        Parameters
        ----------
        horizon
            As in :meth:`responses`.
        replications, seed, n_jobs
            How many refits, from which seed, on how many workers.

        Returns
        -------
        Bootstrap
            The standard errors of ``long_run_impact``, :meth:`irf` and :meth:`fevd`.
        """
        refits = self._refits(check_integer(horizon, "horizon"), replications, seed, n_jobs)
        impact, paths, shares = refits.standard_errors()
        return Bootstrap(
            long_run_impact=pd.DataFrame(impact, self._names, self._trends),
            irf=self._stacked(paths, list(range(len(paths))), self._trends),
            fevd=self._shares(shares),
            replications=replications,
        )

    def flags(self) -> list[str]:
        root = self.largest_root
        explosive = say(
            "A root has modulus {root:.3f}: the model is explosive, and has no long run.", root=root
        )
        unsettled = say("The restricted fit did not converge.")
        slow = say(
            "A root has modulus {root:.3f}: so near 1, the long run is poorly determined.",
            root=root,
        )
        about_the_fit = {explosive: root >= 1, slow: _SLOW <= root < 1}
        about_the_fit[unsettled] = not self.arrays.converged
        seasons = [doubt() for doubt in self.system.doubts]
        return raised(about_the_fit) + seasons + warnings_about(self.system.dummies, self._held)

    def summary(self) -> Summary:
        facts: dict[str, object] = {
            "Sample": describe_sample(self.system.dummies.index),
            "Log-likelihood": self.llf,
            "Largest other root": self.largest_root,
        }
        if self.lr_df > 0:
            facts[f"LR test of {self.lr_df} restrictions"] = self.lr_stat
            facts["p-value"] = self.lr_pvalue
        relations = pd.concat([self.beta, self.beta_se.add_prefix("s.e., ")], axis=1)
        tables = {"Cointegrating relations": relations} if self._relations else {}
        tables["Long-run impact"] = self.long_run_impact
        return Summary("Common trends", facts, tables, warnings=self.flags(), names=self._names)

    @property
    def _names(self) -> pd.Index:
        return self.system.data.columns

    @property
    def _relations(self) -> list[str]:
        return [f"relation {i + 1}" for i in range(self.restrictions.rank)]

    @cached_property
    def _trends(self) -> pd.Index:
        return pd.Index(
            [f"trend {i + 1}" for i in range(len(self._names) - self.restrictions.rank)]
        )

    def _responses(self, horizon: int) -> list[Floats]:
        horizon = check_integer(horizon, "horizon")
        batch = trends.responses(self._standardised.as_batch(), self.system.loading, horizon)
        return [only for (only,) in batch]

    def _refits(self, horizon: int, count: int, seed: Seed, n_jobs: int | None) -> Refits:
        fit, spans = self._standardised, self.restrictions.standardised(self.system)
        return Refits(Resampler.of(fit, self.system), spans, horizon, count, seed, n_jobs)

    def _stacked(self, values: Floats, horizons: list, columns: Any) -> pd.DataFrame:
        index = pairs(horizons, self._names, ["horizon", "variable"])
        return pd.DataFrame(values.reshape(len(index), -1), index, columns)

    def _shares(self, shares: Floats) -> pd.DataFrame:
        steps = [*range(1, len(shares)), np.inf]
        return self._stacked(shares, steps, [*self._trends, "permanent", "transitory"])

    def _by_term(self, equations: Floats, relations: Floats) -> pd.Series:
        """Label a row for each variable's equation, and the free entries of a column a relation."""
        names, outside = list(self._names), self.system.outside_labels
        changes = [f"change in {name} {lag}" for lag, name in self.short_run.columns]
        terms = [*distinct([*self._relations, *changes], outside), *outside]
        labels = [(name, term) for name in names for term in terms]
        free = np.abs(self.restrictions.free).sum(axis=1) > 0
        in_relations = [
            (relation, row)
            for relation in distinct(self._relations, names)
            for row in self.system.beta_rows
        ]
        labels += [label for label, is_free in zip(in_relations, free, strict=True) if is_free]
        index = from_pairs(labels, ["equation", "term"])
        return pd.Series(np.concatenate([equations.ravel(), relations.T.ravel()[free]]), index)
