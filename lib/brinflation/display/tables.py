"""Tables for the page: any DataFrame, and a paper's numbers beside ours."""

import json
from collections.abc import Mapping
from functools import partial
from html import escape
from numbers import Number

import pandas as pd

from brinflation.language import PAPERS, local_figures, say, scope_of, translate

from .figures import Html, anchor

STATUS_MARKS = {"match": "✓", "close": "≈", "differs": "≠", "stand-in": "†", "no data": "–"}


def table(
    frame: pd.DataFrame | pd.Series,
    caption: str,
    digits: int | Mapping = 2,
    name: str | None = None,
) -> Html:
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
        As in :func:`show`.

    Returns
    -------
    Html
        Output that a notebook shows as a table, and a terminal as text.
    """
    frame = frame.to_frame() if isinstance(frame, pd.Series) else frame
    cells, scope = frame.astype(object), scope_of(caption)
    for place, column in enumerate(frame.columns):
        decimals = digits.get(column, 2) if isinstance(digits, Mapping) else digits
        cells.iloc[:, place] = [_text(value, decimals, scope) for value in cells.iloc[:, place]]
    numbered = isinstance(frame.index, pd.RangeIndex) and frame.index.name is None
    kinds = [_kind(frame.iloc[:, place]) for place in range(frame.shape[1])]
    markup = _markup(cells.map(escape), kinds, not numbered, scope)
    return _captioned(markup, caption, cells.to_string(), name=name)


def side_by_side(rows: pd.DataFrame, caption: str) -> Html:
    """One table of ``scorecard(layout=True)`` as the paper lays it out, with ours beneath."""
    places = rows[["row", "column"]]
    contents = []
    for computed, status, printed in zip(
        rows["computed"], rows["status"], rows["printed"], strict=True
    ):
        digits, _, exponent = printed.lower().partition("e")
        decimals = len(digits.partition(".")[2])
        ours = f"{computed:z.{decimals}{'e' if exponent else 'f'}}" if pd.notna(computed) else ""
        contents.append(
            f'{_signed(printed)}<br><span class="bi-{status.replace(" ", "-")}">'
            f"{_signed(ours)}&nbsp;{STATUS_MARKS[status]}</span>"
        )
    grid = pd.Series(contents, pd.MultiIndex.from_frame(places, names=[None, None])).unstack()
    grid = grid.reindex(index=places["row"].unique(), columns=places["column"].unique()).fillna("")
    key = ", ".join(f"{STATUS_MARKS[s]} {s}" for s in STATUS_MARKS if (rows["status"] == s).any())
    text = rows[["cell", "published", "computed", "status"]].to_string(index=False)
    markup = _markup(grid, [""] * grid.shape[1], labels=True, scope=PAPERS)
    whose = "The paper's " if caption.startswith("Table") else ""
    caption = f"{whose}{caption} Each cell has the published number, and then ours: {key}."
    return _captioned(markup, caption, text, kind="bi-table bi-printed")


def _signed(number: str) -> str:
    return local_figures(number.replace("-", "−"))


def _text(value: object, decimals: int, scope: str) -> str:
    if isinstance(value, float):
        return "" if pd.isna(value) else _signed(f"{value:z,.{decimals}f}")
    return "" if value is None else _label(value, scope)


def _label(value: object, scope: str) -> str:
    """Even in the reader's own table, a number or a date is written as the language writes it."""
    is_figure = isinstance(value, Number | pd.Period) and not isinstance(value, bool)
    return local_figures(str(value)) if is_figure else translate(str(value), scope)


def _kind(column: pd.Series) -> str:
    """The attribute that sets a column of words flush left, and lets long ones wrap."""
    if not all(isinstance(value, str) for value in column):
        return ""
    return ' class="bi-prose"' if max(map(len, column), default=0) > 24 else ' class="bi-text"'


def _markup(cells: pd.DataFrame, kinds: list[str], labels: bool, scope: str) -> str:
    """Rows and headers for cells that are already HTML."""

    def parts(label: object) -> list[str]:
        levels = label if isinstance(label, tuple) else [label]
        return [escape(_label(level, scope)) for level in levels]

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
    markup: str, caption: str, text: str, kind: str = "bi-table", name: str | None = None
) -> Html:
    caption = translate(caption, scope_of(caption))
    return Html(
        f'<figure class="{kind} tex2jax_ignore mathjax_ignore"{anchor(name)}>'
        f"<figcaption>{escape(caption)}</figcaption>"
        f'<div class="bi-scroll" tabindex="0">{markup}</div></figure>',
        f"{caption}\n{text}",
    )


def filterable(card: pd.DataFrame, names: Mapping[str, str] | None = None) -> Html:
    """The scorecard as data, with controls that ``book/_static/scorecard.js`` connects.

    ``names`` gives the words to show for each paper.
    """
    named, in_words = names or {}, partial(translate, scope=PAPERS)
    labels = {"paper": say("Paper"), "table": say("Table"), "status": say("Status")}
    unfiltered, search, more = say("all"), say("Search"), say("Show more")
    download, scripted = say("Download all the rows as CSV"), say("This table needs JavaScript.")
    menus = "".join(
        f'<label><span>{label}</span><select name="{name}"><option value="">{unfiltered}</option>'
        + "".join(
            f'<option value="{escape(key)}">{escape(in_words(named.get(key, key)))}</option>'
            for key in card[name].unique()
        )
        + "</select></label>"
        for name, label in labels.items()
    )
    cells = [" | ".join(map(in_words, cell.split(" | "))) for cell in card["cell"]]
    shown = card.assign(cell=cells, reason=card["reason"].map(in_words))
    rows = shown.to_json(orient="split", index=False, double_precision=15).replace("<", r"\u003c")
    words = {
        "printed": say("printed"),
        "ours": say("ours"),
        "gap": say("gap"),
        "tolerance": say("tolerance"),
        "structural": say("structural"),
        "all": say("{rows!s} rows.", rows="#"),
        "some": say("{rows!s} rows, of which the first {most!s} are shown.", rows="#", most="@"),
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
