"""Prints parsed maths as LaTeX, Typst, MathML or plain Unicode."""

from __future__ import annotations

import re
from html import escape

from solwriter.typeset.boxes import EMPTY, SPACES, Box, character, is_binary

_TYPST_STYLES = {"mathrm": "upright", "mathbf": "bold", "mathit": "italic", "bar": "overline", "vec": "arrow"}
_ACCENTS = {"bar": "‾", "overline": "‾", "hat": "^", "vec": "→", "dot": "˙"}
_CSS = {"mathbf": "font-weight:bold", "underline": "border-bottom:1px solid"}
_RAISED = dict(zip("0123456789−+cn∘′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ᶜⁿ°′"))
_LOWERED = dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉"))


def to_latex(box: Box) -> str:
    parts = box.parts
    match box.kind:
        case "row":
            text = ""
            for item in parts:
                printed = f"{{{to_latex(item)}}}" if item.kind == "row" else to_latex(item)
                spaced = item.kind in ("bin", "rel") or (
                    printed[0].isalnum() and re.search(r"(\\[A-Za-z]+|[-+=])$", text)
                )
                text += f" {printed}" if spaced and text else printed
            return text
        case "frac":
            return rf"\frac{{{to_latex(parts[0])}}}{{{to_latex(parts[1])}}}"
        case "sqrt" | "style":
            return f"{box.text}{{{to_latex(parts[0])}}}"
        case "scripts":
            base = f"{{{to_latex(parts[0])}}}" if parts[0].kind == "row" or parts[0].text == "'" else to_latex(parts[0])
            return base + scripts_latex(box)
        case "fenced":
            opener, inner, closer = map(to_latex, parts)
            return (
                rf"\left{opener} {inner}\right{closer}"
                if box.text
                else f"{opener}{' ' * (len(opener) > 1)}{inner}{closer}"
            )
        case "word":
            return (
                r"\text{"
                + re.sub(r"[%&#_^~]", lambda found: f"\\{found[0]}" + "{}" * (found[0] in "^~"), box.text)
                + "}"
            )
        case "function":
            return f"\\{box.text}"
    return box.text


def scripts_latex(box: Box) -> str:
    return "".join(f"{mark}{{{to_latex(part)}}}" for mark, part in zip("_^", box.parts[1:]) if part != EMPTY)


def typst_string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", " ") + '"'


def to_typst(box: Box) -> str:
    parts = box.parts
    match box.kind:
        case "row":
            alone = len(parts) == 1 and parts[0].kind in ("bin", "rel")
            # Typst would keep a space that stands beside words.
            printed = re.sub(
                r" ?\0 ?",
                "",
                " ".join(f"\0{to_typst(one)};\0" if one.kind == "word" else to_typst(one) for one in parts),
            )
            return f'class("normal", {printed})' if alone else printed or "#box()"
        case "frac":
            return f"frac({to_typst(parts[0])}, {to_typst(parts[1])})"
        case "sqrt" | "style":
            return f"{_TYPST_STYLES.get(box.text[1:], box.text[1:])}({to_typst(parts[0])})"
        case "scripts":
            scripts = "".join(
                f", {key}: {to_typst(part)}" for key, part in zip(("br", "tr"), parts[1:]) if part != EMPTY
            )
            return f"attach({to_typst(parts[0])}{scripts})"
        case "fenced":
            printed = "".join((to_typst(parts[0]), " ", to_typst(parts[1]), " ", to_typst(parts[2])))
            return f"lr({printed})" if box.text else printed
        case "word":
            return f"#text({typst_string(box.text)})"
        case "function":
            return box.text
        case "space":
            return f"#h({SPACES[box.text]}em)"
    shown = character(box)
    if shown in "/|":
        return f'class("normal", \\{shown})'
    return shown if box.kind in ("letter", "number") or shown == "+" else f"\\{shown}"


