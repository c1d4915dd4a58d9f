"""The steps that a method records. They hold terms and facts; wording and layout come later."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from solwriter.maths import terms as t
from solwriter.maths.terms import Term
from solwriter.maths.value import ONE, Value, total

if TYPE_CHECKING:
    from solwriter.figures.scene import Scene, Sheet
    from solwriter.results import Result


@dataclass(frozen=True)
class Origin:
    """What a term is, for the checker to name a slip in it.

    role      `distance` is        `scale` is
    slot      the bracket's run    the factorial below the line
    area      the arm              the base factor, such as b/2
    lever     the arm              -
    other     -                    -
    pending: a slot whose load has not begun. sense: reaction, couple, or end (it stops a distributed load).
    """

    what: str
    role: str = "other"
    distance: Value | None = None
    power: int = 1
    scale: Value | None = None
    sense: str = ""


@dataclass(frozen=True)
class Addend:
    """One printed term and its printed sign."""

    sign: int
    term: Term
    origin: Origin | None = None

    @property
    def value(self) -> Value:
        return self.term.value if self.sign > 0 else -self.term.value

    def reversed(self) -> Addend:
        return Addend(-self.sign, self.term, self.origin)


@dataclass(frozen=True)
class Note:
    """A paragraph: the macro `key` of the prose templates, as `file.macro`, with its facts."""

    key: str
    facts: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Balance:
    """The label of an equilibrium equation: forces, or moments about the point `about`."""

    about: str = ""
    conjugate: bool = False


@dataclass(frozen=True)
class Curve:
    """An equation in x gives `scale` times `quantity` from point `start` to point `end`."""

    quantity: str
    start: int
    end: int
    scale: Value = ONE


@dataclass(frozen=True, eq=False)
class Equation:
    """`lhs = via… = addends = result`, or `addends = 0` under a balance label.

    `yields` is an unknown that it gives at once, `formula` the formula it substitutes into,
    `remark` a word or two beside it, and `citation` a line under it on where its terms come from.
    """

    kind: str
    lhs: Term
    addends: tuple[Addend, ...]
    lead: Balance | Term | None = None
    via: tuple[Term, ...] = ()
    result: Term | None = None
    yields: tuple[Term, Term] | None = None
    formula: Formula | None = None
    curve: Curve | None = None
    remark: Note | None = None
    citation: Note | None = None

    @cached_property
    def value(self) -> Value:
        return total(addend.value for addend in self.addends)

    @property
    def residual(self) -> Value:
        return self.value - self.lhs.value

    @property
    def parts(self) -> list[tuple[int, Term]]:
        return [(addend.sign, addend.term) for addend in self.addends] or [(1, t.NOUGHT)]


@dataclass(frozen=True, eq=False)
class Formula:
    """A general formula, printed once and cited by its label. `sheet` is the method it belongs to."""

    sheet: str
    label: str
    lhs: Term
    parts: tuple[tuple[int, Term], ...]


@dataclass(frozen=True)
class Chain:
    """Terms that are equal, such as a formula, its substitution and the number.

    Each row is one chain, and leads to the next. `between` is the range of x that it holds on.
    """

    rows: tuple[tuple[Term, ...], ...]
    between: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Solved:
    """What some equations yield."""

    equations: tuple[Equation, ...]
    values: tuple[tuple[Term, Term], ...]


@dataclass(frozen=True)
class Report:
    """Magnitudes with arrows. With `sag_and_hog`, deflections are called δ, as in the table layout."""

    results: tuple[Result, ...]
    sag_and_hog: bool = False


@dataclass(frozen=True, eq=False)
class Figure:
    """`draw` gives the scenes, one under another. `reveals`: it shows an answer even without its labels."""

    caption: Note
    draw: Callable[[Sheet], list[Scene]]
    reveals: bool = False


Cell = Term | Note | Equation | str


@dataclass(frozen=True)
class Table:
    """An equation in a cell defines a name, and counts among the trace's equations."""

    header: tuple[Cell, ...]
    rows: tuple[tuple[Cell, ...], ...]


Step = Note | Equation | Formula | Chain | Solved | Report | Figure | Table


def equations_of(steps: tuple[Step, ...] | list[Step]) -> list[Equation]:
    found = []
    for step in steps:
        cells = [cell for row in step.rows for cell in row] if isinstance(step, Table) else [step]
        found += [cell for cell in cells if isinstance(cell, Equation)]
    return found
