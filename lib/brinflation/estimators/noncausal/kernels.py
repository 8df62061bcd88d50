"""The compiled likelihood of an AR(r, s) with Student-t errors: Bedim and Lima's equation (3.17).

The data arrive as ``blocks``: one row for each residual, holding y(t-r), ..., y(t+s). The
parameters ``theta`` are the r lag coefficients, the s lead coefficients, and the three below.
"""

import math

import numpy as np

from brinflation.estimators.compiling import compiled
from brinflation.estimators.inputs import Floats

# Places in theta, counted from its end.
CONSTANT, SCALE, DF = -3, -2, -1
COEFS = slice(CONSTANT)

MOST_CORRELATION = 0.9999


@compiled
def _digamma(x: float) -> float:
    """By its recurrence up to 12, and then its asymptotic series. numba has no digamma."""
    shift = 0.0
    while x < 12:
        shift -= 1 / x
        x += 1
    w = 1 / (x * x)
    return shift + math.log(x) - 0.5 / x - w * (1 / 12 - w * (1 / 120 - w * (1 / 252 - w / 240)))


@compiled
def _in_polynomial(theta: Floats, first: int, power: int) -> float:
    """The coefficient of one power in 1 - c1 z - c2 z**2 - ..., where c1 is ``theta[first]``."""
    return -theta[first + power - 1] if power else 1.0


@compiled
def loglike(theta: Floats, blocks: Floats, r: int, gradient: Floats) -> float:
    """The approximate log-likelihood. Its gradient is written into ``gradient``.

    A residual e adds log c(df) - log scale - (df + 1) / 2 * log(1 + e**2 / (df scale**2)), where
    c(df) = Gamma((df + 1) / 2) / (Gamma(df / 2) sqrt(df pi)).
    """
    nobs, width = blocks.shape
    s = width - 1 - r
    constant, scale, df = theta[CONSTANT], theta[SCALE], theta[DF]

    # Multiply out the two polynomials of (3.1): weights[r - lag + lead] belongs to
    # y(t - lag + lead).
    weights = np.zeros(width)
    for lag in range(r + 1):
        for lead in range(s + 1):
            weights[r - lag + lead] += _in_polynomial(theta, 0, lag) * _in_polynomial(
                theta, r, lead
            )

    # One pass over the residuals gathers the sum of the logarithms above, the sum of
    # e**2 / (df scale**2 + e**2), and the slopes of the likelihood in the constant and the weights.
    sum_of_logs = sum_of_shares = slope_in_errors = 0.0
    slope_in_weights, product = np.zeros(width), 1.0
    for t in range(nobs):
        error = -constant
        for k in range(width):
            error += weights[k] * blocks[t, k]
        denominator = df * scale * scale + error * error
        # One logarithm of a product costs less than a logarithm of each factor.
        product *= denominator / (df * scale * scale)
        if product > 1e100 or t == nobs - 1:
            sum_of_logs, product = sum_of_logs + math.log(product), 1.0
        sum_of_shares += error * error / denominator
        slope_in_error = -(df + 1) * error / denominator
        slope_in_errors += slope_in_error
        for k in range(width):
            slope_in_weights[k] += slope_in_error * blocks[t, k]

    # The chain rule, from the weights back to the two polynomials.
    for k in range(r + s):
        gradient[k] = 0.0
    for lag in range(r + 1):
        for lead in range(s + 1):
            slope = slope_in_weights[r - lag + lead]
            if lag:
                gradient[lag - 1] -= slope * _in_polynomial(theta, r, lead)
            if lead:
                gradient[r + lead - 1] -= slope * _in_polynomial(theta, 0, lag)
    gradient[CONSTANT] = -slope_in_errors
    gradient[SCALE] = ((df + 1) * sum_of_shares - nobs) / scale
    twice_slope_of_log_c = _digamma((df + 1) / 2) - _digamma(df / 2) - 1 / df
    gradient[DF] = (nobs * twice_slope_of_log_c - sum_of_logs + (df + 1) * sum_of_shares / df) / 2

    log_c = math.lgamma((df + 1) / 2) - math.lgamma(df / 2) - math.log(df * math.pi) / 2
    return nobs * (log_c - math.log(scale)) - (df + 1) / 2 * sum_of_logs
