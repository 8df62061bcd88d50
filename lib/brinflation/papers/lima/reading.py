"""The paper's series, as near as we can get them, and what its tables print."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.bundled import load, load_adjusted
from brinflation.data.seasonal import x13
from brinflation.data.transform import to_rates
from brinflation.estimators.bvar import DriftPrior
from brinflation.papers.scoring import published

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
    """Today's counterparts of all six of the paper's series.

    Returns
    -------
    pandas.DataFrame
        From 2002, in percent a month, and seasonally adjusted but for the interest rate.
    """
    columns = {name: load_adjusted(f"{name}_growth_2002") for name in ("igp", *TODAY)}
    return pd.DataFrame(columns | {"interest": load("selic")})[NAMES].dropna()


def printed_responses() -> pd.DataFrame:
    """The responses in the paper's Tables 5 to 10.

    Returns
    -------
    pandas.DataFrame
        Shaped as ``irf`` shapes ours. A cell that is doubtful in our copy is NaN.
    """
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


def seasonally(data: pd.DataFrame, seasonal: str) -> pd.DataFrame:
    """Brazil's table, with inflation and money adjusted in another way than the paper's."""
    if seasonal == "M1 smoothed too":
        return data.assign(m1=load_adjusted("m1_1971_smooth"))
    if seasonal == "monthly means":
        rates = pd.DataFrame({name: raw(name) for name in ("igp", "m1")}).loc[data.index]
        means = rates.groupby(rates.index.month).transform("mean")
        return data.assign(**(rates - means + rates.mean()))
    return data
