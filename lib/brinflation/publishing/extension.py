"""The book's Sphinx extension: it runs the notebooks, and adds the downloads and the slides."""

import json
import shutil
from pathlib import Path
from typing import Any

import nbformat
from myst_nb.core.read import is_myst_markdown_notebook, read_myst_markdown_notebook
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from brinflation import __version__
from brinflation.language import state, translations
from brinflation.reuse import Store

from .from_site.slides import write_slides
from .source.companions import paper_numbers
from .source.contents import chapters
from .source.myst import Page
from .source.values import fill
from .source_to_notebooks.folder import FOLDER, file_name, notebooks, write_folder
from .source_to_site import theme
from .source_to_site.accents import arrange_glossary, index_without_accents
from .source_to_site.citing import register_styles
from .source_to_site.items import Items
from .source_to_site.numbering import NumberExhibits, skip_numbers
from .source_to_site.running import Run, run_pages
from .source_to_site.signatures import join_attributes, name_types

_PAPER_NUMBER = "\n\n:::{{div}} bi-paper-number\n{}\n:::", "{{ref}}`({number}) <{target}>`"


class Notebooks:
    """The pages of one build that have code, each with a run that still holds."""

    def __init__(self) -> None:
        self.pages: dict[str, Page] = {}
        self.runs: dict[str, Run] = {}

    def run(self, app: Sphinx, env: BuildEnvironment, *_changes: set[str]) -> list[str]:
        """Run what needs running, and name the pages that were last read with other outputs."""
        paths = {name: Path(env.doc2path(name)) for name in sorted(env.found_docs)}
        texts = {
            name: path.read_text("utf-8") for name, path in paths.items() if path.suffix == ".md"
        }
        self.pages = {
            n: Page(t, paths[n]) for n, t in texts.items() if is_myst_markdown_notebook(t)
        }
        with Store(Path(app.config.brinflation_english or app.srcdir)) as store:
            older = app.config.brinflation_release != __version__
            self.runs = runs = run_pages(self.pages, store, older)
        for name, run in self.runs.items():
            for note in run.notes:
                print(f"Note: {name}.md {note}")
            for scope, message in run.messages if app.config.brinflation_english else []:
                if message not in translations(state.language, scope):
                    print(f"Note: {name}.md shows this in English: {message}")
        print("Writing the pages.", flush=True)
        # MyST-NB is to read these pages as the JSON that add_outputs makes of them.
        as_json = "nbformat.reads", {"as_version": 4}, False
        vars(env)["mystnb_config"].custom_formats.update({str(paths[n]): as_json for n in runs})
        # Sphinx copies the static files only when it has a page to write. And it does not know that
        # a chapter takes numbers from the list of its paper's items.
        watched = (Path(app.srcdir, "book").glob(files) for files in ("_static/*", "papers/*.yml"))
        static = [path.stat().st_mtime for paths in watched for path in paths]
        shown = {name: run.finished for name, run in self.runs.items()}
        before = getattr(env, "brinflation_runs", {})
        now = {name: (shown.get(name), static) for name in paths}
        vars(env)["brinflation_runs"] = now
        return [name for name in now if before.get(name) != now[name]]

    def add_outputs(self, app: Sphinx, name: str, source: list[str]) -> None:
        """Turn a page into a notebook that has been run, with its values in its prose."""
        if name not in self.runs:
            return
        page, run = self.pages[name], self.runs[name]
        edits = fill(page, run.values) + paper_numbers(Path(app.srcdir), name, page, *_PAPER_NUMBER)
        text, syntax = page.edited(edits), vars(app.env)["myst_config"]
        notebook = read_myst_markdown_notebook(text, syntax, add_source_map=True)
        cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
        for cell, outputs in zip(cells, run.outputs, strict=True):
            cell.outputs = nbformat.from_dict(outputs)
            # A page shows the HTML, and MyST-NB would write each picture to a file all the same.
            for data in (out.data for out in cell.outputs if "text/html" in out.get("data", {})):
                data.pop("image/png", None)
        notebook.metadata.setdefault("mystnb", {})["execution_mode"] = "off"
        notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
        source[0] = json.dumps(notebook)

    def write_extras(self, app: Sphinx, error: Exception | None) -> None:
        """Write the chapters as notebooks, which MyST-NB does not, and then the slides."""
        if error:
            return
        book, site = Path(app.srcdir), Path(app.outdir)
        values = {name: run.values for name, run in self.runs.items()}
        lessons = {name: found for name, found in values.items() if theme.is_lesson(app, name)}
        outputs = {name: self.runs[name].outputs for name in lessons}
        converted = notebooks(book, {name: self.pages[name] for name in lessons}, lessons, outputs)
        for name, notebook in converted.items():
            (site / "_sources" / f"{name}.ipynb").write_text(notebook, encoding="utf-8")
            # A page that was opened from the disk may load a script, but may not fetch a file.
            saved = json.dumps([file_name(name, chapters(book).get(name)), notebook])
            (site / "_sources" / f"{name}.ipynb.js").write_text(f"saveFile(...{saved})", "utf-8")
        shutil.rmtree(site / FOLDER, ignore_errors=True)
        write_folder(book, converted, site)
        listing = json.dumps(lessons, ensure_ascii=False, indent=1) + "\n"
        (site.parent / "inline_values.json").write_text(listing, encoding="utf-8")
        # A preview of one page lacks the others that a deck draws on.
        if Path(app.config.external_toc_path).parent.resolve() == book.resolve():
            write_slides(book, site, values)


def setup(app: Sphinx) -> dict[str, Any]:
    pages = Notebooks()
    register_styles()
    index_without_accents(app)
    app.add_config_value("brinflation_release", "", "env")
    # The book that this one was translated from, whose results it shares.
    app.add_config_value("brinflation_english", "", "env")
    app.add_config_value("brinflation_pdf", False, "html")
    app.add_directive("items", Items)
    app.add_post_transform(NumberExhibits)
    app.connect("autodoc-process-signature", name_types, priority=900)
    app.connect("autodoc-process-docstring", join_attributes, priority=900)
    app.connect("config-inited", theme.link_repository)
    app.connect("config-inited", theme.translate)
    app.connect("env-get-outdated", pages.run)
    app.connect("env-get-updated", skip_numbers, priority=900)
    app.connect("source-read", pages.add_outputs)
    app.connect("doctree-read", arrange_glossary)
    app.connect("html-page-context", theme.offer_download, priority=100)
    for change in (theme.describe, theme.add_colab_button, theme.offer_files, theme.mend):
        app.connect("html-page-context", change, priority=900)
    app.connect("build-finished", pages.write_extras)
    return {"parallel_read_safe": False, "parallel_write_safe": True}
