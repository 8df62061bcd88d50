"""The order and spacing of a sample's dates, and the dates that follow it."""

from typing import Any

import numpy as np
import pandas as pd

from brinflation.errors import InputError

from .timelines import holds_dates, timeline

# No market's holidays last this long, so a longer pause in daily data is a gap.
LONGEST_HOLIDAY = pd.Timedelta(days=31)


def is_regular(time: pd.Index | None) -> bool:
    """Whether a timeline counts periods or positions, so that it is known which come next."""
    return time is not None and (isinstance(time, pd.PeriodIndex) or time.dtype.kind == "i")


def step(time: pd.Index) -> int:
    """The spacing of a regular timeline in its own units: 2 for half-years dated by quarter."""
    return int(np.gcd.reduce(np.diff(_counts(time)))) if len(time) > 1 else 1


def run_from(time: pd.Index, offset: int, length: int) -> pd.Index:
    """``length`` consecutive dates of a regular timeline, from ``offset`` steps after its first."""
    spacing = step(time)
    first = int(_counts(time)[0]) + offset * spacing
    counts = pd.RangeIndex(first, first + length * spacing, spacing, name=time.name)
    if isinstance(time, pd.PeriodIndex):
        return pd.PeriodIndex.from_ordinals(counts.to_numpy(), freq=time.freq, name=time.name)
    return counts


def without_gaps(time: pd.Index) -> pd.Index:
    """A regular timeline with the dates that it skips put back."""
    counts = _counts(time)
    return run_from(time, 0, int(counts[-1] - counts[0]) // step(time) + 1)


def ordered_timeline(index: pd.Index, name: str) -> pd.Index | None:
    """The index's timeline, after refusing repeated dates and dates out of order."""
    time = timeline(index, name)
    labels = index if time is None else time
    if labels.has_duplicates:
        twice = list_dates(labels[labels.duplicated()])
        raise InputError(f"{name} has {twice} more than once. Keep one row for each date.")
    if time is not None and not time.is_monotonic_increasing:
        # Text sorts by its letters, which puts 01/02/2021 before 02/01/2020.
        first = "Convert its index to dates, and sort" if isinstance(index[0], str) else "Sort"
        raise InputError(f"{name} is not in time order. {first} it with .sort_index().")
    return time


def check_dates(index: pd.Index, name: str) -> None:
    """Refuse repeated, unordered and skipped dates."""
    time = ordered_timeline(index, name)
    if time is None or len(time) < 3:
        return
    if is_regular(time):
        jumps = np.flatnonzero(np.diff(_counts(time)) > step(time))
        skipped = list_dates(run_from(time, int(jumps[0]) + 1, 1)) if len(jumps) else ""
    elif isinstance(time, pd.DatetimeIndex):
        pauses = time[1:] - time[:-1]
        daily = pauses.median() <= pd.Timedelta(days=1)
        jumps = np.flatnonzero(daily & (pauses > LONGEST_HOLIDAY))
        skipped = f"the days after {list_dates(time[jumps[:1]])}"
    else:
        return
    if len(jumps):
        raise InputError(
            f"{name} has a gap: it skips {skipped} and resumes at "
            f"{list_dates(time[jumps[:1] + 1])}. "
            "Supply the missing values, or use a stretch of the sample without a gap."
        )


def future_index(index: pd.Index, steps: int) -> pd.Index:
    """Labels for the ``steps`` dates after a sample.

    Trading days go on over the weekdays that the sample usually has, since its holidays are
    unknown. Where the dates follow no rule, the labels are positions.
    """
    time = timeline(index, "The sample")
    if is_regular(time):
        return run_from(time, len(index), steps).rename(index.name)
    if isinstance(time, pd.DatetimeIndex | pd.TimedeltaIndex) and len(time) > 2:
        pauses = time[1:] - time[:-1]
        if pauses.min() == pauses.max():
            return pd.Index(time[-1] + pauses[0] * np.arange(1, steps + 1), name=index.name)
        if holds_dates(time) and pauses.min() == pd.Timedelta(days=1):
            on_each_weekday = np.bincount(time.day_of_week, minlength=7)
            weekmask = (2 * on_each_weekday > on_each_weekday.max()).tolist()
            days = np.busday_offset(time[-1].date(), 1 + np.arange(steps), "backward", weekmask)
            return pd.DatetimeIndex(days, name=index.name)
    return pd.RangeIndex(len(index), len(index) + steps)


def place_in_year(index: pd.Index) -> tuple[int | None, int]:
    """How many dates a year has, and how many of its year come before the first.

    Without months, quarters or years that divide a year, the answer is None and 0.
    """
    time = timeline(index, "The sample")
    if isinstance(time, pd.PeriodIndex) and (unit := time.freqstr[0]) in "MQY":
        months = step(time) * {"M": 1, "Q": 3, "Y": 12}[unit]
        if 12 % months == 0:
            # A financial year's quarters keep their own numbers.
            month = 3 * time[0].quarter if unit == "Q" else time[0].month
            return 12 // months, (month - 1) // months
    return None, 0


def locate(index: pd.Index, date: Any, name: str) -> slice:
    """The positions that a date covers, as a year covers twelve months.

    The date may be written as the index writes it, or in any form that pandas reads.
    """
    time = timeline(index, name)
    attempts = [(index, date), (time, str(date))] if holds_dates(time) else [(index, date)]
    for labels, key in attempts[::-1] if isinstance(date, str) else attempts:
        try:
            places = np.atleast_1d(np.arange(len(index))[labels.get_loc(key)])
            return slice(int(places[0]), int(places[-1]) + 1)
        except (LookupError, TypeError, ValueError, pd.errors.InvalidIndexError):
            continue
    raise InputError(
        f"{name} names {date!r}, which is not a date of the sample. "
        f"Use one from {index[0]} to {index[-1]}."
    )


def list_dates(dates: pd.Index, most: int = 3) -> str:
    """The first few dates or positions, for a message."""
    first = dates[:most]
    shown = ", ".join(first.astype(str) if holds_dates(first) else map(str, first))
    if dates.dtype.kind == "i":
        shown = f"index {shown}"
    return shown + (f" and {len(dates) - most} more" if len(dates) > most else "")


def _counts(time: pd.Index) -> np.ndarray:
    return time.asi8 if isinstance(time, pd.PeriodIndex) else time.to_numpy()
