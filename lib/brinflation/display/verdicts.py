"""The papers' claims on the page, each with our answers."""

from collections.abc import Iterable
from html import escape

import pandas as pd

from brinflation.language import PAPERS, translate

from .figures import Html

# The headings of a claim's answers, by their columns.
_ANSWERS = {
    "published": "As published",
    "finding": "With other choices",
    "rival": "In a rival world",
    "since": "Since then",
}


def verdict_list(claims: pd.DataFrame) -> Html:
    """Rows of :func:`~brinflation.claims` as a list that reads at any width."""
    items, lines = [], []
    for _, row in claims.iterrows():
        claim, verdict = _words(row["claim"]), row["verdict"]
        answers = {name: _words(row[name]) for name in _ANSWERS if row.get(name)}
        shown = "".join(
            f'<p class="bi-{name}"><b>{_words(_ANSWERS[name])}:</b> '
            f"{_badge(verdict) if name == 'finding' else ''}{escape(text)}</p>"
            for name, text in answers.items()
        )
        items.append(f"<p><i>{escape(claim)}</i></p>{shown}")
        lines.append(f"{claim} [{_words(verdict)}]")
        lines += [f"  {_words(_ANSWERS[name])}: {text}" for name, text in answers.items()]
    return _listed(items, lines)


def paper_list(papers: Iterable[tuple[str, str, str, str]]) -> Html:
    """Each paper as a link's text, its address, a byline and what we have to say."""
    items, lines = [], []
    for question, address, *about in papers:
        parts = [_words(words) for words in (question, *about)]
        title, byline, text = map(escape, parts)
        link = f'<a href="{escape(address)}"><b>{title}</b></a>'
        items.append(f'<p>{link}</p><p class="bi-tally">{byline}</p><p>{text}</p>')
        lines.append(f"{parts[0]} {parts[-1]}")
    return _listed(items, lines)


def headlines(claims: pd.DataFrame, links: dict[str, tuple[str, str, str]]) -> Html:
    """A :func:`paper_list` of each paper's first claim, with its verdict."""
    firsts = claims.drop_duplicates("paper").itertuples()
    return paper_list((*links[r.paper], f"{r.claim} [{r.verdict}] {r.finding}") for r in firsts)


def _words(english: str) -> str:
    return translate(english, PAPERS)


def _badge(verdict: str) -> str:
    return f'<span class="bi-verdict bi-{verdict.split()[0]}">{_words(verdict)}</span> '


def _listed(items: list[str], lines: list[str]) -> Html:
    markup = "".join(f"<li>{item}</li>" for item in items)
    return Html(f'<ol class="bi-claims mathjax_ignore">{markup}</ol>', "\n".join(lines))
