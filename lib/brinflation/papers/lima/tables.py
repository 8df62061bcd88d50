"""The paper's tables for any fit, and our value for each number that it prints."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np
import pandas as pd

from brinflation.estimators.bvar import DriftingVAR, DriftingVARResult
from brinflation.papers.scoring import Entry, published
from brinflation.papers.studies import study

from .reading import two_variables

TWO = "A VAR of IGP-DI and M1 stands in for the six variables."
FOUR = (
    "A four-variable VAR for 1974-01 to 1985-07 stands in, with the overnight rate for bills of "
    "exchange and industrial production for employment."
)
_GROUND = "Within 10%: the paper gives neither its scoring window nor its seasonal model in full."
_CAUSE = "The paper's M1 appears to have been smoothed as well as adjusted (an inference)."


def model_of(fit: DriftingVARResult) -> DriftingVAR:
    """The model that gave a fit."""
    return DriftingVAR(fit.data, fit.lags, levels=fit.levels)


def laid_out(
    fit: DriftingVARResult, steps: int, order: Sequence[Hashable]
) -> dict[str, pd.DataFrame]:
    """Tables 1 to 4, and then one of responses for each variable."""
    count, sd = len(fit.filters), np.sqrt(np.diag(fit.sigma))
    # The paper's X(4) to X(9) are for its six variables.
    places = [*range(1, 4 + count), *(max(count, 6) + np.arange(4, 9))]
    priors = {name: prior.to_vector() for name, prior in fit.priors.items()}
    last = {
        name: [
            each.params["level"],
            each.data[name].iloc[-1] - (each.errors / each.variances).iloc[-1],
        ]
        for name, each in fit.filters.items()
    }
    matrices = {"covariance": fit.sigma, "correlation": fit.sigma / np.outer(sd, sd)}
    rivals = ["classical VAR", "Bayesian VAR", "classical univariate", "local trend"]
    paths = fit.irf(steps, order=order).rename(index=str)
    tables = [
        pd.DataFrame(priors, [f"X({place})" for place in places]),
        model_of(fit).compare(fit)[rivals],
        pd.DataFrame(last, ["level", "fitted value"]).T,
        pd.concat(each.rename(index=f"{kind}, {{}}".format) for kind, each in matrices.items()),
        *(paths[name][list(order)] for name in fit.filters),
    ]
    return {f"Table {number}": table for number, table in enumerate(tables, 1)}


def entries() -> Iterator[Entry]:
    """Tables 1 to 10."""
    ours = pd.concat({name: cells.stack() for name, cells in study("lima").tables().items()})
    direct = study("lima", two_variables()).tables()["Table 2"]
    for table, row, column in published("lima")[["table", "row", "column"]].to_numpy():
        place = table, row, column
        if table == "Table 2" and row in direct.index:
            value, stand_in = direct.at[row, column], TWO if "VAR" in column else ""
            why: dict = {"ground": _GROUND, "cause": _CAUSE, "stand_in": stand_in}
            yield Entry(*place, value, close=0.1 * value, **why)
        elif place in ours.index:
            yield Entry(*place, ours[place], stand_in=FOUR)
        else:
            yield Entry(*place, missing="Needs public debt or savings deposits for 1971-85.")
