"""Whose each file is.

A file is the work of whoever its folder names, or its own name if it has no folder, since the
platform vouches for that. A notebook's heading goes with any copy of it. So the heading counts only
where nothing suggests another sender. A file that is in doubt is nobody's until the lecturer says.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cache

from brinflation.data.reader.dates import fold
from brinflation.errors import InputError
from brinflation.language import say

from .key import Student

_PARTICLES = {"da", "das", "de", "do", "dos"}
# What a browser adds to the name of a second download, and a platform to tell its senders apart.
COPY, _NUMBER = re.compile(r" ?\((\d{1,3})\)(?=\.\w+$)"), re.compile(r"\d{3,}")


class Ground(IntEnum):
    HEADING, PATH, LECTURER = range(3)


@dataclass(eq=False)
class Claim:
    """A file, with its ``chapter`` and the name in its ``heading`` if it is a notebook.

    ``settle`` gives it an ``owner`` on some ``ground``, and may then find a ``doubt``. Files with
    the same ``source`` come from one sender.
    """

    place: str
    chapter: str = ""
    heading: str = ""
    owner: Student | None = None
    ground: Ground = Ground.HEADING
    source: str = ""
    doubt: str = ""


class _Class:
    """The students, and which of them a part of a path may mean."""

    def __init__(self, students: list[Student]) -> None:
        self.by_name = {fold(student.name): student for student in students}
        self.words = {student: _words(student.name) for student in students}
        used = {word for words in self.words.values() for word in words}
        self.vocabulary = {word for word in used if word.isalpha() and word[1:]} - _PARTICLES
        self.named = cache(self._named)

    def hints(self, part: str) -> set[str]:
        return self.vocabulary.intersection(_words(part))

    def having(self, words: set[str]) -> list[Student]:
        return [student for student, own in self.words.items() if words <= {*own}]

    def _named(self, part: str) -> Student | None:
        """The one whose whole name it has, with no word of another's.

        A platform may put the surname first, and may run the words together.
        """
        words = _words(part)[:40]
        runs = {"".join(words[i:j]) for j in range(len(words) + 1) for i in range(j)}
        found = [
            (len("".join(name)), "".join(name) in runs, student)
            for student in self.having(self.hints(part))
            if (name := self.words[student])
            and any("".join(name[turn:] + name[:turn]) in runs for turn in range(len(name)))
        ]
        longest = [each[2] for each in found if each[:2] == max(other[:2] for other in found)]
        return longest[0] if len(longest) == 1 else None

    def meant(self, claim: Claim, parts: Sequence[str]) -> set[Student]:
        """All whom these parts of a file's path, or its heading, name."""
        return set(filter(None, [*map(self.named, parts), self.by_name.get(fold(claim.heading))]))


def settle(claims: list[Claim], students: list[Student], assigned: Mapping[str, str]) -> None:
    """Give each file an owner or a doubt. ``assigned`` has the lecturer's word on some paths."""
    roll = _Class(students)
    paths = _inside_shared_folders(claims, roll)
    names_senders = any(roll.named(parts[0]) for parts in paths.values())
    for claim, parts in paths.items():
        _read_path(claim, parts, roll, names_senders)
    for path, name in assigned.items():
        inside = [c for c in claims if f"/{fold(path).strip('/')}/" in f"/{fold(c.place)}/"]
        if not inside:
            raise InputError(f"No file or folder is called {path!r}. Give --assign its whole name.")
        if fold(name) not in roll.by_name:
            raise InputError(f"The key has no student {name!r}. Give --assign a name in key.csv.")
        for claim in inside:
            claim.owner, claim.ground, claim.doubt = roll.by_name[fold(name)], Ground.LECTURER, ""
    rivals = defaultdict(list)
    for claim in (claim for claim in claims if claim.chapter and not claim.doubt):
        rivals[claim.owner, claim.chapter].append(claim)
    vouched = {key for key, own in rivals.items() if any(claim.ground for claim in own)}
    unreadable = {claim.owner for claim in claims if claim.ground and not claim.chapter}
    for (owner, chapter), own in rivals.items():
        for claim in (claim for claim in own if owner in unreadable and not claim.ground):
            claim.doubt = say("another file is more surely that student's")
        for claim in (claim for claim in own if claim.ground == Ground.PATH):
            author = roll.by_name.get(fold(claim.heading), owner)
            longer = owner and author is not owner and author in roll.having({*roll.words[owner]})
            # A folder "Ana Lima" may be Ana Lima Prado's, unless she has another.
            if longer and (author, chapter) not in vouched:
                claim.doubt = say("its path may be a shorter form of the name in its heading")
        _weigh([claim for claim in own if not claim.doubt])


def _inside_shared_folders(claims: list[Claim], roll: _Class) -> dict[Claim, list[str]]:
    """Each path's parts, less the outer folders that hold a class's work and not one student's."""
    paths = {claim: claim.place.split("/") for claim in claims}
    done: dict[Claim, list[str]] = {}
    groups = [(paths, True)]
    while groups:
        group, is_everything = groups.pop()
        folders: dict[str, dict[Claim, list[str]]] = defaultdict(dict)
        for claim, parts in group.items():
            (folders[parts[0]] if parts[1:] else done)[claim] = parts
        for folder, held in folders.items():
            inner = {claim: parts[1:] for claim, parts in held.items()}
            is_named = bool(roll.hints(folder) or roll.named(folder))
            if is_whole := is_everything and len(held) == len(group):
                meant = {one for claim, parts in inner.items() for one in roll.meant(claim, parts)}
                is_shared = not is_named or len(meant - {roll.named(folder)}) > 1
            else:
                senders = {roll.named(part) for parts in inner.values() for part in parts}
                is_shared = not is_named and len(senders - {None}) > 1
            if is_shared:
                groups.append((inner, is_whole))
            else:
                done |= held
    return done


def _read_path(claim: Claim, parts: list[str], roll: _Class, names_senders: bool) -> None:
    sender, *inner = parts
    meant, hints = roll.meant(claim, inner), roll.hints(sender)
    folder, _, file = claim.place.rpartition("/")
    number = "".join(_NUMBER.findall(file)[:1])
    # Part of a name will do if it can be nobody else's, and the heading agrees.
    shortened = roll.having(hints) if hints else []
    agreed = shortened[0] if len(shortened) == 1 and meant == {*shortened} else None
    claim.owner = roll.named(sender) or agreed
    if claim.owner:
        claim.ground = Ground.PATH
        claim.source = f"{folder}/{number}"
        if set(map(roll.named, inner)) - {claim.owner, None}:
            claim.doubt = say("its path names two students")
        return
    claim.owner = next(iter(meant)) if len(meant) == 1 else None
    claim.source = COPY.sub("", claim.place)
    if hints or not claim.owner or (names_senders and (inner or number)):
        claim.doubt = say("its path does not clearly name anyone in the class")


def _weigh(own: list[Claim]) -> None:
    """Doubt those of one student's notebooks that could displace their own work."""
    best = max((claim.ground for claim in own), default=Ground.HEADING)
    headings = {fold(claim.heading) for claim in own if claim.ground == best}
    for claim in own:
        is_foreign = claim.owner and fold(claim.heading) not in ("", fold(claim.owner.name))
        if claim.ground < best or (is_foreign and headings - {fold(claim.heading)}):
            claim.doubt = say("another file is more surely that student's")
    left = [claim for claim in own if not claim.doubt]
    if best < Ground.LECTURER and len({claim.source for claim in left}) > 1:
        for claim in left:
            claim.doubt = say("a file from another place also seems to be that student's")


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", fold(text))
