"""A lecturer's ordinary MyST, as a notebook and in the students' edition."""

import base64

import nbformat
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it.renderer import RendererHTML
from myst_nb.core.read import read_myst_markdown_notebook
from myst_parser.config.main import MdParserConfig
from myst_parser.parsers.mdit import create_md_parser

from brinflation import InputError
from brinflation.publishing.copying import for_students
from brinflation.publishing.source import myst
from brinflation.publishing.source.myst import Page
from brinflation.publishing.source.plain import labels
from brinflation.publishing.source_to_notebooks.cells import to_ipynb
from brinflation.runtime import BOOK

pytestmark = pytest.mark.filterwarnings("error")


def cells(text, path=BOOK / "own.md", **values):
    page = Page(text, path)
    notebook = nbformat.reads(to_ipynb(page, values, 7, labels(page, 7), {}), 4)
    return [cell.source for cell in notebook.cells if "find_spec" not in cell.source]


def equation(body):
    return f"\\begin{{equation*}}\n{body}\n\\end{{equation*}}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "```{math}\n:label: a\nx = 1\n```\nBy {eq}`a`.",
            equation("x = 1\n\\tag{7.1}") + "\nBy (7.1).",
        ),
        (
            "$$\nx\n$$ (eq:a)\n\nSo.\n\n$$\ny\n$$",
            equation("x\n\\tag{7.1}") + "\n\nSo.\n\n" + equation("y"),
        ),
        ("$$ a \\\\ b $$", equation("\\begin{split}\na \\\\ b\n\\end{split}")),
        (
            "\\begin{align}\na &= b\n\\end{align}",
            "\\begin{align*}\na &= b\n\\tag{7.1}\n\\end{align*}",
        ),
        (":::{note}\nMind {math}`x^2`.\n:::", "**Note**\n\nMind $x^2$."),
        ("```{tip} Short.\n```", "**Tip**\n\nShort."),
        (
            ":::{admonition} On {math}`x`\n```{note}\nIn.\n```\n:::",
            "**On $x$**\n\n**Note**\n\nIn.",
        ),
        (
            "```{admonition} Answer\n---\nclass: dropdown\n---\nYes.\n```",
            "<details><summary><b>Answer</b> (click to show)</summary>\n\nYes.\n\n</details>",
        ),
        (
            "1. One:\n\n   ```{math}\n   x\n   ```",
            "1. One:\n\n   " + equation("x").replace("\n", "\n   "),
        ),
        ("> :::{note}\n> Quoted.\n> :::", "> **Note**\n> \n> Quoted."),
        ("```{code-block} python\n:caption: A: b\nx = 1\n```", "````python\nx = 1\n````"),
        ("% A comment\n(part)=\n## A part\n\nSee {ref}`part`.", "## A part\n\nSee “A part”."),
        (
            "- See {ref}`the other\n  page <x>`, and {doc}`this <y>`.",
            "- See the other page, and this.",
        ),
        ("| a | b |\n|-|-|\n| {math}`x` | {math}`y` |", "| a | b |\n|-|-|\n| $x$ | $y$ |"),
        # What only shows MyST is not MyST.
        ("Write `` {math}`x` `` for {math}`x`.", "Write `` {math}`x` `` for $x$."),
        (
            "````md\n```{solution}\n{eval}`x`\n```\n````",
            "````md\n```{solution}\n{eval}`x`\n```\n````",
        ),
    ],
)
def test_a_notebook_shows_it_in_plain_markdown(text, expected):
    assert cells(text) == [expected]


def test_values_fill_their_own_places_at_any_depth():
    text = "{eval}`x` and ``{eval}`x` ``\n\n:::{admonition} {eval}`y`\n- {eval}`x`\n:::"
    assert cells(text, x=["-1", "2"], y=["Why"]) == ["−1 and ``{eval}`x` ``\n\n**Why**\n\n- 2"]


def test_a_formula_may_hold_values():
    text = "{eval}`x` is $b = {eval}`x`$.\n\n$$\ny = {eval}`x` z {eval}`y`\n$$"
    expected = f"1 is $b = 2$.\n\n{equation('y = 3 z + 4')}"
    assert cells(text, x=["1", "2", "3"], y=["+ 4"]) == [expected]


