"""Bedim and Lima: the hybrid Phillips curve as a noncausal autoregression."""

from .entries import entries
from .samples import LAST_QUARTER, inflation, months, quarters, without_seasons
