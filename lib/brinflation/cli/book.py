"""The commands that copy and build the book, and set its homework."""

import shutil
import subprocess
import sys
from argparse import Namespace
from contextlib import suppress

from brinflation.errors import InputError
from brinflation.reuse import Store


def copy(arguments: Namespace) -> int:
    from brinflation.publishing.copying import copy_book

    copy_book(
        arguments.folder,
        solutions=not arguments.no_solutions,
        chapters=arguments.chapters,
        language=arguments.language,
    )
    print(f"Wrote the book to {arguments.folder}. Its README.md says where to start.")
    return 0


def homework(arguments: Namespace) -> int:
    from brinflation.homework.roster import read_class
    from brinflation.homework.writing import ASSIGNMENTS, write_homework

    names, folder = read_class(arguments.students, arguments.column), arguments.folder
    print("Check that these are your students:")
    for number, name in enumerate(names, 1):
        print(f"{number:4}  {name}")
    chapters = arguments.chapter or list(ASSIGNMENTS)
    write_homework(names, folder, arguments.seed, chapters, arguments.language)
    print(f"Give each student their own folder in {folder / 'students'}. There are {len(names)}.")
    print(f"Keep {folder / 'key.csv'}, {folder / 'solutions'} and the seed to yourself.")
    return 0


def build(arguments: Namespace) -> int:
    # JupyterLab brings this, and jsonschema would spend a second on loading it, to no purpose here.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    try:
        from brinflation.publishing.build import build, build_translation
        from brinflation.publishing.source.contents import language_of

        if arguments.pdf:
            from brinflation.publishing.from_site.pdf import print_book
    except ModuleNotFoundError as error:
        extra = "pdf" if arguments.pdf else "book"
        raise InputError(f"{error.name} is missing. Reinstall with the [{extra}] extra.") from None
    book, wanted = arguments.folder.resolve(), arguments.language
    if (own := language_of(book)) != "en" and wanted not in (None, own):
        raise InputError(
            f"{book} is a translation, and has only its own language. Leave out --language."
        )
    if arguments.fresh and (results := Store(book).folder).exists():
        shutil.rmtree(results)
    if wanted in (None, own, "all"):
        sources, page = book, build(book, arguments.only, pdf=arguments.pdf)
    else:
        sources = book / "_build" / wanted
        page = build_translation(book, wanted, arguments.only, arguments.pdf)
    if arguments.pdf:
        site, page = book / "_build" / "html", print_book(sources)
        if sources != book:
            site, page = site / wanted, page.replace(book / "_build" / f"book-{wanted}.pdf")
        shutil.copyfile(page, site / "book.pdf")
    print(f"Open {page.as_uri()}", flush=True)
    if wanted != "all":
        return 0
    # Sphinx and its extensions keep their first language for as long as a process lasts.
    extent = ["--only", arguments.only] if arguments.only else ["--pdf"] * arguments.pdf
    command = [sys.executable, "-m", "brinflation", "build", book, "--language", "pt", *extent]
    child = subprocess.Popen(command)
    try:
        return child.wait()
    finally:
        # After Ctrl-C it needs a moment to keep its work and end its kernels.
        with suppress(subprocess.TimeoutExpired):
            child.wait(4)
        child.kill()
