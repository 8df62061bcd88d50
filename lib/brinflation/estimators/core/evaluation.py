"""Judging a measure of core inflation, and its forecasts."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtr

from brinflation.errors import InputError, check_integer
from brinflation.estimators.inputs import (
    NOISE,
    Floats,
    check_length,
    check_varies,
    dependent_columns,
    lag_matrix,
    only_column,
    paired,
    standardised,
)
from brinflation.estimators.results import Summary
from brinflation.language import say, term

from .unit_root import adf, choose_lags


class _Flags(pd.Flags):
    """What pandas keeps under ``flags``, which can also be called, as on our other results."""

    doubts: list[str]

    def __call__(self) -> list[str]:
        return self.doubts


class SeriesOfTests(pd.Series):
    """A pandas Series that also answers as every other test does.

    Attributes
    ----------
    stat, pvalue
        The statistic and its p-value, or a Series of each where there are several tests.
    nobs
        The number of dates.
    """

    _metadata: ClassVar[list[str]] = ["_name", "stat", "pvalue", "nobs", "title", "names"]

    @classmethod
    def _of(
        cls, values: Mapping, title: str, stat: Any, pvalue: Any, nobs: int, names: Any = ()
    ) -> "SeriesOfTests":
        result = cls(values)
        result.names = tuple(names)
        result.title, result.stat, result.pvalue, result.nobs = title, stat, pvalue, nobs
        return result

    @property
    def flags(self) -> _Flags:
        """Call it for the reasons not to take the tests as they are, a list of sentences."""
        flags = _Flags(self, allows_duplicate_labels=super().flags.allows_duplicate_labels)
        names = getattr(self, "names", ())
        lost = ", ".join(term(test, names) for test in self.index[pd.isna(self.to_numpy())])
        doubt = say("Collinear regressors leave no test of: {tests!s}.", tests=lost)
        flags.doubts = [doubt] if lost else []
        self._flags = flags
        return flags

    def summary(self) -> Summary:
        """The tests laid out for reading.

        Returns
        -------
        Summary
        """
        labels = self.stat.index if isinstance(self.stat, pd.Series) else ["test"]
        table = pd.DataFrame({"statistic": self.stat, "p-value": self.pvalue}, labels)
        facts, tables = {"Observations": self.nobs}, {"Results": table}
        return Summary(self.title, facts, tables, warnings=self.flags(), names=self.names)


def core_conditions(inflation: ArrayLike, core: ArrayLike, max_lags: int = 4) -> SeriesOfTests:
    r"""Test Marques, Neves and Sarmento's three conditions for a measure of core inflation.

    Parameters
    ----------
    inflation, core
        The two series, matched by date.
    max_lags
        The most lags that Schwarz's criterion may choose for the last three tests.

    Returns
    -------
    SeriesOfTests
        Five p-values. A good core has small ones for ``unit root`` (its gap to inflation is
        stationary) and ``no attraction`` (inflation moves toward it). It has large ones for ``zero
        mean``, ``weak exogeneity`` and ``strong exogeneity`` (it does not move toward inflation,
        or after it). A test is NaN if its regression is collinear, as it is for a core that only
        smooths inflation exponentially.

    Notes
    -----
    With the gap :math:`z_t = \pi_t - \pi_t^*`, the first two tests come from a Dickey-Fuller
    regression for :math:`z_t`. The next two regress :math:`\Delta\pi_t` and :math:`\Delta\pi_t^*`
    on :math:`z_{t-1}` and on lags of both changes. The last drops :math:`z_{t-1}` from the core's
    equation and tests the lags of :math:`\Delta\pi_t`. Every regression has a constant.

    References
    ----------
    Marques, Neves and Sarmento (2003), *Economic Modelling* 20, 765-775.

    Trompieri, Castelar and Linhares, "Núcleo da inflação", equations (20) and (21).
    """
    from statsmodels.api import OLS

    both, most = (
        _side_by_side(inflation=inflation, core=core),
        check_integer(max_lags, "max_lags", 1),
    )
    check_length(len(both), 4 * most + 12, "The common sample", f"{most} lags", "a lower max_lags")
    both["inflation - core"] = both["inflation"] - both["core"]
    check_varies(both, "The common sample")
    # The gap's origin is one of the things tested, but the common unit is not.
    values = both.to_numpy() / both["inflation"].std()
    gap, changes = values[:, 2], np.diff(values[:, :2], axis=0)
    inflation_changes, core_changes = changes.T
    constant = np.ones((len(changes), 1))
    with_gap = np.column_stack([constant, gap[:-1]])

    def test(target: Floats, terms: Floats, lagged: Floats, lags: int, tested: Any) -> tuple:
        """The t test of one coefficient, or the F test of a slice of them."""
        regressors = np.hstack([terms[lags:], lag_matrix(lagged, lags)])
        if dependent_columns(np.column_stack([regressors, target[lags:]])).any():
            return np.nan, np.nan
        fit = OLS(target[lags:], standardised(regressors, centre=False)).fit()
        if isinstance(tested, int):
            return fit.tvalues[tested], fit.pvalues[tested]
        joint = fit.f_test(np.eye(regressors.shape[1])[tested])
        return float(joint.fvalue), float(joint.pvalue)

    inflation_lags, core_lags = (
        choose_lags(target, with_gap, changes, most, "sic", least=1) for target in changes.T
    )
    unit_root = adf(gap, trend=False, criterion="sic")
    # After the constant comes the gap; or, without it, inflation's lags and the core's in turn.
    the_constant, the_gap, lags_of_inflation = 0, 1, slice(1, None, 2)
    tests = pd.DataFrame(
        {
            "unit root": (unit_root.stat, unit_root.pvalue),
            "zero mean": test(np.diff(gap), with_gap, np.diff(gap), unit_root.lags, the_constant),
            "no attraction": test(inflation_changes, with_gap, changes, inflation_lags, the_gap),
            "weak exogeneity": test(core_changes, with_gap, changes, core_lags, the_gap),
            "strong exogeneity": test(
                core_changes, constant, changes, core_lags, lags_of_inflation
            ),
        },
        ["statistic", "p-value"],
    )
    stat, pvalue = tests.loc["statistic"], tests.loc["p-value"]
    return SeriesOfTests._of(dict(pvalue), "Conditions for a core", stat, pvalue, len(both))


def forecast_errors(actual: ArrayLike, forecast: ArrayLike) -> pd.Series:
    r"""Four measures of a forecast's errors.

    Parameters
    ----------
    actual, forecast
        Matched by date. An array is matched by position, and must be as long as the other.

    Returns
    -------
    pandas.Series
        The root mean squared error ``RMSE``, the mean absolute error ``MAE``, the mean absolute
        percentage error ``MAPE`` (NaN if an actual value is zero), and ``Theil``.

    Notes
    -----
    Theil's inequality coefficient runs from 0 to 1. For actual values a and forecasts f it is

    .. math:: \text{RMSE} \Big/ \Bigl(\sqrt{\overline{a^2}} + \sqrt{\overline{f^2}}\Bigr).

    References
    ----------
    Trompieri, Castelar and Linhares, "Núcleo da inflação", Table 6.

    Examples
    --------
    >>> from brinflation.estimators.core import forecast_errors
    >>> forecast_errors([2, 2], [1, 1]).round(2).tolist()
    [1.0, 1.0, 50.0, 0.33]
    """
    values = _side_by_side(actual=actual, forecast=forecast).to_numpy()
    errors, truth = np.abs(values[:, 0] - values[:, 1]), np.abs(values[:, 0])
    rmse = np.sqrt(np.mean(errors**2))
    percent = 100 * np.mean(errors / truth) if truth.all() else np.nan
    theil = rmse / np.sqrt(np.mean(values**2, axis=0)).sum() if rmse else 0.0
    return pd.Series({"RMSE": rmse, "MAE": errors.mean(), "MAPE": percent, "Theil": theil})


def diebold_mariano(errors: ArrayLike, rival: ArrayLike, horizon: int = 1) -> SeriesOfTests:
    """Test whether two forecasts have the same mean squared error.

    Parameters
    ----------
    errors, rival
        The two forecasts' errors, matched by date.
    horizon
        How many periods ahead they were made.

    Returns
    -------
    SeriesOfTests
        The ``statistic`` and its two-sided ``p-value``. A negative statistic favours ``errors``.

    Notes
    -----
    The statistic is the mean difference of the squared errors over its standard error. That allows
    for overlapping forecasts with Bartlett weights on 2 (``horizon`` - 1) lags. The statistic is
    referred to Student's t.

    References
    ----------
    Diebold and Mariano (1995), *Journal of Business and Economic Statistics* 13, 253-263.
    """
    from statsmodels.api import OLS

    both = _side_by_side(errors=errors, rival=rival).to_numpy()
    lags = 2 * (check_integer(horizon, "horizon", 1) - 1)
    check_length(len(both), lags + 3, "The common sample", "this test", "a shorter horizon")
    squares = (both / (np.abs(both).max() or 1.0)) ** 2
    extra_loss = squares[:, 0] - squares[:, 1]
    if np.ptp(extra_loss) <= NOISE:
        raise InputError("The two losses differ by a constant, so there is nothing to test.")
    bartlett = {"maxlags": lags, "use_correction": True}
    mean = OLS(extra_loss, np.ones(len(both))).fit(cov_type="HAC", cov_kwds=bartlett)
    stat = float(mean.tvalues[0])
    pvalue = float(2 * stdtr(len(both) - 1, -abs(stat)))
    values = {"statistic": stat, "p-value": pvalue}
    return SeriesOfTests._of(values, "Diebold-Mariano test", stat, pvalue, len(both))


def _side_by_side(**series: ArrayLike) -> pd.DataFrame:
    return pd.DataFrame({name: only_column(frame, name) for name, frame in paired(series).items()})
