"""The report's sentences, by the names that ``words.toml`` gives them."""

import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import pandas as pd

from brinflation.language import say, term


@cache
def templates() -> dict[str, str]:
    topics = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    return {f"{topic}.{name}": text for topic in topics for name, text in topics[topic].items()}


def line(name: str, /, **fields: object) -> str:
    """One sentence in the present language, with any month spelt out."""
    spelt = {key: named(each) for key, each in fields.items() if isinstance(each, pd.Period)}
    return say(templates()[name], **fields | spelt)


def named(month: pd.Period) -> str:
    return month.strftime("%B %Y")


def listed(names: Iterable[object]) -> str:
    *others, last = map(term, names)
    return say(" and ").join([", ".join(others), last]) if others else last
