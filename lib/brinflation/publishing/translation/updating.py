"""The messages that the book and the library have today, and a catalogue rewritten for them."""

from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches
from pathlib import Path

import polib
from babel.messages.extract import extract_from_dir

from brinflation.catalogues import entries, fits
from brinflation.language import LANGUAGES
from brinflation.reuse import Store
from brinflation.runtime import BOOK, PACKAGE

from ..source.contents import pages
from ..source.myst import Page
from ..source_to_site.running import run_pages
from .edition import Edition, is_translated, source_files

_TITLE = "Brazilian Inflation in Five Executable Papers. Model-translated from the English."
_HEADER = {
    "Project-Id-Version": "brinflation",
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=utf-8",
    "Content-Transfer-Encoding": "8bit",
    "Last-Translator": "a language model",
}


def english_texts() -> dict[str, str]:
    """Each text that has a catalogue of its own, by the name of that catalogue."""
    paths = {name: BOOK / name for name in source_files(BOOK) if is_translated(name)}
    paths |= {f"questions/{p.name}": p for p in sorted(PACKAGE.glob("homework/questions/*.md"))}
    texts = {name: path.read_text(encoding="utf-8") for name, path in paths.items()}
    opening = (BOOK / "README.md").read_text(encoding="utf-8").partition("\n## ")[0]
    return texts | {"README.md": opening}


def said_in_the_library() -> Iterator[str]:
    """Each message that is given to ``say``."""
    return (str(found[2]) for found in extract_from_dir(PACKAGE, keywords={"say": None}))


def shown_by_the_pages(language: str) -> Iterator[tuple[str, str]]:
    """Each message that the pages' code asks for when it is run, after its scope."""
    folder = BOOK / "_build" / language
    Edition(language).write(BOOK, folder)
    read = {name: Page.read(folder / f"{name}.md") for name in pages(folder)}
    with Store(BOOK) as store:
        runs = run_pages({name: page for name, page in read.items() if page.cells}, store, False)
    return (asked for name in read if name in runs for asked in runs[name].messages)


def update(
    path: Path, messages: Iterable[str], language: str, accepts: Callable[[str, str], bool] = fits
) -> int:
    """Rewrite a catalogue for these messages, and count those that await a translator.

    A changed message gets the old translation. That is marked fuzzy, and so is not shown, as is
    any that the message no longer ``accepts``.
    """
    old, wanted = entries(path), dict.fromkeys(messages)
    gone = [message for message, entry in old.items() if entry.msgstr and message not in wanted]
    catalogue = polib.POFile(wrapwidth=100)
    catalogue.header, catalogue.metadata = _TITLE, _HEADER | {"Language": LANGUAGES[language]}
    for message in wanted:
        source, *_ = [message] if message in old else get_close_matches(message, gone, 1) or [""]
        was = old.get(source, polib.POEntry())
        entry = polib.POEntry(msgid=message, msgstr=was.msgstr, tcomment=was.tcomment)
        if was.msgstr and (was.fuzzy or source != message or not accepts(message, was.msgstr)):
            entry.fuzzy = True
            translated = (was.fuzzy and was.previous_msgid) or source
            entry.previous_msgid = translated if translated != message else None
        catalogue.append(entry)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(str(catalogue).encode())
    return sum(entry.fuzzy or not entry.msgstr.strip() for entry in catalogue)
