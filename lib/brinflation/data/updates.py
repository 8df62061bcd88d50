"""Refreshing the bundled series into the user's own folder."""

import datetime
import json
import os
import re
import shutil
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from brinflation.errors import DownloadError, InputError, check_choice
from brinflation.language import say

from .bundled import FORMAT, catalog, disagreement, first_date, load, stored_update, user_folder
from .services import download
from .transform import Aggregation

_FOCUS: dict[str, tuple[str, Aggregation]] = {
    "focus_next_month_average": ("IPCA", "mean"),
    "focus_next_month_last": ("IPCA", "last"),
    "focus_12_months_last": ("IPCA 12 months", "last"),
}
# Where else to ask, when a series' own service fails.
_OTHER_SOURCES = {"ipca": [("sidra", "1737/63"), ("ipeadata", "PRECOS12_IPCAG12")]}


@dataclass(frozen=True)
class Update:
    """What happened to one series: ``"updated"``, ``"rebased"``, ``"fixed"`` or ``"failed"``.

    ``revisions`` has the old and new value of every date whose value changed.
    """

    name: str
    status: str
    message: str
    revisions: pd.DataFrame | None = None


def update(names: Iterable[str] | str | None = None, *, timeout: float = 60) -> list[Update]:
    """Download fresh copies of bundled series, for ``load(name, vintage="latest")``.

    The bundled vintage is never touched. A stored copy never loses a date: what a reply lacks is
    kept, or else the update fails. A series that fails keeps its old files, and does not stop the
    others. So does one that disagrees with the bundled copy by more than revisions could explain.
    If SGS fails, the IPCA comes from SIDRA or Ipeadata.

    Parameters
    ----------
    names
        By default every series. Those without a complete code are reported as fixed.
    timeout
        As in :func:`download`.

    Returns
    -------
    list of Update
        For each series its ``name``, ``status``, ``message`` and ``revisions``.
    """
    return list(updates(names, timeout))


def updates(names: Iterable[str] | str | None, timeout: float) -> Iterator[Update]:
    """:func:`update`, one series at a time."""
    codes = catalog()["code"]
    chosen = [names] if isinstance(names, str) else list(codes.index if names is None else names)
    for name in chosen:
        check_choice(name, "series", codes.index)
    _sweep(user_folder(), set(codes.index))
    for name in chosen:
        indicator, aggregate = _FOCUS.get(name, (None, None))
        if indicator:
            source: tuple = ("focus", indicator)
        elif match := re.fullmatch(r"(SGS|Ipeadata) (\w+)|(SIDRA) (\d+/\d+)", codes[name]):
            source = ((match[1] or match[3]).lower(), match[2] or match[4])
        else:
            yield Update(name, "fixed", "no complete code at a supported service")
            continue
        yield _from_any(name, [source, *_OTHER_SOURCES.get(name, [])], aggregate, timeout)


def _from_any(
    name: str, sources: list[tuple], aggregate: Aggregation | None, timeout: float
) -> Update:
    """The update from the first source that gives one."""
    failures: list[str] = []
    for source in sources:
        try:
            with warnings.catch_warnings():
                # An unfinished month at either end is expected, and the report gives the span.
                dropped = say("Dropped as incomplete: {periods}.", periods="")
                warnings.filterwarnings("ignore", dropped.removesuffix("."))
                fresh = download(*source, aggregate=aggregate, timeout=timeout)
            done = _accept(name, fresh, " ".join(source))
        except (DownloadError, InputError, OSError) as error:
            failures.append(str(error))
        else:
            instead = f". From {' '.join(source)}, after this: {' '.join(failures)}"
            return replace(done, message=done.message + instead * bool(failures))
    return Update(name, "failed", " ".join([*dict.fromkeys(failures), "Nothing was changed."]))


