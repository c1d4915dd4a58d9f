"""Floating-point values that know their rounding error, and how they change with each unknown."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

from solwriter.maths.value import Value

NOISE = 1e-11  # relative allowance for floating-point arithmetic
_NO_SLOPES: Mapping[str, float] = {}


def _combined(first: Mapping[str, float], a: float, second: Mapping[str, float], b: float) -> Mapping[str, float]:
    if not first and not second:
        return _NO_SLOPES
    slopes = {name: slope * a for name, slope in first.items()}
    for name, slope in second.items():
        slopes[name] = slopes.get(name, 0.0) + slope * b
    return slopes


class Estimate:
    """`value` ± `error` at the true solution. `slopes` holds its derivative by each unknown in it."""

    __slots__ = ("error", "slopes", "value")

    def __init__(self, value: float, error: float = 0.0, slopes: Mapping[str, float] = _NO_SLOPES) -> None:
        self.value, self.error, self.slopes = value, error, slopes

    @staticmethod
    def of(value: float, rounding: float = 0.0, slopes: Mapping[str, float] = _NO_SLOPES) -> Estimate:
        return Estimate(value, abs(value) * NOISE + rounding, slopes)

    @property
    def is_zero(self) -> bool:
        return abs(self.value) <= self.error < math.inf

    def plus(self, other: Estimate, factor: float = 1.0) -> Estimate:
        slopes = _combined(self.slopes, 1.0, other.slopes, factor)
        return Estimate(self.value + factor * other.value, self.error + abs(factor) * other.error, slopes)

    def scaled(self, factor: float) -> Estimate:
        slopes = _combined(self.slopes, factor, _NO_SLOPES, 0.0)
        return Estimate(self.value * factor, self.error * abs(factor), slopes)

    def times(self, other: Estimate) -> Estimate:
        error = abs(self.value) * other.error + (abs(other.value) + other.error) * self.error
        slopes = _combined(self.slopes, other.value, other.slopes, self.value)
        return Estimate(self.value * other.value, error, slopes)

    def raised(self, exponent: float) -> Estimate:
        if exponent == 1:
            return self
        if not exponent:
            return Estimate.of(1.0)
        if exponent < 0 and self.is_zero:
            raise ZeroDivisionError
        size, value = abs(self.value), math.pow(self.value, exponent)
        farthest = size + self.error if exponent > 0 else size - self.error
        rate = exponent * value / self.value if self.value else 0.0
        error = abs(farthest**exponent - abs(value)) + abs(value) * NOISE
        return Estimate(value, error, _combined(self.slopes, rate, _NO_SLOPES, 0.0))

    def waved(self, function: Callable[[float], float]) -> Estimate:
        """Its sine or cosine."""
        return Estimate(function(self.value), self.error + NOISE)


def noise(value: Value, numbers: Mapping[str, float]) -> float:
    """What floating point may lose in evaluating a formula whose terms cancel."""
    size = sum(abs(term.evaluate(numbers)) for term in value.monomials())
    return 10 * NOISE * size / (abs(Value(value.divisor).evaluate(numbers)) if value.divisor else 1.0)


def close(first: float, second: float, within: float = 1e-6) -> bool:
    return abs(first - second) <= within * max(abs(first), abs(second))
