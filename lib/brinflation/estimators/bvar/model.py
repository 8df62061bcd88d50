"""The drifting VAR."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, get_args

import numpy as np
import pandas as pd
from joblib import delayed
from numpy.typing import ArrayLike

from brinflation.errors import InputError, check_choice, check_integer
from brinflation.estimators.inputs import (
    Floats,
    as_frame,
    check_length,
    check_varies,
    listed,
    locate,
    positions,
)
from brinflation.estimators.replications import Seed, gathered, generator

from .classical import recursive_errors
from .filtering import Filter, FilterResult
from .hyperprior import Hyperprior
from .posterior import DriftingVARPosterior
from .prior import DriftPrior, origin_of
from .result import DriftingVARResult
from .sampler import sample_equation
from .search import Criterion, Equation, best_prior, local_trend

_INTEREST_RATE_NAMES = ("interest", "selic", "juros")


class DriftingVAR:
    r"""A VAR with a local trend in each equation, and coefficients that follow random walks.

    Parameters
    ----------
    data
        A column for each variable, usually growth rates.
    lags
        The lags of each variable.
    levels
        The columns that are not growth rates, whose responses are not cumulated. Give them, or
        ``[]`` for none. If you do not, any column with "interest", "selic" or "juros" in its name
        is taken for one, and the summary says so.

    Notes
    -----
    Each variable has its own equation and its own :class:`DriftPrior`:

    .. math::

        y_{it} &= \mu_t + \sum_{j,k} c_{jk,t}\, y_{j,t-k} + u_t, \\
        \mu_t &= \mu_{t-1} + b_{t-1} + w_{1t}, \\
        b_t &= b_{t-1} + w_{2t}, \\
        c_{jk,t} &= c_{jk,t-1} + w_{jk,t}.

    The data's units do not matter. Their origin matters a little, since a step in a coefficient
    moves the forecast in proportion to the lagged value. So a series that stays further from zero
    than its own range, such as an index, is measured from its mean when priors are estimated.

    References
    ----------
    Lima, "Inflação e ativos financeiros no Brasil", sections 5 to 7.

    Doan, Litterman and Sims (1984), *Econometric Reviews* 3, 1-100.

    Examples
    --------
    >>> data = pd.DataFrame({"ipca": bi.load("ipca"), "selic": bi.load("selic")})["2005":"2019"]
    >>> bool((bi.DriftingVAR(data, lags=2, levels=["selic"]).fit().theil_u < 1).all())
    True
    """

    def __init__(
        self, data: ArrayLike, lags: int = 6, *, levels: Iterable[Hashable] | None = None
    ) -> None:
        self.data, self.lags = as_frame(data, "data"), check_integer(lags, "lags", 1)
        check_length(len(self.data), self.lags + 12, "data", f"{lags} lags", "fewer lags")
        self.names, self.values = list(self.data.columns), np.array(self.data, order="C")
        self._levels_guessed = levels is None
        if levels is None:
            levels = [
                name
                for name in self.names
                if any(word in str(name).lower() for word in _INTEREST_RATE_NAMES)
            ]
        places = positions(listed(levels, self.names), self.names, "variable")
        self.levels = [self.names[place] for place in places]
        self._equations: dict[tuple[int, tuple[float, ...]], Filter] = {}

    def filter(self, name: Hashable, prior: DriftPrior) -> FilterResult:
        """Run one equation's Kalman filter.

        Parameters
        ----------
        name
            The variable that the equation explains.
        prior
            Its prior, which holds one step before the first error.

        Returns
        -------
        FilterResult
        """
        (own,) = positions([name], self.names, "variable")
        if not isinstance(prior, DriftPrior) or len(prior.tightness) != len(self.names):
            raise InputError(
                f"prior must be a DriftPrior with a tightness for each of {self.names}."
            )
        key = own, prior.origin
        if key not in self._equations:
            self._equations[key] = Filter(self.values, own, self.lags, prior.origin)
        llf = self._equations[key].llf(prior.to_vector())
        if not math.isfinite(llf):
            raise InputError(
                "The prior's variances are too far apart for the filter. Lower the largest."
            )
        return FilterResult(self.data, self._equations[key], prior, llf)

    def window(self, start: Any = None, end: Any = None) -> slice:
        """The one-step errors that are scored.

        Parameters
        ----------
        start, end
            The first and last date. By default they start once a classical VAR has a residual
            degree of freedom, or at the third error if fewer than ten would then be left.

        Returns
        -------
        slice
            Their positions among all the one-step errors.
        """
        stop = len(self.data) if end is None else locate(self.data.index, end, "end").stop
        first = self.lags * (len(self.names) + 1) + 2
        first = first if stop - first >= 10 else self.lags + 2
        first = first if start is None else locate(self.data.index, start, "start").start
        if not self.lags <= first <= stop - 5:
            raise InputError(
                f"The window needs 5 dates, from {self.data.index[self.lags]} on. Widen it."
            )
        check_varies(self.data.iloc[first - 1 : stop], "On the scored dates, data")
        return slice(first - self.lags, stop - self.lags)

    def fit(
        self,
        criterion: Criterion = "theil_u",
        *,
        start: Any = None,
        end: Any = None,
        initial: Mapping[Hashable, DriftPrior] | None = None,
        n_jobs: int | None = None,
    ) -> DriftingVARResult:
        """Choose each equation's prior, never doing worse than a local trend or a random walk.

        Parameters
        ----------
        criterion
            ``"theil_u"``, the one-step errors against a random walk's, or ``"likelihood"``.
        start, end
            The dates whose errors are scored. The filter still runs over the whole sample.
        initial
            For any of the variables, by name, a prior from which to search. Very different priors
            can score almost alike, so the start can matter. By default it is near the local trend.
        n_jobs
            How many equations to fit at once.

        Returns
        -------
        DriftingVARResult

        Notes
        -----
        The search is Newton's method with exact gradients, and runs to a local minimum. Where
        priors tie, it takes the one with the smallest variances. The starting level's variance is
        not searched: it is 100,000, or that of ``initial``.
        """
        check_choice(criterion, "criterion", get_args(Criterion))
        window = self.window(start, end)
        y, origin = self._known(window)
        if not isinstance(initial, Mapping | None):
            raise InputError("initial must be a dictionary from variables to their priors.")
        given = (self.filter(name, prior) for name, prior in (initial or {}).items())
        starts = {checked.own: checked.prior.to_vector() for checked in given}
        searches = [
            delayed(best_prior)(y, own, self.lags, window.start, criterion, starts.get(own))
            for own in range(len(self.names))
        ]
        found = dict(zip(self.names, gathered(searches, n_jobs, "Equations"), strict=True))
        priors = {
            n: replace(DriftPrior.from_vector(x), origin=origin) for n, (x, _) in found.items()
        }
        unsettled = [name for name, (_, settled) in found.items() if not settled]
        return self._result(priors, window, unsettled)

    def sample(
        self,
        draws: int = 500,
        *,
        steps: int | None = None,
        hyperprior: Hyperprior | None = None,
        start: Any = None,
        end: Any = None,
        seed: Seed = 0,
        n_jobs: int | None = None,
    ) -> DriftingVARPosterior:
        """Average over the priors, by drawing each equation's hyperparameters from their posterior.

        Parameters
        ----------
        draws
            How many draws to keep for each equation.
        steps
            The length of each walker's chain, of which the first third is discarded. By default
            each equation tries 900, 2,400 and 7,200 in turn, until its chains have mixed.
            ``flags()`` says if they have not.
        hyperprior
            The distribution of the hyperparameters before the data. By default ``Hyperprior()``.
        start, end
            The dates whose errors are scored, and give their covariance. The hyperparameters learn
            from every date up to ``end``, and the filter still runs over the whole sample.
        seed, n_jobs
            The seed, and how many equations to sample at once.

        Returns
        -------
        DriftingVARPosterior

        Notes
        -----
        An ensemble of walkers follows Metropolis and Hastings' rule. It warms up with
        differential-evolution moves and draws from the hyperprior, and then adds proposals from a
        mixture of t distributions fitted to the warm-up. The coefficients and the error's variance
        are integrated out exactly. As in :meth:`fit`, each equation is estimated alone.

        References
        ----------
        Lima, "Inflação e ativos financeiros no Brasil", section 4.

        Examples
        --------
        >>> data = pd.DataFrame({name: bi.load(name)["2005":"2019"] for name in ("ipca", "igp_di")})
        >>> posterior = bi.DriftingVAR(data, lags=1, levels=[]).sample()
        >>> posterior.flags(), posterior.responses(12, bands=0.9).upper.shape
        ([], (13, 4))
        """
        draws = check_integer(draws, "draws", 2)
        steps = None if steps is None else check_integer(steps, "steps", 20)
        hyperprior = Hyperprior() if hyperprior is None else hyperprior
        if not isinstance(hyperprior, Hyperprior):
            raise InputError(f"hyperprior must be a Hyperprior, not {hyperprior!r}.")
        window = self.window(start, end)
        y, origin = self._known(window)
        seeds = generator(seed).integers(2**63, size=len(self.names))
        runs = [
            delayed(sample_equation)(y, own, self.lags, hyperprior, draws, steps, int(each))
            for own, each in enumerate(seeds)
        ]
        chains = gathered(runs, n_jobs, "Equations")
        return DriftingVARPosterior(
            self.data, self.lags, origin, chains, window, self.levels, self._levels_guessed
        )

    def at(
        self, priors: Mapping[Hashable, DriftPrior], *, start: Any = None, end: Any = None
    ) -> DriftingVARResult:
        """The model at given priors, with no search.

        Parameters
        ----------
        priors
            A :class:`DriftPrior` for each variable, by name.
        start, end
            The dates whose errors are scored.

        Returns
        -------
        DriftingVARResult
        """
        if not isinstance(priors, Mapping) or set(priors) != set(self.names):
            raise InputError(f"priors must have one entry for each of {self.names}.")
        return self._result(priors, self.window(start, end), [])

    def rival_errors(self, *, start: Any = None, end: Any = None) -> dict[str, pd.DataFrame]:
        """The one-step errors of the three rivals in Lima's Table 2.

        Parameters
        ----------
        start, end
            The dates on which the local trends are tuned, by Theil's U.

        Returns
        -------
        dict of pandas.DataFrame
            The errors of ``"classical VAR"``, ``"classical univariate"`` and ``"local trend"``.
            The classical models are refitted at each date, and are NaN until they can be.
        """
        window, lags, y = self.window(start, end), self.lags, self.values
        known, origin = self._known(window)
        trends = {}
        for own, name in enumerate(self.names):
            x = local_trend(Equation.of(known, own, lags, window.start, "theil_u"))
            trends[name] = replace(DriftPrior.from_vector(x), origin=origin)
        together = recursive_errors(y, lags)
        alone = np.hstack([recursive_errors(column[:, None], lags) for column in y.T])
        labels = self.data.index[lags:], self.data.columns
        return {
            "classical VAR": pd.DataFrame(together, *labels),
            "classical univariate": pd.DataFrame(alone, *labels),
            "local trend": self._result(trends, window, []).errors,
        }

    def compare(self, fit: DriftingVARResult | DriftingVARPosterior) -> pd.DataFrame:
        """Score a fit beside its three rivals, as in Lima's Table 2.

        Parameters
        ----------
        fit
            A result of this model. Its window is used for all four.

        Returns
        -------
        pandas.DataFrame
            Theil's U, with a row for each variable and a column for each model.
        """
        dates = fit.resid.index
        errors = {"Bayesian VAR": fit.errors} | self.rival_errors(start=dates[0], end=dates[-1])
        return pd.DataFrame({name: fit.score(table) for name, table in errors.items()})

    def _known(self, window: slice) -> tuple[Floats, tuple[float, ...]]:
        """The data up to the window's end, less their origin; and that origin."""
        y = self.values[: window.stop + self.lags]
        origin = origin_of(y)
        return y - np.array(origin or 0.0), origin

    def _result(
        self, priors: Mapping[Hashable, DriftPrior], window: slice, unsettled: list[Hashable]
    ) -> DriftingVARResult:
        filters = {name: self.filter(name, priors[name]) for name in self.names}
        return DriftingVARResult(filters, window, self.levels, unsettled, self._levels_guessed)
