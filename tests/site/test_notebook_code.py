import subprocess
import sys

import nbformat
import pytest

from brinflation.publishing.source.myst import Page
from brinflation.publishing.source.values import expressions
from brinflation.runtime import BOOK

PATHS = sorted([*(BOOK / "notebooks").glob("*.md"), *(BOOK / "book").rglob("*.md")])
PAGES = [page for page in map(Page.read, PATHS) if page.cells]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.path.stem)
def test_ruff_passes_the_code_in_the_page(page):
    # Inline expressions use names too, so they join the code.
    inline = [f"print({node.content})  # noqa: E501" for node in expressions(page)]
    sources = [*(cell.content for cell in page.cells), "\n".join(inline)]
    # A solution follows the homework's first cell, which makes these names.
    given = ["--config", "builtins=['bi', 'data', 'np', 'pd', 'plt']"]
    ignored = ["--ignore", "RUF100", *given * (page.path.parent.name == "solutions")]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    ruff = [sys.executable, "-m", "ruff", "check", *ignored, "--stdin-filename", "page.ipynb"]
    done = subprocess.run(
        ruff, input=nbformat.writes(notebook), capture_output=True, encoding="utf-8", cwd=BOOK
    )
    assert done.returncode == 0, done.stdout
