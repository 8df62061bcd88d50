"""Tables for the page: any DataFrame, and a paper's numbers beside ours."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from html import escape
from string import ascii_letters
from typing import Any

import pandas as pd

from brinflation.estimators.results import in_words, relabelled
from brinflation.exports import Exportable, Sheet
from brinflation.language import PAPERS, local_figures, say, scope_of, translate, written

from .figures import Html, anchor

STATUS_MARKS = {"match": "✓", "close": "≈", "differs": "≠", "stand-in": "†", "no data": "–"}


@dataclass(frozen=True, repr=False)
class Table(Html, Exportable):
    """A table that a notebook shows, and that can be exported."""

    sheet: Sheet = field(kw_only=True, compare=False)

    def sheets(self) -> list[Sheet]:
        return [self.sheet]


def table(
    frame: pd.DataFrame | pd.Series,
    caption: str,
    digits: int | Mapping = 2,
    name: str | None = None,
) -> Table:
    """A captioned table that scrolls sideways on a narrow screen.

    Parameters
    ----------
    frame
        What to show. Missing values are left blank.
    caption
        Plain text printed above the table.
    digits
        The decimals of every number, or a mapping from column to decimals (2 for the rest).
    name
        As in :func:`show`. In LaTeX it is the table's label.

    Returns
    -------
    Table
        Output that a notebook shows as a table, and a terminal as text. Its ``to_latex`` and
        ``to_excel`` export it.
    """
    frame = frame.to_frame() if isinstance(frame, pd.Series) else frame
    decimals = [digits.get(c, 2) if isinstance(digits, Mapping) else digits for c in frame.columns]
    scope = scope_of(caption)
    frame = relabelled(in_words(frame), partial(translate, scope=scope))
    cells = frame.astype(object)
    for place, count in enumerate(decimals):
        cells.iloc[:, place] = [_text(value, count) for value in cells.iloc[:, place]]
    numbered = isinstance(frame.index, pd.RangeIndex) and frame.index.name is None
    kinds = [_kind(frame.iloc[:, place]) for place in range(frame.shape[1])]
    markup = _markup(cells.map(escape), kinds, not numbered)
    sheet = Sheet(translate(caption, scope), frame, decimals, name=name)
    shown = _captioned(markup, sheet.caption, cells.to_string(), name=name)
    return Table(shown.html, shown.text, sheet=sheet)


def side_by_side(rows: pd.DataFrame, caption: str, reasons: bool = False) -> Html:
    """One table of ``scorecard(layout=True)`` as the paper lays it out, with ours beneath.

    A standard error or an interval goes in brackets under its estimate. With ``reasons``, the
    scorecard's remarks on the numbers follow the table as notes.
    """
    cited = _notes(rows["reason"] if reasons else [])
    notes = dict.fromkeys(note for each in cited.values() for note in each)
    general = [note for note in notes if all(note in each for each in cited.values())]
    special = [note for note in notes if note not in general]
    letters = dict(zip(special, ascii_letters, strict=False))
    cells: dict[str, dict[str, list[tuple[str, str]]]] = {}
    for number in rows.to_dict("records"):
        marks = ",".join(
            letters[n] for n in cited.get(number.get("reason", ""), []) if n in letters
        )
        column = re.sub(r" (low|high|s\.e\.)$", "", number["column"])
        cells.setdefault(number["row"], {}).setdefault(column, []).append(_pair(number, marks))
    # The fullest row has the columns in their printed order.
    columns = list(dict.fromkeys(c for row in sorted(cells.values(), key=len)[::-1] for c in row))
    grid = [[_stacked(row.get(column, [])) for column in columns] for row in cells.values()]
    headings = ([translate(label, PAPERS) for label in axis] for axis in (cells, columns))
    markup = _markup(pd.DataFrame(grid, *headings), [""] * len(columns), True)
    lines = (f"<sup>{letters.get(n, '')}</sup> {escape(translate(n, PAPERS))}" for n in notes)
    below = "".join(f'<p class="bi-reason">{line}</p>' for line in lines)
    key = ", ".join(f"{STATUS_MARKS[s]} {s}" for s in STATUS_MARKS if (rows["status"] == s).any())
    text = rows[["cell", "published", "computed", "status"]].to_string(index=False)
    whose = "The paper's " if caption.startswith("Table") else ""
    caption = f"{whose}{caption} Each cell has the published number, and then ours: {key}."
    caption = translate(caption, scope_of(caption))
    return _captioned(markup, caption, text, kind="bi-table bi-printed", below=below)


def _pair(number: Mapping[str, Any], marks: str) -> tuple[str, str]:
    """A printed number, and ours to the same digits, with its status and its notes' marks."""
    printed, computed, status = number["printed"], number["computed"], number["status"]
    decimals, exponent = re.findall(r"^[^.]*\.?(\d*)([eE]?)", printed)[0]
    ours = _signed(f"{computed:z.{len(decimals)}{exponent or 'f'}}") if pd.notna(computed) else ""
    ours += f"&nbsp;{STATUS_MARKS[status]}" + f"<sup>{marks}</sup>" * bool(marks)
    return _signed(printed), f'<span class="bi-{status.replace(" ", "-")}">{ours}</span>'


