"""The companion pages, against the lists of their papers' items."""

import re

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from brinflation.papers.scoring import PAPERS, misprints, published
from brinflation.publishing.source.companions import PAPER_OF, anchor, read_items
from brinflation.runtime import BOOK


@pytest.mark.parametrize("edition", ["", "pt"])
@pytest.mark.parametrize("paper", PAPERS)
def test_each_item_stands_once_in_order_with_its_links_misprints_and_table(site, paper, edition):
    """That every link lands is tested for all the pages of the site."""
    html = (site / edition / f"book/papers/{paper}.html").read_text("utf-8")
    page, items = BeautifulSoup(html, "html.parser"), read_items(BOOK, paper)
    entries = page.select(".bi-item")
    assert [entry["id"] for entry in entries] == list(map(anchor, items))
    assert len(page.select(".bi-index a")) == len(items)
    for entry, item in zip(entries, items.values(), strict=True):
        named = " ".join(item.get(field, "") for field in ("same", "see", "code"))
        assert len(entry.select("a[href]")) == len(named.split()), entry["id"]
    assert len(page.select(".bi-misprint")) == len(misprints(paper))

    lacking = {key for key, item in items.items() if "omitted" in item}
    for table, rows in published(paper).groupby("table"):
        if (key := table.lower().replace(" ", "-")) not in lacking:
            cell = page.find(id=key).find_next_sibling()
            shown = " ".join(each.get_text(" ") for each in cell.select(".bi-printed td"))
            numbers = {
                n.replace("-", "−").replace(".", "," if edition else ".") for n in rows["printed"]
            }
            assert numbers <= set(re.split(r"[\s();]+", shown)) and not cell.select("details"), key


@pytest.mark.parametrize(("chapter", "paper"), PAPER_OF.items())
def test_a_chapters_equation_shows_the_papers_number_on_the_site_and_in_the_notebook(
    site, chapter, paper
):
    page = BeautifulSoup((site / f"{chapter}.html").read_text("utf-8"), "html.parser")
    notebook = (site / "_sources" / f"{chapter}.ipynb").read_text("utf-8")
    noted = "".join(re.findall("<small>In the paper: (.*?)</small>", notebook))
    same = [
        (k, label)
        for k, i in read_items(BOOK, paper).items()
        for label in i.get("same", "").split()
    ]
    assert len(same) == len(page.select(".bi-paper-number a")) >= 4
    for key, label in same:
        under, number = page.find(id=f"equation-{label}").find_next_sibling(), f"({key[9:]})"
        assert under.find("a", string=number)["href"].endswith(f"{paper}.html#{anchor(key)}")
        assert number in noted


def test_a_reader_goes_from_the_papers_number_to_the_derivation_and_to_the_code(visit):
    page = visit("book/papers/trompieri_castelar_linhares.html")
    page.locator(".bi-index p", has_text="Equation").get_by_role("link", name="20").click()
    entry = page.locator("#equation-20")
    expect(entry).to_be_in_viewport()
    entry.get_by_role("link").first.click()
    # This equation is in a folded box, which must open.
    expect(page.locator("#equation-core-attraction")).to_be_in_viewport()
    page.get_by_role("link", name="(20)").click()
    entry.get_by_role("link", name="core_conditions").press("Enter")
    expect(page.locator("#core_conditions")).to_be_in_viewport()
    assert "def core_conditions(" in page.locator("#core_conditions").inner_text()


def test_the_reference_links_to_the_source(visit):
    page = visit("book/reference/api/persistence.html")
    page.locator("[id$='.variance_ratios']").get_by_role("link", name="source").click()
    assert "def variance_ratios(" in page.locator("#variance_ratios").inner_text()


def test_a_notes_letter_shows_its_note(visit):
    letter = visit("book/papers/trompieri_castelar_linhares.html").locator("#table-3 + * td sup")
    letter.first.hover()
    expect(letter.first).to_have_attribute("title", "Within two of the paper's standard errors.")
