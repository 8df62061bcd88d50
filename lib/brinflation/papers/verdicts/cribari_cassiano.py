"""Cribari-Neto and Cassiano's claims, and the specification curves that judge them."""

from collections.abc import Iterable
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.bundled import load
from brinflation.estimators.choices import Choice
from brinflation.estimators.inputs import Floats
from brinflation.estimators.persistence import Design, simulate_variance_ratios, variance_ratios
from brinflation.estimators.persistence.kernels import six_measures
from brinflation.estimators.persistence.ratios import as_table
from brinflation.estimators.replications import generator
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers.cribari_cassiano import (
    CONTAMINATIONS,
    inflation,
    one_decimal,
    true_ratio,
    untied,
)

from . import Evidence, Support, among, worded
from .inertia_worlds import LASTING, share_as_high

# On a scale from white noise, 0, to a random walk, 1, we call the bottom third small and the top
# third nearly complete. A measure that contamination moves by a third of its value is fooled.
SMALL, NEARLY_COMPLETE, FOOLED = 1 / 3, 2 / 3, 1 / 3

_LATER = ("2003-07", "2025-08")

_YEARS = (12, 24, 36, 48, 60, 72, 84)
_HORIZONS = sorted({*_YEARS, 30, 42})
_LONG = (12, 24, 48, 84)
_REPLICATIONS = 2_000
_PROCESSES = {"white noise": "stationary", "random walk": "random_walk", "ARIMA": "arima"}

_ROBUST = Choice("Measure", ["S2", "R1", "R2"])
_INDEX = Choice("Price index", ["IGP-DI", "IPCA"])
_ROUNDING = Choice("Rounding", {"1 decimal": 1, "2 decimals": 2})
_SEASONS = Choice("Seasonal pattern", {"kept": False, "removed": True})
_ERRORS = Choice(
    "Shock distribution",
    {"normal": "normal", "t(3)": "t3", "Cauchy": "cauchy", "skewed": "exponential"},
)

Window = tuple[str, str]


def _months(horizons: Iterable[int] = _LONG) -> dict[str, int]:
    return {f"{k} months": k for k in horizons}


def inertia_scores(y: pd.Series, seasons: bool = False) -> pd.DataFrame:
    """Each ratio on a scale where white noise averages 0, and a random walk 1, at this length.

    ``seasons`` first removes a seasonal pattern, from those two as well, since that biases a ratio.
    """
    noise, walk = _anchors(len(y) - 1, seasons)
    rates = _without_seasons(np.asarray(y)[None])[0] if seasons else y
    return (variance_ratios(rates, noise.index) - noise) / (walk - noise)


@cache
def _anchors(nobs: int, seasons: bool = False) -> list[pd.DataFrame]:
    ks, means = np.array([k for k in _HORIZONS if k < nobs / 2]), []
    for process in ("stationary", "random_walk"):
        levels = Design(process, nobs, drift=0).draw(generator(0), _REPLICATIONS)
        ratios = six_measures(
            _without_seasons(levels) if seasons else levels, ks, permutation=False
        )
        means.append(as_table(ratios.mean(axis=0), ks))
    return means


def _without_seasons(levels: Floats) -> Floats:
    """Each row of monthly rates, less the running sum of each calendar month's median change."""
    changes = np.diff(levels)
    medians = np.column_stack([np.median(changes[:, month::12], axis=1) for month in range(12)])
    pattern = (medians - medians.mean(axis=1, keepdims=True)).cumsum(axis=1)
    return levels - pattern[:, np.arange(-1, levels.shape[1] - 1) % 12]


@cache
def _scores(series: str, window: Window, decimals: int | None, seasons: bool) -> pd.DataFrame:
    """With no ``decimals``, the mean score over random ways of undoing the rounding."""
    y = load("ipca") if series == "IPCA" else inflation("Brazil" if series == "IGP-DI" else series)
    y = y[window[0] : window[1]]
    copies = [y] if decimals == 2 else [one_decimal(y)] if decimals else untied(one_decimal(y))
    return sum(inertia_scores(each, seasons) for each in copies) / len(copies)


def _brazil(windows: dict[str, Window], measures: Choice, ks: list[int]) -> SpecificationCurve:
    """The score in every reading. The paper's is the first window, at the longest horizon."""
    papers_window, longest = next(iter(windows.values())), ks[-1]

    def score(
        measure: str,
        decimals: int,
        seasons: bool,
        horizon: int = longest,
        window: Window = papers_window,
        index: str = "IGP-DI",
    ) -> float:
        return _scores(index, window, decimals, seasons).at[horizon, measure]

    choices: dict[str, Any] = {"measure": measures, "horizon": Choice("Horizon", _months(ks))}
    # The whole sample is one window, which only the IGP-DI covers.
    choices |= {"window": windows, "index": _INDEX} if len(windows) > 1 else {}
    return specification_curve(score, **choices, seasons=_SEASONS, decimals=_ROUNDING)


def whole_sample() -> SpecificationCurve:
    """The paper's BR1."""
    return _brazil({"1944–2003": ("1944-02", "2003-06")}, _ROBUST, list(_YEARS))


def plan_years() -> SpecificationCurve:
    """The two periods in which the paper finds full inertia, its BR4 and BR3."""
    windows = {f"1980–{last}": ("1980", last) for last in ("1993", "1989")}
    return _brazil(windows, _ROBUST, [12, 24, 42])


def after_the_real() -> SpecificationCurve:
    """The paper's BR6, and the same from a calmer start. No plan fools V1 here."""
    windows = {"Aug 1994–2003": ("1994-08", "2003-06"), "1995–2003": ("1995", "2003-06")}
    return _brazil(windows, Choice("Measure", ["S2", "R1", "R2", "V1"]), [12, 24, 30])


