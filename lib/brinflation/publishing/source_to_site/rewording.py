"""Giving a stored run today's words for the verdicts, so that rewording one runs nothing."""

import re
from dataclasses import replace
from html import escape
from typing import Any

from brinflation.papers.verdicts import sentences

from .running import Run


def reworded(run: Run) -> Run:
    """The run, with each sentence that it was given replaced by today's, wherever it shows."""
    today = {paper: sentences(paper) for paper in run.sentences}
    changes = {
        form(old): form(new)
        for paper, then in run.sentences.items()
        for old, new in zip(then, today[paper], strict=True)
        if old != new
        for form in (str, escape)
    }
    if not changes:
        return run
    pattern = re.compile("|".join(map(re.escape, changes)))

    def swap(shown: Any) -> Any:
        if isinstance(shown, dict):
            return {key: swap(value) for key, value in shown.items()}
        if isinstance(shown, list):
            return list(map(swap, shown))
        return pattern.sub(lambda old: changes[old[0]], shown) if isinstance(shown, str) else shown

    return replace(run, outputs=swap(run.outputs), values=swap(run.values), sentences=today)
