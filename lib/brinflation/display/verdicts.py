"""The papers' claims on the page, each with our answers."""

from collections.abc import Iterable
from html import escape

import pandas as pd

from brinflation.language import PAPERS, say, translate

from .figures import Html

# The headings of a claim's answers, by their columns.
_ANSWERS = {
    "published": "With the authors' choices",
    "finding": "With other choices",
    "rival": "In simulated worlds",
    "since": "Since then",
}
# It is styled here, since a notebook has none of the book's style sheets.
_BAR = (
    '<span class="bi-bar" style="display:inline-block;width:5em;height:0.6em;border:1px solid">'
    '<span style="display:block;height:100%;width:{:.0%};background:currentColor"></span></span>'
)


def verdict_list(claims: pd.DataFrame, folded: bool = False) -> Html:
    """Show claims, each with its verdict, a bar for its count, and our answers.

    Parameters
    ----------
    claims
        Rows of :func:`~brinflation.claims`, or of a study's.
    folded
        Hide each claim's answers until it is clicked.

    Returns
    -------
    Html
        A list that reads at any width.
    """
    items, lines = [], []
    for _, row in claims.iterrows():
        claim = _words(row["claim"])
        answers = {name: _words(row[name]) for name in _ANSWERS if row.get(name)}
        head = f'<span class="bi-claim"><i>{escape(claim)}</i> {_judgement(row)}</span>'
        rest = "".join(
            f'<p class="bi-{name}"><b>{_words(_ANSWERS[name])}:</b> {escape(text)}</p>'
            for name, text in answers.items()
        )
        closed = f"<details><summary>{head}</summary>{rest}</details>"
        items.append(closed if folded else f"<p>{head}</p>{rest}")
        lines.append(f"{claim} [{_words(row['verdict'])}]")
        lines += [f"  {_words(_ANSWERS[name])}: {text}" for name, text in answers.items()]
    return _listed(items, lines)


def paper_list(papers: Iterable[tuple[str, ...]]) -> Html:
    """Each paper as a link's text, its address, a byline, our words, and any verdict's address."""
    items, lines = [], []
    for question, address, about, finding, *verdicts in papers:
        parts = [_words(words) for words in (question, about, finding)]
        title, byline, text = map(escape, parts)
        link = f'<a href="{escape(address)}"><b>{title}</b></a>'
        text += "".join(f' <a href="{escape(to)}">{say("Our verdict")}</a>' for to in verdicts)
        items.append(f'<p>{link}</p><p class="bi-tally">{byline}</p><p>{text}</p>')
        lines.append(f"{parts[0]} {parts[-1]}")
    return _listed(items, lines)


def headlines(claims: pd.DataFrame, links: dict[str, tuple[str, str, str]]) -> Html:
    """A :func:`paper_list` of each paper's first claim, with its verdict."""
    firsts = claims.drop_duplicates("paper").itertuples()
    return paper_list((*links[r.paper], f"{r.claim} [{r.verdict}] {r.finding}") for r in firsts)


def _words(english: str) -> str:
    return translate(english, PAPERS)


def _judgement(row: pd.Series) -> str:
    """The verdict, and for a claim that was counted, how often it is true."""
    verdict, count = row["verdict"], ""
    if pd.notna(row.get("readings")) and verdict != "cannot be tested":
        share, counts = row["held"] / row["readings"], dict(row[["held", "readings"]])
        if verdict != "depends":
            often = say("true in {held} of {readings}", **counts)
        elif abs(share - 0.5) < 0.1:
            often = say("true about half the time, in {held} of {readings}", **counts)
        elif share > 0.5:
            often = say("usually true, in {held} of {readings}", **counts)
        else:
            often = say("seldom true, in {held} of {readings}", **counts)
        count = f' {_BAR.format(share)} <span class="bi-often">{often}</span>'
    badge = f'<span class="bi-verdict">{_words(verdict)}</span>'
    return f'<span class="bi-judgement bi-{verdict.split()[0]}">{badge}{count}</span>'


def _listed(items: list[str], lines: list[str]) -> Html:
    markup = "".join(f"<li>{item}</li>" for item in items)
    return Html(f'<ol class="bi-claims mathjax_ignore">{markup}</ol>', "\n".join(lines))
