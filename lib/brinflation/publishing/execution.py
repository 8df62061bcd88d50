"""Running a notebook for the site, and knowing when an earlier run still holds.

MyST-NB can cache a notebook's outputs or evaluate its inline ``{eval}`` expressions, but not
both, and its cache ignores the library. So notebooks are run here: outputs go into MyST-NB's
cache, together with the inline values and a record of everything that they depend on.
"""

import asyncio
import hashlib
import json
import os
import re
import sys
import time
import uuid
from collections.abc import Callable
from copy import deepcopy
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from brinflation.reuse import digest
from brinflation.runtime import DATA, PACKAGE, STATIC_SITE_VARIABLE

from .inline import INLINE
from .inline import fill_inline as fill_inline

_WIDGET = "application/vnd.jupyter.widget-view+json"

_KERNEL = '__import__("importlib").import_module("brinflation.publishing.kernel")'
_OUT_OF_DATE = (
    "is from an earlier release, and its text describes a result that has been corrected: `{}` is "
    "false now. 'brinflation copy DIR' gives today's chapter."
)


class NotebookError(RuntimeError):
    """A cell failed, or the page or the library gave a warning."""


def read_notebook(path: Path) -> NotebookNode | None:
    """The page as a notebook, or None if it is plain Markdown."""
    text = path.read_text(encoding="utf-8")
    return read_myst_markdown_notebook(text) if is_myst_markdown_notebook(text) else None


class Runs:
    """The stored runs of a book's notebooks."""

    def __init__(self, book: Path, cache: Path, older: bool = False) -> None:
        self.older = older
        self.cache = get_cache(str(cache))
        self.cache.change_cache_limit(60)
        self.folders = [PACKAGE, DATA, book]
        self.packages = sorted(f"{d.name} {d.version}" for d in distributions())
        installed = hashlib.sha256(json.dumps([sys.version, str(PACKAGE), self.packages]).encode())
        self.shared = cache.resolve() / "shared" / installed.hexdigest()[:16]

    def current(self, notebook: NotebookNode) -> dict[str, Any] | None:
        """The record of a run of this code on today's library, data and packages, if any."""
        try:
            record = self.cache.match_cache_notebook(notebook).data
        except KeyError:
            return None
        fresh = (
            record.get("program") == self._program(notebook)
            # A further package, such as JupyterLab, changes nothing that the run used.
            and set(record["packages"]) <= set(self.packages)
            and all(digest(Path(file)) == then for file, then in record["files"].items())
        )
        return record if fresh else None

    def outputs(self, notebook: NotebookNode) -> NotebookNode:
        """The notebook with its stored outputs."""
        return self.cache.merge_match_into_notebook(notebook)[1]

    def execute(
        self, path: Path, notebook: NotebookNode, tick: Callable[[], object] = lambda: None
    ) -> tuple[NotebookNode, dict[str, Any]]:
        """Run a notebook in a kernel of its own, and ``tick`` at each of its cells.

        Several may run at once, in threads.
        """
        started = time.time()
        run = deepcopy(notebook)
        pages, probes = run.cells, []
        run.cells = [new_code_cell(f"{_KERNEL}.start({str(self.shared)!r})")]
        for cell in pages:
            excused = self.older and "claims" in cell.metadata.get("tags", [])
            excusing = f"{_KERNEL}.run_excusing({cell.source!r}, globals())"
            run.cells.append(new_code_cell(excusing) if excused else cell)
            if cell.cell_type == "markdown" and (expressions := INLINE.findall(cell.source)):
                listed = "".join(f"    str({expression}),\n" for expression in expressions)
                probes.append(new_code_cell(f'print(__import__("json").dumps([\n{listed}]))'))
                run.cells.append(probes[-1])
        run.cells.append(last := new_code_cell(f"{_KERNEL}.report()"))
        ids = {id(cell) for cell in pages}
        _run(run, path, lambda cell, **_: id(cell) in ids and tick())
        report, remarks = _printed(last), _remove_error_streams(run.cells)
        if report["warnings"]:
            raise NotebookError("\n".join([f"{path.name} warned.", *report["warnings"], *remarks]))
        run.cells = pages

        files = {(path.parent / name).resolve() for name in report["files"] if name}
        record = {
            "id": uuid.uuid4().hex,
            "seconds": time.time() - started,
            "program": self._program(notebook),
            "packages": self.packages,
            "notes": [
                *remarks,
                *_replace_widgets(pages),
                *map(_OUT_OF_DATE.format, report["overturned"]),
            ],
            "inline": [value for probe in probes for value in _printed(probe)],
            "files": {
                # A file edited while the notebook ran may have been read in either state.
                str(file): digest(file) if file.stat().st_mtime < started else "edited"
                for file in files
                if self._is_input(file)
            },
        }
        return run, record

    def store(self, path: Path, run: NotebookNode, record: dict[str, Any]) -> None:
        bundle = CacheBundleIn(run, str(path), data=record)
        self.cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)

    def _is_input(self, file: Path) -> bool:
        """Whether a file is ours to watch. Installed packages are tracked by their versions."""
        # A shared result stands for the files behind it, which are watched themselves.
        stored = "__pycache__" in file.parts or file.is_relative_to(self.shared)
        if stored or not file.is_file():
            return False
        ours = file.is_relative_to(PACKAGE) or not file.is_relative_to(Path(sys.prefix).resolve())
        return ours and any(file.is_relative_to(folder) for folder in self.folders)

    def _program(self, notebook: NotebookNode) -> str:
        """A digest of the code and the inline expressions, in order, and of what runs them."""
        steps = [
            step
            for cell in notebook.cells
            for step in ([cell.source] if cell.cell_type == "code" else INLINE.findall(cell.source))
        ]
        context = [sys.version, str(PACKAGE), *map(str, self.folders), digest(Path(__file__))]
        return hashlib.sha256(json.dumps([steps, context, self.older]).encode()).hexdigest()


