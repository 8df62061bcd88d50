"""The paper's seven tables, for any study. On Brazil's data they have the paper's labels."""

from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.transform import to_index
from brinflation.estimators.core import (
    adf,
    core_conditions,
    forecast_errors,
    rank_test,
    unit_root_with_impulse,
)

SHOCKS = {"trend 1": "real", "trend 2": "nominal"}

# The lags for each level and its change. The printed critical values depend on the number of dates
# in the regression, and so reveal them.
LAGS = {"gdp": (8, 3), "selic": (1, 1), "money": (0, 0)}

Place = tuple[str, str, str]
Values = dict[Place, float]


def laid_out(values: Values) -> dict[str, pd.DataFrame]:
    """Each table's cells in their rows and columns."""
    tables: dict[str, dict[str, dict[str, float]]] = {}
    for (table, row, column), value in values.items():
        tables.setdefault(table, {}).setdefault(row, {})[column] = value
    return {name: pd.DataFrame(rows.values(), list(rows)) for name, rows in sorted(tables.items())}


def estimates(study: Any, data: pd.DataFrame) -> Values:
    """Every number that is not simulated, from the study's data or from another build of them."""
    ours: Values = {}
    for name, lags in (LAGS if study._brazil else dict.fromkeys(data, (None, None))).items():
        series = {"level": data[name], "difference": data[name].diff().dropna()}
        for (kind, y), count in zip(series.items(), lags, strict=True):
            test = adf(y, lags=count)
            ours |= _row("Table 1", name, {kind: test.stat, f"{kind} 5%": test.critical_value})

    for rank, row in rank_test(data, 1, "restricted_trend").table.iterrows():
        ours |= _row("Table 2", f"rank ≤ {rank}", row)
    fit = study.estimate(study, data)
    for (relation, name), error in fit.beta_se.T.stack().items():
        if error > 0:
            label = f"β, {name}" if study._own_data else f"{relation}, {name}"
            ours |= _row("Table 2", label, {"value": fit.beta.at[name, relation], "s.e.": error})
    if study.relations:
        ours |= _row("Table 2", "LR test", {"value": fit.lr_stat, "p-value": fit.lr_pvalue})
    ours |= _tables_3_and_4(study, fit.long_run_impact, fit.fevd(12))

    for name, core in ({"common trends": fit.permanent.iloc[:, -1]} | study.cores).items():
        known = core[data.index[3] : data.index[-1]]
        ours |= _row("Table 5", name, core_conditions(data.iloc[:, -1], known))
    paths = study.reading(study, data, study.cores)
    paths = paths.rename(columns={"inflation": "IPCA"} if study._brazil else {})
    each_date = paths.assign(observed=study.outcome)
    for table, frame in (("Table 6", each_date), ("Table 7", each_date.apply(to_index) - 100)):
        scores = pd.DataFrame({n: forecast_errors(frame["observed"], frame[n]) for n in paths})
        for label, row in (*frame.iterrows(), *scores.iterrows()):
            ours |= _row(table, label, row)
    return ours


def errors(study: Any) -> Values:
    """The bootstrap's standard errors, and Brazil's test of inflation, which allows for 2002Q4."""
    found = study.estimate(study, study.data).bootstrap(12)
    ours = _tables_3_and_4(study, found.long_run_impact, found.fevd, " s.e.")
    if not study._brazil:
        return ours
    # The paper quotes the test's large-sample critical value, which no particular data affect.
    long_walk = np.random.default_rng(0).standard_normal(1_000).cumsum()
    critical = unit_root_with_impulse(long_walk, 500, lags=0, replications=2_000).critical_value
    inflation = study.data["inflation"]
    for kind, y in (("level", inflation), ("difference", inflation.diff().dropna())):
        stat = unit_root_with_impulse(y, "2002Q4", replications=1).stat
        ours |= _row("Table 1", "inflation", {kind: stat, f"{kind} 5%": critical})
    return ours


def _row(table: str, row: Any, values: Any, suffix: str = "") -> Values:
    return {(table, str(row), f"{key}{suffix}"): value for key, value in values.items()}


def _tables_3_and_4(study: Any, impact: Any, shares: Any, suffix: str = "") -> Values:
    ours: Values = {}
    names = SHOCKS if study._own_data else {}
    for name, row in impact.rename(columns=names).iterrows():
        ours |= _row("Table 3", name, row, suffix)
    for (horizon, name), row in shares.rename(columns=names).iterrows():
        if horizon in (1, 6, 12, np.inf):
            ours |= _row("Table 4", f"{name}, {horizon:g}", row, suffix)
    return ours
