"""Trompieri, Castelar and Linhares' claims, and the curves and the placebo that judge them."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.bundled import inflation_targets
from brinflation.data.transform import to_index
from brinflation.estimators.choices import Choice
from brinflation.estimators.core import core_conditions, forecast_errors
from brinflation.estimators.replications import generator
from brinflation.estimators.responses import run_forward
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers import trompieri_castelar_linhares as paper
from brinflation.reuse import shared

from . import Evidence, Statement, Support, among, worded

# The ways of restricting the two relations. The last is our repair, and is in no count.
RELATIONS: dict[str, Any] = {
    "the paper's": paper.RELATIONS,
    "free": None,
    "Selic in money demand": [["money", "gdp", "selic"], ["selic", "inflation"]],
}
PLACEBOS = 200

# In every list the first option is our reading of the paper.
_MODELS: dict[str, Any] = {
    "trend": Choice("Time trend", {"none": False, "in the relations": True}),
    "money": Choice("M1", {"quarter's mean": "mean", "quarter's end": "last"}),
    "seasons": Choice("Seasonality", {"ignored": 0, "dummies": 4}),
    "lags": Choice("Lagged differences", [2, 1]),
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


def _changes(
    data: pd.DataFrame, trend: bool, seasons: int, lags: int, relations: str, dummies: str
) -> dict:
    """One reading, as arguments of the paper's model."""
    exog, form = paper.dummies(data.index), RELATIONS[relations]
    kept = {"all three": exog, "no step": exog.drop(columns=paper.STEP), "none": None}[dummies]
    return {
        "deterministic": "restricted_trend" if trend else "constant",
        "seasons": seasons,
        "diff_lags": lags,
        "restrictions": [[*names, "trend"] for names in form] if form and trend else form,
        "exog": kept,
    }


def tests_passed(inflation: pd.Series, core: pd.Series, max_lags: int = 4) -> int:
    """How many of the five tests of a core go the right way at 5%."""
    return int(np.sum((core_conditions(inflation, core, max_lags) < 0.05) == _SHOULD_REJECT))


def _next_year(series: pd.Series, name: str, drift: bool = True) -> dict[str, float]:
    """The inflation that the series' ARIMA forecasts for a year, and its quarters' RMSE."""
    path = paper.arima_forecast(series, paper.ORDERS[name], drift)
    errors = forecast_errors(_data("mean", latest=True)["inflation"], path)
    return {"2008": to_index(path).iloc[-1] - 100, "RMSE": errors["RMSE"]}


@cache
def contest(drift: bool = True, last: str = paper.LAST, first: str | None = None) -> pd.DataFrame:
    """The forecast of 2008, or of the year after ``last``, from the IPCA and from each core.

    The ARIMA models are fitted from the paper's first quarter, or from a later ``first``.
    """
    data = _data("mean", latest=last != paper.LAST)[:last]
    series = {"IPCA": data["inflation"], "common trends": paper.core_inflation(data)}
    series |= paper.official_cores()
    rows = {name: _next_year(y[first:last], name, drift) for name, y in series.items()}
    return pd.DataFrame(rows).T


@cache
def _core(money: str, dummies: tuple[str, Any], **model: Any) -> pd.Series:
    data, (kept, step) = _data(money), dummies
    return paper.core_inflation(data, step, **_changes(data, dummies=kept, **model))


def _in_contest(core: pd.Series, drift: bool = True) -> dict[str, float]:
    """A core's forecast of 2008, beside those of its three rivals."""
    ours, rivals = _next_year(core, "common trends", drift), contest(drift).drop("common trends")
    return ours | {
        "lead": rivals["RMSE"].min() - ours["RMSE"],
        "alone above": rivals["2008"].max() < inflation_targets().at[2008, "target"] < ours["2008"],
    }


def _in_tests(core: pd.Series) -> dict[str, float]:
    pvalues = core_conditions(_data("mean")["inflation"], core["1995Q2":])
    return {
        "tests passed": np.sum((pvalues < 0.05) == _SHOULD_REJECT),
        "exogenous": pvalues.iloc[-2:].min() >= 0.05,
    }