def _notes(reasons: Iterable[str]) -> dict[str, list[str]]:
    """The notes for each reason. One that goes on from another shares that one's note."""
    notes: dict[str, list[str]] = {}
    for reason in sorted(dict.fromkeys(reasons), key=len):
        start = max((s for s in notes if reason.startswith(f"{s} ")), key=len, default="")
        notes[reason] = [*notes.get(start, []), reason[len(start) :].strip()] if reason else []
    return notes


def _stacked(numbers: list[tuple[str, str]]) -> str:
    """The printed number with any others in brackets, and then ours in the same way."""
    sides = zip(*numbers, strict=True)
    return "<br>".join(one + f"<br>({'; '.join(rest)})" * bool(rest) for one, *rest in sides)


def _signed(number: str) -> str:
    return local_figures(number.replace("-", "−"))


def _text(value: object, decimals: int) -> str:
    text = written(value, decimals)
    return text.replace("-", "−") if isinstance(value, float) else text


def _label(value: object) -> str:
    return local_figures(str(value)) if isinstance(value, float) else written(value)


def _kind(column: pd.Series) -> str:
    """The attribute that sets a column of words flush left, and lets long ones wrap."""
    if not all(isinstance(value, str) for value in column):
        return ""
    return ' class="bi-prose"' if max(map(len, column), default=0) > 24 else ' class="bi-text"'


def _markup(cells: pd.DataFrame, kinds: list[str], labels: bool) -> str:
    """Rows and headers for cells that are already HTML."""

    def parts(label: object) -> list[str]:
        levels = label if isinstance(label, tuple) else [label]
        return [escape(_label(level)) for level in levels]

    header = [
        f'<th scope="col" class="bi-text">{" ".join(parts(name))}</th>' if name else "<td></td>"
        for name in (cells.index.names if labels else [])
    ]
    for column, kind in zip(cells.columns, kinds, strict=True):
        header.append(f'<th scope="col"{kind}>{"<br>".join(parts(column))}</th>')
    if any("bi-prose" in kind for kind in kinds):
        # A phone shows such a table as a list, in which each cell needs its heading beside it.
        headings = [" ".join(parts(column)) for column in cells.columns]
        kinds = [f'{kind} data-label="{text}"' for kind, text in zip(kinds, headings, strict=True)]
    lines = []
    for label, *values in cells.itertuples(name=None):
        row = [f'<th scope="row">{part}</th>' for part in (parts(label) if labels else [])]
        row += [f"<td{kind}>{value}</td>" for kind, value in zip(kinds, values, strict=True)]
        lines.append(f"<tr>{''.join(row)}</tr>")
    return (
        f"<table><thead><tr>{''.join(header)}</tr></thead><tbody>{''.join(lines)}</tbody></table>"
    )


def _captioned(
    markup: str,
    caption: str,
    text: str,
    kind: str = "bi-table",
    name: str | None = None,
    below: str = "",
) -> Html:
    return Html(
        f'<figure class="{kind} tex2jax_ignore mathjax_ignore"{anchor(name)}>'
        f"<figcaption>{escape(caption)}</figcaption>"
        f'<div class="bi-scroll" tabindex="0">{markup}</div>{below}</figure>',
        f"{caption}\n{text}",
    )


def filterable(card: pd.DataFrame, names: Mapping[str, str] | None = None) -> Html:
    """The scorecard as data, with controls that ``book/_static/scorecard.js`` connects.

    ``names`` gives the words to show for each paper.
    """
    named, worded = names or {}, partial(translate, scope=PAPERS)
    labels = {"paper": say("Paper"), "table": say("Table"), "status": say("Status")}
    unfiltered, search, more = say("all"), say("Search"), say("Show more")
    download, scripted = say("Download all the rows as CSV"), say("This table needs JavaScript.")
    menus = "".join(
        f'<label><span>{label}</span><select name="{name}"><option value="">{unfiltered}</option>'
        + "".join(
            f'<option value="{escape(key)}">{escape(worded(named.get(key, key)))}</option>'
            for key in card[name].unique()
        )
        + "</select></label>"
        for name, label in labels.items()
    )
    cells = [" | ".join(map(worded, cell.split(" | "))) for cell in card["cell"]]
    shown = card.assign(cell=cells, reason=card["reason"].map(worded))
    rows = shown.to_json(orient="split", index=False, double_precision=15).replace("<", r"\u003c")
    words = {
        "printed": say("printed"),
        "ours": say("ours"),
        "gap": say("gap"),
        "tolerance": say("tolerance"),
        "structural": say("structural"),
        "all": say("Rows found: {rows!s}.", rows="#"),
        "some": say("Rows found: {rows!s}. The first {most!s} are shown.", rows="#", most="@"),
    }
    return Html(
        f'<div class="bi-scorecard" data-words="{escape(json.dumps(words))}">'
        f'<script type="application/json">{rows}</script><div class="bi-controls">{menus}'
        f'<label><span>{search}</span><input type="search"></label></div>'
        f'<p><a download="scorecard.csv">{download}</a>. '
        '<span aria-live="polite"></span></p>'
        f"<noscript>{scripted}</noscript>"
        '<ul class="bi-rows" tabindex="0"></ul>'
        f'<button type="button" hidden>{more}</button></div>',
        repr(card),
    )
