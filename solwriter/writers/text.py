"""Readable text for a terminal. An equation stays on one line, so that it can be searched for and copied."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from solwriter.document import blocks as b
from solwriter.document.blocks import Block, Document, Line
from solwriter.typeset.boxes import parse
from solwriter.typeset.printers import to_text

_COLUMNS = 96


def maths_text(latex: str) -> str:
    return to_text(parse(latex)).strip()


def code_chunks(text: str) -> list[str]:
    """Runs of typed maths that a line should not break within."""
    return re.findall(r"[^\s]{1,24}(?:\s|$)|[^\s]{1,20}(?=[-+*/\\])|.{1,20}", re.sub(r"\s+", " ", text))


def line_text(line: Line) -> str:
    shown = {"maths": maths_text, "equation": "({})".format}
    return "".join(shown.get(kind, str)(text) for kind, text, _ in line)


def _wrapped(line: Line, first: str = "") -> str:
    unbroken = tuple(
        span._replace(kind="text", text=maths_text(span.text).replace(" ", "\u00a0")) if span.kind == "maths" else span
        for span in line
    )
    text = textwrap.fill(
        line_text(unbroken),
        _COLUMNS,
        initial_indent=first,
        subsequent_indent=" " * len(first),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return text.replace("\u00a0", " ")


def _paragraphs(block: Block) -> Iterator[str]:
    match block:
        case b.Heading():
            text = line_text(block.line)
            yield f"{text}\n{'==-'[block.level - 1] * min(len(text), _COLUMNS)}"
        case b.Paragraph():
            yield _wrapped(block.line, "      " * block.aside)
        case b.Bullets():
            yield "\n".join(_wrapped(item, "  - ") for item in block.items)
        case b.Equations():
            yield "\n".join(
                f"  {maths_text(' '.join(one.pieces))}{f'    ({one.number})' * bool(one.number)}" for one in block.items
            )
        case b.Values():
            yield "\n".join(f"  {maths_text(item)}" for row in block.rows for item in row)
        case b.Picture() if block.number:
            yield f"  [Figure {block.number}: {line_text(block.caption)}]"
        case b.Grid():
            rows = [[line_text(cell) for cell in row] for row in (block.header, *block.rows)]
            widths = [max(map(len, column)) for column in zip(*rows)]
            rows.insert(1, ["-" * width for width in widths])
            yield "\n".join("  " + "   ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        case b.Beside():
            yield "\n  ".join(map(line_text, (block.title, *block.lines)))
        case b.Frame():
            for inner in (b.Heading(3, block.title), *block.first, *block.then):
                yield from _paragraphs(inner)
        case b.Rendered():
            yield block.text.rstrip()


def write_blocks(blocks: Sequence[Block], folder: Path | None = None) -> str:
    return "\n\n".join(paragraph for block in blocks for paragraph in _paragraphs(block)) + "\n"


def write_text(document: Document) -> str:
    front: list[Block] = [b.Heading(1, document.title), *map(b.Paragraph, document.byline)]
    return write_blocks([*front, *document.blocks] if document.form == "book" else document.blocks)
