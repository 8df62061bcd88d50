"""Bedim and Lima: the hybrid Phillips curve as a noncausal autoregression."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.stats import jarque_bera
from statsmodels.tools.numdiff import approx_fprime

from brinflation.data.bundled import load
from brinflation.data.transform import to_quarterly, whole_quarters
from brinflation.estimators.inputs import Floats, lag_matrix
from brinflation.estimators.noncausal import (
    NoncausalARResult,
    NoncausalProcess,
    select_order,
    select_split,
)

from .scoring import Entry

LAST_QUARTER = "2014Q3"

CONVENTION = 'Computed with convention="paper": '
ORDER_REMARK = CONVENTION + "inflation as a fraction, no intercept, each order on its own sample."
FIT_REMARK = CONVENTION + "inflation in percent, 69 residuals, at least 2 degrees of freedom."
SWAPPED = "Scored after swapping the two labels, which we infer were exchanged in print."
# What is printed as the degrees of freedom, and is the errors' standard deviation.
PRINTED_DEVIATION = 94.10
# Near a flat maximum two optimisers stop in slightly different places. The tolerances allow a
# tenth of a standard error for that, which costs 0.1**2 / 2 in log-likelihood.
NEARBY = 0.1


def months() -> pd.Series:
    """Monthly IPCA inflation in percent, from 1996 to the latest month."""
    return load("ipca")["1996":]


def quarters(monthly: pd.Series, delay: int = 0) -> pd.Series:
    """Monthly rates compounded into quarters, in percent a year.

    With a ``delay`` of 1 or 2, a quarter starts that many months after the one it is named for.
    """
    quarterly = to_quarterly(whole_quarters(monthly.shift(-delay).dropna()), "compound")
    return 100 * ((1 + quarterly / 100) ** 4 - 1)


def inflation() -> pd.Series:
    """Quarterly IPCA inflation in percent a year, from 1996 to the latest whole quarter."""
    return quarters(months())


def entries() -> Iterator[Entry]:
    """Tables 1 to 4, and the numbers in the text."""
    y = inflation()[:LAST_QUARTER]
    for order, sic in select_order(y / 100, 10, convention="paper")["sic"].items():
        yield Entry("Table 1", str(order), "SIC", sic, remark=ORDER_REMARK)
    past = lag_matrix(y.to_numpy(), 3)
    test = jarque_bera(y.to_numpy()[3:] - past @ np.linalg.lstsq(past, y[3:], rcond=None)[0])
    yield Entry("Text", "Jarque-Bera (footnote 8)", "value", test.statistic)
    yield Entry("Text", "its p-value", "value", test.pvalue)

    splits = select_split(y, 3, convention="paper")
    for name, llf in splits.llf.items():
        yield _near("Table 2", str(name), "log-likelihood", llf, NEARBY**2 / 2)
    fit = splits.fits["AR(0,3)"]
    curve = fit.phillips_weights().iloc[0]
    estimates = [
        ("Table 3", name, fit.params[name], fit.bse[name]) for name in fit.params.index[:3]
    ]
    for table, row, value, se in [
        *estimates,
        ("Table 4", "forward weight", curve.forward, curve.forward_se),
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
    on_bound = "A parameter on its bound has no standard error, and a program prints rounding."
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
