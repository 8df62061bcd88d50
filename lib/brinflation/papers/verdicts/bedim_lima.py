"""Bedim and Lima's claims, and the specification curves that judge them."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import pandas as pd

from brinflation.estimators.choices import Choice
from brinflation.estimators.noncausal import SplitSelection, select_split
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers import bedim_lima as paper

from . import Evidence, among, worded

# The claims are about the paper's own years. The later date shows what has become of them.
OWN_YEARS, LATER = (paper.LAST_QUARTER, "2011Q4"), ("2025Q4",)


def without_seasons(y: pd.Series) -> pd.Series:
    """The series less each calendar quarter's mean, at its own overall mean."""
    return y - y.groupby(y.index.quarter).transform("mean") + y.mean()


@cache
def _splits(
    first: str, last: str, order: int, intercept: bool, seasons: bool, likelihood: Any
) -> SplitSelection:
    y = paper.inflation()[first:last]
    series = without_seasons(y) if seasons else y
    return select_split(series, order, intercept=intercept, likelihood=likelihood)


def _over_readings(
    measure: Callable[[SplitSelection], Any], lasts: tuple[str, ...]
) -> SpecificationCurve:
    # In every list the first option is the paper's.
    return specification_curve(
        lambda **reading: measure(_splits(**reading)),
        first=Choice("First quarter", ["1996Q1", "1997Q1", "1999Q3"]),
        last=Choice("Last quarter", lasts),
        order=Choice("Order", [3, 2, 4]),
        intercept=Choice("Centring", {"mean removed": False, "intercept": True}),
        seasons=Choice("Seasonal means", {"kept": False, "removed": True}),
        likelihood=Choice("Likelihood", {"common window": "approximate", "exact": "exact"}),
    )


@cache
def contests(lasts: tuple[str, ...] = OWN_YEARS) -> SpecificationCurve:
    """Each reading's margins, and the largest backward weight that its winner allows."""

    def margins(splits: SplitSelection) -> dict[str, float]:
        causal, *mixed, noncausal = splits.llf
        return {
            "margin of leads": max(*mixed, noncausal) - causal,
            "margin of leads alone": noncausal - max(causal, *mixed),
            "backward weight": max([0.0, *splits.best.phillips_weights()["backward"]]),
        }

    return _over_readings(margins, lasts)


@cache
def forward_weights() -> SpecificationCurve:
    """Each reading's purely noncausal model's forward weight. With no real factor, it fails."""

    def weight(splits: SplitSelection) -> float:
        *_, noncausal = splits.fits.values()
        return noncausal.phillips_weights()["forward"].max()

    return _over_readings(weight, OWN_YEARS)


def evidence() -> Evidence:
    """The abstract and section 5."""

    def pure(rows: pd.DataFrame) -> pd.Series:
        return rows["margin of leads alone"] > 0

    about_the_past = {
        "own_order": among(contests(), pure, "order == 3"),
        "backward": contests().count(lambda rows: rows["backward weight"] > 0),
        "later": contests(LATER).count(pure),
    }
    weights = forward_weights()
    return {
        "future": (contests().count(lambda rows: rows["margin of leads"] > 0), {}),
        "past": (contests().count(pure), about_the_past),
        "weight": (
            weights.count(lambda rows: rows["estimate"] > 0.5),
            {"lost": weights.failed.sum()},
        ),
        "expectations": (None, {}),
    }


claims = partial(worded, "bedim_lima")
