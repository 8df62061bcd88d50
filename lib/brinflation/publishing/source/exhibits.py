"""Numbers for the figures and tables in a page's outputs, the same on the site and in a notebook.

Ours always have two parts, as in "Table 1.2", so that none can be taken for a paper's "Table 2".
"""

import re
from dataclasses import dataclass, field

from brinflation.language import say

# A paper's own table has the class bi-printed in place of bi-table's, and keeps the paper's number.
_OURS = re.compile(
    r'<figure class="bi-(figure|table)(?![^"]*bi-printed)[^"]*"(?: id="([^"]+)")?>.*?<figcaption>',
    re.DOTALL,
)


@dataclass
class Numbering:
    """The numbers ``given`` so far on a page, and those of the exhibits that are ``named``."""

    prefix: str
    given: list[str] = field(default_factory=list)
    named: dict[str, str] = field(default_factory=dict)

    def apply(self, html: str) -> str:
        """The page's next output, with a number at the start of each caption."""
        return _OURS.sub(self._number, html)

    def _number(self, found: re.Match[str]) -> str:
        kind, name = say("Figure") if found[1] == "figure" else say("Table"), found[2]
        place = 1 + sum(number.startswith(kind) for number in self.given)
        self.given.append(number := f"{kind} {self.prefix}.{place}")
        self.named[name] = number
        return f'{found[0]}<b class="bi-number">{number}.</b> '
