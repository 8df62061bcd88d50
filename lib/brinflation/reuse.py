"""Not computing again what cannot have changed.

A result is stored with a digest of each file that its process had read: the library's modules, the
data, the book's own files and the installed packages. It is used for as long as they all stay the
same. An update of a series counts even if it was only looked for.
Comments and docstrings are left out of a digest, since they cannot alter a number.

A page's run is such a result. So is that of a ``shared`` function, which several pages need. Both
are kept in the book's ``_build/results``, and only by a build. (The caches of joblib and of Jupyter
go by the text of the code that they run, comments and all, and not by what that code reads.)
"""

import ast
import functools
import hashlib
import os
import pickle
import sys
import sysconfig
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from brinflation.runtime import DATA, PACKAGE, user_folder

T = TypeVar("T")

_opened: set[str] = set()
_active: list["Store"] = []


class Store:
    """The results that were computed for one book. Within ``with``, shared functions use it."""

    def __init__(self, book: Path) -> None:
        self.book, self.opened = book.resolve(), time.time()
        self.folder = self.book / "_build" / "results"

    def __enter__(self) -> "Store":
        _watch()
        _active.append(self)
        return self

    def __exit__(self, *_: object) -> None:
        _active.remove(self)

    def get(self, name: str, recipe: object) -> Any:
        """What was stored under this name from the same recipe and files, or else None."""
        with (
            suppress(OSError, EOFError, pickle.UnpicklingError),
            self._path(name).open("rb") as kept,
        ):
            made_from, digests = pickle.load(kept)
            # Reading those files also makes them inputs of whatever asks.
            if made_from == recipe and all(_digest(file) == then for file, then in digests.items()):
                return pickle.load(kept)
        return None

    def put(
        self, name: str, recipe: object, result: object, read: Iterable[str], since: float
    ) -> None:
        """Store a result, unless a file that it read was edited ``since`` its process began."""
        paths, updates = {Path(each).resolve() for each in read}, user_folder().resolve()
        sought = {path for path in paths if path.parent == updates}
        files = set(filter(self._is_input, paths - sought))
        if any(file.exists() and file.stat().st_mtime > since for file in files | sought):
            return
        # An update goes by its name alone, since the next build may look in another folder.
        files.update(Path(path.name) for path in sought)
        # A package's folder has its version in its name, so an upgrade takes this file away.
        files.update(file for place in sys.path for file in Path(place).glob("*.dist-info/WHEEL"))
        digests = {str(file): _digest(str(file)) for file in files}
        self.folder.mkdir(parents=True, exist_ok=True)
        draft = self._path(name).with_suffix(f".{os.getpid()}")
        draft.write_bytes(pickle.dumps((recipe, digests)) + pickle.dumps(result))
        try:
            draft.replace(self._path(name))
        except PermissionError:
            # On Windows another kernel is reading the file, and so has stored it already.
            draft.unlink()

    def _path(self, name: str) -> Path:
        owner = [name, sys.version, sys.prefix, str(PACKAGE)]
        return self.folder / hashlib.sha256(repr(owner).encode()).hexdigest()[:32]

    def _is_input(self, file: Path) -> bool:
        if not file.is_file() or "__pycache__" in file.parts or file.is_relative_to(self.folder):
            return False
        if file.is_relative_to(PACKAGE):
            # The verdicts' words are put into a stored run afresh by every build.
            return file.suffix != ".toml"
        in_the_book = file.is_relative_to(self.book) or file.is_relative_to(DATA)
        return in_the_book and not file.is_relative_to(Path(sys.prefix).resolve())


def shared(function: Callable[..., T]) -> Callable[..., T]:
    """Remember a function of plain positional arguments: in this process, and in any store."""

    @functools.cache
    @functools.wraps(function)
    def remembered(*arguments: object) -> T:
        if not _active:
            return function(*arguments)
        store, name = _active[-1], f"{function.__module__}.{function.__qualname__}{arguments!r}"
        if (result := store.get(name, None)) is None:
            result = function(*arguments)
            store.put(name, None, result, files_read(), store.opened)
        return result

    return remembered


def files_read() -> list[str]:
    """The files that this process has opened since it entered a store, and its modules' files."""
    modules = [getattr(each, "__dict__", {}).get("__file__") for each in list(sys.modules.values())]
    # What is installed goes by its version, and there are thousands of such files.
    installed = tuple(map(sysconfig.get_path, ("stdlib", "purelib", "platlib")))
    return [
        name
        for name in filter(None, [*_opened, *modules])
        if f"{os.sep}brinflation{os.sep}" in name or not name.startswith(installed)
    ]


@functools.cache
def code_alone(source: str) -> str:
    """A digest of Python code, without its comments, docstrings and layout."""
    with suppress(SyntaxError, ValueError):
        tree = ast.parse(source)
        for node in ast.walk(tree):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
                # In a cell, a string that stands alone is an output.
                documented = len(node.body) > 1 and ast.get_docstring(node) is not None
                node.body = node.body[documented:]
        source = ast.dump(tree)
    return hashlib.sha256(source.encode()).hexdigest()


def _digest(file: str) -> str | None:
    with suppress(OSError):
        content = (user_folder() / file).read_bytes()  # A whole path replaces the folder.
        if file.endswith(".py"):
            return code_alone(content.decode("utf-8", "replace"))
        return hashlib.sha256(content).hexdigest()
    return None


@functools.cache
def _watch() -> None:
    sys.addaudithook(lambda event, args: _opened.add(str(args[0])) if event == "open" else None)
