"""Reading the series that a command names."""

import re
from argparse import Namespace
from dataclasses import fields
from pathlib import Path

import pandas as pd

from brinflation.data.bundled import catalog, load
from brinflation.data.reader import read_table
from brinflation.data.reader.dates import fold
from brinflation.data.reader.tables import Options
from brinflation.data.transform import to_quarterly, to_rates
from brinflation.errors import InputError, check_choice
from brinflation.estimators.inputs import list_dates
from brinflation.language import say, term

FREQUENCIES = {"D": "daily", "M": "monthly", "Q": "quarterly", "Y": "annual"}


def read(arguments: Namespace) -> pd.DataFrame:
    """The chosen series side by side, after saying what each one is."""
    columns = [series for source in arguments.sources for series in _source(source, arguments)]
    if arguments.column and (len(arguments.sources) > 1 or not Path(arguments.sources[0]).exists()):
        columns = [columns[match([s.name for s in columns], key)] for key in arguments.column]
    prepared = []
    for series in columns:
        series = series.loc[series.first_valid_index() : series.last_valid_index()]
        series = to_rates(series) if arguments.rates else series
        first, last = (
            _date(text, series, how)
            for text, how in ((arguments.start, "start"), (arguments.end, "end"))
        )
        series = series.loc[first:last]
        if series.count() == 0:
            raise InputError(
                f"{series.name!r} has no values on those dates. Check --start and --end."
            )
        if arguments.quarterly and _frequency(series) == "M":
            series = to_quarterly(series, arguments.quarterly, incomplete="drop")
        describe(series)
        prepared.append(series)
    if len({_frequency(series) for series in prepared}) > 1:
        raise InputError("The series differ in frequency. Use --quarterly to convert months.")
    return pd.concat(prepared, axis=1, join="inner")


def describe(series: pd.Series) -> None:
    gaps, (first, last) = series.index[series.isna()], series.index[[0, -1]].astype(str)
    read = say(
        "Read {name!s}: {frequency!s}, {first} to {last}, {count} values, {gaps!s}.",
        name=repr(series.name),
        frequency=term(FREQUENCIES[_frequency(series)]),
        first=first,
        last=last,
        count=series.count(),
        gaps=say("gaps at {dates!s}", dates=term(list_dates(gaps)))
        if len(gaps)
        else say("no gaps"),
    )
    print(read)


def _frequency(series: pd.Series) -> str:
    return series.index.freqstr[0] if isinstance(series.index, pd.PeriodIndex) else "D"


def match(names: list[str], key: str) -> int:
    """The position of the one name that is, or else contains, the key."""
    found = [i for i, name in enumerate(names) if name == key]
    found = found or [i for i, name in enumerate(names) if fold(key) in fold(name)]
    if len(found) != 1:
        raise InputError(f"{key!r} must name one column of {names}.")
    return found[0]


def _source(source: str, arguments: Namespace) -> list[pd.Series]:
    if not Path(source).exists() and re.fullmatch(r"[\w-]+", source):
        check_choice(source, "file or series", catalog().index)
        return [load(source, "latest" if arguments.latest else "bundled")]
    options = {field.name: getattr(arguments, field.name) for field in fields(Options)}
    table = read_table(source, arguments.column if len(arguments.sources) == 1 else None, **options)
    # Control characters in a name would be obeyed by the terminal.
    table = table.rename(columns=lambda name: "".join(filter(str.isprintable, name)))
    return [column for _, column in table.dropna(axis=1, how="all").items()]


def _date(text: str | None, series: pd.Series, how: str) -> pd.Period | pd.Timestamp | None:
    if text is not None and not re.fullmatch(r"[12]\d{3}(-(0[1-9]|1[0-2])|[Qq][1-4])?", text):
        raise InputError(f"--{how} {text} is not a date. Write it as 1995, 1995-03 or 1995Q2.")
    if text is None:
        return None
    if _frequency(series) == "D":
        return pd.Period(text).asfreq("D", how).to_timestamp()
    return pd.Period(text).asfreq(series.index.freq, how)