def _accept(name: str, fresh: pd.Series, source: str) -> Update:
    first, stored = first_date(name), stored_update(name)
    old, sent = (load(name) if stored is None else stored)[first:], fresh.count()
    if (fresh := fresh[first:]).empty or (reason := disagreement(name, fresh)):
        raise DownloadError(f"{source} {'is too old' if fresh.empty else reason}.")
    if fresh.index[-1] < old.index[-1]:
        raise DownloadError(f"{source} ends in {fresh.index[-1]}, before our {old.index[-1]}.")
    both = pd.concat({"old": old, "new": fresh}, axis=1, join="inner").dropna()
    revisions = both[~np.isclose(both["old"], both["new"], rtol=1e-6, atol=1e-9)]
    ratios = (both["new"] / both["old"].where(both["old"] != 0)).dropna()
    rebased = len(ratios) > 0 and abs(ratios.median() - 1) > 0.01

    added = int((fresh.index > old.index[-1]).sum())
    report = [f"{added} new, to {fresh.index[-1]}", f"{len(revisions)} revised"]
    if earlier := fresh[: old.index[0] - 1].count():
        report.insert(1, f"{earlier} earlier, from {fresh.index[0]}")
    if sent > fresh.count():
        report.insert(1, f"values before {first} left out, as they are in other currencies")
    if len(revisions):
        date = (revisions["new"] - revisions["old"]).abs().idxmax()
        report[-1] += f", most in {date} ({old[date]:g} to {fresh[date]:g})"
    if rebased:
        report.append(f"values are {ratios.median():.4g} times the old ones")
    if len(lacking := old.dropna().index.difference(fresh.dropna().index)):
        dates = f"{len(lacking)} dates, from {lacking[0]} to {lacking[-1]}"
        # Older values are kept only where the overlap shows that they are on the same base.
        same_base = len(ratios) > 0 and not rebased
        if same_base and (fresh.index[0] <= old.index[0] or abs(ratios.iloc[0] - 1) < 1e-3):
            if fresh.index[0] > old.index[0]:
                report.append(f"values before {fresh.index[0]} kept from the older copy")
            if holes := int((lacking > fresh.index[0]).sum()):
                report.append(f"{holes} values that the reply lacks kept from the older copy")
            fresh = fresh.combine_first(old)
            fresh = fresh.reindex(pd.period_range(fresh.index[0], fresh.index[-1]))
        elif stored is not None:
            raise DownloadError(
                f"{source} lacks {dates}, and is on another base, so your copy cannot fill them. "
                f"To take it as it is, move {user_folder() / name}.csv away and update again."
            )
        else:
            report.append(f"lacks {dates}, and is not joined to the bundled copy, which has them")
    _store(name, fresh, source)
    return Update(name, "rebased" if rebased else "updated", "; ".join(report), revisions)


def _store(name: str, series: pd.Series, source: str) -> None:
    """Write both files aside and then rename them, so that neither is ever half written."""
    folder = user_folder()
    folder.mkdir(parents=True, exist_ok=True)
    about = {"format": FORMAT, "source": source, "downloaded": str(datetime.date.today())}
    contents = {
        f"{name}.csv": series.rename("value").rename_axis("date").to_csv(lineterminator="\n"),
        f"{name}.json": json.dumps(about, indent=2),
    }
    drafts = {file: folder / f".{file}.{os.getpid()}.part" for file in contents}
    try:
        for file, text in contents.items():
            with drafts[file].open("w", encoding="utf-8", newline="") as stream:
                stream.write(text)
                stream.flush()
                os.fsync(stream.fileno())
        for file, draft in drafts.items():
            draft.replace(folder / file)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _sweep(folder: Path, names: set[str]) -> None:
    """Remove what a killed update left: its drafts or, from earlier releases, its hidden folder."""
    ours = {f"{name}.{kind}" for name in names for kind in ("csv", "json")}
    for path in folder.glob(".*"):
        with suppress(OSError):
            if (draft := re.fullmatch(r"\.(.+)\.\d+\.part", path.name)) and draft[1] in ours:
                path.unlink()
            elif re.fullmatch(r"\.[a-z0-9_]{8}", path.name) and _holds_only(path, ours):
                shutil.rmtree(path)


def _holds_only(folder: Path, files: set[str]) -> bool:
    return all(path.name in files and path.is_file() for path in folder.iterdir())
