"""Running a book's pages, each in a kernel of its own, unless a stored run still holds.

MyST-NB can cache a page's outputs or evaluate its inline expressions, but not both, and its cache
ignores the library. So pages are run here, and MyST-NB is handed them with their outputs.
"""

import importlib
import json
import sys
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from threading import Event

from joblib import cpu_count
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell
from tqdm import tqdm

from brinflation.reuse import Store, code_alone

from ..source.myst import Node, Page
from ..source.values import expressions
from .executing import KERNEL, PageError, execute

_WIDGET = "application/vnd.jupyter.widget-view+json"
# The tags that change how a cell is run. The others change only how it is shown.
_ACTING = {"claims", "raises-exception", "skip-execution"}
_OUT_OF_DATE = (
    "is from an earlier release, and its text describes a result that has been corrected: `{}` is "
    "false now. 'brinflation copy DIR' gives today's chapter."
)


@dataclass
class Run:
    """Each code cell's ``outputs``, the inline ``values``, and ``notes`` for whoever builds.

    ``flagged`` has the flags of each result that the page left in a variable.
    ``messages`` has what a page in another language looked up, each after its scope.
    """

    outputs: list[list[NotebookNode]]
    values: dict[str, list[str]]
    notes: list[str]
    flagged: dict[str, list[str]]
    messages: list[tuple[str, str]]
    finished: float = field(default_factory=time.time)


def run_pages(pages: Mapping[str, Page], store: Store, older: bool) -> dict[str, Run]:
    """A run of each page. In an ``older`` copy of the book, a claim that is false is only noted."""
    data = store.data()
    recipes = {name: [data, *_recipe(page, older)] for name, page in pages.items()}
    runs = {name: store.get(str(page.path), recipes[name]) for name, page in pages.items()}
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
        return time.time(), *run_page(pages[name], store, older, name, bar.update, stop)

    def keep(name: str, future: Future) -> None:
        if error := future.exception():
            failures.append(str(error) if isinstance(error, PageError) else f"{name}: {error!r}")
            return
        started, runs[name], files = future.result()
        # Storing parses code, which Python 3.11 cannot do safely in two threads at once.
        store.put(str(pages[name].path), recipes[name], runs[name], files, started)
        done = sum(bool(runs[each]) for each in stale)
        bar.write(f"Ran {name} in {time.time() - started:.0f} s ({done} of {len(stale)})")
        sys.stdout.flush()

    cells, stop = sum(len(pages[name].cells) for name in stale), Event()
    failures: list[str] = []
    layout = "{bar} {n}/{total} cells, {elapsed}"
    with (
        # On a terminal only.
        tqdm(total=cells, bar_format=layout, miniters=1, leave=False, disable=None) as bar,
        ThreadPoolExecutor(min(cpu_count(), 4)) as pool,
    ):
        pending: dict[Future, str] = {}
        try:
            pending |= {pool.submit(timed, name): name for name in stale}
            while pending:
                # On Windows, Ctrl-C cannot break a wait that has no end.
                for future in wait(pending, timeout=0.1).done:
                    keep(pending[future], future)
                    del pending[future]
        finally:
            # After Ctrl-C, this ends the kernels and starts no more.
            stop.set()
            for future, name in pending.items():
                keep(name, future)
    if failures:
        raise PageError("\n\n".join(failures))
    return runs


def run_page(
    page: Page,
    store: Store,
    older: bool,
    name: str = "page",
    tick: Callable[[], object] = lambda: None,
    stop: Event | None = None,
) -> tuple[Run, list[str]]:
    """Run a page, with a ``tick`` at each cell. Returns the run, and the files that it read."""
    steps: list[tuple[Node, NotebookNode]] = []
    for kind, group in groupby(_steps(page), lambda node: node.kind):
        nodes = list(group)
        if kind == "role":
            noted = (f"{KERNEL}.note({node.content!r}, ({node.content}))" for node in nodes)
            steps.append((nodes[0], new_code_cell("\n".join(noted))))
            continue
        for node in nodes:
            excusing = f"{KERNEL}.run_excusing({node.content!r}, globals())"
            source = excusing if older and "claims" in node.tags else node.content
            steps.append((node, new_code_cell(source, metadata={"tags": node.tags})))
    report = json.loads(execute(page, name, steps, store.book, tick, stop or Event()))

    notes = [note for node, cell in steps for note in _tidy(cell.outputs, node.line)]
    if report["warnings"]:
        raise PageError("\n".join([f"{name}.md warned.", *report["warnings"], *notes]))
    values: dict[str, list[str]] = {}
    for expression, value in report["values"]:
        values.setdefault(expression, []).append(value)
    notes += map(_OUT_OF_DATE.format, report["overturned"])
    outputs = [cell.outputs for node, cell in steps if node.kind != "role"]
    return Run(outputs, values, notes, report["flagged"], report["messages"]), report["files"]


def _steps(page: Page) -> list[Node]:
    return sorted([*page.cells, *expressions(page)], key=lambda node: node.start)


def _recipe(page: Page, older: bool) -> list:
    """All of a page that bears on its run: its code and its inline expressions, in order."""
    runners = (Path(__file__).with_name(name) for name in ("running.py", "executing.py"))
    return [older, *(code_alone(path.read_text(encoding="utf-8")) for path in runners)] + [
        node.content if node.kind == "role" else (code_alone(node.content), _ACTING & {*node.tags})
        for node in _steps(page)
    ]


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
