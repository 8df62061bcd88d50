import io
import re
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from filelock import FileLock
from pypdf import PdfReader

from brinflation.papers.scoring import PAPERS, published
from brinflation.publishing.from_site.pdf import print_book
from brinflation.runtime import BOOK


@pytest.fixture(scope="module")
def pdf(site, browser):
    # Playwright allows one session a thread, and the fixture holds this thread's.
    # Two workers may each want the PDF, and would write the same files.
    with FileLock(site.parent / "pdf.lock"), ThreadPoolExecutor(1) as thread:
        return PdfReader(thread.submit(print_book, BOOK).result())


@pytest.fixture(scope="module")
def pages(pdf):
    return [page.extract_text() for page in pdf.pages]


def squeezed(text):
    return re.sub(r"\s", "", text).replace("ﬁ", "fi").replace("ﬂ", "fl")


def test_pages_are_numbered_through_after_a_title_page(pages):
    assert squeezed(pages[0]).startswith("BrazilianInflationinFiveExecutablePapers")
    for number, text in enumerate(pages[1:], 2):
        assert text.rstrip().endswith(str(number)) or text.startswith(str(number))
        assert len(text) > 150, number


def test_each_bookmark_and_each_line_of_the_contents_leads_to_its_heading(pdf, pages):
    def flat(item):
        return [mark for part in item for mark in flat(part)] if isinstance(item, list) else [item]

    marks = flat(pdf.outline)
    assert len(marks) > 80 and "A weak instrument" in [mark.title for mark in marks]
    contents = squeezed("".join(pages[1 : pdf.get_destination_page_number(marks[0])]))
    for mark in marks:
        place = pdf.get_destination_page_number(mark)
        assert squeezed(mark.title) in squeezed(pages[place])
        assert f"{squeezed(mark.title)}{place + 1}" in contents


def test_the_solutions_are_all_at_the_back(pdf, pages):
    back = pdf.get_destination_page_number(pdf.outline[-2])
    exercises = sum(p.read_text("utf-8").count("{exercise}") for p in BOOK.glob("notebooks/*.md"))
    assert "SolutiontoExercise" not in squeezed("".join(pages[:back]))
    assert squeezed("".join(pages[back:])).count("SolutiontoExercise") == exercises


def test_no_control_or_raw_formula_is_printed_and_the_scorecard_is_attached(pdf, pages):
    text = "\n".join(pages)
    assert not re.search(r"^(Hide|Reset|Show the .*|#)$|\\\(|\\begin", text, re.M)
    assert "Thepaper'sTable8." in squeezed(text).replace("’", "'")
    (attached,) = pdf.attachments["scorecard.csv"]
    assert len(pd.read_csv(io.BytesIO(attached))) == sum(len(published(p)) for p in PAPERS)


def test_the_portuguese_book_is_printed_in_portuguese(site, browser):
    with ThreadPoolExecutor(1) as thread:
        pdf = PdfReader(thread.submit(print_book, BOOK / "_build" / "pt").result())
    text = "\n".join(page.extract_text() for page in pdf.pages)
    assert squeezed(text).startswith("Ainflaçãobrasileiraemcincoartigosexecutáveis")
    assert pdf.outline[-2].title == "Soluções dos exercícios"
    assert not re.search(r"^(Ocultar|Redefinir|Mostrar .*)$|\\\(|\b(Figure|Solution)\b", text, re.M)


def test_no_page_ends_with_a_tables_caption_or_starts_with_a_figures(pages):
    for text in pages:
        lines = [line for line in text.splitlines() if not line.strip().isdigit()]
        assert not re.match(r"Figure \w\.\d+\. ", lines[0])
        assert not re.match(r"Table \w\.\d+\. ", lines[-1])
