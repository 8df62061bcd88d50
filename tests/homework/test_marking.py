"""Marking an invented class, and what its students hand in."""

import copy
import csv
import io
import json
import os
import shutil
import subprocess
import tracemalloc
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st

from brinflation.cli import main
from brinflation.homework.answers import agree
from brinflation.homework.assignments import ASSIGNMENTS
from brinflation.homework.marking import files
from brinflation.homework.marking.key import read_key
from brinflation.homework.marking.marks import collect
from brinflation.homework.marking.notebook import read_notebook
from brinflation.homework.writing import in_words, mystery, write_homework
from brinflation.language import LANGUAGES, speaking

SEED = "a phrase for the tests"
FIRST_FORMAT = Path(__file__).parent / "format-1"
NAMES = ["Ana Lima", "Ana Lima Souza", "João Silva", "=Bia", *(f"Aluno {n}" for n in range(5, 41))]


@pytest.fixture(scope="module")
def homework(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homework")
    write_homework(NAMES, folder, SEED, ["core"])
    return folder


@pytest.fixture
def done(homework):
    """A student's notebook with their key's answers typed in, but for some changes."""
    students = {student.name: student for student in read_key(homework)}

    def fill(name, words="Because.", ran=True, **changes):
        notebook = json.loads((students[name].folder / "2-core.ipynb").read_text("utf-8"))
        typed = {n: repr(right.text) for n, right in students[name].key["core"].items()} | changes
        for cell in notebook["cells"]:
            cell["source"] = "".join(cell["source"]).replace(in_words(), words)
            for answer, text in typed.items():
                cell["source"] = cell["source"].replace(f" {answer}=...", f" {answer}={text}")
            if ran and cell["cell_type"] == "code":
                cell["execution_count"] = 1
        return json.dumps(notebook).encode()

    return fill


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


@pytest.fixture
def mark(homework, tmp_path):
    def run(members, folder=homework, *options):
        (tmp_path / "in.zip").write_bytes(zipped(members))
        command = ["mark", folder, tmp_path / "in.zip", "--output", tmp_path / "marks.csv"]
        assert main([*map(str, command), *options]) == 0
        page = BeautifulSoup((tmp_path / "marks.html").read_text("utf-8"), "html.parser")
        marks = pd.read_csv(tmp_path / "marks.csv", index_col="student", dtype={"notes": str})
        return marks.fillna({"notes": ""}), page

    return run


def test_a_class_of_forty_gets_the_marks_that_it_earned(mark, done):
    # Every third student misses the core, which is one of question 3's two answers.
    slips = {name: {"core": "999"} if n % 3 == 0 else {} for n, name in enumerate(NAMES)}
    marks, page = mark(
        {
            f"{name}_{n}_assignsubmission_file_/2-core.ipynb": done(name, f"I am {n}.", **slip)
            for n, (name, slip) in enumerate(slips.items(), 7000)
        }
    )
    assert marks["total"].tolist() == [3.6 if slip else 4 for slip in slips.values()]
    assert set(marks["notes"]) == {""}
    answers = [words.text for words in page.select("section")[3].select(".words")]
    assert answers == [f"I am {n}." for n in range(7000, 7040)]
    assert len(page.select(".wrong")) == 14


def test_each_mishap_is_reported_by_name_and_stops_nothing(mark, done, capsys):
    marks, page = mark(
        {
            "final FINAL (2).ipynb": done("Ana Lima"),
            "souzaanalima_123_456_work.zip": zipped({"x/a.ipynb.txt": done("Ana Lima Souza")}),
            "__MACOSX/._final.ipynb": b"\0",
            "Joao Silva/2-core.ipynb": done("João Silva", ran=False, core="fit.core"),
            "Aluno 5/2-core.ipynb": done("Aluno 5")[:900],
            "Aluno 6/a.ipynb": done("Aluno 6"),
            "Aluno 6/b.ipynb": done("Aluno 6", rank="...", core="..."),
            "Aluno 7/2-core.pdf": b"%PDF",
            "Aluno 8/2-core.ipynb": done("Aluno 9"),
            "Aluno 10/2-core.ipynb": done("Aluno 10", rank="(("),
            "Aluno 11/2-core.ipynb": done("Aluno 11", core="'high'"),
            "Aluno 12/work.zip": b"PK\x03\x04 cut short",
            "notes.ipynb": b'{"cells": []}',
        }
    )
    expected = {
        "João Silva": "never run, or its outputs were cleared. No saved check shows the value of",
        "Aluno 5": "is a broken notebook",
        "Aluno 6": "Another version, not marked: Aluno 6/b.ipynb",
        "Aluno 7": "2-core.pdf is not a notebook",
        "Aluno 8": "was made for Aluno 9",
        "Aluno 9": "No notebook to mark",
        "Aluno 10": "not valid Python",
        "Aluno 11": "The form is wrong for core",
        "Aluno 12": "cannot be opened",
    }
    said = capsys.readouterr().out.splitlines()
    for name, note in expected.items():
        assert note in marks.loc[name, "notes"]
        assert any(line.startswith(f"{name}, 2-core") and note in line for line in said)
    totals = marks["total"].dropna()
    assert totals.pop("Aluno 8") < 3
    assert totals.to_dict() == {
        **dict.fromkeys(["Ana Lima", "Ana Lima Souza", "Aluno 6"], 4),
        **{"João Silva": 3.6, "Aluno 11": 3.6, "Aluno 10": 2.8},
    }
    assert "notes.ipynb is a notebook, but not of any assignment" in page.text


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_prompt_is_no_part_of_an_answer_typed_after_it(mark, done, language):
    with speaking(language):
        prompt = in_words()
    _, page = mark({"work.ipynb": done("Ana Lima", f"{prompt} Lags.")})
    assert [words.text for words in page.select(".words")] == ["Lags."] * 4


def test_no_code_is_run_and_text_stays_text(mark, done, tmp_path):
    touch = f"open({str(tmp_path / 'ran')!r}, 'w')"
    words = "<script>alert(1)</script><img src=x> =1+1"
    marks, page = mark({"=cmd;@x\x1b.ipynb": done("=Bia", words, rank=touch)})
    assert not (tmp_path / "ran").exists()
    assert not page.select("script, img") and page.select(".words")[0].text == words
    assert marks.loc["'=Bia", "file"] == "'=cmd,@x?.ipynb"


def test_limits_pass_over_one_file_and_refuse_too_many(mark, done, homework, tmp_path, capsys):
    deep = zipped({"a.zip": zipped({"b.zip": zipped({"c.ipynb": done("Aluno 6")})})})
    large = b" " * (files.LARGEST_NOTEBOOK + 1)
    marks, _ = mark({"a.ipynb": done("Ana Lima"), "Aluno 5.ipynb": large, "Aluno 6.zip": deep})
    assert "over the limit of 20 MB" in marks.loc["Aluno 5", "notes"]
    assert "within too many others" in marks.loc["Aluno 6", "notes"]
    (tmp_path / "many.zip").write_bytes(zipped({str(n): b"" for n in range(files.MOST_FILES + 1)}))
    output = ["--output", str(tmp_path / "more.csv")]
    assert main(["mark", str(homework), str(tmp_path / "many.zip"), *output]) == 2
    assert "Mark them in parts" in capsys.readouterr().err


def test_a_folder_is_read_the_later_version_wins_and_marks_are_never_replaced(
    homework, done, tmp_path, capsys
):
    (tmp_path / "in").mkdir()
    for name, saved, core in (("a", 2e9, {}), ("a(1)", 1e9, {"core": "0"})):
        (path := tmp_path / "in" / f"{name}.ipynb").write_bytes(done("Ana Lima", **core))
        os.utime(path, (saved, saved))
    command = ["mark", str(homework), str(tmp_path / "in"), "--output", str(tmp_path / "m.csv")]
    assert main(command) == 0
    assert pd.read_csv(tmp_path / "m.csv").loc[0, ["file", "total"]].tolist() == ["a.ipynb", 4]
    assert main(command) == 2
    assert "m.csv exists" in capsys.readouterr().err


def test_the_key_survives_a_brazilian_spreadsheet(homework, tmp_path):
    with (homework / "key.csv").open(encoding="utf-8-sig") as old:
        rows = [[cell.replace(".", ",") for cell in row] for row in csv.reader(old)]
    with (tmp_path / "key.csv").open("w", encoding="cp1252", newline="") as new:
        csv.writer(new, delimiter=";").writerows(rows)
    for ours, saved in zip(read_key(homework), read_key(tmp_path), strict=True):
        assert ours.name == saved.name
        for name, right in ours.key["core"].items():
            assert saved.key["core"][name].value == right.value


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=5,
)


