"""A reveal.js deck for each file in ``book/slides``, with its exhibits taken from the built pages.

``book/reference/contributing.md`` describes a deck's source.
"""

import shutil
from collections.abc import Mapping
from copy import copy
from functools import cache, partial
from html import escape
from importlib.resources import files
from itertools import pairwise
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from markdown_it import MarkdownIt
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from sphinx.errors import SphinxError

from brinflation.language import language_tag, say, translate

from ..source.citations import read_bibliography
from ..source.myst import Edit, Page
from ..source.plain import Plain
from ..source.values import Values, expressions, fill
from .articles import read_article, template

_REVEAL = ("dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js", "LICENSE")
_SCRIPTS = """<script src="reveal/reveal.js"></script><script src="reveal/notes.js"></script>
<script src="../_static/explore.js"></script><script src="../_static/slides.js"></script>
<script defer src="../_static/mathjax/tex-chtml.js"></script>"""
_NOTES = "Notes:"


class SlideError(SphinxError):
    category = "Slides failed"


def write_slides(book: Path, site: Path, values: Mapping[str, Values]) -> None:
    """Write ``slides/`` in a built site. ``values`` has the inline values of each page."""
    folder = site / "slides"
    shutil.rmtree(folder, ignore_errors=True)
    sources = sorted((book / "book" / "slides").glob("*.md"))
    if not sources:
        return
    (folder / "reveal").mkdir(parents=True)
    for name in _REVEAL:
        original = files("sphinx_revealjs") / "_static" / "revealjs" / name
        (folder / "reveal" / Path(name).name).write_bytes(original.read_bytes())

    pages, bibliography, links = _Pages(site, values), read_bibliography(book), []
    frame = partial(template("deck.html").format, language=language_tag())
    for source in sources:
        try:
            slides = _deck(Page.read(source), pages, bibliography)
        except LookupError as error:
            raise SlideError(f"{source.name}: {error.args[0]}") from None
        title = escape(slides[0].select("h1, h2")[0].get_text())
        deck = f'<div class="reveal"><div class="slides">{"".join(map(str, slides))}</div></div>'
        page = frame(title=title, scripts=_SCRIPTS, body=deck)
        (folder / f"{source.stem}.html").write_text(page, encoding="utf-8")
        links.append(f'<li><a href="{source.stem}.html">{title}</a></li>')
    title = say("Slides")
    back = '<p><a href="../index.html">' + say("Back to the book") + "</a></p>"
    listing = f"<main><h1>{title}</h1><ol>{''.join(links)}</ol>{_keys()}{back}</main>"
    (folder / "index.html").write_text(frame(title=title, scripts="", body=listing), "utf-8")


def _keys() -> str:
    keys = say("Space: next · S: speaker notes · F: full screen · Esc: overview")
    return f'<p class="keys">{keys}</p>'


class _Pages:
    """The built pages, by the last part of their names."""

    def __init__(self, site: Path, values: Mapping[str, Values]) -> None:
        self.names = {Path(name).name: name for name in values}
        self.values = values
        self.exhibits = cache(lambda page: _by_name(read_article(site, self._name(page))))

    def exhibit(self, page: str, name: str) -> Tag:
        """A figure or table by its name, an equation by its label, or a widget by its function."""
        if (found := self.exhibits(page).get(name)) is None:
            raise LookupError(f"the page {page} has no figure, table, equation or widget {name}.")
        return copy(found)

    def value(self, page: str, expression: str) -> str:
        found = set(self.values[self._name(page)].get(expression, []))
        if len(found) != 1:
            raise LookupError(
                f"the page {page} does not show one value for `{expression}`. "
                "A slide can use only an expression that stands in its chapter's text."
            )
        return found.pop()

    def _name(self, page: str) -> str:
        if page not in self.names:
            raise LookupError(f"there is no executed page {page}. Name a deck as in 2-core.md.")
        return self.names[page]


def _by_name(article: Tag) -> dict[str, Tag]:
    named = {}
    for tag in article.find_all(["figure", "div", "ol"]):
        if "bi-claims" in tag.get_attribute_list("class"):
            named["claims"] = tag
        elif name := tag.get("id") or tag.get("data-name"):
            named[str(name).removeprefix("equation-")] = tag
    return named


