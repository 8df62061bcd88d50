"""The files that a class handed in. Nothing is unpacked to disk."""

import io
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from brinflation.errors import InputError
from brinflation.language import say

MEGABYTE = 2**20
# Past the first two a file is passed over. Past the last two the marking is refused.
LARGEST_NOTEBOOK, LARGEST_INNER_ZIP = 20 * MEGABYTE, 100 * MEGABYTE
MOST_BYTES, MOST_FILES = 2_000 * MEGABYTE, 10_000
# A platform's zip may hold a student's own, and that one more.
_DEEPEST_ZIP = 3
# What the students were given, and what their computers add.
_GIVEN = (".csv", ".whl")
_LITTER = {"__MACOSX", ".ipynb_checkpoints", ".DS_Store", "__pycache__", "desktop.ini", "Thumbs.db"}


@dataclass(frozen=True)
class File:
    """A file by its ``place`` among the submissions, with its ``content`` or else a ``fault``."""

    place: str
    saved: tuple[int, ...] = ()
    content: bytes = b""
    fault: str = ""


@dataclass(frozen=True)
class _Entry:
    place: str
    size: int
    saved: tuple[int, ...]
    open: Callable[[], IO[bytes]]


def handed_in(submissions: Path) -> Iterator[File]:
    """Each file of a folder, of a zip, or of the zips within them."""
    if not submissions.exists():
        raise InputError(f"There is nothing at {submissions}. Give a folder, a zip or a notebook.")
    reader = _Reader()
    if submissions.suffix.lower() == ".zip" and submissions.is_file():
        try:
            archive = zipfile.ZipFile(submissions)
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise InputError(f"{submissions} is a damaged zip. Download it again.") from None
        with archive:
            yield from reader.files(_members(archive, ""), depth=1)
    else:
        yield from reader.files(_on_disk(submissions), depth=0)


class _Reader:
    """Counts the files and the bytes, by their stated sizes, before it reads them."""

    def __init__(self) -> None:
        self.count = self.size = 0

    def files(self, listed: Iterator[_Entry], depth: int) -> Iterator[File]:
        entries, count, size = [], self.count, self.size
        for entry in listed:
            path = PurePosixPath(entry.place)
            count += 1
            is_litter = _LITTER & {*path.parts} or path.name.startswith("._")
            if not (path.suffix.lower() in _GIVEN or is_litter):
                entries.append(entry)
                size += entry.size * (entry.size <= _limit(entry))
            if count > MOST_FILES or size > MOST_BYTES:
                raise InputError(
                    f"The submissions hold over {MOST_FILES:,} files or "
                    f"{MOST_BYTES // MEGABYTE:,} MB, so nothing was marked. Mark them in parts."
                )
        self.count, self.size = count, size
        for entry in sorted(entries, key=lambda entry: entry.place):
            yield from self._opened(entry, depth)

    def _opened(self, entry: _Entry, depth: int) -> Iterator[File]:
        if entry.size > (limit := _limit(entry)):
            fault = say("is over the limit of {size} MB", size=limit // MEGABYTE)
            yield File(entry.place, fault=fault)
            return
        try:
            with entry.open() as file:
                content = file.read(entry.size)
            if not content.startswith(b"PK\x03\x04") or entry.place.endswith(("docx", "xlsx")):
                yield File(entry.place, entry.saved, content)
            elif depth == _DEEPEST_ZIP:
                yield File(entry.place, fault=say("is a zip within too many others"))
            else:
                archive = zipfile.ZipFile(io.BytesIO(content))
                yield from self.files(_members(archive, f"{entry.place}/"), depth + 1)
        except InputError:
            yield File(entry.place, fault=say("holds too many files, or too large ones"))
        # Each way of compressing has errors of its own, and none may stop the other files.
        except Exception:
            fault = say("cannot be opened: it is damaged, locked or oddly packed")
            yield File(entry.place, fault=fault)


def _limit(entry: _Entry) -> int:
    return LARGEST_INNER_ZIP if entry.place.lower().endswith(".zip") else LARGEST_NOTEBOOK


def _on_disk(top: Path) -> Iterator[_Entry]:
    for path in top.rglob("*") if top.is_dir() else [top]:
        # A link could lead to any of the lecturer's own files.
        if path.is_file() and (path == top or not path.is_symlink()):
            place, about = path.relative_to(top if top.is_dir() else top.parent), path.stat()
            saved = datetime.fromtimestamp(about.st_mtime).timetuple()[:6]
            yield _Entry(place.as_posix(), about.st_size, saved, partial(io.FileIO, path))


def _members(archive: zipfile.ZipFile, within: str) -> Iterator[_Entry]:
    for member in archive.infolist():
        if not member.is_dir():
            place = within + _name(member).replace("\\", "/")
            yield _Entry(place, member.file_size, member.date_time, partial(_open, archive, member))


def _open(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    # Python unpacks a whole block of the other methods, however large, to give one byte of it.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise NotImplementedError
    return archive.open(member)


def _name(member: zipfile.ZipInfo) -> str:
    """A zip that does not declare its names' encoding has UTF-8, or Brazilian Windows' own."""
    if member.flag_bits & 0x800:
        return member.filename
    raw = member.filename.encode("cp437")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp850")
