"""The specification curve: one estimate under every combination of defensible choices."""

import numbers
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from joblib import delayed
from pandas.api.types import is_scalar

from brinflation.errors import InputError, check_choice
from brinflation.estimators.choices import Argument, Choice, keywords, read_choices, states
from brinflation.estimators.inputs import NOISE, distinct, flat
from brinflation.estimators.replications import gathered
from brinflation.estimators.results import Result, Summary, raised
from brinflation.language import say, term

_MISSING = "no result: the estimate is missing."


@dataclass(frozen=True)
class Count:
    """In how many readings a statement holds. It prints as "41 of 48 readings".

    Attributes
    ----------
    held, readings
        The readings in which it holds, and all those that could be computed.
    only_when
        For each choice that confines the exceptions, its label and the options that they take.
    overturned_by
        For each choice that can reverse the statement, its label and the options under which the
        statement is false in most readings.
    failed
        The further readings that could not be computed.
    turns_on
        The label of the choice whose options differ most in how often the statement holds.
    """

    held: int
    readings: int
    only_when: dict[str, list[str]]
    overturned_by: dict[str, list[str]] = field(default_factory=dict, compare=False)
    failed: int = field(default=0, compare=False)
    turns_on: str = field(default="", compare=False)

    def __str__(self) -> str:
        return f"{self.held} of {self.readings} readings"

    @property
    def exceptions(self) -> str:
        """What the exceptions share, as in "the horizon is 12 or 24". Empty if nothing."""
        return " and ".join(
            f"the {label[0].lower()}{label[1:]} is {' or '.join(options)}"
            for label, options in self.only_when.items()
        )


