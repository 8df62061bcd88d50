"""What ``brinflation copy`` hands out."""

import re
import zipfile

import nbformat
import pytest

from brinflation.cli import main
from brinflation.publishing.source.citations import cite, read_bibliography
from brinflation.publishing.source.contents import chapters, pages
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
    assert not (folder / "book" / "solutions").exists()
    (wheel,) = folder.glob("ipynb/*.whl")
    assert not [name for name in zipfile.ZipFile(wheel).namelist() if "bundle/notebooks" in name]
    assert f"ipynb/{wheel.name}" in (folder / "README.md").read_text("utf-8")


def test_a_copy_says_what_to_open_and_only_a_lecturers_has_the_rest(editions):
    for edition, is_full in (("class", False), ("full", True)):
        readme = (editions / edition / "README.md").read_text("utf-8")
        assert re.findall(r"\]\((.*?)\)", readme) == [f"ipynb/{name}.ipynb" for name in NAMES]
        assert ("slides/index.html" in readme) == is_full
        assert (editions / edition / "book/reference/contributing.md").exists() == is_full


def test_a_number_that_was_never_computed_is_marked():
    with pytest.warns(UserWarning, match=r"closing.md, line \d+: .*tasks.py values"):
        closing = {"book/closing": Page.read(BOOK / "book" / "closing.md")}
        assert "[?]" in notebooks(BOOK, closing, {})["book/closing"]


def test_a_shorter_copy_keeps_its_numbers_and_names_nothing_that_it_lacks(tmp_path):
    assert main(["copy", str(tmp_path), "--chapters", "bvar", "core"]) == 0
    assert chapters(tmp_path) == {"notebooks/core": 2, "notebooks/bvar": 3}
    for folder, kind in (("ipynb", "ipynb"), ("book/slides", "md")):
        assert sorted(path.stem for path in tmp_path.glob(f"{folder}/*.{kind}")) == NAMES[1:3]
    assert "From\nchapter 1 you need" in (tmp_path / "notebooks/core.md").read_text("utf-8")
    front, guide = ((tmp_path / f"book/{p}.md").read_text("utf-8") for p in ("index", "teaching"))
    assert "only part of the book" in front and "The last chapter" not in front
    assert re.findall(r"Class (\d)", guide) == ["2", "3"]


def test_the_overviews_come_with_all_five_papers_or_by_name(tmp_path):
    five = [name[2:] for name in NAMES[:5]]
    for place, (wanted, count) in enumerate([(five, 2), (["core", "now"], 1), (five[1:], 0)]):
        assert main(["copy", str(tmp_path / str(place)), "--chapters", *wanted]) == 0
        assert len({"book/closing", "book/now"} & {*pages(tmp_path / str(place))}) == count


@pytest.mark.parametrize(("name", "message"), [("cor", "'core'"), ("closing", "one paper")])
def test_a_bad_choice_of_chapters_writes_nothing(name, message, tmp_path, capsys):
    assert main(["copy", str(tmp_path / "new"), "--chapters", name]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "new").exists()
