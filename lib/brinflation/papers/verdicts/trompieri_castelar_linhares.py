"""Trompieri, Castelar and Linhares' claims, and the specification curves that judge them."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.bundled import inflation_targets
from brinflation.data.transform import to_index
from brinflation.estimators.choices import Choice
from brinflation.estimators.core import core_conditions, forecast_errors
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers import trompieri_castelar_linhares as paper

from . import Evidence, Support, among, worded

# The ways of restricting the two relations. The last is a repair, tried on later years only.
RELATIONS: dict[str, Any] = {
    "the paper's": paper.RELATIONS,
    "free": None,
    "Selic in money demand": [["money", "gdp", "selic"], ["selic", "inflation"]],
}

# In every list the first option is our reading of the paper.
_MODELS: dict[str, Any] = {
    "money": Choice("M1", {"quarter's mean": "mean", "quarter's end": "last"}),
    "seasons": Choice("Seasonality", {"ignored": 0, "dummies": 4}),
    "lags": Choice("Number of lags", [2, 1]),
    "relations": Choice("Form of the relations", ["the paper's", "free"]),
}
_DUMMIES = Choice("Set of dummies", ["all three", "no step", "none"])
# The dummies, and what the long-run forecast expects of the step if there is one.
_DUMMIES_AND_STEP = Choice(
    "Set of dummies",
    {
        "step held": ("all three", "held"),
        "step ending": ("all three", "ending"),
        "no step": ("no step", "held"),
        "none": ("none", "held"),
    },
)

# Whether each of the five tests of Table 5 should reject, for a good core.
_SHOULD_REJECT = [True, False, True, False, False]


@cache
def _data(money: Any, latest: bool = False) -> pd.DataFrame:
    data = paper.variables(latest=latest, money=money, selic=paper.MONTHS["selic"])
    return data if latest else data[: paper.LAST]


def _changes(data: pd.DataFrame, seasons: int, lags: int, relations: str, dummies: str) -> dict:
    """One reading, as arguments of the paper's model."""
    exog = paper.dummies(data.index)
    kept = {"all three": exog, "no step": exog.drop(columns=paper.STEP), "none": None}[dummies]
    return {
        "seasons": seasons,
        "diff_lags": lags,
        "restrictions": RELATIONS[relations],
        "exog": kept,
    }


def tests_passed(inflation: pd.Series, core: pd.Series, max_lags: int = 4) -> int:
    """How many of the five tests of a core go the right way at 5%."""
    return int(np.sum((core_conditions(inflation, core, max_lags) < 0.05) == _SHOULD_REJECT))


def _forecast_of_2008(series: pd.Series, name: str, drift: bool = True) -> tuple[float, float]:
    """The year's forecast inflation, and the RMSE of its four quarters."""
    path = paper.arima_forecast(series[: paper.LAST], paper.ORDERS[name], drift)
    outcome = _data("mean", latest=True)["inflation"]
    return to_index(path).iloc[-1] - 100, forecast_errors(outcome, path)["RMSE"]


@cache
def cores() -> SpecificationCurve:
    """Each reading's core: its forecast of 2008, that forecast's error, and its tests.

    The anchored core, and an ARIMA without drift, are not among them: the print rules both out.
    """

    def judge(money: str, dummies: tuple[str, Any], **model: Any) -> dict[str, float]:
        data, (kept, step) = _data(money), dummies
        series = paper.core_inflation(data, step, **_changes(data, dummies=kept, **model))
        year, rmse = _forecast_of_2008(series, "common trends")
        passed = tests_passed(data["inflation"], series["1995Q2":])
        return {"2008": year, "RMSE": rmse, "tests passed": passed}

    return specification_curve(judge, dummies=_DUMMIES_AND_STEP, **_MODELS)


@cache
def shocks() -> SpecificationCurve:
    """Each reading's Tables 3 and 4: of each pattern that the paper reports, the weakest part."""

    def measure(money: str, **model: Any) -> dict[str, float]:
        fit = paper.model(_data(money), **_changes(_data(money), **model)).fit()
        with np.errstate(invalid="ignore"):
            t = fit.long_run_impact / fit.bootstrap(0, replications=200).long_run_impact
        shares = fit.fevd(0)
        first, last = shares.loc[1, "permanent"], shares.loc[np.inf]
        real, nominal = ["gdp", "money"], ["selic", "inflation"]
        return {
            "t ratio": min(t.loc[real, "trend 1"].min(), t.loc[nominal, "trend 2"].min()),
            "stray t ratio": t.loc[nominal, "trend 1"].abs().max(),
            "short-run share": first[["gdp", "inflation"]].min(),
            "share in money or interest": first[["money", "selic"]].max(),
            "long-run share": min(
                last.loc[real, "trend 1"].min(), last.loc[nominal, "trend 2"].min()
            ),
        }

    return specification_curve(measure, dummies=_DUMMIES, **_MODELS)


