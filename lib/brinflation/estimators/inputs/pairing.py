"""Matching the rows of several inputs: by date where they have dates, and otherwise by position."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brinflation.errors import InputError

from .calendars import is_regular, list_dates, ordered_timeline, run_from, step, without_gaps
from .tables import checked, numeric_frame

Frames = dict[str, pd.DataFrame]


def paired(inputs: Mapping[str, ArrayLike]) -> Frames:
    """The inputs, by name, as checked tables over the dates that they share."""
    return common_sample(on_one_calendar(inputs))


def on_one_calendar(inputs: Mapping[str, ArrayLike]) -> Frames:
    """Each input over its own span, on dates of one kind, with NaN at any date that it skips.

    An input without labels, such as an array, takes those of the first input that has them.
    """
    frames, labelled = {}, []
    for name, data in inputs.items():
        frame, has_labels = numeric_frame(data, name)
        if frame.empty:
            raise InputError(f"{name} has no observations. Check the dates that you selected.")
        time = ordered_timeline(frame.index, name)
        if time is not None and time is not frame.index:
            frame = frame.set_axis(time.rename(frame.index.name))
        frames[name] = frame
        labelled += [name] if has_labels else []
    for name in frames:
        if name not in labelled:
            frames[name] = _by_position(frames, name, labelled or list(frames)[:1])
    frames = {name: _with_gaps_as_nan(frame) for name, frame in frames.items()}
    return _of_one_kind(frames)


def common_sample(frames: Frames) -> Frames:
    """Tables from :func:`on_one_calendar`, checked, from the first date that all have to the last.

    Trading days that one table lacks are left out of all. A missing value inside is refused.
    """
    dates = next(iter(frames.values())).index
    for frame in frames.values():
        dates = dates if dates.equals(frame.index) else dates[dates.isin(frame.index)]
    shared = {n: f if f.index.equals(dates) else f.reindex(dates) for n, f in frames.items()}
    incomplete = np.any([np.isnan(frame.to_numpy()).any(axis=1) for frame in shared.values()], 0)
    if incomplete.all():
        spans = "; ".join(f"{name}: {_span(frame)}" for name, frame in frames.items())
        raise InputError(f"The series do not overlap ({spans}). Check their dates.")
    first, last = np.flatnonzero(~incomplete)[[0, -1]]
    return {
        name: checked(frame.iloc[first : last + 1], name, vary=False)
        for name, frame in shared.items()
    }


def shifted(frame: pd.DataFrame, periods: int) -> pd.DataFrame:
    """A table from :func:`on_one_calendar`, dated ``periods`` later."""
    if is_regular(frame.index):
        return frame.set_axis(run_from(frame.index, periods, len(frame)))
    return frame.shift(periods)


def _by_position(frames: Frames, name: str, partners: list[str]) -> pd.DataFrame:
    frame, partner = frames[name], frames[partners[0]]
    if len(frame) != len(partner):
        raise InputError(
            f"{name} has no dates, so it is paired with {partners[0]} by position, but their "
            f"lengths differ: {len(frame)} and {len(partner)}. "
            "Give them the same length, or give both their dates."
        )
    for other in partners[1:]:
        if len(frames[other]) == len(frame) and not frames[other].index.equals(partner.index):
            raise InputError(
                f"{name} has no dates, and could go with those of {partners[0]} or of {other}. "
                "Give it its dates, as a pandas object."
            )
    return frame.set_axis(partner.index)


def _with_gaps_as_nan(frame: pd.DataFrame) -> pd.DataFrame:
    dates = without_gaps(frame.index) if is_regular(frame.index) else frame.index
    return frame if len(dates) == len(frame) else frame.reindex(dates)


def _of_one_kind(frames: Frames) -> Frames:
    """Meet trading days with calendar days, and refuse any other mixture."""
    periods = [f.index for f in frames.values() if isinstance(f.index, pd.PeriodIndex)]
    stamped = [name for name, f in frames.items() if isinstance(f.index, pd.DatetimeIndex)]
    met = dict(frames)
    for name, frame in frames.items():
        if periods and name in stamped and len(frame) == 1:
            met[name] = frame.to_period(periods[0].freq)
        elif isinstance(frame.index, pd.PeriodIndex) and frame.index.freqstr == "D":
            met[name] = frame.to_timestamp() if any(len(frames[n]) > 1 for n in stamped) else frame
    kinds = {name: _kind(frame.index) for name, frame in met.items()}
    steps = {step(f.index) for f in met.values() if is_regular(f.index) and len(f) > 2}
    if len(set(kinds.values())) > 1 or len(steps) > 1:
        for name, frame in met.items():
            if is_regular(frame.index) and step(frame.index) > 1:
                kinds[name] += f", in steps of {step(frame.index)}"
        told = "; ".join(f"{name}: {kind}" for name, kind in kinds.items())
        raise InputError(
            f"The indexes differ in kind ({told}). Give all the same kind of dates, "
            "or pass an array to pair by position."
        )
    return met


def _kind(index: pd.Index) -> str:
    if isinstance(index, pd.PeriodIndex):
        return f"periods of frequency {index.freqstr}"
    if isinstance(index, pd.DatetimeIndex):
        return "days or times" + ("" if index.tz is None else " with a time zone")
    return "numbers" if index.dtype.kind in "if" else "labels"


def _span(frame: pd.DataFrame) -> str:
    dates = frame.dropna().index
    return f"{list_dates(dates[:1])} to {list_dates(dates[-1:])}" if len(dates) else "no values"
