"""Puts numbers into a writer's maths, under one reading of its names and units."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from solwriter import limits
from solwriter.checking.estimates import Estimate, noise
from solwriter.checking.members import Member, Tree
from solwriter.checking.reference import CURVES, Meaning, Probe, Reference
from solwriter.maths import units as u
from solwriter.maths.parser import Node
from solwriter.problem.givens import dimension_of
from solwriter.results import DIMENSIONS

_CURVE_DIMENSIONS = DIMENSIONS | {"q": u.INTENSITY, "curvature": u.Dimension(0, -1)}
_STIFFNESS = {"E": u.STRESS, "I": u.INERTIA, "c": u.LENGTH}
_GAUSS = [(0.0, 128 / 225)] + [
    (sign * math.sqrt(5 + shift * math.sqrt(10 / 7)) / 3, (322 - shift * 6.5 * math.sqrt(70)) / 900)
    for shift in (-2, 2)
    for sign in (-1, 1)
]
_PANELS = 6


class UnreadableError(Exception):
    """Maths that parses but has no value here."""


class Scale(NamedTuple):
    """How many of the writer's units of force and of length make one working unit."""

    force: float = 1.0
    length: float = 1.0

    def of(self, dimension: u.Dimension | None) -> float:
        return self.force**dimension.force * self.length**dimension.length if dimension else 1.0


@dataclass(frozen=True)
class Reading:
    """`origin` says where x is measured from: the beam's left or right end, or the interval's start or end.

    `mended` maps a number that an earlier slip produced to what it should have been.
    """

    meanings: Mapping[str, Meaning]
    definitions: Mapping[str, Sequence[Estimate]]
    scale: Scale = Scale()
    origin: str = "left"
    side: str = "L"
    position: Member | None = None
    mended: Mapping[Fraction, float] = field(default_factory=dict)


