"""Giving a stored run today's words for the verdicts, so that rewording one runs nothing."""

import re
from dataclasses import replace
from html import escape
from itertools import chain
from typing import TYPE_CHECKING, Any

from brinflation.papers.verdicts import sentences

if TYPE_CHECKING:
    from .running import Run


def reworded(run: "Run") -> "Run | None":
    """The run, with each sentence that it was given replaced by today's, wherever it shows.

    None if that cannot be done: the run is in another language, a sentence was added or removed,
    or one of two equal ones changed.
    """
    today = {paper: sentences(paper) for paper in run.sentences}
    if today == run.sentences:
        return run
    pairs = set(zip(chain(*run.sentences.values()), chain(*today.values()), strict=True))
    unmatched = len(dict(pairs)) < len(pairs) or any(bool(old) != bool(new) for old, new in pairs)
    if unmatched or run.messages:
        return None
    changes = {form(old): form(new) for old, new in pairs if old for form in (str, escape)}
    pattern = re.compile("|".join(map(re.escape, sorted(changes, key=len, reverse=True))))

    def swap(shown: Any) -> Any:
        if isinstance(shown, dict):
            return {key: swap(value) for key, value in shown.items()}
        if isinstance(shown, list):
            return list(map(swap, shown))
        return pattern.sub(lambda old: changes[old[0]], shown) if isinstance(shown, str) else shown

    return replace(run, outputs=swap(run.outputs), values=swap(run.values), sentences=today)
