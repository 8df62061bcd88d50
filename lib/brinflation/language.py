"""The language of what the book shows. English is the source, and the others are looked up.

Code computes in English, and its words are translated only as they are shown. ``translate`` takes
any finished text, such as a caption, and finds each sentence in the gettext catalogue
``locale/pt.po`` with its numbers taken out: "V1 is {0}." So a translation cannot change a number.
``say`` is for the library's own sentences, and for those that a later month's data may choose: it
marks them in the code, so that all are in the catalogue although a build shows only some.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from pathlib import Path
from string import Formatter

from brinflation.errors import check_choice
from brinflation.runtime import PACKAGE

# Each language, and its locale.
LANGUAGES = {"en": "en", "pt": "pt_BR"}
# What follows English that an edition shows for want of a translation.
UNTRANSLATED = " [EN]"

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
    """The ``language``, the ``mark`` of a lacking translation, and the messages ``asked`` for."""

    language: str = "en"
    mark: str = ""
    asked: dict[str, None] = field(default_factory=dict)
    said: set[str] = field(default_factory=set)


state = _State()


def use_language(language: str) -> None:
    """Show the book's figures, tables and controls in ``"en"`` or ``"pt"`` from now on."""
    check_choice(language, "language", LANGUAGES)
    state.language = language


@contextmanager
def speaking(language: str) -> Iterator[None]:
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
    text = _filled(_looked_up(message) or message + state.mark * (state.language != "en"), fields)
    if state.language != "en":
        state.said.update(_BETWEEN_SENTENCES.split(text)[::2])
    return text


def translate(text: str) -> str:
    """English text in the present language. A sentence that the catalogue lacks stays as it is."""
    if state.language == "en":
        return text
    parts = _BETWEEN_SENTENCES.split(text)
    parts[::2] = map(_sentence, parts[::2])
    return "".join(parts)


def local_figures(text: str) -> str:
    """Text with its dates in the present language, and the decimal comma in its numbers."""
    if state.language == "en":
        return text
    # Beside decimal commas, a list needs semicolons.
    return _FIGURE.sub(_local_figure, text.replace(", ", "; ") if "." in text else text)


def catalogue_path(language: str) -> Path:
    return PACKAGE / "locale" / f"{language}.po"


def read_catalogue(path: Path) -> dict[str, str]:
    """A catalogue's translations, less those marked fuzzy because their English has changed."""
    from babel.messages.pofile import read_po

    if not path.is_file():
        return {}
    with path.open("rb") as file:
        done = (entry for entry in read_po(file) if entry.id and entry.string and not entry.fuzzy)
        return {str(entry.id): str(entry.string) for entry in done}


@cache
def translations(language: str) -> dict[str, str]:
    """The library's catalogue, less any translation that lacks a field or has one too many."""
    found = read_catalogue(catalogue_path(language))
    return {message: text for message, text in found.items() if _fields(text) == _fields(message)}


def _fields(message: str) -> list[tuple[str, str]] | None:
    try:
        return sorted((name, spec or "") for _, name, spec, _ in Formatter().parse(message) if name)
    except ValueError:
        return None


def _looked_up(message: str) -> str | None:
    if state.language == "en":
        return None
    state.asked[message] = None
    return translations(state.language).get(message)


def _sentence(sentence: str) -> str:
    figures: dict[str, object] = {}

    def take_out(found: re.Match[str]) -> str:
        figures[place := str(len(figures))] = found[0]
        return f"{{{place}}}"

    if sentence in state.said or UNTRANSLATED in sentence:
        return sentence
    message = _FIGURE.sub(take_out, re.sub("[{}]", r"\g<0>\g<0>", sentence))
    if not WORD.search(message):
        return local_figures(sentence)
    translation = _looked_up(message)
    return _filled(translation, figures) if translation else sentence + state.mark


def _filled(message: str, fields: Mapping[str, object]) -> str:
    pieces = []
    for words, name, spec, as_it_is in Formatter().parse(message):
        shown = format(fields[name], spec or "") if name else ""
        pieces += [words, shown if as_it_is else translate(shown)]
    return "".join(pieces)


def _local_figure(found: re.Match[str]) -> str:
    if not found["month"]:
        return found[0].translate(str.maketrans(".,Q", ",.T"))
    from babel.dates import format_skeleton

    month = _MONTHS.split().index(found["month"]) + 1
    start = datetime(int(found["year"]), month, 1)
    return format_skeleton("yMMMM", start, locale=LANGUAGES[state.language])
