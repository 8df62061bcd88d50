"""The loss that chooses a prior, and its exact gradient, by running the filter's steps backward.

Finite differences would take a filter for each hyperparameter and keep half the digits. The chain
rule, applied from the last date to the first, takes about two filters and keeps them all.
"""

import math

import numpy as np

from brinflation.estimators.compiling import vectorised
from brinflation.estimators.inputs import Floats

from . import prior
from .kalman import FIRST_LAG, LEVEL, SLOPE, kalman, multiply
from .lanes import LANES, side_by_side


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
    by_error, by_variance = np.zeros((len(target), LANES)), np.zeros((len(target), LANES))
    for first in range(0, len(rows), LANES):
        errors, variances, with_error = kalman(target, z, own, lags, rows[first:], np.int64(0))[:3]
        lanes = min(LANES, len(rows) - first)
        for lane in range(lanes):
            e, f, squares, log_variances = errors[:, lane], variances[:, lane], 1e-300, 0.0
            for t in range(skip, len(target)):
                squares += np.square(e[t]) / (f[t] if likelihood else 1.0)
                log_variances += math.log(f[t]) if likelihood else 0.0
            loss = math.log(squares / count) + log_variances / count
            losses[first + lane] = loss if math.isfinite(loss) else math.inf
            for t in range(skip, len(target)):
                weighted = e[t] / (f[t] if likelihood else 1.0)
                by_error[t, lane] = 2 * weighted / squares
                if likelihood:
                    by_variance[t, lane] = 1 / (count * f[t]) - np.square(weighted) / squares
        by = _backward(z, errors, variances, with_error, by_error, by_variance)
        for lane in range(lanes):
            _through_the_prior(
                rows[first + lane], own, lags, by[..., lane], gradients[first + lane]
            )
    return losses, gradients


@vectorised
def _through_the_prior(x: Floats, own: int, lags: int, by: Floats, out: Floats) -> None:
    """Carry the derivatives of :func:`_backward` through ``prior_moments``, into ``out``."""
    by_mean, by_start, by_drift = by[0], by[1], by[2]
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
) -> Floats:
    """A loss's derivatives in the state's starting mean and variances, and in the diagonal of V.

    ``by_error`` and ``by_variance`` are its direct derivatives in each date's e and f. Likewise
    ``by_mean`` and ``by_cov`` are those in the state's a and P, and ``by_m`` that in m = P z'.
    """
    nobs, size = z.shape
    found = np.zeros((3, size, LANES))
    by_mean, by_start, by_drift = side_by_side(found)
    by_cov = side_by_side(np.zeros((size, size, LANES)))
    by_m = side_by_side(np.zeros((size, LANES)))
    e, f, m = side_by_side(errors), side_by_side(variances), side_by_side(with_error)
    direct_e, direct_f = side_by_side(by_error), side_by_side(by_variance)
    for t in range(nobs - 1, -1, -1):
        # Undo the update, a = a + m e / f and P = P - m m' / f. For now by_m holds by_cov m.
        multiply(by_cov, m[t], by_m)
        through_mean, through_cov = by_mean[0] * m[t, 0], by_m[0] * m[t, 0]
        for i in range(1, size):
            through_mean += by_mean[i] * m[t, i]
            through_cov += by_m[i] * m[t, i]
        error, per_variance = e[t], 1 / f[t]
        by_e = direct_e[t] + through_mean * per_variance
        by_f = direct_f[t] + (through_cov - through_mean * error) * per_variance * per_variance

        # Undo e = y - z a, f = z m + 1 and m = P z'. P and P' each get half of the last.
        for i in range(size):
            z_i = z[t, i]
            half = ((by_mean[i] * error - 2 * by_m[i]) * per_variance + by_f * z_i) * 0.5
            by_m[i] = half
            by_mean[i] -= by_e * z_i
            for j in range(i + 1):
                by_cov[i, j] = by_cov[i, j] + half * z[t, j] + z_i * by_m[j]
            by_drift[i] += by_cov[i, i]

        # Undo the prediction, a = F a and P = F P F' + V.
        by_mean[SLOPE] += by_mean[LEVEL]
        by_cov[SLOPE, SLOPE] += 2 * by_cov[SLOPE, LEVEL] + by_cov[LEVEL, LEVEL]
        by_cov[SLOPE, LEVEL] += by_cov[LEVEL, LEVEL]
        for i in range(FIRST_LAG, size):
            by_cov[i, SLOPE] += by_cov[i, LEVEL]
    for i in range(size):
        by_start[i] = by_cov[i, i]
    return found
