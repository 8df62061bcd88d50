"""The evidence that only Brazil's own series can give."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from brinflation.data.bundled import inflation_targets
from brinflation.estimators.choices import Choice
from brinflation.estimators.core import core_conditions
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers.judging import Evidence, Statement, Support, among

from .reading import LAST, official_cores, own_data, tests_passed

TARGET = inflation_targets().at[2008, "target"]


def fields(
    study: Any, curve: SpecificationCurve, wins: Statement, race: SpecificationCurve
) -> dict[str, Any]:
    """The numbers in our sentences on the contest, and on the years before and after it."""
    own_model = """dummies.str.startswith("step") and lags == 2 and relations == "the paper's" """
    no_drift = specification_curve(partial(study.contest, drift=False), **study.choices())
    winners = later_winners(study)
    return {
        "own_model": among(curve, wins, f"{own_model} and trend == 'none'"),
        "with_trend": among(curve, wins, f"{own_model} and trend != 'none'"),
        "no_drift": no_drift.count(wins),
        "from_2005": race.count(lambda rows: rows["from the second year"] < 1),
        "years": len(winners),
        "won": (winners == "common trends").sum(),
        "trimmed": (winners == "trimmed mean").sum(),
        "later": study.against_last_year(origins=study.extended[LAST:].index[:-4:4])["ratio"],
    }


def later_winners(study: Any) -> pd.Series:
    """The winner of the paper's contest in each year after 2008 for which we have every core."""
    history, winners = study.extended, {}
    for year in range(2009, study.cores["trimmed mean"].index[-1].year + 1):
        paths = study.reading(study, history[: f"{year - 1}Q4"], study.cores)
        winners[year] = (paths.sub(history["inflation"], axis=0) ** 2).mean().idxmin()
    return pd.Series(winners)


def shocks(study: Any) -> SpecificationCurve:
    """Of each pattern that the paper reports in its Tables 3 and 4, the weakest part."""

    def patterns(**reading: Any) -> dict[str, float]:
        fit = study.estimate(study, **study.arguments(**reading))
        with np.errstate(invalid="ignore"):
            t = fit.long_run_impact / fit.bootstrap(0, replications=200).long_run_impact
        shares = fit.fevd(0)
        first, last = shares.loc[1], shares.loc[np.inf]
        real, nominal = (["gdp", "money"], "trend 1"), (["selic", "inflation"], "trend 2")
        # The paper's relations rule out a nominal effect on money, and its t ratio is then 0 / 0.
        on_money = 0 if reading["relations"] else t.at["money", "trend 2"]
        return {
            "t ratio": min(t.loc[real].min(), t.loc[nominal].min()),
            "stray t ratio": max(t.loc[nominal[0], "trend 1"].abs().max(), abs(on_money)),
            "short-run share": min(first.at["gdp", "trend 1"], first.at["inflation", "trend 2"]),
            "share in money or interest": first.loc[["money", "selic"], "permanent"].max(),
            "long-run share": min(last.loc[real].min(), last.loc[nominal].min()),
        }

    # What is expected of the step changes neither table.
    left_out = {"all three": [], "no step": study.held, "none": [*study.dummies]}
    sets = Choice("Set of dummies", {name: {"without": each} for name, each in left_out.items()})
    return specification_curve(patterns, **study.choices() | {"dummies": sets})


def official_core(name: str) -> SpecificationCurve:
    """The tests of one of the central bank's cores. Inflation targeting began in 1999Q3."""
    inflation, core = own_data(latest=True)["inflation"], official_cores()[name]

    def tested(first: str, last: str) -> dict[str, float]:
        return {
            "tests passed": tests_passed(inflation, core[first:last]),
            "p-value of no bias": core_conditions(inflation, core[first:last])["zero mean"],
        }

    firsts = [q for q in ("1995Q2", "1996Q1", "1997Q1", "1999Q3") if q >= str(core.index[0])]
    return specification_curve(
        tested, first=Choice("First quarter", firsts), last=Choice("Last quarter", [LAST, "2008Q2"])
    )


def evidence(study: Any) -> Evidence:
    """The claims about the central bank's cores, and about the two shocks."""
    curve = shocks(study)

    def significant(rows: pd.DataFrame) -> pd.Series:
        return (rows["t ratio"] > 2) & (rows["stray t ratio"] < 2)

    def explained(share: float) -> Statement:
        return lambda rows: (
            (rows["short-run share"] > share) & (rows["share in money or interest"] < 0.5)
        )

    own_terms = among(curve, significant, "dummies == 'all three' and trend == 'none'")
    trimmed, exclusion = map(official_core, ["trimmed mean", "exclusion"])
    return {
        "trimmed": Support.of(trimmed, lambda rows: rows["tests passed"] == 5),
        "exclusion": Support.of(exclusion, lambda rows: rows["p-value of no bias"] < 0.05),
        "effects": Support.of(curve, significant, own_terms=own_terms),
        "long_run": Support.of(curve, lambda rows: rows["long-run share"] > 0.5),
        "short_run": Support.of(curve, explained(0.9), lenient=curve.count(explained(2 / 3)).held),
        "target": Support(),
    }
