"""The content of a built page, without the site around it."""

import re
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from bs4.element import PreformattedString

_BULKY = re.compile(r"<(svg|pre|tbody(?=><tr))\b([^>]*>)(.*?)</\1>", re.S)


def template(name: str) -> str:
    """The text of a page, a style sheet or a script in this folder."""
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def read_article(site: Path, page: str) -> Tag:
    """A page's article, less the marks that link to its own headings."""
    html = (site / f"{page}.html").read_text(encoding="utf-8")
    article = html[html.index('<article class="bd-article"') : html.rindex("</article>")]
    # The insides of drawings, of code and of our tables are most of a page, and need no parsing.
    soup = BeautifulSoup(_BULKY.sub(r"<\1 emptied \2</\1>", article), "html.parser")
    for tag, found in zip(soup.find_all(emptied=True), _BULKY.finditer(article), strict=True):
        del tag["emptied"]
        tag.append(PreformattedString(found[3]))
    for mark in soup.find_all("a", class_="headerlink"):
        mark.decompose()
    return soup.find_all("article", limit=1)[0]
