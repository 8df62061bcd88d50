"""Chapter 5: which way does time run?"""

import numpy as np
import pandas as pd
from statsmodels.stats.stattools import jarque_bera
from statsmodels.tsa.ar_model import AutoReg

from brinflation.estimators.noncausal import NoncausalProcess, select_split

from . import Facts
from .answers import Asked

QUARTERS = 160
SPLITS = ("AR(2,0)", "AR(1,1)", "AR(0,2)")
ASKED = (
    Asked(2, "ar2", "least-squares AR(2)", count=2),
    Asked(2, "jarque_bera", "its Jarque-Bera statistic"),
    Asked(3, "winner", "split", SPLITS),
    Asked(3, "df", "degrees of freedom"),
    Asked(3, "runner_up", "runner-up", SPLITS),
    Asked(3, "margin", "margin over it"),
    Asked(4, "rival_share", "how often the runner-up loses by as much", share=True),
    Asked(4, "winner_without", "split without the largest shock", SPLITS),
)


def simulate(rng: np.random.Generator) -> tuple[pd.DataFrame, Facts]:
    # Every split has the same two roots, and so the same autocorrelations.
    roots = rng.permutation([rng.uniform(0.65, 0.8), rng.uniform(0.35, 0.5)])
    lags = int(rng.integers(0, 3))
    lag_coefs, lead_coefs = (-np.atleast_1d(np.poly(part))[1:] for part in np.split(roots, [lags]))
    df = rng.uniform(2.2, 3.2)
    inflation = NoncausalProcess(lag_coefs, lead_coefs, df=df, mean=8).simulate(QUARTERS, rng)
    truth: Facts = {"split": f"AR({lags},{2 - lags})", "degrees of freedom": df}
    return pd.DataFrame({"inflation": inflation}), truth


def analyse(data: pd.DataFrame) -> Facts:
    splits = select_split(data["inflation"], 2, likelihood="exact")
    ordinary = AutoReg(data["inflation"].to_numpy(), 2).fit()
    # The exact likelihood needs the two values at each end.
    largest = splits.best.resid.loc[3 : QUARTERS - 2].abs().idxmax()
    without = select_split(data["inflation"], 2, likelihood="exact", missing=[largest])
    best, second = splits.llf.nlargest(2)
    return {
        "split": splits.winner,
        "degrees of freedom": splits.best.df,
        "runner-up": splits.llf.nlargest(2).index[1],
        "margin over it": best - second,
        "least-squares AR(2)": ", ".join(f"{value:.2f}" for value in ordinary.params[1:]),
        "its Jarque-Bera statistic": jarque_bera(ordinary.resid)[0],
        "split without the largest shock": without.winner,
    }


def stress(data: pd.DataFrame, found: Facts) -> dict[str, np.ndarray]:
    contest, winner, rival = select_split(data["inflation"], 2), found["split"], found["runner-up"]
    llf = contest.simulate(str(rival), n_jobs=1)
    as_far = llf[winner] - llf[rival] >= contest.llf[winner] - contest.llf[rival]
    return {"how often the runner-up loses by as much": as_far.to_numpy()}
