"""One page with the whole class's written answers to each question, side by side."""

import re
from collections.abc import Iterator
from contextlib import suppress
from html import escape, unescape
from itertools import groupby
from xml.etree.ElementTree import tostring

from latex2mathml.converter import convert_to_element

from brinflation.language import (
    LANGUAGES,
    LIBRARY,
    language_tag,
    local_figures,
    say,
    speaking,
    state,
    translate,
)

from ..answers import Value, spoken
from ..assignments import ASSIGNMENTS, stem, wording
from ..checking import instructions
from ..writing import in_words
from .cells import PICTURE
from .marks import Script
from .notebook import MADE_FOR, read_notebook

LONGEST_ANSWER = 10_000
# A formula or a picture. A dollar beside a space or a digit is money, as in "R$ 5 ou R$6".
_SPECIAL = re.compile(
    rf"({PICTURE}|\$\$[^${PICTURE}]{{1,1000}}\$\$"
    rf"|\$(?!\s)[^$\n{PICTURE}]{{1,300}}(?<!\s)\$(?!\d))"
)
# TeX can also give a formula a link, a style or a size. These are all that we keep.
_LAYOUT = {"display", "accent", "stretchy", "fence", "form", "mathvariant", "columnalign"}
# Whatever a student's text holds, the browser is told to run and fetch nothing.
_PAGE = """<!doctype html>
<html lang="{language}"><head><meta charset="utf-8"><title>{title}</title>
<meta http-equiv="Content-Security-Policy"
content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root {{ color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif; }}
body {{ margin: 1rem 2rem; overflow-wrap: anywhere; }}
h3 {{ background: Canvas; margin-bottom: 0; padding: 0.4rem 0; position: sticky; top: 0; }}
h4 {{ margin: 0; }}
.class {{ display: grid; gap: 0.7rem; grid: auto / repeat(auto-fill, minmax(21rem, 1fr)); }}
article {{ border: 1px solid #8888; border-radius: 6px; overflow: hidden; padding: 0.6rem; }}
.words {{ white-space: pre-wrap; }}
.words img {{ background: white; display: block; max-width: 100%; }}
.words math {{ max-width: 100%; overflow: auto hidden; }}
.small {{ font-size: 0.85rem; list-style: none; margin: 0.3rem 0; padding: 0; }}
.wrong {{ background: #d55e0033; }}
</style></head><body><h1>{title}</h1><p>{about}</p><nav>{contents}</nav>{body}</body></html>
"""


def written_answers(scripts: list[Script], strays: list[str]) -> str:
    links, parts = [], []
    if strays:
        parts.append(f"<h2>{not_marked()}</h2>{_listed(strays)}<p>{escape(how_to_assign())}</p>")
    for chapter, group in groupby(scripts, lambda script: script.chapter):
        own, (opening, *questions) = list(group), wording(chapter)
        parts.append(f"<h2>{escape(opening.splitlines()[0].lstrip('# '))}</h2>")
        parts.append(_listed([f"{s.student.name}: {' '.join(s.notes)}" for s in own if s.notes]))
        words = [(script, _own_words(script)) for script in own if script.notebook]
        titles = {n: text.splitlines()[0].lstrip("# ") for n, text in enumerate(questions, 1)}
        for number, title in (titles | {0: say("Words under no question")}).items():
            cards = "".join(
                _card(script, number, said.get(number, ""))
                for script, said in words
                if number or said.get(0)
            )
            if cards:
                anchor = f"{stem(chapter)}-{number}"
                label = number or say("other")
                links.append(f'<a href="#{anchor}">{stem(chapter)}: {label}</a>')
                parts.append(
                    f'<section id="{anchor}"><h3>{stem(chapter)}: {escape(title)}</h3>'
                    f'<div class="class">{cards}</div></section>'
                )
    return _PAGE.format(
        language=language_tag(),
        title=say("Written answers"),
        about=say(
            "Each card has a student's named answers beside their own key, and then their words "
            "and figures. Their code is in the notebook that the card names."
        ),
        contents=" · ".join(links),
        body="".join(parts),
    )


