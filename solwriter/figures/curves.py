"""Plotted curves: shear, moment, slope and deflection diagrams, and the deflected shape."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from solwriter.figures import glyphs
from solwriter.figures.axis import Axis
from solwriter.figures.beams import draw_supports
from solwriter.figures.scene import ABOVE, BELOW, LEFT, THIN, UP, XY, Canvas, Scene, Sheet
from solwriter.maths import names
from solwriter.maths import terms as t
from solwriter.maths.functions import at, derivative, numerically, waves
from solwriter.maths.value import Value
from solwriter.mechanics.extrema import zeros
from solwriter.problem.model import Problem
from solwriter.results import in_units

_MOST_LABELS = 12


def _places(axis: Axis, start: float, end: float) -> list[float]:
    steps = max(int(abs(axis.at(end) - axis.at(start)) / 7), 4)
    return [start + (end - start) * step / steps for step in range(steps + 1)]


def trace_out(axis: Axis, curve: Value, start: float, end: float) -> list[XY]:
    """Page x and the curve's own value, at enough places to look smooth."""
    powers = {power: axis.number(part) for power, part in curve.coefficients("x").items()} if not waves(curve) else None
    straight = powers is not None and max(powers, default=0) < 2
    places = [start, end] if straight else _places(axis, start, end)
    if powers is None:
        return [(axis.at(x), axis.number(curve, x)) for x in places]
    return [(axis.at(x), sum(scale * x**power for power, scale in powers.items())) for x in places]


def outline(axis: Axis, curves: Sequence[Value], height: float) -> tuple[list[XY], float]:
    """The curves end to end, scaled to span `height`, and that scale."""
    points = [
        xy for i, curve in enumerate(curves) for xy in trace_out(axis, curve, axis.position(i), axis.position(i + 1))
    ]
    return _scaled(points, height)


def _scaled(points: Sequence[XY], height: float) -> tuple[list[XY], float]:
    values = [0.0, *(y for _, y in points)]
    scale = height / ((max(values) - min(values)) or 1.0)
    return [(x, y * scale) for x, y in points], scale


def diagram(problem: Problem, quantity: str, curves: Sequence[Value], sheet: Sheet) -> list[Scene]:
    axis, canvas = Axis(problem, sheet, to_scale=True), Canvas(sheet.width)
    points, scale = outline(axis, curves, 62)
    canvas.path([(axis.stops[0], 0), *points, (axis.stops[-1], 0)], 0.9, fill=10)
    canvas.path(((axis.stops[0] - 8, 0), (axis.stops[-1] + 8, 0)), 0.5)
    marks = sorted(_key_values(axis, quantity, curves), key=lambda mark: -abs(mark[1]))
    for x, value, latex, lean in marks[:_MOST_LABELS]:
        canvas.circle(x, value * scale, 1.2, 100)
        side = 1 if value > 0 else -1
        canvas.label(latex, (x, value * scale), ((lean, side), *(ABOVE if side > 0 else BELOW)), 2.5)
    canvas.label(names.latex(quantity), (axis.stops[0] - 9, 0), (LEFT,))
    canvas.settle()
    foot = canvas.bottom - 4
    for index in axis.indices:
        canvas.path(((axis[index], -2), (axis[index], 2)), 0.5)
        canvas.path(((axis[index], foot), (axis[index], foot - 4)), THIN)
    canvas.rows([(problem.points[index].name, axis[index]) for index in axis.indices], foot - 5)
    return [canvas.scene()]


def _level_places(axis: Axis, slope: Value, interval: int) -> list[float]:
    """Where a curve is level, as shares of its interval."""
    start, end = axis.position(interval), axis.position(interval + 1)
    return zeros(lambda share: axis.number(slope, start + share * (end - start))) if slope else []


