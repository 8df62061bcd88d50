"""Words with accents, which the search must find without them, and the glossary must sort."""

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish
from sphinx.search.pt import SearchPortuguese

from brinflation.data.reader.dates import fold


def index_without_accents(app: Sphinx) -> None:
    """Index each word both as it is written and as a hurried reader types it."""
    for language in (SearchEnglish, SearchPortuguese):

        class Lenient(language):  # type: ignore[valid-type, misc]
            def split(self, input: str) -> list[str]:
                words = super().split(input)
                return words + [fold(word) for word in words if not word.isascii()]

        app.add_search_language(Lenient)


def arrange_glossary(app: Sphinx, page: nodes.document) -> None:
    """Sort the terms in the edition's own language, and give each an anchor."""
    is_glossary = app.env.docname == "book/glossary"
    for terms in list(page.findall(nodes.definition_list)) if is_glossary else []:
        terms[:] = sorted(terms, key=lambda entry: fold(entry.astext()))
        for term in terms.findall(nodes.term):
            term["ids"].append(nodes.make_id(f"term {term.astext().partition('(')[0]}"))
        terms.replace_self(addnodes.glossary("", terms.deepcopy(), sorted=False))