@cache
def _forecast(drift: bool, **reading: Any) -> dict[str, float]:
    return _in_contest(_core(**reading), drift)


@shared
def cores() -> SpecificationCurve:
    """Each reading's core, tested and forecast. The anchored one is no long-run forecast."""

    def measure(**reading: Any) -> dict[str, float]:
        return _forecast(drift=True, **reading) | _in_tests(_core(**reading))

    return specification_curve(measure, dummies=_DUMMIES_AND_STEP, **_MODELS)


@shared
def contests() -> SpecificationCurve:
    """Each of the :func:`cores`, with a drift in all the ARIMA forecasts and without."""
    drift = Choice("Drift in the ARIMA", {"with": True, "without": False})
    return specification_curve(_forecast, drift=drift, dummies=_DUMMIES_AND_STEP, **_MODELS)


def placebo_data(count: int) -> Iterator[pd.DataFrame]:
    """The paper's data, with Brazil's inflation and with three series that know nothing of it.

    Output, interest and money follow the fitted model, and respond to inflation up to the current
    quarter. But each quarter's shocks of their own get a random sign.
    """
    data, rng = _data("mean"), generator(0)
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
    fakes = map(paper.core_inflation, placebo_data(PLACEBOS))
    return pd.DataFrame([_in_contest(core) | _in_tests(core) for core in fakes])


def _patterns(data: pd.DataFrame, **changes: Any) -> dict[str, float]:
    """Of each pattern that the paper reports in its Tables 3 and 4, the weakest part."""
    fit = paper.model(data, **changes).fit()
    with np.errstate(invalid="ignore"):
        t = fit.long_run_impact / fit.bootstrap(0, replications=200).long_run_impact
    shares = fit.fevd(0)
    first, last = shares.loc[1], shares.loc[np.inf]
    real, nominal = ["gdp", "money"], ["selic", "inflation"]
    # The paper's relations rule out a nominal effect on money, and its t ratio is then 0 over 0.
    on_money = 0 if changes.get("restrictions", paper.RELATIONS) else t.at["money", "trend 2"]
    return {
        "t ratio": min(t.loc[real, "trend 1"].min(), t.loc[nominal, "trend 2"].min()),
        "stray t ratio": max(t.loc[nominal, "trend 1"].abs().max(), abs(on_money)),
        "short-run share": min(first.at["gdp", "trend 1"], first.at["inflation", "trend 2"]),
        "share in money or interest": first.loc[["money", "selic"], "permanent"].max(),
        "long-run share": min(last.loc[real, "trend 1"].min(), last.loc[nominal, "trend 2"].min()),
    }


@shared
def shocks() -> SpecificationCurve:
    """Each reading's Tables 3 and 4."""

    def measure(money: str, **model: Any) -> dict[str, float]:
        return _patterns(_data(money), **_changes(_data(money), **model))

    return specification_curve(measure, dummies=_DUMMIES, **_MODELS)


def _tests(name: str, first: str, last: str | None) -> dict[str, float]:
    inflation, core = _data("mean", True)["inflation"], paper.official_cores()[name][first:last]
    return {
        "tests passed": tests_passed(inflation, core),
        "p-value of no bias": core_conditions(inflation, core)["zero mean"],
    }


def official_core(name: str) -> SpecificationCurve:
    """The tests of one of the central bank's cores. Inflation targeting began in 1999Q3."""
    begins = str(paper.official_cores()[name].index[0])
    firsts = [q for q in ("1995Q2", "1996Q1", "1997Q1", "1999Q3") if q >= begins]
    return specification_curve(
        partial(_tests, name),
        first=Choice("First quarter", firsts),
        last=Choice("Last quarter", [paper.LAST, "2008Q2"]),
    )


@cache
def _next_years_inflation(now: pd.Period, by_arima: bool, **reading: Any) -> float:
    core = _known_core(now, **reading)
    if by_arima:
        return paper.arima_forecast(core, paper.ORDERS["common trends"]).sum()
    return 4 * core.iloc[-1]


@cache
def _known_core(now: pd.Period, money: str, **model: Any) -> pd.Series:
    known = _data(money, latest=True)[:now]
    return paper.core_inflation(known, **_changes(known, dummies="all three", **model))


