"""Brings plain text, Unicode, Python and LaTeX spellings of maths to one, remembering where each came from."""

from __future__ import annotations

import re
from dataclasses import dataclass

from solwriter.maths.names import GREEK

FRACTION = "⁄"
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ᶜ", "0123456789-+c"))
_LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉ₐₓᵧₘ", "0123456789axym"))
_CHARACTERS = (
    dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("·⋅∙•×∗", "*")
    | dict.fromkeys("’′‘", "'")
    | dict.fromkeys("”″“", '"')
    | dict.fromkeys("~&\t", " ")
    | dict.fromkeys("<〈", "⟨")
    | dict.fromkeys(">〉", "⟩")
    | {
        "÷": "/",
        "∕": "/",
        FRACTION: "/",
        "ϑ": "θ",
        "∆": "Δ",
        "µ": "μ",
        "ℓ": "l",
        "$": "",
        "≈": "=",
        "**": "^",
    }
    | {"½": "(1/2)", "⅓": "(1/3)", "⅔": "(2/3)", "¼": "(1/4)", "¾": "(3/4)", "⅛": "(1/8)", "==": "="}
)
_COMMANDS = (
    GREEK
    | dict.fromkeys(["frac", "dfrac", "tfrac", "cfrac"], FRACTION)
    | dict.fromkeys(["cdot", "times", "ast"], "*")
    | dict.fromkeys([",", ";", ":", " ", "quad", "qquad", "\\"], " ")
    | dict.fromkeys(
        ["left", "right", "displaystyle", "textstyle", "limits", "notag", "nonumber", "!", "rm", "mathopen"],
        "",
    )
    | {size + side: "" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")}
    | dict.fromkeys(["vert", "mid", "rvert"], "|")
    | {"sqrt": "√", "langle": "⟨", "rangle": "⟩", "int": "∫", "approx": "=", "prime": "'", "div": "/"}
    | {"sin": " sin", "cos": " cos", "max": "max", "vartheta": "θ", "ell": "l", "{": "(", "}": ")"}
    | {"varphi": "φ", "varepsilon": "ε", "circ": "°"}
)
_WRAPPERS = "mathrm|mathbf|mathit|boldsymbol|textrm|text|operatorname|boxed|overline|bar|mbox"
_PIECE = re.compile(
    rf"(?P<wrapper>\\(?:{_WRAPPERS})\s*\{{)|(?P<dot>\{{\\cdot\}})|(?P<blank>\\(?:left|right)\.|\{{\}})"
    rf"|(?P<degree>\^\{{\\circ\}}|\^\\circ)|\\(?P<word>[A-Za-z]+)(?P<gap> *)|\\(?P<mark>.)"
    rf"|(?P<raised>[{''.join(_RAISED)}]+)|(?P<lowered>[{''.join(_LOWERED)}]+)|\*\*|==|.",
    re.DOTALL,
)


@dataclass(frozen=True)
class Spelled:
    """`text` is the one spelling; `spans[i]` is where its character i stands in `source`."""

    source: str
    text: str
    spans: tuple[tuple[int, int], ...]

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        return (self.spans[start][0], self.spans[end - 1][1]) if start < end <= len(self.spans) else (0, 0)


def respell(source: str) -> Spelled:
    characters: list[str] = []
    spans: list[tuple[int, int]] = []
    braces: list[bool] = []
    carried: int | None = None
    for match in _PIECE.finditer(source):
        piece = _respelled(match, braces)
        start, end = match.start(), match.end() - len(match["gap"] or "")
        if not piece:
            # A dropped \left or \mathrm{ belongs to what follows it, and a dropped } to what went before.
            if match[0] == "}" and spans:
                spans[-1] = (spans[-1][0], end)
            elif carried is None and match[0] != "$":
                carried = start
            continue
        characters.append(piece)
        spans += [(start if carried is None else carried, end)] * len(piece)
        carried = None
    return Spelled(source, "".join(characters), tuple(spans))


def _respelled(match: re.Match[str], braces: list[bool]) -> str:
    text = match[0]
    if match["wrapper"] or text == "{":
        braces.append(text == "{")
        return "{" if text == "{" else ""
    if text == "}":
        return "}" if not braces or braces.pop() else ""
    if match["dot"] or match["blank"] or match["degree"]:
        return "*" if match["dot"] else "°" if match["degree"] else ""
    if match["raised"]:
        return "^{" + "".join(_RAISED[char] for char in text) + "}"
    if match["lowered"]:
        return "_{" + "".join(_LOWERED[char] for char in text) + "}"
    if command := match["word"] or match["mark"]:
        return _COMMANDS.get(command, text)
    return _CHARACTERS.get(text, text)
