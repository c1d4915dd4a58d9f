"""A beam problem as data. Everything on the beam stands at a point, known by its index from the left."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from solwriter.errors import Place
from solwriter.maths import terms as t
from solwriter.maths.functions import at, waves
from solwriter.maths.notation import Notation
from solwriter.maths.terms import Term
from solwriter.maths.units import Dimension, Unit, UnitSystem
from solwriter.maths.value import ZERO, Value

if TYPE_CHECKING:
    from solwriter.mechanics.analysis import Analysis


@dataclass(frozen=True)
class Point:
    name: str
    x: Value


@dataclass(frozen=True)
class Support:
    """`kind` is pin, roller, fixed, guided or spring. A stiffness makes that restraint elastic."""

    kind: str
    k: Value | None = None
    k_theta: Value | None = None
    settlement: Value = ZERO

    @property
    def holds_deflection(self) -> bool:
        return self.kind != "guided" or self.k is not None

    @property
    def holds_slope(self) -> bool:
        return self.kind in ("fixed", "guided") or self.k_theta is not None

    @property
    def is_rigid(self) -> bool:
        return self.k is None and self.k_theta is None and not self.settlement


@dataclass(frozen=True)
class Force:
    """Positive down."""

    at: int
    value: Value


@dataclass(frozen=True)
class Couple:
    """Positive clockwise. On a hinge, `side` says which segment it turns: L or R."""

    at: int
    value: Value
    side: str = ""


@dataclass(frozen=True)
class Distributed:
    """Positive down; `intensity` is a function of x."""

    start: int
    end: int
    intensity: Value

    @cached_property
    def is_linear(self) -> bool:
        return not waves(self.intensity) and max(self.intensity.coefficients("x"), default=0) <= 1

    def at(self, position: Value) -> Value:
        return at(self.intensity, position)


@dataclass(frozen=True)
class DistributedCouple:
    """Positive clockwise, per unit length."""

    start: int
    end: int
    value: Value


Load = Force | Couple | Distributed | DistributedCouple


@dataclass(frozen=True)
class Rigidity:
    """EI between two points, printed as `multiple` times `base`."""

    start: int
    end: int
    multiple: Value
    base: Term

    @property
    def value(self) -> Value:
        return self.multiple * self.base.value

    def term(self, notation: Notation) -> Term:
        size = notation.factored(self.multiple)
        if isinstance(size, t.Quotient):
            return t.over(t.times(size.numerator, self.base), size.denominator)
        return t.times(size, self.base)

    def divide(self, moment: Value, notation: Notation) -> Term:
        """M/EI as one fraction."""
        return notation.over(moment / self.multiple, self.base)


@dataclass(frozen=True)
class Section:
    """A cross-section: its sizes, and I and c as formulas, with the sizes put in, and as values."""

    shape: str
    sizes: Mapping[str, Value]
    formulas: Mapping[str, tuple[Term, Term]]
    inertia: Value
    extreme_fibre: Value
    strength: Value | None


@dataclass(frozen=True)
class Find:
    """A result asked for.

    `quantity`: reaction, couple, V, M, theta, y or sigma. `where`: point, max or curve.
    `side`: L or R beside a jump.
    """

    name: str
    quantity: str
    where: str = "point"
    point: int = 0
    side: str = ""


@dataclass(frozen=True)
class Options:
    methods: tuple[str, ...] = ()
    layout: str = "equations"
    toward: str | None = None
    digits: int = 3


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """One beam and what is asked of it. Make one with `solwriter.load` or `Problem.from_dict`."""

    points: tuple[Point, ...]
    supports: Mapping[int, Support]
    hinges: frozenset[int]
    loads: tuple[Load, ...]
    rigidities: tuple[Rigidity, ...]
    notation: Notation
    symbols: Mapping[str, Dimension | None]
    finds: tuple[Find, ...] = ()
    modulus: Value | None = None
    section: Section | None = None
    given: Mapping[str, Value] = field(default_factory=dict)
    replacements: Mapping[str, Value] = field(default_factory=dict)
    vary: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    units: UnitSystem | None = None
    typed_units: Mapping[tuple[Value, Dimension | None], Unit] = field(default_factory=dict)
    title: str = ""
    statement: str = ""
    options: Options = Options()
    places: Mapping[str, Place] = field(default_factory=dict)

    @staticmethod
    def from_dict(data: Mapping[str, Any]) -> Problem:
        """The problem that a file with these keys would hold."""
        from solwriter.problem.entries import from_python
        from solwriter.problem.reader import read_problem

        return read_problem(from_python(data))

    def place(self, key: str = "") -> Place:
        """Where a top-level key stands in the file, for messages."""
        return self.places.get(key) or self.places.get("") or Place()

    @property
    def last(self) -> int:
        return len(self.points) - 1

    @property
    def name(self) -> str:
        return self.stretch(0, self.last)

    def stretch(self, start: int, end: int) -> str:
        first, second = self.points[start].name, self.points[end].name
        return first + second if len(first + second) == 2 else f"{first}–{second}"

    def x(self, index: int) -> Value:
        return self.points[index].x

    def rigidity(self, interval: int) -> Rigidity:
        """EI just to the right of point `interval`."""
        return next(one for one in self.rigidities if one.start <= interval < one.end)

    @cached_property
    def segments(self) -> tuple[tuple[int, int], ...]:
        """The stretches between hinges and steps in EI."""
        cuts = sorted({0, *self.hinges, *(one.end for one in self.rigidities)})
        return tuple(zip(cuts, cuts[1:]))

    def couples_at(self, index: int) -> list[Couple]:
        return [load for load in self.loads if isinstance(load, Couple) and load.at == index]

    def forces_at(self, index: int) -> list[Force]:
        return [load for load in self.loads if isinstance(load, Force) and load.at == index]

    def jumps(self, quantity: str, index: int) -> bool:
        """Whether V, M or theta has different values on the two sides of a point."""
        support = self.supports.get(index)
        if not 0 < index < self.last:
            return False
        if quantity == "V":
            return bool(self.forces_at(index) or (support and support.holds_deflection))
        if quantity == "M":
            return bool(self.couples_at(index) or (support and support.holds_slope))
        return quantity == "theta" and index in self.hinges

    def name_of(self, quantity: str, index: int, side: str = "") -> str:
        """A quantity's name at a point, such as y_B or theta_BL."""
        point = self.points[index].name
        if quantity == "reaction":
            return f"{point}_y"
        if quantity == "couple":
            is_end_moment = index in (0, self.last) and not self.couples_at(index)
            return f"M_{point}" if is_end_moment else f"K_{point}"
        return f"{quantity}_{point}{side if self.jumps(quantity, index) else ''}"

    def measured(self, value: Value, dimension: Dimension, expanded: bool = False) -> Term:
        """A datum as it is quoted: with its unit, as that was typed, where it is a number."""
        write = self.notation.expanded if expanded else self.notation.factored
        if not self.units or not value or value.symbols() or not any(dimension):
            return write(value)
        unit = self.typed_units.get((value, dimension)) or self.units.working(dimension)
        return t.Quantity(write(value / self.units.size(unit)), str(unit))

    def couple_sense(self, index: int) -> int:
        """1 where a support's couple is positive clockwise; −1 where it is the end moment at the right."""
        return -1 if index == self.last and not self.couples_at(index) else 1

    @cached_property
    def analysis(self) -> Analysis:
        from solwriter.mechanics.analysis import Analysis

        return Analysis(self)

    def __repr__(self) -> str:
        return f"<Problem {self.title or 'beam ' + self.name!r}>"

    def _repr_html_(self) -> str:
        from solwriter.document.solutions import problem_document
        from solwriter.writers.html import write_html

        return write_html(problem_document(self), fragment=True)
