"""What a reader does around the text: saving, unfolding, looking up and changing language."""

import io
import re
import unicodedata

import pytest
from bs4 import BeautifulSoup
from PIL import Image
from playwright.sync_api import expect
from pybtex.database import parse_string

import brinflation as bi
from brinflation.publishing.source.contents import chapters, pages
from brinflation.runtime import BOOK

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True}
EDITIONS = pytest.mark.parametrize("edition", ["", "pt/"])


def parsed(site, name):
    html = re.sub("<svg.*?</svg>", "", (site / f"{name}.html").read_text("utf-8"), flags=re.S)
    return BeautifulSoup(html, "html.parser")


@pytest.mark.parametrize(("edition", "served"), [("", False), ("pt/", True)])
def test_the_notebook_button_saves_the_notebook(visit, serve, site, edition, served):
    page = visit(f"{serve(site)}/" * served + f"{edition}notebooks/noncausal.html")
    page.click(".dropdown-download-buttons > button")
    with page.expect_download() as saved:
        page.get_by_role("link", name=".ipynb").click()
    assert saved.value.suggested_filename == "5-noncausal.ipynb" and len(page.context.pages) == 1
    stored = site / edition / "ipynb/5-noncausal.ipynb"
    assert saved.value.path().read_text("utf-8") == stored.read_text("utf-8")


def test_a_solution_opens_from_anywhere_on_its_title(visit):
    page = visit("notebooks/noncausal.html", **PHONE)
    first, second = page.locator(".solution").all()[:2]
    for solution, across in ((first, 20), (second, 200)):
        solution.locator(".admonition-title").first.tap(position={"x": across, "y": 12})
        expect(solution).not_to_have_class(re.compile("toggle-hidden"))
    first.locator(".toggle-button").press("Enter")
    expect(first).to_have_class(re.compile("toggle-hidden"))
    expect(second).not_to_have_class(re.compile("toggle-hidden"))
    assert "#" not in page.url


@EDITIONS
def test_each_term_is_in_order_with_an_anchor_and_a_link_to_a_section(site, edition):
    terms = parsed(site, f"{edition}book/glossary").select("article dt")
    letters = (unicodedata.normalize("NFD", term.find(string=True).lower()) for term in terms)
    words = [re.findall("[a-z]+", each.encode("ascii", "ignore").decode())[0] for each in letters]
    assert words == sorted(words) and len({term["id"] for term in terms}) == len(terms) > 40
    for term in terms:
        (link,) = term.find_next_sibling().select("a")
        assert re.search(r"#\w+-\w+", link["href"]), term.text


def results(page):
    expect(page.locator("p.search-summary")).not_to_be_empty()
    links = page.locator("ul.search > li > a").evaluate_all("all => all.map(a => a.pathname)")
    return set(links)


@pytest.mark.parametrize(
    ("edition", "word", "typed"),
    [
        ("pt/", "inflação", "inflacao"),
        ("pt/", "cointegração", "cointegracao"),
        ("", "Campêlo", "Campelo"),
    ],
)
def test_search_needs_no_accents_and_no_server(visit, site, edition, word, typed):
    address = (site / edition / "search.html").as_uri()
    found = results(visit(f"{address}?q={typed}"))
    spelled = {
        name
        for name in pages(BOOK)
        if word
        in (site / edition / f"{name}.html")
        .read_text("utf-8")
        .partition("<article")[2]
        .partition("</article>")[0]
    }
    assert len(spelled) >= 2 and all(any(f.endswith(f"{n}.html") for f in found) for n in spelled)


@pytest.mark.parametrize("served", [False, True])
def test_a_result_opens_at_the_word_even_in_a_fold(visit, serve, site, served):
    page = visit(f"{serve(site) if served else site.as_uri()}/search.html?q=reciprocals")
    result = page.locator("ul.search > li", has=page.locator("[href*='notebooks/noncausal']"))
    if served:
        expect(result).to_contain_text("are the reciprocals of those")
        page.wait_for_load_state("networkidle")
    result.get_by_role("link").click()
    expect(page.locator(".highlighted", has_text="reciprocals").first).to_be_in_viewport()


