"""``explore``: one declaration, shown as live widgets under a kernel and as frames in the site."""

import numbers
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from html import escape
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure

from brinflation.errors import InputError
from brinflation.estimators.choices import Argument, Choice, State, keywords, read_choices, states
from brinflation.language import say, scope_of, translate
from brinflation.runtime import building_site

from .figures import Html, figure_markup, to_png, to_svg
from .ghosts import Ghosts

MOST_FRAMES = 400
MOST_BUTTONS = 3


def explore(draw: Callable[..., Any], /, **choices: Iterable[Any] | Choice) -> Any:
    """Let the reader redraw a figure by moving controls. Make this the last line of a cell.

    Under a kernel the result is an ipywidgets box that calls ``draw`` on demand. In the built site
    every combination is drawn in advance, so the controls work without a server.

    In any panel whose axes keep their limits and labels, the lines of the starting state stay as
    faint copies. A line drawn with ``gid="no-ghost"`` leaves none. A button resets the controls.

    Parameters
    ----------
    draw
        Takes one keyword argument for each choice, and returns a matplotlib figure or a pair of
        figure and caption. The controls' settings are added to the caption, which is announced to
        screen readers whenever it changes.
    **choices
        The values of each argument: a list, or a dictionary from labels to values. Up to three get
        buttons; more numbers or periods get a slider, and anything else a drop-down. The control
        is labelled with the argument's name, or with the words of a :class:`Choice`. It starts at
        the default in the signature of ``draw``, or else at the first value.

    Returns
    -------
    ipywidgets.VBox or Html
        The controls and the figure.

    Examples
    --------
    >>> import matplotlib.pyplot as plt
    >>> def draw(months=12):
    ...     fig, ax = plt.subplots()
    ...     bi.load("ipca")["1995":].rolling(months).mean().plot(ax=ax)
    ...     return fig, f"IPCA, averaged over {months} months."
    >>> widget = bi.explore(draw, months=bi.Choice("Months in the average", [1, 3, 12]))
    """
    frames = _Frames(draw, read_choices(draw, choices, "draw"))
    return _precomputed(frames) if building_site() else _live(frames)


@dataclass(frozen=True)
class _Frame:
    svg: str
    caption: str


class _Frames:
    """The picture for each state of the controls."""

    def __init__(self, draw: Callable[..., Any], controls: list[Argument]) -> None:
        for control in controls:
            if control.start is None:
                raise InputError(
                    f"The default of {control.name} in draw is not among its choices "
                    f"({', '.join(control.texts)}). Add it to them, or change the default."
                )
        self.draw, self.controls = draw, controls
        self.start: State = tuple(control.start or 0 for control in controls)
        figure, caption = self._call(self.start)
        self.ghosts, self.scope = Ghosts(figure), scope_of(caption)
        caption = self._caption(caption, self.start)
        self.first = _Frame(to_svg(figure, caption, self.scope), caption)
        self.first_png = to_png(figure) if building_site() else ""

    def words(self, english: str) -> str:
        return translate(english, self.scope)

    def at(self, state: State) -> _Frame:
        if state == self.start:
            return self.first
        figure, caption = self._call(state)
        caption = self._caption(caption, state, self.ghosts.draw_on(figure))
        return _Frame(to_svg(figure, caption, self.scope), caption)

    def _call(self, state: State) -> tuple[Figure, str]:
        result = self.draw(**keywords(self.controls, state))
        figure, caption = result if isinstance(result, tuple) else (result, None)
        return figure if isinstance(figure, Figure) else plt.gcf(), caption or ""

    def _caption(self, given: str, state: State, faint: bool = False) -> str:
        """The caption, and then each control's setting, with that of any ``faint`` lines."""
        parts = [self.words(given).removesuffix(".")] if given else []
        for control, was, now in zip(self.controls, self.start, state, strict=True):
            first, chosen = self.words(control.texts[was]), self.words(control.texts[now])
            if faint and was != now:
                chosen = say("{chosen!s} (drawn faintly: {first!s})", chosen=chosen, first=first)
            # A caption that opens with the choice, or has the chosen year, need not repeat it.
            said = r"(?<!\w)" if re.search(r"\b\d{4}$", chosen) else "^"
            if not re.search(rf"{said}{re.escape(chosen)}(?!\w)", self.words(given)):
                parts.append(f"{self.words(control.label)}: {chosen}")
        return ". ".join(parts) + "."


