"""A fitted AR(r, s): its estimates, diagnostics, forecasts and Phillips curve."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import pandas as pd

from brinflation.errors import check_integer
from brinflation.estimators.inputs import Floats, check_length
from brinflation.estimators.replications import Seed
from brinflation.estimators.results import Estimates, Summary, describe_sample, raised
from brinflation.language import say

from .covariance import Peak
from .forecast import Forecast, forecast
from .process import NoncausalProcess, polynomial

# Under normality the degrees of freedom are on a boundary, so the likelihood ratio is zero half
# the time and chi-squared with one degree of freedom otherwise. This is that mixture's 1% point.
NORMALITY_CRITICAL_VALUE = 5.41


@dataclass(frozen=True, repr=False, eq=False)
class NoncausalARResult(Estimates):
    """A fitted AR(r, s).

    Attributes
    ----------
    process
        The fitted :class:`NoncausalProcess`, with its roots, representations and ``simulate``.
    params
        The estimates by name.
    llf, resid
        The log-likelihood, and the residuals that enter it and involve no missing date.
    likelihood
        ``"approximate"`` or ``"exact"``.
    normality_lr
        Twice the gain in the residuals' log-likelihood over the same model with normal errors.
    """

    process: NoncausalProcess
    params: pd.Series
    _peak: Peak
    llf: float
    resid: pd.Series
    normality_lr: float
    converged: bool
    df_on_bound: bool
    y: pd.Series
    likelihood: str = "approximate"

    @cached_property
    def cov(self) -> pd.DataFrame:
        """The covariance of ``params``, from the Hessian.

        A parameter on a bound is held there, and has no standard error. With 75 observations, 95%
        intervals from it cover about 90% of the time.
        """
        return self._peak.cov()

    @property
    def lag_coefs(self) -> Floats:
        """The coefficients on y(t-1), y(t-2), ..."""
        return self.process.lag_coefs

    @property
    def lead_coefs(self) -> Floats:
        """The coefficients on y(t+1), y(t+2), ..."""
        return self.process.lead_coefs

    @property
    def scale(self) -> float:
        """The scale of the t distribution, which is not its standard deviation."""
        return self.process.scale

    @property
    def df(self) -> float:
        """The degrees of freedom of the t distribution."""
        return self.process.df

    @property
    def bse(self) -> pd.Series:
        """The standard errors of ``params``."""
        return pd.Series(np.sqrt(np.diag(self.cov)), self.params.index)

    @property
    def nobs(self) -> int:
        """The number of residuals."""
        return len(self.resid)

    @property
    def identified(self) -> bool:
        """Whether the errors are far enough from normal, at 1%, to tell leads from lags."""
        return self.normality_lr > NORMALITY_CRITICAL_VALUE

    def diagnostics(self, lags: int = 8) -> pd.DataFrame:
        """Ljung-Box tests on the residuals and on their absolute values, and Jarque-Bera.

        A wrong split leaves residuals that are uncorrelated but not independent, which shows in
        their absolute values. With very heavy tails the p-values are only a guide.

        Parameters
        ----------
        lags
            The number of autocorrelations.

        Returns
        -------
        pandas.DataFrame
            A row for each test, with its ``statistic`` and ``p-value``.
        """
        from scipy.stats import jarque_bera
        from statsmodels.stats.diagnostic import acorr_ljungbox

        order = len(self.lag_coefs) + len(self.lead_coefs)
        lags = check_integer(lags, "lags", order + 1)
        check_length(self.nobs, lags + 2, "resid", f"{lags} autocorrelations", "fewer lags")
        errors = self.resid.to_numpy() / self.scale
        rows = {
            "No autocorrelation": acorr_ljungbox(errors, [lags], model_df=order).iloc[0].tolist(),
            "None in absolute values": acorr_ljungbox(np.abs(errors), [lags]).iloc[0].tolist(),
            "Normality": list(jarque_bera(errors)),
        }
        return pd.DataFrame(rows, ["statistic", "p-value"]).T

    def phillips_weights(self, *, admissible_only: bool = True) -> pd.DataFrame:
        """The hybrid Phillips curves that this autoregression could have come from.

        Parameters
        ----------
        admissible_only
            Leave out the curves with a negative weight.

        Returns
        -------
        pandas.DataFrame
            A row for each pair of real factors, with the two weights and their delta-method
            standard errors. Empty if there is no such pair.

        Notes
        -----
        A factor (1 - a L) of the lags and a factor (1 - b / L) of the leads give a forward weight
        b / (1 + ab) and a backward weight a / (1 + ab). A model without lags has a = 0, and one
        without leads b = 0.

        References
        ----------
        Bedim and Lima, "Estimativas da Curva de Phillips Híbrida", equations (4.6) to (4.15).

        Lanne and Luoto (2013), *Journal of Economic Dynamics and Control* 37, 561-570.
        """
        lags, leads = len(self.lag_coefs), len(self.lead_coefs)
        cov = self.cov.to_numpy()[: lags + leads, : lags + leads]
        rows = []
        factors = product(_real_factors(self.lag_coefs), _real_factors(self.lead_coefs))
        for (a, slopes_of_a), (b, slopes_of_b) in factors:
            if admissible_only and min(a, b) < 0:
                continue
            forward, backward = b / (1 + a * b), a / (1 + a * b)
            # The derivatives of each weight in the lag coefficients, and then in the leads.
            of_forward = np.r_[-(b**2) * slopes_of_a, slopes_of_b] / (1 + a * b) ** 2
            of_backward = np.r_[slopes_of_a, -(a**2) * slopes_of_b] / (1 + a * b) ** 2
            forward_se = np.sqrt(of_forward @ cov @ of_forward) if leads else np.nan
            backward_se = np.sqrt(of_backward @ cov @ of_backward) if lags else np.nan
            rows.append((a, b, forward, forward_se, backward, backward_se))
        columns = ["lag_factor", "lead_factor", "forward", "forward_se", "backward", "backward_se"]
        return pd.DataFrame(rows, columns=columns, dtype=float)

    def forecast(
        self,
        steps: int,
        *,
        replications: int = 50_000,
        seed: Seed = 0,
        n_jobs: int | None = None,
    ) -> Forecast:
        """Simulate the predictive distribution, by importance sampling.

        Parameters
        ----------
        steps
            How many dates to forecast.
        replications, seed, n_jobs
            How many paths to draw, from which seed, on how many workers.

        Returns
        -------
        Forecast
        """
        return forecast(self.process, self.y, steps, replications, seed, n_jobs)

    def flags(self) -> list[str]:
        roots = np.abs(np.r_[self.process.lag_roots, self.process.lead_roots])
        unit_root = (roots < 1.005).any()
        bound = say("The degrees of freedom are on their bound of {df:.4g}.", df=self.df)
        checks = {
            say("The optimiser did not converge."): not self.converged,
            say("The errors are too near normal to tell leads from lags."): not self.identified,
            bound: self.df_on_bound,
            say("A root is on the unit circle: the series may not be stationary."): unit_root,
            say("The Hessian is singular, so there are no standard errors."): self.bse.isna().all(),
        }
        return raised(checks)

    def summary(self) -> Summary:
        exact = ", exact" * (self.likelihood == "exact")
        return Summary(
            f"AR({len(self.lag_coefs)},{len(self.lead_coefs)}) with Student-t errors",
            {"Residuals": describe_sample(self.resid.index), f"Log-likelihood{exact}": self.llf},
            {"Estimates": self._estimates_table()},
            warnings=self.flags(),
        )


def _real_factors(coefs: Floats) -> list[tuple[float, Floats]]:
    """Each real inverse root, from the largest, with its derivatives in the coefficients."""
    if not len(coefs):
        return [(0.0, coefs)]
    roots = np.roots(polynomial(coefs))
    slope = np.polyder(polynomial(coefs))
    powers = np.arange(len(coefs))[::-1]
    real = np.sort(roots[roots.imag == 0].real)[::-1]
    return [(float(root), root**powers / np.polyval(slope, root)) for root in real]
