"""Aragón and Medeiros: the hybrid Phillips curve, robust to weak instruments.

We have only near versions of the paper's labour share and survey, so every number is a stand-in.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Literal, get_args

import numpy as np
import pandas as pd

from brinflation.data.bundled import load, load_adjusted
from brinflation.data.seasonal import x13
from brinflation.data.transform import to_index, to_rates
from brinflation.errors import check_choice
from brinflation.estimators.phillips import HybridPhillipsCurve

from .scoring import Entry, published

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
    """The monthly variables in percent, less their means, for the paper's years or from 2012 on.

    ``detrend`` is what is removed from the labour share: its ``"mean"``, a ``"linear"`` trend, or
    an ``"hp"`` trend, which then serves for the output gap too. ``commodity`` and ``months``
    choose the commodity price and the span of its change.

    ``source`` is that of the labour share in the paper's years. ``"pme"`` is nearest to the
    paper's, with earnings dated by the month earned, and ``"pme by survey month"`` dates them a
    month later. Both run to 2015-10. ``"payroll"`` is industry's payroll, with São Paulo's wages,
    to 2014-02.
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
        "cost": _cycle(100 * share / share.mean(), detrend),
        "gap": _cycle(100 * np.log(output), "hp" if detrend == "hp" else "linear"),
        "commodities": to_rates(price / _prices() if commodity == "IC-Br" else price, months),
        "wages": to_rates(load_adjusted(f"wage_{labour}")),
    }
    frame = pd.DataFrame(columns).reindex(columns["inflation"].index)
    return frame - frame.mean()


def _cycle(series: pd.Series, trend: str) -> pd.Series:
    if trend == "hp":
        from statsmodels.tsa.filters.hp_filter import hpfilter

        # The paper does not give its smoothing; this is the customary value for monthly data.
        return series - hpfilter(series.to_numpy(), 14_400)[1]
    time = np.arange(len(series))
    return series - np.polyval(np.polyfit(time, series, int(trend == "linear")), time)


def instruments(data: pd.DataFrame, name: str, *, recent: bool = False) -> pd.DataFrame:
    """One of the six sets of lagged variables.

    PNAD Contínua's moving quarters share months with their first two lags, so in the ``recent``
    sample the labour share and wages start at the third.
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


def entries() -> Iterator[Entry]:
    """Tables 2 to 6. Table 1 only lists the instruments."""
    for (table, row), cells in published("aragon_medeiros").groupby(["table", "row"]):
        fit = printed_row(table, row).fit()
        ours = {"": fit.params, "low": fit.intervals["lower"], "high": fit.intervals["upper"]}
        remark = "Our confidence set is empty." if fit.confidence_set.is_empty else ""
        for column in cells["column"]:
            symbol, _, bound = column.partition(" ")
            value = fit.pvalue if symbol == "p-value" else ours[bound][NAMES.get(symbol, symbol)]
            value *= 100 if symbol == "100λ" else 1
            yield Entry(table, row, column, value, stand_in=STAND_IN, remark=remark)
