"""Trompieri, Castelar and Linhares: core inflation from common trends."""

from .arima import arima_forecast
from .reading import (
    ADJUSTED,
    DEFINITIONS,
    LAST,
    MONTHS,
    ORDERS,
    RELATIONS,
    STEP,
    core_inflation,
    dummies,
    model,
    official_cores,
    unadjusted,
    variables,
)
from .tables import SHOCKS, entries, results

__all__ = [
    "ADJUSTED",
    "DEFINITIONS",
    "LAST",
    "MONTHS",
    "ORDERS",
    "RELATIONS",
    "SHOCKS",
    "STEP",
    "arima_forecast",
    "core_inflation",
    "dummies",
    "entries",
    "model",
    "official_cores",
    "results",
    "unadjusted",
    "variables",
]
