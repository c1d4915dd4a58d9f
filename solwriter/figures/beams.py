"""The given beam, its free-body diagram, and the free body of one segment."""

from __future__ import annotations

from collections.abc import Mapping

from solwriter.figures import glyphs
from solwriter.figures.axis import Axis
from solwriter.figures.glyphs import FORCE_LENGTH, HALF, LOAD_HEIGHT
from solwriter.figures.scene import DOWN, LEFT, RIGHT, UP, Canvas, Scene, Sheet
from solwriter.maths import names
from solwriter.maths import units as u
from solwriter.maths.value import Value
from solwriter.problem.model import Couple, Distributed, DistributedCouple, Force, Problem

_LANE = LOAD_HEIGHT + 17


def given_beam(problem: Problem, sheet: Sheet) -> list[Scene]:
    axis, canvas = Axis(problem, sheet), Canvas(sheet.width)
    draw_bar(axis, canvas)
    draw_supports(axis, canvas)
    draw_loads(axis, canvas)
    if not axis.is_crowded:
        axis.name_points(canvas)
    _label_supports(axis, canvas)
    for one in problem.rigidities if len(problem.rigidities) > 1 else ():
        middle = (axis[one.start] + axis[one.end]) / 2
        canvas.label(one.term(problem.notation).latex(True), (middle, -HALF - 3), (DOWN, (1, -1), (-1, -1)))
    if axis.is_crowded:
        axis.name_points(canvas)
    axis.dimension(canvas)
    return [canvas.scene()]


def free_body_diagram(problem: Problem, sheet: Sheet) -> list[Scene]:
    return segment_diagram(problem, 0, problem.last, {}, sheet)


def segment_diagram(
    problem: Problem, first: int, last: int, cuts: Mapping[int, tuple[str, str | None]], sheet: Sheet
) -> list[Scene]:
    """`cuts` names the shear and moment on each cut end; they are drawn in their positive senses."""
    axis, canvas = Axis(problem, sheet, first, last), Canvas(sheet.width)
    draw_bar(axis, canvas)
    reactions = []
    for index, support in problem.supports.items():
        if _carries(axis, index):
            if support.holds_deflection:
                reactions.append((names.latex(problem.name_of("reaction", index)), axis[index]))
                glyphs.reaction(canvas, axis[index], True, "" if axis.is_crowded else reactions[-1][0])
            if support.holds_slope:
                latex = names.latex(problem.name_of("couple", index))
                outward = axis.outward(index) if index not in cuts else 0
                radius = 17 + 7 * len(problem.couples_at(index)) if outward else 13 + 7 * len(problem.couples_at(index))
                glyphs.couple(canvas, axis[index], problem.couple_sense(index) > 0, latex, outward, radius)
    if axis.is_crowded:
        canvas.rows(reactions, canvas.bottom - 1)
    for index, (shear, moment) in cuts.items():
        outward = axis.outward(index)
        x = axis[index] + outward * 7
        canvas.arrow((x, outward * 13), (x, -outward * 13), 1.1)
        canvas.label(names.latex(shear), (x, -13), ((outward, -1), DOWN))
        if moment:
            glyphs.couple(canvas, axis[index] + outward * 10, outward < 0, names.latex(moment), outward, 12)
    draw_loads(axis, canvas)
    axis.name_points(canvas)
    axis.dimension(canvas)
    return [canvas.scene()]


def _carries(axis: Axis, index: int) -> bool:
    """What acts where two segments meet belongs to the one on the right."""
    return axis.first <= index < axis.last or index == axis.last == axis.problem.last


def _half_depth(axis: Axis, interval: int) -> float:
    """A stiffer stretch is drawn deeper."""
    rigidities = axis.problem.rigidities
    if len(rigidities) == 1:
        return HALF
    own = axis.number(axis.problem.rigidity(min(interval, axis.problem.last - 1)).value)
    return HALF if own >= max(axis.number(one.value) for one in rigidities) else HALF - 1


