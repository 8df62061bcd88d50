"""The build, on a book of one small page."""

import re

import pytest
from pypdf import PdfReader

from brinflation.runtime import BOOK

from .small_book import PAGE


def test_a_lecturers_equations_and_exercises_have_the_same_numbers_in_the_notebook(build, tmp_path):
    parts = "parts:\n- numbered: true\n  chapters:\n  - file: lesson\n"
    (tmp_path / "_toc.yml").write_text(f"format: jb-book\nroot: index\n{parts}")
    prose = (
        "$$ a = 1 $$ (eq:a)\n\n```{math}\n:label: b\nb = 2\n```\n\n$$c$$\n\n"
        "\\begin{equation}\nd = 4\n\\end{equation}\n\n:::{note}\n$$\ne\n$$ (e)\n:::\n\n"
        "```{exercise}\nOne.\n```\n\n```{exercise} Two\n:label: two\nTwo.\n```\n\nSee"
    )
    (tmp_path / "lesson.md").write_text(PAGE.format(code="value = 1", prose=prose))
    done = build("value = 2")
    assert done.returncode == 0, done.stderr
    html = (tmp_path / "_build/html/lesson.html").read_text("utf-8")
    text = (tmp_path / "_build/html/ipynb/1-lesson.ipynb").read_text("utf-8")
    tags = re.findall(r"\\tag\{(.*?)\}", text)
    assert tags == re.findall(r'"eqno">\((.*?)\)', html) == ["1.1", "1.2", "1.3", "1.4"]
    exercises = re.findall(r"### (Exercise [\d.]+)", text)
    assert exercises == re.findall(r'"caption-number">(Exercise \S+)', html) != []


def test_a_reference_to_a_table_shows_its_number(build, tmp_path):
    code = (
        "import brinflation as bi\nvalue = 1\ndisplay(bi.table(bi.catalog(), 'First.'))\n"
        "bi.table(bi.catalog(), 'Second.', name='again')"
    )
    done = build(code, "See {ref}`the table <again>`.")
    assert done.returncode == 0, done.stderr
    html = (tmp_path / "_build" / "html" / "index.html").read_text("utf-8")
    assert 'href="#again">Table 0.2</a>' in html
    assert "Table 0.2.</b> Second." in html


def test_the_environment_gives_the_repositorys_address(build, tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/book")
    parts = "parts:\n- numbered: true\n  chapters:\n  - file: lesson\n"
    (tmp_path / "_toc.yml").write_text(f"format: jb-book\nroot: index\n{parts}")
    (tmp_path / "lesson.md").write_text(PAGE.format(code="value = 1", prose="We get"))
    done = build("value = 2")
    assert done.returncode == 0, done.stderr
    html = (tmp_path / "_build" / "html" / "lesson.html").read_text("utf-8")
    assert 'href="https://github.com/owner/book/issues/new">Report an error' in html
    assert "mybinder.org/v2/gh/owner/book" in html
    assert "google.com/github/owner/book/blob/built-notebooks/1-lesson.ipynb" in html
    for name in ("ipynb/1-lesson.ipynb", "_sources/lesson.ipynb"):
        notebook = (tmp_path / "_build" / "html" / name).read_text("utf-8")
        assert "We get 2." in notebook
        assert "https://github.com/owner/book/archive/main.zip" in notebook


def test_a_published_book_has_its_pdf_and_its_own_sources_in_each_language(
    build, browser, tmp_path, monkeypatch
):
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/book")
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/own\n")
    (tmp_path / "book" / "own.md").write_text(PAGE.format(code="value = 1", prose="We get"))
    done = build("value = 2", options=["--pdf", "--language", "all"])
    assert done.returncode == 0, done.stderr
    site = tmp_path / "_build" / "html"
    for edition, contents in (("", "Contents"), ("pt/", "Sumário")):
        html = (site / edition / "book/own.html").read_text("utf-8")
        assert 'href="../book.pdf"' in html and f"urlpath=lab/tree/{edition}book/own.md" in html
        assert contents in PdfReader(site / edition / "book.pdf").pages[1].extract_text()
    assert "brinflation copy pt --language pt" in (BOOK / "binder/postBuild").read_text()
    assert build("value = 2").returncode == 0 and not (site / "book.pdf").exists()
    assert "book.pdf" not in (site / "book/own.html").read_text("utf-8")


def test_every_build_says_that_a_plain_ipywidget_cannot_be_shown(build, tmp_path):
    for _ in range(2):
        done = build("import ipywidgets\nvalue = 1\nipywidgets.IntSlider()")
        assert done.returncode == 0, done.stderr
        assert "ipywidgets control, in the cell on line 7" in done.stdout
        assert "bi.explore" in done.stdout
    assert "needs a running kernel" in (tmp_path / "_build/html/index.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("code", "prose", "message"),
    [
        ("value = 1 / 0", "", "ZeroDivisionError"),
        ("import warnings; warnings.warn('careful'); value = 1", "", "careful"),
        ("import numpy; value = numpy.log(0)", "", "divide by zero"),
        (":tags: [claims]\nvalue = 1\nassert value == 2", "", "AssertionError"),
        ("value = 1", "{ref}`nowhere`", "nowhere"),
    ],
)
def test_a_failed_cell_or_a_warning_fails_the_build(build, code, prose, message):
    done = build(code, prose)
    assert done.returncode != 0
    assert message in done.stderr


def test_another_packages_warning_is_a_note_and_stays_out_of_the_page(build, tmp_path):
    (tmp_path / "other.py").write_text(
        "import logging, warnings\n"
        "def talk():\n"
        "    logging.getLogger('other').warning('building the font cache')\n"
        "    warnings.warn('a glyph is missing', stacklevel=2)\n"
    )
    done = build("import other\nvalue = 1\nother.talk()")
    assert done.returncode == 0, done.stderr
    assert "Note: index.md got a warning from the code on line 7" in done.stdout
    for text in ("font cache", "a glyph is missing"):
        assert text in done.stdout
        assert text not in (tmp_path / "_build/html/index.html").read_text("utf-8")


@pytest.mark.parametrize("says", ["brinflation_release: 0.1.0", ""])
def test_in_an_older_copy_a_false_claim_is_a_notice(build, tmp_path, says):
    config = tmp_path / "_config.yml"
    config.write_text(re.sub("brinflation_release: .*", says, config.read_text()))
    claims = "assert 1 == 2\nif True:\n  assert 0\n  value = 41\nassert value < 0"
    done = build(f":tags: [remove-cell, claims]\n{claims}")
    assert done.returncode == 0, done.stderr
    assert "`assert 1 == 2` is false" in done.stdout and "`assert value < 0`" in done.stdout
    assert "The answer is 42." in (tmp_path / "_build/html/index.html").read_text("utf-8")
    assert "AssertionError" in build("value = 1\nassert value == 2").stderr
