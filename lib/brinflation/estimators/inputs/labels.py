"""A user's names for columns: carried through to the results, and never given a meaning.

A name may be any label that pandas allows. Estimators work by position, so that a column called
``"trend"``, ``0`` or ``("a", 1)`` behaves as any other.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from brinflation.errors import check_choice


def flat(labels: Iterable[Hashable], name: str | None = None) -> pd.Index:
    """An index of one level, even if the labels are tuples."""
    if isinstance(labels, pd.Index) and isinstance(labels.dtype, pd.StringDtype):
        return labels.rename(name)
    return pd.Index(list(labels), name=name, tupleize_cols=False)


def pairs(outer: Iterable[Hashable], inner: Iterable[Hashable], names: list[str]) -> pd.MultiIndex:
    """Every outer label with every inner one."""
    levels = flat(outer), flat(inner)
    codes = np.indices([len(level) for level in levels]).reshape(2, -1)
    return pd.MultiIndex(levels, list(codes), names=names, verify_integrity=False)


def from_pairs(labels: list[tuple[Hashable, Hashable]], names: list[str]) -> pd.MultiIndex:
    """An index of two levels, from each row's outer and inner label."""
    columns = [[label[level] for label in labels] for level in (0, 1)]
    levels = [list(dict.fromkeys(column)) for column in columns]
    codes = [positions(*both, "label") for both in zip(columns, levels, strict=True)]
    return pd.MultiIndex([flat(level) for level in levels], codes, names=names)


def distinct(ours: list[str], theirs: list) -> list[str]:
    """Our own labels, marked where a user's column has taken the name."""
    return [f"{label} (model)" if label in theirs else label for label in ours]


def listed(given: Any, among: Sequence[Hashable] | pd.Index) -> list:
    """``given`` as a list of labels, whether it is one label or several."""
    if isinstance(given, tuple) and given in [label for label in among if isinstance(label, tuple)]:
        return [given]
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def positions(labels: Iterable[Hashable], among: Iterable[Hashable], what: str) -> list[int]:
    """Where each of the labels stands, refusing one that is unknown."""
    wanted, places = list(labels), {label: place for place, label in enumerate(among)}
    for label in wanted:
        check_choice(label, what, places)
    return [places[label] for label in wanted]
