"""Our value for each number that the paper prints, and the rules that grade them."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.transform import to_index
from brinflation.estimators.core import (
    CommonTrendsResult,
    adf,
    core_conditions,
    forecast_errors,
    rank_test,
    unit_root_with_impulse,
)
from brinflation.papers.scoring import Entry, published

from .arima import arima_forecast
from .reading import (
    LAST,
    MONTHS,
    ORDERS,
    RELATIONS,
    core_inflation,
    model,
    official_cores,
    variables,
)

SHOCKS = {"trend 1": "real", "trend 2": "nominal"}

# The lags for each level and its change. The printed critical values depend on the number of dates
# in the regression, and so reveal them.
LAGS = {"gdp": (8, 3), "selic": (1, 1), "money": (0, 0)}

Place = tuple[str, str, str]
Values = dict[Place, float]


def results() -> Values:
    """Our value for each printed number."""
    data = variables(**MONTHS)[:LAST]
    return _estimates(data) | _errors(model(data).fit()) | _tests_of_inflation(data["inflation"])


def _row(table: str, row: str, values: Any, suffix: str = "") -> Values:
    return {(table, row, SHOCKS.get(key, key) + suffix): value for key, value in values.items()}


def _estimates(data: pd.DataFrame) -> Values:
    """Every number that depends on how the data are built, but the bootstrap's."""
    ours: Values = {}
    for name, (in_level, in_change) in LAGS.items():
        tests = {
            "level": adf(data[name], lags=in_level),
            "difference": adf(data[name].diff().dropna(), lags=in_change),
        }
        for kind, test in tests.items():
            ours |= _row("Table 1", name, {kind: test.stat, f"{kind} 5%": test.critical_value})
    for a, b in (("gdp", "money"), ("selic", "inflation")):
        ours["Text", "correlation", f"{a} and {b}"] = data[a].corr(data[b])

    for rank, row in rank_test(data, 1, "restricted_trend").table.iterrows():
        ours |= _row("Table 2", f"rank ≤ {rank}", row)
    fit = model(data).fit()
    for relation, (_, name) in enumerate(RELATIONS):
        value, error = fit.beta.loc[name].iloc[relation], fit.beta_se.loc[name].iloc[relation]
        ours |= _row("Table 2", f"β, {name}", {"value": value, "s.e.": error})
    ours |= _row("Table 2", "LR test", {"value": fit.lr_stat, "p-value": fit.lr_pvalue})
    ours |= _tables_3_and_4(fit.long_run_impact, fit.fevd(12))

    cores = {"common trends": core_inflation(data)} | official_cores()
    cores = {name: core["1995Q2":LAST] for name, core in cores.items()}
    for name, core in cores.items():
        ours |= _row("Table 5", name, core_conditions(data["inflation"], core))
    candidates = {"IPCA": data["inflation"]} | cores
    paths = pd.DataFrame({name: arima_forecast(y, ORDERS[name]) for name, y in candidates.items()})
    quarterly = paths.assign(observed=variables(latest=True)["inflation"])
    for table, frame in (("Table 6", quarterly), ("Table 7", quarterly.apply(to_index) - 100)):
        scores = pd.DataFrame({n: forecast_errors(frame["observed"], frame[n]) for n in paths})
        for label, row in (*frame.iterrows(), *scores.iterrows()):
            ours |= _row(table, str(label), row)
    return ours


def _errors(fit: CommonTrendsResult) -> Values:
    errors = fit.bootstrap(12)
    return _tables_3_and_4(errors.long_run_impact, errors.fevd, " s.e.")


def _tables_3_and_4(impact: pd.DataFrame, shares: pd.DataFrame, suffix: str = "") -> Values:
    ours: Values = {}
    for name, row in impact.iterrows():
        ours |= _row("Table 3", name, row, suffix)
    for (horizon, name), row in shares.iterrows():
        ours |= _row("Table 4", f"{name}, {horizon:g}", row, suffix)
    return ours


