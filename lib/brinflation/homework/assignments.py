"""The six assignments, and the words of their questions."""

import re
from pathlib import Path
from types import ModuleType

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
    return sections((Path(__file__).parent / "questions" / f"{chapter}.md").read_text("utf-8"))


def marks(chapter: str) -> dict[int, int]:
    """What each question is worth, by its heading."""
    found = re.findall(r"^## (\d)\. .*\((\d) marks\)$", "\n".join(wording(chapter)), re.M)
    return {int(question): int(worth) for question, worth in found}
