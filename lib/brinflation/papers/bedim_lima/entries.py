"""Bedim and Lima's rows of the scorecard, from the study of their own data."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import jarque_bera
from statsmodels.tools.numdiff import approx_fprime

from brinflation.estimators.inputs import Floats, lag_matrix
from brinflation.estimators.noncausal import NoncausalARResult, NoncausalProcess
from brinflation.papers.scoring import Entry

from .samples import quarters
from .study import BedimLima

CONVENTION = 'Computed with convention="paper": '
ORDER_REMARK = CONVENTION + "inflation as a fraction, no intercept, each order on its own sample."
FIT_REMARK = (
    CONVENTION
    + "inflation in percent, three quarters left out at each end, at least 2 degrees of freedom."
)
SWAPPED = "Scored after swapping the two labels, which we infer were exchanged in print."
# What is printed as the degrees of freedom, and is the errors' standard deviation.
PRINTED_DEVIATION = 94.10
# Near a flat maximum two optimisers stop in slightly different places. The tolerances allow a
# tenth of a standard error for that, which costs 0.1**2 / 2 in log-likelihood.
NEARBY = 0.1


def entries() -> Iterator[Entry]:
    """Tables 1 to 4, and the numbers in the text."""
    study = BedimLima()
    tables, y = study.tables(), quarters(study.data)
    for order, sic in tables["Table 1"]["SIC"].items():
        yield Entry("Table 1", str(order), "SIC", sic, remark=ORDER_REMARK)
    past = lag_matrix(y.to_numpy(), 3)
    test = jarque_bera(y.to_numpy()[3:] - past @ np.linalg.lstsq(past, y[3:], rcond=None)[0])
    yield Entry("Text", "Jarque-Bera (footnote 8)", "value", test.statistic)
    yield Entry("Text", "its p-value", "value", test.pvalue)

    for name, llf in tables["Table 2"]["log-likelihood"].items():
        yield _near("Table 2", str(name), "log-likelihood", llf, NEARBY**2 / 2)
    fit = study.estimate(y).best
    for table, row, value, se in [
        *(("Table 3", *row) for row in tables["Table 3"].head(3).itertuples()),
        *(("Table 4", *row) for row in tables["Table 4"].head(1).itertuples()),
    ]:
        yield _near(table, row, "estimate", value, NEARBY * se)
        yield replace(_near(table, row, "standard error", se, 0.01 * se), ground="Within 1%.")
    for table in ("Table 3", "Table 4"):
        yield from _swapped(table, fit)
    derived = _derived(fit.lead_coefs)
    slopes = approx_fprime(fit.lead_coefs, lambda coefs: _derived(coefs).to_numpy(), centered=True)
    errors = np.sqrt(np.diag(slopes @ fit.cov.to_numpy()[:3, :3] @ slopes.T))
    for (row, value), se in zip(derived.items(), errors, strict=True):
        yield _near("Text", str(row), "value", value, NEARBY * se)


def _swapped(table: str, fit: NoncausalARResult) -> Iterator[Entry]:
    """The rows printed as the scale, which are the degrees of freedom, and the reverse."""
    yield Entry(table, "scale", "estimate", fit.df, remark=SWAPPED)
    on_bound = "A parameter on its bound has no standard error, so the printed one is only noise."
    yield Entry(
        table,
        "scale",
        "standard error",
        0.0,
        close=1e-8,
        ground=on_bound,
        remark=SWAPPED,
        structural=True,
    )
    yield Entry(
        table,
        "degrees of freedom",
        "estimate",
        fit.scale,
        cause="Ours is the scale. The standard deviation is infinite at 2 degrees of freedom, so "
        "the printed one shows only how near to 2 the optimiser stopped.",
        remark=SWAPPED,
    )
    # With the degrees of freedom held, the standard deviation is a multiple of the scale.
    error = PRINTED_DEVIATION * fit.bse["scale"] / fit.scale
    remark = f"{SWAPPED} Ours is the printed estimate times our scale's relative standard error."
    row = table, "degrees of freedom", "standard error"
    yield Entry(*row, error, close=0.01 * error, ground="Within 1%.", remark=remark)


def _near(table: str, row: str, column: str, value: float, close: float) -> Entry:
    return Entry(
        table,
        row,
        column,
        value,
        close=close,
        ground="Within what a tenth of a standard error in the parameters would explain.",
        cause="Further off than a tenth of a standard error in the parameters would explain.",
        remark=FIT_REMARK,
    )


def _derived(lead_coefs: Floats) -> pd.Series:
    """What the paper's sections 4.3 and 4.5 work out from the three coefficients."""
    process = NoncausalProcess(lead_coefs=lead_coefs)
    _, real, upper = sorted(process.lead_roots, key=lambda root: root.imag)
    return pd.Series(
        {
            "real root of (4.3)": real.real,
            "complex roots, real part": upper.real,
            "complex roots, imaginary part": upper.imag,
            **{f"causal form (4.5), lag {i}": c for i, c in enumerate(process.causal_coefs, 1)},
            "factor (4.17), first lead": -2 * (1 / upper).real,
            "factor (4.17), second lead": abs(upper) ** -2,
        }
    )
