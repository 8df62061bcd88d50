"""Building the site from a copy of the book."""

import gc
import shutil
from contextlib import chdir
from pathlib import Path

from jupyter_book.sphinx import build_sphinx

from brinflation.errors import InputError
from brinflation.language import LANGUAGES, speaking

from .source.contents import language_of
from .source_to_site.theme import PDF
from .translation.edition import Edition
from .translation.twins import link_twins


def build(
    book: Path, only: str | None = None, english: Path | None = None, pdf: bool = False
) -> Path:
    """Build ``_build/html`` and return the page to open. Any warning fails the build.

    ``only`` names one page, such as ``notebooks/persistence.md``, to preview under
    ``_build/preview``. There, warnings do not fail it, since links to other pages must break.
    A translated book shares the stored results of the ``english`` one. With ``pdf``, the
    pages offer the printed book, which the caller is then to put in the site.
    """
    book = book.resolve()
    contents, output, page = book / "_toc.yml", book / "_build", "index"
    language = language_of(book)
    if only:
        if not (book / only).is_file():
            raise InputError(f"There is no page {only}. Give its path from the book's folder.")
        page = Path(only).with_suffix("").as_posix()
        output = output / "preview" / Path(only).stem
        output.mkdir(parents=True, exist_ok=True)
        contents = output / "_toc.yml"
        chapters = f"options:\n  numbered: 2\nchapters:\n- file: {page}\n"
        contents.write_text(f"format: jb-book\nroot: book/references\n{chapters}", encoding="utf-8")
    (output / "html" / PDF).unlink(missing_ok=True)
    # The pages are trees of many small objects, and the collector would keep going over them all.
    gc.set_threshold(100_000)
    with chdir(book), speaking(language):
        failed = build_sphinx(
            book,
            output / "html",
            noconfig=True,
            path_config=book / "_config.yml",
            confoverrides={
                "external_toc_path": contents.as_posix(),
                "brinflation_english": str(english or ""),
                "brinflation_pdf": pdf,
                "latex_individualpages": False,
            },
            warningiserror=not only,
            keep_going=True,
            quiet=True,
        )
    if failed:
        # Sphinx reports a page's warnings only when it reads the page, so make it read them again.
        shutil.rmtree(output / ".doctrees", ignore_errors=True)
        if isinstance(failed, KeyboardInterrupt):
            raise failed
        raise InputError("The build failed. Mend the warning or the cell named above.")
    for translated in LANGUAGES:
        link_twins(output / "html", translated)
    return output / "html" / f"{page}.html"


def build_translation(
    book: Path, language: str, only: str | None = None, pdf: bool = False
) -> Path:
    """Build an English book in another language, as ``_build/html/pt``.

    Its translated sources are in ``_build/pt``, and are built there like any other book.
    """
    book = book.resolve()
    sources, site = book / "_build" / language, book / "_build" / "html"
    (edition := Edition(language)).write(book, sources)
    for name, message in edition.untranslated:
        print(f"Note: {name} shows this in English: {message}")
    page = build(sources, only, book, pdf)
    if only:
        return page
    shutil.rmtree(site / language, ignore_errors=True)
    shutil.copytree(page.parent, site / language)
    link_twins(site, language)
    return site / language / page.name
