"""Forces and couples on a free body, real or conjugate, and the sums that they make."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Protocol

from solwriter.maths import terms as t
from solwriter.maths.functions import integral
from solwriter.maths.notation import Notation
from solwriter.maths.terms import Term
from solwriter.maths.value import Value, X
from solwriter.methods.working import Place, Station, Working
from solwriter.problem.model import Couple, Distributed, DistributedCouple, Force
from solwriter.trace import Addend, Balance, Equation, Origin


class Action(Protocol):
    def force(self) -> Addend | None:
        """Its share of the upward forces."""

    def moment(self, about: Value, notation: Notation) -> Addend | None:
        """Its share of the counterclockwise moments."""


def lever(position: Value, about: Value, notation: Notation) -> tuple[int, Term]:
    """The side of `about` that a position lies on (1 for the right), and its distance."""
    run = position - about
    side = -1 if about is X else notation.signs.of(run) or 1
    return side, notation.run(run * side)


@dataclass(frozen=True)
class Push:
    """A force: `sign` is 1 where `size` points up."""

    position: Value
    sign: int
    size: Term
    what: str
    place: Place = (0, 0.0)
    sense: str = ""

    def force(self) -> Addend | None:
        return Addend(self.sign, self.size, Origin(f"the term for {self.what}", sense=self.sense))

    def moment(self, about: Value, notation: Notation) -> Addend | None:
        side, arm = lever(self.position, about, notation)
        origin = Origin(f"the moment of {self.what}", "lever", arm.value, sense=self.sense)
        if not arm.value:
            return None
        number_first = isinstance(self.size, t.Number) and bool(arm.value.symbols())
        factors = (self.size, arm) if number_first else (arm, self.size)
        return Addend(self.sign * side, t.Product(factors, dots=self.size.binding < t.POWER), origin)


@dataclass(frozen=True)
class Twist:
    """A couple: `sign` is 1 where `size` turns clockwise."""

    position: Value
    sign: int
    size: Term
    what: str
    place: Place = (0, 0.0)
    sense: str = "couple"

    def force(self) -> Addend | None:
        return None

    def moment(self, about: Value, notation: Notation) -> Addend | None:
        return Addend(-self.sign, self.size, Origin(f"the term for {self.what}", sense=self.sense))


@dataclass(frozen=True)
class Spread:
    """A curved load, by its upward resultant and that resultant's moment about x = 0."""

    resultant: Value
    first_moment: Value
    notation: Notation

    def force(self) -> Addend | None:
        return Addend(*self.notation.signed(self.resultant), Origin("the resultant of the curved load"))

    def moment(self, about: Value, notation: Notation) -> Addend | None:
        moment = self.first_moment - self.resultant * about
        return Addend(*notation.signed(moment), Origin("the moment of the curved load"))


def point_actions(work: Working) -> list[Push | Twist]:
    """Every reaction, force and couple on the real beam, from left to right."""
    problem = work.problem
    actions: list[Push | Twist] = []
    for index, support in problem.supports.items():
        position, place = problem.x(index), (index, 0.0)
        if support.holds_deflection:
            name = problem.name_of("reaction", index)
            actions.append(Push(position, 1, work.term(name), f"the reaction {name}", place, "reaction"))
        if support.holds_slope:
            name = problem.name_of("couple", index)
            actions.append(Twist(position, problem.couple_sense(index), work.term(name), f"the couple {name}", place))
    for load in problem.loads:
        if isinstance(load, Force):
            sign, size = work.notation.signed(load.value)
            what = f"the force at {work.point(load.at)}"
            actions.append(Push(problem.x(load.at), -sign, size, what, (load.at, 0.0)))
        elif isinstance(load, Couple):
            place = load.at, {"L": -1.0, "": 0.0, "R": 1.0}[load.side]
            what = f"the couple at {work.point(load.at)}"
            actions.append(Twist(problem.x(load.at), *work.notation.signed(load.value), what, place))
    return sorted((action for action in actions if action.size.value), key=lambda action: action.place)


def free_body(work: Working, left: Station | None = None, right: Station | None = None) -> list[Action]:
    """What acts on the real beam between two sections; None is beyond that end."""
    problem = work.problem
    first, last = left.place if left else (0, -9.0), right.place if right else (problem.last, 9.0)
    placed: list[tuple[Place, Action]] = [(a.place, a) for a in point_actions(work) if first < a.place < last]
    for load in problem.loads:
        if isinstance(load, Distributed | DistributedCouple):
            start, end = max(load.start, first[0]), min(load.end, right.reach if right else problem.last)
            if start < end:
                finish = right.x if right and end == right.reach else problem.x(end)
                what = f"the load on {problem.stretch(load.start, load.end)}"
                resultants = _resultants(load, problem.x(start), finish, what, work.notation)
                placed += [((start, 3.0), action) for action in resultants]
    return [action for _, action in sorted(placed, key=lambda pair: pair[0])]


def _resultants(
    load: Distributed | DistributedCouple, start: Value, end: Value, what: str, notation: Notation
) -> Iterator[Action]:
    length = end - start
    base, notation = notation.run(length), notation.from_x
    if isinstance(load, DistributedCouple):
        sign, size = notation.signed(load.value)
        yield Twist(start, sign, t.Product((size, base)), what)
        return
    if not load.is_linear:
        yield Spread(-integral(load.intensity, start, end), -integral(load.intensity * X, start, end), notation)
        return
    first, last = load.at(start), load.at(end)
    falls = end is not X and notation.signs.of((first - last) * first) == 1 and notation.signs.of(first * last) != -1
    even, rise, centroid = (
        (last, first - last, start + length / 3) if falls else (first, last - first, end - length / 3)
    )
    if even:
        sign, size = notation.signed(even)
        yield Push(start + length / 2, -sign, t.Product((size, base)), what)
    if rise:
        sign, size = notation.signed(rise)
        half = t.Quotient(t.integer(1), t.integer(2))
        yield Push(centroid, -sign, t.Product((half, t.Group(size), t.Group(base))), what)


def _kept(addends: Iterable[Addend | None], sign: int = 1) -> tuple[Addend, ...]:
    return tuple(addend if sign > 0 else addend.reversed() for addend in addends if addend and addend.term.value)


def force_balance(actions: Iterable[Action], conjugate: bool = False) -> Equation:
    kind = "conjugate-force" if conjugate else "force"
    return Equation(kind, t.NOUGHT, _kept(action.force() for action in actions), Balance("", conjugate))


def moment_balance(work: Working, actions: Iterable[Action], about: int, conjugate: bool = False) -> Equation:
    addends = _kept(action.moment(work.problem.x(about), work.notation) for action in actions)
    kind = "conjugate-moment" if conjugate else "moment"
    return Equation(kind, t.NOUGHT, addends, Balance(work.point(about), conjugate))


def at_section(
    actions: Iterable[Action], bending: bool, position: Value, notation: Notation, from_left: bool = True
) -> tuple[Addend, ...]:
    """The shear or bending moment at a section, from the actions on one side of it."""
    side = 1 if from_left else -1
    if bending:
        return _kept((action.moment(position, notation) for action in actions), -side)
    return _kept((action.force() for action in actions), side)
