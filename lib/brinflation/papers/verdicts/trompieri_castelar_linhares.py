"""The names that released chapters import. Today's uses ``bi.study``."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.transform import to_index
from brinflation.estimators.choices import Choice
from brinflation.estimators.core import core_conditions, forecast_errors
from brinflation.estimators.replications import generator
from brinflation.estimators.responses import run_forward
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers import trompieri_castelar_linhares as paper
from brinflation.papers.trompieri_castelar_linhares import brazil
from brinflation.papers.trompieri_castelar_linhares.brazil import official_core
from brinflation.papers.trompieri_castelar_linhares.reading import tests_passed
from brinflation.papers.trompieri_castelar_linhares.study import TrompieriCastelarLinhares
from brinflation.reuse import shared

from . import worded

__all__ = ["official_core", "tests_passed"]
RELATIONS: dict[str, Any] = {
    "the paper's": paper.RELATIONS,
    "free": None,
    "Selic in money demand": [["money", "gdp", "selic"], ["selic", "inflation"]],
}
PLACEBOS = 200

_study = TrompieriCastelarLinhares()
later_winners = partial(brazil.later_winners, _study)
evidence, claims = _study.evidence, partial(worded, "trompieri_castelar_linhares")


@shared
def shocks() -> SpecificationCurve:
    return brazil.shocks(_study)


def _next_year(series: pd.Series, name: str, drift: bool = True) -> dict[str, float]:
    path = paper.arima_forecast(series, paper.ORDERS[name], drift)
    errors = forecast_errors(_study.extended["inflation"], path)
    return {"2008": to_index(path).iloc[-1] - 100, "RMSE": errors["RMSE"]}


def contest(drift: bool = True, last: str = paper.LAST, first: str | None = None) -> pd.DataFrame:
    """The forecast of the year after ``last``, by ARIMA models that are fitted from ``first``."""
    data = _study.data if last == paper.LAST else _study.extended[:last]
    series = {"IPCA": data["inflation"], "common trends": paper.core_inflation(data)} | _study.cores
    return pd.DataFrame({n: _next_year(y[first:last], n, drift) for n, y in series.items()}).T


def _tested(core: pd.Series) -> dict[str, float]:
    both = _study.data["inflation"], core["1995Q2":]
    exogenous = core_conditions(*both).iloc[-2:].min() >= 0.05
    return {"tests passed": tests_passed(*both), "exogenous": exogenous}


def _entered(drift: bool = True, **reading: Any) -> dict[str, float]:
    found = _study.contest(drift, **reading)
    found["lead"] = found["margin"]
    return {name: found[name] for name in ("2008", "RMSE", "lead", "alone above")}


@shared
def cores() -> SpecificationCurve:
    """Each reading's core, tested and forecast."""

    def measure(**reading: Any) -> dict[str, float]:
        fit = _study.estimate(_study, **_study.arguments(**reading))
        return _entered(**reading) | _tested(fit.permanent["inflation"])

    return specification_curve(measure, **_study.choices())


@shared
def contests() -> SpecificationCurve:
    """Each of the :func:`cores`, with a drift in all the ARIMA forecasts and without."""
    drift = Choice("Drift in the ARIMA", {"with": True, "without": False})
    return specification_curve(_entered, drift=drift, **_study.choices())


@shared
def race() -> SpecificationCurve:
    """Each reading's RMSE over that of last year's inflation, up to 2008."""
    return specification_curve(
        lambda first, **reading: _study.against_last_year(**reading)[first],
        by_arima=Choice("Forecast", {"the core's ARIMA": True, "four times the core": False}),
        first=Choice("First year forecast", {"2004": "ratio", "2005": "from the second year"}),
        **{name: choice for name, choice in _study.choices().items() if name != "dummies"},
    )


def placebo_data(count: int) -> Iterator[pd.DataFrame]:
    """The paper's data, with Brazil's inflation and with three series that know nothing of it.

    Output, interest and money follow the fitted model, and respond to inflation up to the current
    quarter. But each quarter's shocks of their own get a random sign.
    """
    data, rng = _study.data, generator(0)
    fit = paper.model(data).fit()
    first, second = (fit.short_run[lag].to_numpy() for lag in (1, 2))
    pi = fit.alpha.to_numpy() @ fit.beta.to_numpy().T
    in_levels = np.array([np.eye(4) + pi + first, second - first, -second])
    # The three equations, given the surprise in inflation, which is the last column.
    given = np.column_stack([np.eye(3), -fit.sigma.iloc[:3, 3] / fit.sigma.iloc[3, 3]])
    own_shocks = fit.resid.to_numpy() @ given.T
    for _ in range(count):
        changed = (rng.choice([-1, 1], (fit.nobs, 1)) - 1) * own_shocks
        moves = run_forward((given @ in_levels)[..., :3], np.zeros((3, 3)), changed)
        yield data + np.column_stack([moves, np.zeros(len(data))])


@shared
def placebos() -> pd.DataFrame:
    """How the core of each sample of :func:`placebo_data` does in the paper's tests."""
    rivals, rows = contest().drop("common trends"), []
    for core in map(paper.core_inflation, placebo_data(PLACEBOS)):
        ours = _next_year(core, "common trends")
        alone = rivals["2008"].max() < brazil.TARGET < ours["2008"]
        lead = rivals["RMSE"].min() - ours["RMSE"]
        rows.append(ours | {"lead": lead, "alone above": alone} | _tested(core))
    return pd.DataFrame(rows)
