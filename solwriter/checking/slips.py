"""Names the slip between a writer's term and the term that it was meant to be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from solwriter.checking.alignment import Alignment, Piece
from solwriter.checking.estimates import close
from solwriter.checking.links import Link
from solwriter.checking.reference import Probe
from solwriter.maths.parser import Node
from solwriter.maths.value import ONE, Value
from solwriter.trace import Origin
from solwriter.writers.text import maths_text

_SIGN_HINTS = {
    "reaction": "An upward reaction is a negative P.",
    "couple": "Check the couple's sense.",
    "end": "It cancels the load beyond its end, so its sign is the opposite of the load's.",
}


class Slip(NamedTuple):
    """`evidence` is how surely the writer's own factors show this slip, from 0 to 2."""

    kind: str
    message: str
    evidence: float


@lru_cache(maxsize=4096)
def _fraction(number: float, most: int) -> Fraction:
    return Fraction(number).limit_denominator(most)


def simple_ratio(ratios: Sequence[float], within: float = 1e-6) -> Fraction | None:
    """The plain fraction that a ratio is, whatever the symbols' values."""
    if not math.isfinite(ratios[0]) or not close(ratios[0], ratios[-1], 2 * within):
        return None
    fraction = _fraction(ratios[0], 24 if within > 1e-4 else 5000)
    return fraction if fraction and all(close(ratio, float(fraction), within) for ratio in ratios) else None


def sentence(text: str) -> str:
    return (text[0].upper() + text[1:]).replace("theta_", "θ_")


