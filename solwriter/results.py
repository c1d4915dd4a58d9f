"""An answer: its exact value, its direction, its unit and its number."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from solwriter.maths import units as u
from solwriter.maths.signs import Signs
from solwriter.maths.value import Value
from solwriter.problem.model import Find, Problem

DIMENSIONS = {
    "reaction": u.FORCE,
    "couple": u.MOMENT,
    "V": u.FORCE,
    "M": u.MOMENT,
    "theta": u.NONE,
    "y": u.LENGTH,
    "sigma": u.STRESS,
    "x": u.LENGTH,
}
# quantity: (the word for positive, the word for negative)
DIRECTIONS = {
    "reaction": ("up", "down"),
    "couple": ("cw", "ccw"),
    "V": ("up", "down"),
    "M": ("sagging", "hogging"),
    "theta": ("ccw", "cw"),
    "y": ("up", "down"),
}


@dataclass(frozen=True)
class Piece:
    """A curve between two positions."""

    start: Value
    end: Value
    curve: Value


@dataclass(frozen=True, repr=False)
class Result:
    """Public: `name`, `value`, `direction`, `unit`, `number` and `at`."""

    find: Find
    amount: Value | None = None
    sign: int | None = None
    unit: str | None = None
    formula: Value | None = None
    position: Value | None = None
    position_unit: str | None = None
    is_exact: bool = True
    pieces: tuple[Piece, ...] = ()
    needs: tuple[str, ...] = ()
    fails: bool | None = None

    @property
    def name(self) -> str:
        return self.find.name

    @property
    def direction(self) -> str | None:
        words = DIRECTIONS.get(self.find.quantity)
        return words[self.sign < 0] if words and self.sign else None

    @property
    def number(self) -> float | None:
        return None if self.amount is None or self.amount.symbols() else self.amount.evaluate({})

    @property
    def value(self) -> Any:
        """A signed SymPy expression, in `unit`; None for a maximum that needs more given values."""
        from solwriter.maths.symbolic import to_piecewise

        if self.pieces:
            return to_piecewise([(piece.curve, piece.end) for piece in self.pieces])
        return self._sympy(self.amount)

    @property
    def at(self) -> Any:
        """Where a maximum lies, as a SymPy expression."""
        return self._sympy(self.position)

    def _sympy(self, value: Value | None) -> Any:
        from solwriter.maths.symbolic import to_sympy

        return None if value is None else to_sympy(value) if self.is_exact else to_sympy(value).evalf(12)

    def __repr__(self) -> str:
        words = [str(self.value), self.unit, self.direction and f"({self.direction})"]
        return f"<Result {self.name} = {' '.join(filter(None, words))}>"


def in_units(problem: Problem, quantity: str, value: Value) -> tuple[Value, str | None]:
    """A value in the unit it is shown in. With symbols left, the unit is that of their numerical factor."""
    units, dimension = problem.units, DIMENSIONS[quantity]
    if not units:
        return value, None
    if not value.symbols():
        shown = {"y": units.deflection, "sigma": units.stress, "theta": u.Unit.named("rad")}
        unit = shown.get(quantity) or units.working(dimension)
        return value / units.size(unit), str(unit)
    left_over = set()
    for monomial in value.terms:
        rest = dimension
        for name, power in monomial:
            if Value.symbol(name).symbols():
                known = problem.symbols.get(name)
                if known is None or value.divisor:
                    return value, None
                rest = rest.times(known, -power)
        left_over.add(rest)
    return value, str(units.working(left_over.pop())) or None if len(left_over) == 1 else None


def result_of(problem: Problem, find: Find, value: Value, signs: Signs | None = None) -> Result:
    """With `signs` (what is known once the given values are in), those values go in."""
    final = value.subs(problem.replacements) if signs else value
    amount, unit = in_units(problem, find.quantity, final)
    sign = (signs or problem.notation.signs).of(final)
    return Result(find, amount, sign, unit, formula=value if final != value else None)
