"""Galí and Gertler's hybrid Phillips curve."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brinflation.errors import InputError, check_choice, check_number
from brinflation.estimators.inputs import (
    Floats,
    check_varies,
    common_sample,
    on_one_calendar,
    only_column,
    shifted,
)
from brinflation.estimators.replications import Doubt, Seed
from brinflation.estimators.results import Summary, describe_sample, raised
from brinflation.language import say

from .anderson_rubin import AndersonRubinTest
from .calibration import CALIBRATIONS, Calibrated, Calibration, Null, cannot_reject
from .calvo import derivatives, reduced_form
from .confidence import ConfidenceSet, implied
from .first_stage import first_stage
from .gmm import GMMResult, structural_gmm
from .surface import by_anderson_rubin, by_kleibergen

GRID = np.arange(3, 100, 3) / 100
Statistic = Literal["AR", "K"]


@dataclass(frozen=True, repr=False, eq=False)
class HybridPhillipsResult(Calibrated):
    """The least rejected parameters, and the set of those not rejected.

    There is no ``bse``: with weak instruments the estimate is not normal, and :meth:`conf_int`
    comes from the set instead.

    Attributes
    ----------
    params
        ``theta`` and ``omega`` at the highest p-value (the Hodges-Lehmann estimate), and the
        ``gamma_f``, ``gamma_b``, ``slope`` and price ``duration`` that they imply.
    pvalues
        The p-value at each theta (rows) and omega (columns).
    confidence_set
        The pairs not rejected, and their shape.
    stat, resid
        The statistic at the estimate, and the curve's residuals there.
    statistic, j_pvalue
        Which test was inverted. With ``"K"``, the p-value of J at the estimate tests the model.
        Otherwise it is NaN, and ``pvalue`` does.
    """

    params: pd.Series
    pvalues: pd.DataFrame
    confidence_set: ConfidenceSet
    dates: pd.Index
    calibration: Calibration
    stat: float
    resid: pd.Series
    statistic: Statistic
    j_pvalue: float
    autocorrelation: float
    null: Null
    _doubts: tuple[Doubt, ...] = ()

    @property
    def theta(self) -> float:
        """The share of firms that keep their price in a period."""
        return float(self.params["theta"])

    @property
    def omega(self) -> float:
        """The share of firms that set prices by a rule of thumb."""
        return float(self.params["omega"])

    @property
    def pvalue(self) -> float:
        """The highest p-value on the grid. With ``"AR"`` it is a conservative test of the model."""
        return float(self.pvalues.to_numpy().max())

    @property
    def nobs(self) -> int:
        """The number of observations."""
        return len(self.dates)

    @property
    def intervals(self) -> pd.DataFrame:
        """The projection of the confidence set on each of ``params``."""
        return self.confidence_set.intervals

    def conf_int(self, alpha: float | None = None) -> pd.DataFrame:
        """The projection of a confidence set on each of ``params``.

        Parameters
        ----------
        alpha
            The size of the test: 0.05 gives the 95% set. By default that of the fit.

        Returns
        -------
        pandas.DataFrame
            The columns ``lower`` and ``upper``, which are NaN if the set is empty.
        """
        if alpha is None:
            return self.intervals
        alpha = check_number(alpha, "alpha", 0, 1, strict=True)
        return ConfidenceSet(self.pvalues > alpha, 1 - alpha, self.confidence_set.beta).intervals

    def flags(self) -> list[str]:
        misfit = say(
            "J rejects the model or its instruments, so the set is of the least bad values."
        )
        return self.confidence_set.flags() + raised({misfit: self.j_pvalue < 0.05}) + self.warnings

    def summary(self) -> Summary:
        estimates = self.params.to_frame("estimate").join(self.intervals)
        method, fit = "Anderson-Rubin", {"Highest p-value": self.pvalue}
        if self.statistic == "K":
            method, fit = "Kleibergen's K", {"p-value of J": self.j_pvalue}
        return Summary(
            f"Hybrid Phillips curve, by {method}",
            {"Sample": describe_sample(self.dates), **fit, "Calibration": self.calibration},
            {"Estimates and projected intervals": estimates},
            notes=[] if self.confidence_set.is_empty else [self.confidence_set.describe()],
            warnings=self.flags(),
        )


class HybridPhillipsCurve:
    r"""Inflation explained by its expected future, its past, and marginal cost.

    No constant is added and nothing is demeaned. The inputs are matched by date, or by position
    if they are arrays, and incomplete rows at the two ends are dropped.

    Parameters
    ----------
    inflation, marginal_cost
        As deviations from their steady states.
    instruments
        A column each, already lagged. Include last period's inflation if it is to be one.
    expectations
        A survey's expectation, at each date, of the next period's inflation. By default
        expectations are rational, and the next period's actual inflation stands in.
    beta
        The discount factor, which is not estimated.

    Notes
    -----
    The curve is

    .. math:: \pi_t = \gamma_f E_t \pi_{t+1} + \gamma_b \pi_{t-1} + \lambda x_t + e_t,

    with the coefficients that :func:`reduced_form` gives for the two parameters theta and omega.

    References
    ----------
    Aragón and Medeiros, "Estimação da Curva de Phillips Novo-Keynesiana", equations (15) to (23).

    Examples
    --------
    >>> from brinflation.papers import aragon_medeiros as paper
    >>> data = paper.variables()
    >>> z = paper.instruments(data, "X1")
    >>> curve = bi.HybridPhillipsCurve(data["inflation"], data["cost"], z)
    >>> curve.fit().confidence_set.is_empty
    False
    """

    def __init__(
        self,
        inflation: ArrayLike,
        marginal_cost: ArrayLike,
        instruments: ArrayLike,
        expectations: ArrayLike | None = None,
        beta: float = 0.996,
    ) -> None:
        self.beta = check_number(beta, "beta", 0, 1)
        given = {"inflation": inflation, "marginal_cost": marginal_cost, "instruments": instruments}
        given |= {} if expectations is None else {"expectations": expectations}
        inputs = on_one_calendar(given)
        rate = inputs["inflation"]
        shared = common_sample(
            {
                "inflation": rate,
                "expected inflation": inputs.get("expectations", shifted(rate, -1)),
                "past inflation": shifted(rate, 1),
                "marginal_cost": inputs["marginal_cost"],
                "instruments": inputs["instruments"],
            }
        )
        self.instruments = shared.pop("instruments")
        self.data = pd.DataFrame({name: only_column(part, name) for name, part in shared.items()})
        check_varies(self.data, "The common sample")

    def fit(
        self,
        *,
        theta: ArrayLike | None = None,
        omega: ArrayLike | None = None,
        hac_lags: int | None = 4,
        calibration: Calibration = "asymptotic",
        statistic: Statistic = "AR",
        level: float = 0.95,
        replications: int = 1_999,
        seed: Seed = 0,
        n_jobs: int | None = None,
    ) -> HybridPhillipsResult:
        """Test every point of a grid.

        Parameters
        ----------
        theta, omega
            The values to try: by default 0.03, 0.06, ..., 0.99.
        statistic
            ``"AR"`` is Anderson and Rubin's, whose set shrinks as the model fits worse. ``"K"`` is
            that of :func:`kleibergen`, which leaves the fit to ``j_pvalue``. Its estimate is the
            point with the lowest Anderson-Rubin statistic, and its simulations take D from there.
            K is also zero at the worst fits, so a point is rejected if its Anderson-Rubin statistic
            exceeds the lowest by more than the 0.1% critical value. That adds at most 0.1% to the
            size in large samples.
        level
            The confidence level of the set.
        hac_lags, calibration, replications, seed, n_jobs
            As in :func:`anderson_rubin`. ``"matched"`` follows each point's own residual.

        Returns
        -------
        HybridPhillipsResult
        """
        check_choice(calibration, "calibration", CALIBRATIONS)
        check_choice(statistic, "statistic", get_args(Statistic))
        level = check_number(level, "level", 0, 1, strict=True)
        thetas, omegas = _grid(theta, "theta", strict=True), _grid(omega, "omega", strict=False)
        pairs = np.repeat(thetas, len(omegas)), np.tile(omegas, len(thetas))
        # The residual (17) weighs inflation by 1, and each regressor by minus its coefficient.
        coefficients = reduced_form(*pairs, self.beta).values()
        weights = np.column_stack([np.ones(len(pairs[0])), *(-c for c in coefficients)])
        test = AndersonRubinTest.of(self.instruments, hac_lags)
        draws = (calibration, replications, seed, n_jobs)
        if statistic == "AR":
            surface = by_anderson_rubin(test, self.data.to_numpy(), weights, draws)
        else:
            slopes = np.insert(derivatives(*pairs, self.beta), 0, 0, axis=-1)
            surface = by_kleibergen(test, self.data.to_numpy(), weights, slopes, draws)
        best = surface.best
        pvalues = pd.DataFrame(
            surface.pvalues.reshape(len(thetas), -1),
            pd.Index(thetas, name="theta"),
            pd.Index(omegas, name="omega"),
        )
        estimate = implied(pairs[0][[best]], pairs[1][[best]], self.beta).iloc[0]
        return HybridPhillipsResult(
            params=estimate.rename("estimate"),
            pvalues=pvalues,
            confidence_set=ConfidenceSet(pvalues > round(1 - level, 12), level, self.beta),
            dates=self.data.index,
            calibration=calibration,
            stat=surface.stat,
            resid=(self.data @ weights[best]).rename("resid"),
            statistic=statistic,
            j_pvalue=surface.j_pvalue,
            autocorrelation=surface.autocorrelation,
            null=surface.null,
            _doubts=cannot_reject(calibration, replications, 1 - level),
        )

    def gmm(self, hac_lags: int = 4) -> GMMResult:
        """The same curve by conventional two-step GMM.

        Parameters
        ----------
        hac_lags
            Lags in the Bartlett weights.

        Returns
        -------
        GMMResult
            With theta and omega, and the coefficients that they imply.

        Notes
        -----
        The slope is lowest near theta = 1 / sqrt(beta), and beyond that the curves of lower thetas
        come round again almost exactly. So theta is kept below that point, and omega is free.

        The two weights add to nearly 1, so the model has two free coefficients, not three. Its
        first stage is therefore that of cost, and of expected inflation *less past inflation*.
        """

        def derive(p: Floats) -> dict[str, float]:
            return {"theta": p[0], "omega": p[1], **reduced_form(p[0], p[1], self.beta)}

        start = self.fit(hac_lags=hac_lags).params.to_numpy()[:2]
        highest = [self.beta**-0.5 if self.beta else np.inf, np.inf]
        fit = structural_gmm(self.data, self.instruments, derive, start.copy(), highest, hac_lags)
        # As omega moves, gamma_b changes by this much for each unit of gamma_f: nearly -1.
        forward, backward, _ = derivatives(fit.params["theta"], fit.params["omega"], self.beta)[1]
        free = self.data[["expected inflation", "marginal_cost"]].copy()
        free["expected inflation"] += backward / (forward or 1) * self.data["past inflation"]
        basis = AndersonRubinTest.of(self.instruments, None).basis
        return replace(fit, first_stage=first_stage(free, basis))


def _grid(values: ArrayLike | None, name: str, strict: bool) -> Floats:
    if values is None:
        return GRID
    grid = [check_number(v, f"each {name}", 0, 1, strict=strict) for v in np.ravel(values)]
    if not grid:
        raise InputError(f"The grid of {name} is empty. Give at least one value.")
    return np.unique(grid)
