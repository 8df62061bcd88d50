import os
import subprocess
import sys
import time
from pathlib import Path

from brinflation import reuse

PROGRAM = """
import sys
from pathlib import Path
from brinflation import reuse

reuse.DATA = Path("data").resolve()
reuse.watch("store")

@reuse.shared
def doubled(name):
    print("computed", end=" ")
    return 2 * int(Path("data", name).read_text())

print(doubled("x"), doubled("x"), any(file.endswith("x") for file in reuse.files_read()))
"""


def test_a_second_process_reuses_a_result_until_its_data_change(tmp_path):
    def run(number=None):
        if number:
            (tmp_path / "data" / "x").write_text(number)
            os.utime(tmp_path / "data" / "x", (0, 0))
        command = [sys.executable, "-c", PROGRAM]
        return subprocess.check_output(command, cwd=tmp_path, text=True).strip()

    (tmp_path / "data").mkdir()
    assert run("2") == "computed 4 4 True"
    assert run() == "4 4 True"
    assert run("3") == "computed 6 6 True"


def test_a_result_that_windows_will_not_replace_is_still_returned(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(reuse, "_store", [(tmp_path, time.time())])
    monkeypatch.setattr(Path, "replace", refuse)
    assert reuse.shared(abs)(-2) == 2
    assert not list(tmp_path.iterdir())
