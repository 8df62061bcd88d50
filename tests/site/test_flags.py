"""No page uses a flagged result in silence.

The build notes the flags of whatever a page keeps in a variable or a dictionary. It does not see a
result that lives only inside a function, as in a simulation or a specification curve.
"""

import re

from brinflation.publishing.source.contents import pages
from brinflation.publishing.source.myst import Page
from brinflation.publishing.source_to_site.running import run_pages
from brinflation.reuse import Store
from brinflation.runtime import BOOK

# Each variable, the flags that it may have, and the page's words for them.
TOLD = {
    "core": [
        ("fits", "A root has modulus", "a root is near one"),
    ],
    "phillips": [
        ("free", "instruments are weak", "hopeless weakness"),
        ("curve", "gave no '(lower end|least slope)'", "Readings with an empty set are left out"),
        ("worlds", "gave no statistic", "Samples with an empty set are left out"),
        ("by_noise", "are weak|no minimum", "varies wildly with the seed"),
    ],
    "noncausal": [
        ("splits", "on their bound of 2", "may not go below 2"),
        ("study", "on their bound of 2", "may not go below 2"),
    ],
    "aragon_medeiros": [("survey", "rejects a true hypothesis [1-9]\\d%", "sets are too small")],
    "bedim_lima": [(name, "on their bound of 2", "lower bound of 2") for name in ("study", "fit")],
    "dissertation": [("study", "ficam de fora", "Read its warnings")],
    "closing": [("trends_then", "A root has modulus", "has a root near one")],
}
# These flags are about a column of a curve that the page does not count.
UNUSED = {("noncausal", "curve"): "no 'forward weight'"}


def test_each_flag_is_told_in_the_pages_own_words(site):
    read = {name: Page.read(BOOK / f"{name}.md") for name in pages(BOOK)}
    executed = {name: page for name, page in read.items() if page.cells}
    seen, silent = set(), []
    for name, run in run_pages(executed, Store(BOOK), older=False).items():
        stem, text = executed[name].path.stem, " ".join(executed[name].text.split())
        told = {name: flag for name, flag, words in TOLD.get(stem, []) if words in text}
        for variable, flags in run.flagged.items():
            seen.add((stem, variable))
            known = told.get(variable) or UNUSED.get((stem, variable))
            silent += [(stem, variable, f) for f in flags if not (known and re.search(known, f))]
    assert silent == []
    assert seen == {*UNUSED, *((stem, row[0]) for stem, rows in TOLD.items() for row in rows)}
