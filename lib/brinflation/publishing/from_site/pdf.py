"""The book as one PDF, set by Chromium."""

import io
from pathlib import Path
from typing import Any

import pandas as pd
from playwright.sync_api import Page, sync_playwright
from pypdf import PdfReader, PdfWriter
from pypdf.generic import Fit

from brinflation.language import speaking

from ..source.contents import language_of
from .articles import template
from .browser import launch
from .manuscript import Manuscript

# The width of print.css's column, so that what is measured on the screen holds on paper.
_COLUMN = 590


def print_book(book: Path) -> Path:
    """Set a built book as ``_build/book.pdf``, with the scorecard's rows attached."""
    source, target = book / "_build" / "html" / "_print.html", book / "_build" / "book.pdf"
    with speaking(language_of(book)), sync_playwright() as playwright:
        manuscript = Manuscript(book)
        page = launch(playwright).new_page(viewport={"width": _COLUMN, "height": 900})
        # The first printing finds the pages, and the second has them in its contents.
        draft = _print(page, source, manuscript.html({}))
        numbers = {
            name.lstrip("/"): (draft.get_destination_page_number(place) or 0) + 1
            for name, place in draft.named_destinations.items()
        }
        final = _print(page, source, manuscript.html(numbers))

    writer = PdfWriter(clone_from=final)
    latest: dict[int, Any] = {}
    places = {name.lstrip("/"): place for name, place in final.named_destinations.items()}
    for heading in manuscript.headings():
        place = places[str(heading["id"])]
        parent = latest.get((level := int(heading.name[1])) - 1)
        number, top = final.get_destination_page_number(place), Fit.xyz(top=place.top)
        latest[level] = writer.add_outline_item(
            title=heading.get_text(), page_number=number, parent=parent, fit=top, is_open=False
        )
    writer.page_mode = "/UseOutlines"
    if manuscript.scorecard:
        rows = pd.read_json(io.StringIO(manuscript.scorecard), orient="split", dtype=False)
        writer.add_attachment("scorecard.csv", rows.to_csv(index=False).encode())
    writer.write(target)
    return target


def _print(page: Page, source: Path, html: str) -> PdfReader:
    source.write_text(html, encoding="utf-8")
    try:
        page.goto(source.resolve().as_uri(), timeout=300_000)
        page.evaluate(template("print.js"))
        return PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True, print_background=True)))
    finally:
        source.unlink()
