import csv
import io
import json
import os
import subprocess
import sys
import warnings

import matplotlib
import nbformat
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from brinflation import InputError
from brinflation.cli import main
from brinflation.homework.roster import folder_name, read_class
from brinflation.homework.writing import ASSIGNMENTS, mystery, write_homework

SEED = "a phrase for the tests"
HOSTILE = ["=1+1", "../../Ana", "<script>$x$ [a](b)", "CON", "李明", "João"]


def files(folder):
    found = [path for path in folder.rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def key_of(folder):
    with (folder / "key.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    (folder / "class.txt").write_text("Ana\nBruno\n")
    assert main(["homework", str(folder / "class.txt"), str(folder / "out"), "--seed", SEED]) == 0
    return folder


@pytest.mark.parametrize("chapter", ASSIGNMENTS)
@pytest.mark.slow
def test_a_correct_analysis_usually_finds_each_truth(chapter):
    pairs = []
    for student in range(24):
        sample, truth = mystery(chapter, f"student {student}", SEED)
        found = ASSIGNMENTS[chapter].analyse(pd.read_csv(io.StringIO(sample), index_col="t"))
        pairs.append((truth, {quantity: found[quantity] for quantity in truth}))
    truths, findings = (pd.DataFrame(list(side)) for side in zip(*pairs, strict=True))
    for quantity in truths:
        assert truths[quantity].nunique() > 1
        if truths[quantity].dtype == float:
            errors = findings[quantity] - truths[quantity]
            assert abs(errors.median()) < 0.1 * truths[quantity].abs().mean() + 0.05, quantity
        else:
            assert (findings[quantity] == truths[quantity]).mean() >= 0.7, quantity


@pytest.mark.slow
def test_the_same_seed_gives_the_same_files_in_another_process(course, tmp_path):
    command = ["homework", course / "class.txt", tmp_path, "--seed", SEED]
    subprocess.run([sys.executable, "-m", "brinflation", *command], check=True)
    assert files(tmp_path) == files(course / "out")


def test_the_data_depend_on_the_seed_and_the_name_and_not_on_the_class(course, tmp_path):
    write_homework(["Zoe", "Bruno"], tmp_path, SEED, ["bvar"])
    sample = "students/02-bruno/3-bvar.csv"
    assert files(tmp_path)[sample] == files(course / "out")[sample]
    assert files(tmp_path)["students/01-zoe/3-bvar.csv"] != files(tmp_path)[sample]
    assert mystery("bvar", "Bruno", SEED + "!")[0].encode() != files(tmp_path)[sample]


def test_students_files_differ_only_in_their_names_and_their_numbers(course):
    ana, bruno = map(files, sorted((course / "out" / "students").iterdir()))
    assert len(ana) == 13
    for name, content in ana.items():
        assert SEED.encode() not in content
        if name.endswith(".csv"):
            hers, his = (pd.read_csv(io.BytesIO(own[name])) for own in (ana, bruno))
            assert (hers.shape, list(hers)) == (his.shape, list(his))
            assert not hers.equals(his)
        else:
            assert content.replace(b">Ana<", b">Bruno<") == bruno[name]


def test_the_key_is_what_the_students_own_file_gives(course):
    y = pd.read_csv(course / "out/students/01-ana/6-closing.csv")["inflation"].to_numpy()
    (row,) = (
        row
        for row in key_of(course / "out")
        if (row["student"], row["quantity"]) == ("Ana", "RMSE of no change")
    )
    by_hand = np.sqrt(np.mean((y[240:] - y[228:-12]) ** 2))
    assert float(row["a correct analysis finds"]) == pytest.approx(by_hand, abs=6e-4)


def test_each_notebook_is_worth_ten_marks_and_its_code_runs(course, monkeypatch):
    monkeypatch.chdir(course / "out/students/01-ana")
    for number, chapter in enumerate(ASSIGNMENTS, 1):
        notebook, names = nbformat.read(f"{number}-{chapter}.ipynb", 4), {}
        nbformat.validate(notebook)
        headings = [cell.source.split("\n")[0] for cell in notebook.cells]
        assert sum(int(line.split("(")[-1][0]) for line in headings if "marks)" in line) == 10
        with matplotlib.rc_context():
            exec("\n".join(c.source for c in notebook.cells if c.cell_type == "code"), names)
        assert len(names["data"]) >= 160


def test_names_are_text_and_never_paths_formulas_or_markup(tmp_path):
    write_homework(HOSTILE, tmp_path / "out", SEED, ["closing"])
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    assert len(list((tmp_path / "out" / "students").iterdir())) == len(HOSTILE)
    assert {row["student"] for row in key_of(tmp_path / "out")} == {"'=1+1", *HOSTILE[1:]}
    (path,) = (tmp_path / "out").glob("students/03*/*.ipynb")
    greeting = json.loads(path.read_text("utf-8"))["cells"][0]["source"][2]
    assert not any(sign in greeting for sign in ("<script", "$", "]("))


@given(st.text())
def test_any_name_gives_a_plain_folder(name):
    folder = folder_name(7, name)
    assert folder.startswith("07")
    assert len(folder) <= 48
    assert set(folder) <= set("abcdefghijklmnopqrstuvwxyz0123456789-")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Silva, João\n\n Ana  Lima \n", "utf-8"),
        ("nome\r\nSilva, João\r\nAna Lima\r\n", "utf-8-sig"),
        ("Matrícula;Nome\n1;Silva, João\n2;Ana Lima\n", "cp1252"),
        ('name,id\n"Silva, João",1\nAna Lima,2\n', "utf-8"),
        ("Turma 1\nMatrícula;Nome do Aluno;E-mail\n1;Silva, João;a@b\n2;Ana Lima;c@d", "utf-8"),
        ('Id,First name,Last name\n1,"Silva,",João\n2,Ana,Lima\n', "utf-8"),
        ("id\tStudent\n1\tSilva, João\n2\tAna Lima\n", "utf-16"),
        ('Student,ID\n,\n  Points Possible,\n"Silva, João",1\nAna Lima,2', "utf-8"),
        ("Nome da disciplina;Nome do aluno\nMacro;Silva, João\nMacro;Ana Lima", "utf-8"),
        ("Nome da disciplina: Macro\nn;Nome\n1;Silva, João\nn;Nome\n2;Ana Lima", "utf-8"),
    ],
)
@pytest.mark.filterwarnings("ignore:Line . is taken for a heading")
def test_class_lists_as_people_keep_them(text, encoding, tmp_path):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    assert read_class(tmp_path / "class.csv") == ["Silva, João", "Ana Lima"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\n", "no names"),
        ("João\njoao\n".encode(), "2 times"),
        (b"PK\x03\x04", "not plain text"),
        (b"1;Ana;a@b\n", "several columns.*--column"),
        (b"Apelido,Turma\nAna,A\n", "several columns.*--column"),
        (b"Apelido, Turma\nAna, A\n", "several columns.*--column"),
        (b"Macro\nApelido | Turma\nAna | A\n", "several columns.*--column"),
        (b"id,name\n1,Ana\n2,\n3,Bia", "Line 3 .* a blank"),
        (b"Turma: A\nAna", "Line 1 .*'Turma: A'"),
        (b"Aluno;Nome\n1;Ana", "'Aluno' or 'Nome'.*--column"),
    ],
)
def test_a_bad_class_list_is_refused(content, message, tmp_path):
    (tmp_path / "class.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_class(tmp_path / "class.csv")


def test_the_column_can_be_chosen_and_all_that_was_read_or_skipped_is_shown(tmp_path, capsys):
    (tmp_path / "class.csv").write_text("Macro I\nidentifier,name\nAna,\nBia,Beatriz\n")
    command = ["homework", str(tmp_path / "class.csv"), str(tmp_path / "out"), "--seed", SEED]
    assert main([*command, "--column", "login"]) == 2
    assert "no column 'login'" in capsys.readouterr().err
    with warnings.catch_warnings(action="always"):
        assert main([*command, "--column", "Identifier", "--chapter", "closing"]) == 0
    shown = capsys.readouterr()
    assert "1  Ana\n   2  Bia\n" in shown.out
    assert "Line 1 is taken for a heading: 'Macro I'" in shown.err


def test_an_accented_seed_gives_the_same_data_under_an_ascii_locale(course, tmp_path):
    seed, ascii_only = (
        "inflação à vista",
        {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
    )
    command = ["homework", course / "class.txt", tmp_path, "--seed", seed, "--chapter", "bvar"]
    subprocess.run(
        [sys.executable, "-m", "brinflation", *command], env=os.environ | ascii_only, check=True
    )
    assert files(tmp_path)["students/01-ana/3-bvar.csv"] == mystery("bvar", "Ana", seed)[0].encode()


def test_nothing_is_overwritten_and_a_failure_leaves_nothing(course, tmp_path, monkeypatch):
    before = files(course / "out")
    with pytest.raises(InputError, match="not empty"):
        write_homework(["Ana"], course / "out", "another long phrase")
    assert files(course / "out") == before
    monkeypatch.setattr(ASSIGNMENTS["core"], "analyse", lambda _: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write_homework(["Ana"], tmp_path, SEED)
    assert not list(tmp_path.iterdir())


def test_a_seed_that_could_be_guessed_gets_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="trying them all"):
        write_homework(["Ana"], tmp_path, "2026", ["closing"])
