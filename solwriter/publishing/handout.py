"""Lecture notes, slides and worksheets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solwriter.choices import METHODS
from solwriter.document.blocks import Block, Document, Heading, PageBreak, Paragraph
from solwriter.document.prose import Prose, user_line
from solwriter.document.theory import Theory
from solwriter.errors import SolwriterError
from solwriter.publishing.book import Item
from solwriter.publishing.chapters import Written, write_all
from solwriter.publishing.jobs import all_failures
from solwriter.writers.output import Output, Rendering


def render_handout(items: Sequence[Item], methods: Sequence[str], style: str, title: str, output: Output) -> Rendering:
    """With no items, notes are the theory sheets of `methods` (of every method, if none is named)."""
    if not items and style != "notes":
        raise SolwriterError(f"The style '{style}' needs at least one problem file.", "Name one, or use --style notes.")
    setting = replace(output.setting, cite_only=True)
    prose = Prose(output.templates)

    def build(markup: str) -> Document:
        view, word = (
            ("solutions" if style == "notes" else style),
            ("problem" if style == "worksheet" else "example"),
        )
        results = write_all(items, view, word, markup, setting)
        written = [result for result in results if isinstance(result, Written)]
        if len(written) < len(results):
            raise all_failures([one for one in results if isinstance(one, SolwriterError)], "Nothing was written.")
        body = [block for one in written for block in one.blocks]
        heading = user_line(title) or prose.line("publishing.worksheet" if style == "worksheet" else "theory.title")
        if style == "slides":
            return Document(heading, body, "slides", byline=tuple(one.title for one in written if len(written) <= 6))
        blocks: list[Block] = [Heading(1, heading)]
        if style == "worksheet":
            blocks += [Paragraph(prose.line("publishing.name_line")), *body]
        else:
            used = {method for one in written for method in one.methods} or set(methods)
            blocks += Theory(setting, full=True).sheets(METHODS if not used or "all" in used else used)
            blocks += [PageBreak(), Heading(1, prose.line("publishing.examples")), *body] if body else []
        return Document(heading, blocks, paper=output.paper, numbered_problems=True)

    return output.render(build)
