"""The project's commands. Needs only Python 3.11 or later: it installs the rest into .venv."""

import argparse
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import venv
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PINS = "requirements.txt"
# A second environment, with the lowest versions that pyproject.toml allows.
OLDEST, OLDEST_PINS = ROOT / ".venv-oldest", "requirements-oldest.txt"
QUICK = ["--ignore=tests/site", "-m", "not slow"]
# The tests run side by side, so each keeps to one thread.
PYTEST = ["-m", "pytest", "--numprocesses=auto", "--dist=worksteal"]
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
# On Linux, the memory of a freed array is then kept for the next, and not asked for again.
KEEP_MEMORY = dict.fromkeys(["MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_"], str(2**25))


def interpreter(folder: Path) -> Path:
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def python(*arguments: str, folder: Path = VENV) -> None:
    """Run an environment's Python in the project's folder, and stop if it fails."""
    program = interpreter(folder)
    environment = os.environ | {"PATH": f"{program.parent}{os.pathsep}{os.environ.get('PATH', '')}"}
    # uv compiles nothing in advance, so without stored bytecode every start would be slow.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    with subprocess.Popen([program, *arguments], cwd=ROOT, env=environment) as child:
        try:
            if code := child.wait():
                sys.exit(code)
        except KeyboardInterrupt:
            # Ctrl-C has reached it too, and subprocess.run would kill it before it could tidy up.
            with suppress(subprocess.TimeoutExpired):
                child.wait(5)
            child.kill()
            raise


def install(*extras: str, folder: Path = VENV, pins: str = PINS) -> None:
    """See that an environment has the library and these extras of it, at the pinned versions.

    It is made afresh if it came from other requirements or another release, or from another place.
    """
    about = (pins, "pyproject.toml", "CITATION.cff")
    sources = b"".join((ROOT / name).read_bytes() for name in about)
    wanted = hashlib.sha256(sources + os.fsencode(ROOT)).hexdigest()
    program, stamp = interpreter(folder), folder / "installed.json"
    found = json.loads(stamp.read_text()) if program.exists() and stamp.exists() else {}
    present = set(found.get(wanted, []))
    if wanted in found and ("dev" in present or present.issuperset(extras)):
        return
    started = time.monotonic()
    project = f".[{','.join(extras)}]" if extras else "."
    print(f"Installing the pinned packages of {project} into {folder.name}, once.", flush=True)
    if wanted not in found:
        venv.create(folder, clear=True, symlinks=os.name != "nt")
    options = ["install", "--constraint", pins, "--editable", project]
    uv = find_uv()
    if not (uv and succeeds(uv, "pip", *options, "--python", program, "--build-constraint", PINS)):
        print("uv did not work here, so pip will do it. That takes a few minutes.", flush=True)
        if not succeeds(program, "-m", "ensurepip"):
            sys.exit("Python has no pip. On Debian or Ubuntu, install python3-venv first.")
        if not succeeds(program, "-m", "pip", *options):
            sys.exit("The packages could not be installed. Check the network, and try again.")
    stamp.write_text(json.dumps({wanted: sorted(present.union(extras))}))
    print(f"Installed in {time.monotonic() - started:.0f} s.", flush=True)


def find_uv() -> str | None:
    """The installer uv, which is much quicker than pip: the user's own, or else one in .venv."""
    folder = VENV / "uv"

    def search() -> str | None:
        return shutil.which("uv") or shutil.which("uv", path=folder / "bin")

    if not search():
        print("Fetching the installer, uv.", flush=True)
        pin = re.findall(r"^uv==\S+", (ROOT / PINS).read_text(), re.MULTILINE)
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        subprocess.run([*pip, "--target", folder, *pin], capture_output=True)
    return search()


def succeeds(*command: str | Path) -> bool:
    """Run a command in the project's folder."""
    try:
        return subprocess.run(command, cwd=ROOT).returncode == 0
    except OSError:
        return False


def book(*options: str) -> None:
    """run the notebooks and build the site in _build/html (--only PAGE, --language pt, --fresh)"""
    install("pdf" if "--pdf" in options else "book")
    python("-m", "brinflation", "build", *options)


def test(*options: str, systems: tuple[str, ...] = ("linux", "win32", "darwin")) -> None:
    """run ruff, mypy for each system, the import rules and pytest, with the site in a browser"""
    install("dev")
    python("-m", "ruff", "check")
    python("-m", "ruff", "format", "--check")
    for system in systems:
        own = f"--platform={system}", f"--cache-dir=.mypy_cache/{system}"
        python("-m", "mypy", "--num-workers=auto", *own)
    python("-c", "from importlinter.cli import lint_imports_command as lint; lint()")
    os.environ |= ONE_THREAD | KEEP_MEMORY
    python(*PYTEST, *options)


def quick(*options: str) -> None:
    """run every check but the site's and the long simulations"""
    test(*QUICK, *options, systems=(sys.platform,))


def oldest(*options: str) -> None:
    """run the quick tests and build chapter 2, at the lowest versions that we declare"""
    install("test", folder=OLDEST, pins=OLDEST_PINS)
    os.environ |= ONE_THREAD | KEEP_MEMORY | {"NUMBA_CACHE_DIR": str(OLDEST / "compiled")}
    with tempfile.TemporaryDirectory() as copy, ThreadPoolExecutor() as pool:
        python("-m", "brinflation", "copy", copy, folder=OLDEST)
        build = "-m", "brinflation", "build", copy, "--only", "notebooks/core.md"
        building = pool.submit(python, *build, folder=OLDEST)
        python(*PYTEST, *QUICK, "--disable-warnings", *options, folder=OLDEST)
        building.result()


def lab(*options: str) -> None:
    """open JupyterLab, where a click opens a chapter as a notebook"""
    install("lab")
    settings = VENV / "share" / "jupyter" / "lab" / "settings"
    settings.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(ROOT / "binder" / "overrides.json", settings / "overrides.json")
    python("-m", "jupyterlab", f"--config={ROOT / 'binder/jupyter_server_config.json'}", *options)


def bench(*options: str) -> None:
    """time each estimator beside its peer"""
    install("bench")
    python("benchmarks/run.py", *options)


def pdf(*options: str) -> None:
    """build the site and set it as a printed book, _build/book.pdf"""
    book("--pdf", *options)


def adjust(*options: str) -> None:
    """regenerate the seasonally adjusted series in data/adjusted"""
    install("x13")
    python("-m", "brinflation.papers.adjusted", *options)


def values() -> None:
    """build the site and regenerate data/inline_values.json, the numbers in a copy's notebooks"""
    book()
    shutil.copyfile(ROOT / "_build" / "inline_values.json", ROOT / "data" / "inline_values.json")


def translate() -> None:
    """bring the Portuguese catalogues up to date with the English, and list what they lack"""
    install("book")
    python("-m", "brinflation.cli.translating")


def main() -> None:
    listed = book, lab, pdf, quick, test, oldest, bench, adjust, values, translate
    tasks = {task.__name__: task for task in listed}
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"{name:9} {task.__doc__}" for name, task in tasks.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("task", choices=tasks)
    parser.add_argument("options", nargs=argparse.REMAINDER, help="passed on to the task's tool")
    arguments = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036 (this file must explain itself to older versions)
        sys.exit(f"Python 3.11 or later is needed; this is {sys.version.split()[0]}.")
    try:
        tasks[arguments.task](*arguments.options)
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
