"""The evidence that only Brazil's own series can give."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize_scalar
from scipy.stats import chi2, norm

from brinflation.estimators.choices import Choice
from brinflation.estimators.phillips import HybridPhillipsCurve, kleibergen, linear_gmm
from brinflation.estimators.phillips.anderson_rubin import AndersonRubinTest
from brinflation.estimators.specifications import Count, SpecificationCurve, specification_curve
from brinflation.papers.judging import Evidence, Statement, Support, among

from .reading import curve, instruments, variables

SOURCE = Choice(
    "Labour share",
    {"PME": "pme", "PME, a month later": "pme by survey month", "payroll": "payroll"},
)
matched = partial(kleibergen, calibration="matched", replications=299)

# Individual prices last 1.3 to 3.8 months. The paper accepts its survey's 3 to 5, and rejects the
# 6.25 or more that it finds under rational expectations.
LONGEST_DURATION = 6


def model_from(
    data: pd.DataFrame, survey: bool, name: str, first: str | None = None
) -> HybridPhillipsCurve:
    """The curve from its ``first`` month on, with earlier ones serving only as lags.

    Both kinds of expectations end in the same month. The payroll's data have no survey for 2002.
    """
    if survey:
        data, first = data[:-1], first or str(data["expected"].first_valid_index())
    data = data - data[first:].mean()
    z, expected = instruments(data, name)[first:], data["expected"] if survey else None
    return HybridPhillipsCurve(data["inflation"], data["cost"], z, expected)


def in_changes(model: HybridPhillipsCurve) -> tuple[pd.Series, pd.DataFrame]:
    """With weights that add to one: the change in inflation, and its two regressors."""
    rate, expected, past, cost = (model.data[name] for name in model.data)
    return rate - past, pd.DataFrame({"forward weight": expected - past, "slope": cost})


def one_sided(model: HybridPhillipsCurve) -> float:
    """The p-value of "the past weighs at least as much as the future", by the matched K.

    K is taken at equal weights, and at the slope that then fits best, of either sign. That tests
    one restriction and not two, so its root is read as a t ratio, with a sign from GMM.
    """
    (change, regressors), z = in_changes(model), model.instruments
    gmm, test = linear_gmm(change, regressors, z), AndersonRubinTest.of(z, hac_lags=4)
    series = np.column_stack([change, regressors])
    reach = gmm.params["slope"] + 10 * gmm.bse["slope"] * np.array([-1, 1])
    slope = minimize_scalar(
        lambda slope: test.statistics(series, np.array([[1, -0.5, -slope]])).item(),
        bounds=reach,
        options={"xatol": 1e-6 * np.ptp(reach)},
    ).x
    k = matched(change - regressors @ [0.5, slope], regressors, z)
    excess = gmm.params["forward weight"] - 0.5
    return float(norm.sf(np.sign(excess) * np.sqrt(chi2.isf(k.pvalue["K"], 2))))


def ahead(rows: pd.DataFrame) -> pd.Series:
    """Whether the future significantly outweighs the past."""
    return rows["lower end"] > 0.5


def flat(rows: pd.DataFrame) -> pd.Series:
    """Whether the slope's interval reaches zero, to the paper's two decimals of 100 times it."""
    return 100 * rows["least slope"] < 0.005


def ties(study: Any, survey: bool) -> SpecificationCurve:
    """Each reading's :func:`one_sided` test."""

    def pvalue(name: str, **data: Any) -> float:
        return one_sided(model_from(variables(**data), survey, name))

    return specification_curve(pvalue, **study.choices())


def durations(study: Any, first: str | None = None) -> SpecificationCurve:
    """The months that a price lasts, at each kind of expectations' estimate."""

    def months(name: str, **data: Any) -> dict[str, float]:
        return {
            kind: model_from(variables(**data), kind == "survey", name, first)
            .fit()
            .params["duration"]
            for kind in ("survey", "rational")
        }

    return specification_curve(months, **study.choices())


def since() -> dict[str, float]:
    """From 2012 on: the forward weight, and the worse case for J with Focus as an instrument."""
    data = variables(recent=True)
    fit = curve(data, "X1", survey=False, recent=True).fit()
    z = instruments(data, "X1", recent=True).assign(focus=data["expected"].shift(1))
    models = (
        HybridPhillipsCurve(data["inflation"], data["cost"], z, e) for e in (None, data["expected"])
    )
    j = max(each.fit(statistic="K", calibration="matched").j_pvalue for each in models)
    return {"weight": fit.params["gamma_f"], **fit.intervals.loc["gamma_f"], "J": j}


def completed(
    study: Any, found: Evidence, both: SpecificationCurve, fits: SpecificationCurve
) -> Evidence:
    """The evidence, with the rows of the paper's Table 6 and the numbers for our sentences."""
    table_6 = specification_curve(
        partial(study.measured, survey=True, detrend="mean"),
        name=["X3", "X5"],
        commodity=["CRB", "oil"],
        months=[1, 3, 6],
    )

    def with_table_6(name: str, holds: Statement) -> Count:
        counts: Any = found[name].count, table_6.count(holds)
        held, readings, failed = np.sum(
            [(c.held, c.readings, c.failed) for c in counts], 0
        ).tolist()
        return Count(held, readings, {}, failed=failed)

    def short(rows: pd.DataFrame) -> pd.Series:
        return (rows["survey"] <= LONGEST_DURATION) & (rows["rational"] > LONGEST_DURATION)

    def rejected(rows: pd.DataFrame) -> pd.Series:
        return rows["estimate"] <= 0.05

    words = since() | {
        "one_sided": ties(study, False).count(rejected),
        "nearest": among(fits, lambda rows: ~rejected(rows), "source == 'PME'"),
        "own_test": both.count(lambda rows: rows["p-value"] > 0.05).held,
        "months": LONGEST_DURATION,
        "later": durations(study, "2004-01").count(short).held,
        "six": table_6.count(flat),
    }
    counts = {
        "survey": with_table_6("survey", lambda rows: ~ahead(rows)),
        "durations": durations(study).count(short),
        "cost": with_table_6("cost", flat),
    }
    found = found | {name: Support(count=count) for name, count in counts.items()}
    return {name: replace(each, fields=words) for name, each in found.items()}
