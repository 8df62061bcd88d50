"""Trompieri, Castelar and Linhares' paper on any table of levels."""

from collections.abc import Hashable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from brinflation.data.transform import to_index
from brinflation.errors import InputError, check_choice
from brinflation.estimators.choices import Choice
from brinflation.estimators.inputs import as_frame, as_series
from brinflation.estimators.results import raised
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.language import say
from brinflation.papers.inputs import as_columns, on_calendar
from brinflation.papers.judging import Evidence, Support
from brinflation.papers.studies import Study, kept

from . import brazil, tables
from .reading import RELATIONS, STEP, official_cores, own_data, tests_passed
from .reading import dummies as brazils_dummies

# The fewest dates on which a model is fitted, and the most years over which its core is judged.
_FEWEST, _YEARS = 36, 5


class TrompieriCastelarLinhares(Study):
    """Trompieri, Castelar and Linhares' study. Your last year is held out, for its contest.

    Its statistic is how much smaller the core's RMSE is in that contest than the RMSE from
    inflation itself. Both worlds simulate every series, over the sample and the next year. In the
    authors' the model is true, and in the rival the other series do not help to predict inflation.

    Parameters
    ----------
    relations
        How many cointegrating relations there are, or a list of the names in each. By default two,
        or one among two series. Here and below, Brazil's are known.
    dummies
        A table of dummies, by date. At a date that it lacks, they are zero.
    held
        The dummies that are steps, which a long-run forecast expects to stay as they are.
    cores
        Other measures of core inflation, by name, to be tested and to enter the contest.

    Attributes
    ----------
    outcome
        Inflation in the year after ``data``.
    rank, relations
        The number of relations, and their names or ``None``.
    """

    paper = "trompieri_castelar_linhares"
    _statistic_label, _replications = "margin in RMSE", 200
    _as_the_authors_say: ClassVar = {"informed": True}

    def __init__(
        self,
        data: Any = None,
        *,
        relations: int | Sequence[Sequence[str]] | None = None,
        dummies: pd.DataFrame | None = None,
        held: Sequence[str] | None = None,
        cores: Mapping[str, pd.Series] | None = None,
    ) -> None:
        super().__init__(data, own_data(), own_data(latest=True), _levels)
        dates, year = self.extended.index, self.per_year
        self._brazil = self._own_data
        self._own_data &= all(each is None for each in (relations, dummies, held, cores))
        if self._brazil:
            relations = RELATIONS if relations is None else relations
            held = [STEP] if held is None and dummies is None else held
            dummies = brazils_dummies(dates) if dummies is None else dummies
            cores = official_cores() if cores is None else cores
        else:
            self.data = self.data.iloc[:-year]
        if self.nobs < _FEWEST:
            raise InputError(
                f"data has {len(dates)} dates, too few for a model and a year to forecast: at "
                f"least {_FEWEST + year} are needed. Use a longer sample."
            )
        self.outcome = self.extended.iloc[self.nobs : self.nobs + year, -1]
        self.relations = relations if isinstance(relations, Sequence) else None
        usual = min(2, self.data.shape[1] - 1) if relations is None else relations
        self.rank = len(self.relations) if self.relations else usual
        self.dummies = pd.DataFrame(index=dates)
        if dummies is not None and dummies.size:
            given = on_calendar(as_frame(dummies, "dummies", vary=False), "dummies")
            self.dummies = self._reaching(given, "dummies", dates).reindex(dates, fill_value=0.0)
        self.held = [held] if isinstance(held, str) else list(held or ())
        for name in self.held:
            check_choice(name, "dummy in held", self.dummies.columns)
        if isinstance(cores, pd.Series):
            raise InputError('cores must be a dictionary, as in cores={"median": series}.')
        self.cores = {
            name: self._reaching(on_calendar(as_series(y, name, trim=True), name), name)
            for name, y in dict({} if cores is None else cores).items()
        }
        first = set(self.data.columns[: self.data.shape[1] - len(self.relations or ())])
        for names in self.relations or ():
            if first.issuperset(names):
                raise InputError(
                    f"The first {len(first)} columns name the trends, so they cannot make up a "
                    f"relation, as {list(names)} do. Move one of these to a later column."
                )
        # Unsuitable relations or dummies are refused now, with their own reasons.
        self.estimate(self, self.data)

    @kept
    def _tables(self) -> dict[str, pd.DataFrame]:
        return tables.laid_out(tables.estimates(self, self.data) | tables.errors(self))

    @kept
    def _curve(self) -> SpecificationCurve:
        return specification_curve(self.contest, **self.choices())

    @kept
    def evidence(self) -> Evidence:
        """The abstract and section 7."""

        def wins(rows: pd.DataFrame) -> pd.Series:
            return (rows["margin"] > 0) & (rows["alone above"] if self.original else True)

        shares, models = self.worlds().shares, self.choices()
        # The curves below fit the same models, so they run on a copy that remembers its fits.
        same, fits = copy(self), dict[tuple, Any]()

        def estimate(_: Study, data: pd.DataFrame, **changes: Any) -> Any:
            if (key := (data.to_numpy().tobytes(), repr(changes))) not in fits:
                fits[key] = self.estimate(self, data, **changes)
            return fits[key]

        same.estimate = estimate
        tested = specification_curve(same.conditions, **models)
        models.pop("dummies", None)
        forecast = Choice("Forecast", {"the core's ARIMA": True, "the core held level": False})
        race = specification_curve(same.against_last_year, by_arima=forecast, **models)
        words = brazil.fields(same, self.curve(), wins, race) if self.original else {}
        foresaw = Support.of(self.curve(), wins, shares["rival"], shares["authors"], **words)
        indicator = Support.of(race, lambda rows: rows["ratio"] < 1, **words)
        return {
            "foresaw": foresaw,
            # The paper's own test of this claim is its one contest.
            "indicator": replace(indicator, published=foresaw.published) if words else indicator,
            "conditions": Support.of(tested, lambda rows: rows["tests passed"] == 5),
        } | (brazil.evidence(self) if self.original else {})

    def flags(self) -> list[str]:
        fit = self.estimate(self, self.data)
        checks = {
            say("The data reject the form of the relations, at 5%."): fit.lr_pvalue < 0.05,
            say(
                "No other cores were given, so the contest is against inflation alone."
            ): not self.cores,
            say(
                "The claims about real and nominal shocks, and about the central bank's cores, "
                "need Brazil's series and are left out."
            ): not self._brazil,
        }
        return [*super().flags(), *fit.flags(), *raised(checks)]

    def choices(self) -> dict[str, Any]:
        """What the readings vary. In every list the first option is our reading of the paper."""
        steps = {"step held": {}, "step ending": {"held": []}, "no step": {"without": self.held}}
        sets: dict = (steps if self.held else {"all": {}}) | {"none": {"without": [*self.dummies]}}
        form = "the paper's" if self._own_data else "as given"
        choices = {
            "dummies": Choice("Set of dummies", sets),
            "trend": Choice("Time trend", {"none": False, "in the relations": True}),
            "money": Choice("M1", {"quarter's mean": "mean", "quarter's end": "last"}),
            "seasons": Choice("Seasonality", {"ignored": 0, "dummies": self.per_year}),
            "lags": Choice("Lagged differences", [2, 1]),
            "relations": Choice("Form of the relations", {form: True, "free": False}),
        }
        needs = {"dummies": self.dummies.size, "money": self._brazil, "relations": self.relations}
        return {name: choice for name, choice in choices.items() if needs.get(name, True)}

    def arguments(
        self,
        dummies: Any = (),
        trend: bool = False,
        money: Any = "mean",
        seasons: int = 0,
        lags: int = 2,
        relations: bool = True,
        now: pd.Period | None = None,
    ) -> dict[str, Any]:
        """One reading, as arguments of ``estimate``. Its data are those up to ``now``."""
        data = self.data if now is None else self.extended
        data = own_data(money, now is not None) if self._brazil else data
        form = self.relations if relations else None
        return dict(dummies) | {
            "data": data[:now],
            "deterministic": "restricted_trend" if trend else "constant",
            "seasons": seasons,
            "diff_lags": lags,
            "restrictions": [[*names, "trend"] for names in form] if form and trend else form,
        }

    def contest(self, drift: bool = True, **reading: Any) -> dict[str, float]:
        """How far the core's RMSE is below its best rival's, in the year after the sample."""
        paths = self.reading(self, cores=self.cores, drift=drift, **self.arguments(**reading))
        errors, totals = _rmse(paths, self.outcome), paths.apply(to_index).iloc[-1] - 100
        ours, total = errors.pop("common trends"), totals.pop("common trends")
        found = {
            "margin": errors.min() - ours,
            "RMSE": ours,
            str(self.outcome.index[-1].year): total,
        }
        return found | (
            {"alone above": totals.max() < brazil.TARGET < total} if self._brazil else {}
        )

    def conditions(self, **reading: Any) -> dict[str, float]:
        """How the core does in the five tests."""
        core = self.estimate(self, **self.arguments(**reading)).permanent.iloc[:, -1]
        return {"tests passed": tests_passed(self.data.iloc[:, -1], core[self.data.index[3] :])}

    def against_last_year(
        self, by_arima: bool = True, origins: Any = None, **reading: Any
    ) -> dict[str, float]:
        """The core's RMSE over that of last year's inflation, in the contest's year and before."""
        year, misses = self.per_year, []
        yearly = self.extended.iloc[:, -1].rolling(year).sum()
        last_years = self.data.index[_FEWEST - 1 :][::-year][:_YEARS][::-1]
        for now in last_years if origins is None else origins:
            arguments = self.arguments(now=now, **reading)
            if by_arima:
                forecast = self.reading(self, cores={}, **arguments)["common trends"].sum()
            else:
                forecast = year * self.estimate(self, **arguments).permanent.iloc[-1, -1]
            misses.append(yearly[now + year] - np.array([forecast, yearly[now]]))
        squares = np.square(misses)
        spans = {"ratio": squares} | ({"from the second year": squares[1:]} if self._brazil else {})
        return {name: np.sqrt(np.divide(*each.sum(axis=0))) for name, each in spans.items()}

    @property
    def _names(self) -> list[Hashable]:
        return [] if self._own_data else [*self.data.columns, *self.cores]

    @property
    def _observed(self) -> pd.DataFrame:
        return pd.concat([self.data, self.extended.loc[self.outcome.index]])

    def _statistic(self, sample: pd.DataFrame) -> float:
        paths = self.reading(self, sample.iloc[: self.nobs], {})
        errors = _rmse(paths, sample.iloc[self.nobs :, -1])
        return errors["inflation"] - errors["common trends"]

    def _reaching(self, series: Any, name: str, needed: pd.Index | None = None) -> Any:
        """A series that must share the data's calendar, and reach the end of the sample."""
        needed = self.data.index[-1:] if needed is None else needed
        if not series.index.isin(needed).any():
            raise InputError(
                f"{name} runs from {series.index[0]} to {series.index[-1]}, but must have the same "
                f"kind of dates as data, and reach {self.data.index[-1]}."
            )
        return series


def _levels(data: Any) -> pd.DataFrame:
    rates = {-1: "The last column, {!r}, must be inflation."}
    return as_columns(data, "data must be a table of levels, with inflation last.", rates)


def _rmse(forecasts: pd.DataFrame, outcome: pd.Series) -> pd.Series:
    return np.sqrt((forecasts.sub(outcome, axis=0) ** 2).mean())


STUDY = TrompieriCastelarLinhares
