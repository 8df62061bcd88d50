"""Results that several pages of one site need, computed once.

Each page runs in a kernel of its own. A result is stored with a digest of every file of the library
and its data that the kernel had read, and is used again only while those files are unchanged.
Outside a site build nothing is written.
"""

import functools
import hashlib
import os
import pickle
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from brinflation.runtime import DATA, PACKAGE

T = TypeVar("T")

_opened: set[str] = set()
_store: list[tuple[Path, float]] = []


def watch(folder: str) -> None:
    """From now on, note the files that this process opens, and share results through ``folder``."""
    sys.addaudithook(lambda event, args: _opened.add(str(args[0])) if event == "open" else None)
    _store.append((Path(folder), time.time()))


def files_read() -> list[str]:
    """The files opened since :func:`watch`, and the library's modules that are imported."""
    modules = [module for name, module in sys.modules.items() if name.startswith("brinflation")]
    return [*_opened, *filter(None, (getattr(module, "__file__", None) for module in modules))]


def digest(file: Path) -> str:
    """A fingerprint of a file's content."""
    return hashlib.sha256(file.read_bytes()).hexdigest() if file.is_file() else "absent"


def shared(function: Callable[..., T]) -> Callable[..., T]:
    """Remember a function of plain positional arguments: in this process, and across a build."""

    @functools.cache
    @functools.wraps(function)
    def remembered(*arguments: object) -> T:
        if not _store:
            return function(*arguments)
        folder, started = _store[-1]
        call = f"{function.__module__}.{function.__qualname__}{arguments!r}"
        path = folder / hashlib.sha256(call.encode()).hexdigest()
        with suppress(OSError), path.open("rb") as stored:
            # Reading the inputs also makes them inputs of the page that asks.
            if all(digest(file) == then for file, then in pickle.load(stored).items()):
                return pickle.load(stored)
        result = function(*arguments)
        inputs = [file for name in files_read() if _is_ours(file := Path(name).resolve())]
        if all(file.stat().st_mtime < started for file in inputs):
            folder.mkdir(parents=True, exist_ok=True)
            draft = path.with_suffix(f".{os.getpid()}")
            draft.write_bytes(pickle.dumps({f: digest(f) for f in inputs}) + pickle.dumps(result))
            try:
                draft.replace(path)
            except PermissionError:
                # On Windows another kernel is reading the file, and so has stored it already.
                draft.unlink()
        return result

    return remembered


def _is_ours(file: Path) -> bool:
    inside = file.is_relative_to(PACKAGE) or file.is_relative_to(DATA)
    return inside and "__pycache__" not in file.parts and file.is_file()
