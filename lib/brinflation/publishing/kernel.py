"""What a page's kernel runs before the page's first cell, and after its last."""

import ast
import json
import sys
import warnings
from typing import Any

from brinflation import reuse

_own_warnings: list[str] = []
_overturned: list[str] = []


def start(shared: str) -> None:
    """Note the files that are read, and the warnings that the page or the library gives."""
    reuse.watch(shared)
    show = warnings.showwarning

    def note(message: Any, category: type[Warning], *where: Any, **more: Any) -> None:
        # A package may address its warning to our line, so we look at who gave it.
        frame: Any = sys._getframe(1)
        while frame.f_globals.get("__name__") in ("warnings", "_py_warnings"):
            frame = frame.f_back
        ours = frame.f_globals.get("__name__", "").split(".")[0] in ("__main__", "brinflation")
        if ours and not issubclass(category, DeprecationWarning | FutureWarning):
            _own_warnings.append(f"{category.__name__}: {message}")
        show(message, category, *where, **more)

    vars(warnings)["showwarning"] = note


def run_excusing(source: str, names: dict[str, Any]) -> None:
    """Run a cell of claims. An assertion that fails is noted, and the next is tried."""
    for statement in ast.parse(source).body:
        try:
            exec(compile(ast.Module([statement], []), "claims", "exec"), names)
        except AssertionError:
            _overturned.append(ast.unparse(statement))


def report() -> None:
    found = {"files": reuse.files_read(), "warnings": _own_warnings, "overturned": _overturned}
    print(json.dumps(found))
