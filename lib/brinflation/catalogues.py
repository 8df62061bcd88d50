"""Reading a gettext catalogue, and telling whether a translation keeps its message's numbers."""

import re
from collections import Counter
from pathlib import Path
from string import Formatter

import polib

from brinflation.errors import InputError

# A comment, or a whole quoted string after any keyword. polib takes a string's first and last
# characters for its quotes, whatever they are.
_LINE = re.compile(r'#.*|(?:msg\w+(?:\[\d\])?\s+)?"(?:[^"\\]|\\[abfnrtv"\\])*"|')
# A number, or a field that stands for one, with its signs. A hyphen after a word is no minus.
_NUMBER = re.compile(r"(−|(?<![\w)}%])[-+])?(?:(\d+(?:[.,]\d+)*)|\{[^{}]*\})(%?)")


def entries(path: Path) -> dict[str, polib.POEntry]:
    """A catalogue's entries, by message. A missing file has none, and a damaged one is refused."""

    def damaged(line: object, cause: str) -> InputError:
        return InputError(f"{path}, line {line}: {cause}. Mend that line, and try again.")

    try:
        lines = path.read_bytes().decode("utf-8-sig", "replace").split("\n")
    except FileNotFoundError:
        return {}
    for number, line in enumerate(lines, 1):
        if "\N{REPLACEMENT CHARACTER}" in line:
            raise damaged(number, "the text is not in UTF-8")
        if not _LINE.fullmatch(line.strip()):
            raise damaged(number, "a string needs a quote at each end, and \\ before any inside it")
    try:
        # polib loses an entry that only a comment follows, so one more is put last.
        parsed = polib.pofile("\n".join([*lines, 'msgid ""', 'msgstr ""']), encoding="utf-8")
    except OSError as error:
        place = min(int(re.findall(r"line (\d+)", str(error))[0]), len(lines))
        raise damaged(place, "an entry needs a msgid, and then a msgstr") from None
    found: dict[str, polib.POEntry] = {}
    for entry in (entry for entry in parsed if entry.msgid and not entry.obsolete):
        if found.setdefault(entry.msgid, entry) is not entry:
            raise damaged(entry.linenum, "this message has an earlier entry")
    return found


def read_catalogue(path: Path) -> dict[str, str]:
    """A catalogue's translations, less those that are blank or are marked fuzzy."""
    done = (entry for entry in entries(path).values() if entry.msgstr.strip() and not entry.fuzzy)
    return {entry.msgid: entry.msgstr for entry in done}


def same_numbers(english: str, portuguese: str) -> bool:
    """Whether two texts have the same numbers, each read as its own language writes them."""
    return _numbers(english, thousands=",") == _numbers(portuguese, thousands=".")


def fits(message: str, translation: str) -> bool:
    """Whether a translation has the numbers and the ``{fields}`` of a message of the library's."""
    return _fields(translation) == _fields(message) and same_numbers(message, translation)


def _numbers(text: str, thousands: str) -> Counter[tuple[str, str, str]]:
    # Any other point or comma parts decimals, or else the parts of a name such as AR(1,0).
    grouped = re.compile(rf"[1-9]\d{{0,2}}(?:[{thousands}]\d{{3}})+(?:[^\d{thousands}]\d+)?")
    found: Counter[tuple[str, str, str]] = Counter()
    for sign, digits, percent in _NUMBER.findall(text):
        plain = digits.replace(thousands, "") if grouped.fullmatch(digits) else digits
        found[sign.replace("−", "-"), plain.replace(",", "."), percent] += 1
    return found


def _fields(message: str) -> list[tuple[str, str]] | None:
    try:
        parts = list(Formatter().parse(message))
    except ValueError:
        return None
    return sorted((name, spec or "") for _, name, spec, _ in parts if name is not None)
