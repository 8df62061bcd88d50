"""The checks on a reader's data that every study makes."""

from typing import Any

import pandas as pd

from brinflation.errors import InputError
from brinflation.estimators.inputs import as_frame, as_series, place_in_year, timeline


def on_calendar(data: Any, name: str = "data") -> Any:
    """A series or a table, dated by calendar months or quarters."""
    per_year, time = place_in_year(data.index)[0], timeline(data.index, name)
    if time is None or per_year not in (4, 12):
        raise InputError(
            f"{name} must be dated by months or by quarters. Give it such an index, as in "
            f'pd.period_range("2000-01", periods=len({name}), freq="M"), with "Q" for quarters.'
        )
    return data.set_axis(time.asfreq("M" if per_year == 12 else "Q"))


def as_rates(data: Any, name: str = "data") -> pd.Series:
    """One series of inflation rates."""
    rates = on_calendar(as_series(data, name, trim=True), name)
    # A rate of inflation often halves from one period to the next, and a price level never does.
    if (rates > 0).all() and (rates / rates.shift()).min() > 0.9:
        raise InputError(
            f"{name} never falls by a tenth, so it looks like a price index, or a rate over twelve "
            "months. Pass each period's own rate: bi.to_rates makes those from an index."
        )
    if rates.min() <= -100:
        raise InputError(
            f"{name} is {rates.min():g} at {rates.idxmin()}, but prices cannot fall by 100%. If "
            "that stands for a missing value, supply it, or use a stretch of the sample without it."
        )
    return rates


def as_columns(data: Any, layout: str, rates: dict[int, str]) -> pd.DataFrame:
    """A table of several series. ``layout`` says in a sentence what it must hold.

    ``rates`` has the same for each column of rates, by its place, with a field for its name.
    """
    table = on_calendar(as_frame(data, "data", trim=True))
    if table.shape[1] < 2:
        raise InputError(f"{layout} It has one column.")
    for place, rule in rates.items():
        as_rates(table.iloc[:, place], f"{rule.format(table.columns[place])} But it")
    return table
