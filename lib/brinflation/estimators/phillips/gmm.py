"""Conventional two-step GMM, with a check on the strength of the instruments."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import solve_triangular
from scipy.optimize import least_squares
from scipy.special import chdtrc

from brinflation.errors import InputError, check_integer, refusing_singular
from brinflation.estimators.inputs import (
    Floats,
    check_independent,
    check_varies,
    dependent_columns,
    distinct,
    flat,
    only_column,
    paired,
    qr_triangle,
)
from brinflation.estimators.results import Estimates, Summary, raised
from brinflation.language import say

from .anderson_rubin import AndersonRubinTest
from .first_stage import WEAK, first_stage
from .moments import SINGULAR_MOMENTS, bartlett_rows

_UNIDENTIFIED = (
    "The instruments say nothing about some combination of the parameters. Add instruments that "
    "predict each regressor, or drop a regressor."
)


@dataclass(frozen=True, repr=False, eq=False)
class GMMResult(Estimates):
    """GMM estimates, whose standard errors are right only if the instruments are strong.

    Attributes
    ----------
    params, bse, resid, nobs
        The estimates, their standard errors, the residuals and their number.
    j_stat, j_pvalue
        Hansen's test of the spare instruments. The p-value is NaN if there are none.
    first_stage
        The F statistic of the excluded instruments for each endogenous regressor, and Cragg and
        Donald's statistic for all together. Both assume independent errors; below 10 is weak.
    """

    params: pd.Series
    bse: pd.Series
    j_pvalue: float
    first_stage: pd.Series
    nobs: int
    j_stat: float
    resid: pd.Series
    converged: bool
    # The labels that the user chose.
    _names: tuple[Hashable, ...] = ()

    @property
    def intervals(self) -> pd.DataFrame:
        """The usual 95% intervals of :meth:`conf_int`."""
        return self.conf_int()

    def flags(self) -> list[str]:
        weak = say(
            "A first-stage statistic is below {least}: the instruments are weak.", least=WEAK
        )
        unsettled = say(
            "The search found no minimum inside its bounds, so the errors do not apply."
        )
        return raised({weak: (self.first_stage < WEAK).any(), unsettled: not self.converged})

    def summary(self) -> Summary:
        tables = {"Estimates": pd.concat([self._estimates_table(), self.intervals], axis=1)}
        tables |= {"First stage": self.first_stage.to_frame("F")} if len(self.first_stage) else {}
        facts = {"Observations": self.nobs, "p-value of Hansen's J": self.j_pvalue}
        return Summary("Two-step GMM", facts, tables, warnings=self.flags(), names=self._names)


def linear_gmm(
    y: ArrayLike,
    regressors: ArrayLike,
    instruments: ArrayLike,
    hac_lags: int = 4,
    *,
    intercept: bool = False,
) -> GMMResult:
    r"""Estimate a linear equation by two-step GMM.

    Parameters
    ----------
    y, regressors, instruments
        Matched by date, or by position if they are arrays. An exogenous regressor, such as a column
        of ones, must be among the instruments too.
    hac_lags
        Lags in the Bartlett (Newey-West) weights.
    intercept
        Add a constant to both the regressors and the instruments.

    Returns
    -------
    GMMResult

    See Also
    --------
    anderson_rubin : A test that stays valid when the instruments are weak.

    Notes
    -----
    The estimate minimises :math:`e'Z S^{-1} Z'e`, where :math:`e = y - Xb`. The first step takes
    :math:`S = Z'Z`, which is two-stage least squares. The second takes the Newey-West sum for
    :math:`z_t e_t` at the first estimate, and the standard errors take it at the second.

    References
    ----------
    Hamilton (1994), *Time Series Analysis*, chapter 14.

    Examples
    --------
    >>> from brinflation.estimators.phillips import linear_gmm
    >>> ipca = bi.load("ipca")["2000":"2019"]
    >>> fit = linear_gmm(ipca, ipca.shift(1).rename("last"), ipca.shift(2), intercept=True)
    >>> list(fit.params.index)
    ['intercept', 'last']
    """
    left, x, z = paired({"y": y, "regressors": regressors, "instruments": instruments}).values()
    check_varies(left, "y")
    if intercept:
        x, z = _with_intercept(x), _with_intercept(z)
    moments = _Moments.of(only_column(left, "y"), x, z, hac_lags, x.shape[1])

    def minimise(root: Floats) -> Floats:
        target, slopes = moments.weighted(root)
        q, triangle = np.linalg.qr(slopes)
        return solve_triangular(triangle, q.T @ target)

    with refusing_singular(_UNIDENTIFIED):
        root = moments.covariance_root(minimise(np.eye(z.shape[1])))
        coefs = minimise(root)
        fit = moments.result(pd.Series(coefs, x.columns), np.eye(len(coefs)), root, True)
    return replace(fit, _names=tuple(x.columns[int(intercept) :]))


def structural_gmm(
    data: pd.DataFrame,
    z: pd.DataFrame,
    derive: Callable[[Floats], dict[str, float]],
    start: Floats,
    highest: list[float],
    hac_lags: int,
) -> GMMResult:
    """GMM for ``data[0] = data[1:] @ c``, where ``derive(p)`` lists p and then c.

    The search for p runs from ``start``, and stays below ``highest``.
    """
    from statsmodels.tools.numdiff import approx_fprime

    moments = _Moments.of(data.iloc[:, 0], data.iloc[:, 1:], z, hac_lags, len(start))

    def values(params: Floats) -> Floats:
        return np.array(list(derive(params).values()))

    def coefs(params: Floats) -> Floats:
        return values(params)[len(params) :]

    def minimise(root: Floats, start: Floats) -> tuple[Floats, bool]:
        target, slopes = moments.weighted(root)
        precision = {"xtol": 1e-12, "ftol": 1e-14, "gtol": 1e-14, "max_nfev": 2_000}
        fit = least_squares(
            lambda p: target - slopes @ coefs(p), start, "3-point", (-np.inf, highest), **precision
        )
        return fit.x, fit.success and bool((fit.x < np.subtract(highest, 1e-3)).all())

    with refusing_singular(_UNIDENTIFIED):
        first, _ = minimise(moments.y.std() * np.eye(z.shape[1]), start)
        root = moments.covariance_root(coefs(first))
        params, converged = minimise(root, first)
        jacobian = approx_fprime(params, values, centered=True)
        return moments.result(pd.Series(derive(params)), jacobian, root, converged)


@dataclass(frozen=True)
class _Moments:
    """The moments Z'(y - X c), with an orthonormal basis in place of the instruments Z."""

    y: pd.Series
    x: pd.DataFrame
    basis: Floats
    hac_lags: int

    @classmethod
    def of(
        cls, y: pd.Series, x: pd.DataFrame, z: pd.DataFrame, hac_lags: int, parameters: int
    ) -> "_Moments":
        if z.shape[1] < parameters:
            raise InputError(
                f"{parameters} parameters need as many instruments, not {z.shape[1]}. Add some."
            )
        basis = AndersonRubinTest.of(z, None).basis
        check_independent(x, "regressors")
        if dependent_columns(np.column_stack([x, y])).any():
            raise InputError("The regressors fit y exactly. Check that y is not among them.")
        return cls(y, x, basis, check_integer(hac_lags, "hac_lags"))

    def covariance_root(self, coefs: Floats) -> Floats:
        """The upper triangular R with R'R = S, the moments' Newey-West covariance at ``coefs``."""
        scores = self.basis * (self.y - self.x.to_numpy() @ coefs).to_numpy()[:, None]
        root = qr_triangle(bartlett_rows(scores, self.hac_lags))
        if np.linalg.cond(root) > 1e12:
            raise InputError(SINGULAR_MOMENTS)
        return root

    def weighted(self, root: Floats) -> tuple[Floats, Floats]:
        """The a and B for which the criterion is the squared length of a - B c."""
        both = solve_triangular(root, self.basis.T @ np.column_stack([self.y, self.x]), trans="T")
        return both[:, 0], both[:, 1:]

    def result(
        self, reported: pd.Series, jacobian: Floats, root: Floats, converged: bool
    ) -> GMMResult:
        """``reported`` ends with c, and ``jacobian`` has its derivatives in the parameters.

        ``root`` is that of the second step's weights, at which J is taken.
        """
        coefs, coef_slopes = reported.to_numpy()[-self.x.shape[1] :], jacobian[-self.x.shape[1] :]
        target, slopes = self.weighted(root)
        j_stat = float(np.sum((target - slopes @ coefs) ** 2))
        spare = self.basis.shape[1] - jacobian.shape[1]

        # The parameters' covariance is (G' S^-1 G)^-1, with G the slopes of the moments.
        _, slopes = self.weighted(self.covariance_root(coefs))
        triangle = qr_triangle(slopes @ coef_slopes)
        errors = np.linalg.norm(solve_triangular(triangle, jacobian.T, trans="T"), axis=0)
        return GMMResult(
            params=reported,
            bse=pd.Series(errors, reported.index),
            j_pvalue=float(chdtrc(spare, j_stat)) if spare else np.nan,
            first_stage=first_stage(self.x, self.basis),
            nobs=len(self.y),
            j_stat=j_stat,
            resid=(self.y - self.x.to_numpy() @ coefs).rename("resid"),
            converged=converged,
        )


def _with_intercept(frame: pd.DataFrame) -> pd.DataFrame:
    labels = flat([*distinct(["intercept"], list(frame.columns)), *frame.columns])
    return pd.DataFrame(np.column_stack([np.ones(len(frame)), frame]), frame.index, labels)
