"""The pages of a copy of the book, in order."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml


def pages(book: Path) -> list[str]:
    """Every page that ``_toc.yml`` lists, such as ``notebooks/core``."""
    return list(_files(_read(book)))


def chapters(book: Path) -> dict[str, int]:
    """The numbered pages, with their numbers."""
    parts = [part for part in _read(book).get("parts", []) if part.get("numbered")]
    names = [
        _name(entry["file"]) for part in parts for entry in part["chapters"] if "file" in entry
    ]
    return {name: number for number, name in enumerate(names, 1)}


def _read(book: Path) -> dict[str, Any]:
    return yaml.safe_load((book / "_toc.yml").read_text(encoding="utf-8"))


def _files(entry: dict[str, Any]) -> Iterator[str]:
    for key in ("root", "file"):
        if key in entry:
            yield _name(entry[key])
    for key in ("parts", "chapters", "sections"):
        for inner in entry.get(key, []):
            yield from _files(inner)


def _name(file: str) -> str:
    return file.removesuffix(".md").removesuffix(".ipynb")