@dataclass(frozen=True, repr=False, eq=False)
class SpecificationCurve(Result):
    """Every reading of an estimate.

    Attributes
    ----------
    table
        A row for each reading: its choices, then what was returned, then ``failure``, which is
        empty unless the reading could not be computed.
    estimates
        The names of the columns that were returned.
    """

    table: pd.DataFrame
    estimates: list[Hashable]
    arguments: list[Argument]
    # In a study's curve, the labels that the user chose. In any other, all are the user's.
    _names: Collection[Hashable] | None = None

    @property
    def nobs(self) -> int:
        """The number of readings, failed ones included."""
        return len(self.table)

    @property
    def failed(self) -> pd.Series:
        """Whether each reading failed."""
        return self.table.iloc[:, -1] != ""

    @property
    def baseline(self) -> pd.Series | None:
        """The row of the function's defaults, or None if they are not among the choices."""
        start = tuple(each.start for each in self.arguments if each.start is not None)
        grid = states(self.arguments)
        return self.table.iloc[grid.index(start)] if start in grid else None

    def influence(self, column: Hashable | None = None) -> pd.Series:
        """How far each choice moves the estimate.

        Parameters
        ----------
        column
            One of ``estimates``. By default the first that is a number.

        Returns
        -------
        pandas.Series
            By choice, largest first: the range of the estimate as that choice alone varies,
            averaged over the settings of the others. NaN for a choice that could not vary.
        """
        values, places = self.numbers(column), pd.DataFrame(states(self.arguments))
        moves = {}
        for place, argument in enumerate(self.arguments):
            others = places.copy()
            others[place] = 0
            groups = values.groupby([others[each] for each in others])
            moves[argument.name] = (groups.max() - groups.min())[groups.count() > 1].mean()
        return pd.Series(moves, name="mean range").sort_values(ascending=False, kind="stable")

    def count(self, holds: Callable[[pd.DataFrame], Any]) -> Count:
        """Count the readings in which a statement is true.

        Parameters
        ----------
        holds
            Takes the rows of ``table`` that did not fail, and returns True or False for each,
            as in ``lambda rows: rows["estimate"] > 1``.

        Returns
        -------
        Count
            A reading that lacks a number (NaN) in a column that ``holds`` reads counts as failed.
        """
        true = self.truth(holds)
        places, only_when, overturned_by = np.array(states(self.arguments))[true.index], {}, {}
        spreads = {"": 0.0}
        for argument, taken in zip(self.arguments, places.T, strict=True):
            shares = true.groupby(taken).mean().rename(dict(enumerate(argument.texts)))
            spreads[argument.label] = round(shares.max() - shares.min(), 9)
            if 0 < (shares < 1).sum() < len(shares):
                only_when[argument.label] = list(shares.index[shares < 1])
            if (shares < 0.5).any():
                overturned_by[argument.label] = list(shares.index[shares < 0.5])
        failed, turns_on = self.nobs - len(true), max(spreads, key=spreads.__getitem__)
        return Count(int(true.sum()), len(true), only_when, overturned_by, failed, turns_on)

    def truth(self, holds: Callable[[pd.DataFrame], Any]) -> pd.Series:
        """Whether a statement is true, for each row of ``table`` in which it can be judged.

        :meta private:
        """
        counted = ~self.failed
        for name in self.estimates:
            lacking = counted & self.table[name].isna()
            if lacking.any() and callable(holds) and _reads(holds, self.table[counted], name):
                counted &= ~lacking
        rows = self.table[counted]
        true = np.asarray(holds(rows)) if callable(holds) else np.empty(0)
        if true.dtype != bool or true.shape != (len(rows),):
            raise InputError(
                "holds must be a function that gives True or False for each row, "
                'as in lambda rows: rows["estimate"] > 1.'
            )
        return pd.Series(true, rows.index)

    def numbers(self, column: Hashable | None = None) -> pd.Series:
        """One column of estimates, as floats.

        :meta private:
        """
        numeric = [name for name in self.estimates if self._is_numeric(name)]
        if not numeric:
            reason = f" The first failed with {self._first_failure}" if self.failed.any() else ""
            raise InputError(f"No reading gave a number: see the curve's table.{reason}")
        check_choice(column := numeric[0] if column is None else column, "column", numeric)
        return self.table[column].dropna().astype(float).reindex(self.table.index)

    def mover(self, column: Hashable | None = None) -> str | None:
        """The label of the choice that moves the estimate most, or None if none moves it.

        :meta private:
        """
        moves = self.influence(column)
        labels = {argument.name: argument.label for argument in self.arguments}
        return labels[moves.index[0]] if moves.iloc[0] > 0 else None

    def shown(self, label: Hashable) -> str:
        """A label of a choice, an option or an estimate, in the present language if it is ours.

        :meta private:
        """
        if self._names is None:
            return term(label) if [label] == self.estimates == ["estimate"] else str(label)
        return term(label, self._names)

    def flags(self) -> list[str]:
        lost = say(
            "{count} of {all} readings failed, the first with {reason!s}",
            count=self.failed.sum(),
            all=self.nobs,
            reason=term(_MISSING) if self._first_failure == _MISSING else self._first_failure,
        )
        lacking = self.table.loc[~self.failed, self.estimates].isna().sum()
        left_out = [
            say(
                "{count} of {all} readings gave no {name!s}, and are left out of its counts.",
                count=count,
                all=self.nobs,
                name=repr(self.shown(name)),
            )
            for name, count in lacking[lacking > 0].items()
        ]
        idle = [
            say(
                "The choice {label!s} changes nothing in {name!s}, and only multiplies its counts.",
                label=repr(self.shown(label)),
                name=repr(self.shown(name)),
            )
            for name in filter(self._is_numeric, self.estimates)
            for label in self._idle_choices(name)
        ]
        return [*raised({lost: self.failed.any()}), *left_out, *idle]

    def summary(self) -> Summary:
        title, facts = "Specification curve", {"Readings": self.nobs}
        spread = {name: self.numbers(name) for name in self.estimates if self._is_numeric(name)}
        if not spread:
            return Summary(title, facts, warnings=self.flags())
        table = pd.DataFrame(spread).agg(["min", "median", "max"]).T
        if self.baseline is not None:
            table["baseline"] = [values[self.baseline.name] for values in spread.values()]
        moves, labels = self.influence(), {each.name: each.label for each in self.arguments}
        names = self._names
        if names is None:
            names = {*labels, *labels.values(), *self.estimates}
            names -= {"estimate"} if self.estimates == ["estimate"] else set()
        else:
            moves = moves.rename(labels)
        tables = {"Estimates": table, "What each choice moves": moves.to_frame()}
        most = {"Moves the answer most": self.mover() or "nothing"}
        return Summary(title, {**facts, **most}, tables, warnings=self.flags(), names=names)

    @property
    def _first_failure(self) -> str:
        return next(filter(None, self.table.iloc[:, -1]), "")

    def _idle_choices(self, column: Hashable) -> list[str]:
        """The labels of the choices that move an estimate by no more than rounding error."""
        sizes, moves = self.numbers(column).abs(), self.influence(column)
        rounding = NOISE * sizes[np.isfinite(sizes)].max()
        return [argument.label for argument in self.arguments if moves[argument.name] <= rounding]

    def _is_numeric(self, name: Hashable) -> bool:
        values = self.table[name].dropna()
        return len(values) > 0 and all(isinstance(v, numbers.Real | np.bool_) for v in values)


