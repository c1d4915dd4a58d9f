"""Small drawings of the table cases: the given beam as their sum, and the sheet of cases itself."""

from __future__ import annotations

from collections.abc import Sequence
from string import ascii_lowercase
from typing import TYPE_CHECKING

from solwriter.figures import glyphs
from solwriter.figures.axis import Axis
from solwriter.figures.beams import draw_bar, draw_loads, draw_supports
from solwriter.figures.glyphs import HALF
from solwriter.figures.scene import ABOVE, BELOW, LEFT, THIN, UP, Canvas, Scene, Sheet
from solwriter.problem.model import Problem

if TYPE_CHECKING:
    from solwriter.methods.cases import Case
    from solwriter.methods.components import Component, Motion


def case_label(order: int) -> str:
    """a, b, …, z, aa, ab, …"""
    return (case_label(order // 26 - 1) if order >= 26 else "") + ascii_lowercase[order % 26]


def _draw_load(canvas: Canvas, case: Case, sign: int, latex: str, at: float, other: float) -> None:
    """A case's load at `at`; a distributed one runs from there to `other`, where a triangle peaks."""
    left, right = sorted((at, other))
    if case.load == "force":
        glyphs.force(canvas, at, HALF + 1, 22, sign > 0, latex)
    elif case.load == "couple":
        glyphs.couple(canvas, at, sign > 0, latex, radius=10)
    elif case.load == "couples":
        glyphs.small_couples(canvas, left, right, HALF + 0.5, sign > 0, latex)
    elif case.load == "uniform":
        glyphs.spread(canvas, left, right, HALF + 0.5, lambda _: 12.0 * sign)
        canvas.label(latex, ((left + right) / 2, 15))
    else:
        glyphs.spread(canvas, left, right, HALF + 0.5, lambda share: 15.0 * sign * (share if other > at else 1 - share))
        canvas.label(latex, (other, 18), (UP, (-1 if other > at else 1, 1)))


def _draw_component(canvas: Canvas, axis: Axis, part: Component, blank: bool) -> None:
    simple = part.case.beam == "simple"
    start, end = (
        (axis.first, axis.last)
        if simple
        else (part.anchor, axis.last)
        if part.outward > 0
        else (axis.first, part.anchor)
    )
    canvas.path(((axis.stops[0], 0), (axis.stops[-1], 0)), THIN, dashed=True)
    glyphs.bar(canvas, axis[start], axis[end], 2)
    if simple:
        glyphs.pin(canvas, axis[part.anchor], -2, 0.7)
        glyphs.pin(canvas, axis[part.other], -2, 0.7, rolls=True)
    else:
        glyphs.clamp(canvas, axis[part.anchor], 0, -part.outward)
    latex = "" if blank else canvas.shortened(part.size.latex(True), 80)
    _draw_load(canvas, part.case, part.sign, latex, axis[part.at], axis[part.other if simple else part.anchor])
    for index in sorted({part.anchor, part.at, *([part.other] if simple else [])}):
        canvas.label(axis.problem.points[index].name, (axis[index], -3), (*BELOW, (2.2, -1), (-2.2, -1)))


def _draw_motion(canvas: Canvas, axis: Axis, motion: Motion) -> None:
    left, right, pivot = axis.stops[0], axis.stops[-1], axis[motion.at]

    def rise(x: float) -> float:
        if motion.quantity == "y":
            return 10.0
        turned = (x - pivot) * motion.outward > 0 or not motion.outward
        return (x - pivot) * (motion.outward or 1) * 16 / (right - left) * turned

    canvas.path(((left, 0), (right, 0)), THIN, dashed=True)
    canvas.path([(x, rise(x)) for x in (left, pivot, right)], 1.5)
    canvas.circle(pivot, rise(pivot), 2)
    canvas.label(motion.size.latex(True), (pivot, rise(pivot) + 3), ABOVE)
    canvas.label(axis.problem.points[motion.at].name, (pivot, -3), BELOW)


def sum_of_cases(
    problem: Problem, components: Sequence[Component], motions: Sequence[Motion], sheet: Sheet
) -> list[Scene]:
    """The given beam, then its cases two to a row."""
    axis, canvas = Axis(problem, sheet), Canvas(sheet.width)
    draw_bar(axis, canvas)
    draw_supports(axis, canvas)
    draw_loads(axis, canvas)
    axis.name_points(canvas)
    scenes = [canvas.scene()]
    legend = list(scenes[0].legend)
    cell, count = sheet.width / 2, len(components) + len(motions)
    for first in range(0, count, 2):
        canvas = Canvas(sheet.width, legend)
        captions = []
        for order in range(first, min(first + 2, count)):
            left = cell * (order - first)
            small = Axis(problem, sheet, room=(left + 40, cell - 68))
            words = f"({case_label(order)}) "
            if order < len(components):
                _draw_component(canvas, small, components[order], sheet.blank)
                words += f"case {components[order].case.number}"
            else:
                _draw_motion(canvas, small, motions[order - len(components)])
                words += "rigid"
            canvas.label("{+}" if order else "{=}", (left + 20, 0), (LEFT,))
            captions.append((rf"\text{{{words}}}", left + cell / 2 + 6))
        canvas.settle()
        foot = canvas.bottom
        for latex, x in captions:
            canvas.caption(latex, (x, foot))
        scenes.append(canvas.scene())
    return scenes


def case_sketch(case: Case, sheet: Sheet) -> list[Scene]:
    """One case of the table, with its letters."""
    canvas = Canvas(sheet.width)
    left, right = sheet.width / 2 - 65, sheet.width / 2 + 65
    glyphs.bar(canvas, left, right, 2)
    if case.beam == "cantilever":
        glyphs.clamp(canvas, left, 0, -1)
        at, other, stops, lengths = left + 90, left, [left, left + 90], ["a"]
    else:
        glyphs.pin(canvas, left, -2, 0.7)
        glyphs.pin(canvas, right, -2, 0.7, rolls=True)
        at, other = {"inside": left + 50, "right": right}.get(case.where, left), right
        stops, lengths = ([left, at, right], ["a", "b"]) if case.where == "inside" else ([left, right], ["l"])
    _draw_load(canvas, case, 1, case.letter, at, other)
    glyphs.dimensions(canvas, stops, lengths, -24)
    return [canvas.scene()]
