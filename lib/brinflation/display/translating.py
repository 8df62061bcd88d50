"""A finished figure in the reader's language, before it is laid out."""

from collections.abc import Sequence
from weakref import WeakSet

from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import Formatter, ScalarFormatter

from brinflation.language import local_figures, state, translate

_done: WeakSet[Figure] = WeakSet()


class _Translated(Formatter):
    """An axis writes its ticks' labels afresh each time that it is drawn."""

    def __init__(self, english: Formatter, scope: str) -> None:
        self.english = english
        numbers = isinstance(english, ScalarFormatter)
        self.shown = local_figures if numbers else lambda label: translate(label, scope)

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.shown(str(self.english(x, pos)))

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        return [self.shown(str(label)) for label in self.english.format_ticks(list(values))]

    def get_offset(self) -> str:
        return self.shown(self.english.get_offset())


def translate_figure(figure: Figure, scope: str) -> None:
    if state.language == "en" or figure in _done:
        return
    _done.add(figure)
    ticks: set[Text] = set()
    for axis in figure.findobj(Axis):
        ticks |= {*axis.findobj(Text)} - {axis.label}
        for ticker in (axis.major, axis.minor):
            # Panels that share an axis share its formatter.
            if ticker.formatter and not isinstance(ticker.formatter, _Translated):
                ticker.formatter = _Translated(ticker.formatter, scope)
    for text in dict.fromkeys(figure.findobj(Text)):
        if text not in ticks:
            text.set_text(translate(text.get_text(), scope))