def _kind(control: Argument) -> str:
    if len(control.values) <= MOST_BUTTONS:
        return "buttons"
    ordered = all(
        isinstance(key, numbers.Real | pd.Period) and not isinstance(key, bool)
        for key in control.keys
    )
    return "slider" if ordered else "menu"


def _precomputed(frames: _Frames) -> Html:
    """Native controls and every frame. ``book/_static/explore.js`` connects the two."""
    grid = states(frames.controls)
    if len(grid) > MOST_FRAMES:
        raise InputError(
            f"These choices make {len(grid)} figures, and a page can hold {MOST_FRAMES} for one "
            "widget. Give fewer values, or split the widget in two."
        )

    def key(state: State) -> str:
        return "-".join(map(str, state))

    shown = figure_markup(
        f'<div class="bi-frame" data-state="{key(frames.start)}">{frames.first.svg}</div>',
        f'<span aria-live="polite">{escape(frames.first.caption)}</span>',
    )
    # Slides ask for a widget by this name.
    name, reset = escape(getattr(frames.draw, "__name__", "")), say("Reset")
    others = "".join(
        f'<template data-state="{key(state)}">{frames.at(state).svg}</template>'
        for state in grid
        if state != frames.start
    )
    controls = "".join(_native(control, frames.words) for control in frames.controls)
    return Html(
        f'<div class="bi-explore tex2jax_ignore mathjax_ignore" data-name="{name}">'
        f'<form class="bi-controls" autocomplete="off">{controls}'
        f'<button type="reset" disabled>{reset}</button></form>{shown}{others}</div>',
        "<Interactive figure>",
        frames.first_png,
    )


def _native(control: Argument, words: Callable[[str], str]) -> str:
    """A control that stays disabled until the script has taken charge of it."""
    label, *texts = (escape(words(english)) for english in (control.label, *control.texts))
    # The prefix keeps a control called "reset" or "elements" from hiding the form's own.
    common, start = f'name="bi-{escape(control.name)}" disabled', control.start or 0
    if _kind(control) == "buttons":
        buttons = "".join(
            f'<label><input type="radio" value="{i}" {common}{" checked" * (i == start)}>'
            f"<span>{text}</span></label>"
            for i, text in enumerate(texts)
        )
        return f"<fieldset><legend>{label}</legend><div>{buttons}</div></fieldset>"
    if _kind(control) == "slider":
        return (
            f'<label><span>{label}: <b>{texts[start]}</b></span><input type="range" '
            f'min="0" max="{len(texts) - 1}" value="{start}" '
            f'data-texts="{"|".join(texts)}" aria-label="{label}" {common}></label>'
        )
    options = "".join(
        f'<option value="{i}"{" selected" * (i == start)}>{text}</option>'
        for i, text in enumerate(texts)
    )
    menu = f'<select aria-label="{label}" {common}>{options}</select>'
    return f"<label><span>{label}</span>{menu}</label>"


def _live(frames: _Frames) -> Any:
    try:
        from .live import panel
    except ImportError:
        remedy = say("Install ipywidgets to get this figure's controls.")
        caption = f"{frames.first.caption} ({remedy})"
        return Html(figure_markup(frames.first.svg, escape(caption)), f"<Figure: {caption}>")

    @cache
    def html(state: State) -> str:
        frame = frames.at(state)
        return figure_markup(frame.svg, escape(frame.caption))

    return panel([(control, _kind(control)) for control in frames.controls], html, frames.words)
