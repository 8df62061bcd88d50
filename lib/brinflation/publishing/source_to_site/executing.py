"""One page's cells in a new kernel, which may die or be told to stop."""

import asyncio
import atexit
import os
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from threading import Event

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook
from sphinx.errors import SphinxError
from tqdm import tqdm

from brinflation.runtime import STATIC_SITE_VARIABLE

from ..source.myst import Node, Page

KERNEL = f'__import__("importlib").import_module("{__package__}.kernel")'
_ENVIRONMENT = {
    STATIC_SITE_VARIABLE: "1",
    # Pages run side by side, so each keeps to one thread.
    **dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1"),
    # On Linux, the memory of a freed array is then kept for the next, and not asked for again.
    **dict.fromkeys(["MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_"], str(2**25)),
}
_NO_TRACE = "It left no trace, as happens when the system runs out of memory."


class PageError(SphinxError):
    """A cell failed, or the page or the library gave a warning."""

    category = "Notebook failed"


def execute(
    page: Page,
    name: str,
    steps: list[tuple[Node, NotebookNode]],
    book: Path,
    tick: Callable[[], object],
    stop: Event,
    retry: bool = True,
) -> str:
    """Give each step's cell its outputs, and return the kernel's report."""
    nodes, where = {cell.id: node for node, cell in steps}, "as it started"

    def begin(cell: NotebookNode, **_: object) -> None:
        nonlocal where
        if node := nodes.get(cell.id):
            where = f"in the code on line {node.line}"
            if retry and node.kind != "role":
                tick()

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (trace := Path(folder, "trace")).touch()
        first = new_code_cell(f"{KERNEL}.start{str(book), name, str(trace)!r}")
        last, notebook = new_code_cell(f"{KERNEL}.report(globals())"), new_notebook()
        notebook.cells = [first, *(cell for _, cell in steps), last]
        try:
            # zmq needs this kind of loop, which on Windows is not the default. Changing the default
            # would stop Playwright, which needs the other.
            with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as loop:
                loop.run(_run(notebook, page.path.parent, begin, stop))
            return "".join(out.text for out in last.outputs if out.name == "stdout")
        except (CellExecutionError, CellTimeoutError) as error:
            message = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
            raise PageError(f"{name}.md failed {where}.\n{message}") from None
        except RuntimeError as error:
            if "Kernel died" not in str(error):
                raise
            stack = trace.read_text(encoding="utf-8").partition("Extension modules")[0].strip()
    death = f"The kernel of {name}.md died {where}.\n{stack or _NO_TRACE}"
    if stop.is_set() or not retry:
        raise PageError(death)
    tqdm.write(f"{death}\nTrying that page once more.")
    return execute(page, name, steps, book, tick, stop, retry=False)


async def _run(notebook: NotebookNode, folder: Path, begin: Callable, stop: Event) -> None:
    if stop.is_set():
        raise InterruptedError
    # With no kernel folders to search, "python3" is this interpreter and no other environment's.
    manager = AsyncKernelManager(
        kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[])
    )
    client = NotebookClient(
        notebook,
        km=manager,
        timeout=1800,
        startup_timeout=300,
        shutdown_kernel="immediate",
        record_timing=False,
        store_widget_state=False,
        on_cell_start=begin,
        extra_arguments=["--log-level=ERROR", "--HistoryManager.enabled=False"],
    )
    options = {"cwd": folder, "env": os.environ | _ENVIRONMENT, "cleanup_kc": True}
    running = asyncio.create_task(client.async_execute(False, **options))
    while (await asyncio.wait([running], timeout=0.1))[1]:
        # A kernel is beyond the reach of Ctrl-C, and in compiled code it would not listen.
        if stop.is_set() and manager.provisioner:
            await manager.provisioner.kill()
    # nbclient would tidy up a second time, and fail, after a kernel that died as it started.
    atexit.unregister(client._cleanup_kernel)
    running.result()
