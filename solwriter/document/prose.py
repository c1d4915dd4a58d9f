"""Turns notes into sentences through the prose templates, and a user's text into spans.

Templates write `$maths$`, `**bold**`, a blank line between paragraphs and `- ` before a list item.
A user's text never passes through that markup.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any

import jinja2

from solwriter.document.blocks import Block, Bullets, Line, Paragraph, Span
from solwriter.document.templates import environment, template_errors
from solwriter.errors import Place, SolwriterError
from solwriter.maths import names
from solwriter.maths.terms import Term
from solwriter.trace import Equation, Figure, Formula, Note
from solwriter.typeset.boxes import NotMathsError, parse
from solwriter.typeset.breaking import fitting
from solwriter.typeset.printers import to_latex

Cited = Equation | Figure | Formula
_MARKUP = re.compile(r"\$([^$]+)\$|\*\*(.+?)\*\*|\x02(\d+)\x03")
_USER_MATHS = re.compile(r"\\\$|\$\$([^$]+)\$\$|\$(?!\s)([^$]*[^$\s\\])\$(?!\d)|\$ ([^$]*[^$\s]) \$(?!\d)")
_WIDEST_INLINE = 230.0


def _shown(value: Any) -> Any:
    if isinstance(value, Term):
        return f"${value.latex(True)}$"
    return f"\x02{id(value)}\x03" if isinstance(value, Cited) else value


def _series(items: Iterable[Any], word: str = "and") -> str:
    shown = [str(_shown(item)) for item in items]
    return f"{', '.join(shown[:-1])} {word} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def _equals(pairs: Any) -> list[str]:
    """`name = value` for each pair; a name may be a term or a Python spelling."""
    listed = pairs.items() if hasattr(pairs, "items") else pairs
    sides = [
        (name.latex(True) if isinstance(name, Term) else names.latex(name), term.latex(True)) for name, term in listed
    ]
    return [f"${name} = {value}$" for name, value in sides if name != value]


def _point(name: str) -> str:
    return "–".join(f"${part}$" for part in name.split("–"))


@cache
def _environment(folder: Path | None) -> jinja2.Environment:
    prose = environment(folder, _shown)
    prose.filters |= {
        "series": _series,
        "equals": _equals,
        "point": _point,
        "latex": lambda term: term.latex(True),
    }
    return prose


def maths_spans(latex: str) -> list[Span]:
    """Inline maths, in several spans where one could not fit a line."""
    pieces = fitting([latex], _WIDEST_INLINE)
    return [
        span
        for piece in pieces
        for span in (Span("text", " "), Span("maths", piece if len(pieces) == 1 else "{}" + piece))
    ][1:]


def user_line(text: str) -> Line:
    """Text as it was typed. Between dollar signs, maths; what is not plain maths stays text."""
    spans, position = [], 0
    for match in _USER_MATHS.finditer(text):
        spans.append(Span("text", text[position : match.start()]))
        position = match.end()
        try:
            latex = to_latex(parse(match[1] or match[2] or match[3])) if match[0] != r"\$" else ""
        except NotMathsError:
            spans.append(Span("text", match[0]))
        else:
            spans += maths_spans(latex) if latex else [Span("text", "$" if match[0] == r"\$" else match[0])]
    spans.append(Span("text", text[position:]))
    return tuple(span._replace(text=re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", span.text)) for span in spans if span.text)


def user_paragraphs(text: str) -> list[Block]:
    return [Paragraph(user_line(part.strip())) for part in re.split(r"\n\s*\n", text) if part.strip()]


class Prose:
    """`reference` gives the span that cites an equation, figure or formula, by its `id`."""

    def __init__(self, folder: Path | None, reference: Callable[[int], Span] | None = None) -> None:
        self._environment = _environment(folder)
        self._reference = reference

    def _text(self, note: Note) -> str:
        file, name = note.key.split(".")
        with template_errors():
            template = self._environment.get_template(f"prose/{file}.j2")
            macro = getattr(template.module, name, None)
            if macro is None:
                raise SolwriterError(
                    f"The template has no macro '{name}'.",
                    "Start from a copy of the shipped one.",
                    Place(template.filename),
                )
            return str(macro(**{key: value for key, value in note.facts.items() if key in macro.arguments}))

    def _line(self, text: str) -> Line:
        text = re.sub(r" (?=[,.;:](\s|$))", "", " ".join(filter(None, re.split(r"[ \t\n]+", text))))
        spans, position = [], 0
        for match in _MARKUP.finditer(text):
            spans.append(Span("text", text[position : match.start()]))
            position = match.end()
            if match[3] and self._reference:
                spans.append(self._reference(int(match[3])))
            elif match[2]:
                spans.append(Span("strong", match[2]))
            elif match[1]:
                try:
                    spans += maths_spans(match[1])
                except NotMathsError as error:
                    raise SolwriterError(
                        f"A prose template has maths that cannot be set, at '{error}': {match[0]}"
                    ) from None
        spans.append(Span("text", text[position:]))
        return tuple(
            span._replace(text=span.text.replace("~", "\u00a0")) if span.kind in ("text", "strong") else span
            for span in spans
            if span.text
        )

    def line(self, key: str, **facts: Any) -> Line:
        return self._line(self._text(Note(key, facts)))

    def blocks(self, key: str, **facts: Any) -> list[Block]:
        blocks: list[Block] = []
        for part in re.split(r"\n\s*\n", self._text(Note(key, facts))):
            first, *items = re.split(r"(?m)^\s*- ", part)
            if first.strip():
                blocks.append(Paragraph(self._line(first)))
            if items:
                blocks.append(Bullets(tuple(map(self._line, items))))
        return blocks
