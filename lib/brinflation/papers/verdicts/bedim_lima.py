"""Bedim and Lima's claims: the specification curves and the rival world that judge them."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from brinflation.estimators.choices import Choice
from brinflation.estimators.inputs import Floats
from brinflation.estimators.noncausal import NoncausalAR, SplitSelection, select_order, select_split
from brinflation.estimators.replications import generator
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers import bedim_lima as paper
from brinflation.reuse import shared

from . import Evidence, Statement, Support, among, worded

OWN_YEARS, LATER = (paper.LAST_QUARTER,), ("2025Q4",)

# Several splits with leads race against one without, and in causal data one of them is usually a
# little ahead. So a win must be by this margin.
CLEAR_WIN = 2

# How many months after the calendar's each grouping's quarters start.
GROUPINGS = {"quarters from January": 0, "from February": 1, "from March": 2, "months": None}


def grouped(delay: int | None, last: str = paper.LAST_QUARTER) -> pd.Series:
    """Inflation from 1996 to a last quarter, in one of the ``GROUPINGS``."""
    if delay is None:
        return paper.months()[: pd.Period(last).asfreq("M", "end")]
    return paper.quarters(paper.months(), delay)[:last]


def without_seasons(y: pd.Series) -> pd.Series:
    """The series less each calendar month's or quarter's mean, at its own overall mean."""
    return y - y.groupby(y.index.month).transform("mean") + y.mean()


@cache
def _splits(
    delay: int | None,
    order: int,
    seasons: bool,
    intercept: bool,
    likelihood: Any,
    last: str = paper.LAST_QUARTER,
) -> SplitSelection:
    y = grouped(delay, last)
    series = without_seasons(y) if seasons else y
    return select_split(series, order, intercept=intercept, likelihood=likelihood)


def _over_readings(
    measure: Callable[[SplitSelection], Any], lasts: tuple[str, ...] = OWN_YEARS
) -> SpecificationCurve:
    # In every list the first option is the paper's.
    choices: dict[str, Any] = {
        "delay": Choice("Grouping", GROUPINGS),
        "order": Choice("Order", [3, 2, 4]),
        "seasons": Choice("Seasonal means", {"kept": False, "removed": True}),
        "intercept": Choice("Intercept", {"none, data centred": False, "estimated": True}),
        "likelihood": Choice("Likelihood", {"common window": "approximate", "exact": "exact"}),
    }
    if lasts != OWN_YEARS:
        choices["last"] = Choice("Last quarter", lasts)
    return specification_curve(lambda **reading: measure(_splits(**reading)), **choices)


@cache
def contests(lasts: tuple[str, ...] = OWN_YEARS) -> SpecificationCurve:
    """The margins of the best split with leads, and of the one with no lags, over the others."""

    def margins(splits: SplitSelection) -> dict[str, float]:
        causal, *mixed, noncausal = splits.llf
        return {
            "margin of leads": max([*mixed, noncausal]) - causal,
            "margin of leads alone": noncausal - max([causal, *mixed]),
        }

    return _over_readings(margins, lasts)


@cache
def forward_weights() -> SpecificationCurve:
    """The largest forward weight that each reading's winner implies, or 0 if it implies none."""
    return _over_readings(lambda splits: max([0.0, *splits.best.phillips_weights()["forward"]]))


def causal_quarters(shocks: str, count: int) -> Iterator[Floats]:
    """Samples of the paper's quarters, whose months come from a causal AR(1).

    The shocks are the residuals of that model's fit to Brazil's months. With ``"random signs"``
    each keeps its size and its date. ``"shuffled within years"`` keeps their signs and roughly
    their dates, and ``"shuffled"`` only their signs.
    """
    monthly, rng = grouped(None), generator(0)
    fit = NoncausalAR(monthly, lags=1, leads=0).fit()
    resid, mean = fit.resid.to_numpy(), fit.process.mean
    years = fit.resid.index.year.to_numpy() * (shocks == "shuffled within years")
    for _ in range(count):
        if shocks == "random signs":
            drawn = resid * rng.choice([-1, 1], len(resid))
        else:
            drawn = resid[np.argsort(years + rng.random(len(resid)))]
        rates = mean + lfilter([1], [1, -fit.lag_coefs[0]], np.r_[monthly.iloc[0] - mean, drawn])
        yield 100 * ((1 + rates / 100).reshape(-1, 3).prod(axis=1) ** 4 - 1)


@cache
def _model(lags: int, leads: int) -> NoncausalAR:
    return NoncausalAR(grouped(0), lags, leads, convention="paper")


@shared
def causal_world(shocks: str) -> pd.Series:
    """The margin of three leads over three lags, in 1,000 samples of :func:`causal_quarters`."""
    samples = causal_quarters(shocks, 1_000)
    return pd.Series([_model(0, 3).height(y) - _model(3, 0).height(y) for y in samples])


@shared
def searched_world(shocks: str) -> pd.Series:
    """The best margin of any leads, in 500 such samples, each with the paper's choice of order."""
    margins = []
    for y in causal_quarters(shocks, 500):
        order = int(select_order(y, 10, convention="paper")["sic"].idxmin())
        causal, *others = (_model(order - s, s).height(y) for s in range(order + 1))
        margins.append(max(others) - causal)
    return pd.Series(margins)


def evidence() -> Evidence:
    """The abstract and section 5, and the backward weight of section 4.5."""

    def leads_win(rows: pd.DataFrame) -> pd.Series:
        return rows["margin of leads"] > CLEAR_WIN

    def leads_alone_win(rows: pd.DataFrame) -> pd.Series:
        return rows["margin of leads alone"] > 0

    def large(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] > 0.5

    def support(curve: SpecificationCurve, holds: Statement, **more: Any) -> Support:
        calendar = among(curve, holds, "delay == 'quarters from January'")
        others = among(curve, holds, "delay != 'quarters from January'")
        return Support.of(curve, holds, calendar=calendar, others=others, **more)

    def has_no_curve(splits: SplitSelection) -> bool:
        return len(splits.best.lead_coefs) > 0 and splits.best.phillips_weights().empty

    own, later = (
        select_split(grouped(0, last), 3, convention="paper") for last in OWN_YEARS + LATER
    )
    margin, later_margin = (each.llf["AR(0,3)"] - each.llf["AR(3,0)"] for each in (own, later))
    return {
        "future": support(
            contests(),
            leads_win,
            rival_share=(searched_world("random signs") >= margin).mean(),
            later=abs(later_margin),
        ),
        "past": support(
            contests(),
            leads_alone_win,
            rival_share=(causal_world("random signs") >= margin).mean(),
            later=later.winner,
        ),
        "weight": support(
            forward_weights(), large, no_curve=_over_readings(has_no_curve).table["estimate"].sum()
        ),
        "expectations": Support(),
    }


claims = partial(worded, "bedim_lima")