def specification_curve(
    estimate: Callable[..., Any], /, *, n_jobs: int | None = None, **choices: Iterable[Any] | Choice
) -> SpecificationCurve:
    """Compute an estimate under every combination of choices.

    Parameters
    ----------
    estimate
        Takes one keyword argument for each choice, and returns a number, or a dictionary or Series
        of them. Its defaults are the baseline, such as a paper's own reading; an argument with no
        default starts at its first value. Give a random estimator its seed inside it.
    n_jobs
        The number of workers.
    **choices
        The values of each argument: a list, a dictionary from labels to values, or a
        :class:`Choice`. A value that is listed twice gives one reading.

    Returns
    -------
    SpecificationCurve
        A reading that raises an exception, or returns only NaN, stays as a row with its reason.

    Notes
    -----
    List the choices before you look at the answers, and only those that you would defend. The
    readings share their data, so a count of them is a description and not a probability. The
    curve's ``flags()`` name any choice that changes nothing, and say how many readings failed.

    References
    ----------
    Simonsohn, Simmons and Nelson (2020), *Nature Human Behaviour* 4, 1208-1214.

    Examples
    --------
    >>> def ratio(index, k=24):
    ...     return bi.variance_ratios(bi.load(index)["1995":"2019"], k).V1[k]
    >>> curve = bi.specification_curve(ratio, index=["ipca", "igp_di"], k=[2, 24, 900])
    >>> print(count := curve.count(lambda rows: rows["estimate"] < 0.5))
    2 of 4 readings
    >>> count.overturned_by, count.failed
    ({'K': ['2']}, 2)
    """
    arguments = [each.without_repeats() for each in read_choices(estimate, choices, "estimate")]
    grid = states(arguments)
    calls = [delayed(_attempt)(estimate, keywords(arguments, state)) for state in grid]
    outcomes = gathered(calls, n_jobs, "Readings")
    returned = dict.fromkeys(name for values, _ in outcomes for name in values) or ["estimate"]
    estimates = distinct(list(returned), list(choices))
    columns = [
        *([_cell(a, state[place]) for state in grid] for place, a in enumerate(arguments)),
        *([values.get(name, np.nan) for values, _ in outcomes] for name in returned),
        [failure for _, failure in outcomes],
    ]
    names = [*choices, *estimates]
    table = pd.DataFrame(dict(enumerate(columns)))
    table.columns = flat([*names, *distinct(["failure"], names)])
    return SpecificationCurve(table, list(estimates), arguments)


def _attempt(estimate: Callable[..., Any], chosen: dict[str, Any]) -> tuple[dict, str]:
    """What one reading returned, by name, and why it failed, if it did."""
    try:
        result = estimate(**chosen)
    except Exception as error:
        return {}, f"{type(error).__name__}: {error}"
    if isinstance(result, np.ndarray) and result.size == 1:
        result = result.item()
    if isinstance(result, numbers.Real | np.bool_) or result is pd.NA:
        result = {"estimate": result}
    if not isinstance(result, Mapping | pd.Series):
        raise InputError(
            f"estimate must return a number or a dictionary, not a {type(result).__name__}. "
            'Return what you want to compare, as in {"slope": fit.params["slope"]}.'
        )
    values = dict(result)
    if all(is_scalar(value) and pd.isna(value) for value in values.values()):
        return {}, _MISSING
    return values, ""


def _reads(holds: Callable[[pd.DataFrame], Any], rows: pd.DataFrame, column: Hashable) -> bool:
    """Whether a statement needs a column: whether it fails, or changes, without it."""
    with_it = holds(rows)
    try:
        return not np.array_equal(with_it, holds(rows.drop(columns=[column])))
    except (LookupError, AttributeError, NameError):
        return True


def _cell(argument: Argument, place: int) -> Any:
    """An option as the table shows it."""
    key = argument.keys[place]
    return key if isinstance(key, Hashable) else argument.texts[place]
