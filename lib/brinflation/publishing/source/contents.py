"""The pages of a copy of the book, in order, and its language."""

from collections.abc import Collection, Iterator
from itertools import count
from pathlib import Path
from typing import Any

import yaml

from brinflation.errors import InputError
from brinflation.language import LANGUAGES


def pages(book: Path) -> list[str]:
    """Every page that ``_toc.yml`` lists, such as ``notebooks/core``."""
    return list(_files(_read(book)))


def chapters(book: Path) -> dict[str, int]:
    """The numbered pages, with their numbers. These skip any chapters that a copy left out."""
    contents = _read(book)
    parts = [part for part in contents.get("parts", []) if part.get("numbered")]
    names = [
        _name(entry["file"]) for part in parts for entry in part["chapters"] if "file" in entry
    ]
    skipped = contents.get("meta", {}).get("skipped_numbers", [])
    return dict(zip(names, (number for number in count(1) if number not in skipped), strict=False))


def language_of(book: Path) -> str:
    """The language that ``_config.yml`` names, or English if it is none of ours."""
    for name in ("_toc.yml", "_config.yml"):
        if not (book / name).is_file():
            raise InputError(
                f"{book} holds no book: {name} is missing. Make one with 'brinflation copy DIR'."
            )
    config = yaml.safe_load((book / "_config.yml").read_text(encoding="utf-8"))
    language = config.get("sphinx", {}).get("config", {}).get("language", "")[:2]
    return language if language in LANGUAGES else "en"


def leave_out(book: Path, names: Collection[str]) -> None:
    """Take pages out of the contents. The other chapters keep their numbers."""
    contents, numbers = _read(book), chapters(book)
    for part in contents["parts"]:
        part["chapters"] = [entry for entry in part["chapters"] if entry["file"] not in names]
    contents["parts"] = [part for part in contents["parts"] if part["chapters"]]
    if skipped := [number for name, number in numbers.items() if name in names]:
        contents.setdefault("meta", {}).setdefault("skipped_numbers", []).extend(skipped)
    listed = yaml.safe_dump(contents, allow_unicode=True, sort_keys=False)
    (book / "_toc.yml").write_text(listed, encoding="utf-8")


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
