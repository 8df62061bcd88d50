"""The loss that chooses a prior, and its exact gradient, by running the filter's steps backward.

Finite differences would take a filter for each hyperparameter and keep half the digits. The chain
rule, applied from the last date to the first, takes about two filters and keeps them all.
"""

import math

import numpy as np

from brinflation.estimators.compiling import vectorised
from brinflation.estimators.inputs import Floats

from . import prior
from .kalman import FIRST_LAG, LANES, LEVEL, SLOPE, add_product, kalman


@vectorised
def losses_and_gradients(
    target: Floats, z: Floats, own: int, lags: int, rows: Floats, skip: int, likelihood: bool
) -> tuple[Floats, Floats]:
    """For each row of hyperparameters, log(mean(e**2 / f)) + mean(log f), and its gradient.

    The means leave out the first ``skip`` dates. Up to a constant, the loss is minus twice the
    concentrated log-likelihood per date. Without ``likelihood`` f is taken as 1, which gives twice
    the log of Theil's U. Where rounding has broken the filter, the loss is infinite.
    """
    losses, gradients, count = np.empty(len(rows)), np.zeros(rows.shape), len(target) - skip
    by_error, by_variance = np.zeros(len(target)), np.zeros(len(target))
    for row in range(len(rows)):
        errors, variances, with_error, _, _ = kalman(target, z, own, lags, rows[row], np.int64(0))
        squares, log_variances = 1e-300, 0.0
        for t in range(skip, len(target)):
            squares += np.square(errors[t]) / (variances[t] if likelihood else 1.0)
            log_variances += math.log(variances[t]) if likelihood else 0.0
        loss = math.log(squares / count) + log_variances / count
        losses[row] = loss if math.isfinite(loss) else math.inf
        for t in range(skip, len(target)):
            weighted = errors[t] / (variances[t] if likelihood else 1.0)
            by_error[t] = 2 * weighted / squares
            if likelihood:
                by_variance[t] = 1 / (count * variances[t]) - np.square(weighted) / squares
        by_mean, by_start, by_drift = _backward(
            z, errors, variances, with_error, by_error, by_variance
        )
        _through_the_prior(rows[row], own, lags, by_mean, by_start, by_drift, gradients[row])
    return losses, gradients


@vectorised
def _through_the_prior(
    x: Floats, own: int, lags: int, by_mean: Floats, by_start: Floats, by_drift: Floats, out: Floats
) -> None:
    """Carry the derivatives of :func:`_backward` through ``prior_moments``, into ``out``."""
    out[prior.LEVEL_VARIANCE], out[prior.SLOPE_VARIANCE] = by_start[LEVEL], by_start[SLOPE]
    out[prior.LEVEL_DRIFT], out[prior.SLOPE_DRIFT] = by_drift[LEVEL], by_drift[SLOPE]
    for lag in range(1, lags + 1):
        decay = float(lag) ** x[prior.LAG_DECAY]
        for variable in range(len(x) - prior.SHARED):
            state = FIRST_LAG + variable * lags + lag - 1
            drift = prior.OWN_DRIFT if variable == own else prior.CROSS_DRIFT
            variance = x[prior.FIRST_TIGHTNESS + variable] / decay
            by_variance = by_start[state] + by_drift[state] * x[drift]
            out[prior.FIRST_TIGHTNESS + variable] += by_variance / decay
            out[prior.LAG_DECAY] -= by_variance * variance * math.log(lag)
            out[drift] += by_drift[state] * variance
            if variable == own and lag == 1:
                out[prior.OWN_LAG_MEAN] = by_mean[state]


@vectorised
def _backward(
    z: Floats,
    errors: Floats,
    variances: Floats,
    with_error: Floats,
    by_error: Floats,
    by_variance: Floats,
) -> tuple[Floats, Floats, Floats]:
    """A loss's derivatives in the state's starting mean and variances, and in the diagonal of V.

    ``by_error`` and ``by_variance`` are its direct derivatives in each date's e and f. Likewise
    ``by_mean`` and ``by_cov`` are those in the state's a and P, and ``by_m`` that in m = P z'.
    """
    nobs, size = z.shape
    padded = -(-size // LANES) * LANES
    by_mean, by_cov, by_drift = np.zeros(size), np.zeros((padded, padded)), np.zeros(size)
    m, z_now, by_m = np.zeros(padded), np.zeros(padded), np.zeros(padded)
    for t in range(nobs - 1, -1, -1):
        # Undo the update, a = a + m e / f and P = P - m m' / f. For now by_m holds by_cov m.
        for i in range(size):
            m[i], z_now[i], by_m[i] = with_error[t, i], z[t, i], 0.0
        add_product(by_cov, m, by_m)
        per_variance, through_mean, through_cov = 1 / variances[t], 0.0, 0.0
        for i in range(size):
            through_mean += by_mean[i] * m[i]
            through_cov += by_m[i] * m[i]
        by_e = by_error[t] + through_mean * per_variance
        by_f = by_variance[t] + (through_cov - through_mean * errors[t]) * np.square(per_variance)

        # Undo e = y - z a, f = z m + 1 and m = P z'. The last is shared between P and P'.
        for i in range(size):
            by_m[i] = (by_mean[i] * errors[t] - 2 * by_m[i]) * per_variance + by_f * z_now[i]
            by_mean[i] -= by_e * z_now[i]
        for pair in range(padded // 2):
            i = 2 * pair
            by_m1, by_m2, z1, z2 = by_m[i] / 2, by_m[i + 1] / 2, z_now[i] / 2, z_now[i + 1] / 2
            for j in range(padded):
                by_m_j, z_j = by_m[j], z_now[j]
                by_cov[i, j] += by_m1 * z_j + z1 * by_m_j
                by_cov[i + 1, j] += by_m2 * z_j + z2 * by_m_j

        # Undo the prediction, a = F a and P = F P F' + V.
        by_mean[SLOPE] += by_mean[LEVEL]
        for i in range(size):
            by_drift[i] += by_cov[i, i]
            by_cov[i, SLOPE] += by_cov[i, LEVEL]
        for j in range(padded):
            by_cov[SLOPE, j] += by_cov[LEVEL, j]
    by_start = np.empty(size)
    for i in range(size):
        by_start[i] = by_cov[i, i]
    return by_mean, by_start, by_drift
