"""The paper's data, model, core and forecasts, as we read them."""

from collections.abc import Callable
from functools import cache
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from brinflation.data.bundled import load, load_adjusted
from brinflation.data.seasonal import x13
from brinflation.data.transform import Aggregation, to_index, to_quarterly, whole_quarters
from brinflation.errors import check_choice
from brinflation.estimators.core import CommonTrends, core_conditions

LAST = "2007Q4"
RELATIONS = [["money", "gdp"], ["selic", "inflation"]]
ORDERS = {
    "IPCA": (1, 1, 1),
    "common trends": (1, 1, 1),
    "exclusion": (1, 1, 0),
    "trimmed mean": (0, 1, 1),
}
STEP = "money shift"

# How the months make a quarter, as the paper's unit-root tests suggest: arguments of variables().
MONTHS: dict[str, Any] = {"money": "mean", "selic": "sum"}

Definition = Literal["held", "ending", "anchored"]
DEFINITIONS = get_args(Definition)


def _quarters(series: pd.Series, how: Aggregation) -> pd.Series:
    return to_quarterly(whole_quarters(series["1994-07":].dropna()), how)


def _real(series: pd.Series, ipca: pd.Series | None = None) -> pd.Series:
    return series / to_index((load("ipca") if ipca is None else ipca)["1994-07":])


ADJUSTED: dict[str, Callable[[], pd.Series]] = {
    "real_gdp_2008": lambda: x13(_quarters(_real(load("gdp_nominal")), "sum")[:"2008Q3"], log=True),
    "real_gdp_latest": lambda: x13(_quarters(_real(load("gdp_nominal")), "sum"), log=True),
}


def variables(
    *, latest: bool = False, money: Aggregation = "last", selic: Aggregation = "compound"
) -> pd.DataFrame:
    """Log real GDP and M1, and the Selic rate and inflation in percent a quarter, from 1994Q3.

    The paper's data are adjusted on quarters to 2008Q3, its base period. With ``latest`` they run
    on, and M1 is carried past its change of method in 2018 by the new series' growth. ``money``
    and ``selic`` say how the months of each make a quarter.
    """
    gdp = load_adjusted("real_gdp_latest" if latest else "real_gdp_2008")
    return _variables(gdp, load("ipca"), load("selic"), load("m1"), money, selic)


@cache
def _built(money: Aggregation, latest: bool) -> pd.DataFrame:
    return variables(latest=latest, money=money, selic=MONTHS["selic"])


def own_data(money: Aggregation = "mean", latest: bool = False) -> pd.DataFrame:
    """The :func:`variables` as we read the paper: its sample, or with ``latest`` all of them."""
    return _built(money, latest)[: None if latest else LAST].copy()


def unadjusted(ipca: pd.Series, gdp: pd.Series, selic: pd.Series, m1: pd.Series) -> pd.DataFrame:
    """The :func:`variables` from other copies of the series, with output's seasons left in."""
    real_gdp = _quarters(_real(gdp, ipca), "sum")
    return _variables(real_gdp, ipca, selic, m1, MONTHS["money"], MONTHS["selic"])


def _variables(
    gdp: pd.Series,
    ipca: pd.Series,
    rate: pd.Series,
    m1: pd.Series,
    money: Aggregation,
    selic: Aggregation,
) -> pd.DataFrame:
    old = load("m1_old")[: m1.index[-1]]
    linked = old.combine_first(m1 * old.iloc[-1] / m1[old.index[-1]])
    columns = {
        "gdp": np.log(gdp),
        "selic": _quarters(rate, selic),
        "money": np.log(_quarters(_real(linked, ipca), money)),
        "inflation": _quarters(ipca, "compound"),
    }
    return pd.DataFrame(columns).dropna()


def dummies(dates: pd.Index) -> pd.DataFrame:
    """The three dummies under Table 2, without any that is zero on these dates."""
    text = dates.astype(str)
    columns = {
        "rate crises": text.isin(["1995Q2", "1997Q4", "1998Q4", "1999Q1"]),
        "election": text == "2002Q4",
        STEP: (text >= "1997Q1") & (text <= "2002Q4"),
    }
    return pd.DataFrame({name: on for name, on in columns.items() if on.any()}, dates).astype(float)


def official_cores() -> dict[str, pd.Series]:
    """The central bank's two cores, in percent a quarter."""
    names = {"exclusion": "core_exclusion", "trimmed mean": "core_trimmed_smoothed"}
    return {label: _quarters(load(name), "compound") for label, name in names.items()}


def tests_passed(inflation: pd.Series, core: pd.Series, max_lags: int = 4) -> int:
    """How many of the five tests of a core go the right way at 5%."""
    should_reject = [True, False, True, False, False]
    return int(np.sum((core_conditions(inflation, core, max_lags) < 0.05) == should_reject))


def model(data: pd.DataFrame, **changes: Any) -> CommonTrends:
    """The paper's model, as we read it, with any argument of ``CommonTrends`` changed."""
    return CommonTrends(data, **{"exog": dummies(data.index), "restrictions": RELATIONS} | changes)


def core_inflation(
    data: pd.DataFrame, definition: Definition = "held", **changes: Any
) -> pd.Series:
    """The core of :func:`model`, by one of three readings of the paper's (18).

    The first two are the long-run forecast, with the money dummy expected to keep its value or to
    end at once. The third starts from the inflation of 1995Q1, and adds the lasting effects of
    the shocks, the constant and the dummies.
    """
    check_choice(definition, "definition", DEFINITIONS)
    exog = changes.get("exog", dummies(data.index))
    has_step = exog is not None and STEP in exog
    changes["held"] = [STEP] if definition == "held" and has_step else []
    changes["convention"] = "paper" if definition == "anchored" else "default"
    return model(data, **changes).fit().permanent["inflation"]
