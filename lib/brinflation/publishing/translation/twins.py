"""A link from each built page to the same page in the other language."""

import posixpath
import re
from pathlib import Path

_NAMES = {"en": "English", "pt": "Português"}
# Where a page has its buttons, and a deck its keys. A link from an earlier build is replaced.
_PLACE = re.compile(
    rb'(<div class="article-header-buttons">|<p class="keys">)(<a class="bi-twin".*?</a>)?'
)


def link_twins(site: Path, language: str) -> None:
    """Join the English pages in ``site`` and those in its folder for this language."""
    for translated in (site / language).rglob("*.html"):
        name = translated.relative_to(site / language).as_posix()
        if (site / name).is_file():
            _link(site, name, f"{language}/{name}", language)
            _link(site, f"{language}/{name}", name, "en")


def _link(site: Path, page: str, twin: str, language: str) -> None:
    address = posixpath.relpath(f"/{twin}", f"/{posixpath.dirname(page)}")
    about = f'href="{address}" lang="{language}" hreflang="{language}"'
    link = f'<a class="bi-twin" {about}>{_NAMES[language]}</a>'.encode()
    html = (site / page).read_bytes()
    if link not in html:
        (site / page).write_bytes(_PLACE.sub(lambda found: found[1] + link, html, count=1))
