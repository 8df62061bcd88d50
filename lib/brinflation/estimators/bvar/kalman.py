"""The compiled Kalman filter of one equation, in the state-space form of Lima's section 5.

    y(t) = z(t) a(t) + u(t)         Var u = 1
    a(t) = F a(t-1) + w(t)          Var w = V, a diagonal matrix

The state a holds the level, the slope, and then each variable's lags. F is the identity, except
that it adds the slope to the level. Every variance is relative to that of u.
"""

import math

import numpy as np
from numba import njit

from brinflation.estimators.compiling import vectorised
from brinflation.estimators.inputs import Floats, lag_matrix

from .lanes import LANES, side_by_side
from .prior import (
    CROSS_DRIFT,
    FIRST_TIGHTNESS,
    LAG_DECAY,
    LEVEL_DRIFT,
    LEVEL_VARIANCE,
    OWN_DRIFT,
    OWN_LAG_MEAN,
    SHARED,
    SLOPE_DRIFT,
    SLOPE_VARIANCE,
)

# Places in the state.
LEVEL, SLOPE, FIRST_LAG = 0, 1, 2


def regressors(y: Floats, lags: int) -> Floats:
    """z(t) for each of ``y[lags:]``: a one, a zero, and lags 1, 2, ... of each variable in turn."""
    trend = np.tile([1.0, 0.0], (len(y) - lags, 1))
    return np.hstack([trend, *(lag_matrix(column, lags) for column in y.T)])


@vectorised
def prior_moments(rows: Floats, own: int, lags: int, size: int) -> tuple[Floats, Floats, Floats]:
    """The state's starting mean and variances (section 6.1), and the diagonal of V (6.2).

    Each has a column, or lane, for each of the first ``LANES`` rows of hyperparameters. If there
    are fewer, the last is repeated.
    """
    shape = size, LANES
    mean, variance, drift = np.zeros(shape), np.zeros(shape), np.zeros(shape)
    for lane in range(LANES):
        x = rows[min(lane, len(rows) - 1)]
        variance[LEVEL, lane], variance[SLOPE, lane] = x[LEVEL_VARIANCE], x[SLOPE_VARIANCE]
        drift[LEVEL, lane], drift[SLOPE, lane] = x[LEVEL_DRIFT], x[SLOPE_DRIFT]
        for lag in range(1, lags + 1):
            decay = float(lag) ** x[LAG_DECAY]
            for variable in range(len(x) - SHARED):
                at = FIRST_LAG + variable * lags + lag - 1, lane
                variance[at] = x[FIRST_TIGHTNESS + variable] / decay
                drift[at] = variance[at] * x[OWN_DRIFT if variable == own else CROSS_DRIFT]
                mean[at] = x[OWN_LAG_MEAN] if variable == own and lag == 1 else 0.0
    return mean, variance, drift


@njit(inline="always")
def multiply(lower: Floats, x: Floats, product: Floats) -> None:
    """Set ``product`` to a symmetric matrix times x, given its lower triangle.

    Each addition to a sum must wait for the last, so two rows' sums are made together.
    """
    product[0] = lower[0, 0] * x[0]
    for i in range(len(x) % 2, len(x), 2):
        x1, x2, corner = x[i], x[i + 1], lower[i + 1, i]
        sum1, sum2 = lower[i, i] * x1 + corner * x2, corner * x1 + lower[i + 1, i + 1] * x2
        for j in range(i):
            entry1, entry2, x_j = lower[i, j], lower[i + 1, j], x[j]
            sum1, sum2 = sum1 + entry1 * x_j, sum2 + entry2 * x_j
            product[j] = product[j] + entry1 * x1 + entry2 * x2
        product[i], product[i + 1] = sum1, sum2


@vectorised
def kalman(
    target: Floats, z: Floats, own: int, lags: int, rows: Floats, kept: int | np.int64
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Filter the equation of variable ``own``, in each lane of :func:`prior_moments`.

    Returns each date's one-step error e, its variance f and P z', with the lanes last. Then come
    the first lane's filtered mean and covariance of the state, for the last ``kept`` dates. With a
    and P the last filtered values:

        predict     a = F a,  P = F P F' + V,  e = y - z a,  f = z P z' + 1
        update      a = a + P z' e / f,  P = P - P z' z P / f

    P is symmetric, so only its lower triangle is used.
    """
    nobs, size = z.shape
    mean, start_variance, drift = prior_moments(rows, own, lags, size)
    cov, with_error = np.zeros((size, size, LANES)), np.empty((nobs, size, LANES))
    errors, variances = np.empty((nobs, LANES)), np.empty((nobs, LANES))
    means, covariances = np.empty((kept, size)), np.empty((kept, size, size))
    a, p, v = side_by_side(mean), side_by_side(cov), side_by_side(drift)
    # m is P z', the covariance of the state with the error. Over f, it is the gain.
    e, f, m = side_by_side(errors), side_by_side(variances), side_by_side(with_error)
    for i in range(size):
        p[i, i] = side_by_side(start_variance)[i]

    for t in range(nobs):
        # Predict.
        a[LEVEL] += a[SLOPE]
        p[LEVEL, LEVEL] += 2 * p[SLOPE, LEVEL] + p[SLOPE, SLOPE]
        for i in range(SLOPE, size):
            p[i, LEVEL] += p[i, SLOPE]
        for i in range(size):
            p[i, i] += v[i]
        multiply(p, z[t], m[t])
        error, variance = target[t] - a[LEVEL], 1 + m[t, LEVEL]
        for i in range(FIRST_LAG, size):
            error -= z[t, i] * a[i]
            variance += z[t, i] * m[t, i]
        e[t], f[t] = error, variance

        # Update.
        per_variance = 1 / variance
        for i in range(size):
            gain = m[t, i] * per_variance
            a[i] += gain * error
            for j in range(i + 1):
                p[i, j] -= gain * m[t, j]

        row = t - (nobs - kept)
        if row >= 0:
            for i in range(size):
                means[row, i] = mean[i, 0]
                for j in range(i + 1):
                    covariances[row, i, j] = covariances[row, j, i] = cov[i, j, 0]
    return errors, variances, with_error, means, covariances


@vectorised
def error_sums(target: Floats, z: Floats, own: int, lags: int, rows: Floats) -> Floats:
    """The sums over the dates of log f and of e**2 / f, with a column for each row of priors."""
    sums = np.zeros((2, len(rows)))
    for first in range(0, len(rows), LANES):
        # For a bare 0, numba would compile the whole filter a second time.
        errors, variances = kalman(target, z, own, lags, rows[first:], np.int64(0))[:2]
        for lane in range(min(LANES, len(rows) - first)):
            for t in range(len(errors)):
                sums[0, first + lane] += math.log(variances[t, lane])
                sums[1, first + lane] += np.square(errors[t, lane]) / variances[t, lane]
    return sums