def draw_bar(axis: Axis, canvas: Canvas) -> None:
    for one in axis.problem.rigidities:
        start, end = max(one.start, axis.first), min(one.end, axis.last)
        if start < end:
            glyphs.bar(canvas, axis[start], axis[end], _half_depth(axis, start))
    for index in sorted(axis.problem.hinges):
        if axis.first < index < axis.last:
            glyphs.support(canvas, "hinge", axis[index], 0)


def draw_supports(axis: Axis, canvas: Canvas, heights: Mapping[int, float] | None = None) -> None:
    """With `heights` the beam is a line that passes through them."""
    for index, support in axis.problem.supports.items():
        x, y, outward = axis[index], heights[index] if heights else 0.0, axis.outward(index)
        half = 0.0 if heights else _half_depth(axis, index)
        kinds = ["spring"] if support.k else []
        if support.kind in ("fixed", "guided") and not support.k_theta:
            kinds.append("guided" if support.k else support.kind)
        elif support.holds_deflection and not support.k:
            kinds.append("pin" if support.kind == "fixed" else support.kind)
        for kind in kinds:
            glyphs.support(canvas, kind, x, outward, axis.size, y, half)
        if support.k_theta:
            glyphs.spiral(canvas, x, y, outward or 1)


def _label_supports(axis: Axis, canvas: Canvas) -> None:
    problem = axis.problem
    for index, support in problem.supports.items():
        x, side = axis[index], axis.outward(index) or 1
        if support.k:
            canvas.label(
                problem.measured(support.k, u.INTENSITY).latex(True),
                (x + side * 5, -17),
                ((side, 0), (-side, 0)),
            )
        if support.k_theta:
            latex = problem.measured(support.k_theta, u.MOMENT).latex(True)
            latex += r"/\mathrm{rad}" * (problem.units is not None and not support.k_theta.symbols())
            canvas.label(latex, (x + side * 16, 15), (UP, (side, 1), (side, 0)))
        if support.settlement:
            sign, latex = _magnitude(problem, support.settlement, u.LENGTH)
            ends = (x, -30 if support.k else -21), (x, -44 if support.k else -35)
            canvas.path(ends[::sign], 0.5, arrow=True)
            canvas.label(latex, (x, ends[1][1] + 6), (RIGHT, LEFT, DOWN), 4)


def _magnitude(problem: Problem, value: Value, dimension: u.Dimension) -> tuple[int, str]:
    sign, _ = problem.notation.signed(value)
    return sign, problem.measured(value * sign, dimension).latex(True)


def draw_loads(axis: Axis, canvas: Canvas) -> None:
    problem = axis.problem
    tops = _draw_distributed(axis, canvas)
    turned: dict[int, int] = {}
    for load in problem.loads:
        if isinstance(load, Couple):
            belongs = axis.first < load.at <= axis.last if load.side == "L" else _carries(axis, load.at)
            if belongs:
                sign, latex = _magnitude(problem, load.value, u.MOMENT)
                shift = {"L": -13, "": 0, "R": 13}[load.side]
                radius = (9 if shift else 13) + 7 * turned.get(load.at, 0)
                glyphs.couple(canvas, axis[load.at] + shift, sign > 0, latex, radius=radius)
                turned[load.at] = turned.get(load.at, 0) + 1
    feet: dict[int, float] = {}
    for load in problem.loads:
        if isinstance(load, Force) and _carries(axis, load.at):
            sign, latex = _magnitude(problem, load.value, u.FORCE)
            foot = feet.get(load.at, HALF + 1)
            top = max(foot + FORCE_LENGTH + 8 * turned.get(load.at, 0), tops.get(load.at, 0.0) + 15)
            glyphs.force(canvas, axis[load.at], foot, top, sign > 0, latex)
            feet[load.at] = top + 16


