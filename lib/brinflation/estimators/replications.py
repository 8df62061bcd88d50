"""The one runner for simulations and bootstraps: seeded, in blocks, on any number of workers."""

import math
import sys
from collections.abc import Callable, Collection, Iterator
from typing import TypeVar

import numpy as np
from joblib import Parallel, delayed
from tqdm import tqdm

from brinflation.errors import InputError, check_integer
from brinflation.language import TERMS, say_later, state, translations
from brinflation.runtime import building_site

T = TypeVar("T")

# A whole number repeats a result, None never does, and a Generator is drawn from and so moves on.
Seed = int | np.random.Generator | None
# A flag that a result keeps. Calling it gives its sentence.
Doubt = Callable[[], str]


def generator(seed: Seed) -> np.random.Generator:
    """A random generator for a single draw."""
    return seed if isinstance(seed, np.random.Generator) else np.random.default_rng(_root(seed))


def replicate(
    task: Callable[[np.random.Generator, int], T],
    replications: int,
    *,
    seed: Seed,
    n_jobs: int | None = None,
    block: int = 250,
    label: str = "Simulating",
) -> Iterator[T]:
    """Yield ``task(rng, count)`` for blocks of at most ``block`` replications, in order.

    A block's random numbers depend on the seed and on the block's position alone, so the result
    is the same on any number of workers and any joblib backend. ``n_jobs`` is joblib's: ``None``
    is one worker unless ``joblib.parallel_config`` says otherwise, and -1 is every core.
    """
    replications = check_integer(replications, "replications", 1)
    entropy = _root(seed).entropy
    starts = range(0, replications, block)
    calls = (
        delayed(task)(
            np.random.default_rng(np.random.SeedSequence(entropy, spawn_key=(position,))),
            min(block, replications - start),
        )
        for position, start in enumerate(starts)
    )
    with progress(replications, label) as bar:
        for start, result in zip(starts, in_parallel(calls, n_jobs), strict=True):
            bar.update(min(block, replications - start))
            yield result


def too_few(replications: int, size: float = 0.05, tails: int = 1) -> tuple[Doubt, ...]:
    """A flag if a simulated test could never reject: its least p-value is tails / (1 + draws)."""
    needed = math.ceil(round(tails / size, 9)) - 1
    doubt = say_later(
        "With {replications} replications the simulated test can never reject at {size:g}%, "
        "whatever the data. Use at least {needed}, and better {better:,}.",
        replications=replications,
        size=100 * size,
        needed=needed,
        better=50 * (needed + 1) - 1,
    )
    return (doubt,) if replications < needed else ()


def gathered(calls: list[tuple], n_jobs: int | None, label: str) -> list:
    """All that :func:`in_parallel` yields, with a progress bar meanwhile."""
    with progress(calls, label) as bar:
        return [result for _, result in zip(bar, in_parallel(iter(calls), n_jobs), strict=True)]


def in_parallel(calls: Iterator[tuple], n_jobs: int | None) -> Iterator:
    """The results of joblib's ``delayed`` calls, in order, as they become ready."""
    if n_jobs is not None and (not isinstance(n_jobs, int | np.integer) or n_jobs == 0):
        raise InputError(
            f"n_jobs must be a number of workers, or -1 for all cores, not {n_jobs!r}."
        )
    return Parallel(n_jobs=n_jobs, return_as="generator")(calls)


def progress(steps: int | Collection, label: str) -> tqdm:
    """A progress bar that appears after two seconds, on a terminal or in a live notebook.

    ``steps`` is what to loop over, or else how many updates will come. A pipe, a log file and the
    built site get no bar, since every update would stay in them.
    """
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    watched = in_notebook or (sys.stderr is not None and sys.stderr.isatty())
    hidden = building_site() or not watched
    # A notebook shows the error stream on pink, which stays when the bar has gone.
    stream = sys.stdout if in_notebook else sys.stderr
    items = range(steps) if isinstance(steps, int) else steps
    label = translations(state.language, TERMS).get(label, label)
    look = "{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}<{remaining}]"
    return tqdm(items, label, delay=2, leave=False, disable=hidden, file=stream, bar_format=look)


def _root(seed: Seed) -> np.random.SeedSequence:
    if isinstance(seed, np.random.Generator):
        return np.random.SeedSequence(seed.integers(2**32, size=4).tolist())
    if seed is not None:
        seed = check_integer(seed, "seed, unless it is None or a numpy Generator,")
    return np.random.SeedSequence(seed)
