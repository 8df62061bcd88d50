"""A compiled climb to the nearest maximum of the likelihood.

A fit tries dozens of starts and a bootstrap repeats that thousands of times: driven from scipy, the
calls would cost far more than the arithmetic. The climb is over free numbers x, any of which map to
admissible parameters, so it needs no bounds.
"""

import math
from typing import NamedTuple

import numpy as np

from brinflation.estimators.compiling import compiled
from brinflation.estimators.inputs import Floats

from .kernels import CONSTANT, DF, MOST_CORRELATION, SCALE, loglike

_LEAST_SCALE = 1e-8
_MOST_STEPS, _MOST_SHORTENINGS = 400, 40
# Armijo's rule: a step must gain this share of what the gradient promises.
_ENOUGH_GAIN = 1e-4
# For each observation: a gain that is rounding error, a slope at which to stop, and one that
# still counts as a maximum.
_NO_GAIN, _FLAT, _FLAT_ENOUGH = 1e-14, 1e-7, 1e-5


class Limits(NamedTuple):
    """The range of the degrees of freedom, and 1 if there is a constant or 0 if not."""

    least_df: float
    most_df: float
    has_constant: float


@compiled
def to_parameters(x: Floats, r: int, limits: Limits, theta: Floats, jacobian: Floats) -> None:
    """Write the parameters that ``x`` stands for, and ``jacobian[i, j]`` = d theta[i] / d x[j].

    Each polynomial is built from partial autocorrelations, which keeps it stationary as (3.2)
    asks. They and the log degrees of freedom are sines of free numbers, so that a bound can be
    reached exactly.
    """
    jacobian.fill(0.0)
    _to_polynomial(x, 0, r, theta, jacobian)
    _to_polynomial(x, r, len(x) + CONSTANT, theta, jacobian)

    theta[CONSTANT] = limits.has_constant * x[CONSTANT]
    jacobian[CONSTANT, CONSTANT] = limits.has_constant
    theta[SCALE] = _LEAST_SCALE + math.exp(x[SCALE])
    jacobian[SCALE, SCALE] = math.exp(x[SCALE])
    half_range = math.log(limits.most_df / limits.least_df) / 2
    theta[DF] = limits.least_df * math.exp(half_range * (1 + math.sin(x[DF])))
    jacobian[DF, DF] = theta[DF] * half_range * math.cos(x[DF])


@compiled
def _to_polynomial(x: Floats, first: int, stop: int, coefs: Floats, jacobian: Floats) -> None:
    """The Durbin-Levinson recursion on the places from ``first`` up to ``stop``.

    Adding the partial autocorrelation p as coefficient k turns each earlier c(i) into
    c(i) - p c(k - i). That couples mirrored places, so they are updated in pairs.
    """
    for new in range(first, stop):
        partial = MOST_CORRELATION * math.sin(x[new])
        slope_of_partial = MOST_CORRELATION * math.cos(x[new])
        for left in range(first, (first + new + 1) // 2):
            right = first + new - 1 - left
            for earlier in range(first, new):
                of_left, of_right = jacobian[left, earlier], jacobian[right, earlier]
                jacobian[left, earlier] = of_left - partial * of_right
                jacobian[right, earlier] = of_right - partial * of_left
            on_left, on_right = coefs[left], coefs[right]
            jacobian[left, new] = -slope_of_partial * on_right
            jacobian[right, new] = -slope_of_partial * on_left
            coefs[left], coefs[right] = on_left - partial * on_right, on_right - partial * on_left
        coefs[new], jacobian[new, new] = partial, slope_of_partial


@compiled
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@compiled
def _multiply(matrix: Floats, vector: Floats, out: Floats) -> None:
    """A product into an array at hand. At this size, allocating or calling BLAS would dominate."""
    for i in range(len(out)):
        out[i] = 0.0
        for j in range(len(vector)):
            out[i] += matrix[i, j] * vector[j]


@compiled
def _bfgs_update(inverse: Floats, step: Floats, fall: Floats, scratch: Floats) -> None:
    """Revise H, the inverse of minus the Hessian, after a step s that lowered the gradient by y:

    H += ((1 + y'Hy / s'y) s s' - Hy s' - s y'H) / s'y
    """
    curvature = _dot(step, fall)
    if curvature <= 1e-14:
        return
    inverse_fall = scratch
    _multiply(inverse, fall, inverse_fall)
    along_step = 1 + _dot(fall, inverse_fall) / curvature
    for i in range(len(step)):
        for j in range(len(step)):
            across = inverse_fall[i] * step[j] + step[i] * inverse_fall[j]
            inverse[i, j] += (along_step * step[i] * step[j] - across) / curvature


@compiled
def climb(x: Floats, blocks: Floats, r: int, limits: Limits, theta: Floats) -> tuple[float, bool]:
    """BFGS with backtracking from the free numbers ``x``, which it overwrites.

    Returns the log-likelihood and whether the gradient vanished; the optimum goes into ``theta``.
    """
    size, nobs = len(x), len(blocks)
    jacobian, inverse = np.zeros((size, size)), np.zeros((size, size))
    gradient_in_theta, gradient, fall = np.zeros(size), np.zeros(size), np.zeros(size)
    step, trial, scratch = np.zeros(size), np.zeros(size), np.zeros(size)
    for i in range(size):
        inverse[i, i] = 1 / nobs

    # The first step is of length zero, and only evaluates the start.
    llf, steepest = -math.inf, math.inf
    for _ in range(_MOST_STEPS):
        # Shorten the step until it gains enough.
        gained = False
        for _ in range(_MOST_SHORTENINGS):
            for i in range(size):
                trial[i] = x[i] + step[i]
            to_parameters(trial, r, limits, theta, jacobian)
            trial_llf = loglike(theta, blocks, r, gradient_in_theta)
            if trial_llf >= llf + _ENOUGH_GAIN * _dot(step, gradient):
                gained = trial_llf - llf >= _NO_GAIN * nobs
                break
            step /= 3
        if not gained:
            break

        # Move there, and take the gradient in x by the chain rule.
        _multiply(jacobian.T, gradient_in_theta, scratch)
        llf, steepest = trial_llf, 0.0
        for i in range(size):
            x[i], fall[i], gradient[i] = trial[i], gradient[i] - scratch[i], scratch[i]
            steepest = max(steepest, abs(gradient[i]))
        if steepest < _FLAT * nobs:
            break

        # The next step is Newton's, cut so that no free number moves by more than 1.
        _bfgs_update(inverse, step, fall, scratch)
        _multiply(inverse, gradient, step)
        longest = 1.0
        for i in range(size):
            longest = max(longest, abs(step[i]))
        step /= longest
    to_parameters(x, r, limits, theta, jacobian)
    return llf, steepest < _FLAT_ENOUGH * nobs
