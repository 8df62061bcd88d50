"""``python tasks.py translate``, which brings every catalogue up to date with the English."""

from collections.abc import Iterator

from brinflation.homework.assignments import ASSIGNMENTS
from brinflation.homework.checking import answer_cell
from brinflation.language import catalogue_path, speaking, state
from brinflation.publishing.translation import updating
from brinflation.publishing.translation.edition import Edition, passages_of
from brinflation.runtime import BOOK


def asked_by_the_homework(language: str) -> Iterator[tuple[str, str]]:
    """The words in each assignment's cell of answers, and that assignment's file."""
    for chapter in ASSIGNMENTS:
        state.asked.clear()
        with speaking(language):
            answer_cell(chapter)
        yield from [(message, f"homework/{chapter}.py") for message in state.asked]


def main(language: str = "pt") -> None:
    edition, texts, waiting = Edition(language), updating.english_texts(), {}
    for name, text in texts.items():
        messages = ((passage.message, name) for passage in passages_of(name, text))
        path = edition.catalogue(name)
        waiting[path] = updating.update(path, messages, language)
    readme = edition.text("README.md", texts["README.md"])
    (BOOK / f"README.{language}.md").write_text(readme, encoding="utf-8")
    shown = [
        *updating.shown_by_the_pages(language),
        *updating.said_in_the_library(),
        *asked_by_the_homework(language),
    ]
    path = catalogue_path(language)
    waiting[path] = updating.update(path, shown, language)
    for path, count in waiting.items():
        if count:
            print(f"{path.relative_to(BOOK).as_posix()}: {count} to translate")
    print(f"{sum(waiting.values())} messages await a translator.")


if __name__ == "__main__":
    main()
