"""Maps a beam onto the page, and draws what every beam figure shares: names and dimensions."""

from __future__ import annotations

from bisect import bisect_right
from functools import cached_property, lru_cache
from itertools import accumulate, groupby

from solwriter.figures import glyphs
from solwriter.figures.scene import BELOW, Canvas, Sheet, label_size
from solwriter.maths.units import LENGTH
from solwriter.maths.value import Value
from solwriter.mechanics.samples import typical_numbers
from solwriter.problem.model import Problem

_NAME_GAP = 2.9
_MARGIN = 44.0
_USUAL_LENGTH = 270.0
_LEAST_GAP = 34.0


@lru_cache(maxsize=2)
def drawing_numbers(problem: Problem) -> dict[str, float]:
    """Typical values of the symbols, and the reactions that go with them."""
    numbers, analysis = typical_numbers(problem), problem.analysis
    return numbers | {name: analysis.reaction(name).evaluate(numbers) for name in analysis.reaction_names}


class Axis:
    """The points from `first` to `last`. Unless `to_scale`, close points are eased apart."""

    def __init__(
        self,
        problem: Problem,
        sheet: Sheet,
        first: int = 0,
        last: int | None = None,
        to_scale: bool = False,
        room: tuple[float, float] | None = None,
    ) -> None:
        self.problem, self.first, self.last = problem, first, problem.last if last is None else last
        self.numbers = drawing_numbers(problem)
        self.indices = range(first, self.last + 1)
        self.positions = [self.number(problem.x(index)) for index in self.indices]
        runs = [b - a for a, b in zip(self.positions, self.positions[1:])]
        length = min(sheet.width - 2 * _MARGIN, max(min(_USUAL_LENGTH, sheet.width * 0.62), 52.0 * len(runs)))
        left, length = room or ((sheet.width - length) / 2, length)
        least = 0.0 if to_scale else min(_LEAST_GAP, length / len(runs)) * (0.4 if room else 1.0)
        gaps = _eased(runs, length, least)
        self.stops = list(accumulate(gaps, initial=left))
        self.size = min(1.0, max(0.5, min(gaps) / 14)) if len(problem.supports) > 4 else 1.0

    def number(self, value: Value, x: float = 0.0) -> float:
        return value.evaluate(self.numbers | {"x": x})

    def __getitem__(self, index: int) -> float:
        return self.stops[index - self.first]

    def position(self, index: int) -> float:
        return self.positions[index - self.first]

    def at(self, position: float) -> float:
        """Where a position along the beam falls on the page."""
        i = min(max(bisect_right(self.positions, position) - 1, 0), len(self.positions) - 2)
        share = (position - self.positions[i]) / (self.positions[i + 1] - self.positions[i])
        return self.stops[i] + share * (self.stops[i + 1] - self.stops[i])

    def outward(self, index: int) -> int:
        return -1 if index == self.first else 1 if index == self.last else 0

    @cached_property
    def is_crowded(self) -> bool:
        """Whether the points are too close for each name to stand beside its support."""
        widest = max(label_size(self.problem.points[index].name)[0] for index in self.indices)
        return len(self.stops) > 8 and min(b - a for a, b in zip(self.stops, self.stops[1:])) < 2 * widest + 20

    def name_points(self, canvas: Canvas, y: float = -glyphs.HALF) -> None:
        if self.is_crowded:
            canvas.settle()
            top = canvas.bottom - 3
            for x in self.stops:
                canvas.path(((x, top), (x, top - 4)), 0.4)
            canvas.rows([(self.problem.points[index].name, self[index]) for index in self.indices], top - 5)
            return
        for index in self.indices:
            side = self.outward(index) or -1
            x, latex = self[index], self.problem.points[index].name
            # Aside by just enough to clear a line, an arrowhead or a support.
            unit = label_size(latex)[0] / 2 + _NAME_GAP
            asides = [(way * (1 + extra / unit), -1) for extra in (0, 1.5, 7.5) for way in (side, -side)]
            canvas.label(latex, (x, y), (BELOW[0], *asides), _NAME_GAP)

    def dimension(self, canvas: Canvas) -> None:
        """The lengths between points; a crowded run of equal ones is given once."""
        canvas.settle()
        problem = self.problem
        stops, labels = [self.stops[0]], list[str]()
        for length, group in groupby(self.indices[:-1], key=lambda index: problem.x(index + 1) - problem.x(index)):
            run, term = list(group), problem.measured(length, LENGTH, expanded=True)
            latex = term.latex(True)
            if len(run) > 2 and label_size(latex)[0] + 4 > self[run[0] + 1] - self[run[0]]:
                stops.append(self[run[-1] + 1])
                labels.append(rf"{len(run)} \times ({latex})")
            else:
                stops += [self[index + 1] for index in run]
                labels += [latex] * len(run)
        glyphs.dimensions(canvas, stops, labels, canvas.bottom - 10)


def _eased(runs: list[float], length: float, least: float) -> list[float]:
    """Lengths in proportion, but none under `least`."""
    pinned: set[int] = set()
    while True:
        rest = sum(run for index, run in enumerate(runs) if index not in pinned)
        scale = (length - least * len(pinned)) / rest if rest else 0.0
        short = {index for index, run in enumerate(runs) if run * scale < least - 1e-9} - pinned
        if not short:
            return [least if index in pinned else run * scale for index, run in enumerate(runs)]
        pinned |= short
