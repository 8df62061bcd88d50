"""The numbers of the chapters, and of the figures and tables that a page's cells show."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform

from ..source.companions import FOLDER
from ..source.contents import chapters
from ..source.exhibits import Numbering


def skip_numbers(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Sphinx has just counted the chapters from 1. Give them the numbers of the whole book."""
    moved = []
    for page, number in chapters(Path(app.srcdir)).items():
        sections = env.toc_secnumbers.get(page, {})
        if sections.get("", (number,))[0] == number:
            continue
        moved.append(page)
        for numbers in (sections, *env.toc_fignumbers.get(page, {}).values()):
            numbers.update({key: (number, *old[1:]) for key, old in numbers.items() if old})
        for link in (env.titles[page], *env.tocs[page].findall(nodes.reference)):
            if link.get("secnumber"):
                link["secnumber"] = [number, *link["secnumber"][1:]]
    return moved


class NumberExhibits(SphinxPostTransform):
    """Number the captions, and turn a ``ref`` to a figure's or table's name into its number."""

    # After MyST-NB has chosen each output's format, and before Sphinx resolves references.
    default_priority = 6

    def run(self, **_options: Any) -> None:
        if self.env.docname.startswith(FOLDER):
            return  # There the only numbers are the paper's.
        numbering = Numbering(self._prefix())
        for raw in list(self.document.findall(nodes.raw)):
            raw[:] = [nodes.Text(numbering.apply(raw.astext()))]
        for link in list(self.document.findall(addnodes.pending_xref)):
            if number := numbering.named.get(name := link["reftarget"]):
                link.replace_self(nodes.reference("", number, refid=name, internal=True))

    def _prefix(self) -> str:
        """The chapter's number, 0 on the front page, or else the initial of the page's name."""
        page = self.env.docname
        if chapter := self.env.toc_secnumbers.get(page, {}).get(""):
            return str(chapter[0])
        return "0" if page == self.config.root_doc else page.rpartition("/")[2][0].upper()
