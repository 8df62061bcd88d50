"""Changes to what the theme puts on a page: its buttons, its words, and two of its faults."""

import os
from pathlib import Path
from typing import Any

import polib
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.locale import _

from brinflation.catalogues import entries
from brinflation.language import catalogue_path, say, state

from ..source.contents import chapters
from ..source_to_notebooks.folder import FOLDER, file_name
from ..source_to_notebooks.wheel import wheel_name

# Colab opens only files that are on GitHub, so the workflow pushes the notebooks to this branch.
COLAB_BRANCH = "built-notebooks"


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
    polib.pofile(str(path)).save_as_mofile(str(compiled / "sphinx.mo"))
    app.add_message_catalog("sphinx", str(compiled.parents[1]))
    config.templates_path.insert(0, str(Path(__file__).with_name("templates")))
    options = config.html_theme_options
    options["search_bar_text"] = str(_(options["search_bar_text"]))


def offer_download(app: Sphinx, page: str, _template: str, context: dict, _tree: object) -> None:
    """Tell the theme that a lesson has an .ipynb to download."""
    if is_lesson(app, page) and context["page_source_suffix"] == ".md":
        context["ipynb_source"] = f"{page}.ipynb"


def offer_wheel(_app: Sphinx, _page: str, _template: str, context: dict, _tree: object) -> None:
    """Put the library, which a notebook installs from its own folder, beside its download."""
    for group in context.get("header_buttons", []):
        if group.get("label") == "download-buttons" and "ipynb_source" in context:
            wheel = {
                "type": "link",
                "text": say(".whl (the library)"),
                "tooltip": say("Keep this file beside the notebook, which installs it"),
                "icon": "fas fa-box",
                "url": context["pathto"](f"{FOLDER}/{wheel_name()}", 1),
                "label": "download-wheel-button",
            }
            group["buttons"].insert(1, wheel)


def link_repository(_app: Sphinx, config: Config) -> None:
    """Add the repository and Binder buttons where the environment names a GitHub repository."""
    if name := os.environ.get("GITHUB_REPOSITORY"):
        options: dict[str, Any] = config.html_theme_options
        options |= {
            "repository_url": f"https://github.com/{name}",
            "repository_branch": os.environ.get("GITHUB_REF_NAME", "main"),
            "use_repository_button": True,
        }
        options["launch_buttons"]["binderhub_url"] = "https://mybinder.org"


def add_colab_button(app: Sphinx, page: str, _template: str, context: dict, _tree: object) -> None:
    """The theme's own button would open the MyST source, which Colab cannot read."""
    repository = os.environ.get("GITHUB_REPOSITORY")
    if not repository or not (number := chapters(Path(app.srcdir)).get(page)):
        return
    for group in context.get("header_buttons", []):
        if group.get("label") == "launch-buttons":
            folder = f"{state.language}/" if app.config.brinflation_english else ""
            file = f"{repository}/blob/{COLAB_BRANCH}/{folder}{file_name(page, number)}"
            group["buttons"].append(
                {
                    "type": "link",
                    "text": "Colab",
                    "tooltip": say("Launch on Colab"),
                    "icon": "_static/images/logo_colab.png",
                    "url": f"https://colab.research.google.com/github/{file}",
                }
            )


def drop_thebe(_app: Sphinx, _page: str, _template: str, context: dict, _tree: object) -> None:
    """Thebe is unused, and its script, included twice, throws an error on every page."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes}".lower()
    ]


def mend_citation_list(
    _app: Sphinx, _page: str, _template: str, context: dict, _tree: object
) -> None:
    """Docutils calls the references a list but gives it no items, which misleads screen readers."""
    if "body" in context:
        context["body"] = context["body"].replace('role="list" class="citation', 'class="citation')