def _key_values(axis: Axis, quantity: str, curves: Sequence[Value]) -> Iterator[tuple[float, float, str, int]]:
    """Page x, value, label and the way it leans, for the points and the turning values between them."""
    problem = axis.problem
    reactions = {name: problem.analysis.reaction(name) for name in problem.analysis.reaction_names}
    exact = [curve.subs(reactions).subs(problem.replacements) for curve in curves]
    positions = [point.x.subs(problem.replacements) for point in problem.points]
    for index, curve in enumerate(exact):
        start, end = positions[index : index + 2]
        level = "x" not in curve.symbols()
        places = [(start + end) / 2] if level else [start, end]
        if level and index and exact[index - 1] == curve:
            continue
        for place, lean in zip(places, (1, -1)):
            value, neighbour = at(curve, place), index - lean
            shared = not level and 0 <= neighbour < len(exact) and at(exact[neighbour], place) == value
            if value and not (shared and (lean > 0 or "x" not in exact[neighbour].symbols())):
                lean = 0 if shared or level or not 0 <= neighbour < len(exact) else lean
                yield (
                    axis.at(axis.number(place)),
                    axis.number(value),
                    _key_label(problem, quantity, value, True),
                    lean,
                )
        slope = derivative(curve)
        for share in _level_places(axis, slope, index):
            place = start + (end - start) * Value.of(Fraction(share).limit_denominator(200))
            is_exact = not at(slope, place)
            place = place if is_exact else start + (end - start) * Value.of(Fraction(share))
            value = at(curve, place) if is_exact else numerically(at(curve, place))
            if value and (is_exact or value.is_monomial):
                yield (
                    axis.at(axis.number(place)),
                    axis.number(value),
                    _key_label(problem, quantity, value, is_exact),
                    0,
                )


def _key_label(problem: Problem, quantity: str, value: Value, is_exact: bool) -> str:
    amount, unit = in_units(problem, quantity, value)
    term: t.Term
    if is_exact and (amount.symbols() or not problem.units):
        term = problem.notation.factored(amount)
    else:
        sign, size = t.split_sign(
            problem.notation.approximate(amount, problem.options.digits, "" if amount.symbols() else unit or "", False)
        )
        term = size if sign > 0 else t.negative(size)
    return term.latex(True)


def deflected_shape(problem: Problem, peak: Value | None, sheet: Sheet) -> list[Scene]:
    axis, canvas = Axis(problem, sheet, to_scale=True), Canvas(sheet.width)
    deflection = problem.analysis.deflection(axis.numbers)
    shape = [
        (axis.at(x), deflection(index, x))
        for index in range(problem.last)
        for x in _places(axis, axis.position(index), axis.position(index + 1))
    ]
    points, scale = _scaled(shape, 34 if len(problem.supports) < 4 else 22)
    heights = {i: deflection(max(i - 1, 0), axis.position(i)) * scale for i in axis.indices}
    canvas.path(((axis.stops[0], 0), (axis.stops[-1], 0)), 0.4, dashed=True)
    draw_supports(axis, canvas, heights)
    canvas.path(points, 1.5)
    for index in sorted(problem.hinges):
        glyphs.support(canvas, "hinge", axis[index], 0, y=heights[index])
    asked = [find.point for find in problem.finds if find.quantity == "y" and find.where == "point"]
    marks = [(axis[index], heights[index], problem.name_of("y", index)) for index in asked[: _MOST_LABELS // 2]]
    if peak is not None:
        position = axis.number(peak)
        interval = max(index for index in range(problem.last) if axis.position(index) <= position or not index)
        marks = [mark for mark in marks if abs(mark[0] - axis.at(position)) > 1]
        marks.append((axis.at(position), deflection(interval, position) * scale, "y_max"))
    for index in axis.indices:
        canvas.path(((axis[index], -1.5), (axis[index], 1.5)), 0.5)
        side = axis.outward(index) or 1
        up = heights[index] < 1
        directions = (UP, (side, 1), (-side, 1), (2.5 * side, 1)) if up else BELOW
        canvas.label("" if axis.is_crowded else problem.points[index].name, (axis[index], 0), directions, 3)
    for x, y, name in marks:
        if abs(y) > 1:
            canvas.path(((x, 0), (x, y)), 0.4, arrow=abs(y) > 7)
            canvas.label(names.latex(name), (x, y), ABOVE if y > 0 else BELOW, 3)
    if axis.is_crowded:
        axis.name_points(canvas)
    return [canvas.scene()]