def test_the_other_language_keeps_the_section_and_the_search(visit, site):
    page = visit("notebooks/noncausal.html")
    page.locator("#noncausal-grouping").evaluate("at => at.scrollIntoView({behavior: 'instant'})")
    page.get_by_role("link", name="Português").press("Enter")
    page.wait_for_url("**/pt/notebooks/noncausal.html#*")
    expect(page.locator("section:has(> #noncausal-grouping) > h3")).to_be_in_viewport()
    page = visit(f"{site.as_uri()}/search.html?q=Kalman")
    page.get_by_role("link", name="Português").click()
    expect(page.locator("ul.search")).to_contain_text("Notação e glossário")


def test_the_portuguese_sidebar_has_no_english_title(site):
    english, portuguese = (
        {link.text.strip() for link in parsed(site, name).select(".bd-docs-nav a")}
        for name in ("book/glossary", "pt/book/glossary")
    )
    assert english & portuguese == {"Lima"}


def test_a_phones_drawer_closes_after_a_choice(visit):
    page = visit("book/history.html", **PHONE)
    page.locator("button.secondary-toggle").last.tap()
    page.locator("dialog[open]").get_by_role("link", name="The Real Plan").tap()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.locator("#the-real-plan > h2")).to_be_in_viewport()


def test_a_table_in_a_dark_fold_has_no_bar_beside_it(visit):
    page = visit("notebooks/noncausal.html", color_scheme="dark")
    solution = page.locator(".solution:has(.bi-scroll)").first
    solution.locator(".toggle-button").click()
    picture = Image.open(io.BytesIO(solution.locator(".bi-scroll").first.screenshot()))
    width, last = picture.width, picture.height - 3
    edge, middle = (picture.getpixel((x, last)) for x in (width - 4, width // 2))
    assert edge == pytest.approx(middle, abs=3)


@pytest.mark.parametrize("name", pages(BOOK))
def test_a_page_is_described_and_its_visible_exhibits_skip_no_number(site, name):
    page = parsed(site, name)
    described = page.select_one("meta[name=description]")["content"]
    assert 20 < len(described) <= 200 and page.select_one("[property='og:title']")["content"]
    shown = [
        n.text
        for n in page.select(".bi-number")
        if not n.find_parent(["details"]) and not n.find_parent(class_="dropdown")
    ]
    for kind in ("Figure", "Table"):
        places = [int(number.split(".")[1]) for number in shown if number.startswith(kind)]
        assert places == list(range(1, len(places) + 1))


@EDITIONS
@pytest.mark.parametrize("name", ["book/history", *chapters(BOOK)])
def test_every_state_of_a_widget_has_a_caption_of_its_own(site, edition, name):
    html = (site / edition / f"{name}.html").read_text("utf-8")
    for widget in re.findall('class="bi-explore .*?</template></div>', html, re.S):
        captions = re.findall('<svg role="img" aria-label="([^"]*)"', widget)
        assert len(set(captions)) == len(captions) > 1


@EDITIONS
def test_no_reference_shows_raw_tex(site, edition):
    listed = parsed(site, f"{edition}book/references").select_one("article").text
    assert not re.search(r"[`\\{}]", listed)
    for notebook in (site / edition).glob("ipynb/*.ipynb"):
        assert not re.search(r"\w\\\\['^~`]\w", notebook.read_text("utf-8")), notebook.name


@EDITIONS
def test_the_front_page_says_how_to_cite_the_book(site, edition):
    citation = parsed(site, f"{edition}book/index").select_one(".bi-citation")
    (entry,) = parse_string(citation.pre.text, "bibtex").entries.values()
    assert entry.fields["note"] == f"Version {bi.__version__}" and len(entry.persons["author"]) == 1
    assert citation.p.text.startswith(f"THE BRINFLATION CONTRIBUTORS. {entry.fields['title']}. ")
    assert citation.p.text.endswith(f"{entry.fields['year']}.")
