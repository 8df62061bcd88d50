"""Unit-root tests."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from brinflation.errors import InputError, check_choice, check_integer
from brinflation.estimators.inputs import (
    Floats,
    as_series,
    check_length,
    dependent_columns,
    lag_matrix,
    locate,
    standardised,
)
from brinflation.estimators.replications import Doubt, Seed, replicate, too_few
from brinflation.estimators.results import Result, Summary
from brinflation.language import say

from . import outlier

LagCriterion = Literal["hq", "sic"]
# As arch and statsmodels spell them: no term, a constant, a constant and a trend, and its square.
Terms = Literal["n", "c", "ct", "ctt"]
_TERM_COUNTS: dict[Terms, int] = {"n": 0, "c": 1, "ct": 2, "ctt": 3}
_SPELLED: dict[bool, Terms] = {True: "ct", False: "c"}


@dataclass(frozen=True, repr=False, eq=False)
class UnitRootTest(Result):
    """A test whose null hypothesis is a unit root. A low statistic rejects it.

    Attributes
    ----------
    stat, pvalue, critical_value
        The statistic, its p-value and its 5% critical value.
    lags, nobs
        The lagged differences in the test's regression, and its number of dates.
    """

    name: str
    stat: float
    pvalue: float
    critical_value: float
    lags: int
    nobs: int = 0
    _doubts: tuple[Doubt, ...] = ()

    def summary(self) -> Summary:
        facts = {
            "Statistic": self.stat,
            "p-value": self.pvalue,
            "5% critical value": self.critical_value,
            "Lags": self.lags,
            "Observations": self.nobs,
        }
        notes = [say("The null hypothesis is a unit root.")]
        return Summary(self.name, facts, notes=notes, warnings=self.flags())


def adf(
    y: ArrayLike,
    *,
    trend: bool | Terms = True,
    lags: int | None = None,
    criterion: LagCriterion = "hq",
) -> UnitRootTest:
    r"""The augmented Dickey-Fuller test, computed by the arch package.

    Parameters
    ----------
    y
        The series.
    trend
        True or ``"ct"`` for a constant and a trend, False or ``"c"`` for a constant alone, ``"n"``
        for neither, and ``"ctt"`` for a quadratic trend.
    lags
        The lagged differences. By default they are chosen, up to 12 (T / 100) ** 0.25.
    criterion
        What chooses them: Hannan-Quinn or Schwarz.

    Returns
    -------
    UnitRootTest

    Notes
    -----
    The statistic is the t ratio of :math:`\rho` in

    .. math::

        \Delta y_t = \mu + \delta t + \rho y_{t-1} + \sum_i a_i \Delta y_{t-i} + \varepsilon_t.

    References
    ----------
    Hamilton (1994), *Time Series Analysis*, chapter 17.

    Examples
    --------
    >>> from brinflation.estimators.core import adf
    >>> adf(bi.load("ipca")["2000":"2019"], trend="c").pvalue < 0.01
    True
    """
    from arch.unitroot import ADF

    terms = _terms(trend, get_args(Terms))
    values, lags = _prepared(as_series(y, "y").to_numpy(), terms, lags, criterion)
    test = ADF(values, lags=lags, trend=terms)
    return UnitRootTest(
        name="Augmented Dickey-Fuller test",
        stat=float(test.stat),
        pvalue=float(test.pvalue),
        critical_value=float(test.critical_values["5%"]),
        lags=lags,
        nobs=len(values) - lags - 1,
    )


def unit_root_with_impulse(
    y: ArrayLike,
    date: Any,
    *,
    trend: bool | Literal["c", "ct"] = True,
    lags: int | None = None,
    replications: int = 999,
    seed: Seed = 0,
    n_jobs: int | None = None,
) -> UnitRootTest:
    r"""The unit-root test of Lanne, Lütkepohl and Saikkonen, allowing for one outlier.

    Parameters
    ----------
    y
        The series.
    date
        The date of the outlier.
    trend
        True or ``"ct"`` for a constant and a trend, False or ``"c"`` for a constant alone.
    lags
        The lagged differences. By default they are chosen as in :func:`adf`.
    replications, seed, n_jobs
        The p-value and the critical value are simulated from random walks as long as ``y``: how
        many, from which seed, on how many workers.

    Returns
    -------
    UnitRootTest

    Notes
    -----
    The model is :math:`y_t = \mu + \delta t + \gamma f_t + x_t`, where :math:`f_t` is 1 at the
    outlier and :math:`a(L)(1 - \rho L) x_t` is white noise. The deterministic terms are estimated
    by exact maximum likelihood under :math:`\rho = 1` and removed, before a Dickey-Fuller
    regression. The statistic is that of the program JMulTi.

    References
    ----------
    Lanne, Lütkepohl and Saikkonen (2002), *Journal of Time Series Analysis* 23, 667-685.

    Trompieri, Castelar and Linhares, "Núcleo da inflação", section 3.1.
    """
    series, terms = as_series(y, "y"), _terms(trend, ("c", "ct"))
    values, lags = _prepared(series.to_numpy(), terms, lags, "hq")
    impulse = np.zeros(len(values))
    impulse[locate(series.index, date, "date")] = 1
    removed = np.column_stack([impulse, _powers_of_time(len(values), terms)])
    stat = outlier.statistic(values, removed, lags)
    draws = replicate(partial(_under_null, removed, lags), replications, seed=seed, n_jobs=n_jobs)
    null = np.concatenate(list(draws))
    return UnitRootTest(
        name="Lanne-Lütkepohl-Saikkonen test",
        stat=stat,
        pvalue=float((1 + (null <= stat).sum()) / (1 + replications)),
        critical_value=float(np.quantile(null, 0.05)),
        lags=lags,
        nobs=len(values) - lags - 2,
        _doubts=too_few(replications),
    )


def choose_lags(
    target: Floats,
    fixed: Floats,
    changes: Floats,
    most: int,
    criterion: LagCriterion,
    least: int = 0,
) -> int:
    """How many lags of ``changes`` to add to a regression on ``fixed``, all on one sample."""
    nobs, all_lags = len(target) - most, lag_matrix(changes, most)
    columns_a_lag = changes.reshape(len(changes), -1).shape[1]
    penalty = 2 * np.log(np.log(nobs)) if criterion == "hq" else np.log(nobs)

    def information_criterion(lags: int) -> float:
        regressors = np.hstack([fixed[most:], all_lags[:, : lags * columns_a_lag]])
        errors = (
            target[most:] - regressors @ np.linalg.lstsq(regressors, target[most:], rcond=None)[0]
        )
        return nobs * np.log(errors @ errors + 1e-300) + penalty * regressors.shape[1]

    return min(range(least, most + 1), key=information_criterion)


def _terms(trend: Any, allowed: tuple[Terms, ...]) -> Terms:
    check_choice(trend, "trend", (True, False, *allowed))
    return _SPELLED.get(trend, trend)


def _powers_of_time(size: int, terms: Terms) -> Floats:
    return np.vander(np.linspace(-1, 1, size), _TERM_COUNTS[terms], increasing=True)


def _prepared(
    y: Floats, terms: Terms, lags: int | None, criterion: LagCriterion
) -> tuple[Floats, int]:
    """The standardised series and its lags, once the test's regression is known to have errors."""
    check_choice(criterion, "criterion", get_args(LagCriterion))
    least_lags = 0 if lags is None else check_integer(lags, "lags")
    check_length(len(y), 2 * least_lags + 12, "y", "a unit-root test", "fewer lags")
    values = standardised(y, centre=terms != "n")
    changes = np.diff(values)
    fixed = np.column_stack([values[:-1], _powers_of_time(len(changes), terms)])
    if lags is None:
        most = min(int(12 * (len(y) / 100) ** 0.25), (len(y) - 12) // 3)
        lags = choose_lags(changes, fixed, changes, most, criterion)
    regression = np.column_stack([fixed[lags:], lag_matrix(changes, lags), changes[lags:]])
    if dependent_columns(regression, np.ones(regression.shape[1])).any():
        raise InputError(
            "y follows an exact rule, such as a straight line or a repeating pattern, so it has no "
            "shocks to test. Check it for interpolated or repeated values, or use fewer lags."
        )
    return values, int(lags)


def _under_null(removed: Floats, lags: int, rng: np.random.Generator, count: int) -> Floats:
    walks = rng.standard_normal((count, len(removed))).cumsum(axis=1)
    return np.array([outlier.statistic(walk, removed, lags) for walk in walks])
