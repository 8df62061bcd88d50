"""The compiled loops behind the variance ratios. Inputs are checked by the callers.

Every measure is a sum of squared k-period sums of some score, and a k-period sum is a difference
of two running totals, so each horizon costs one pass over the totals. Equation numbers are those of
Cribari-Neto and Cassiano.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from brinflation.estimators.compiling import compiled, vectorised
from brinflation.estimators.inputs import NOISE, Floats

Integers = NDArray[np.int64]

MEASURES = ("V1", "V2", "R1", "R2", "S1", "S2")
_V1, _V2, _R1, _R2, _S1, _S2 = range(len(MEASURES))


def six_measures(levels: Floats, horizons: Integers, *, permutation: bool) -> Floats:
    """V1, V2, R1, R2, S1 and S2 for each row of ``levels``, shaped (rows, horizons, 6).

    With ``permutation`` the sorting permutation takes the place of the ranks.
    """
    changes, noise = changes_and_noise(levels)
    order = np.argsort(changes, axis=1)
    return _six_measures(
        changes, order, noise, horizons, *score_tables(changes.shape[1]), permutation
    )


def changes_and_noise(levels: Floats) -> tuple[Floats, Floats]:
    """First differences of each row, and the size below which two of them count as equal.

    Rows are rescaled by a power of two, which is exact and keeps squares from overflowing.
    """
    mantissa, exponent = np.frexp(np.abs(levels).max(axis=1))
    changes = np.ascontiguousarray(np.diff(levels, axis=1))
    changes *= np.ldexp(1.0, -np.maximum(exponent, -1000))[:, None]
    return changes, NOISE * mantissa


def score_tables(size: int) -> tuple[Floats, Floats]:
    """Linear and normal scores, looked up by twice the rank so that mean ranks have an entry."""
    rank = np.arange(2 * size + 1) / 2
    return rank - (size + 1) / 2, ndtri(rank / (size + 1))


@compiled
def double_ranks(
    changes: Floats, order: Integers, noise: float, permutation: bool, out: Integers
) -> None:
    """Write twice the mean rank of each change, or twice the stable sorting permutation."""
    size = len(changes)
    start = 0
    while start < size:
        stop = start + 1
        while stop < size and changes[order[stop]] - changes[order[start]] <= noise:
            stop += 1
        for place in range(start, stop):
            out[order[place]] = start if permutation else start + stop + 1
        start = stop
    if permutation:
        # Each change, in order of time, takes the next free place among those that it ties with.
        first_places, taken = out.copy(), np.zeros(size, np.int64)
        for t, first in enumerate(first_places):
            out[first + taken[first]] = 2 * t + 2
            taken[first] += 1


@vectorised
def _window_squares(totals: Floats, k: int) -> float:
    late, early = totals[k:], totals[:-k]
    result = 0.0
    for t in range(len(late)):
        result += np.square(late[t] - early[t])
    return result


@compiled
def _six_measures(
    changes: Floats,
    order: Integers,
    noise: Floats,
    horizons: Integers,
    linear: Floats,
    normal: Floats,
    permutation: bool,
) -> Floats:
    rows, size = changes.shape
    ratios = np.empty((rows, len(horizons), len(MEASURES)))
    ranks = np.empty(size, np.int64)
    # Each measure's running total of its own score. V1 shares V2's, and leaves its row unused.
    totals = np.zeros((len(MEASURES), size + 1))
    overhanging = np.zeros(horizons.max())
    for row in range(rows):
        x, tiny = changes[row], noise[row]
        double_ranks(x, order[row], tiny, permutation, ranks)
        mean = x.mean()
        above_mean = 0
        for t in range(size):
            above_mean += x[t] - mean > tiny
        share_above = above_mean / size

        # The scores of section 4, up to factors that cancel in a ratio.
        demeaned = centred_ranks = normal_scores = signs = centred_signs = 0.0
        for t in range(size):
            demeaned += x[t] - mean
            centred_ranks += linear[ranks[t]]
            normal_scores += normal[ranks[t]]
            signs += (x[t] > tiny) - 0.5
            centred_signs += (x[t] - mean > tiny) - share_above
            totals[_V2, t + 1] = demeaned
            totals[_R1, t + 1] = centred_ranks
            totals[_R2, t + 1] = normal_scores
            totals[_S1, t + 1] = signs
            totals[_S2, t + 1] = centred_signs

        # The weighted autocorrelations of (4) equal the windows of (2), plus the shorter windows
        # that hang over the two ends of the sample.
        for length in range(1, len(overhanging)):
            first, last = totals[_V2, length], demeaned - totals[_V2, size - length]
            overhanging[length] = overhanging[length - 1] + first**2 + last**2

        # Equation (2): the mean square of the k-period sums, over k times that of the scores.
        for measure in range(_V2, len(MEASURES)):
            one_period_variance = _window_squares(totals[measure], 1) / size
            for place, k in enumerate(horizons):
                random_walk_squares = (size - k + 1) * k * one_period_variance
                if not random_walk_squares > 0:
                    random_walk_squares = np.nan
                squares = _window_squares(totals[measure], k)
                ratios[row, place, measure] = squares / random_walk_squares
                if measure == _V2:
                    ratios[row, place, _V1] = (squares + overhanging[k - 1]) / random_walk_squares
    return ratios
