"""Citations and references as plain Markdown, for notebooks, which know nothing of BibTeX."""

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from pybtex.backends.markdown import Backend
from pybtex.database import Entry, parse_file
from pybtex.style.formatting.plain import Style
from pybtex.style.template import field, names, optional, sentence, words

from brinflation.language import say

from .myst import Node, Page


def citations(page: Page) -> list[Node]:
    return [node for node in page.nodes if node.kind == "role" and node.name.startswith("cite")]


def read_bibliography(book: Path) -> Mapping[str, Entry]:
    """The entries of a book's ``references.bib``, by key."""
    return parse_file(book / "book" / "references.bib", encoding="utf-8").entries


def cite(role: str, keys: str, bibliography: Mapping[str, Entry]) -> str:
    """A citation in the sentence, for the role ``cite:t``, or else in parentheses."""
    entries = [bibliography.get(key.strip()) for key in keys.split(",")]
    undated = say("n.d.")
    works = [(_authors(entry), entry.fields.get("year", undated)) for entry in entries if entry]
    if len(works) < len(entries):
        return keys
    if role == "cite:t":
        return ", ".join(f"{authors} ({year})" for authors, year in works)
    return f"({'; '.join(f'{authors}, {year}' for authors, year in works)})"


def reference_list(page: Page, bibliography: Mapping[str, Entry]) -> str:
    """The works that a page cites, as a list in the style of the book's own."""
    keys = {key.strip() for node in citations(page) for key in node.content.split(",")}
    entries = [bibliography[key] for key in sorted(keys) if key in bibliography]
    lines = [entry.text.render(Backend()) for entry in _style().format_entries(entries)]
    # The renderer escapes every stop and bracket, which only clutters the cell.
    return "\n".join("- " + re.sub(r"\\([-.()])", r"\1", line) for line in lines)


class ListStyle(Style):
    """The plain style of references, with its few words in the present language."""

    def format_names(self, role: str, as_sentence: bool = True) -> Any:
        listed = names(role, sep=", ", sep2=say(" and "), last_sep=say(", and "))
        return sentence[listed] if as_sentence else listed

    def format_edition(self, _entry: Entry) -> Any:
        return optional[words[field("edition"), say("edition")]]


# pybtex searches all the installed packages for each plugin that is not named by its class.
_style = cache(ListStyle)


def _authors(entry: Entry) -> str:
    people = entry.persons.get("author") or entry.persons.get("editor", [])
    last = [" ".join(map(str, p.rich_prelast_names + p.rich_last_names)) for p in people]
    return f"{last[0]} et al." if len(last) > 2 else say(" and ").join(last)
