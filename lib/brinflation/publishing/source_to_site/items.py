"""The directive ``items``, which sets a stretch of a paper's list on its companion page."""

from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.pycode import ModuleAnalyzer
from sphinx.util.docutils import SphinxDirective

from brinflation.language import say, translate
from brinflation.papers.scoring import misprints

from ..source.companions import PAPER_OF, anchor, read_items
from ..source.myst import Page


class Items(SphinxDirective):
    """The entries from a first key to a last. With no key, links to all the entries, by kind."""

    optional_arguments = 2

    def run(self) -> list[nodes.Node]:
        book, self.paper = Path(self.env.srcdir), Path(self.env.docname).name
        self.chapter = next(page for page, paper in PAPER_OF.items() if paper == self.paper)
        self.env.note_dependency(f"{self.env.docname}.yml")
        keys = list(items := read_items(book, self.paper))
        if not self.arguments:
            return [self._index(keys)]
        if unknown := set(self.arguments) - set(keys):
            raise self.error(f"{self.paper}.yml has no item {min(unknown)}. Add it there.")
        chapter = Page.read(book / f"{self.chapter}.md")
        self.equations = {node.name for node in chapter.nodes if node.is_equation}
        first, last = keys.index(self.arguments[0]), keys.index(self.arguments[-1])
        return [self._entry(key, items[key]) for key in keys[first : last + 1]]

    def _index(self, keys: list[str]) -> nodes.Element:
        lines: dict[str, list[str]] = {}
        for kind, _, number in (key.partition("-") for key in keys):
            target = anchor(f"{self.paper}-{kind}-{number}".rstrip("-"))
            link = f"{{ref}}`{number or _title(kind)} <{target}>`"
            lines.setdefault(f"**{_title(kind)}**" if number else "", []).append(link)
        return self._block([" ".join([kind, *links]) for kind, links in lines.items()], "bi-index")

    def _entry(self, key: str, item: dict[str, Any]) -> nodes.Element:
        kind, _, number = key.partition("-")
        title = f"{_title(kind)} {f'({number})' if kind == 'equation' else number}".strip()
        places = map(self._place, f"{item.get('same', '')} {item.get('see', '')}".split())
        pointers = {
            say("In the book:"): ", ".join(places),
            say("Code:"): ", ".join(map(self._source, item.get("code", "").split())),
            say("Left out:"): item.get("omitted"),
        }
        where = " · ".join(f"{words} {found}" for words, found in pointers.items() if found)
        entry = self._block([f"**{title}.** {item['what']}", where], "bi-item")
        entry["ids"].append(anchor(key))
        labels: Any = self.env.get_domain("std")
        labels.note_hyperlink_target(f"{self.paper}-{anchor(key)}", self.env.docname, anchor(key))
        for row in misprints(self.paper, key).itertuples():
            place, printed, right, ground = (translate(text, "book/scorecard") for text in row)
            slip = say(
                "Printed: {printed!s}. Should read: {right!s}.", printed=printed, right=right
            )
            heading = nodes.strong("", say("Misprint · {place!s}.", place=place))
            entry += nodes.paragraph("", "", heading, nodes.Text(f" {slip} {ground}"))
            entry[-1]["classes"].append("bi-misprint")
        return entry

    def _place(self, label: str) -> str:
        if label.startswith(("fig-", "tab-")):
            # Sphinx does not know the names of a chapter's exhibits.
            words = say("the chapter's figure") if label[0] == "f" else say("the chapter's table")
            return f'<a href="../../{self.chapter}.html#{label}">{words}</a>'
        return f"{{{'eq' if label in self.equations else 'ref'}}}`{label}`"

    def _source(self, name: str) -> str:
        """A link to ``module:function``, which joins those that Sphinx's viewcode is to list."""
        module, _, function = f"brinflation.{name}".partition(":")
        (code := ModuleAnalyzer.for_module(module)).find_tags()
        if function not in code.tags:
            raise self.error(f"The library has no {name}. Mend {self.paper}.yml.")
        self.env.note_dependency(code.srcname)
        listed = vars(self.env).setdefault("_viewcode_modules", {})
        _, _, used, prefix = listed.get(module) or (None, None, {}, module)
        listed[module] = code.code, code.tags, {function: self.env.docname} | used, prefix
        listing = f"_modules/{module.replace('.', '/')}.html"
        # viewcode would keep an earlier listing of the same code, which may lack this anchor.
        Path(self.env.app.outdir, listing).unlink(missing_ok=True)
        return f'<a href="../../{listing}#{function}">`{function}`</a>'

    def _block(self, paragraphs: list[str], kind: str) -> nodes.Element:
        block = nodes.container(classes=[kind])
        self.state.nested_parse(StringList("\n\n".join(paragraphs).split("\n")), self.lineno, block)
        return block


def _title(kind: str) -> str:
    return {
        "section": say("Section"),
        "equation": say("Equation"),
        "table": say("Table"),
        "figure": say("Figure"),
        "graph": say("Graph"),
        "appendix": say("Appendix"),
        "text": say("Numbers in the text"),
    }[kind]
