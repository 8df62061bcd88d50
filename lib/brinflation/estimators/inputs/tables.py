"""One input, from whatever holds it, as a checked table of floats."""

import datetime
from functools import lru_cache
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from brinflation.errors import InputError

from .arrays import NOISE, dependent_columns
from .calendars import check_dates, list_dates
from .timelines import holds_dates, timeline

# The method as it should be computed, or as a paper computed it.
Convention = Literal["default", "paper"]
CONVENTIONS = get_args(Convention)

# Beyond these sizes, sums of squares leave the range of floating point.
SMALLEST, LARGEST = 1e-100, 1e100


def as_series(
    data: ArrayLike, name: str, *, vary: bool = True, trim: bool = False, any_size: bool = False
) -> pd.Series:
    """One checked series of floats. See :func:`as_frame` for the checks and the options."""
    series = only_column(as_frame(data, name, vary=vary, trim=trim, any_size=any_size), name)
    if isinstance(data, pd.Series):
        series.name = data.name
    return series


def as_frame(
    data: ArrayLike, name: str, *, vary: bool = True, trim: bool = False, any_size: bool = False
) -> pd.DataFrame:
    """A checked copy of ``data`` as a table of floats, keeping its dates and column names.

    Text, infinities, missing values, repeated or unordered dates and skipped dates are refused,
    as are constant columns unless ``vary`` is false, and numbers too large or small to square
    unless ``any_size`` is true. ``trim`` drops incomplete rows at the two ends instead of refusing
    them. The columns of an array are called ``name1``, ``name2``, ...
    """
    frame, _ = numeric_frame(data, name)
    if trim:
        complete = np.flatnonzero(frame.notna().all(axis=1))
        frame = frame.iloc[complete[0] : complete[-1] + 1] if len(complete) else frame.iloc[:0]
    if frame.empty:
        raise InputError(f"{name} has no observations. Check the dates that you selected.")
    return checked(frame, name, vary=vary, any_size=any_size)


def checked(frame: pd.DataFrame, name: str, *, vary: bool, any_size: bool = False) -> pd.DataFrame:
    """A table from :func:`numeric_frame`, once it has passed the checks of :func:`as_frame`."""
    check_dates(frame.index, name)
    for column, values in zip(frame.columns.tolist(), frame.to_numpy().T, strict=True):
        label = _column_label(frame, column, name)
        for bad, what in ((np.isnan(values), "missing (NaN)"), (np.isinf(values), "infinite")):
            if bad.any():
                raise InputError(
                    f"{label} is {what} at {list_dates(frame.index[bad])}. "
                    "Supply the value, or use a stretch of the sample without it."
                )
        size = np.abs(values).max()
        if not any_size and size and not SMALLEST < size < LARGEST:
            raise InputError(f"{label} is of size {size:.0e}, too extreme to square. Rescale it.")
    if vary:
        check_varies(frame, name)
    return frame


def only_column(frame: pd.DataFrame, name: str) -> pd.Series:
    """The one series of a table, refusing a table of several."""
    if frame.shape[1] != 1:
        raise InputError(f"{name} has {frame.shape[1]} columns. Pass one series at a time.")
    return frame.iloc[:, 0]


def check_varies(frame: pd.DataFrame, name: str) -> None:
    """Refuse a constant column."""
    for column, values in zip(frame.columns.tolist(), frame.to_numpy().T, strict=True):
        if len(values) > 1 and np.ptp(values) <= NOISE * np.abs(values).max():
            label = _column_label(frame, column, name)
            raise InputError(f"{label} is constant at {values[0]:g}. Pass a series that varies.")


def check_length(have: int, need: int, name: str, purpose: str, remedy: str) -> None:
    """Refuse a sample of fewer than ``need`` observations."""
    if have < need:
        raise InputError(
            f"{name} has {have} observations, too few for {purpose}: at least {need} are needed. "
            f"Use a longer sample or {remedy}."
        )


def check_independent(frame: pd.DataFrame, name: str) -> None:
    """Refuse collinear columns, naming the ones that take part."""
    if (involved := dependent_columns(frame.to_numpy())).any():
        raise InputError(
            f"{name} has collinear columns: {', '.join(map(str, frame.columns[involved]))}. "
            "Drop one of them."
        )


