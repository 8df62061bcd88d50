"""Writing what ``--output`` and ``--plot`` ask for."""

import io
from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from brinflation.data.spreadsheets import as_text
from brinflation.errors import InputError, check_choice
from brinflation.estimators.results import Summary
from brinflation.exports import Exportable, Sheet, writable
from brinflation.language import say

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def check_targets(arguments: Namespace) -> None:
    """Refuse, before any work is done, a file that could not or must not be written."""
    sources = [Path(source).resolve() for source in getattr(arguments, "sources", [])]
    for path, kinds in (
        (arguments.output, (".csv", ".json", ".tex", ".xlsx")),
        (arguments.plot, (".png", ".svg", ".pdf")),
    ):
        if path is not None:
            check_choice(path.suffix.lower(), f"file type for {path}:", kinds)
            if writable(path).resolve() in sources:
                raise InputError(
                    f"{path} is an input, and would be overwritten. Choose another name."
                )


@dataclass(frozen=True)
class _Together(Exportable):
    summaries: Sequence[Summary]

    def sheets(self) -> list[Sheet]:
        return [sheet for summary in self.summaries for sheet in summary.sheets()]


def save(
    arguments: Namespace,
    numbers: pd.DataFrame,
    draw: Callable[[], "Figure"],
    summaries: Sequence[Summary],
    as_json: str = "",
) -> None:
    """Write what is asked for: the numbers, the tables of the summaries, or the figure.

    ``as_json`` replaces the numbers' JSON.
    """
    if path := arguments.output:
        if (kind := path.suffix.lower()) == ".tex":
            _Together(summaries).to_latex(path)
        elif kind == ".xlsx":
            _Together(summaries).to_excel(path)
        else:
            text = as_json if kind == ".json" and as_json else _as_data(numbers, kind)
            path.write_text(text, encoding="utf-8")
        print(say("Wrote {path!s}", path=str(path)))
    if path := arguments.plot:
        path.write_bytes(_rendered(draw, path.suffix.lower()[1:]))
        print(say("Wrote {path!s}", path=str(path)))


def _as_data(numbers: pd.DataFrame, kind: str) -> str:
    rows = numbers.reset_index(drop=numbers.index.names == [None], allow_duplicates=True)
    rows = rows.map(lambda cell: str(cell) if isinstance(cell, pd.Period) else cell)
    if kind == ".json":
        return rows.to_json(orient="records", force_ascii=False, double_precision=15, indent=1)
    return rows.map(as_text).rename(columns=as_text).to_csv(index=False, lineterminator="\n")


def _rendered(draw: Callable[[], "Figure"], file_type: str) -> bytes:
    import matplotlib.pyplot as plt

    from brinflation.display.style import use_style

    with plt.rc_context():
        use_style()
        figure = draw()
        figure.savefig(buffer := io.BytesIO(), format=file_type, dpi=150)
    plt.close(figure)
    return buffer.getvalue()
