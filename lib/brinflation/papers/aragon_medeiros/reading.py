"""The paper's series, its instruments and its models.

We have only near versions of the paper's labour share and survey, so every number is a stand-in.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Literal, get_args

import numpy as np
import pandas as pd

from brinflation.data.bundled import load, load_adjusted
from brinflation.data.seasonal import x13
from brinflation.data.transform import to_index, to_rates
from brinflation.errors import check_choice
from brinflation.estimators.phillips import HybridPhillipsCurve

# The payroll series ends at LAST, and the PME's earnings at LAST_PME.
FIRST, LAST, LAST_PME, RECENT = "2002-03", "2014-02", "2015-10", "2012-03"

Source = Literal["payroll", "pme", "pme by survey month"]
SOURCES = get_args(Source)

# Each set's number of lags of each variable.
SETS = {
    "X1": {"inflation": 1, "cost": 3},
    "X2": {"inflation": 1, "cost": 3, "gap": 2},
    "X3": {"inflation": 1, "cost": 3, "commodities": 2},
    "X4": {"inflation": 1, "cost": 3, "wages": 2},
    "X5": {"inflation": 4, "cost": 4, "gap": 4, "commodities": 3, "wages": 3},
    "X6": {"inflation": 4, "cost": 4, "gap": 4, "wages": 3},
}
COMMODITIES = {"IC-Br": "commodities_icbr", "CRB": "commodities_crb", "oil": "oil_brent"}
DETRENDING = {"Table 4": "linear", "Table 5": "hp"}
NAMES = {"ω": "omega", "θ": "theta", "γf": "gamma_f", "γb": "gamma_b", "100λ": "slope"}
STAND_IN = (
    "PME earnings are those received, not habitual, and employment includes unpaid workers; the "
    "sample ends in 2015-10; Focus for 2002 and 2015 is the month's last day's."
)


def _prices() -> pd.Series:
    return to_index(load("ipca")["1999":])


def _recent_wage() -> pd.Series:
    """PNAD Contínua's real earnings, reflated by the prices of each moving quarter."""
    return (load("pnadc_real_earnings") * _prices().rolling(3).mean()).dropna()


def _recent_share() -> pd.Series:
    return (
        load("pnadc_employed") * _recent_wage() / load("gdp_nominal").rolling(3).mean()
    ).dropna()


def _pme_wage(delay: int) -> pd.Series:
    """The PME's real earnings, reflated by the INPC, and dated ``delay`` months after their own."""
    nominal = (load("pme_real_earnings") * to_index(load("inpc")["2002":])).dropna()
    return nominal.set_axis(nominal.index + delay)[:LAST_PME]


def _pme_share(delay: int) -> pd.Series:
    return (load("pme_employed") * _pme_wage(delay) / load("gdp_nominal_2016"))[FIRST:LAST_PME]


def _survey() -> pd.Series:
    """The month's mean where we have it, and otherwise its last day's."""
    both = load("focus_next_month_average").combine_first(load("focus_next_month_last_2001"))
    return both[FIRST:LAST_PME]


def _logs_adjusted(make: Callable[[int], pd.Series], delay: int) -> pd.Series:
    return x13(make(delay), log=True)


ADJUSTED: dict[str, Callable[[], pd.Series]] = {
    "ipca_2002": lambda: x13(load("ipca")[FIRST:LAST], log=False),
    "focus_2002": lambda: x13(load("focus_next_month_average")[:LAST], log=False),
    "labour_share_2002": lambda: x13(
        (load("industry_payroll") / load("gdp_nominal"))[FIRST:LAST] * 1e5, log=True
    ),
    "production_2002": lambda: x13(load("industrial_production")[FIRST:LAST], log=True),
    "wage_2002": lambda: x13((load("sao_paulo_real_wage") * _prices())["2002-02":LAST], log=True),
    "ipca_pme": lambda: x13(load("ipca")[FIRST:LAST_PME], log=False),
    "focus_pme": lambda: x13(_survey(), log=False),
    "production_pme": lambda: x13(load("industrial_production_2017")[FIRST:LAST_PME], log=True),
    "labour_share_pme": partial(_logs_adjusted, _pme_share, 0),
    "wage_pme": partial(_logs_adjusted, _pme_wage, 0),
    "labour_share_pme_surveyed": partial(_logs_adjusted, _pme_share, 1),
    "wage_pme_surveyed": partial(_logs_adjusted, _pme_wage, 1),
    "ipca_2012": lambda: x13(load("ipca")[RECENT:], log=False),
    "focus_2012": lambda: x13(load("focus_next_month_last")[RECENT:], log=False),
    "labour_share_2012": lambda: x13(_recent_share(), log=True),
    "wage_2012": lambda: x13(_recent_wage(), log=True),
}


