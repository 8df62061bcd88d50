"""Whose each file is, in classes with similar names."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from brinflation import InputError
from brinflation.homework.marking.key import Student
from brinflation.homework.marking.owners import Claim, settle

ANA, PRADO, BETO, CAIO = CLASS = ["Ana Lima", "Ana Lima Prado", "Beto Reis", "Caio Mota Nunes"]


def owners(files, names=CLASS, assigned=None):
    """For each (path, heading), the student on whose behalf it may be marked."""
    claims = [Claim(place, "core", heading) for place, heading in files]
    settle(claims, [Student(name, Path()) for name in names], assigned or {})
    return [None if claim.doubt else claim.owner.name for claim in claims]


@pytest.mark.parametrize(
    "cases",
    [
        # A copy, from a folder that is named a little differently, with or without the original.
        [("Beto Reis_1/a", BETO, BETO), ("Caio Nunes_2/a", BETO, None)],
        [("Ana Lima_1/a", ANA, ANA), ("Cacá_2/a", BETO, None)],
        [("Ana Lima_1/a", ANA, ANA), ("Cacá_2/03-beto-reis/a", BETO, None)],
        [("limaana_101_7_a", ANA, ANA), ("nunescaio_102_8_a", BETO, None)],
        [("Caio Nunes_2/a", CAIO, CAIO), ("Ana_3/a", ANA, None)],
        # One name inside another.
        [("Ana Lima_1/a", PRADO, ANA), ("Ana Lima Prado_2/a", PRADO, PRADO)],
        [("Ana Lima_1/a", PRADO, None), ("Beto Reis/a", BETO, BETO)],
        [("Ana Lima_1/a", ANA, ANA), ("Ana Lima_2/a", PRADO, None)],
        [("Ana Lima_1/a", ANA, None), ("Ana Lima_2/a", ANA, None)],
        # Outer folders.
        [
            ("Monitor Ana Lima/Beto Reis/a", BETO, BETO),
            ("Monitor Ana Lima/Caio Nunes/a", CAIO, CAIO),
        ],
        [("Ana Lima/a", BETO, BETO), ("Ana Lima/b", CAIO, CAIO)],
        [("A/Ana Lima/a", ANA, ANA), ("A/Beto Reis/a", ANA, BETO), ("Caio Nunes/a", CAIO, CAIO)],
        [("Ana Lima/Beto Reis/a", BETO, None), ("Caio Nunes/a", CAIO, CAIO)],
        [("Monitor Ana Lima/Ana Lima/a", ANA, None), ("Monitor Ana Lima/Nick/a", ANA, None)],
        # A student hands in a classmate's notebook beside their own.
        [("Ana Lima/a", ANA, ANA), ("Ana Lima/b", BETO, None), ("Beto Reis/a", BETO, BETO)],
        # No names in the paths.
        [("Participant_101/a", ANA, ANA), ("Participant_102/a", BETO, BETO)],
        [("Participant_101/a", ANA, None), ("Participant_102/a", ANA, None)],
        [("a.ipynb", ANA, ANA), ("a (1).ipynb", ANA, ANA), ("b.ipynb", "", None)],
        [("a.ipynb", ANA, None), ("b.ipynb", ANA, None)],
        [("Beto Reis/a", BETO, BETO), ("a.ipynb", BETO, None)],
    ],
)
def test_a_file_goes_to_its_sender_or_to_nobody(cases):
    assert owners([case[:2] for case in cases]) == [case[2] for case in cases]


def test_the_lecturer_has_the_last_word_and_a_slip_in_it_is_refused():
    files = [("in/Ana Lima/a", ANA), ("in/Ana Lima Prado/a", PRADO), ("in/Cacá_2/a", BETO)]
    assert owners(files, assigned={"caca_2/": CAIO, "Ana Lima": BETO}) == [BETO, PRADO, CAIO]
    for assigned, message in (({"Cacá": CAIO}, "No file or folder"), ({"a": "Caio"}, "no student")):
        with pytest.raises(InputError, match=message):
            owners(files, assigned=assigned)


SURNAMES = st.lists(st.sampled_from(["Lima", "Prado", "Sá"]), min_size=1, max_size=3, unique=True)
NAMES = st.builds(lambda first, rest: (first, *rest), st.sampled_from(["Ana", "Caio"]), SURNAMES)
SPELLINGS = [
    " ".join,
    lambda name: " ".join(name).upper().replace("Á", "A"),
    lambda name: f"{name[0]} {name[-1]}",
    lambda name: f"{name[-1]}, {' '.join(name[:-1])}",
    lambda name: "".join([name[-1], *name[:-1]]).lower(),
    lambda name: " ".join(name) + "s",
    lambda name: name[0],
    lambda name: "Nick",
]


@settings(max_examples=400)
@given(st.lists(NAMES, min_size=2, max_size=6, unique=True), st.data())
def test_nobody_who_hands_in_their_own_work_is_marked_on_anothers(class_, data):
    names = [" ".join(name) for name in class_]
    outer = data.draw(st.sampled_from(["", "Lista 2/", f"Monitor {names[0]}/"]))
    layout = data.draw(st.sampled_from(["{}_{}_file/2-core.ipynb", "{}_{}_9_2-core.ipynb"]))
    honest = data.draw(st.integers(0, len(names) - 1))
    files = []
    for place, name in enumerate(class_):
        # The platform has the honest student's name right, and may mangle the others'.
        spell = SPELLINGS[0] if place == honest else data.draw(st.sampled_from(SPELLINGS))
        heading = names[place] if place == honest else data.draw(st.sampled_from(names))
        files.append((outer + layout.format(spell(name), 100 + place), heading))
    found = owners(files, names)
    assert [place for place, owner in enumerate(found) if owner == names[honest]] in ([honest], [])


@given(st.lists(NAMES, min_size=3, max_size=6, unique=True), st.data())
def test_where_the_platform_has_every_name_right_each_file_goes_to_its_sender(class_, data):
    names = [" ".join(name) for name in class_]
    outer = data.draw(st.sampled_from(["", f"Monitor {names[0]}/"]))
    files = [(f"{outer}{name}_1_file/a.ipynb", data.draw(st.sampled_from(names))) for name in names]
    assert owners(files, names) == names
