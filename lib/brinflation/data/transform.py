"""From an index to rates and back, and from months to quarters or years."""

import warnings
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from brinflation.errors import InputError, check_choice, check_integer
from brinflation.language import say

Aggregation = Literal["compound", "mean", "sum", "last"]
Incomplete = Literal["raise", "drop"]
AGGREGATIONS = get_args(Aggregation)


def to_rates(index: pd.Series, periods: int = 1, *, log: bool = False) -> pd.Series:
    """The percentage change of a price index or any other positive level.

    Parameters
    ----------
    index
        The level, by date. A gap leaves NaN in the rates that need it. Trading days, on a
        ``DatetimeIndex``, are each compared with the one before.
    periods
        The distance to compare over: 12 gives twelve-month inflation from a monthly index.
    log
        Return 100 times the change in the logarithm instead.

    Returns
    -------
    pandas.Series
        Rates in percent, from ``periods`` after the first date.

    Examples
    --------
    >>> bi.to_rates(bi.load("cpi_chile_index")).round(1)["1973-10"].item()
    87.6
    """
    level = index.astype(float) if _is_daily(index) else _dated(index, "index")
    periods = check_integer(periods, "periods", 1)
    if (bad := level[level <= 0]).size:
        raise InputError(
            f"index is {bad.iloc[0]:g} at {bad.index[0]}, but a level must be positive. "
            "If the series already holds rates, use it as it is."
        )
    ratio = (level / level.shift(periods)).iloc[periods:]
    return 100 * (np.log(ratio) if log else ratio - 1)


def to_index(rates: pd.Series) -> pd.Series:
    """The level that rates in percent compound to, from 100 just before the first of them.

    After a missing rate the level is unknown, and stays NaN.

    Parameters
    ----------
    rates
        Rates in percent, by date.

    Returns
    -------
    pandas.Series

    Examples
    --------
    >>> bi.to_index(bi.load("ipca")["2002-01":"2002-12"]).round(1).iloc[-1].item()
    112.5
    """
    rates = rates if _is_daily(rates) else _dated(rates, "rates")
    return 100 * (1 + rates / 100).cumprod(skipna=False)


def to_quarterly(
    series: pd.Series, how: Aggregation, *, incomplete: Incomplete = "raise"
) -> pd.Series:
    """Turn months into quarters.

    Parameters
    ----------
    series
        Monthly values.
    how
        ``"compound"`` for rates in percent, ``"sum"`` for flows, ``"mean"`` or ``"last"`` for
        levels.
    incomplete
        What to do with a quarter that lacks a month: ``"raise"``, or ``"drop"`` it with a warning
        that names it. A quarter dropped from the middle stays in the result as NaN.

    Returns
    -------
    pandas.Series
        On a quarterly ``PeriodIndex``.

    Examples
    --------
    >>> bi.to_quarterly(bi.load("ipca")["2002-01":"2002-12"], "compound").round(2).tolist()
    [1.49, 1.44, 2.58, 6.56]
    """
    return _aggregate(series, "Q", how, incomplete)


def to_annual(
    series: pd.Series, how: Aggregation, *, incomplete: Incomplete = "raise"
) -> pd.Series:
    """Turn months or quarters into years.

    Parameters
    ----------
    series
        Monthly or quarterly values.
    how, incomplete
        As in :func:`to_quarterly`.

    Returns
    -------
    pandas.Series
        On an annual ``PeriodIndex``.

    Examples
    --------
    >>> bi.to_annual(bi.load("ipca")["2002-01":"2003-12"], "compound").round(1).tolist()
    [12.5, 9.3]
    """
    return _aggregate(series, "Y", how, incomplete)


def whole_quarters(series: pd.Series) -> pd.Series:
    """A monthly series without the months of an unfinished first or last quarter."""
    first, last = series.index[0], series.index[-1]
    return series.iloc[(1 - first.month) % 3 : len(series) - last.month % 3]


