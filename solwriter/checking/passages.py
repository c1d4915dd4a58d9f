"""Gathers the rows of a work file into passages: an equation with the rows that it runs on to."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

_COMMENT = re.compile(r"(?:^|(?<=\s))(?:#|%(?=\s|%|$)|//).*|^\s*%.*")
_LAYOUT = re.compile(
    r"\\(?:begin|end)\{(?!\w*matrix)\w+\*?\}(?:\{[lcr\d]{1,9}\})?|\\(?:label|tag\*?)\{[^{}]{0,80}\}|\\(?:notag|nonumber)\b"
    r"|(?<!\\)\\[\[\]()]|\$|`|(?<!\S)\*\*(?=[^\s\d(])|\*\*(?=\s*$)"
)
_NEXT_MATHS = re.compile(r"(?<=[^\s$])\$\s+\$(?=[^\s$=])")
_ROW_END = re.compile(r"\\\\(?:\*|\{\}|\[[\d.]+\w\w\])?")
_INDENT = re.compile(r"(?:[\s&]|\\q?quad|\\[,; ]|\{\})*")
_OPENING = re.compile(rf"(?P<indent>{_INDENT.pattern})(?P<mark>=|≈|\\approx|[-+−–·×]|\\cdot|\\times)?")
_IS_LABEL = re.compile(r":|Σ|∑|\\Sigma|\\sum")
_IS_PROSE = re.compile(r"(?<![\\\w{])(?!theta|delta|sqrt)[A-Za-z][a-z]{3,}\b")
_LEFT_OPEN = re.compile(r"(?:[-+−=·×*/]|\\cdot|\\times)\s*$")


@dataclass(frozen=True)
class Passage:
    """Rows joined into one text. Row i starts at `offsets[i]`, and at `places[i]` (line, column) in the file.

    `may_run_on`: it starts with a sign, so it may be an equation of its own or the rest of the one before.
    """

    text: str
    offsets: tuple[int, ...]
    places: tuple[tuple[int, int], ...]
    may_run_on: bool = False

    def joined(self, other: Passage) -> Passage:
        shift = len(self.text) + 1
        offsets = (*self.offsets, *(offset + shift for offset in other.offsets))
        rest = _INDENT.sub(blanked, other.text, count=1)
        return Passage(f"{self.text} {rest}", offsets, self.places + other.places, self.may_run_on)

    def place(self, offset: int) -> tuple[int, int]:
        row = bisect_right(self.offsets, offset) - 1
        line, column = self.places[row]
        return line, column + offset - self.offsets[row]

    def lines(self, start: int, end: int) -> list[int]:
        first, last = self.place(start)[0], self.place(max(start, end - 1))[0]
        return sorted({line for line, _ in self.places if first <= line <= last})


def blanked(match: re.Match[str]) -> str:
    """Spaces in place of a match, so that every column stays where it was."""
    return " " * len(match[0])


def _rows(lines: list[str]) -> Iterator[Passage | None]:
    """None stands for an empty line."""
    for number, line in enumerate(lines, 1):
        text = _NEXT_MATHS.sub(lambda gap: ";".ljust(len(gap[0])), _COMMENT.sub(blanked, line))
        text = _LAYOUT.sub(blanked, text)
        start = 0
        if not line.strip():
            yield None
        for end in [None] if "matrix" in text else [*_ROW_END.finditer(text), None]:
            row = text[start : end.start() if end else None].rstrip()
            if row.strip(" &{}"):
                yield Passage(row, (0,), ((number, start),))
            start = end.end() if end else 0


def _is_open(text: str) -> bool:
    return bool(_LEFT_OPEN.search(text[-20:])) or text.count("{") > text.count("}")


def passages(lines: list[str]) -> list[Passage]:
    found: list[Passage] = []
    after_gap = False
    for row in _rows(lines):
        if row is None:
            after_gap = True
            continue
        opening = _OPENING.match(row.text)
        assert opening is not None
        mark, last = opening["mark"], found[-1].text if found else ""
        is_maths = bool(last) and ("=" in last or not _IS_PROSE.search(last))
        signed = bool(mark) and "=" in last and not _IS_LABEL.search(row.text)
        indented = "quad" in opening["indent"]
        runs_on = (
            mark in ("=", "≈", r"\approx")
            or (signed and "=" not in row.text and not _IS_PROSE.search(row.text))
            or (indented and not after_gap and "&" in opening["indent"])
            or (not after_gap and _is_open(last))
            or (bool(mark) and "=" not in last.rpartition(":")[2] and not _IS_LABEL.search(row.text))
        )
        if is_maths and runs_on and len(found[-1].offsets) < 200:
            found[-1] = found[-1].joined(row)
        else:
            found.append(Passage(row.text, row.offsets, row.places, may_run_on=signed))
        after_gap = False
    return found
