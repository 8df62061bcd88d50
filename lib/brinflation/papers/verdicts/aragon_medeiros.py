"""Aragón and Medeiros' claims: the curves and the rival world that judge them, on stand-in data."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.stats import chi2, norm

from brinflation.errors import InputError
from brinflation.estimators.choices import Choice
from brinflation.estimators.phillips import HybridPhillipsResult, linear_gmm
from brinflation.estimators.replications import generator
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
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
_FIRST = Choice("First month", [paper.FIRST, "2003-01", "2004-01"])
_DETRENDING = Choice("Trend removed", {"none": "mean", "linear": "linear", "HP": "hp"})
_DATA: dict[str, Any] = {
    "name": Choice("Set of instruments", list(paper.SETS)),
    "source": Choice(
        "Labour share",
        {"PME": "pme", "PME, a month later": "pme by survey month", "payroll": "payroll"},
    ),
}

# Individual prices last 1.3 to 3.8 months. The paper accepts its survey's 3 to 5, and rejects the
# 6.25 or more that it finds under rational expectations.
LONGEST_DURATION = 6


def _sample(source: Any, detrend: str, first: str | None) -> pd.DataFrame:
    """The variables less their means, from a month or else from the first that has a survey."""
    data = paper.variables(detrend=detrend, source=source)
    data = data[first or data["expected"].first_valid_index() :]
    if data["expected"].isna().any():
        raise InputError("These data have no survey for 2002.")
    return data - data.mean()


@cache
def fitted(
    survey: bool, name: str, source: Any, detrend: str, test: str, first: str | None = None
) -> HybridPhillipsResult:
    """One reading. Both kinds of expectations get the same dates."""
    data = _sample(source, detrend, first)
    curve = paper.curve(data[:-1] if survey else data, name, survey=survey)
    return curve.fit(**TESTS[test], replications=299)


def one_sided(fit: HybridPhillipsResult) -> float:
    """From a fit by K, the p-value of "the past weighs at least as much as the future".

    That is so where omega is at least theta. The lowest K there tests one restriction and not two,
    so its root is read as a t ratio.
    """
    return float(norm.sf(np.sqrt(chi2.isf(_best_without_a_lead(fit), 2))))


def _best_without_a_lead(fit: HybridPhillipsResult) -> float:
    return np.triu(fit.pvalues).max()


def _not_empty(fit: HybridPhillipsResult) -> HybridPhillipsResult:
    if fit.confidence_set.is_empty:
        raise InputError("The confidence set is empty.")
    return fit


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
    """Each reading's p-value of "the future weighs no more than the past". An empty set fails."""

    def pvalue(test: str, **reading: Any) -> float:
        fit = _not_empty(fitted(survey, test=test, **reading))
        return one_sided(fit) if fit.statistic == "K" else _best_without_a_lead(fit)

    tests = {"the paper's interval": "the paper's", "one-sided K": "matched K"}
    return _curve(pvalue, test=Choice("Test", tests))


@cache
def bounds(*kinds: str, tests: tuple[str, ...] = tuple(TESTS)) -> SpecificationCurve:
    """Each reading's confidence set, for these kinds of expectations. An empty one fails."""

    def limits(survey: bool = kinds[0] == "survey", **reading: Any) -> dict[str, float]:
        points = _not_empty(fitted(survey, **reading)).confidence_set.points
        return {
            "least lead of the future": (points["gamma_f"] - points["gamma_b"]).min(),
            "least slope": 100 * points["slope"].min(),
        }

    both = {"survey": _EXPECTATIONS} if len(kinds) > 1 else {}
    return _curve(limits, **both, test=Choice("Test", tests))


@shared
def slopes() -> SpecificationCurve:
    """The :func:`bounds` by the paper's test and by K."""
    return bounds("rational", "survey", tests=("the paper's", "matched K"))


