"""The common-trends model."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from brinflation.errors import InputError, check_choice, check_integer, refusing_singular
from brinflation.estimators.inputs import CONVENTIONS, Convention, listed, positions

from .coefficients import Coefficients, beta_errors
from .johansen import Concentrated
from .restrictions import Restrictions
from .result import CommonTrendsResult
from .system import Deterministic, System
from .trends import long_run

_UNIDENTIFIED = (
    "The trends cannot be told apart: the first columns of data must not be cointegrated among "
    "themselves, and the restrictions must identify each relation. "
    "Reorder the columns, or change the restrictions."
)


class CommonTrends:
    r"""A cointegrated VAR, and its split into permanent and transitory parts.

    Parameters
    ----------
    data
        The levels, a column each. Order matters: the second trend leaves the first variable alone
        in the long run, the third leaves the first two, and so on.
    rank
        The number of cointegrating relations: by default 2, or 1 for two variables.
        :func:`rank_test` helps to choose it.
    diff_lags
        The number of lagged differences.
    deterministic
        The constant and the trend. A restricted term enters the relations only.
    exog
        Dummies, matched by date. Forecasts and the permanent part take their future to be zero,
        unless they are ``held``.
    seasons
        The number of dates in a year, such as 4, to add centred seasonal dummies. Forecasts
        continue the seasonal pattern, and the permanent part leaves it out. Season 1 is January,
        or the first quarter. In data without such dates it is the first row's.
    held
        The columns of ``exog`` that at every date are expected to keep their current value, as a
        step dummy is.
    restrictions
        On beta. A matrix H imposes beta = H phi on all the relations. A list has one item for
        each relation: its own matrix H, or the names of the variables that it contains, the first
        with the coefficient 1. H has a row for each variable and each restricted term, and a list
        with a number for each of those rows is such a matrix, not names.
    convention
        By default ``permanent`` is the Beveridge-Nelson component. ``"paper"`` takes Trompieri,
        Castelar and Linhares' (18) literally:
        the last value before the estimation sample, plus the accumulated
        permanent shocks and the lasting effects of the constant and dummies.

    Notes
    -----
    The error-correction model of n variables, with :math:`d_t` the deterministic terms, is

    .. math::

        \Delta y_t = \alpha\beta' y_{t-1} + \sum_i \Gamma_i \Delta y_{t-i} + D d_t + \varepsilon_t.

    Its errors have the lasting effect :math:`C(1)\varepsilon_t = \Gamma_\tau \psi_t`, where the
    n - ``rank`` permanent shocks :math:`\psi_t` are uncorrelated and :math:`\Gamma_\tau` is lower
    triangular.

    References
    ----------
    Trompieri, Castelar and Linhares, "Núcleo da inflação", section 2.

    Johansen (1991), *Econometrica* 59, 1551-1580.

    King, Plosser, Stock and Watson (1991), *American Economic Review* 81, 819-840.

    Examples
    --------
    >>> data = pd.DataFrame({"ipca": bi.load("ipca"), "selic": bi.load("selic")})["1995":"2019"]
    >>> bi.CommonTrends(data, rank=1).fit().long_run_impact.shape
    (2, 1)
    """

    def __init__(
        self,
        data: ArrayLike,
        rank: int | None = None,
        diff_lags: int = 2,
        deterministic: Deterministic = "constant",
        exog: ArrayLike | None = None,
        *,
        seasons: int = 0,
        held: Any = (),
        restrictions: Any = None,
        convention: Convention = "default",
    ) -> None:
        check_choice(convention, "convention", CONVENTIONS)
        self.system = System.of(data, diff_lags, deterministic, exog, seasons)
        dummies = self.system.dummies.columns
        self.held = sorted(set(positions(listed(held, dummies), dummies, "dummy in held")))
        most = self.system.data.shape[1] - 1
        self.rank = min(2, most) if rank is None else check_integer(rank, "rank")
        if self.rank > most:
            raise InputError(
                f"rank={rank} leaves no trend among {most + 1} variables. Use at most {most}."
            )
        self.convention = convention
        self.restrictions = Restrictions.of(restrictions, self.rank, self.system.beta_rows)

    def fit(self) -> CommonTrendsResult:
        """Estimate by maximum likelihood.

        Returns
        -------
        CommonTrendsResult
        """
        system, restrictions = self.system, self.restrictions
        concentrated, rows = Concentrated.of(system), len(system.beta_rows)
        with refusing_singular(_UNIDENTIFIED):
            fit = concentrated.estimate(self.rank, restrictions.standardised(system)).only()
            # Each trend must move its own variable, or the Cholesky step cannot name it.
            trends = len(fit.root) - self.rank
            lasting = (long_run(fit).multiplier @ fit.root)[:trends]
            own_impacts = np.abs(np.diag(np.linalg.qr(lasting.T, mode="r")))
            if not (own_impacts > 1e-6 * np.linalg.norm(fit.root[:trends], axis=1)).all():
                raise InputError(_UNIDENTIFIED)
            coefficients = Coefficients.of(fit, system, restrictions)
            errors = beta_errors(fit, system, restrictions, concentrated)

        # The likelihood ratio is T times the gap in log det(Sigma), which is twice log det(root).
        unrestricted = concentrated.estimate(self.rank, np.eye(rows)).only()
        ratio = 2 * system.nobs * np.log(np.diag(fit.root) / np.diag(unrestricted.root)).sum()
        df = self.rank * (rows - self.rank) - restrictions.free.shape[1]
        lr_stat = max(float(ratio), 0.0) if df else 0.0
        return CommonTrendsResult(
            system, restrictions, coefficients, self.convention, fit, errors, lr_stat, df, self.held
        )
