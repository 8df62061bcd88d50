"""The terms of Bedim and Lima's (3.16) that the approximate likelihood leaves out.

They are the densities of the first r values of u and the last s values of v, and the Jacobian. Each
density is that of consecutive values of a stationary autoregression with t errors, which has no
closed form. But a t error is a normal one with a random variance, and given those variances the
values are normal. So we average that normal density over draws of the variances.

The draws are made once, as normal scores, and mapped to variances for any degrees of freedom. The
likelihood is therefore a smooth function of the parameters.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.signal import lfilter
from scipy.special import gammainccinv, gammaincinv, ndtr, ndtri

from brinflation.estimators.compiling import compiled, vectorised
from brinflation.estimators.inputs import Floats

from .process import polynomial

DRAWS = 1_024
# This many errors each have a variance of their own, and all earlier ones share the last.
MEMORY = 64

_SCORES = np.linspace(-6, 8, 281)
# In half the draws, one of the latest errors has its score from this wide law. That reaches
# outliers, which plain draws would seldom explain. The draws are then weighted to undo it.
_WIDE_CENTRE, _WIDE_SPREAD, _LATEST = 2.0, 1.8, 8


@dataclass(frozen=True, eq=False)
class Scores:
    """For each draw, the place in ``_SCORES`` of each error's score, and the draw's log weight."""

    places: np.ndarray
    log_weights: Floats


@lru_cache(maxsize=4)
def draw_scores(seed: int) -> Scores:
    from scipy.stats import norm, qmc

    scores = ndtri(qmc.Sobol(MEMORY, seed=seed).random(DRAWS).clip(1e-12, 1 - 1e-12))
    # A block of consecutive Sobol points is balanced, so each kind of draw gets a block.
    widened = np.arange(DRAWS // 2), np.arange(DRAWS // 2) * _LATEST // (DRAWS // 2)
    scores[widened] = _WIDE_CENTRE + _WIDE_SPREAD * scores[widened]
    latest = scores[:, :_LATEST]
    ratios = norm.pdf(latest, _WIDE_CENTRE, _WIDE_SPREAD) / norm.pdf(latest)
    weights = 1 / (1 + ratios.mean(axis=1))
    places = np.rint((scores - _SCORES[0]) / (_SCORES[1] - _SCORES[0])).clip(0, len(_SCORES) - 1)
    return Scores(places.astype(np.uint16), np.log(weights / weights.sum()))


def end_terms(
    y: Floats, lag_coefs: Floats, lead_coefs: Floats, scale: float, df: float, scores: Scores
) -> float:
    """log h_U + log h_V + log |det A|, for a series ``y`` less its mean."""
    r, s = len(lag_coefs), len(lead_coefs)
    if not r + s:
        return 0.0
    # Rows that turn p consecutive values into u at the first r dates, and v at the last s. The
    # determinant of the paper's matrix A is that of these rows, whatever the sample's length.
    rows = np.zeros((r + s, r + s))
    for t in range(r):
        rows[t, t : t + s + 1] = polynomial(lead_coefs)
    for t in range(s):
        rows[r + t, t : t + r + 1] = polynomial(lag_coefs)[::-1]
    first_u, last_v = rows[:r] @ y[: r + s], rows[r:] @ y[-(r + s) :]
    # Read backwards, v is a causal autoregression.
    return (
        _log_density(first_u / scale, lag_coefs, df, scores)
        + _log_density(last_v[::-1] / scale, lead_coefs, df, scores)
        - (r + s) * math.log(scale)
        + float(np.linalg.slogdet(rows)[1])
    )


# A search moves one parameter at a time, so most of these are the last call's.
@lru_cache(maxsize=4)
def _variances(df: float, scores: Scores) -> Floats:
    """For each draw, each error's variance: a quantile of df over a chi-squared variable."""
    low, high = _SCORES[_SCORES < 0], _SCORES[_SCORES >= 0]
    gammas = np.r_[gammainccinv(df / 2, ndtr(low)), gammaincinv(df / 2, ndtr(-high))]
    return _look_up(np.minimum(df / 2 / gammas, 1e12), scores.places)


