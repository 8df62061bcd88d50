"""The five commands that run a chapter's method."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

import pandas as pd

import brinflation as bi
from brinflation.errors import InputError
from brinflation.estimators.results import Summary, describe_sample
from brinflation.language import say

from .saving import check_targets, save
from .sources import match, read


def persistence(arguments: Namespace) -> int:
    series = _one_series(arguments)
    ratios = bi.variance_ratios(series, arguments.horizons)
    k = ratios.index.max()
    reading = say(
        "At {k} periods V1 is {v1:.2f} and the robust R1 is {r1:.2f}, where a random walk gives "
        "about 1 and white noise about {noise:.2f}.",
        k=k,
        v1=ratios.V1[k],
        r1=ratios.R1[k],
        noise=1 / k,
    )
    facts = {"Sample": describe_sample(series.index)}
    shown = Summary("Variance ratios", facts, {"Estimates": ratios})
    return _report(arguments, [shown], reading, ratios, ratios)


def noncausal(arguments: Namespace) -> int:
    splits = bi.select_split(
        _one_series(arguments), arguments.order, likelihood=arguments.likelihood
    )
    best, runner_up = splits.llf.nlargest(2)
    reading = say(
        "{winner!s} (lags, leads) fits best, by {margin:.1f} in log-likelihood",
        winner=splits.winner,
        margin=best - runner_up,
    )
    doubt = say(", but the errors are too near normal to tell.")
    reading += "." if splits.best.identified else doubt
    estimates = {name: {"llf": fit.llf, **fit.params} for name, fit in splits.fits.items()}
    numbers = pd.DataFrame(estimates).T.rename_axis("split")
    return _report(arguments, [splits.summary(), splits.best.summary()], reading, numbers, splits)


def phillips(arguments: Namespace) -> int:
    data = _several_series(arguments)
    data, survey = data - data.mean(), None
    if arguments.expectations:
        survey = data.pop(data.columns[match(list(data.columns), arguments.expectations)])
    if data.shape[1] < 2:
        raise InputError("phillips needs inflation and a cost besides the survey. Add a column.")
    counts = [1, 3] + [2] * (data.shape[1] - 2)
    lagged = {
        f"{name} {lag}": data[name].shift(lag)
        for name, count in zip(data, counts, strict=True)
        for lag in range(1, count + 1)
    }
    roles = say(
        "Inflation is {inflation!s} and cost is {cost!s}; all are demeaned. "
        "Instruments, with their lags: {instruments!s}.",
        inflation=repr(data.columns[0]),
        cost=repr(data.columns[1]),
        instruments=", ".join(lagged),
    )
    print(roles)
    curve = bi.HybridPhillipsCurve(data.iloc[:, 0], data.iloc[:, 1], pd.DataFrame(lagged), survey)
    fit = curve.fit(calibration=arguments.calibration)
    reading = say("The test rejects the curve or its instruments.")
    if not fit.confidence_set.is_empty:
        weight, (low, high) = fit.params["gamma_f"], fit.intervals.loc["gamma_f"]
        reading = say(
            "Expected inflation has a weight of {weight:.2f}, between {low:.2f} and {high:.2f}.",
            weight=weight,
            low=low,
            high=high,
        )
    numbers = fit.params.to_frame().join(fit.intervals).rename_axis("parameter")
    return _report(arguments, [fit.summary()], reading, numbers, fit)


def core(arguments: Namespace) -> int:
    data = _several_series(arguments)
    model = {name: getattr(arguments, name) for name in ("diff_lags", "deterministic", "seasons")}
    test = bi.rank_test(
        data, calibration="bootstrap" if arguments.bootstrap else "asymptotic", **model
    )
    rank = test.rank if arguments.rank is None else arguments.rank
    tested = test.summary()
    if arguments.rank is None and rank == data.shape[1]:
        rank -= 1
        note = say(
            "The trace test finds no trend at all. Using rank {rank} anyway; see --rank.", rank=rank
        )
        tested = replace(tested, notes=[note])
    fit = bi.CommonTrends(data, rank, **model).fit()
    name = data.columns[-1]
    reading = say(
        "In {date}, {name!s} is {value:.4g} and its permanent part {permanent:.4g}.",
        date=data.index[-1:].astype(str)[0],
        name=repr(name),
        value=data[name].iloc[-1],
        permanent=fit.permanent[name].iloc[-1],
    )
    shown = [tested, fit.summary()]
    return _report(arguments, shown, reading, fit.permanent, fit, variables=[name])


def bvar(arguments: Namespace) -> int:
    data = _series(arguments)
    names, levels = list(data.columns), arguments.levels
    if levels is not None:
        levels = [names[match(names, key)] for key in levels]
    model = bi.DriftingVAR(data, arguments.lags, levels=levels)
    fit = model.sample() if arguments.average else model.fit()
    scores = model.compare(fit).rename_axis("variable")
    reading = say(
        "On the dates that it learnt from, the VAR's errors for {name!s} are {ratio:.0%} of a "
        "random walk's.",
        name=repr(names[0]),
        ratio=fit.theil_u.iloc[0],
    )
    summary = fit.summary()
    shown = [replace(summary, tables={**summary.tables, "Theil-U of four models": scores})]
    return _report(arguments, shown, reading, scores, fit, variables=names[:1])


def _series(arguments: Namespace) -> pd.DataFrame:
    check_targets(arguments)
    data = read(arguments)
    if data.empty:
        raise InputError("The series have no dates in common. Choose others.")
    return data


def _one_series(arguments: Namespace) -> pd.DataFrame:
    if (data := _series(arguments)).shape[1] > 1:
        raise InputError(f"{arguments.command} takes one series. Choose it with --column.")
    return data


def _several_series(arguments: Namespace) -> pd.DataFrame:
    if (data := _series(arguments)).shape[1] < 2:
        raise InputError(f"{arguments.command} needs at least two series. Name another source.")
    return data


def _report(
    arguments: Namespace,
    shown: list[Summary],
    reading: str,
    numbers: pd.DataFrame,
    result: Any,
    **options: Any,
) -> int:
    """Print the output and its one-line reading; save the numbers, and the result's figure."""
    print("", *(f"{summary}\n" for summary in shown), reading, sep="\n")
    noted = [*shown[:-1], replace(shown[-1], notes=[*shown[-1].notes, reading])]
    save(arguments, numbers, lambda: bi.plot(result, **options), noted)
    return 0
