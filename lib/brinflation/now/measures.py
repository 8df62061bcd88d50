"""The target, and the measures of chapters 1, 2, 4 and 5, on whatever months there are."""

import numpy as np
import pandas as pd

from brinflation.data.bundled import inflation_targets
from brinflation.estimators.inputs import paired
from brinflation.estimators.noncausal import select_split
from brinflation.estimators.persistence import variance_ratios
from brinflation.estimators.phillips import AndersonRubinTest
from brinflation.estimators.replications import generator
from brinflation.papers import trompieri_castelar_linhares as core_paper

from .series import Series

# "Now" is the last ten years. Fewer would say next to nothing about how long a shock lasts.
WINDOW = 120
HORIZONS = range(2, 25)


def band(months: pd.PeriodIndex) -> pd.DataFrame:
    """Each month's ``target``, ``floor`` and ``ceiling``. The last that we have stays in force."""
    table = inflation_targets()
    target, width = table.loc[np.minimum(months.year, table.index[-1])].to_numpy().T
    return pd.DataFrame(
        {"target": target, "floor": target - width, "ceiling": target + width}, months
    )


def sides(twelve_months: pd.Series) -> pd.Series:
    """Where inflation stood against the band, judged at the two decimals that are published."""
    rate, limits = twelve_months.round(2), band(twelve_months.index)
    outside = [rate > limits["ceiling"], rate < limits["floor"]]
    return pd.Series(np.select(outside, ["above", "below"], "inside"), rate.index)


def common_trends_core(series: Series) -> pd.Series:
    """Chapter 2's core at a yearly rate, refitted at each quarter's last month since 2011."""
    data = core_paper.unadjusted(
        series["ipca"], series["gdp_nominal"], series["selic"], series["m1"]
    )
    cores = {}
    for quarter in data["2011Q4":].index:
        known = data[:quarter]
        # The chapter's X-13 is not there on every system, so each season's mean growth is removed.
        growth = known["gdp"].diff()
        steps = growth - growth.groupby(known.index.quarter).transform("mean") + growth.mean()
        adjusted = known.assign(gdp=steps.fillna(0).cumsum())
        cores[quarter.asfreq("M")] = 4 * core_paper.core_inflation(adjusted).iloc[-1]
    return pd.Series(cores)


def recent(monthly: pd.Series) -> pd.Series:
    """The last ten years, less the mean of each calendar month."""
    window = monthly.iloc[-WINDOW:]
    return window - window.groupby(window.index.month).transform("mean")


def ratios(monthly: pd.Series) -> pd.DataFrame:
    """The variance ratio on ranks, R1, in the last ten years and in the ten before."""
    windows = recent(monthly), recent(monthly.iloc[:-WINDOW])
    spans = {f"{y.index[0].year}–{y.index[-1].year}": y for y in windows}
    return pd.DataFrame({span: variance_ratios(y, HORIZONS)["R1"] for span, y in spans.items()})


def ratios_of_late(monthly: pd.Series) -> list[float]:
    """The last of the :func:`ratios`, had the ten years ended now or 1 to 24 months earlier."""
    windows = (recent(monthly.iloc[: len(monthly) - back]) for back in range(25))
    return [variance_ratios(y, HORIZONS[-1])["R1"].item() for y in windows]


def random_walk_ratios() -> pd.DataFrame:
    """The :func:`ratios` of 200 simulated random walks of ten years, a row for each."""
    months = pd.period_range("2000-01", periods=WINDOW, freq="M")
    walks = generator(0).standard_normal((200, WINDOW)).cumsum(axis=1)
    samples = (recent(pd.Series(walk, months)) for walk in walks)
    return pd.DataFrame([variance_ratios(y, HORIZONS)["R1"] for y in samples])


def forward_weight(
    ipca: pd.Series, survey: pd.Series | None = None, instrument: pd.Series | None = None
) -> dict[str, float]:
    """A flat Phillips curve's forward weight, and the ends of its 95% Anderson-Rubin set in 0 to 1.

    The labour share cannot be updated, and chapter 4 finds no effect of it, so it is left out.
    The instrument is last month's inflation, which does the identifying there too. Some weight
    always fits one instrument. With the lag of a second ``instrument``, the curve can be rejected.
    """
    rate = recent(ipca[: min(y.index[-1] for y in (ipca, survey, instrument) if y is not None)])
    expected = rate.shift(-1) if survey is None else recent(survey)
    known = {"inflation": rate} | ({} if instrument is None else {"second": recent(instrument)})
    terms = pd.DataFrame({"change": rate.diff(), "lead": expected - rate.shift(1)})
    terms, z = paired({"terms": terms, "instruments": pd.DataFrame(known).shift(1)}).values()
    # Each weight's residual is the change less that weight times the lead.
    weights, test = np.linspace(0, 1, 51), AndersonRubinTest.of(z, hac_lags=4)
    residuals = terms.to_numpy(), np.column_stack([np.ones(len(weights)), -weights])
    stats, rho = test.statistics(*residuals), test.autocorrelations(*residuals)
    pvalues = test.pvalues(stats, "matched", 999, seed=0, n_jobs=None, autocorrelations=rho)
    best, kept = weights[stats.argmin()], pd.Series(weights[pvalues > 0.05])
    return {"Forward weight": best, "Lowest": kept.min(), "Highest": kept.max()}


def margin_of_the_lead(ipca: pd.Series) -> tuple[float, list[str]]:
    """The exact log-likelihood of one lead less that of one lag, and any flags on the two fits."""
    contest = select_split(recent(ipca), order=1, likelihood="exact")
    flags = [flag for fit in contest.fits.values() for flag in fit.flags()]
    return contest.llf["AR(0,1)"] - contest.llf["AR(1,0)"], list(dict.fromkeys(flags))
