"""Compiling loops with numba, and keeping the machine code only while its source is unchanged."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit


def compiled(function: Callable, **options: Any) -> Any:
    """Compile a function on its first call, and store the result for later processes.

    numba checks stored code against the function's own file alone, although the functions and
    constants of other files are compiled into it. So we add all the estimators to that check.
    """
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        dispatcher = njit(cache=True, **options)(function)
        index = dispatcher._cache._cache_file
        index._source_stamp = index._source_stamp, _sources()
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


@cache
def _sources() -> str:
    files = sorted(Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
