"""Reading and rewriting a gettext catalogue, and checking the numbers of a translation."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from pathlib import Path
from string import Formatter

import polib

from brinflation.errors import InputError

# A comment, or a whole quoted string after any keyword. polib takes a string's first and last
# characters for its quotes, whatever they are.
_LINE = re.compile(r'#.*|(?:msg\w+(?:\[\d\])?\s+)?"(?:[^"\\]|\\[abfnrtv"\\])*"|')
# A number, or a field that stands for one, with its signs. A hyphen after a word is no minus.
_NUMBER = re.compile(r"(−|(?<![\w)}%])[-+])?(?:(\d+(?:[.,]\d+)*)|\{[^{}]*\})(%?)")
_TITLE = "Brazilian Inflation in Five Executable Papers. Model-translated from the English."
_HEADER = {
    "Project-Id-Version": "brinflation",
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=utf-8",
    "Content-Transfer-Encoding": "8bit",
    "Last-Translator": "a language model",
}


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


def update(
    path: Path, messages: Iterable[str], locale: str, accepts: Callable[[str, str], bool] = fits
) -> int:
    """Rewrite a catalogue for these messages, and count those that await a translator.

    A changed message gets the old translation. That is marked fuzzy, and so is not shown, as is
    any that the message no longer ``accepts``.
    """
    old, wanted = entries(path), dict.fromkeys(messages)
    gone = [message for message, entry in old.items() if entry.msgstr and message not in wanted]
    catalogue = polib.POFile(wrapwidth=100)
    catalogue.header, catalogue.metadata = _TITLE, _HEADER | {"Language": locale}
    for message in wanted:
        source, *_ = [message] if message in old else get_close_matches(message, gone, 1) or [""]
        was = old.get(source, polib.POEntry())
        entry = polib.POEntry(msgid=message, msgstr=was.msgstr, tcomment=was.tcomment)
        if was.msgstr and (was.fuzzy or source != message or not accepts(message, was.msgstr)):
            entry.fuzzy = True
            translated = (was.fuzzy and was.previous_msgid) or source
            entry.previous_msgid = translated if translated != message else None
        catalogue.append(entry)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(str(catalogue).encode())
    return sum(entry.fuzzy or not entry.msgstr.strip() for entry in catalogue)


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
