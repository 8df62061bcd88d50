"""The controls of ``explore`` under a running kernel, in ipywidgets."""

from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets
from IPython.display import display

from brinflation.estimators.choices import Argument, State
from brinflation.language import say


class _Panel(ipywidgets.VBox):
    """A box whose ``children`` are a control for each choice, and then the picture.

    Programs unpack them so. It is therefore shown inside another box, which adds the reset button.
    """

    def __init__(self, children: list, reset: ipywidgets.Button) -> None:
        super().__init__(children)
        self.reset, self.shown = reset, ipywidgets.VBox([self, reset])

    def _ipython_display_(self) -> None:
        # Of the ways to be shown, this one works under ipywidgets 7, which Colab has, and under 8.
        display(self.shown)


def panel(
    controls: list[tuple[Argument, str]], html: Callable[[State], str], words: Callable[[str], str]
) -> ipywidgets.VBox:
    """Controls of the given kinds, in the reader's ``words``, over the ``html`` of their state."""
    inputs = [_input(control, kind, words) for control, kind in controls]
    start = tuple(widget.value for widget in inputs)
    picture = ipywidgets.HTML(html(start))

    def redraw(_change: object) -> None:
        # An exception inside a callback would reach only the log, leaving the old figure up.
        try:
            picture.value = html(tuple(widget.value for widget in inputs))
        except Exception as error:
            picture.value = f'<p role="alert">{escape(f"{type(error).__name__}: {error}")}</p>'

    def restart(_button: object) -> None:
        for widget, value in zip(inputs, start, strict=True):
            widget.value = value

    for widget in inputs:
        widget.observe(redraw, "value")
    reset = ipywidgets.Button(description=say("Reset"), layout={"width": "7em"})
    reset.on_click(restart)
    return _Panel([*inputs, picture], reset)


def _input(control: Argument, kind: str, words: Callable[[str], str]) -> Any:
    style = {"description_width": "initial"}
    common: dict[str, Any] = {
        "options": [(words(text), place) for place, text in enumerate(control.texts)],
        "value": control.start,
        "description": words(control.label),
    }
    if kind == "buttons":
        return ipywidgets.ToggleButtons(**common, style=style | {"button_width": "auto"})
    common |= {"style": style, "layout": {"width": "28em", "max_width": "100%"}}
    if kind == "slider":
        return ipywidgets.SelectionSlider(**common, continuous_update=False)
    return ipywidgets.Dropdown(**common)
