"""The evidence that only Brazil's own series can give."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from brinflation.estimators.bvar import DriftingVAR, DriftingVARResult
from brinflation.estimators.choices import Choice
from brinflation.estimators.core import diebold_mariano
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers.judging import Evidence, Support, among
from brinflation.reuse import shared

from .reading import ORDER, printed_responses, six_variables

# The paper's twentieth step, counting the impact as the first.
HORIZON = 19
# The search often shuts money out of an equation. An effect this near zero, in percent, is none.
NO_EFFECT = 0.01
ORDERINGS = {
    "the paper's": ORDER[:4],
    "money before prices": ["activity", "m1", "igp", "interest"],
    "interest before prices": ["activity", "interest", "igp", "m1"],
    "money first": ["m1", "interest", "activity", "igp"],
    "prices first": ["igp", "activity", "interest", "m1"],
}
SEASONAL = Choice("Seasonal adjustment", ["structural", "M1 smoothed too", "monthly means"])


def effects(fit: DriftingVARResult, order: list[str], **options: Any) -> dict[str, float]:
    """A fit's responses after twenty months, and the shares of the price level's variance."""
    paths = fit.responses(HORIZON, order=order, **options).table
    squares, first, last = (paths["igp"] ** 2).sum(), paths.loc[0], paths.loc[HORIZON]
    on_real_interest = paths["interest", "m1"].sum() - last["igp", "m1"]
    return {
        "own share": squares["igp"] / squares.sum(),
        "money's share": squares["m1"] / squares.sum(),
        "multiple of the impact": last["igp", "igp"] / first["igp", "igp"],
        "money on prices": last["igp", "m1"],
        "money on activity": last["activity", "m1"],
        "money on real interest": on_real_interest,
        # The paper's signs are a rise, a rise and a fall, which make this positive.
        "weakest effect": min(last["igp", "m1"], last["activity", "m1"], -on_real_interest),
    }


@shared
def recent() -> dict[str, float]:
    """The six variables of 2002-19, and a race for inflation on the last five of those years."""
    model = DriftingVAR(six_variables()[:"2019"], lags=6, levels=["interest"])
    fit, later = model.fit(), model.at(model.fit(end="2014-12").priors, start="2015-01")
    one_lag = DriftingVAR(model.data[["igp"]], lags=1).rival_errors()["classical univariate"]
    trend = model.rival_errors(end="2014-12")["local trend"]
    shares = fit.fevd(HORIZON, order=ORDER).loc[(HORIZON + 1, "igp")]
    return effects(fit, ORDER) | {
        "assets": shares[["debt", "savings"]].sum(),
        "VAR": later.theil_u["igp"],
        "local trend": later.score(trend)["igp"],
        "AR(1)": later.score(one_lag)["igp"],
        "p-value": diebold_mariano(later.resid["igp"], trend["igp"]).pvalue,
    }


def fields(races: SpecificationCurve) -> dict[str, Any]:
    """The numbers in our sentences on the forecasts, and on later years."""

    def won(which: str) -> str:
        return among(races, lambda rows: rows["lead"] > 0, which)

    in_sample = "months.str.contains('in sample') and criterion"
    return {
        "own_way": won(f"{in_sample} != 'likelihood'"),
        "by_likelihood": won(f"{in_sample} == 'likelihood'"),
        "held_out": won("months.str.contains('out')"),
        "today": recent(),
    }


def evidence(study: Any, fitted: Callable[..., DriftingVARResult]) -> Evidence:
    """The claims about other assets, and about money, which is made only for the paper's order."""

    def measure(date: Any, **model: Any) -> dict[str, float]:
        return effects(fitted(**model), study.order, date=date)

    choices = {name: choice for name, choice in study.choices().items() if name != "order"}
    curve = specification_curve(measure, **choices)
    weakest = curve.table["weakest effect"]
    on_interest = curve.table.eval("`money on real interest` + `money on prices`")
    right, wrong = weakest > NO_EFFECT, weakest < -NO_EFFECT
    flat = right & (on_interest.abs() < NO_EFFECT)
    signs = pd.DataFrame({"right": right, "wrong": wrong, "silent": ~(right | wrong), "flat": flat})
    count = curve.count(lambda rows: rows["weakest effect"] > NO_EFFECT)
    squares = (printed_responses()["igp"] ** 2).sum()
    printed = squares[["debt", "savings"]].sum() / squares.sum()
    return {
        "money": Support(None, count, signs.sum().to_dict()),
        "assets": Support(fields={"printed": printed}),
    }
