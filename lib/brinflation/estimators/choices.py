"""A function's arguments and the values that each may take, for a widget or a curve."""

import inspect
import itertools
import math
import numbers
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from brinflation.errors import InputError


@dataclass(frozen=True)
class Choice:
    """The values of one argument of :func:`explore` or :func:`specification_curve`, with a label.

    Parameters
    ----------
    label
        What the reader sees in place of the argument's name.
    values
        A list, or a dictionary from labels to values.

    Examples
    --------
    >>> horizon = bi.Choice("Horizon, in months", [12, 24, 84])
    """

    label: str
    values: Iterable[Any]


@dataclass(frozen=True)
class Argument:
    """One argument, read. ``keys`` name its values: a dictionary's labels, or else the values.

    ``start`` is the place of the function's default among them, or None if it has another.
    """

    name: str
    label: str
    keys: list[Any]
    values: list[Any]
    start: int | None

    @property
    def texts(self) -> list[str]:
        return [f"{key:g}" if isinstance(key, float) else str(key) for key in self.keys]

    def without_repeats(self) -> "Argument":
        """The argument with each value at its first place only."""
        kept = [
            place
            for place, value in enumerate(self.values)
            if not any(_same(value, earlier) for earlier in self.values[:place])
        ]
        return replace(
            self,
            keys=[self.keys[place] for place in kept],
            values=[self.values[place] for place in kept],
            start=kept.index(self.start) if self.start in kept else None,
        )


# One setting of every argument, as the place of each among its values.
State = tuple[int, ...]


def read_choices(function: Callable, choices: Mapping[str, Any], role: str) -> list[Argument]:
    """Check ``choices`` against the function, which the messages call ``role``."""
    if not callable(function):
        raise InputError(
            f"{role} must be a function, not {function!r}. Pass it without calling it."
        )
    if not choices:
        raise InputError(f"Give something to vary: an argument of {role}, as in window=[6, 12].")
    signature = inspect.signature(function)
    try:
        signature.bind(**choices)
    except TypeError as error:
        raise InputError(
            f"The choices must be the arguments of {role}{signature}: {error}."
        ) from None
    return [_read(name, given, signature.parameters.get(name)) for name, given in choices.items()]


def states(arguments: Sequence[Argument]) -> list[State]:
    """Every combination, with the last argument changing fastest."""
    return list(itertools.product(*(range(len(argument.values)) for argument in arguments)))


def keywords(arguments: Sequence[Argument], state: Sequence[int]) -> dict[str, Any]:
    """What to call the function with."""
    return {each.name: each.values[place] for each, place in zip(arguments, state, strict=True)}


def _read(name: str, given: Any, parameter: inspect.Parameter | None) -> Argument:
    words = name.replace("_", " ")
    label = words[0].upper() + words[1:] if words[0].isascii() else words
    if isinstance(given, Choice):
        label, given = str(given.label), given.values
    keys = [] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    if not keys:
        raise InputError(f"{name} must list its values, as in {name}=[6, 12]; got {given!r}.")
    values = list(given.values()) if isinstance(given, Mapping) else keys
    if parameter is None or parameter.default is parameter.empty:
        return Argument(name, label, keys, values, 0)
    default = parameter.default
    found = [place for place, value in enumerate(values) if _same(value, default)]
    # Failing that, a date or a number may be written as text on one side.
    found += [
        place
        for place, value in enumerate(values)
        if isinstance(value, str) != isinstance(default, str) and str(value) == str(default)
    ]
    return Argument(name, label, keys, values, found[0] if found else None)


def _same(one: Any, other: Any) -> bool:
    """Whether two options are equal. Tables, arrays and lists are compared in full."""
    if one is other:
        return True
    if isinstance(one, numbers.Real) and isinstance(other, numbers.Real):
        if isinstance(one, numbers.Integral) and isinstance(other, numbers.Integral):
            return one == other and isinstance(one, bool) == isinstance(other, bool)
        return math.isclose(one, other)
    if type(one) is not type(other):
        return isinstance(one, str) and isinstance(other, str) and one == other
    if isinstance(one, dict):
        return _same(list(one.items()), list(other.items()))
    if isinstance(one, list | tuple):
        return len(one) == len(other) and all(map(_same, one, other))
    if isinstance(one, np.ndarray):
        return np.array_equal(one, other, equal_nan=one.dtype.kind == other.dtype.kind == "f")
    try:
        return bool(one.equals(other) if hasattr(one, "equals") else one == other)
    except (TypeError, ValueError):
        return False