class Evaluator:
    def __init__(self, reference: Reference, reading: Reading, probe: Probe) -> None:
        self.reference, self.reading, self.probe = reference, reading, probe
        self._symbols = reference.samples[probe.sample]
        self._text = ""
        self._roundings: Mapping[int, float] = {}
        self._integrals = 0
        self._x: Estimate | None = None
        if probe.interval is not None:
            ends = {
                "left": 0,
                "right": reference.problem.last,
                "start": probe.interval,
                "end": probe.interval + 1,
            }
            run = abs(probe.place - reference.position(ends[reading.origin], probe.sample))
            self._x = Estimate.of(run * reading.scale.length)
        self._probed_x = self._x
        if reading.position:
            self._x = self.member(reading.position, reading.position.trees[0])

    def member(self, member: Member, tree: Tree, node: Node | None = None) -> Estimate:
        """A member with its unit, or one node of it without."""
        self._text, self._roundings = member.text, tree.roundings
        try:
            found = self.value(node or tree.node)
        except ZeroDivisionError:
            raise UnreadableError("It divides by zero.") from None
        except (OverflowError, ValueError):
            raise UnreadableError("A number in it is too large, or is not real.") from None
        if not math.isfinite(found.value + found.error):
            raise UnreadableError("A number in it is too large.")
        return found.scaled(self.size(member.unit)) if member.unit and not node else found

    def size(self, unit: u.Unit) -> float:
        units = self.reference.problem.units
        if not any(unit.dimension):
            return float(unit.scale)
        return self.reading.scale.of(unit.dimension) * (units.size(unit).evaluate({}) if units else 1.0)

    def value(self, node: Node) -> Estimate:
        kind, parts = node.kind, node.parts
        if kind == "name":
            return self._name(node.data)
        if kind == "number":
            if node.data.exact in self.reading.mended:
                return Estimate.of(self.reading.mended[node.data.exact], 0.0, {f"={node.data.exact}": 1.0})
            return Estimate.of(float(node.data.exact), self._roundings.get(node.start, 0.0))
        if kind == "product":
            result = self.value(parts[0]).raised(node.data[0])
            for part, power in zip(parts[1:], node.data[1:]):
                result = result.times(self.value(part).raised(power))
            return result
        if kind == "sum":
            result = Estimate(0.0)
            for part, sign in zip(parts, node.data):
                result = result.plus(self.value(part), sign)
            return result
        if kind == "group":
            inner = self.value(parts[0])
            return Estimate(0.0) if inner.value < 0 and self._text[node.start] == "⟨" else inner
        if kind in ("power", "bracket"):
            return self._power(node)
        if kind == "unit":
            return Estimate.of(self.size(node.data))
        if kind == "call":
            inner = self.value(parts[0])
            return inner.raised(0.5) if node.data == "sqrt" else inner.waved(getattr(math, node.data))
        if kind == "integral":
            return self._integral(*parts)
        subject = parts[0].parts[0] if parts[0].kind == "group" else parts[0]
        ends = [self._at(subject, self.value(position)) for position in parts[1:]]
        return ends[0] if kind == "at" else ends[1].plus(ends[0], -1.0)

    def _power(self, node: Node) -> Estimate:
        base, script = node.parts
        if any(one.kind == "name" for one in script.walk()):
            raise UnreadableError("An exponent must be a number.")
        exponent = self.value(script).value
        if abs(exponent) > limits.EXPONENT:
            raise UnreadableError(f"An exponent is past the limit of {limits.EXPONENT}.")
        if node.kind == "power":
            return self.value(base).raised(exponent)
        run = self.value(base.parts[0] if base.kind == "group" else base)
        return Estimate(0.0) if exponent < 0 or run.value < -run.error else run.raised(exponent)

    def _at(self, subject: Node, position: Estimate) -> Estimate:
        is_probed = self._x is not None and self._x is self._probed_x and position.value == self._x.value
        outer, self._x = self._x, self._x if is_probed else position
        try:
            return self.value(subject)
        finally:
            self._x = outer

    def _integral(self, integrand: Node, lower: Node, upper: Node) -> Estimate:
        self._integrals += 1
        if self._integrals > 40:
            raise UnreadableError("It has too many integrals.")
        start, end = self.value(lower), self.value(upper)
        inner = (place for place in self._places() if min(start.value, end.value) < place < max(start.value, end.value))
        cuts = [start.value, *sorted(inner, reverse=end.value < start.value), end.value]
        result = Estimate(0.0)
        for left, right in zip(cuts, cuts[1:]):
            half = (right - left) / _PANELS / 2
            for panel in range(_PANELS):
                for offset, weight in _GAUSS:
                    height = self._at(integrand, Estimate.of(left + half * (2 * panel + 1 + offset)))
                    result = result.plus(height, weight * half)
        steepness = abs(result.value / (end.value - start.value)) if end.value != start.value else 0.0
        return Estimate(result.value, result.error * 300 + 3 * steepness * (start.error + end.error), result.slopes)

    def _places(self) -> list[float]:
        count, length = len(self.reference.problem.points), self.reading.scale.length
        return [self.reference.position(index, self.probe.sample) * length for index in range(count)]

    def meant(self, meaning: Meaning) -> Estimate:
        number, sample = self.reference.number, self.probe.sample
        size = self.reading.scale.of(meaning.dimension)
        slopes = {name: number(share, sample) * size for name, share in meaning.parts}
        error = self.reference.noise(meaning.exact, sample)
        return Estimate(number(meaning.exact, sample) * size, error * size, slopes)

    def _name(self, name: str) -> Estimate:
        reading = self.reading
        if name in reading.meanings:
            return self.meant(reading.meanings[name])
        if name in self._symbols:
            dimension = dimension_of(name, self.reference.problem.symbols) or _STIFFNESS.get(name.partition("_")[0])
            return Estimate.of(self._symbols[name] * reading.scale.of(dimension))
        if name in reading.definitions:
            return reading.definitions[name][self.probe.sample]
        if name == "pi":
            return Estimate.of(math.pi)
        if self._x is None or (name != "x" and name not in CURVES):
            raise UnreadableError(f"{name} has no value here.")
        return self._x if name == "x" else self._curve(*CURVES[name], self._x)

    def _curve(self, quantity: str, sign: int, position: Estimate) -> Estimate:
        reference, scale, probe = self.reference, self.reading.scale, self.probe
        size = sign * scale.of(_CURVE_DIMENSIONS[quantity])

        def height(interval: int, place: float) -> Estimate:
            curve, numbers = reference.curve(quantity, interval), self._symbols | {"x": place}
            return Estimate(curve.evaluate(numbers), noise(curve, numbers))

        if position is self._probed_x and probe.interval is not None:
            found = height(probe.interval, probe.place)
            return Estimate(found.value, found.error, {f"{quantity}(x)": 1.0}).scaled(size)
        places = self._places()
        for index, place in enumerate(places):
            if abs(place - position.value) <= 1e-9 * places[-1] and quantity in DIMENSIONS:
                return self.meant(reference.at_point(quantity, index, self.reading.side)[0]).scaled(sign)
        if not -position.error <= position.value <= places[-1] + position.error:
            raise UnreadableError("A position in it is not on the beam.")
        interval = min(max(sum(place <= position.value for place in places) - 1, 0), len(places) - 2)
        middle, *edges = (
            height(interval, (position.value + shift * position.error) / scale.length) for shift in (0, -1, 1)
        )
        error = middle.error + max(abs(edge.value - middle.value) for edge in edges)
        return Estimate(middle.value, error, {f"{quantity}({position.value:.6g})": 1.0}).scaled(size)
