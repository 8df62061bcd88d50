"""Running a book's pages, each in a kernel of its own, unless a stored run still holds.

MyST-NB can cache a page's outputs or evaluate its inline expressions, but not both, and its cache
ignores the library. So pages are run here, and MyST-NB is handed them with their outputs.
"""

import asyncio
import importlib
import json
import os
import re
import sys
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

from joblib import cpu_count
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook
from sphinx.errors import SphinxError
from tqdm import tqdm

from brinflation.reuse import Store, code_alone
from brinflation.runtime import STATIC_SITE_VARIABLE

from ..source.myst import Node, Page
from ..source.values import expressions
from .rewording import reworded

_KERNEL = f'__import__("importlib").import_module("{__package__}.kernel")'
_WIDGET = "application/vnd.jupyter.widget-view+json"
_ENVIRONMENT = {
    STATIC_SITE_VARIABLE: "1",
    # Pages run side by side, so each keeps to one thread.
    **dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"),
    # On Linux, the memory of a freed array is then kept for the next, and not asked for again.
    **dict.fromkeys(["MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_"], str(2**25)),
}
# The tags that change how a cell is run. The others change only how it is shown.
_ACTING = {"claims", "raises-exception", "skip-execution"}
_OUT_OF_DATE = (
    "is from an earlier release, and its text describes a result that has been corrected: `{}` is "
    "false now. 'brinflation copy DIR' gives today's chapter."
)


class PageError(SphinxError):
    """A cell failed, or the page or the library gave a warning."""

    category = "Notebook failed"


@dataclass
class Run:
    """Each code cell's ``outputs``, the inline ``values``, and ``notes`` for whoever builds.

    ``sentences`` has the words that each paper's verdicts had, if the page asked for them.
    ``flagged`` has the flags of each result that the page left in a variable.
    ``messages`` has what a page in another language looked for in the library's catalogue.
    """

    outputs: list[list[NotebookNode]]
    values: dict[str, list[str]]
    notes: list[str]
    sentences: dict[str, list[str]]
    flagged: dict[str, list[str]]
    messages: list[str] = field(default_factory=list)
    finished: float = field(default_factory=time.time)


def run_pages(pages: Mapping[str, Page], store: Store, older: bool) -> dict[str, Run]:
    """A run of each page. In an ``older`` copy of the book, a claim that is false is only noted."""
    recipes = {name: _recipe(page, older) for name, page in pages.items()}
    stored = {name: store.get(str(page.path), recipes[name]) for name, page in pages.items()}
    runs: dict[str, Any] = {name: run and reworded(run) for name, run in stored.items()}
    sizes = {name: sum(len(cell.content) for cell in page.cells) for name, page in pages.items()}
    # The longest start first. No core then idles at the end, and the short pages that gather the
    # chapters' results find them stored.
    stale = sorted((name for name in runs if not runs[name]), key=lambda n: -sizes[n])
    if not stale:
        return runs
    print(f"Running {len(stale)} of {len(pages)} notebooks.", flush=True)
    # On a new machine this scans the fonts, which each kernel would otherwise do, and say so.
    importlib.import_module("matplotlib.font_manager")

    def timed(name: str) -> tuple[float, Run, list[str]]:
        return time.time(), *run_page(pages[name], store, older, bar.update)

    cells, failures = sum(len(pages[name].cells) for name in stale), []
    layout = "{bar} {n}/{total} cells, {elapsed}"
    with (
        # On a terminal only.
        tqdm(total=cells, bar_format=layout, miniters=1, leave=False, disable=None) as bar,
        ThreadPoolExecutor(min(cpu_count(), 4)) as pool,
    ):
        futures = {pool.submit(timed, name): name for name in stale}
        for done, future in enumerate(as_completed(futures), 1):
            name = futures[future]
            try:
                started, runs[name], files = future.result()
            except PageError as error:
                failures.append(str(error))
                continue
            bar.write(f"Ran {name} in {time.time() - started:.0f} s ({done} of {len(stale)})")
            sys.stdout.flush()
            # Storing parses code, which Python 3.11 cannot do safely in two threads at once.
            store.put(str(pages[name].path), recipes[name], runs[name], files, started)
    if failures:
        raise PageError("\n\n".join(failures))
    return runs


