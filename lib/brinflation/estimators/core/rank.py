"""Johansen's trace test for the number of cointegrating relations."""

from dataclasses import dataclass
from functools import partial
from typing import Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import gammaincc, gammainccinv

from brinflation.errors import check_choice, refusing_singular
from brinflation.estimators.inputs import Floats
from brinflation.estimators.replications import Doubt, Seed, replicate, too_few
from brinflation.estimators.results import Result, Summary, raised
from brinflation.language import say_later

from .bootstrap import Resampler
from .dummies import trending
from .johansen import Concentrated
from .system import CASES, Deterministic, System
from .trends import largest_root

Calibration = Literal["asymptotic", "bootstrap"]

_LEVELS = (90, 95, 99)

# Doornik's (1998) response surfaces for the limiting distribution of the trace with m common
# trends. Its mean and its variance are these coefficients times
# m**2, m, 1, [m = 1], [m = 2] and sqrt(m).
_MEAN = {
    "none": (2, -1.00, 0.07, 0.07, 0, 0),
    "restricted_constant": (2, 2.01, 0, 0.06, 0.05, 0),
    "constant": (2, 1.05, -1.55, -0.50, -0.23, 0),
    "restricted_trend": (2, 4.05, 0.50, -0.23, -0.07, 0),
    "trend": (2, 2.85, -5.10, -0.10, -0.06, 1.35),
}
_VARIANCE = {
    "none": (3, -0.33, -0.55, 0, 0, 0),
    "restricted_constant": (3, 3.60, 0.75, -0.40, -0.30, 0),
    "constant": (3, 1.80, 0, -2.80, -1.10, 0),
    "restricted_trend": (3, 5.70, 3.20, -1.30, -0.50, 0),
    "trend": (3, 4.00, 0.80, -5.80, -2.66, 0),
}


@dataclass(frozen=True, repr=False, eq=False)
class RankTest(Result):
    """The trace test of each hypothesis "the rank is at most r".

    Attributes
    ----------
    table
        A row for each r: the trace, its critical values at 90%, 95% and 99%, and its p-value.
    nobs
        The number of dates in the regressions.
    calibration
        Where the critical values and p-values come from.
    """

    table: pd.DataFrame
    nobs: int
    calibration: Calibration = "asymptotic"
    _doubts: tuple[Doubt, ...] = ()

    @property
    def stat(self) -> pd.Series:
        """The trace statistic for each r."""
        return self.table["trace"]

    @property
    def pvalue(self) -> pd.Series:
        """The p-value for each r."""
        return self.table["p-value"]

    @property
    def rank(self) -> int:
        """The first rank that is not rejected at 5%."""
        return int(np.r_[self.pvalue > 0.05, True].argmax())

    def summary(self) -> Summary:
        return Summary(
            "Johansen's trace test",
            {"Observations": self.nobs, "Calibration": self.calibration, "Rank at 5%": self.rank},
            {"The null hypothesis is that the rank is at most r": self.table},
            warnings=self.flags(),
        )


def rank_test(
    data: ArrayLike,
    diff_lags: int = 2,
    deterministic: Deterministic = "constant",
    exog: ArrayLike | None = None,
    calibration: Calibration = "asymptotic",
    *,
    seasons: int = 0,
    replications: int = 999,
    seed: Seed = 0,
    n_jobs: int | None = None,
) -> RankTest:
    r"""Test how many cointegrating relations there are.

    Parameters
    ----------
    data
        The levels, a column each.
    diff_lags
        The number of lagged differences.
    deterministic
        The constant and the trend. A restricted term enters the relations only. The critical
        values depend on this choice.
    exog
        Dummies, matched by date.
    calibration
        ``"asymptotic"`` takes the trace's distribution from large samples. It rejects too often
        when the sample is short for the model, and does not apply with a step dummy; ``flags()``
        says when. ``"bootstrap"`` simulates the distribution from the model fitted at each rank.
    seasons
        As in :class:`CommonTrends`.
    replications, seed, n_jobs
        For the bootstrap: how many samples at each rank, from which seed, on how many workers.

    Returns
    -------
    RankTest
        Its ``rank`` is the first that is not rejected at 5%.

    See Also
    --------
    CommonTrends : The model at a chosen rank.

    Notes
    -----
    With :math:`\lambda_1 \ge \dots \ge \lambda_n` the squared canonical correlations of the changes
    and the lagged levels, net of the other regressors, the trace for "at most r" is

    .. math:: -T \sum_{i > r} \log(1 - \lambda_i).

    Its limiting distribution is approximated by the gamma with the same mean and variance. The
    bootstrap takes every coefficient from the fit at rank r, and resamples its residuals.

    References
    ----------
    Johansen (1991), *Econometrica* 59, 1551-1580.

    Doornik (1998), *Journal of Economic Surveys* 12, 573-593. Its coefficients are as gretl
    tabulates them.

    Cavaliere, Rahbek and Taylor (2012), as the R package VARtests describes their bootstrap.

    Examples
    --------
    >>> data = pd.DataFrame({"ipca": bi.load("ipca"), "selic": bi.load("selic")})["2000":"2019"]
    >>> bi.rank_test(data).rank
    1
    """
    check_choice(calibration, "calibration", get_args(Calibration))
    system = System.of(data, diff_lags, deterministic, exog, seasons)
    concentrated = Concentrated.of(system)
    (trace,) = concentrated.traces()
    if calibration == "asymptotic":
        critical, pvalue, doubts = _asymptotic(trace, system)
    else:
        runs = {"replications": replications, "seed": seed, "n_jobs": n_jobs}
        critical, pvalue, doubts = _bootstrapped(trace, system, concentrated, runs)
    columns = {f"{level}%": values for level, values in zip(_LEVELS, critical, strict=True)}
    table = pd.DataFrame({"trace": trace, **columns, "p-value": pvalue})
    return RankTest(table.rename_axis("r"), system.nobs, calibration, (*doubts, *system.doubts))