@cache
def durations() -> SpecificationCurve:
    """The months that a price lasts, at each kind of expectations' estimate."""

    def months(name: str, source: str, detrend: str, first: str) -> dict[str, float]:
        return {
            kind: fitted(kind == "survey", name, source, detrend, "the paper's", first).params[
                "duration"
            ]
            for kind in ("survey", "rational")
        }

    return specification_curve(months, first=_FIRST, detrend=_DETRENDING, **_DATA)


@cache
def cloud() -> SpecificationCurve:
    """GMM estimates with weights that add to one, and a slope that may have either sign."""

    def estimate(
        survey: bool, driver: tuple[str, str], first: str, name: str, source: Any
    ) -> dict[str, float]:
        data = _sample(source, driver[1], first)
        if driver[0] == "gap":
            data = data.rename(columns={"gap": "cost", "cost": "gap"})
        rate = data["inflation"]
        expected = data["expected"][:-1] if survey else rate.shift(-1)
        regressors = pd.DataFrame(
            {"forward weight": expected - rate.shift(1), "slope": data["cost"]}
        )
        fit = linear_gmm(rate.diff(), regressors, paper.instruments(data, name))
        return (fit.params * [1, 100]).to_dict()

    drivers = {
        "labour share": ("cost", "mean"),
        "share, linear trend": ("cost", "linear"),
        "share, HP trend": ("cost", "hp"),
        "output, linear trend": ("gap", "linear"),
        "output, HP trend": ("gap", "hp"),
    }
    driver = Choice("Driving variable", drivers)
    return specification_curve(estimate, survey=_EXPECTATIONS, driver=driver, first=_FIRST, **_DATA)


def _findings(data: pd.DataFrame, survey: bool = False, recent: bool = False) -> dict[str, float]:
    """What the paper's test, and K and J, say with the instruments X1."""
    curve = paper.curve(data, "X1", survey=survey, recent=recent)
    own, by_k = curve.fit(), curve.fit(**TESTS["matched K"], replications=299)
    return {
        **own.params,
        "from": own.intervals.at["gamma_f", "lower"],
        "to": own.intervals.at["gamma_f", "upper"],
        "least slope": 100 * own.intervals.at["slope", "lower"],
        "p-value": own.pvalue,
        "one-sided": one_sided(by_k),
        "J": by_k.j_pvalue,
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
    """The abstract and section 5."""
    since = {"rational": findings(False, True), "survey": findings(True, True)}
    rival = backward_world()

    def rejected(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] <= 0.05

    def accepted(rows: pd.DataFrame) -> pd.Series:
        return ~rejected(rows)

    def short(rows: pd.DataFrame) -> pd.Series:
        return (rows["survey"] <= LONGEST_DURATION) & (rows["rational"] > LONGEST_DURATION)

    def support(
        curve: SpecificationCurve, holds: Statement, share: float = np.nan, **parts: str
    ) -> Support:
        counts = {name: among(curve, holds, which) for name, which in parts.items()}
        # The paper's own reading needs its labour share, for which we have only stand-ins.
        return Support(None, curve.count(holds), since | counts | shown, share)

    shown = {"months": LONGEST_DURATION, "rival_fits": (rival["J"] > 0.05).mean()}
    tests: dict[str, Any] = {
        "interval": "test != 'one-sided K'",
        "one_sided": "test == 'one-sided K'",
    }
    as_strong = (rival["one-sided"] <= findings(False, False)["one-sided"]).mean()
    return {
        "rational": support(ties(False), rejected, as_strong, **tests),
        "survey": support(ties(True), accepted, **tests),
        "compatible": support(fits("matched K"), accepted, nearest="source == 'PME'"),
        "durations": support(
            durations(), short, own_way="first == '2002-03'", later="first != '2002-03'"
        ),
        "cost": support(slopes(), lambda rows: rows["least slope"] < 0.005),
    }


claims = partial(worded, "aragon_medeiros")
