"""The words of the theme and its extensions, where they come with no Portuguese of their own."""

from collections.abc import Callable
from pathlib import Path

from sphinx.application import Sphinx

from brinflation.language import say, state


def _words() -> dict[str, str]:
    return {
        "Back to top": say("Back to top"),
        "By": say("By"),
        "Color mode": say("Colour mode"),
        "Dark": say("Dark"),
        "Light": say("Light"),
        "Main": say("Main menu"),
        "Page": say("This page"),
        "Please activate JavaScript to enable the search functionality.": say(
            "The search needs JavaScript."
        ),
        "Skip to main content": say("Skip to the text"),
        "System Settings": say("As the system"),
        "Toggle primary sidebar": say("Show or hide the book's contents"),
        "Toggle secondary sidebar": say("Show or hide the page's contents"),
        "Version warning": say("Version warning"),
        "next page": say("next page"),
        "previous page": say("previous page"),
    }


def translate_template(app: Sphinx, _page: str, _name: str, context: dict, _tree: object) -> None:
    """Put our words before those of Sphinx's ``gettext`` and of the theme's ``translate``."""
    if state.language == "en":
        return
    ours = _words()

    def ours_or(theirs: Callable[[str], object]) -> Callable[[str], object]:
        return lambda message: ours.get(message) or theirs(message)

    context["gettext"] = ours_or(app.translator.gettext)
    context["translate"] = ours_or(context["translate"])
    context["theme_search_bar_text"] = say("Search this book")
    if "body" in context:
        folding = say("Show or hide the code")
        body = context["body"].replace("Toggle hidden content", folding)
        context["body"] = body.replace(", n.d.</a>", f", {say('n.d.')}</a>")


def translate_copy_button(app: Sphinx, error: Exception | None) -> None:
    """Its script has its languages inside, and falls back on English."""
    script = Path(app.outdir, "_static", "copybutton.js")
    if error or state.language == "en" or not script.is_file():
        return
    words = {
        "Copy": say("Copy this"),
        "Copy to clipboard": say("Copy this"),
        "Copied!": say("Copied"),
        "Failed to copy": say("Not copied"),
    }
    text = script.read_text(encoding="utf-8")
    for english, translated in words.items():
        text = text.replace(f"'{english}'", f"'{translated}'")
    script.write_text(text, encoding="utf-8")
