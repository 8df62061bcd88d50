"""The series behind the report: each one's stored update if it can be used, or the bundled copy."""

import datetime

import numpy as np
import pandas as pd

from brinflation.data.bundled import catalog, disagreement, load, stored_update
from brinflation.errors import InputError
from brinflation.language import say

Series = dict[str, pd.Series]

CORES = {f"core_{name.lower()}": name for name in ("EX0", "EX3", "MS", "DP", "P55")}
PRICES = {
    "ipca": "all items",
    "ipca_services": "services",
    "ipca_industrial_goods": "industrial goods",
    "ipca_food_at_home": "food at home",
    "ipca_administered": "administered prices",
}
_LEVELS = ["gdp_nominal", "m1"]
_OTHERS = ["focus_12_months_last", "focus_next_month_last", "selic", *_LEVELS]
# The models start with the Real Plan, and their track record needs some years after 2012.
_FIRST, _LEAST_LAST = pd.Period("1994-07"), pd.Period("2014-12")
# Output and money come out a month or two after the prices. A series further behind is stale.
USUAL_DELAY = 2


def due(month: pd.Period) -> datetime.date:
    """The day by which the IPCA of the following month is out."""
    return (month + 2).start_time.date().replace(day=16)


def is_late(month: pd.Period) -> bool:
    """Whether, by today's date, there should be a later IPCA than this month's."""
    return datetime.date.today() >= due(month)


def gather(latest: bool) -> tuple[Series, pd.DataFrame]:
    """The series up to the IPCA's last month, and a row that describes each."""
    found = {name: _choose(name, latest) for name in [*PRICES, *CORES, *_OTHERS]}
    month, rows = found["ipca"][0].index[-1], {}
    for name, (series, copy, remark) in found.items():
        if (behind := (month - series.index[-1]).n) > USUAL_DELAY:
            stale = say("Stale: {months} months behind the IPCA.", months=behind)
            remark = f"{stale} {remark}".strip()
        rows[name] = {"Copy": copy, "Last month": str(series.index[-1]), "Remark": remark}
    about = catalog()[["title", "publisher"]].rename(columns=str.title)
    sources = pd.DataFrame(rows).T.join(about).rename_axis("Series")
    return {name: series[:month] for name, (series, *_) in found.items()}, sources


def _choose(name: str, latest: bool) -> tuple[pd.Series, str, str]:
    bundled, ours = load(name)[_FIRST:], say("bundled")
    try:
        update = stored_update(name) if latest else None
    except (InputError, OSError):
        return bundled, ours, say("Its update cannot be read.")
    if update is None or (update := update.dropna()).empty:
        return bundled, ours, "" if update is None else say("Its update lacks some months.")
    if disagreement(name, update):
        return bundled, ours, say("Its update disagrees with the bundled copy.")
    months = pd.period_range(bundled.index[0], max(update.index[-1].asfreq("M"), _LEAST_LAST))
    if (update := update.reindex(months)).isna().any():
        return bundled, ours, say("Its update lacks some months.")
    # No level is zero or less, and no rate halves prices in a month, or doubles them.
    least, most = (0, np.inf) if name in _LEVELS else (-50, 100)
    if not update.between(least, most, inclusive="neither").all():
        return bundled, ours, say("Its update has impossible values.")
    newer = say("The bundled copy runs to {month}.", month=str(bundled.index[-1]))
    return update, say("update"), newer if months[-1] < bundled.index[-1] else ""
