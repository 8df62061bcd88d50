"""One page with the whole class's written answers to each question, side by side."""

from contextlib import suppress
from html import escape
from itertools import groupby

from brinflation.language import LANGUAGES, speaking

from ..assignments import ASSIGNMENTS, stem, wording
from ..checking import instructions
from ..writing import in_words
from .marks import Script
from .notebook import MADE_FOR, read_notebook

LONGEST_ANSWER = 10_000
# Whatever a student's text holds, the browser is told to run and fetch nothing.
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>Written answers</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root {{ color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif; }}
body {{ margin: 1rem 2rem; overflow-wrap: anywhere; }}
h3 {{ background: Canvas; margin-bottom: 0; padding: 0.4rem 0; position: sticky; top: 0; }}
h4 {{ margin: 0; }}
.class {{ display: grid; gap: 0.7rem; grid: auto / repeat(auto-fill, minmax(18rem, 1fr)); }}
article {{ border: 1px solid #8888; border-radius: 6px; overflow: hidden; padding: 0.6rem; }}
.words {{ white-space: pre-wrap; }}
.small {{ font-size: 0.85rem; list-style: none; margin: 0.3rem 0; padding: 0; }}
.wrong {{ background: #d55e0033; }}
</style></head><body><h1>Written answers</h1>
<p>Each card has a student's named answers beside their own key, and then their words. Figures and
code are in the notebook that the card names.</p><nav>{contents}</nav>{body}</body></html>
"""


def written_answers(scripts: list[Script], strays: list[str]) -> str:
    links, parts = [], []
    if strays:
        parts.append(f"<h2>Files that are nobody's</h2>{_listed(strays)}")
    for chapter, group in groupby(scripts, lambda script: script.chapter):
        own, (opening, *questions) = list(group), wording(chapter)
        parts.append(f"<h2>{escape(opening.splitlines()[0].lstrip('# '))}</h2>")
        parts.append(_listed([f"{s.student.name}: {' '.join(s.notes)}" for s in own if s.notes]))
        words = [(script, _own_words(script)) for script in own if script.notebook]
        titles = {n: text.splitlines()[0].lstrip("# ") for n, text in enumerate(questions, 1)}
        for number, title in (titles | {0: "Words under no question"}).items():
            cards = "".join(
                _card(script, number, said.get(number, ""))
                for script, said in words
                if number or said.get(0)
            )
            if cards:
                anchor = f"{stem(chapter)}-{number}"
                links.append(f'<a href="#{anchor}">{stem(chapter)}: {number or "other"}</a>')
                parts.append(
                    f'<section id="{anchor}"><h3>{stem(chapter)}: {escape(title)}</h3>'
                    f'<div class="class">{cards}</div></section>'
                )
    return _PAGE.format(contents=" · ".join(links), body="".join(parts))


def _own_words(script: Script) -> dict[int, str]:
    """The text under each question, less the lines that the student was given."""
    given = {*"\n".join([*wording(script.chapter), instructions()]).splitlines()}
    handout = script.student.folder / f"{stem(script.chapter)}.ipynb"
    # An earlier release worded its questions differently.
    with suppress(OSError, ValueError):
        given.update(*read_notebook(handout.read_bytes(), handout.name).words.values())
    said = {}
    for question, lines in (script.notebook.words if script.notebook else {}).items():
        new = (line for line in lines if not line or line not in given)
        text = "\n".join(line for line in new if not MADE_FOR.match(line))
        for language in LANGUAGES:
            with speaking(language):
                text = text.replace(in_words(), "")
        said[question] = "\n\n".join(filter(None, map(str.strip, text.split("\n\n"))))
    return said


def _card(script: Script, question: int, words: str) -> str:
    rows, key = [], script.student.key[script.chapter]
    named = script.notebook.answers if script.notebook and script.notebook.has_answer_cell else None
    quantities = {asked.name: asked.quantity for asked in ASSIGNMENTS[script.chapter].ASKED}
    for name, right in script.verdicts(question).items():
        if named is None:
            rows.append(f"<li>{escape(f'{quantities[name]}: the key has {key[name].text}')}</li>")
            continue
        parts = [f"{x:.5g}" if isinstance(x, float) else x for x in named.get(name, ["no answer"])]
        line = f"{quantities[name]}: {', '.join(parts) or 'none'} (key: {key[name].text})"
        rows.append(
            f"<li>✓ {escape(line)}</li>" if right else f'<li class="wrong">✗ {escape(line)}</li>'
        )
    if len(words) > LONGEST_ANSWER:
        words = f"{words[:LONGEST_ANSWER]} … [The rest is in the notebook.]"
    return (
        f'<article><h4>{escape(script.student.name)}</h4><ul class="small">{"".join(rows)}</ul>'
        f'<p class="words">{escape(words) or "<i>No written answer.</i>"}</p>'
        f'<p class="small">{escape(script.place)}</p></article>'
    )


def _listed(lines: list[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>"
