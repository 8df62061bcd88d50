"""Stored machine code, in a package of two small files that uses the library's decorator."""

import ast
import os
import re
import shutil
import subprocess
import sys

import numba
import pytest

from brinflation.estimators import compiling
from brinflation.runtime import PACKAGE

INNER = "from .compiling import compiled\n@compiled\ndef inner():\n    return {}\n"
OUTER = """
from .compiling import compiled
from .inner import inner
@compiled
def outer():
    return inner()
print(outer(), len(outer.stats.cache_hits))
"""
TWO_TYPES = """
from .compiling import compiled
@compiled
def double(x):
    return 2 * x
print(double(3), double(0.5), len(double.stats.cache_hits))
"""


@pytest.fixture
def run(tmp_path):
    """Write any files into the package, run its module outer, and give the words printed."""
    (package := tmp_path / "package").mkdir()
    shutil.copy(compiling.__file__, package)

    def run(**modules):
        for name, text in modules.items():
            (package / f"{name}.py").write_text(text)
        command = [sys.executable, "-B", "-m", "package.outer"]
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    return run


def test_a_change_in_another_file_is_never_missed(run):
    assert run(outer=OUTER, inner=INNER.format(1)) == ["1", "0"]
    assert [run(), run(inner=INNER.format(2))] == [["1", "1"], ["2", "0"]]


def test_code_that_was_stored_for_other_arguments_is_compiled_again(run, tmp_path):
    assert run(outer=TWO_TYPES) == ["6", "1.0", "0"]
    # Two processes that store at once can leave the index of one with the code of the other.
    first, second = (tmp_path / "cache").rglob("*.nbc")
    contents = first.read_bytes(), second.read_bytes()
    second.write_bytes(contents[0])
    first.write_bytes(contents[1])
    assert [run(), run()] == [["6", "1.0", "0"], ["6", "1.0", "2"]]


def test_no_vectorised_function_takes_a_whole_power():
    functions = [
        node
        for file in PACKAGE.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        if "vectorised" in map(ast.unparse, getattr(node, "decorator_list", []))
    ]
    assert functions
    assert not [each.name for each in functions if re.search(r"\*\* -?\d", ast.unparse(each))]


def test_where_no_folder_can_be_written_nothing_is_stored(monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    def double(x):
        return 2 * x

    monkeypatch.setattr("tempfile.TemporaryFile", refuse)
    with pytest.raises(RuntimeError, match="cannot cache"):
        numba.njit(cache=True)(double)
    assert compiling.compiled(double)(21) == 42
