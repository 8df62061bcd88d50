"""``read_table`` and ``read_series``."""

import os
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.transform import AGGREGATIONS
from brinflation.errors import InputError, check_choice

from .calendar import MONTHS_IN
from .cells import Source, read_cells
from .dates import fold
from .frames import on_dates, unbroken
from .publishers import recognise
from .shape import find_series
from .shape.table import Column, Series
from .values import Numbers


@dataclass(frozen=True)
class Options:
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    dayfirst: bool | None = None
    frequency: str | None = None
    aggregate: str | None = None
    dash: str | None = None

    def __post_init__(self) -> None:
        check_choice(self.decimal, "decimal mark", (None, ".", ","))
        check_choice(self.dayfirst, "value for dayfirst", (None, True, False))
        check_choice(self.frequency, "frequency", (None, "D", *MONTHS_IN))
        check_choice(self.aggregate, "aggregation", (None, *AGGREGATIONS))
        check_choice(self.dash, "meaning of a dash", (None, "missing", "zero"))


def read_table(
    source: Source, columns: list[str | int] | None = None, **options: Any
) -> pd.DataFrame:
    """Read every series in a text file, a workbook (xlsx, xls or ods) or a JSON list of records.

    The encoding, separator, number format, titles, footers, shape of the table and form of the
    dates are worked out from the file. Gaps become NaN. Columns of labels are left out, unless they
    name the series of a long table. Where the file can be read in two ways, the error names the
    option that settles it.

    Parameters
    ----------
    source
        A path or an open file, of at most 50 MB.
    columns
        The series to read, each by its name or by a part of the name that only it has, such as
        its code. By default all.
    **options
        ``sheet``, the name of a workbook's sheet; ``encoding``; ``separator``; ``decimal``,
        ``"."`` or ``","``; ``dayfirst``, whether 01/03/2011 is in March; ``frequency``, ``"M"``,
        ``"Q"``, ``"Y"``, or ``"D"`` to keep days; ``aggregate``, which turns days, or several
        quotes a day, into months (or ``frequency``) by ``"mean"``, ``"last"``, ``"sum"`` or
        ``"compound"``; and ``dash``, whether ``-`` means ``"missing"`` or ``"zero"`` (by default
        zero in SIDRA's files only).

    Returns
    -------
    pandas.DataFrame
        Floats on an unbroken ``PeriodIndex``, a column for each series. Days are on a
        ``DatetimeIndex``, which has only those with a value.

    Examples
    --------
    >>> import io
    >>> text = "Data;IPCA;PIB\\njan/24;0,42;1.234,5\\nfev/24;0,83;-"
    >>> bi.read_table(io.StringIO(text))["PIB"].tolist()
    [1234.5, nan]
    """
    return _read(source, [columns] if isinstance(columns, str | int) else columns, False, options)


def read_series(source: Source, column: str | int | None = None, **options: Any) -> pd.Series:
    """Read one series from a file.

    Parameters
    ----------
    source, **options
        As in :func:`read_table`.
    column
        The series' name, or a part of it such as its code. Needed if the file holds several.

    Returns
    -------
    pandas.Series
        From its first value to its last.

    Examples
    --------
    >>> import io
    >>> bi.read_series(io.StringIO("data;valor\\n01/03/2011;0,5\\n01/04/2011;0,7")).index[0]
    Period('2011-03', 'M')
    """
    series = _read(source, None if column is None else [column], True, options).iloc[:, 0]
    return series.loc[series.first_valid_index() : series.last_valid_index()]


def _read(
    source: Source, wanted: list[str | int] | None, single: bool, given: dict[str, Any]
) -> pd.DataFrame:
    for name in given:
        check_choice(name, "option", Options.__dataclass_fields__)
    options = Options(**given)
    try:
        return _stages(source, wanted, single, options)
    except InputError as error:
        if isinstance(source, str | os.PathLike):
            raise InputError(f"{os.fspath(source)}: {error}") from None
        raise


def _stages(
    source: Source, wanted: list[str | int] | None, single: bool, options: Options
) -> pd.DataFrame:
    sheet = read_cells(source, options.sheet, options.encoding, options.separator)
    publisher = recognise(sheet)
    found = find_series(sheet, publisher)
    chosen = _chosen(found, wanted, single)
    numbers = Numbers(sheet, publisher, found, options.decimal, options.dash)
    # The series of a long table share their column.
    values: dict[Column, np.ndarray] = {}
    for series in chosen:
        if series.column not in values:
            values[series.column] = numbers.read(series)
    frames = [
        on_dates(
            table,
            {series: values[series.column] for series in chosen if series.table is table},
            frequency=options.frequency,
            dayfirst=options.dayfirst,
            aggregate=options.aggregate,
            brazilian=sheet.separator == ";",
        )
        for table in dict.fromkeys(series.table for series in chosen)
    ]
    frame = frames[0] if len(frames) == 1 else _joined(frames)[[series.name for series in chosen]]
    if frame.isna().all(axis=None):
        raise InputError(f"There are no values in {_names(chosen)}. Check the export.")
    return frame


def _joined(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """Tables that stood side by side, on the dates of them all."""
    for frame in frames:
        if frame.index.dtype != frames[0].index.dtype:
            raise InputError(
                f"{frames[0].columns[0]!r} and {frame.columns[0]!r} differ in frequency. "
                "Set column, and read them one at a time."
            )
    joined = pd.concat(frames, axis=1, sort=True)
    return unbroken(joined) if isinstance(joined.index, pd.PeriodIndex) else joined


def _chosen(found: list[Series], wanted: list[str | int] | None, single: bool) -> list[Series]:
    if wanted:
        return list(dict.fromkeys(_find(found, key) for key in wanted))
    if single:
        found = [series for series in found if any(series.column.cells)] or found
        if len(found) > 1:
            raise InputError(f"There are {len(found)} series: {_names(found)}. Set column.")
    return found


def _find(columns: list[Series], wanted: str | int) -> Series:
    """The column with this name, or with it as a word, or with it anywhere in its name."""
    # A name that a message has cut short may be pasted back.
    key = ".*".join(re.escape(fold(piece)) for piece in str(wanted).split("…", 1))
    found = [column for column in columns if column.name == str(wanted)]
    for pattern in (rf"^{key}$", rf"^{key} - ", rf"\b{key}\b", key):
        # A code must not match part of a longer one.
        if not found and (pattern != key or not str(wanted).isdigit()):
            found = [column for column in columns if re.search(pattern, fold(column.name))]
    if len(found) != 1:
        problem = "Several columns match" if found else "No column of numbers matches"
        raise InputError(f"{problem} {wanted!r}. Set column to one of: {_names(found or columns)}.")
    return found[0]


def _names(columns: list[Series]) -> str:
    # Publishers put a series' code at one end of its name or the other.
    names = [c.name if len(c.name) <= 70 else f"{c.name[:45]}…{c.name[-24:]}" for c in columns]
    names = names if len(set(names)) == len(names) else [column.name for column in columns]
    return ", ".join(map(repr, names[:12])) + (
        f" and {len(columns) - 12} more" if columns[12:] else ""
    )
