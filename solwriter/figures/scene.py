"""A scene of lines and labels, in points with y upward, and the canvas that keeps its labels clear."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solwriter.typeset.metrics import measure

XY = tuple[float, float]
Bounds = tuple[float, float, float, float]
UP, DOWN, LEFT, RIGHT = (0, 1), (0, -1), (-1, 0), (1, 0)
ABOVE = (UP, (1, 1), (-1, 1))
BELOW = (DOWN, (1, -1), (-1, -1))
THIN, NORMAL, THICK = 0.3, 0.6, 1.1
LABEL_SCALE = 0.93  # labels are set at 9 pt
WIDEST_LABEL = 120.0
_CLEARANCE = 1.2
_CELL = 24.0


@dataclass(frozen=True)
class Sheet:
    """The room that a figure has. With `blank`, labels that give away an answer are left off."""

    width: float = 440.0
    height: float = 420.0
    blank: bool = False


class Path(NamedTuple):
    """`fill` is a grey from 0 (white) to 100 (black), and closes the path."""

    points: Sequence[XY]
    width: float = NORMAL
    dashed: bool = False
    fill: int | None = None
    arrow: bool = False

    def head(self) -> list[XY]:
        """The triangle at an arrow's tip."""
        (x0, y0), (x1, y1) = self.points[-2:]
        length = math.hypot(x1 - x0, y1 - y0) or 1.0
        size = 3.0 + 3.2 * self.width
        along, across = (x1 - x0) / length * size, (y1 - y0) / length * size
        return [
            (x1, y1),
            *((x1 - along + side * across * 0.33, y1 - across - side * along * 0.33) for side in (1, -1)),
        ]

    def shaft(self) -> list[XY]:
        """The line, stopped short of an arrow's tip so that the tip stays sharp."""
        if not self.arrow:
            return list(self.points)
        _, (x0, y0), (x1, y1) = self.head()
        return [*self.points[:-1], ((x0 + x1) / 2, (y0 + y1) / 2)]


class Circle(NamedTuple):
    x: float
    y: float
    radius: float
    fill: int = 0


class Label(NamedTuple):
    """Maths centred on a point."""

    latex: str
    x: float
    y: float
    width: float
    height: float

    @property
    def bounds(self) -> Bounds:
        return (
            self.x - self.width / 2,
            self.y - self.height / 2,
            self.x + self.width / 2,
            self.y + self.height / 2,
        )


@dataclass(frozen=True)
class Scene:
    """`legend` spells out the labels that were too wide to stand in the drawing."""

    shapes: tuple[Path | Circle, ...]
    labels: tuple[Label, ...]
    width: float
    bottom: float
    top: float
    legend: tuple[tuple[str, str], ...] = ()

    @property
    def height(self) -> float:
        return self.top - self.bottom


def label_size(latex: str) -> XY:
    size = measure(latex)
    return size.width * LABEL_SCALE, (size.height + size.depth) * LABEL_SCALE


