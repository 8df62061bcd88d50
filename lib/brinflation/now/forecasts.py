"""Forecasts of twelve-month inflation in real time: each from the data up to its own month."""

import numpy as np
import pandas as pd

from brinflation.data.transform import to_index, to_rates
from brinflation.estimators.core import diebold_mariano

AHEAD = np.arange(1, 13)
# As in the closing chapter, the AR(1) learns from 2000 on, and the race starts in 2012.
FIRST_DATA, FIRST_RACED = "2000-01", "2012-01"
# The bands learn from the errors of the forecasts since this month, so they know a crisis.
FIRST_FORECAST = "2002-01"
# Forecasts of a year overlap, so fewer years of outcomes than this can test nothing.
LEAST_YEARS = 4
LEVELS = (0.5, 0.8)


def yearly(monthly: pd.Series) -> pd.Series:
    """The inflation of the twelve months up to each month."""
    return to_rates(to_index(monthly), 12).dropna()


def ar1(known: pd.Series, months: int = 12) -> np.ndarray:
    """The next monthly rates, by an AR(1) around each calendar month's mean."""
    rates, seasons = known.to_numpy(), known.index.month.to_numpy() - 1
    means = np.bincount(seasons, rates) / np.bincount(seasons)
    y, ahead = rates - means[seasons], np.arange(1, months + 1)
    return means[(seasons[-1] + ahead) % 12] + y[-1] * np.corrcoef(y[1:], y[:-1])[0, 1] ** ahead


def paths(ipca: pd.Series) -> pd.DataFrame:
    """From each month (a row), the forecast of twelve-month inflation 1 to 12 months later."""
    ipca, rows = ipca[FIRST_DATA:], {}
    for end in range(len(ipca[:FIRST_FORECAST]), len(ipca) + 1):
        known = ipca.iloc[:end]
        prices = np.cumprod(1 + np.append(known.to_numpy()[-12:], ar1(known)) / 100)
        rows[known.index[-1]] = 100 * (prices[12:] / prices[:12] - 1)
    return pd.DataFrame(list(rows.values()), pd.PeriodIndex(list(rows)), AHEAD)


def misses(forecasts: pd.DataFrame, ipca: pd.Series) -> pd.DataFrame:
    """The sizes of the errors of :func:`paths`. They are NaN until the outcome is known."""
    rate = yearly(ipca)
    outcomes = pd.DataFrame({ahead: rate.shift(-ahead) for ahead in AHEAD})
    return (forecasts - outcomes.loc[forecasts.index]).abs()


def half_widths(errors: pd.DataFrame, level: float) -> pd.DataFrame:
    """At each month, the size that this share of the :func:`misses` known by then stayed within."""
    known = pd.DataFrame({ahead: errors[ahead].shift(ahead) for ahead in AHEAD})
    return known.expanding().quantile(level)


def fan(forecasts: pd.DataFrame, ipca: pd.Series) -> tuple[pd.DataFrame, pd.Series]:
    """Today's forecast with its bands, and whether each 80% band for a year ahead held.

    The bands learn from the errors of all these ``forecasts``, which are rows of :func:`paths`.
    """
    errors, today = misses(forecasts, ipca), forecasts.iloc[-1]
    widths, columns = {level: half_widths(errors, level) for level in LEVELS}, {"forecast": today}
    for level, width in widths.items():
        columns |= {f"{level:.0%} from": today - width.iloc[-1]}
        columns |= {f"{level:.0%} to": today + width.iloc[-1]}
    months = pd.period_range(ipca.index[-1] + 1, periods=12, name="Month")
    spare = (widths[0.8][12] - errors[12])[FIRST_RACED:].dropna()
    return pd.DataFrame(columns).set_axis(months), spare >= 0


def record(forecasts: dict[str, pd.Series], ipca: pd.Series) -> pd.DataFrame:
    """How each forecast of the next twelve months has done, beside the first on the same dates.

    ``Benchmark`` is the first's RMSE on those dates, and ``Ratio`` the row's RMSE over it.
    A forecast that is made once a quarter is dated by the quarter's last month.
    """
    errors = pd.DataFrame(forecasts).sub(yearly(ipca).shift(-12), axis=0)[FIRST_RACED:]
    first, rows = errors.columns[0], {}
    for name in errors:
        own, benchmark = errors[[name, first]].dropna().to_numpy().T
        overlap = 12 // int(np.diff(errors[name].dropna().index.asi8).min())
        testable = name != first and len(own) >= LEAST_YEARS * overlap
        rmse, benchmarks = np.sqrt(np.mean(own**2)), np.sqrt(np.mean(benchmark**2))
        rows[name] = {
            "RMSE": rmse,
            "MAE": np.mean(np.abs(own)),
            "Benchmark": benchmarks,
            "Ratio": rmse / benchmarks,
            "p-value": diebold_mariano(own, benchmark, overlap).pvalue if testable else np.nan,
        }
    return pd.DataFrame(rows).T
