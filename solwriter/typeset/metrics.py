"""Estimates the size of typeset maths, in points at a 10 pt font, from Latin Modern's own widths."""

from __future__ import annotations

from functools import lru_cache
from string import ascii_letters
from typing import NamedTuple

from solwriter.typeset.boxes import EMPTY, SPACES, Box, is_binary, parse

_LOWER = "5.3 4.3 4.3 5.2 4.7 6.0 5.1 5.8 3.4 4.7 5.5 3.2 8.8 6.0 4.8 5.0 4.8 4.8 4.7 3.6 5.7 5.2 7.4 5.7 5.3 5.1"
_UPPER = "7.5 8.1 7.9 8.6 8.0 7.8 7.9 9.1 5.2 6.5 9.2 6.8 10.8 9.1 7.9 7.8 7.9 7.7 6.7 7.2 7.9 8.1 10.8 9.1 8.0 7.5"
_ITALIC = dict(zip(ascii_letters, map(float, f"{_LOWER} {_UPPER}".split())))
_WIDTHS = _ITALIC | {
    "/": 5.0,
    "|": 3.4,
    "'": 2.9,
    ".": 2.8,
    ",": 4.5,
    ";": 4.5,
    ":": 2.8,
    r"\cdot": 2.8,
    r"\theta": 5.0,
}
_WIDTHS |= {
    r"\Rightarrow": 10.0,
    r"\uparrow": 5.0,
    r"\downarrow": 5.0,
    r"\int": 11.0,
    r"\sum": 15.0,
    r"\Delta": 8.4,
}
_BY_KIND = {"open": 4.1, "close": 4.1, "letter": 7.0}
_SCRIPT = 0.82  # 7 pt letters are wider for their size
_SAFETY = 1.02
_ONE_DIGIT = str.maketrans("123456789", "0" * 9)  # digits are equally wide, so many terms measure alike


class Size(NamedTuple):
    width: float
    height: float = 7.0
    depth: float = 0.0


def measure(latex: str) -> Size:
    return _measured(latex.translate(_ONE_DIGIT))


@lru_cache(maxsize=1 << 13)
def _measured(latex: str) -> Size:
    size = size_of(parse(latex))
    return size._replace(width=size.width * _SAFETY)


def text_width(text: str) -> float:
    return sum(3.4 if char in " iljtfr.,()" else 7.6 if char.isupper() or char in "mw" else 5.2 for char in text)


def size_of(box: Box) -> Size:
    kind, parts = box.kind, box.parts
    if kind == "row":
        width, height, depth = 0.0, 0.0, 0.0
        for index, item in enumerate(parts):
            size = size_of(item)
            width += size.width + (
                5.6 if item.kind == "rel" else 4.5 if item.kind == "bin" and is_binary(parts, index) else 0
            )
            height, depth = max(height, size.height), max(depth, size.depth)
        return Size(width, height, depth)
    if kind == "number":
        return Size(5.0 * len(box.text))
    if kind == "frac":
        above, below = map(size_of, parts)
        height = max(6.8, 4.0 + above.depth) + above.height
        return Size(max(above.width, below.width) + 2.6, height, max(6.9, below.height - 1.0) + below.depth)
    if kind == "scripts":
        base, under, over = map(size_of, parts)
        height = base.height if parts[2] == EMPTY else max(base.height + 1.7, 3.5 + over.height * 0.7)
        depth = base.depth if parts[1] == EMPTY else max(base.depth + 0.5, 2.2 + under.depth * 0.7)
        return Size(base.width + max(under.width, over.width) * _SCRIPT + 0.6, height, depth)
    if kind == "fenced":
        inner = size_of(parts[1])
        tall = box.text and inner.height > 9
        fences = (22.0 if inner.height > 14.5 else 19.0) if tall else 11.5 if box.text else 8.0
        return Size(inner.width + fences, max(inner.height + bool(tall), 7.5), max(inner.depth + 2 * bool(tall), 2.5))
    if kind in ("sqrt", "style"):
        inner = size_of(parts[0])
        extra = 10.0 if kind == "sqrt" else 0.15 * inner.width * (box.text == r"\mathbf")
        return Size(inner.width + extra, inner.height + 2.2 * (box.text != r"\mathrm"), inner.depth)
    if kind in ("word", "function"):
        return Size(text_width(box.text) + 3.4 * (kind == "function"), 7.5, 2.0)
    if kind == "space":
        return Size(10 * SPACES[box.text], 0.0)
    width = _WIDTHS.get(box.text) or _BY_KIND.get(kind, 7.8)
    if kind == "big":
        return Size(width + 1.7, 14.0, 9.0)
    return Size(width, 7.5, 2.5) if box.text in "/|()[],gjpqyfQ" or len(box.text) > 1 else Size(width)