def _run(notebook: NotebookNode, path: Path, on_cell_start: Callable[..., object]) -> None:
    # With no kernel folders to search, "python3" is this interpreter and no other environment's.
    manager = AsyncKernelManager(
        kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[])
    )
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=1800,
        startup_timeout=300,
        record_timing=False,
        store_widget_state=False,
        on_cell_start=on_cell_start,
        extra_arguments=["--log-level=ERROR", "--HistoryManager.enabled=False"],
    )
    # Notebooks run side by side, so each keeps to one thread.
    threads = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
    environment = os.environ | threads | {STATIC_SITE_VARIABLE: "1"}
    try:
        # zmq needs this kind of loop, which on Windows is not the default. Changing the default
        # would stop Playwright, which needs the other.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as loop:
            loop.run(client.async_execute(cwd=str(path.parent), env=environment, cleanup_kc=True))
    except CellExecutionError as error:
        message = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
        raise NotebookError(f"A cell of {path.name} failed.\n{message}") from None


def _remove_error_streams(cells: list[NotebookNode]) -> list[str]:
    """Take out of the page what was written to stderr, and return a note on each piece."""
    notes = []
    for cell in cells:
        for output in [each for each in cell.get("outputs", []) if each.get("name") == "stderr"]:
            cell.outputs.remove(output)
            notes.append(f"got a warning at `{_last_line(cell)}`:\n{output.text.strip()}")
    return notes


def _replace_widgets(cells: list[NotebookNode]) -> list[str]:
    """Put a notice where ipywidgets would leave a blank, and return a note on each."""
    notice = "This control needs a running kernel. Download the notebook to use it."
    notes = []
    for cell in cells:
        for output in cell.get("outputs", []):
            if _WIDGET in output.get("data", {}):
                output.data = {"text/html": f'<p class="bi-tally">{notice}</p>'}
                notes.append(
                    f"shows an ipywidgets control, at `{_last_line(cell)}`. It needs a kernel, so "
                    "the site cannot show it. Use bi.explore, which works in both."
                )
    return notes


def _last_line(cell: NotebookNode) -> str:
    return cell.source.strip().splitlines()[-1].strip()


def _printed(cell: NotebookNode) -> Any:
    return json.loads("".join(out.text for out in cell.outputs if out.get("name") == "stdout"))
