"""Chapter 4: which weighs more, and can commodity prices be trusted as an instrument?"""

from typing import Any

import numpy as np
import pandas as pd

from brinflation.estimators.phillips import HybridPhillipsCurve, anderson_rubin, reduced_form

from . import Facts
from .answers import Asked

MONTHS = 240
ASKED = (
    Asked(1, "least_squares", "by least squares"),
    Asked(2, "forward_weight", "forward weight"),
    Asked(2, "interval", "its 95% interval", ("empty",), count=2),
    Asked(2, "weighs_more", "weighs more", ("the future", "the past", "cannot tell")),
    Asked(3, "pvalue", "p-value for commodities", share=True),
    Asked(3, "commodities", "commodities", ("valid", "invalid")),
    Asked(4, "highest_pvalue", "with commodities, highest p-value", share=True),
    Asked(4, "interval_by_ar", "with commodities, interval", ("empty",), count=2),
    Asked(4, "interval_by_k", "with commodities, interval by K", ("empty",), count=2),
)


def simulate(rng: np.random.Generator) -> tuple[pd.DataFrame, Facts]:
    theta, omega = rng.permutation([rng.uniform(0.7, 0.85), rng.uniform(0.3, 0.45)])
    weights = reduced_form(theta, omega)
    forward, backward, slope = (float(weights[name]) for name in ("gamma_f", "gamma_b", "slope"))
    valid = rng.random() < 0.5
    shock, outlook, cost, commodities, inflation = rng.standard_normal((5, MONTHS))
    expected = np.zeros(MONTHS)
    for t in range(1, MONTHS):
        outlook[t] += 0.8 * outlook[t - 1]
        cost[t] += 0.8 * cost[t - 1]
        # Forecasters see this month's shock, which is what biases least squares.
        expected[t] = 0.6 * outlook[t] + 0.6 * shock[t]
        error = shock[t] if valid else 0.9 * shock[t] + 0.45 * commodities[t - 1]
        inflation[t] = forward * expected[t] + backward * inflation[t - 1] + slope * cost[t] + error
    series = {
        "inflation": inflation,
        "expected": expected,
        "cost": cost,
        "commodities": commodities,
    }
    return pd.DataFrame(series), {
        "weighs more": "the future" if forward > backward else "the past",
        "commodities": "valid" if valid else "invalid",
        "forward weight": forward,
    }


def analyse(data: pd.DataFrame) -> Facts:
    inflation, expected, cost = data["inflation"], data["expected"], data["cost"]
    instruments = data[["inflation", "expected", "cost"]].shift(1)
    fit = HybridPhillipsCurve(inflation, cost, instruments, expected).fit(calibration="matched")
    lower, upper = fit.intervals.loc["gamma_f"]
    suspect = data[["commodities"]].shift(1)
    test = anderson_rubin(fit.resid, suspect, controls=instruments, calibration="matched")
    regressors = pd.concat([expected, inflation.shift(1), cost], axis=1).assign(constant=1)
    wider = HybridPhillipsCurve(inflation, cost, instruments.join(suspect), expected)
    by_ar, by_k = (wider.fit(calibration="matched", statistic=kind) for kind in ("AR", "K"))
    return {
        "weighs more": "the future"
        if lower > 0.5
        else "the past"
        if upper < 0.5
        else "cannot tell",
        "commodities": "invalid" if test.pvalue < 0.05 else "valid",
        "forward weight": fit.params["gamma_f"],
        "its 95% interval": _interval(fit),
        "by least squares": np.linalg.lstsq(regressors[1:], inflation[1:], rcond=None)[0][0],
        "p-value for commodities": test.pvalue,
        "with commodities, highest p-value": by_ar.pvalue,
        "with commodities, interval": _interval(by_ar),
        "with commodities, interval by K": _interval(by_k),
    }


def _interval(fit: Any) -> str:
    lower, upper = fit.intervals.loc["gamma_f"]
    return "empty" if fit.confidence_set.is_empty else f"{lower:.2f} to {upper:.2f}"
