"""Takes a beam apart into table cases and rigid motions, and gives the share of each at any section."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from solwriter.maths import terms as t
from solwriter.maths.formulas import fill
from solwriter.maths.functions import integral
from solwriter.maths.terms import Term
from solwriter.maths.value import ZERO, Value, X, total
from solwriter.methods.actions import Push, point_actions
from solwriter.methods.cases import Case, case_for
from solwriter.methods.working import Station, Working
from solwriter.problem.model import Distributed, DistributedCouple


@dataclass(frozen=True)
class Component:
    """A table case. `size` acts down or clockwise where `sign` is 1.

    It is held at `anchor` (the wall, or the left support) and loaded at or up to `at`.
    `other` is the right support of a simple beam; `outward` is −1 for a cantilever that points left.
    """

    case: Case
    sign: int
    size: Term
    anchor: int
    at: int
    other: int = 0
    outward: int = 1

    def share(self, work: Working, quantity: str, station: Station) -> tuple[int, Term]:
        """Its slope (counterclockwise) or deflection (up) at a station."""
        turning = self.outward if self.case.load in ("couple", "couples") else 1
        sign = -self.sign * turning * (self.outward if quantity == "theta" else 1)
        inner, term = t.split_sign(self._sag(work, quantity == "y", station))
        return sign * inner, term

    def _sag(self, work: Working, deflection: bool, station: Station) -> Term:
        here = station.index + 0.5 * station.is_general
        simple = self.case.beam == "simple"

        def formula(section: str, wanted: bool = deflection) -> Term:
            return fill(self.case.formulas[section][wanted], self._letters(work, station))

        def extension(section: str, origin: int, direction: int) -> Term:
            """Beyond its load or supports the beam stays straight."""
            sign, slope = t.split_sign(formula(section, False))
            arm = distance(work, station, origin, direction)
            return t.add_up([(sign * direction * self.outward, t.Product((arm, slope), dots=True))])

        if not simple:
            past = (here - self.at) * self.outward
            if (here - self.anchor) * self.outward <= 0:
                return t.NOUGHT
            if past > 0 and deflection:
                return t.Group(t.Sum(((1, formula("load")), (1, extension("load", self.at, self.outward)))))
            return formula("near" if past < 0 else "load")
        for section, end, direction in (("start", self.anchor, -1), ("end", self.other, 1)):
            if (here - end) * direction >= 0:
                return extension(section, end, direction) if deflection else formula(section)
        middle = station.x * 2 == work.problem.x(self.anchor) + work.problem.x(self.other)
        sections = ["load"] * (here == self.at) + ["middle"] * middle + ["near"] * (here <= self.at) + ["far"]
        return formula(next(section for section in sections if section in self.case.formulas))

    def _letters(self, work: Working, station: Station) -> dict[str, Term]:
        problem = work.problem
        interval = self.anchor if self.outward > 0 else self.anchor - 1
        return {
            self.case.letter: self.size,
            "R": problem.rigidity(interval).term(work.notation),
            "s": distance(work, station, self.anchor, self.outward),
            "a": distance(work, work.station(self.at), self.anchor, self.outward),
            "b": distance(work, work.station(self.other), self.at, 1),
            "l": distance(work, work.station(self.other), self.anchor, 1),
        }


@dataclass(frozen=True)
class Motion:
    """A rigid lift or turn of the whole beam about `at`; with `outward`, a turn of the part beyond a hinge."""

    quantity: str
    size: Term
    at: int
    outward: int = 0

    def share(self, work: Working, quantity: str, station: Station) -> tuple[int, Term]:
        side = 1 if station.place > (self.at, 0.0) else -1
        if (self.outward and side != self.outward) or (quantity, self.quantity) == ("theta", "y"):
            return 1, t.NOUGHT
        if quantity == self.quantity:
            return self.outward or 1, self.size
        return (self.outward or 1) * side, t.Product((distance(work, station, self.at, side), self.size), dots=True)


def distance(work: Working, station: Station, origin: int, direction: int) -> Term:
    return work.notation.expanded((station.x - work.problem.x(origin)) * direction)


def _component(
    work: Working, case: Case, value: Value, anchor: int, at: int, other: int = 0, outward: int = 1
) -> list[Component]:
    return [Component(case, *work.notation.signed(value), anchor, at, other, outward)] if value else []


def _loads(work: Working, first: int, last: int) -> Iterator[tuple[str, int, int, Value]]:
    """Kind, ends and value (down or clockwise) of what acts from one point to another, both included."""
    for action in point_actions(work):
        if first <= action.place[0] <= last:
            pushes = isinstance(action, Push)
            value = action.size.value * (-action.sign if pushes else action.sign)
            yield "force" if pushes else "couple", action.place[0], action.place[0], value
    for load in work.problem.loads:
        if isinstance(load, Distributed | DistributedCouple) and max(load.start, first) < min(load.end, last):
            ends = max(load.start, first), min(load.end, last)
            yield (
                ("spread", *ends, load.intensity) if isinstance(load, Distributed) else ("couples", *ends, load.value)
            )


def _outboard(work: Working, point: int, end: int) -> Iterator[tuple[str, int, int, Value]]:
    """The loads past `point`, as far as `end`."""
    return (load for load in _loads(work, *sorted((point, end))) if load[1:3] != (point, point))


def resultant_beyond(work: Working, point: int, outward: int) -> tuple[Value, Value]:
    """The force (down) and couple (clockwise) that the beam past a point exerts on it."""
    problem = work.problem
    forces, couples = [], []
    for kind, start, end, value in _outboard(work, point, problem.last if outward > 0 else 0):
        first, last, arm = problem.x(start), problem.x(end), X - problem.x(point)
        if kind == "spread":
            forces.append(integral(value, first, last))
            couples.append(integral(value * arm, first, last))
        else:
            forces.append(value if kind == "force" else ZERO)
            couples.append(value * {"force": first - problem.x(point), "couples": last - first}.get(kind, 1))
    return total(forces), total(couples)


def cantilever_components(work: Working, wall: int, outward: int) -> list[Component]:
    """One arm, a stretch of constant EI at a time; each stretch bends while the rest stays straight."""
    problem = work.problem
    tip = problem.last if outward > 0 else 0
    steps = [one.end for one in problem.rigidities[:-1] if (one.end - wall) * outward > 0]
    stops = [wall, *steps[::outward], tip]
    components = []
    for root, end in zip(stops, stops[1:]) if wall != tip else ():

        def add(load: str, value: Value, reach: int, root: int = root) -> None:
            if reach != root:
                components.extend(_component(work, case_for("cantilever", load), value, root, reach, 0, outward))

        for kind, start, finish, value in _outboard(work, root, end):
            if kind in ("force", "couple"):
                add(kind, value, start)
                continue
            # A load that stops short of the wall is carried on to it, and the excess taken off again.
            for sign, reach in zip((1, -1), (finish, start)[::outward]):
                at_reach, at_root = (value.subs({"x": problem.x(index)}) for index in (reach, root))
                add("couples" if kind == "couples" else "uniform", at_reach * sign, reach)
                add("triangle", (at_root - at_reach) * sign, reach)
        for load, value in zip(("force", "couple"), resultant_beyond(work, end, outward)):
            add(load, value, end)
    return components


def simple_components(work: Working, left: int, right: int) -> list[Component]:
    """A simple span; an overhang is a cantilever that also turns the span with a couple at its support."""
    problem = work.problem
    components = []

    def add(load: str, value: Value, at: int) -> None:
        spread = load in ("uniform", "triangle")
        where = ("whole" if spread else "left") if at == left else "right" if at == right else "inside"
        if left < at < right or load == "couple" or (spread and at == left):
            components.extend(_component(work, case_for("simple", load, where), value, left, at, right))

    for kind, start, end, value in _loads(work, left, right):
        if kind in ("force", "couple"):
            add(kind, value, start)
            continue
        for sign, index in ((1, start), (-1, end)):
            at_start, at_end = (value.subs({"x": problem.x(point)}) for point in (index, right))
            add("couples" if kind == "couples" else "uniform", at_start * sign, index)
            add("triangle", (at_end - at_start) * sign, index)
    for support, outward in ((left, -1), (right, 1)):
        components += cantilever_components(work, support, outward)
        add("couple", resultant_beyond(work, support, outward)[1], support)
    return components
