"""Numbers for the figures and tables that a page's cells show, and for references to them.

Ours always have two parts, as in "Table 1.2", so that none can be taken for a paper's "Table 2".
"""

import re
from collections import Counter
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform

# A paper's own table has the class bi-printed in place of bi-table's, and keeps the paper's number.
_OURS = re.compile(
    r'<figure class="bi-(figure|table)(?![^"]*bi-printed)[^"]*"(?: id="([^"]+)")?>.*?<figcaption>',
    re.DOTALL,
)


class NumberExhibits(SphinxPostTransform):
    """Number the captions, and turn a ``ref`` to a figure's or table's name into its number."""

    # After MyST-NB has chosen each output's format, and before Sphinx resolves references.
    default_priority = 6

    def run(self, **_options: Any) -> None:
        counts: Counter[str] = Counter()
        named: dict[str, str] = {}

        def number(found: re.Match[str]) -> str:
            kind, name = found.groups()
            counts[kind] += 1
            named[name] = f"{kind.title()} {self._prefix()}.{counts[kind]}"
            return f'{found[0]}<b class="bi-number">{named[name]}.</b> '

        for raw in list(self.document.findall(nodes.raw)):
            raw[:] = [nodes.Text(_OURS.sub(number, raw.astext()))]
        for link in list(self.document.findall(addnodes.pending_xref)):
            if (name := link["reftarget"]) in named:
                link.replace_self(nodes.reference("", named[name], refid=name, internal=True))

    def _prefix(self) -> str:
        """The chapter's number, 0 on the front page, or else the initial of the page's name."""
        page = self.env.docname
        if chapter := self.env.toc_secnumbers.get(page, {}).get(""):
            return str(chapter[0])
        return "0" if page == self.config.root_doc else page.rpartition("/")[2][0].upper()