def test_a_picture_travels_inside_the_notebook(tmp_path):
    (tmp_path / "a b.png").write_bytes(b"pixels")
    (tmp_path / "c.png").write_bytes(b"pixels")
    text = (
        "```{figure} a b.png\n:name: pic\n:alt: Bars\n\nPrices.\n```\n\n![Too](c.png) {numref}`pic`"
    )
    data = f"data:image/png;base64,{base64.b64encode(b'pixels').decode()}"
    (shown,) = cells(text, tmp_path / "own.md")
    assert shown.split() == [f"![Bars]({data})", "Prices.", f"![Too]({data})", "the", "figure"]


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("::::{tab-set}\nText.\n::::", "the directive {tab-set}"),
        ("A {download}`file.csv`.", "the role {download}"),
        ("```{figure} gone.png\n```", "the picture gone.png"),
        ("A [link](other.md).", "the link other.md"),
        ("[^1]: A note.", "a footnote"),
        ("Term\n: Its meaning", "a definition list"),
    ],
)
def test_what_a_notebook_cannot_show_is_reported_with_its_line(text, what):
    with pytest.warns(UserWarning, match=f"own.md, line 5: a notebook cannot show {what}"):
        cells(f"# Title\n\n:::::{{note}}\n\n{text}\n:::::")


EXERCISE = "```{code-cell}\n1\n```\n\n```{exercise} Add\n:label: add\nAdd them.\n```\n\n"
SOLUTIONS = [
    "```{solution} add\nSECRET\n```",
    ":::{solution} add\n:class: dropdown\nSECRET\n:::",
    "````{solution} add\n```python\nx\n```\nSECRET\n````",
    "~~~{solution} add\nSECRET\n~~~",
    "```{solution-start} add\n```\n\n```{code-cell}\nSECRET\n```\n\n```{solution-end}\n\n```",
    ":::{solution-start} add\n:::\nSECRET\n:::{solution-end}\n:::",
    "- Item\n\n  ```{solution} add\n  SECRET\n  ```",
    "::::{note}\n:::{solution} add\nSECRET\n:::\n::::",
]


@pytest.mark.parametrize("solution", SOLUTIONS)
def test_a_solution_comes_last_in_a_notebook_and_never_reaches_the_students(solution):
    text = f"{EXERCISE}{solution}\n\nThe end."
    body, _, last = "\n".join(cells(text)).partition("## Solutions")
    assert "The end." in body and "SECRET" not in body
    assert "### Solution to Exercise 7.1" in last and "SECRET" in last
    edition = for_students(Page(text))
    assert "SECRET" not in edition and "solution" not in edition
    assert cells(edition)[:3] == ["1", "### Exercise 7.1: Add\nAdd them.", ""]
    assert cells(edition)[-1].endswith("The end.")


@pytest.mark.parametrize(
    ("solution", "message"),
    [
        ("```{solution-start} add\n```\nSECRET", "line 10: this has no {solution-end}"),
        ("```{eval-rst}\n.. solution:: add\n\n   SECRET\n```", "line 10: .*reStructuredText"),
    ],
)
def test_a_solution_that_cannot_be_taken_out_stops_the_students_edition(solution, message):
    with pytest.raises(InputError, match=message):
        for_students(Page(EXERCISE + solution))


PIECES = [
    "{r}`a`",
    "{r}`b\nc`",
    "`",
    "``",
    "\\",
    "$",
    "\n",
    "\n\n",
    "\n> ",
    "\n- ",
    " | ",
    "\n|-|-|\n",
    "x",
]


@given(st.lists(st.sampled_from(PIECES), max_size=14))
def test_each_role_is_found_at_its_own_place(pieces):
    text = "".join(pieces)
    for node in Page(text).nodes:
        if node.kind == "role":
            assert text[node.start : node.end].startswith("{r}`" + node.content[:1].strip())
            assert text[node.end - 1] == "`"


def test_the_rules_are_those_that_myst_enables():
    config = MdParserConfig(enable_extensions={"amsmath", "colon_fence", "deflist", "dollarmath"})
    theirs, ours = create_md_parser(config, RendererHTML), myst._PARSER
    for kind in ("block", "inline"):
        assert ours.get_active_rules()[kind] == theirs.get_active_rules()[kind]


@pytest.mark.parametrize("path", sorted(BOOK.glob("notebooks/*.md")), ids=lambda path: path.stem)
def test_the_code_cells_are_those_that_myst_nb_reads(path):
    theirs = read_myst_markdown_notebook(path.read_text("utf-8")).cells
    expected = [(c.source, c.metadata.get("tags", [])) for c in theirs if c.cell_type == "code"]
    assert [(c.content.strip("\n"), c.tags) for c in Page.read(path).cells] == expected
