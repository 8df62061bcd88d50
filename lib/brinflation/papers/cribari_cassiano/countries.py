"""The paper's section 7, and its three claims about Argentina, Chile and Mexico."""

from functools import cache
from typing import Any

import pandas as pd

from brinflation.estimators.choices import Choice
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers.judging import Evidence, Support, among

from .samples import inflation, one_decimal, untied
from .scores import SMALL, inertia_scores

# Argentina and Chile publish only one decimal, so their rounding can only be undone at random.
_CHOICES: dict[str, Any] = {
    "measure": Choice("Measure", ["S2", "R1", "R2"]),
    "horizon": {f"{k} months": k for k in range(12, 85, 12)},
    "seasons": Choice("Seasonal pattern", {"kept": False, "removed": True}),
    "decimals": Choice("Rounding", {"1 decimal": 1, "undone": None}),
}


@cache
def _scores(country: str, first: str, decimals: int | None, seasons: bool) -> pd.DataFrame:
    """With no ``decimals``, the mean score over random ways of undoing the rounding."""
    y = inflation(country)[first:"2003-06"]
    copies = [y] if decimals == 2 else [one_decimal(y)] if decimals else untied(one_decimal(y))
    return sum(inertia_scores(each, seasons) for each in copies) / len(copies)


def neighbours() -> SpecificationCurve:
    """The four countries' scores, on the paper's samples and on the years that they share."""

    def scores(measure: str, first: str, horizon: int = 84, **rates: Any) -> dict[str, float]:
        starts = dict.fromkeys(["Brazil", "Argentina", "Chile"], first) | {"Mexico": "1969-02"}
        return {
            country: _scores(country, start, **rates).at[horizon, measure]
            for country, start in starts.items()
        }

    windows = Choice("Window", {"the paper's": "1944-02", "1969–2003": "1969-02"})
    return specification_curve(scores, **_CHOICES, first=windows)


def mexico() -> SpecificationCurve:
    """Mexico's score. It has only one window, and is published with two decimals."""

    def score(measure: str, horizon: int = 84, **rates: Any) -> float:
        return _scores("Mexico", "1969-02", **rates).at[horizon, measure]

    rounding = Choice("Rounding", {"1 decimal": 1, "2 decimals": 2})
    return specification_curve(score, **_CHOICES | {"decimals": rounding})


def evidence() -> Evidence:
    """The comparisons of section 8."""

    def small(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] < SMALL

    def highest(rows: pd.DataFrame) -> pd.Series:
        return rows["Brazil"] > rows[["Argentina", "Chile", "Mexico"]].max(axis=1)

    def ranked(rows: pd.DataFrame) -> pd.Series:
        return (rows["Argentina"] > rows["Chile"]) & (rows["Chile"] > rows["Mexico"])

    countries, own = neighbours(), mexico()
    kept, removed = (among(own, small, f"seasons == {how!r}") for how in ("kept", "removed"))
    return {
        "brazil": Support.of(countries, highest),
        "ranking": Support.of(countries, ranked),
        "mexico": Support.of(own, small, kept=kept, removed=removed),
    }
