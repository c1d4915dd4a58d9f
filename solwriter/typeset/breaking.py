"""Breaks long maths into rows: before a sign where it can, inside a term only where it must."""

from __future__ import annotations

import re
from collections.abc import Iterable

from solwriter.typeset.boxes import Box, is_binary, parse
from solwriter.typeset.metrics import measure, size_of
from solwriter.typeset.printers import scripts_latex, to_latex

INDENT = 20.0
_LONGEST_NUMBER = 36
_RELATIONS = ("=", r"\approx", r"\quad", r"\Rightarrow")
_ROW_GAPS = re.compile(r"^\\quad |(?:\\quad|\\ )\s*$")
_SIGNS = ("+", "-", "/", r"\cdot", r"\times", *_RELATIONS)


def _width(piece: str) -> float:
    return measure(piece).width + (4.6 if piece[0] in "+-" else 0.0)


def fitting(pieces: Iterable[str], width: float) -> list[str]:
    """The pieces, with any that is too wide for a row taken apart."""
    return [
        part for piece in pieces for part in ([piece] if _width(piece) <= width else _loosened(parse(piece), width))
    ]


def break_rows(pieces: Iterable[str], width: float) -> list[str]:
    """Fill rows of `width`; all but the first will be indented. A last row is not left with a scrap."""
    fitted = fitting(pieces, width - INDENT)
    rows = _filled(fitted, width)
    if len(rows) > 1 and not rows[-1][0].startswith(_RELATIONS):
        while sum(map(_width, rows[-1])) < width / 4 and len(rows[-2]) > 3 and rows[-2][-1][0] in "+-":
            if sum(map(_width, [rows[-2][-1], *rows[-1]])) > width - INDENT:
                break
            rows[-1].insert(0, rows[-2].pop())
    return [_ROW_GAPS.sub("", " ".join(row)) for row in rows]


def _filled(pieces: list[str], width: float) -> list[list[str]]:
    rows: list[list[str]] = []
    room = 0.0
    for piece in pieces:
        if not rows or _width(piece) > room:
            room = width - INDENT * bool(rows)
            is_factor = not piece.startswith(_SIGNS) and not piece[0].isdigit()
            if rows and is_factor and not rows[-1][-1].endswith(r"\quad"):
                piece = r"\times " + piece
            rows.append([])
        rows[-1].append(piece)
        room -= _width(piece)
    return rows


def pack(items: Iterable[str], width: float) -> list[list[str]]:
    """Separate results, as many to a row as fit, and spread evenly over the rows needed."""
    items = list(items)

    def fill(most: int) -> list[list[str]]:
        rows: list[list[str]] = []
        room = 0.0
        for item in items:
            if not rows or measure(item).width > room or len(rows[-1]) >= most:
                rows.append([])
                room = width
            rows[-1].append(item)
            room -= measure(item).width + 20
        return rows

    greedy = fill(len(items))
    even = fill(-(-len(items) // max(len(greedy), 1)))
    return even if len(even) == len(greedy) else greedy


def _loosened(row: Box, width: float) -> list[str]:
    pieces = [""]
    for index, item in enumerate(row.parts):
        inner = _opened(item, width) if size_of(item).width > width - 60 else [to_latex(Box("row", "", (item,)))]
        breaks = item.kind == "rel" or is_binary(row.parts, index)
        if pieces[-1] and (breaks or measure(f"{pieces[-1]} {inner[0]}").width > width - 30):
            pieces.append("")
        pieces[-1] = f"{pieces[-1]} {inner[0]}".lstrip()
        pieces += inner[1:]
    return pieces


def _enclosed(row: Box, width: float, opener: str = "[", closer: str = "]") -> list[str]:
    pieces = _loosened(row, width - 12)
    pieces[0] = rf"\bigl{opener} {pieces[0]}"
    pieces[-1] += rf" \bigr{closer}"
    return pieces


def _opened(item: Box, width: float) -> list[str]:
    """One item as several pieces of the same value."""
    parts = item.parts
    if item.kind == "frac":
        if size_of(parts[1]).width < width - 60:
            return [rf"\frac{{1}}{{{to_latex(parts[1])}}}", *_enclosed(parts[0], width)]
        below = _enclosed(parts[1], width)
        return [*_enclosed(parts[0], width), f"/ {below[0]}", *below[1:]]
    if item.kind == "fenced":
        return _enclosed(parts[1], width, parts[0].text, parts[2].text)
    if item.kind in ("scripts", "sqrt"):
        pieces = _opened(parts[0], width) if item.kind == "scripts" else _enclosed(parts[0], width)
        pieces[-1] += scripts_latex(item) if item.kind == "scripts" else "^{1/2}"
        return pieces
    if item.kind == "number":
        return [item.text[start : start + _LONGEST_NUMBER] for start in range(0, len(item.text), _LONGEST_NUMBER)]
    return _loosened(item, width) if item.kind == "row" else [to_latex(item)]
