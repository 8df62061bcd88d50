"""Cribari-Neto and Cassiano's claims, and the specification curves that judge them."""

from collections.abc import Iterable
from functools import cache, partial
from itertools import product

import numpy as np
import pandas as pd

from brinflation.data.bundled import load
from brinflation.errors import InputError
from brinflation.estimators.choices import Choice
from brinflation.estimators.persistence import simulate_variance_ratios, variance_ratios
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers.cribari_cassiano import (
    CONTAMINATIONS,
    inflation,
    one_decimal,
    true_ratio,
    untied,
)

from . import Evidence, worded

# On a scale from white noise, 0, to a random walk, 1, we call the bottom third small and the top
# third nearly complete. A measure that contamination moves by a third of its value is fooled.
SMALL, NEARLY_COMPLETE, FOOLED = 1 / 3, 2 / 3, 1 / 3

_YEARS = (12, 24, 36, 48, 60, 72, 84)
_HORIZONS = sorted({*_YEARS, 30, 42})
_LONG = (12, 24, 48, 84)
_REPLICATIONS = 2_000
_PROCESSES = {"white noise": "stationary", "random walk": "random_walk", "ARIMA": "arima"}

_ROBUST = Choice("Measure", ["S2", "R1", "R2"])
_INDEX = Choice("Price index", ["IGP-DI", "IPCA"])
_ROUNDING = Choice("Rounding", {"1 decimal": 1, "2 decimals": 2})
_ERRORS = Choice(
    "Shock distribution",
    {"normal": "normal", "t(3)": "t3", "Cauchy": "cauchy", "skewed": "exponential"},
)

Window = tuple[str, str]


def _months(horizons: Iterable[int] = _LONG) -> dict[str, int]:
    return {f"{k} months": k for k in horizons}


def inertia_scores(y: pd.Series) -> pd.DataFrame:
    """Each ratio on a scale where white noise averages 0, and a random walk 1, at this length."""
    noise, walk = _anchors(len(y) - 1)
    return (variance_ratios(y, noise.index) - noise) / (walk - noise)


@cache
def _anchors(nobs: int) -> list[pd.DataFrame]:
    ks = [k for k in _HORIZONS if k < nobs / 2]
    return [
        simulate_variance_ratios(process, _REPLICATIONS, horizons=ks, nobs=nobs, drift=0)
        for process in ("stationary", "random_walk")
    ]


@cache
def _scores(series: str, window: Window, decimals: int | None) -> pd.DataFrame:
    """With no ``decimals``, the mean score over random ways of undoing the rounding."""
    y = load("ipca") if series == "IPCA" else inflation("Brazil" if series == "IGP-DI" else series)
    if y.index[0].year > pd.Period(window[0]).year:
        raise InputError(f"The {series} begins in {y.index[0].year}.")
    y = y[window[0] : window[1]]
    if decimals is None:
        return pd.concat(map(inertia_scores, untied(one_decimal(y)))).groupby("k").mean()
    return inertia_scores(one_decimal(y) if decimals == 1 else y)


def _brazil(
    windows: dict[str, Window], measures: Choice, horizons: list[int]
) -> SpecificationCurve:
    """The score in every reading. The paper's is the first window, at the longest horizon."""
    papers_window, longest = next(iter(windows.values())), horizons[-1]

    def score(
        measure: str,
        window: Window = papers_window,
        horizon: int = longest,
        *,
        index: str,
        decimals: int,
    ) -> float:
        return _scores(index, window, decimals).at[horizon, measure]

    return specification_curve(
        score,
        measure=measures,
        horizon=_months(horizons),
        window=windows,
        index=_INDEX,
        decimals=_ROUNDING,
    )


def whole_sample() -> SpecificationCurve:
    """Samples to 2003: from the paper's start, from indexation's, and from the IPCA's."""
    windows = {f"{first}–2003": (first, "2003-06") for first in ("1944", "1964", "1980")}
    return _brazil(windows, _ROBUST, list(_YEARS))


def plan_years() -> SpecificationCurve:
    """The two periods in which the paper finds full inertia, its BR4 and BR3."""
    windows = {f"1980–{last}": ("1980", last) for last in ("1993", "1989")}
    return _brazil(windows, _ROBUST, [12, 24, 42])


def after_the_real() -> SpecificationCurve:
    """The paper's BR6, also from a calmer start, and to 2025. No plan fools V1 here."""
    windows = {
        "Aug 1994–2003": ("1994-08", "2003-06"),
        "1995–2003": ("1995", "2003-06"),
        "Aug 1994–2025": ("1994-08", "2025-08"),
    }
    return _brazil(windows, Choice("Measure", ["S2", "R1", "R2", "V1"]), [12, 24, 30])


