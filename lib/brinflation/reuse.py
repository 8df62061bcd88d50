"""Not computing again what cannot have changed.

A result is stored with a digest of each file that its process had opened or imported, of each
folder that it had listed, and of the installed packages. It is used for as long as they all stay
the same. Comments and docstrings are left out of a digest, since they cannot alter a number.

A page's run is such a result. So is that of a ``shared`` function, which several pages need. Both
are kept in the book's ``_build/results``, and only by a build. (The caches of joblib and of Jupyter
go by the text of the code that they run, comments and all, and not by what that code reads.)
"""

import ast
import functools
import hashlib
import os
import pickle
import re
import sys
import sysconfig
import time
import tomllib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from brinflation.runtime import DATA, PACKAGE, user_folder

T = TypeVar("T")

# What tools leave in a folder, and the one file that a build writes among the data.
_INCIDENTAL = re.compile(r"\..*|_build|__pycache__|inline_values\.json")
# The files of a book that are its text, its code or its looks. All the others are its data.
_NOT_DATA = (".md", ".ipynb", ".bib", ".po", ".py", ".pyi", ".yml", ".html", ".css", ".js", ".whl")
# The library's files of words, on which no estimate depends.
_WORDS = (".toml", ".po")

# A folder's name ends with a separator.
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
        # What a damaged pickle raises cannot be foreseen, and it may raise nothing.
        with suppress(Exception):
            stored = self._path(name).read_bytes()
            if hashlib.sha256(stored[32:]).digest() == stored[:32]:
                made_from, digests, result = pickle.loads(stored[32:])
                # Reading those files also makes them inputs of whatever asks.
                if made_from == recipe and all(_digest(f) == was for f, was in digests.items()):
                    return pickle.loads(result)
        return None

    def put(
        self, name: str, recipe: object, result: object, read: Iterable[str], since: float
    ) -> None:
        """Store a result, unless a file that it read was edited ``since`` its process began."""
        files, updates = set(), user_folder().absolute()
        for file in read:
            if (path := Path(file)).is_relative_to(self.folder):
                continue
            if (path.is_file() or file.endswith(os.sep)) and _changed(path, since):
                return
            # An update goes by its name alone, since the next build may look in another folder.
            files.add(path.name if path.parent == updates else file)
        # A package's folder has its version in its name, so an upgrade takes this file away.
        for place in sys.path:
            files.update(map(str, Path(place).absolute().glob("*.dist-info/WHEEL")))
        digests = {file: _digest(file) for file in files}
        content = pickle.dumps((recipe, digests, pickle.dumps(result)))
        self.folder.mkdir(parents=True, exist_ok=True)
        draft = self._path(name).with_suffix(f".{os.getpid()}")
        draft.write_bytes(hashlib.sha256(content).digest() + content)
        try:
            draft.replace(self._path(name))
        except PermissionError:
            # On Windows another kernel is reading the file, and so has stored it already.
            draft.unlink()

    def data(self) -> dict[str, str | None]:
        """A digest of each of the book's data files, which a page may read in ways unseen."""
        return {str(file): _digest(str(file)) for file in _data_files(self.book)}

    def _path(self, name: str) -> Path:
        owner = [name, sys.version, sys.prefix, str(PACKAGE)]
        return self.folder / hashlib.sha256(repr(owner).encode()).hexdigest()[:32]


def shared(function: Callable[..., T]) -> Callable[..., T]:
    """Remember a function's results in this process, and those of the library's own in any store.

    Only the library's code and data, and plain arguments, can tell a stored result from another.
    """

    @functools.cache
    @functools.wraps(function)
    def remembered(*arguments: object) -> T:
        name = f"{function.__module__}.{function.__qualname__}{arguments!r}"
        if not (_active and name.startswith("brinflation.")) or "<" in name:
            return function(*arguments)
        if (result := (store := _active[-1]).get(name, None)) is None:
            result, homes = function(*arguments), (PACKAGE, DATA, user_folder().absolute())
            read = (file for file in files_read() if any(map(Path(file).is_relative_to, homes)))
            store.put(name, None, result, (f for f in read if not f.endswith(_WORDS)), store.opened)
        return result

    return remembered


def files_read() -> list[str]:
    """What this process has opened or listed since it entered a store, and its modules' files."""
    modules = [getattr(each, "__dict__", {}).get("__file__") for each in list(sys.modules.values())]
    # What is installed goes by its version, and there are thousands of such files. The system's
    # reports on itself change from moment to moment.
    skipped = (*map(sysconfig.get_path, ("stdlib", "purelib", "platlib")), "/proc/", "/sys/")
    return [
        name
        for name in filter(None, [*_opened, *modules])
        if f"{os.sep}brinflation{os.sep}" in name or not name.startswith(skipped)
        if not name.endswith((".pyc", ".nbi", ".nbc"))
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
    """None for a file that is not there, since its arrival may change a result too."""
    path = user_folder() / file  # A whole path replaces the folder.
    with suppress(OSError, ValueError):
        if file.endswith(os.sep):
            return repr([entry.name for entry in _listed(path)])
        if path.exists() and not path.is_file():
            return "a pipe or a device, which might have no end"
        if file.endswith(".py"):
            return code_alone(path.read_bytes().decode("utf-8", "replace"))
        with path.open("rb") as opened:
            if file.endswith(".toml") and path.is_relative_to(PACKAGE):
                return repr(tomllib.load(opened))
            return hashlib.file_digest(opened, "sha256").hexdigest()
    return None


def _changed(path: Path, since: float) -> bool:
    return path.exists() and path.stat().st_mtime > since


def _listed(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not _INCIDENTAL.fullmatch(path.name))


def _data_files(folder: Path) -> Iterator[Path]:
    is_environment = any((folder / sign).exists() for sign in ("pyvenv.cfg", "conda-meta"))
    for path in [] if is_environment or folder == PACKAGE else _listed(folder):
        if not path.is_dir():
            yield from [] if path.name.endswith(_NOT_DATA) else [path]
        elif not path.is_symlink() and os.access(path, os.R_OK | os.X_OK):
            yield from _data_files(path)


@functools.cache
def _watch() -> None:
    def note(event: str, arguments: tuple) -> None:
        if event not in ("open", "os.listdir", "os.scandir") or isinstance(arguments[0], int):
            return
        name = os.path.abspath(os.fsdecode(arguments[0] or "."))  # noqa: PTH100 (it folds "..")
        if event == "open":
            _opened.update([] if arguments[2] & os.O_WRONLY else [name])
        # The library's folders, and those in which Python looks for modules, count by their files.
        elif "importlib" not in sys._getframe(1).f_code.co_filename:
            _opened.update([] if Path(name).is_relative_to(PACKAGE) else [name + os.sep])

    sys.addaudithook(note)
