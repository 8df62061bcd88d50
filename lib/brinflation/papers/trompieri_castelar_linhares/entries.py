"""Our value for each number that the paper prints, and the rules that grade them."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import pandas as pd

from brinflation.papers.scoring import Entry, published

from .reading import LAST, variables
from .study import TrompieriCastelarLinhares
from .tables import LAGS, Place, Values, estimates


def results() -> Values:
    """Our value for each printed number."""
    study = TrompieriCastelarLinhares()
    cells = {name: table.stack() for name, table in study.tables().items()}
    return dict(pd.concat(cells).dropna()) | _correlations(study.data)


def _correlations(data: pd.DataFrame) -> Values:
    pairs = ("gdp", "money"), ("selic", "inflation")
    return {("Text", "correlation", f"{a} and {b}"): data[a].corr(data[b]) for a, b in pairs}


def _spread() -> pd.Series:
    """The range of each estimate over eight ways of building the data that the text allows."""
    ways: Any = product((False, True), ("mean", "last"), ("sum", "compound"))
    built = (variables(latest=gdp, money=money, selic=selic)[:LAST] for gdp, money, selic in ways)
    study = TrompieriCastelarLinhares()
    found = pd.concat([pd.Series(estimates(study, y) | _correlations(y)) for y in built], axis=1)
    return found.max(axis=1) - found.min(axis=1)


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
            "Within 0.0005, since editions of the table of critical values differ slightly.",
        )
    if error is not None and table == "Table 4":
        return min(2 * error, 0.1), "Within two of the paper's standard errors, and within 0.1."
    if error is not None:
        return 2 * error, "Within two of the paper's standard errors."
    return (
        spread / 2,
        "Within half of what our value moves over eight ways of building quarterly data.",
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
        return f"We do not know why. Revisions to GDP or M1 cannot explain it.{silent}"
    return f"We do not know why. It uses GDP or M1, of which we have a later vintage.{silent}"


def _remark(place: Place) -> str:
    table, row, column = place
    if table == "Table 1" and row in LAGS:
        return "We infer the number of lags from the printed critical value."
    if row.startswith("rank") and column in ("trace", "p-value"):
        return "With one lagged difference and no dummies (an inference)."
    if "common trends" in (row, column):
        return "The core is the long-run forecast, as if the step dummy kept its value for ever."
    return ""


def _is_structural(place: Place, printed: float) -> bool:
    """Critical values, observed inflation, p-values printed as 0, and the long run's 0s and 1s."""
    table, row, column = place
    short_run_share = table == "Table 4" and not row.endswith("inf")
    imposed = printed in (0, 1) and not short_run_share
    return column.endswith("%") or column == "observed" or imposed
