"""Parses the subset of LaTeX maths that solwriter prints, and that a user may put between dollar signs.

Anything outside the subset is refused, so no other command can reach TeX, Typst or a browser.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from solwriter.maths.names import GREEK


class NotMathsError(ValueError):
    """The text is not in the subset, and is printed as it stands."""


class Box(NamedTuple):
    """kind       text               parts
    letter, number, word, function   the characters
    bin, rel, punct, open, close, ord, big (an operator with limits), space: the LaTeX source
    row        -                  its items
    frac       -                  above, below
    sqrt       -                  inner
    style      its command        inner
    scripts    -                  base, subscript, superscript
    fenced     "" or \\left        opener, inner, closer
    """

    kind: str
    text: str = ""
    parts: tuple[Box, ...] = ()


def _table(kind: str, entries: str) -> dict[str, tuple[str, str]]:
    pairs = (entry.split(":") for entry in entries.split())
    return {f"\\{name}": (kind, character) for name, character in pairs}


SYMBOLS: dict[str, tuple[str, str]] = (
    {f"\\{name}": ("letter", character) for name, character in GREEK.items()}
    | _table("letter", "varepsilon:ε epsilon:ϵ vartheta:ϑ varphi:φ phi:ϕ ell:ℓ iota:ι upsilon:υ Xi:Ξ")
    | _table("bin", "cdot:⋅ times:× pm:± mp:∓ div:÷")
    | _table("rel", "le:≤ leq:≤ ge:≥ geq:≥ ne:≠ neq:≠ approx:≈ equiv:≡ sim:∼ propto:∝ to:→ rightarrow:→")
    | _table("rel", "leftarrow:← Rightarrow:⇒ ll:≪ gg:≫ perp:⊥ parallel:∥ in:∈ therefore:∴")
    | _table("rel", "uparrow:↑ downarrow:↓ circlearrowleft:↺ circlearrowright:↻")
    | _table("ord", "infty:∞ partial:∂ prime:′ circ:∘ ldots:… dots:… cdots:⋯ angle:∠ %:%")
    | _table("big", "int:∫ sum:∑")
    | _table("open", "langle:⟨ {:{")
    | _table("close", "rangle:⟩ }:}")
    | {char: ("bin", "−" if char == "-" else char) for char in "+-*"}
    | {char: ("rel", char) for char in "=<>:"}
    | {char: ("punct", char) for char in ",;"}
    | {char: ("open", char) for char in "(["}
    | {char: ("close", char) for char in ")]"}
    | {char: ("ord", "′" if char == "'" else char) for char in "/|!.?'"}
)
SPACES = {
    r"\,": 0.17,
    r"\:": 0.22,
    r"\;": 0.28,
    "\\ ": 0.33,
    "~": 0.33,
    r"\!": 0.0,
    r"\quad": 1.0,
    r"\qquad": 2.0,
}
FUNCTIONS = ("sin", "cos", "tan", "max", "min", "ln", "log", "exp", "lim")
STYLES = (r"\mathrm", r"\mathbf", r"\mathit", r"\bar", r"\overline", r"\underline", r"\hat", r"\vec", r"\dot")
_FROM_UNICODE = {character: source for source, (_, character) in SYMBOLS.items() if not character.isascii()}
_FROM_UNICODE |= {"·": r"\cdot", "²": "^2", "³": "^3", "⁴": "^4", "°": r"^\circ"}
_TOKEN = re.compile(r"\\text(?:rm)?\s*\{[^{}\\$]*\}|\\[A-Za-z]+|\\.|[0-9]+(?:\.[0-9]+)?|\S", re.DOTALL)
_SIZES = (r"\big", r"\bigl", r"\bigr", r"\Big", r"\Bigl", r"\Bigr")
_DEEPEST = 30
EMPTY = Box("row")


@lru_cache(maxsize=1 << 13)
def parse(latex: str) -> Box:
    if not latex.isascii():
        latex = "".join(f"{_FROM_UNICODE[char]} " if char in _FROM_UNICODE else char for char in latex)
    tokens = _TOKEN.findall(latex)[::-1]
    row = _row(tokens, 0)
    if tokens:
        raise NotMathsError(tokens[-1])
    return row


def _row(tokens: list[str], depth: int) -> Box:
    items: list[Box] = []
    openers: list[int] = []
    while tokens and tokens[-1] not in ("}", r"\right"):
        if tokens[-1] in ("_", "^"):
            _attach(items, tokens, depth)
            continue
        item = _item(tokens, depth)
        if item.kind == "close" and openers and items[openers[-1]].kind == "open":
            start = openers.pop()
            items[start:] = [Box("fenced", "", (items[start], Box("row", "", tuple(items[start + 1 :])), item))]
            continue
        if item.kind == "open":
            openers.append(len(items))
            if depth + len(openers) > _DEEPEST:
                raise NotMathsError(item.text)
        items.append(item)
    return Box("row", "", tuple(items))


def _attach(items: list[Box], tokens: list[str], depth: int) -> None:
    slot = 1 if tokens.pop() == "_" else 2
    base = items.pop() if items else EMPTY
    parts = list(base.parts) if base.kind == "scripts" else [base, EMPTY, EMPTY]
    if parts[slot] != EMPTY:
        raise NotMathsError("a double script")
    parts[slot] = _argument(tokens, depth)
    items.append(Box("scripts", "", tuple(parts)))


def _argument(tokens: list[str], depth: int) -> Box:
    if tokens and tokens[-1][0].isdigit() and len(tokens[-1]) > 1:
        digits = tokens.pop()
        tokens += [*_TOKEN.findall(digits[1:])[::-1], digits[0]]
    item = _item(tokens, depth + 1)
    return item if item.kind == "row" else Box("row", "", (item,))


def _item(tokens: list[str], depth: int) -> Box:
    if not tokens or depth > _DEEPEST:
        raise NotMathsError("unfinished or too deep")
    token = tokens.pop()
    if token in SYMBOLS:
        return Box(SYMBOLS[token][0], token)
    if token.isascii() and token[0].isalnum():
        return Box("letter" if token.isalpha() else "number", token)
    if token == "{":
        inner = _row(tokens, depth + 1)
        if not tokens or tokens.pop() != "}":
            raise NotMathsError("{")
        return inner
    if token in (r"\frac", r"\dfrac", r"\tfrac"):
        return Box("frac", "", (_argument(tokens, depth), _argument(tokens, depth)))
    if token == r"\left":
        opener, inner = _delimiter(tokens), _row(tokens, depth + 1)
        if not tokens or tokens.pop() != r"\right":
            raise NotMathsError(token)
        return Box("fenced", token, (opener, inner, _delimiter(tokens)))
    if token in _SIZES:
        return _delimiter(tokens)
    if token in STYLES or (token == r"\sqrt" and tokens[-1:] != ["["]):
        return Box("style" if token in STYLES else "sqrt", token, (_argument(tokens, depth),))
    if token in SPACES:
        return Box("space", token)
    if token.startswith(r"\text") and token.endswith("}"):
        return Box("word", token[token.index("{") + 1 : -1])
    if token[1:] in FUNCTIONS:
        return Box("function", token[1:])
    raise NotMathsError(token)


def _delimiter(tokens: list[str]) -> Box:
    token = tokens.pop() if tokens else ""
    if token != "|" and SYMBOLS.get(token, ("",))[0] not in ("open", "close"):
        raise NotMathsError(token)
    return Box(SYMBOLS[token][0], token)


def character(box: Box) -> str:
    """The Unicode for a letter or an operator."""
    return SYMBOLS[box.text][1] if box.text in SYMBOLS else box.text


def is_binary(items: tuple[Box, ...], index: int) -> bool:
    """Whether a + or − stands between two operands, not in front of one."""
    before = [item for item in items[max(index - 3, 0) : index] if item.kind != "space"]
    return items[index].kind == "bin" and bool(before) and before[-1].kind not in ("bin", "rel", "open", "punct")