def _draw_distributed(axis: Axis, canvas: Canvas) -> dict[int, float]:
    """Loads that overlap go in lanes, one above another. Returns the height reached at each point."""
    problem = axis.problem
    loads = [load for load in problem.loads if isinstance(load, Distributed | DistributedCouple)]
    spans = [(max(load.start, axis.first), min(load.end, axis.last), load) for load in loads]
    spans = sorted((span for span in spans if span[0] < span[1]), key=lambda span: (span[0] - span[1], span[0]))
    lanes: list[list[tuple[int, int]]] = []
    tops: dict[int, float] = {}
    for start, end, load in spans:
        lane = next((i for i, taken in enumerate(lanes) if all(b <= start or end <= a for a, b in taken)), len(lanes))
        lanes += [[]] * (lane == len(lanes))
        lanes[lane].append((start, end))
        base = HALF + 0.5 + lane * _LANE
        if isinstance(load, DistributedCouple):
            sign, latex = _magnitude(problem, load.value, u.FORCE)
            per_length = problem.units and not load.value.symbols()
            latex = (
                latex[:-1] + rf"{{\cdot}}{problem.units.length}/{problem.units.length}}}"
                if problem.units and per_length
                else latex
            )
            glyphs.small_couples(canvas, axis[start], axis[end], base, sign > 0, latex)
        else:
            _draw_spread(axis, canvas, load, start, end, base)
        tops |= {index: max(tops.get(index, 0.0), base + LOAD_HEIGHT) for index in range(start, end + 1)}
    return tops


def _draw_spread(axis: Axis, canvas: Canvas, load: Distributed, start: int, end: int, base: float) -> None:
    problem, left, right = axis.problem, axis[start], axis[end]

    def intensity(one: Distributed, share: float, first: int, last: int) -> float:
        ends = (axis.number(problem.x(index)) for index in (first, last))
        return axis.number(one.intensity, sum(end * weight for end, weight in zip(ends, (1 - share, share))))

    def peak(one: Distributed) -> float:
        steps = 1 if one.is_linear else 12
        return max(abs(intensity(one, step / steps, one.start, one.end)) for step in range(steps + 1)) or 1.0

    # A light load is drawn lower than a heavy one, but never too low for its arrows.
    heaviest = max(peak(one) for one in problem.loads if isinstance(one, Distributed))
    scale = LOAD_HEIGHT * max(peak(load) / heaviest, 0.55) / peak(load)

    def profile(share: float) -> float:
        return scale * intensity(load, share, start, end)

    straight = load.is_linear and profile(0) * profile(1) >= 0
    glyphs.spread(canvas, left, right, base, profile, 1 if straight else 32)
    if not load.is_linear:
        share = max((step / 8 for step in range(1, 8)), key=lambda share: abs(profile(share)))
        sign = problem.notation.signed(load.intensity)[0] if load.intensity.is_monomial else 1
        canvas.label(
            problem.notation.in_x(load.intensity * sign).latex(True),
            (left + share * (right - left), base + abs(profile(share))),
        )
    elif "x" not in load.intensity.symbols():
        gaps = [(axis[i + 1] - axis[i], -abs(axis[i] + axis[i + 1] - left - right), i) for i in range(start, end)]
        crossed = any(problem.forces_at(index) or problem.couples_at(index) for index in range(start + 1, end))
        widest = max(gaps)[2]
        middle = (axis[widest] + axis[widest + 1]) / 2 if crossed else (left + right) / 2
        canvas.label(_magnitude(problem, load.intensity, u.INTENSITY)[1], (middle, base + abs(profile(0))))
    else:
        for index, share, inward in ((start, 0, 1), (end, 1, -1)):
            if value := load.at(problem.x(index)):
                at = axis[index], base + abs(profile(share))
                canvas.label(
                    _magnitude(problem, value, u.INTENSITY)[1],
                    at,
                    (UP, (inward, 1), (-inward, 1), (-inward, 0)),
                )
