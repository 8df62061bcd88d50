"""What a page's kernel runs before the page's first cell, and after its last."""

import ast
import faulthandler
import gc
import json
import os
import sys
import warnings
from pathlib import Path
from typing import Any

import joblib

from brinflation import language, reuse

# Each inline expression, with its value.
_values: list[tuple[str, str]] = []
_own_warnings: list[str] = []
_overturned: list[str] = []


def start(book: str, page: str, trace: str) -> None:
    """Enter the book's store, note the warnings of the page and the library, and trace a crash."""
    faulthandler.enable(os.open(trace, os.O_WRONLY), all_threads=False)
    # The other cores have pages of their own, and the store would not see what a worker reads.
    joblib.parallel_config(backend="sequential")
    reuse.Store(Path(book)).__enter__()
    language.state.page = page
    # In a copy that a lecturer writes in Portuguese, words that we do not know need not be English.
    if Path.cwd().resolve().is_relative_to(Path(book, "_build")):
        language.state.mark = language.UNTRANSLATED
    # Drawing makes many small objects, and the collector would keep going over them all.
    gc.set_threshold(100_000)
    show = warnings.showwarning

    def record(message: Any, category: type[Warning], *where: Any, **more: Any) -> None:
        # A package may address its warning to our line, so we look at who gave it.
        frame: Any = sys._getframe(1)
        while frame.f_globals.get("__name__") in ("warnings", "_py_warnings"):
            frame = frame.f_back
        ours = frame.f_globals.get("__name__", "").split(".")[0] in ("__main__", "brinflation")
        if ours and not issubclass(category, DeprecationWarning | FutureWarning):
            _own_warnings.append(f"{category.__name__}: {message}")
        show(message, category, *where, **more)

    vars(warnings)["showwarning"] = record


def note(expression: str, value: object) -> None:
    _values.append((expression, language.translate(str(value), language.state.page)))


def run_excusing(source: str, names: dict[str, Any]) -> None:
    """Run a cell of claims. An assertion that fails is noted, and the next is tried."""
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.If) and eval(ast.unparse(statement.test), names):
            run_excusing(ast.unparse(ast.Module(statement.body, [])), names)
            continue
        try:
            exec(compile(ast.Module([statement], []), "claims", "exec"), names)
        except AssertionError:
            _overturned.append(ast.unparse(statement))


def _flagged(names: dict[str, Any]) -> dict[str, list[str]]:
    """The flags of the library's results among a page's variables, and in its dictionaries."""
    held = [(name, each) for name, each in names.items() if not name.startswith(("_", "Out"))]
    held += [(n, each) for n, group in held if isinstance(group, dict) for each in group.values()]
    flagged: dict[str, list[str]] = {}
    for name, each in held:
        ours = type(each).__module__.startswith("brinflation")
        for flag in each.flags() if ours and callable(getattr(each, "flags", None)) else []:
            flagged.setdefault(name, []).append(flag)
    return flagged


def report(names: dict[str, Any]) -> None:
    found = {
        "values": _values,
        "warnings": _own_warnings,
        "overturned": _overturned,
        "flagged": _flagged(names),
        "messages": list(language.state.asked),
        "files": reuse.files_read(),
    }
    print(json.dumps(found))
