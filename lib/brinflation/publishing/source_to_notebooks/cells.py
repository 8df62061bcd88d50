"""A chapter as an ordinary notebook, whose text reads well without MyST."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from brinflation.language import say

from ..source.citations import reference_list
from ..source.exhibits import Numbering
from ..source.myst import Edit, Node, Page
from ..source.plain import Plain
from ..source.values import Values, fill
from .outputs import Outputs, Shown, portable

_FOLDED = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
# A viewer that knows MyST would put a second number on anything between dollar signs.
_EQUATION = "\\begin{{equation*}}\n{}\\end{{equation*}}"

_INSTALL = """\
import importlib.util
import subprocess
import sys
from pathlib import Path

if importlib.util.find_spec("brinflation") is None:
    sources = [*Path().glob("brinflation-*.whl"){published}]
    if not sources:
        raise RuntimeError(
            "{request} "
            "{where}"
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
    outputs: Outputs | None = None,
    additions: Iterable[Edit] = (),
) -> str:
    """The notebook's JSON, with any ``outputs``, and without the asserts that guard its claims.

    An empty cell follows each exercise. The references come next, and the solutions last.
    """
    numbering = Numbering(str(chapter or page.path.stem[0].upper()))
    shown = portable(page, outputs, numbering) if outputs else {}
    plain = Plain(page, "a notebook", _EQUATION, chapter, labels, bibliography, numbering.named)
    edits = [*plain.edits(fill(page, values)), *additions]
    solutions = [(node.start, end) for node, end in page.spans("solution")]
    unsolved = [*edits, *(Edit(*span) for span in solutions)]
    cells = list(_cells(page, unsolved, shown, 0, len(page.text)))
    if references := reference_list(page, bibliography):
        rest = say("The companion pages, the scorecard and the manual are on the book's site.")
        cells.append(new_markdown_cell("\n\n".join([say("## References"), references, rest])))
    if solutions:
        cells.append(new_markdown_cell(say("## Solutions")))
    for start, end in solutions:
        cells += _cells(page, edits, shown, start, end)
    return notebook_json(cells)


def _cells(
    page: Page, edits: list[Edit], shown: Mapping[Node, Shown], start: int, end: int
) -> Iterator[NotebookNode]:
    """The cells of a stretch of the page. Those of a solution inside it are left out."""
    inner = [(n.start, stop) for n, stop in page.spans("solution") if n.start != start]
    # Where each stretch of prose stops, where the next starts, and the cell between them.
    cuts: list[tuple[int, int, NotebookNode | None]] = [(end, end, None)]
    cuts += [(node.start, node.end, None) for node in page.nodes if node.kind == "break"]
    cuts += [(stop, stop, new_code_cell()) for node, stop in page.spans("exercise") if node.top]
    cuts += [(node.start, node.end, _code(node, shown.get(node))) for node in page.cells]
    for stop, resume, cell in sorted(cuts, key=lambda cut: cut[:2]):
        if start <= stop <= end and not any(first < stop < last for first, last in inner):
            if prose := page.edited(edits, start, stop).strip():
                yield new_markdown_cell(prose)
            yield from [cell] if cell else []
            start = resume


def _code(node: Node, shown: Shown | None) -> NotebookNode | None:
    """A cell that names its exhibits, since running it again takes the numbers off them."""
    if not node.content.strip() or "claims" in node.tags:
        return None
    source, outputs = node.content.strip("\n"), shown.outputs if shown else []
    numbers = ", ".join(shown.numbers if shown else [])
    if _FOLDED & {*node.tags}:
        return _folded(source, numbers or say("Supporting code"), outputs)
    return new_code_cell(f"# {numbers}\n{source}" if numbers else source, outputs=outputs)


def _folded(source: str, title: str, outputs: list[NotebookNode]) -> NotebookNode:
    """JupyterLab folds a cell by the first of these keys, and Colab by the second and a title."""
    metadata = {"jupyter": {"source_hidden": True}, "cellView": "form"}
    # A cell magic must be on the first line.
    titled = source if source.startswith("%%") else f"# @title {title}\n{source}"
    return new_code_cell(titled, metadata=metadata, outputs=outputs)


def notebook_json(cells: list[NotebookNode]) -> str:
    """A notebook of these cells, whose first code installs the library. It never varies."""
    repository, branch = map(os.environ.get, ("GITHUB_REPOSITORY", "GITHUB_REF_NAME"))
    # An archive needs no git, which few computers with Windows have.
    archive = f', "https://github.com/{repository}/archive/{branch or "main"}.zip"'
    request = say("Put the file brinflation-*.whl beside this notebook, and run this cell again.")
    where = say("The book's site offers it under the download button at the top of each chapter.")
    install = _INSTALL.format(published=archive if repository else "", request=request, where=where)
    titled = int(bool(cells) and cells[0].cell_type == "markdown")
    first = _folded(install, say("Install the book's library, if it is missing"), [])
    cells = [*cells[:titled], first, *cells[titled:]]
    for place, cell in enumerate(cells):
        cell.id = f"cell-{place}"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    return nbformat.writes(new_notebook(cells=cells, metadata=metadata)) + "\n"
