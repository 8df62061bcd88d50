"""From a statistic to its p-value: by a table, or by simulating errors like the residual."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal, get_args

import numpy as np

from brinflation.errors import check_choice
from brinflation.estimators.inputs import Floats
from brinflation.estimators.replications import Doubt, Seed, replicate, too_few
from brinflation.estimators.results import Result
from brinflation.language import say_later

from .moments import Moments

Calibration = Literal["asymptotic", "simulated", "matched"]
CALIBRATIONS = get_args(Calibration)

# The MA(1) coefficients at which the null is simulated. Between two, p-values are interpolated.
NODES = np.linspace(-1, 1, 21)

# A 5% test is flagged if, with errors like its residual, it rejects outside this range.
FAIR_SIZES = (0.03, 0.08)


@dataclass(frozen=True)
class Null:
    """A statistic's distribution when the hypothesis is true.

    ``regress`` takes simulated series to their moments, and ``statistic`` takes those and rows of
    weights to the statistic. ``table`` is its large-sample distribution, with ``sf`` and ``isf``.
    """

    nobs: int
    regress: Callable[[Floats], Moments]
    statistic: Callable[[Moments, Floats], Floats]
    table: Any

    def judge(
        self,
        stats: Floats,
        autocorrelations: Floats,
        calibration: Calibration,
        replications: int,
        seed: Seed,
        n_jobs: int | None,
    ) -> tuple[Floats, Floats]:
        """The p-value of each statistic, and its 5% critical value."""
        check_choice(calibration, "calibration", CALIBRATIONS)
        if calibration == "asymptotic":
            return self.table.sf(stats), np.full(len(stats), self.table.isf(0.05))
        shares, nodes = np.ones((len(stats), 1)), None
        if calibration == "matched":
            distances = np.abs(ma_coefficient(autocorrelations)[:, None] - NODES)
            shares = np.maximum(1 - distances / (NODES[1] - NODES[0]), 0)
            shares, nodes = shares[:, shares.any(axis=0)], NODES[shares.any(axis=0)]
        nulls = self._simulate(nodes, replications, seed, n_jobs)
        as_extreme = replications - np.column_stack([np.searchsorted(n, stats) for n in nulls])
        pvalues = (1 + (shares * as_extreme).sum(axis=1)) / (1 + replications)
        return np.minimum(pvalues, 1), shares @ np.quantile(nulls, 0.95, axis=1)

    def caution(self, calibration: Calibration, autocorrelation: float) -> list[Doubt]:
        """A warning if the 5% test has another size, when the errors are like the residual."""
        if calibration == "matched":
            return []
        critical = self.judge(np.zeros(1), np.zeros(1), calibration, 1_999, 0, 1)[1]
        size = self.judge(critical, np.array([autocorrelation]), "matched", 1_999, 1, 1)[0].item()
        if FAIR_SIZES[0] <= size <= FAIR_SIZES[1]:
            return []
        caution = say_later(
            "With these instruments, and errors like this residual, the {kind!s} 5% test "
            'rejects a true hypothesis {size:.0%} of the time. Use calibration="matched".',
            kind=calibration,
            size=size,
        )
        return [caution]

    def _simulate(
        self, nodes: Floats | None, replications: int, seed: Seed, n_jobs: int | None
    ) -> Floats:
        """Sorted statistics, a row for each MA(1) coefficient; or one for independent errors."""
        task = partial(Null._draw, self, nodes)
        draws = replicate(task, replications, seed=seed, n_jobs=n_jobs, block=100)
        return np.sort(np.concatenate(list(draws)).T, axis=1)

    def _draw(self, nodes: Floats | None, rng: np.random.Generator, draws: int) -> Floats:
        if nodes is None:
            noise = rng.standard_normal((draws, self.nobs, 1))
            return self.statistic(self.regress(noise), np.ones((1, 1)))
        # Every coefficient weighs the same noise and its lag, so the p-values vary smoothly.
        noise = rng.standard_normal((draws, self.nobs + 1))
        both = np.stack([noise[:, 1:], noise[:, :-1]], axis=-1)
        return self.statistic(self.regress(both), np.column_stack([np.ones(len(nodes)), nodes]))


class Calibrated(Result):
    """A test's result, whose flags say if the test has the wrong size for its residual."""

    null: Null
    calibration: Calibration
    autocorrelation: float

    @property
    def warnings(self) -> list[str]:
        """The flags on the test's size, which is simulated when they are first asked for."""
        return [doubt() for doubt in (*self._doubts, *self._cautions)]

    def flags(self) -> list[str]:
        return self.warnings

    @cached_property
    def _cautions(self) -> list[Doubt]:
        return self.null.caution(self.calibration, self.autocorrelation)


def cannot_reject(
    calibration: Calibration, replications: int, size: float = 0.05
) -> tuple[Doubt, ...]:
    """A flag if the calibration is simulated, and from too few draws."""
    return () if calibration == "asymptotic" else too_few(replications, size)


def ma_coefficient(autocorrelations: Floats) -> Floats:
    """The m with m / (1 + m**2) equal to each. Beyond one half, which no MA(1) reaches, 1 or -1."""
    rho = np.clip(autocorrelations, -0.5, 0.5)
    return 2 * rho / (1 + np.sqrt(1 - 4 * rho**2))
