"""The paper's Monte Carlo experiments, and its three claims about them. They need no data."""

from functools import cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from brinflation.estimators.choices import Choice
from brinflation.estimators.persistence import simulate_variance_ratios
from brinflation.estimators.specifications import SpecificationCurve, specification_curve
from brinflation.papers.judging import Evidence, Support

from .scores import REPLICATIONS, benchmarks

CONTAMINATIONS: dict[str, dict[str, Any]] = {
    "clean": {},
    "outlier": {"outlier": True},
    "plans": {"plans": 3},
}

# The twelve simulated panels, by table and panel, as arguments of Design.
EXPERIMENTS: dict[tuple[str, str], dict[str, Any]] = {
    **{("Table 1", name): {"process": "stationary", **how} for name, how in CONTAMINATIONS.items()},
    **{
        (f"Table {number}", errors): {"process": "random_walk", "errors": errors, **how}
        for number, how in enumerate(CONTAMINATIONS.values(), 2)
        for errors in ("normal", "exponential")
    },
    **{("Table 5", name): {"process": "arima", **how} for name, how in CONTAMINATIONS.items()},
}

# A measure that contamination moves by a third of its value is fooled.
FOOLED = 1 / 3
_HORIZONS = {f"{k} months": k for k in (12, 24, 48, 84)}
_PROCESSES = {"white noise": "stationary", "random walk": "random_walk", "ARIMA": "arima"}
_ERRORS = Choice(
    "Shock distribution",
    {"normal": "normal", "t(3)": "t3", "Cauchy": "cauchy", "skewed": "exponential"},
)


def true_ratio(process: str, k: Any) -> Any:
    """The variance ratio of one of the three simulated processes when it is clean."""
    # The changes are correlated at lag 1 only: -1/2 for white noise, and 0.5 / 1.25 for the ARIMA.
    first_autocorrelation = {"stationary": -0.5, "random_walk": 0.0, "arima": 0.4}[process]
    return 1 + 2 * (1 - 1 / k) * first_autocorrelation


@cache
def _experiment(process: str, spoiler: str, errors: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The mean and the standard deviation of each measure in one of the paper's designs."""
    design = {"process": process, "errors": errors, **CONTAMINATIONS[spoiler]}
    run = simulate_variance_ratios(
        replications=REPLICATIONS, horizons=_HORIZONS.values(), standard_errors=True, **design
    )
    return run["mean"], run["se"] * np.sqrt(REPLICATIONS)


def contamination(white_noise: bool = True) -> SpecificationCurve:
    """By what share of its clean value an outlier or three plans move each measure's mean."""

    def moved(process: str, spoiler: str, errors: str, horizon: int = 84) -> pd.Series:
        spoiled, clean = (_experiment(process, how, errors)[0] for how in (spoiler, "clean"))
        return (spoiled / clean - 1).loc[horizon]

    # White noise comes last, so that the baseline is a series that has inertia to lose.
    processes = {name: code for name, code in _PROCESSES.items() if code != "stationary"}
    return specification_curve(
        moved,
        process=processes | ({"white noise": "stationary"} if white_noise else {}),
        spoiler=["plans", "outlier"],
        errors=_ERRORS,
        horizon=_HORIZONS,
    )


def best_measure() -> SpecificationCurve:
    """S2's error over that of the best other measure, each averaged over the nine designs."""

    def relative_error(errors: str, spread: bool, rescaled: bool, horizon: int = 84) -> dict:
        noise, walk = (anchor.loc[horizon] for anchor in benchmarks(pd.Series(range(501))))
        misses = []
        for process, spoiler in product(_PROCESSES.values(), CONTAMINATIONS):
            mean, deviation = (
                table.loc[horizon] for table in _experiment(process, spoiler, errors)
            )
            if rescaled:
                # White noise's mean goes to its true ratio, 1 / k, and a random walk's to 1.
                stretch = (1 - 1 / horizon) / (walk - noise)
                mean, deviation = 1 / horizon + stretch * (mean - noise), stretch * deviation
            bias = mean - true_ratio(process, horizon)
            misses.append(np.hypot(bias, deviation) if spread else bias.abs())
        error = pd.DataFrame(misses).mean()
        others = error.drop("S2")
        return {"relative error": error["S2"] / others.min(), "best other": others.idxmin()}

    return specification_curve(
        relative_error,
        spread=Choice("Error", {"bias": False, "root mean square": True}),
        rescaled=Choice("Scale", {"as printed": False, "inertia score": True}),
        errors=_ERRORS,
        horizon=_HORIZONS,
    )


def _best_as_published() -> str:
    """The measure with the least mean bias at seven years, with ranks as the paper has them."""
    biases = [
        simulate_variance_ratios(
            process, REPLICATIONS, horizons=84, convention="paper", **contamination
        ).loc[84]
        - true_ratio(process, 84)
        for process, contamination in product(_PROCESSES.values(), CONTAMINATIONS.values())
    ]
    return pd.DataFrame(biases).abs().mean().idxmin()


def evidence() -> Evidence:
    """The three conclusions of section 5."""
    spoiled = contamination()
    noise = spoiled.table.query("process == 'white noise' and spoiler == 'plans'")
    return {
        "fooled": Support.of(
            contamination(white_noise=False), lambda rows: rows[["V1", "V2"]].max(axis=1) < -FOOLED
        ),
        "resists": Support.of(
            spoiled, lambda rows: rows["S2"].abs() < FOOLED, rise=noise[["S2", "R1"]].max()
        ),
        "best": Support(
            _best_as_published() == "S2",
            best_measure().count(lambda rows: rows["relative error"] <= 1),
        ),
    }
