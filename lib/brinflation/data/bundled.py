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
    rows = pd.read_csv(io.BytesIO(content), dtype={"date": str, "value": str})
    dates = pd.PeriodIndex(rows["date"], freq="Q" if "Q" in rows["date"][0] else "M", name="date")
    return pd.Series(rows["value"].map(float).to_numpy(), dates)
