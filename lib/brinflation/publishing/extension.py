"""The book's Sphinx extension: it runs the notebooks, and adds the downloads and the slides."""

import importlib
import json
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from joblib import cpu_count
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError
from tqdm import tqdm

from brinflation import __version__

from . import handouts, theme
from .execution import NotebookError, Runs, read_notebook
from .inline import Values, by_expression, fill_inline
from .numbering import NumberExhibits
from .signatures import join_attributes, name_types
from .slides import write_slides


class _Failed(SphinxError):
    category = "Notebook failed"


class Notebooks:
    """The notebooks of one build, each with the record of a run that still holds."""

    def __init__(self) -> None:
        self.records: dict[str, dict[str, Any]] = {}

    def run_stale(self, app: Sphinx, env: BuildEnvironment, *_changes: set[str]) -> list[str]:
        """Run what needs running, and name the pages that were last read with another run."""
        older = app.config.brinflation_release != __version__
        runs = Runs(Path(app.srcdir).resolve(), Path(app.config.nb_execution_cache_path), older)
        stale: dict[str, tuple[Path, NotebookNode]] = {}
        for name in sorted(env.found_docs):
            path = Path(env.doc2path(name))
            if path.suffix == ".md" and (notebook := read_notebook(path)):
                if record := runs.current(notebook):
                    self.records[name] = record
                else:
                    stale[name] = path, notebook
        if stale:
            print(
                f"Running {len(stale)} of {len(stale) + len(self.records)} notebooks.", flush=True
            )
            self._run(runs, stale)
        for name, record in self.records.items():
            for note in record["notes"]:
                print(f"Note: {name}.md {note}")
        print("Writing the pages.", flush=True)
        # Sphinx copies the static files only when it has a page to write.
        static = [path.stat().st_mtime for path in Path(app.srcdir, "book", "_static").glob("*")]
        before = getattr(env, "brinflation_runs", {})
        now = {name: (self.records.get(name, {}).get("id"), static) for name in env.found_docs}
        vars(env)["brinflation_runs"] = now
        return [name for name in now if before.get(name) != now[name]]

    def _run(self, runs: Runs, stale: dict[str, tuple[Path, NotebookNode]]) -> None:
        # On a new machine this scans the fonts, which each kernel would otherwise do, and say so.
        importlib.import_module("matplotlib.font_manager")
        failures = []

        def turn(name: str) -> tuple[bool, int]:
            # Pages that gather every paper's results come last, to find them ready. Of the others
            # the longest starts first, so that no core idles at the end.
            cells = stale[name][1].cells
            return any("bi.claims()" in cell.source for cell in cells), -len(cells)

        order = sorted(stale, key=turn)
        cells = sum(len(notebook.cells) for _, notebook in stale.values())
        layout = "{bar} {n}/{total} cells, {elapsed}"
        with (
            # On a terminal only.
            tqdm(total=cells, bar_format=layout, miniters=1, leave=False, disable=None) as bar,
            ThreadPoolExecutor(min(cpu_count(), 4)) as pool,
        ):
            futures = {pool.submit(runs.execute, *stale[name], bar.update): name for name in order}
            for done, future in enumerate(as_completed(futures), 1):
                name = futures[future]
                try:
                    run, self.records[name] = future.result()
                except NotebookError as error:
                    failures.append(str(error))
                    continue
                runs.store(stale[name][0], run, self.records[name])
                seconds = self.records[name]["seconds"]
                bar.write(f"Ran {name} in {seconds:.0f} s ({done} of {len(stale)})")
                sys.stdout.flush()
        if failures:
            raise _Failed("\n\n".join(failures))

    def write_extras(self, app: Sphinx, error: Exception | None) -> None:
        """Write the chapters as notebooks, which MyST-NB does not, and then the slides."""
        if error:
            return
        book, site = Path(app.srcdir), Path(app.outdir)
        values: dict[str, Values] = {
            name: by_expression((book / f"{name}.md").read_text(encoding="utf-8"), record["inline"])
            for name, record in sorted(self.records.items())
        }
        lessons = {name: found for name, found in values.items() if theme.is_lesson(app, name)}
        converted = handouts.notebooks(book, lessons)
        for name, notebook in converted.items():
            (site / "_sources" / f"{name}.ipynb").write_text(notebook, encoding="utf-8")
        shutil.rmtree(site / handouts.FOLDER, ignore_errors=True)
        handouts.write_handouts(book, converted, site)
        listing = json.dumps(lessons, ensure_ascii=False, indent=1) + "\n"
        (site.parent / "inline_values.json").write_text(listing, encoding="utf-8")
        # A preview of one page lacks the others that a deck draws on.
        if Path(app.config.external_toc_path).parent.resolve() == book.resolve():
            write_slides(book, site, values)

    def insert_values(self, _app: Sphinx, name: str, source: list[str]) -> None:
        if name in self.records:
            source[0] = fill_inline(source[0], self.records[name]["inline"])


def setup(app: Sphinx) -> dict[str, Any]:
    notebooks = Notebooks()
    app.add_config_value("brinflation_release", "", "env")
    app.add_post_transform(NumberExhibits)
    app.connect("autodoc-process-signature", name_types, priority=900)
    app.connect("autodoc-process-docstring", join_attributes, priority=900)
    app.connect("config-inited", theme.link_repository)
    app.connect("env-get-outdated", notebooks.run_stale)
    app.connect("source-read", notebooks.insert_values)
    app.connect("html-page-context", theme.offer_download, priority=100)
    app.connect("html-page-context", theme.mend_citation_list)
    app.connect("html-page-context", theme.add_colab_button, priority=900)
    app.connect("html-page-context", theme.drop_thebe, priority=900)
    app.connect("build-finished", notebooks.write_extras)
    return {"parallel_read_safe": False, "parallel_write_safe": True}