# Argentina and Chile publish only one decimal, so their rounding can only be undone at random.
_ABROAD: dict[str, Any] = {
    "measure": _ROBUST,
    "horizon": _months(_YEARS),
    "seasons": _SEASONS,
    "decimals": Choice("Rounding", {"1 decimal": 1, "undone": None}),
}


def neighbours() -> SpecificationCurve:
    """The four countries' scores, on the paper's samples and on the years that they share."""

    def scores(measure: str, first: str, horizon: int = 84, **rates: Any) -> dict[str, float]:
        starts = dict.fromkeys(["Brazil", "Argentina", "Chile"], first) | {"Mexico": "1969-02"}
        return {
            country: _scores(country, (start, "2003-06"), **rates).at[horizon, measure]
            for country, start in starts.items()
        }

    windows = Choice("Window", {"the paper's": "1944-02", "1969–2003": "1969-02"})
    return specification_curve(scores, **_ABROAD, first=windows)


def mexico() -> SpecificationCurve:
    """Mexico's score. It has only one window, and is published with two decimals."""

    def score(measure: str, horizon: int = 84, **rates: Any) -> float:
        return _scores("Mexico", ("1969-02", "2003-06"), **rates).at[horizon, measure]

    return specification_curve(score, **_ABROAD | {"decimals": _ROUNDING})


@cache
def _experiment(process: str, spoiler: str, errors: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The mean and the standard deviation of each measure in one of the paper's designs."""
    design = {"process": process, "errors": errors, **CONTAMINATIONS[spoiler]}
    run = simulate_variance_ratios(
        replications=_REPLICATIONS, horizons=_LONG, standard_errors=True, **design
    )
    return run["mean"], run["se"] * np.sqrt(_REPLICATIONS)


def contamination(white_noise: bool = True) -> SpecificationCurve:
    """By what share of its clean value an outlier or three plans move each measure's mean."""

    def moved(process: str, spoiler: str, errors: str, horizon: int = 84) -> pd.Series:
        spoiled, clean = (_experiment(process, how, errors)[0] for how in (spoiler, "clean"))
        return (spoiled / clean - 1).loc[horizon]

    # White noise comes last, so that the baseline is a series that has inertia to lose.
    processes = {name: code for name, code in _PROCESSES.items() if code != "stationary"}
    return specification_curve(
        moved,
        process=processes | ({"white noise": "stationary"} if white_noise else {}),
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


def _best_as_published() -> str:
    """The measure with the least mean bias at seven years, with ranks as the paper has them."""
    biases = [
        simulate_variance_ratios(
            process, _REPLICATIONS, horizons=84, convention="paper", **contamination
        ).loc[84]
        - true_ratio(process, 84)
        for process, contamination in product(_PROCESSES.values(), CONTAMINATIONS.values())
    ]
    return pd.DataFrame(biases).abs().mean().idxmin()


def evidence() -> Evidence:
    """The abstract and section 8."""

    def complete(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] > NEARLY_COMPLETE

    def small(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] < SMALL

    def fooled(rows: pd.DataFrame) -> pd.Series:
        return rows[["V1", "V2"]].max(axis=1) < -FOOLED

    def highest(rows: pd.DataFrame) -> pd.Series:
        return rows["Brazil"] > rows[["Argentina", "Chile", "Mexico"]].max(axis=1)

    def ranked(rows: pd.DataFrame) -> pd.Series:
        return (rows["Argentina"] > rows["Chile"]) & (rows["Chile"] > rows["Mexico"])

    def later(country: str, k: int = 84) -> pd.Series:
        return variance_ratios(one_decimal(inflation(country)[slice(*_LATER)]), k).loc[k]

    # A rival world is judged by what the paper gives as evidence: S2, or after the Real Plan all.
    little, moderate = LASTING["little"], LASTING["moderate"]
    two_eras = share_as_high("BR1", ["S2"], little, "as they were")
    saw = {name: share_as_high(name, ["S2"], little, "saw") for name in ("BR1", "BR3", "BR4")}
    as_calm, by_signs = (
        1 - share_as_high("BR6", measures, moderate, "none")
        for measures in (["S2", "R1", "R2", "V1"], ["S2"])
    )
    whole, spoiled, countries, own = whole_sample(), contamination(), neighbours(), mexico()
    since: dict[str, Any] = {country: later(country) for country in ("Brazil", "Chile", "Mexico")}
    noise = spoiled.table.query("process == 'white noise' and spoiler == 'plans'")
    kept, removed = (among(own, small, f"seasons == {how!r}") for how in _SEASONS.values)
    return {
        "whole": Support.of(whole, complete, two_eras, **since),
        "above_earlier": Support.of(whole, lambda rows: ~small(rows), saw["BR1"], **since),
        "plan_years": Support.of(
            plan_years(), complete, min(saw["BR3"], saw["BR4"]), later=later("Brazil", 42)
        ),
        "real": Support.of(
            after_the_real(), small, as_calm, by_signs=by_signs, later=later("Brazil", 30)
        ),
        "fooled": Support.of(contamination(white_noise=False), fooled),
        "resists": Support.of(
            spoiled, lambda rows: rows["S2"].abs() < FOOLED, rise=noise[["S2", "R1"]].max()
        ),
        "best": Support(
            _best_as_published() == "S2",
            best_measure().count(lambda rows: rows["relative error"] <= 1),
        ),
        "brazil": Support.of(countries, highest, saw["BR1"], **since),
        "ranking": Support.of(countries, ranked),
        "mexico": Support.of(own, small, kept=kept, removed=removed, **since),
    }


claims = partial(worded, "cribari_cassiano")