class Canvas:
    """Draw lines first and ask for labels as you go; `settle` finds each a free place."""

    def __init__(self, width: float, legend: list[tuple[str, str]] | None = None) -> None:
        self.width = width
        self.top, self.bottom = -math.inf, math.inf
        self._shapes: list[Path | Circle] = []
        self._labels: list[Label] = []
        self._waiting: list[tuple[str, XY, Sequence[XY], float]] = []
        self._lines: dict[int, list[Bounds]] = defaultdict(list)
        self._boxes: dict[int, list[Bounds]] = defaultdict(list)
        self._legend = [] if legend is None else legend
        self._first_key = len(self._legend)

    def path(
        self,
        points: Sequence[XY],
        width: float = NORMAL,
        dashed: bool = False,
        fill: int | None = None,
        arrow: bool = False,
    ) -> None:
        path = Path(points, width, dashed, fill, arrow)
        self._shapes.append(path)
        for (x0, y0), (x1, y1) in zip(points, [*points[1:], points[0]] if fill is not None else points[1:]):
            for cell in _cells(min(x0, x1), max(x0, x1)):
                self._lines[cell].append((x0, y0, x1, y1))
        heights = [y for _, y in points]
        self.top, self.bottom = max(self.top, max(heights)), min(self.bottom, min(heights))
        if arrow:
            xs, ys = zip(*path.head())
            self.reserve((min(xs), min(ys), max(xs), max(ys)))

    def arrow(self, start: XY, end: XY, width: float = NORMAL) -> None:
        self.path((start, end), width, arrow=True)

    def rectangle(self, bounds: Bounds, fill: int, width: float = NORMAL) -> None:
        x0, y0, x1, y1 = bounds
        self.path(((x0, y0), (x1, y0), (x1, y1), (x0, y1)), width, fill=fill)

    def circle(self, x: float, y: float, radius: float, fill: int = 0) -> None:
        self._shapes.append(Circle(x, y, radius, fill))
        self.reserve((x - radius, y - radius, x + radius, y + radius))

    def reserve(self, bounds: Bounds) -> None:
        for cell in _cells(bounds[0], bounds[2]):
            self._boxes[cell].append(bounds)
        self.top, self.bottom = max(self.top, bounds[3]), min(self.bottom, bounds[1])

    def shortened(self, latex: str, widest: float = WIDEST_LABEL) -> str:
        """The label, or a key to the legend if it is too wide."""
        if label_size(latex)[0] <= widest:
            return latex
        self._legend.append((f"[{len(self._legend) + 1}]", latex))
        return self._legend[-1][0]

    def label(self, latex: str, at: XY, directions: Sequence[XY] = ABOVE, gap: float = 2.0) -> None:
        """Ask for a label beside `at`, in the first of `directions` that is free."""
        if latex:
            self._waiting.append((self.shortened(latex), at, directions, gap))

    def caption(self, latex: str, at: XY) -> None:
        """Words that have their own room, and so are never shortened."""
        self._waiting.append((latex, at, (DOWN,), 2.0))

    def rows(self, labels: Sequence[tuple[str, float]], top: float) -> None:
        """Labels in order along a crowded beam, each straight under its x, in as many rows as they need."""
        ends: list[float] = []
        sizes = [label_size(latex) for latex, _ in labels]
        pitch = max((height for _, height in sizes), default=0.0) + 2 * _CLEARANCE
        for (latex, x), (width, height) in zip(labels, sizes):
            row = next((i for i, end in enumerate(ends) if end + 3 < x - width / 2), len(ends))
            ends[row : row + 1] = [x + width / 2]
            self._labels.append(Label(latex, x, top - _CLEARANCE - pitch * row - height / 2, width, height))
            self.reserve(self._labels[-1].bounds)

    def settle(self) -> None:
        for latex, at, directions, gap in self._waiting:
            self._place(latex, at, directions, gap)
        self._waiting.clear()

    def scene(self) -> Scene:
        self.settle()
        legend = tuple(self._legend[self._first_key :])
        return Scene(tuple(self._shapes), tuple(self._labels), self.width, self.bottom - 2, self.top + 2, legend)

    def _place(self, latex: str, at: XY, directions: Sequence[XY], gap: float) -> None:
        width, height = label_size(latex)
        fallback = None
        for reach, label in self._candidates(latex, at, directions, gap, width, height):
            x0, y0, x1, y1 = label.bounds
            if self._is_taken((x0 - _CLEARANCE, y0 - _CLEARANCE, x1 + _CLEARANCE, y1 + _CLEARANCE)):
                continue
            edge = min(max(at[0], x0 - 1.5), x1 + 1.5), min(max(at[1], y0 - 1.5), y1 + 1.5)
            if reach > 14 and any(_crosses((*at, *edge), other.bounds) for other in self._labels):
                fallback = fallback or label
                if reach < 90:
                    continue
                label = fallback
            elif reach > 14:
                self.path((at, edge), THIN, dashed=True)
            self._labels.append(label)
            self.reserve(label.bounds)
            return

    def _candidates(
        self, latex: str, at: XY, directions: Sequence[XY], gap: float, width: float, height: float
    ) -> Iterator[tuple[float, Label]]:
        """Nearest first. The search widens without end, so there is always a place."""
        reach = 0.0
        while True:
            for dx, dy in directions if reach < 12 else (*directions, *(BELOW if directions[0][1] < 0 else ABOVE)):
                x = at[0] + dx * (width / 2 + gap + (reach if not dy else reach / 2))
                y = at[1] + dy * (height / 2 + gap + reach)
                yield reach, Label(latex, min(max(x, width / 2), self.width - width / 2), y, width, height)
            reach += 3.0 if reach < 12 else 6.0

    def _is_taken(self, bounds: Bounds) -> bool:
        x0, y0, x1, y1 = bounds
        for cell in _cells(x0, x1):
            if any(a < x1 and x0 < c and b < y1 and y0 < d for a, b, c, d in self._boxes[cell]):
                return True
            near = (
                line for line in self._lines[cell] if (line[1] > y0 or line[3] > y0) and (line[1] < y1 or line[3] < y1)
            )
            if any(_crosses(line, bounds) for line in near):
                return True
        return False


def _cells(left: float, right: float) -> Iterable[int]:
    return range(int(left // _CELL), int(right // _CELL) + 1)


def _crosses(line: Bounds, box: Bounds) -> bool:
    """Liang and Barsky's clipping test."""
    enter, leave = 0.0, 1.0
    for start, run, low, high in (
        (line[0], line[2] - line[0], box[0], box[2]),
        (line[1], line[3] - line[1], box[1], box[3]),
    ):
        if not run:
            if not low < start < high:
                return False
            continue
        first, second = (low - start) / run, (high - start) / run
        enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
    return enter < leave
