"""A chapter as an ordinary notebook, whose text reads well without MyST."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from ..source.citations import reference_list
from ..source.myst import Edit, Page
from ..source.plain import Plain
from ..source.values import Values, fill

_FOLDED = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
# A viewer that knows MyST would put a second number on anything between dollar signs.
_EQUATION = "\\begin{{equation*}}\n{}\\end{{equation*}}"
_ELSEWHERE = "The manual, the reference and the scorecard are pages of the book's site."

_INSTALL = """\
# This cell installs the book's library, if it is missing.
import importlib.util
import subprocess
import sys
from pathlib import Path

if importlib.util.find_spec("brinflation") is None:
    sources = [*Path().glob("brinflation-*.whl"){published}]
    if not sources:
        raise RuntimeError(
            "Put the file brinflation-*.whl beside this notebook, and run this cell again. "
            "It is in the folder ipynb of the book's site, and of every copy of the book."
        )
    pip = [sys.executable, "-m", "pip", "install", "--quiet"]
    subprocess.run([*pip, sources[0], "ipywidgets"], check=True)
    importlib.invalidate_caches()"""


def to_ipynb(
    page: Page,
    values: Values,
    chapter: int | None,
    labels: Mapping[str, str],
    bibliography: Mapping[str, Any],
) -> str:
    """The notebook's JSON, without outputs and without the asserts that guard the book's claims.

    An empty cell follows each exercise. The references come next, and the solutions last.
    """
    plain = Plain(page, "a notebook", _EQUATION, chapter, labels, bibliography)
    edits = plain.edits(fill(page, values))
    solutions = [(node.start, end) for node, end in page.spans("solution")]
    cells = list(_cells(page, [*edits, *(Edit(*span) for span in solutions)], 0, len(page.text)))
    if references := reference_list(page, bibliography):
        cells.append(new_markdown_cell(f"## References\n\n{references}\n\n{_ELSEWHERE}"))
    if solutions:
        cells.append(new_markdown_cell("## Solutions"))
    for start, end in solutions:
        cells += _cells(page, edits, start, end)
    return notebook_json(cells)


def _cells(page: Page, edits: list[Edit], start: int, end: int) -> Iterator[NotebookNode]:
    """The cells of a stretch of the page. Those of a solution inside it are left out."""
    inner = [(n.start, stop) for n, stop in page.spans("solution") if n.start != start]
    # Where each stretch of prose stops, where the next starts, and the cell between them.
    cuts: list[tuple[int, int, NotebookNode | None]] = [(end, end, None)]
    cuts += [(node.start, node.end, None) for node in page.nodes if node.kind == "break"]
    cuts += [(stop, stop, new_code_cell()) for node, stop in page.spans("exercise") if node.top]
    for node in page.cells:
        folded = {"jupyter": {"source_hidden": True}} if _FOLDED & {*node.tags} else {}
        shown = node.content.strip() and "claims" not in node.tags
        cell = new_code_cell(node.content.strip("\n"), metadata=folded) if shown else None
        cuts.append((node.start, node.end, cell))
    for stop, resume, cell in sorted(cuts, key=lambda cut: cut[:2]):
        if start <= stop <= end and not any(first < stop < last for first, last in inner):
            if prose := page.edited(edits, start, stop).strip():
                yield new_markdown_cell(prose)
            yield from [cell] if cell else []
            start = resume


def notebook_json(cells: list[NotebookNode]) -> str:
    """A notebook of these cells, whose first code installs the library. It never varies."""
    repository, branch = map(os.environ.get, ("GITHUB_REPOSITORY", "GITHUB_REF_NAME"))
    published = f', "git+https://github.com/{repository}@{branch or "main"}"' if repository else ""
    titled = int(bool(cells) and cells[0].cell_type == "markdown")
    cells = [*cells[:titled], new_code_cell(_INSTALL.format(published=published)), *cells[titled:]]
    for place, cell in enumerate(cells):
        cell.id = f"cell-{place}"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    return nbformat.writes(new_notebook(cells=cells, metadata=metadata)) + "\n"
