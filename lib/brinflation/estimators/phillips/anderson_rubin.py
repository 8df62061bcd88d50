"""The Anderson-Rubin test: can the instruments predict the residual?

Equation numbers are those of Aragón and Medeiros.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, TypeGuard

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc, chdtri, fdtrc, fdtri

from brinflation.errors import InputError, check_integer
from brinflation.estimators.inputs import (
    DEPENDENT,
    Floats,
    as_frame,
    check_independent,
    check_length,
    check_varies,
    only_column,
    paired,
    qr_triangle,
)
from brinflation.estimators.replications import Doubt, Seed
from brinflation.estimators.results import Summary
from brinflation.language import say

from .calibration import Calibrated, Calibration, Null, cannot_reject
from .moments import SINGULAR_MOMENTS, Moments


class Table(NamedTuple):
    """A distribution's upper tail, and its inverse."""

    sf: Callable[[Floats], Floats]
    isf: Callable[[float], float]


def chi_squared(df: int) -> Table:
    return Table(partial(chdtrc, df), partial(chdtri, df))


@dataclass(frozen=True)
class AndersonRubinTest:
    """The test for one set of instruments, ready for many residuals. Make one with :meth:`of`.

    Attributes
    ----------
    basis
        Orthonormal columns with the instruments' span, on which alone the statistic depends.
    hac_lags
        As in :func:`anderson_rubin`.
    controls
        Orthonormal columns with the controls' span, if there are any. ``basis`` is net of them.
    """

    basis: Floats
    hac_lags: int | None
    controls: Floats | None = None

    @classmethod
    def of(
        cls, instruments: ArrayLike, hac_lags: int | None, controls: ArrayLike | None = None
    ) -> "AndersonRubinTest":
        """Prepare the test.

        Parameters
        ----------
        instruments, hac_lags, controls
            As in :func:`anderson_rubin`, with no missing value.

        Returns
        -------
        AndersonRubinTest
        """
        z = as_frame(instruments, "instruments", vary=False)
        lags = None if hac_lags is None else check_integer(hac_lags, "hac_lags")
        purpose = f"{z.shape[1]} instruments ({', '.join(map(str, z.columns))})"
        needed = 2 * z.shape[1] + (lags or 0) + 1
        check_length(len(z), needed, "The sample", purpose, "fewer instruments")
        check_independent(z, "instruments")
        both, kept = z, 0
        if _any(controls):
            w = as_frame(controls, "controls", vary=False)
            if len(w) != len(z):
                raise InputError(
                    f"controls has {len(w)} rows. Give one for each of {len(z)} dates."
                )
            both, kept = pd.concat([w.set_axis(z.index), z], axis=1), w.shape[1]
            purpose = f"{kept} controls beside {purpose}"
            check_length(len(z), needed + kept, "The sample", purpose, "fewer controls")
            check_independent(w, "controls")
            check_independent(both, "The table of controls and instruments")
        # With the controls first, the later columns are the instruments net of them.
        basis = np.linalg.qr(both.to_numpy())[0]
        # A date that the instruments single out has a residual of zero, whatever the data. A
        # control may do so, since it only drops that date.
        leverage = (basis**2).sum(axis=1)[(basis[:, :kept] ** 2).sum(axis=1) < 1 - DEPENDENT]
        if lags is not None and leverage.max() > 1 - DEPENDENT:
            raise InputError(SINGULAR_MOMENTS)
        return cls(basis[:, kept:], lags, basis[:, :kept] if kept else None)

    def statistics(self, series: Floats, weights: Floats) -> Floats:
        """The statistic for each residual ``series @ weights[i]``.

        The sums over time are taken once, however many rows ``weights`` has.

        Parameters
        ----------
        series
            A row for each of the instruments' rows, and a column for each variable.
        weights
            A row for each hypothesis, and a column for each variable.

        Returns
        -------
        numpy.ndarray
            A statistic for each hypothesis.
        """
        nobs = len(self.basis)
        if len(series) != nobs:
            raise InputError(f"series has {len(series)} rows. Give one for each of {nobs} dates.")
        moments = self.regress(series)
        left_squares = ((weights @ qr_triangle(moments.left).T) ** 2).sum(axis=1)
        total_squares = ((weights @ qr_triangle(series).T) ** 2).sum(axis=1)
        if (left_squares <= DEPENDENT**2 * total_squares).any():
            net_squares = ((weights @ qr_triangle(self._net(series)).T) ** 2).sum(axis=1)
            if (net_squares <= DEPENDENT**2 * total_squares).any():
                raise InputError("The controls fit the residual exactly. Drop any that hold it.")
            raise InputError(
                "The instruments fit the residual exactly. Pass their lags, not current values."
            )
        return self._statistic(moments, weights)

    def pvalues(
        self,
        stats: Floats,
        calibration: Calibration,
        replications: int,
        seed: Seed,
        n_jobs: int | None,
        autocorrelations: Floats | None = None,
    ) -> Floats:
        """The p-values of some statistics.

        Parameters
        ----------
        stats
            From :meth:`statistics`.
        calibration, replications, seed, n_jobs
            As in :func:`anderson_rubin`.
        autocorrelations
            From :meth:`autocorrelations`. The matched calibration needs them.

        Returns
        -------
        numpy.ndarray
        """
        rho = np.zeros(len(stats)) if autocorrelations is None else np.ravel(autocorrelations)
        if len(rho) != len(stats) or (calibration == "matched" and autocorrelations is None):
            raise InputError("Give an autocorrelation for each statistic, from autocorrelations().")
        return self.null.judge(stats, rho, calibration, replications, seed, n_jobs)[0]

    def autocorrelations(self, series: Floats, weights: Floats) -> Floats:
        """The first autocorrelation of each residual, about zero and net of any controls.

        Parameters
        ----------
        series, weights
            As in :meth:`statistics`.

        Returns
        -------
        numpy.ndarray
        """
        net = self._net(series)
        lagged, squares = (
            np.einsum("ri,ij,rj->r", weights, sums, weights)
            for sums in (net[1:].T @ net[:-1], net.T @ net)
        )
        return lagged / squares

    def caution(self, calibration: Calibration, autocorrelation: float = 0.0) -> list[str]:
        """A warning if the 5% test has another size, for errors with this autocorrelation.

        :meta private:
        """
        return [doubt() for doubt in self.null.caution(calibration, autocorrelation)]

    def regress(self, series: Floats) -> Moments:
        """The regression (19) of each series on the instruments.

        :meta private:
        """
        return Moments.of(self._net(series), self.basis, self.hac_lags, self._controls)

    @property
    def null(self) -> Null:
        """The statistic's distribution under the hypothesis.

        :meta private:
        """
        nobs, count = self.basis.shape
        table = chi_squared(count)
        if self.hac_lags is None:
            spare = nobs - count - self._controls
            table = Table(partial(fdtrc, count, spare), partial(_f_above, count, spare))
        return Null(nobs, self.regress, self._statistic, table)

    @property
    def _controls(self) -> int:
        return 0 if self.controls is None else self.controls.shape[1]

    def _net(self, series: Floats) -> Floats:
        if self.controls is None:
            return series
        return series - self.controls @ (self.controls.T @ series)

    def _statistic(self, moments: Moments, weights: Floats) -> Floats:
        """The Wald statistic (22), or without lags the F statistic (21)."""
        return moments.wald(weights) / (self.basis.shape[1] if self.hac_lags is None else 1)