@given(st.sampled_from(["source", "outputs", "cell_type", "execution_count"]), JSON)
def test_any_damage_to_a_cell_is_read_or_named(part, damage):
    cell = {"cell_type": "code", "source": 'check_answers("core", rank=2)', "outputs": []}
    content = json.dumps({"cells": [cell, copy.copy(cell) | {part: damage}]}).encode()
    try:
        assert read_notebook(content, "a.ipynb").answers == {"rank": (2.0,)}
    except ValueError as fault:
        assert str(fault) == "is a broken notebook"


def test_homework_in_the_first_format_has_the_same_data_and_the_same_key(tmp_path):
    handed_out = FIRST_FORMAT / "students" / "01-joao-silva" / "5-noncausal.csv"
    assert mystery("noncausal", "João Silva", SEED)[0] == handed_out.read_text()
    write_homework(["João Silva"], tmp_path, SEED)
    (then,), (now,) = read_key(FIRST_FORMAT), read_key(tmp_path)
    assert sum(map(len, then.key.values())) == 44
    for chapter, key in then.key.items():
        for name, right in key.items():
            assert agree(now.key[chapter][name].value, right.value, right.tolerance), name


def test_a_notebook_in_the_first_format_is_set_beside_its_key(mark, tmp_path):
    shutil.copytree(FIRST_FORMAT, tmp_path / "old")
    text = next(FIRST_FORMAT.rglob("*.ipynb")).read_text("utf-8").replace(in_words(), "Lags.")
    marks, page = mark({"work.ipynb": text}, tmp_path / "old")
    assert marks["total"].isna().all()
    assert "no cell of named answers" in marks.loc["João Silva", "notes"]
    assert [words.text for words in page.select(".words")] == ["Lags."] * 4
    assert "split: the key has AR(2,0)" in page.text


