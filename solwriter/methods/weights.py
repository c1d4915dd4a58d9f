"""Elastic weights: the M/EI diagram cut into shapes whose areas and centroids are known."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from solwriter.maths import terms as t
from solwriter.maths.functions import at, derivative, integral, integral_from, polynomial_part, taylor
from solwriter.maths.notation import Notation
from solwriter.maths.terms import Term
from solwriter.maths.value import ZERO, Value, X, total
from solwriter.methods.actions import Push, lever, point_actions
from solwriter.methods.working import Working
from solwriter.problem.model import Distributed, DistributedCouple, Rigidity
from solwriter.trace import Addend, Origin

_POWER_SHAPES = {0: "rectangle", 1: "triangle", 2: "parabolic spandrel", 3: "cubic spandrel"}


@dataclass(frozen=True)
class Part:
    """One load's bending moment between two points. `side` is 1 if it is drawn from the left, −1 from the right."""

    start: int
    end: int
    moment: Value
    side: int


@dataclass(frozen=True)
class Shape:
    """An area of `fullness` · base · height, whose centroid lies at the fraction `centre` of its base.

    `outline` is the bending moment that it stands for. A wave has no height: its area is an integral.
    """

    kind: str
    start: Value
    end: Value
    outline: Value
    rigidity: Rigidity
    notation: Notation
    peak: Value = ZERO
    fullness: Value = ZERO
    centre: Value = ZERO

    @property
    def centroid(self) -> Value:
        return self.start + (self.end - self.start) * self.centre

    @property
    def height(self) -> tuple[int, Term]:
        return t.split_sign(self.rigidity.divide(self.peak, self.notation))

    @property
    def base_factor(self) -> Term:
        return self.notation.factored((self.end - self.start) * self.fullness)

    @property
    def area(self) -> Value:
        """∫ M dx, still to be divided by EI."""
        return integral(self.outline, self.start, self.end)

    def force(self) -> Addend | None:
        if self.kind == "wave":
            return self._integrated(self.area)
        sign, height = self.height
        origin = Origin(f"the area of the {self.kind}", "area", None, 1, self.base_factor.value)
        return Addend(sign, t.Product((self.base_factor, height), dots=True), origin)

    def moment(self, about: Value, notation: Notation) -> Addend | None:
        if self.kind == "wave":
            return self._integrated(integral(self.outline * X, self.start, self.end) - self.area * about)
        sign, height = self.height
        side, arm = lever(self.centroid, about, notation)
        origin = Origin(f"the moment of the {self.kind}", "area", arm.value, 1, self.base_factor.value)
        return Addend(sign * side, t.Product((arm, self.base_factor, height), dots=True), origin)

    def _integrated(self, value: Value) -> Addend:
        return Addend(*t.split_sign(self.rigidity.divide(value, self.notation)), Origin("the sine part's term"))


def moment_parts(work: Working, toward: int) -> list[Part]:
    """Each load's own moment diagram, drawn from the ends of the beam toward a section."""
    problem = work.problem
    parts = []
    for action in point_actions(work):
        index = action.place[0]
        if index != toward:
            side = 1 if index < toward else -1
            shape = X - action.position if isinstance(action, Push) else Value.of(1)
            moment = shape * action.size.value * action.sign * side
            parts.append(Part(min(index, toward), max(index, toward), moment, side))
    for load in problem.loads:
        if isinstance(load, Distributed | DistributedCouple):
            if load.start < toward:
                parts += _spread_parts(work, load, load.start, min(load.end, toward), toward, 1)
            if load.end > toward:
                parts += _spread_parts(work, load, load.end, max(load.start, toward), toward, -1)
    return parts


def _spread_parts(
    work: Working, load: Distributed | DistributedCouple, outer: int, inner: int, toward: int, side: int
) -> Iterator[Part]:
    """A curve under the load; past its end, the straight line of its resultant."""
    origin, leaves = work.problem.x(outer), work.problem.x(inner)
    if isinstance(load, Distributed):
        moment = -integral_from(load.intensity, origin, 2)
        beyond = at(moment, leaves) + at(derivative(moment), leaves) * (X - leaves)
    else:
        moment = load.value * (X - origin)
        beyond = at(moment, leaves)
    yield Part(min(outer, inner), max(outer, inner), moment, side)
    if inner != toward:
        yield Part(min(inner, toward), max(inner, toward), beyond, side)


