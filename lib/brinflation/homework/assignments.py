"""The six assignments, and the words of their questions."""

import re
from pathlib import Path
from types import ModuleType

from brinflation.language import state
from brinflation.publishing.translation.edition import Edition

from . import bvar, closing, core, noncausal, persistence, phillips

ASSIGNMENTS: dict[str, ModuleType] = {
    "persistence": persistence,
    "core": core,
    "bvar": bvar,
    "phillips": phillips,
    "noncausal": noncausal,
    "closing": closing,
}


def stem(chapter: str) -> str:
    """The name of an assignment's files, such as ``2-core``."""
    return f"{list(ASSIGNMENTS).index(chapter) + 1}-{chapter}"


def sections(text: str) -> list[str]:
    """The opening of an assignment or of its solution, and then each question."""
    return [section.strip() for section in re.split(r"\n(?=## )", text)]


def wording(chapter: str) -> list[str]:
    """An assignment's sections, in the present language."""
    name = f"questions/{chapter}.md"
    english = (Path(__file__).parent / name).read_text(encoding="utf-8")
    return sections(Edition(state.language).text(name, english))


def marks(chapter: str) -> dict[int, int]:
    """What each question is worth, by its heading."""
    found = re.findall(r"^## (\d)\. .*\((\d) \w+\)$", "\n".join(wording(chapter)), re.M)
    return {int(question): int(worth) for question, worth in found}
