"""The statistics that ship with the book, and the user's fresher copies of them."""

import io
import json
import warnings
from functools import cache
from pathlib import Path
from typing import Literal, get_args

import pandas as pd

from brinflation.errors import InputError, check_choice
from brinflation.language import say
from brinflation.runtime import DATA, user_folder

# The version of the files that an update writes. Every later version must still read them.
FORMAT = 1

_FIRST_IN_REAIS = pd.Period("1994-07")
# A typical revision, as a share of a typical value, is judged on at least so many dates.
_LARGEST_REVISION, _FEWEST_SHARED = 0.3, 6

Vintage = Literal["bundled", "latest"]


def catalog() -> pd.DataFrame:
    """List the bundled series.

    Returns
    -------
    pandas.DataFrame
        A row for each name: title, unit, publisher, code, span, origin and known limits.

    Examples
    --------
    >>> bi.catalog().loc["ipca", "publisher"]
    'IBGE'
    """
    return _catalog((DATA / "series" / "catalog.csv").read_bytes()).copy()


def load(name: str, vintage: Vintage = "bundled") -> pd.Series:
    """Load one of the book's series.

    Parameters
    ----------
    name
        One of the names in :func:`catalog`.
    vintage
        ``"bundled"`` never changes. ``"latest"`` is the copy made by :func:`update`, with its
        source and date in ``.attrs``; if there is none, a warning comes with the bundled one.

    Returns
    -------
    pandas.Series
        Floats on a monthly or quarterly ``PeriodIndex``.

    Examples
    --------
    >>> float(bi.load("ipca")["2002-11"])
    3.02
    """
    check_choice(name, "series", catalog().index)
    check_choice(vintage, "vintage", get_args(Vintage))
    if vintage == "latest":
        if (update := stored_update(name)) is not None:
            if reason := disagreement(name, update):
                warnings.warn(f"The update of {name} {reason}. Update it again.", stacklevel=2)
            return update
        warnings.warn(
            say("{name!s} has not been updated, so this is the bundled copy.", name=name),
            stacklevel=2,
        )
    return read_stored(DATA / "series" / f"{name}.csv")


def stored_update(name: str) -> pd.Series | None:
    """The copy of a series that :func:`update` made, or None if it has made none."""
    path = user_folder() / f"{name}.csv"
    try:
        record = path.with_suffix(".json")
        about = json.loads(record.read_text(encoding="utf-8")) if record.exists() else {}
        if about.get("format", FORMAT) > FORMAT:
            raise ValueError("a later version of brinflation wrote it")
        # A build notes each file that a page tries to open, and so sees a first update arrive.
        series = read_stored(path)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(
            f"{path} cannot be read ({error}). Move it away and update again."
        ) from None
    series.attrs = about
    return series


def first_date(name: str) -> pd.Period | None:
    """For a series in reais, the date before which its publisher may use an older currency."""
    unit, first = catalog().loc[name, ["unit", "first"]]
    return min(pd.Period(first, "M"), _FIRST_IN_REAIS) if "R$" in unit else None


def disagreement(name: str, update: pd.Series) -> str:
    """Why an update cannot be the bundled series, even after revisions. Empty if it can."""
    bundled, unit = load(name), catalog().at[name, "unit"]
    if update.index.freq != bundled.index.freq:
        return "has another frequency than the bundled copy"
    if (first := first_date(name)) and update[: first - 1].count():
        return f"has values before {first}, which are in other currencies"
    both = pd.concat({"old": bundled, "new": update}, axis=1, join="inner").dropna()
    if len(both) < _FEWEST_SHARED:
        return ""
    # A level may have a new base: any for an index, and within a factor of two for the others.
    base = 1.0 if "%" in unit else (both["new"] / both["old"]).median()
    plausible = base > 0 if "100" in unit or unit == "index" else 0.5 < base < 2
    for span in (both, both.iloc[-24:]):
        gaps = (span["new"] / (base if plausible else 1) - span["old"]).abs()
        if gaps.median() > _LARGEST_REVISION * span["old"].abs().median():
            date = gaps.sort_values(kind="stable").index[len(gaps) // 2]
            old, new = span.loc[date]
            return f"disagrees with the bundled copy, in {unit}: {date} is {new:g}, not {old:g}"
    return ""


def load_adjusted(name: str) -> pd.Series:
    """One of the seasonally adjusted series that the chapters use."""
    folder = DATA / "adjusted"
    check_choice(name, "adjusted series", sorted(path.stem for path in folder.glob("*.csv")))
    return read_stored(folder / f"{name}.csv")


def inflation_targets() -> pd.DataFrame:
    """Each year's ``target`` for the IPCA, in percent, and the half-width of its ``band``."""
    return pd.read_csv(DATA / "inflation_targets.csv", index_col="year")


def read_stored(path: Path) -> pd.Series:
    """Read one of the project's own ``date,value`` files, naming the series after the file."""
    parsed = _series(path.read_bytes())
    return pd.Series(parsed.to_numpy(copy=True), parsed.index.copy(), name=path.stem)


# The chapters load the same few files hundreds of times, and parsing them costs more than reading.
@cache
def _catalog(content: bytes) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(content), index_col="name", keep_default_na=False)


@cache
def _series(content: bytes) -> pd.Series:
    # A spreadsheet that saves the file again may add empty rows, or sort it.
    rows = pd.read_csv(io.BytesIO(content), dtype={"date": str, "value": str}).dropna(how="all")
    frequency = "Q" if "Q" in rows["date"].iloc[0] else "M"
    dates = pd.PeriodIndex(rows["date"], freq=frequency, name="date")
    if dates.hasnans or not dates.is_unique:
        raise ValueError("a value has no date, or a date is given twice")
    return pd.Series(rows["value"].map(float).to_numpy(), dates).sort_index()
