"""From an error-correction model to its common trends.

Equation numbers are those of Trompieri, Castelar and Linhares. Everything is in standardised
levels unless it says otherwise, and a leading axis of samples is allowed unless it says otherwise.
"""

from typing import NamedTuple

import numpy as np

from brinflation.estimators.compiling import compiled
from brinflation.estimators.inputs import Floats, lag_matrix, transposed
from brinflation.estimators.responses import moving_average

from .johansen import Fit
from .kernels import qr, solve_upper


class LongRun(NamedTuple):
    """``multiplier`` is C(1) of (5), and ``impact`` is Gamma_tau of (8).

    ``rotation`` has orthonormal columns, and picks the permanent shocks psi of (15) out of the
    uncorrelated errors: psi = rotation' root^-1 e.
    """

    multiplier: Floats
    impact: Floats
    rotation: Floats


def level_coefs(fit: Fit) -> Floats:
    """The same model as a VAR in levels, (1), indexed (lag, equation, variable).

    Writing each change as a difference of levels gives A(1) = I + alpha beta' + Gamma(1),
    A(i) = Gamma(i) - Gamma(i-1), and A(p+1) = -Gamma(p).
    """
    *samples, lags, n, _ = fit.gammas.shape
    coefs = np.zeros((*samples, lags + 1, n, n))
    coefs[..., 0, :, :] = np.eye(n) + fit.alpha @ transposed(fit.beta[..., :n, :])
    coefs[..., :-1, :, :] += fit.gammas
    coefs[..., 1:, :, :] -= fit.gammas
    return coefs


def long_run(fit: Fit) -> LongRun:
    """The lasting effects of the errors, and of the permanent shocks."""
    *samples, n, rank = fit.alpha.shape
    # An error e moves the levels by c in the end, where Gamma c + alpha w = e and beta' c = 0 for
    # some w, with Gamma = I - sum Gamma(i). Solving both at once spares the orthogonal complements.
    balance = np.zeros((*samples, n + rank, n + rank))
    balance[..., :n, :n] = np.eye(n) - fit.gammas.sum(axis=-3)
    balance[..., :n, n:] = fit.alpha
    balance[..., n:, :n] = transposed(fit.beta[..., :n, :])
    orthogonal, triangle = qr(balance)
    multiplier = solve_upper(triangle, transposed(orthogonal[..., :n, :]))[..., :n, :]
    # By (13), Gamma_tau is C(1) root times a rotation. QR finds the one that makes it lower
    # triangular, which is the restriction of (17).
    lasting = multiplier @ fit.root
    rotation = qr(transposed(lasting[..., : n - rank, :]))[0]
    return LongRun(multiplier, np.tril(lasting @ rotation), rotation)


def responses(fit: Fit, loading: Floats, horizon: int) -> tuple[Floats, Floats, Floats]:
    """The long-run impact, the responses to the permanent shocks, and the shares of variance.

    For a batch of samples, and in the data's units, which ``loading`` gives. The last two are
    indexed (sample, horizon, variable, shock). The shares are for 1 to ``horizon`` + 1 steps ahead
    and then the limit; after each permanent shock come their total and the transitory share.
    """
    _, impact, rotation = long_run(fit)
    impact, weights = loading @ impact, moving_average(level_coefs(fit), fit.root, horizon)
    paths, shares = _decompose(weights, loading.copy(), rotation.copy(), impact)
    return impact, paths, shares


