"""Lima: inflation and financial assets in a Bayesian VAR. Four of its six series are lost to us."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.bundled import load, load_adjusted
from brinflation.data.seasonal import x13
from brinflation.data.transform import to_rates
from brinflation.estimators.bvar import DriftingVAR, DriftingVARResult, DriftPrior

from .scoring import Entry, published

FIRST, LAST = "1971-02", "1985-12"
NAMES = ["igp", "m1", "interest", "activity", "debt", "savings"]
ORDER = ["activity", "igp", "interest", "m1", "debt", "savings"]
RESPONSES = {f"Table {number}": name for number, name in enumerate(NAMES, 5)}
TODAY = {
    "m1": "m1",
    "activity": "formal_employment",
    "debt": "net_public_debt",
    "savings": "savings_deposits",
}

TWO = "A VAR of IGP-DI and M1 stands in for the six variables."
FOUR = (
    "A four-variable VAR for 1974-01 to 1985-07 stands in, with the overnight rate for bills of "
    "exchange and industrial production for employment."
)


def raw(name: str) -> pd.Series:
    """IGP-DI inflation or M1 growth over the paper's sample, before any adjustment."""
    return (load("igp_di") if name == "igp" else to_rates(load("m1_old")))[FIRST:LAST]


@cache
def _structural(name: str) -> Any:
    """The fit of the paper's seasonal model: a level, a cycle and a seasonal pattern."""
    from statsmodels.tsa.statespace.structural import UnobservedComponents

    cycle = {"cycle": True, "stochastic_cycle": True, "damped_cycle": True}
    with warnings.catch_warnings():
        # Variances on their bound of zero make the optimiser complain.
        warnings.simplefilter("ignore")
        model = UnobservedComponents(raw(name), "local level", seasonal=12, **cycle)
        return model.fit(method="powell", maxiter=500, disp=False)


def _adjusted(name: str) -> pd.Series:
    return raw(name) - _structural(name).seasonal.smoothed


def readjusted(name: str, series: pd.Series) -> pd.Series:
    """A simulated series, given Brazil's seasonal pattern and then adjusted by Brazil's filter."""
    from statsmodels.tsa.statespace.kalman_smoother import SMOOTHER_STATE

    fit = _structural(name)
    seasonal = series + fit.seasonal.smoothed
    model = fit.model.clone(seasonal)
    model.update(fit.params)
    # The state starts with the level, and then the seasonal. Its variances are not needed.
    return seasonal - model.ssm.smooth(smoother_output=SMOOTHER_STATE).smoothed_state[1]


def _recent(name: str) -> pd.Series:
    rates = load("igp_di") if name == "igp" else to_rates(load(TODAY[name])["2001":])
    return x13(rates["2002-02":], log=False)


ADJUSTED: dict[str, Callable[[], pd.Series]] = {
    "igp_1971": lambda: _adjusted("igp"),
    "m1_1971": lambda: _adjusted("m1"),
    "m1_1971_smooth": lambda: pd.Series(_structural("m1").level.smoothed, raw("m1").index),
    "production_1969": lambda: x13(load("industrial_production_1969"), log=True),
    **{f"{name}_growth_2002": partial(_recent, name) for name in ("igp", *TODAY)},
}


def two_variables() -> pd.DataFrame:
    """IGP-DI inflation and M1 growth over the paper's sample, adjusted, in percent a month."""
    return pd.DataFrame({name: load_adjusted(f"{name}_1971") for name in NAMES[:2]})


def four_variables() -> pd.DataFrame:
    """Those two, the overnight rate and the growth of industrial production, linked at 1979-08."""
    early = to_rates(load_adjusted("production_1969"))[:"1979-07"]
    activity = pd.concat([early, to_rates(load("industrial_production_1979_sa"))])
    return two_variables().assign(interest=load("overnight_rate"), activity=activity).dropna()


def six_variables() -> pd.DataFrame:
    """Today's counterparts of all six, from 2002, in percent a month."""
    columns = {name: load_adjusted(f"{name}_growth_2002") for name in ("igp", *TODAY)}
    return pd.DataFrame(columns | {"interest": load("selic")})[NAMES].dropna()


def printed_responses() -> pd.DataFrame:
    """Tables 5 to 10 shaped as ``irf`` shapes ours, without the cells that are doubtful."""
    rows = published("lima").query("table in @RESPONSES")
    rows = rows.assign(
        response=rows["table"].map(RESPONSES),
        step=rows["row"].astype(int),
        value=rows["value"].mask(rows["note"].str.startswith("Doubtful")),
    )
    return rows.pivot(index="step", columns=["response", "column"], values="value")


def printed_prior(names: list[str]) -> DriftPrior:
    """Table 1's prior for the IGP equation, for a model with only these of the six variables.

    The slope's variance is scanned as 2e11. Any large value does the same, so we cap it.
    """
    x = published("lima").query("table == 'Table 1' and column == 'igp'")["value"].to_numpy()
    prior = DriftPrior.from_vector(np.minimum(x, 1e5))
    return replace(prior, tightness=tuple(prior.tightness[NAMES.index(name)] for name in names))


@cache
def _fitted(count: int) -> tuple[DriftingVARResult, pd.DataFrame]:
    data, levels = (two_variables(), []) if count == 2 else (four_variables(), ["interest"])
    model = DriftingVAR(data, lags=6, levels=levels)
    fit = model.fit()
    return fit, model.compare(fit)


def _stand_ins() -> dict[tuple[str, str, str], float]:
    fit, theil = _fitted(4)
    ours = {("Table 2", name, model): u for (name, model), u in theil.stack().items()}
    sd = np.sqrt(np.diag(fit.sigma))
    for name, result in fit.filters.items():
        places = [*range(1, 8), *range(10, 15)]
        ours |= {
            ("Table 1", f"X({i})", name): x
            for i, x in zip(places, result.prior.to_vector(), strict=True)
        }
        ours["Table 3", name, "level"] = result.filtered["level"].iloc[-1]
        ours["Table 3", name, "fitted value"] = (
            result.data[name].iloc[-1] - (result.errors / result.variances).iloc[-1]
        )
    for kind, matrix in (("covariance", fit.sigma), ("correlation", fit.sigma / np.outer(sd, sd))):
        ours |= {("Table 4", f"{kind}, {a}", b): value for (a, b), value in matrix.stack().items()}
    tables = {name: table for table, name in RESPONSES.items()}
    for (response, shock), path in fit.irf(20, order=ORDER[:4]).items():
        ours |= {(tables[response], str(step), shock): value for step, value in path.items()}
    return ours


def entries() -> Iterator[Entry]:
    """Tables 1 to 10."""
    ours, direct = _stand_ins(), _fitted(2)[1]
    for table, row, column in published("lima")[["table", "row", "column"]].to_numpy():
        if table == "Table 2" and row in direct.index:
            value = direct.at[row, column]
            yield Entry(
                table,
                row,
                column,
                value,
                close=0.1 * value,
                ground=(
                    "Within 10%: the paper gives neither its scoring window "
                    "nor its seasonal model in full."
                ),
                cause=(
                    "The paper's M1 appears to have been smoothed as "
                    "well as adjusted (an inference)."
                ),
                stand_in=TWO if "VAR" in column else "",
            )
        elif (table, row, column) in ours:
            yield Entry(table, row, column, ours[table, row, column], stand_in=FOUR)
        else:
            yield Entry(
                table, row, column, missing="Needs public debt or savings deposits for 1971-85."
            )
