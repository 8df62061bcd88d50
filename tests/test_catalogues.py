"""The catalogues as files: what we write is gettext's format, and a damaged one is refused."""

import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brinflation import InputError
from brinflation.catalogues import entries, read_catalogue, same_numbers, update
from brinflation.runtime import BOOK, PACKAGE

CATALOGUES = sorted([*(BOOK / "locale").rglob("*.po"), *PACKAGE.rglob("*.po")])
WHOLE = 'msgid "Prices"\nmsgstr "Preços"\n\nmsgid "Money"\nmsgstr ""\n"Moeda"\n# The end.\n'
needs_gettext = pytest.mark.skipif(
    not shutil.which("msgfmt"), reason="checking the catalogues with GNU gettext, which is missing."
)


def any_words(message, translation):
    return True


def gettext(*command):
    done = subprocess.run(command, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@needs_gettext
@pytest.mark.parametrize("original", CATALOGUES, ids=lambda path: str(path.relative_to(BOOK)))
def test_gettext_reads_a_catalogue_as_we_do_before_and_after_its_english_changes(
    original, tmp_path
):
    path, before = shutil.copyfile(original, tmp_path / "page.po"), read_catalogue(original)
    gettext("msgfmt", "--check", "--output-file=-", path)
    changed = dict.fromkeys([max(before, key=len), *list(before)[::40]])
    messages = [f'{message} "x"' if message in changed else message for message in before]
    assert update(path, messages, "pt_BR", any_words) == len(changed)
    gettext("msgfmt", "--check", "--output-file=-", path)
    once = path.read_bytes()
    assert update(path, messages, "pt_BR", any_words) == len(changed) and path.read_bytes() == once
    path.write_bytes(gettext("msgcat", "--width=40", path))
    assert read_catalogue(path) == {m: words for m, words in before.items() if m not in changed}
    assert entries(path)[f'{max(before, key=len)} "x"'].previous_msgid == max(before, key=len)


def test_the_earlier_english_goes_once_a_translation_is_mended_and_a_comment_stays(tmp_path):
    path, messages = tmp_path / "page.po", ["Prices rose very fast."]
    entry = '# Keep it short.\nmsgid "Prices rose."\nmsgstr "Subiram."\n'
    path.write_text(f'msgid ""\nmsgstr ""\n\n{entry}', "utf-8")
    # After two changes, it is still the English that was translated.
    assert update(path, ["Prices rose fast."], "pt_BR") == update(path, messages, "pt_BR") == 1
    assert '#| msgid "Prices rose."' in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace("#, fuzzy\n", ""), "utf-8")
    assert update(path, messages, "pt_BR") == 0
    assert "| msgid" not in path.read_text("utf-8") and "Keep it short." in path.read_text("utf-8")


def test_a_catalogue_saved_on_windows_is_read_whole(tmp_path):
    (path := tmp_path / "page.po").write_bytes(WHOLE.replace("\n", "\r\n").encode("utf-8-sig"))
    assert read_catalogue(path) == {"Prices": "Preços", "Money": "Moeda"}


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [
        ('"Preços"', '"Preços', 2),
        ('"Preços"', 'Preços"', 2),
        ('"Moeda"', '"Moeda', 6),
        ('"Moeda"', '"A "moeda""', 6),
        ('"Moeda"', '"\\gamma"', 6),
        ('msgstr "Preços"', 'msgsrt "Preços"', 2),
        ('msgstr "Preços"', "", 4),
        ('msgid "Money"', "", 5),
        ("Money", "Prices", 4),
        ("# The end.", "<<<<<<< HEAD", 7),
        ("ç", "\udce7", 2),
    ],
)
def test_a_damaged_catalogue_is_refused_with_its_line_and_left_alone(tmp_path, right, wrong, line):
    damaged = WHOLE.replace(right, wrong).encode("utf-8", "surrogateescape")
    (path := tmp_path / "page.po").write_bytes(damaged)
    for use in (read_catalogue, lambda path: update(path, ["Prices"], "pt_BR")):
        with pytest.raises(InputError, match=f"page.po, line {line}: "):
            use(path)
    assert path.read_bytes() == damaged


@pytest.mark.parametrize(
    ("english", "portuguese", "same"),
    [
        ("5.47%", "5,47%", True),
        ("5.47%", "54,7%", False),
        ("5.47%", "547%", False),
        ("5.47%", "5,47", False),
        ("1,152.5", "1.152,5", True),
        ("1,152", "1152", True),
        ("1,152", "1,152", False),
        ("1.152", "1.152", False),
        ("0.125", "0,125", True),
        ("AR(1,0), section 4.3", "AR(1,0), seção 4.3", True),
        ("a fall of -0.5", "uma queda de −0,5", True),
        ("a fall of −0.5", "uma queda de 0,5", False),
        ("−3 and 5", "3 e −5", False),
        ("post-1994, 2002-03", "depois de 1994, de 2002 a 03", True),
    ],
)
def test_numbers_are_compared_by_value(english, portuguese, same):
    assert same_numbers(english, portuguese) == same


@given(st.integers(1, 10**9), st.integers(0, 4), st.integers(0, 4))
def test_only_the_decimal_mark_in_its_own_place_gives_the_same_number(digits, ours, theirs):
    english, written = (f"{digits / 10**places:,.{places}f}" for places in (ours, theirs))
    portuguese = written.translate(str.maketrans(".,", ",."))
    assert same_numbers(english, portuguese) == (ours == theirs)
