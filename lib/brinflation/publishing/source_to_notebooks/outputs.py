"""The site's outputs, as the pictures and plain tables that every notebook viewer shows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import unescape

from nbformat import NotebookNode
from nbformat.v4 import new_output

from brinflation.language import say

from ..source.exhibits import Numbering
from ..source.myst import Node, Page

# For each code cell of a page, its outputs in the site's run.
Outputs = Sequence[Sequence[NotebookNode]]


@dataclass(frozen=True)
class Shown:
    """A cell's ``outputs``, and the ``numbers`` of the figures and tables among them."""

    outputs: list[NotebookNode]
    numbers: list[str]


def portable(page: Page, outputs: Outputs, numbering: Numbering) -> dict[Node, Shown]:
    """What each cell shows, numbered in the order of the page."""
    shown = {}
    for cell, own in zip(page.cells, outputs, strict=True):
        if not {"remove-cell", "remove-output"} & {*cell.tags}:
            before = len(numbering.given)
            converted = [new for old in own for new in _converted(old, numbering)]
            shown[cell] = Shown(converted, numbering.given[before:])
    return shown


def _converted(output: NotebookNode, numbering: Numbering) -> Iterator[NotebookNode]:
    data = dict(output.get("data", {}))
    if not data:
        yield new_output(**output)
        return
    html = numbering.apply(data.get("text/html", ""))
    caption = re.search(r'<figure class="bi-figure".*?<figcaption>(.*?)</figcaption>', html, re.S)
    if caption and "image/png" in data:
        alt = unescape(re.findall(r'<svg role="img" aria-label="([^"]*)"', html)[0])
        picture = {"image/png": data["image/png"], "text/plain": alt}
        yield new_output("display_data", picture, metadata={"image/png": {"alt": alt}})
        still = say("This is the first setting. Run the notebook to get the controls.")
        remark = f" <i>{still}</i>" if "bi-explore" in html else ""
        data = {"text/html": f"<p>{caption[1]}{remark}</p>"}
    elif html:
        # GitHub drops the tags of a figure, and would run the caption into the table.
        data["text/html"] = re.sub(r"(</?)figcaption>", r"\1p>", html)
    yield new_output("display_data", data)
