"""Trompieri, Castelar and Linhares: core inflation from common trends."""

from .arima import arima_forecast, next_year
from .entries import entries, results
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
from .tables import SHOCKS
