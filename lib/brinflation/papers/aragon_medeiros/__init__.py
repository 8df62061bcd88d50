"""Aragón and Medeiros: the hybrid Phillips curve, robust to weak instruments."""

from .reading import (
    ADJUSTED,
    COMMODITIES,
    DETRENDING,
    FIRST,
    LAST,
    LAST_PME,
    NAMES,
    RECENT,
    SETS,
    SOURCES,
    STAND_IN,
    Source,
    curve,
    instruments,
    printed_row,
    variables,
)
from .study import entries