def from_days(days: pd.DataFrame, how: str, frequency: str = "M") -> pd.DataFrame:
    """Combine sorted daily or weekly rows into periods, dropping an unfinished one at either end.

    A period counts as unfinished if the data stop more than a long weekend, or their own usual
    step, short of its edge. Days without a value inside a period are taken to be holidays.
    """
    periods = days.index.asfreq(frequency)
    result = within_periods(days, periods, how)
    slack = max(4, np.median(np.diff(days.index.asi8)))
    first, last = periods[0], periods[-1]
    lacking = (
        {first} if days.index[0].ordinal - first.asfreq("D", "start").ordinal > slack else set()
    )
    lacking |= {last} if last.asfreq("D", "end").ordinal - days.index[-1].ordinal > slack else set()
    span = pd.period_range(first, last, name="date").drop(list(lacking))
    names = ", ".join(map(str, sorted(lacking)))
    if span.empty:
        raise InputError(f"The days cover only part of {names}. Use a longer sample.")
    if lacking:
        warnings.warn(say("Dropped as incomplete: {periods}.", periods=names), stacklevel=2)
    return result.reindex(span)


def within_periods(rows: pd.DataFrame, periods: pd.PeriodIndex, how: str) -> pd.DataFrame:
    """Combine the sorted rows that share a period. A period with no value gets none."""
    return _combine(rows, periods, how).where(rows.groupby(periods).count() > 0)


def _combine(values: Any, periods: pd.PeriodIndex, how: str) -> Any:
    if how == "compound":
        return 100 * ((1 + values / 100).groupby(periods).prod() - 1)
    return values.groupby(periods).agg(how)


def _aggregate(series: pd.Series, target: str, how: str, incomplete: str) -> pd.Series:
    check_choice(how, "aggregation", AGGREGATIONS)
    check_choice(incomplete, "choice for incomplete", get_args(Incomplete))
    values = _dated(series, "series")
    size = {"MQ": 3, "MY": 12, "QY": 4}.get(values.index.freqstr[0] + target)
    if size is None:
        wanted = "monthly" if target == "Q" else "monthly or quarterly"
        raise InputError(f"series has frequency {values.index.freqstr}. Pass a {wanted} series.")
    periods = values.index.asfreq(target)
    result = _combine(values, periods, how)
    whole = values.groupby(periods).count() == size
    if whole.all():
        return result
    lacking = ", ".join(whole.index[~whole].astype(str))
    if not whole.any():
        raise InputError(f"series covers only part of {lacking}. Pass a longer series.")
    if incomplete == "raise":
        raise InputError(
            f"series covers only part of {lacking}. "
            'Cut it to whole periods, or pass incomplete="drop".'
        )
    warnings.warn(say("Dropped as incomplete: {periods}.", periods=lacking), stacklevel=3)
    kept = whole.index[whole]
    return result.where(whole).loc[kept[0] : kept[-1]]


def _is_daily(series: pd.Series) -> bool:
    """Whether it holds numbers on days or weeks, in order, as ``frequency="D"`` gives them."""
    if not (isinstance(series, pd.Series) and isinstance(series.index, pd.DatetimeIndex)):
        return False
    steps = np.diff(series.index.to_numpy()) / np.timedelta64(1, "D")
    return (
        series.dtype.kind in "fiu" and len(steps) > 0 and 0 < steps.min() <= np.median(steps) <= 7
    )


def _dated(series: pd.Series, name: str) -> pd.Series:
    """The series on an unbroken run of periods, with NaN for any that it skips."""
    if not isinstance(series, pd.Series) or not isinstance(series.index, pd.PeriodIndex):
        raise InputError(
            f"{name} must be a pandas Series on a PeriodIndex, as load and read_series return. "
            'Convert timestamps with .to_period("M").'
        )
    if series.empty or series.dtype.kind not in "fiu":
        raise InputError(f"{name} holds no numbers. Check the column and the dates you selected.")
    dates = series.index
    if dates.has_duplicates:
        twice = dates[dates.duplicated()][0]
        raise InputError(f"{name} has {twice} more than once. Keep one row for each date.")
    return series.astype(float).reindex(pd.period_range(dates.min(), dates.max(), name=dates.name))
