"""The paper's series, and the ways of grouping any months into quarters."""

import pandas as pd

from brinflation.data.bundled import load

LAST_QUARTER = "2014Q3"
# How many months after the calendar's each grouping's quarters start.
GROUPINGS = {"quarters from January": 0, "from February": 1, "from March": 2, "months": None}
# Several splits with leads race against one without, and in causal data one of them is usually a
# little ahead. So a win must be by this margin.
CLEAR_WIN = 2


def months() -> pd.Series:
    """Monthly IPCA inflation in percent, from 1996 to the latest month."""
    return load("ipca")["1996":]


def quarters(monthly: pd.Series, delay: int = 0) -> pd.Series:
    """Rates compounded into whole quarters, in percent a year. Quarterly ones are only annualised.

    With a ``delay`` of 1 or 2, a quarter starts that many months after the one it is named for.
    """
    growth, dates = 1 + monthly.to_numpy() / 100, monthly.index
    if dates.freqstr == "M":
        first = (1 + delay - dates[0].month) % 3
        whole = slice(first, first + (len(dates) - first) // 3 * 3)
        growth, dates = growth[whole].reshape(-1, 3).prod(axis=1), dates[whole][::3].asfreq("Q")
    return pd.Series(100 * (growth**4 - 1), dates, name=monthly.name)


def without_seasons(y: pd.Series) -> pd.Series:
    """The series less each calendar month's or quarter's mean, at its own overall mean."""
    return y - y.groupby(y.index.month).transform("mean") + y.mean()


def inflation() -> pd.Series:
    """Quarterly IPCA inflation in percent a year, from 1996 to the latest whole quarter."""
    return quarters(months())
