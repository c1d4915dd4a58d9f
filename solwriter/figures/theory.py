"""The figures of the theory sheets."""

from __future__ import annotations

import math
from collections.abc import Sequence

from solwriter.figures import glyphs
from solwriter.figures.glyphs import HALF
from solwriter.figures.scene import BELOW, DOWN, LEFT, RIGHT, THICK, THIN, UP, Canvas, Scene, Sheet


def _end_actions(canvas: Canvas, left: float, right: float, letters: Sequence[str]) -> None:
    for x, outward, letter in zip((left, right), (-1, 1), letters):
        canvas.arrow((x + outward * 6, outward * 13), (x + outward * 6, -outward * 13), THICK)
        canvas.label(f"V{letter}", (x + outward * 6, -13), (DOWN,))
        glyphs.couple(canvas, x + outward * 10, outward < 0, f"M{letter}", outward, 12)


def sign_conventions(sheet: Sheet) -> list[Scene]:
    canvas = Canvas(sheet.width)
    middle = sheet.width / 2
    left, right = middle - 165, middle - 55
    glyphs.bar(canvas, left, right)
    _end_actions(canvas, left, right, ("", ""))
    glyphs.force(canvas, left + 25, HALF + 1, 28, True, "P")
    glyphs.couple(canvas, left + 75, True, "K")
    start, end = middle + 40, middle + 180
    canvas.arrow((start, -12), (end, -12), 0.4)
    canvas.label("x", (end, -12), (RIGHT,))
    canvas.path([(start + step * 6, -8 + 0.09 * step**2) for step in range(21)], 1.5)
    x, y = start + 72, -8 + 0.09 * 144
    canvas.arrow((x, -12), (x, y), 0.4)
    canvas.label("y", (x, -4), (RIGHT,), 3)
    canvas.path(((x, y), (x + 62, y)), THIN, dashed=True)
    canvas.path(((x, y), (x + 62, y + 62 * 0.36)), THIN, dashed=True)
    arc = [(x + 54 * math.cos(angle), y + 54 * math.sin(angle)) for angle in (0, 0.1, 0.2, 0.345)]
    canvas.path(arc, 0.4, arrow=True)
    canvas.label(r"\theta", (x + 56, y + 9), (RIGHT,))
    return [canvas.scene()]


def model_loading(general: bool, sheet: Sheet) -> list[Scene]:
    """The beam that the formulas are written for. In the general formulas the load runs to the right end."""
    canvas = Canvas(sheet.width)
    left, right = sheet.width / 2 - 160, sheet.width / 2 + 160
    glyphs.bar(canvas, left, right)
    _end_actions(canvas, left, right, ("_a", "_b"))
    stops = {"x_P": left + 40, "x_K": left + 85, "x_w": left + 130}
    stops |= {} if general else {"u_w": left + 205, "x_m": left + 230, "u_m": left + 295}
    glyphs.force(canvas, stops["x_P"], HALF + 1, 30, True, "P")
    glyphs.couple(canvas, stops["x_K"], True, "K")
    end = stops.get("u_w", right)
    glyphs.spread(canvas, stops["x_w"], end, HALF + 0.5, lambda share: 12 + 14 * share)
    canvas.label("w_0", (stops["x_w"], 16), (UP,))
    canvas.label("w_0 + w_1" if general else "w_1", (end, 30), (UP,))
    if not general:
        glyphs.small_couples(canvas, stops["x_m"], stops["u_m"], HALF + 0.5, True, "m_0")
    canvas.label("a", (left + 5, -3), BELOW)
    canvas.label("b", (right - 5, -3), BELOW)
    canvas.arrow((left, -36), (right + 22, -36), 0.4)
    canvas.label("x", (right + 22, -36), (RIGHT,))
    for latex, x in {"0": left, **stops, "L": right}.items():
        canvas.path(((x, -39), (x, -30 if x in (left, right) else -16)), THIN)
        canvas.label(latex, (x, -39), (DOWN,))
    return [canvas.scene()]


def support_table(rows: Sequence[tuple[str, str, bool, Sequence[str]]], sheet: Sheet) -> list[Scene]:
    """Each row: a real support, its conjugate, whether at an end, and words for the rule and the two."""
    canvas = Canvas(sheet.width)
    columns = sheet.width * 0.14, sheet.width * 0.56
    for order, (real, conjugate, at_end, words) in enumerate(rows):
        y = -38.0 * order
        canvas.label(rf"\text{{{words[0]}}}", (columns[0] - 22, y), (LEFT,))
        for left, kind, text in zip(columns, (real, conjugate), words[1:]):
            glyphs.bar(canvas, left, left + 55, y=y)
            glyphs.support(canvas, kind, left if at_end else left + 27.5, -int(at_end), y=y)
            canvas.label(rf"\text{{{text}}}", (left + 60, y), (RIGHT,))
        canvas.arrow((columns[1] - 36, y), (columns[1] - 16, y), 0.5)
    return [canvas.scene()]
