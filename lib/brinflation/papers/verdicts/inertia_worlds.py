"""The simulated histories that a released chapter imports. Today's uses the study's worlds."""

from functools import cache
from typing import Literal

import numpy as np
import pandas as pd

from brinflation.estimators.persistence import variance_ratios
from brinflation.estimators.persistence.kernels import MEASURES, six_measures
from brinflation.estimators.replications import generator
from brinflation.papers.cribari_cassiano import horizons, one_decimal, sample

# The part of a shock that lasts. The true variance ratios are 0.16, 0.53 and 1.
LASTING = {"little": 0.45, "moderate": 0.75, "complete": 1.0}
# From the Cruzado Plan to the first full month of the real, and the months in which a plan bit.
PLAN_YEARS = slice("1986-03", "1994-08")
_CRASHES = ["1986-03", "1986-04", "1987-07", "1989-02", "1990-04", "1991-03", "1994-07", "1994-08"]
_HISTORIES = 2_000

Plans = Literal["none", "as they were", "saw"]


def histories(lasting: float, plans: Plans, name: str = "BR1") -> pd.DataFrame:
    """Versions of one of the paper's samples, one a column, rounded as its rates are.

    The part ``lasting`` of each shock stays, and the rest is gone after a month. A shock has the
    size of Brazil's change in that month, and a random sign. ``plans`` says how 1986-94 differs:
    not at all, by having Brazil's own rates, or by a fixed saw. There each plan sets inflation to
    Brazil's rate, from which a straight line rises to Brazil's rate before the next.
    """
    y = sample(name)
    changes, path = y.diff().fillna(0), pd.Series(0.0, y.index)
    crash = pd.Series(y.index.astype(str).isin(_CRASHES) & (plans != "none"), y.index)
    spell = crash.cumsum()
    if plans == "as they were":
        path[PLAN_YEARS] = changes[PLAN_YEARS]
    elif plans == "saw":
        slopes = changes.mask(crash).groupby(spell).transform("mean")
        path[PLAN_YEARS] = changes.where(crash, slopes)[PLAN_YEARS]
    # Dividing leaves the simulated changes with the variance of Brazil's.
    sizes = (changes - path).to_numpy()[:, None] / np.hypot(1, 1 - lasting)
    shocks = pd.DataFrame(sizes * generator(0).choice([-1, 1], (len(y), _HISTORIES)), y.index)
    strayed = lasting * shocks.groupby(spell).cumsum() + (1 - lasting) * shocks
    # Only changes matter to a ratio, so each history is set to meet Brazil before the first plan.
    anchor = y.index[spell == 0][-1]
    strayed.loc[:anchor] -= strayed.loc[anchor]
    return one_decimal(strayed.add(y[anchor] + path.cumsum(), axis=0))


@cache
def ratios(name: str, lasting: float, plans: Plans) -> pd.DataFrame:
    """The six measures of each of the :func:`histories`, by history and horizon."""
    ks, levels = np.array(horizons(name)), histories(lasting, plans, name)
    values = six_measures(levels.to_numpy().T.copy(), ks, permutation=False)
    index = pd.MultiIndex.from_product([levels.columns, ks], names=["history", "k"])
    return pd.DataFrame(values.reshape(len(index), -1), index, list(MEASURES))


def share_as_high(name: str, measures: list[str], lasting: float, plans: Plans) -> float:
    """How often a history's measures, averaged at the longest horizon, reach Brazil's."""
    k = horizons(name)[-1]
    actual = variance_ratios(one_decimal(sample(name)), k).loc[k, measures].mean()
    return (ratios(name, lasting, plans).xs(k, level="k")[measures].mean(axis=1) >= actual).mean()