def neighbours() -> SpecificationCurve:
    """The four countries' scores, on the paper's samples and on the years that they share."""

    def scores(
        measure: str, first: str, decimals: int | None, horizon: int = 84
    ) -> dict[str, float]:
        starts = dict.fromkeys(["Brazil", "Argentina", "Chile"], first) | {"Mexico": "1969-02"}
        return {
            country: _scores(country, (start, "2003-06"), decimals).at[horizon, measure]
            for country, start in starts.items()
        }

    windows = Choice("Window", {"the paper's": "1944-02", "1969–2003": "1969-02"})
    # Two of the countries publish only one decimal, so the rounding can only be undone at random.
    rounding = Choice("Rounding", {"1 decimal": 1, "undone": None})
    return specification_curve(
        scores, measure=_ROBUST, horizon=_months(_YEARS), first=windows, decimals=rounding
    )


@cache
def _experiment(process: str, spoiler: str, errors: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The mean and the standard deviation of each measure in one of the paper's designs."""
    design = {"process": process, "errors": errors, **CONTAMINATIONS[spoiler]}
    run = simulate_variance_ratios(
        replications=_REPLICATIONS, horizons=_LONG, standard_errors=True, **design
    )
    return run["mean"], run["se"] * np.sqrt(_REPLICATIONS)


def contamination() -> SpecificationCurve:
    """By what share of its clean value an outlier or three plans move each measure's mean."""

    def moved(process: str, spoiler: str, errors: str, horizon: int = 84) -> pd.Series:
        spoiled, clean = (_experiment(process, how, errors)[0] for how in (spoiler, "clean"))
        return (spoiled / clean - 1).loc[horizon]

    with_unit_root = {name: code for name, code in _PROCESSES.items() if code != "stationary"}
    return specification_curve(
        moved,
        process=with_unit_root,
        spoiler=["plans", "outlier"],
        errors=_ERRORS,
        horizon=_months(),
    )


def best_measure() -> SpecificationCurve:
    """S2's error over that of the best other measure, each averaged over the nine designs."""

    def relative_error(errors: str, spread: bool, rescaled: bool, horizon: int = 84) -> dict:
        noise, walk = (anchor.loc[horizon] for anchor in _anchors(500))
        misses = []
        for process, spoiler in product(_PROCESSES.values(), CONTAMINATIONS):
            mean, deviation = (
                table.loc[horizon] for table in _experiment(process, spoiler, errors)
            )
            if rescaled:
                # White noise's mean goes to its true ratio, 1 / k, and a random walk's to 1.
                stretch = (1 - 1 / horizon) / (walk - noise)
                mean, deviation = 1 / horizon + stretch * (mean - noise), stretch * deviation
            bias = mean - true_ratio(process, horizon)
            misses.append(np.hypot(bias, deviation) if spread else bias.abs())
        error = pd.DataFrame(misses).mean()
        others = error.drop("S2")
        return {"relative error": error["S2"] / others.min(), "best other": others.idxmin()}

    return specification_curve(
        relative_error,
        spread=Choice("Error", {"bias": False, "root mean square": True}),
        rescaled=Choice("Scale", {"as printed": False, "inertia score": True}),
        errors=_ERRORS,
        horizon=_months(),
    )


def evidence() -> Evidence:
    """The abstract and section 8."""
    whole, spoiled, countries = whole_sample(), contamination(), neighbours()

    def highest(rows: pd.DataFrame) -> pd.Series:
        return rows["Brazil"] > rows[["Argentina", "Chile", "Mexico"]].max(axis=1)

    def ranked(rows: pd.DataFrame) -> pd.Series:
        return (rows["Argentina"] > rows["Chile"]) & (rows["Chile"] > rows["Mexico"])

    largest = spoiled.table["S2"].abs().max()
    return {
        "whole": (whole.count(lambda rows: rows["estimate"] > NEARLY_COMPLETE), {}),
        "above_earlier": (whole.count(lambda rows: rows["estimate"] > SMALL), {}),
        "plan_years": (plan_years().count(lambda rows: rows["estimate"] > NEARLY_COMPLETE), {}),
        "real": (after_the_real().count(lambda rows: rows["estimate"] < SMALL), {}),
        "fooled": (spoiled.count(lambda rows: rows[["V1", "V2"]].max(axis=1) < -FOOLED), {}),
        "resists": (spoiled.count(lambda rows: rows["S2"].abs() < FOOLED), {"largest": largest}),
        "best": (best_measure().count(lambda rows: rows["relative error"] <= 1), {}),
        "brazil": (countries.count(highest), {}),
        "ranking": (countries.count(ranked), {}),
        "mexico": (countries.count(lambda rows: rows["Mexico"] < SMALL), {}),
    }


claims = partial(worded, "cribari_cassiano")
