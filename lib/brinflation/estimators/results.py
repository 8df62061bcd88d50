"""The shape that every result shares: a summary that prints as text and displays as HTML."""

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any, TypeVar

import pandas as pd
from scipy.special import ndtri

from brinflation.errors import check_number
from brinflation.estimators.inputs import list_dates
from brinflation.exports import Exportable, Sheet
from brinflation.language import say, state, term, written

T = TypeVar("T")


def labelled(table: pd.DataFrame, names: Collection[Hashable] = ()) -> pd.DataFrame:
    """A table that remembers which of its words are the library's, and which the user's names."""
    labels = [axis.get_level_values(i) for axis in table.axes for i in range(axis.nlevels)]
    found = [*table.index.names, *table.columns.names, *table.to_numpy().flat]
    ours = {word for part in (found, *labels) for word in part if isinstance(word, str)}
    table = table.copy()
    table.attrs["brinflation"] = {"words": sorted(ours), "names": list(map(str, names))}
    return table


def in_words(table: pd.DataFrame) -> pd.DataFrame:
    """A table with its dates, and any words that were :func:`labelled`, in the present language."""
    known = table.attrs.get("brinflation", {"words": [], "names": []})
    return relabelled(table, lambda x: term(x, known["names"]) if x in known["words"] else x)


def relabelled(table: pd.DataFrame, words: Callable[[str], str]) -> pd.DataFrame:
    """A table with a translation of each label, and of each cell that holds text."""
    if state.language == "en":
        return table

    def shown(label: Any) -> Any:
        if isinstance(label, tuple):
            return tuple(map(shown, label))
        if isinstance(label, pd.Period):
            return written(label)
        return words(label) if isinstance(label, str) else label

    def renamed(axis: pd.Index) -> pd.Index:
        labels = axis if isinstance(axis, pd.RangeIndex) else axis.map(shown)
        return labels.set_names(list(map(shown, axis.names))) if any(axis.names) else labels

    rows = table.copy()
    for place in (place for place, kind in enumerate(table.dtypes) if kind.kind == "O"):
        rows.isetitem(place, pd.array(list(map(shown, table.iloc[:, place])), dtype=object))
    return rows.set_axis(renamed(table.index)).set_axis(renamed(table.columns), axis=1)


@dataclass(frozen=True, repr=False, eq=False)
class Summary(Exportable):
    """A result laid out for reading, or for a dissertation.

    ``facts`` are single values, ``tables`` are keyed by their headings, ``notes`` say in words
    what the numbers mean, and ``warnings`` flag an estimate that should not be taken as it is.
    Keys and labels are in English, and are translated as they are shown, unless they are among
    the user's ``names``.
    """

    title: str
    facts: Mapping[str, object] = field(default_factory=dict)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    names: Collection[Hashable] = ()

    def __post_init__(self) -> None:
        tables = {heading: labelled(table, self.names) for heading, table in self.tables.items()}
        object.__setattr__(self, "tables", tables)

    def __repr__(self) -> str:
        title, facts, tables = self._shown()
        width = max(map(len, facts), default=0)
        lines = [title, "=" * len(title)]
        lines += [f"{key:<{width}}  {written(value)}" for key, value in facts.items()]
        for heading, table in tables.items():
            lines += ["", heading, table.to_string(float_format=written, na_rep="")]
        for remark in self._remarks:
            lines += ["", textwrap.fill(remark, 88, break_on_hyphens=False)]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        title, facts, tables = self._shown()
        rows = "".join(
            f'<tr><th scope="row">{escape(key)}</th><td>{escape(written(value))}</td></tr>'
            for key, value in facts.items()
        )
        parts = [f"<p><strong>{escape(title)}</strong></p>"]
        parts += [f'<table class="bi-facts">{rows}</table>'] if rows else []
        for heading, table in tables.items():
            html = table.to_html(float_format=written, na_rep="", border=0)
            parts.append(
                f'<p>{escape(heading)}</p><div class="bi-scroll" tabindex="0">{html}</div>'
            )
        parts += [f"<p>{escape(note)}</p>" for note in self.notes]
        warning = say("Warning:")
        parts += [f"<p><strong>{warning}</strong> {escape(text)}</p>" for text in self.warnings]
        return f'<div class="bi-summary tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def sheets(self) -> list[Sheet]:
        title, facts, tables = self._shown()
        if not tables:
            values = pd.Series(facts, dtype=object).to_frame(say("value"))
            return [Sheet(title, values, notes=self._remarks)]
        *sheets, last = (Sheet(f"{title}: {name}", table) for name, table in tables.items())
        first, *others = *sheets, replace(last, notes=self._remarks)
        return [replace(first, facts=facts), *others]

    @property
    def _remarks(self) -> list[str]:
        return [*self.notes, *(f"{say('Warning:')} {text}" for text in self.warnings)]

    def _shown(self) -> tuple[str, dict[str, object], dict[str, pd.DataFrame]]:
        facts = {
            term(key): term(value, self.names) if isinstance(value, str) else value
            for key, value in self.facts.items()
        }
        tables = {term(heading): in_words(table) for heading, table in self.tables.items()}
        return term(self.title), facts, tables


class Result(ABC):
    """Base of all results. Subclass it as ``@dataclass(frozen=True, repr=False, eq=False)``."""

    # The flags that were found as the result was made. Calling one gives its sentence.
    _doubts: tuple[Callable[[], str], ...] = ()

    @abstractmethod
    def summary(self) -> Summary:
        """The result laid out for reading, with its flags as warnings."""

    def flags(self) -> list[str]:
        """The reasons not to take the result as it is.

        Returns
        -------
        list of str
            A sentence for each reason. Empty if none was found.
        """
        return [doubt() for doubt in self._doubts]

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return self.summary()._repr_html_()


class Estimates(Result):
    """A fit with two Series on one index: its ``params`` and their standard errors ``bse``."""

    def conf_int(self: Any, alpha: float = 0.05) -> pd.DataFrame:
        """Intervals for ``params``, from the normal distribution.

        Parameters
        ----------
        alpha
            The probability left outside, as in statsmodels: 0.05 gives 95% intervals.

        Returns
        -------
        pandas.DataFrame
            A row for each of ``params``, with the columns ``lower`` and ``upper``.
        """
        margin = ndtri(1 - check_number(alpha, "alpha", 0, 1, strict=True) / 2) * self.bse
        return pd.DataFrame({"lower": self.params - margin, "upper": self.params + margin})

    def _estimates_table(self: Any) -> pd.DataFrame:
        return pd.DataFrame({"estimate": self.params, "standard error": self.bse})


def raised(checks: Mapping[T, Any]) -> list[T]:
    """The sentences whose conditions are true, for :meth:`Result.flags`."""
    return [sentence for sentence, condition in checks.items() if condition]


def describe_sample(index: pd.Index) -> str:
    """A sample's span and size, for a summary's facts."""
    size = say("{count} observations", count=len(index))
    if isinstance(index, pd.RangeIndex):
        return size
    first, last = term(list_dates(index[:1])), term(list_dates(index[-1:]))
    return say("{first!s} to {last!s}, {size!s}", first=first, last=last, size=size)
