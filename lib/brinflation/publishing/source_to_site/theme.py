"""Changes to what the theme puts on a page: its buttons, its words, and two of its faults."""

import os
import re
from html import escape, unescape
from pathlib import Path
from textwrap import shorten
from typing import Any

import polib
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.locale import _, translators

from brinflation.catalogues import entries
from brinflation.language import catalogue_path, say, state

from ..source.contents import chapters
from ..source_to_notebooks.folder import FOLDER, file_name
from ..source_to_notebooks.wheel import wheel_name

# Colab opens only files that are on GitHub, so the workflow pushes the notebooks to this branch.
COLAB_BRANCH = "built-notebooks"
PDF = "book.pdf"


def is_lesson(app: Sphinx, page: str) -> bool:
    """Whether a page is one that readers download as a notebook."""
    listed = page.startswith("notebooks/") or page in chapters(Path(app.srcdir))
    return listed and "kernelspec" in app.env.metadata.get(page, {})


def translate(app: Sphinx, config: Config) -> None:
    """Give Sphinx the words that the theme's catalogues lack, and templates that ask for them."""
    if state.language == "en":
        return
    compiled = Path(app.doctreedir, "locale", config.language, "LC_MESSAGES")
    compiled.mkdir(parents=True, exist_ok=True)
    entries(path := catalogue_path(state.language, "sphinx"))  # This refuses a damaged one.
    # An earlier catalogue would win, and the exercises' own has "Solução para".
    translators.pop(("general", "exercise"), None)
    for domain in ("sphinx", "exercise"):
        polib.pofile(str(path)).save_as_mofile(str(compiled / f"{domain}.mo"))
        app.add_message_catalog(domain, str(compiled.parents[1]))
    config.templates_path.insert(0, str(Path(__file__).with_name("templates")))
    options = config.html_theme_options
    options["search_bar_text"] = str(_(options["search_bar_text"]))


def offer_download(app: Sphinx, page: str, _template: str, context: dict, _tree: object) -> None:
    """Tell the theme that a lesson has an .ipynb to download."""
    if is_lesson(app, page) and context["page_source_suffix"] == ".md":
        context["ipynb_source"] = f"{page}.ipynb"


def offer_files(app: Sphinx, page: str, _template: str, context: dict, _tree: object) -> None:
    """Offer the library, which a notebook installs from its own folder, and the printed book."""

    def button(kind: str, file: str, icon: str, text: str, tooltip: str) -> dict[str, str]:
        look = {"label": f"download-{kind}-button", "icon": f"fas fa-{icon}", "tooltip": tooltip}
        return look | {"type": "link", "text": text, "url": context["pathto"](file, 1)}

    for buttons in _menus(context, "download-buttons"):
        if is_lesson(app, page):
            words = say(".whl (the library)")
            hint = say("Keep this file beside the notebook, which installs it")
            buttons.insert(1, button("wheel", f"{FOLDER}/{wheel_name()}", "box", words, hint))
        else:
            # Where it links to Binder, the theme would offer any page's raw MyST as a notebook.
            buttons[:] = [each for each in buttons if each["label"] != "download-notebook-button"]
        if app.config.brinflation_pdf:
            words, hint = say(".pdf (the whole book)"), say("The book, set for print")
            buttons.append(button("book", PDF, "book", words, hint))


def describe(app: Sphinx, _page: str, _template: str, context: dict, tree: nodes.document) -> None:
    """Give search engines and link previews the page's title, and its first full paragraph."""
    found = tree.findall(nodes.paragraph) if tree else []
    # A chapter's first paragraph only names its paper, in italics.
    prose = (p for p in found if isinstance(p.parent, nodes.section) and p.children)
    texts = (p.astext() for p in prose if not isinstance(p[0], nodes.emphasis))
    title = unescape(re.sub("<.*?>", "", context.get("title") or app.config.html_title))
    summary = shorten(next(texts, app.config.html_title), 200, placeholder="…")
    context["metatags"] = context.get("metatags", "") + (
        f'<meta name="description" property="og:description" content="{escape(summary)}">'
        f'<meta property="og:title" content="{escape(title)}">'
    )


def _menus(context: dict, label: str) -> list[list[dict[str, Any]]]:
    groups = context.get("header_buttons", [])
    return [group["buttons"] for group in groups if group.get("label") == label]


def link_repository(_app: Sphinx, config: Config) -> None:
    """Where the environment names a GitHub repository, link to it, to its issues and to Binder."""
    if name := os.environ.get("GITHUB_REPOSITORY"):
        options: dict[str, Any] = config.html_theme_options
        address, report = f"https://github.com/{name}", say("Report an error, or reply")
        options |= {
            "repository_url": address,
            "repository_branch": os.environ.get("GITHUB_REF_NAME", "main"),
            "use_repository_button": True,
            "extra_footer": f'<a href="{address}/issues/new">{report}</a>',
            # binder/postBuild writes a translation's sources there.
            "path_to_docs": state.language if config.brinflation_english else "",
        }
        options["launch_buttons"]["binderhub_url"] = "https://mybinder.org"


def add_colab_button(app: Sphinx, page: str, _template: str, context: dict, _tree: object) -> None:
    """The theme's own button would open the MyST source, which Colab cannot read."""
    repository = os.environ.get("GITHUB_REPOSITORY")
    if not repository or not (number := chapters(Path(app.srcdir)).get(page)):
        return
    folder = f"{state.language}/" if app.config.brinflation_english else ""
    file = f"{repository}/blob/{COLAB_BRANCH}/{folder}{file_name(page, number)}"
    look = {"text": "Colab", "icon": "_static/images/logo_colab.png"}
    link = {"type": "link", "url": f"https://colab.research.google.com/github/{file}"}
    for buttons in _menus(context, "launch-buttons"):
        buttons.append(look | link | {"tooltip": say("Launch on Colab")})


def mend(_app: Sphinx, _page: str, _template: str, context: dict, _tree: object) -> None:
    # Thebe is unused, and its script, included twice, throws an error on every page.
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename} {s.attributes}".lower()]
    # Docutils calls the references a list but gives it no items, which misleads screen readers.
    if "body" in context:
        context["body"] = context["body"].replace('role="list" class="citation', 'class="citation')
