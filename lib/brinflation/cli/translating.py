"""``python tasks.py translate``, which brings every catalogue up to date with the English."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from babel.messages.extract import extract_from_dir

from brinflation.catalogues import entries, update
from brinflation.estimators.specifications import Count
from brinflation.homework.assignments import ASSIGNMENTS
from brinflation.homework.checking import answer_cell
from brinflation.language import (
    LANGUAGES,
    LIBRARY,
    PAPERS,
    TERMS,
    as_message,
    catalogue_path,
    sentences,
    speaking,
    state,
)
from brinflation.now.words import templates
from brinflation.papers.judging import STOCK, words
from brinflation.papers.registry import ABOUT
from brinflation.publishing.source.contents import pages
from brinflation.publishing.source.myst import Page
from brinflation.publishing.source_to_site.running import run_pages
from brinflation.publishing.translation.edition import (
    Edition,
    is_translated,
    passages_of,
    source_files,
)
from brinflation.reuse import Store
from brinflation.runtime import BOOK, PACKAGE


def english_texts() -> dict[str, str]:
    """Each text that has a catalogue of its own, by the name of that catalogue."""
    paths = {name: BOOK / name for name in source_files(BOOK) if is_translated(name)}
    paths |= {f"questions/{p.name}": p for p in sorted(PACKAGE.glob("homework/questions/*.md"))}
    texts = {name: path.read_text(encoding="utf-8") for name, path in paths.items()}
    opening = (BOOK / "README.md").read_text(encoding="utf-8").partition("\n## ")[0]
    return texts | {"README.md": opening}


def said_in_the_library() -> Iterator[str]:
    """Each message that is given to ``say``, for now or for later."""
    marks = {"say": None, "say_later": None}
    yield from (str(found[2]) for found in extract_from_dir(PACKAGE, keywords=marks))
    yield from templates().values()


def shown_by_the_pages(language: str) -> Iterator[tuple[str, str]]:
    """Each message that the pages' code asks for when it is run, after its scope."""
    folder = BOOK / "_build" / language
    Edition(language).write(BOOK, folder)
    read = {name: Page.read(folder / f"{name}.md") for name in pages(folder)}
    with Store(BOOK) as store:
        runs = run_pages({name: page for name, page in read.items() if page.cells}, store, False)
    return (asked for name in read if name in runs for asked in runs[name].messages)


def asked_by_the_homework(language: str) -> Iterator[str]:
    """The words in each assignment's cell of answers."""
    state.asked.clear()
    with speaking(language):
        for chapter in ASSIGNMENTS:
            answer_cell(chapter)
    return (message for _, message in list(state.asked))


def said_of_any_data() -> Iterator[str]:
    """What a study may say of a reader's data, which no page of the book shows."""
    count = Count(1, 2, {}, failed=1)
    for paper in ABOUT:
        code = "".join(p.read_text("utf-8") for p in (PACKAGE / "papers" / paper).glob("*.py"))
        texts = [
            said["neutral"]
            for said in words(paper).values()
            if isinstance(said, dict) and "neutral" in said
        ]
        for label in sorted(re.findall(r'Choice\(\s*"([^"]+)"', code)):
            fields = {"count": count, "share": 0.1, "authors_share": 0.1, "label": label}
            texts += [sentence.format(**fields) for sentence in STOCK.values()]
        for text in [*texts, "not reproduced", "the claim is true", "the claim is false"]:
            yield from (as_message(sentence)[0] for sentence in sentences(text))


def captions_of_other_data(text: str) -> Iterator[str]:
    """The sentences in a page's cells for a reader's data, which no build shows."""
    for cell in Page(text).cells:
        code = ast.parse(cell.content if "if not study.original" in cell.content else "")
        for string in (node.value for node in ast.walk(code) if isinstance(node, ast.Constant)):
            if re.fullmatch(r" ?[A-Z].*\.", str(string)):
                yield from (as_message(sentence)[0] for sentence in sentences(str(string).strip()))


def update_passages(path: Path, name: str, text: str, language: str) -> int:
    """Rewrite the catalogue of one text, and count what awaits a translator."""
    passages = passages_of(name, text)

    def accepts(message: str, words: str) -> bool:
        return all(passage.accepts(words) for passage in passages if passage.message == message)

    return update(path, (passage.message for passage in passages), LANGUAGES[language], accepts)


def main(language: str = "pt") -> None:
    edition, texts, waiting = Edition(language), english_texts(), {}
    for name, text in texts.items():
        path = edition.catalogue(name)
        waiting[path] = update_passages(path, name, text, language)
    readme = edition.text("README.md", texts["README.md"])
    (BOOK / f"README.{language}.md").write_text(readme, encoding="utf-8")
    shown: dict[str, list[str]] = defaultdict(list)
    shown[LIBRARY] = [*said_in_the_library(), *asked_by_the_homework(language)]
    shown[TERMS] = list(entries(catalogue_path(language, TERMS)))
    for scope, message in shown_by_the_pages(language):
        shown[scope].append(message)
    shown[PAPERS] += said_of_any_data()
    for chapter in (f"notebooks/{about.chapter}" for about in ABOUT.values()):
        shown[chapter] += captions_of_other_data(texts[f"{chapter}.md"])
    for scope, messages in shown.items():
        path = catalogue_path(language, scope)
        waiting[path] = update(path, messages, LANGUAGES[language])
    for path, count in waiting.items():
        if count:
            print(f"{path.relative_to(BOOK).as_posix()}: {count} to translate")
    print(f"{sum(waiting.values())} messages await a translator.")


if __name__ == "__main__":
    main()
