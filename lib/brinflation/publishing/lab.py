"""JupyterLab's view of the book's sources. ``binder/jupyter_server_config.json`` selects it.

JupyterLab cannot read a bibliography, and would show each citation as its key. So a page opens with
its citations written out, as links whose titles keep the original, and is saved with them put back.
"""

import re
from pathlib import Path
from typing import Any

from jupytext import AsyncTextFileContentsManager

from .source.citations import citations, cite, read_bibliography
from .source.myst import Edit, Page

_WRITTEN_OUT = re.compile(r'\[[^\[\]]*\]\([^()\s]*references\.bib "(cite\S*) ([^"]+)"\)')


class Contents(AsyncTextFileContentsManager):
    """Jupytext's manager of files, with readable citations."""

    async def get(self, path: str, *arguments: Any, **options: Any) -> dict[str, Any]:
        model = await super().get(path, *arguments, **options)
        file = Path(self._get_os_path(path))
        books = [folder for folder in file.parents if (folder / "book/references.bib").is_file()]
        if books and (cells := _prose(model, path)):
            bibliography = read_bibliography(books[0])
            address = "../" * file.parents.index(books[0]) + "book/references.bib"
            for cell in cells:
                page, edits = Page(cell["source"]), []
                for node in citations(page):
                    words = cite(node.name, node.content, bibliography)
                    link = f'[{words}]({address} "{node.name} {node.content}")'
                    edits.append(Edit(node.start, node.end, link))
                cell["source"] = page.edited(edits)
        return model

    async def save(self, model: dict[str, Any], path: str = "") -> dict[str, Any]:
        for cell in _prose(model, path):
            cell["source"] = _WRITTEN_OUT.sub(r"{\1}`\2`", "".join(cell["source"]))
            # The values of the inline expressions belong to a run, and not in the source.
            cell["metadata"].pop("user_expressions", None)
        return await super().save(model, path)


def _prose(model: dict[str, Any], path: str) -> list[dict[str, Any]]:
    """The Markdown cells of a MyST page that is open as a notebook."""
    if not (path.endswith(".md") and model.get("type") == "notebook" and model.get("content")):
        return []
    return [cell for cell in model["content"]["cells"] if cell["cell_type"] == "markdown"]
