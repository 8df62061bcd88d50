"""The English in the theme's templates and scripts, which its own catalogues do not reach."""

import re
from pathlib import Path

from sphinx.application import Sphinx

from brinflation.language import say, state


def _words() -> dict[str, str]:
    return {
        "Back to top": say("Back to top"),
        "Color mode": say("Colour mode"),
        "Copied!": say("Copied"),
        "Copy": say("Copy this"),
        "Copy to clipboard": say("Copy this"),
        "Dark": say("Dark"),
        "Failed to copy": say("Not copied"),
        "Light": say("Light"),
        "Main": say("Main menu"),
        "Page": say("This page"),
        "Please activate JavaScript to enable the search functionality.": say(
            "The search needs JavaScript."
        ),
        "Search this book...": say("Search this book"),
        "Skip to main content": say("Skip to the text"),
        "System Settings": say("As the system"),
        "Toggle hidden content": say("Show or hide"),
        "Toggle primary sidebar": say("Show or hide the book's contents"),
        "Toggle secondary sidebar": say("Show or hide the page's contents"),
        "Version warning": say("Version warning"),
        "next page": say("next page"),
        "previous page": say("previous page"),
    }


def translate_theme(app: Sphinx, error: Exception | None) -> None:
    """Replace each of these words where it is a whole attribute, string or element."""
    if error or state.language == "en":
        return
    site, words = Path(app.outdir), _words()
    whole = re.compile(rf"""(?<=["'>])({"|".join(map(re.escape, words))})(?=["'<])""")
    scripts = [*site.glob("_static/copybutton.js"), *site.glob("_static/togglebutton.js")]
    for path in [*site.rglob("*.html"), *scripts]:
        text = whole.sub(lambda found: words[found[0]], path.read_text(encoding="utf-8"))
        # The citations' extension has its own mark for a work with no date.
        path.write_text(text.replace(", n.d.</a>", f", {say('n.d.')}</a>"), encoding="utf-8")
