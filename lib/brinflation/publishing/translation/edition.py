"""The book's sources in a language: the same files, with a translation for each passage."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from brinflation.catalogues import read_catalogue
from brinflation.errors import InputError
from brinflation.language import LANGUAGES, UNTRANSLATED, say, speaking, state
from brinflation.runtime import BOOK

from ..folders import files_in
from ..source.myst import Edit, Page
from .passages import Passage, decimal_commas, passages, remarks, settings

PARTS = ("_config.yml", "_toc.yml", "CITATION.cff", "LICENSE", "book", "notebooks")
CATALOGUES = BOOK / "locale"
# The programmer's part of the manual is not translated.
_IN_ENGLISH = re.compile(r"book/reference/(api|command-line|contributing|performance)\b")
_TEXTS = (".md", ".yml", ".bib")
SETTING_THE_LANGUAGE = 'from brinflation.language import use_language\n\nuse_language("{}")'


def setting_for_our_code() -> str:
    """What sets the present language where the code is the book's, and not a student's."""
    setting = SETTING_THE_LANGUAGE.format(state.language).replace("import ", "import print, ")
    remark = say("This print writes numbers with the decimal comma.")
    return f"# {remark}\n{setting}"


def source_files(book: Path) -> Iterator[str]:
    """The files that make the book, by their paths from its folder."""
    return (name for part in PARTS for name in files_in(book, part))


def is_translated(name: str) -> bool:
    return name.endswith(_TEXTS) and not _IN_ENGLISH.match(name)


def passages_of(name: str, text: str) -> list[Passage]:
    if name.endswith(".bib"):
        return remarks(text)
    return settings(text) if name.endswith(".yml") else passages(Page(text))


@dataclass
class Edition:
    """A translator into a ``language``, which lists what it left in English as ``untranslated``."""

    language: str
    untranslated: list[tuple[str, str]] = field(default_factory=list)

    def catalogue(self, name: str) -> Path:
        return CATALOGUES / self.language / f"{name.removesuffix('.md')}.po"

    def text(self, name: str, english: str) -> str:
        """A file's text, from the catalogue of that name."""
        if self.language == "en":
            return english
        if not (CATALOGUES / self.language).is_dir():
            raise InputError(
                "This library came with a set of notebooks, and lacks the translations of the "
                "book's text. Install it from the project's repository to get them."
            )
        known, edits = read_catalogue(self.catalogue(name)), []
        for passage in passages_of(name, english):
            words = known.get(passage.message, "")
            if not passage.accepts(words):
                self.untranslated.append((name, passage.message))
                words = passage.message + UNTRANSLATED
            edits.append(Edit(passage.start, passage.end, passage.written(words)))
        page = Page(Page(english).edited(edits))
        with speaking(self.language):
            return page.edited(decimal_commas(page)) if name.endswith(".md") else page.text

    def write(self, book: Path, folder: Path) -> None:
        """Put the book's sources in a folder. A file that is there already keeps its date."""
        files = {name: self._file(book / name, name) for name in source_files(book)}
        for name in set(source_files(folder)) - set(files):
            (folder / name).unlink()
        for name, content in files.items():
            if not (path := folder / name).is_file() or path.read_bytes() != content:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)

    def _file(self, path: Path, name: str) -> bytes:
        if self.language == "en" or path.suffix not in _TEXTS:
            return path.read_bytes()
        text = path.read_text(encoding="utf-8")
        text = self.text(name, text) if is_translated(name) else text
        if path.suffix != ".md":
            locale = LANGUAGES[self.language]
            return re.sub(r"(?m)^( +language:) en$", rf"\1 {locale}", text).encode()
        with speaking(self.language):
            return (page := Page(text)).edited(self._additions(page, name)).encode()

    def _additions(self, page: Page, name: str) -> Iterator[Edit]:
        """What only a translated book has: its notices, and the cell that sets its language."""

        def after(kind: str, notice: str) -> Iterator[Edit]:
            for node in [node for node in page.nodes if node.kind == kind][:1]:
                yield Edit(node.end, node.end, f"\n\n```{{note}}\n{notice}\n```")

        if not is_translated(name):
            yield from after("heading", say("This page of the manual is only in English."))
        elif page.cells and not name.startswith("book/solutions/"):
            start, code = page.cells[0].start, setting_for_our_code()
            cell = f"```{{code-cell}} ipython3\n:tags: [remove-cell]\n\n{code}\n```\n\n"
            yield Edit(start, start, cell)
        if name == "book/index.md":
            notice = say(
                "This edition is model-translated from the English, and has not been checked by a "
                "native speaker. Its code, equations and numbers are those of the English edition."
            )
            yield from after("paragraph", notice)
