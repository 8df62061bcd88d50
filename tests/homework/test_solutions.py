"""The worked solutions, which follow the questions' words and share no code with the key."""

import ast
import re

import matplotlib
import nbformat
import pytest

from brinflation.homework.assignments import ASSIGNMENTS, marks, stem, wording
from brinflation.homework.marking.marks import collect, table
from brinflation.homework.writing import write_homework
from brinflation.publishing.source.contents import chapters
from brinflation.publishing.source.myst import Edit, Page
from brinflation.runtime import BOOK, PACKAGE

PAGES = {page.split("/")[1]: Page.read(BOOK / f"{page}.md") for page in chapters(BOOK)}


@pytest.mark.slow
@pytest.mark.parametrize("chapter", ASSIGNMENTS)
def test_the_solution_earns_every_computed_mark_on_a_students_data(
    chapter, tmp_path, monkeypatch, capsys
):
    write_homework(["Ana"], tmp_path / "set", "a phrase for the tests", [chapter])
    notebook = nbformat.read(tmp_path / "set" / "solutions" / f"{stem(chapter)}.ipynb", 4)
    monkeypatch.chdir(tmp_path / "set" / "students" / "01-ana")
    names = {}
    with matplotlib.rc_context():
        for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
            exec(cell.source, names)
            cell.outputs = [nbformat.v4.new_output("stream", text=capsys.readouterr().out)]
    nbformat.write(notebook, tmp_path / "ana.ipynb")
    (row,) = table(collect(tmp_path / "set", tmp_path / "ana.ipynb")[0]).to_dict("records")
    assert row["wrong or missing"] == ""
    computed = {asked.question for asked in ASSIGNMENTS[chapter].ASKED}
    assert 4 in computed
    assert row["total"] == pytest.approx(0.4 * sum(marks(chapter)[q] for q in computed))


def names_in(code):
    nodes = list(ast.walk(ast.parse(code)))
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    return attributes | {node.arg for node in nodes if isinstance(node, ast.keyword)}


@pytest.mark.parametrize("chapter", ASSIGNMENTS)
def test_a_solution_needs_no_name_of_the_librarys_that_the_student_was_not_shown(chapter):
    ours = "\n".join(path.read_text("utf-8") for path in (PACKAGE / "estimators").rglob("*.py"))
    defined = set(re.findall(r"(?m)^\s*(?:def |class )?(\w+)[(:]", ours))
    # pandas, statsmodels and matplotlib have these too.
    common = {"index", "mean", "plot", "params", "scale", "columns", "count", "sum", "shift", "ax"}
    common |= {"label", "missing", "size", "std", "max", "abs", "constant", "axis", "color", "bse"}
    cells = Page.read(BOOK / "book" / "solutions" / f"{chapter}.md").cells[:-1]
    used = names_in("\n".join(cell.content for cell in cells)) & defined - common
    shown = wording(chapter)
    for page in PAGES.values() if chapter == "closing" else [PAGES[chapter]]:
        hidden = [(cell.start, cell.end) for cell in page.cells if cell.tags]
        hidden += [(node.start, end) for node, end in page.spans("solution")]
        shown.append(page.edited(Edit(*span) for span in hidden))
    code = " ".join(re.findall(r"(?s)```.*?```|`[^`]+`", "\n".join(shown)))
    assert len(used) >= 4
    assert used - set(re.findall(r"\w+", code)) == set()
