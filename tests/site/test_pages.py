"""What holds for every page of the site."""

import re
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from brinflation.publishing.source.contents import pages
from brinflation.runtime import BOOK

PAGES = pages(BOOK)


@pytest.mark.parametrize("name", PAGES + [f"pt/{name}" for name in PAGES])
def test_links_resolve_and_nothing_is_fetched_from_outside(site, name):
    page = site / f"{name}.html"
    html = page.read_text(encoding="utf-8")
    assert not re.search(r'<(?:script|link|img)[^>]*(?:src|href)="(?:https?:)?//', html)
    for link in {urlsplit(href) for href in re.findall(r'<a [^>]*href="([^"]+)"', html)}:
        if not link.scheme:
            target = page.parent / unquote(link.path) if link.path else page
            assert target.exists(), link
            assert not link.fragment or f'id="{link.fragment}"' in target.read_text("utf-8"), link


@pytest.mark.parametrize("name", PAGES)
def test_no_console_error_and_no_serious_accessibility_finding(visit, name):
    page, found = visit(f"{name}.html", color_scheme="light"), []
    # The dark theme changes nothing but colours.
    of_colour = {"runOnly": ["color-contrast", "link-in-text-block"]}
    for scheme, rules in (("light", {}), ("dark", of_colour)):
        page.emulate_media(color_scheme=scheme)
        expect(page.locator("html")).to_have_attribute("data-theme", scheme)
        options = {"preload": False, "resultTypes": ["violations"], **rules}
        found += Axe().run(page, "article.bd-article", options).response["violations"]
    serious = [v for v in found if v["impact"] in ("serious", "critical")]
    assert not [
        (v["id"], v["nodes"][0]["html"][:90], v["nodes"][0]["failureSummary"]) for v in serious
    ]


def test_the_reference_gives_types_by_their_short_names(visit):
    text = visit("book/reference/api/persistence.html").locator("article").inner_text()
    assert "y (ArrayLike)" in text
    assert "'default', 'paper'" in text
    assert "_Supports" not in text


def test_each_paper_on_the_front_page_links_to_its_verdict(visit):
    page = visit("book/index.html")
    links = page.get_by_role("link", name="Our verdict", exact=True)
    assert links.count() == 5
    links.nth(2).press("Enter")
    page.wait_for_url("**/bvar.html#bvar-verdict")
    assert page.locator("section:has(> #bvar-verdict) .bi-claim").count() == 3
