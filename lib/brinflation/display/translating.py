"""A finished figure in the reader's language, before it is laid out."""

from collections.abc import Sequence
from weakref import WeakSet

from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import Formatter, ScalarFormatter

from brinflation.language import READER, local_figures, speaking, state, translate

_done: WeakSet[Figure] = WeakSet()


class _Translated(Formatter):
    """An axis writes its ticks' labels afresh each time that it is drawn."""

    def __init__(self, english: Formatter, scope: str) -> None:
        # Panels that share an axis share its formatter, and a figure may be translated again.
        self.english: Formatter = getattr(english, "english", english)
        self.scope, self.language = scope, state.language

    def shown(self, label: object) -> str:
        with speaking(self.language):
            numbers = isinstance(self.english, ScalarFormatter)
            return local_figures(str(label)) if numbers else translate(str(label), self.scope)

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.shown(self.english(x, pos))

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        return [self.shown(label) for label in self.english.format_ticks(list(values))]

    def get_offset(self) -> str:
        return self.shown(self.english.get_offset())


def translate_ticks(drawing: Artist, scope: str = READER) -> None:
    """Give the axes of a figure or a panel the decimal comma, and any words of the scope."""
    for axis in drawing.findobj(Axis) if state.language != "en" else []:
        for ticker in (axis.major, axis.minor):
            if ticker.formatter:
                ticker.formatter = _Translated(ticker.formatter, scope)


def translate_figure(figure: Figure, scope: str) -> None:
    if state.language == "en" or figure in _done:
        return
    _done.add(figure)
    translate_ticks(figure, scope)
    axes = figure.findobj(Axis)
    ticks = {text for axis in axes for text in axis.findobj(Text) if text is not axis.label}
    for text in dict.fromkeys(figure.findobj(Text)):
        if text not in ticks:
            text.set_text(translate(text.get_text(), scope))