def not_marked() -> str:
    return say("Files that were not marked")


def how_to_assign() -> str:
    return say('To say whose a file or folder is, mark again with --assign "PATH" "STUDENT".')


def _own_words(script: Script) -> dict[int, str]:
    """The text under each question, less the lines that the student was given."""
    given, prompts = set(), []
    for language in LANGUAGES:
        with speaking(language):
            given.update("\n".join([*wording(script.chapter), instructions()]).splitlines())
            prompts.append(re.escape(in_words()))
    handout = script.student.folder / f"{stem(script.chapter)}.ipynb"
    # An earlier release worded its questions differently.
    with suppress(OSError, ValueError):
        given.update(*read_notebook(handout.read_bytes(), handout.name).words.values())
    said = {}
    for question, lines in (script.notebook.words if script.notebook else {}).items():
        new = (line for line in lines if not line or line not in given or PICTURE in line)
        text = re.sub("|".join(prompts), "", "\n".join(x for x in new if not MADE_FOR.match(x)))
        said[question] = "\n\n".join(filter(None, map(str.strip, text.split("\n\n"))))
    return said


def _card(script: Script, question: int, words: str) -> str:
    rows, key = [], script.student.key[script.chapter]
    named = script.notebook.answers if script.notebook and script.notebook.has_answer_cell else None
    quantities = {asked.name: asked.quantity for asked in ASSIGNMENTS[script.chapter].ASKED}
    for name, right in script.verdicts(question).items():
        quantity, wanted = translate(quantities[name], LIBRARY), _shown(key[name].value)
        if named is None:
            line = say("{what!s}: the key has {right!s}", what=quantity, right=wanted)
            rows.append(f"<li>{escape(line)}</li>")
            continue
        given = _shown(named[name]) if name in named else say("no answer")
        line = say("{what!s}: {given!s} (key: {right!s})", what=quantity, given=given, right=wanted)
        rows.append(
            f"<li>✓ {escape(line)}</li>" if right else f'<li class="wrong">✗ {escape(line)}</li>'
        )
    if len(words) > LONGEST_ANSWER:
        words = f"{words[:LONGEST_ANSWER]} … " + say("[The rest is in the notebook.]")
    pictures = iter(script.notebook.pictures.get(question, []) if script.notebook else [])
    parts = _SPECIAL.split(words)
    parts[::2] = map(escape, parts[::2])
    parts[1::2] = (_picture(pictures) if x == PICTURE else _formula(x) for x in parts[1::2])
    written = "".join(parts) or "<i>" + say("No written answer.") + "</i>"
    return (
        f'<article><h4>{escape(script.student.name)}</h4><ul class="small">{"".join(rows)}</ul>'
        f'<p class="words">{written}</p><p class="small">{escape(script.place)}</p></article>'
    )


def _shown(value: Value) -> str:
    parts = [f"{x:.5g}" if isinstance(x, float) else spoken(x) for x in value]
    if state.language == "en":
        return ", ".join(parts) or "none"
    return "; ".join(x if "(" in x else local_figures(x) for x in parts) or say("none")


def _picture(pictures: Iterator[str]) -> str:
    if address := next(pictures, ""):
        return f'<img src="{address}" alt="' + say("A picture by the student") + '">'
    return say("[A picture that is only in the notebook.]")


def _formula(tex: str) -> str:
    """A formula as MathML, which a browser sets with no script. A faulty one stays as it is."""
    # A macro that calls itself could take any time to expand.
    if re.search(r"\\(def|(re)?new|Declare)", tex):
        return escape(tex)
    try:
        formula = convert_to_element(tex.strip("$"), display="block" if tex[1] == "$" else "inline")
    except Exception:
        return escape(tex)
    for part in formula.iter():
        part.attrib = {name: value for name, value in part.attrib.items() if name in _LAYOUT}
        part.text = unescape(part.text or "")
    return tostring(formula, encoding="unicode", short_empty_elements=False)


def _listed(lines: list[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(line)}</li>' for line in lines)}</ul>"
