"""Aragón and Medeiros' paper on any table of inflation, cost and other instruments."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any

import pandas as pd

from brinflation.errors import InputError, check_choice, check_integer
from brinflation.estimators.choices import Choice
from brinflation.estimators.phillips import HybridPhillipsResult, reduced_form
from brinflation.estimators.results import raised
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.language import say
from brinflation.papers.inputs import as_columns, as_rates
from brinflation.papers.judging import Evidence, Support
from brinflation.papers.scoring import Entry, published
from brinflation.papers.studies import Study, kept

from . import brazil
from .reading import DETRENDING, NAMES, SETS, STAND_IN, cycle, variables


class AragonMedeiros(Study):
    """Aragón and Medeiros' study. The table has inflation, cost, and any other instruments.

    All are in percent and have no seasons. The study takes their means out.

    Its statistic is the lower end of the forward weight's interval, under rational expectations and
    with the first set of instruments. In the authors' world inflation solves the hybrid curve. In
    the rival it is an AR(1). Both keep the other series.

    Parameters
    ----------
    expected
        A survey's forecast, at each date, of the next period's inflation. Brazil's is known.
    sets
        For each set of instruments, by name, the lags of each column, as in
        ``{"X1": {"inflation": [1], "cost": [1, 2, 3]}}``. By default that one, then that one with
        two lags of each other column in turn, and then four lags of every column.

    Attributes
    ----------
    beta
        The discount factor: 0.996 a month.
    authors
        The curve of the authors' world. For Brazil it is the paper's first estimate, and on other
        data it is ours.
    """

    paper, _inflation = "aragon_medeiros", 0
    _statistic_label, _replications = "lower end of the forward weight", 700

    def __init__(
        self,
        data: Any = None,
        *,
        expected: pd.Series | None = None,
        sets: Mapping[str, Mapping[Hashable, Iterable[int]]] | None = None,
    ) -> None:
        own = variables(source="pme")
        survey = own.pop("expected")
        super().__init__(data, own, own, _deviations)
        self._brazil = self._own_data = self._own_data and expected is None and sets is None
        self.expected, self.beta = survey if self._brazil else None, 0.996 ** (12 // self.per_year)
        if expected is not None:
            given = as_rates(expected, "expected")
            if (given := given[given.index.isin(self.data.index)]).empty:
                raise InputError("expected shares no date with data. Give it the same calendar.")
            self.expected = given - given.mean()
        self.sets = _sets(self.data.columns, SETS if self._brazil else None, sets)
        if self.nobs < 40:
            raise InputError(f"data has {self.nobs} dates, too few: use a sample of at least 40.")

    @property
    def authors(self) -> Any:
        if self._brazil:
            return reduced_form(theta=0.93, omega=0.60)
        return self.estimate(self, self.data, next(iter(self.sets))).params

    @kept
    def _tables(self) -> dict[str, pd.DataFrame]:
        kinds = ["rational", "survey"][: 1 + (self.expected is not None)]
        # The paper uses its sixth set only with the survey.
        rows = [r for r in product(kinds, self.sets) if not self._brazil or r != ("rational", "X6")]
        tables: dict[str, dict] = {}
        for table, (kind, name) in product([None, *DETRENDING], rows):
            found = self._printed(
                name, kind == "survey", detrend=DETRENDING.get(table or "", "mean")
            )
            table = table or f"Table {2 + kinds.index(kind)}"
            tables.setdefault(table, {})[f"{kind}, {name}"] = found
        if self._brazil:
            tables["Table 6"] = {
                f"{price}, {name}, {span}-month": self._printed(
                    name, True, commodity=price, months=span
                )
                for price, name, span in product(["CRB", "oil"], ["X3", "X5"], [1, 3, 6])
            }
        return {table: pd.DataFrame(cells).T for table, cells in tables.items()}

    @kept
    def _curve(self) -> SpecificationCurve:
        return specification_curve(self.measured, **self.choices())

    @kept
    def evidence(self) -> Evidence:
        """The abstract and section 5."""
        kinds = {"rational": False} | ({} if self.expected is None else {"survey": True})
        choices: dict = {"survey": Choice("Kind of expectations", kinds)} | self.choices()
        measured, shares = cache(self.measured), self.worlds().shares
        both = specification_curve(measured, **choices)

        def fit(**reading: Any) -> float:
            test = {"statistic": "K", "calibration": "matched", "replications": 299}
            return self.estimate(self, **self.arguments(**reading), **test).j_pvalue

        fits = specification_curve(fit, **choices)
        found = {
            "rational": Support.of(self.curve(), brazil.ahead, *shares[["rival", "authors"]]),
            "compatible": Support.of(fits, lambda rows: rows["estimate"] > 0.05),
            "cost": Support.of(both, brazil.flat),
        }
        if "survey" in kinds:
            surveyed = specification_curve(measured, survey=[True], **self.choices())
            found["survey"] = Support.of(surveyed, lambda rows: ~brazil.ahead(rows))
        if not self.original:
            return found
        # The paper's own reading needs a labour share that we lack.
        found = brazil.completed(self, found, both, fits)
        return {name: replace(each, published=None) for name, each in found.items()}

    def flags(self) -> list[str]:
        checks = {
            say("You gave no survey (expected=...), so its tables and its claim are left out."): (
                self.expected is None
            ),
            say(
                "Where the paper's test rejects the model, the confidence set is empty. That "
                "reading has no interval, and is counted as not computed."
            ): not self._brazil,
            say(
                "Table 6, and the claim on how long prices last, need Brazil's series and are left "
                "out."
            ): not self._brazil,
            say(
                "The estimated forward weight is at most one half, so even in the authors' world "
                "the future does not weigh more."
            ): self.authors["gamma_f"] <= 0.5,
        }
        return [*super().flags(), *raised(checks)]

    def choices(self) -> dict[str, Any]:
        """What the readings vary. In every list the first option is our reading of the paper."""
        choices = {
            "detrend": Choice("Trend removed", {"none": "mean", "linear": "linear", "HP": "hp"}),
            "name": Choice("Set of instruments", list(self.sets)),
        }
        return choices | ({"source": brazil.SOURCE} if self._brazil else {})

    def arguments(self, name: str, survey: bool = False, **building: Any) -> dict[str, Any]:
        """One reading, as arguments of ``estimate``. Both kinds of expectations end together."""
        data, expected = self._built(**building)
        if not survey:
            return {"data": data, "name": name}
        data, expected = data.iloc[:-1], expected[: data.index[-2]].dropna()
        data = data - data.loc[expected.index].mean()
        return {"data": data, "name": name, "expected": expected - expected.mean()}

    def measured(self, **reading: Any) -> dict[str, float]:
        """What one reading finds."""
        return self.reading(self, **self.arguments(**reading))

    def _built(self, detrend: str, **sources: Any) -> tuple[pd.DataFrame, Any]:
        """The table with a trend taken out of cost, and the survey."""
        if self._brazil:
            data = variables(detrend=detrend, **{"source": "pme"} | sources)
            return data.drop(columns="expected"), data["expected"]
        data = self.data.copy()
        data[data.columns[1]] = cycle(data.iloc[:, 1], detrend)
        return data, self.expected

    def _printed(self, name: str, survey: bool, detrend: str = "mean", **price: Any) -> dict:
        data, expected = self._built(detrend, **price)
        return _row(self.estimate(self, data, name, expected if survey else None))

    @property
    def _names(self) -> list[Hashable]:
        return list(self.sets)

    @property
    def _as_the_authors_say(self) -> dict[str, Any]:  # type: ignore[override]
        return {"curve": self.authors}

    def _statistic(self, sample: pd.DataFrame) -> float:
        return self.reading(self, sample, name=next(iter(self.sets)))["lower end"]


def entries() -> Iterator[Entry]:
    """Tables 2 to 6. Table 1 only lists the instruments."""
    tables = AragonMedeiros().tables()
    for table, row, column in published("aragon_medeiros")[["table", "row", "column"]].to_numpy():
        ours = tables[table].loc[row]
        remark = "Our confidence set is empty." if ours.isna().any() else ""
        yield Entry(table, row, column, ours[column], stand_in=STAND_IN, remark=remark)


def _row(fit: HybridPhillipsResult) -> dict[str, float]:
    ends = {"": fit.params, " low": fit.intervals["lower"], " high": fit.intervals["upper"]}
    return {
        symbol + end: values[name] * (100 if name == "slope" else 1)
        for symbol, name in (NAMES | {"duration": "duration"}).items()
        for end, values in ends.items()
    } | {"p-value": fit.pvalue}


def _sets(columns: pd.Index, counts: Any, given: Any) -> dict[str, dict[Hashable, list[int]]]:
    """Each set's lags of each column: those given, or else as many as in ``counts``, from 1."""
    first = {columns[0]: 1, columns[1]: 3}
    usual = [first, *(first | {name: 2} for name in columns[2:]), dict.fromkeys(columns, 4)]
    counts = counts or {f"X{number}": each for number, each in enumerate(usual, 1)}
    if given is None:
        given = {n: {c: range(1, k + 1) for c, k in each.items()} for n, each in counts.items()}
    try:
        sets = {n: {c: list(lags) for c, lags in each.items()} for n, each in given.items()}
    except (AttributeError, TypeError):
        sets = {}
    if not sets:
        raise InputError(f'sets must list lags, as in {{"X1": {{{columns[1]!r}: [1, 2, 3]}}}}.')
    for column, lags in (pair for each in sets.values() for pair in each.items()):
        check_choice(column, "column in sets", columns)
        lags[:] = (check_integer(lag, "each lag in sets", 1) for lag in lags)
    return sets


def _deviations(data: Any) -> pd.DataFrame:
    rates = {0: "The column {!r} must be inflation."}
    table = as_columns(data, "data needs inflation first and cost second.", rates)
    return table - table.mean()


STUDY = AragonMedeiros
