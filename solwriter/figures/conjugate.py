"""The conjugate beam with its elastic weights, and its free-body diagram."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from solwriter.figures import glyphs
from solwriter.figures.axis import Axis
from solwriter.figures.curves import trace_out
from solwriter.figures.scene import (
    ABOVE,
    BELOW,
    DOWN,
    LEFT,
    RIGHT,
    THICK,
    THIN,
    XY,
    Canvas,
    Scene,
    Sheet,
    label_size,
)
from solwriter.maths import names
from solwriter.maths import terms as t
from solwriter.maths.functions import at
from solwriter.maths.value import Value
from solwriter.problem.model import Problem

if TYPE_CHECKING:
    from solwriter.methods.actions import Push, Twist
    from solwriter.methods.weights import Shape

Drawing = Callable[[bool, Sheet], list[Scene]]
_MOST_MARKED = 6  # intervals
_LANE, _PART_HEIGHT = 28.0, 21.0


@dataclass(frozen=True)
class ConjugateBeam:
    """`kinds`: its supports and joints by point. `movements`: the end loads that a yielding support puts on it."""

    problem: Problem
    kinds: Mapping[int, str]
    unknown_forces: Sequence[Push]
    unknown_couples: Sequence[Twist]
    movements: Sequence[Push | Twist]


def _draw_beam(beam: ConjugateBeam, axis: Axis, canvas: Canvas, free: bool, blank: bool) -> float:
    """Returns the height above which the weights go."""
    from solwriter.methods.actions import Push

    glyphs.bar(canvas, axis.stops[0], axis.stops[-1])
    for index, kind in beam.kinds.items():
        joint = {"supported hinge": "hinge", "hinge": "hinge", "cut": "cut", "slide": "slide"}.get(kind, "")
        glyphs.support(canvas, joint if free else kind, axis[index], axis.outward(index), axis.size)
    unknowns: list[Push | Twist] = [*beam.unknown_forces, *beam.unknown_couples] if free else []
    for action in [*beam.movements, *unknowns]:
        index, latex = action.place[0], "" if blank and action in beam.movements else action.size.latex(True)
        if isinstance(action, Push):
            glyphs.reaction(
                canvas,
                axis[index],
                action.sign > 0,
                latex,
                -3.5 if free or beam.kinds[index] == "free" else -20,
            )
        else:
            glyphs.couple(canvas, axis[index], action.sign > 0, latex, axis.outward(index), 17)
    axis.name_points(canvas)
    canvas.settle()
    top = canvas.top
    axis.dimension(canvas)
    canvas.settle()
    return max(top, 6) + 4


def _weigh_down(canvas: Canvas, points: Sequence[XY], base: float) -> None:
    """Small arrows from the base line to an outline: up where M sags."""
    left, right = points[0][0], points[-1][0]
    count = max(round((right - left) / 15), 2)
    for step in range(1, count):
        x = left + (right - left) * step / count
        (x0, y0), (x1, y1) = next(
            pair for pair in zip(points, points[1:]) if pair[0][0] <= x <= pair[1][0] > pair[0][0]
        )
        y = y0 + (y1 - y0) * (x - x0) / (x1 - x0)
        if abs(y - base) > 6:
            canvas.arrow((x, base), (x, y), THIN)


@dataclass(frozen=True)
class _Placed:
    shape: Shape
    points: list[XY]
    sign: int
    latex: str
    side: int
    extent: XY


def _placed(shape: Shape, axis: Axis, keys: Canvas, free: bool, blank: bool) -> _Placed:
    traced = trace_out(axis, shape.outline, axis.number(shape.start), axis.number(shape.end))
    peak = max((y for _, y in traced), key=abs)
    if shape.kind == "wave":
        sign = 1 if peak > 0 else -1
        term = shape.rigidity.divide(shape.area if free else shape.outline, shape.notation)
    else:
        sign, term = shape.height
        term = t.Product((shape.base_factor, term), dots=True) if free else term
    if not peak:  # an unknown reaction that turns out to be zero is still drawn
        degree = round(1 / shape.fullness.evaluate({})) - 1 if shape.fullness else 0
        ends = traced[0][0], traced[-1][0]
        shares = [step / 8 for step in range(9)]
        rising = shape.centre.evaluate({}) >= 0.5
        traced, peak = (
            [(ends[0] + s * (ends[1] - ends[0]), (s if rising else 1 - s) ** degree) for s in shares],
            1.0,
        )
    points = [(x, y / peak * sign * _PART_HEIGHT) for x, y in traced]
    left, right = points[0][0], points[-1][0]
    latex = "" if blank else term.latex()
    rooms = {1: keys.width - right - 4, -1: left - 4}
    side = 1 if abs(points[-1][1]) >= abs(points[0][1]) - 1e-6 else -1
    if label_size(latex)[0] > rooms[side] and rooms[-side] > rooms[side]:
        side = -side
    latex = keys.shortened(latex, min(rooms[side], 119))
    reach = label_size(latex)[0] + 10
    return _Placed(shape, points, sign, latex, side, (left - reach * (side < 0), right + reach * (side > 0)))


def by_parts(beam: ConjugateBeam, shapes: Sequence[Shape], free: bool, sheet: Sheet) -> list[Scene]:
    """Each part on its own base line above the beam. A tall stack is cut into scenes that fit a page."""
    axis = Axis(beam.problem, sheet)
    canvas = Canvas(sheet.width)
    lanes: list[list[_Placed]] = []
    for part in (_placed(shape, axis, canvas, free, sheet.blank) for shape in shapes):
        clear = (
            lane for lane in lanes if all(o.extent[1] <= part.extent[0] or part.extent[1] <= o.extent[0] for o in lane)
        )
        if (lane := next(clear, None)) is None:
            lanes.append([part])
        else:
            lane.append(part)
    scenes, floor = [], _draw_beam(beam, axis, canvas, free, sheet.blank)
    for lane in lanes:
        if floor + _LANE - canvas.bottom > sheet.height:
            scenes.append(canvas.scene())
            canvas, floor = Canvas(sheet.width), 0.0
        for part in lane:
            _draw_part(part, axis, canvas, floor, free)
        canvas.settle()
        floor = max(floor + _LANE, canvas.top + 4)
    return [canvas.scene(), *reversed(scenes)]


def _draw_part(part: _Placed, axis: Axis, canvas: Canvas, floor: float, free: bool) -> None:
    lowest, highest = min(0.0, *(y for _, y in part.points)), max(0.0, *(y for _, y in part.points))
    squeeze = _PART_HEIGHT / (highest - lowest)
    base = floor + 2 - lowest * squeeze
    points = [(x, base + y * squeeze) for x, y in part.points]
    left, right = points[0][0], points[-1][0]
    canvas.path([(left, base), *points, (right, base)], 0.5, fill=8)
    if not free or part.shape.kind == "wave":
        _weigh_down(canvas, points, base)
    else:
        x = axis.at(axis.number(part.shape.centroid))
        canvas.arrow((x, base), (x, base + part.sign * _PART_HEIGHT), THICK)
    if part.latex:
        canvas.label(
            part.latex,
            (right if part.side > 0 else left, floor + 2 + _PART_HEIGHT / 2),
            (RIGHT if part.side > 0 else LEFT,),
            3,
        )


def whole_diagram(
    beam: ConjugateBeam,
    moments: Sequence[Value],
    cuts: Sequence[Sequence[Shape]],
    letter: str,
    free: bool,
    sheet: Sheet,
) -> list[Scene]:
    """The whole M/EI diagram over the beam: cut into numbered areas, or with no `cuts` one weight an interval."""
    problem = beam.problem
    axis, canvas = Axis(problem, sheet), Canvas(sheet.width)
    weights = [moment / problem.rigidity(index).value for index, moment in enumerate(moments)]
    areas = [list(_stacked(axis, index, shapes)) for index, shapes in enumerate(cuts)]
    edges = [trace_out(axis, weight, axis.position(i), axis.position(i + 1)) for i, weight in enumerate(weights)]
    heights = [0.0, *(y for edge in [*edges, *(one.edge for row in areas for one in row)] for _, y in edge)]
    scale = 70 / ((max(heights) - min(heights)) or 1.0)
    base = _draw_beam(beam, axis, canvas, free, sheet.blank) + 18 - min(heights) * scale
    if sheet.blank:
        canvas.path(((axis.stops[0], base), (axis.stops[-1], base)), THIN, dashed=True)
        canvas.reserve((0, base, 0, base + 50))
        return [canvas.scene()]

    def drawn(points: Sequence[XY]) -> list[XY]:
        return [(x, base + y * scale) for x, y in points]

    whole = [point for edge in edges for point in drawn(edge)]
    canvas.path([(axis.stops[0], base), *whole, (axis.stops[-1], base)], 0.8, fill=8)
    for index, (weight, edge) in enumerate(zip(weights, map(drawn, edges))):
        canvas.path(((axis[index], base), edge[0]), THIN)
        if not cuts and weight:
            _weigh_down(canvas, edge, base)
            position = (axis.position(index) + axis.position(index + 1)) / 2
            (middle,) = drawn([(axis.at(position), axis.number(weight, position))])
            rigidity = problem.rigidity(index).term(problem.notation).latex(True)
            latex = names.latex(f"{letter}_{index + 1}") if free else f"M/{rigidity}"
            canvas.label(latex, middle, ABOVE if middle[1] >= base else BELOW, 3)
    if cuts and not free and problem.last <= _MOST_MARKED:
        _mark_heights(axis, canvas, moments, [drawn(edge) for edge in edges], base)
    for number, (area, is_one_of_several) in enumerate(((one, len(row) > 1) for row in areas for one in row), 1):
        ((x, y),) = drawn([area.centre])
        if is_one_of_several:
            canvas.path(drawn(area.edge), 0.4, dashed=True)
        if free:
            canvas.arrow((x, y - 9 * area.sign), (x, y + 9 * area.sign), THICK)
        else:
            canvas.circle(x, y, 1.1, 100)
        canvas.label(names.latex(f"{letter}_{number}") if free else str(number), (x, y), (RIGHT, LEFT, *ABOVE, DOWN), 3)
    return [canvas.scene()]


def _mark_heights(axis: Axis, canvas: Canvas, moments: Sequence[Value], edges: Sequence[list[XY]], base: float) -> None:
    """M/EI at the ends of each interval, where that is short to write."""
    problem, marked = axis.problem, set()
    for interval, (moment, edge) in enumerate(zip(moments, edges)):
        for index, place, outward in ((interval, edge[0], LEFT), (interval + 1, edge[-1], RIGHT)):
            height = problem.rigidity(interval).divide(at(moment, problem.x(index)), problem.notation)
            latex = height.latex(True)
            if height.value and (index, latex) not in marked and label_size(latex)[0] < 70:
                marked.add((index, latex))
                directions = ABOVE if place[1] > base else BELOW
                canvas.label(latex, place, (outward, *directions) if axis.outward(index) else directions, 3)


class _Area(NamedTuple):
    """Page x against M/EI."""

    edge: list[XY]
    centre: XY
    sign: int


def _stacked(axis: Axis, interval: int, shapes: Sequence[Shape]) -> Iterator[_Area]:
    """Two triangles of opposite sense each stand on the base line; all else stacks."""
    start, end, beneath = axis.position(interval), axis.position(interval + 1), Value.of(0)
    for shape in shapes:
        own, is_wave = shape.outline / shape.rigidity.value, shape.kind == "wave"
        centre = (start + end) / 2 if is_wave else axis.number(shape.centroid)
        is_opposed = shape.kind == "triangle" and axis.number(own, centre) * axis.number(beneath, centre) < 0
        under = Value.of(0) if is_opposed else beneath
        sign = shape.notation.signed(shape.area)[0] if is_wave else shape.height[0]
        middle = axis.at(centre), axis.number(under + own / 2, centre)
        yield _Area(trace_out(axis, under + own, start, end), middle, sign)
        beneath = beneath + own
