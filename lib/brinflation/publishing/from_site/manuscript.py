"""The built pages joined into one document for print: title, contents, chapters and solutions."""

import posixpath
from collections.abc import Mapping
from html import escape
from pathlib import Path
from urllib.parse import unquote, urlsplit

import yaml
from bs4 import BeautifulSoup, Tag
from bs4.element import NavigableString

from brinflation.language import language_tag, say

from ..source.contents import pages
from .articles import read_article, template

# The library's manual is for the screen. Only its account of the data is printed.
_MANUAL, _DATA = "book/reference/", "book/reference/data"


class Manuscript:
    """A built book's pages. Each anchor is prefixed with its page, so that all can share a file."""

    def __init__(self, book: Path) -> None:
        self.config = yaml.safe_load((book / "_config.yml").read_text(encoding="utf-8"))
        names = [name for name in pages(book) if name == _DATA or not name.startswith(_MANUAL)]
        self.articles = {name: read_article(book / "_build" / "html", name) for name in names}
        found = [article.select_one(".bi-scorecard script") for article in self.articles.values()]
        self.scorecard = next((script.string for script in found if script), None)
        for name, article in self.articles.items():
            _unfold(article)
            _bind_punctuation(article)
            _relink(article, name, names)
        # The front page's heading is the book's title, which has a page of its own.
        for heading in self.articles[names[0]].select("h1")[:1]:
            heading.string = say("Introduction")
        self._gather_solutions()

    def html(self, page_numbers: Mapping[str, int]) -> str:
        """The document, whose contents give these pages for these anchors."""
        entries = [
            f'<a class="{heading.name}" href="#{heading["id"]}"><span>{escape(heading.get_text())}'
            f"</span><span>{page_numbers.get(str(heading['id']), '')}</span></a>"
            for heading in self.headings()
        ]
        return template("print.html").format(
            language=language_tag(),
            edition=say(
                "This is the printed edition. On the book's site, the figures that are framed here "
                "have controls, and the code of every figure can be shown."
            ),
            listing=say("Contents"),
            title=escape(self.config.get("title", "")),
            author=escape(self.config.get("author", "")),
            year=escape(str(self.config.get("copyright", ""))),
            style=template("print.css"),
            contents="".join(entries),
            body="".join(map(str, self.articles.values())),
        )

    def headings(self) -> list[Tag]:
        """The headings of the chapters and of their sections, each with an anchor."""
        # A paper's chapter has only two parts, so its sections are listed too.
        found = [
            heading
            for name, article in self.articles.items()
            for heading in article.select("h1, h2, h3" if "notebooks/" in name else "h1, h2")
        ]
        for place, heading in enumerate(found):
            heading["id"] = f"heading-{place}"
        return found

    def _gather_solutions(self) -> None:
        back = _tag("<article><h1>" + say("Solutions to the exercises") + "</h1></article>")
        for article in self.articles.values():
            if solutions := article.select(".solution"):
                chapter = say("Chapter {title!s}", title=article.select("h1")[0].get_text())
                back.append(_tag(f"<h2>{escape(chapter)}</h2>"))
                back.extend(solution.extract() for solution in solutions)
                note = say("The solutions are at the back of the book.")
                article.select(".exercise")[0].insert_before(_tag(f'<p class="lead">{note}</p>'))
        if back.select(".solution"):
            self.articles["solutions"] = back


def _unfold(article: Tag) -> None:
    """Drop the folded code, open the folded figures, and leave the scorecard's rows to the CSV."""
    for fold in article.select("details.hide"):
        for part in fold.select("summary, .cell_input"):
            part.decompose()
        fold.name = "div"
        fold["class"] = "gallery" if len(fold.select(".bi-figure")) > 1 else ""
        if not fold.select("*"):
            # Even an empty box would part a heading or a question from what follows it.
            fold.decompose()
    for claim in article.select(".bi-claims details"):
        claim["open"] = ""
    for rows in article.select(".bi-scorecard"):
        note = say(
            "The rows are in the file scorecard.csv, which is attached to this PDF and on the "
            "site's scorecard page."
        )
        rows.replace_with(_tag(f"<p>{note}</p>"))
    # A widget is left at its first setting, which its caption gives.
    for unused in article.select(".toctree-wrapper, script, .bi-explore :is(form, template)"):
        unused.decompose()


def _bind_punctuation(article: Tag) -> None:
    """Keep a stop or comma on the line of the formula before it."""
    for formula in article.select("span.math"):
        after = formula.next_sibling
        if isinstance(after, NavigableString) and after.startswith(tuple(".,:;)?")):
            formula.wrap(_tag('<span class="bound"></span>')).append(after[0])
            after.replace_with(after[1:])


def _relink(article: Tag, page: str, printed: list[str]) -> None:
    """Turn links between pages into links within the document, and drop those to other files."""
    for element in article.select("[id]"):
        element["id"] = _anchor(page, str(element["id"]))
    article["id"] = _anchor(page, "")
    folder = posixpath.dirname(page)
    for image in article.select("img[src]"):
        if not urlsplit(source := str(image["src"])).scheme:
            image["src"] = posixpath.normpath(posixpath.join(folder, source))
    for link in article.select("a[href]"):
        address = urlsplit(str(link["href"]))
        if address.scheme:
            continue
        path = posixpath.normpath(posixpath.join(folder, unquote(address.path)))
        target = path.removesuffix(".html") if address.path else page
        if target in printed:
            link["href"] = f"#{_anchor(target, address.fragment)}"
        else:
            link.unwrap()


def _anchor(page: str, name: str) -> str:
    return f"{page}--{name}".replace("/", "-")


def _tag(html: str) -> Tag:
    return BeautifulSoup(html, "html.parser").select("*")[0]
