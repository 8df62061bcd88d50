"""The named answers of an assignment: their forms, and when two of them agree."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from brinflation.data.reader.dates import fold
from brinflation.language import say, state

# An answer that has been read: its words in order, or its numbers.
Value = tuple[str, ...] | tuple[float, ...]
# What a check prints before the answers, and where the marker finds them again.
RECORD = "Recorded for marking: "
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
# Each is right in any homework, and the first is the one that Portuguese homework offers. They are
# not in a catalogue, since rewording one must not change a mark.
PORTUGUESE = {
    "little": ("pouca", "pouca inércia"),
    "about half": ("cerca de metade", "cerca da metade", "metade"),
    "full": ("plena", "inércia plena", "completa", "total"),
    "output": ("produto",),
    "money": ("moeda",),
    "interest": ("juros",),
    "inflation": ("inflação",),
    "grew": ("cresceu", "aumentou"),
    "stayed": ("ficou igual", "igual"),
    "faded": ("minguou", "diminuiu"),
    "empty": ("vazio",),
    "the future": ("o futuro", "futuro"),
    "the past": ("o passado", "passado"),
    "cannot tell": ("não dá para saber",),
    "valid": ("válido", "válidos", "válida", "válidas"),
    "invalid": ("inválido", "inválidos", "inválida", "inválidas"),
    "inertial": ("inercial",),
    "backward": ("olha para trás", "que olha para trás", "para trás"),
    "forward": ("olha para a frente", "que olha para a frente", "para a frente"),
    "no change": ("sem mudança",),
    "the mean": ("a média", "média", "pela média"),
}


@dataclass(frozen=True)
class Asked:
    """One ``quantity`` of the key, with its ``question`` and its ``name`` in a student's notebook.

    It is one of the ``words``, or ``several`` of them. Or it is ``count`` numbers, which may be
    ``whole``, or a ``share`` from 0 to 1.
    """

    question: int
    name: str
    quantity: str
    words: tuple[str, ...] = ()
    several: bool = False
    count: int = 0
    whole: bool = False
    share: bool = False

    @property
    def _numbers(self) -> int:
        return self.count or int(not self.words)

    @property
    def form(self) -> str:
        """What the answer must look like."""
        forms = [f'"{spoken(word)}"' for word in self.words]
        if self.several:
            return say("a list from {words!s}", words=", ".join(forms))
        if self._numbers > 1 and self.whole:
            forms.insert(0, say("a list of {count} whole numbers", count=self.count))
        elif self._numbers > 1:
            forms.insert(0, say("a list of {count} numbers", count=self.count))
        elif self.share:
            forms.insert(0, say("a number from 0 to 1"))
        elif self._numbers:
            forms.insert(0, say("a whole number") if self.whole else say("a number"))
        return say(" or ").join(forms)

    def read(self, given: Any) -> Value | None:
        """A student's answer or the key's, or None if it lacks this form."""
        items = list(given) if isinstance(given, list | tuple) else [given]
        if not all(type(item) in (str, int, float) and len(str(item)) < 200 for item in items):
            return None
        text = ", ".join(map(str, items)).replace("−", "-")
        known = {_bare(w): word for word in self.words for w in (word, *PORTUGUESE.get(word, ()))}
        if self.several:
            listed = {*map(_bare, re.split(r"[,;]| e | and ", text))} - {"", "none", "nenhuma"}
            chosen = {known.get(part) for part in listed}
            return None if None in chosen else tuple(w for w in self.words if w in chosen)
        if _bare(text) in known:
            return (known[_bare(text)],)
        parts = [part.replace(",", ".") for part in re.split(r", +|; *| to | a ", fold(text))]
        if len(parts) != self._numbers or not all(re.fullmatch(_NUMBER, part) for part in parts):
            return None
        numbers = np.array(parts, float)
        fits = np.isfinite(numbers)
        if self.whole:
            fits, numbers = fits & (numbers == numbers.round()), np.sort(numbers)
        if self.share:
            fits &= (numbers >= 0) & (numbers <= 1)
        return tuple(numbers.tolist()) if fits.all() else None

    def tolerance(self, right: Value, draws: np.ndarray | None = None) -> float:
        """How far an answer may be from the ``right`` one, which may be the mean of some ``draws``.

        Two decimals are enough for any number. A simulation is also allowed three standard errors
        of the difference between two runs, as on the scorecard.
        """
        sizes = [abs(number) for number in right if isinstance(number, float)]
        if self.whole or not sizes:
            return 0.0
        if draws is None:
            return max(0.01, 0.001 * max(sizes))
        # Agresti and Coull's two hits and two misses keep a share of 0 from looking certain.
        spread = np.std(np.append(draws, [0, 0, 1, 1]) if self.share else draws)
        return 0.01 + 3 * float(spread * np.sqrt(2 / len(draws)))


def spoken(word: str) -> str:
    """An answer's word, in the present language."""
    return PORTUGUESE.get(word, (word,))[0] if state.language == "pt" else word


def agree(given: Value | None, right: Value, tolerance: float) -> bool:
    if given is None or len(given) != len(right):
        return False
    return all(
        # An answer that is off by just the tolerance is right on every processor.
        abs(ours - theirs) <= tolerance + 1e-9
        if isinstance(ours, float) and isinstance(theirs, float)
        else ours == theirs
        for ours, theirs in zip(given, right, strict=True)
    )


def _bare(words: str) -> str:
    """A word without spaces, case or accents. One that is a number is the same in any notation."""
    bare = re.sub(r"\s", "", fold(words))
    number = bare.replace(",", ".")
    return f"{float(number):g}" if re.fullmatch(_NUMBER, number) else bare
