"""Aragón and Medeiros' claims: the curves and the rival world that judge them, on stand-in data."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from scipy.signal import lfilter
from scipy.stats import chi2, norm

from brinflation.errors import InputError
from brinflation.estimators.choices import Choice
from brinflation.estimators.phillips import (
    HybridPhillipsCurve,
    HybridPhillipsResult,
    kleibergen,
    linear_gmm,
)
from brinflation.estimators.phillips.anderson_rubin import AndersonRubinTest
from brinflation.estimators.replications import generator
from brinflation.estimators.specifications import Count, SpecificationCurve, specification_curve
from brinflation.papers import aragon_medeiros as paper
from brinflation.reuse import shared

from . import Evidence, Statement, Support, among, worded

# In every list the first option is our reading of the paper.
TESTS: dict[str, dict[str, Any]] = {
    "the paper's": {},
    "matched": {"calibration": "matched"},
    "matched K": {"calibration": "matched", "statistic": "K"},
}
_EXPECTATIONS = Choice("Kind of expectations", {"rational": False, "survey": True})
_DETRENDING = Choice("Trend removed", {"none": "mean", "linear": "linear", "HP": "hp"})
_DATA: dict[str, Any] = {
    "name": Choice("Set of instruments", list(paper.SETS)),
    "source": Choice(
        "Labour share",
        {"PME": "pme", "PME, a month later": "pme by survey month", "payroll": "payroll"},
    ),
}
_matched = partial(kleibergen, calibration="matched", replications=299)

# Individual prices last 1.3 to 3.8 months. The paper accepts its survey's 3 to 5, and rejects the
# 6.25 or more that it finds under rational expectations.
LONGEST_DURATION = 6


def _model(
    data: pd.DataFrame, survey: bool, name: str, first: str | None = None
) -> HybridPhillipsCurve:
    """The curve from its ``first`` month on, with earlier ones serving only as lags.

    Both kinds of expectations end in the same month. The payroll's data have no survey for 2002.
    """
    if survey:
        data, first = data[:-1], first or str(data["expected"].first_valid_index())
    data = data - data[first:].mean()
    z, expected = paper.instruments(data, name)[first:], data["expected"] if survey else None
    return HybridPhillipsCurve(data["inflation"], data["cost"], z, expected)


def fitted(
    survey: bool, name: str, source: Any, detrend: str, test: str, first: str | None = None
) -> HybridPhillipsResult:
    """One reading. It is computed once, in whatever order its arguments come."""
    return _fitted(survey, name, source, detrend, test, first)


@cache
def _fitted(
    survey: bool, name: str, source: Any, detrend: str, test: str, first: str | None
) -> HybridPhillipsResult:
    model = _model(paper.variables(detrend=detrend, source=source), survey, name, first)
    return model.fit(**TESTS[test], replications=299)


def _in_changes(model: HybridPhillipsCurve) -> tuple[pd.Series, pd.DataFrame]:
    """With weights that add to one: the change in inflation, and its two regressors."""
    rate, expected, past, cost = (model.data[name] for name in model.data)
    return rate - past, pd.DataFrame({"forward weight": expected - past, "slope": cost})


def one_sided(model: HybridPhillipsCurve) -> float:
    """The p-value of "the past weighs at least as much as the future", by the matched K.

    K is taken at equal weights, and at the slope that then fits best, of either sign. That tests
    one restriction and not two, so its root is read as a t ratio, with the sign of GMM's lead.
    """
    (change, regressors), z = _in_changes(model), model.instruments
    gmm, test = linear_gmm(change, regressors, z), AndersonRubinTest.of(z, hac_lags=4)
    series = np.column_stack([change, regressors])
    reach = gmm.params["slope"] + 10 * gmm.bse["slope"] * np.array([-1, 1])
    slope = minimize_scalar(
        lambda slope: test.statistics(series, np.array([[1, -0.5, -slope]])).item(),
        bounds=reach,
        options={"xatol": 1e-6 * np.ptp(reach)},
    ).x
    k = _matched(change - regressors @ [0.5, slope], regressors, z)
    lead = gmm.params["forward weight"] - 0.5
    return float(norm.sf(np.sign(lead) * np.sqrt(chi2.isf(k.pvalue["K"], 2))))


def _limits(fit: HybridPhillipsResult) -> dict[str, float]:
    if fit.confidence_set.is_empty:
        raise InputError("The confidence set is empty.")
    points = fit.confidence_set.points
    return {
        "least lead of the future": (points["gamma_f"] - points["gamma_b"]).min(),
        "least slope": 100 * points["slope"].min(),
    }


def _curve(measure: Callable[..., Any], **choices: Any) -> SpecificationCurve:
    return specification_curve(measure, **choices, detrend=_DETRENDING, **_DATA)


@shared
def fits(*tests: str) -> SpecificationCurve:
    """Each reading's test of the whole model, by some of ``TESTS``. With K, that is the test J."""

    def pvalue(test: str = tests[0], **reading: Any) -> float:
        fit = fitted(test=test, **reading)
        return fit.j_pvalue if fit.statistic == "K" else fit.pvalue

    several = {"test": Choice("Test", tests)} if len(tests) > 1 else {}
    return _curve(pvalue, survey=_EXPECTATIONS, **several)


