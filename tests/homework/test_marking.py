"""Marking an invented class, and what its students hand in."""

import copy
import csv
import io
import json
import os
import shutil
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from bs4 import BeautifulSoup
from hypothesis import given
from hypothesis import strategies as st

from brinflation.cli import main
from brinflation.homework.answers import agree
from brinflation.homework.marking import files
from brinflation.homework.marking.key import read_key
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
    def run(members, folder=homework):
        (tmp_path / "in.zip").write_bytes(zipped(members))
        command = ["mark", folder, tmp_path / "in.zip", "--output", tmp_path / "marks.csv"]
        assert main(list(map(str, command))) == 0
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
        **{"João Silva": 3.6, "Aluno 11": 3.6, "Aluno 10": 0},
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
    for name, saved, core in (("a", 2e9, {}), ("b", 1e9, {"core": "0"})):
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