def variables(
    *,
    recent: bool = False,
    detrend: str = "mean",
    commodity: str = "IC-Br",
    months: int = 1,
    source: Source = "payroll",
) -> pd.DataFrame:
    """Brazil's monthly variables in percent, less their means.

    Parameters
    ----------
    recent
        From 2012 on, in place of the paper's years.
    detrend
        What is removed from the labour share: its ``"mean"``, a ``"linear"`` trend, or an ``"hp"``
        trend, which then serves for the output gap too.
    commodity, months
        The commodity price, and the span of its change.
    source
        That of the labour share in the paper's years. ``"pme"`` is nearest to the paper's, with
        earnings dated by the month earned, and ``"pme by survey month"`` dates them a month later.
        Both run to 2015-10. ``"payroll"`` is industry's, with São Paulo's wages, to 2014-02.

    Returns
    -------
    pandas.DataFrame
    """
    check_choice(detrend, "detrending", ("mean", "linear", "hp"))
    check_choice(commodity, "commodity price", COMMODITIES)
    check_choice(source, "source", SOURCES)
    return _variables("recent" if recent else source, detrend, commodity, months).copy()


@cache
def _variables(source: str, detrend: str, commodity: str, months: int) -> pd.DataFrame:
    edition = {"recent": "2012", "payroll": "2002"}.get(source, "pme")
    labour = edition + "_surveyed" * (source == "pme by survey month")
    share = load_adjusted(f"labour_share_{labour}")
    if source == "recent":
        output = load("manufacturing_sa")[RECENT:]
    else:
        output = load_adjusted(f"production_{edition}")
    price = load(COMMODITIES[commodity] + "_2016" * (commodity == "IC-Br" and edition == "pme"))
    columns = {
        "inflation": load_adjusted(f"ipca_{edition}"),
        "expected": load_adjusted(f"focus_{edition}"),
        "cost": cycle(100 * share / share.mean(), detrend),
        "gap": cycle(100 * np.log(output), "hp" if detrend == "hp" else "linear"),
        "commodities": to_rates(price / _prices() if commodity == "IC-Br" else price, months),
        "wages": to_rates(load_adjusted(f"wage_{labour}")),
    }
    frame = pd.DataFrame(columns).reindex(columns["inflation"].index)
    return frame - frame.mean()


def cycle(series: pd.Series, trend: str) -> pd.Series:
    """A series less its ``"mean"``, its ``"linear"`` trend or its ``"hp"`` trend."""
    if trend == "hp":
        from statsmodels.tsa.filters.hp_filter import hpfilter

        # The paper does not give its smoothing; these are the customary values.
        smoothing = 14_400 if series.index.freqstr == "M" else 1_600
        return series - hpfilter(series.to_numpy(), smoothing)[1]
    time = np.arange(len(series))
    return series - np.polyval(np.polyfit(time, series, int(trend == "linear")), time)


def instruments(data: pd.DataFrame, name: str, *, recent: bool = False) -> pd.DataFrame:
    """One of the paper's six sets of lagged variables.

    Parameters
    ----------
    data, name
        A table with the columns of :func:`variables`, and a set from ``"X1"`` to ``"X6"``.
    recent
        Start the labour share and wages at the third lag. From 2012 they are moving quarters,
        which share months with their first two lags.

    Returns
    -------
    pandas.DataFrame
    """
    check_choice(name, "instrument set", SETS)
    columns = {}
    for variable, count in SETS[name].items():
        first = 3 if recent and variable in ("cost", "wages") else 1
        values = data[variable].to_numpy()
        for lag in range(first, first + count):
            columns[f"{variable}, lag {lag}"] = np.append([np.nan] * lag, values)[: len(data)]
    return pd.DataFrame(np.column_stack(list(columns.values())), data.index, list(columns))


def curve(
    data: pd.DataFrame, name: str, *, survey: bool, recent: bool = False, beta: float = 0.996
) -> HybridPhillipsCurve:
    """The model for one instrument set and one kind of expectations."""
    z, expected = instruments(data, name, recent=recent), data["expected"] if survey else None
    return HybridPhillipsCurve(data["inflation"], data["cost"], z, expected, beta)


def printed_row(table: str, row: str, source: Source = "pme") -> HybridPhillipsCurve:
    """The model of one row of Tables 2 to 6, such as ``"survey, X3"``."""
    kind, name, *span = row.split(", ")
    data = variables(detrend=DETRENDING.get(table, "mean"), source=source)
    if span:
        data = variables(commodity=kind, months=int(span[0][0]), source=source)
    return curve(data, name, survey=kind != "rational")
