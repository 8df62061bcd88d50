"""Tests of the hypothesis that a series is a random walk."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from brinflation.errors import check_number
from brinflation.estimators.inputs import Floats, standardised
from brinflation.estimators.replications import Seed, replicate, too_few
from brinflation.estimators.results import Result, Summary
from brinflation.language import say

from .kernels import Integers, changes_and_noise, double_ranks, score_tables
from .ratios import checked_horizons, checked_levels

WRIGHT_TESTS = ("Wright R1", "Wright R2", "Wright S1")


@dataclass(frozen=True, repr=False, eq=False)
class RandomWalkTests(Result):
    """Five two-sided tests at each horizon. Each table has a row per k and a column per test.

    Attributes
    ----------
    stat, pvalue
        The standardised statistics and their p-values. A negative statistic points to mean
        reversion.
    lower, upper
        The critical values for a test of size ``size``.
    nobs
        The number of changes.
    """

    stat: pd.DataFrame
    pvalue: pd.DataFrame
    lower: pd.DataFrame
    upper: pd.DataFrame
    size: float
    nobs: int
    replications: int

    def flags(self) -> list[str]:
        return [doubt() for doubt in too_few(self.replications, self.size, tails=2)]

    def summary(self) -> Summary:
        return Summary(
            "Variance-ratio tests of the random walk",
            {"Changes": self.nobs, "Draws for Wright's tests": self.replications},
            {"Statistics": self.stat, "Two-sided p-values": self.pvalue},
            [
                say(
                    "The null hypothesis is that past changes do not predict the next one. A "
                    "negative statistic means that changes tend to be undone. The robust and sign "
                    "tests allow volatility to vary; the sign test assumes no drift and symmetric "
                    "changes."
                )
            ],
            self.flags(),
        )


def random_walk_tests(
    y: ArrayLike,
    horizons: Iterable[int] | int | None = None,
    *,
    size: float = 0.05,
    replications: int = 9_999,
    seed: Seed = 0,
    n_jobs: int | None = None,
) -> RandomWalkTests:
    """Lo and MacKinlay's two tests, and Wright's rank and sign tests.

    Parameters
    ----------
    y, horizons
        As in :func:`variance_ratios`, with every horizon at least 2.
    size
        The size of the tests whose critical values are returned.
    replications, seed, n_jobs
        How many draws to simulate, from which seed, on how many workers.

    Returns
    -------
    RandomWalkTests

    Notes
    -----
    Each statistic is a variance ratio less 1, over its standard error. Lo and MacKinlay's, plain
    and robust to heteroskedasticity, come from the arch package and are referred to the normal
    distribution. Wright's are referred to their own null distributions, simulated by shuffling the
    observed ranks and redrawing the signs. That keeps them exact when changes are tied or zero: a
    zero change gets the sign 0.

    References
    ----------
    Lo and MacKinlay (1988), *Review of Financial Studies* 1, 41-66.

    Wright (2000), *Journal of Business and Economic Statistics* 18, 1-9.

    Examples
    --------
    >>> tests = bi.random_walk_tests(bi.load("ipca")["1995":"2019"], horizons=[12])
    >>> bool((tests.pvalue.loc[12] < 0.05).all())
    True
    """
    # arch takes a second to import, which the other functions of this package should not pay.
    from arch.unitroot import VarianceRatio

    levels = checked_levels(y)
    size = check_number(size, "size", 0, 1, strict=True)
    ks = checked_horizons(horizons, len(levels) - 1, least=2)
    normal = float(ndtri(1 - size / 2))
    stat, pvalue, lower, upper = {}, {}, {}, {}
    for name, robust in (("Lo-MacKinlay", False), ("Lo-MacKinlay robust", True)):
        tests = [VarianceRatio(standardised(levels), lags=int(k), robust=robust) for k in ks]
        # The robust variance is zero if no two unusual changes lie within k of each other.
        with np.errstate(divide="ignore", invalid="ignore"):
            stat[name], pvalue[name] = [t.stat for t in tests], [t.pvalue for t in tests]
        lower[name], upper[name] = -normal, normal

    scores = _scores(levels)
    observed = _wright(scores, ks)
    task = partial(_under_null, scores, ks)
    null = np.concatenate(list(replicate(task, replications, seed=seed, n_jobs=n_jobs)))
    # The sign statistic is discrete: a draw equal to the observed value counts in both tails.
    tail = np.minimum((null <= observed + 1e-9).sum(axis=0), (null >= observed - 1e-9).sum(axis=0))
    for place, name in enumerate(WRIGHT_TESTS):
        stat[name] = observed[place]
        pvalue[name] = np.minimum(2 * (tail[place] + 1) / (replications + 1), 1)
        lower[name], upper[name] = np.quantile(null[:, place], [size / 2, 1 - size / 2], axis=0)

    by_horizon = partial(pd.DataFrame, index=pd.Index(ks, name="k"))
    return RandomWalkTests(
        stat=by_horizon(stat),
        pvalue=by_horizon(pvalue),
        lower=by_horizon(lower),
        upper=by_horizon(upper),
        size=size,
        nobs=len(levels) - 1,
        replications=replications,
    )


def _scores(levels: Floats) -> Floats:
    """Three rows: the changes' linear scores, normal scores and signs."""
    (changes,), (noise,) = changes_and_noise(levels[None])
    ranks = np.empty(len(changes), dtype=np.int64)
    double_ranks(changes, np.argsort(changes), noise, False, ranks)
    linear, normal = score_tables(len(changes))
    return np.array([linear[ranks], normal[ranks], np.sign(changes) * (np.abs(changes) > noise)])


def _wright(scores: Floats, horizons: Integers) -> Floats:
    """Wright's standardised ratio along the last axis, which becomes the axis of horizons."""
    size = scores.shape[-1]
    totals = np.insert(scores.cumsum(axis=-1), 0, 0, axis=-1)
    windows = [((totals[..., k:] - totals[..., :-k]) ** 2).sum(axis=-1) / k for k in horizons]
    ratios = np.stack(windows, axis=-1) / (scores**2).sum(axis=-1, keepdims=True)
    null_variance = 2 * (2 * horizons - 1) * (horizons - 1) / (3 * horizons * size)
    return (ratios - 1) / np.sqrt(null_variance)


def _under_null(scores: Floats, horizons: Integers, rng: np.random.Generator, count: int) -> Floats:
    shape = (count, scores.shape[1])
    shuffled = rng.permuted(np.broadcast_to(np.arange(shape[1]), shape), axis=1)
    signs = np.abs(scores[2]) * rng.choice([-1.0, 1.0], shape)
    return _wright(np.stack([scores[0][shuffled], scores[1][shuffled], signs], axis=1), horizons)
