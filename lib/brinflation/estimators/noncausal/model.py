"""Estimating an AR(r, s) by maximum likelihood."""

from collections.abc import Iterable
from functools import partial
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from brinflation.errors import InputError, check_choice, check_integer
from brinflation.estimators.inputs import (
    CONVENTIONS,
    Convention,
    Floats,
    as_series,
    check_length,
    listed,
    locate,
    numeric_frame,
    only_column,
)
from brinflation.estimators.replications import Seed, generator

from .covariance import Peak
from .ends import MEMORY, draw_scores, end_terms
from .gaps import gaps_at
from .kernels import CONSTANT, SCALE
from .optimiser import Limits
from .process import NoncausalProcess, polynomial
from .refine import Extra, refine
from .result import NoncausalARResult
from .search import MOST_DF, Optimum, highest, peaks_from, starts

Likelihood = Literal["approximate", "exact"]

_NO_SCALE = 1e-6


class NoncausalAR:
    r"""An autoregression on ``lags`` past and ``leads`` future values, with Student-t errors.

    Parameters
    ----------
    y
        A stationary series.
    lags, leads
        The orders r and s.
    intercept
        Estimate a constant, instead of subtracting the sample mean.
    common_window
        Use the residuals for t = p+1, ..., T-p only, where p = r + s, so that every split of p is
        scored on the same dates. By default all T - p residuals are used.
    exclude
        Dates whose residuals are deleted: all p + 1 that involve each. Those are the shocks from
        the date on in a causal model, but the shocks up to it in a noncausal one, so the splits
        lose different evidence. To ask what they would say without a value, use ``missing``.
    missing
        Dates whose values are treated as unknown, and integrated out. In a pandas Series they may
        be NaN. They must not be among the first or last p, or 2p with the common window.
    likelihood
        ``"approximate"`` leaves out the density of the first r and the last s values. ``"exact"``
        includes it, so that every split is scored on the whole sample and no window is needed.
    seed
        For the integrals that the last two options need. Another seed moves the log-likelihood by
        a few hundredths, or by a few tenths if the sample ends in an outlier.
    convention
        ``"paper"`` follows Bedim and Lima: the common window, and at least 2 degrees of freedom.
        By default they range from 0.5 to 1,000.

    Notes
    -----
    With both polynomials stationary and independent errors, the model is

    .. math::

        (1 - \phi_1 L - \dots - \phi_r L^r)
        (1 - \varphi_1 L^{-1} - \dots - \varphi_s L^{-s})\, y_t = \varepsilon_t.

    The approximate likelihood sums the log density of the residuals that can be computed. The exact
    one adds the stationary densities of the two ends and a Jacobian. Its integral gives each of the
    64 errors nearest an end its own variance, and lumps the rest. So with very heavy tails and a
    root nearer the unit circle than about 0.95, it is itself an approximation.

    References
    ----------
    Bedim and Lima, "Estimativas da Curva de Phillips Híbrida", equations (3.1), (3.16), (3.17).

    Breidt, Davis, Lii and Rosenblatt (1991), *Journal of Multivariate Analysis* 36, 175-198.

    Examples
    --------
    >>> from brinflation.estimators.noncausal import NoncausalProcess
    >>> y = NoncausalProcess(lag_coefs=[0.3], lead_coefs=[0.8]).simulate(2000)
    >>> fit = bi.NoncausalAR(y, lags=1, leads=1).fit()
    >>> fit.params[["lag 1", "lead 1"]].round(1).tolist()
    [0.3, 0.8]
    """

    def __init__(
        self,
        y: ArrayLike,
        lags: int,
        leads: int,
        *,
        intercept: bool = False,
        common_window: bool = False,
        exclude: Iterable[Any] = (),
        missing: Iterable[Any] = (),
        likelihood: Likelihood = "approximate",
        seed: Seed = 0,
        convention: Convention = "default",
    ) -> None:
        check_choice(convention, "convention", CONVENTIONS)
        check_choice(likelihood, "likelihood", get_args(Likelihood))
        self.y, unknown = with_gaps(y, missing)
        self.likelihood = likelihood
        self.lags, self.leads = check_integer(lags, "lags"), check_integer(leads, "leads")
        self.intercept = bool(intercept)
        self.least_df = 2.0 if convention == "paper" else 0.5
        order, size = self.lags + self.leads, len(self.y)
        excluded = _marked(self.y.index, exclude, "exclude")
        if excluded.any() and (likelihood == "exact" or unknown.any()):
            raise InputError(
                "exclude deletes residuals, which neither the exact likelihood nor missing allows. "
                "Name the dates in missing instead."
            )
        self._counts = ~(excluded | unknown)
        common = (common_window or convention == "paper") and likelihood != "exact"
        first, stop = (order, size - order) if common else (self.lags, size - self.leads)
        dates = np.arange(first, stop)
        excluded_before = np.r_[0, np.cumsum(~self._counts)]
        self._dates = dates[
            excluded_before[dates + self.leads + 1] == excluded_before[dates - self.lags]
        ]
        # With fewer residuals, fitting a few of them exactly sends the likelihood to infinity.
        need = size - len(self._dates) + 4 * (order + 2) if len(dates) else 6 * order + 8
        check_length(size, need, "y", f"an AR({self.lags},{self.leads})", "fewer lags and leads")
        margin = order * (2 if common else 1)
        if unknown[:margin].any() or unknown[size - margin :].any():
            raise InputError(
                f"missing names one of the first or last {margin} dates. Shorten the sample."
            )
        if likelihood == "exact" and order > MEMORY // 2:
            raise InputError(
                f"The exact likelihood allows {MEMORY // 2} lags and leads. Use fewer."
            )
        self._places, self._seed = np.flatnonzero(unknown), 0
        if likelihood == "exact" or unknown.any():
            self._seed = int(generator(seed).integers(2**32))
        self._gaps = gaps_at(self._places, order, self._seed) if unknown.any() else []

    def fit(self) -> NoncausalARResult:
        """Maximise the likelihood from many starting points.

        Returns
        -------
        NoncausalARResult
        """
        values = self.y.to_numpy()
        blocks, centre, unit = self.blocks(values)
        extra = self._added_terms((values - centre) / unit)
        best, approximate = self._maximise(blocks, extra)
        lag_coefs, lead_coefs, (constant, scale, df) = np.split(best.theta, [self.lags, CONSTANT])
        if scale < _NO_SCALE:
            raise InputError(
                "y follows an exact recursion for much of the sample, so the errors have no scale "
                "to estimate. Check it for repeated or interpolated values."
            )
        at_one = (1 - lag_coefs.sum()) * (1 - lead_coefs.sum())
        process = NoncausalProcess(
            lag_coefs, lead_coefs, scale * unit, df, centre + unit * constant / at_one
        )
        weights = np.convolve(polynomial(lag_coefs)[::-1], polynomial(lead_coefs))
        normal_errors = Limits(MOST_DF, MOST_DF, float(self.intercept))
        (normal,) = peaks_from(approximate.free[None], blocks, self.lags, normal_errors)
        df_on_bound = not 1.001 * self.least_df < df < MOST_DF / 1.001
        peak = Peak(best.theta, blocks, self.lags, centre, unit, self.intercept, df_on_bound, extra)
        return NoncausalARResult(
            process=process,
            params=peak.params(),
            _peak=peak,
            llf=best.llf - self._dimensions * float(np.log(unit)),
            resid=pd.Series(
                unit * (blocks @ weights - constant), self.y.index[self._dates], name="resid"
            ),
            normality_lr=max(2 * (approximate.llf - normal.llf), 0.0),
            converged=best.converged,
            df_on_bound=df_on_bound,
            y=self.y,
            likelihood=self.likelihood,
        )

    def height(self, values: Floats) -> float:
        """The highest log-likelihood for another series of the same length.

        :meta private:
        """
        blocks, centre, unit = self.blocks(values)
        best, _ = self._maximise(blocks, self._added_terms((values - centre) / unit))
        return best.llf - self._dimensions * float(np.log(unit))

    def blocks(self, values: Floats) -> tuple[Floats, float, float]:
        """Rows y(t-r), ..., y(t+s) of a standardised series, with its centre and its unit.

        :meta private:
        """
        counted = values[self._counts]
        centre = float(np.median(counted) if self.intercept else counted.mean())
        unit = float(np.abs(counted - centre).mean()) or 1.0
        windows = sliding_window_view((values - centre) / unit, self.lags + self.leads + 1)
        return windows[self._dates - self.lags], centre, unit

    @property
    def _dimensions(self) -> int:
        """The number of values whose density the likelihood is."""
        order = self.lags + self.leads
        in_gaps = sum(gap.places[-1] - gap.places[0] + order + 1 for gap in self._gaps)
        ends = order * (self.likelihood == "exact")
        return int(len(self._dates) + in_gaps - len(self._places) + ends)

    def _maximise(self, blocks: Floats, extra: Extra | None) -> tuple[Optimum, Optimum]:
        """The maximum, and that of the residuals in ``blocks`` alone."""
        limits = Limits(self.least_df, MOST_DF, float(self.intercept))
        peaks = peaks_from(starts(blocks, self.lags), blocks, self.lags, limits)
        best = highest(peaks)
        if extra is None or best.theta[SCALE] < _NO_SCALE:
            return best, best
        return refine(peaks, blocks, self.lags, limits, extra), best

    def _added_terms(self, y: Floats) -> Extra | None:
        """What the ends and the missing dates add to the likelihood of a standardised series."""
        return partial(self._added, y) if self.likelihood == "exact" or self._gaps else None

    def _added(self, y: Floats, theta: Floats) -> float:
        lag_coefs, lead_coefs = theta[: self.lags], theta[self.lags : CONSTANT]
        constant, scale, df = theta[CONSTANT:]
        weights = np.convolve(polynomial(lag_coefs)[::-1], polynomial(lead_coefs))
        total = sum(gap.log_density(y, weights, constant, scale, df) for gap in self._gaps)
        if self.likelihood != "exact":
            return total
        centred = y - constant / weights.sum()
        return total + end_terms(centred, lag_coefs, lead_coefs, scale, df, draw_scores(self._seed))


def _marked(index: pd.Index, dates: Iterable[Any], name: str) -> np.ndarray:
    marks = np.zeros(len(index), dtype=bool)
    for date in listed(dates, index):
        marks[locate(index, date, name)] = True
    return marks


def with_gaps(y: ArrayLike, missing: Iterable[Any]) -> tuple[pd.Series, np.ndarray]:
    """The series, with any NaN at a missing date interpolated; and which dates are missing."""
    frame, _ = numeric_frame(y, "y")
    if not np.isnan(frame.to_numpy()).any():
        series = as_series(y, "y")
        return series, _marked(series.index, missing, "missing")
    given = only_column(frame, "y")
    before, after = given.ffill().bfill(), given.bfill().ffill()
    # The dates are checked before any is looked up among them.
    unknown = _marked(as_series(before, "y").index, missing, "missing")
    return as_series(given.mask(unknown & given.isna(), (before + after) / 2), "y"), unknown
