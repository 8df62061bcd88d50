"""Dummies: the seasonal ones, the future of the user's, and recognising those that need care."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brinflation.errors import InputError
from brinflation.estimators.inputs import Floats, as_frame, on_one_calendar, positions
from brinflation.estimators.results import raised
from brinflation.language import say

_LONGEST_CYCLE = 52


def centred_seasonals(dates: np.ndarray, seasons: int) -> Floats:
    """A column for each season but the last, summing to zero over a year. Date 1 starts one."""
    if not seasons:
        return np.zeros((len(dates), 0))
    return np.eye(seasons)[(dates - 1) % seasons, :-1] - 1 / seasons


def future_values(
    dummies: pd.DataFrame, held: Sequence[int], dates: pd.Index, exog: ArrayLike | None
) -> Floats:
    """Each dummy at the forecast's ``dates``: as ``exog`` gives it, or else held, or else zero."""
    values = np.zeros((len(dates), dummies.shape[1]))
    values[:, list(held)] = dummies.to_numpy()[-1, list(held)]
    if exog is None:
        return values
    if not dummies.shape[1]:
        raise InputError("The model has no dummies, so its forecast takes no exog. Leave it out.")
    calendar, given = on_one_calendar(
        {"the forecast": pd.Series(0.0, dates), "exog": exog}
    ).values()
    given = given.reindex(calendar.index)
    if given.isna().any(axis=None):
        raise InputError(f"exog needs a value for every date from {dates[0]} to {dates[-1]}.")
    if hasattr(exog, "columns") or getattr(exog, "name", None) is not None:
        values[:, positions(given.columns, dummies.columns, "dummy in exog")] = given
    elif given.shape[1] == dummies.shape[1]:
        values[:] = given
    else:
        raise InputError(f"exog needs {dummies.shape[1]} columns, or names for those that it has.")
    return as_frame(values, "exog", vary=False).to_numpy()


def warnings_about(dummies: pd.DataFrame, held: Sequence[int]) -> list[str]:
    """Where taking a dummy's future to be zero would bend the forecasts and the permanent part."""
    loose = dummies.iloc[:, [place for place in range(dummies.shape[1]) if place not in held]]
    cycles = _repeating(loose)
    steps = [name for name in _still_on(loose) if name not in cycles]
    seasonal = say(
        "exog has seasonal columns ({names!s}), whose future is taken to be zero. That distorts "
        "the forecasts and the permanent part. Drop them, and pass seasons={seasons}.",
        names=", ".join(map(repr, cycles)),
        seasons=max(cycles.values(), default=0),
    )
    ending = say(
        "A step in exog is still on at the last date, and is taken to end there. "
        "If it will last, pass held={steps!s}.",
        steps=steps,
    )
    return raised({seasonal: cycles, ending: steps})


def _repeating(dummies: pd.DataFrame) -> dict[Hashable, int]:
    """The columns that repeat themselves at least three times, with the length of each cycle."""
    found = {}
    for name, values in zip(dummies.columns, dummies.to_numpy().T, strict=True):
        for cycle in range(2, min(len(values) // 3, _LONGEST_CYCLE) + 1):
            if np.allclose(values[cycle:], values[:-cycle], rtol=0, atol=1e-9 * np.ptp(values)):
                found[name] = cycle
                break
    return found


def trending(dummies: pd.DataFrame, has_constant: bool) -> list[Hashable]:
    """The columns that add up to a trend in the levels, as a step does and an impulse does not.

    A random walk of T steps wanders about sqrt(T) of them. A dummy whose running sum goes further
    than that many of its own values changes the limiting distribution of the trace.
    """
    values = dummies.to_numpy()
    sums = (values - values.mean(axis=0) * has_constant).cumsum(axis=0)
    far = np.ptp(sums, axis=0) > np.sqrt(len(values)) * np.abs(values).max(axis=0)
    return list(dummies.columns[far])


def _still_on(dummies: pd.DataFrame) -> list[Hashable]:
    """The columns that look like a step still in force: the same, and not zero, for three dates."""
    last = dummies.to_numpy()[-3:]
    return list(dummies.columns[(last[-1] != 0) & (last == last[-1]).all(axis=0)])
