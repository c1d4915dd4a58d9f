"""Finds where a piecewise curve is largest in magnitude.

The candidates are the points and the zeros of the curve's derivative. Where the shape of the curve
depends on the symbols, the comparison is repeated over many widely spread values of them, and an
answer is given only if the same candidate wins every time.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from solwriter.maths.functions import at, derivative, numerically, sqrt, waves
from solwriter.maths.signs import Signs
from solwriter.maths.value import ONE, Value, X
from solwriter.mechanics.samples import given_signs, random_numbers
from solwriter.problem.model import Problem

_TRIALS = 60
_TIE = 1e-9
_SHORT_DIGITS = 7
Key = tuple[int, int, int]  # interval; factor of the derivative, or −1 and −2 for its two ends; which root


@dataclass(frozen=True)
class Candidate:
    """`point` is set where it is one; `exact` is False where the position is a numerical root."""

    interval: int
    position: Value
    value: Value
    sign: int | None
    point: int | None = None
    exact: bool = True


@dataclass(frozen=True)
class Extreme:
    """`winner` is None where the symbols `needed` must be given first."""

    candidates: tuple[Candidate, ...] = ()
    winner: Candidate | None = None
    tied: bool = False
    needed: tuple[str, ...] = ()
    by_given: bool = False


def largest(problem: Problem, curves: Sequence[Value]) -> Extreme:
    positions = [point.x for point in problem.points]
    found = _Search(problem, positions, list(curves)).run()
    if found.winner is None and problem.replacements:
        values = problem.replacements
        return _Search(problem, [x.subs(values) for x in positions], [c.subs(values) for c in curves], True).run()
    return found


def zeros(function: Callable[[float], float], steps: int = 48) -> list[float]:
    """Where a function changes sign, strictly between 0 and 1."""
    grid = [1e-7, *(step / steps + 1e-5 for step in range(1, steps)), 1 - 1e-7]
    heights = [function(place) for place in grid]
    found = []
    for low, high, first, second in zip(grid, grid[1:], heights, heights[1:]):
        if (first > 0) != (second > 0):
            for _ in range(52):
                middle = (low + high) / 2
                low, high = (middle, high) if (function(middle) > 0) == (first > 0) else (low, middle)
            found.append(low)
    return [place for place in found if 1e-5 < place < 1 - 1e-5]


def along(curve: Value, start: Value, end: Value, numbers: dict[str, Value]) -> Callable[[float], float]:
    """The curve from 0 at `start` to 1 at `end`. It is shifted exactly, so no digits cancel."""
    start, end = start.subs(numbers), end.subs(numbers)
    local = at(curve.subs(numbers), start + X * (end - start))
    if waves(local):
        return lambda place: local.evaluate({"x": place})
    powers = [(power, part.evaluate({})) for power, part in local.coefficients("x").items()]
    return lambda place: sum(scale * place**power for power, scale in powers)


def exactly(numbers: dict[str, float]) -> dict[str, Value]:
    return {name: Value.of(Fraction(f"{number:.7e}")) for name, number in numbers.items()}


class _Search:
    def __init__(self, problem: Problem, positions: list[Value], curves: list[Value], given_in: bool = False):
        self._problem = problem
        self._positions = positions
        self._curves = curves
        self._given_in = given_in
        self._signs: Signs = given_signs(problem)
        self._slopes = [derivative(curve) for curve in curves]
        self._factors = [_factors_in_x(slope) for slope in self._slopes]
        self._similar = self._has_one_shape()

    def _has_one_shape(self) -> bool:
        """Whether the symbols only stretch the curve."""
        length = self._positions[-1]
        shapes = [at(curve, X * length) for curve in self._curves if curve]
        if any((position / length).symbols() for position in self._positions):
            return False
        if not shapes:
            return True
        first = next(iter(shapes[0].coefficients("x").values()))
        for wave in waves(first):
            first = next(iter(first.coefficients(wave).values()))
        return all((shape / first).symbols() <= {"x"} for shape in shapes)

    def run(self) -> Extreme:
        source = random.Random(0)
        used = set().union(*(value.symbols() for value in [*self._curves, *self._positions])) - {"x"}
        free = used - self._problem.replacements.keys()
        trials = []
        for trial in range(1 if self._similar or not free else _TRIALS):
            numbers = exactly(random_numbers(self._problem, self._signs, source, (2, 6, 40)[trial % 3]))
            trials.append((numbers, self._heights(numbers)))
            if _winner(trials[-1][1]) != _winner(trials[0][1]):
                return self._unsettled(free)
        numbers, heights = trials[0]
        best = _winner(heights)
        candidates = {}
        for key in heights:
            if all(key in others for _, others in trials):
                signs = {others[key][1] > 0 for _, others in trials}
                sign = (1 if signs.pop() else -1) if len(signs) == 1 else None
                if candidate := self._candidate(key, heights[key][0], numbers, sign):
                    candidates[key] = candidate
        # With every number given, a root without a short formula is found again in numbers.
        if best not in candidates or (not free and not self._given_in and len(candidates) < len(heights)):
            return self._unsettled(free)
        winner = candidates[best]
        rivals = [key for key in candidates if candidates[key].position != winner.position]
        tied = any(all(_ties(others[key][1], others[best][1]) for _, others in trials) for key in rivals)
        by_given = self._given_in or (not self._similar and bool(used - free))
        return Extreme(tuple(candidates.values()), winner, tied, by_given=by_given)

    def _unsettled(self, free: set[str]) -> Extreme:
        """The symbols that matter: all but those that scale the whole curve alike."""
        lengths = self._problem.notation.lengths

        def scales_only(name: str) -> bool:
            powers = {dict(term).get(name, 0) for curve in self._curves for term in curve.terms}
            below = any(name in Value(curve.divisor).symbols() for curve in self._curves if curve.divisor)
            return len(powers) == 1 and not below and name not in lengths

        return Extreme(needed=tuple(sorted(name for name in free if not scales_only(name))))

    def _heights(self, numbers: dict[str, Value]) -> dict[Key, tuple[float, float]]:
        """Each candidate's place within its interval and its value, from left to right."""
        heights: dict[Key, tuple[float, float]] = {}
        for interval, curve in enumerate(self._curves):
            ends = self._positions[interval : interval + 2]
            height = along(curve, ends[0], ends[1], numbers)
            places = {(interval, -1, 0): 0.0, (interval, -2, 0): 1.0}
            for index, factor in enumerate(self._factors[interval]):
                function = along(factor, ends[0], ends[1], numbers)
                for order, place in enumerate(zeros(function)):
                    # A quadratic's two roots are told apart by its direction, which stays the same
                    # when the other root leaves the interval.
                    rising = function(place + 1e-6) > function(place - 1e-6)
                    places[interval, index, int(rising) if _degree(factor) == 2 else order] = place
            heights |= {key: (place, height(place)) for key, place in sorted(places.items(), key=lambda i: i[1])}
        return heights

    def _candidate(self, key: Key, place: float, numbers: dict[str, Value], sign: int | None) -> Candidate | None:
        interval, which, _ = key
        curve = self._curves[interval]
        if which < 0:
            point = interval + (which == -2)
            return Candidate(interval, self._positions[point], at(curve, self._positions[point]), sign, point)
        start, end = self._positions[interval : interval + 2]
        guess = start + (end - start) * Value.of(Fraction(place).limit_denominator(24))
        roots = self._closed_forms(self._factors[interval][which], guess)
        for root in roots:
            if abs(((root - start) / (end - start)).subs(numbers).evaluate({}) - place) < 1e-6:
                value = at(curve, root)
                if not self._similar or _is_short(root, value):
                    return Candidate(interval, root, value, sign)
        if not self._similar:
            return None
        root = start + (end - start) * Value.of(Fraction(place).limit_denominator(10**14))
        return Candidate(interval, root, numerically(at(curve, root)), sign, exact=False)

    def _closed_forms(self, factor: Value, guess: Value) -> list[Value]:
        degree = _degree(factor)
        if degree not in (1, 2):
            return [] if at(factor, guess) else [guess]
        c, b, a = (factor.coefficients("x").get(power, Value.of(0)) for power in range(3))
        if degree == 1:
            return [-c / b]
        discriminant, outside = b * b - a * c * 4, ONE
        for part, power in discriminant.factors()[2]:
            if sign := self._signs.of(part):
                outside = outside * (part * sign) ** (power // 2)
        root = outside * sqrt(discriminant / outside**2)
        return [(-b + root) / (a * 2), (-b - root) / (a * 2)] if root.size <= 4 else []


def _degree(factor: Value) -> int | None:
    return None if waves(factor) else max(factor.coefficients("x"))


def _factors_in_x(slope: Value) -> list[Value]:
    if not slope or waves(slope):
        return [slope] if slope else []
    return [part for part, power in slope.factors()[2] if power > 0 and "x" in part.symbols()]


def _is_short(root: Value, value: Value) -> bool:
    if root.is_monomial and root.generators() == root.symbols():
        return True
    numbers = [number for one in (root, value) for number in one.terms.values()]
    radicands = [name.argument.rational for name in root.generators() if hasattr(name, "argument")]
    return all(max(abs(n.p), n.q) < 10**_SHORT_DIGITS for n in [*numbers, *filter(None, radicands)])


def _ties(first: float, second: float) -> bool:
    return abs(abs(first) - abs(second)) <= _TIE * abs(second)


def _winner(heights: dict[Key, tuple[float, float]]) -> Key:
    """The largest magnitude; of equals, the leftmost."""
    peak = max(abs(height) for _, height in heights.values())
    return next(key for key, (_, height) in heights.items() if _ties(height, peak))