@shared
def ties(survey: bool) -> SpecificationCurve:
    """Each reading's :func:`one_sided` test."""

    def pvalue(name: str, **data: Any) -> float:
        return one_sided(_model(paper.variables(**data), survey, name))

    return _curve(pvalue)


@cache
def bounds(*kinds: str) -> SpecificationCurve:
    """Each reading's confidence set, for these kinds of expectations. An empty one fails."""

    def limits(survey: bool = kinds[0] == "survey", **reading: Any) -> dict[str, float]:
        return _limits(fitted(survey, test="the paper's", **reading))

    return _curve(limits, **{"survey": _EXPECTATIONS} if len(kinds) > 1 else {})


def other_commodities() -> SpecificationCurve:
    """The :func:`bounds` for the rows of the paper's Table 6, which all use the survey."""

    def limits(name: str, **price: Any) -> dict[str, float]:
        return _limits(_model(paper.variables(source="pme", **price), True, name).fit())

    return specification_curve(
        limits, name=["X3", "X5"], commodity=["CRB", "oil"], months=[1, 3, 6]
    )


@cache
def durations(first: str | None = None) -> SpecificationCurve:
    """The months that a price lasts, at each kind of expectations' estimate."""

    def months(**reading: Any) -> dict[str, float]:
        reading |= {"test": "the paper's", "first": first}
        kinds = ("survey", "rational")
        return {kind: fitted(kind == "survey", **reading).params["duration"] for kind in kinds}

    return _curve(months)


@cache
def cloud() -> SpecificationCurve:
    """GMM estimates with weights that add to one, and a slope that may have either sign."""

    def estimate(survey: bool, name: str, **data: Any) -> dict[str, float]:
        model = _model(paper.variables(**data), survey, name)
        fit = linear_gmm(*_in_changes(model), model.instruments)
        return {**fit.params * [1, 100], "t ratio": fit.params["slope"] / fit.bse["slope"]}

    return _curve(estimate, survey=_EXPECTATIONS)


def _findings(data: pd.DataFrame, survey: bool = False, recent: bool = False) -> dict[str, float]:
    """What the paper's test, the one-sided one and J say with the instruments X1."""
    model = paper.curve(data, "X1", survey=survey, recent=recent)
    fit, regressors = model.fit(), _in_changes(model)[1]
    return {
        **fit.params,
        "from": fit.intervals.at["gamma_f", "lower"],
        "to": fit.intervals.at["gamma_f", "upper"],
        "least slope": 100 * fit.intervals.at["slope", "lower"],
        "p-value": fit.pvalue,
        "one-sided": one_sided(model),
        "J": _matched(fit.resid, regressors, model.instruments).pvalue["J"],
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


def evidence() -> Evidence:
    """The abstract and section 5. The paper's own reading needs a labour share that we lack."""
    since = {"rational": findings(False, True), "survey": findings(True, True)}
    rival, table_6 = backward_world(), other_commodities()

    def accepted(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] > 0.05

    def leads(rows: pd.DataFrame) -> pd.Series:
        return rows["least lead of the future"] > 0

    def short(rows: pd.DataFrame) -> pd.Series:
        return (rows["survey"] <= LONGEST_DURATION) & (rows["rational"] > LONGEST_DURATION)

    def flat(rows: pd.DataFrame) -> pd.Series:
        return rows["least slope"] < 0.005

    def with_table_6(curve: SpecificationCurve, holds: Statement) -> Count:
        main, more = curve.count(holds), table_6.count(holds)
        readings, failed = main.readings + more.readings, main.failed + more.failed
        return Count(main.held + more.held, readings, {}, failed=failed)

    def support(count: Count, share: float = np.nan, **fields: Any) -> Support:
        return Support(None, count, since | fields, share)

    return {
        "rational": support(
            bounds("rational").count(leads),
            (rival["one-sided"] <= findings(False, False)["one-sided"]).mean(),
            one_sided=ties(False).count(lambda rows: ~accepted(rows)),
        ),
        "survey": support(
            with_table_6(bounds("survey"), lambda rows: ~leads(rows)),
            one_sided=ties(True).count(accepted),
        ),
        "compatible": support(
            fits("matched K").count(accepted),
            nearest=among(fits("matched K"), accepted, "source == 'PME'"),
            own_test=fits("the paper's").count(accepted).held,
        ),
        "durations": support(
            durations().count(short),
            months=LONGEST_DURATION,
            later=durations("2004-01").count(short).held,
        ),
        "cost": support(with_table_6(bounds("rational", "survey"), flat), six=table_6.count(flat)),
    }


claims = partial(worded, "aragon_medeiros")