@compiled
def _decompose(
    weights: Floats, loading: Floats, rotation: Floats, impact: Floats
) -> tuple[Floats, Floats]:
    """From the responses of x to the uncorrelated errors, the last two arrays of `responses`.

    A forecast's variance is the sum of the squared responses so far, to all the errors. A permanent
    shock's part of it is the sum of the squared responses to that shock.
    """
    samples, steps, n, _ = weights.shape
    trends = rotation.shape[2]
    paths, shares = (
        np.empty((samples, steps, n, trends)),
        np.empty((samples, steps + 1, n, trends + 2)),
    )
    to_error, due_to = np.empty(n), np.empty(trends)
    for sample in range(samples):
        for variable in range(n):
            variance = 0.0
            due_to[:] = 0.0
            for h in range(steps + 1):
                if h < steps:
                    for error in range(n):
                        response = 0.0
                        for j in range(variable + 1):
                            response += loading[variable, j] * weights[sample, h, j, error]
                        to_error[error] = response
                        variance += response**2
                    for shock in range(trends):
                        response = 0.0
                        for error in range(n):
                            response += to_error[error] * rotation[sample, error, shock]
                        paths[sample, h, variable, shock] = response
                        due_to[shock] += response**2
                else:
                    # In the limit only the lasting effects count. A variable that the restrictions
                    # make stationary has none, but for rounding.
                    for shock in range(trends):
                        due_to[shock] = impact[sample, variable, shock] ** 2
                    variance = due_to.sum() if due_to.sum() > 1e-20 * variance else np.inf
                permanent = 0.0
                for shock in range(trends):
                    shares[sample, h, variable, shock] = due_to[shock] / variance
                    permanent += due_to[shock] / variance
                shares[sample, h, variable, trends] = permanent
                shares[sample, h, variable, trends + 1] = 1 - permanent
    return paths, shares


def deterministic_pushes(fit: Fit, inside: Floats, outside: Floats) -> Floats:
    """What the deterministic terms and dummies add to the change at each date. For one sample."""
    n = len(fit.alpha)
    return inside @ fit.beta[n:] @ fit.alpha.T + outside @ fit.outside.T


def residuals(fit: Fit, x: Floats, pushes: Floats) -> Floats:
    """The errors e of (3) at the usable dates. For one sample."""
    coefs = level_coefs(fit)
    return x[len(coefs) :] - lag_matrix(x, len(coefs)) @ np.hstack(list(coefs)).T - pushes


def stationary_form(fit: Fit) -> tuple[Floats, Floats]:
    """The model as s(t) = transition s(t-1) + entry (push(t) + e(t)). For one sample.

    The state s(t) stacks dx(t), ..., dx(t-p+1) and beta' x(t), and is stationary. It keeps dx(t)
    even if p is zero.
    """
    (n, rank), lags = fit.alpha.shape, len(fit.gammas)
    changes = n * max(lags, 1)
    # A new change enters its own place, and moves the relations by beta' dx(t).
    entry = np.vstack([np.eye(changes, n), fit.beta[:n].T])
    expected_change = np.hstack([*(fit.gammas if lags else [np.zeros((n, n))]), fit.alpha])
    transition = entry @ expected_change
    # The older changes move down one place, and the relations start from their last values.
    transition[n:changes, : changes - n] += np.eye(changes - n)
    transition[changes:, changes:] += np.eye(rank)
    return transition, entry


def largest_root(fit: Fit) -> float:
    """The largest modulus among the roots other than the trends'. For one sample."""
    return float(np.abs(np.linalg.eigvals(stationary_form(fit)[0])).max())


def beveridge_nelson(fit: Fit, x: Floats, constant: Floats, slope: Floats) -> Floats:
    """Each level, plus all its expected changes beyond the deterministic path's. For one sample.

    The push at date t, counted from 1, is ``constant + slope * t``. There is a row for each date
    at which the state of :func:`stationary_form` is observed.
    """
    n, first = x.shape[1], max(len(fit.gammas), 1)
    transition, entry = stationary_form(fit)
    sum_of_powers = np.linalg.inv(np.eye(len(transition)) - transition)
    # Without errors the state would follow the line start + growth * t.
    growth = sum_of_powers @ entry @ slope
    start = sum_of_powers @ (entry @ constant - transition @ growth)
    steady = start + np.outer(np.arange(first + 1, len(x) + 1), growth)

    changes = np.diff(x, axis=0)
    recent = [changes[first - 1 - lag : len(changes) - lag] for lag in range(first)]
    states = np.hstack([*recent, x[first:] @ fit.beta[:n]])
    # A gap to that line is expected to become transition**h times itself after h dates.
    future_changes = (states - steady) @ (transition @ sum_of_powers)[:n].T
    return x[first:] + future_changes
