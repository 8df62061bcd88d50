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

# The loops over P take this many rows, or dates, at a time. The state is padded to fit.
LANES = 4


def regressors(y: Floats, lags: int) -> Floats:
    """z(t) for each of ``y[lags:]``: a one, a zero, and lags 1, 2, ... of each variable in turn."""
    trend = np.tile([1.0, 0.0], (len(y) - lags, 1))
    return np.hstack([trend, *(lag_matrix(column, lags) for column in y.T)])


@vectorised
def prior_moments(x: Floats, own: int, lags: int, size: int) -> tuple[Floats, Floats, Floats]:
    """The state's starting mean and variances (section 6.1), and the diagonal of V (6.2)."""
    mean, variance, drift = np.zeros(size), np.zeros(size), np.zeros(size)
    variance[LEVEL], variance[SLOPE] = x[LEVEL_VARIANCE], x[SLOPE_VARIANCE]
    drift[LEVEL], drift[SLOPE] = x[LEVEL_DRIFT], x[SLOPE_DRIFT]
    for lag in range(1, lags + 1):
        decay = float(lag) ** x[LAG_DECAY]
        for variable in range(len(x) - SHARED):
            state = FIRST_LAG + variable * lags + lag - 1
            variance[state] = x[FIRST_TIGHTNESS + variable] / decay
            drift[state] = variance[state] * x[OWN_DRIFT if variable == own else CROSS_DRIFT]
            mean[state] = x[OWN_LAG_MEAN] if variable == own and lag == 1 else 0.0
    return mean, variance, drift


@njit(inline="always")
def add_product(matrix: Floats, z: Floats, product: Floats) -> None:
    """Add z times a padded matrix to ``product``. Four rows share each pass over it."""
    for block in range(len(z) // LANES):
        i = LANES * block
        z1, z2, z3, z4 = z[i], z[i + 1], z[i + 2], z[i + 3]
        for j in range(len(z)):
            product[j] += (
                z1 * matrix[i, j]
                + z2 * matrix[i + 1, j]
                + z3 * matrix[i + 2, j]
                + z4 * matrix[i + 3, j]
            )


@njit(inline="always")
def _multiply(cov: Floats, owed: Floats, z: Floats, product: Floats) -> None:
    """Set ``product`` to (cov - owed' owed) z'."""
    on1 = on2 = on3 = on4 = 0.0
    for j in range(len(z)):
        on1, on2 = on1 + owed[0, j] * z[j], on2 + owed[1, j] * z[j]
        on3, on4 = on3 + owed[2, j] * z[j], on4 + owed[3, j] * z[j]
    for j in range(len(z)):
        product[j] = -(on1 * owed[0, j] + on2 * owed[1, j] + on3 * owed[2, j] + on4 * owed[3, j])
    add_product(cov, z, product)


@njit(inline="always")
def _pay(cov: Floats, owed: Floats) -> None:
    """Subtract owed' owed from ``cov``, after which nothing is owed."""
    # Two rows share each fetch of what is owed.
    for pair in range(len(cov) // 2):
        i = 2 * pair
        a1, a2, a3, a4 = owed[0, i], owed[1, i], owed[2, i], owed[3, i]
        b1, b2, b3, b4 = owed[0, i + 1], owed[1, i + 1], owed[2, i + 1], owed[3, i + 1]
        for j in range(len(cov)):
            first, second, third, fourth = owed[0, j], owed[1, j], owed[2, j], owed[3, j]
            cov[i, j] -= a1 * first + a2 * second + a3 * third + a4 * fourth
            cov[i + 1, j] -= b1 * first + b2 * second + b3 * third + b4 * fourth
    for date in range(LANES):
        for j in range(len(cov)):
            owed[date, j] = 0.0


@vectorised
def kalman(
    target: Floats, z: Floats, own: int, lags: int, x: Floats, kept: int | np.int64
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Filter the equation of variable ``own``, at the hyperparameters ``x``.

    Returns each date's one-step error e, its variance f and P z', and, for the last ``kept`` dates,
    the filtered mean and covariance of the state. With a and P the last filtered values:

        predict     a = F a,  P = F P F' + V,  e = y - z a,  f = z P z' + 1
        update      a = a + P z' e / f,  P = P - P z' z P / f

    Nearly all the time goes to passes over P, and the one that rewrites it is the dearer. So the
    updates of four dates are saved up and made together. Meanwhile P is cov - owed' owed, where a
    row of ``owed`` is one date's P z' over the root of f.
    """
    nobs, size = z.shape
    padded = -(-size // LANES) * LANES
    mean, start_variance, drift = prior_moments(x, own, lags, size)
    cov, owed = np.zeros((padded, padded)), np.zeros((LANES, padded))
    for i in range(size):
        cov[i, i] = start_variance[i]
    # cov_z is P z', the covariance of the state with the error. Over f, it is the gain.
    cov_z, z_now = np.zeros(padded), np.zeros(padded)
    errors, variances, with_error = np.empty(nobs), np.empty(nobs), np.empty((nobs, size))
    means, covariances = np.empty((kept, size)), np.empty((kept, size, size))

    for t in range(nobs):
        # Predict.
        mean[LEVEL] += mean[SLOPE]
        for date in range(LANES):
            owed[date, LEVEL] += owed[date, SLOPE]
        for j in range(padded):
            cov[LEVEL, j] += cov[SLOPE, j]
        for i in range(size):
            cov[i, LEVEL] += cov[i, SLOPE]
            cov[i, i] += drift[i]
        for i in range(size):
            z_now[i] = z[t, i]
        _multiply(cov, owed, z_now, cov_z)
        error, variance = target[t], 1.0
        for i in range(size):
            error -= z_now[i] * mean[i]
            variance += z_now[i] * cov_z[i]
        errors[t], variances[t] = error, variance

        # Update.
        surprise, per_deviation, turn = error / variance, 1 / math.sqrt(variance), t % LANES
        for i in range(size):
            mean[i] += cov_z[i] * surprise
            owed[turn, i], with_error[t, i] = cov_z[i] * per_deviation, cov_z[i]
        row = t - (nobs - kept)
        if row >= 0 or turn == LANES - 1:
            _pay(cov, owed)

        if row >= 0:
            for i in range(size):
                means[row, i] = mean[i]
                for j in range(size):
                    covariances[row, i, j] = cov[i, j]
    return errors, variances, with_error, means, covariances


@vectorised
def error_sums(
    target: Floats, z: Floats, own: int, lags: int, x: Floats, skip: int | np.int64
) -> tuple[float, float, float]:
    """The sums of log f, of e**2 / f and of e**2, over the dates after the first ``skip``."""
    # For a bare 0, numba would compile the whole filter a second time.
    errors, variances = kalman(target, z, own, lags, x, np.int64(0))[:2]
    log_variances = weighted_squares = squares = 0.0
    for t in range(skip, len(errors)):
        log_variances += math.log(variances[t])
        weighted_squares += np.square(errors[t]) / variances[t]
        squares += np.square(errors[t])
    return log_variances, weighted_squares, squares


@vectorised
def error_sums_of_each(target: Floats, z: Floats, own: int, lags: int, rows: Floats) -> Floats:
    """The first two of :func:`error_sums`, over all dates, for each row of hyperparameters."""
    sums = np.empty((2, len(rows)))
    for row in range(len(rows)):
        sums[0, row], sums[1, row], _ = error_sums(target, z, own, lags, rows[row], np.int64(0))
    return sums
