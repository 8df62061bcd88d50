"""Cribari-Neto and Cassiano's paper on any series of inflation rates."""

from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from brinflation.data.bundled import load
from brinflation.errors import InputError
from brinflation.estimators.choices import Choice
from brinflation.estimators.inputs import locate
from brinflation.estimators.persistence import HORIZONS
from brinflation.estimators.results import raised
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.language import say, term
from brinflation.papers.judging import Evidence, Support
from brinflation.papers.studies import Study, kept

from . import countries, experiments
from .samples import PLAN_YEARS, SAMPLES, horizons, inflation, sample
from .scores import NEARLY_COMPLETE, SMALL

_ROBUST = ["S2", "R1", "R2"]
_WHOLE = "whole sample"
_BEFORE, _DURING, _AFTER = (f"{when} the plans" for when in ("before", "during", "after"))


class CribariCassiano(Study):
    """Cribari-Neto and Cassiano's study. It needs over six years of rates.

    Its statistic is the paper's headline, S2 at the longest horizon. Outside the plans' years, 45%
    of each shock lasts in the rival world, and all of it in the authors'.

    Parameters
    ----------
    plans
        The first and last dates of the years of shock plans, or of any other upheaval. They cut
        the sample in three, and both worlds keep their changes. Brazil's are known.

    Attributes
    ----------
    samples
        The series in the tables, by name, with the whole sample first.
    in_plans
        Whether each date lies within the ``plans``.
    horizon
        The longest horizon: seven years, or as many as fit three times into the sample.
    decimals
        To how many the rates are rounded: 1 for the paper's, and ``None`` for any others.
    """

    paper = "cribari_cassiano"
    _statistic_label, _replications = "S2", 1_000
    _as_the_authors_say: ClassVar = {"lasting": 1.0}

    def __init__(self, data: Any = None, *, plans: Sequence[Any] | None = None) -> None:
        super().__init__(data, sample("BR1"), inflation())
        self.decimals = 1 if self._own_data else None
        brazils = _within(self.data.index, PLAN_YEARS if self._own_data else None)
        self.in_plans = brazils if plans is None else _within(self.data.index, plans)
        self._own_data &= np.array_equal(self.in_plans, brazils)
        if not (years := self._years(self.data)):
            raise InputError(
                f"data has {self.nobs} observations, too few for a horizon of two years: at least "
                f"{6 * self.per_year + 1} are needed. Use a longer sample."
            )
        self.horizon, self.samples = years[-1], {_WHOLE: self.data}
        if self._own_data:
            self.samples = {name: sample(name) for name in SAMPLES}
        elif self.in_plans.any():
            first, last = np.flatnonzero(self.in_plans)[[0, -1]]
            cuts = {
                _BEFORE: slice(first),
                _DURING: slice(first, last + 1),
                _AFTER: slice(last, None),
            }
            parts = {name: self.data.iloc[cut] for name, cut in cuts.items()}
            self.samples |= {name: part for name, part in parts.items() if self._years(part)}

    def _tables(self) -> dict[str, pd.DataFrame]:
        usual = HORIZONS if self.per_year == 12 else (2, 3, *range(4, 29, 2))
        panels: dict[str, dict[str, pd.DataFrame]] = {}
        for name, rates in self.samples.items():
            ks = (
                horizons(name)
                if self._own_data
                else [k for k in usual if k <= self._years(rates)[-1]]
            )
            table = SAMPLES[name][0] if self._own_data else "Table 6"
            panels.setdefault(table, {})[name] = self.estimate(rates, ks, self.decimals)
        return {table: pd.concat(parts, names=["sample"]) for table, parts in panels.items()}

    @kept
    def _curve(self) -> SpecificationCurve:
        return self._scores({_WHOLE: self.data}, self._years(self.data))

    def during_the_plans(self) -> SpecificationCurve:
        """For Brazil, the two periods in which the paper finds full inertia, its BR4 and BR3."""
        if not self._own_data:
            return self._part(_DURING)
        return self._scores(
            {f"1980–{last}": self.data["1980":last] for last in ("1993", "1989")}, [12, 24, 42]
        )

    def after_the_plans(self) -> SpecificationCurve:
        """For Brazil, the paper's BR6, and the same from a calmer start. No plan fools V1 here."""
        if not self._own_data:
            return self._part(_AFTER, "V1")
        windows = {"Aug 1994–2003": self.data["1994-08":], "1995–2003": self.data["1995":]}
        return self._scores(windows, [12, 24, 30], "V1")

    @kept
    def evidence(self) -> Evidence:
        """The abstract and section 8."""

        def complete(rows: pd.DataFrame) -> pd.Series:
            return rows["estimate"] > NEARLY_COMPLETE

        def small(rows: pd.DataFrame) -> pd.Series:
            return rows["estimate"] < SMALL

        shares, fields = self.worlds().shares, {}
        if self.original:
            later = self.estimate(self.extended["2003-07":"2025-08"], [30, 84], 1)
            fields = {"at_30": later.loc[30], "at_84": later.loc[84]}
        found = {
            "whole": Support.of(
                self.curve(), complete, shares["rival"], shares["authors"], **fields
            )
        }
        if self._own_data or _AFTER in self.samples:
            found["real"] = Support.of(self.after_the_plans(), small, **fields)
        if self._own_data or _DURING in self.samples:
            found["plan_years"] = Support.of(self.during_the_plans(), complete)
        if self.original:
            found["above_earlier"] = Support.of(self.curve(), lambda rows: ~small(rows))
            found |= experiments.evidence() | countries.evidence()
        return found

    def flags(self) -> list[str]:
        short = [name for name in (_BEFORE, _DURING, _AFTER) if name not in self.samples]
        named = ", ".join(map(term, short))
        checks = {
            say(
                "No plans were given, so the samples and the claims that need them are left out."
            ): (not self.in_plans.any()),
            say(
                "These samples cover six years or less, and are left out: {short!s}.", short=named
            ): (self.in_plans.any() and not self._own_data and short),
            say(
                "The paper's simulations and its other countries do not depend on these data, so "
                "their tables and claims are left out."
            ): not self._own_data,
        }
        return [*super().flags(), *raised(checks)]

    def _statistic(self, sample: pd.Series) -> float:
        return self.estimate(sample, [self.horizon], self.decimals).at[self.horizon, "S2"]

    def _years(self, rates: pd.Series) -> list[int]:
        """The horizons of whole years that a sample allows. None, unless it allows two."""
        most = min(7, (len(rates) - 1) // (3 * self.per_year))
        return [self.per_year * years for years in range(1, most + 1) if most >= 2]

    def _part(self, name: str, *others: str) -> SpecificationCurve:
        return self._scores({name: self.samples[name]}, self._years(self.samples[name]), *others)

    def _scores(
        self, windows: dict[str, pd.Series], ks: list[int], *others: str
    ) -> SpecificationCurve:
        """The score in every reading. The paper's is the first window, at the longest horizon."""
        first = next(iter(windows))

        def score(
            measure: str,
            seasons: bool,
            horizon: int = ks[-1],
            decimals: int | None = self.decimals,
            window: str = first,
            index: str = "IGP-DI",
        ) -> float:
            rates = load("ipca")[windows[window].index] if index == "IPCA" else windows[window]
            return self.reading(self, rates, measure, horizon, decimals, seasons)

        unit = "months" if self.per_year == 12 else "quarters"
        choices: dict[str, Any] = {
            "measure": Choice("Measure", [*_ROBUST, *others]),
            "horizon": Choice("Horizon", {f"{k} {unit}": k for k in ks}),
        }
        # Only Brazil has several windows for one claim, and a second index that covers them.
        if len(windows) > 1:
            choices |= {"window": list(windows), "index": Choice("Price index", ["IGP-DI", "IPCA"])}
        choices["seasons"] = Choice("Seasonal pattern", {"kept": False, "removed": True})
        if self.decimals:
            choices["decimals"] = Choice("Rounding", {"1 decimal": 1, "2 decimals": 2})
        return specification_curve(score, **choices)


def _within(dates: pd.Index, plans: Sequence[Any] | None) -> np.ndarray:
    inside = np.zeros(len(dates), bool)
    if plans is not None:
        if not isinstance(plans, list | tuple) or len(plans) != 2:
            raise InputError('plans must be a first and a last date, as in ("1985-06", "1991-04").')
        first, last = (locate(dates, date, "plans") for date in plans)
        inside[first.start : last.stop] = True
        if not inside.any() or inside[1:].all():
            raise InputError("plans must give its first date first, and leave some dates outside.")
    return inside


STUDY = CribariCassiano
