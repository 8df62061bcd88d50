"""Cribari-Neto and Cassiano: inflation inertia measured by variance ratios."""

from .entries import (
    as_the_paper_computed,
    entries,
    printed_experiment,
    printed_sample,
    rounding_noise,
    simulate_with_shuffled_ties,
    with_shuffled_ties,
)
from .experiments import CONTAMINATIONS, EXPERIMENTS, true_ratio
from .samples import PLANS, SAMPLES, horizons, inflation, one_decimal, rounded, sample, untied
from .scores import benchmarks, without_seasons
