"""Campbell and Mankiw's measure of persistence, from a fitted ARIMA model."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brinflation.errors import check_integer, refusing_singular
from brinflation.estimators.inputs import as_series, check_length
from brinflation.estimators.results import Estimates, Summary, raised
from brinflation.language import say

from .ratios import checked_levels


@dataclass(frozen=True, repr=False, eq=False)
class LongRunResponse(Estimates):
    """The long-run effect of a unit shock in an ARIMA(p, 1, q) model.

    Attributes
    ----------
    a1, se
        A(1) = theta(1) / phi(1), and its delta-method standard error.
    variance_ratio
        The limit of the variance ratio that the model implies: A(1) squared, times the variance
        of the shocks over that of the changes.
    ar_coefs, ma_coefs
        The fitted coefficients.
    params, bse
        A(1), the drift and those coefficients by name, and their standard errors.
    resid, llf, nobs
        The one-step errors, the exact Gaussian log-likelihood of the changes, and their number.
    converged, on_boundary
        Whether the optimiser converged, and whether a root lies within 1% of the unit circle.
    """

    a1: float
    se: float
    variance_ratio: float
    ar_coefs: np.ndarray
    ma_coefs: np.ndarray
    nobs: int
    converged: bool
    on_boundary: bool
    params: pd.Series
    bse: pd.Series
    resid: pd.Series
    llf: float

    def flags(self) -> list[str]:
        unsettled = say("The optimiser did not converge. Try lower orders.")
        unit_root = say(
            "A root is on the unit circle, as when a stationary series is differenced, "
            "so the standard error does not apply."
        )
        return raised({unsettled: not self.converged, unit_root: self.on_boundary})

    def summary(self) -> Summary:
        return Summary(
            f"Long-run response in an ARIMA({len(self.ar_coefs)},1,{len(self.ma_coefs)})",
            {
                "Changes": self.nobs,
                "Log-likelihood": self.llf,
                "Implied variance ratio": self.variance_ratio,
            },
            {"Estimates": self._estimates_table()},
            warnings=self.flags(),
        )


def campbell_mankiw(y: ArrayLike, ar: int = 1, ma: int = 1) -> LongRunResponse:
    r"""How far a unit shock moves the long-run forecast of ``y``, in an ARIMA with drift.

    Parameters
    ----------
    y
        The series itself, not differenced.
    ar, ma
        The autoregressive and moving-average orders.

    Returns
    -------
    LongRunResponse

    Notes
    -----
    In :math:`\phi(L)(\Delta y_t - \mu) = \theta(L)\varepsilon_t`, a unit shock moves the level by
    :math:`A(1) = \theta(1) / \phi(1)` in the end. The model is fitted by statsmodels.

    References
    ----------
    Campbell and Mankiw (1987), *Quarterly Journal of Economics* 102, 857-880.

    Examples
    --------
    >>> round(bi.campbell_mankiw(bi.load("igp_di")[:"1985"], ar=0, ma=1).a1, 2)
    0.36
    """
    # statsmodels takes a second to import, which variance_ratios should not pay.
    from statsmodels.tsa.arima.model import ARIMA
    from statsmodels.tsa.arima_process import arma_acovf

    ar, ma = check_integer(ar, "ar"), check_integer(ma, "ma")
    series = as_series(y, "y")
    levels = checked_levels(series)
    check_length(len(levels), 3 * (ar + ma + 2), "y", f"an ARIMA({ar},1,{ma})", "lower orders")
    changes = np.diff(levels)
    centre, unit = changes.mean(), changes.std()
    singular = f"An ARIMA({ar},1,{ma}) fits y exactly, or on the unit circle. Try lower orders."
    with warnings.catch_warnings(), refusing_singular(singular):
        # Notices about starting values are of no use here, and convergence is in the result.
        warnings.simplefilter("ignore")
        model = ARIMA((changes - centre) / unit, order=(ar, 0, ma), trend="c")
        fit = model.fit(method_kwargs={"maxiter": 500}, cov_type="approx")
        phi, theta = np.r_[1, -fit.arparams], np.r_[1, fit.maparams]
        variance_of_changes = arma_acovf(phi, theta, nobs=1)[0]
        roots = np.r_[fit.arroots, fit.maroots]
    a1 = theta.sum() / phi.sum()

    # statsmodels' parameters are drift, AR, MA and variance. We report A(1) and all but the last.
    slopes_of_a1 = np.r_[0, np.full(ar, a1), np.ones(ma), 0] / phi.sum()
    jacobian = np.vstack([slopes_of_a1, np.diag([unit, *[1] * (ar + ma), 0])[:-1]])
    variances = np.diag(jacobian @ fit.cov_params() @ jacobian.T)
    names = [
        "A(1)",
        "drift",
        *(f"AR {i + 1}" for i in range(ar)),
        *(f"MA {i + 1}" for i in range(ma)),
    ]
    bse = pd.Series(np.sqrt(np.where(variances >= 0, variances, np.nan)), names)
    return LongRunResponse(
        a1=float(a1),
        se=float(bse["A(1)"]),
        variance_ratio=float(a1**2 / variance_of_changes),
        ar_coefs=fit.arparams,
        ma_coefs=fit.maparams,
        nobs=len(changes),
        converged=bool(fit.mle_retvals["converged"]),
        on_boundary=bool((np.abs(roots) < 1.01).any()),
        params=pd.Series([a1, centre + unit * fit.params[0], *fit.params[1:-1]], names),
        bse=bse,
        resid=pd.Series(unit * fit.resid, series.index[1:], name="resid"),
        llf=float(fit.llf - len(changes) * np.log(unit)),
    )