def to_mathml(box: Box, upright: bool = False) -> str:
    parts = box.parts
    match box.kind:
        case "row":
            if len(parts) == 1 and parts[0].kind in ("bin", "rel"):
                return f'<mo lspace="0" rspace="0" stretchy="false">{escape(character(parts[0]))}</mo>'
            items = [
                f'<mo form="prefix">{character(item)}</mo>'
                if item.kind == "bin" and not is_binary(parts, index)
                else f'<mo form="infix">{character(item)}</mo>'
                if item.kind == "bin"
                else to_mathml(item, upright)
                for index, item in enumerate(parts)
            ]
            return f"<mrow>{''.join(items)}</mrow>"
        case "frac" | "sqrt":
            return f"<m{box.kind}>{''.join(to_mathml(part, upright) for part in parts)}</m{box.kind}>"
        case "style":
            inner = to_mathml(parts[0], box.text == r"\mathrm")
            if box.text[1:] in _ACCENTS:
                return f'<mover accent="true">{inner}<mo>{_ACCENTS[box.text[1:]]}</mo></mover>'
            return f'<mrow style="{_CSS[box.text[1:]]}">{inner}</mrow>' if box.text[1:] in _CSS else inner
        case "scripts":
            tag = "m" + "sub" * (parts[1] != EMPTY) + "sup" * (parts[2] != EMPTY)
            inner = "".join(to_mathml(part, upright) for index, part in enumerate(parts) if not index or part != EMPTY)
            return f"<{tag}>{inner}</{tag}>" if tag != "m" else inner
        case "fenced":
            stretchy = "true" if box.text else "false"
            opener, closer = (
                f'<mo stretchy="{stretchy}" lspace="0" rspace="0">{character(part)}</mo>' for part in parts[::2]
            )
            return f"<mrow>{opener}{to_mathml(parts[1], upright)}{closer}</mrow>"
        case "word":
            return f"<mtext>{escape(box.text).replace(' ', '&#160;')}</mtext>"
        case "function":
            return f'<mo lspace="0.1em" rspace="0.1em">{box.text}</mo>'
        case "space":
            return f'<mspace width="{SPACES[box.text]}em"></mspace>'
        case "number":
            return f"<mn>{box.text}</mn>"
        case "letter":
            plain = upright or (box.text[1:2].isupper())
            return ('<mi mathvariant="normal">' if plain else "<mi>") + character(box) + "</mi>"
    tight = ' lspace="0" rspace="0"' if box.kind in ("ord", "open", "close") else ""
    return f'<mo stretchy="false"{tight}>{escape(character(box))}</mo>'


def to_text(box: Box) -> str:
    parts = box.parts
    match box.kind:
        case "row":
            return _row_text(parts)
        case "frac":
            above, below = (to_text(part) for part in parts)
            above = f"({above})" if _has_operator(parts[0]) else above
            fenced_product = len(parts[1].parts) > 1 and "(" in below
            return f"{above}/({below})" if _has_operator(parts[1]) or fenced_product else f"{above}/{below}"
        case "sqrt":
            inner = to_text(parts[0])
            return f"√{inner}" if inner.isdigit() else f"√({inner})"
        case "style":
            return to_text(parts[0]).replace(" ", "_") if box.text == r"\underline" else to_text(parts[0])
        case "scripts":
            return to_text(parts[0]) + _script(parts[1], _LOWERED, "_") + _script(parts[2], _RAISED, "^")
        case "fenced":
            return "".join(map(to_text, parts))
        case "space":
            return {r"\quad": "  ", r"\qquad": "    ", r"\!": ""}.get(box.text, " ")
        case "word" | "function" | "number":
            return box.text
    return character(box).replace("⋅", "·")


def _has_operator(row: Box) -> bool:
    return any(item.kind == "bin" or item.text == "/" for item in row.parts)


def _script(row: Box, small: dict[str, str], mark: str) -> str:
    text = to_text(row).replace(" ", "")
    if all(char in small for char in text):
        return "".join(small[char] for char in text)
    return mark + (text if len(text) == 1 or (text.isalpha() and mark == "_") else f"{{{text}}}")


def _row_text(items: tuple[Box, ...]) -> str:
    text = ""
    for index, item in enumerate(items):
        printed, before = to_text(item), items[index - 1] if index else EMPTY
        operand = item.kind not in ("bin", "rel", "punct", "space", "close") and printed
        if item.text == ":" or item.kind == "punct":
            printed += " " * (item.text != ":")
        elif item.kind == "rel" or (is_binary(items, index) and item.text != r"\cdot"):
            printed = f" {printed} " if len(items) > 1 else printed
        elif item.text == r"\cdot" and any(one.kind == "frac" for one in items):
            printed = " · "
        elif operand and (
            before.kind == "frac" or (item.kind == "frac" and before.kind in ("letter", "number", "scripts", "fenced"))
        ):
            printed = f"·{printed}"
        elif (
            operand
            and printed[0].isalnum()
            and (re.search(r"[_^]\w+$|√\d+$", text, re.ASCII) or "function" in (item.kind, before.kind))
        ):
            printed = f" {printed}"
        text += printed.lstrip(" ") if text.endswith(" ") and item.kind != "space" else printed
    return text
