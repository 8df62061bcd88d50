"""What both VARs share: running an autoregression forward, and the table of its responses."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from brinflation.errors import check_number
from brinflation.estimators.compiling import vectorised
from brinflation.estimators.inputs import Floats, pairs
from brinflation.estimators.results import Result, Summary

USUAL_BANDS = 0.68


def run_forward(coefs: Floats, start: Floats, pushes: Floats) -> Floats:
    """The path of y(t) = A(1) y(t-1) + ... + A(p) y(t-p) + push(t), with ``start`` before it.

    ``coefs`` is indexed (..., lag, equation, variable), with leading axes for a batch of models.
    ``pushes`` is indexed (..., date, variable); it has those leading axes and may have more, for
    several paths of each model. ``start`` has the p rows before the first push, oldest first.
    """
    lags, n = coefs.shape[-3:-1]
    paths = np.empty((*pushes.shape[:-2], lags + pushes.shape[-2], n))
    paths[..., :lags, :], paths[..., lags:, :] = start, pushes
    # A(p), ..., A(1) side by side, to multiply the last p rows of a path as they lie in memory.
    oldest_first = np.ascontiguousarray(coefs[..., ::-1, :, :].swapaxes(-3, -2))
    weights = oldest_first.reshape(-1, n, lags * n)
    _add_the_past(weights, paths.reshape(len(weights), -1, paths.shape[-2] * n))
    return paths


@vectorised
def _add_the_past(weights: Floats, paths: Floats) -> None:
    models, n, reach = weights.shape
    for model in range(models):
        # Each date waits for the last, so the paths take turns, which keeps the processor busy.
        for date in range((paths.shape[2] - reach) // n):
            for path in range(paths.shape[1]):
                for equation in range(n):
                    expected = 0.0
                    for j in range(reach):
                        # An unsigned index spares numba's test for counting from the end.
                        past = paths[model, path, np.uint64(date * n + j)]
                        expected += weights[model, equation, j] * past
                    paths[model, path, date * n + reach + equation] += expected


def moving_average(coefs: Floats, impact: Floats, horizon: int) -> Floats:
    """The responses G(0) = ``impact`` and G(h) = A(1) G(h-1) + ... + A(p) G(h-p).

    ``coefs`` is as in :func:`run_forward`, and ``impact`` is indexed (..., variable, shock). The
    result is indexed (..., horizon, variable, shock).
    """
    lags, n = coefs.shape[-3:-1]
    pushes = np.zeros((*coefs.shape[:-3], impact.shape[-1], horizon + 1, n))
    pushes[..., 0, :] = impact.swapaxes(-1, -2)
    by_shock = run_forward(coefs, np.zeros((lags, n)), pushes)[..., lags:, :]
    return np.moveaxis(by_shock, -3, -1)


def band_level(bands: bool | float) -> float | None:
    """The probability that the bands should hold, or None if none are asked for."""
    if isinstance(bands, bool | np.bool_):
        return USUAL_BANDS if bands else None
    return check_number(bands, "bands, unless it is True or False,", 0, 1, strict=True)


@dataclass(frozen=True, repr=False, eq=False)
class Responses(Result):
    """Impulse responses to shocks of one standard deviation.

    Attributes
    ----------
    table
        A row for each horizon from 0, the impact, and a column for each (response, shock).
        ``table["a"]`` has the responses of ``a`` to every shock.
    lower, upper
        The bands, shaped as ``table``, or None if they were not asked for.
    level
        The probability that the bands hold at each horizon.
    cumulated
        The variables whose responses are summed over the horizons, as growth rates into a level.
    """

    table: pd.DataFrame
    lower: pd.DataFrame | None
    upper: pd.DataFrame | None
    level: float | None
    cumulated: list[Hashable]

    @classmethod
    def of(
        cls,
        paths: Floats,
        variables: Iterable[Hashable],
        shocks: Iterable[Hashable],
        draws: Floats | None,
        level: float | None,
        cumulated: Iterable[Hashable] = (),
    ) -> "Responses":
        """Label ``paths``, and take the bands from the quantiles of ``draws`` of them.

        :meta private:
        """
        horizons = pd.RangeIndex(len(paths), name="horizon")
        columns = pairs(variables, shocks, ["response", "shock"])

        def labelled(values: Floats) -> pd.DataFrame:
            return pd.DataFrame(values.reshape(len(paths), -1), horizons, columns)

        lower = upper = None
        if draws is not None and level is not None:
            lower, upper = map(labelled, np.quantile(draws, [0.5 - level / 2, 0.5 + level / 2], 0))
        return cls(labelled(paths), lower, upper, level, list(cumulated))

    def summary(self) -> Summary:
        last = len(self.table) - 1
        shown = self.table.iloc[sorted({0, min(1, last), last // 2, last})].T
        facts = {"Cumulated": ", ".join(map(str, self.cumulated)) or "none"}
        facts |= {"Bands": f"{100 * self.level:g}%"} if self.level else {}
        title, names = "Responses to shocks of one standard deviation", shown.index.unique(0)
        return Summary(title, facts, {"Horizons": shown}, names=names)