def numeric_frame(data: Any, name: str) -> tuple[pd.DataFrame, bool]:
    """The data as unchecked floats, and whether its rows came with labels."""
    if isinstance(data, pd.Series):
        label = name if data.name is None else data.name
        # Simulations come this way thousands of times, and to_frame is slow.
        if data.dtype == float and isinstance(label, str):
            return pd.DataFrame(
                data.to_numpy()[:, None], data.index, _label(label).view(), copy=True
            ), True
        frame, labelled = data.to_frame(label), True
    elif isinstance(data, pd.DataFrame):
        frame, labelled = data, True
    else:
        frame, labelled = _unlabelled_frame(data, name), False
    if not frame.shape[1]:
        raise InputError(f"{name} has no columns. Give it at least one series.")
    if frame.columns.has_duplicates:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"{name} has two columns called {twice!r}. Drop or rename one.")
    if (values := frame.to_numpy()).dtype.kind in "fiub":
        return pd.DataFrame(values.astype(float), frame.index, frame.columns, copy=False), labelled
    dated = [place for place in range(frame.shape[1]) if _is_date_column(frame.iloc[:, place])]
    if len(dated) == 1 and frame.shape[1] > 1 and not holds_dates(timeline(frame.index, name)):
        dates = pd.Index(frame.iloc[:, dated[0]])
        frame, labelled = frame.iloc[:, np.arange(frame.shape[1]) != dated[0]].set_axis(dates), True
    columns = [_numbers(frame.iloc[:, place], name) for place in range(frame.shape[1])]
    return pd.DataFrame(np.column_stack(columns), frame.index, frame.columns), labelled


@lru_cache
def _label(name: str) -> pd.Index:
    return pd.Index([name])


def _unlabelled_frame(data: Any, name: str) -> pd.DataFrame:
    """An array, a list, or the table of a library without an index, such as polars."""
    if not isinstance(data, np.ndarray | list | tuple):
        import narwhals

        table = narwhals.from_native(data, pass_through=True, allow_series=True)
        table = table.to_frame() if isinstance(table, narwhals.Series) else table
        if isinstance(table, narwhals.DataFrame):
            return pd.DataFrame({c.name or name: c.to_list() for c in table.iter_columns()})
    if isinstance(data, np.ndarray) and data.dtype.names:
        return pd.DataFrame(data)
    try:
        array: np.ndarray = np.ma.asarray(data)
        if array.dtype.kind not in "Mm":
            kind = float if array.dtype.kind in "fiub" else object
            array = np.ma.filled(np.ma.asarray(data, dtype=kind), np.nan)
    except ValueError:
        array = np.empty(())
    if array.ndim not in (1, 2):
        raise InputError(
            f"{name} must be a pandas Series or DataFrame, an array or a list of numbers, "
            f"with a row for each date; got {type(data).__name__}."
        )
    names = [name] if array.ndim == 1 else [f"{name}{i + 1}" for i in range(array.shape[1])]
    return pd.DataFrame(np.asarray(array), columns=names, copy=False)


def _is_date_column(column: pd.Series) -> bool:
    """Whether a column holds dates, or text that spells dates and is not also a number."""
    if column.dtype.kind in "fiub" or column.isna().all():
        return False
    cells = column.dropna()
    if isinstance(cells.iloc[0], datetime.date | pd.Period | np.datetime64):
        return True
    text = isinstance(cells.iloc[0], str) and pd.to_numeric(cells, errors="coerce").isna().all()
    return bool(text) and holds_dates(timeline(pd.Index(cells), f"the column {column.name!r}"))


def _numbers(column: pd.Series, name: str) -> np.ndarray:
    values = np.empty(len(column))
    for row, cell in enumerate(column):
        try:
            if isinstance(cell, np.datetime64 | np.timedelta64 | np.complexfloating):
                raise TypeError
            values[row] = np.nan if cell is None or cell is pd.NA else float(cell)
        except (TypeError, ValueError):
            raise InputError(
                f"{name} holds {cell!r} at {list_dates(column.index[[row]])}, which is not a real "
                "number. Pass numbers only, with any dates as the index."
            ) from None
    return values


def _column_label(frame: pd.DataFrame, column: object, name: str) -> str:
    return name if frame.shape[1] == 1 else f"{name}[{column!r}]"