def _deck(deck: Page, pages: _Pages, bibliography: Mapping[str, Any]) -> list[Tag]:
    chapter, roles = deck.path.stem.split("-", 1)[-1], expressions(deck)
    values = {node.content: [pages.value(chapter, node.content)] * len(roles) for node in roles}
    # An image with a # stands for an exhibit, and is left as it is for now.
    exhibits = [node for node in deck.nodes if node.kind == "image" and "#" in node.name]
    made = fill(deck, values) + [Edit(node.start, node.end, node.name) for node in exhibits]
    edits = Plain(deck, "a slide", "$$\n{}$$", bibliography=bibliography).edits(made)
    blocks = [node for node in deck.nodes if node.top]
    titles = [node for node in blocks if node.kind == "heading" and node.name in ("h1", "h2")]
    if not titles:
        raise LookupError("it has no slide. Start each with a heading, as in ## A title.")
    notes = [node.start for node in blocks if deck.text.startswith(_NOTES, node.start)]
    slides = []
    for title, end in zip(titles, [*(t.start for t in titles[1:]), len(deck.text)], strict=True):
        spoken = next((start for start in notes if title.start < start < end), end)
        cuts = pairwise([title.start, title.end, spoken, end])
        heading, body, said = (deck.edited(edits, *cut) for cut in cuts)
        slides.append(_slide(heading, body, said.removeprefix(_NOTES), chapter, pages))
    slides[0].append(BeautifulSoup(_keys(), "html.parser"))
    return slides


def _slide(heading: str, body: str, notes: str, chapter: str, pages: _Pages) -> Tag:
    """A heading over one exhibit and its words, with the speaker's notes."""
    markdown = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin, renderer=_tex)
    markdown.use(amsmath_plugin, renderer=escape)
    soup = BeautifulSoup(
        f'<section>{markdown.render(heading)}<div class="body"><div class="words">'
        f'{markdown.render(body)}</div></div><aside class="notes">{markdown.render(notes.strip())}'
        "</aside></section>",
        "html.parser",
    )
    slide, words = soup.select("section")[0], soup.select(".words")[0]
    if heading.startswith("## " + say("Vote")):
        slide["class"] = "vote"
    for answer in words.select("blockquote"):
        answer["class"] = "fragment"
    for place in words.select("p:has(> img[src*='#'])"):
        image = place.select("img")[0]
        page, _, name = str(image["src"]).partition("#")
        exhibit = pages.exhibit(page or chapter, name)
        if "|" in str(image["alt"]):
            exhibit = _marked(exhibit, str(image["alt"]), pages.names[page or chapter])
        if "math" in exhibit.get_attribute_list("class"):
            place.replace_with(exhibit)
        else:
            place.decompose()
            words.insert_before(exhibit)
    for picture in slide.select(".body > figure > svg"):
        *_, width, height = map(float, str(picture["viewbox"]).split())
        if height > 0.8 * width:
            slide["class"] = "tall"
    return slide


def _marked(table: Tag, places: str, page: str) -> Tag:
    """A table with some cells marked. Each place is "row | column", and semicolons part them."""
    # The rows of a page's table have not been parsed yet.
    table = BeautifulSoup(str(table), "html.parser").select("figure")[0]
    headings = [cell.get_text(" ") for cell in table.select("thead tr > *")]
    rows = {row.select("*")[0].get_text(): row.select("th, td") for row in table.select("tbody tr")}
    for place in places.split(";"):
        row, _, column = (words.strip() for words in place.partition("|"))
        if row not in rows or column not in headings:
            row, column = translate(row, page), translate(column, page)
        if row not in rows or column not in headings:
            raise LookupError(
                f"the table {table['id']} has no cell '{place.strip()}'. Its rows are "
                f"{list(rows)}, and its columns {headings[1:]}."
            )
        cell = rows[row][headings.index(column)]
        cell.contents[0].wrap(Tag(name="mark"))
    return table


def _tex(content: str, options: dict[str, bool]) -> str:
    return rf"\[{escape(content)}\]" if options["display_mode"] else rf"\({escape(content)}\)"
