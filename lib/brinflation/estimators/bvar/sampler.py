"""Draws of one equation's hyperparameters from n(x | y) of Lima's section 4."""

from collections.abc import Callable
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.fft import irfft, rfft

from brinflation.estimators.inputs import Floats

from .hyperprior import Hyperprior, scales_of
from .kalman import error_sums, regressors
from .prior import LEVEL_DRIFT, LEVEL_VARIANCE, OWN_LAG_MEAN
from .proposal import Mixture
from .search import DIFFUSE

WALKERS_PER_PARAMETER = 3
ERROR_SHAPE = 1.0
FRESH_SHARE, REDRAWN, FITTED_POINTS = 0.6, 2.5, 2_000
# The chains have mixed if every hyperparameter does as well as this.
FEWEST_EFFECTIVE_DRAWS, LARGEST_R_HAT = 400, 1.1
# Unless the caller fixes their length, these are tried in turn until the chains have mixed.
LENGTHS = (900, 2_400, 7_200)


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

    @property
    def mixed(self) -> bool:
        enough = self.effective_draws.min() >= FEWEST_EFFECTIVE_DRAWS
        return bool(enough and self.r_hat.max() <= LARGEST_R_HAT)


def sample_equation(
    y: Floats, own: int, lags: int, hyperprior: Hyperprior, draws: int, steps: int | None, seed: int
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
        log_variances, squares = error_sums(target, z, own, lags, hyperparameters(points))
        return log_variances, scales[own] / 2 + squares / 2

    def log_posterior(points: Floats) -> Floats:
        # Integrating the error's variance out of the normal densities leaves a power of its scale.
        with np.errstate(all="ignore"):
            log_variances, error_scales = sums(points)
            likelihood = -log_variances / 2 - shape * np.log(error_scales / scales[own])
        # Where rounding has broken the filter, the walker stays where it was.
        return np.where(np.isfinite(likelihood), likelihood, -1e300) - (points**2).sum(axis=1) / 2

    rng, size = np.random.default_rng(seed), len(means)
    before = hyperparameters(np.outer([-1.645, 0, 1.645], np.ones(size)))
    for length in LENGTHS if steps is None else [steps]:
        places = _walk(log_posterior, size, length, rng)
        points = places.reshape(-1, size)
        kept = points[rng.choice(len(points), draws, replace=draws > len(points))]
        chain = Chain(hyperparameters(kept), shape, sums(kept)[1], before, *_mixing(places))
        if chain.mixed:
            break
    return chain


def _walk(
    log_density: Callable[[Floats], Floats], size: int, steps: int, rng: np.random.Generator
) -> Floats:
    """The walkers' positions after the warm-up, indexed (step, walker, parameter).

    emcee has such moves, but its work on each step costs more than a small model's filters.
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

    def redraw_some() -> None:
        """Offer a few coordinates from the hyperprior, which can switch a drift on or off."""
        chosen = rng.random(points.shape) < REDRAWN / size
        new = np.where(chosen, rng.standard_normal(points.shape), points)
        offer(np.arange(len(points)), new, (new**2 - points**2).sum(axis=1) / 2)

    def step_afresh(mixture: Mixture) -> None:
        """Offer each walker a point from a likeness of the posterior, wherever it stands."""
        new = mixture.draw(len(points), rng)
        here, there = mixture.log_density(np.vstack([points, new])).reshape(2, -1)
        offer(np.arange(len(points)), new, here - there)

    warm_up, local_moves = steps // 3, (step_nearby, redraw_some)
    for step in range(warm_up):
        local_moves[step % 2]()
        chains[step] = points
    later = chains[warm_up // 2 : warm_up].reshape(-1, size)
    later = rng.permutation(later)[:FITTED_POINTS]
    # The points are first grouped by which of their four drifts is the most unusually large.
    mixture = Mixture.fitted(later, later[:, LEVEL_DRIFT:].argmax(axis=1))
    for step in range(warm_up, steps):
        # Fresh points mix several times as fast. The other moves free a walker that is stuck.
        if rng.random() < FRESH_SHARE:
            step_afresh(mixture)
        else:
            local_moves[step % 2]()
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
