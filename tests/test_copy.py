"""What ``brinflation copy`` hands out."""

import re
import zipfile

import nbformat
import pytest

from brinflation.cli import main
from brinflation.publishing.source.citations import cite, read_bibliography
from brinflation.publishing.source.myst import Page
from brinflation.publishing.source_to_notebooks.folder import notebooks
from brinflation.runtime import BOOK

NAMES = ["1-persistence", "2-core", "3-bvar", "4-phillips", "5-noncausal", "6-closing"]


@pytest.fixture(scope="module")
def editions(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editions")
    assert main(["copy", str(folder / "full")]) == 0
    assert main(["copy", str(folder / "class"), "--no-solutions"]) == 0
    return folder


def cells(editions, edition, name):
    notebook = nbformat.read(editions / edition / "ipynb" / f"{name}.ipynb", 4)
    nbformat.validate(notebook)
    return notebook.cells


def prose(cells):
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


@pytest.mark.parametrize("edition", ["full", "class"])
@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_has_no_myst_left_and_an_empty_cell_under_each_exercise(editions, edition, name):
    found = cells(editions, edition, name)
    text = prose(found)
    assert not re.search(r"\{[a-z:-]+\}`|```\{|^:\w+:|^\(.*\)=$|\[\?\]|\$\$|\+\+\+", text, re.M)
    assert not re.search(r"\b(persistence|core|bvar|phillips|noncausal)-(?!inflation)[a-z]+", text)
    assert "find_spec" in next(cell.source for cell in found if cell.cell_type == "code")
    places = [place for place, cell in enumerate(found) if "### Exercise" in cell.source]
    assert len(places) >= 4 or name == "6-closing"
    assert all((found[p + 1].cell_type, found[p + 1].source) == ("code", "") for p in places)
    assert sum(cell.source == "" for cell in found) == len(places)
    assert text.count("### Solution to") == (len(places) if edition == "full" else 0)
    assert "### Exercise" not in text.partition("## Solutions")[2]


def test_a_notebook_lists_the_works_that_it_cites(editions):
    body, _, listed = prose(cells(editions, "class", "3-bvar")).partition("## References")
    assert "from Doan et al. (1984), is called" in body
    assert "Litterman, and Christopher Sims" in listed
    assert "Johansen" not in listed


def test_a_notebook_says_where_a_figure_or_table_is(editions):
    text = " ".join(prose(cells(editions, "class", "5-noncausal")).split())
    assert "quarters of the figure above." in text
    assert "the hill in the figure in “A series that depends on its future”" in text


def test_citations_of_one_two_and_several_works():
    works = read_bibliography(BOOK)
    assert cite("cite:t", "beveridge_nelson1981", works) == "Beveridge and Nelson (1981)"
    assert cite("cite:p", "johansen1991,doan1984", works) == "(Johansen, 1991; Doan et al., 1984)"
    assert cite("cite:t", "unknown", works) == "unknown"


def test_the_students_edition_holds_no_solution_anywhere(editions):
    folder = editions / "class"
    texts = [path.read_text("utf-8") for path in folder.rglob("*.md")]
    assert "".join(texts).count("```{exercise}") >= 20
    assert not any("{solution-start}" in text or "<teaching>" in text for text in texts)
    assert not (folder / "book" / "slides").exists()
    (wheel,) = folder.glob("ipynb/*.whl")
    assert not [name for name in zipfile.ZipFile(wheel).namelist() if "bundle/notebooks" in name]
    assert f"ipynb/{wheel.name}" in (folder / "README.md").read_text("utf-8")


def test_a_number_that_was_never_computed_is_marked():
    with pytest.warns(UserWarning, match=r"closing.md, line \d+: .*tasks.py values"):
        pages = {"book/closing": Page.read(BOOK / "book" / "closing.md")}
        assert "[?]" in notebooks(BOOK, pages, {})["book/closing"]
