"""A working copy of the book, for a reader to open, edit and build."""

import json
import shutil
from collections.abc import Collection
from pathlib import Path

from brinflation.errors import InputError
from brinflation.language import say, speaking, translate
from brinflation.runtime import BOOK, DATA

from .cutting import cut, unwanted
from .folders import filling
from .source import contents
from .source.myst import Edit, Page
from .source_to_notebooks.folder import FOLDER, notebooks, write_folder
from .translation.edition import Edition

_FOR_CONTRIBUTORS = ("book/reference/contributing", "book/reference/performance")
_BLANK_CELL = "\n\n```{code-cell} ipython3\n:tags: [remove-cell]\n```"


def copy_book(
    folder: Path,
    *,
    solutions: bool = True,
    chapters: Collection[str] | None = None,
    language: str = "en",
) -> None:
    """Write the book's sources, and its chapters as notebooks, into a new or empty folder.

    Without ``solutions`` it is the students' edition, which also lacks the lecturers' guide, the
    slides and the contributors' pages. ``chapters`` has the short names of those to keep, such as
    ``"core"``.
    """
    if not (BOOK / "_toc.yml").is_file():
        raise InputError(
            "This library came with a set of notebooks, and lacks the book's sources. "
            "Install it from the project's repository to make copies."
        )
    left_out = [] if chapters is None else unwanted(BOOK, chapters)
    with speaking(language), filling(folder):
        Edition(language).write(BOOK, folder)
        if not solutions:
            left_out += ["book/teaching", *_FOR_CONTRIBUTORS]
            for lecturers in ("slides", "solutions"):
                shutil.rmtree(folder / "book" / lecturers)
            for path in folder.rglob("*.md"):
                path.write_text(for_students(Page.read(path)), encoding="utf-8")
        if left_out:
            cut(folder, left_out)
        stored = json.loads((DATA / "inline_values.json").read_text(encoding="utf-8"))
        values = {
            name: {code: [translate(value, name) for value in shown] for code, shown in own.items()}
            for name, own in stored.items()
        }
        pages = {name: Page.read(folder / f"{name}.md") for name in contents.chapters(folder)}
        write_folder(folder, notebooks(folder, pages, values), folder)
        (folder / "README.md").write_text(_readme(folder, solutions), encoding="utf-8")


def _readme(folder: Path, solutions: bool) -> str:
    *chapters, wheel = (f"{FOLDER}/{path.name}" for path in sorted((folder / FOLDER).iterdir()))
    paragraphs = [
        "# " + say("Brazilian Inflation in Five Executable Papers"),
        say("**To read and run the chapters, you need only the folder `ipynb`.** Open these:"),
        "\n".join(f"- [{name}]({name})" for name in chapters),
        say(
            "Use JupyterLab, VS Code or any other notebook editor, with Python 3.11 or later, and "
            "run all the cells: the figures appear as they run. The first cell installs the book's "
            "library from the `.whl` file, so keep that file beside the notebooks. In Colab, "
            "upload it with them."
        ),
        say("An empty cell follows each exercise. The solutions come last.")
        if solutions
        else say("An empty cell follows each exercise. This edition has no solutions."),
        say(
            "The numbers in a notebook's text are those of the book, and do not change when you "
            "edit its code."
        ),
        say(
            "To read the notebooks with their figures and tables already there, download them from "
            "the book's site, or build it: they are then in `_build/html/ipynb`."
        ),
        say(
            "Everything else here is the book's source, in MyST Markdown, which you need not open. "
            "To build it into a site, in `_build/html`:"
        ),
        f'```sh\npip install "{wheel}[book]"\nbrinflation build\n```',
        *[say("That also makes the slides. Open `_build/html/slides/index.html`.")] * solutions,
        say("`LICENSE` has the terms of the code, the text and the data."),
    ]
    return "\n\n".join(paragraphs) + "\n"


def for_students(page: Page) -> str:
    """A page with an empty cell under each exercise, and no solution."""
    for node in page.nodes:
        if node.is_directive("eval-rst") and ".. solution" in node.content:
            raise InputError(
                f"{page.where(node)}: a solution in reStructuredText cannot be taken out. "
                "Write it as a {solution} directive."
            )
    edits = [Edit(node.start, end) for node, end in page.spans("solution")]
    if page.cells:
        edits += [Edit(end, end, _BLANK_CELL) for node, end in page.spans("exercise") if node.top]
    return page.edited(edits)