def _any(controls: ArrayLike | None) -> TypeGuard[ArrayLike]:
    """Whether there are controls. An empty list, or a table with no columns, has none."""
    return controls is not None and np.shape(controls)[-1:] != (0,)


def _f_above(count: int, spare: int, tail: float) -> float:
    return fdtri(count, spare, 1 - tail)


@dataclass(frozen=True, repr=False, eq=False)
class AndersonRubinResult(Calibrated):
    """A test whose null hypothesis is that the instruments do not predict the residual.

    Attributes
    ----------
    stat, pvalue, critical_value
        The statistic, its p-value and its 5% critical value.
    df, nobs
        The numbers of instruments and of dates.
    autocorrelation
        The residual's first autocorrelation.
    """

    stat: float
    pvalue: float
    df: int
    nobs: int
    calibration: Calibration
    critical_value: float
    autocorrelation: float
    test: AndersonRubinTest
    _doubts: tuple[Doubt, ...] = ()

    @property
    def null(self) -> Null:  # type: ignore[override]
        return self.test.null

    def summary(self) -> Summary:
        facts = {"Statistic": self.stat, "p-value": self.pvalue, "Calibration": self.calibration}
        return Summary(
            "Anderson-Rubin test",
            facts | {"Instruments": self.df, "Observations": self.nobs},
            notes=[say("The null hypothesis is that the instruments do not predict the residual.")],
            warnings=self.flags(),
        )


