"""Lima's paper on any table of growth rates."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, ClassVar

import pandas as pd

from brinflation.errors import InputError
from brinflation.estimators.bvar import DriftingVAR, DriftingVARResult
from brinflation.estimators.choices import Choice
from brinflation.estimators.results import raised
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.language import say
from brinflation.papers.inputs import as_columns
from brinflation.papers.judging import Evidence, Support
from brinflation.papers.studies import Study, kept

from . import brazil
from .levels import LocalLevels, local_levels
from .reading import four_variables, seasonally, two_variables
from .tables import laid_out, model_of

# Gives the fit of one reading.
Fitter = Callable[..., DriftingVARResult]


class Lima(Study):
    """Lima's study. The table has inflation first and money growth second, with no seasons.

    Its statistic is the own share: how much of the price level's variance, twenty months ahead, is
    due to its own shocks. In both worlds inflation and money growth share a wandering trend. In
    the authors' it moves prices first, and in the rival money.

    Parameters
    ----------
    order
        The recursive ordering. By default that of the columns. Here and below, Brazil's is known.
    levels
        The columns that are not growth rates, as in :class:`~brinflation.DriftingVAR`.
    lags
        By default half a year's.

    Attributes
    ----------
    horizon
        The last date after a shock: 19 for months, and 6 for quarters.
    cut
        The last date on which the model is tuned, when it is scored out of sample.
    """

    paper, _inflation = "lima", 0
    _statistic_label, _replications = "own share", 100
    _as_the_authors_say: ClassVar = {"money_first": False}

    def __init__(
        self,
        data: Any = None,
        *,
        order: Sequence[Hashable] | None = None,
        levels: Sequence[Hashable] | None = None,
        lags: int | None = None,
    ) -> None:
        super().__init__(data, four_variables(), four_variables(), _growth_rates)
        self._brazil = self._own_data
        self._own_data &= all(each is None for each in (order, levels, lags))
        model = DriftingVAR(self.data, self.per_year // 2 if lags is None else lags, levels=levels)
        self.lags, self.levels, self._guessed = model.lags, model.levels, levels is None
        usual = brazil.ORDERINGS["the paper's"] if self._brazil else model.names
        self.order = list(usual if order is None else order)
        if sorted(map(str, self.order)) != sorted(map(str, model.names)):
            raise InputError(f"order must list each of {model.names} once.")
        if {*model.names[:2]} & {*self.levels}:
            raise InputError(
                "The first two columns must be growth rates. Give levels without them."
            )
        if self.nobs < (fewest := self.lags * (len(self.order) + 1) + 40):
            raise InputError(
                f"data has {self.nobs} dates, too few to score {self.lags} lags of these series: "
                f"at least {fewest} are needed. Use a longer sample, or fewer lags or series."
            )
        self.horizon = 19 if self.per_year == 12 else 6
        self.cut = self.data.index[int(0.6 * self.nobs)]

    @cached_property
    def local_levels(self) -> LocalLevels:
        """What the worlds take from the data."""
        return local_levels(self.data, self.per_year)

    @kept
    def _tables(self) -> dict[str, pd.DataFrame]:
        return laid_out(self.estimate(self, self.data), self.horizon + 1, self.order)

    @kept
    def _curve(self) -> SpecificationCurve:
        fitted = cache(self.fitted)

        def own_share(order: Any, date: Any, **model: Any) -> dict[str, float]:
            return {"own share": self.reading(self, fitted(**model), order, date)}

        return specification_curve(own_share, **self.choices())

    @kept
    def evidence(self) -> Evidence:
        """The abstract and section 11, and the results of sections 8 and 10."""
        shares, fitted = self.worlds().shares, cache(self.fitted)
        races = self.races(fitted)
        found = {
            "own_shocks": Support.of(
                self.curve(), lambda rows: rows["own share"] > 0.5, *shares[["rival", "authors"]]
            ),
            "forecasts": Support.of(races, lambda rows: rows["lead"] > 0),
            "fallback": Support.of(self.local_trends(), lambda rows: rows["estimate"] < 1),
        }
        if not self.original:
            return found
        words = brazil.fields(races)
        found = {name: replace(each, fields=words) for name, each in found.items()}
        # The paper's own VAR cannot be run without its four lost series. Its local trend can.
        lost = {name: replace(found[name], published=None) for name in ("own_shocks", "forecasts")}
        return found | lost | brazil.evidence(self, fitted)

    def flags(self) -> list[str]:
        taken = say("Every column was taken for a growth rate.")
        if self.levels:
            taken = say(
                "Every column but {levels!s} was taken for a growth rate.", levels=self.levels
            )
        remedy = say("If one is not, such as an interest rate, list it in levels.")
        checks = {
            f"{taken} {remedy}": self._guessed,
            say(
                "The claims about money's three effects, and about other assets, need Brazil's "
                "series and are left out."
            ): True,
        }
        others = [] if self._brazil else raised(checks)
        return [*super().flags(), *self.estimate(self, self.data).flags(), *others]

    def choices(self) -> dict[str, Any]:
        """What the readings vary. In every list the first option is nearest to the paper."""
        prices, money = self.data.columns[:2]
        orders = {
            "as given": self.order,
            "prices and money swapped": [
                {prices: money, money: prices}.get(n, n) for n in self.order
            ],
            "reversed": self.order[::-1],
        }
        end, later = self.data.index[-1], self.cut + 1
        orderings = brazil.ORDERINGS if self._own_data else orders
        return self._models() | {
            "order": Choice("Ordering", orderings),
            "date": Choice(
                "Coefficients as of", {str(end.year): end, str(self.cut.year): self.cut}
            ),
            "start": Choice("Tuned on", {"all dates": None, f"from {later.year}": later}),
        }

    def fitted(
        self, lags: int, criterion: str, start: Any, seasonal: str = "structural", end: Any = None
    ) -> DriftingVARResult:
        """The fit of one reading."""
        data = seasonally(self.data, seasonal)
        return self.estimate(self, data, lags, criterion=criterion, start=start, end=end)

    def races(self, fitted: Fitter) -> SpecificationCurve:
        """The model's lead in Theil's U over its best rival, and over least squares."""

        @cache
        def race(months: tuple[Any, Any], **model: Any) -> pd.DataFrame:
            start, end = months
            tuning = {"start": start} if end is None else {"start": None, "end": end}
            return scores(fitted(**model, **tuning), months)

        def lead(series: Hashable, **reading: Any) -> dict[str, float]:
            u = race(**reading).loc[series]
            return {
                "lead": u.drop("Bayesian VAR").min() - u["Bayesian VAR"],
                "lead over the classical VAR": u["classical VAR"] - u["Bayesian VAR"],
                "local trend": u["local trend"],
            }

        return specification_curve(lead, **self._scored(), **self._models())

    def local_trends(self) -> SpecificationCurve:
        """The local trend's U. For Brazil it is over all the paper's years."""

        def score(series: Hashable, months: Any, seasonal: str = "structural") -> float:
            data = seasonally(two_variables(), seasonal) if self._brazil else self.data
            fit = DriftingVAR(data[[series]], self.lags, levels=[]).fit()
            return scores(fit, months).at[series, "local trend"]

        seasonal: dict = {
            "seasonal": Choice("Seasonal adjustment", ["structural", "monthly means"])
        }
        return specification_curve(score, **self._scored(), **seasonal if self._brazil else {})

    def _models(self) -> dict[str, Any]:
        models = {
            "lags": Choice("Number of lags", [self.lags, self.lags // 2 or 2]),
            "criterion": Choice("Tuned by", {"Theil's U": "theil_u", "likelihood": "likelihood"}),
        }
        return models | ({"seasonal": brazil.SEASONAL} if self._brazil else {})

    def _scored(self) -> dict[str, Any]:
        """The series, and its dates: the first that is scored, and the last that is tuned on."""
        later, (prices, money) = self.cut + 1, self.data.columns[:2]
        spans = {
            "all, in sample": (None, None),
            f"from {later.year}, in sample": (later, None),
            f"from {later.year}, out of sample": (later, self.cut),
        }
        return {
            "series": Choice("Series forecast", {"inflation": prices, "money growth": money}),
            "months": Choice("Dates scored", spans),
        }

    def _statistic(self, sample: pd.DataFrame) -> float:
        return self.reading(self, self.estimate(self, sample))


def scores(fit: DriftingVARResult, months: tuple[Any, Any]) -> pd.DataFrame:
    """Theil's U of a fit and its rivals from the first date on, tuned up to any second one."""
    model, (start, end) = model_of(fit), months
    scored = model.at(fit.priors, start=start)
    rivals = model.rival_errors(start=start if end is None else None, end=end)
    errors = {"Bayesian VAR": scored.errors} | rivals
    return pd.DataFrame({name: scored.score(each) for name, each in errors.items()})


def _growth_rates(data: Any) -> pd.DataFrame:
    rates = {0: "The column {!r} must be inflation.", 1: "The column {!r} must be money growth."}
    return as_columns(data, "data needs inflation first and money growth second.", rates)


STUDY = Lima
