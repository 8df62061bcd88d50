"""The estimates of an AR(r, s) in the data's units, and their covariance from the Hessian."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from brinflation.estimators.inputs import Floats

from .kernels import COEFS, CONSTANT, DF, SCALE, loglike
from .refine import Extra


@dataclass(frozen=True)
class Peak:
    """The maximum ``theta`` of the likelihood for the series (y - ``centre``) / ``unit``."""

    theta: Floats
    blocks: Floats
    lags: int
    centre: float
    unit: float
    intercept: bool
    df_on_bound: bool
    extra: Extra | None

    def params(self) -> pd.Series:
        values, _ = _in_units(self.theta, self.lags, self.centre, self.unit)
        return pd.Series(values, self._labels)[self._shown]

    def cov(self) -> pd.DataFrame:
        """The inverse of minus the Hessian, as in Bedim and Lima's (3.18).

        It is NaN for degrees of freedom on their bound, and all NaN if the maximum is flat in some
        direction.
        """
        _, jacobian = _in_units(self.theta, self.lags, self.centre, self.unit)
        estimated = self._shown.copy()
        estimated[DF] = not self.df_on_bound
        among_estimated = np.ix_(estimated, estimated)
        information = -_hessian(self.theta, self.blocks, self.lags, self.extra)[among_estimated]
        cov = np.full(jacobian.shape, np.nan)
        if np.isfinite(information).all() and np.linalg.eigvalsh(information).min() > 0:
            to_units = jacobian[among_estimated]
            cov[among_estimated] = to_units @ np.linalg.solve(information, to_units.T)
        return pd.DataFrame(cov, self._labels, self._labels).loc[self._shown, self._shown]

    @property
    def _labels(self) -> list[str]:
        leads = range(1, len(self.theta[COEFS]) - self.lags + 1)
        names = [f"lag {i}" for i in range(1, self.lags + 1)] + [f"lead {i}" for i in leads]
        return [*names, "intercept", "scale", "df"]

    @property
    def _shown(self) -> np.ndarray:
        return np.array([self.intercept or label != "intercept" for label in self._labels])


def _hessian(theta: Floats, blocks: Floats, lags: int, extra: Extra | None) -> Floats:
    """By central differences of the exact gradient, and second differences of any added terms."""
    from statsmodels.tools.numdiff import approx_fprime, approx_hess1

    def gradient(point: Floats) -> Floats:
        loglike(point, blocks, lags, slopes := np.empty(len(point)))
        return slopes

    # Each step is small beside the distance over which its parameter changes the likelihood.
    typical = np.ones(len(theta))
    typical[[CONSTANT, SCALE, DF]] = theta[SCALE], theta[SCALE], theta[DF]
    hessian = approx_fprime(theta, gradient, epsilon=2e-5 * typical, centered=True)
    if extra is not None:
        hessian += approx_hess1(theta, extra, epsilon=2e-5 * typical)
    return (hessian + hessian.T) / 2


def _in_units(theta: Floats, lags: int, centre: float, unit: float) -> tuple[Floats, Floats]:
    """The parameters for y itself, and their derivatives in ``theta``.

    The scale is multiplied by the unit. The intercept is unit * constant + centre * a * b, where
    a and b are the lag and lead polynomials at 1.
    """
    lag_places, lead_places = slice(lags), slice(lags, CONSTANT)
    lags_at_one, leads_at_one = 1 - theta[lag_places].sum(), 1 - theta[lead_places].sum()
    values, jacobian = theta.copy(), np.eye(len(theta))
    values[SCALE] = unit * theta[SCALE]
    values[CONSTANT] = unit * theta[CONSTANT] + centre * lags_at_one * leads_at_one
    jacobian[SCALE, SCALE] = jacobian[CONSTANT, CONSTANT] = unit
    jacobian[CONSTANT, lag_places] = -centre * leads_at_one
    jacobian[CONSTANT, lead_places] = -centre * lags_at_one
    return values, jacobian
