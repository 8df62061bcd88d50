"""The names that released chapters import. Today's chapter uses ``bi.study("bedim_lima")``."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from brinflation.estimators.choices import Choice
from brinflation.estimators.inputs import Floats
from brinflation.estimators.noncausal import NoncausalAR
from brinflation.estimators.replications import generator
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers.bedim_lima import steps
from brinflation.papers.bedim_lima.samples import (
    CLEAR_WIN,
    GROUPINGS,
    LAST_QUARTER,
    months,
    quarters,
    without_seasons,
)
from brinflation.papers.bedim_lima.study import BedimLima, measured, over

from . import Evidence, worded

__all__ = ["CLEAR_WIN", "GROUPINGS", "without_seasons"]
OWN_YEARS, LATER = (LAST_QUARTER,), ("2025Q4",)


def grouped(delay: int | None, last: str = LAST_QUARTER) -> pd.Series:
    """Inflation from 1996 to a last quarter, in one of the ``GROUPINGS``."""
    rates = months()[: pd.Period(last).asfreq("M", "end") + (delay or 0)]
    return rates if delay is None else quarters(rates, delay)


@cache
def contests(lasts: tuple[str, ...] = OWN_YEARS) -> SpecificationCurve:
    """The study's curve, for samples that end in each of these quarters."""

    def margins(last: str, **choices: Any) -> dict[str, float]:
        return measured(steps.reading(grouped(None, last), **choices))

    if lasts == OWN_YEARS:
        return BedimLima().curve()
    return specification_curve(margins, **over(3), last=Choice("Last quarter", lasts))


def forward_weights() -> SpecificationCurve:
    """The largest forward weight that each reading's winner implies, or 0 if it implies none."""
    table = contests().table.drop(columns=["margin of leads", "margin of leads alone"])
    table = table.fillna({"forward weight": 0.0}).rename(columns={"forward weight": "estimate"})
    return replace(contests(), table=table, estimates=["estimate"])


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


def causal_world(shocks: str) -> pd.Series:
    """The margin of three leads over three lags, in 1,000 samples of :func:`causal_quarters`."""
    leads, lags = (NoncausalAR(grouped(0), r, 3 - r, convention="paper") for r in (0, 3))
    return pd.Series([leads.height(y) - lags.height(y) for y in causal_quarters(shocks, 1_000)])


def searched_world(shocks: str) -> pd.Series:
    """The best margin of any leads, in 500 such samples, each with the paper's choice of order."""
    contested = (steps.estimate(pd.Series(y)).llf for y in causal_quarters(shocks, 500))
    return pd.Series([llf.iloc[1:].max() - llf.iloc[0] for llf in contested])


def evidence() -> Evidence:
    return BedimLima().evidence()


claims = partial(worded, "bedim_lima")
