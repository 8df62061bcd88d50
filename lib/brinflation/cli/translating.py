"""``python tasks.py translate``, which brings every catalogue up to date with the English."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from brinflation.homework.assignments import ASSIGNMENTS
from brinflation.homework.checking import answer_cell
from brinflation.language import LIBRARY, catalogue_path, speaking, state
from brinflation.publishing.translation import updating
from brinflation.publishing.translation.edition import Edition, passages_of
from brinflation.runtime import BOOK


def asked_by_the_homework(language: str) -> Iterator[str]:
    """The words in each assignment's cell of answers."""
    state.asked.clear()
    with speaking(language):
        for chapter in ASSIGNMENTS:
            answer_cell(chapter)
    return (message for _, message in list(state.asked))


def update_passages(path: Path, name: str, text: str, language: str) -> int:
    """Rewrite the catalogue of one text, and count what awaits a translator."""
    passages = passages_of(name, text)

    def accepts(message: str, words: str) -> bool:
        return all(passage.accepts(words) for passage in passages if passage.message == message)

    return updating.update(path, (passage.message for passage in passages), language, accepts)


def main(language: str = "pt") -> None:
    edition, texts, waiting = Edition(language), updating.english_texts(), {}
    for name, text in texts.items():
        path = edition.catalogue(name)
        waiting[path] = update_passages(path, name, text, language)
    readme = edition.text("README.md", texts["README.md"])
    (BOOK / f"README.{language}.md").write_text(readme, encoding="utf-8")
    shown: dict[str, list[str]] = defaultdict(list)
    shown[LIBRARY] = [*updating.said_in_the_library(), *asked_by_the_homework(language)]
    for scope, message in updating.shown_by_the_pages(language):
        shown[scope].append(message)
    for scope, messages in shown.items():
        path = catalogue_path(language, scope)
        waiting[path] = updating.update(path, messages, language)
    for path, count in waiting.items():
        if count:
            print(f"{path.relative_to(BOOK).as_posix()}: {count} to translate")
    print(f"{sum(waiting.values())} messages await a translator.")


if __name__ == "__main__":
    main()
