"""The paper's nine samples, and the rounding that we infer they had."""

import numpy as np
import pandas as pd

from brinflation.data.bundled import load
from brinflation.data.transform import to_rates
from brinflation.estimators.persistence import HORIZONS
from brinflation.estimators.replications import generator

PLANS = {
    "Cruzado": "1986-03",
    "Bresser": "1987-06",
    "Verão": "1989-01",
    "Collor I": "1990-03",
    "Collor II": "1991-02",
    "Real": "1994-07",
}
# From the Cruzado Plan to the first full month of the real.
PLAN_YEARS = ("1986-03", "1994-08")

# The nine samples: table, first month, last month and longest horizon.
SAMPLES = {
    "BR1": ("Table 6", "1944-02", "2003-06", 84),
    "BR2": ("Table 6", "1944-02", "1985-12", 84),
    "BR3": ("Table 6", "1980-01", "1989-12", 42),
    "BR4": ("Table 6", "1980-01", "1993-12", 42),
    "BR5": ("Table 6", "1994-01", "2003-06", 30),
    "BR6": ("Table 6", "1994-08", "2003-06", 30),
    "Chile": ("Table 7", "1944-02", "2003-06", 84),
    "Argentina": ("Table 7", "1944-02", "2003-06", 84),
    "Mexico": ("Table 8", "1969-02", "2003-06", 84),
}


def inflation(country: str = "Brazil") -> pd.Series:
    """A country's monthly inflation in percent, as the paper has it, up to the latest month.

    Of the two IGP-DI rates that FGV published for July 1994 the paper quotes the higher, and
    Chile's statistical office publishes its rates with one decimal.
    """
    if country == "Chile":
        return to_rates(load("cpi_chile_index")).round(1)
    if country != "Brazil":
        return load(f"cpi_{country.lower()}")
    igp = load("igp_di")
    igp["1994-07"] = 24.71
    return igp


def rounded(rates: pd.Series, decimals: int) -> pd.Series:
    """Rates rounded as a statistical table would be, with halves going away from zero."""
    values, scale = rates.to_numpy(), 10**decimals
    steps = np.sign(values) * np.floor(scale * np.abs(values) + 0.5 + 1e-9)
    return type(rates)(steps / scale, *rates.axes).__finalize__(rates)


def one_decimal(rates: pd.Series) -> pd.Series:
    return rounded(rates, 1)


def untied(rates: pd.Series, draws: int = 20) -> list[pd.Series]:
    """Copies of the rates, each nudged by up to half a tenth, so that no change is exactly zero."""
    nudges = generator(0).uniform(-0.05, 0.05, (draws, len(rates)))
    return [rates + nudge for nudge in nudges]


def sample(name: str) -> pd.Series:
    """One of the paper's nine samples."""
    _, first, last, _ = SAMPLES[name]
    return inflation("Brazil" if name.startswith("BR") else name).loc[first:last]


def horizons(name: str) -> list[int]:
    """The horizons that the paper reports for a sample."""
    return [k for k in HORIZONS if k <= SAMPLES[name][3]]