@pytest.mark.parametrize("format_", ["format-1", "format-2"])
def test_an_older_key_outlasts_a_rewording(format_, monkeypatch):
    (before,) = read_key(FIRST_FORMAT.with_name(format_))
    for assignment in ASSIGNMENTS.values():
        reworded = tuple(replace(asked, quantity="new words") for asked in assignment.ASKED)
        monkeypatch.setattr(assignment, "ASKED", reworded)
    (after,) = read_key(FIRST_FORMAT.with_name(format_))
    assert after.key == before.key and sum(map(len, after.key.values())) >= 44


def test_a_key_is_read_by_its_names_with_a_spreadsheets_numbers_and_empty_rows(tmp_path):
    (tmp_path / "key.csv").write_text(
        "student;folder;chapter;quantity;a correct analysis finds;tolerance;name\n"
        "Ana;1;bvar;a melhor;0,0001;0;cross_drift\n;;;;;;\n"
        "Bia;2;bvar;;1,00E-05;0;cross_drift\n;;;;;;\n\n"
    )
    found = [student.key["bvar"]["cross_drift"].value for student in read_key(tmp_path)]
    assert found == [("0.0001",), ("1e-05",)]


def test_a_copy_displaces_nobody_and_the_lecturer_can_say_whose_it_is(
    mark, done, homework, tmp_path
):
    members = {
        "Ana Lima_1_file/2-core.ipynb": done("Ana Lima", "Mine."),
        "Ana Lima_1_file/._2-core.ipynb": b"\0\5",
        "Jão Silva_2_file/2-core.ipynb": done("Ana Lima", "Mine, but longer.", core="9"),
    }
    marks, page = mark(members)
    assert marks["total"].dropna().to_dict() == {"Ana Lima": 4} and "longer" not in page.text
    assert "Jão Silva_2_file/2-core.ipynb is in doubt" in page.text and "broken" not in page.text
    for path in tmp_path.glob("marks.*"):
        path.unlink()
    marks, _ = mark(members, homework, "--assign", "Jão Silva_2_file", "João Silva")
    assert marks.loc["Ana Lima", "total"] == 4 > marks.loc["João Silva", "total"]
    assert marks.loc["João Silva", "notes"] == "The notebook was made for Ana Lima."


