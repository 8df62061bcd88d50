"""How ``tasks.py`` decides what to install, and with what. The installers are imitated."""

import json
import re
import runpy
import shutil
import tomllib
from itertools import chain

import pytest
from packaging.version import Version

from brinflation.runtime import BOOK


@pytest.fixture
def tasks(tmp_path):
    for name in ("tasks.py", "requirements.txt", "pyproject.toml", "CITATION.cff"):
        shutil.copy(BOOK / name, tmp_path)
    names = runpy.run_path(str(tmp_path / "tasks.py"))["install"].__globals__
    names |= {"commands": [], "broken": set(), "find_uv": lambda: "uv"}

    def succeeds(*command):
        installer = "uv" if command[0] == "uv" else command[2]
        names["commands"].append((installer, *map(str, command[1:])))
        return installer not in names["broken"]

    names["succeeds"] = succeeds
    return names


def test_each_extra_is_installed_once_and_pinned(tasks, tmp_path):
    for extra in ("book", "book", "lab", "dev", "pdf"):
        tasks["install"](extra)
    projects = [command[command.index("--editable") + 1] for command in tasks["commands"]]
    assert projects == [".[book]", ".[lab]", ".[dev]"]
    assert all("--constraint requirements.txt" in " ".join(c) for c in tasks["commands"])
    (tmp_path / "requirements.txt").write_text("uv==1")
    tasks["install"]("book")
    assert list(json.loads((tmp_path / ".venv/installed.json").read_text()).values()) == [["book"]]


def test_pip_takes_over_where_uv_fails_and_a_failure_is_tried_again(tasks):
    tasks["broken"] |= {"uv", "pip"}
    with pytest.raises(SystemExit, match="could not be installed"):
        tasks["install"]("book")
    tasks["broken"].remove("pip")
    tasks["install"]("book")
    assert [command[0] for command in tasks["commands"]] == 2 * ["uv", "ensurepip", "pip"]


def test_the_oldest_pins_are_the_declared_lower_bounds():
    project = tomllib.loads((BOOK / "pyproject.toml").read_text("utf-8"))["project"]
    pins = dict(re.findall(r"^(\S+)==(\S+)", (BOOK / "requirements-oldest.txt").read_text(), re.M))
    extras = [project["optional-dependencies"][name] for name in ("book", "lab", "pdf", "dask")]
    for requirement in chain(project["dependencies"], *extras):
        name, _, least = requirement.partition(">=")
        assert not least or Version(pins[name]) == Version(least), name
