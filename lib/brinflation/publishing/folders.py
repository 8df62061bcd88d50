"""Listing a folder, and filling one without overwriting anything or leaving it half done."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from brinflation.errors import InputError


@contextmanager
def filling(folder: Path) -> Iterator[None]:
    """Make a folder, or accept an empty one. If the work fails, it is left empty."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} is not empty, so nothing was written. Choose a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    try:
        yield
    except BaseException:
        for path in folder.iterdir():
            shutil.rmtree(path) if path.is_dir() else path.unlink()
        raise


def files_in(folder: Path, part: str = "") -> Iterator[str]:
    """The paths from a folder of its files, or of a ``part``'s, but for hidden ones and caches."""
    for path in sorted([folder / part, *(folder / part).rglob("*")]):
        inside = path.relative_to(folder)
        if path.is_file() and not any(x.startswith((".", "__pycache__")) for x in inside.parts):
            yield inside.as_posix()