class Comparison:
    """One written term beside one term of a step."""

    def __init__(self, link: Link, found: Alignment, piece: Piece, index: int) -> None:
        self.link, self.found, self.piece = link, found, piece
        self.origin = found.step.addends[index].origin or Origin("this term")
        self.what = sentence(self.origin.what)
        self.ratios = [one.value / (meant or 1e-300) for one, meant in zip(piece.values, found.meant(index))]
        self.within = 1e-6 + 2 * piece.values[0].error / abs(piece.values[0].value)

    def shown(self, value: Value) -> str:
        return maths_text(self.link.reference.problem.notation.expanded(value).latex(True))

    def numbers(self, value: Value) -> list[float]:
        return [value.evaluate(self.link.reference.numbers_at(probe)) for probe in self.found.probes]

    def _is(self, node: Node, value: Value) -> bool:
        side = self.piece.side
        return all(
            abs(abs(found.value) - abs(number)) <= found.error + 1e-9 * abs(number)
            for probe, number in zip(self.found.probes, self.numbers(value))
            for found in [self.link.evaluator(probe).member(side.member, side.tree, node)]
        )

    def exponents_of(self, value: Value) -> list[int]:
        """The powers to which the writer raised a factor with this value."""
        found, raised = [], set()
        for node in _factors(self.piece.node):
            if node.kind in ("power", "bracket") and self._is(node.parts[0], value):
                side = self.piece.side
                found.append(round(self.link.evaluator(Probe(0)).member(side.member, side.tree, node.parts[1]).value))
                raised |= set(map(id, node.walk()))
            elif id(node) not in raised and self._is(node, value):
                found.append(1)
                raised |= set(map(id, node.walk()))
        return found

    def ratio_after(self, value: Value, exponent: int) -> Fraction | None:
        """The ratio of the terms, less a power of `value`."""
        pairs = zip(self.ratios, self.numbers(value))
        return simple_ratio([ratio / number**exponent for ratio, number in pairs], self.within)

    def slip(self) -> Slip:
        if simple_ratio(self.ratios, self.within) == -1:
            hint = _SIGN_HINTS.get(self.origin.sense, "")
            if self.origin.sense == "reaction" and not self.found.step.equation.formula:
                hint = "A reaction is positive upward."
            return Slip("sign", f"{self.what} has the wrong sign. {hint}".strip(), 2.0)
        origin, named = self.origin, None
        if origin.role == "slot" and origin.distance and origin.scale:
            named = self._in_slot(origin.distance, origin.scale)
        elif origin.role == "area" and origin.scale:
            named = self._in_area(origin.distance, origin.scale)
        elif origin.role == "lever" and origin.distance and not self.exponents_of(origin.distance):
            named = self._in_arm(origin.distance, "arm")
        return named or self._in_general()

    def _below(self, number: Fraction) -> str:
        rigidity = "EI" * (self.found.step.equation.formula is not None)
        return f"{number if number != 1 or not rigidity else ''}{rigidity}"

    def _in_slot(self, distance: Value, scale: Value) -> Slip | None:
        power, divisor = self.origin.power, Fraction(str(scale.rational))
        exponents, plain = self.exponents_of(distance), simple_ratio(self.ratios, self.within)
        for written in [] if power in exponents else exponents or [0, -power]:
            if ratio := self.ratio_after(distance, written - power) if written != power else None:
                other = {(1, "deflection"): "slope", (-1, "slope"): "deflection"}.get(
                    (power - written, self.found.step.equation.kind)
                )
                message = f"{self.what} has the distance {self.shown(distance)} to the power {power}, not {written}."
                if other and ratio != 1 and exponents:
                    message = f"{message} This is the {other} formula's term."
                if exponents or ratio == 1:
                    return Slip("power", message, 2.0 if exponents else 1.2)
        if power and power not in exponents and (slip := self._in_distance(distance, power)):
            return slip
        if plain and plain > 0 and (divisor / plain).denominator == 1:
            message = f"{self.what} has {self._below(divisor)} below, not {self._below(divisor / plain)}."
            numbers = {node.data.exact for node in self.piece.node.walk() if node.kind == "number"}
            is_seen = divisor / plain in numbers or (divisor == plain and divisor not in numbers)
            if is_seen or divisor > 1:
                evidence = (power in exponents or not power) + is_seen * (0.6 if divisor == 1 else 1.0)
                return Slip("denominator", message, max(evidence, 0.7))
        return None

    def _in_distance(self, distance: Value, power: int) -> Slip | None:
        reference = self.link.reference
        others = [one for one in reference.distances if one != distance]
        if "x" in distance.symbols():
            others = [Value.symbol("x") - point.x for point in reference.problem.points]
        for other in others:
            factors = [(mine / true) ** power for mine, true in zip(self.numbers(other), self.numbers(distance))]
            if all(close(ratio, factor, self.within) for ratio, factor in zip(self.ratios, factors)):
                whole = "whole length" if distance == reference.problem.x(reference.problem.last) else "distance"
                message = f"{self.what} takes the {whole} {self.shown(distance)}, not {self.shown(other)}."
                return Slip("distance", message, 2.0 if self.exponents_of(other) else 1.0)
        if any(node.kind in ("power", "group") for node in _factors(self.piece.node)) and not self.exponents_of(
            distance
        ):
            return Slip("distance", f"{self.what} has the wrong distance: it is {self.shown(distance)}.", 0.8)
        return None

    def _in_area(self, arm: Value | None, base: Value) -> Slip | None:
        has_base, ratio = bool(self.exponents_of(base)), simple_ratio(self.ratios, self.within)
        if arm and has_base and not self.exponents_of(arm) and (slip := self._in_arm(arm, "centroid")):
            return slip
        if ratio and ratio > 0 and (not arm or self.exponents_of(arm)):
            written = base * Value.of(ratio)
            seen = bool(self.exponents_of(written))
            if seen or not has_base:
                message = (
                    f"{self.what} has the wrong area factor: it takes {self.shown(base)}, not {self.shown(written)}."
                )
                return Slip("area", message, 2.0 if seen else 0.8)
        if arm and has_base and (slip := self._in_arm(arm, "centroid")):
            return slip
        if arm and ratio and not has_base:
            return Slip("area", f"{self.what} has a wrong area factor or centroid: the arm is {self.shown(arm)}.", 0.5)
        return None

    def _in_arm(self, arm: Value, kind: str) -> Slip | None:
        side = self.piece.side
        for node in _factors(self.piece.node):
            numbers = [self.link.evaluator(p).member(side.member, side.tree, node).value for p in self.found.probes]
            if all(close(abs(n), abs(r * a), self.within) for n, r, a in zip(numbers, self.ratios, self.numbers(arm))):
                break
        else:
            node = None
        if self.exponents_of(arm) and not node:
            return None
        reason = "the wrong centroid: its arm" if kind == "centroid" else "the wrong distance: its arm"
        return Slip(
            "centroid" if kind == "centroid" else "distance",
            f"{self.what} has {reason} is {self.shown(arm)}.",
            2.0 if node else 0.7,
        )

    def _in_general(self) -> Slip:
        ratio = simple_ratio(self.ratios, self.within)
        if ratio and max(abs(ratio.numerator), ratio.denominator) <= 128:
            size = f"{ratio} times what it should be"
            return Slip(
                "factor",
                f"{self.what} is {size}: check its denominator and distances.",
                0.6 if ratio > 0 else 0.2,
            )
        lengths = [Value.symbol(name) for name in sorted(self.link.reference.problem.notation.lengths)]
        for length in [*lengths, *(() if lengths else self.link.reference.distances[:6])]:
            if length != ONE and any(self.ratio_after(length, power) == 1 for power in (1, -1, 2, -2)):
                return Slip("power", f"{self.what} has the wrong power of {self.shown(length)}.", 1.0)
        return Slip("term", f"{self.what} is not right.", 0.0)


def _factors(node: Node) -> list[Node]:
    """The parts of a term that could be one of its lengths: not those inside an exponent or a sum."""
    found = [node]
    if node.kind == "product":
        # In 2*L/3*L/2 the factors are runs, not single nodes.
        count = len(node.parts)
        runs = [
            (i, j)
            for i in range(count)
            for j in range(i + 2, min(i + 4, count) + 1)
            if node.data[i] > 0 and j - i < count
        ]
        found += [
            Node("product", node.parts[i].start, node.parts[j - 1].end, node.parts[i:j], node.data[i:j])
            for i, j in runs
            if count < 16
        ]
    if node.kind in ("product", "group") or (node.kind == "sum" and len(node.parts) == 1):
        above = [part for i, part in enumerate(node.parts) if node.kind != "product" or node.data[i] > 0]
        found += [one for part in above for one in _factors(part)]
    return found
