"""The search for the highest of the likelihood's local maxima."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations, islice, product

import numpy as np

from brinflation.estimators.inputs import Floats

from .kernels import MOST_CORRELATION
from .optimiser import Limits, climb

MOST_DF = 1000.0
MOST_SHARINGS = 500

# The free numbers of the constant, the scale and the degrees of freedom. The usual start has no
# constant, half the data's scale and about four degrees of freedom; the scatter lies around it.
_USUAL_ERRORS = (0.0, -0.7, -0.5)
_LOWEST_ERRORS, _HIGHEST_ERRORS = (0.0, -2.0, -0.9), (0.0, -0.5, -0.3)
# The scatter's widest angle, which is a partial autocorrelation of 0.89.
_WIDEST_ANGLE = 1.1


@dataclass(frozen=True)
class Optimum:
    """Natural parameters at the best maximum found, and the free numbers that map to them."""

    theta: Floats
    llf: float
    converged: bool
    free: Floats


def peaks_from(points: Floats, blocks: Floats, lags: int, limits: Limits) -> list[Optimum]:
    """Climb from each row of ``points``, for data of roughly unit size."""
    optima = []
    for free in points.copy():
        theta = np.empty(len(free))
        llf, converged = climb(free, blocks, lags, limits, theta)
        optima.append(Optimum(theta, llf, converged, free))
    return optima


def highest(optima: list[Optimum]) -> Optimum:
    return max(optima, key=lambda optimum: optimum.llf)


def starts(blocks: Floats, lags: int) -> Floats:
    """Starting points, as free numbers.

    Least squares finds the roots of the two polynomials together but cannot say which belongs
    where, so every way of sharing them is tried. Outliers can mislead least squares, so a fixed
    scatter of points over the stationary region is tried too.
    """
    order = blocks.shape[1] - 1
    latest, earlier = blocks[:, -1], blocks[:, :-1][:, ::-1]
    coefs = np.linalg.lstsq(earlier, latest, rcond=None)[0]
    roots = np.roots(np.append(1, -coefs))
    roots = roots * np.minimum(1, 0.98 / np.maximum(np.abs(roots), 1e-9))
    partials = []
    for chosen in islice(combinations(range(order), lags), MOST_SHARINGS):
        rest = [place for place in range(order) if place not in chosen]
        sides = (_real_factors(roots[list(places)].tolist()) for places in (chosen, rest))
        partials += [behind + ahead for behind, ahead in product(*sides)]
    angles = np.arcsin(np.array(partials) / MOST_CORRELATION)
    shared = np.hstack([angles, np.tile(_USUAL_ERRORS, (len(angles), 1))])
    return np.vstack([shared, _scatter(order, lags)])


@cache
def _scatter(order: int, lags: int) -> Floats:
    lowest = [-_WIDEST_ANGLE] * order + [*_LOWEST_ERRORS]
    upper = [_WIDEST_ANGLE] * order + [*_HIGHEST_ERRORS]
    count = order * (8 if 0 < lags < order else 3)
    return np.random.default_rng(0).uniform(lowest, upper, (count, len(lowest)))


def _real_factors(roots: list[complex]) -> list[list[float]]:
    """Partial autocorrelations of the polynomials nearest to having these inverse roots.

    A complex root parted from its conjugate has no real polynomial, so it is replaced in turn by
    plus and by minus its modulus.
    """
    alone = [root for root in roots if min(abs(r - root.conjugate()) for r in roots) > 1e-9]
    signs = (1, -1) if alone else (1,)
    return [_partials([sign * abs(r) if r in alone else r for r in roots]) for sign in signs]


def _partials(roots: list[complex]) -> list[float]:
    """The Durbin-Levinson recursion, run backwards from the polynomial with these roots."""
    polynomial: list[complex] = [1]
    for root in roots:
        polynomial = [a - root * b for a, b in zip([*polynomial, 0], [0, *polynomial], strict=True)]
    coefs, partials = [-term.real for term in polynomial[1:]], []
    while coefs:
        partials.append(last := min(max(coefs.pop(), -0.99), 0.99))
        coefs = [(a + last * b) / (1 - last**2) for a, b in zip(coefs, coefs[::-1], strict=True)]
    return partials[::-1]
