"""The language of what the book shows. English is the source, and the others are looked up.

Code computes in English, and its words are translated only as they are shown. ``say`` is for the
library's own sentences. It marks them in the code, so that all are in the catalogue
``locale/pt.po`` although a build shows only some.

``term`` is for the labels of the library's results, such as a table's headings. They stay English
in the result, where programs use them as keys. Their catalogue, ``terms.po``, is written directly.

``translate`` takes a finished text, such as a caption, and looks up each sentence with its numbers
taken out: "V1 is {0}." So a translation cannot change a number. It looks in the catalogue of one
*scope*, under ``locale/pt/``: a page, or the papers' verdicts and printed tables. A figure or table
belongs to the page that has its caption. Any other is the reader's, and keeps its words.
"""

import builtins
import math
import re
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache, partial
from numbers import Number
from pathlib import Path
from string import Formatter
from typing import Any, Literal

from brinflation.catalogues import fits, read_catalogue
from brinflation.errors import check_choice
from brinflation.runtime import PACKAGE

# Each language, and its locale.
LANGUAGES = {"en": "en", "pt": "pt_BR"}
# What follows English that an edition shows for want of a translation.
UNTRANSLATED = " [EN]"
# The scopes that are not pages. The reader's has no catalogue.
LIBRARY, TERMS, PAPERS, READER = "library", "terms", "papers", "reader"

_MONTHS = "January February March April May June July August September October November December"
_NUMBER = r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?(?:[eE][-+−]?\d+)?"
# A date or a number, but not the digits of a name such as V1.
_FIGURE = re.compile(
    rf"(?P<month>{_MONTHS.replace(' ', '|')}) (?P<year>\d{{4}})\b|\b\d{{4}}Q[1-4]\b"
    rf"|(?:(?<![\w)%])[−+-])?(?<![\w.]){_NUMBER}(?!\w|\.\d)"
)
_BETWEEN_SENTENCES = re.compile(r"((?:(?<=[.?!])|(?<=\.[”)])|(?<=\[EN\]))\s+(?=[A-ZÀ-Ý“]))")
# Two letters that are no part of a TeX command.
WORD = re.compile(r"(?<![\\A-Za-z])[A-Za-z]{2}")


@dataclass
class _State:
    """The ``language``, the ``page`` that a build is running, and the messages ``asked`` for.

    A build that translates the book sets the ``mark`` of a lacking translation.
    """

    language: str = "en"
    page: str = READER
    mark: str = ""
    asked: dict[tuple[str, str], None] = field(default_factory=dict)
    said: set[str] = field(default_factory=set)


state = _State()


def use_language(language: Literal["en", "pt"]) -> None:
    """Show summaries, flags, progress bars, figures and tables in a language from now on.

    Parameters
    ----------
    language
        Portuguese also brings the decimal comma. Names in code, error messages and your own labels
        stay as they are.

    Examples
    --------
    >>> bi.use_language("pt")
    >>> bi.random_walk_tests(bi.load("ipca")["1995":], replications=9).flags()[0][:17]
    'Com 9 replicações'
    >>> bi.use_language("en")
    """
    check_choice(language, "language", LANGUAGES)
    state.language = language


@contextmanager
def speaking(language: Any) -> Iterator[None]:
    before = state.language
    use_language(language)
    try:
        yield
    finally:
        state.language = before


def language_tag() -> str:
    """The present language, as HTML names it."""
    return LANGUAGES[state.language].replace("_", "-")


def say(message: str, /, **fields: object) -> str:
    """A whole message with its fields, which are translated too unless marked as in {name!s}."""
    known = _looked_up(message, LIBRARY)
    text = _filled(known or message + state.mark * (state.language != "en"), fields)
    if state.language != "en":
        state.said.update(sentences(text))
    return text


def say_later(message: str, /, **fields: object) -> Callable[[], str]:
    """A message that a result keeps, to be said in the language of the time when it is read."""
    return partial(say, message, **fields)


def term(label: Hashable, names: Collection[Hashable] = ()) -> str:
    """A label of the library's, whole or else between its commas, apart from the user's names."""
    text, theirs = str(label), sorted(map(str, names), key=len, reverse=True)
    if state.language == "en" or text in theirs or text in state.said:
        return text
    parts, known = [text], translations(state.language, TERMS)
    if as_message(text)[0] not in known:
        name = "".join(f"(?:^|(?<=, )){re.escape(each)}(?=, |$)|" for each in theirs if each)
        parts = re.split(rf"({name}, | (?=\(model\)))", text)
    # An abbreviation, such as IPCA, needs no entry.
    parts[::2] = (known.get(x) or (x if x.isupper() else _sentence(x, TERMS)) for x in parts[::2])
    state.said.add(shown := "".join(parts))
    return shown