def _relative_error(first: str, last: str | None = None, **reading: Any) -> float:
    """The core's RMSE over that of last year's inflation, forecasting from each December."""
    yearly = _data("mean", latest=True)["inflation"].rolling(4).sum()
    outcomes = yearly.shift(-4).dropna()[first:last:4]
    misses = outcomes - [_next_years_inflation(now, **reading) for now in outcomes.index]
    return np.sqrt((misses**2).mean() / ((outcomes - yearly) ** 2).mean())


@shared
def race() -> SpecificationCurve:
    """Each reading's relative error in the years up to 2008 that its own data can forecast."""
    return specification_curve(
        partial(_relative_error, last=paper.LAST),
        by_arima=Choice("Forecast", {"the core's ARIMA": True, "four times the core": False}),
        first=Choice("First year forecast", {"2004": "2003Q4", "2005": "2004Q4"}),
        **_MODELS,
    )


@shared
def later_winners() -> pd.Series:
    """The winner of the paper's contest in each year after 2008 for which we have every core."""
    last = paper.official_cores()["trimmed mean"].index[-1].year
    years = range(2009, last + 1)
    return pd.Series({year: contest(True, f"{year - 1}Q4")["RMSE"].idxmin() for year in years})


def evidence() -> Evidence:
    """The abstract and section 7."""
    latest, fakes = _data("mean", latest=True), placebos()
    as_published: dict[str, Any] = {
        "money": "mean",
        "trend": False,
        "seasons": 0,
        "lags": 2,
        "relations": "the paper's",
    }

    def beats_last_year(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] < 1

    def explained(share: float) -> Statement:
        return lambda rows: (
            (rows["short-run share"] > share) & (rows["share in money or interest"] < 0.5)
        )

    def wins(rows: pd.DataFrame) -> pd.Series:
        return rows["alone above"] & (rows["lead"] > 0)

    def passes(rows: pd.DataFrame) -> pd.Series:
        return rows["tests passed"] == 5

    def pattern(holds: Statement, **fields: Any) -> Support:
        still = holds(pd.DataFrame([_patterns(latest)])).item()
        own_terms = among(shocks(), holds, "dummies == 'all three' and trend == 'none'")
        return Support.of(
            shocks(), holds, own_terms=own_terms, still="still" if still else "no longer", **fields
        )

    own_model = """dummies.str.startswith("step") and lags == 2 and relations == "the paper's" """
    narrowed = {
        "own_model": f"{own_model} and drift == 'with' and trend == 'none'",
        "with_trend": f"{own_model} and drift == 'with' and trend != 'none'",
    }
    return {
        "foresaw": Support.of(
            contests(),
            wins,
            rival_share=wins(fakes).mean(),
            authors_share=np.nan,
            years=len(later_winners()),
            won=(later_winners() == "common trends").sum(),
            **{name: among(contests(), wins, which) for name, which in narrowed.items()},
        ),
        "indicator": Support(
            contest()["RMSE"].idxmin() == "common trends",
            race().count(beats_last_year),
            {
                "from_2005": among(race(), beats_last_year, "first == '2005'"),
                "from_2004": among(race(), beats_last_year, "first == '2004'"),
                "later": _relative_error(paper.LAST, by_arima=True, **as_published),
            },
        ),
        "conditions": Support.of(
            cores(),
            passes,
            placebo=passes(fakes).mean(),
            later=tests_passed(latest["inflation"], paper.core_inflation(latest)["1995Q2":]),
        ),
        "trimmed": Support.of(
            official_core("trimmed mean"), passes, later=_tests("trimmed mean", "2008Q1", None)
        ),
        "exclusion": Support.of(
            official_core("exclusion"),
            lambda rows: rows["p-value of no bias"] < 0.05,
            later=_tests("exclusion", "2008Q1", None),
        ),
        "effects": pattern(lambda rows: (rows["t ratio"] > 2) & (rows["stray t ratio"] < 2)),
        "long_run": pattern(lambda rows: rows["long-run share"] > 0.5),
        "short_run": pattern(explained(0.9), lenient=shocks().count(explained(2 / 3)).held),
        "target": Support(),
    }


claims = partial(worded, "trompieri_castelar_linhares")
