"""A build whose kernel dies, or whose reader presses Ctrl-C."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from .small_book import PAGE

CRASH = """import ctypes, pathlib
def fall():
    ctypes.string_at(0)
tries = pathlib.Path(".tries")
with tries.open("a") as file:
    file.write("x")
if tries.stat().st_size <= {crashes}:
    fall()
value = 41"""
ENDLESS = """import os, pathlib, signal, time
signal.signal(signal.SIGINT, signal.SIG_IGN)
if {when} and not pathlib.Path(os.environ["SIGNS"], "go").exists():
    pathlib.Path(os.environ["SIGNS"], str(os.getpid())).touch()
    time.sleep(900)
value = 1"""


def add_pages(book, root, codes):
    listed = "".join(f"- file: {name}\n" for name in codes if name != root)
    (book / "_toc.yml").write_text(f"format: jb-book\nroot: {root}\nchapters:\n{listed}")
    for name, code in codes.items():
        (book / f"{name}.md").write_text(PAGE.format(code=code, prose="We get"))


def test_a_page_whose_kernel_dies_is_named_traced_and_tried_again(build, tmp_path):
    done = build(CRASH.format(crashes=1))
    assert done.returncode == 0, done.stderr
    assert "The kernel of index.md died in the code on line 7" in done.stdout
    assert "Segmentation fault" in done.stdout and "line 3 in fall" in done.stdout
    assert "The answer is 42." in (tmp_path / "_build/html/index.html").read_text("utf-8")


def test_a_second_death_fails_the_build_and_the_other_pages_are_kept(build, tmp_path):
    add_pages(
        tmp_path, "index", {"slow": "import time\ntime.sleep(8)\nvalue = 1", "quick": "value = 1"}
    )
    done = build(CRASH.format(crashes=9))
    assert done.returncode == 2 and (tmp_path / ".tries").read_text() == "xx"
    assert "index.md died in the code on line 7" in done.stderr and "in fall" in done.stderr
    assert "Running 1 of 3" in build("value = 1").stdout


@pytest.mark.parametrize("language", ["en", "all"])
def test_ctrl_c_ends_every_kernel_and_keeps_the_finished_pages(
    build, tmp_path, tmp_path_factory, monkeypatch, language
):
    monkeypatch.setenv("SIGNS", str(signs := tmp_path_factory.mktemp("signs")))
    # With both editions, it is the second, in a process of its own, that is stopped.
    endless = ENDLESS.format(when=language == "en" or "'_build' in os.getcwd()")
    # The longest page starts first.
    codes = {"book/long": "value = 1\n" * 50} | {f"book/{number}": endless for number in range(5)}
    add_pages(tmp_path, "book/long", codes)
    command = [sys.executable, "-m", "brinflation", "build", "--language", language]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    # A shell's background job would inherit the order to ignore Ctrl-C.
    options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **options) as running:
        for _ in range(1 + (language == "all")):
            assert any(line.startswith("Ran book/long") for line in running.stdout)
        while not any(signs.iterdir()):
            time.sleep(0.05)
        started = psutil.Process(running.pid).children(recursive=True)
        os.killpg(running.pid, signal.SIGINT)
        said = running.communicate(timeout=120)[0]
    assert running.returncode == 130 and "Traceback" not in said, said
    assert not [process for process in started if process.is_running()]
    assert len(list(signs.iterdir())) < 5
    (signs / "go").touch()
    assert "Running 5 of 6" in build("", options=["--language", language]).stdout
