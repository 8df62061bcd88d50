"""The messages that the book and the library have today, and a catalogue rewritten for them."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from itertools import takewhile
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from brinflation.language import LANGUAGES
from brinflation.reuse import Store
from brinflation.runtime import BOOK, PACKAGE

from ..source.contents import pages
from ..source.myst import Page
from ..source_to_site.running import run_pages
from .edition import Edition, is_translated, source_files

_HEADER = "# Brazilian Inflation in Five Executable Papers. Model-translated from the English.\n#"


def english_texts() -> dict[str, str]:
    """Each text that has a catalogue of its own, by the name of that catalogue."""
    paths = {name: BOOK / name for name in source_files(BOOK) if is_translated(name)}
    paths |= {f"questions/{p.name}": p for p in sorted(PACKAGE.glob("homework/questions/*.md"))}
    texts = {name: path.read_text(encoding="utf-8") for name, path in paths.items()}
    opening = (BOOK / "README.md").read_text(encoding="utf-8").partition("\n## ")[0]
    return texts | {"README.md": opening}


def said_in_the_library() -> Iterator[tuple[str, str]]:
    """Each message that is given to ``say``, and its file."""
    for file, _, message, *_ in extract_from_dir(PACKAGE, keywords={"say": None}):
        yield str(message), Path(file).as_posix()


def shown_by_the_pages(language: str) -> Iterator[tuple[str, str]]:
    """Each message that a page's code asks for when it is run, and that page."""
    folder = BOOK / "_build" / language
    Edition(language).write(BOOK, folder)
    read = {name: Page.read(folder / f"{name}.md") for name in pages(folder)}
    with Store(BOOK) as store:
        runs = run_pages({name: page for name, page in read.items() if page.cells}, store, False)
    for name in filter(runs.__contains__, read):
        yield from ((message, f"{name}.md") for message in runs[name].messages)


def update(path: Path, messages: Iterable[tuple[str, str]], language: str) -> int:
    """Rewrite a catalogue for these messages, and count those that await a translator.

    A changed message gets the old translation, marked fuzzy so that it is not shown.
    """
    template = Catalog()
    for message, place in messages:
        template.add(message, locations=[(place, 0)])
    catalogue = Catalog(
        LANGUAGES[language],
        header_comment=_HEADER,
        project="brinflation",
        version="1",
        msgid_bugs_address="none",
        revision_date=datetime.now(UTC),
        last_translator="a language model",
        language_team="none",
        fuzzy=False,
    )
    if path.is_file():
        with path.open("rb") as file:
            catalogue = read_po(file)
    catalogue.update(template, update_creation_date=False)
    entries = [entry for entry in catalogue if entry.id]
    for entry in entries:
        # Babel takes "5% of" for a format, which other tools would then check.
        entry.flags &= {"fuzzy"}
        if not entry.fuzzy:
            # Babel reads the earlier English back as the last of the translator's own comments.
            own = takewhile(lambda line: not line.startswith("| msgid"), entry.user_comments)
            entry.user_comments = list(own)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        write_po(file, catalogue, 100, ignore_obsolete=True, include_previous=True)
    return sum(entry.fuzzy or not entry.string for entry in entries)
