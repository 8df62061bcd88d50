"""Compiling loops with numba, and keeping the machine code only while its source is unchanged."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit


def compiled(function: Callable, **options: Any) -> Any:
    """Compile a function on its first call, and store the result for later processes."""
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        dispatcher = njit(cache=True, **options)(function)
        _label_stored_code(dispatcher._cache._cache_file)
    except (RuntimeError, AttributeError):
        # No folder can be written, or this numba keeps its stamp elsewhere: store nothing.
        return njit(**options)(function)
    return dispatcher


def vectorised(function: Callable) -> Any:
    """Compile it, and let its sums be reordered so that several terms are added at once.

    Write ``np.square(x)`` in it, never ``x**2``. numba compiles whole powers once in a process,
    with the options of their first caller, so two workers could round the same sum differently.
    """
    return compiled(function, fastmath={"reassoc", "contract"})


def _label_stored_code(index: Any) -> None:
    """Have each file of machine code say what it was made from, and use it for that alone.

    numba goes by the function's own file, although the functions and constants of other files are
    compiled into it. And it trusts its index, which is written apart from the code. After two
    processes store at once, or one is killed, that can name the code for other types of argument.
    """
    save, load = index.save, index.load
    index._source_stamp = stamp = index._source_stamp, _sources()

    def load_if_labelled(key: Any) -> Any:
        stored = load(key)
        return stored[1] if stored and stored[0] == (stamp, key) else None

    index.save = lambda key, code: save(key, ((stamp, key), code))
    index.load = load_if_labelled


@cache
def _sources() -> str:
    files = sorted(Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
