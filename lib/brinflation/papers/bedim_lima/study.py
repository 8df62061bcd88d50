"""Bedim and Lima's paper on any series of inflation rates."""

from functools import partial
from typing import Any, ClassVar

import pandas as pd

from brinflation.errors import InputError
from brinflation.estimators.choices import Choice
from brinflation.estimators.noncausal import SplitSelection, select_order
from brinflation.estimators.results import raised
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.language import say
from brinflation.papers.judging import Evidence, Statement, Support, among
from brinflation.papers.studies import Study, kept

from .samples import CLEAR_WIN, GROUPINGS, months, quarters

_FEWEST_QUARTERS = 40


class BedimLima(Study):
    """Bedim and Lima's study, which has no keywords. It needs ten years of rates.

    Its statistic is the paper's result: the margin of leads alone over lags alone, if leads alone
    win the whole contest. If they lose, it is minus their distance behind the winner. The rival
    world is an AR(1,0) in the data's own months or quarters, and the authors' an AR(0,1).
    """

    paper = "bedim_lima"
    _statistic_label, _replications = "margin of leads alone", 300
    _as_the_authors_say: ClassVar = {"direction": -1}

    def __init__(self, data: Any = None) -> None:
        super().__init__(data, months()[:"2014-09"], months())
        if (count := self.nobs * 4 // self.per_year) < _FEWEST_QUARTERS:
            raise InputError(
                f"data covers {count} quarters, too few to tell leads from lags: at least "
                f"{_FEWEST_QUARTERS} are needed. Use a longer sample."
            )

    def _tables(self) -> dict[str, pd.DataFrame]:
        y = quarters(self.data)
        orders = select_order(y / 100, min(10, len(y) // 7), convention="paper")
        splits = self.estimate(y)
        fit, weights = splits.best, splits.best.phillips_weights()
        estimates = pd.DataFrame({"estimate": fit.params, "standard error": fit.bse})
        # Of several curves, the one with the largest forward weight is the kindest to the claim.
        best = weights.sort_values("forward").tail(1).mean()
        curve = [[best[side], best[f"{side}_se"]] for side in ("forward", "backward")]
        curve_rows = pd.DataFrame(curve, ["forward weight", "backward weight"], estimates.columns)
        return {
            "Table 1": orders[["sic"]].rename(columns=str.upper),
            "Table 2": splits.llf.to_frame("log-likelihood"),
            "Table 3": estimates,
            "Table 4": pd.concat([curve_rows, estimates.tail(2)]),
        }

    @kept
    def _curve(self) -> SpecificationCurve:
        order = len(self.estimate(quarters(self.data)).llf) - 1
        fixed = {} if self.per_year == 12 else {"delay": 0}
        varied = {name: values for name, values in over(order).items() if name not in fixed}
        return specification_curve(partial(self._measured, **fixed), **varied)

    @kept
    def evidence(self) -> Evidence:
        """The abstract and section 5, and the backward weight of section 4.5."""
        curve, shares = self.curve(), self.worlds().shares

        def support(holds: Statement, *worlds: float) -> Support:
            if not self.original:
                return Support.of(curve, holds, *worlds)
            calendar = among(curve, holds, "delay == 'quarters from January'")
            others = among(curve, holds, "delay != 'quarters from January'")
            return Support.of(curve, holds, *worlds, calendar=calendar, others=others)

        return {
            "future": support(
                lambda rows: rows["margin of leads"] > CLEAR_WIN, shares["rival"], shares["authors"]
            ),
            "past": support(lambda rows: rows["margin of leads alone"] > 0),
            "weight": support(lambda rows: rows["forward weight"] > 0.5),
        } | ({"expectations": Support()} if self.original else {})

    def flags(self) -> list[str]:
        fit = self.estimate(quarters(self.data)).best
        checks = {
            say("The data are quarterly, so no reading groups their months differently."): (
                self.per_year == 4
            ),
            say(
                "The winning model has no real, positive factors, and so gives no Phillips curve."
            ): (fit.phillips_weights().empty),
            say(
                "The rates are so small that they may be fractions. They are taken as percentages."
            ): (self.data.abs().quantile(0.9) < 0.1),
        }
        return [*super().flags(), *fit.flags(), *raised(checks)]

    def _statistic(self, sample: pd.Series) -> float:
        llf = self.estimate(quarters(sample)).llf.to_numpy()
        return llf[-1] - (llf[0] if llf[-1] == llf.max() else llf.max())

    def _measured(self, **choices: Any) -> dict[str, float]:
        return measured(self.reading(self.data, **choices))


def over(order: int) -> dict[str, Any]:
    """The choices of the curve. In every list the first option is the paper's."""
    return {
        "delay": Choice("Grouping", GROUPINGS),
        "order": Choice("Order", [order, order - 1 or 3, order + 1]),
        "seasons": Choice("Seasonal means", {"kept": False, "removed": True}),
        "intercept": Choice("Intercept", {"none, data centred": False, "estimated": True}),
        "likelihood": Choice("Likelihood", {"common window": "approximate", "exact": "exact"}),
    }


def measured(splits: SplitSelection) -> dict[str, float]:
    """The margins of the best split with leads, and of the one with no lags, over the others."""
    causal, *mixed, noncausal = splits.llf
    weights = splits.best.phillips_weights()["forward"]
    return {
        "margin of leads": max([*mixed, noncausal]) - causal,
        "margin of leads alone": noncausal - max([causal, *mixed]),
        # Leads with no real, positive factor give no weight, which is not a weight of zero.
        "forward weight": 0.0 if causal == splits.llf.max() else weights.max(),
    }


STUDY = BedimLima
