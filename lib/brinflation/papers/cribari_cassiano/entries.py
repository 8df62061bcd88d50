"""Cribari-Neto and Cassiano's rows of the scorecard, and what they print."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from brinflation.estimators.inputs import Floats
from brinflation.estimators.persistence import (
    HORIZONS,
    MEASURES,
    Design,
    simulate_variance_ratios,
    variance_ratios,
)
from brinflation.estimators.persistence.kernels import six_measures
from brinflation.estimators.persistence.ratios import as_table
from brinflation.estimators.replications import generator, progress, replicate
from brinflation.papers.scoring import Entry, published

from .experiments import CONTAMINATIONS, EXPERIMENTS
from .samples import SAMPLES, horizons, one_decimal, sample
from .study import CribariCassiano

PERMUTATION = 'Computed with convention="paper": the sorting permutation in place of ranks.'
SHUFFLED = "Equal changes can be ranked in any order, and ours is the mean over random ones."
STRICT = "A change of zero counts as negative, where the paper's text counts it as positive."
NOISY = (
    "The gap is over 10%, but rounding and the order of tied changes can move this value so far."
)
UNEXPLAINED = (
    "Rounding and the order of tied changes move this value too little to explain the gap. We do "
    "not know its cause, and lack the paper's edition of the data."
)


def printed_sample(name: str) -> pd.DataFrame:
    """What the paper prints for a sample, shaped as ``variance_ratios`` shapes ours."""
    return _printed(SAMPLES[name][0], name)


def printed_experiment(process: str, contamination: str = "clean") -> pd.DataFrame:
    """What the paper prints for one of its experiments with normal shocks."""
    wanted = Design(**{"process": process, **CONTAMINATIONS[contamination]})
    return next(_printed(*place) for place, how in EXPERIMENTS.items() if Design(**how) == wanted)


def _printed(table: str, panel: str) -> pd.DataFrame:
    rows = published("cribari_cassiano")
    rows = rows[(rows["table"] == table) & rows["row"].str.startswith(f"{panel},")]
    horizon = rows["row"].str.split("=").str[1].astype(int).rename("k")
    return rows.pivot_table("value", horizon, "column")[list(MEASURES)].rename_axis(columns=None)


def with_shuffled_ties(levels: Floats, ks: list[int], rng: np.random.Generator) -> Floats:
    """The paper's measures for each row of ``levels``, when the sort leaves ties in any order."""
    horizon_array = np.array(ks, dtype=np.int64)
    measures = six_measures(levels, horizon_array, permutation=True)
    nudged = levels + 1e-7 * rng.standard_normal(levels.shape)
    measures[..., 2:4] = six_measures(nudged, horizon_array, permutation=True)[..., 2:4]
    return measures


def simulate_with_shuffled_ties(**design: Any) -> pd.DataFrame:
    """The means of one of the paper's experiments under :func:`with_shuffled_ties`."""
    plan, replications = Design(**design), 10_000

    def total(rng: np.random.Generator, count: int) -> Floats:
        return with_shuffled_ties(plan.draw(rng, count), list(HORIZONS), rng).sum(axis=0)

    means = np.sum(list(replicate(total, replications, seed=0)), axis=0) / replications
    return as_table(means, np.array(HORIZONS))


def rounding_noise(name: str, draws: int = 500) -> pd.DataFrame:
    """How far each measure typically moves with two things that we cannot know.

    One is which way the paper's source rounded a rate that in ours ends in 5; the other is the
    order in which its sort left tied changes. The result is the standard deviation over draws of
    both.
    """
    y, ks, rng = sample(name), horizons(name), generator(0)
    copies = np.round(y.to_numpy() + rng.uniform(-0.004, 0.004, (draws, len(y))), 1)
    return as_table(with_shuffled_ties(copies, ks, rng).std(axis=0), np.array(ks))


def as_the_paper_computed(y: pd.Series, ks: list[int], draws: int = 500) -> pd.DataFrame:
    """The six measures, with R1 and R2 from the permutation, averaged over orders of the ties."""
    copies = np.tile(y.to_numpy(), (draws, 1))
    return as_table(with_shuffled_ties(copies, ks, generator(0)).mean(axis=0), np.array(ks))


def entries() -> Iterator[Entry]:
    """Tables 1 to 8."""
    for (table, panel), design in progress(EXPERIMENTS.items(), "Experiments"):
        yield from _simulated(table, panel, design)
    tables = CribariCassiano().tables()
    for name, (table, *_) in SAMPLES.items():
        yield from _empirical(name, tables[table].loc[name])


def _remark(measure: str, has_ties: bool) -> str:
    if measure[0] == "R":
        return f"{PERMUTATION} {SHUFFLED}" if has_ties else PERMUTATION
    return STRICT if measure == "S1" and has_ties else ""


def _simulated(table: str, panel: str, design: dict[str, Any]) -> Iterator[Entry]:
    run = simulate_variance_ratios(**design, convention="paper", standard_errors=True)
    # A plan holds the series still, and so creates tied changes.
    has_ties = "plans" in design
    means = simulate_with_shuffled_ties(**design) if has_ties else run["mean"]
    for (k, measure), mean in means.stack().items():
        yield Entry(
            table,
            f"{panel}, k={k}",
            measure,
            mean,
            simulation_se=run.at[k, ("se", measure)],
            cause=(
                "Our mean lies just past a rounding boundary. We do not know why: "
                "neither simulation error nor the order of tied changes explains it."
            ),
            remark=_remark(measure, has_ties),
        )


def _empirical(name: str, ratios: pd.DataFrame) -> Iterator[Entry]:
    y, ks = one_decimal(sample(name)), horizons(name)
    # The study has the true ranks, where the paper has their permutation.
    ours, noise = ratios.assign(**as_the_paper_computed(y, ks)[["R1", "R2"]]), rounding_noise(name)
    errors = variance_ratios(y, ks, standard_errors=True)["V1_se"]
    gaps = (ours - printed_sample(name)).abs()
    for k, measure in product(ks, MEASURES):
        value, typical = ours.at[k, measure], noise.at[k, measure]
        if measure[0] == "V":
            close, ground = (
                2 * errors[k],
                "Within two standard errors, by the paper's formula for V1.",
            )
        else:
            # The noise can rival the measure itself. That would explain a gap, but it would not
            # make the two numbers close, hence the cap.
            close = min(2 * typical, 0.1 * value)
            ground = "Within 10%, and twice what rounding the data or reordering ties usually does."
        yield Entry(
            SAMPLES[name][0],
            f"{name}, k={k}",
            measure,
            value,
            close=close,
            ground=ground,
            cause=NOISY if gaps.at[k, measure] <= 2 * typical + 0.005 else UNEXPLAINED,
            remark=f"Rates rounded to one decimal. {_remark(measure, has_ties=True)}".strip(),
        )
