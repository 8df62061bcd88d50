"""The built Portuguese edition, beside the English."""

import json
import re
from collections import Counter

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient
from playwright.sync_api import expect

from brinflation.language import UNTRANSLATED
from brinflation.publishing.source.contents import pages
from brinflation.publishing.translation.edition import is_translated
from brinflation.runtime import BOOK

PAGES = [f"{name}.html" for name in pages(BOOK) if is_translated(f"{name}.md")]
DECKS = sorted(f"slides/{path.stem}.html" for path in (BOOK / "book" / "slides").glob("*.md"))
AROUND_THE_TEXT = """() => [...document.querySelectorAll("body :not(script)")].flatMap(part => [
    ...["title", "aria-label", "placeholder", "data-tooltip", "data-bs-original-title"]
        .map(name => part.closest("a.reference, .math") ? "" : part.getAttribute(name) ?? ""),
    part.closest("article, .bd-links") || part.children.length ? "" : part.textContent.trim(),
])"""


def article(path):
    # Every state of a widget is in a template, whose text a parser would otherwise hide.
    html = re.sub(r"(</?)template", r"\1div", path.read_text("utf-8"))
    return BeautifulSoup(html, "html.parser").select_one("article, .slides")


def numbers(page):
    """Each run of digits, with its sign. Drawings are left out, as an axis may pick other ticks."""
    for drawing in page.select("svg"):
        drawing.replace_with(drawing.get("aria-label", ""))
    for script in page.select("script, style"):
        script.decompose()
    return Counter(re.findall(r"−?\d+", page.get_text(" ")))


@pytest.mark.parametrize("name", PAGES + DECKS)
def test_both_editions_print_the_same_numbers_and_the_portuguese_with_commas(site, name):
    english, portuguese = article(site / name), article(site / "pt" / name)
    assert UNTRANSLATED not in str(portuguese)
    for shown in portuguese.select("svg text, .bi-table td, .math, .output.stream pre"):
        text = re.sub(r"\(\d\.\d+\)|\d\.\d{3}\b(?!\d)", "", shown.get_text())
        assert not re.search(r"\d\.\d", text) or name == "book/scorecard.html", text
    assert numbers(english) == numbers(portuguese)


@pytest.mark.parametrize("name", ["notebooks/core.html", "book/index.html", DECKS[0]])
def test_a_page_leads_to_its_twin_and_back(visit, site, name):
    page = visit(name)
    page.get_by_role("link", name="Português").click()
    page.wait_for_url(re.compile(f"/pt/{name}"))
    assert page.locator("html").get_attribute("lang") == "pt-BR"
    page.get_by_role("link", name="English", exact=True).click()
    page.wait_for_url(re.compile(f"/html/{name}"))
    assert page.locator("html").get_attribute("lang") == "en"


def test_every_page_has_a_twin(site):
    for name in [f"{name}.html" for name in pages(BOOK)] + DECKS:
        for edition in (site, site / "pt"):
            assert (edition / name).read_text("utf-8").count('class="bi-twin"') == 1, name


def test_search_finds_another_form_of_a_portuguese_word(serve, visit, site):
    page = visit(f"{serve(site)}/pt/search.html?q=cointegrado")
    expect(page.locator("ul.search")).to_contain_text("Para onde vai a inflação?")
    page.wait_for_load_state("networkidle")


def test_no_word_of_the_themes_is_left_in_english(visit):
    def words(name):
        return set(visit(name).evaluate(AROUND_THE_TEXT))

    shared = words("notebooks/noncausal.html") & words("pt/notebooks/noncausal.html")
    names = {"Ctrl", ".ipynb", ".md", ".pdf", "© Copyright 2026."}
    assert {text for text in shared if re.search("[a-z]{2}", text)} <= names


def test_the_numbers_of_a_papers_sections_and_equations_keep_their_points(site):
    text = article(site / "pt" / "book" / "scorecard.html").get_text()
    assert "Equação (4.4)" in text
    assert not re.search(r"([Ss]eção |[Ee]quação \()\d+,\d", text)


def test_a_downloaded_notebook_runs_with_its_controls_in_portuguese(site, tmp_path):
    notebook = nbformat.read(site / "pt" / "ipynb" / "5-noncausal.ipynb", 4)
    NotebookClient(notebook, timeout=600).execute(cwd=tmp_path)
    shown = json.dumps([notebook.metadata.widgets, notebook.cells], ensure_ascii=False)
    assert "Graus de liberdade" in shown and "Redefinir" in shown and "Porcentagem de" in shown
    assert '"stderr"' not in shown and UNTRANSLATED not in shown


def test_the_front_page_says_who_translated_it(site):
    assert "por um modelo de linguagem" in article(site / "pt" / "book" / "index.html").get_text()


def test_a_solution_is_that_of_its_exercise(site):
    assert "Solução do Exercício 1.1" in article(site / "pt/notebooks/persistence.html").get_text()
