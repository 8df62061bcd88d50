"""Citations and the list of references, with the reader's word between two authors."""

from dataclasses import dataclass, field

import pybtex.plugin
import sphinxcontrib.bibtex.plugin
from sphinxcontrib.bibtex.style.referencing import PersonStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle

from brinflation.language import say

from ..source.citations import ListStyle


@dataclass
class _AuthorYear(AuthorYearReferenceStyle):
    person: PersonStyle = field(default_factory=lambda: PersonStyle(sep2=say(" and ")))


def register_styles() -> None:
    """They take the places of the two styles that the book names, which differ only in words."""
    pybtex.plugin.register_plugin("pybtex.style.formatting", "plain", ListStyle, force=True)
    group = "sphinxcontrib.bibtex.style.referencing"
    sphinxcontrib.bibtex.plugin.register_plugin(group, "author_year", _AuthorYear, force=True)