def notebook(*cells):
    """Text is a cell of Markdown, and (source, place in the run, any outputs) one of code."""
    made = [
        {"cell_type": "markdown", "source": cell}
        if isinstance(cell, str)
        else {
            "cell_type": "code",
            "source": cell[0],
            "execution_count": cell[1],
            "outputs": cell[2:],
        }
        for cell in cells
    ]
    return json.dumps({"cells": made}).encode()


def check(arguments, run=1, **recorded):
    printed = {"output_type": "stream", "text": f"Recorded for marking: {json.dumps(recorded)}"}
    return f'check_answers(\n    "core",\n    {arguments}\n)', run, printed


@pytest.mark.parametrize(
    ("cells", "core", "note"),
    [
        ([check("rank=2, core=0,51,")], 0.51, "not valid Python"),
        ([check("core=−0,05,  # o núcleo\n    rank=2")], -0.05, "not valid Python"),
        ([check("rank=2,\n    core=5%,", core=[7])], None, "The form is wrong for core"),
        ([check(f"rank=2, core={'9' * 400}+1j")], None, "The form is wrong for core"),
        ([check("rank=2, core=0.5", 20), check("rank=3, core=0.9", 3)], 0.5, "run last counts"),
        ([check("rank=2, core=0.5", 3), check("rank=..., core=...", 4)], 0.5, None),
        ([("x = 0.5", 30), check("rank=2, core=x", 5, core=[0.9])], 0.9, "so core may have"),
        ([("x = 0.5", 4), check("rank=2, core=x", 5, core=[0.5])], 0.5, None),
    ],
)
def test_the_answer_that_counts(cells, core, note):
    found = read_notebook(notebook(*cells), "a.ipynb")
    assert found.answers == {"rank": (2,)} | ({"core": (core,)} if core else {})
    assert note in " ".join(found.notes) if note else found.notes == []


def test_words_stay_under_their_question_with_their_pictures_and_formulas(mark):
    drawn = {"output_type": "display_data", "data": {"image/png": "BBBB\n"}}
    shown = {"data": {"text/html": "<figure><svg><script>1</script></svg></figure>"}}
    content = notebook(
        ("data.plot()", 1, drawn),
        "## 1. The rank (3 marks)",
        ("plot()", 2, drawn, shown),
        f"![a](data:image/png;base64,{'A' * 20_000})\n\n### 2. My point\n\nSTILL ONE.",
        "## 2. Mine too\n\n![b](attachment:gone.png) ![c](http://127.0.0.1/c.png)",
        "## 2. Who adjusts? (2 marks)",
        r"R$ 5 ou R$6, $\rho < \frac{1}{2}$, $\href{javascript:x}{\text{<img>}}$ and $\frac{$.",
        check("rank=2", 3),
    )
    _, page = mark({"Ana Lima/a.ipynb": content})
    first, second = page.select(".words")[:2]
    sources = [image["src"] for image in page.select("img")]
    assert [source[:26] for source in sources] == [
        "data:image/png;base64,BBBB",
        "data:image/svg+xml;base64,",
        "data:image/png;base64,AAAA",
    ]
    assert len(first.select("img")) == 3 and "STILL ONE." in first.text and "Mine too" in first.text
    assert "only in the notebook" in first.text and "c.png" in first.text
    assert second.text.startswith("R$ 5 ou R$6, ρ<12") and second.select("math mfrac")
    assert not page.select("article [href], script") and "<img>" in second.text


