"""Draws of one equation's hyperparameters from n(x | y) of Lima's section 4."""

from collections.abc import Callable
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.fft import irfft, rfft

from brinflation.estimators.inputs import Floats

from .hyperprior import Hyperprior, scales_of
from .kalman import error_sums_of_each, regressors
from .prior import LEVEL_VARIANCE, OWN_LAG_MEAN
from .search import DIFFUSE

WALKERS_PER_PARAMETER = 3
ERROR_SHAPE = 1.0
PROPOSAL_DEGREES, FRESH_SHARE = 8, 0.7


class Chain(NamedTuple):
    """One equation's draws, and how well each sampled hyperparameter mixed.

    ``draws`` has a prior's vector in each row. Given that row, the error's variance is inverse
    gamma with ``shape`` and that row's ``error_scales``. ``before`` has the hyperprior's 5%, 50%
    and 95% points as three such rows.
    """

    draws: Floats
    shape: float
    error_scales: Floats
    before: Floats
    effective_draws: Floats
    r_hat: Floats


def sample_equation(
    y: Floats, own: int, lags: int, hyperprior: Hyperprior, draws: int, steps: int, seed: int
) -> Chain:
    """Run the walkers from the hyperprior, and keep some of their later positions at random."""
    scales = scales_of(y)
    means, deviations = hyperprior.normals(scales, own)
    target, z = y[lags:, own].copy(), regressors(y, lags)
    shape = ERROR_SHAPE + len(target) / 2

    # The walkers move in units in which the hyperprior is standard normal.
    def hyperparameters(points: Floats) -> Floats:
        values = means + deviations * points
        x = np.empty((len(points), len(means) + 1))
        x[:, OWN_LAG_MEAN], x[:, LEVEL_VARIANCE] = values[:, 0], DIFFUSE
        x[:, LEVEL_VARIANCE + 1 :] = np.exp(values[:, 1:])
        return x

    def sums(points: Floats) -> tuple[Floats, Floats]:
        log_variances, squares = error_sums_of_each(target, z, own, lags, hyperparameters(points))
        return log_variances, scales[own] / 2 + squares / 2

    def log_posterior(points: Floats) -> Floats:
        # Integrating the error's variance out of the normal densities leaves a power of its scale.
        with np.errstate(all="ignore"):
            log_variances, error_scales = sums(points)
            likelihood = -log_variances / 2 - shape * np.log(error_scales / scales[own])
        # Where rounding has broken the filter, the walker stays where it was.
        return np.where(np.isfinite(likelihood), likelihood, -1e300) - (points**2).sum(axis=1) / 2

    rng, size = np.random.default_rng(seed), len(means)
    chains = _walk(log_posterior, size, steps, rng)
    points = chains.reshape(-1, size)
    kept = points[rng.choice(len(points), draws, replace=draws > len(points))]
    before = hyperparameters(np.outer([-1.645, 0, 1.645], np.ones(size)))
    return Chain(hyperparameters(kept), shape, sums(kept)[1], before, *_mixing(chains))


def _walk(
    log_density: Callable[[Floats], Floats], size: int, steps: int, rng: np.random.Generator
) -> Floats:
    """The walkers' positions after the warm-up, indexed (step, walker, parameter).

    emcee has the same moves, but its work on each step costs more than a small model's filters.
    """
    points = rng.standard_normal((WALKERS_PER_PARAMETER * size, size))
    heights, chains = log_density(points), np.empty((steps, *points.shape))

    def offer(walkers: np.ndarray, new: Floats, correction: Floats | float = 0.0) -> None:
        """Metropolis and Hastings' rule: move each walker there, or leave it."""
        new_heights = log_density(new)
        moves = new_heights - heights[walkers] + correction > -rng.standard_exponential(len(new))
        points[walkers[moves]], heights[walkers[moves]] = new[moves], new_heights[moves]

    def step_nearby() -> None:
        """Differential evolution: each half in turn steps along gaps between two of the others."""
        shuffled = rng.permutation(len(points))
        for walkers, others in permutations([shuffled[::2], shuffled[1::2]]):
            ends = rng.random((len(walkers), len(others))).argsort(axis=1)
            gaps = points[others[ends[:, 0]]] - points[others[ends[:, 1]]]
            offer(walkers, points[walkers] + 2.38 / np.sqrt(2 * size) * gaps)

    def step_afresh(centre: Floats, root: Floats) -> None:
        """Offer each walker a point from a t distribution, wherever it stands."""
        spreads = np.sqrt(PROPOSAL_DEGREES / rng.chisquare(PROPOSAL_DEGREES, (len(points), 1)))
        new = spreads * rng.standard_normal(points.shape)
        old = np.linalg.solve(root, (points - centre).T).T
        old_tail, new_tail = (np.log1p((x**2).sum(axis=1) / PROPOSAL_DEGREES) for x in (old, new))
        correction = (PROPOSAL_DEGREES + size) / 2 * (new_tail - old_tail)
        offer(np.arange(len(points)), centre + new @ root.T, correction)

    warm_up = steps // 3
    for step in range(warm_up):
        step_nearby()
        chains[step] = points
    later = chains[warm_up // 2 : warm_up].reshape(-1, size)
    centre, root = later.mean(axis=0), np.linalg.cholesky(np.cov(later.T))
    for step in range(warm_up, steps):
        # Fresh points mix several times as fast. The steps nearby free a walker that is stuck.
        if rng.random() < FRESH_SHARE:
            step_afresh(centre, root)
        else:
            step_nearby()
        chains[step] = points
    return chains[warm_up:]


def _mixing(chains: Floats) -> tuple[Floats, Floats]:
    """Each parameter's effective number of draws, and its split R-hat.

    The first is their number over the sum of the autocorrelations, which by Sokal's rule stops at
    five times itself. R-hat is the ratio of all the spread to that within each half of a chain.
    """
    steps, length = len(chains), len(chains) // 2
    halves = np.concatenate([chains[:length], chains[-length:]], axis=1)
    within = halves.var(axis=0, ddof=1).mean(axis=0)
    between = halves.mean(axis=0).var(axis=0, ddof=1)
    spectra = np.abs(rfft(chains - chains.mean(axis=0), 2 * steps, axis=0)) ** 2
    autocovariances = irfft(spectra, axis=0)[:steps]
    with np.errstate(all="ignore"):
        sums = 2 * (autocovariances / autocovariances[0]).mean(axis=1).cumsum(axis=0) - 1
        stops = (np.arange(steps)[:, None] >= 5 * sums).argmax(axis=0)
        times = np.maximum(sums[stops, np.arange(len(stops))], 1)
        return chains[..., 0].size / times, np.sqrt((length - 1) / length + between / within)