def translate(text: str, scope: str | None = None) -> str:
    """English text in the present language. A sentence that the scope lacks stays as it is."""
    scope = scope or (scope_of(text) if state.page == READER else state.page)
    if state.language == "en" or scope == READER:
        return text
    parts = _BETWEEN_SENTENCES.split(text)
    parts[::2] = (_sentence(sentence, scope) for sentence in parts[::2])
    return "".join(parts)


def scope_of(caption: str) -> str:
    """The page that has most of a caption's whole sentences. If none has any, the reader's."""
    if state.language == "en" or state.mark:
        return state.page
    whole = [message for message, _ in map(as_message, sentences(caption)) if message[-1:] == "."]
    folder = PACKAGE / "locale" / state.language
    pages = [path.relative_to(folder).as_posix()[:-3] for path in folder.glob("*/**/*.po")]

    def known(page: str) -> int:
        return sum(message in translations(state.language, page) for message in whole)

    return max([READER, state.page, *sorted(pages)], key=known)


def sentences(text: str) -> list[str]:
    return _BETWEEN_SENTENCES.split(text)[::2]


def as_message(sentence: str) -> tuple[str, dict[str, object]]:
    """A sentence with a numbered field for each of its numbers and dates, and what they held."""
    figures: dict[str, object] = {}

    def take_out(found: re.Match[str]) -> str:
        figures[place := str(len(figures))] = found[0]
        return f"{{{place}}}"

    return _FIGURE.sub(take_out, re.sub("[{}]", r"\g<0>\g<0>", sentence)), figures


def local_figures(text: str) -> str:
    """Text with its dates in the present language, and the decimal comma in its numbers."""
    if state.language == "en":
        return text
    # Beside decimal commas, a list needs semicolons.
    return _FIGURE.sub(_local_figure, text.replace(", ", "; ") if "." in text else text)


def written(value: object, decimals: int | None = None) -> str:
    """A value as the language writes it. By default a float shows four decimals, or four digits."""
    if not isinstance(value, float):
        is_figure = isinstance(value, Number) or type(value).__name__ == "Period"
        missing = type(value).__name__ in ("NoneType", "NAType", "NaTType")
        return "" if missing else local_figures(str(value)) if is_figure else str(value)
    usual = ".4f" if value == 0 or 1e-3 <= abs(value) < 1e6 else ".4g"
    shown = format(value, usual if decimals is None else f"z,.{decimals}f")
    return "" if math.isnan(value) else local_figures(shown)


def print(*values: object, **options: Any) -> None:
    """Python's ``print``, for the translated chapters: numbers and terms are in the language."""

    def shown(text: str) -> str:
        if state.language == "en" or state.said.issuperset(sentences(text)):
            return text
        # Beside decimal commas, a list needs semicolons.
        text = re.sub(r"(\d\.\d+),(?= +-?\d)", r"\1;", text)
        text = re.sub(r"(?<=\d)\.(?=\d)", ",", text)
        return translations(state.language, TERMS).get(text, text)

    builtins.print(*(shown(str(value)) for value in values), **options)


def catalogue_path(language: str, scope: str = LIBRARY) -> Path:
    return PACKAGE / "locale" / (f"{language}.po" if scope == LIBRARY else f"{language}/{scope}.po")


@cache
def translations(language: str, scope: str = LIBRARY) -> dict[str, str]:
    """A scope's catalogue, less any translation that changes a field or a number."""
    found = read_catalogue(catalogue_path(language, scope))
    return {message: text for message, text in found.items() if fits(message, text)}


def _looked_up(message: str, scope: str) -> str | None:
    if state.language == "en":
        return None
    state.asked[scope, message] = None
    return translations(state.language, scope).get(message)


def _sentence(sentence: str, scope: str) -> str:
    if sentence in state.said or UNTRANSLATED in sentence:
        return sentence
    message, figures = as_message(sentence)
    if not WORD.search(message):
        return local_figures(sentence)
    translation = _looked_up(message, scope)
    return _filled(translation, figures) if translation else sentence + state.mark


def _filled(message: str, fields: Mapping[str, object]) -> str:
    pieces = []
    for words, name, spec, as_it_is in Formatter().parse(message):
        shown = format(fields[name], spec or "") if name else ""
        pieces += [words, shown if as_it_is else translate(shown, LIBRARY)]
    return "".join(pieces)


def _local_figure(found: re.Match[str]) -> str:
    if not found["month"]:
        return found[0].translate(str.maketrans(".,Q", ",.T"))
    from babel.dates import format_skeleton

    month = _MONTHS.split().index(found["month"]) + 1
    start = datetime(int(found["year"]), month, 1)
    return format_skeleton("yMMMM", start, locale=LANGUAGES[state.language])
