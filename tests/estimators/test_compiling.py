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


def test_a_change_in_another_file_is_never_missed(tmp_path):
    (package := tmp_path / "package").mkdir()
    shutil.copy(compiling.__file__, package)
    (package / "outer.py").write_text(OUTER)

    def run(value=None):
        if value:
            (package / "inner.py").write_text(INNER.format(value))
        command = [sys.executable, "-B", "-m", "package.outer"]
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert [run(1), run(), run(2)] == [["1", "0"], ["1", "1"], ["2", "0"]]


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