def _tests_of_inflation(inflation: pd.Series) -> Values:
    # The paper quotes the test's large-sample critical value, which no particular data affect.
    long_walk = np.random.default_rng(0).standard_normal(1_000).cumsum()
    critical = unit_root_with_impulse(long_walk, 500, lags=0, replications=2_000).critical_value
    ours: Values = {}
    for kind, y in (("level", inflation), ("difference", inflation.diff().dropna())):
        stat = unit_root_with_impulse(y, "2002Q4", replications=1).stat
        ours |= _row("Table 1", "inflation", {kind: stat, f"{kind} 5%": critical})
    return ours


def _spread() -> pd.Series:
    """The range of each estimate over eight ways of building the data that the text allows."""
    ways: Any = product((False, True), ("mean", "last"), ("sum", "compound"))
    built = (variables(latest=gdp, money=money, selic=selic)[:LAST] for gdp, money, selic in ways)
    estimates = pd.concat([pd.Series(_estimates(data)) for data in built], axis=1)
    return estimates.max(axis=1) - estimates.min(axis=1)


def entries() -> Iterator[Entry]:
    """Tables 1 to 7, and the two correlations in the text."""
    ours, spread = results(), _spread().to_dict()
    rows = published("trompieri_castelar_linhares")
    printed = rows.set_index(["table", "row", "column"])["value"].to_dict()
    for place, value in printed.items():
        table, row, column = place
        error = printed.get((table, row, "s.e." if column == "value" else f"{column} s.e."))
        close, ground = _tolerance(place, value, ours[place], error, spread.get(place, 0.0))
        simulated_critical_value = row == "inflation" and column.endswith("5%")
        yield Entry(
            table,
            row,
            column,
            ours[place],
            # The standard error of a 5% quantile of 2,000 draws from a bell of deviation 0.75.
            simulation_se=0.035 * simulated_critical_value,
            close=close,
            ground=ground,
            cause=_cause(place),
            remark=_remark(place),
            structural=_is_structural(place, value),
        )


def _tolerance(
    place: Place, printed: float, ours: float, error: float | None, spread: float
) -> tuple[float, str]:
    """How far from the print counts as close, and why."""
    table, _, column = place
    if table == "Table 5" or column == "p-value":
        alike = (printed < 0.05) == (ours < 0.05) and printed / 2 <= ours <= 2 * printed
        return printed * alike, "The same decision at 5%, and within a factor of two."
    if column.endswith("%"):
        return (
            5e-4,
            "Within a third of one more lag's effect: the tables' editions differ.",
        )
    if error is not None and table == "Table 4":
        return min(2 * error, 0.1), "Within two of the paper's standard errors, and ten points."
    if error is not None:
        return 2 * error, "Within two of the paper's standard errors."
    return (
        spread / 2,
        "Within half the range of our own value over eight ways of building the data.",
    )


def _cause(place: Place) -> str:
    table, row, column = place
    if column.endswith(" s.e."):
        return "Ours is from a bootstrap; the paper does not say how it computed its own."
    if row == "Theil":
        return "The printed coefficients do not follow from the printed forecasts either."
    silent = {
        "Table 5": " The paper chose its lags by Schwarz's criterion, and does not list them.",
        "Table 6": " Our ARIMA has a drift and exact maximum likelihood; the paper is silent.",
    }.get(table.replace("7", "6"), "")
    unrevised = {"selic", "inflation", "selic and inflation", "exclusion", "trimmed mean", "IPCA"}
    if table not in ("Table 3", "Table 4") and {row, column} & unrevised:
        return f"We do not know why: this number uses neither GDP nor M1.{silent}"
    return f"We do not know why. It uses GDP or M1, of which we have a later vintage.{silent}"


def _remark(place: Place) -> str:
    table, row, column = place
    if table == "Table 1" and row in LAGS:
        return "At the lags that the printed critical value implies."
    if row.startswith("rank") and column in ("trace", "p-value"):
        return "With one lagged difference and no dummies (an inference)."
    if "common trends" in (row, column):
        return "The core is the long-run forecast, with the money dummy held."
    return ""


def _is_structural(place: Place, printed: float) -> bool:
    """Critical values, observed inflation, p-values printed as 0, and the long run's 0s and 1s."""
    table, row, column = place
    short_run_share = table == "Table 4" and not row.endswith("inf")
    imposed = printed in (0, 1) and not short_run_share
    return column.endswith("%") or column == "observed" or imposed
