"""The data of an error-correction model, checked and standardised, with its deterministic terms.

Johansen's estimates do not depend on how the variables are scaled or combined, nor, given a
constant, on their origin. So all the arithmetic is done on standardised levels x, whose changes are
uncorrelated and of unit variance, and only the results are turned back:

    y(t) = origin + loading x(t)

``loading`` is lower triangular, which keeps the meaning of "the first k variables".
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import block_diag, solve_triangular

from brinflation.errors import InputError, check_choice, check_integer
from brinflation.estimators.inputs import (
    Floats,
    as_frame,
    check_independent,
    check_length,
    dependent_columns,
    distinct,
    flat,
    on_one_calendar,
    place_in_year,
    qr_triangle,
)
from brinflation.estimators.replications import Doubt
from brinflation.language import say_later

from .dummies import centred_seasonals
from .kernels import regression_columns

Deterministic = Literal["none", "restricted_constant", "constant", "restricted_trend", "trend"]

# The deterministic terms inside the cointegrating relations, and those outside.
CASES: dict[Deterministic, tuple[list[str], list[str]]] = {
    "none": ([], []),
    "restricted_constant": (["constant"], []),
    "constant": ([], ["constant"]),
    "restricted_trend": (["trend"], ["constant"]),
    "trend": ([], ["constant", "trend"]),
}


@dataclass(frozen=True)
class System:
    """``dummies`` has a row for each usable date, which is each after the first ``lags`` + 1."""

    data: pd.DataFrame
    lags: int
    case: Deterministic
    dummies: pd.DataFrame
    origin: Floats
    loading: Floats
    x: Floats
    seasons: int = 0

    @classmethod
    def of(
        cls,
        data: ArrayLike,
        diff_lags: int,
        deterministic: Deterministic,
        exog: ArrayLike | None,
        seasons: int = 0,
    ) -> "System":
        check_choice(deterministic, "deterministic case", CASES)
        frame, lags = as_frame(data, "data"), check_integer(diff_lags, "diff_lags")
        size, n = frame.shape
        seasons = check_integer(seasons, "seasons, unless it is 0,", 2) if seasons else 0
        if n < 2:
            raise InputError(
                "data has one column, and cointegration needs two. Add another series."
            )
        dummies = pd.DataFrame(index=frame.index[lags + 1 :], dtype=float)
        if exog is not None and size > lags + 1:
            dated, given = on_one_calendar({"data": data, "exog": exog}).values()
            usable = given.reindex(dated.index[lags + 1 :]).set_axis(dummies.index)
            dummies = as_frame(usable, "exog", vary=False)
        terms = sum(map(len, CASES[deterministic])) + max(seasons - 1, 0) + dummies.shape[1]
        need = lags + 1 + n * (lags + 2) + terms + 1
        check_length(
            size, need, "data", f"{n} variables and {lags} lagged differences", "fewer lags"
        )

        y = frame.to_numpy()
        changes = np.diff(y, axis=0)
        changes -= changes.mean(axis=0)
        if (involved := dependent_columns(changes, np.abs(y).max(axis=0))).any():
            raise InputError(
                f"data has collinear columns: {', '.join(map(str, frame.columns[involved]))}. "
                "Their changes have a constant combination. Drop one of them."
            )
        loading = qr_triangle(changes / np.sqrt(size)).T
        origin = np.zeros(n) if deterministic == "none" else y.mean(axis=0)
        x = solve_triangular(loading, (y - origin).T, lower=True).T.copy()
        system = cls(frame, lags, deterministic, dummies, origin, loading, x, seasons)
        system._check_regression()
        return system

    @property
    def nobs(self) -> int:
        return len(self.dummies)

    @property
    def beta_rows(self) -> pd.Index:
        """The labels of what enters a relation: the variables, then any restricted term."""
        names = list(self.data.columns)
        return flat([*names, *distinct(CASES[self.case][0], names)])

    @property
    def outside_labels(self) -> list:
        """The labels of the terms outside the relations: the case's own, seasons and dummies."""
        dummies = list(self.dummies.columns)
        ours = [*CASES[self.case][1], *(f"season {i}" for i in range(1, self.seasons))]
        return [*distinct(ours, dummies), *dummies]

    @property
    def usable(self) -> np.ndarray:
        """The usable dates, counted from 1 at the first row."""
        return np.arange(self.lags + 2, len(self.x) + 1)

    @property
    def doubts(self) -> list[Doubt]:
        """A flag if the seasons are not those of the data's calendar."""
        in_a_year = self._calendar[0]
        if in_a_year in (None, self.seasons) or not self.seasons:
            return []
        if in_a_year == 1:
            return [say_later("The data are yearly, and have no seasons. Leave seasons out.")]
        doubt = say_later(
            "The data have {dates} dates a year, so seasons={seasons} fits a cycle that is not the "
            "year's. Pass seasons={dates}.",
            dates=in_a_year,
            seasons=self.seasons,
        )
        return [doubt]

    @cached_property
    def _calendar(self) -> tuple[int | None, int]:
        """The dates in a year, and how many come before the first row in its year."""
        return place_in_year(self.data.index) if self.seasons else (None, 0)

    @cached_property
    def terms(self) -> tuple[Floats, Floats]:
        """The terms inside the relations and those outside, at the usable dates."""
        return self.terms_at(self.usable, self.dummies.to_numpy(float))

    def terms_at(
        self, dates: np.ndarray, dummies: Floats | None = None, seasonal: bool = True
    ) -> tuple[Floats, Floats]:
        """The same at any dates. By default no dummy is on, other than the seasonal ones."""
        dummies = np.zeros((len(dates), self.dummies.shape[1])) if dummies is None else dummies
        seasonals = centred_seasonals(dates + self._calendar[1], self.seasons) * seasonal
        values = {"constant": np.ones(len(dates)), "trend": dates}
        inside, outside = (
            np.array([values[term] for term in terms], dtype=float).reshape(-1, len(dates)).T
            for terms in CASES[self.case]
        )
        outside = np.hstack([outside, seasonals, dummies])
        return np.ascontiguousarray(inside), np.ascontiguousarray(outside)

    def standardise_relations(self, beta: Floats) -> Floats:
        """Relations among the data, rewritten as the same relations among the standardised x."""
        n = len(self.origin)
        change = block_diag(self.loading.T, np.eye(len(beta) - n))
        if self.case == "restricted_constant":
            change[n, :n] = self.origin
        return change @ beta

    def in_units(self, x: Floats) -> Floats:
        """Rows of standardised levels, as levels of the data."""
        return self.origin + x @ self.loading.T

    def _check_regression(self) -> None:
        """Refuse dummies that repeat a term, and variables that are tied by an identity."""
        inside, outside = self.terms
        labels = flat([*CASES[self.case][0], *self.outside_labels])
        terms = pd.DataFrame(np.hstack([inside, outside]), columns=labels)
        check_independent(terms, "exog, within the sample,")

        y = self.data.to_numpy()
        columns = regression_columns(np.ascontiguousarray(y), self.lags, inside, outside).T
        names, sizes = list(self.data.columns), np.abs(y).max(axis=0)
        # Each column is named after, and only as exact as, the variable that it comes from.
        source = [*self.outside_labels, *names * (self.lags + 1), *CASES[self.case][0], *names]
        magnitudes = np.concatenate(
            [np.abs(outside).max(0), np.tile(sizes, self.lags + 1), np.abs(inside).max(0), sizes]
        )
        if (involved := dependent_columns(columns, magnitudes)).any():
            tied = dict.fromkeys(str(source[place]) for place in np.flatnonzero(involved))
            raise InputError(
                f"The data obey an exact identity in {', '.join(tied)}, as when one column is "
                "the change or the lag of another, so the model would have an equation without "
                "an error. Drop one of them."
            )
