"""Kleibergen's split of the Anderson-Rubin statistic, into the parameters' part and the model's."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brinflation.errors import InputError
from brinflation.estimators.inputs import Floats, check_independent
from brinflation.estimators.replications import Doubt, Seed
from brinflation.estimators.results import Summary
from brinflation.language import say

from .anderson_rubin import AndersonRubinTest, chi_squared, prepare
from .calibration import Calibrated, Calibration, Null, cannot_reject
from .moments import Moments


@dataclass(frozen=True, repr=False, eq=False)
class KleibergenResult(Calibrated):
    """Two nearly independent tests, whose statistics add up to Anderson and Rubin's Wald statistic.

    Attributes
    ----------
    stat, pvalue, df
        Each has the entries ``"K"``, which tests the parameters' values, and ``"J"``, which tests
        the spare instruments at those values. With none to spare, J's p-value is NaN.
    """

    stat: pd.Series
    pvalue: pd.Series
    df: pd.Series
    nobs: int
    calibration: Calibration
    autocorrelation: float
    null: Null
    _doubts: tuple[Doubt, ...] = ()

    title: ClassVar = "Kleibergen's K and J tests"

    def summary(self) -> Summary:
        table = pd.DataFrame({"statistic": self.stat, "df": self.df, "p-value": self.pvalue})
        return Summary(
            self.title,
            {"Calibration": self.calibration, "Observations": self.nobs},
            {"Tests": table},
            [say("K asks whether other parameters would fit better, and J whether any would fit.")],
            self.flags(),
        )


def kleibergen(
    u: ArrayLike,
    regressors: ArrayLike,
    instruments: ArrayLike,
    hac_lags: int | None = 4,
    calibration: Calibration = "asymptotic",
    *,
    controls: ArrayLike | None = None,
    replications: int = 1_999,
    seed: Seed = 0,
    n_jobs: int | None = None,
) -> KleibergenResult:
    r"""Test some parameters apart from the model's fit, however weak the instruments.

    Parameters
    ----------
    u
        A model's residual at the hypothesised parameters.
    regressors
        A column for each parameter: the residual's derivative in it, up to sign. In a linear model
        these are the regressors whose coefficients are tested.
    instruments, hac_lags, calibration, controls, replications, seed, n_jobs
        As in :func:`anderson_rubin`. The simulations hold D, below, fixed.

    Returns
    -------
    KleibergenResult

    See Also
    --------
    anderson_rubin : The two tests in one.

    Notes
    -----
    Let :math:`g = Z'u`, with covariance :math:`S`. Let :math:`D` be :math:`Z'X` less its regression
    on :math:`g`, so that the two are independent in large samples. Then

    .. math:: K = g'S^{-1}D\,(D'S^{-1}D)^{-1}D'S^{-1}g, \qquad J = g'S^{-1}g - K.

    With p parameters and k instruments they are chi-squared, with p and k - p degrees of freedom.
    K is zero wherever the Anderson-Rubin statistic is flat, at its highest point as at its lowest.
    So do not accept a value on K alone if J rejects it far more strongly than it does the estimate.

    References
    ----------
    Kleibergen (2005), *Econometrica* 73, 1103-1123.

    Examples
    --------
    >>> from brinflation.estimators.phillips import kleibergen
    >>> y = bi.load("ipca")["2000":"2019"]
    >>> z = pd.DataFrame({2: y.shift(2), 3: y.shift(3)})
    >>> test = kleibergen(y - 0.6 * y.shift(1), y.shift(1), z, controls=y * 0 + 1)
    >>> test.df.to_dict()
    {'K': 1, 'J': 1}
    """
    residual, test, inputs = prepare(u, instruments, hac_lags, controls, regressors=regressors)
    x = inputs["regressors"]
    check_independent(x, "regressors")
    series, unit = np.column_stack([residual, x]), np.eye(1 + x.shape[1])
    weights, slopes = unit[:1], unit[None, 1:]
    k, j, directions = k_statistics(test, series, weights, slopes)
    stats = {"K": k, "J": j}
    rho, nulls = test.autocorrelations(series, weights), split_nulls(test, directions[0])
    pvalues = {
        name: null.judge(stats[name], rho, calibration, replications, seed, n_jobs)[0].item()
        for name, null in nulls.items()
    }
    return KleibergenResult(
        stat=pd.Series({name: stat.item() for name, stat in stats.items()}),
        pvalue=pd.Series(pvalues).reindex(list(stats)),
        df=pd.Series({"K": x.shape[1], "J": test.basis.shape[1] - x.shape[1]}),
        nobs=len(series),
        calibration=calibration,
        autocorrelation=rho.item(),
        null=nulls["K"],
        _doubts=cannot_reject(calibration, replications),
    )


def k_statistics(
    test: AndersonRubinTest, series: Floats, weights: Floats, slopes: Floats
) -> tuple[Floats, Floats, Floats]:
    """K, J and D for each residual ``series @ weights[i]``. ``slopes[i]`` gives its derivatives."""
    parameters, count = slopes.shape[1], test.basis.shape[1]
    if count < parameters:
        raise InputError(
            f"{parameters} parameters need as many instruments, not {count}. Add some."
        )
    # This refuses a residual that the instruments fit exactly.
    test.statistics(series, weights)
    moments = test.regress(series)
    directions = moments.directions(weights, slopes)
    k = moments.along(weights, directions)
    return k, np.maximum(moments.wald(weights) - k, 0), directions


def split_nulls(test: AndersonRubinTest, directions: Floats) -> dict[str, Null]:
    """The distributions of K and, if there are spare instruments, of J, at one D."""
    count, parameters = directions.shape
    parts = {"K": (_k, parameters), "J": (_j, count - parameters)}
    return {
        name: Null(len(test.basis), test.regress, partial(statistic, directions), chi_squared(df))
        for name, (statistic, df) in parts.items()
        if df
    }


def _k(directions: Floats, moments: Moments, weights: Floats) -> Floats:
    return moments.along(weights, directions)


def _j(directions: Floats, moments: Moments, weights: Floats) -> Floats:
    return moments.wald(weights) - moments.along(weights, directions)