@lru_cache(maxsize=16)
def _covariances(coefs: tuple[float, ...], df: float, scores: Scores) -> Floats:
    """Those of consecutive values of a causal autoregression, flattened, a column for each draw."""
    weights = lfilter([1.0], polynomial(np.array(coefs)), np.eye(1, MEMORY)[0])
    return _outer_products(np.array(coefs), weights).reshape(-1, MEMORY) @ _variances(df, scores).T


def _log_density(values: Floats, coefs: Floats, df: float, scores: Scores) -> float:
    """That of ``len(coefs)`` consecutive values of a causal autoregression, at a scale of 1."""
    order = len(coefs)
    if not order:
        return 0.0
    logs = scores.log_weights + _normal_logs(values, _covariances(tuple(coefs), df, scores))
    top = logs.max()
    return top + math.log(np.exp(logs - top).sum()) - order * math.log(2 * math.pi) / 2


# What follows is in plain loops, which numba compiles several times faster than array operations.
@compiled
def _look_up(variances: Floats, places: np.ndarray) -> Floats:
    drawn = np.empty(places.shape)
    for draw in range(len(places)):
        for back in range(MEMORY):
            drawn[draw, back] = variances[places[draw, back]]
    return drawn


@compiled
def _times(left: Floats, right: Floats) -> Floats:
    product = np.zeros(left.shape)
    for i in range(len(left)):
        for j in range(len(left)):
            for k in range(len(left)):
                product[i, j] += left[i, k] * right[k, j]
    return product


@compiled
def _outer_products(coefs: Floats, weights: Floats) -> Floats:
    """For each error, from the latest back, its part in the values' covariance at unit variance."""
    order = len(coefs)
    products = np.zeros((order, order, MEMORY))
    for back in range(MEMORY):
        for i in range(max(order - 1 - back, 0), order):
            for j in range(max(order - 1 - back, 0), order):
                products[i, j, back] = weights[back - order + 1 + i] * weights[back - order + 1 + j]
    # The last stands for all that remain. Doubling sums 2**24 terms, each one step further back.
    step = np.zeros((order, order))
    for i in range(order):
        step[order - 1, i] = coefs[order - 1 - i]
        if i:
            step[i - 1, i] = 1
    for _ in range(24):
        further = _times(_times(step, products[:, :, MEMORY - 1]), step.T)
        for i in range(order):
            for j in range(order):
                products[i, j, MEMORY - 1] += further[i, j]
        step = _times(step, step)
    return products


@vectorised
def _normal_logs(values: Floats, covariances: Floats) -> Floats:
    """The normal log density of the values, less its constant, under each column's covariance.

    Each is factored as L D L', with all the draws taking each step together.
    """
    order, draws = len(values), covariances.shape[1]
    left, x = covariances.copy().reshape(order, order, draws), np.zeros((order, draws))
    logs, determinants, multiple = np.zeros(draws), np.ones(draws), np.empty(draws)
    for k in range(order):
        for draw in range(draws):
            pivot = max(left[k, k, draw], 1e-15 * covariances[k * order + k, draw])
            left[k, k, draw], x[k, draw] = pivot, x[k, draw] + values[k]
            logs[draw] -= np.square(x[k, draw]) / pivot / 2
            determinants[draw] *= pivot
        for i in range(k + 1, order):
            for draw in range(draws):
                multiple[draw] = left[i, k, draw] / left[k, k, draw]
                x[i, draw] -= multiple[draw] * x[k, draw]
            for j in range(k + 1, i + 1):
                for draw in range(draws):
                    left[i, j, draw] -= multiple[draw] * left[j, k, draw]
    for draw in range(draws):
        logs[draw] -= math.log(determinants[draw]) / 2
    return logs
