"""Aragón and Medeiros' claims, and the specification curves that judge them on stand-in data."""

from functools import cache, partial
from typing import Any

import pandas as pd

from brinflation.errors import InputError
from brinflation.estimators.choices import Choice
from brinflation.estimators.phillips import HybridPhillipsResult, linear_gmm
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers import aragon_medeiros as paper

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


@cache
def fits(*tests: str) -> SpecificationCurve:
    """Each reading's test of the whole model, by some of ``TESTS``."""

    def pvalue(survey: bool, name: str, source: str, detrend: str, test: str) -> float:
        fit = fitted(survey, name, source, detrend, test)
        return fit.j_pvalue if fit.statistic == "K" else fit.pvalue

    return specification_curve(
        pvalue, survey=_EXPECTATIONS, test=Choice("Test", tests), detrend=_DETRENDING, **_DATA
    )


@cache
def bounds(*kinds: str) -> SpecificationCurve:
    """Each reading's confidence set, for these kinds of expectations. An empty one fails."""

    def limits(survey: bool, name: str, source: str, detrend: str, test: str) -> dict[str, float]:
        points = fitted(survey, name, source, detrend, test).confidence_set.points
        if points.empty:
            raise InputError("The confidence set is empty.")
        return {
            "least lead of the future": (points["gamma_f"] - points["gamma_b"]).min(),
            "least slope": 100 * points["slope"].min(),
        }

    choices = {"test": Choice("Test", list(TESTS)), "detrend": _DETRENDING, **_DATA}
    if len(kinds) == 1:
        return specification_curve(lambda **rest: limits(kinds == ("survey",), **rest), **choices)
    return specification_curve(limits, survey=_EXPECTATIONS, **choices)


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


def evidence() -> Evidence:
    """The abstract and section 5."""

    def compatible(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] > 0.05

    def leads(rows: pd.DataFrame) -> pd.Series:
        return rows["least lead of the future"] > 0

    def short(rows: pd.DataFrame) -> pd.Series:
        return (rows["survey"] <= LONGEST_DURATION) & (rows["rational"] > LONGEST_DURATION)

    def support(curve: SpecificationCurve, holds: Statement, **fields: Any) -> Support:
        # The paper's own reading needs its labour share, for which we have only stand-ins.
        return Support(None, curve.count(holds), fields)

    own_test = fits("the paper's").count(compatible)
    own, matched, k = (among(bounds("rational"), leads, f"test == {test!r}") for test in TESTS)
    own_way = among(durations(), short, "first == '2002-03'")
    return {
        "compatible": support(fits("matched", "matched K"), compatible, own_test=own_test),
        "rational": support(bounds("rational"), leads, own=own, matched=matched, k=k),
        "survey": support(bounds("survey"), lambda rows: ~leads(rows)),
        "durations": support(durations(), short, months=LONGEST_DURATION, own_way=own_way),
        "cost": support(bounds("rational", "survey"), lambda rows: rows["least slope"] < 0.005),
    }


claims = partial(worded, "aragon_medeiros")
