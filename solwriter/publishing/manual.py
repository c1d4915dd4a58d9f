"""A solution manual, a book of problems or an answer key, from a book file or a folder."""

from __future__ import annotations

from dataclasses import replace

from solwriter.document.blocks import Block, Document, Heading, PageBreak, Span
from solwriter.document.prose import Prose, user_line
from solwriter.document.theory import Theory
from solwriter.errors import SolwriterError
from solwriter.publishing.book import Book
from solwriter.publishing.chapters import Written, write_all
from solwriter.publishing.jobs import all_failures
from solwriter.writers.output import Output, Rendering


def render_manual(book: Book, output: Output, edition: str, keep_going: bool) -> tuple[Rendering, list[SolwriterError]]:
    """The manual, and the faults that `keep_going` passed over. A problem left out keeps its number."""
    setting = replace(output.setting, cite_only=True)
    prose = Prose(output.templates)
    faults: list[SolwriterError] = []

    def build(markup: str) -> Document:
        results = write_all(book.items, edition, "problem", markup, setting)
        written = [result for result in results if isinstance(result, Written)]
        faults[:] = [*book.faults, *(result for result in results if isinstance(result, SolwriterError))]
        if faults and not (keep_going and written):
            raise all_failures(faults, "Nothing was written" + ("; --keep-going builds the rest." if written else "."))
        blocks: list[Block] = []
        if edition == "solutions":
            sheets = Theory(setting, full=False).sheets({method for one in written for method in one.methods})
            blocks += [Heading(1, prose.line("publishing.reference"), "reference"), *sheets]
        remaining, number = iter(results), 0
        for index, chapter in enumerate(book.chapters):
            title = prose.line("publishing.problems")
            if chapter.title:
                number += 1
                own = (Span("text", ". "), *user_line(chapter.title)) if chapter.title.strip() else ()
                title = (*prose.line("publishing.chapter", number=number), *own)
            blocks += [PageBreak()] * (edition == "solutions") + [Heading(1, title, f"chapter-{index}")]
            for result in (next(remaining) for _ in chapter.items):
                blocks += result.blocks if isinstance(result, Written) else ()
        byline = (
            prose.line("publishing.edition", edition=edition),
            user_line(book.course),
            user_line(book.author),
        )
        title = user_line(book.title) or prose.line("publishing.book_title")
        return Document(title, blocks, "book", output.paper, tuple(filter(None, byline)), numbered_problems=True)

    return output.render(build), faults
