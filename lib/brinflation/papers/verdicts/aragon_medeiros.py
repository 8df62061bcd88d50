"""The names that released chapters import. Today's uses ``bi.study``."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from brinflation.errors import InputError
from brinflation.estimators.choices import Choice
from brinflation.estimators.phillips import HybridPhillipsResult, linear_gmm
from brinflation.estimators.replications import generator
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers import aragon_medeiros as paper
from brinflation.papers.aragon_medeiros import brazil
from brinflation.papers.aragon_medeiros.brazil import in_changes, matched, model_from, one_sided
from brinflation.papers.aragon_medeiros.study import AragonMedeiros
from brinflation.reuse import shared

from . import worded

LONGEST_DURATION = brazil.LONGEST_DURATION
TESTS: dict[str, dict[str, Any]] = {
    "the paper's": {},
    "matched": {"calibration": "matched"},
    "matched K": {"calibration": "matched", "statistic": "K"},
}
_EXPECTATIONS = Choice("Kind of expectations", {"rational": False, "survey": True})

_study = AragonMedeiros()
ties, durations = partial(brazil.ties, _study), partial(brazil.durations, _study)
evidence, claims = _study.evidence, partial(worded, "aragon_medeiros")


@cache
def fitted(
    survey: bool, name: str, source: Any, detrend: str, test: str, first: str | None = None
) -> HybridPhillipsResult:
    """One reading."""
    model = model_from(paper.variables(detrend=detrend, source=source), survey, name, first)
    return model.fit(**TESTS[test], replications=299)


def _limits(fit: HybridPhillipsResult) -> dict[str, float]:
    if fit.confidence_set.is_empty:
        raise InputError("The confidence set is empty.")
    points = fit.confidence_set.points
    return {
        "least lead of the future": (points["gamma_f"] - points["gamma_b"]).min(),
        "least slope": 100 * points["slope"].min(),
    }


def _curve(measure: Callable[..., Any], **choices: Any) -> SpecificationCurve:
    return specification_curve(measure, **choices, **_study.choices())


@shared
def fits(*tests: str) -> SpecificationCurve:
    """Each reading's test of the whole model, by some of ``TESTS``. With K, that is the test J."""

    def pvalue(test: str = tests[0], **reading: Any) -> float:
        fit = fitted(test=test, **reading)
        return fit.j_pvalue if fit.statistic == "K" else fit.pvalue

    several = {"test": Choice("Test", tests)} if len(tests) > 1 else {}
    return _curve(pvalue, survey=_EXPECTATIONS, **several)


@cache
def bounds(*kinds: str) -> SpecificationCurve:
    """Each reading's confidence set, for these kinds of expectations. An empty one fails."""

    def limits(survey: bool = kinds[0] == "survey", **reading: Any) -> dict[str, float]:
        return _limits(fitted(survey, test="the paper's", **reading))

    return _curve(limits, **{"survey": _EXPECTATIONS} if len(kinds) > 1 else {})


def other_commodities() -> SpecificationCurve:
    """The :func:`bounds` for the rows of the paper's Table 6, which all use the survey."""

    def limits(name: str, **price: Any) -> dict[str, float]:
        return _limits(model_from(paper.variables(source="pme", **price), True, name).fit())

    return specification_curve(
        limits, name=["X3", "X5"], commodity=["CRB", "oil"], months=[1, 3, 6]
    )


@cache
def cloud() -> SpecificationCurve:
    """GMM estimates with weights that add to one, and a slope that may have either sign."""

    def estimate(survey: bool, name: str, **data: Any) -> dict[str, float]:
        model = model_from(paper.variables(**data), survey, name)
        fit = linear_gmm(*in_changes(model), model.instruments)
        return {**fit.params * [1, 100], "t ratio": fit.params["slope"] / fit.bse["slope"]}

    return _curve(estimate, survey=_EXPECTATIONS)


def _findings(data: pd.DataFrame, survey: bool = False, recent: bool = False) -> dict[str, float]:
    """What the paper's test, the one-sided one and J say with the instruments X1."""
    model = paper.curve(data, "X1", survey=survey, recent=recent)
    fit, regressors = model.fit(), in_changes(model)[1]
    return {
        **fit.params,
        "from": fit.intervals.at["gamma_f", "lower"],
        "to": fit.intervals.at["gamma_f", "upper"],
        "least slope": 100 * fit.intervals.at["slope", "lower"],
        "p-value": fit.pvalue,
        "one-sided": one_sided(model),
        "J": matched(fit.resid, regressors, model.instruments).pvalue["J"],
    }


def backward_inflation(seed: int) -> pd.Series:
    """Inflation from Brazil's fitted AR(1). A shock keeps its size and date, but not its sign."""
    actual = paper.variables(source="pme")["inflation"]
    slope, constant = np.polyfit(actual.iloc[:-1], actual.iloc[1:], 1)
    shocks = (actual - constant - slope * actual.shift(1)).fillna(actual)
    rates = lfilter([1], [1, -slope], shocks * generator(seed).choice([-1, 1], len(shocks)))
    return pd.Series(rates - rates.mean(), actual.index)


@shared
def backward_world() -> pd.DataFrame:
    """The findings in 200 samples of :func:`backward_inflation`, with Brazil's labour share."""
    data = paper.variables(source="pme")
    samples = (data.assign(inflation=backward_inflation(seed)) for seed in range(200))
    return pd.DataFrame(map(_findings, samples))


@shared
def findings(survey: bool, recent: bool) -> dict[str, float]:
    """Brazil's own, in the paper's years or from 2012 on."""
    return _findings(paper.variables(source="pme", recent=recent), survey, recent)