def anderson_rubin(
    u: ArrayLike,
    instruments: ArrayLike,
    hac_lags: int | None = 4,
    calibration: Calibration = "asymptotic",
    *,
    controls: ArrayLike | None = None,
    replications: int = 1_999,
    seed: Seed = 0,
    n_jobs: int | None = None,
) -> AndersonRubinResult:
    """Test that all coefficients are zero in a regression of ``u`` on the instruments.

    Parameters
    ----------
    u
        A model's residual at the hypothesised parameters.
    instruments
        A column each, already lagged. No constant is added. Rows are matched to ``u`` by date,
        or by position if either is an array.
    hac_lags
        Lags in the Bartlett (Newey-West) covariance of a Wald statistic, with no small-sample
        factor. ``None`` gives the classical F statistic.
    calibration
        ``"asymptotic"`` uses the chi-squared (or F) distribution, which with many instruments
        rejects far too often. ``"matched"`` simulates the statistic for these instruments, with
        normal MA(1) errors that have the first autocorrelation of ``u``, as far as an MA(1) can.
        ``"simulated"`` does so with independent errors.
    controls
        Exogenous regressors, such as a column of ones, whose coefficients are left free. They are
        in the regression but not in the test, and should not be among the instruments.
    replications, seed, n_jobs
        For the simulation: how many draws, from which seed, on how many workers.

    Returns
    -------
    AndersonRubinResult

    Notes
    -----
    With :math:`S` the Newey-West sum for the instruments times the regression's residuals, the
    statistic is :math:`u'Z S^{-1} Z'u`. No first stage appears in it, so weak instruments cannot
    distort its size. The simulations hold the instruments fixed and the errors' variance constant,
    so with lagged residuals among the instruments, or in a crisis, they are approximate.

    References
    ----------
    Aragón and Medeiros, "Estimação da Curva de Phillips Novo-Keynesiana", equations (19) to (22).

    Anderson and Rubin (1949), *Annals of Mathematical Statistics* 20, 46-63.

    Examples
    --------
    >>> ipca = bi.load("ipca")["2000":"2019"]
    >>> u = ipca - ipca.mean()
    >>> bi.anderson_rubin(u, u.shift(1)).pvalue < 0.01
    True
    """
    residual, test, _ = prepare(u, instruments, hac_lags, controls)
    alone = np.ones((1, 1))
    stats, rho = test.statistics(residual, alone), test.autocorrelations(residual, alone)
    pvalues, critical_values = test.null.judge(stats, rho, calibration, replications, seed, n_jobs)
    return AndersonRubinResult(
        stat=stats.item(),
        pvalue=pvalues.item(),
        df=test.basis.shape[1],
        nobs=len(residual),
        calibration=calibration,
        critical_value=critical_values.item(),
        autocorrelation=rho.item(),
        test=test,
        _doubts=cannot_reject(calibration, replications),
    )


def prepare(
    u: ArrayLike,
    instruments: ArrayLike,
    hac_lags: int | None,
    controls: ArrayLike | None,
    **others: ArrayLike,
) -> tuple[Floats, AndersonRubinTest, dict[str, pd.DataFrame]]:
    """The residual as a column, its test, and all the inputs, on the dates that they share."""
    given = {"u": u, "instruments": instruments} | others
    inputs = paired(given | ({"controls": controls} if _any(controls) else {}))
    check_varies(only_column(inputs["u"], "u").to_frame(), "u")
    test = AndersonRubinTest.of(inputs["instruments"], hac_lags, inputs.get("controls"))
    return inputs["u"].to_numpy(), test, inputs
