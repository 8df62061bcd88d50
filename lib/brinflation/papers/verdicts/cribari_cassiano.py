"""The names that released chapters import. Today's uses ``bi.study("cribari_cassiano")``."""

from functools import partial

from brinflation.papers.cribari_cassiano.countries import mexico, neighbours
from brinflation.papers.cribari_cassiano.experiments import FOOLED, best_measure, contamination
from brinflation.papers.cribari_cassiano.scores import NEARLY_COMPLETE, SMALL, inertia_scores
from brinflation.papers.cribari_cassiano.study import CribariCassiano

from . import worded

__all__ = [
    "FOOLED",
    "NEARLY_COMPLETE",
    "SMALL",
    "best_measure",
    "contamination",
    "inertia_scores",
    "mexico",
    "neighbours",
]

_study = CribariCassiano()
whole_sample, evidence = _study.curve, _study.evidence
plan_years, after_the_real = _study.during_the_plans, _study.after_the_plans
claims = partial(worded, "cribari_cassiano")
