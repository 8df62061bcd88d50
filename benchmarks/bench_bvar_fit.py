"""The search for two equations' priors by likelihood, against the same model in statsmodels."""

import warnings

import numpy as np
from scipy.signal import lfilter
from statsmodels.tsa.statespace.mlemodel import MLEModel

import brinflation as bi
from brinflation.estimators.bvar.kalman import regressors
from harness import Race

LAGS, FIRST_SCORED = 6, 20


class Equation(MLEModel):
    """Its parameters are the own lag's mean, the decay, and the roots of seven variances."""

    start_params = np.array([0, 2, 0.1, 0.1, 0.001, 0.2, 0.2, 0.05, 0.05])

    def __init__(self, y: np.ndarray, own: int) -> None:
        size, self.own = 2 + 2 * LAGS, own
        super().__init__(y[LAGS:, own], size, loglikelihood_burn=FIRST_SCORED - LAGS)
        self.move = np.eye(size)
        self.move[0, 1] = 1
        self["design"], self["obs_cov"] = regressors(y, LAGS).T[None], [[1.0]]
        self["transition"], self["selection"] = self.move, np.eye(size)
        self.ssm.filter_concentrated = True

    def update(self, params: np.ndarray, **options: bool) -> None:
        mean, decay, *roots = super().update(params, **options)
        slope, level_step, slope_step, first, second, cross, own = np.square(roots)
        lags = np.outer([first, second], np.arange(1.0, LAGS + 1) ** -decay)
        shares = np.where(np.arange(2) == self.own, own, cross)[:, None]
        drift = np.diag([level_step, slope_step, *(shares * lags).ravel()])
        start = self.move @ np.diag([1e5, slope, *lags.ravel()]) @ self.move.T + drift
        self["state_cov"] = drift
        self.ssm.initialize_known(mean * np.eye(len(start))[2 + LAGS * self.own], start)


def race(scale: int) -> Race:
    noise, steps = np.random.default_rng(0).standard_normal((2, 179 * scale, 2))
    y = lfilter([1], [1, -0.5], noise + 0.2 * steps.cumsum(axis=0) / np.sqrt(scale), axis=0)

    def peer() -> float:
        # Variances that vanish make its optimiser complain.
        with warnings.catch_warnings(action="ignore"):
            equations = (Equation(y, own) for own in range(2))
            return sum(e.loglike(e.fit(maxiter=500, disp=0, return_params=True)) for e in equations)

    return Race(
        name="`DriftingVAR.fit`",
        size=f"T = {len(y):,}",
        peer_name="statsmodels `MLEModel.fit`",
        target=30 if scale == 1 else None,
        ours=lambda: bi.DriftingVAR(y, LAGS).fit("likelihood", start=FIRST_SCORED).llf,
        peer=peer,
        # The likelihood has many peaks, and ours must be no lower than the peer's.
        gap=lambda ours, theirs: max(theirs - ours, 0),
        tolerance=0.05,
    )