def run_page(
    page: Page, store: Store, older: bool, tick: Callable[[], object] = lambda: None
) -> tuple[Run, list[str]]:
    """Run a page, with a ``tick`` at each cell. Returns the run, and the files that it read."""
    own, probes = [], []
    cells = [new_code_cell(f"{_KERNEL}.start({str(store.book)!r})")]
    for kind, nodes in groupby(_steps(page), lambda node: node.kind):
        if kind == "role":
            roles = list(nodes)
            noted = (f"{_KERNEL}.note({node.content!r}, ({node.content}))" for node in roles)
            cells.append(new_code_cell("\n".join(noted)))
            probes.append((roles[0], cells[-1]))
            continue
        for node in nodes:
            excusing = f"{_KERNEL}.run_excusing({node.content!r}, globals())"
            source = excusing if older and "claims" in node.tags else node.content
            cells.append(new_code_cell(source, metadata={"tags": node.tags}))
            own.append((node, cells[-1]))
    cells.append(new_code_cell(f"{_KERNEL}.report(globals())"))
    ids = {cell.id for _, cell in own}
    _execute(cells, page, lambda cell, **_: cell.id in ids and tick())

    notes = [note for node, cell in own + probes for note in _tidy(cell.outputs, node.line)]
    report = json.loads("".join(out.text for out in cells[-1].outputs if out.name == "stdout"))
    if report["warnings"]:
        raise PageError("\n".join([f"{page.path.name} warned.", *report["warnings"], *notes]))
    values: dict[str, list[str]] = {}
    for expression, value in report["values"]:
        values.setdefault(expression, []).append(value)
    notes += map(_OUT_OF_DATE.format, report["overturned"])
    reported = (report[name] for name in ("sentences", "flagged", "messages"))
    run = Run([cell.outputs for _, cell in own], values, notes, *reported)
    return run, [str(page.path.parent / name) for name in report["files"]]


def _steps(page: Page) -> list[Node]:
    return sorted([*page.cells, *expressions(page)], key=lambda node: node.start)


def _recipe(page: Page, older: bool) -> list:
    """All of a page that bears on its run: its code and its inline expressions, in order."""
    return [older, code_alone(Path(__file__).read_text(encoding="utf-8"))] + [
        node.content if node.kind == "role" else (code_alone(node.content), _ACTING & {*node.tags})
        for node in _steps(page)
    ]


def _execute(cells: list[NotebookNode], page: Page, on_cell_start: Callable[..., object]) -> None:
    # With no kernel folders to search, "python3" is this interpreter and no other environment's.
    manager = AsyncKernelManager(
        kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[])
    )
    notebook = new_notebook()
    notebook.cells = cells
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=1800,
        startup_timeout=300,
        shutdown_kernel="immediate",
        record_timing=False,
        store_widget_state=False,
        on_cell_start=on_cell_start,
        extra_arguments=["--log-level=ERROR", "--HistoryManager.enabled=False"],
    )
    try:
        # zmq needs this kind of loop, which on Windows is not the default. Changing the default
        # would stop Playwright, which needs the other.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as loop:
            folder, environment = page.path.parent, os.environ | _ENVIRONMENT
            loop.run(client.async_execute(cwd=folder, env=environment, cleanup_kc=True))
    except CellExecutionError as error:
        message = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
        raise PageError(f"A cell of {page.path.name} failed.\n{message}") from None


def _tidy(outputs: list[NotebookNode], line: int) -> list[str]:
    """Take out of a cell's outputs what the site should not show, and return a note on each."""
    notes = []
    for output in list(outputs):
        if output.get("name") == "stderr":
            outputs.remove(output)
            notes.append(f"got a warning from the code on line {line}:\n{output.text.strip()}")
        elif _WIDGET in output.get("data", {}):
            notice = "This control needs a running kernel. Download the notebook to use it."
            output.data = {"text/html": f'<p class="bi-tally">{notice}</p>'}
            notes.append(
                f"shows an ipywidgets control, in the cell on line {line}. It needs a kernel, so "
                "the site cannot show it. Use bi.explore, which works in both."
            )
    return notes