def _asymptotic(trace: Floats, system: System) -> tuple[Floats, Floats, list[Doubt]]:
    """The critical values by level and rank, the p-values, and the reasons to doubt them."""
    n = len(trace)
    shape, scale = _limiting_gamma(np.arange(n, 0, -1), system.case)
    critical = np.array([scale * gammainccinv(shape, 1 - level / 100) for level in _LEVELS])
    # In a short sample the trace is too large by roughly T / (T - the coefficients on the lags).
    shrinkage = 1 - n * (system.lags + 1) / system.nobs
    size = gammaincc(shape[0], shrinkage * critical[1, 0] / scale[0])
    steps = trending(system.dummies, has_constant="constant" in CASES[system.case][1])
    short = say_later(
        "{dates} dates are few for {variables} variables and {lags} lagged differences: the 5% "
        'test may reject a true rank {size:.0%} of the time. Use calibration="bootstrap".',
        dates=system.nobs,
        variables=n,
        lags=system.lags,
        size=size,
    )
    stepped = say_later(
        "The critical values do not allow for a step or trend in exog, such as {steps!s}. "
        'Use calibration="bootstrap".',
        steps=", ".join(map(repr, steps)),
    )
    doubts = {short: size > 0.1, stepped: steps}
    return critical, gammaincc(shape, trace / scale), raised(doubts)


def _bootstrapped(
    trace: Floats, system: System, concentrated: Concentrated, runs: dict
) -> tuple[Floats, Floats, list[Doubt]]:
    """The same, from series rebuilt under each rank."""
    draws, explosive = [], []
    for rank in range(len(trace)):
        fit = concentrated.estimate(rank, np.eye(len(system.beta_rows))).only()
        if largest_root(fit) >= 1:
            explosive.append(str(rank))
        task = partial(_rebuilt_traces, Resampler.of(fit, system), rank)
        with refusing_singular(
            f"Series rebuilt at rank {rank} could not be tested, as when the model is explosive. "
            "Use fewer lags, or the asymptotic calibration."
        ):
            draws.append(np.concatenate(list(replicate(task, block=100, **runs))))
    null = np.array(draws).T
    pvalue = (1 + (null >= trace).sum(axis=0)) / (1 + len(null))
    doubt = say_later(
        "The model is explosive at rank {ranks}, so its bootstrap is not valid.",
        ranks=", ".join(explosive),
    )
    doubts = [*too_few(len(null)), *raised({doubt: explosive})]
    return np.percentile(null, _LEVELS, axis=0), pvalue, doubts


def _rebuilt_traces(
    resampler: Resampler, rank: int, rng: np.random.Generator, count: int
) -> Floats:
    return resampler.draw(rng, count).traces()[:, rank]


def _limiting_gamma(trends: np.ndarray, case: Deterministic) -> tuple[Floats, Floats]:
    """The shape and the scale of the gamma, for each number of common trends."""
    surface = np.array([trends**2, trends, trends**0, trends == 1, trends == 2, trends**0.5])
    mean, variance = np.array(_MEAN[case]) @ surface, np.array(_VARIANCE[case]) @ surface
    return mean**2 / variance, variance / mean
