"""The parts of a beam drawing as textbooks draw them: supports, hinges, forces, couples and loads."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from solwriter.figures.scene import ABOVE, BELOW, DOWN, LEFT, NORMAL, RIGHT, THICK, THIN, UP, XY, Canvas

HALF = 2.5  # half the depth of the beam
FORCE_LENGTH = 26.0
LOAD_HEIGHT = 17.0


def bar(canvas: Canvas, left: float, right: float, half: float = HALF, y: float = 0.0) -> None:
    canvas.rectangle((left, y - half, right, y + half), 12)


def _hatched(canvas: Canvas, start: XY, end: XY, away: XY) -> None:
    """A line of ground or wall, hatched on the side `away`."""
    canvas.path((start, end), 0.8)
    strokes = max(round(math.dist(start, end) / 4), 2)
    slant = (away[0] * 3.5, -3.5) if away[0] else (-3.5, away[1] * 3.5)
    for step in range(1, strokes + 1):
        x, y = (a + (b - a) * step / strokes for a, b in zip(start, end))
        canvas.path(((x, y), (x + slant[0], y + slant[1])), THIN)


def _ground(canvas: Canvas, x: float, y: float, size: float) -> None:
    _hatched(canvas, (x - 9 * size, y), (x + 9 * size, y), DOWN)


def pin(canvas: Canvas, x: float, y: float, size: float = 1.0, rolls: bool = False) -> None:
    base = y - (8.5 if rolls else 12) * size
    canvas.path(((x, y), (x - 6 * size, base), (x + 6 * size, base)), fill=0)
    for side in (-1, 1) if rolls else ():
        canvas.circle(x + side * 3.3 * size, base - 1.75 * size, 1.75 * size)
    _ground(canvas, x, y - 12 * size, size)


def spring(canvas: Canvas, x: float, y: float, size: float = 1.0) -> None:
    coils = [(x + (4 if turn % 2 else -4) * size, y - 5 - 2.4 * turn) for turn in range(6)]
    canvas.path([(x, y), (x, y - 3.8), *coils, (x, y - 18.2), (x, y - 22)])
    _ground(canvas, x, y - 22, size)


def spiral(canvas: Canvas, x: float, y: float, outward: int) -> None:
    """A rotational spring, anchored on the side `outward`."""
    turns = [step / 10 * math.pi for step in range(36)]
    points = [
        (
            x + outward * (2 + angle * 0.62) * math.cos(angle - math.pi),
            y - (2 + angle * 0.62) * math.sin(angle),
        )
        for angle in turns
    ]
    end = x + outward * 16, points[-1][1]
    canvas.path([*points, end], 0.5)
    _hatched(canvas, (end[0], end[1] - 6), (end[0], end[1] + 5), (outward, 0))


def clamp(canvas: Canvas, x: float, y: float, outward: int, slides: bool = False) -> None:
    """A wall at an end (`outward` is ±1), or jaws that grip the beam from above and below."""
    if not outward:
        if slides:
            canvas.path(((x, y - 16), (x, y + HALF)), 1.4)
            clamp(canvas, x, y - 13, 1, slides=True)
            return
        for side in (1, -1):
            _hatched(canvas, (x - 8, y + side * (HALF + 0.5)), (x + 8, y + side * (HALF + 0.5)), (0, side))
        return
    if slides:
        canvas.path(((x, y - 8), (x, y + 8)), 1.4)
        for side in (-1, 1):
            canvas.circle(x + outward * 2.7, y + side * 4.5, 2.0)
    wall = x + outward * 4.7 * slides
    _hatched(canvas, (wall, y - 13), (wall, y + 13), (outward, 0))


def support(
    canvas: Canvas, kind: str, x: float, outward: int, size: float = 1.0, y: float = 0.0, half: float = HALF
) -> None:
    """Any support or joint by name, real or conjugate."""
    if kind in ("pin", "roller", "simple", "supported hinge"):
        pin(canvas, x, y - half, size, rolls=kind == "roller" or (kind != "pin" and outward >= 0))
    elif kind in ("fixed", "guided"):
        clamp(canvas, x, y, outward, slides=kind == "guided")
    elif kind == "spring":
        spring(canvas, x, y - half, size)
    elif kind in ("cut", "slide"):
        canvas.rectangle((x - 2, y - HALF - 1, x + 2, y + HALF + 1), 0, 0)
        reach = 7 if kind == "slide" else HALF
        for side in (-2, 2):
            canvas.path(((x + side, y - reach), (x + side, y + reach)), THICK if kind == "slide" else NORMAL)
    if "hinge" in kind:
        canvas.circle(x, y, 3.2)


def force(canvas: Canvas, x: float, foot: float, top: float, down: bool, latex: str) -> None:
    """A load, drawn above the beam whichever way it points."""
    canvas.arrow(*(((x, top), (x, foot)) if down else ((x, foot), (x, top))), THICK)
    canvas.label(latex, (x, top), (*ABOVE, RIGHT, LEFT))


def reaction(canvas: Canvas, x: float, up: bool, latex: str, y: float = -HALF - 1) -> None:
    """A force drawn under the beam."""
    low = y - FORCE_LENGTH + 2
    canvas.arrow(*(((x, low), (x, y)) if up else ((x, y), (x, low))), THICK)
    canvas.label(latex, (x, low), (*BELOW, RIGHT, LEFT))


def _arc(x: float, y: float, radius: float, middle: float, sweep: float, clockwise: bool, steps: int) -> list[XY]:
    # The last stretch is longer, so that the arrowhead lies along it.
    head = min(6.5 / radius / math.radians(sweep), 0.3)
    shares = [*((1 - head) * step / steps for step in range(steps + 1)), 1.0]
    angles = [math.radians(middle + (0.5 - share) * sweep * (1 if clockwise else -1)) for share in shares]
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]


def couple(canvas: Canvas, x: float, clockwise: bool, latex: str, outward: int = 0, radius: float = 13.0) -> None:
    """A curved arrow round a point: over the top, or round the end on the side `outward`."""
    middle = 90 - 90 * outward
    canvas.path(_arc(x, 0, radius, middle, 150 if outward else 270, clockwise, 12), 0.9, arrow=True)
    if outward:
        canvas.label(latex, (x + outward * radius, 0), ((outward, 0), (outward, 1), UP))
    else:
        canvas.circle(x, 0, 0.9, 100)
        canvas.label(latex, (x, radius), (UP, (1, 1), (-1, 1)))


def small_couples(canvas: Canvas, left: float, right: float, base: float, clockwise: bool, latex: str) -> None:
    """A distributed couple."""
    count = max(int((right - left) / 17), 1)
    canvas.path(((left, base + 4), (left, base), (right, base), (right, base + 4)), THIN)
    for step in range(count):
        x = left + (right - left) * (step + 0.5) / count
        canvas.path(_arc(x, base + 7, 5.5, 90, 250, clockwise, 7), 0.4, arrow=True)
    canvas.label(latex, ((left + right) / 2, base + 13))


def spread(
    canvas: Canvas, left: float, right: float, base: float, profile: Callable[[float], float], steps: int = 1
) -> None:
    """A distributed load. `profile` gives its drawn height from 0 to 1 along it, positive for down."""
    outline = [(left + (right - left) * step / steps, base + abs(profile(step / steps))) for step in range(steps + 1)]
    canvas.path([(left, base), *outline, (right, base)], 0.5, fill=0 if base > HALF + 2 else None)
    count = max(round((right - left) / 13), 1)
    for step in range(count + 1):
        x, height = left + (right - left) * step / count, profile(step / count)
        if abs(height) > 5:
            ends = (x, base + abs(height)), (x, base)
            canvas.arrow(*(ends if height > 0 else ends[::-1]), 0.4)


def dimensions(canvas: Canvas, stops: Sequence[float], lengths: Sequence[str], y: float) -> None:
    """A chain of dimension lines, labelled underneath."""
    for x in stops:
        canvas.path(((x, y - 4), (x, y + 7)), THIN)
    for left, right, latex in zip(stops, stops[1:], lengths):
        middle = (left + right) / 2, y
        if right - left > 14:
            canvas.arrow(middle, (left, y), THIN)
            canvas.arrow(middle, (right, y), THIN)
        else:
            canvas.path(((left, y), (right, y)), THIN)
        canvas.label(latex, middle, (DOWN,))
