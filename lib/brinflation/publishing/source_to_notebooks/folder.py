"""The folder ``ipynb``: every chapter as an ordinary notebook, with the library beside them."""

from collections.abc import Mapping
from pathlib import Path

from ..source.citations import read_bibliography
from ..source.companions import paper_numbers
from ..source.contents import chapters
from ..source.myst import Page
from ..source.plain import labels
from ..source.values import Values
from .cells import to_ipynb
from .outputs import Outputs
from .wheel import write_wheel

FOLDER = "ipynb"
_PAPER_NUMBER = '\n\n<p align="right"><small>{}</small></p>', "({number})"


def file_name(page: str, number: int | None) -> str:
    """The name of a chapter's notebook, such as ``2-core.ipynb``."""
    return f"{number}-" * bool(number) + f"{Path(page).name}.ipynb"


def notebooks(
    book: Path,
    pages: Mapping[str, Page],
    values: Mapping[str, Values],
    outputs: Mapping[str, Outputs] | None = None,
) -> dict[str, str]:
    """The JSON of each page, with its ``values`` in its prose, and any ``outputs``."""
    numbers, bibliography = chapters(book), read_bibliography(book)
    known: dict[str, str] = {}
    for name, page in pages.items():
        known |= labels(page, numbers.get(name))
    return {
        name: to_ipynb(
            page,
            values.get(name, {}),
            numbers.get(name),
            known,
            bibliography,
            (outputs or {}).get(name),
            paper_numbers(book, name, page, *_PAPER_NUMBER),
        )
        for name, page in pages.items()
    }


def write_folder(book: Path, converted: Mapping[str, str], parent: Path) -> None:
    """Put the chapters among these :func:`notebooks` in the folder ``ipynb`` of ``parent``."""
    folder = parent / FOLDER
    folder.mkdir(exist_ok=True)
    for page, number in chapters(book).items():
        if page in converted:
            (folder / file_name(page, number)).write_text(converted[page], encoding="utf-8")
    write_wheel(folder)
