"""Tables in LaTeX, which is compiled, and in workbooks, which are read back."""

import os
import re
import shutil
import subprocess

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader
from tests.results import FITS, OTHERS, TESTS, Y

import brinflation as bi
from brinflation.cli import main
from brinflation.estimators.results import Summary
from brinflation.language import speaking

LABELS = ["R$_a & 5%", "=1+1", "[x]", "*y", r"\input{z}", "a--b #1", "#N/A", "ação <≤> θ", '"~^`|']
AWKWARD = pd.DataFrame({"R$_a & 5%": np.arange(9) - 1234.567, "=1+1": LABELS}, LABELS)


@pytest.fixture
def compiled(tmp_path):
    """The text of a PDF with these tables. Nothing may run off the page."""
    if not shutil.which("pdflatex") and os.environ.get("CI") != "true":
        pytest.skip("compiling LaTeX. On Debian, install texlive-latex-recommended.")

    def compile_(latex):
        packages = set(re.findall(r"(?m)^% (\\usepackage.*)", latex))
        opening = [r"\documentclass[a4paper]{article}", r"\setlength{\textwidth}{16cm}", *packages]
        text = "\n".join([*opening, r"\begin{document}", latex, r"\end{document}"])
        (tmp_path / "a.tex").write_text(text, encoding="utf-8")
        command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "a.tex"]
        for _ in range(2):
            done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="latin-1")
        assert done.returncode == 0, done.stdout
        assert not re.search(r"Overfull \\hbox|Float too large", done.stdout), done.stdout
        return "\n".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)

    return compile_


def rows_of(path, sheet=0):
    return list(openpyxl.load_workbook(path).worksheets[sheet].rows)


def test_a_users_labels_stay_text_in_latex(compiled):
    with speaking("pt"):
        table = bi.table(AWKWARD, "50% & {more}", 1, name="tab-a")
    latex = table.to_latex()
    assert r"R\$\_a \& 5\%" in latex and r"\label{tab-a}" in latex and r"\toprule" in latex
    # Readers of a PDF differ in where they see spaces.
    text = compiled(latex).replace(" ", "")
    assert all(piece in text for piece in ("a&5%", "=1+1", "[x]", "*y", "input{z}", "a--b#1"))
    assert "50%&{more}" in text and "1.234,6" in text


@pytest.mark.parametrize("language", ["en", "pt"])
def test_every_summary_compiles_and_makes_a_workbook(compiled, language, tmp_path):
    results = [call() for call in (FITS | TESTS | OTHERS).values()]
    results += [bi.study("aragon_medeiros"), bi.study("cribari_cassiano")]
    with speaking(language):
        summaries = [result.summary() for result in results if hasattr(result, "summary")]
        text = compiled("\n\\clearpage\n".join(summary.to_latex() for summary in summaries))
        for summary in summaries:
            summary.to_excel(tmp_path / "a.xlsx")
            book = openpyxl.load_workbook(tmp_path / "a.xlsx")
            cells = [cell for sheet in book for row in sheet.values for cell in row]
            assert len(book.worksheets) == max(len(summary.tables), 1)
            assert all(any(flag in str(cell) for cell in cells) for flag in summary.warnings)
    # The panels of one table share its number.
    tables = sum(max(len(summary.tables), 1) for summary in summaries)
    assert f"Table {tables}:" in text and f"Table {tables + 1}:" not in text
    assert ("Tabela" in text) == (language == "pt")


def test_a_long_and_wide_table_keeps_every_number(compiled):
    frame = pd.DataFrame(np.arange(1000, 3400).reshape(120, 20), Y.index).add_prefix("column ")
    text = compiled(bi.table(frame, "Long").to_latex())
    assert set(re.findall(r"\d{4}", text)) >= set(map(str, range(1000, 3400)))
    assert text.count("Table 1: Long") == 1


def test_a_workbook_has_numbers_as_numbers_and_labels_as_text(tmp_path):
    with speaking("pt"):
        bi.table(AWKWARD, "=2+2", 1).to_excel(tmp_path / "a.xlsx")
    (caption, *_), headings, *rows = rows_of(tmp_path / "a.xlsx")
    assert [cell.value for cell in (caption, *headings[1:])] == ["=2+2", *AWKWARD]
    assert [[cell.value for cell in row] for row in rows] == AWKWARD.reset_index().values.tolist()
    assert {cell.data_type for row in rows for cell in (caption, row[0], row[2], headings[2])} == {
        "s"
    }
    assert {(row[1].data_type, row[1].number_format) for row in rows} == {("n", "#,##0.0")}


def test_a_summarys_workbook_has_its_facts_as_numbers_and_its_warnings(tmp_path):
    tests = bi.random_walk_tests(Y, replications=9)
    with speaking("pt"):
        tests.summary().to_excel(tmp_path / "a.xlsx")
    first, second = (
        [[c.value for c in row] for row in rows_of(tmp_path / "a.xlsx", i)] for i in (0, 1)
    )
    assert ["Variações", 119] in [row[:2] for row in first]
    np.testing.assert_allclose([row[1:] for row in first[2 : 2 + len(tests.stat)]], tests.stat)
    assert second[-1][0].startswith("Alerta: Com 9 replicações")


@given(st.text(min_size=1, max_size=40), st.floats(-1e12, 1e12))
def test_any_label_and_number_come_back_from_a_workbook(tmp_path_factory, label, number):
    path = tmp_path_factory.getbasetemp() / "any.xlsx"
    frame = pd.DataFrame({label: [number]}, pd.Index([label], dtype=object))
    Summary(label, tables={label: frame, f"{label} ": frame}).to_excel(path)
    name, value = rows_of(path, 1)[2]
    assert value.value == pytest.approx(number, rel=1e-14)
    assert name.data_type != "f" and (
        name.value == label or not (label.isascii() and label.isprintable())
    )


def test_missing_and_infinite_values_and_empty_tables_are_exported(compiled, tmp_path):
    frame = pd.DataFrame({"a": [np.nan, np.inf], "b": pd.array([1, None], "Int64")})
    table = bi.table(frame, "Gaps")
    table.to_excel(tmp_path / "a.xlsx")
    assert [[c.value or None for c in row] for row in rows_of(tmp_path / "a.xlsx")[2:]] == [
        [None, 1],
        ["inf", None],
    ]
    text = compiled(table.to_latex() + bi.table(frame[:0], "Nothing").to_latex())
    assert "nan" not in text and "NA" not in text and "Nothing" in text


def test_a_file_that_cannot_be_written_is_refused(tmp_path):
    table = bi.table(AWKWARD, "A table")
    with pytest.raises(bi.InputError, match="xlsx"):
        table.to_excel(tmp_path / "a.xls")
    with pytest.raises(bi.InputError, match="Make it first"):
        table.to_latex(tmp_path / "absent" / "a.tex")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("persistence ipca --start 1995 --language pt", "passeio"),
        ("core selic ipca --start 2005 --language pt", "parte permanente"),
        ("now --language pt", "Focus"),
        ("data show ipca", "1994-06"),
        ("scorecard bedim_lima", "match"),
    ],
)
def test_a_command_writes_both_kinds(command, words, compiled, tmp_path):
    for name in ("b.tex", "b.xlsx"):
        assert main([*command.split(), "--output", str(tmp_path / name)]) == 0
    assert words in compiled((tmp_path / "b.tex").read_text("utf-8"))
    assert words in str(
        [list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "b.xlsx")]
    )