def official_core(name: str) -> SpecificationCurve:
    """The tests of one of the central bank's cores."""

    def test(first: str, last: str, max_lags: int) -> dict[str, float]:
        inflation, core = _data("mean", True)["inflation"], paper.official_cores()[name][first:last]
        return {
            "tests passed": tests_passed(inflation, core, max_lags),
            "p-value of no bias": core_conditions(inflation, core, max_lags)["zero mean"],
        }

    begins = str(paper.official_cores()[name].index[0])
    return specification_curve(
        test,
        first=Choice("First quarter", [q for q in ("1995Q2", "1996Q1", "1997Q1") if q >= begins]),
        last=Choice("Last quarter", [paper.LAST, "2008Q2"]),
        max_lags=Choice("Longest lag", [4, 2]),
    )


def misses(forecast: Callable[[pd.Period], float], origins: pd.PeriodIndex) -> pd.Series:
    """At each origin, a forecast of the next four quarters' inflation less the outcome."""
    outcomes = _data("mean", latest=True)["inflation"].rolling(4).sum().shift(-4)
    return pd.Series([forecast(now) for now in origins], origins) - outcomes[origins]


@cache
def race() -> SpecificationCurve:
    """The core's RMSE for each calendar year from 2008, over that of last year's inflation."""
    inflation = _data("mean", latest=True)["inflation"]
    decembers = inflation[paper.LAST :].index[:-4:4]
    naive = misses(lambda now: inflation[:now].iloc[-4:].sum(), decembers)

    def relative_error(money: str, **model: Any) -> float:
        def core(now: pd.Period) -> float:
            known = _data(money, latest=True)[:now]
            changes = _changes(known, dummies="all three", **model)
            return 4 * paper.core_inflation(known, **changes).iloc[-1]

        return np.sqrt((misses(core, decembers) ** 2).mean() / (naive**2).mean())

    forms = Choice(_MODELS["relations"].label, list(RELATIONS))
    return specification_curve(relative_error, **_MODELS | {"relations": forms})


def contest(drift: bool = True) -> pd.DataFrame:
    """The forecast of 2008 and its RMSE, for the IPCA itself and each of the three cores."""
    data = _data("mean")
    series = {"IPCA": data["inflation"], "common trends": paper.core_inflation(data)}
    series |= paper.official_cores()
    rows = {name: _forecast_of_2008(y, name, drift) for name, y in series.items()}
    return pd.DataFrame(rows, ["2008", "RMSE"]).T


def evidence() -> Evidence:
    """The abstract and section 7."""
    target, rivals = inflation_targets().at[2008, "target"], contest().drop("common trends")
    alone = rivals["2008"].max() < target

    def wins(rows: pd.DataFrame) -> pd.Series:
        return alone & (rows["2008"] > target) & (rows["RMSE"] < rivals["RMSE"].min())

    def beats_naive(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] < 1

    def passes(rows: pd.DataFrame) -> pd.Series:
        return rows["tests passed"] == 5

    def pattern(holds: Callable[[pd.DataFrame], pd.Series]) -> Support:
        return Support.of(shocks(), holds, stated=among(shocks(), holds, "dummies == 'all three'"))

    own_model = """dummies.str.startswith("step") and lags == 2 and relations == "the paper's" """
    by_form = [among(race(), beats_naive, f"relations == {form!r}") for form in RELATIONS]
    trimmed, exclusion = official_core("trimmed mean"), official_core("exclusion")
    return {
        "foresaw": Support.of(cores(), wins, own_model=among(cores(), wins, own_model)),
        "indicator": Support(
            None,
            race().count(beats_naive),
            dict(zip(["own", "free", "repaired"], by_form, strict=True)),
        ),
        "conditions": Support.of(
            cores(), passes, held=among(cores(), passes, "dummies == 'step held'")
        ),
        "trimmed": Support.of(
            trimmed, passes, own_sample=among(trimmed, passes, "first == '1996Q1'")
        ),
        "exclusion": Support.of(exclusion, lambda rows: rows["p-value of no bias"] < 0.05),
        "effects": pattern(lambda rows: (rows["t ratio"] > 2) & (rows["stray t ratio"] < 2)),
        "long_run": pattern(lambda rows: rows["long-run share"] > 0.5),
        "short_run": pattern(
            lambda rows: (
                (rows["short-run share"] > 2 / 3) & (rows["share in money or interest"] < 0.5)
            )
        ),
        "target": Support(),
    }


claims = partial(worded, "trompieri_castelar_linhares")
