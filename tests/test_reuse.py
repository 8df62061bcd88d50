"""When a stored result is used again."""

import os
import time
from pathlib import Path

import pytest

from brinflation import reuse

CODE = '''"""A module."""

def double(x):
    """Twice x."""
    return 2 * x  # Not thrice.
'''


def write(file, text):
    file.write_text(text)
    os.utime(file, (0, 0))


@pytest.fixture
def doubled(tmp_path, monkeypatch):
    """Calls a shared function as a new process would, and says whether it computed."""
    monkeypatch.setattr(reuse, "DATA", tmp_path)

    def call(module="brinflation.papers"):
        computed = []

        def doubled(name):
            computed.append(name)
            return 2 * int((tmp_path / name).read_text())

        doubled.__module__, doubled.__qualname__ = module, "doubled"
        doubled = reuse.shared(doubled)
        with reuse.Store(tmp_path):
            assert doubled("x") == doubled("x")
            return doubled("x"), len(computed)

    write(tmp_path / "x", "2")
    return call


def test_a_result_is_reused_until_a_file_that_it_read_changes(doubled, tmp_path):
    assert [doubled(), doubled()] == [(4, 1), (4, 0)]
    write(tmp_path / "unread", "5")
    assert doubled() == (4, 0)
    write(tmp_path / "x", "3")
    assert [doubled(), doubled()] == [(6, 1), (6, 0)]


def test_an_upgrade_computes_again_and_a_further_package_does_not(doubled, tmp_path, monkeypatch):
    def install(name):
        (tmp_path / "site" / f"{name}.dist-info").mkdir(parents=True)
        (tmp_path / "site" / f"{name}.dist-info" / "WHEEL").touch()

    install("a-1")
    monkeypatch.syspath_prepend(tmp_path / "site")
    doubled()
    install("b-1")
    assert doubled() == (4, 0)
    (tmp_path / "site" / "a-1.dist-info").rename(tmp_path / "site" / "a-2.dist-info")
    assert doubled() == (4, 1)


def test_nothing_is_stored_from_a_file_that_was_edited_meanwhile(doubled, tmp_path):
    os.utime(tmp_path / "x", (0, time.time() + 60))
    assert [doubled(), doubled()] == [(4, 1), (4, 1)]


@pytest.mark.parametrize(
    "damage",
    [
        lambda stored: stored[:50],
        lambda stored: b"",
        lambda stored: b"Invalid literal\n",
        lambda stored: b"cno_such_module\nname\n.",
        # This one is still a pickle, of the number 5.
        lambda stored: stored.replace(b"K\x04.", b"K\x05."),
    ],
)
def test_a_damaged_result_is_computed_again(doubled, tmp_path, damage):
    doubled()
    (stored,) = (tmp_path / "_build" / "results").iterdir()
    stored.write_bytes(damage(stored.read_bytes()))
    assert [doubled(), doubled()] == [(4, 1), (4, 0)]


@pytest.mark.parametrize("module", ["__main__", "helpers"])
def test_only_the_librarys_results_are_stored(doubled, module):
    assert [doubled(module), doubled(module)] == [(4, 1), (4, 1)]


def test_a_books_data_are_all_its_files_but_its_text_its_code_and_its_tools(tmp_path):
    data = ["a.csv", "deep/down/b.sqlite", "deep/c"]
    others = ["page.md", "code.py", ".git/HEAD", "_build/x.csv", "env/pyvenv.cfg", "env/lib/x.csv"]
    for name in data + others:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert set(reuse.Store(tmp_path).data()) == {str(tmp_path / name) for name in data}


def test_a_result_that_windows_will_not_replace_is_still_returned(doubled, tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", refuse)
    assert doubled() == (4, 1)
    assert not list((tmp_path / "_build" / "results").iterdir())


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("A module.", "Another.", True),
        ('"""A module."""', "", True),
        ("Twice x.", "Two times x.", True),
        ("# Not thrice.", "\n\n# Moved.", True),
        ("2 * x", "(2*x)", True),
        ("2 * x", "2.0 * x", False),
        ("(x)", "(x=1)", False),
        ("return", "'a string'; return", False),
    ],
)
def test_only_comments_docstrings_and_layout_are_not_code(old, new, same):
    assert (reuse.code_alone(CODE) == reuse.code_alone(CODE.replace(old, new))) == same


def test_a_cell_that_is_a_string_or_has_magic_is_all_code():
    assert reuse.code_alone("'a'") != reuse.code_alone("'b'")
    assert reuse.code_alone("%time f(1)") != reuse.code_alone("%time f(2)")