def test_memory_does_not_grow_with_the_versions_that_are_not_marked(homework, tmp_path):
    lines = [f"## {question}. x\n" + "ab\n" * 20_000 for question in range(1, 5)]
    content, peaks = notebook(*lines, check("rank=2")), []
    for count in (2, 12):
        path = tmp_path / f"{count}.zip"
        path.write_bytes(zipped({f"Ana Lima/{n}.ipynb": content for n in range(count)}))
        tracemalloc.start()
        collect(homework, path)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0]


@pytest.fixture
def workbook(homework, done, tmp_path):
    members = {"=Bia/=1+1.ipynb": done("=Bia", core="999"), "=2+2.ipynb": b"{"}
    (tmp_path / "in.zip").write_bytes(zipped(members))
    command = ["mark", homework, tmp_path / "in.zip", "--output", tmp_path / "marks.xlsx"]
    assert main(list(map(str, command))) == 0
    return openpyxl.load_workbook(tmp_path / "marks.xlsx")


def test_the_workbook_has_the_computed_marks_and_room_for_the_rest(workbook):
    rows = list(workbook["2-core"].values)
    assert rows[1][1:9] == (1.2, 1.8, 0.8, 1.2, 0.8, 1.2, 1.2, 1.8) and len(rows) == 42
    assert rows[5][:9] == ("=Bia", 1.2, None, 0.8, None, 0.4, None, 1.2, None)
    cells = [cell for sheet in workbook for row in sheet for cell in row]
    assert {cell.column_letter for cell in cells if cell.data_type == "f"} == {"J", "K"}
    assert workbook["Files that were not marked"]["A1"].value.startswith("=2+2.ipynb is a broken")


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_adds_up_the_marks(workbook, tmp_path):
    workbook["2-core"]["C6"] = 1.5
    workbook.save(tmp_path / "filled.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "csv", "filled.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    shown = pd.read_csv(tmp_path / "filled.csv", index_col="Student", encoding_errors="replace")
    assert shown["Total"].dropna().to_dict() == {"Maximum": 10, "=Bia": 5.1}
    assert shown.loc["=Bia", "Left to mark"] == 3


def test_portuguese_homework_is_answered_and_marked_in_portuguese(tmp_path, capsys):
    write_homework(["João Silva", "Bia Reis"], tmp_path / "set", SEED, ["persistence"], "pt")
    student, _ = read_key(tmp_path / "set")
    text = (student.folder / "1-persistence.ipynb").read_text("utf-8")
    assert "pouca" in text.partition("check_answers(")[2]
    (truth,) = student.key["persistence"]["inertia"].value
    word = {"little": "Pouca", "about half": "cerca de metade", "full": "PLENA"}[truth]
    text = text.replace("inertia=...", f"inertia='{word}'").replace("v1=...", "v1=7,25")
    (tmp_path / "João Silva.ipynb").write_text(text, "utf-8")
    command = ["mark", tmp_path / "set", tmp_path / "João Silva.ipynb", "--output"]
    assert main([*map(str, command), str(tmp_path / "notas.xlsx")]) == 0
    page = BeautifulSoup((tmp_path / "notas.html").read_text("utf-8"), "html.parser")
    assert f"✓ inércia: {word.lower()}" in page.text and ": 7,25 (gabarito: 0," in page.text
    sheet = openpyxl.load_workbook(tmp_path / "notas.xlsx")["1-persistence"]
    assert sheet["A1"].value == "Estudante" and sheet["F3"].value == 0.4
    shown = " ".join([page.body.get_text(" "), capsys.readouterr().out, str([*sheet.values])])
    assert not {"the", "of", "was", "is", "No", "answer", "key:"} & set(shown.split())
    assert main([*map(str, command), str(tmp_path / "marks.csv"), "--language", "en"]) == 0
    assert "Marked the computed answers of 1 of 2" in capsys.readouterr().out
