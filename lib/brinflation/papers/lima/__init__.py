"""Lima: inflation and financial assets in a Bayesian VAR. Four of its six series are lost to us."""

from .reading import (
    ADJUSTED,
    FIRST,
    LAST,
    NAMES,
    ORDER,
    RESPONSES,
    TODAY,
    four_variables,
    printed_prior,
    printed_responses,
    raw,
    readjusted,
    six_variables,
    two_variables,
)
from .tables import FOUR, TWO, entries