def power_shapes(
    moment: Value, start: Value, end: Value, side: int, rigidity: Rigidity, notation: Notation
) -> Iterator[Shape]:
    """A rectangle, a triangle and spandrels that all grow from one end, and any wave that is left."""
    polynomial = polynomial_part(moment)
    vertex = start if side > 0 else end
    notation = notation.from_x if end is X else notation
    for degree, coefficient in taylor(polynomial, vertex, side).items():
        from_peak = Value.of(1) / (degree + 2)
        yield Shape(
            _POWER_SHAPES.get(degree, f"spandrel of degree {degree}"),
            start,
            end,
            coefficient * ((X - vertex) * side) ** degree,
            rigidity,
            notation,
            coefficient * (end - start) ** degree,
            Value.of(1) / (degree + 1),
            1 - from_peak if side > 0 else from_peak,
        )
    if moment != polynomial:
        yield Shape("wave", start, end, moment - polynomial, rigidity, notation)


def shapes_between(work: Working, parts: list[Part], first: int, last: int, to_x: bool = False) -> list[Shape]:
    """The parts between two points, cut at each step in EI. With `to_x` the last interval ends at x."""
    problem = work.problem
    shapes: list[Shape] = []
    for part in parts:
        for rigidity in problem.rigidities:
            start, end = max(part.start, rigidity.start, first), min(part.end, rigidity.end, last)
            if start < end:
                open_ended = to_x and end == last
                finish, side = (X, 1) if open_ended else (problem.x(end), part.side)
                shapes += power_shapes(part.moment, problem.x(start), finish, side, rigidity, work.notation)
    return shapes


def total_moment(parts: list[Part], interval: int) -> Value:
    return total(part.moment for part in parts if part.start <= interval < part.end)


def diagram_shapes(work: Working, moment: Value, interval: int) -> list[Shape]:
    """One interval of the whole moment diagram, cut as lecture notes cut it."""
    problem, notation = work.problem, work.notation
    start, end, rigidity = problem.x(interval), problem.x(interval + 1), problem.rigidity(interval)
    if moment != polynomial_part(moment):
        return [Shape("wave", start, end, moment, rigidity, notation)]
    cuts = [list(power_shapes(moment, start, end, side, rigidity, notation)) for side in (1, -1)]
    fewest = min(cuts, key=len)
    if len(fewest) < 2 or max(moment.coefficients("x")) > 2:
        return fewest
    for flat, cut in enumerate(cuts):
        if [one.kind for one in cut] == ["rectangle", "parabolic spandrel"] and not cut[0].peak + cut[1].peak:
            centre = Value.of(5 if flat else 3) / 8
            return [replace(cut[0], kind="half parabola", outline=moment, fullness=Value.of(2) / 3, centre=centre)]
    first, last = at(moment, start), at(moment, end)
    rising = (X - start) / (end - start)
    chord = first + (last - first) * rising
    same_sign = notation.signs.of(first * last) == 1 if not (first * last).symbols() - problem.symbols.keys() else False
    if same_sign:
        side = -1 if notation.signs.of((first - last) * first) == 1 else 1
        shapes = list(power_shapes(chord, start, end, side, rigidity, notation))
    else:
        shapes = [
            *power_shapes(first * (1 - rising), start, end, -1, rigidity, notation),
            *power_shapes(last * rising, start, end, 1, rigidity, notation),
        ]
    if bulge := at(moment - chord, (start + end) / 2):
        shapes.append(
            Shape(
                "parabola",
                start,
                end,
                moment - chord,
                rigidity,
                notation,
                bulge,
                Value.of(2) / 3,
                Value.of(1) / 2,
            )
        )
    return shapes
