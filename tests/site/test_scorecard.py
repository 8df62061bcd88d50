"""The scorecard's page, used as someone would who has a paper open."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from brinflation.papers.scoring import PAPERS, published

# Types each text into the box, and gives the first row that is then shown.
FIRST_FOUND = """texts => texts.map(text => {
    const box = document.querySelector(".bi-scorecard input");
    box.value = text;
    box.dispatchEvent(new Event("input", {bubbles: true}));
    return document.querySelector(".bi-rows li")?.textContent ?? "";
})"""


def test_the_scorecard_opens_with_every_claim_and_each_unfolds_by_touch_or_key(visit):
    page = visit("book/scorecard.html", has_touch=True)
    claims = page.locator(".bi-claims details")
    assert claims.count() == page.locator(".bi-verdict:visible").count() == 33
    assert page.locator(".bi-finding:visible").count() == 0
    claims.first.locator("summary").tap()
    claims.last.locator("summary").press("Enter")
    assert page.locator(".bi-finding:visible").count() == 2


def test_the_scorecard_filters_and_downloads_from_a_subfolder_of_a_server(serve, visit, site):
    page = visit(f"{serve(site.parent)}/html/book/scorecard.html")
    page.select_option("select[name=paper]", "bedim_lima")
    page.select_option("select[name=table]", "Table 1")
    assert page.locator(".bi-rows li").count() == 10
    assert "Bedim and Lima, Table 1" in page.locator(".bi-rows li").first.inner_text()
    page.select_option("select[name=paper]", "aragon_medeiros")
    page.select_option("select[name=table]", "Table 2")
    assert re.search("stand-in.* gap [+−]", page.locator(".bi-rows li").first.inner_text())
    page.get_by_role("button", name="Show more").click()
    assert page.locator(".bi-rows li").count() == 50
    with page.expect_download() as download:
        page.click(".bi-scorecard a")
    assert len(pd.read_csv(download.value.path())) == sum(len(published(paper)) for paper in PAPERS)


@pytest.mark.parametrize(("edition", "point"), [("", "."), ("pt/", ",")])
def test_every_number_typed_as_printed_finds_its_row(visit, edition, point):
    numbers = sorted({text for paper in PAPERS for text in published(paper)["printed"]})
    shown = [text.replace("-", "−").replace(".", point) for text in numbers]
    # Each edition gets every other number with a hyphen and a point, and the rest with neither.
    typed = [
        text if (place + len(edition)) % 2 else text.replace("-", "−").replace(".", ",")
        for place, text in enumerate(numbers)
    ]
    found = visit(f"{edition}book/scorecard.html").evaluate(FIRST_FOUND, typed)
    missed = [
        n
        for n, row in zip(shown, found, strict=True)
        if not re.search(rf"· \w+ {re.escape(n)}(?![\d.,])", row)
    ]
    assert missed == []


@pytest.mark.parametrize(
    ("typed", "count", "first"),
    [
        ("Lima Table 2", 28, "Lima, Table 2: .* printed 2.01 "),
        ("lima table 1", 94, "Lima, Table 1: .* printed 2.305E−01 · ours −?\\d.\\d{3}E[−+]\\d\\d "),
        ("Aragon", 675, "Aragón and Medeiros, Table 2"),
        ("−178.0854", 1, "printed −178.0854 · ours −178.08\\d\\d "),
        ("0.2305", 1, "printed 2.305E−01"),
    ],
)
def test_a_place_or_a_value_is_found_and_shown_to_the_printed_digits(visit, typed, count, first):
    page = visit("book/scorecard.html")
    page.fill(".bi-scorecard input", typed)
    assert (
        page.locator(".bi-scorecard [aria-live]").inner_text().startswith(f"Rows found: {count}.")
    )
    assert re.search(first, page.locator(".bi-rows li").first.text_content())


def test_a_row_leads_to_its_table_and_back_keeps_the_filter(visit):
    page = visit("book/scorecard.html")
    rows = page.locator(".bi-rows")
    rows.evaluate("list => list.scrollTop = 500")
    page.select_option("select[name=paper]", "bedim_lima")
    assert rows.evaluate("list => list.scrollTop") == 0
    page.select_option("select[name=table]", "Table 2")
    rows.get_by_role("link").first.click()
    page.wait_for_url("**/papers/bedim_lima.html#table-2")
    page.go_back()
    expect(page.locator("select[name=table]")).to_have_value("Table 2")
    expect(rows.locator("li")).to_have_count(4)


def test_no_reason_speaks_of_a_move_of_zero(site):
    assert not re.search(r"by 0\.0+\b", (site / "book/scorecard.html").read_text("utf-8"))


def test_a_number_that_is_only_a_misprint_is_found_too(visit):
    page = visit("book/scorecard.html")
    page.fill(".bi-scorecard input", "2,394")
    expect(page.locator(".bi-rows li")).to_contain_text(["Bedim and Lima. Equation (4.4)Printed"])
